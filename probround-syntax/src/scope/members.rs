//! The methods and associated items that the file defines, and its macros.

use super::attributes::{is_conditional, may_rewrite};
use super::file::tokens;
use super::home::Home;
use super::items::{attributes, is_public};
use super::lex::{self, mentions};
use super::outline::{EntryId, Kind, RegionId};
use super::rules::restored;
use super::{Doubt, Names, Scope};
use syn::{GenericArgument, Item, ItemMacro, PathArguments, Type};

pub(crate) type Owner<'a> = super::Impl<'a>;

/// A function, const or type that an `impl` block defines, or inherits from its trait.
#[derive(Clone)]
pub(crate) struct Member<'a> {
    /// `None` when the block's header has macro variables in it.
    pub owner: Option<Owner<'a>>,
    pub is_in_trait: bool,
    /// Whether it is a trait's default.
    pub is_inherited: bool,
    pub item: Result<&'a Item, Doubt>,
    /// Where the member is written, which for a trait's default is not in its owner.
    pub scope: Scope<'a>,
    text: &'a str,
}

impl Owner<'_> {
    pub fn trait_name(&self) -> Option<String> {
        Some(super::text(
            &self.header.trait_.as_ref()?.0.segments.last()?.ident,
        ))
    }

    /// Whether the trait's first argument is a reference, as in `Sum<&Self>`.
    pub fn takes_reference(&self) -> bool {
        let last = self
            .header
            .trait_
            .as_ref()
            .and_then(|(path, _)| path.segments.last());
        let Some(PathArguments::AngleBracketed(list)) = last.map(|last| &last.arguments) else {
            return false;
        };
        matches!(
            list.args.first(),
            Some(GenericArgument::Type(Type::Reference(_)))
        )
    }

    pub fn implements(&self, name: &str) -> bool {
        self.trait_name().is_some_and(|own| own == name)
    }
}

impl Member<'_> {
    /// The member with `f32` for each macro variable: good for its shape, not for its meaning.
    pub fn sketch(&self) -> Option<Item> {
        let mut text = String::new();
        let mut is_variable = false;
        for token in lex::tokens(self.text) {
            let is_joined = self.text[..token.bytes.start].ends_with(|c: char| !c.is_whitespace());
            text += if is_joined { "" } else { " " };
            let word = &self.text[token.bytes];
            text += match word {
                "$" => "",
                _ if is_variable => "f32",
                _ => word,
            };
            is_variable = word == "$";
        }
        syn::parse2(restored(tokens(&text)?, proc_macro2::Span::call_site())).ok()
    }
}

