//! What builds cost and make, seen by running Cargo on small crates of the tests' own.

mod cache;
mod crates;
mod editor;
mod fixture;
mod libraries;
mod messages;
mod rustdoc;
mod sources;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("builds")
}

/// The one target folder of these crates, so that probround is compiled once.
fn shared_target() -> PathBuf {
    scratch().join("target")
}

/// A package that is a workspace of its own.
struct Package(PathBuf);

impl Package {
    /// `tables` is the rest of its manifest, in which `ROOT` stands for the path of probround.
    fn new(name: &str, tables: &str) -> Self {
        let folder = scratch().join(name);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src")).unwrap();
        let tables = tables.replace("ROOT", &format!("{ROOT:?}"));
        let manifest =
            format!("[package]\nname = {name:?}\nedition = \"2021\"\n[workspace]\n{tables}");
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(
            Path::new(ROOT).join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )
        .unwrap();
        Self(folder)
    }

    /// The files of a [`fixture`].
    fn of_fixture(name: &str, text: &str) -> Self {
        let folder = scratch().join(name);
        let _ = fs::remove_dir_all(&folder);
        fixture::write(text, &folder, ROOT.as_ref());
        Self(folder)
    }

    fn write(&self, source: &str) {
        fs::write(self.0.join("src/lib.rs"), source).unwrap();
    }

    fn edit(&self, file: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.0.join(file)).unwrap();
        assert!(text.contains(from), "no {from:?} in {file}");
        fs::write(self.0.join(file), text.replace(from, to)).unwrap();
    }

    /// Cargo with these arguments.
    fn command(&self, arguments: &str) -> Command {
        let mut cargo = self.program(env!("CARGO"));
        cargo
            .args(["--quiet", "--color=never"])
            .args(arguments.split(' '));
        cargo
    }

    /// A program that runs in the package's folder, offline and with the cache off.
    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command
            .current_dir(&self.0)
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TARGET_DIR", shared_target())
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0")
            .env("PROBROUND_NO_CACHE", "1");
        command
    }

    /// Runs Cargo with the cache off unless `caches`. Its messages are the error if it fails.
    fn cargo(&self, arguments: &str, caches: bool) -> Result<(), String> {
        let setting = if caches { "0" } else { "1" };
        run(self.command(arguments).env("PROBROUND_NO_CACHE", setting)).map(drop)
    }

    /// Runs tests with these arguments, and gives the number that passed. All must.
    #[track_caller]
    fn passed(&self, arguments: &str) -> usize {
        let output = run(&mut self.command(arguments)).unwrap_or_else(|error| panic!("{error}"));
        let count = |rest: &str| rest.split(' ').next()?.parse::<usize>().ok();
        output.split("test result: ok. ").filter_map(count).sum()
    }
}

/// What the command prints. If it fails, its messages come first.
fn run(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    match output.status.success() {
        true => Ok(printed),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned() + &printed),
    }
}

/// The files at any depth under `folder`.
fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let within = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    };
    entries.flat_map(|entry| within(entry.path())).collect()
}
