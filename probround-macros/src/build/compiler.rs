//! The build, as the arguments of the running compiler describe it.

use super::artifact::Artifact;
use super::{target_options, values};
use probround_syntax::scope::build::{is_set_by_compiler, lists_option, Build, Origin, Unit};
use std::path::{Path, PathBuf};

/// The key of the crate that is being compiled.
pub const OWN_CRATE: &str = "";

/// The flags that are followed by a value which may end in `.rs` without being the crate's root.
const WITH_PATHS: [&str; 5] = ["-o", "--out-dir", "--remap-path-prefix", "-L", "--emit"];

pub struct Compiler {
    arguments: Vec<String>,
    /// What `rustc --print cfg` has said, by the flags that it was given.
    targets: Vec<(Vec<String>, Option<Vec<String>>)>,
    artifacts: Vec<(String, Artifact)>,
}

impl Compiler {
    pub fn running() -> Self {
        let mut arguments = Vec::new();
        for argument in std::env::args_os().skip(1) {
            let argument = argument.to_string_lossy();
            match argument
                .strip_prefix('@')
                .and_then(|file| std::fs::read_to_string(file).ok())
            {
                Some(more) => arguments.extend(more.lines().map(str::to_owned)),
                None => arguments.push(argument.into_owned()),
            }
        }
        Self {
            arguments,
            targets: Vec::new(),
            artifacts: Vec::new(),
        }
    }

    /// Whether the crate is built as someone else's dependency, for which Cargo caps the lints. With
    /// `-vv` it caps them at warnings, as it does for the user's own packages in `cargo fix`.
    pub fn is_for_another(&self) -> bool {
        match values(&self.arguments, "--cap-lints").first() {
            Some(&"allow") => true,
            Some(&"warn") => std::env::var_os("CARGO_PRIMARY_PACKAGE").is_none(),
            _ => false,
        }
    }

    fn root(&self) -> Option<PathBuf> {
        let mut previous = "";
        let is_root = |&argument: &&'_ String| {
            !argument.starts_with('-') && argument.ends_with(".rs") && Path::new(argument).is_file()
        };
        for argument in &self.arguments {
            if is_root(&argument) && !WITH_PATHS.contains(&previous) {
                return Some(argument.into());
            }
            previous = argument;
        }
        None
    }

    /// Whether the arguments are a compiler's. Another program that runs macros has its own.
    fn is_understood(&self) -> bool {
        self.root().is_some() || !values(&self.arguments, "--extern").is_empty()
    }

    fn artifact(&mut self, key: &str) -> Option<&mut Artifact> {
        if self.artifacts.iter().all(|(own, _)| own != key) {
            self.artifacts
                .push((key.to_owned(), Artifact::read(key.as_ref())?));
        }
        self.artifacts
            .iter_mut()
            .find(|(own, _)| own == key)
            .map(|(_, artifact)| artifact)
    }

    /// The options that the compiler sets itself in the crate with this key.
    fn target(&mut self, key: &str) -> Option<&[String]> {
        let mut flags = code_flags(&self.arguments);
        if key != OWN_CRATE {
            // `cargo rustc` gives its flags to the last crate alone.
            flags.retain(|flag| !is_about_processor(flag));
            let mut own = code_flags(&self.artifact(key)?.record()?.flags);
            own.retain(|flag| is_about_processor(flag));
            flags.append(&mut own);
        }
        if self.targets.iter().all(|(own, _)| *own != flags) {
            let options = target_options(&flags);
            self.targets.push((flags.clone(), options));
        }
        let (_, options) = self.targets.iter().find(|(own, _)| *own == flags)?;
        options.as_deref()
    }
}

/// Those of the arguments that may change the options of `cfg`, each in one word.
fn code_flags(arguments: &[String]) -> Vec<String> {
    let mut flags = Vec::new();
    for (flag, start) in [("--target", "--target="), ("--codegen", "-C"), ("-C", "-C")] {
        for value in values(arguments, flag) {
            flags.push(format!("{start}{value}"));
        }
    }
    flags.extend(arguments.iter().find(|argument| *argument == "-O").cloned());
    flags
}

