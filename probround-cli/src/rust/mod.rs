//! Finds the annotated functions of crates and files, and lowers them as the attribute does.

mod attribute;
mod function;
mod packages;
mod scan;
mod tokens;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use probround_syntax::scope::SourceFile;

use crate::args::Selection;
use crate::case::{Case, Inventory};
use crate::diagnostic::{located, Located};
use crate::source::{Source, Unreadable};
use crate::Failure;
use scan::{Context, Scan};

pub fn read(selection: &Selection) -> Result<Inventory, Failure> {
    let mut reader = Reader::default();
    if selection.paths.is_empty() {
        packages::crate_roots(selection)?
            .iter()
            .for_each(|root| reader.whole_crate(root));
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
    Ok(reader.inventory)
}

#[derive(Default)]
struct Reader {
    inventory: Inventory,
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
            packages::crate_roots_under(&manifest)?
                .iter()
                .for_each(|root| self.whole_crate(root));
        } else if path.is_dir() {
            entries(path)?
                .iter()
                .try_for_each(|entry| self.path(entry))?;
        } else {
            self.file(path, &Context::root(path), None);
        }
        Ok(())
    }

    fn whole_crate(&mut self, root: &Path) {
        self.aliases.clear();
        self.unfollowed.clear();
        let before = self.inventory.cases.len();
        let mut pending = vec![(root.to_owned(), Context::root(root))];
        while let Some((path, context)) = pending.pop() {
            pending.extend(self.file(&path, &context, Some(root)).into_iter().rev());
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
        root: Option<&Path>,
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
        if !scan.functions.is_empty() {
            let file = SourceFile::new(
                &std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
                &source.text,
            );
            self.inventory.cases.extend(
                scan.functions
                    .iter()
                    .map(|function| function.case(&source, &file, root)),
            );
        }
        let with_source = |warning| located(warning, &source);
        self.inventory
            .warnings
            .extend(scan.warnings.into_iter().map(with_source));
        self.unfollowed
            .extend(scan.unfollowed.into_iter().map(with_source));
        // Cases hold no span, so the lexer may forget the text that it keeps for them.
        proc_macro2::extra::invalidate_current_thread_spans();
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
