//! What is around an item: the modules, the conditions, and the folders in which files are looked for.

use std::path::{Path, PathBuf};

use proc_macro2::TokenTree;
use syn::ext::IdentExt;

use super::attribute::Attribute;
use super::tokens::{implemented_type, name_after};

/// Where some tokens stand in their crate.
#[derive(Clone)]
pub struct Context {
    /// The modules, types and functions around them.
    pub path: Vec<String>,
    /// The predicates of the `cfg`s around them.
    pub cfg: Vec<String>,
    /// Where `mod name;` looks for its file.
    pub modules: PathBuf,
    /// Where `#[path]` starts from.
    pub base: PathBuf,
}

impl Context {
    pub fn root(file: &Path) -> Self {
        let directory = file.parent().unwrap_or(file);
        Context {
            path: Vec::new(),
            cfg: Vec::new(),
            modules: directory.to_owned(),
            base: directory.to_owned(),
        }
    }

    pub fn under(&self, attributes: &[Attribute]) -> Self {
        let mut context = self.clone();
        context
            .cfg
            .extend(attributes.iter().filter_map(Attribute::requirement));
        context
    }

    pub fn inside(&self, name: &str) -> Self {
        Context {
            path: [&self.path[..], &[name.to_owned()]].concat(),
            ..self.clone()
        }
    }
}

/// The context inside the braces that follow `head`.
pub fn inner_context(head: &[TokenTree], attributes: &[Attribute], outer: &Context) -> Context {
    if let Some(name) = name_after("mod", head).map(|name| name.unraw().to_string()) {
        let moved = attributes
            .iter()
            .find_map(Attribute::module_path)
            .map(|path| outer.base.join(path));
        let modules = moved.unwrap_or_else(|| outer.modules.join(&name));
        return Context {
            base: modules.clone(),
            modules,
            ..outer.inside(&name)
        };
    }
    let name = name_after("fn", head)
        .or_else(|| name_after("trait", head))
        .or_else(|| implemented_type(head));
    name.map_or_else(
        || outer.clone(),
        |name| outer.inside(&name.unraw().to_string()),
    )
}
