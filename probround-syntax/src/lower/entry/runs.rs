//! Runs the function until it is known what types its literals have, which enums it reads, and
//! whether its loops end by themselves.

use super::annotated::Outcome;
use super::enum_input::UnnamedEnums;
use super::inputs::Arguments;
use super::missing::with_the_others;
use super::type_check;
use crate::gather::Gather;
use crate::lower::language::loops::Unrolling;
use crate::lower::machine::{Arena, Knowledge, Machine, Stop};
use crate::lower::values::at::At;
use crate::lower::{limits, Lowered, Refusal};
use crate::options::Options;
use crate::scope::{Names, Surroundings};
use probround_core::Format;
use proc_macro2::TokenStream;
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
    let attempt = |options: &Options| run_until_settled(signature, body, options, surroundings);
    attempt(options)
        .map_err(|refusal| with_the_others(refusal, options, &|more| attempt(more).err()))
}

fn run_until_settled(
    signature: &Signature,
    body: &Block,
    options: &Options,
    surroundings: &Surroundings<'_>,
) -> Result<Lowered, Refusal> {
    let (file, arena) = (OnceCell::new(), Arena::default());
    let names = Names::new(&signature.ident, surroundings, &file).with_code(signature, body);
    let (signature, body) = names.configured(signature, body);
    let mut known = Knowledge::new(names, &arena);
    let (name, mut enums) = (signature.ident.span(), UnnamedEnums::default());
    let (mut is_first_run, mut guesses) = (true, 0);
    let mut unrolling = Unrolling::default();
    while guesses < limits::RUNS {
        let mut machine = Machine::new(options, known, At::token(name, signature));
        machine.unrolling = unrolling;
        let mut arguments = Arguments::new(enums);
        let outcome = machine.run_annotated(signature, body, is_first_run, &mut arguments);
        let has_learned = machine.keep_awaited_types()? | machine.known.types.needs_another_run();
        match outcome {
            _ if has_learned && !machine.is_exhausted() => guesses += 1,
            Ok(outcome) => return finish(machine, signature, &arguments, &outcome),
            Err(Stop::Refused(refusal)) if arguments.enums.learn(&refusal) => {}
            Err(Stop::Refused(_)) if machine.unrolling.learn() => {}
            Err(Stop::Refused(refusal)) => return Err(*refusal),
            Err(Stop::Exit(_)) => {
                return Err(Refusal::new(
                    name,
                    "the function's signature cannot be evaluated",
                ))
            }
        }
        unrolling = machine.unrolling.again();
        (known, enums, is_first_run) = (machine.known, arguments.enums, false);
    }
    Err(Refusal::new(name, "cannot tell the types of the literals")
        .with_help("give them a suffix, such as `0.5f32`"))
}

fn finish<'a>(
    mut machine: Machine<'a>,
    signature: &Signature,
    arguments: &Arguments<'a>,
    outcome: &Outcome<'a>,
) -> Result<Lowered, Refusal> {
    machine.known.types.check()?;
    machine.check_extremes()?;
    let call = machine.portrait(signature, arguments, outcome);
    let mut type_check = TokenStream::new();
    if let Some(args) = &machine.options.args {
        let mut generics = call.generics.iter().map(|(name, _)| &**name).gather();
        if !generics.is_empty() || machine.context.own_trait.is_some() {
            generics.push("Self");
        }
        type_check = type_check::statement(args, arguments.draws, signature, &generics);
    }
    let (span, outputs) = (machine.at.span(), &outcome.outputs);
    let is_single = |&output: &_| machine.builder.format(output) == Format::F32;
    let (format, program) = match machine.judges_answers() {
        true => (Format::F64, machine.builder.finish_answer()),
        false if outputs.iter().all(is_single) => (Format::F32, machine.builder.finish(outputs)),
        false => (Format::F64, machine.builder.finish(outputs)),
    };
    Ok(Lowered {
        program: program.map_err(|error| Refusal::new(span, error.to_string()))?,
        format,
        assertions: machine.assertions.values,
        assumptions: machine.assumptions,
        conditions: machine.known.names.conditions(),
        type_check,
        call,
        sites: machine.sites,
    })
}
