//! Writes a manifest that builds only the crate that is being checked.
//!
//! The manifest stands alone and names just the dependencies of this build, so Cargo needs nothing
//! that an ordinary build would not have fetched, and never touches the user's lock file.

use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, DependencyKind, Package};
use serde_json::{json, Value};

use super::package::{active_features, is_library, key, Crate};
use crate::args::Build;

/// The name of the program that holds the drivers.
pub const PROGRAM: &str = "probround-drivers";

impl Crate {
    /// The manifest for a copy of the package. `copy_of` gives the copy of a file, and `program` is
    /// the root of the program with the drivers.
    pub fn manifest(
        &self,
        build: &Build,
        copy_of: &dyn Fn(&Path) -> PathBuf,
        program: &Path,
        needs_attribute: bool,
    ) -> Result<String, String> {
        let mut manifest = json!({
            "package": {
                "name": self.name, "edition": "2021", "build": false,
                "autolib": false, "autobins": false, "autoexamples": false, "autotests": false, "autobenches": false,
            },
            "bin": [{ "name": PROGRAM, "path": program }],
            "workspace": {},
        });
        match &self.home {
            Some((metadata, package, target)) => {
                describe(&mut manifest, package, copy_of);
                let is_for_development = !is_library(target) && !target.is_bin();
                add_dependencies(
                    &mut manifest,
                    package,
                    build,
                    &|dependency| match dependency.kind {
                        _ if dependency.name == "probround"
                            && dependency.rename.is_none()
                            && !needs_attribute =>
                        {
                            false
                        }
                        DependencyKind::Development => is_for_development,
                        _ => true,
                    },
                );
                inherit(&mut manifest, metadata.workspace_root.as_ref())?;
            }
            None => manifest["lib"] = json!({ "name": self.name, "path": copy_of(&self.root) }),
        }
        toml::to_string(&manifest).map_err(|error| error.to_string())
    }
}

fn describe(manifest: &mut Value, package: &Package, copy_of: &dyn Fn(&Path) -> PathBuf) {
    let own = &mut manifest["package"];
    (own["name"], own["version"], own["edition"]) = (
        json!(package.name),
        json!(package.version),
        json!(package.edition),
    );
    if let Some(library) = &package.links {
        own["links"] = json!(library);
    }
    for target in &package.targets {
        let root = copy_of(
            &target
                .src_path
                .canonicalize()
                .unwrap_or_else(|_| target.src_path.clone().into()),
        );
        if target.is_custom_build() {
            manifest["package"]["build"] = json!(root);
        } else if is_library(target) {
            manifest["lib"] = json!({ "name": target.name, "path": root });
        }
    }
}

/// Adds the features and dependencies, with the choice among them already made.
fn add_dependencies(
    manifest: &mut Value,
    package: &Package,
    build: &Build,
    is_wanted: &dyn Fn(&Dependency) -> bool,
) {
    let active = active_features(package, build);
    for name in package.features.keys() {
        manifest["features"][name] = json!([]);
    }
    let own = package
        .features
        .keys()
        .filter(|name| active.contains(*name) && *name != "default");
    manifest["features"]["default"] = json!(own.collect::<Vec<_>>());
    for dependency in package
        .dependencies
        .iter()
        .filter(|dependency| is_wanted(dependency))
    {
        let name = key(dependency);
        if dependency.optional && !active.contains(&format!("dep:{name}")) {
            continue;
        }
        let section = match &dependency.target {
            Some(platform) => &mut manifest["target"][platform.to_string()],
            None => &mut *manifest,
        };
        let table = if dependency.kind == DependencyKind::Build {
            "build-dependencies"
        } else {
            "dependencies"
        };
        // A dependency that is also one for development has the features of both.
        let entry = &mut section[table][name];
        let mut features = entry["features"].as_array().cloned().unwrap_or_default();
        features.extend(dependency.features.iter().map(|feature| json!(feature)));
        let passed_on = active.iter().filter_map(|entry| entry.split_once('/'));
        features.extend(
            passed_on
                .filter(|(owner, _)| owner.trim_end_matches('?') == name)
                .map(|(_, feature)| json!(feature)),
        );
        let has_defaults = dependency.uses_default_features || entry["default-features"] == true;
        *entry = source(dependency);
        (entry["features"], entry["default-features"]) = (json!(features), json!(has_defaults));
    }
}

/// The keys of a manifest that say where a dependency comes from.
fn source(dependency: &Dependency) -> Value {
    let mut entry = json!({});
    if dependency.rename.is_some() {
        entry["package"] = json!(dependency.name);
    }
    let git = dependency
        .source
        .as_ref()
        .and_then(|source| source.repr.strip_prefix("git+"));
    if let Some(path) = &dependency.path {
        entry["path"] = json!(path);
    } else if let Some(address) = git {
        let (repository, query) = address.split_once('?').unwrap_or((address, ""));
        entry["git"] = json!(repository);
        if let Some((kind, name)) = query.split_once('=') {
            entry[kind] = json!(name.replace("%2F", "/").replace("%2B", "+"));
        }
    } else {
        entry["version"] = json!(dependency.req);
        if let Some(index) = &dependency.registry {
            entry["registry-index"] = json!(index);
        }
    }
    entry
}

/// Adds what only the root of a workspace says: its resolver, patches and profiles.
fn inherit(manifest: &mut Value, workspace: &Path) -> Result<(), String> {
    let text =
        std::fs::read_to_string(workspace.join("Cargo.toml")).map_err(|error| error.to_string())?;
    let root: Value = toml::from_str(&text).map_err(|error| error.to_string())?;
    if let Some(resolver) = root["workspace"]
        .get("resolver")
        .or(root["package"].get("resolver"))
    {
        manifest["workspace"]["resolver"] = resolver.clone();
    }
    for table in ["patch", "replace", "profile"] {
        if let Some(mut value) = root.get(table).cloned() {
            anchor_paths(&mut value, workspace);
            manifest[table] = value;
        }
    }
    Ok(())
}

fn anchor_paths(value: &mut Value, directory: &Path) {
    for (key, value) in value.as_object_mut().into_iter().flatten() {
        match value.as_str() {
            Some(path) if key == "path" => *value = json!(directory.join(path)),
            _ => anchor_paths(value, directory),
        }
    }
}
