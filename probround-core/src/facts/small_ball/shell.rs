//! How rarely a comparison of distances is near a tie.
//!
//! Let `f` be convex in two of its inputs, with a Hessian of at least `m` in every direction. A
//! level curve then bends by at least `m / |∇f|` per unit of length, and by at most `2π` in all. So
//! `∮ ds / |∇f|`, the rate at which the area within the curve grows, is at most `2π / m`, and
//! `|f| ≤ t` on an area of at most `4π t / m`, whatever the other inputs are. For `x² + y² - r²` that
//! is the area of a ring. Slopes by one input at a time would give only `√t`.

use super::{SmallBall, ROOM};
use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, div_up, mul_up, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::{Binary, Unary};

/// The first inputs of a cone are tried, up to this many, and up to this many steps in all.
const MOST_INPUTS: usize = 12;
const MOST_WORK: usize = 4000;

/// Encloses a value, its slopes by two inputs `x` and `y`, and its derivatives by `xx`, `xy` and `yy`.
#[derive(Clone, Copy)]
struct Jet {
    value: Interval,
    slopes: [Interval; 2],
    bends: [Interval; 3],
}

/// The chance that the output of `cone`, whose inputs are all random, is within its error of zero,
/// if that is at most `allowed`.
pub(super) fn small_ball(cone: &Tape, parts: &Parts, allowed: f64) -> Option<SmallBall> {
    let is_square = |kind| matches!(kind, Kind::Square | Kind::Binary(Binary::Hypot));
    let has_square = cone
        .steps
        .iter()
        .any(|step| is_square(step.kind) || step.kind == Kind::MulAdd);
    if !has_square || cone.inputs.len() < 2 {
        return None;
    }
    let (mut evaluator, draws) = (Evaluator::tracking(cone, &[]), parts.root_box());
    evaluator.enclose(&draws);
    let output = &evaluator.slots[cone.outputs[0]];
    if output.failure.is_some() {
        return None;
    }
    let distance = ROOM * output.error_bound.absolute + f64::MIN_POSITIVE;
    let density = |input: usize| parts.law(input).density(draws[input]).hi;

    // For each sign of the bend, the two inputs that spread the output most.
    let mut best = [[(0.0, 0); 2]; 2];
    for input in 0..draws
        .len()
        .min(MOST_INPUTS)
        .min(2 + MOST_WORK / cone.steps.len())
    {
        let bend = margin(&evaluator, &draws, [input, usize::MAX]).0.bends[0];
        let (spread, pair) = (
            bend.mig().sqrt() / density(input),
            &mut best[usize::from(bend.lo > 0.0)],
        );
        if spread > pair[0].0 {
            *pair = [(spread, input), pair[0]];
        } else if spread > pair[1].0 {
            pair[1] = (spread, input);
        }
    }
    let spread = |pair: [(f64, usize); 2]| pair[0].0 * pair[1].0;
    let pair = best[usize::from(spread(best[1]) > spread(best[0]))];
    let inputs = (pair[1].0 > 0.0).then_some([pair[0].1, pair[1].1])?;

    // Scaling the inputs evens out the diagonal, and keeps areas. What is off it then costs its size.
    let (jet, factor) = margin(&evaluator, &draws, inputs);
    let diagonal = Interval::point(jet.bends[0].mig())
        .scale(jet.bends[2].mig())
        .sqrt();
    let least = (diagonal - jet.bends[1].abs()).lo;
    // The arguments are the draws rounded, which moves `f` by at most its slopes times that.
    let mut reach = mul_up(distance, factor);
    for (input, slope) in inputs.into_iter().zip(jet.slopes) {
        let format = &cone.steps[cone.first_input() + input].format;
        reach = add_up(
            reach,
            mul_up(slope.mag(), format.rounding_error(draws[input].mag())),
        );
    }
    let area = div_up(mul_up(4.0 * Interval::PI.hi, reach), least);
    let lost = mul_up(area, mul_up(density(inputs[0]), density(inputs[1])));
    (least > 0.0 && lost <= allowed).then_some(SmallBall {
        distance,
        lost,
        is_short: false,
    })
}

