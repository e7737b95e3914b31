//! The `impl` blocks and traits in sight, and their members.

#![allow(dead_code)]

use super::attributes::{is_conditional, may_rewrite};
use super::items::attributes;
use super::outline::{Kind, RegionId};
use super::{segments, Definition, Doubt, Meaning, Names, Namespace, Scope};
use crate::gather::Gather;
use syn::{Item, ItemImpl, Type, Visibility};

/// An `impl` block, without its members.
#[derive(Clone)]
pub(crate) struct Impl<'a> {
    pub header: &'a ItemImpl,
    pub scope: Scope<'a>,
    pub(super) body: Option<RegionId>,
}

/// The outermost constructor of a type, behind all its references.
#[derive(Clone, PartialEq)]
pub(crate) enum Head<'a> {
    Any,
    Defined(Definition<'a>),
    /// A primitive's name, `[]` for a sequence, `()` for a tuple, `Option`, `Result` or `other`.
    Builtin(&'static str),
}

/// How far to look for impls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// At least in the files that define the trait and the types.
    Near,
    /// Wherever the orphan rule allows one.
    All,
}

impl<'a> Names<'a> {
    fn all_impls(&self) -> Vec<Impl<'a>> {
        let Some(home) = self.home() else {
            return Vec::new();
        };
        let blocks = home.file.outline.named("");
        blocks
            .filter_map(|(id, _)| super::members::owner(home, id))
            .gather()
    }

    /// The inherent impls of this type that may have a member of this name.
    pub fn inherent_impls(&self, of: &Definition<'a>, member: &str) -> Vec<Impl<'a>> {
        let mut impls = self.all_impls();
        impls.retain(|block| {
            let Type::Path(ty) = &*block.header.self_ty else {
                return false;
            };
            let path = segments(&ty.path);
            let is_own = match self.resolve(&block.scope, &path, Namespace::Types, |_, _| None) {
                Ok(Meaning::Item(own, _)) => own == *of || matches!(own.item, Item::Type(_)),
                _ => false,
            };
            block.header.trait_.is_none()
                && is_own
                && [Namespace::Values, Namespace::Types]
                    .iter()
                    .any(|&namespace| self.member(block, member, namespace) != Ok(None))
        });
        impls
    }

    /// The impls of this trait whose `Self` and first argument may have these heads.
    pub fn trait_impls(&self, of: &Meaning<'a>, _: [&Head<'a>; 2], _: Reach) -> Vec<Impl<'a>> {
        let mut impls = self.all_impls();
        impls.retain(|block| {
            let Some((path, _)) = &block.header.trait_ else {
                return false;
            };
            let own = self.resolve(&block.scope, &segments(path), Namespace::Types, |_, _| None);
            match (own, of) {
                (Ok(Meaning::Outside(own)), Meaning::Outside(of)) => own.last() == of.last(),
                (own, _) => own.as_ref() == Ok(of),
            }
        });
        impls
    }

    /// The function, const or type of this name that the block itself defines.
    pub fn member(
        &self,
        block: &Impl<'a>,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Definition<'a>>, Doubt> {
        self.member_in(block.body, name, namespace)
    }

    /// The function, const or type of this name that the trait itself declares.
    pub fn trait_member(
        &self,
        of: &Definition<'a>,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Definition<'a>>, Doubt> {
        let body = self.home().and_then(|home| {
            let is_it = |id| {
                home.file
                    .item(id)
                    .is_some_and(|own| std::ptr::eq(own, of.item))
            };
            let mut named = home.file.outline.named(&of.name());
            named.find(|&(id, _)| is_it(id))?.1.body
        });
        self.member_in(body, name, namespace)
    }

    fn member_in(
        &self,
        body: Option<RegionId>,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Definition<'a>>, Doubt> {
        let (Some(home), Some(body)) = (self.home(), body) else {
            return Ok(None);
        };
        for (id, entry) in home.file.outline.named(name) {
            if entry.region != body || !matches!(entry.kind, Kind::Function | Kind::Data) {
                continue;
            }
            let item = home.file.member(id).ok_or(Doubt::Unreadable)?;
            if matches!(item, Item::Type(_)) != (namespace == Namespace::Types) {
                continue;
            } else if is_conditional(attributes(item)) {
                return Err(Doubt::Conditional);
            } else if may_rewrite(attributes(item)) {
                return Err(Doubt::Rewritten);
            }
            let scope = Scope::Region(body);
            return Ok(Some(Definition { item, scope }));
        }
        Ok(None)
    }

    /// Whether a trait's member has a default.
    pub fn is_provided(&self, member: &Definition<'a>) -> bool {
        !attributes(member.item)
            .iter()
            .any(|attribute| attribute.path().is_ident("required"))
    }

    /// The traits in scope that declare this member, and the imports that are not read.
    pub fn traits_with(&self, scope: &Scope<'a>, member: &str) -> Result<Vec<Meaning<'a>>, Doubt> {
        let Some(home) = self.home() else {
            return Ok(Vec::new());
        };
        let (outline, mut found) = (&*home.file.outline, Vec::new());
        for (_, entry) in outline.named(member) {
            if let Some((id, owner)) = outline.owner(entry.region) {
                if let (Kind::Trait, Some(item)) = (owner.kind, home.file.item(id)) {
                    let scope = Scope::Region(owner.region);
                    found.push(Meaning::Item(Definition { item, scope }, Vec::new()));
                }
            }
        }
        for region in home.outward(home.region_of(scope)) {
            for &id in &outline.regions[region].uses {
                let Some(Item::Use(tree)) = home.file.item(id) else {
                    continue;
                };
                for import in super::imports::imports(tree) {
                    let meaning = self.resolve(scope, &import.path, Namespace::Types, |_, _| None);
                    if let Ok(Meaning::Outside(mut path)) = meaning {
                        path.extend(import.name.is_none().then(|| "*".to_owned()));
                        found.push(Meaning::Outside(path));
                    }
                }
            }
        }
        Ok(found)
    }

    /// Whether what is written in `defined_in` with this visibility can be named in `from`.
    pub fn is_visible(
        &self,
        visibility: &Visibility,
        defined_in: &Scope<'a>,
        from: &Scope<'a>,
    ) -> bool {
        let path = match visibility {
            Visibility::Public(_) => return true,
            Visibility::Restricted(to) => segments(&to.path),
            Visibility::Inherited => vec!["self".to_owned()],
        };
        match (
            self.home(),
            self.resolve(defined_in, &path, Namespace::Types, |_, _| None),
        ) {
            (Some(home), Ok(Meaning::Module(module))) => home
                .outward(home.region_of(from))
                .any(|region| region == module),
            _ => true,
        }
    }

    /// Why this type or trait may have impls that are not in sight.
    pub fn hidden_impls(&self, _: &Definition<'a>) -> Option<String> {
        None
    }

    /// Whether the crate of this code certainly links `std`.
    pub fn has_std(&self, _: &Scope<'a>) -> bool {
        true
    }

    /// The edition of this code.
    pub fn edition(&self, _: &Scope<'a>) -> u16 {
        2021
    }

    /// The trait that holds the annotated function.
    pub fn own_trait(&self) -> Option<Definition<'a>> {
        let home = self.home()?;
        let (id, owner) = home.file.outline.owner(home.region?)?;
        let item = home.file.item(id).filter(|_| owner.kind == Kind::Trait)?;
        let scope = Scope::Region(owner.region);
        Some(Definition { item, scope })
    }

    /// Whether `cfg(name = "value")` holds for this code, or `cfg(name)` if the value is empty.
    pub fn holds(&self, _: &Scope<'a>, _name: &str, _value: &str) -> Option<bool> {
        None
    }
}

impl<'a> Names<'a> {
    /// The annotated function's code, less what `cfg` leaves out.
    pub fn configured(
        &self,
        signature: &'a syn::Signature,
        body: &'a syn::Block,
    ) -> (&'a syn::Signature, &'a syn::Block) {
        (signature, body)
    }

    /// The conditions that chose the code that was read, as `feature = "std"` or `not(unix)`.
    pub fn conditions(&self) -> Vec<String> {
        Vec::new()
    }
}
