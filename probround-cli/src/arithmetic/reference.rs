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

    /// The real value of every node, beside the run that gave `floats`.
    pub fn run(
        &mut self,
        draws: &[f64],
        floats: &[f64],
        random: &mut Random,
    ) -> Option<Vec<BigFloat>> {
        self.precise.bits = precision_for(floats);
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
        let mut reals: Vec<BigFloat> = Vec::with_capacity(floats.len());
        for (node, &float) in program.nodes().iter().zip(floats) {
            let of = |value: Value| &reals[value.index()];
            // The reals have one zero, which takes the sign of the float's.
            let is_negative = |value: Value| match floats[value.index()] {
                zero if zero == 0.0 && of(value).is_zero() => zero.is_sign_negative(),
                _ => is_below_zero(of(value)),
            };
            reals.push(match node.op {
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
            });
        }
        Some(reals)
    }
}

/// Cancellation loses about as many bits as lie between the largest and the smallest value of a
/// run, and twice that in `1 - cos(x)`, so the precision grows by that much.
fn precision_for(floats: &[f64]) -> usize {
    let exponents = floats
        .iter()
        .filter(|x| x.is_finite() && **x != 0.0)
        .map(|&x| libm::ilogb(x));
    let (least, most) = exponents.fold((0, 0), |(least, most), exponent| {
        (exponent.min(least), exponent.max(most))
    });
    (BASE_BITS + 2 * most.abs_diff(least) as usize).next_multiple_of(64)
}

/// What a real draw has beyond the double that it rounds to.
fn residue(draw: f64, random: &mut Random) -> BigFloat {
    let spacing = machine::spacing(draw.abs().next_down(), Format::F64);
    scaled(exact(random.unit() - 0.5), libm::ilogb(spacing))
}

#[cfg(test)]
mod tests {
    use probround_core::{Builder, Distribution, Family, Origin, Real};

    use super::*;

    const HERE: Origin = Origin(0);

    fn program(arity: usize, body: impl FnOnce(&mut Builder, &[Value]) -> Value) -> Program {
        let any = Distribution::new(Family::Range {
            lo: f64::MIN,
            hi: f64::MAX,
        })
        .unwrap();
        let mut builder = Builder::default();
        let inputs: Vec<_> = (0..arity)
            .map(|_| builder.input("x", Format::F64, any, HERE))
            .collect();
        let output = body(&mut builder, &inputs);
        builder.finish(&[output]).unwrap()
    }

    fn error_of(
        unit: ErrorUnit,
        draws: &[f64],
        body: impl FnOnce(&mut Builder, &[Value]) -> Value,
    ) -> f64 {
        let program = program(draws.len(), body);
        Reference::new(&program, unit)
            .unwrap()
            .error(draws, &mut Random::new(0, 0))
            .unwrap()
    }

    #[test]
    fn every_function_agrees_with_the_standard_library() {
        let names = "abs sqrt cbrt exp exp2 exp10 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan \
            sinh cosh tanh asinh acosh atanh floor ceil round round_ties_even trunc fract erf erfc signum recip \
            min max powf hypot atan2 rem rem_euclid copysign log mul_add";
        let points = [
            0.0, 1.0, -1.0, 0.5, -0.3, 2.5, -3.5, 6.1, 8.0, 100.0, 1e-40, -2.0, 5e-324,
        ];
        for name in names.split_whitespace() {
            let arity = Builder::method_arity(name).unwrap();
            let call = |builder: &mut Builder, inputs: &[Value]| {
                builder.method(name, inputs, HERE).unwrap()
            };
            let program = program(arity, call);
            let mut reference = Reference::new(&program, ErrorUnit::Ulps).unwrap();
            let seconds = &points[..if arity == 1 { 1 } else { 12 }];
            for draws in points
                .iter()
                .flat_map(|&x| seconds.iter().map(move |&y| [x, y, 0.7]))
            {
                let error = reference.error(&draws, &mut Random::new(0, 0)).unwrap();
                let is_finite = machine::run(&program, &draws)
                    .unwrap()
                    .iter()
                    .all(|x| x.is_finite());
                assert!(
                    error <= 4.0 || !is_finite,
                    "{name}{draws:?} is off by {error} ulps"
                );
            }
        }
    }

    #[test]
    fn cancellation_does_not_exhaust_the_precision() {
        let lost = error_of(ErrorUnit::Absolute, &[1e300, 3e-320], |builder, inputs| {
            let sum = builder.add(inputs[0], inputs[1], HERE);
            builder.sub(sum, inputs[0], HERE)
        });
        assert_eq!(lost, 3e-320);
    }

    #[test]
    fn a_tie_of_the_reals_is_not_broken_by_their_precision() {
        for x in [1.0, 2.0, 5.0, 7.0, 11.0] {
            let error = error_of(ErrorUnit::Absolute, &[x, 3.0], |builder, inputs| {
                let third = builder.div(inputs[0], inputs[1], HERE);
                let whole = builder.mul(third, inputs[1], HERE);
                builder.method("floor", &[whole], HERE).unwrap()
            });
            assert_eq!(error, x - (x / 3.0 * 3.0).floor());
        }
    }

    #[test]
    fn an_angle_takes_the_signs_of_float_zeros() {
        for draws in [
            [-0.3, -1.0],
            [0.3, -1.0],
            [-0.3, -0.3],
            [0.3, -0.3],
            [-0.3, 0.3],
        ] {
            let error = error_of(ErrorUnit::Ulps, &draws, |builder, inputs| {
                let rounded =
                    [0, 1].map(|at| builder.method("round", &inputs[at..=at], HERE).unwrap());
                builder.method("atan2", &rounded, HERE).unwrap()
            });
            assert!(error <= 1.0, "{draws:?} is off by {error} ulps");
        }
    }

    #[test]
    fn a_literal_means_what_is_written() {
        let tenth = |builder: &mut Builder, _: &[Value]| {
            builder.literal(&Real::parse("-0.1").unwrap(), Format::F64, HERE)
        };
        assert!((error_of(ErrorUnit::Ulps, &[], tenth) - 0.4).abs() < 1e-12);
        assert!((error_of(ErrorUnit::Relative, &[], tenth) / 0.5f64.powi(54) - 1.0).abs() < 1e-12);
    }
}
