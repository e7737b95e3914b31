//! Finds the package and the target that hold a function.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, Metadata, MetadataCommand, Package, Target, TargetKind};

use super::support::output;
use crate::args::Build;

/// One crate with annotated functions.
pub struct Crate {
    pub name: String,
    pub root: PathBuf,
    pub directory: PathBuf,
    /// Absent for a file that is in no package, which is built as a library with no dependencies.
    pub home: Option<(Metadata, Package, Target)>,
}

impl Crate {
    /// The crate whose root is `file`, or else the one that most likely has it as a module.
    pub fn holding(file: &Path) -> Result<Self, String> {
        let mut manifests = file
            .ancestors()
            .skip(1)
            .map(|folder| folder.join("Cargo.toml"));
        let metadata = manifests
            .find(|manifest| manifest.is_file())
            .map(|manifest| {
                read_metadata(MetadataCommand::new().no_deps().manifest_path(manifest))
            });
        let home = metadata.transpose()?.and_then(|metadata| {
            let packages = metadata.workspace_packages().into_iter();
            let targets = packages
                .flat_map(|package| package.targets.iter().map(move |target| (package, target)));
            let ranked = targets.filter_map(|(package, target)| {
                let root = target.src_path.canonicalize().ok()?;
                let may_hold = file.starts_with(root.parent()?) && !target.is_custom_build();
                let rank = (root == file, root.components().count(), is_library(target));
                (root == file || may_hold).then_some((rank, package, target))
            });
            let (_, package, target) = ranked.max_by_key(|(rank, ..)| *rank)?;
            let (package, target) = (package.clone(), target.clone());
            Some((metadata, package, target))
        });
        let folder = |file: &Path| file.parent().unwrap_or(file).to_owned();
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Ok(match &home {
            Some((_, package, target)) => Crate {
                name: target.name.clone(),
                root: real(target.src_path.as_ref()),
                directory: real(&folder(package.manifest_path.as_ref())),
                home,
            },
            None => Crate {
                name: "annotated".to_owned(),
                root: file.to_owned(),
                directory: folder(file),
                home,
            },
        })
    }

    pub fn is_in_package(&self) -> bool {
        self.home.is_some()
    }

    pub fn is_library(&self) -> bool {
        self.home
            .as_ref()
            .is_none_or(|(.., target)| is_library(target))
    }

    /// Cargo's own directory for what it builds.
    pub fn target_directory(&self) -> Option<&Path> {
        Some(self.home.as_ref()?.0.target_directory.as_ref())
    }

    pub fn lock_file(&self) -> Option<PathBuf> {
        Some(
            self.home
                .as_ref()?
                .0
                .workspace_root
                .join("Cargo.lock")
                .into(),
        )
    }

    pub fn depends_on_attribute(&self) -> bool {
        self.home
            .as_ref()
            .is_some_and(|(_, package, _)| depends_on_attribute(package))
    }

    /// Why no program can call its functions, if that is so.
    pub fn obstacle(&self, build: &Build) -> Option<String> {
        let (_, package, target) = self.home.as_ref()?;
        if target.is_proc_macro() || target.is_custom_build() {
            return Some("it is in a build script or a procedural macro".to_owned());
        }
        let active = active_features(package, build);
        let missing = target
            .required_features
            .iter()
            .find(|name| !active.contains(*name))?;
        Some(format!("its target needs the feature `{missing}`"))
    }
}

pub fn read_metadata(command: &MetadataCommand) -> Result<Metadata, String> {
    let text = output(command.cargo_command().arg("--color=never"))?;
    MetadataCommand::parse(text).map_err(|error| error.to_string())
}

pub fn depends_on_attribute(package: &Package) -> bool {
    package
        .dependencies
        .iter()
        .any(|dependency| dependency.name == "probround")
}

pub fn is_library(target: &Target) -> bool {
    use TargetKind::{CDyLib, DyLib, Lib, RLib, StaticLib};
    target
        .kind
        .iter()
        .any(|kind| matches!(kind, Lib | RLib | DyLib | CDyLib | StaticLib))
}

/// Every entry that the chosen features lead to: `fast`, `dep:libm`, `glam/std` or `glam?/std`.
pub fn active_features(package: &Package, build: &Build) -> BTreeSet<String> {
    let own = format!("{}/", package.name);
    let named = build
        .feature_names()
        .map(|name| name.strip_prefix(&own).unwrap_or(name));
    let mut pending: Vec<String> = named.map(str::to_owned).collect();
    pending.extend(
        package
            .features
            .keys()
            .filter(|_| build.all_features)
            .cloned(),
    );
    pending.extend((!build.no_default_features).then(|| "default".to_owned()));
    let mut active = BTreeSet::new();
    while let Some(entry) = pending.pop() {
        if active.insert(entry.clone()) {
            pending.extend(package.features.get(&entry).into_iter().flatten().cloned());
            if let Some((name, _)) = entry
                .split_once('/')
                .filter(|(name, _)| !name.ends_with('?'))
            {
                let is_optional =
                    |dependency: &Dependency| dependency.optional && key(dependency) == name;
                if package.dependencies.iter().any(is_optional) {
                    pending.extend([name.to_owned(), format!("dep:{name}")]);
                }
            }
        }
    }
    active
}

/// The name under which the package knows a dependency.
pub fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_ref().unwrap_or(&dependency.name)
}
