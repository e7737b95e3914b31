//! Expands calls of a `macro_rules!` macro.
//!
//! A variable or label that a macro's own text names is distinct from one of that name in its
//! arguments. To keep them apart, each name of the template gets a mark, which only the lookup of
//! variables and labels heeds.

mod fragment;
mod matcher;
pub mod paste;

use super::tokens::symbol::*;
use super::tokens::{
    after, grammar, inside, kind_at, link, mentions, symbol_at, Kind, Token, MARK,
};
use fragment::Specifier;
use matcher::{repetition, Bound, Outcome, Pattern};
use std::borrow::Cow;

/// The pattern and template of each rule of a macro.
pub struct Rules {
    rules: Vec<(Pattern, Vec<Token>)>,
    /// What `$crate` becomes.
    own_crate: Symbol,
    /// Whether the macros that it calls are those of its own crate, as `local_inner_macros` says.
    calls_own_macros: bool,
}

/// One call, and how to write its output.
pub struct Call<'c> {
    pub arguments: &'c [Token],
    /// A number that no other call has.
    pub mark: usize,
    /// Set for a call inside a function: where the template's tokens seem to be written. All their
    /// names are then marked, and otherwise only those that the arguments have too.
    pub place: Option<Token>,
    /// How many more tokens may be looked at or written.
    pub work: &'c mut usize,
    pub symbols: &'c mut Symbols,
}

impl Rules {
    /// Reads what stands between the brackets of a definition.
    pub fn parse(
        body: &[Token],
        (edition, own_crate): (u16, Symbol),
        calls_own_macros: bool,
        symbols: &Symbols,
    ) -> Option<Self> {
        let (mut rules, mut at) = (Vec::new(), 0);
        loop {
            at = grammar::attributes(body, at);
            if at >= body.len() {
                return Some(Self {
                    rules,
                    own_crate,
                    calls_own_macros,
                });
            }
            let template = after(body, at) + 1;
            if !grammar::is_group(body, at) || !grammar::is_group(body, template) {
                return None;
            }
            let pattern = Pattern::parse(inside(body, at), edition, symbols)?;
            rules.push((pattern, inside(body, template).to_vec()));
            at = after(body, template) + 1;
        }
    }

    /// The output of a call, if it is certain.
    pub fn expand(&self, call: Call<'_>) -> Option<Vec<Token>> {
        let mut found = None;
        for (pattern, template) in &self.rules {
            let mut arguments = Cow::Borrowed(call.arguments);
            let mut outcome = pattern.matches(&arguments, call.work)?;
            while let Outcome::Split(at) = outcome {
                let (tokens, half) = (arguments.to_mut(), |own: Token| {
                    own.with(Kind::Punct, GREATER)
                });
                tokens[at] = half(tokens[at]);
                tokens.insert(at, tokens[at]);
                link(tokens);
                outcome = pattern.matches(tokens, call.work)?;
            }
            if let Outcome::Match { bindings, is_guess } = outcome {
                if found
                    .replace((pattern, template, bindings, arguments))
                    .is_some()
                {
                    return None;
                } else if !is_guess {
                    break;
                }
            }
        }
        let (pattern, template, bindings, arguments) = found?;
        let mut writer = Writer {
            rules: self,
            pattern,
            bindings: &bindings,
            call: Call {
                arguments: &arguments,
                ..call
            },
            turns: Vec::new(),
            output: Vec::new(),
        };
        writer.transcribe(template)?;
        link(&mut writer.output);
        Some(writer.output)
    }
}

struct Writer<'w, 'c> {
    rules: &'w Rules,
    pattern: &'w Pattern,
    bindings: &'w [Bound],
    call: Call<'c>,
    /// The turn of each repetition that is being written.
    turns: Vec<usize>,
    output: Vec<Token>,
}

