//! Packages of several files, each kept as one text in `fixtures/`. The command's tests use them too.
//!
//! A line `//- path` starts a file, and `ROOT` in a manifest stands for the path of probround. A line
//! `@name: gain` stands for an annotated function that multiplies a rounded sum by the expression
//! `gain`, and for a test of it. The right gain is a power of two, which scales the threshold exactly,
//! and wrong readings lead to other gains. So the test compares the const with what the compiled
//! function multiplies by.
//!
//! A line `@name "phrase": gain` is a function that must be refused with that phrase, and has no test.

use std::fs;
use std::path::Path;

/// An annotated function of a fixture.
pub struct Case<'a> {
    pub name: &'a str,
    /// A part of the error, if it is refused.
    pub refusal: Option<&'a str>,
    gain: &'a str,
}

impl<'a> Case<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let line = line.trim_start().strip_prefix('@')?;
        let (name, rest) = line.split_at(line.find([':', ' '])?);
        let (refusal, gain) = match rest.strip_prefix(" \"") {
            Some(rest) => rest
                .split_once("\":")
                .map(|(own, gain)| (Some(own), gain))?,
            None => (None, &rest[1..]),
        };
        Some(Self {
            name,
            refusal,
            gain,
        })
    }

    /// It is on one line, so that the lines of a file stay where they are.
    fn code(&self) -> String {
        let Self { name, gain, .. } = self;
        let function = annotated(name, gain);
        let constant = format!("{}_ROUND_OFF", name.to_uppercase());
        match self.refusal {
            Some(_) => format!("{function} const _: () = assert!({constant} > 1e30);"),
            None => format!(
                "{function} #[test] fn {name}_is_read() {{ {} \
                assert_eq!({constant} / UNIT_ROUND_OFF, {name}(1.0) / unit(1.0)); }}",
                annotated("unit", "1.0")
            ),
        }
    }
}

fn annotated(name: &str, gain: &str) -> String {
    format!(
        "#[probround::round_off(dist(x = uniform(1, 2)))] \
        pub fn {name}(x: f32) -> f32 {{ let gain: f32 = {gain}; (x + 0.1) * gain }}"
    )
}

pub fn cases(fixture: &str) -> impl Iterator<Item = Case<'_>> {
    fixture.lines().filter_map(Case::parse)
}

/// Writes the files into `folder`, with the lock file of the checkout at `root`.
pub fn write(fixture: &str, folder: &Path, root: &Path) {
    let fixture = fixture.replace("\r\n", "\n");
    for file in fixture.split("\n//- ").skip(1) {
        let (path, text) = file.split_once('\n').unwrap_or((file, ""));
        let expanded = |line: &str| match Case::parse(line) {
            Some(case) => case.code() + "\n",
            None => line.replace("path = ROOT", &format!("path = {root:?}")) + "\n",
        };
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.lines().map(expanded).collect::<String>()).unwrap();
    }
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}
