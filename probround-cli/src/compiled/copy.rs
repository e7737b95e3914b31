//! Copies sources to the scratch directory, with a derive on each type. The originals are only read.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use proc_macro2::TokenTree;

use super::slot::{edited, Edit, Slot};
use super::support::mirrored;
use super::tokens::{lex, Contents};
use crate::source::Source;

/// Gives the further edits of a Rust file, from its real path, its text and its tokens.
pub type Editor<'a> = &'a mut dyn FnMut(&Path, &str, &[TokenTree]) -> Vec<Edit>;

/// Copies one package.
pub struct Copier<'a> {
    /// The directory under which copies lie.
    pub top: &'a Path,
    /// The package's own directory.
    pub directory: &'a Path,
    /// Whether an attribute that the editor leaves can be compiled. If not, it is taken out.
    pub has_attribute: bool,
    pub editor: Editor<'a>,
}

/// How much of a directory is copied.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Everything,
    RustFiles,
}

impl Copier<'_> {
    /// Copies these files and directories, and every file that they name. Tells whether the copy
    /// still uses the attribute.
    pub fn copy(&mut self, mut pending: Vec<PathBuf>, extent: Extent) -> io::Result<bool> {
        let (mut seen, mut uses_attribute) = (HashSet::new(), false);
        while let Some(path) = pending.pop() {
            let copy = mirrored(self.top, &path);
            if !seen.insert(copy.clone()) {
                continue;
            }
            if path.is_dir() {
                pending.extend(entries(&path, extent)?);
                continue;
            }
            std::fs::create_dir_all(copy.parent().unwrap_or(self.top))?;
            let source = is_rust(&path).then(|| Source::read(&path).ok()).flatten();
            let Some((tokens, Source { text, .. })) =
                source.and_then(|source| Some((lex(&source.text)?, source)))
            else {
                // Not `fs::copy`, which would keep a file read-only.
                io::copy(
                    &mut std::fs::File::open(&path)?,
                    &mut std::fs::File::create(copy)?,
                )?;
                continue;
            };
            let contents = Contents::of(&tokens);
            pending.extend(self.named_files(&path, &contents));
            let mut edits = (self.editor)(&path.canonicalize()?, &text, &tokens);
            let mut left = contents.attributes;
            left.retain(|bytes| {
                edits
                    .iter()
                    .all(|(edited, _)| !edited.contains(&bytes.start))
            });
            uses_attribute |= contents.has_alias || !left.is_empty();
            if !self.has_attribute {
                edits.extend(
                    left.into_iter()
                        .map(|bytes| without_attribute(&text, bytes)),
                );
            }
            let derive = Slot::Helper.around("#[derive(__probround_derive::Reflect)]");
            edits.extend(contents.types.iter().map(|&at| (at..at, derive.clone())));
            std::fs::write(copy, edited(&text, edits))?;
            proc_macro2::extra::invalidate_current_thread_spans();
        }
        Ok(uses_attribute)
    }

    /// The files that `file` may include or have as modules, which can lie outside the package.
    fn named_files(&self, file: &Path, contents: &Contents) -> Vec<PathBuf> {
        let folder = file.parent().unwrap_or(file);
        let mut files = Vec::new();
        for text in contents
            .strings
            .iter()
            .filter(|text| text.contains(['.', '/']))
        {
            let relative = text.trim_start_matches('/');
            files.extend([folder.join(relative), self.directory.join(relative)]);
        }
        for name in &contents.modules {
            let name = name.trim_start_matches("r#");
            for folder in [folder.to_owned(), file.with_extension("")] {
                files.extend([
                    folder.join(format!("{name}.rs")),
                    folder.join(name).join("mod.rs"),
                ]);
            }
        }
        files.retain(|file| file.is_file());
        files
    }
}

/// Puts an attribute that does nothing in the place of this one, and keeps the numbers of the lines.
pub fn without_attribute(text: &str, bytes: std::ops::Range<usize>) -> Edit {
    let breaks: String = text[bytes.clone()].matches('\n').collect();
    (bytes, format!("allow({breaks})"))
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

/// What is in a directory, but for other packages, build output, and hidden or linked directories.
fn entries(directory: &Path, extent: Extent) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in directory.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        let is_wanted = if entry.file_type()?.is_dir() {
            let is_foreign = ["Cargo.toml", "CACHEDIR.TAG"]
                .iter()
                .any(|mark| path.join(mark).exists());
            !is_foreign && !entry.file_name().as_encoded_bytes().starts_with(b".")
        } else {
            path.is_file() && (extent == Extent::Everything || is_rust(&path))
        };
        paths.extend(is_wanted.then_some(path));
    }
    Ok(paths)
}
