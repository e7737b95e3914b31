//! Numbers for the texts of tokens, so that comparing two costs nothing even without optimization.

use crate::scope::Table;

/// An index into [`Symbols`].
pub type Symbol = u32;

/// Numbers the texts in their order, and makes a const for each one that has a name.
macro_rules! symbols {
    ($($($name:ident)? $text:literal)*) => {
        $($(pub const $name: Symbol = position($text);)?)*
        const KNOWN: &[&str] = &[$($text),*];
    };
}

const fn position(text: &str) -> Symbol {
    let (wanted, mut symbol, mut at) = (text.as_bytes(), 0, 0);
    loop {
        let own = KNOWN[symbol].as_bytes();
        if own.len() != wanted.len() || (at < own.len() && own[at] != wanted[at]) {
            (symbol, at) = (symbol + 1, 0);
        } else if at == own.len() {
            return symbol as Symbol;
        } else {
            at += 1;
        }
    }
}

// Patterns such as `AS..=WHILE` rely on this order.
symbols! {
    NONE ""
    AS "as" BREAK "break" CONST "const" CONTINUE "continue" ELSE "else" ENUM "enum" EXTERN "extern"
    FALSE "false" FN "fn" FOR "for" IF "if" IMPL "impl" IN "in" LET "let" LOOP "loop" MATCH "match"
    MOD "mod" MOVE "move" MUT "mut" PUB "pub" REF "ref" RETURN "return" STATIC "static"
    STRUCT "struct" TRAIT "trait" TRUE "true" TYPE "type" UNSAFE "unsafe" USE "use" WHERE "where"
    WHILE "while"
    UNDERSCORE "_" CRATE "crate" SELF "self" SELF_TYPE "Self" SUPER "super" ASYNC "async"
    "await" DYN "dyn" MACRO_RULES "macro_rules" RAW "raw" UNION "union" DOLLAR_CRATE "$crate"
    BOOL "bool" "char" "str" F32 "f32" "f64" "i8" "i16" "i32" "i64"
    "i128" "isize" "u8" "u16" "u32" "u64" "u128" USIZE "usize"
    AUTO "auto" DEFAULT "default" SAFE "safe" STD "std" CORE "core" ALLOC "alloc" CFG "cfg"
    CFG_ATTR "cfg_attr" DOC "doc" EMPTY_STRING "\"\""
    PLUS "+" "/" "%" "^" EQUAL "=" "==" "!=" GREATER ">"
    GREATER_EQUAL ">=" "<=" SHIFT_RIGHT ">>" "+=" "-="
    "*=" "/=" "%=" "^=" "&="
    "|=" "<<=" SHIFT_RIGHT_EQUAL ">>=" LEFT_ARROW "<-"
    MINUS "-" STAR "*" AND "&" AND_AND "&&" OR "|" OR_OR "||" LESS "<" SHIFT_LEFT "<<"
    NOT "!" DOT_DOT ".." DOT_DOT_EQUAL "..=" PATH "::" POUND "#"
    ELLIPSIS "..." DOT "." COMMA "," SEMICOLON ";" COLON ":" ARROW "->" FAT_ARROW "=>" DOLLAR "$"
    QUESTION "?" "@" "~"
    PAREN "(" BRACKET "[" BRACE "{" CLOSE ")"
    ANY_FRAGMENT "$any" EXPR "$expr" TY "$ty" LITERAL "$literal" PATH_FRAGMENT "$path" PAT "$pat"
    BLOCK "$block" META "$meta" ITEM "$item" STMT "$stmt" VIS "$vis"
}

/// The texts that have a [`Symbol`].
pub struct Symbols {
    texts: Vec<String>,
    numbers: Table<Symbol, String>,
    /// Gives the form in which the compiler compares an identifier that is not ASCII.
    normalize: fn(&str) -> Option<String>,
}

impl Symbols {
    pub fn new(normalize: fn(&str) -> Option<String>) -> Self {
        let (mut texts, mut numbers) = (Vec::new(), Table::default());
        for &text in KNOWN {
            numbers.get_or_insert_with(text.to_owned(), || texts.len() as Symbol);
            texts.push(text.to_owned());
        }
        Self {
            texts,
            numbers,
            normalize,
        }
    }

    pub fn of(&mut self, text: &str) -> Symbol {
        if let Some(&symbol) = self.numbers.get(text) {
            return symbol;
        }
        let symbol = self.texts.len() as Symbol;
        self.numbers.insert(text.to_owned(), symbol);
        self.texts.push(text.to_owned());
        symbol
    }

    /// The symbol of a name that is no keyword, even if it is spelt as one. `r#` is not part of it.
    pub fn name(&mut self, text: &str) -> Symbol {
        match self.of(text) {
            AS..=WHILE => self.of(&format!("r#{text}")),
            symbol => symbol,
        }
    }

    /// The symbol of an identifier that is not ASCII.
    pub fn normalized(&mut self, text: &str) -> Option<Symbol> {
        let text = (self.normalize)(text)?;
        Some(self.name(&text))
    }

    /// The text, without any `r#`.
    pub fn text(&self, symbol: Symbol) -> &str {
        let text = &self.texts[symbol as usize];
        match text.as_bytes() {
            [b'r', b'#', next, ..] if *next != b'"' && *next != b'#' => &text[2..],
            _ => text,
        }
    }
}
