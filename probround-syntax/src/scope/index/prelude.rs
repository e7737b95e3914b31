//! The names that every module has: crates, and the macros and items of the preludes.

use super::{Binding, EntryId, Index, Kind, Target};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{inside, mentions};
use crate::scope::{Doubt, Namespace};

/// The macros of the standard library that write no item.
pub(super) const STANDARD: &str =
    "assert assert_eq assert_ne cfg column compile_error concat dbg debug_assert \
    debug_assert_eq debug_assert_ne env eprint eprintln file format format_args include_bytes \
    include_str line matches module_path option_env panic print println stringify todo try \
    unimplemented unreachable vec write writeln";

impl Index {
    /// The crate of this name, which an `extern crate` in the root may have given it.
    pub(super) fn external(
        &mut self,
        from: EntryId,
        name: Symbol,
        namespace: Namespace,
    ) -> Option<Binding> {
        let krate = self.crate_of(from);
        if namespace != Namespace::Types {
            return None;
        }
        let root = self.open(self.crates[krate].root);
        let mut named = self.regions[root]
            .named
            .get(&(name as usize))
            .into_iter()
            .flatten()
            .copied();
        match named.find(|&entry| self.entries[entry].kind == Kind::ExternCrate) {
            Some(entry) => {
                let target = self.linked_crate(entry);
                Some(self.binding(entry, target, None))
            }
            None => self.dependency(krate, name).map(Binding::of),
        }
    }

    /// The macro that a `#[macro_use] extern crate` brings, or else the standard library.
    pub(super) fn prelude_macro(&mut self, from: EntryId, name: Symbol) -> Result<Binding, Doubt> {
        let root = self.open(self.crates[self.crate_of(from)].root);
        for entry in self.regions[root].macro_crates.clone().into_iter().rev() {
            let (target, tokens) = (self.linked_crate(entry), self.entries[entry].tokens.clone());
            let listed = tokens.windows(2).position(|pair| {
                self.symbols.text(pair[0].symbol) == "macro_use" && pair[1].symbol == PAREN
            });
            if listed.is_some_and(|at| !mentions(inside(&tokens, at + 1), name)) {
                continue;
            }
            let found = match target {
                Target::Module(module) => {
                    let region = self.open(module);
                    let findings = self.within(region, name, Namespace::Macros)?;
                    self.certain(findings)?
                        .filter(|binding| binding.reach.is_none())
                }
                Target::Outside(path) if self.is_macro_of(path[0], name) => {
                    Some(Binding::of(Target::Outside(vec![path[0], name])))
                }
                _ => None,
            };
            if let Some(binding) = found {
                return Ok(self.through(&self.binding(entry, Target::Module(entry), None), binding));
            }
        }
        Ok(Binding::of(Target::Outside(vec![name])))
    }

    /// Whether a crate that is modelled has this macro.
    fn is_macro_of(&self, krate: Symbol, name: Symbol) -> bool {
        let name = self.symbols.text(name);
        let is_level = matches!(
            name.trim_end_matches("_span"),
            "trace" | "debug" | "info" | "warn" | "error"
        );
        match self.symbols.text(krate) {
            "log" => is_level || name == "log",
            "tracing" => is_level || matches!(name, "event" | "span"),
            "smallvec" => name == "smallvec",
            _ => false,
        }
    }

    pub(super) fn may_be_in_prelude(&self, name: Symbol, namespace: Namespace) -> bool {
        let text = self.symbols.text(name);
        match namespace {
            Namespace::Types => {
                matches!(name, BOOL..=USIZE) || matches!(text, "Option" | "Result" | "Vec" | "Box")
            }
            Namespace::Values => {
                matches!(text, "drop" | "Some" | "None" | "Ok" | "Err" | "size_of")
            }
            Namespace::Macros => self.is_standard_macro(name),
        }
    }

    pub(super) fn is_standard_macro(&self, name: Symbol) -> bool {
        let name = self.symbols.text(name);
        matches!(name, "include" | "cfg_select" | "thread_local")
            || STANDARD.split(' ').any(|own| own == name)
    }
}
