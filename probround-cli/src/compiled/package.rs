//! Finds the package and the target that hold a function, and writes a manifest that builds only those.
//!
//! The manifest stands alone and names just the dependencies of this build, so Cargo needs nothing
//! that an ordinary build would not have fetched, and never touches the user's lock file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::{
    Dependency, DependencyKind, Metadata, MetadataCommand, Package, Target, TargetKind,
};
use serde_json::{json, Value};

use super::support::output;
use crate::args::Build;

/// The name of the program that holds the drivers.
pub const PROGRAM: &str = "probround-drivers";

/// One crate with annotated functions.
pub struct Crate {
    pub name: String,
    pub root: PathBuf,
    pub directory: PathBuf,
    /// Absent for a file that is in no package, which is built as a library with no dependencies.
    home: Option<(Metadata, Package, Target)>,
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

/// Every entry that the chosen features lead to: `fast`, `dep:libm`, `glam/std` or `glam?/std`.
fn active_features(package: &Package, build: &Build) -> BTreeSet<String> {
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
fn key(dependency: &Dependency) -> &str {
    dependency.rename.as_ref().unwrap_or(&dependency.name)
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
