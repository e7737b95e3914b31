//! Runs the function until its types are settled.

use super::annotated::Outcome;
use crate::lower::machine::{Arena, Knowledge, Machine, Stop};
use crate::lower::values::at::At;
use crate::lower::values::ty::Ty;
use crate::lower::{limits, Lowered, Refusal};
use crate::options::Options;
use crate::scope::{Names, Surroundings};
use probround_core::Format;
use std::cell::OnceCell;
use syn::{Block, Signature};

/// Lowers the function with this signature and body.
///
/// # Errors
///
/// Refuses code that cannot be modelled, and options that do not fit the function.
pub fn lower(
    signature: &Signature,
    body: &Block,
    options: &Options,
    surroundings: &Surroundings<'_>,
) -> Result<Lowered, Refusal> {
    let (file, arena) = (OnceCell::new(), Arena::default());
    let mut known = Knowledge::new(
        Names::new(&signature.ident, surroundings, &file).with_code(signature, body),
        &arena,
    );
    let whole = signature.ident.span();
    for run in 0..limits::RUNS {
        let mut machine = Machine::new(options, known, At::token(whole, signature));
        let outcome = machine.run_annotated(signature, body, run == 0);
        let has_learned = machine.keep_awaited_types()? | machine.known.types.needs_another_run();
        if machine.is_exhausted() || !has_learned {
            return match outcome {
                Ok(outcome) => finish(machine, signature, &outcome),
                Err(Stop::Refused(refusal)) => Err(*refusal),
                Err(Stop::Exit(_)) => Err(Refusal::new(
                    whole,
                    "the function's signature cannot be evaluated",
                )),
            };
        }
        known = machine.known;
    }
    Err(Refusal::new(whole, "cannot tell the types of the literals")
        .with_help("give them a suffix, such as `0.5f32`"))
}

fn finish<'a>(
    machine: Machine<'a>,
    signature: &Signature,
    outcome: &Outcome<'a>,
) -> Result<Lowered, Refusal> {
    let outputs = &outcome.outputs;
    machine.known.types.check()?;
    machine.check_extremes()?;
    let is_double = outputs
        .iter()
        .any(|&output| machine.builder.format(output) == Format::F64);
    let span = machine.at.span();
    let name = &signature.ident;
    Ok(Lowered {
        call: machine.portrait(outcome),
        callee: match machine.context.generic("Self").map(Ty::filled) {
            Some(Ty::Adt(adt, _)) => format!("{}::{name}", adt.name()),
            Some(Ty::Number(number)) => format!("{}::{name}", number.name()),
            _ => name.to_string(),
        },
        program: machine
            .builder
            .finish(outputs)
            .map_err(|error| Refusal::new(span, error.to_string()))?,
        format: if is_double { Format::F64 } else { Format::F32 },
        assertions: machine.assertions.values,
        assumptions: machine.assumptions,
        sites: machine.sites,
    })
}
