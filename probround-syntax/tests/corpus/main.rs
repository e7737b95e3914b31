//! Rust that is easy to misread. Each snippet is compiled and run, and the recorded operations must
//! give the same bits, unless the snippet is marked as one that is refused.
//!
//! The files in `snippets/` hold the snippets. Each starts at a line `//# name`, or
//! `//# name refused`, is the root of a crate, and has a `pub fn f(x: f32, y: f32)` that returns a
//! float. Both inputs lie between -2 and 2. What stands before a file's first snippet is added to
//! each of them, but for these lines:
//!
//! - `//! edition 2018` sets the edition, which is otherwise 2021.
//! - `//! on x86_64` names the architecture that can run them. On another, what follows a line
//!   `//# means` in a snippet is compiled in its place, and a snippet without one is left out.
//!   Of the shared part, only what follows `//! for both` is then added.
//!
//! `CORPUS=text cargo test --test corpus` checks only the snippets whose `file::name` has that text.

mod build;
mod compiled;
mod snippet;

use probround_core::{Demand, Program};
use probround_syntax::lower::{lower, Refusal};
use probround_syntax::scope::{Position, Surroundings};
use probround_syntax::Options;
use snippet::Snippet;

/// Pairs of inputs: some with ties and zeros of either sign, and then seeded ones.
fn inputs() -> Vec<[f32; 2]> {
    let mut state = 1u32;
    let mut draw = |_| {
        state = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        state.cast_signed() as f32 / 2f32.powi(30)
    };
    let special = [[0.5, 0.5], [-1.5, 1.0], [1.0, -0.0], [-0.0, 0.75]];
    let drawn = (0..60).map(|_| std::array::from_fn(&mut draw));
    special.into_iter().chain(drawn).collect()
}

fn record(snippet: &Snippet) -> Result<Program, Refusal> {
    let source = &snippet.source;
    let is_it = |item: syn::Item| match item {
        syn::Item::Fn(function) if function.sig.ident == "f" => Some(function),
        _ => None,
    };
    let items = syn::parse_file(source).unwrap().items;
    let function = items.into_iter().find_map(is_it).unwrap();
    let before = &source[..source.rfind("pub fn f(x: f32").unwrap() + "pub fn ".len()];
    let position = Position {
        line: before.lines().count(),
        column: before.lines().last().unwrap().chars().count(),
    };
    let file = build::file_of(snippet);
    let options = "dist(x = uniform(-2, 2), y = uniform(-2, 2))";
    let options = Options::parse(options.parse().unwrap()).unwrap();
    let surroundings = Surroundings::Loaded {
        file: &file,
        position,
    };
    lower(&function.sig, &function.block, &options, &surroundings).map(|lowered| lowered.program)
}

/// The program's result, unless it counts the run as a failure.
fn run(program: &Program, inputs: [f32; 2]) -> Option<f64> {
    let values = program.run(&inputs.map(f64::from));
    let is_met = |requirement: &probround_core::Requirement| {
        let value = values[requirement.value.index()];
        match requirement.demand {
            Demand::Holds => value == 1.0,
            Demand::Finite => value.is_finite(),
            _ => true,
        }
    };
    let result = values[program.outputs()[0].index()];
    program.requirements().iter().all(is_met).then_some(result)
}

/// What is wrong with our reading of `snippet`, whose compiled code gives `results` or panics.
fn fault(snippet: &Snippet, results: &[Option<f64>]) -> Option<String> {
    let program = match record(snippet) {
        Ok(program) => program,
        Err(_) if snippet.is_refused => return None,
        Err(refusal) => return Some(format!("refused: {}", refusal.message)),
    };
    for (inputs, &compiled) in inputs().into_iter().zip(results) {
        let ours = run(&program, inputs);
        let agrees = match (ours, compiled) {
            (Some(a), Some(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (None, None) => true,
            _ => false,
        };
        if !agrees {
            return Some(format!("MISREAD at {inputs:?}: {ours:?} for {compiled:?}"));
        }
    }
    snippet
        .is_refused
        .then(|| "is now read, and rightly: remove its mark".to_owned())
}

#[test]
fn each_snippet_is_read_as_compiled_or_is_refused() {
    let snippets = snippet::all();
    let results = compiled::results(&snippets, &inputs());
    let wanted = std::env::var("CORPUS").unwrap_or_default();
    let (mut faults, mut count) = (String::new(), 0);
    for snippet in snippets.iter().filter(|own| own.name.contains(&wanted)) {
        let results = &results[&snippet.module()];
        assert_eq!(results.len(), inputs().len());
        let fault = std::panic::catch_unwind(|| fault(snippet, results));
        if let Some(fault) = fault.unwrap_or_else(|_| Some("the lowering panics".to_owned())) {
            faults += &format!("{}: {fault}\n", snippet.name);
        }
        count += 1;
    }
    assert!(count > 0, "no snippet has this name");
    assert!(faults.is_empty(), "of {count} snippets:\n{faults}");
}
