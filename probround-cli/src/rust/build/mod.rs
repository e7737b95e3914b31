//! The build that Cargo would run for the chosen packages, features and target.

mod features;
mod graph;
mod key;
mod script;
mod stand_in;
mod target;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use cargo_metadata::{Package, PackageId, Target, TargetKind};
use probround_syntax::scope::build::{is_set_by_compiler, lists_option, NoBuild, Origin, Unit};
use probround_syntax::scope::Build;

use super::packages::Workspace;
use crate::args;
use crate::source::Source;
pub use features::feature_of;
use graph::Graph;
pub use key::Key;
pub use script::wrap_rustc;
use script::Script;
use target::Platform;

/// Options that tools set, and that no build script is expected to.
const SET_BY_TOOLS: [&str; 9] = [
    "clippy",
    "doc",
    "docsrs",
    "doctest",
    "fuzzing",
    "kani",
    "miri",
    "proc_macro",
    "rustfmt",
];

/// Asks Cargo and the compiler, offline, and only when an answer is needed.
pub struct CargoBuild {
    workspace: Option<Arc<Workspace>>,
    flags: args::Build,
    platform: Option<Option<Platform>>,
    graphs: HashMap<(PackageId, bool), Result<Graph, String>>,
    scripts: HashMap<(PackageId, PackageId), Option<Script>>,
}

impl CargoBuild {
    pub fn new(workspace: Option<Arc<Workspace>>, flags: &args::Build) -> Self {
        CargoBuild {
            workspace,
            flags: flags.clone(),
            platform: None,
            graphs: HashMap::new(),
            scripts: HashMap::new(),
        }
    }

    fn platform(&mut self) -> Option<&Platform> {
        let directory = self
            .workspace
            .as_ref()?
            .metadata
            .workspace_root
            .as_std_path();
        self.platform
            .get_or_insert_with(|| Platform::of(directory, self.flags.target.as_deref()))
            .as_ref()
    }

    fn graph(&mut self, key: &Key) -> Result<&Graph, String> {
        let triple = self.platform().map(|platform| platform.triple.clone());
        let workspace = self.workspace.as_ref().ok_or("there is no workspace")?;
        let resolve = || {
            Graph::resolve(
                workspace,
                key,
                &self.flags,
                &triple.ok_or("the compiler cannot be run")?,
            )
        };
        let graph = self.graphs.entry((key.member.clone(), key.is_for_tests));
        graph
            .or_insert_with(resolve)
            .as_ref()
            .map_err(String::clone)
    }

    fn package(&mut self, key: &Key) -> Result<&Package, String> {
        let workspace = self.workspace.as_ref();
        if workspace.is_some_and(|workspace| workspace.member(&key.package).is_some()) {
            let workspace = self.workspace.as_ref();
            return Ok(workspace
                .and_then(|workspace| workspace.member(&key.package))
                .ok_or("no such member")?);
        }
        let mut packages = self.graph(key)?.metadata.packages.iter();
        Ok(packages
            .find(|package| package.id == key.package)
            .ok_or("Cargo does not know this package")?)
    }

    fn features(&mut self, key: &Key) -> Option<BTreeSet<String>> {
        let workspace = Arc::clone(self.workspace.as_ref()?);
        let alone = workspace
            .member(&key.package)
            .filter(|_| key.package == key.member);
        let alone = alone.map(|package| features::own_features(package, &self.flags));
        // Only another member of the workspace could add to them.
        if workspace.metadata.workspace_members.len() == 1 && alone.is_some() {
            return alone;
        }
        self.graph(key)
            .ok()
            .and_then(|graph| graph.features(&key.package))
            .or(alone)
    }

    /// What the package's build script says. One that has none says nothing.
    fn script(&mut self, key: &Key) -> Option<&Script> {
        let id = (key.member.clone(), key.package.clone());
        if !self.scripts.contains_key(&id) {
            let script = match self
                .package(key)
                .ok()?
                .targets
                .iter()
                .any(Target::is_custom_build)
            {
                true => self
                    .graph(key)
                    .ok()
                    .and_then(|graph| Script::run(graph, &key.package)),
                false => Some(Script::default()),
            };
            self.scripts.insert(id.clone(), script);
        }
        self.scripts[&id].as_ref()
    }

