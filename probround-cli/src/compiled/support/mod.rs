//! The three small crates that a build with drivers needs, and the compiler wrapper that adds them.
//!
//! Cargo resolves dependencies as it would for the user, and knows of none of this. It runs this
//! program in place of `rustc`, which then swaps each package's sources for their edited copy.

pub mod data;

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, ExitCode};

/// Set to the scratch directory when this program runs as the wrapper.
pub const WRAPPING: &str = "PROBROUND_WRAPPED_BUILD";

const FILES: [(&str, &str); 5] = [
    ("data.rs", include_str!("data.rs")),
    ("derive.rs", include_str!("derive.rs.in")),
    ("runtime.rs", include_str!("runtime.rs.in")),
    ("server.rs", include_str!("server.rs.in")),
    ("standard.rs", include_str!("standard.rs.in")),
];

/// The text of all three crates.
pub fn sources() -> String {
    FILES.map(|(_, text)| text).concat()
}

/// The compiler that Cargo would use in `directory`.
pub fn rustc(directory: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    command.current_dir(directory);
    command
}

/// Runs a command to its end, and gives its output or else its complaint.
pub fn output(command: &mut Command) -> Result<String, String> {
    let name = command.get_program().display().to_string();
    let output = command
        .output()
        .map_err(|error| format!("cannot run `{name}`: {error}"))?;
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if output.status.success() {
        Ok(out)
    } else {
        Err(err)
    }
}

/// Compiles the three crates in `scratch`, with the compiler of the package in `directory`.
pub fn build(scratch: &Path, directory: &Path, target: &str) -> Result<(), String> {
    let home = scratch.join("support");
    let written = std::fs::create_dir_all(&home).and_then(|()| {
        FILES
            .iter()
            .try_for_each(|(name, text)| std::fs::write(home.join(name), text))
    });
    written.map_err(|error| format!("cannot write in `{}`: {error}", home.display()))?;
    let library = ["--crate-type=rlib", "--target", target];
    for (name, file, flags) in [
        (
            "__probround_derive",
            "derive.rs",
            &["--crate-type=proc-macro"][..],
        ),
        ("__probround", "runtime.rs", &library),
        ("__probround_server", "server.rs", &library),
    ] {
        let mut command = rustc(directory);
        command
            .args(["--edition=2021", "--cap-lints=allow", "--crate-name", name])
            .args(flags);
        command.args(["--extern=__probround", "-L"]).arg(&home);
        output(command.arg("--out-dir").arg(&home).arg(home.join(file)))?;
    }
    Ok(())
}

/// Where the copy of the absolute `path` lies under `top`. Relative paths between copies still hold.
pub fn mirrored(top: &Path, path: &Path) -> PathBuf {
    let mut inside = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => inside.push(name),
            Component::ParentDir => drop(inside.pop()),
            _ => {}
        }
    }
    top.join(inside)
}

/// Where the copies of dependencies lie.
pub fn dependencies(scratch: &Path) -> PathBuf {
    scratch.join("dependencies")
}

/// Acts as the compiler, if that is what this process was started for.
pub fn wrap_rustc() -> Option<ExitCode> {
    let scratch = PathBuf::from(std::env::var_os(WRAPPING)?);
    let mut arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let mut command = Command::new(arguments.first()?);
    arguments.remove(0);
    let has = |start: &str| {
        arguments
            .iter()
            .any(|word| word.as_encoded_bytes().starts_with(start.as_bytes()))
    };
    // Build scripts and macros are compiled with no `--target`, and stay as they are.
    let (is_for_target, has_attribute, is_capped) =
        (has("--target"), has("probround="), has("--cap-lints"));
    if !is_capped {
        command.arg("--cap-lints=allow");
    }
    if is_for_target {
        for word in &mut arguments {
            let (original, copy) = (
                Path::new(word),
                mirrored(&dependencies(&scratch), Path::new(word)),
            );
            if original.is_absolute()
                && original.extension().is_some_and(|end| end == "rs")
                && copy.is_file()
            {
                *word = copy.into();
            }
        }
        let home = scratch.join("support");
        command.args([
            "--extern=__probround",
            "--extern=__probround_derive",
            "--extern=__probround_server",
        ]);
        if !has_attribute {
            let (start, end) = (std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
            let mut stand_in = OsString::from("--extern=probround=");
            stand_in.push(home.join(format!("{start}__probround_derive{end}")));
            command.arg(stand_in);
        }
        command.arg("-L").arg(home);
    }
    let status = command.args(arguments).env_remove(WRAPPING).status();
    let code = status
        .ok()
        .and_then(|status| u8::try_from(status.code()?).ok());
    Some(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
