//! The long hunt.

use clap::Parser;
use probround_hunt::{checkout, plant_faults, Case, Fault, Scratch, Tally, Witness};
use std::io;
use std::path::Path;
use std::process::ExitCode;

const MOST_GENERATED: u64 = 1_000_000;

/// Searches for thresholds that are too low.
#[derive(Parser)]
enum Command {
    /// Tries random functions, and fails if a threshold is too low or the macro crashes.
    Run {
        /// How many functions to try.
        #[arg(default_value_t = 10_000)]
        count: usize,
        /// The number of the first function, which is its seed.
        #[arg(long, default_value_t = 0)]
        from: u64,
        /// Tries only the functions whose source has this text, such as `args` or `shape: wrap`.
        #[arg(long, default_value = "")]
        containing: String,
    },
    /// Plants faults in a copy of the product, one at a time, and fails if one is not caught.
    Plant {
        /// The faults to plant, by how their names start; all of them if none is named.
        #[arg(value_parser = fault_name)]
        faults: Vec<String>,
        /// The most functions to try on each.
        #[arg(long, default_value_t = 4_000)]
        count: usize,
    },
    /// Prints the functions with these numbers.
    Show { numbers: Vec<u64> },
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run {
            count,
            from,
            containing,
        } => run(from, count, &containing),
        Command::Plant { faults, count } => plant(&faults, count),
        Command::Show { numbers } => {
            for number in numbers {
                println!("// function {number}\n{}", Case::generate(number).source);
            }
            Ok(true)
        }
    };
    match outcome {
        Ok(is_success) => ExitCode::from(u8::from(!is_success)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// The functions from the number `from` on that have `text`.
fn functions(from: u64, text: &str) -> impl Iterator<Item = Case> + '_ {
    // A text that no function has must not make the search endless.
    let numbers = from..from.saturating_add(MOST_GENERATED);
    numbers
        .map(Case::generate)
        .filter(move |case| case.source.contains(text))
}

/// `cases` in batches of `size`, each of which is compiled at once.
fn batches(mut cases: impl Iterator<Item = Case>, size: usize) -> impl Iterator<Item = Vec<Case>> {
    std::iter::repeat_with(move || cases.by_ref().take(size).collect::<Vec<_>>())
        .take_while(|batch| !batch.is_empty())
}

fn scratch(name: &str, product: &Path) -> io::Result<Scratch> {
    let directory = checkout().join("target/hunt").join(name);
    Scratch::new(&directory, &directory.join("target"), product, true)
}

fn run(from: u64, count: usize, text: &str) -> io::Result<bool> {
    let (scratch, mut tally) = (scratch("run", checkout())?, Tally::default());
    let mut tried = 0;
    for batch in batches(functions(from, text).take(count), 500) {
        tally.hunt(&scratch, &batch)?;
        tried += batch.len();
        let (unsound, crashes) = (tally.unsound.len(), tally.crashes.len());
        eprintln!("{tried} of {count} tried, {unsound} unsound, {crashes} crashed");
    }
    println!("{tally}");
    Ok(tally.is_clean() && tried == count)
}

fn plant(names: &[String], count: usize) -> io::Result<bool> {
    let copy = checkout().join("target/hunt/faulty");
    let mut scratch = scratch("plant", &copy)?;
    plant_faults(&copy)?;
    let is_wanted =
        |fault: &&Fault| names.is_empty() || names.iter().any(|name| fault.name.starts_with(name));
    let mut are_all_caught = true;
    for fault in Fault::all().filter(is_wanted) {
        let witness = match fault.witness {
            Witness::Function(text) => catch(fault, &mut scratch, functions(0, text).take(count))?
                .map(|number| format!("function {number}")),
            Witness::Test(filter) => fault.failing_test(&copy, filter)?,
        };
        match &witness {
            Some(witness) => println!("{}: caught by {witness}", fault.name),
            None => println!("{}: MISSED", fault.name),
        }
        are_all_caught &= witness.is_some();
    }
    Ok(are_all_caught)
}

/// The first of `cases` whose threshold is too low with `fault`, and not without it.
fn catch(
    fault: &Fault,
    scratch: &mut Scratch,
    cases: impl Iterator<Item = Case>,
) -> io::Result<Option<u64>> {
    let mut unsound = |fault, cases: &[Case]| {
        let mut tally = Tally::default();
        scratch.switch_to(fault);
        tally.hunt(scratch, cases).map(|()| tally.unsound)
    };
    for batch in batches(cases, 40) {
        for (number, _) in unsound(Some(fault), &batch)? {
            if unsound(None, &[Case::generate(number)])?.is_empty() {
                return Ok(Some(number));
            }
        }
    }
    Ok(None)
}

/// A fault's name, or the start of several.
fn fault_name(name: &str) -> Result<String, String> {
    let names: Vec<&str> = Fault::all().map(|fault| fault.name).collect();
    match names.iter().any(|known| known.starts_with(name)) {
        true => Ok(name.to_owned()),
        false => Err(format!("the faults are {}", names.join(", "))),
    }
}
