//! What builds cost and make, seen by running Cargo on small crates of the tests' own.

mod cache;
mod libraries;
mod rustdoc;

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

/// A library crate that is a workspace of its own.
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

    fn write(&self, source: &str) {
        fs::write(self.0.join("src/lib.rs"), source).unwrap();
    }

    /// Runs Cargo with the cache off unless `caches`. Its messages are the error if it fails.
    fn cargo(&self, arguments: &str, caches: bool) -> Result<(), String> {
        let output = Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .args(["--offline", "--quiet", "--color=never"])
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", shared_target())
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0")
            .env("PROBROUND_NO_CACHE", if caches { "0" } else { "1" })
            .output()
            .unwrap();
        match output.status.success() {
            true => Ok(()),
            false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
        }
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
