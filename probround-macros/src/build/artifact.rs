//! A dependency, as the files that Cargo keeps beside its compiled form describe it.
//!
//! The compiler's `.d` file lists its sources, and Cargo's fingerprint says how it was configured.
//! Where these files are missing, nothing is assumed.

use super::fingerprint::{Fingerprint, Record};
use super::manifest::Manifest;
use probround_syntax::scope::build::Unit;
use std::path::Path;

pub struct Artifact {
    pub unit: Unit,
    /// The text of the `.d` file.
    listing: String,
    fingerprint: Option<Fingerprint>,
    record: Option<Option<Record>>,
}

impl Artifact {
    /// The key of the crate that is compiled to this file: the path of its `.d` file.
    pub fn key(compiled: &Path) -> Option<String> {
        let stem = compiled.file_stem()?.to_str()?;
        let is_bare = compiled.extension()? == "dll";
        let name = stem.strip_prefix("lib").filter(|_| !is_bare);
        let listing = compiled.with_file_name(format!("{}.d", name.unwrap_or(stem)));
        listing.into_os_string().into_string().ok()
    }

    pub fn read(key: &Path) -> Option<Self> {
        let name = key.file_stem()?.to_str()?.split('-').next()?;
        let listing = std::fs::read_to_string(key).ok()?;
        let first = first_source(&listing)?;
        // The path of a workspace's member is from the workspace, which need not be where we are. Only
        // a fingerprint of the right package shows that such a path was followed from the right place.
        let mut bases = std::iter::once(Path::new("")).chain(key.ancestors().skip(1));
        let (root, manifest, fingerprint) = bases.find_map(|base| {
            let root = Some(base.join(&first)).filter(|root| root.is_file())?;
            let manifest = Manifest::holding(&root)?;
            let fingerprint = Fingerprint::beside(key, &manifest.package);
            let is_right = fingerprint.is_some() || Path::new(&first).is_absolute();
            is_right.then_some((root, manifest, fingerprint))
        })?;
        Some(Self {
            unit: Unit {
                name: name.to_owned(),
                root: Some(root),
                edition: manifest.edition,
                origin: manifest.origin,
            },
            listing,
            fingerprint,
            record: None,
        })
    }

    /// What `env!` gave in it, if it asked.
    pub fn variable(&self, name: &str) -> Option<String> {
        let prefix = format!("# env-dep:{name}=");
        let mut lines = self.listing.lines();
        let value = lines.find_map(|line| line.strip_prefix(&prefix))?;
        Some(value.replace("\\\\", "\\"))
    }

    pub fn record(&mut self) -> Option<&Record> {
        let read = || self.fingerprint.as_ref()?.record();
        self.record.get_or_insert_with(read).as_ref()
    }

    /// The key of the dependency that it knows by this name.
    pub fn dependency(&mut self, name: &str) -> Option<String> {
        let mut dependencies = self.record()?.dependencies.iter();
        let (_, hash) = dependencies.find(|(own, _)| own == name)?.clone();
        let listing = self.fingerprint.as_ref()?.listing_of(name, &hash)?;
        listing.into_os_string().into_string().ok()
    }
}

/// The crate's root, which a `.d` file lists first.
fn first_source(listing: &str) -> Option<String> {
    let (_, sources) = listing.lines().next()?.split_once(": ")?;
    let sources = sources.replace("\\ ", "\0");
    Some(sources.split(' ').next()?.replace('\0', " "))
}
