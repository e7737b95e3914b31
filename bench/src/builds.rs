//! What the attribute adds to `cargo check` of a user's crate, with Cargo's default profiles.

use crate::case::{self, Case};
use crate::{machine, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// The numbers of files in the two crates that show how reading scales.
const FILES: [usize; 2] = [50, 500];
const TYPES_IN_A_FILE: usize = 5;

/// The number of types in the one file that shows how the lookup of an operator scales.
const OPERATORS: usize = 2000;

const RUNS: usize = 5;

const WITH_GLAM: &str = "
    #[round_off(dist(a = uniform(-1, 1), b = uniform(-1, 1)))]
    pub fn triple(a: glam::Vec3A, b: glam::Vec3A) -> f32 { a.cross(b).dot(a + b) }";

/// An impl of `Scale` could be in any file, so all must be read.
const WITH_FILES: &str = "
    pub trait Scale { fn scale(self, by: f32) -> f32; }
    #[round_off(dist(x = uniform(-1, 1), y = uniform(-1, 1)))]
    pub fn scaled(x: f32, y: f32) -> f32 { (part0::Value0(x) * part0::Value0(y)).scale(y) }";

const ALONE: &str = "
    pub trait Scale { fn scale(self, by: f32) -> f32; }
    #[round_off(dist(x = uniform(-1, 1), y = uniform(-1, 1)))]
    pub fn scaled(x: f32, y: f32) -> f32 { x * y * y }";

/// What one run of Cargo takes, or how much more it takes than another.
#[derive(Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    /// The most memory that one process held, where GNU `time` is there to tell.
    pub megabytes: Option<f64>,
}

/// What the attribute adds to a check.
pub struct Builds {
    /// Each method, and the mean seconds for a kernel when it is analyzed and when it is unchanged.
    pub kernels: Vec<(&'static str, [f64; 2])>,
    /// Functions that need more or less of the code around them, each with its description.
    pub reading: Vec<(String, Usage)>,
}

/// A scratch crate that depends on this checkout and on glam.
struct Crate(PathBuf);

pub fn measure() -> Result<Builds> {
    let user = Crate::new()?;
    Ok(Builds {
        kernels: kernels(&user)?,
        reading: reading(&user)?,
    })
}

fn kernels(user: &Crate) -> Result<Vec<(&'static str, [f64; 2])>> {
    let cases: Vec<Case> = case::all()
        .into_iter()
        .filter(|case| case.kernel.is_some())
        .collect();
    let mut kernels = Vec::new();
    for method in ["auto", "sampled"] {
        let item = |(index, case): (usize, &Case)| {
            let function = case
                .source
                .replace("fn kernel", &format!("pub fn kernel{index}"));
            format!(
                "#[round_off({}, method = {method:?})]\n{function}\n",
                case.dist
            )
        };
        let source: String = cases.iter().enumerate().map(item).collect();
        let each = |added: Usage| added.seconds / cases.len() as f64;
        let analyzed = each(user.added_by_attributes(&source, false, 1)?);
        let unchanged = each(user.added_by_attributes(&source, true, RUNS)?);
        kernels.push((method, [analyzed, unchanged]));
    }
    Ok(kernels)
}

fn reading(user: &Crate) -> Result<Vec<(String, Usage)>> {
    let glam_itself = least_of(3, || {
        user.cargo(&["clean", "--package=glam"], false)?;
        user.cargo(&["check", "--package=glam"], false)
    })?;
    let [few, many] = FILES;
    let crates = [
        (
            "The first function that uses glam".to_owned(),
            WITH_GLAM.to_owned(),
        ),
        (
            format!("The first function that needs all of {few} files"),
            user.modules(few)? + WITH_FILES,
        ),
        (
            format!("The first function that needs all of {many} files"),
            user.modules(many)? + WITH_FILES,
        ),
        (
            format!("The first function that picks one of {OPERATORS} `impl Mul` in its file"),
            format!("pub mod part0 {{\n{}}}{WITH_FILES}", types(OPERATORS)),
        ),
        (
            "A function that needs no other file, in a crate of one file".to_owned(),
            ALONE.to_owned(),
        ),
        (
            format!("The same in a crate of {many} files"),
            user.modules(many)? + ALONE,
        ),
    ];
    let mut rows = vec![(
        "For comparison, all of `cargo check` on glam".to_owned(),
        glam_itself,
    )];
    for (name, source) in crates {
        rows.push((name, user.added_by_attributes(&source, false, RUNS)?));
    }
    Ok(rows)
}

/// The source of `count` types, with an operator and a method each.
fn types(count: usize) -> String {
    let items = |index: usize| {
        format!(
            "pub struct Value{index}(pub f32);\n\
             impl core::ops::Mul for Value{index} {{\n    type Output = Self;\n    \
             fn mul(self, other: Self) -> Self {{ Self(self.0 * other.0) }}\n}}\n\
             impl crate::Scale for Value{index} {{\n    fn scale(self, by: f32) -> f32 {{ self.0 * by }}\n}}\n"
        )
    };
    (0..count).map(items).collect()
}

/// The quickest run, since noise only ever adds.
fn least_of(runs: usize, mut run: impl FnMut() -> Result<Usage>) -> Result<Usage> {
    let mut least = run()?;
    for _ in 1..runs {
        let usage = run()?;
        if usage.seconds < least.seconds {
            least = usage;
        }
    }
    Ok(least)
}

impl Crate {
    fn new() -> Result<Self> {
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("..")
            .canonicalize()?;
        let user = Self(checkout.join("target/bench-user"));
        fs::create_dir_all(user.0.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2021\"\n\n[workspace]\n\n\
             [dependencies]\nglam = \"0.34\"\nprobround = {{ path = {checkout:?} }}\n"
        );
        fs::write(user.0.join("Cargo.toml"), manifest)?;
        fs::copy(checkout.join("Cargo.lock"), user.0.join("Cargo.lock"))?;
        user.check("", false)?;
        Ok(user)
    }

