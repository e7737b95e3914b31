//! Measures one run's error against the same program over the reals.

use std::collections::BTreeMap;

use astro_float::BigFloat;
use probround_core::{Binary, Comparison, Demand, ErrorUnit, Format, Inputs, Op, Program, Value};

use super::machine;
use super::precise::{approximate, exact, is_below_zero, scaled, Precise};
use super::random::Random;

/// The least precision of the real computation.
const BASE_BITS: usize = 160;

/// Whether a run with these floats fails an assertion.
pub fn panics(program: &Program, floats: &[f64]) -> bool {
    let mut requirements = program.requirements().iter();
    requirements.any(|requirement| {
        requirement.demand == Demand::Holds && floats[requirement.value.index()] != 1.0
    })
}

/// What the real function is given, where `args` or `unit()` makes the arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arguments {
    /// The floats that the float function is given. Every threshold is about these.
    AsPassed,
    /// What the same draws make with no rounding.
    Exact,
}

pub struct Reference<'a> {
    pub arguments: Arguments,
    program: &'a Program,
    unit: ErrorUnit,
    precise: Precise,
    /// The program's constants at each precision used so far.
    constants: BTreeMap<usize, Vec<BigFloat>>,
}

impl<'a> Reference<'a> {
    pub fn new(program: &'a Program, unit: ErrorUnit) -> Option<Self> {
        Some(Reference {
            arguments: Arguments::AsPassed,
            program,
            unit,
            precise: Precise::new()?,
            constants: BTreeMap::new(),
        })
    }

    /// The largest error among the outputs. It is infinite where either computation has no finite
    /// result, the floats panic, or the two give different answers. As a probability it is 1 or 0.
    /// `None` if the program has an operation or a format that cannot be run.
    pub fn error(&mut self, draws: &[f64], random: &mut Random) -> Option<f64> {
        let floats = machine::run(self.program, draws)?;
        let reals = self.run(draws, &floats, random)?;
        let is_met = self.program.requirements().iter().all(|requirement| {
            let (float, real) = (
                floats[requirement.value.index()],
                &reals[requirement.value.index()],
            );
            match requirement.demand {
                Demand::Holds => float == 1.0,
                Demand::Agrees => self.precise.sub(&exact(float), real).is_zero(),
                _ => float.is_finite(),
            }
        });
        match (self.unit, is_met) {
            (ErrorUnit::Probability, _) => return Some(f64::from(!is_met)),
            (_, false) => return Some(f64::INFINITY),
            _ => {}
        }
        let mut largest = 0.0f64;
        for output in self.program.outputs().iter().map(|output| output.index()) {
            let error = self.distance(
                floats[output],
                &reals[output],
                self.program.nodes()[output].format,
            )?;
            largest = largest.max(if error.is_nan() { f64::INFINITY } else { error });
        }
        Some(largest)
    }

    /// About what each output is over the reals, beside the run that gave `floats`. It is NaN where
    /// the reals have no value.
    pub fn outputs(
        &mut self,
        draws: &[f64],
        floats: &[f64],
        random: &mut Random,
    ) -> Option<Vec<f64>> {
        let reals = self.run(draws, floats, random)?;
        let value = |real: &BigFloat| {
            if real.is_inf() {
                f64::NAN
            } else {
                approximate(real)
            }
        };
        Some(
            self.program
                .outputs()
                .iter()
                .map(|output| value(&reals[output.index()]))
                .collect(),
        )
    }

    fn distance(&self, float: f64, real: &BigFloat, format: Format) -> Option<f64> {
        let difference = self.precise.sub(&exact(float), real);
        let unit = match self.unit {
            _ if difference.is_zero() => return Some(0.0),
            ErrorUnit::Absolute => return Some(approximate(&difference).abs()),
            ErrorUnit::Relative => real.clone(),
            ErrorUnit::Ulps => exact(machine::spacing(approximate(real), format)),
            _ => return None,
        };
        Some(approximate(&self.precise.div(&difference, &unit)).abs())
    }