impl<'w> Writer<'w, '_> {
    fn transcribe(&mut self, template: &[Token]) -> Option<()> {
        // Names in an attribute are no variables.
        let (mut at, mut attribute_end) = (0, 0);
        while at < template.len() {
            *self.call.work = self.call.work.checked_sub(1)?;
            let (token, next) = (self.placed(template[at]), symbol_at(template, at + 1));
            let before = symbol_at(template, at.wrapping_sub(1));
            match token.symbol {
                DOLLAR if next == PAREN => {
                    at = self.repeat(template, at + 1)?;
                    continue;
                }
                DOLLAR if next == CRATE => {
                    self.push_own_crate(token);
                    at += 1;
                }
                DOLLAR => match self.variable(next) {
                    Some((specifier, Bound::One(range))) => {
                        self.substitute(specifier, &self.call.arguments[range.clone()], token)?;
                        at += 1;
                    }
                    Some((_, Bound::Many(_))) => return None,
                    // It belongs to a macro that this one defines.
                    None => self.output.push(token),
                },
                POUND if next == BRACKET => {
                    attribute_end = after(template, at + 1);
                    self.output.push(token);
                }
                _ if !matches!(token.kind, Kind::Word | Kind::Lifetime) => self.output.push(token),
                _ if next == NOT && grammar::is_arguments(template, at + 2) => {
                    if self.rules.calls_own_macros && before != PATH {
                        self.push_own_crate(token);
                        self.output.push(token.with(Kind::Punct, PATH));
                    }
                    self.output.push(token);
                }
                NONE..=USIZE => self.output.push(token),
                _ if at < attribute_end
                    || matches!(before, DOT | PATH | DOLLAR)
                    || next == PATH =>
                {
                    self.output.push(token);
                }
                _ => self.push_marked(token),
            }
            at += 1;
        }
        Some(())
    }

    /// Writes the repetition whose group is at `at`, and gives the index after it.
    fn repeat(&mut self, template: &[Token], at: usize) -> Option<usize> {
        let inner = inside(template, at);
        let (separator, _, end) = repetition(template, after(template, at))?;
        let count = (1..inner.len()).find_map(|at| match inner[at - 1].symbol {
            DOLLAR => match self.variable(inner[at].symbol)? {
                (_, Bound::Many(turns)) => Some(turns.len()),
                (_, Bound::One(_)) => None,
            },
            _ => None,
        })?;
        for turn in 0..count {
            if let (Some(separator), 1..) = (separator, turn) {
                self.output.push(self.placed(separator));
            }
            self.turns.push(turn);
            self.transcribe(inner)?;
            self.turns.pop();
        }
        Some(end)
    }

    /// What a variable is in the current turns. One from outside a repetition is the same in each.
    fn variable(&self, name: Symbol) -> Option<(Specifier, &'w Bound)> {
        let variables = &self.pattern.variables;
        let index = variables
            .iter()
            .position(|variable| variable.name == name)?;
        let mut bound = self.bindings.get(index)?;
        for &turn in &self.turns {
            if let Bound::Many(turns) = bound {
                bound = turns.get(turn)?;
            }
        }
        Some((variables[index].specifier, bound))
    }

    /// Writes what a variable matched. A fragment stays one token to any macro that it is passed to.
    fn substitute(
        &mut self,
        specifier: Specifier,
        mut tokens: &[Token],
        place: Token,
    ) -> Option<()> {
        *self.call.work = self.call.work.checked_sub(tokens.len())?;
        let kind = match specifier {
            Specifier::Tree | Specifier::Ident | Specifier::Lifetime => {
                self.output.extend_from_slice(tokens);
                return Some(());
            }
            Specifier::OldExpr => EXPR,
            Specifier::OnePattern => PAT,
            Specifier::Fragment(kind) => kind,
        };
        while matches!(kind_at(tokens, 0), Kind::Fragment) && after(tokens, 0) == tokens.len() {
            tokens = inside(tokens, 0);
        }
        self.output.push(place.with(Kind::Fragment, kind));
        self.output.extend_from_slice(tokens);
        self.output.push(place.closer());
        Some(())
    }

    fn placed(&self, token: Token) -> Token {
        match self.call.place {
            Some(Token {
                file, start, end, ..
            }) if token.symbol != DOLLAR_CRATE => Token {
                file,
                start,
                end,
                ..token
            },
            _ => token,
        }
    }

    /// The mark keeps the path out of what the attribute emits, where it would mean nothing.
    fn push_own_crate(&mut self, place: Token) {
        self.output.push(Token {
            mark: self.call.symbols.of(MARK),
            ..place.with(Kind::Word, self.rules.own_crate)
        });
    }

    fn push_marked(&mut self, mut token: Token) {
        let Call {
            symbols,
            mark,
            place,
            arguments,
            ..
        } = &mut self.call;
        let is_static =
            matches!(token.kind, Kind::Lifetime) && symbols.text(token.symbol) == "'static";
        if !is_static && (place.is_some() || mentions(arguments, token.symbol)) {
            token.mark = symbols.of(&format!("{}{MARK}{mark}", symbols.text(token.mark)));
        }
        self.output.push(token);
    }
}
