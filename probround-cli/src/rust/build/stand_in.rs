//! A scratch package, through which Cargo can resolve a member whose own lock file will not do.

use std::path::Path;

use cargo_metadata::Package;
use tempfile::TempDir;
use toml::{Table, Value};

use super::features::{feature_of, own_features};
use crate::args::Build;
use crate::rust::packages::Workspace;

/// A package that depends on the member, with the workspace's patches and perhaps its lock file.
pub fn dependent(
    workspace: &Workspace,
    member: &Package,
    flags: &Build,
    (has_lock, has_tests): (bool, bool),
) -> std::io::Result<TempDir> {
    let (scratch, root) = (
        tempfile::tempdir()?,
        workspace.metadata.workspace_root.as_std_path(),
    );
    let mut manifest: Table =
        "package = { name = 'probround-dependent', version = '0.0.0', edition = '2021' }\n\
        lib.path = 'lib.rs'\nworkspace = {}"
            .parse()
            .map_err(std::io::Error::other)?;
    let of_dependencies: Vec<_> = flags
        .feature_names()
        .filter_map(|name| feature_of(member, name))
        .filter_map(|name| name.split_once('/'))
        .collect();
    let mut dependencies = Table::new();
    for own in &member.dependencies {
        let name = own.rename.as_ref().unwrap_or(&own.name);
        let mut features: Vec<_> = of_dependencies
            .iter()
            .filter(|(other, _)| other == name)
            .map(|(_, feature)| feature.to_string())
            .collect();
        let is_for_tests = has_tests && own.kind == cargo_metadata::DependencyKind::Development;
        let is_plain = own.path.is_some()
            || (own.registry.is_none()
                && own
                    .source
                    .as_ref()
                    .is_some_and(|source| source.is_crates_io()));
        if (is_for_tests || !features.is_empty()) && is_plain && own.name != member.name.as_str() {
            features.extend(own.features.iter().cloned());
            let source = match &own.path {
                Some(path) => ("path", path.to_string()),
                None => ("version", own.req.to_string()),
            };
            let mut entry = requirement(source, features, own.uses_default_features);
            entry.extend(
                own.rename
                    .as_ref()
                    .map(|_| ("package".to_owned(), own.name.clone().into())),
            );
            dependencies.insert(name.clone(), entry.into());
        }
    }
    let path = ("path", member.manifest_path.with_file_name("").to_string());
    dependencies.insert(
        member.name.to_string(),
        requirement(path, Vec::from_iter(own_features(member, flags)), false).into(),
    );
    manifest.insert("dependencies".to_owned(), dependencies.into());
    let own: Table = std::fs::read_to_string(root.join("Cargo.toml"))?
        .parse()
        .unwrap_or_default();
    for (name, mut table) in own
        .into_iter()
        .filter(|(name, _)| name == "patch" || name == "replace")
    {
        make_absolute(&mut table, root);
        manifest.insert(name, table);
    }
    std::fs::write(scratch.path().join("Cargo.toml"), manifest.to_string())?;
    std::fs::write(scratch.path().join("lib.rs"), "")?;
    if let (true, Ok(lock)) = (has_lock, std::fs::read(root.join("Cargo.lock"))) {
        std::fs::write(scratch.path().join("Cargo.lock"), lock)?;
    }
    Ok(scratch)
}

fn requirement((kind, source): (&str, String), features: Vec<String>, has_defaults: bool) -> Table {
    Table::from_iter([
        (kind.to_owned(), source.into()),
        ("features".to_owned(), features.into()),
        ("default-features".to_owned(), has_defaults.into()),
    ])
}

fn make_absolute(value: &mut Value, root: &Path) {
    for (name, inner) in value.as_table_mut().into_iter().flatten() {
        match inner {
            Value::String(path) if name == "path" => *path = root.join(&path).display().to_string(),
            _ => make_absolute(inner, root),
        }
    }
}
