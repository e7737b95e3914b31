//! What a build script tells the compiler, which only running it can show.

use std::collections::HashMap;
use std::env;
use std::process::{Command, ExitCode, Stdio};

use cargo_metadata::{Message, PackageId};
use tempfile::TempDir;

use super::graph::Graph;

/// Set where Cargo runs this program in place of the compiler: the names of the packages to compile.
const WANTED: &str = "PROBROUND_SCRIPT_PACKAGES";

#[derive(Default)]
pub struct Script {
    /// The options of `cfg` that it sets.
    pub options: Vec<String>,
    /// What `env!` gives, `OUT_DIR` included.
    pub variables: HashMap<String, String>,
    /// Holds the files that it wrote.
    _target: Option<TempDir>,
}

impl Script {
    /// Runs `cargo check` in a directory of its own, where all fails at once that the package's script
    /// does not need.
    pub fn run(graph: &Graph, package: &PackageId) -> Option<Self> {
        let (target, mut check) = (tempfile::tempdir().ok()?, graph.check());
        let wanted = Vec::from_iter(graph.needed_by_script(package));
        let output = check
            .args(["--message-format=json", "--keep-going"])
            .env("CARGO_TARGET_DIR", target.path())
            .env("CARGO_BUILD_BUILD_DIR", target.path())
            .env("RUSTC_WRAPPER", env::current_exe().ok()?)
            .env(WANTED, wanted.join(" "))
            .env_remove("CARGO_CRATE_NAME")
            .stdin(Stdio::null())
            .output()
            .ok()?;
        let mut messages = Message::parse_stream(&output.stdout[..]).map_while(Result::ok);
        let script = messages.find_map(|message| match message {
            // A package that a macro needs too has its script run for the host as well.
            Message::BuildScriptExecuted(script)
                if script.package_id == *package
                    && !script.out_dir.starts_with(target.path().join("debug")) =>
            {
                Some(script)
            }
            _ => None,
        })?;
        let out_dir = ("OUT_DIR".to_owned(), script.out_dir.into_string());
        Some(Script {
            options: script.cfgs,
            variables: script.env.into_iter().chain([out_dir]).collect(),
            _target: Some(target),
        })
    }
}

/// Acts as the compiler for [`Script::run`], if that is what this process was started for.
pub fn wrap_rustc() -> Option<ExitCode> {
    let (wanted, arguments) = (env::var(WANTED).ok()?, Vec::from_iter(env::args_os()));
    // Cargo and build scripts also ask the compiler questions, which are about no crate.
    if env::var_os("CARGO_CRATE_NAME").is_some() {
        let package = env::var("CARGO_PKG_NAME").unwrap_or_default();
        let is_for_target = arguments.iter().any(|word| word == "--target");
        if is_for_target || !wanted.split(' ').any(|name| name == package) {
            return Some(ExitCode::FAILURE);
        }
    }
    let status = Command::new(arguments.get(1)?)
        .args(&arguments[2..])
        .status();
    Some(match status.is_ok_and(|status| status.success()) {
        true => ExitCode::SUCCESS,
        false => ExitCode::FAILURE,
    })
}
