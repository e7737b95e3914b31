//! Adds the items that calls of macros write.

use super::attributes::{Attributes, LOCAL_INNER_MACROS};
use super::bindings::Binding;
use super::modules::MAX_DEPTH;
use super::paths::segments;
use super::prelude::STANDARD;
use super::scan::Site;
use super::{CrateId, EntryId, FileId, Index, Kind, Progress, RegionId, Target};
use crate::scope::build::Origin;
use crate::scope::rules::{paste, Call, Rules};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, mentions, plain, symbol_at, Token};
use crate::scope::Namespace;
use std::sync::Arc;

/// How many tokens one call may look at and write.
const CALL_WORK: usize = 5_000_000;

/// How often a call is tried while the imports or calls that it may depend on are under way.
const MAX_ATTEMPTS: u8 = 4;

impl Index {
    /// Expands the calls of the region that are still pending, up to the one `last`.
    pub(super) fn expand_calls(&mut self, region: RegionId, last: EntryId) {
        let own = &self.regions[region];
        if own.settled == own.calls.len() {
            return;
        } else if own.is_expanding {
            self.search.cuts += 1;
            return;
        }
        let is_outermost = self.search.is_idle();
        self.regions[region].is_expanding = true;
        self.search.expanding += 1;
        // A call may be of a macro that a later call writes or imports.
        while self.expand_from(region, self.regions[region].settled, last) {}
        self.search.expanding -= 1;
        self.regions[region].is_expanding = false;
        let mut settled = self.regions[region].calls.len();
        for at in (self.regions[region].settled..settled).rev() {
            let call = self.regions[region].calls[at];
            match self.entries[call].progress {
                Progress::Pending(_) if last != EntryId::MAX => settled = at,
                Progress::Pending(tried) if !is_outermost && tried < MAX_ATTEMPTS => {
                    self.entries[call].progress = Progress::Pending(tried + 1);
                    self.search.cuts += 1;
                    settled = at;
                }
                Progress::Pending(_) => self.add_gap(call, self.progress_of_unknown(call)),
                _ => {}
            }
        }
        self.regions[region].settled = settled;
    }

    /// Tries the calls from this position on once, each followed by those that it writes. Tells
    /// whether some were expanded and others not.
    fn expand_from(&mut self, region: RegionId, first: usize, last: EntryId) -> bool {
        let (mut has_expanded, mut has_left) = (false, false);
        for at in first..self.regions[region].calls.len() {
            let (call, end) = (
                self.regions[region].calls[at],
                self.regions[region].calls.len(),
            );
            if call > last || !matches!(self.entries[call].progress, Progress::Pending(_)) {
                continue;
            } else if self.expand(call) {
                has_expanded = true;
                self.expand_from(region, end, EntryId::MAX);
            } else {
                has_left = true;
            }
        }
        has_expanded && has_left
    }

    /// Where the dependencies are not known, most macros are not, and little could be followed if each
    /// might write anything. Nor do calls among statements often write items.
    fn progress_of_unknown(&self, call: EntryId) -> Progress {
        let is_lone = self.crates[self.crate_of(call)].unit.origin == Origin::Lone;
        if is_lone || self.kind_of(self.entries[call].region) == Kind::Block {
            Progress::Unseen
        } else {
            Progress::Unknown
        }
    }

    /// Tells whether the call is dealt with, and else leaves it pending.
    fn expand(&mut self, call: EntryId) -> bool {
        let entry = &self.entries[call];
        let (tokens, start, progress) = (entry.tokens.clone(), entry.keyword, entry.progress);
        let group = grammar::macro_call(&tokens, start).unwrap_or(start + 1);
        let (krate, arguments) = (self.crate_of(call), inside(&tokens, group));
        let mut site = Site {
            call: Some(call),
            depth: entry.depth + 1,
            attributes: Attributes {
                flags: 0,
                ..entry.attributes.clone()
            },
            ..self.site_of(call)
        };
        self.entries[call].progress = Progress::Active;
        let path = segments(&plain(&tokens[start..group - 1]));
        let output = match self.resolve(call, &path, Namespace::Macros) {
            _ if site.depth > MAX_DEPTH => None,
            Ok(Binding {
                target: Target::Item(rules, _),
                conditions,
                ..
            }) => {
                site.attributes.conditions.extend(conditions);
                let budget = self.crates[krate].work.min(CALL_WORK);
                let mut work = budget;
                let output = self.output(rules, arguments, (call, None), &mut work);
                self.crates[krate].work -= budget - work;
                output
            }
            Ok(Binding {
                target: Target::Outside(path),
                ..
            }) if is_standard(self, &path) => match self.symbols.text(path[path.len() - 1]) {
                "include" => self.included(call, &plain(arguments), &mut site),
                "cfg_select" => self.selected(krate, arguments, &mut site.attributes.conditions),
                name if STANDARD.split(' ').any(|own| own == name) => Some(Vec::new()),
                _ => {
                    self.add_gap(call, Progress::Unseen);
                    return true;
                }
            },
            Ok(Binding {
                target: Target::Outside(path),
                ..
            }) if is_paste(self, &path) => paste::pasted(arguments, &mut self.symbols),
            _ => {
                self.entries[call].progress = progress;
                return false;
            }
        };
        match output {
            Some(output) => {
                self.scan(&mut site, &output.into());
                (self.entries[call].last, self.entries[call].progress) =
                    (site.before, Progress::Done);
            }
            None => self.add_gap(call, Progress::Unknown),
        }
        true
    }

