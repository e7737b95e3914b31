//! What the box pass claims of each step, against that step's real and float value at a point.
//!
//! A wrong claim of one step is often hidden at the output, by a larger rounding after it.

use super::coarse::{coarse, operate};
use super::draws::Draws;
use super::functions::{unary_functions, BINARY_FUNCTIONS};
use super::idioms::idiom;
use super::random::Writer;
use super::{literal, program, uniform, AT};
use crate::bound::{Evaluator, Slot};
use crate::facts::Facts;
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::{Fact, Kind, Step, Tape};
use crate::{Builder, Distribution, ErrorUnit, Format, Op, Program, Value};

/// Doubles stand for the reals, to within this share of the largest value so far.
const DOUBT: f64 = 1e-10;

/// The value of each step at one point.
struct Runs {
    floats: Vec<f64>,
    reals: Vec<f64>,
    /// With the arguments too computed over the reals.
    ideals: Vec<f64>,
}

/// A step's result in doubles, and how far it is from a jump.
fn result(step: &Step, values: &[f64]) -> (f64, f64) {
    let (v, [a, b, c]) = (Value(0), [step.a, step.b, step.c].map(|at| values[at]));
    let op = match step.kind {
        Kind::Select => return operate(Op::Select(v, v, v), [c, a, b]),
        Kind::Neg => Op::Neg(v),
        Kind::Add => Op::Add(v, v),
        Kind::Sub | Kind::Zero => Op::Sub(v, v),
        Kind::Mul | Kind::Square => Op::Mul(v, v),
        Kind::Div => Op::Div(v, v),
        Kind::MulAdd => Op::MulAdd(v, v, v),
        Kind::Unary(function) => Op::Unary(function, v),
        Kind::Binary(function) => Op::Binary(function, v, v),
        Kind::Compare(comparison) => Op::Compare(comparison, v, v),
        Kind::IsSignNegative => Op::IsSignNegative(v),
        _ => Op::Convert(v),
    };
    let (value, from_jump) = operate(op, [a, b, c]);
    // Two sides that are exactly zero are no accident of the doubles.
    let is_sure = matches!(step.kind, Kind::Compare(_)) && a == 0.0 && b == 0.0;
    (value, if is_sure { f64::INFINITY } else { from_jump })
}

/// The runs at `point`, up to the first step that is too near a jump for doubles to decide.
fn run(tape: &Tape, point: &[f64]) -> Runs {
    let round = |format: &Format, x: f64| {
        if format.is_binary() {
            format.nearest(x)
        } else {
            x
        }
    };
    let mut floats: Vec<_> = tape.constants.iter().map(|known| known.stored).collect();
    let mut reals: Vec<_> = tape
        .constants
        .iter()
        .map(|known| known.real().mid())
        .collect();
    for (step, &draw) in tape.steps[tape.first_input()..].iter().zip(point) {
        floats.push(round(&step.format, draw));
        reals.push(round(&step.format, draw));
    }
    let mut ideals = reals.clone();
    for step in &tape.steps[tape.first_operation()..] {
        let float = round(&step.format, result(step, &floats).0);
        let (real, ideal) = (result(step, &reals), result(step, &ideals));
        if real.1.min(ideal.1) < 1e-7 {
            break;
        }
        floats.push(float);
        reals.push(if step.is_argument { float } else { real.0 });
        ideals.push(ideal.0);
    }
    Runs {
        floats,
        reals,
        ideals,
    }
}

/// Of a few points, that with the largest error in any step. It is at a flip if any of them is.
fn awkward_point(tape: &Tape, root: Interval, draws: &mut Draws) -> Vec<f64> {
    let (mut awkward, mut most) = (Vec::new(), -1.0);
    for _ in 0..draws.pick(&[1, 1, 12]) {
        let point: Vec<_> = tape.inputs.iter().map(|_| draws.inside(root)).collect();
        let runs = run(tape, &point);
        let errors = runs
            .floats
            .iter()
            .zip(&runs.reals)
            .map(|(float, real)| (float - real).abs());
        let error = errors.filter(|error| error.is_finite()).fold(0.0, f64::max);
        if error > most {
            (awkward, most) = (point, error);
        }
    }
    awkward
}

