//! Asks Cargo which crates are meant.

use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, MetadataCommand, Package};

use crate::args::{PackageSpec, Selection};
use crate::Failure;

/// The root file of every target of the selected packages.
pub fn crate_roots(selection: &Selection) -> Result<Vec<PathBuf>, Failure> {
    let metadata = metadata(selection.manifest_path.as_deref())?;
    Ok(roots(selected(&metadata, selection)?))
}

/// The same for the packages of the manifest's workspace that lie in its directory.
pub fn crate_roots_under(manifest: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut directory = manifest
        .canonicalize()
        .map_err(|error| Failure(error.to_string()))?;
    directory.pop();
    let metadata = metadata(Some(manifest))?;
    let mut packages = metadata.workspace_packages();
    packages.retain(|package| {
        package
            .manifest_path
            .canonicalize()
            .is_ok_and(|path| path.starts_with(&directory))
    });
    Ok(roots(packages))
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

fn roots(packages: Vec<&Package>) -> Vec<PathBuf> {
    let targets = packages.into_iter().flat_map(|package| &package.targets);
    targets
        .map(|target| target.src_path.clone().into())
        .collect()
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