    fn included(
        &mut self,
        call: EntryId,
        arguments: &[Token],
        site: &mut Site,
    ) -> Option<Vec<Token>> {
        let file = self.included_file(call, arguments)?;
        site.folder = self.folder_beside(file);
        self.tokens_of(file)
            .filter(|_| !self.is_inside_file(call, file))
    }

    /// The file that `include!` names, next to the item `from`.
    fn included_file(&mut self, from: EntryId, arguments: &[Token]) -> Option<FileId> {
        let name = self.text_from(self.crate_of(from), arguments)?;
        let own = self.folders[self.entries[from].folder].file;
        let path = self.files[own].path.parent()?.join(name);
        Some(self.file(&path))
    }

    /// The expression that `include!` gives next to `from`. It must include no other, whose path would
    /// start from another folder.
    pub(in crate::scope) fn included_expression(
        &mut self,
        from: EntryId,
        arguments: &[Token],
    ) -> Option<Vec<Token>> {
        let file = self.included_file(from, arguments)?;
        let tokens = self.tokens_of(file)?;
        let (tokens, include) = (self.lexed(&tokens)?, self.symbols.of("include"));
        (!mentions(&tokens, include)).then_some(tokens)
    }

    /// The tokens of the arm that `cfg_select!` takes.
    pub(in crate::scope) fn selected(
        &mut self,
        krate: CrateId,
        mut arms: &[Token],
        conditions: &mut Vec<Symbol>,
    ) -> Option<Vec<Token>> {
        loop {
            let start = grammar::until(arms, 0, &[FAT_ARROW]) + 1;
            let is_block = symbol_at(arms, start) == BRACE;
            let end = if is_block {
                after(arms, start)
            } else {
                grammar::expression(arms, start)?
            };
            if arms[0].symbol == UNDERSCORE
                || self.evaluate(krate, &plain(&arms[..start - 1]), conditions)?
            {
                return Some(
                    if is_block {
                        inside(arms, start)
                    } else {
                        &arms[start..end]
                    }
                    .to_vec(),
                );
            }
            arms = arms.get(end + usize::from(symbol_at(arms, end) == COMMA)..)?;
        }
    }

    /// What the macro writes for these arguments, with this mark and perhaps in this place.
    pub(in crate::scope) fn output(
        &mut self,
        definition: EntryId,
        arguments: &[Token],
        (mark, place): (usize, Option<Token>),
        work: &mut usize,
    ) -> Option<Vec<Token>> {
        let (entry, own) = (
            &self.entries[definition],
            &self.crates[self.crate_of(definition)],
        );
        let rules = match &entry.rules {
            _ if entry.kind != Kind::MacroRules => return None,
            Some(rules) => Arc::clone(rules),
            None => Arc::new(Rules::parse(
                inside(&entry.tokens, entry.keyword + 3),
                (own.unit.edition, own.symbol),
                entry.attributes.flags & LOCAL_INNER_MACROS != 0,
                &self.symbols,
            )?),
        };
        self.entries[definition].rules = Some(Arc::clone(&rules));
        rules.expand(Call {
            arguments,
            mark,
            place,
            work,
            symbols: &mut self.symbols,
        })
    }
}

/// Whether the path is that of a macro of the standard library, or of one that only logs.
fn is_standard(index: &Index, path: &[Symbol]) -> bool {
    match path {
        [name] => index.is_standard_macro(*name),
        [root, ..] => matches!(index.symbols.text(*root), "std" | "log" | "tracing"),
        [] => false,
    }
}

fn is_paste(index: &Index, path: &[Symbol]) -> bool {
    let text = |&symbol| index.symbols.text(symbol);
    matches!(path, [CRATE, krate, name] if paste::is_paste(text(krate), text(name)))
}
