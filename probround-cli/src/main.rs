//! `cargo probround`: see, check and explain round-off thresholds.
//!
//! Imports go one way, through four layers:
//!
//! 1. `args` is the command line.
//! 2. `rust` and `formula` read `source`s into `case`s.
//! 3. The analyzer, `check` and `compiled` make a `finding` of each case.
//! 4. `output` writes the findings, and `commands` joins the layers.
//!
//! `arithmetic`, `parallel`, `progress` and `units` know none of them.

mod args;
mod arithmetic;
mod call;
mod case;
mod check;
mod commands;
mod compiled;
mod diagnostic;
mod finding;
mod formula;
#[cfg(test)]
mod fuzz;
mod output;
mod parallel;
mod progress;
mod rust;
mod source;
mod units;

use std::process::ExitCode;

/// Wrong usage, or anything else that keeps a command from giving its answer.
#[derive(Debug)]
struct Failure(String);

fn main() -> ExitCode {
    if let Some(status) = compiled::wrap_rustc().or_else(rust::wrap_rustc) {
        return status;
    }
    let arguments = args::parse();
    let outcome = parallel::with_large_stack(|| commands::run(&arguments))
        .unwrap_or_else(|error| Err(Failure(format!("cannot start a thread: {error}"))));
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(failure) => {
            output::terminal::complain(&failure, arguments.color);
            ExitCode::from(2)
        }
    }
}