    /// Writes `count` files of types, and gives their `mod` items.
    fn modules(&self, count: usize) -> Result<String> {
        let (text, mut declarations) = (types(TYPES_IN_A_FILE), String::new());
        for file in 0..count {
            fs::write(self.0.join(format!("src/part{file}.rs")), &text)?;
            declarations += &format!("pub mod part{file};\n");
        }
        Ok(declarations)
    }

    /// How much more a check of `source` takes than one without its attributes.
    fn added_by_attributes(&self, source: &str, uses_cache: bool, runs: usize) -> Result<Usage> {
        let plain = source.lines().filter(|line| !line.contains("#[round_off"));
        let plain = plain.collect::<Vec<_>>().join("\n");
        // The first check of each fills the compiler's cache, and the attribute's.
        let [with, without] = [source, &plain].map(|source| {
            self.check(source, uses_cache)?;
            least_of(runs, || self.check(source, uses_cache))
        });
        let (with, without) = (with?, without?);
        Ok(Usage {
            seconds: (with.seconds - without.seconds).max(0.0),
            megabytes: with
                .megabytes
                .zip(without.megabytes)
                .map(|(with, without)| (with - without).max(0.0)),
        })
    }

    /// Saves the crate's root again, and checks the crate.
    fn check(&self, source: &str, uses_cache: bool) -> Result<Usage> {
        let root = format!("#![allow(warnings)]\nuse probround::round_off;\n{source}\n");
        fs::write(self.0.join("src/lib.rs"), root)?;
        self.cargo(&["check"], uses_cache)
    }

    fn cargo(&self, arguments: &[&str], uses_cache: bool) -> Result<Usage> {
        let has_time = machine::has_gnu_time();
        let mut command = Command::new(if has_time { "time" } else { env!("CARGO") });
        if has_time {
            command.args(["--format=%M", env!("CARGO")]);
        }
        command
            .args(arguments)
            .args(["--quiet", "--target-dir=target"])
            .env("PROBROUND_NO_CACHE", if uses_cache { "0" } else { "1" })
            .current_dir(&self.0);
        let start = Instant::now();
        let output = command.output()?;
        let (seconds, log) = (
            start.elapsed().as_secs_f64(),
            String::from_utf8(output.stderr)?,
        );
        if !output.status.success() {
            return Err(format!("`cargo {}` failed:\n{log}", arguments.join(" ")).into());
        }
        let kilobytes = log.lines().last().and_then(|line| line.parse::<f64>().ok());
        Ok(Usage {
            seconds,
            megabytes: kilobytes.map(|kilobytes| kilobytes * 1024.0 / 1e6),
        })
    }
}
