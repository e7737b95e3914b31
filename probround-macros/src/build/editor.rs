//! The build, as `cargo metadata` describes it. An editor tells a macro no more than its package.
//!
//! This can differ from a real build, whose features may be fewer and whose flags are not seen. Nothing
//! that is expanded in an editor is ever compiled.

use super::fingerprint::options_of_run;
use super::json::Json;
use super::{output, target_options};
use probround_syntax::scope::build::{is_set_by_compiler, lists_option, Build, Origin, Unit};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The key of a crate is the path of its root.
pub struct Editor {
    manifest: PathBuf,
    metadata: Json,
    target: Vec<String>,
    /// Where the build script of the package wrote.
    out_dir: Option<String>,
    /// The options of `cfg` that this script set.
    script_options: Vec<String>,
}

impl Editor {
    /// The package in this folder, with the dependencies that have been fetched.
    pub fn of(folder: &Path) -> Option<Self> {
        let manifest = folder.join("Cargo.toml");
        let metadata = |flags: &[&str]| {
            let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo
                .args(["metadata", "--format-version=1", "--frozen"])
                .args(flags);
            Json::parse(&output(cargo.current_dir(folder))?)
        };
        let host = || {
            let version = output(Command::new("rustc").arg("-vV").current_dir(folder))?;
            Some(
                version
                    .lines()
                    .find_map(|line| line.strip_prefix("host: "))?
                    .to_owned(),
            )
        };
        let out_dir = std::env::var("OUT_DIR").ok();
        let script_options = out_dir
            .as_ref()
            .and_then(|folder| options_of_run(Path::new(folder).parent()?));
        Some(Self {
            script_options: script_options.unwrap_or_default(),
            manifest,
            metadata: metadata(&[])
                .or_else(|| metadata(&["--filter-platform", &host()?]))
                .or_else(|| metadata(&["--no-deps"]))?,
            target: target_options(&[]).unwrap_or_default(),
            out_dir,
        })
    }

    /// The keys of the package's crates, the library first.
    pub fn crates(&self) -> Vec<String> {
        let mut packages = self.metadata.get("packages").items().iter();
        let own = packages
            .find(|package| Path::new(package.get("manifest_path").text()) == self.manifest);
        let targets = own.map_or(&[][..], |package| package.get("targets").items());
        targets
            .iter()
            .map(|target| target.get("src_path").text().to_owned())
            .collect()
    }

    /// The files whose change makes all of this out of date.
    pub fn manifests(&self) -> Vec<PathBuf> {
        let workspace = Path::new(self.metadata.get("workspace_root").text());
        vec![
            self.manifest.clone(),
            workspace.join("Cargo.toml"),
            workspace.join("Cargo.lock"),
        ]
    }

    /// The package and the target with this root.
    fn target(&self, key: &str) -> Option<(&Json, &Json)> {
        self.metadata
            .get("packages")
            .items()
            .iter()
            .find_map(|package| {
                let mut targets = package.get("targets").items().iter();
                Some((
                    package,
                    targets.find(|target| target.get("src_path").text() == key)?,
                ))
            })
    }

    /// How the package of this crate is resolved.
    fn node(&self, key: &str) -> Option<&Json> {
        let id = self.target(key)?.0.get("id").text();
        self.metadata
            .get("resolve")
            .get("nodes")
            .items()
            .iter()
            .find(|node| node.get("id").text() == id)
    }
}

impl Build for Editor {
    fn unit(&mut self, key: &str) -> Result<Unit, String> {
        let (package, target) = self.target(key).ok_or("Cargo does not know this crate")?;
        let origin = if has_kind(target, "proc-macro")
            && Path::new(package.get("manifest_path").text()) != self.manifest
        {
            Origin::Macros
        } else if package.get("repository").text() == "null" {
            Origin::Local
        } else {
            Origin::Published
        };
        Ok(Unit {
            name: target.get("name").text().replace('-', "_"),
            root: Some(key.into()),
            edition: target.get("edition").text().parse().unwrap_or(2021),
            origin,
        })
    }

    fn dependency(&mut self, key: &str, name: &str) -> Option<String> {
        let (own, _) = self.target(key)?;
        if let Some(library) = library(own).filter(|library| library.get("name").text() == name) {
            return Some(library.get("src_path").text().to_owned()).filter(|root| root != key);
        }
        let mut dependencies = self.node(key)?.get("deps").items().iter();
        let id = dependencies
            .find(|own| own.get("name").text() == name)?
            .get("pkg")
            .text();
        let mut packages = self.metadata.get("packages").items().iter();
        let package = packages.find(|package| package.get("id").text() == id)?;
        Some(library(package)?.get("src_path").text().to_owned())
    }

    fn holds(&mut self, key: &str, name: &str, value: Option<&str>) -> Option<bool> {
        let (package, target) = self.target(key)?;
        let is_own = Path::new(package.get("manifest_path").text()) == self.manifest;
        match name {
            "feature" => Some(
                self.node(key)?
                    .get("features")
                    .items()
                    .iter()
                    .any(|own| Some(own.text()) == value),
            ),
            "test" => Some(has_kind(target, "test")),
            _ if is_set_by_compiler(name) => Some(lists_option(&self.target, name, value)),
            // A wrong guess for a dependency is better than an error that no build gives.
            _ => Some(is_own && lists_option(&self.script_options, name, value)),
        }
    }

    fn variable(&mut self, key: &str, name: &str) -> Option<String> {
        let manifest = Path::new(self.target(key)?.0.get("manifest_path").text());
        match name {
            "CARGO_MANIFEST_DIR" => Some(manifest.parent()?.to_str()?.to_owned()),
            "OUT_DIR" if manifest == self.manifest => self.out_dir.clone(),
            _ => None,
        }
    }
}

fn has_kind(target: &Json, kind: &str) -> bool {
    target
        .get("kind")
        .items()
        .iter()
        .any(|own| own.text() == kind)
}

fn library(package: &Json) -> Option<&Json> {
    let is_library = |target: &&Json| {
        ["lib", "rlib", "dylib", "proc-macro"]
            .iter()
            .any(|kind| has_kind(target, kind))
    };
    package.get("targets").items().iter().find(is_library)
}