    /// Whether the text of the package's build script suggests that it sets features itself.
    fn may_set_features(&mut self, key: &Key) -> bool {
        let targets = self
            .package(key)
            .map_or(&[][..], |package| &package.targets);
        let mut scripts = targets.iter().filter(|target| target.is_custom_build());
        scripts.any(|script| {
            std::fs::read_to_string(&script.src_path)
                .is_ok_and(|text| text.contains("rustc-cfg=feature"))
        })
    }
}

impl Build for CargoBuild {
    fn unit(&mut self, text: &str) -> Result<Unit, String> {
        let Some(key) = Key::parse(text) else {
            return NoBuild.unit(text);
        };
        let package = self.package(&key)?;
        let target = package.targets.get(key.target).ok_or("no such target")?;
        Ok(Unit {
            name: target.name.replace('-', "_"),
            root: Some(target.src_path.clone().into()),
            edition: target.edition.as_str().parse().unwrap_or(2024),
            origin: match package.repository {
                _ if target.is_proc_macro() && key.package != key.member => Origin::Macros,
                Some(_) => Origin::Published,
                None => Origin::Local,
            },
        })
    }

    fn dependency(&mut self, key: &str, name: &str) -> Option<String> {
        let key = Key::parse(key)?;
        let own = self.package(&key).ok()?;
        let is_declared = own
            .dependencies
            .iter()
            .any(|own| own.rename.as_ref().unwrap_or(&own.name).replace('-', "_") == name);
        let (package, target) = match library(own) {
            Some(target)
                if target != key.target && own.targets[target].name.replace('-', "_") == name =>
            {
                (own.id.clone(), target)
            }
            _ if own.dependencies.is_empty() => return None,
            _ => match self.graph(&key) {
                Ok(graph) => {
                    let package = graph.dependency(&key.package, name)?;
                    (package.id.clone(), library(package)?)
                }
                // Asking for the unit of this package gives the reason.
                Err(_) => (
                    is_declared.then(|| PackageId {
                        repr: name.to_owned(),
                    })?,
                    0,
                ),
            },
        };
        Some(
            Key {
                package,
                target,
                ..key
            }
            .text(),
        )
    }

    fn holds(&mut self, key: &str, name: &str, value: Option<&str>) -> Option<bool> {
        let key = Key::parse(key)?;
        if name == "test" {
            let target = self.package(&key).ok()?.targets.get(key.target)?;
            return Some(target.is_test() || target.is_bench());
        } else if name == "debug_assertions" && self.flags.release {
            return Some(false);
        } else if name == "feature" && self.features(&key)?.contains(value.unwrap_or_default()) {
            return Some(true);
        } else if name == "feature" && !self.may_set_features(&key) {
            return Some(false);
        }
        let is_set = lists_option(&self.platform()?.options, name, value);
        if is_set || is_set_by_compiler(name) || SET_BY_TOOLS.contains(&name) {
            return Some(is_set);
        }
        Some(lists_option(&self.script(&key)?.options, name, value))
    }

    fn variable(&mut self, key: &str, name: &str) -> Option<String> {
        let key = Key::parse(key)?;
        match name {
            "CARGO_MANIFEST_DIR" => {
                Some(self.package(&key).ok()?.manifest_path.parent()?.to_string())
            }
            _ => self.script(&key)?.variables.get(name).cloned(),
        }
    }

    fn read(&mut self, path: &Path) -> Option<String> {
        Source::read(path).ok().map(|source| source.text)
    }
}

/// Whether the workspace's compiler knows this target.
pub fn is_target(workspace: &Workspace, triple: &str) -> bool {
    Platform::of(workspace.metadata.workspace_root.as_ref(), Some(triple)).is_some()
}

/// The position of the package's library among its targets.
fn library(package: &Package) -> Option<usize> {
    let kinds = [
        TargetKind::Lib,
        TargetKind::RLib,
        TargetKind::DyLib,
        TargetKind::ProcMacro,
    ];
    package
        .targets
        .iter()
        .position(|target| target.kind.iter().any(|kind| kinds.contains(kind)))
}
