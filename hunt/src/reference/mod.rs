//! What a generated function means over the real numbers.
//!
//! The generator records the meaning while it writes the source, with loops unrolled and helpers
//! inlined. Nothing here reads Rust, so a misreading by the front end cannot be repeated here.

mod arithmetic;
mod error_function;
mod functions;

pub use arithmetic::{exactly, to_f64, Arithmetic, Gap, Outcome};

use crate::width::Width;
use astro_float::BigFloat;
use std::collections::BTreeMap;

/// The position of a [`Step`] in a [`Formula`].
pub type Id = usize;

/// One operation on earlier ones. Truth values are 1 and 0.
#[derive(Clone, Debug)]
pub enum Step {
    Input(usize),
    Constant(BigFloat),
    /// An operator, or a function by the name of Rust's method.
    Apply(&'static str, Vec<Id>),
    /// An operation that is done in floats for the real function too, as those that make arguments are.
    InFloats(Width, &'static str, Vec<Id>),
    /// What a loop gives after more turns than were written out.
    Unknown,
}

/// A list of steps, each of which uses only those before it.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub steps: Vec<Step>,
}

impl Step {
    /// The value of this step, given those of the earlier ones.
    pub fn evaluate(
        &self,
        inputs: &[BigFloat],
        earlier: &[Outcome],
        arithmetic: &mut Arithmetic,
    ) -> Outcome {
        match self {
            Self::Input(index) => Ok(inputs[*index].clone()),
            Self::Constant(value) => Ok(value.clone()),
            Self::Unknown => Err(Gap::Undecided),
            Self::InFloats(width, name, operands) => {
                let value = |&id: &Id| earlier[id].as_ref().map(to_f64).map_err(|gap| *gap);
                let values: Vec<f64> = operands.iter().map(value).collect::<Result<_, _>>()?;
                in_floats(*width, name, &values)
            }
            // What goes wrong in the arm not taken does not matter.
            Self::Apply("if", operands) => {
                let is_false = earlier[operands[0]].clone()?.is_zero();
                earlier[operands[1 + usize::from(is_false)]].clone()
            }
            Self::Apply(name, operands) => {
                let values = operands
                    .iter()
                    .map(|&id| earlier[id].as_ref().map_err(|gap| *gap));
                arithmetic.apply(name, &values.collect::<Result<Vec<_>, _>>()?)
            }
        }
    }

    /// The same operation on other operands.
    pub fn renamed(&self, names: &BTreeMap<Id, Id>) -> Self {
        let mut step = self.clone();
        if let Self::Apply(_, operands) | Self::InFloats(_, _, operands) = &mut step {
            for id in operands {
                *id = *names.get(id).unwrap_or(id);
            }
        }
        step
    }
}

/// For these operations, rounding to a double first does not change the nearest `f32`.
fn in_floats(width: Width, name: &str, operands: &[f64]) -> Outcome {
    let value = width.nearest(match (name, operands) {
        ("+", [a, b]) => a + b,
        ("-", [a, b]) => a - b,
        ("*", [a, b]) => a * b,
        ("/", [a, b]) => a / b,
        ("sqrt", [a]) => a.sqrt(),
        ("floor", [a]) => a.floor(),
        _ => unreachable!("no argument is made by `{name}`"),
    });
    match value.is_finite() {
        true => Ok(exactly(value)),
        false => Err(Gap::Undecided),
    }
}

impl Formula {
    pub fn evaluate(&self, inputs: &[BigFloat], arithmetic: &mut Arithmetic) -> Vec<Outcome> {
        let mut values = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            values.push(step.evaluate(inputs, &values, arithmetic));
        }
        values
    }

    /// The steps from `first` on that `results` depend on, in order.
    pub fn needed(&self, results: &[Id], first: Id) -> Vec<Id> {
        let mut is_needed = vec![false; self.steps.len()];
        results.iter().for_each(|&id| is_needed[id] = true);
        for id in (first..self.steps.len()).rev() {
            if let (true, Step::Apply(_, operands) | Step::InFloats(_, _, operands)) =
                (is_needed[id], &self.steps[id])
            {
                operands
                    .iter()
                    .for_each(|&operand| is_needed[operand] = true);
            }
        }
        (first..self.steps.len())
            .filter(|&id| is_needed[id])
            .collect()
    }

    /// The formula without the steps that `results` do not need, and their positions in it.
    pub fn pruned(&self, results: &[Id]) -> (Self, Vec<Id>) {
        let needed = self.needed(results, 0);
        let names: BTreeMap<Id, Id> = needed.iter().copied().zip(0..).collect();
        let steps = needed
            .iter()
            .map(|&id| self.steps[id].renamed(&names))
            .collect();
        (Self { steps }, results.iter().map(|id| names[id]).collect())
    }
}
