//! The packages that a member of a workspace is built with, and their features.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_metadata::{Metadata, MetadataCommand, Package, PackageId};
use tempfile::TempDir;
use toml::{Table, Value};

use super::Key;
use crate::args::Build;
use crate::rust::packages::Workspace;

pub struct Graph {
    pub metadata: Metadata,
    /// By name and version. Those in `metadata` are unified over all kinds of build.
    features: HashMap<(String, String), BTreeSet<String>>,
    invocation: Invocation,
    /// Holds the manifest, if that is not the user's.
    scratch: Option<TempDir>,
}

/// How to make Cargo see this build.
struct Invocation {
    /// Where Cargo's configuration and the toolchain are found.
    directory: PathBuf,
    manifest: PathBuf,
    is_locked: bool,
    /// The flags that choose packages and features.
    selection: Vec<String>,
    target: String,
}

impl Graph {
    /// Never uses the network, and never writes into the workspace.
    pub fn resolve(
        workspace: &Workspace,
        key: &Key,
        flags: &Build,
        target: &str,
    ) -> Result<Self, String> {
        let member = workspace.member(&key.member).ok_or("no such member")?;
        let invocation = |manifest: PathBuf, is_locked, selection| Invocation {
            directory: member.manifest_path.with_file_name("").into(),
            manifest,
            is_locked,
            selection,
            target: target.to_owned(),
        };
        let own = invocation(
            member.manifest_path.clone().into(),
            true,
            selection(workspace, member, flags),
        );
        if let Ok(graph) = Self::of(own, key.is_for_tests, None) {
            return Ok(graph);
        }
        // The lock file is missing or stale, or names packages that only tests or other members need
        // and that were never fetched. A package that depends on the member needs none of those.
        let mut failure = String::new();
        for (has_lock, has_tests) in [
            (true, key.is_for_tests),
            (true, false),
            (false, key.is_for_tests),
            (false, false),
        ] {
            let scratch = dependent(workspace, member, flags, (has_lock, has_tests))
                .map_err(|error| error.to_string())?;
            match Self::of(
                invocation(scratch.path().join("Cargo.toml"), false, Vec::new()),
                false,
                Some(scratch),
            ) {
                Ok(graph) => return Ok(graph),
                Err(error) => failure = error,
            }
        }
        let cause = failure
            .lines()
            .find(|line| line.starts_with("error"))
            .unwrap_or(&failure);
        Err(format!(
            "run `cargo fetch`, since the dependencies of `{}` cannot be found offline: {}",
            member.name,
            cause.trim_start_matches("error: ")
        ))
    }

    fn of(
        invocation: Invocation,
        has_tests: bool,
        scratch: Option<TempDir>,
    ) -> Result<Self, String> {
        let edges = if has_tests {
            "normal,dev,no-proc-macro"
        } else {
            "normal,no-proc-macro"
        };
        let mut tree = invocation.command("tree");
        tree.args([
            "--edges",
            edges,
            "--prefix=none",
            "--format={p}|{f}",
            "--target",
            &invocation.target,
        ]);
        let tree = output(tree.args(&invocation.selection))?;
        let mut metadata = invocation.command("metadata");
        metadata.args([
            "--format-version=1",
            "--filter-platform",
            &invocation.target,
        ]);
        // It takes no packages, and only has to know all that the features bring in.
        let features = invocation
            .selection
            .iter()
            .filter(|flag| !flag.starts_with("--package"));
        let metadata = MetadataCommand::parse(output(metadata.args(features))?)
            .map_err(|error| error.to_string())?;
        let features = tree.lines().filter_map(|line| {
            let (package, features) = line.trim_end_matches(" (*)").rsplit_once('|')?;
            let mut words = package.split(' ');
            let package = (
                words.next()?.to_owned(),
                words.next()?.strip_prefix('v')?.to_owned(),
            );
            Some((package, features.split(',').map(str::to_owned).collect()))
        });
        Ok(Graph {
            metadata,
            features: features.collect(),
            invocation,
            scratch,
        })
    }

    pub fn features(&self, id: &PackageId) -> Option<BTreeSet<String>> {
        let package = self
            .metadata
            .packages
            .iter()
            .find(|package| package.id == *id)?;
        self.features
            .get(&(package.name.to_string(), package.version.to_string()))
            .cloned()
    }