/// Facts that hold at the point of `runs`, and say as much as any that the analyzer could buy.
fn facts_at(runs: &Runs, mut facts: Vec<Fact>, draws: &mut Draws) -> Vec<Fact> {
    for (fact, &value) in facts.iter_mut().zip(&runs.ideals) {
        if !(value.abs() < 1e6 && value.abs() > 1e-6) {
            continue;
        }
        let share = draws.pick(&[0.99, 0.5]);
        match draws.below(6) {
            0 | 1 => fact.from_zero = share * value.abs(),
            2 => {
                fact.from_halves =
                    (share * (value - (2.0 * value).round() / 2.0).abs() - 1e-7).max(0.0)
            }
            3 => {
                fact.real = fact
                    .real
                    .intersect(Interval::point(value).widen(draws.pick(&[0.01, 1.0])))
            }
            _ => {}
        }
    }
    facts
}

/// The first claim of `slot` that the values refute.
fn refuted(slot: &Slot, real: f64, float: f64, doubt: f64) -> Option<&'static str> {
    let (error, bound) = ((float - real).abs() - doubt, slot.error_bound);
    let claims = [
        ("real range", slot.range.widen(doubt).contains(real)),
        ("float range", slot.range.widen(doubt).contains(float)),
        (
            "least size",
            real.abs().min(float.abs()) + doubt >= slot.least,
        ),
        ("absolute error", error <= bound.absolute),
        (
            "relative error",
            error <= bound.relative * (real.abs() + doubt) + bound.residue,
        ),
    ];
    claims.iter().find(|claim| !claim.1).map(|claim| claim.0)
}

/// Which steps are comparisons, or selections between those.
fn truth_values(tape: &Tape) -> Vec<bool> {
    let mut is_truth = vec![false; tape.steps.len()];
    for (index, step) in tape.steps.iter().enumerate() {
        is_truth[index] = match step.kind {
            Kind::Compare(_) | Kind::IsSignNegative => true,
            Kind::Select => is_truth[step.a] || is_truth[step.b],
            _ => false,
        };
    }
    is_truth
}

/// Checks every step on boxes around some points, and counts the steps that had an error.
fn check(program: &Program, root: Interval, draws: &mut Draws, context: &str) -> usize {
    let tape = Tape::new(program, None);
    let parts = Parts::whole(&vec![uniform(root.lo, root.hi); tape.inputs.len()]);
    let sure = Facts::ranges(&tape, &parts, 0.0).steps;
    let is_truth = truth_values(&tape);
    let mut checked = 0;
    for _ in 0..12 {
        let point = awkward_point(&tape, root, draws);
        let scale = draws.pick(&[1.0, 1.0, 0.0]);
        let around = |&x: &f64| {
            let [below, above] =
                [(); 2].map(|()| scale * draws.pick(&[0.0, 0.0, 0.01, 0.3, 2.0, 100.0, 100.0]));
            Interval::new(x - below, x + above).intersect(root)
        };
        let ranges: Vec<_> = point.iter().map(around).collect();
        let runs = run(&tape, &point);
        let facts = match draws.below(4) {
            0 => Vec::new(),
            1 => sure.clone(),
            _ => facts_at(&runs, sure.clone(), draws),
        };
        let mut evaluator = Evaluator::new(&tape, ErrorUnit::Absolute, &facts);
        evaluator.tracks_errors = true;
        let bound = evaluator.bound(&ranges);
        let (mut doubt, mut is_skipped) = (0.0_f64, false);
        for (index, (&real, &float)) in runs.reals.iter().zip(&runs.floats).enumerate() {
            let slot = evaluator.slots[index];
            if real.is_finite() {
                doubt = doubt.max(DOUBT * real.abs());
            }
            // Past a guarded quotient, the pass speaks only of the points that take its arm.
            is_skipped |= evaluator.is_guarded && !real.is_finite();
            if slot.failure.is_some() || (is_skipped && !tape.outputs.contains(&index)) {
                continue;
            }
            let mut fault = refuted(&slot, real, float, doubt);
            // A flip is charged where a selection of floats reads it.
            if !is_truth[index] && (float - real).abs() - doubt > evaluator.backward(index) {
                fault = fault.or(Some("sum of slopes times roundings"));
            }
            if tape.outputs.contains(&index) && (float - real).abs() - doubt > bound {
                fault = fault.or(Some("bound of the box"));
            }
            if let Some(claim) = fault {
                panic!(
                    "{context}: the {claim} of step {index} fails at {point:?} in {ranges:?}: \
                     {real} is {float} in floats\n{slot:?}\n{:?}",
                    Vec::from_iter(
                        tape.steps
                            .iter()
                            .map(|step| (step.kind, step.a, step.b, step.c))
                    )
                );
            }
            checked += usize::from(float != real);
        }
    }
    checked
}

