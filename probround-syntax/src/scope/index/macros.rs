//! Finds the macro that a call is of, and adds the items that calls write.

use super::attributes::{Attributes, LOCAL_INNER_MACROS};
use super::bindings::Binding;
use super::modules::MAX_DEPTH;
use super::paths::segments;
use super::scan::Site;
use super::{CrateId, EntryId, Index, Kind, Progress, RegionId, Target};
use crate::scope::build::Origin;
use crate::scope::rules::{Call, Rules};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, plain, symbol_at, Token};
use crate::scope::{Doubt, Namespace};
use std::sync::Arc;

/// How many tokens one call may look at and write.
const CALL_WORK: usize = 5_000_000;

/// How often a call is tried while the imports or calls that it may depend on are under way.
const MAX_ATTEMPTS: u8 = 4;

/// The macros of the standard library that write no item.
const STANDARD: &str =
    "assert assert_eq assert_ne cfg column compile_error concat dbg debug_assert \
    debug_assert_eq debug_assert_ne env eprint eprintln file format format_args include_bytes \
    include_str line matches module_path option_env panic print println stringify todo try \
    unimplemented unreachable vec write writeln";

impl Index {
    pub(super) fn is_standard_macro(&self, name: Symbol) -> bool {
        let name = self.symbols.text(name);
        matches!(name, "include" | "cfg_select" | "thread_local")
            || STANDARD.split(' ').any(|own| own == name)
    }

    /// The `macro_rules!` of this name that is written before `from`, and is in scope there.
    pub(super) fn textual(
        &mut self,
        from: EntryId,
        name: Symbol,
    ) -> Result<Option<Binding>, Doubt> {
        let mut found = self.macros_being_run(self.entries[from].region, name);
        let mut event = self.entries[from].before;
        while let Some(id) = event {
            let entry = &self.entries[id];
            match (entry.kind, entry.progress) {
                (Kind::MacroRules, _) if entry.name == name => {
                    found.push(id);
                    if !self.is_in_doubt(id, from) {
                        break;
                    }
                }
                (Kind::MacroCall, Progress::Pending(_)) => self.expand_calls(entry.region, id),
                (Kind::Module, _) if entry.body.is_none() => drop(self.open(id)),
                _ => {}
            }
            // A call that cannot be expanded may define the name too, but the compiler rejects a use
            // of such a macro that hides another.
            event = self.entries[id].last.or(self.entries[id].before);
        }
        match found[..] {
            [] => Ok(None),
            [only] if self.is_standard_macro(name) && self.is_in_doubt(only, from) => {
                Err(Doubt::Conditional)
            }
            [only]
                if self.is_standard_macro(name)
                    && self.regions[self.entries[only].region].is_live =>
            {
                Err(Doubt::Twice)
            }
            [only] => Ok(Some(self.binding(
                only,
                Target::Item(only, Vec::new()),
                None,
            ))),
            [first, ..] if self.is_in_doubt(first, from) => Err(Doubt::Conditional),
            _ => Err(Doubt::Twice),
        }
    }

    fn macros_being_run(&self, region: RegionId, name: Symbol) -> Vec<EntryId> {
        let (mut found, mut around) = (Vec::new(), Some(region));
        while let Some(region) = around {
            let region = &self.regions[region];
            if let (true, Some(named)) = (region.is_live, region.named.get(&(name as usize))) {
                found.extend(
                    named
                        .iter()
                        .filter(|&&id| self.entries[id].kind == Kind::MacroRules),
                );
            }
            around = region.parent;
        }
        found
    }

    /// Whether a `cfg` that cannot be known may leave `entry` out of a build that has `from`.
    pub(in crate::scope) fn is_in_doubt(&self, mut entry: EntryId, from: EntryId) -> bool {
        loop {
            let own = &self.entries[entry];
            let holds_from = own
                .body
                .is_some_and(|body| self.is_within(self.entries[from].region, body));
            let outer = self.regions[own.region].owner;
            if entry == from || holds_from {
                return false;
            } else if own.attributes.is_maybe || outer == entry {
                return own.attributes.is_maybe;
            }
            entry = outer;
        }
    }

    /// The `#[macro_export]` macros of this name.
    pub(super) fn exported(&mut self, krate: CrateId, name: Symbol) -> Vec<Binding> {
        let is_certain = |index: &Self, id: EntryId| {
            index.entries[id].name == name && !index.is_in_doubt(id, index.crates[krate].root)
        };
        self.walk(krate, &|index| {
            index.crates[krate]
                .exported
                .iter()
                .any(|&id| is_certain(index, id))
        });
        let mut found = Vec::new();
        for &id in &self.crates[krate].exported {
            if self.entries[id].name == name {
                found.push(Binding {
                    is_maybe: !is_certain(self, id),
                    ..self.binding(id, Target::Item(id, Vec::new()), None)
                });
            }
        }
        found
    }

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
        let name = self.text_from(self.crate_of(call), arguments)?;
        let path = self.files[self.folders[site.folder].file]
            .path
            .parent()?
            .join(name);
        let file = self.file(&path);
        site.folder = self.folder_beside(file);
        self.tokens_of(file)
            .filter(|_| !self.is_inside_file(call, file))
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

    /// How a call in the region that was not expanded may define `name`: as its arguments spell out, or
    /// only as any such call might.
    pub(super) fn may_define(&self, region: RegionId, name: Symbol) -> Option<Gap> {
        let mut gap = self.regions[region].is_unread.then_some(Gap::Anything);
        for &call in &self.crates[self.regions[region].krate].gaps {
            let entry = &self.entries[call];
            if entry.region != region || entry.kind != Kind::MacroCall {
                continue;
            }
            let defines = |pair: &[Token]| {
                pair[1].symbol == name
                    && matches!(
                        pair[0].symbol,
                        CONST | ENUM | FN | MOD | MUT | REF | STATIC | STRUCT | TRAIT | TYPE
                    )
            };
            if entry.tokens.windows(2).any(defines) {
                return Some(Gap::Spelt);
            } else if entry.progress == Progress::Unknown {
                gap = Some(Gap::Anything);
            }
        }
        gap
    }
}

/// Why a scope may have a name that is not seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Anything,
    Spelt,
}

/// Whether the path is that of a macro of the standard library, or of one that only logs.
fn is_standard(index: &Index, path: &[Symbol]) -> bool {
    match path {
        [name] => index.is_standard_macro(*name),
        [root, ..] => matches!(index.symbols.text(*root), "std" | "log" | "tracing"),
        [] => false,
    }
}