fn is_about_processor(flag: &str) -> bool {
    flag.starts_with("-Ctarget")
}

impl Build for Compiler {
    fn unit(&mut self, key: &str) -> Result<Unit, String> {
        if key != OWN_CRATE {
            let stem = Path::new(key)
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy();
            let name = stem.split('-').next().unwrap_or_default();
            let reason = format!("the sources of the crate `{name}` were not found; only Cargo records where they are");
            return self
                .artifact(key)
                .map(|artifact| artifact.unit.clone())
                .ok_or(reason);
        }
        let (root, value) = (self.root(), |flag| values(&self.arguments, flag).pop());
        Ok(Unit {
            name: value("--crate-name").unwrap_or_default().to_owned(),
            origin: if root.is_some() {
                Origin::Local
            } else {
                Origin::Lone
            },
            edition: value("--edition")
                .and_then(|year| year.parse().ok())
                .unwrap_or(if root.is_some() { 2015 } else { 2021 }),
            root,
        })
    }

    fn dependency(&mut self, key: &str, name: &str) -> Option<String> {
        if key != OWN_CRATE {
            return self.artifact(key)?.dependency(name);
        }
        values(&self.arguments, "--extern")
            .into_iter()
            .find_map(|value| {
                let (own, path) = value.split_once('=')?;
                Artifact::key(path.as_ref()).filter(|_| own.rsplit(':').next() == Some(name))
            })
    }

    fn holds(&mut self, key: &str, name: &str, value: Option<&str>) -> Option<bool> {
        if !self.is_understood() {
            return None;
        } else if is_set_by_compiler(name) {
            let is_of_profile =
                matches!(name, "debug_assertions" | "overflow_checks" | "ub_checks");
            if key != OWN_CRATE && is_of_profile && has_own_profiles(key.as_ref()) {
                return None;
            }
            return Some(lists_option(self.target(key)?, name, value));
        } else if key != OWN_CRATE {
            return Some(
                name != "test" && lists_option(&self.artifact(key)?.record()?.options, name, value),
            );
        }
        let mut options: Vec<_> = values(&self.arguments, "--cfg")
            .into_iter()
            .map(str::to_owned)
            .collect();
        let program = std::env::current_exe().unwrap_or_default();
        let is_named = |start| {
            program
                .file_name()
                .is_some_and(|own| own.to_string_lossy().starts_with(start))
        };
        let implied = [
            (
                "test",
                self.arguments.iter().any(|argument| argument == "--test") && !is_named("rustdoc"),
            ),
            ("doc", is_named("rustdoc")),
            ("clippy", is_named("clippy")),
            ("miri", is_named("miri")),
            (
                "proc_macro",
                values(&self.arguments, "--crate-type").contains(&"proc-macro"),
            ),
        ];
        options.extend(
            implied
                .into_iter()
                .filter(|(_, holds)| *holds)
                .map(|(name, _)| name.to_owned()),
        );
        Some(lists_option(&options, name, value))
    }

    fn variable(&mut self, key: &str, name: &str) -> Option<String> {
        match key {
            OWN_CRATE => std::env::var(name).ok(),
            _ => self.artifact(key)?.variable(name),
        }
    }
}

/// Whether the workspace may give some packages checks that others do not have.
fn has_own_profiles(artifact: &Path) -> bool {
    let here = std::env::current_dir().unwrap_or_default();
    let has_override = |file: PathBuf| {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        let sets_checks =
            |table: &str| table.contains("debug-assertions") || table.contains("overflow-checks");
        text.split("\n[").any(|table| {
            table.starts_with("profile") && table.contains("package") && sets_checks(table)
        })
    };
    let mut folders = here.ancestors().chain(artifact.ancestors());
    folders.any(|folder| {
        has_override(folder.join("Cargo.toml")) || has_override(folder.join(".cargo/config.toml"))
    })
}
