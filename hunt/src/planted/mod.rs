//! Faults to plant in a copy of the product, to show that the hunt or the tests would find them.
//!
//! All are compiled in at once, each behind a test of an environment variable, so that the copy is
//! built only once. The checkout is never changed.

mod faults;

use crate::scratch::checkout;
use std::path::Path;
use std::process::Command;
use std::{fs, io};

/// The variable that names the fault which is switched on.
pub(crate) const SWITCH: &str = "PROBROUND_PLANTED_FAULT";

/// The packages that make up the attribute, besides `probround` itself.
const PACKAGES: [&str; 3] = ["probround-core", "probround-macros", "probround-syntax"];

/// A wrong expression to put in place of a right one.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// What is wrong.
    pub name: &'static str,
    /// A file under the sources of one of the packages.
    file: &'static str,
    /// Text that the file has once, with the right expression between `«` and `»`.
    site: &'static str,
    wrong: &'static str,
    /// What should catch it.
    pub witness: Witness,
}

/// What should catch a fault.
#[derive(Clone, Copy, Debug)]
pub enum Witness {
    /// A function of the hunt whose source has this text.
    Function(&'static str),
    /// A test of the analyzer whose name has this text. Draws cannot show a fault that only uses up
    /// the slack of a proof.
    Test(&'static str),
}

impl Fault {
    /// Every fault that can be planted.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        faults::ALL.iter().copied().flatten()
    }

    /// A test with `filter` in its name that fails in the `copy` with this fault, and not without it.
    pub fn failing_test(&self, copy: &Path, filter: &str) -> io::Result<Option<String>> {
        let test = |fault: &str, filter: &str| {
            Command::new(env!("CARGO"))
                .args([
                    "test",
                    "--offline",
                    "--package=probround-core",
                    "--lib",
                    filter,
                ])
                .env(SWITCH, fault)
                .env("CARGO_TARGET_DIR", copy.with_extension("target"))
                .current_dir(copy)
                .output()
        };
        let report = String::from_utf8_lossy(&test(self.name, filter)?.stdout).into_owned();
        let failure = |line| str::strip_prefix(line, "test ")?.strip_suffix(" ... FAILED");
        let failed = report.lines().find_map(failure);
        let control = test("", failed.unwrap_or(filter))?;
        if !control.status.success() {
            let log = String::from_utf8_lossy(&control.stderr);
            return Err(io::Error::other(format!(
                "the tests fail with no fault:\n{log}"
            )));
        }
        Ok(failed.map(str::to_owned))
    }

    /// `text` with the fault behind its switch.
    fn plant(&self, text: &str) -> Option<String> {
        let (before, rest) = self.site.split_once('«')?;
        let (right, after) = rest.split_once('»')?;
        let (site, name, wrong) = ([before, right, after].concat(), self.name, self.wrong);
        let switched = format!(
            "{before}(if crate::is_planted({name:?}) {{ {wrong} }} else {{ {right} }}){after}"
        );
        (text.matches(&site).count() == 1).then(|| text.replace(&site, &switched))
    }
}

/// Copies the checkout to `copy`, and plants every fault there.
pub fn plant_faults(copy: &Path) -> io::Result<()> {
    if copy.exists() {
        fs::remove_dir_all(copy)?;
    }
    for part in fs::read_dir(checkout())? {
        let name = part?.file_name();
        if name != "target" && name != ".git" {
            copy_all(&checkout().join(&name), &copy.join(&name))?;
        }
    }
    let sources = PACKAGES.map(|package| copy.join(package).join("src"));
    for fault in Fault::all() {
        let mut files = sources.iter().map(|sources| sources.join(fault.file));
        let planted =
            files.find_map(|file| Some((fault.plant(&fs::read_to_string(&file).ok()?)?, file)));
        let (text, file) = planted.ok_or_else(|| {
            let Fault {
                name, file, site, ..
            } = fault;
            io::Error::other(format!(
                "{file} has changed: give the fault {name} another site than `{site}`"
            ))
        })?;
        fs::write(file, text)?;
    }
    key_cache_by_fault(&sources[0].join("stored.rs"))?;
    let switch = format!(
        "fn is_planted(name: &str) -> bool {{
            static FAULT: std::sync::OnceLock<String> = std::sync::OnceLock::new();
            FAULT.get_or_init(|| std::env::var({SWITCH:?}).unwrap_or_default()) == name
        }}"
    );
    for root in sources.map(|sources| sources.join("lib.rs")) {
        fs::write(&root, fs::read_to_string(&root)? + &switch)?;
    }
    Ok(())
}

/// Adds the switch to what the cache knows of the analyzer's build, which is in `file`.
fn key_cache_by_fault(file: &Path) -> io::Result<()> {
    let (text, build) = (fs::read_to_string(file)?, r#"env!("PROBROUND_SOURCE")"#);
    if !text.contains(build) {
        return Err(io::Error::other(format!(
            "the cache's key has lost `{build}`"
        )));
    }
    fs::write(
        file,
        text.replace(build, &format!("({build}, std::env::var({SWITCH:?}))")),
    )
}

fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy_all(&from.join(&name), &to.join(&name))
        });
    }
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::copy(from, to).map(drop)
}
