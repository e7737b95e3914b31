//! What a build script tells the compiler, which only running it can show.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::Stdio;

use cargo_metadata::{Message, PackageId};
use tempfile::TempDir;

use super::graph::Graph;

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
    /// Starts `cargo check` in a directory of its own, and ends it once the package's script has run.
    pub fn run(graph: &Graph, package: &PackageId) -> Option<Self> {
        let (target, mut check) = (tempfile::tempdir().ok()?, graph.check());
        check.args(["--message-format=json", "--keep-going"]);
        check
            .env("CARGO_TARGET_DIR", target.path())
            .env("CARGO_BUILD_BUILD_DIR", target.path());
        let mut cargo = check
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        let messages = cargo
            .stdout
            .take()
            .map(|output| Message::parse_stream(BufReader::new(output)));
        let script = messages
            .into_iter()
            .flatten()
            .map_while(Result::ok)
            .find_map(|message| match message {
                // A package that a macro needs too has its script run for the host as well.
                Message::BuildScriptExecuted(script)
                    if script.package_id == *package
                        && !script.out_dir.starts_with(target.path().join("debug")) =>
                {
                    Some(script)
                }
                _ => None,
            });
        // It fails only if Cargo has ended already.
        let _ = cargo.kill();
        cargo.wait().ok()?;
        let script = script?;
        let out_dir = ("OUT_DIR".to_owned(), script.out_dir.into_string());
        Some(Script {
            options: script.cfgs,
            variables: script.env.into_iter().chain([out_dir]).collect(),
            _target: Some(target),
        })
    }
}
