//! Finds the annotated functions of crates and files, and lowers them as the attribute does.

mod attribute;
mod build;
mod code;
mod context;
mod function;
mod packages;
mod scan;
mod tokens;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::args::{Build, Selection};
use crate::case::{Case, Inventory};
use crate::diagnostic::{located, Located};
use crate::source::{Source, Unreadable};
use crate::Failure;
pub use build::wrap_rustc;
use code::Code;
use context::Context;
use packages::{Crate, Workspace};
use scan::Scan;

pub fn read(selection: &Selection) -> Result<Inventory, Failure> {
    let mut reader = Reader {
        flags: selection.build.clone(),
        ..Reader::default()
    };
    if selection.paths.is_empty() {
        reader.workspace(Workspace::selected(selection)?)?;
    }
    for path in &selection.paths {
        if !path.exists() {
            let help = "help: to pick a function by name, use `--only NAME`";
            return Err(Failure(format!(
                "there is no file or directory `{}`\n{help}",
                path.display()
            )));
        }
        reader.path(path)?;
    }
    let is_known = |name: &&str| {
        reader
            .workspaces
            .iter()
            .any(|workspace| workspace.has_feature(name))
    };
    if let Some(name) = selection.build.feature_names().find(|name| !is_known(name)) {
        return Err(Failure(format!(
            "none of the selected packages has the feature `{name}`"
        )));
    }
    Ok(reader.inventory)
}

#[derive(Default)]
struct Reader {
    flags: Build,
    inventory: Inventory,
    workspaces: Vec<Arc<Workspace>>,
    /// The crates and the code of each package that has a file which was named, by its manifest.
    packages: HashMap<PathBuf, Rc<(Vec<Crate>, Code)>>,
    seen: HashSet<PathBuf>,
    /// The other names under which the attribute has been imported in this crate.
    aliases: HashSet<String>,
    /// Each `include!` of this crate that could not be followed.
    unfollowed: Vec<Located>,
}

impl Reader {
    fn path(&mut self, path: &Path) -> Result<(), Failure> {
        let manifest = if path.ends_with("Cargo.toml") {
            path.to_owned()
        } else {
            path.join("Cargo.toml")
        };
        if manifest.is_file() {
            self.workspace(Workspace::under(&manifest)?)?;
        } else if path.is_dir() {
            entries(path)?
                .iter()
                .try_for_each(|entry| self.path(entry))?;
        } else {
            self.named_file(path);
        }
        Ok(())
    }

    fn workspace(&mut self, workspace: Workspace) -> Result<(), Failure> {
        if let Some(target) = self
            .flags
            .target
            .as_ref()
            .filter(|target| !build::is_target(&workspace, target))
        {
            let help = "help: `rustc --print target-list` lists the targets";
            return Err(Failure(format!(
                "the compiler does not know the target `{target}`\n{help}"
            )));
        }
        let (crates, code) = self.code_of(Some(workspace));
        crates
            .iter()
            .for_each(|krate| self.whole_crate(krate, &code));
        Ok(())
    }

    fn code_of(&mut self, workspace: Option<Workspace>) -> (Vec<Crate>, Code) {
        let workspace = workspace.map(Arc::new);
        self.workspaces.extend(workspace.clone());
        let crates = workspace.as_deref().map(Workspace::crates);
        (
            crates.unwrap_or_default(),
            Code::new(workspace, &self.flags),
        )
    }

    /// Reads one file, as a part of the first crate of its package that has it.
    fn named_file(&mut self, path: &Path) {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut manifests = absolute
            .ancestors()
            .skip(1)
            .map(|folder| folder.join("Cargo.toml"));
        let manifest = manifests
            .find(|manifest| manifest.is_file())
            .unwrap_or_default();
        if !self.packages.contains_key(&manifest) {
            let workspace = manifest.is_file().then(|| Workspace::of_package(&manifest));
            let package = Rc::new(self.code_of(workspace.flatten()));
            self.packages.insert(manifest.clone(), package);
        }
        let (crates, code) = &*Rc::clone(&self.packages[&manifest]);
        let mut context = Context::root(path);
        let holds_it = |krate: &&Crate, assumed: &[String]| {
            code.file_in(krate, &absolute, assumed)
                .is_some_and(|file| file.is_in_crate())
        };
        let mut krate = crates.iter().find(|krate| holds_it(krate, &[]));
        if krate.is_none() {
            context.cfg.push("test".to_owned());
            krate = crates.iter().find(|krate| holds_it(krate, &context.cfg));
        }
        self.file(path, &context, code, krate);
    }

    fn whole_crate(&mut self, krate: &Crate, code: &Code) {
        self.aliases.clear();
        self.unfollowed.clear();
        let before = self.inventory.cases.len();
        let mut pending = vec![(krate.root.clone(), Context::root(&krate.root))];
        while let Some((path, context)) = pending.pop() {
            pending.extend(
                self.file(&path, &context, code, Some(krate))
                    .into_iter()
                    .rev(),
            );
        }
        // Generated code is common, and hardly worth a warning in a crate that has no annotation.
        if self.inventory.cases.len() > before {
            self.inventory.warnings.append(&mut self.unfollowed);
        }
    }

    /// Reads one file unless it has been read, and gives the files of its modules.
    fn file(
        &mut self,
        path: &Path,
        context: &Context,
        code: &Code,
        krate: Option<&Crate>,
    ) -> Vec<(PathBuf, Context)> {
        if !self
            .seen
            .insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
        {
            return Vec::new();
        }
        let scanned = Source::read(path).and_then(|source| {
            match Scan::of(&source.text, path, context, &mut self.aliases) {
                Ok(scan) => Ok((Arc::new(source), scan)),
                Err(fault) => Err(Box::new(Unreadable { source, fault })),
            }
        });
        let (source, scan) = match scanned {
            Ok(scanned) => scanned,
            Err(unreadable) => {
                self.inventory.cases.push(Case::unreadable(*unreadable));
                return Vec::new();
            }
        };
        let cases = scan
            .functions
            .iter()
            .map(|function| function.case(&source, code, krate));
        self.inventory.cases.extend(cases);
        let with_source = |warning| located(warning, &source);
        self.inventory
            .warnings
            .extend(scan.warnings.into_iter().map(with_source));
        self.unfollowed
            .extend(scan.unfollowed.into_iter().map(with_source));
        scan.files
    }
}

/// The Rust files and the directories in `directory`, but for hidden ones, links to directories
/// and build output.
fn entries(directory: &Path) -> Result<Vec<PathBuf>, Failure> {
    let unreadable = |error| Failure(format!("cannot read `{}`: {error}", directory.display()));
    let mut paths = Vec::new();
    for entry in directory.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = entry.path();
        let is_wanted = if entry.file_type().map_err(unreadable)?.is_dir() {
            !path.join("CACHEDIR.TAG").exists()
        } else {
            path.is_file()
                && path
                    .extension()
                    .is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
        };
        if is_wanted && !entry.file_name().to_string_lossy().starts_with('.') {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