    /// The package that `id` knows by this name. The dependencies of a member's tests may belong to the
    /// package that stands in for them.
    pub fn dependency(&self, id: &PackageId, name: &str) -> Option<&Package> {
        let resolve = self.metadata.resolve.as_ref()?;
        let stand_in = resolve.root.as_ref().filter(|_| self.scratch.is_some());
        let nodes = [Some(id), stand_in].into_iter().flatten();
        let nodes = nodes.filter_map(|id| resolve.nodes.iter().find(|node| node.id == *id));
        let is_linked = |own: &&cargo_metadata::NodeDep| {
            own.dep_kinds
                .iter()
                .any(|own| own.kind != cargo_metadata::DependencyKind::Build)
        };
        let dependency = nodes
            .flat_map(|node| &node.deps)
            .filter(is_linked)
            .find(|own| own.name == name && own.pkg != *id)?;
        self.metadata
            .packages
            .iter()
            .find(|package| package.id == dependency.pkg)
    }

    /// `cargo check` for this build.
    pub fn check(&self) -> Command {
        let mut check = self.invocation.command("check");
        check
            .args(&self.invocation.selection)
            .args(["--target", &self.invocation.target]);
        check
    }
}

impl Invocation {
    fn command(&self, verb: &str) -> Command {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args([
            verb,
            "--color=never",
            if self.is_locked {
                "--frozen"
            } else {
                "--offline"
            },
        ]);
        cargo
            .arg("--manifest-path")
            .arg(&self.manifest)
            .current_dir(&self.directory);
        cargo
    }
}

/// What the command prints, or else its complaint.
fn output(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| format!("cannot run Cargo: {error}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}

/// Cargo unifies features over all the packages that it is asked to build.
fn selection(workspace: &Workspace, member: &Package, flags: &Build) -> Vec<String> {
    let mut selection = Vec::new();
    let chosen = workspace.chosen.iter().filter(|id| **id != member.id);
    for package in chosen.filter_map(|id| workspace.member(id)).chain([member]) {
        selection.push(format!("--package={}", package.id));
        let named = flags
            .feature_names()
            .filter_map(|name| feature_of(package, name));
        selection.extend(named.map(|name| match name.contains('/') {
            true => format!("--features={name}"),
            false => format!("--features={}/{name}", package.name),
        }));
    }
    selection.extend(flags.all_features.then(|| "--all-features".to_owned()));
    selection.extend(
        flags
            .no_default_features
            .then(|| "--no-default-features".to_owned()),
    );
    selection
}

/// What a name after `--features` means to the package: its own feature, or `dependency/feature`.
pub fn feature_of<'n>(package: &Package, name: &'n str) -> Option<&'n str> {
    match name.split_once('/') {
        Some((own, feature)) if own == package.name.as_str() => Some(feature),
        Some((other, _)) => {
            let mut dependencies = package.dependencies.iter();
            dependencies
                .any(|own| own.rename.as_ref().unwrap_or(&own.name) == other)
                .then_some(name)
        }
        None => package.features.contains_key(name).then_some(name),
    }
}

/// The features that the flags turn on in a package that is built alone.
pub fn own_features(package: &Package, flags: &Build) -> BTreeSet<String> {
    let mut pending: Vec<&str> = flags
        .feature_names()
        .filter_map(|name| feature_of(package, name))
        .collect();
    pending.extend((!flags.no_default_features).then_some("default"));
    pending.extend(
        package
            .features
            .keys()
            .filter(|_| flags.all_features)
            .map(String::as_str),
    );
    let mut features = BTreeSet::new();
    while let Some(entry) = pending.pop() {
        // `name/feature` turns an optional dependency on, and with it the feature of its name.
        let (name, is_dependency) = entry
            .split_once('/')
            .map_or((entry, false), |(name, _)| (name, true));
        let is_optional = package
            .dependencies
            .iter()
            .any(|own| own.optional && own.rename.as_ref().unwrap_or(&own.name) == name);
        if let Some(implied) = package
            .features
            .get(name)
            .filter(|_| is_optional || !is_dependency)
        {
            if features.insert(name.to_owned()) {
                pending.extend(implied.iter().map(String::as_str));
            }
        }
    }
    features
}

/// A package that depends on the member, with the workspace's patches and perhaps its lock file.
fn dependent(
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
