//! Runs this program again, built with or without optimization.

use crate::everyday::FUNCTIONS;
use crate::{analyzer, case, machine, Result};
use std::collections::HashMap;
use std::process::{Command, Stdio};

/// Makes this program print the [`Cost`] of each case.
pub const COSTS: &str = "--costs";
/// Makes this program print whether it is optimized, and then some reports in full.
pub const REPORTS: &str = "--reports";

/// Functions that reach what the kernels do not: other families, library calls, branches, `f64`.
const VARIED: [(&str, &str); 7] = [
    (
        r#"dist(x = normal(0, 1), y = laplace(1, 2)), method = "sampled", confidence = 0.9"#,
        "fn f(x: f64, y: f64) -> f64 { x.exp() * y.sin() }",
    ),
    (
        "dist(x = log_normal(0, 1), y = rayleigh(2))",
        "fn f(x: f64, y: f64) -> f64 { (x.ln() * y.sin()).exp() + x.powf(0.3) }",
    ),
    (
        r#"dist(x = arcsine(-1, 1), y = exponential(3)), error = "relative""#,
        "fn f(x: f32, y: f32) -> f32 { if x < y { x.acos() } else { y.atan2(x) } }",
    ),
    (
        "dist(x = normal(0, 1), y = normal(0, 1)), confidence = 0.9999, budget = 1e-9",
        "fn f(x: f32, y: f32) -> f32 { (x + 1.0) / y }",
    ),
    (
        r#"dist(x = log_uniform(1e-3, 10), y = range(1, 2)), confidence = 1, error = "ulps""#,
        "fn f(x: f64, y: f64) -> f64 { x.hypot(y).mul_add(0.1, y.sqrt()) }",
    ),
    (
        r#"dist(x = arcsine(-1, 2), y = log_normal(0, 0.5)), method = "markov""#,
        "fn f(x: f64, y: f64) -> f64 { x * y - 0.1 * x }",
    ),
    (
        r#"dist(x = laplace(0, 1), y = rayleigh(1)), method = "central""#,
        "fn f(x: f32, y: f32) -> f32 { x / (y + 0.3) }",
    ),
];

#[derive(Clone, Copy)]
pub enum Profile {
    /// As Cargo builds a macro and its dependencies unless told otherwise.
    Unoptimized,
    Optimized,
}

/// The cost of each case, by its name.
pub type Costs = HashMap<String, Cost>;

/// What the analysis of one case takes.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The most memory that the process has held so far, where the system tells.
    pub megabytes: Option<f64>,
}

impl Profile {
    /// The cost of each case in this profile.
    pub fn costs(self) -> Result<Costs> {
        let parse = |line: &str| {
            let (name, figures) = line.split_once('\t').ok_or("a name is missing")?;
            let mut figures = figures.split_whitespace().map(str::parse);
            let cost = Cost {
                seconds: figures.next().ok_or("a time is missing")??,
                megabytes: figures.next().transpose()?,
            };
            Ok((name.to_owned(), cost))
        };
        self.run(COSTS)?.lines().map(parse).collect()
    }

    fn run(self, flag: &str) -> Result<String> {
        let profile: &[&str] = match self {
            // The workspace optimizes this dependency for its tests, but a user's build does not.
            Self::Unoptimized => &["--config", "profile.dev.package.num-bigint.opt-level=0"],
            Self::Optimized => &["--release"],
        };
        let output = Command::new(env!("CARGO"))
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(["run", "--quiet"])
            .args(profile)
            .args(["--", flag])
            .stderr(Stdio::inherit())
            .output()?;
        if !output.status.success() {
            return Err(format!("`cargo run {} -- {flag}` failed", profile.join(" ")).into());
        }
        Ok(String::from_utf8(output.stdout)?)
    }
}

pub fn print_costs() -> Result<()> {
    let print = |name: &str, run: &dyn Fn() -> Result<()>| -> Result<()> {
        let time = analyzer::least_time(run)?;
        let memory = machine::peak_megabytes().map(|megabytes| megabytes.to_string());
        println!(
            "{name}\t{} {}",
            time.as_secs_f64(),
            memory.unwrap_or_default()
        );
        Ok(())
    };
    let cases = case::all()
        .into_iter()
        .map(|case| [case.name, case.dist, case.source]);
    for [name, options, source] in cases.chain(case::of_100_operations()) {
        print(&name, &|| analyzer::analyze(&options, &source).map(drop))?;
    }
    for function in FUNCTIONS {
        print(function.name, &|| function.threshold("").map(drop))?;
    }
    Ok(())
}

/// `Debug` prints a float so that it reads back the same, so equal text means equal bits.
pub fn reports() -> Result<String> {
    let mut text = format!("debug assertions: {}\n", cfg!(debug_assertions));
    let cases = case::all();
    let small = cases.iter().filter(|case| case.ranges.len() <= 1000);
    for (options, source) in small.map(|case| (&*case.dist, &*case.source)).chain(VARIED) {
        text += &format!("{options}: {:?}\n", analyzer::analyze(options, source)?);
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn debug_and_release_builds_give_the_same_bits() {
        let other = match cfg!(debug_assertions) {
            true => Profile::Optimized,
            false => Profile::Unoptimized,
        };
        let (ours, theirs) = (reports().unwrap(), other.run(REPORTS).unwrap());
        let [ours, theirs] = [&ours, &theirs].map(|text| text.lines().collect::<Vec<_>>());
        assert_ne!(ours[0], theirs[0], "both builds have one profile");
        assert!(ours.len() > 100 && ours.len() == theirs.len());
        for (ours, theirs) in ours.iter().zip(&theirs).skip(1) {
            assert_eq!(ours, theirs);
        }
    }
}