impl<'a> Names<'a> {
    /// Every member with this name, of whatever type.
    pub fn members(&self, name: &str) -> Vec<Member<'a>> {
        let Some(home) = self.home() else {
            return Vec::new();
        };
        let outline = &*home.file.outline;
        let mut members = Vec::new();
        let named = || {
            outline
                .named(name)
                .filter(|(_, entry)| matches!(entry.kind, Kind::Function | Kind::Data))
        };
        for (id, entry) in named() {
            match outline.owner(entry.region) {
                Some((block, owner)) if owner.kind == Kind::Impl => {
                    members.push(member(home, block, id))
                }
                Some((_, owner)) if owner.kind == Kind::Trait => {
                    let heirs = outline.named("").filter(|(_, block)| {
                        let overrides = named().any(|(_, own)| Some(own.region) == block.body);
                        block.kind == Kind::Impl
                            && !overrides
                            && mentions(outline.head_of(block), outline.name_of(owner))
                    });
                    let heirs = heirs.map(|(block, _)| member(home, block, id));
                    members.extend(heirs.filter(|heir| {
                        heir.owner
                            .as_ref()
                            .is_none_or(|block| block.implements(outline.name_of(owner)))
                    }));
                }
                _ => {}
            }
        }
        members
    }

    /// The `impl` block that holds the annotated function.
    pub fn own_impl(&self) -> Option<Owner<'a>> {
        let home = self.home()?;
        let outline = &*home.file.outline;
        let mut owners = home
            .outward(home.region)
            .filter_map(|region| outline.owner(region));
        let (id, entry) =
            owners.find(|(_, entry)| !matches!(entry.kind, Kind::MacroRules | Kind::MacroCall))?;
        (entry.kind == Kind::Impl).then(|| owner(home, id))?
    }

    /// Whether the file has a `macro_rules!` of this name.
    pub fn defines_macro(&self, name: &str) -> bool {
        self.home().is_some_and(|home| {
            home.file
                .outline
                .named(name)
                .any(|(_, entry)| entry.kind == Kind::MacroRules)
        })
    }

    /// The file's `macro_rules!` of this name, if it is certainly the one that `scope` sees.
    pub fn file_macro(&self, name: &str, scope: &Scope<'a>) -> Option<&'a ItemMacro> {
        let home = self.home()?;
        let region = home.region_of(scope)?;
        match home.file.item(home.file.outline.rules(name, region)?.0)? {
            Item::Macro(rules) => Some(rules),
            _ => None,
        }
    }

    /// Whether the file imports `micromath`, whose rough float methods have the standard names.
    pub fn imports_approximations(&self) -> bool {
        self.home()
            .is_some_and(|home| home.file.outline.imports_approximations)
    }

    /// Whether `member` is private to a module that `scope` is outside of.
    pub fn is_hidden(&self, member: &Member<'a>, scope: &Scope<'a>) -> bool {
        let (Some(home), Ok(item), Scope::Region(own), false) =
            (self.home(), member.item, &member.scope, member.is_in_trait)
        else {
            return false;
        };
        let outline = &*home.file.outline;
        let module = outline.around(*own).find(|&region| {
            outline
                .owner(region)
                .is_some_and(|(_, owner)| owner.kind == Kind::Module)
        });
        let is_outside = |(module, region)| !outline.around(region).any(|around| around == module);
        !is_public(item) && module.zip(home.region_of(scope)).is_some_and(is_outside)
    }

    /// Whether `scope`, the blocks being run aside, is that of the annotated function.
    pub fn is_home(&self, mut scope: &Scope<'a>) -> bool {
        while let Scope::Block(block) = scope {
            scope = &block.1;
        }
        let (Some(home), Scope::Region(region)) = (self.home(), scope) else {
            return matches!(scope, Scope::Home);
        };
        let outside_impl = |region: RegionId| match home.file.outline.owner(region) {
            Some((_, block)) if block.kind == Kind::Impl => block.region,
            _ => region,
        };
        home.region.map(outside_impl) == Some(outside_impl(*region))
    }
}

pub(super) fn owner<'a>(home: &Home<'a>, block: EntryId) -> Option<Owner<'a>> {
    let Item::Impl(header) = home.file.item(block)? else {
        return None;
    };
    Some(Owner {
        header,
        scope: Scope::Region(home.file.outline.entries[block].region),
        body: home.file.outline.entries[block].body,
    })
}

fn member<'a>(home: &Home<'a>, block: EntryId, id: EntryId) -> Member<'a> {
    let outline = &*home.file.outline;
    let (block_entry, entry) = (&outline.entries[block], &outline.entries[id]);
    let owner = owner(home, block);
    let is_in_trait = match &owner {
        Some(owner) => owner.header.trait_.is_some(),
        None => mentions(outline.head_of(block_entry), "for"),
    };
    let item = home
        .file
        .item(id)
        .ok_or(Doubt::Unreadable)
        .and_then(|item| {
            check(item)?;
            check_surroundings(home, block_entry.body)?;
            Ok(item)
        });
    Member {
        owner,
        is_in_trait,
        is_inherited: block_entry.body != Some(entry.region),
        item,
        scope: Scope::Region(entry.region),
        text: outline.text_of(entry),
    }
}

fn check(item: &Item) -> Result<(), Doubt> {
    if is_conditional(attributes(item)) {
        Err(Doubt::Conditional)
    } else if may_rewrite(attributes(item)) {
        Err(Doubt::Rewritten)
    } else {
        Ok(())
    }
}

/// Checks that `region` is compiled as written whenever the annotated function is.
fn check_surroundings(home: &Home<'_>, region: Option<RegionId>) -> Result<(), Doubt> {
    let apart = home
        .outward(region)
        .take_while(|&region| !home.is_inside(region));
    for (id, entry) in apart.filter_map(|region| home.file.outline.owner(region)) {
        match entry.kind {
            Kind::MacroRules | Kind::MacroCall => return Err(Doubt::Macro),
            Kind::Impl | Kind::Module => check(home.file.item(id).ok_or(Doubt::Unreadable)?)?,
            _ => {}
        }
    }
    Ok(())
}
