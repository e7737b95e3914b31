//! The inputs of runs: how many to draw, drawing them, and showing them.

use probround_core::{Binary, Format, Op, Program, Unary};
use serde::Serialize;

use super::sample;
use crate::args::Sampling;
use crate::arithmetic::machine;
use crate::arithmetic::random::Random;
use crate::case::Problem;

/// The most inputs that a line of text lists.
const MAX_SHOWN_INPUTS: usize = 12;

/// The inputs of one run.
#[derive(Clone, Debug)]
pub struct Run {
    pub inputs: Vec<Argument>,
    /// The call as Rust, ready for a test. Absent for a formula.
    pub call: Option<String>,
    /// Whether the inputs are not the arguments themselves, but make them or pick their variants.
    is_indirect: bool,
}

/// The value of one input in one run.
#[derive(Clone, Debug, Serialize)]
pub struct Argument {
    pub name: String,
    pub value: f64,
    /// The shortest text that gives the value in the input's type.
    #[serde(skip)]
    spelling: String,
}

impl Run {
    pub fn of(problem: &Problem, draws: &[f64]) -> Option<Self> {
        let (program, values) = (&problem.program, machine::run(&problem.program, draws)?);
        let inputs = program.inputs().iter().map(|input| {
            let value = values[input.value.index()];
            let spelling = match program.nodes()[input.value.index()].format {
                Format::F64 => format!("{value:?}"),
                _ => format!("{:?}", value as f32),
            };
            Argument {
                name: input.name.clone(),
                value,
                spelling,
            }
        });
        Some(Run {
            inputs: inputs.collect(),
            call: problem
                .call
                .as_ref()
                .map(|call| call.text(program, &values)),
            is_indirect: program
                .inputs()
                .iter()
                .any(|input| input.name.contains(' '))
                || program
                    .nodes()
                    .iter()
                    .any(|node| matches!(node.op, Op::Argument(_))),
        })
    }

    /// " at x = 0.5, y = -3", to follow what happens there. It is empty if there are no inputs.
    pub fn at(&self) -> String {
        let count = self.inputs.len();
        if let Some(call) = self
            .call
            .as_ref()
            .filter(|_| self.is_indirect && count <= MAX_SHOWN_INPUTS)
        {
            return format!(" at `{call}`");
        }
        let shown = self.inputs.iter().take(MAX_SHOWN_INPUTS);
        let mut inputs: Vec<_> = shown
            .map(|input| format!("{} = {}", input.name, input.spelling))
            .collect();
        inputs.extend(
            (count > MAX_SHOWN_INPUTS).then(|| format!("and {} more", count - MAX_SHOWN_INPUTS)),
        );
        if inputs.is_empty() {
            return String::new();
        }
        format!(" at {}", inputs.join(", "))
    }

    /// The same with every input, so that the run can be repeated.
    pub fn in_full(&self) -> String {
        let inputs: Vec<_> = self
            .inputs
            .iter()
            .map(|input| format!("{} = {}", input.name, input.spelling))
            .collect();
        self.call.clone().unwrap_or_else(|| inputs.join(", "))
    }
}

/// The number of draws that was asked for, or else one that takes about the same work for any program.
pub fn samples(program: &Program, sampling: Sampling) -> usize {
    sampling
        .samples
        .map_or_else(|| default_samples(program), |samples| samples as usize)
}

/// One draw of each input. `None` if a distribution is not known here.
pub fn draws(problem: &Problem, random: &mut Random) -> Option<Vec<f64>> {
    let inputs = problem.program.inputs().iter();
    let mut draws: Vec<f64> = inputs
        .map(|input| sample::draw(&input.distribution, random))
        .collect::<Option<_>>()?;
    make_possible(problem, &mut draws);
    Some(draws)
}

/// Moves each draw to the nearest value that its input can have.
pub fn make_possible(problem: &Problem, draws: &mut [f64]) {
    for &index in problem.call.iter().flat_map(|call| &call.whole_inputs) {
        let (lo, hi) = problem.program.inputs()[index].distribution.support();
        draws[index] = draws[index].round().max(lo.ceil()).min(hi.floor()) + 0.0;
    }
}

fn default_samples(program: &Program) -> usize {
    let cost = |op| match op {
        Op::Unary(Unary::Abs | Unary::Sqrt | Unary::Powi(_), _) => 5,
        Op::Unary(Unary::Erf | Unary::Erfc, _) => 500,
        Op::Unary(..) | Op::Binary(Binary::Powf | Binary::Atan2, ..) => 200,
        _ => 1,
    };
    let work: usize = program.nodes().iter().map(|node| cost(node.op)).sum();
    (50_000 / work.max(1)).clamp(5, 1000) * 100
}
