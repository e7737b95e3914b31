//! Converts between plain tokens and the parser's.

use super::extent::operator;
use super::grammar::is_arguments;
use super::lex::placed;
use super::symbol::*;
use super::{after, inside, link, mentions, symbol_at, Kind, Token, IS_RAW, LIVE, MARK};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// The spans that belong to plain tokens. Like all spans, they last for one run of the attribute.
pub struct Spans {
    /// Those of the tokens that were read from the parser's.
    live: Vec<Span>,
    /// Each `$crate` among them, which cannot be made anew.
    crates: Vec<(u32, Ident)>,
    /// The tokens of files that have been written for the parser, in order.
    pub written: Vec<Token>,
    /// Gives a span to the token with this index in `written`.
    mint: Box<dyn FnMut(usize) -> Span>,
}

impl Spans {
    pub fn new(mint: Box<dyn FnMut(usize) -> Span>) -> Self {
        Self {
            live: Vec::new(),
            crates: Vec::new(),
            written: Vec::new(),
            mint,
        }
    }

    /// A blank token at `span`.
    pub fn token_at(&mut self, span: Span) -> Token {
        self.live.push(span);
        placed(LIVE, self.live.len() - 1, 0)
    }

    fn of(&mut self, token: Token) -> Span {
        if token.file == LIVE {
            return self.live[token.start as usize];
        }
        self.written.push(token);
        (self.mint)(self.written.len() - 1)
    }

    pub fn read(&mut self, stream: TokenStream, symbols: &mut Symbols) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut levels = vec![(stream.into_iter(), None)];
        // The characters so far of an operator or lifetime.
        let mut joint = String::new();
        while let Some((trees, opener)) = levels.last_mut() {
            let Some(tree) = trees.next() else {
                tokens.extend(opener.map(Token::closer));
                levels.pop();
                joint.clear();
                continue;
            };
            let place = self.token_at(tree.span());
            let mut text = std::mem::take(&mut joint);
            let token = match tree {
                TokenTree::Group(group) => {
                    let (kind, symbol, stream) = opened(&group);
                    levels.push((stream.into_iter(), Some(place)));
                    place.with(kind, symbol)
                }
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    if text.starts_with('-') {
                        tokens.push(place.with(Kind::Punct, MINUS));
                    }
                    place.with(Kind::Literal, symbols.of(text.trim_start_matches('-')))
                }
                TokenTree::Punct(punct) => {
                    text.push(punct.as_char());
                    let continues = text.len() > 1 && operator(text.as_bytes()) == text.len();
                    let first = tokens.pop_if(|_| continues).unwrap_or(place);
                    let text = if continues {
                        &text
                    } else {
                        &text[text.len() - 1..]
                    };
                    if punct.spacing() == Spacing::Joint {
                        joint.push_str(text);
                    }
                    first.with(Kind::Punct, symbols.of(text))
                }
                TokenTree::Ident(ident) => {
                    let is_lifetime = tokens.pop_if(|_| text == "'").is_some();
                    let token = word(place, &ident.to_string(), is_lifetime, symbols);
                    if token.symbol == DOLLAR_CRATE {
                        self.crates.push((place.start, ident));
                    }
                    token
                }
            };
            tokens.push(token);
        }
        link(&mut tokens);
        tokens
    }

    /// The tokens for the parser, unless one is malformed or they are nested too deeply for it.
    /// None may be deferred.
    pub fn write(&mut self, tokens: &[Token], symbols: &Symbols) -> Option<TokenStream> {
        let (mut trees, mut levels) = (Vec::new(), Vec::new());
        // Where the arguments of the outermost macro end.
        let mut macro_end = 0;
        for (at, &token) in tokens.iter().enumerate() {
            let text = symbols.text(token.symbol);
            match token.kind {
                Kind::Deferred => return None,
                Kind::Open | Kind::Fragment => {
                    if at >= macro_end && is_arguments(tokens, at) {
                        macro_end = after(tokens, at);
                    }
                    let layers = layers(token, inside(tokens, at), at < macro_end);
                    levels.push((std::mem::take(&mut trees), token, layers));
                }
                Kind::Close => {
                    let (outer, opener, layers) = levels.pop()?;
                    let mut inner = std::mem::replace(&mut trees, outer);
                    let span = self.of(opener);
                    for _ in 0..layers {
                        let mut group = Group::new(delimiter(opener), inner.into_iter().collect());
                        group.set_span(span);
                        inner = vec![group.into()];
                    }
                    trees.append(&mut inner);
                }
                Kind::Literal => {
                    let mut literal: Literal = text.parse().ok()?;
                    literal.set_span(self.of(token));
                    trees.push(literal.into());
                }
                Kind::Punct => push_operator(text, Spacing::Alone, self.of(token), &mut trees),
                Kind::Word if token.symbol == DOLLAR_CRATE => {
                    let (_, ident) = self.crates.iter().find(|(own, _)| *own == token.start)?;
                    trees.push(ident.clone().into());
                }
                Kind::Word | Kind::Lifetime => {
                    let span = self.of(token);
                    if let Kind::Lifetime = token.kind {
                        push_operator("'", Spacing::Joint, span, &mut trees);
                    }
                    let name = text.trim_start_matches('\'').trim_start_matches("r#");
                    trees.push(ident(name, symbols.text(token.mark), token.flags, span)?.into());
                }
            }
        }
        let stream: TokenStream = trees.into_iter().collect();
        crate::check_nesting(stream.clone()).ok().map(|()| stream)
    }
}

