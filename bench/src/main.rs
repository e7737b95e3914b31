//! Prints probround's thresholds and times beside observed errors and published figures:
//!
//! ```console
//! cargo run --release -p probround-bench
//! ```
//!
//! With `-- --write` it also rewrites the tables of `docs/benchmarks.md` and their plot. It fails if
//! a threshold is below the observed error. With `-- --builds` it only times a user's builds.

mod analyzer;
mod builds;
mod case;
mod everyday;
mod figure;
mod gappa;
mod kernel;
mod kernels;
mod machine;
mod measure;
mod plot;
mod profile;
mod sampling;
mod table;

use measure::Figures;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// All that follows this line of the page is generated.
const MARKER: &str = "<!-- The rest of this page is written by the benchmark. -->\n";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match arguments.join(" ").as_str() {
        "" => benchmark(false),
        "--write" => benchmark(true),
        "--builds" => builds::measure().map(|builds| print!("{}", table::builds(&builds))),
        profile::COSTS => profile::print_costs(),
        profile::REPORTS => profile::reports().map(|text| print!("{text}")),
        _ => Err("usage: cargo run --release -p probround-bench [-- --write | --builds]".into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn benchmark(writes_docs: bool) -> Result<()> {
    let figures = Figures::measure()?;
    let tables = table::all(&figures);
    print!("{tables}");
    if let Some(name) = figures.first_unsound() {
        return Err(format!("a threshold of {name} is below the observed error").into());
    }
    if writes_docs {
        let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
        let page = fs::read_to_string(docs.join("benchmarks.md"))?;
        let (prose, _) = page
            .split_once(MARKER)
            .ok_or("docs/benchmarks.md has lost its marker")?;
        fs::write(
            docs.join("benchmarks.md"),
            format!("{prose}{MARKER}\n{tables}"),
        )?;
        fs::write(docs.join("benchmarks.svg"), plot::svg(&figures.kernels))?;
    }
    Ok(())
}
