//! The crates of the build and their files.

use super::attributes::{Attributes, NO_STD};
use super::scan::Site;
use super::{Crate, CrateId, EntryId, File, FileId, Folder, Index, Kind, Region, Target};
use crate::scope::build::{Origin, Unit};
use crate::scope::tokens::lex::{lex, Braces};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{symbol_at, Token};
use crate::scope::Table;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The crates that the lowering has a model of, and that are therefore not read.
const MODELLED: [&str; 7] = [
    "arrayvec",
    "bytemuck",
    "libm",
    "log",
    "num_traits",
    "smallvec",
    "tracing",
];

/// How many tokens the macros that write a crate's items may look at and write in all.
const MACRO_WORK: usize = 50_000_000;

/// What the `$crate` of the crate with a number starts with.
const CRATE_PREFIX: &str = "crate\u{b7}";

impl Index {
    /// The crate with this key, as the build configures it.
    pub(in crate::scope) fn crate_with(&mut self, key: &str) -> Result<CrateId, String> {
        let is_it = |own: &Crate| own.key == key && own.assumed.is_empty();
        match self.crates.iter().position(is_it) {
            Some(known) => Ok(known),
            None => {
                let unit = self.build.unit(key)?;
                Ok(self.add_crate(key.to_owned(), unit))
            }
        }
    }

    pub(super) fn add_crate(&mut self, key: String, unit: Unit) -> CrateId {
        let krate = self.crates.len();
        let file = unit.root.as_ref().map(|root| self.file(root));
        let root = self.outermost_module(krate, file);
        self.crates.push(Crate {
            key,
            unit,
            root,
            symbol: self.symbols.of(&format!("{CRATE_PREFIX}{krate}")),
            assumed: Vec::new(),
            dependencies: Table::default(),
            exported: Vec::new(),
            gaps: Vec::new(),
            is_walked: false,
            work: MACRO_WORK,
        });
        krate
    }

    /// A module that has nothing around it, with the items of `file`.
    pub(super) fn outermost_module(&mut self, krate: CrateId, file: Option<FileId>) -> EntryId {
        let file = file.unwrap_or_else(|| self.file(Path::new("")));
        let site = Site {
            region: self.regions.len(),
            before: None,
            folder: self.folder_beside(file),
            call: None,
            depth: 0,
            attributes: Attributes::default(),
        };
        let owner = self.entry(&site, (Kind::Module, NONE));
        self.regions.push(Region {
            krate,
            owner,
            ..Region::default()
        });
        owner
    }

    /// The folder of a file whose modules lie next to it.
    pub(super) fn folder_beside(&mut self, file: FileId) -> usize {
        let base = self.files[file]
            .path
            .parent()
            .map_or_else(PathBuf::new, Path::to_owned);
        self.folders.push(Folder {
            file,
            modules: base.clone(),
            base,
        });
        self.folders.len() - 1
    }

    /// The crate that a `$crate` stands for.
    pub(super) fn crate_named(&self, symbol: Symbol) -> Option<CrateId> {
        self.symbols
            .text(symbol)
            .strip_prefix(CRATE_PREFIX)?
            .parse()
            .ok()
    }

    /// What the crate knows by this name without an import, if it is a crate.
    pub(super) fn dependency(&mut self, krate: CrateId, name: Symbol) -> Option<Target> {
        if let STD | CORE | ALLOC = name {
            return Some(Target::Outside(vec![STD]));
        } else if let Some(known) = self.crates[krate].dependencies.get(&(name as usize)) {
            return known.clone();
        }
        let key = self
            .build
            .dependency(&self.crates[krate].key, self.symbols.text(name));
        let target = key.map(|key| match self.crate_with(&key) {
            Ok(other) => {
                let Crate { unit, root, .. } = &self.crates[other];
                let is_modelled = MODELLED.contains(&unit.name.as_str());
                match unit.origin {
                    Origin::Published if is_modelled => {
                        Target::Outside(vec![self.symbols.of(&unit.name)])
                    }
                    Origin::Macros => Target::Outside(vec![CRATE, self.symbols.of(&unit.name)]),
                    _ => Target::Module(*root),
                }
            }
            Err(reason) => {
                self.missing.push(reason);
                Target::Outside(vec![name])
            }
        });
        self.crates[krate]
            .dependencies
            .insert(name as usize, target.clone());
        target
    }

    /// Whether the crate of `from` certainly links the standard library.
    pub(in crate::scope) fn has_std(&mut self, from: EntryId) -> bool {
        let own = &self.crates[self.crate_of(from)];
        let root = match own.unit.root {
            Some(_) => own.root,
            None => self.regions[self.top_of(from, true)].owner,
        };
        let region = self.open(root);
        let links_std = |&id: &EntryId| {
            let entry = &self.entries[id];
            let is_crate = entry.kind == Kind::ExternCrate && !entry.attributes.is_maybe;
            is_crate && symbol_at(&entry.tokens, entry.keyword + 2) == STD
        };
        self.entries[root].attributes.flags & NO_STD == 0
            || self.regions[region].entries.iter().any(links_std)
    }

    /// The file at `path`, which is read now unless it has been.
    pub(in crate::scope) fn file(&mut self, path: &Path) -> FileId {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let name = real.to_string_lossy().into_owned();
        if let Some(&known) = self.file_ids.get(name.as_str()) {
            return known;
        }
        let modified = modified(path);
        let text = self.build.read(path);
        self.file_ids.insert(name, self.files.len());
        self.add_file(path, text.as_deref(), modified)
    }

    /// Takes `text` for that of the file at `path`.
    pub(in crate::scope) fn set_file(&mut self, path: &Path, text: &str) -> FileId {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.file_ids
            .insert(real.to_string_lossy().into_owned(), self.files.len());
        self.add_file(path, Some(text), None)
    }

    fn add_file(
        &mut self,
        path: &Path,
        text: Option<&str>,
        modified: Option<SystemTime>,
    ) -> FileId {
        let text = text.filter(|text| u32::try_from(text.len()).is_ok());
        self.files.push(File {
            path: path.to_owned(),
            text: text.map(|text| text.trim_start_matches('\u{feff}').into()),
            modified,
        });
        self.files.len() - 1
    }

    /// The outermost tokens of a file.
    pub(super) fn tokens_of(&mut self, file: FileId) -> Option<Vec<Token>> {
        let text = self.files[file].text.as_ref()?;
        let is_shebang = text
            .strip_prefix("#!")
            .is_some_and(|rest| !rest.trim_start().starts_with('['));
        let start = if is_shebang { text.find('\n')? } else { 0 };
        lex(
            text,
            file as u32,
            start..text.len(),
            Braces::Deferred,
            &mut self.symbols,
        )
    }

    /// Whether a file has changed since it was read, or has appeared since it was looked for.
    pub fn is_stale(&self) -> bool {
        self.files
            .iter()
            .any(|file| modified(&file.path) != file.modified)
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