fn format(draws: &mut Draws) -> Format {
    coarse(draws.pick(&[4, 8, 12, 16]), draws.pick(&[5, 12, 30]))
}

/// From a part of one period to a dozen, with zero inside, at an end or outside.
fn root(draws: &mut Draws) -> (Interval, [Distribution; 2]) {
    let hi = draws.pick(&[0.7, 3.0, 40.0]);
    let lo = hi * draws.pick(&[-1.0, 0.0, 0.0, 0.1, 0.6]);
    (Interval::new(lo, hi), [uniform(lo, hi); 2])
}

/// `x` with an error that is relative, or absolute, or none.
fn blurred(builder: &mut Builder, x: Value, draws: &mut Draws) -> Value {
    let constant = literal(
        builder,
        draws.pick(&["1.3", "-0.7", "3.14159"]),
        builder.format(x),
    );
    match draws.below(4) {
        0 => x,
        1 => builder.add(x, constant, AT),
        _ => builder.mul(x, constant, AT),
    }
}

#[test]
fn every_function_of_one_argument_keeps_its_claims() {
    for function in unary_functions() {
        let mut checked = 0;
        for seed in 0..250 {
            let draws = &mut Draws(seed);
            let (format, (root, inputs)) = (format(draws), root(draws));
            let program = program(format, inputs, |b, [x, _]| {
                let argument = blurred(b, x, draws);
                b.unary(function, argument, AT)
            });
            checked += check(&program, root, draws, &format!("{function:?}, seed {seed}"));
        }
        assert!(checked > 2000, "{function:?}: {checked}");
    }
}

#[test]
fn every_function_of_two_arguments_keeps_its_claims() {
    for function in BINARY_FUNCTIONS {
        let mut checked = 0;
        for seed in 0..200 {
            let draws = &mut Draws(seed);
            let (format, (root, inputs)) = (format(draws), root(draws));
            let program = program(format, inputs, |b, inputs| {
                let [x, y] = inputs.map(|input| blurred(b, input, draws));
                b.binary(function, x, y, AT)
            });
            checked += check(&program, root, draws, &format!("{function:?}, seed {seed}"));
        }
        assert!(checked > 2000, "{function:?}: {checked}");
    }
}

#[test]
fn every_step_of_a_random_program_keeps_its_claims() {
    let mut checked = 0;
    for seed in 0..super::boxes::programs() {
        let draws = &mut Draws(seed);
        let (format, (root, inputs)) = (format(draws), root(draws));
        let writer = Writer::new(draws, format, &inputs);
        let program = match seed % 4 {
            0 => writer.with_arguments(),
            _ => writer.scalar(),
        };
        checked += check(&program, root, draws, &format!("seed {seed}"));
    }
    assert!(checked > 20_000, "{checked}");
}

/// Few bits make flips common, and each idiom is here the output, where nothing hides its error.
#[test]
fn idioms_keep_their_claims() {
    let mut checked = 0;
    for seed in 0..super::boxes::programs() {
        let draws = &mut Draws(seed);
        let format = coarse(draws.pick(&[4, 5, 6, 8]), draws.pick(&[5, 20]));
        let root = Interval::new(draws.pick(&[-2.0, 0.0, 0.5]), 2.0);
        let program = program(format, [uniform(root.lo, root.hi); 3], |b, [x, y, z]| {
            let operands = [x, y, z, draws.pick(&[x, y, z])].map(|input| match draws.below(3) {
                0 => blurred(b, input, draws),
                _ => input,
            });
            idiom(b, draws, operands)
        });
        checked += check(&program, root, draws, &format!("seed {seed}"));
    }
    assert!(checked > 20_000, "{checked}");
}
