//! Reads the header of an `impl`: its trait, and the outermost constructors of its types.

use super::paths::segments;
use super::{Binding, EntryId, HeadKey, Index, Kind, Progress, Target, TraitKey};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, grammar, inside, kind_at, plain, symbol_at, Token};
use crate::scope::{Doubt, Namespace};

/// How many aliases are followed in a row.
const MAX_STEPS: usize = 8;

/// The parts of an impl's header.
pub(super) struct Header {
    generics: Vec<Token>,
    /// Empty for an inherent impl.
    pub implemented: Vec<Token>,
    pub ty: Vec<Token>,
}

impl Index {
    pub(super) fn header(&self, block: EntryId) -> Header {
        let entry = &self.entries[block];
        let tokens = &entry.tokens[entry.keyword + 1..];
        let has_generics = symbol_at(tokens, 0) == LESS && symbol_at(tokens, 2) != AS;
        let start = if has_generics {
            grammar::closing_angle(tokens, 0).0
        } else {
            0
        };
        let middle = grammar::until_in_types(tokens, start, &[FOR, WHERE, BRACE]);
        let first = if symbol_at(tokens, middle) == FOR {
            middle + 1
        } else {
            start
        };
        Header {
            generics: tokens[..start].to_vec(),
            implemented: plain(&tokens[start..first.max(start + 1) - 1]),
            ty: plain(&tokens[first..grammar::until_in_types(tokens, first, &[WHERE, BRACE])]),
        }
    }

    pub(in crate::scope) fn implements_trait(&self, block: EntryId) -> bool {
        !self.header(block).implemented.is_empty()
    }

    /// The trait of an impl, unless it is an inherent one.
    pub(super) fn implemented(&mut self, block: EntryId) -> Option<Result<Binding, Doubt>> {
        let tokens = self.header(block).implemented;
        (!tokens.is_empty()).then(|| self.resolve(block, &segments(&tokens), Namespace::Types))
    }

    pub(in crate::scope) fn heads(&mut self, block: EntryId) -> [HeadKey; 2] {
        let Header {
            generics,
            implemented,
            ty,
        } = self.header(block);
        let own = self.head(block, &ty, &generics, 0);
        let arguments = implemented.iter().position(|token| token.symbol == LESS);
        let argument = match arguments.map(|at| &implemented[at + 1..]) {
            Some(first) if matches!(kind_at(first, 0), tokens::Kind::Lifetime) => HeadKey::Any,
            Some(
                [Token {
                    symbol: SELF_TYPE, ..
                }, Token {
                    symbol: GREATER, ..
                }],
            ) => own,
            Some(first) => self.head(block, first, &generics, 0),
            None => HeadKey::Any,
        };
        [own, argument]
    }

    /// The head of the type that `ty` starts with, which is written in `from`.
    fn head(
        &mut self,
        from: EntryId,
        mut ty: &[Token],
        generics: &[Token],
        steps: usize,
    ) -> HeadKey {
        while matches!(symbol_at(ty, 0), AND | AND_AND | MUT | DYN)
            || matches!(kind_at(ty, 0), tokens::Kind::Lifetime)
        {
            ty = &ty[1..];
        }
        let path = segments(ty);
        let end = grammar::path(ty, 0, true).unwrap_or(0);
        let is_parameter = |pair: &[Token]| {
            matches!(pair[0].symbol, LESS | COMMA | CONST) && pair[1].symbol == path[0]
        };
        match symbol_at(ty, 0) {
            BRACKET => return HeadKey::Builtin(self.symbols.of("[]")),
            PAREN if tokens::split(inside(ty, 0)).len() != 1 => {
                return HeadKey::Builtin(self.symbols.of("()"))
            }
            _ if path.is_empty() || steps > MAX_STEPS || symbol_at(ty, end) == NOT => {
                return HeadKey::Any
            }
            _ if generics.windows(2).any(is_parameter) => return HeadKey::Any,
            _ => {}
        }
        match self
            .resolve(from, &path, Namespace::Types)
            .map(|binding| binding.target)
        {
            Ok(Target::Item(id, rest))
                if rest.is_empty() && self.entries[id].kind == Kind::Alias =>
            {
                let tokens = plain(&self.entries[id].tokens[self.entries[id].keyword..]);
                let (generics, aliased) =
                    tokens.split_at(grammar::until_in_types(&tokens, 0, &[EQUAL]));
                self.head(id, aliased.get(1..).unwrap_or(&[]), generics, steps + 1)
            }
            Ok(Target::Item(id, rest)) if rest.is_empty() => HeadKey::Defined(id),
            Ok(Target::Outside(path)) if path[0] != CRATE => match path[path.len() - 1] {
                primitive @ (BOOL | F32..=USIZE) => HeadKey::Builtin(primitive),
                name => match self.symbols.text(name) {
                    "Option" | "Result" if path.len() == 1 => HeadKey::Builtin(name),
                    "Vec" | "VecDeque" => HeadKey::Builtin(self.symbols.of("[]")),
                    _ => HeadKey::Any,
                },
            },
            _ => HeadKey::Any,
        }
    }

    /// An impl whose trait is in doubt is a gap.
    pub(in crate::scope) fn trait_key(&mut self, block: EntryId) -> TraitKey {
        match self
            .implemented(block)
            .map(|found| found.map(|binding| binding.target))
        {
            None => TraitKey::Inherent,
            Some(Ok(Target::Item(id, _))) => TraitKey::Defined(id),
            Some(Ok(Target::Outside(path))) if path[0] != CRATE => {
                TraitKey::Outside(path[path.len() - 1])
            }
            Some(_) => {
                self.add_gap(block, Progress::Unseen);
                TraitKey::Outside(NONE)
            }
        }
    }
}
