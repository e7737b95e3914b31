//! Looks names up on behalf of one annotated function.

mod home;
mod impls;
mod macros;

pub(crate) use impls::{Head, Impl, Reach};

use super::build::Origin;
use super::index::{Binding, CrateId, EntryId, Index, Kind, RegionId, Target};
use super::tokens::symbol::{self, Symbol};
use super::{
    segments, text, Codebase, Definition, Doubt, Exports, Meaning, Namespace, Position, Scope,
};
use super::{SourceFile, Surroundings};
use crate::gather::Gather;
use home::Home;
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::cell::{OnceCell, RefCell, RefMut};
use syn::{Block, Ident, Signature, Stmt, Visibility};

/// What the lowering may ask of the code around it.
pub(crate) struct Names<'a> {
    function: String,
    code: Option<(&'a Signature, &'a Block)>,
    file: &'a SourceFile,
    codebase: &'a Codebase,
    position: Option<Position>,
    home: OnceCell<Home>,
    /// The blocks with items that have been run, each with a place inside it.
    blocks: RefCell<Vec<(Scope<'a>, EntryId)>>,
    /// The options that chose the code that has been handed out.
    conditions: RefCell<Vec<Symbol>>,
    /// The crates of the items that have been handed out.
    crates: RefCell<Vec<CrateId>>,
}

impl<'a> Names<'a> {
    /// `storage` receives an empty file if the surroundings are not known.
    pub fn new(
        function: &Ident,
        surroundings: &'a Surroundings<'a>,
        storage: &'a OnceCell<SourceFile>,
    ) -> Self {
        let (file, position) = match surroundings {
            Surroundings::Loaded { file, position } => (*file, Some(*position)),
            Surroundings::Unknown => (
                storage.get_or_init(|| SourceFile::new("".as_ref(), "")),
                None,
            ),
        };
        Self {
            function: text(function),
            code: None,
            file,
            codebase: &file.codebase,
            position,
            home: OnceCell::new(),
            blocks: RefCell::default(),
            conditions: RefCell::default(),
            crates: RefCell::default(),
        }
    }

    /// The function's code tells it from others of its name that the same macro writes.
    pub fn with_code(self, signature: &'a Signature, body: &'a Block) -> Self {
        Self {
            code: Some((signature, body)),
            ..self
        }
    }

