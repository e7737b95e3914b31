//! The target and the compiler's flags, as Cargo takes them from its configuration.

use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_metadata::cargo_platform;
use toml::{Table, Value};

pub struct Platform {
    pub triple: String,
    /// The options of `cfg` that the compiler and its flags set in the `dev` profile.
    pub options: Vec<String>,
}

impl Platform {
    /// That of a build in `directory`, for the target that was asked for or else the usual one.
    pub fn of(directory: &Path, target: Option<&str>) -> Option<Self> {
        let files = configuration(directory);
        let configured = files
            .iter()
            .find_map(|file| words(file.get("build")?.get("target")?).into_iter().next());
        let host = || {
            Some(
                rustc(directory, &["-vV".to_owned()])?
                    .iter()
                    .find_map(|line| line.strip_prefix("host: "))?
                    .to_owned(),
            )
        };
        let triple = target
            .map(str::to_owned)
            .or_else(|| variable("CARGO_BUILD_TARGET"))
            .or(configured)
            .or_else(host)?;
        let print = |flags: Vec<String>| {
            rustc(
                directory,
                &[
                    vec!["--print=cfg".to_owned(), format!("--target={triple}")],
                    flags,
                ]
                .concat(),
            )
        };
        let mut options = print(Vec::new())?;
        let flags = flags(&files, &triple, &options);
        if !flags.is_empty() {
            options = print(flags)?;
        }
        Some(Platform { triple, options })
    }
}

/// Those of the first source that has any: the environment, the target's tables, or `build`.
fn flags(files: &[Table], triple: &str, options: &[String]) -> Vec<String> {
    let split = |text: String| {
        text.split_whitespace()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    if let Some(encoded) = variable("CARGO_ENCODED_RUSTFLAGS") {
        return encoded
            .split_terminator('\x1f')
            .map(str::to_owned)
            .collect();
    } else if let Some(flags) = variable("RUSTFLAGS") {
        return split(flags);
    }
    let options: Vec<cargo_platform::Cfg> = options
        .iter()
        .filter_map(|option| option.parse().ok())
        .collect();
    let applies = |name: &str| {
        name.parse()
            .is_ok_and(|own: cargo_platform::Platform| own.matches(triple, &options))
    };
    let tables = files
        .iter()
        .rev()
        .filter_map(|file| file.get("target")?.as_table())
        .flatten();
    let mut flags: Vec<_> = tables
        .filter(|(name, _)| applies(name))
        .filter_map(|(_, table)| table.get("rustflags"))
        .flat_map(words)
        .collect();
    let own = format!(
        "CARGO_TARGET_{}_RUSTFLAGS",
        triple.to_uppercase().replace(['-', '.'], "_")
    );
    flags.extend(variable(&own).into_iter().flat_map(split));
    if flags.is_empty() {
        flags.extend(
            files
                .iter()
                .rev()
                .filter_map(|file| file.get("build")?.get("rustflags"))
                .flat_map(words),
        );
        flags.extend(
            variable("CARGO_BUILD_RUSTFLAGS")
                .into_iter()
                .flat_map(split),
        );
    }
    flags
}

/// Cargo's configuration files, the nearest first.
fn configuration(directory: &Path) -> Vec<Table> {
    let mut folders: Vec<_> = directory
        .ancestors()
        .map(|folder| folder.join(".cargo"))
        .collect();
    let home = variable("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let home = home.filter(|home| !folders.contains(home));
    folders.extend(home);
    let read = |folder: PathBuf| {
        ["config", "config.toml"].iter().find_map(|name| {
            std::fs::read_to_string(folder.join(name))
                .ok()?
                .parse()
                .ok()
        })
    };
    folders.into_iter().filter_map(read).collect()
}

/// The items of a list, or the words of a string.
fn words(value: &Value) -> Vec<String> {
    match value {
        Value::Array(items) => items
            .iter()
            .filter_map(Value::as_str)
            .map(str::to_owned)
            .collect(),
        other => other
            .as_str()
            .unwrap_or_default()
            .split_whitespace()
            .map(str::to_owned)
            .collect(),
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

/// The lines that the compiler prints.
fn rustc(directory: &Path, arguments: &[String]) -> Option<Vec<String>> {
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    let output = rustc.args(arguments).current_dir(directory).output().ok()?;
    let text = String::from_utf8(output.stdout)
        .ok()
        .filter(|_| output.status.success())?;
    Some(text.lines().map(str::to_owned).collect())
}
