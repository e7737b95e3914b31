//! What code that could not be followed may mean for a type or trait.

use super::attributes::{DERIVES, REWRITTEN};
use super::paths::segments;
use super::{last_tree, CrateId, EntryId, Index, Kind, Progress, Target};
use crate::scope::build::Origin;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, grammar, inside, mentions, split, symbol_at, Token};
use crate::scope::Namespace;

/// Derives that implement their own trait and nothing else.
const PLAIN_DERIVES: &str = "AnyBitPattern Arbitrary Archive BorshDeserialize BorshSerialize \
    CheckedBitPattern Clone Component Copy Debug Decode Default Deserialize Display Encode Eq \
    Format FromBytes FromZeros Hash Immutable IntoBytes JsonSchema KnownLayout NoUninit Ord \
    PartialEq PartialOrd Pod Reflect Resource Serialize TransparentWrapper Unaligned Zeroable";

impl Index {
    /// Why the type or trait may have impls that are not listed. With a `member`, only an inherent impl
    /// with one of that name counts.
    pub(in crate::scope) fn gap_about(
        &mut self,
        item: EntryId,
        member: Option<Symbol>,
    ) -> Option<String> {
        for path in self.macros_on(item) {
            if member.is_none_or(|member| self.may_write_member(item, &path, member)) {
                let name = self.symbols.text(path[path.len() - 1]);
                return Some(format!(
                    "the output of the macro `{name}` on it is not known"
                ));
            }
        }
        let (krate, name) = (self.crate_of(item), self.entries[item].name);
        self.list_crate(krate);
        let is_lone = self.crates[krate].unit.origin == Origin::Lone;
        self.crates[krate].gaps.iter().find_map(|&gap| {
            let entry = &self.entries[gap];
            let tokens = &entry.tokens[entry.keyword..];
            if entry.kind == Kind::Module {
                let name = self.symbols.text(entry.name);
                return (!is_lone).then(|| format!("the module `{name}` cannot be read"));
            } else if entry.kind == Kind::Impl {
                let is_about = member.is_none() && mentions(&tokens[..last_tree(tokens, 0)], name);
                return is_about
                    .then(|| "it has an impl of a trait that cannot be found".to_owned());
            }
            let called = self
                .symbols
                .text(tokens[grammar::macro_call(tokens, 0)? - 2].symbol);
            let is_about = match self.kind_of(entry.region) {
                Kind::Impl | Kind::Trait => false,
                Kind::Block if !mentions(tokens, IMPL) => false,
                _ if called == "include" => true,
                _ if entry.progress == Progress::Unseen
                    && member.is_some_and(|own| !mentions(tokens, own)) =>
                {
                    false
                }
                _ => mentions(tokens, name),
            };
            is_about.then(|| format!("the output of `{called}!` is not known"))
        })
    }

    /// The paths of the derives and attribute macros on the item that may write any impl.
    fn macros_on(&mut self, item: EntryId) -> Vec<Vec<Symbol>> {
        let (tokens, flags) = (
            self.entries[item].tokens.clone(),
            self.entries[item].attributes.flags,
        );
        let (mut paths, mut at) = (Vec::new(), 0);
        if flags & (DERIVES | REWRITTEN) == 0 {
            return paths;
        }
        let mut written = tokens[..grammar::attributes(&tokens, 0)].to_vec();
        written.push(tokens[0].with(tokens::Kind::Word, UNDERSCORE));
        let written = self
            .configured(self.crate_of(item), &written, &mut Vec::new())
            .unwrap_or_default();
        let mut pending = Vec::new();
        while symbol_at(&written, at) == POUND {
            pending.insert(0, inside(&written, at + 1));
            at = tokens::after(&written, at + 1);
        }
        // An attribute after a derive is taken for one of its options.
        let mut follows_derive = false;
        while let Some(meta) = pending.pop() {
            let (path, arguments) = (segments(meta), split(inside(meta, 1)));
            match self.symbols.text(symbol_at(meta, 0)) {
                "cfg_attr" => pending.extend(arguments.iter().skip(1).rev()),
                "derive" => {
                    follows_derive = true;
                    paths.extend(arguments.into_iter().map(segments));
                }
                name if follows_derive || super::attributes::is_inert(name) => {}
                _ => paths.push(path),
            }
        }
        let is_plain = |&name: &Symbol| {
            PLAIN_DERIVES
                .split(' ')
                .any(|plain| plain == self.symbols.text(name))
        };
        paths.retain(|path| !path.last().is_none_or(is_plain));
        paths
    }

    /// A macro is taken to get the name of a method from its own source, from the item's attributes, or
    /// from a field or variant.
    fn may_write_member(&mut self, item: EntryId, path: &[Symbol], member: Symbol) -> bool {
        let tokens = self.entries[item].tokens.clone();
        let (tokens, name) = (
            self.lexed(&tokens).unwrap_or_default(),
            self.symbols.text(member).to_owned(),
        );
        let words = format!("_{name}_");
        let is_source = |token: &Token| match (token.kind, self.symbols.text(token.symbol)) {
            (tokens::Kind::Word, word) => words.contains(&format!("_{}_", word.to_lowercase())),
            (_, literal) => literal.trim_matches('"') == name,
        };
        if tokens.iter().any(is_source) {
            return true;
        }
        let (defined, quoted) = (format!("fn {name}"), format!("\"{name}\""));
        self.crates_of_macro(item, path).into_iter().any(|krate| {
            self.walk(krate, &|_| false);
            let regions = self.regions.iter().filter(|region| region.krate == krate);
            regions
                .filter_map(|region| region.entries.first())
                .any(|&entry| {
                    let text = self.files[self.folders[self.entries[entry].folder].file]
                        .text
                        .as_deref()
                        .unwrap_or("");
                    text.contains(&quoted)
                        || text
                            .split(&defined)
                            .skip(1)
                            .any(|rest| rest.starts_with(['(', '<', ' ']))
                })
        })
    }

    /// The crates of procedural macros that `path` may lead to.
    fn crates_of_macro(&mut self, from: EntryId, path: &[Symbol]) -> Vec<CrateId> {
        let mut targets = Vec::new();
        targets.extend(
            self.resolve(from, path, Namespace::Macros)
                .ok()
                .map(|binding| binding.target),
        );
        let root = self.open(self.crates[self.crate_of(from)].root);
        for entry in self.regions[root].macro_crates.clone() {
            targets.push(self.linked_crate(entry));
        }
        let mut crates = Vec::new();
        for (krate, own) in self.crates.iter().enumerate() {
            let is_it = |target: &Target| matches!(target, Target::Outside(path) if path.len() > 1 && self.symbols.text(path[1]) == own.unit.name);
            if own.unit.origin == Origin::Macros && targets.iter().any(is_it) {
                crates.push(krate);
            }
        }
        crates
    }
}
