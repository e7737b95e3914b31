//! What the macro can learn of the build that it runs in, without starting or waiting for Cargo.

mod artifact;
mod compiler;
mod editor;
mod fingerprint;
mod json;
mod manifest;

pub use compiler::{Compiler, OWN_CRATE};
pub use editor::Editor;

use std::path::PathBuf;
use std::process::Command;

/// The options of `cfg` that the compiler sets itself when it is given these flags.
fn target_options(flags: &[String]) -> Option<Vec<String>> {
    // The running program may be Clippy or rustdoc, which are installed beside their compiler.
    let name = format!("rustc{}", std::env::consts::EXE_SUFFIX);
    let beside = std::env::current_exe()
        .ok()
        .map(|own| own.with_file_name(&name));
    let program = beside
        .filter(|path| path.is_file())
        .or_else(|| std::env::var_os("RUSTC").map(PathBuf::from))
        .unwrap_or_else(|| name.into());
    let text = output(Command::new(program).args(["--print", "cfg"]).args(flags))?;
    Some(text.lines().map(str::to_owned).collect())
}

/// What the command prints, if it succeeds.
fn output(command: &mut Command) -> Option<String> {
    let output = command.output().ok()?;
    String::from_utf8(output.stdout)
        .ok()
        .filter(|_| output.status.success())
}

/// The values of `flag` among the arguments, written `--flag value` or `--flag=value`.
fn values<'a>(arguments: &'a [String], flag: &str) -> Vec<&'a str> {
    let mut found = Vec::new();
    for (at, argument) in arguments.iter().enumerate() {
        found.extend(match argument.strip_prefix(flag) {
            Some("") => arguments.get(at + 1).map(String::as_str),
            Some(rest) if flag.starts_with("--") => rest.strip_prefix('='),
            joined => joined,
        });
    }
    found
}
