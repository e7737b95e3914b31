//! The packages that a member of a workspace is built with, and their features.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::process::Command;

use cargo_metadata::{DependencyKind, Metadata, MetadataCommand, Package, PackageId};
use tempfile::TempDir;

use super::features::selection;
use super::key::Key;
use super::stand_in::dependent;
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
                .any(|own| own.kind != DependencyKind::Build)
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

    /// The names of the packages that must be compiled for the host before the build script of `id` can
    /// run. A dependency that links a library hands values from its own script to that one.
    pub fn needed_by_script(&self, id: &PackageId) -> BTreeSet<&str> {
        let nodes = self.metadata.resolve.iter().flat_map(|all| &all.nodes);
        let nodes: HashMap<_, _> = nodes.map(|node| (&node.id, node)).collect();
        // Each package, with whether its library is needed too.
        let (mut pending, mut seen) = (vec![(id, false)], BTreeSet::new());
        while let Some((id, is_whole)) = pending.pop() {
            let Some(node) = nodes.get(id).filter(|_| seen.insert((id, is_whole))) else {
                continue;
            };
            for own in &node.deps {
                let is = |kind| own.dep_kinds.iter().any(|own| own.kind == kind);
                if is(DependencyKind::Build) || (is_whole && is(DependencyKind::Normal)) {
                    pending.push((&own.pkg, true));
                } else if is(DependencyKind::Normal) && self.metadata[&own.pkg].links.is_some() {
                    pending.push((&own.pkg, false));
                }
            }
        }
        let name = |(id, _)| self.metadata[id].name.as_str();
        seen.into_iter().map(name).collect()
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
