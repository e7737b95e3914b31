//! What only the build can tell: where the crates are, and how each is configured.

use std::path::{Path, PathBuf};

/// Answers for one build. It knows each crate by a key of its own choosing, and is asked only what a
/// function needs, since some answers take time.
pub trait Build: Send {
    /// The crate with this key.
    ///
    /// # Errors
    ///
    /// Says why its source cannot be found.
    fn unit(&mut self, key: &str) -> Result<Unit, String>;

    /// The key of the dependency that the crate knows by this name.
    fn dependency(&mut self, key: &str, name: &str) -> Option<String>;

    /// Whether `cfg(name = "value")` holds in the crate, or `cfg(name)` if there is no value.
    /// `None` if that cannot be known.
    fn holds(&mut self, key: &str, name: &str, value: Option<&str>) -> Option<bool>;

    /// What `env!(name)` gives in the crate, if that is known.
    fn variable(&mut self, key: &str, name: &str) -> Option<String>;

    /// The text of a source file.
    fn read(&mut self, path: &Path) -> Option<String> {
        std::fs::read_to_string(path).ok()
    }
}

/// A crate, as it is compiled.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The name that the crate gives itself, whatever its dependents call it.
    pub name: String,
    /// Its first file, if that is known.
    pub root: Option<PathBuf>,
    /// The year of its edition.
    pub edition: u16,
    /// What kind of code it has.
    pub origin: Origin,
}

/// What kind of code a crate has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A package that names its repository, and so is taken for the published one of its name.
    Published,
    /// Any other package.
    Local,
    /// Procedural macros, whose output cannot be known.
    Macros,
    /// A file with no manifest, of whose dependencies nothing is known.
    Lone,
}

/// A build of which nothing is known. The key of a crate is the path of a file in it.
#[derive(Clone, Copy, Debug)]
pub struct NoBuild;

impl Build for NoBuild {
    fn unit(&mut self, key: &str) -> Result<Unit, String> {
        let path = Path::new(key);
        let is_root = path.ends_with("lib.rs") || path.ends_with("main.rs");
        Ok(Unit {
            name: String::new(),
            root: is_root.then(|| path.to_owned()),
            edition: 2021,
            origin: Origin::Lone,
        })
    }

    fn dependency(&mut self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn holds(&mut self, _: &str, _: &str, _: Option<&str>) -> Option<bool> {
        None
    }

    fn variable(&mut self, _: &str, _: &str) -> Option<String> {
        None
    }
}

/// Whether the compiler sets this `cfg` itself, from the target and the profile.
pub fn is_set_by_compiler(name: &str) -> bool {
    name.starts_with("target_")
        || matches!(
            name,
            "unix" | "windows" | "panic" | "debug_assertions" | "overflow_checks" | "ub_checks"
        )
}

/// Whether a list of options, written as `rustc --print cfg` and `--cfg` write them, has this one.
pub fn lists_option(options: &[String], name: &str, value: Option<&str>) -> bool {
    options.iter().any(|option| match option.split_once('=') {
        Some((own, quoted)) => own.trim() == name && Some(quoted.trim().trim_matches('"')) == value,
        None => option.trim() == name && value.is_none(),
    })
}
