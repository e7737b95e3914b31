//! The command line.

mod build;
mod flags;

pub use build::{Build, PackageSpec};
pub use flags::Flags;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{value_parser, ArgGroup, Args, ColorChoice, Parser, Subcommand, ValueEnum};

/// The most draws for one function, each of which is kept.
const MAX_SAMPLES: u64 = 50_000_000;

/// See, check and explain floating-point round-off thresholds
#[derive(Debug, Parser)]
#[command(
    name = "cargo-probround",
    bin_name = "cargo probround",
    version,
    after_help = "Exit status: 0 if all is well, 1 if a budget is exceeded, a check fails or a function \
                  cannot be analyzed, 2 on wrong usage."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    pub color: ColorChoice,
    /// The number of threads, which changes no result [default: one a core]
    #[arg(short, long, global = true, value_name = "N", display_order = 100)]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List every annotated function with its threshold and budget
    Report {
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        listing: Listing,
    },
    /// Test each threshold against the errors of seeded draws
    Check {
        #[command(flatten)]
        selection: Selection,
        #[command(flatten)]
        listing: Listing,
        #[command(flatten)]
        sampling: Sampling,
        /// Test this figure in place of the threshold
        #[arg(long, value_name = "ERROR", value_parser = not_negative)]
        threshold: Option<f64>,
        /// Also build the functions with Cargo, and compare them with the recorded operations
        #[arg(long)]
        compiled: bool,
        /// Fail if an input is found on which the floats give NaN and the reals do not
        #[arg(long)]
        deny_nan: bool,
    },
    /// Show which operations and inputs make a function's error large
    Explain {
        /// The function: `length`, `Vec3::length` or `src/lib.rs:12`
        name: String,
        #[command(flatten)]
        selection: Selection,
        /// Also write a self-contained page with a plot
        #[arg(long, value_name = "FILE")]
        html: Option<PathBuf>,
        #[command(flatten)]
        sampling: Sampling,
    },
    /// Analyze formulas that are in no crate: FPCore, or the text format of ProbTaylor and PAF
    Analyze(Box<Analyze>),
}

#[derive(Clone, Debug, Args)]
pub struct Selection {
    /// Rust files, or directories of them [default: the current package]
    #[arg(value_name = "PATH", conflicts_with_all = ["package", "workspace", "manifest_path"])]
    pub paths: Vec<PathBuf>,
    /// A package of the workspace: `name`, `name@version` or a glob; may be repeated
    #[arg(short, long, value_name = "SPEC", conflicts_with = "workspace")]
    pub package: Vec<PackageSpec>,
    /// Every package of the workspace
    #[arg(long)]
    pub workspace: bool,
    /// The Cargo.toml to start from
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    #[command(flatten)]
    pub build: Build,
}

#[derive(Debug, Default, Args)]
pub struct Listing {
    /// How to write the results; `github` gives annotations for GitHub Actions
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub format: Format,
    /// Keep only what has this name; may be repeated
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    Github,
}

#[derive(Clone, Copy, Debug, Default, Args)]
pub struct Sampling {
    /// The number of draws for each function [default: 500 to 100000, by its cost]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=MAX_SAMPLES))]
    pub samples: Option<u64>,
    /// The seed of the draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

#[derive(Debug, Default, Args)]
#[command(group = ArgGroup::new("source").required(true).args(["files", "expr"]))]
pub struct Analyze {
    /// Formula files; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A formula, such as 'x * y + z'
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub expr: Option<String>,
    /// What to call the formula of --expr
    #[arg(long, conflicts_with = "files")]
    pub name: Option<String>,
    #[command(flatten)]
    pub listing: Listing,
    /// Also test each threshold, as `check` does
    #[arg(long)]
    pub check: bool,
    /// Fail if an input is found on which the floats give NaN and the reals do not
    #[arg(long, requires = "check")]
    pub deny_nan: bool,
    /// Show where the error comes from, as `explain` does
    #[arg(long, conflicts_with_all = ["check", "format"])]
    pub explain: bool,
    /// Also write the explanation as a self-contained page with a plot
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub sampling: Sampling,
    #[command(flatten, next_help_heading = "Options of the analysis")]
    pub flags: Flags,
}

/// Reads the command line, or exits with a message.
pub fn parse() -> Arguments {
    let mut words: Vec<_> = std::env::args_os().collect();
    // Cargo passes its subcommand's name on.
    if words.get(1).is_some_and(|word| word == "probround") {
        words.remove(1);
    }
    Arguments::parse_from(words)
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or("expected a finite number that is not negative")
}