/// In how many pairs of brackets the parser gets a group.
///
/// A fragment needs its invisible ones only where its grouping could matter. Among a macro's arguments
/// its kind matters too, and is told by their number. The compiler's own fragments have one pair.
fn layers(opener: Token, contents: &[Token], is_argument: bool) -> u32 {
    match opener.symbol {
        PAREN..=ANY_FRAGMENT => 1,
        kind if is_argument => 1 + kind - ANY_FRAGMENT,
        EXPR | TY | LITERAL | PAT => u32::from(contents.len() > 1),
        PATH_FRAGMENT => u32::from(mentions(contents, LESS)),
        _ => 0,
    }
}

/// The opener of a group, and its contents. This undoes [`layers`].
fn opened(group: &Group) -> (Kind, Symbol, TokenStream) {
    let (mut kind, mut stream) = (ANY_FRAGMENT, group.stream());
    match group.delimiter() {
        Delimiter::Parenthesis => return (Kind::Open, PAREN, stream),
        Delimiter::Bracket => return (Kind::Open, BRACKET, stream),
        Delimiter::Brace => return (Kind::Open, BRACE, stream),
        Delimiter::None => {}
    }
    let place = format!("{:?}", group.span());
    loop {
        let mut trees = stream.clone().into_iter();
        match (trees.next(), trees.next()) {
            // The compiler nests fragments too, but gives each the span of its own variable.
            (Some(TokenTree::Group(inner)), None)
                if inner.delimiter() == Delimiter::None
                    && kind < VIS
                    && format!("{:?}", inner.span()) == place =>
            {
                (kind, stream) = (kind + 1, inner.stream());
            }
            _ => return (Kind::Fragment, kind, stream),
        }
    }
}

fn delimiter(opener: Token) -> Delimiter {
    match opener.symbol {
        PAREN => Delimiter::Parenthesis,
        BRACKET => Delimiter::Bracket,
        BRACE => Delimiter::Brace,
        _ => Delimiter::None,
    }
}

fn word(place: Token, text: &str, is_lifetime: bool, symbols: &mut Symbols) -> Token {
    let marked = (!text.is_ascii()).then(|| text.find(MARK)).flatten();
    let (name, mark) = text.split_at(marked.unwrap_or(text.len()));
    let token = match name.strip_prefix("r#") {
        _ if is_lifetime => place.with(Kind::Lifetime, symbols.of(&format!("'{name}"))),
        None if mark.is_empty() => return place.with(Kind::Word, symbols.of(name)),
        raw => Token {
            flags: if raw.is_some() { IS_RAW } else { 0 },
            ..place.with(Kind::Word, symbols.name(raw.unwrap_or(name)))
        },
    };
    Token {
        mark: symbols.of(mark),
        ..token
    }
}

fn ident(name: &str, mark: &str, flags: u8, span: Span) -> Option<Ident> {
    let is_valid = match name.as_bytes() {
        [] | [b'0'..=b'9', ..] => false,
        _ => name.is_ascii() || syn::parse_str::<Ident>(name).is_ok(),
    };
    is_valid.then(|| match mark {
        "" if flags & IS_RAW == 0 => Ident::new(name, span),
        "" if matches!(name, "_" | "crate" | "self" | "Self" | "super") => Ident::new(name, span),
        "" => Ident::new_raw(name, span),
        _ => Ident::new(&format!("{name}{mark}"), span),
    })
}

fn push_operator(text: &str, last: Spacing, span: Span, trees: &mut Vec<TokenTree>) {
    for (at, character) in text.char_indices() {
        let spacing = if at + 1 < text.len() {
            Spacing::Joint
        } else {
            last
        };
        let mut punct = Punct::new(character, spacing);
        punct.set_span(span);
        trees.push(punct.into());
    }
}

/// Text that is the same for the same code, whether the compiler or this crate expanded it.
pub fn fingerprint(tokens: &[Token], symbols: &Symbols) -> String {
    let (tokens, mut text, mut at) = (super::plain(tokens), String::new(), 0);
    while at < tokens.len() {
        let word = symbols.text(tokens[at].symbol);
        if tokens[at].symbol == POUND && symbol_at(&tokens, at + 2) == DOC {
            at = after(&tokens, at + 1);
            continue;
        }
        let is_crate = tokens[at].symbol == DOLLAR_CRATE || word.starts_with("crate\u{b7}");
        text.push_str(if is_crate { "crate" } else { word });
        at += 1;
    }
    text
}
