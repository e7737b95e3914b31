//! What code that could not be followed may mean for a name, a type or a trait.

use super::attributes::{effect, DERIVES, REWRITTEN, WRAPPED, WRAPPERS};
use super::paths::segments;
use super::{last_tree, CrateId, EntryId, Index, Kind, Progress, RegionId, Target};
use crate::scope::build::Origin;
use crate::scope::tokens::extent::is_word_byte;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, grammar, inside, mentions, split, symbol_at, Token};
use crate::scope::Namespace;

/// Derives that implement their own trait and nothing else.
const PLAIN_DERIVES: &str = "AnyBitPattern Arbitrary Archive BorshDeserialize BorshSerialize \
    CheckedBitPattern Clone Component Copy Debug Decode Default Deserialize Display Encode Eq \
    Format FromBytes FromZeros Hash Immutable IntoBytes JsonSchema KnownLayout NoUninit Ord \
    PartialEq PartialOrd Pod Reflect Resource Serialize TransparentWrapper Unaligned Zeroable";

/// Why a scope may have a name that is not seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Anything,
    Spelt,
}

impl Index {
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

    /// Whether a procedural macro may change what the item means.
    pub(in crate::scope) fn is_rewritten(&mut self, item: EntryId) -> bool {
        let flags = self.entries[item].attributes.flags;
        if flags & (REWRITTEN | WRAPPED) != WRAPPED {
            return flags & REWRITTEN != 0;
        }
        // Another crate may have a macro of the same name.
        self.wrappers_on(item).iter().any(|path| {
            let found = self.resolve(item, path, Namespace::Macros);
            let Ok(Target::Outside(path)) = found.map(|binding| binding.target) else {
                return false;
            };
            let is_wrapper = |name| WRAPPERS.iter().any(|(_, own)| *own == name);
            self.defining_crates(&[Target::Outside(path)])
                .iter()
                .any(|&krate| !is_wrapper(&self.crates[krate].unit.name))
        })
    }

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
        self.crates[krate].gaps.clone().into_iter().find_map(|gap| {
            let entry = self.entries[gap].clone();
            let tokens = &entry.tokens[entry.keyword..];
            if entry.kind == Kind::Module {
                let name = self.symbols.text(entry.name);
                return (!is_lone).then(|| format!("the module `{name}` cannot be read"));
            } else if entry.kind == Kind::Impl {
                let is_about = member.is_none() && mentions(&tokens[..last_tree(tokens, 0)], name);
                return is_about
                    .then(|| "it has an impl of a trait that cannot be found".to_owned());
            }
            let path = segments(&tokens::plain(
                &tokens[..grammar::macro_call(tokens, 0)? - 1],
            ));
            let called = self.symbols.text(*path.last()?).to_owned();
            let is_about = match self.kind_of(entry.region) {
                Kind::Impl | Kind::Trait => false,
                Kind::Block if !mentions(tokens, IMPL) => false,
                _ if called == "include" => true,
                _ if entry.progress == Progress::Unseen
                    && member.is_some_and(|own| !mentions(tokens, own)) =>
                {
                    false
                }
                _ if mentions(tokens, name) => true,
                // The macro may know the type and the member by itself.
                _ => member.is_some_and(|member| {
                    let name = self.symbols.text(name).to_owned();
                    self.source_has(gap, &path, &|text| has_word(text, &name))
                        && self.may_write_member(gap, &path, member)
                }),
            };
            is_about.then(|| format!("the output of `{called}!` is not known"))
        })
    }

    /// What stands in the brackets of each of the item's attributes, with `cfg_attr` taken apart.
    fn attributes_of(&mut self, item: EntryId) -> Vec<Vec<Token>> {
        let tokens = self.entries[item].tokens.clone();
        let mut written = tokens[..grammar::attributes(&tokens, 0)].to_vec();
        written.push(tokens[0].with(tokens::Kind::Word, UNDERSCORE));
        let written = self
            .configured(self.crate_of(item), &written, &mut Vec::new())
            .unwrap_or_default();
        let (mut pending, mut all, mut at) = (Vec::new(), Vec::new(), 0);
        while symbol_at(&written, at) == POUND {
            pending.insert(0, inside(&written, at + 1));
            at = tokens::after(&written, at + 1);
        }
        while let Some(meta) = pending.pop() {
            match symbol_at(meta, 0) {
                CFG_ATTR => pending.extend(split(inside(meta, 1)).iter().skip(1).rev()),
                _ => all.push(meta.to_vec()),
            }
        }
        all
    }

    fn effect_of(&self, path: &[Symbol]) -> u8 {
        let text = |name: Option<&Symbol>| self.symbols.text(*name.unwrap_or(&NONE));
        effect(text(path.first()), text(path.last()))
    }

    /// The paths of the item's attributes that have the name of a harmless macro.
    fn wrappers_on(&mut self, item: EntryId) -> Vec<Vec<Symbol>> {
        let mut paths = Vec::new();
        for meta in self.attributes_of(item) {
            paths.extend(Some(segments(&meta)).filter(|path| self.effect_of(path) == WRAPPED));
        }
        paths
    }

    /// The paths of the derives and attribute macros on the item that may write any impl.
    fn macros_on(&mut self, item: EntryId) -> Vec<Vec<Symbol>> {
        let mut paths = Vec::new();
        if self.entries[item].attributes.flags & (DERIVES | REWRITTEN) == 0 {
            return paths;
        }
        // An attribute after a derive is taken for one of its options.
        let mut follows_derive = false;
        for meta in self.attributes_of(item) {
            let path = segments(&meta);
            if self.symbols.text(symbol_at(&meta, 0)) == "derive" {
                follows_derive = true;
                paths.extend(split(inside(&meta, 1)).into_iter().map(segments));
            } else if !follows_derive && self.effect_of(&path) == REWRITTEN {
                paths.push(path);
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
        self.source_has(item, path, &|text| {
            text.contains(&quoted) || has_word(text, &defined)
        })
    }

    /// Whether a file of the procedural macro at `path` passes the test.
    fn source_has(&mut self, from: EntryId, path: &[Symbol], test: &dyn Fn(&str) -> bool) -> bool {
        self.crates_of_macro(from, path).into_iter().any(|krate| {
            self.walk(krate, &|_| false);
            let modules = self.regions.iter().filter(|region| {
                region.krate == krate && self.entries[region.owner].kind == Kind::Module
            });
            let mut firsts = modules.filter_map(|region| region.entries.first());
            firsts.any(|&entry| {
                let file = self.folders[self.entries[entry].folder].file;
                self.files[file].text.as_deref().is_some_and(test)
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
        self.defining_crates(&targets)
    }

    /// The crates of procedural macros that these targets are in.
    fn defining_crates(&self, targets: &[Target]) -> Vec<CrateId> {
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

/// Whether the text has these words, and not only as a part of longer ones.
fn has_word(text: &str, words: &str) -> bool {
    let is_word = |at: usize| text.as_bytes().get(at).copied().is_some_and(is_word_byte);
    let mut starts = text.match_indices(words).map(|(at, _)| at);
    starts.any(|at| !is_word(at.wrapping_sub(1)) && !is_word(at + words.len()))
}