    /// What `path` means in `scope`. An empty first segment stands for a leading `::`.
    pub fn resolve(
        &self,
        scope: &Scope<'a>,
        path: &[String],
        namespace: Namespace,
        exports: Exports,
    ) -> Result<Meaning<'a>, Doubt> {
        let (from, path) = (self.anchor(scope), self.symbols(path));
        self.index().set_exports(exports);
        let binding = self.index().resolve(from, &path, namespace)?;
        let Binding {
            target, conditions, ..
        } = binding;
        // The compiler confirms the value of a const that the annotated function could name itself.
        if let Target::Item(entry, _) = target {
            let is_const = self.index().entries[entry].kind == Kind::Constant;
            if is_const && self.index().is_rewritten(entry) && !self.is_home(scope) {
                return Err(Doubt::Rewritten);
            }
        }
        // The shim of a `no_std` crate chooses between `std` and `libm` in this way too.
        self.note(&conditions);
        self.meaning(target)
    }

    /// Whether the innermost block or module of `scope` is known to have a value called `name`.
    pub fn declares(&self, scope: &Scope<'a>, name: &str, exports: Exports) -> bool {
        let (from, index) = (self.anchor(scope), &mut *self.index());
        let (region, name) = (index.entries[from].region, index.symbols.name(name));
        index.set_exports(exports);
        index
            .within(region, name, Namespace::Values)
            .is_ok_and(|found| !found.bindings.is_empty())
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
            Visibility::Restricted(to) => self.symbols(&segments(&to.path)),
            Visibility::Inherited => vec![symbol::SELF],
        };
        let (own, from) = (self.anchor(defined_in), self.anchor(from));
        let index = &mut *self.index();
        let (module, viewer) = (index.module_at(own, &path), index.entries[from].region);
        index.is_within(viewer, module)
    }

    /// Whether the crate of this code certainly links `std`, which gives floats their methods.
    pub fn has_std(&self, scope: &Scope<'a>) -> bool {
        let (from, index) = (self.anchor(scope), &mut *self.index());
        index.has_std(from)
    }

    /// The year of the edition of this code.
    pub fn edition(&self, scope: &Scope<'a>) -> u16 {
        let (from, index) = (self.anchor(scope), self.index());
        index.crates[index.crate_of(from)].unit.edition
    }

    /// Whether `cfg(name = "value")` holds for this code, or `cfg(name)` if the value is empty.
    pub fn holds(&self, scope: &Scope<'a>, name: &str, value: &str) -> Option<bool> {
        let (from, index) = (self.anchor(scope), &mut *self.index());
        let value = if value.is_empty() {
            symbol::NONE
        } else {
            index.symbols.of(&format!("{value:?}"))
        };
        let (krate, name) = (index.crate_of(from), index.symbols.of(name));
        index.option(krate, name, value)
    }

    /// The options of `cfg` that chose the code that was read, as `feature = "std"` or `not(unix)`.
    pub fn conditions(&self) -> Vec<String> {
        let index = self.index();
        let mut all = self
            .conditions
            .borrow()
            .iter()
            .map(|&symbol| index.symbols.text(symbol).to_owned())
            .gather();
        all.sort();
        all
    }

    /// Whether the function's module imports `micromath` and that is not read. Its rough float methods
    /// have the standard names.
    pub fn imports_approximations(&self) -> bool {
        let (from, index) = (self.home().anchor, &mut *self.index());
        let name = index.symbols.of("micromath");
        let is_it =
            |binding: &Binding| matches!(&binding.target, Target::Outside(path) if path[0] == name);
        let is_lone = index.crates[self.file.krate].unit.origin == Origin::Lone;
        is_lone && index.traits_in_scope(from).iter().any(is_it)
    }

    /// Why the sources of some dependency are not there to be read.
    pub fn missing_crate(&self) -> Option<String> {
        self.index().missing.last().cloned()
    }

    fn index(&self) -> RefMut<'a, Index> {
        self.codebase.index.borrow_mut()
    }

    fn symbols(&self, path: &[String]) -> Vec<Symbol> {
        let dollar_crate = |symbol| match symbol {
            symbol::DOLLAR_CRATE => self.dollar_crate().unwrap_or(symbol),
            _ => symbol,
        };
        let symbols = path
            .iter()
            .map(|name| self.index().symbols.name(name))
            .gather();
        symbols.into_iter().map(dollar_crate).gather()
    }

    /// The entry from which the index looks names up for `scope`.
    fn anchor(&self, scope: &Scope<'a>) -> EntryId {
        let (statements, outer) = match scope {
            Scope::Home => return self.home().anchor,
            Scope::At(entry) => return *entry,
            Scope::Block(block) => (block.0, &block.1),
        };
        let is_it =
            |own: &Scope<'a>| matches!(own, Scope::Block(own) if std::ptr::eq(own.0, statements));
        if let Some((_, known)) = self.blocks.borrow().iter().find(|(own, _)| is_it(own)) {
            return *known;
        }
        let (outer, mut items) = (self.anchor(outer), TokenStream::new());
        for statement in statements {
            if let Stmt::Item(item) = statement {
                item.to_tokens(&mut items);
            }
        }
        let index = &mut *self.index();
        let items = self
            .codebase
            .spans
            .borrow_mut()
            .read(items, &mut index.symbols);
        let anchor = index.live_block(outer, &items.into());
        self.blocks.borrow_mut().push((scope.clone(), anchor));
        anchor
    }

    /// The scope in which the item is written.
    fn scope_of(&self, entry: EntryId) -> Scope<'a> {
        let (index, blocks) = (self.index(), self.blocks.borrow());
        let is_around =
            |anchor: EntryId| index.entries[anchor].region == index.entries[entry].region;
        let block = blocks.iter().find(|(_, anchor)| is_around(*anchor));
        block.map_or(Scope::At(entry), |(scope, _)| scope.clone())
    }

    fn meaning(&self, target: Target) -> Result<Meaning<'a>, Doubt> {
        let texts = |path: Vec<Symbol>| {
            path.iter()
                .map(|&name| self.index().symbols.text(name).to_owned())
                .gather()
        };
        Ok(match target {
            Target::Item(entry, rest) => Meaning::Item(self.definition(entry)?, texts(rest)),
            Target::Module(entry) => Meaning::Module(entry),
            Target::Outside(path) => Meaning::Outside(texts(path)),
        })
    }

    fn definition(&self, entry: EntryId) -> Result<Definition<'a>, Doubt> {
        let parsed = self.codebase.item(entry).ok_or(Doubt::Unreadable)?;
        let (krate, mut crates) = (self.index().crate_of(entry), self.crates.borrow_mut());
        if !crates.contains(&krate) {
            crates.push(krate);
        }
        self.note(&parsed.conditions);
        Ok(Definition {
            item: &parsed.item,
            scope: self.scope_of(entry),
        })
    }

    fn note(&self, conditions: &[Symbol]) {
        let mut known = self.conditions.borrow_mut();
        for condition in conditions {
            if !known.contains(condition) {
                known.push(*condition);
            }
        }
    }
}

/// The region, or the one around it if it is the inside of an impl.
fn outside_impl(index: &Index, region: RegionId) -> RegionId {
    match index.kind_of(region) {
        Kind::Impl => index.regions[region].parent.unwrap_or(region),
        _ => region,
    }
}