    /// The real value of each node, beside the run that gave `floats`. One that no result depends on
    /// in this run, as in an arm that is not taken, is left NaN: each operation here is costly.
    pub fn run(
        &mut self,
        draws: &[f64],
        floats: &[f64],
        random: &mut Random,
    ) -> Option<Vec<BigFloat>> {
        self.precise.bits = precision_for(self.program, floats);
        let Reference {
            arguments,
            program,
            precise,
            constants,
            ..
        } = self;
        let constants = constants.entry(precise.bits).or_insert_with(|| {
            let values = program
                .constants()
                .iter()
                .map(|constant| match &constant.written {
                    Some(number) => precise.literal(number),
                    None => exact(constant.stored),
                });
            values.collect()
        });
        let truth = |holds: bool| exact(holds.into());
        let (mut reals, mut is_known) = (
            vec![BigFloat::nan(None); floats.len()],
            vec![false; floats.len()],
        );
        let mut pending: Vec<Value> = judged(program).collect();
        while let Some(next) = pending.pop() {
            let (node, float) = (&program.nodes()[next.index()], floats[next.index()]);
            let of = |value: Value| &reals[value.index()];
            let is_missing = |value: &Value| !is_known[value.index()];
            let missing = match node.op {
                _ if !is_missing(&next) => continue,
                Op::Argument(_) if *arguments == Arguments::AsPassed => None,
                Op::Select(test, a, b) if !is_missing(&test) => {
                    Some(if of(test).is_zero() { b } else { a }).filter(is_missing)
                }
                Op::Select(test, ..) => Some(test),
                op => op.operands().find(is_missing),
            };
            if let Some(operand) = missing {
                pending.extend([next, operand]);
                continue;
            }
            // The reals have one zero, which takes the sign of the float's.
            let is_negative = |value: Value| match floats[value.index()] {
                zero if zero == 0.0 && of(value).is_zero() => zero.is_sign_negative(),
                _ => is_below_zero(of(value)),
            };
            reals[next.index()] = match node.op {
                Op::Input(_) if program.input_model() == Inputs::Exact => exact(float),
                Op::Input(index) => {
                    precise.add(&exact(draws[index]), &residue(draws[index], random))
                }
                Op::Argument(a) if *arguments == Arguments::Exact => of(a).clone(),
                Op::Argument(_) => exact(float),
                Op::Constant(index) => constants[index].clone(),
                Op::Neg(a) => of(a).neg(),
                Op::Add(a, b) => precise.add(of(a), of(b)),
                Op::Sub(a, b) => precise.sub(of(a), of(b)),
                Op::Mul(a, b) => precise.mul(of(a), of(b)),
                Op::Div(a, b) => precise.div(of(a), of(b)),
                Op::MulAdd(a, b, c) => precise.add(&precise.mul(of(a), of(b)), of(c)),
                Op::Convert(a) => of(a).clone(),
                Op::Unary(function, a) => precise.unary(function, of(a))?,
                Op::Binary(Binary::Atan2, y, x) => {
                    precise.angle((of(y), is_negative(y)), (of(x), is_negative(x)))
                }
                Op::Binary(function, a, b) => precise.binary(function, of(a), of(b))?,
                Op::Compare(comparison, a, b) => {
                    let gap = precise.sub(of(a), of(b));
                    let less = comparison != Comparison::Equal && is_below_zero(&gap);
                    truth(less || (comparison != Comparison::Less && gap.is_zero()))
                }
                Op::IsSignNegative(a) => truth(is_negative(a)),
                Op::Select(test, a, b) => of(if of(test).is_zero() { b } else { a }).clone(),
                _ => return None,
            };
            is_known[next.index()] = true;
        }
        Some(reals)
    }
}

/// The nodes whose real values are asked for.
fn judged(program: &Program) -> impl Iterator<Item = Value> + '_ {
    let requirements = program.requirements().iter();
    let answers = requirements.filter(|requirement| requirement.demand == Demand::Agrees);
    answers
        .map(|requirement| requirement.value)
        .chain(program.outputs().iter().copied())
}

/// Cancellation loses about as many bits as lie between the largest and the smallest value of a
/// run, and twice that in `1 - cos(x)`, so the precision grows by that much. Arms that are not taken
/// do not count, nor does a constant such as `f64::MAX` that is only compared with.
fn precision_for(program: &Program, floats: &[f64]) -> usize {
    let nodes = program.nodes();
    let mut counts = vec![false; nodes.len()];
    judged(program).for_each(|value| counts[value.index()] = true);
    let (mut least, mut most) = (0, 0);
    for (index, (node, &float)) in nodes.iter().zip(floats).enumerate().rev() {
        if !counts[index] {
            continue;
        }
        if float.is_finite() && float != 0.0 {
            let exponent = libm::ilogb(float);
            (least, most) = (exponent.min(least), exponent.max(most));
        }
        for operand in node.op.operands() {
            counts[operand.index()] |= match node.op {
                Op::Select(test, a, b) => {
                    operand == test || operand == if floats[test.index()] == 1.0 { a } else { b }
                }
                Op::Compare(..) => !matches!(nodes[operand.index()].op, Op::Constant(_)),
                _ => true,
            };
        }
    }
    (BASE_BITS + 2 * most.abs_diff(least) as usize).next_multiple_of(64)
}

/// What a real draw has beyond the double that it rounds to.
fn residue(draw: f64, random: &mut Random) -> BigFloat {
    let spacing = machine::spacing(draw.abs().next_down(), Format::F64);
    scaled(exact(random.unit() - 0.5), libm::ilogb(spacing))
}

#[cfg(test)]
mod tests;
