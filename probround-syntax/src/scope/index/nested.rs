//! Tells which bodies may have items inside them, so that the others need not be lexed.

use super::paths::segments;
use super::{EntryId, Index, Kind, Target};
use crate::scope::tokens::extent::is_word_byte;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, grammar, symbol_at, Token};
use crate::scope::Namespace;

/// How many macros that call macros are followed in a row.
const MAX_STEPS: usize = 8;

impl Index {
    /// Whether there may be an impl inside the item, or a function that a macro writes.
    pub(super) fn may_hold_items(&mut self, entry: EntryId) -> bool {
        let (tokens, keyword) = (
            self.entries[entry].tokens.clone(),
            self.entries[entry].keyword,
        );
        let first = keyword + usize::from(self.entries[entry].kind != Kind::Block);
        self.may_write_items(entry, &tokens[first..], 0)
    }

    fn may_write_items(&mut self, from: EntryId, tokens: &[Token], steps: usize) -> bool {
        let (mut called, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let token = tokens[at];
            match token.symbol {
                IMPL if !matches!(
                    symbol_at(tokens, at.wrapping_sub(1)),
                    COLON | ARROW | AND | MUT | LESS
                ) =>
                {
                    return true
                }
                FN | ITEM if steps > 0 => return true,
                BRACE if token.flags & tokens::HAS_IMPL != 0 => return true,
                BRACE if token.flags & tokens::HAS_CALL != 0 => {
                    called.append(&mut self.macros_called_in(token))
                }
                NOT if grammar::is_arguments(tokens, at + 1) => {
                    let mut start = at - 1;
                    while start >= 2
                        && tokens[start - 1].symbol == PATH
                        && grammar::is_name(tokens, start - 2)
                    {
                        start -= 2;
                    }
                    called.push(segments(&tokens[start..at]));
                }
                _ => {}
            }
            at += 1;
        }
        called.iter().any(|path| self.is_writer(from, path, steps))
    }

    /// The paths before the `!`s in deferred braces.
    fn macros_called_in(&mut self, braces: Token) -> Vec<Vec<Symbol>> {
        let text = self.files[braces.file as usize]
            .text
            .clone()
            .unwrap_or_default();
        let (text, mut paths) = (
            &text[braces.start as usize..braces.end as usize],
            Vec::new(),
        );
        for (end, _) in text.match_indices('!') {
            let mut start = end;
            while is_word_byte(text.as_bytes()[start - 1]) || text.as_bytes()[start - 1] == b':' {
                start -= 1;
            }
            if start < end && text[end + 1..].trim_start().starts_with(['(', '[', '{']) {
                paths.push(
                    text[start..end]
                        .split("::")
                        .map(|name| self.symbols.of(name))
                        .collect(),
                );
            }
        }
        paths
    }

    fn is_writer(&mut self, from: EntryId, path: &[Symbol], steps: usize) -> bool {
        let name = path.last().copied().unwrap_or(NONE);
        let key = (self.module_of(self.entries[from].region), name as usize);
        if let Some(&known) = self.impls.writers.get(&key) {
            return known;
        }
        self.impls.writers.insert(key, false);
        let is_writer = match self
            .resolve(from, path, Namespace::Macros)
            .map(|binding| binding.target)
        {
            Ok(Target::Item(rules, _)) => {
                let tokens = self.entries[rules].tokens.clone();
                steps > MAX_STEPS || self.may_write_items(rules, &tokens, steps + 1)
            }
            _ => self.symbols.text(name) == "include",
        };
        self.impls.writers.insert(key, is_writer);
        is_writer
    }
}
