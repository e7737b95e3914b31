//! Asks Cargo which crates are meant.

use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, MetadataCommand, Package, PackageId};

use super::build::feature_of;
use crate::args::{PackageSpec, Selection};
use crate::Failure;

/// A workspace, and the packages of it that are meant.
pub struct Workspace {
    /// Of the members alone.
    pub metadata: Metadata,
    pub chosen: Vec<PackageId>,
}

/// One target of a package.
pub struct Crate {
    pub package: PackageId,
    /// Its position among the package's targets.
    pub target: usize,
    pub root: PathBuf,
    /// Whether it has the package's dev-dependencies.
    pub is_for_tests: bool,
}

impl Workspace {
    /// With the packages that the flags select.
    pub fn selected(selection: &Selection) -> Result<Self, Failure> {
        let metadata = metadata(selection.manifest_path.as_deref())?;
        let chosen = selected(&metadata, selection)?
            .into_iter()
            .map(|package| package.id.clone())
            .collect();
        Ok(Workspace { metadata, chosen })
    }

    /// With the packages that lie in the manifest's directory.
    pub fn under(manifest: &Path) -> Result<Self, Failure> {
        let mut directory = manifest
            .canonicalize()
            .map_err(|error| Failure(error.to_string()))?;
        directory.pop();
        let metadata = metadata(Some(manifest))?;
        let is_under = |package: &&Package| {
            package
                .manifest_path
                .canonicalize()
                .is_ok_and(|path| path.starts_with(&directory))
        };
        let packages = metadata.workspace_packages().into_iter().filter(is_under);
        let chosen = packages.map(|package| package.id.clone()).collect();
        Ok(Workspace { metadata, chosen })
    }

    /// With the one package of this manifest.
    pub fn of_package(manifest: &Path) -> Option<Self> {
        let (metadata, manifest) = (
            metadata(Some(manifest)).ok()?,
            manifest.canonicalize().ok()?,
        );
        let is_it = |package: &&Package| {
            package
                .manifest_path
                .canonicalize()
                .is_ok_and(|path| path == manifest)
        };
        let chosen = vec![metadata.packages.iter().find(is_it)?.id.clone()];
        Some(Workspace { metadata, chosen })
    }

    pub fn member(&self, id: &PackageId) -> Option<&Package> {
        self.metadata
            .packages
            .iter()
            .find(|package| package.id == *id)
    }

    /// Every target of the chosen packages.
    pub fn crates(&self) -> Vec<Crate> {
        let packages = self.chosen.iter().filter_map(|id| self.member(id));
        let crates = packages.flat_map(|package| {
            package
                .targets
                .iter()
                .enumerate()
                .map(|(position, target)| Crate {
                    package: package.id.clone(),
                    target: position,
                    root: target.src_path.clone().into(),
                    is_for_tests: target.is_test() || target.is_example() || target.is_bench(),
                })
        });
        crates.collect()
    }

    /// Whether a name after `--features` means something to a chosen package.
    pub fn has_feature(&self, name: &str) -> bool {
        let mut packages = self.chosen.iter().filter_map(|id| self.member(id));
        packages.any(|package| feature_of(package, name).is_some())
    }
}

fn metadata(manifest: Option<&Path>) -> Result<Metadata, Failure> {
    let mut command = MetadataCommand::new();
    command.no_deps();
    if let Some(path) = manifest {
        command.manifest_path(path);
    }
    command.exec().map_err(|error| match error {
        cargo_metadata::Error::CargoMetadata { stderr } => {
            let message = anstream::adapter::strip_str(&stderr).to_string();
            Failure(message.trim().trim_start_matches("error: ").to_owned())
        }
        other => Failure(other.to_string()),
    })
}

fn selected<'a>(
    metadata: &'a Metadata,
    selection: &Selection,
) -> Result<Vec<&'a Package>, Failure> {
    let members = metadata.workspace_packages();
    let is_named = |spec: &PackageSpec, package: &Package| {
        spec.matches(&package.name, &package.version.to_string())
    };
    let mut specs = selection.package.iter();
    if let Some(spec) = specs.find(|spec| !members.iter().any(|package| is_named(spec, package))) {
        let spelt = |package: &&Package| match spec.text.contains('@') {
            true => format!("{}@{}", package.name, package.version),
            false => package.name.to_string(),
        };
        let names: Vec<_> = members.iter().map(spelt).collect();
        return Err(Failure(format!(
            "the workspace has no package `{}`; it has `{}`",
            spec.text,
            names.join("`, `")
        )));
    }
    if !selection.package.is_empty() {
        let is_wanted =
            |package: &&Package| selection.package.iter().any(|spec| is_named(spec, package));
        Ok(members.into_iter().filter(is_wanted).collect())
    } else if selection.workspace || metadata.workspace_default_members.is_missing() {
        Ok(members)
    } else {
        Ok(metadata.workspace_default_packages())
    }
}