/// The jet by `inputs` of a function `f`, and a factor by which `|f|` is at most larger than the
/// output. For `a - b` with a root on either side, `f` is `a² - b²`.
fn margin(evaluator: &Evaluator<'_>, draws: &[Interval], inputs: [usize; 2]) -> (Jet, f64) {
    let (steps, first) = (&evaluator.tape.steps, evaluator.tape.first_input());
    let mut jets: Vec<Jet> = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        let slot = &evaluator.slots[index];
        let mut own = Jet::flat(if slot.failure.is_some() {
            Interval::ENTIRE
        } else {
            slot.range
        });
        if step.kind == Kind::Input {
            own.value = own.value.hull(draws[index - first]);
            own.slopes = inputs.map(|input| Interval::truth(Some(input == index - first)));
        } else if step.kind != Kind::Constant {
            let [a, b, c] = [step.a, step.b, step.c].map(|operand| jets[operand]);
            // Values are found anew, since they must hold between a draw and its float as well.
            own = match step.kind {
                _ if a.is_flat() && b.is_flat() && c.is_flat() => own,
                Kind::Convert if !step.is_argument => a,
                Kind::Neg => a.scaled(-Interval::ONE),
                Kind::Add => a.plus(b),
                Kind::Sub => a.plus(b.scaled(-Interval::ONE)),
                Kind::Mul | Kind::Square => a.times(b),
                Kind::MulAdd => a.times(b).plus(c),
                Kind::Div if b.is_flat() => a.scaled(b.value.recip()),
                _ => Jet::UNKNOWN,
            };
        }
        jets.push(own);
    }

    let mut output = evaluator.tape.outputs[0];
    while steps[output].kind == Kind::Neg {
        output = steps[output].a;
    }
    let square = |side: usize| {
        let (a, b) = (jets[steps[side].a], jets[steps[side].b]);
        match steps[side].kind {
            Kind::Unary(Unary::Sqrt) => (a, true),
            Kind::Binary(Binary::Hypot) => (a.times(a).plus(b.times(b)), true),
            _ => (jets[side].times(jets[side]), false),
        }
    };
    let step = &steps[output];
    match (square(step.a), square(step.b)) {
        ((a, is_first), (b, is_second)) if step.kind == Kind::Sub && (is_first || is_second) => {
            let sum = evaluator.slots[step.a].range + evaluator.slots[step.b].range;
            (a.plus(b.scaled(-Interval::ONE)), sum.mag())
        }
        _ => (jets[output], 1.0),
    }
}

impl Jet {
    const UNKNOWN: Self = Self {
        value: Interval::ENTIRE,
        slopes: [Interval::ENTIRE; 2],
        bends: [Interval::ENTIRE; 3],
    };

    /// A value that does not depend on the two inputs.
    fn flat(value: Interval) -> Self {
        Self {
            value,
            slopes: [Interval::ZERO; 2],
            bends: [Interval::ZERO; 3],
        }
    }

    fn is_flat(&self) -> bool {
        self.slopes[0] == Interval::ZERO && self.slopes[1] == Interval::ZERO
    }

    fn scaled(self, factor: Interval) -> Self {
        self.times(Self::flat(factor))
    }

    fn plus(self, other: Self) -> Self {
        let (a, b) = (self, other);
        Self {
            value: a.value + b.value,
            slopes: [a.slopes[0] + b.slopes[0], a.slopes[1] + b.slopes[1]],
            bends: [
                a.bends[0] + b.bends[0],
                a.bends[1] + b.bends[1],
                a.bends[2] + b.bends[2],
            ],
        }
    }

    fn times(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let slope = |i: usize| a.slopes[i] * b.value + a.value * b.slopes[i];
        let bend = |i: usize, j: usize| {
            let crossed = a.slopes[i] * b.slopes[j] + a.slopes[j] * b.slopes[i];
            a.bends[i + j] * b.value + crossed + a.value * b.bends[i + j]
        };
        Self {
            value: a.value * b.value,
            slopes: [slope(0), slope(1)],
            bends: [bend(0, 0), bend(0, 1), bend(1, 1)],
        }
    }
}
