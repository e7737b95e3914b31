//! Finds the steps that need a [small-ball bound](super).

use super::Obstacle;
use crate::bound::Evaluator;
use crate::numbers::order::sorted_by;
use crate::search::Parts;
use crate::tape::canonical::Ratio;
use crate::tape::{Fact, Kind, Step, Tape, Waves};
use crate::{Binary, ErrorUnit, Unary};

/// A root is steep enough to matter if it is off by this many roundings of its greatest value.
const STEEP: f64 = 100.0;

/// A step that comes within this share of its size from zero may gain from a small-ball bound too.
const NEAR: f64 = 0.01;

/// The same, where there are too many inputs for cells to tell a long sum's small values from its large.
const NEAR_FOR_MANY: f64 = 0.5;
const MANY: usize = 7;

const MOST_COSINES: usize = 16;

/// The quotients whose nearness to 1 in size matters: those of `acos` and its kin, and those that
/// are taken from 1 on the way to a root or a divisor.
pub(super) fn cosines(tape: &Tape) -> Vec<usize> {
    let is_one = |step: usize| tape.fractions.get(step) == Some(&Some(Ratio::ONE));
    let mut candidates = Vec::new();
    for step in &tape.steps {
        let argument = match step.kind {
            Kind::Unary(Unary::Asin | Unary::Acos | Unary::Atanh) => tape.unclamped(step.a),
            Kind::Unary(Unary::Sqrt) | Kind::Div => {
                let sum = &tape.steps[tape.unclamped(step.b)];
                match sum.kind {
                    Kind::Add | Kind::Sub if is_one(sum.a) => tape.unclamped(sum.b),
                    Kind::Sub if is_one(sum.b) => tape.unclamped(sum.a),
                    _ => continue,
                }
            }
            _ => continue,
        };
        let argument = tape.unsigned(argument);
        if candidates.len() < MOST_COSINES && !candidates.contains(&argument) {
            candidates.push(argument);
        }
    }
    candidates.retain(|&step| {
        let term = tape.canonical.term(step);
        term.is_some_and(|term| term.factors.iter().any(|factor| factor.halves < 0))
    });
    candidates
}

/// The sums that are one sinusoid, and the argument of `acos` or `asin`.
pub(super) fn phases(tape: &Tape) -> Vec<&Waves> {
    let is_read = |waves: &&Waves| {
        let reads = |step: &Step| {
            matches!(step.kind, Kind::Unary(Unary::Asin | Unary::Acos))
                && tape.unsigned(step.a) == waves.step
        };
        waves.only_angle().is_some() && tape.steps.iter().any(reads)
    };
    tape.waves.iter().filter(is_read).collect()
}

/// The operand that the slopes of `step` may be divided by.
pub(super) fn divisor(step: &Step) -> Option<usize> {
    match step.kind {
        Kind::Div => Some(step.b),
        Kind::Binary(Binary::Atan2 | Binary::Powf) => Some(step.a),
        _ => None,
    }
}

/// The steps at which a comparison may flip or a function jump.
pub(super) fn jumps(tape: &Tape, parts: &Parts, facts: &[Fact]) -> Vec<(usize, Obstacle)> {
    let mut at_halves = Vec::new();
    for step in &tape.steps {
        if let Kind::Unary(Unary::Round | Unary::RoundTiesEven) = step.kind {
            at_halves.resize(tape.steps.len(), false);
            at_halves[step.watched()] = true;
        }
    }
    // One distance serves all that watch a step, so it is from every point at which any jumps.
    let multiples = |step: &Step| match at_halves.get(step.watched()) {
        Some(true) => Obstacle::Halves,
        _ => Obstacle::Integers,
    };
    let obstacle = |step: &Step| match step.kind {
        Kind::Compare(_) | Kind::IsSignNegative | Kind::Binary(Binary::Atan2) => {
            Some(Obstacle::Zero)
        }
        Kind::Unary(function) if function == Unary::Fract || function.to_integer().is_some() => {
            Some(multiples(step))
        }
        Kind::Binary(Binary::Rem | Binary::RemEuclid) => Some(multiples(step)),
        _ => None,
    };
    let open = tape
        .steps
        .iter()
        .filter_map(|step| Some((step.watched(), obstacle(step)?)));
    sources(tape, parts, facts, open.collect())
}

/// The steps near whose zeros the error grows without bound, given the largest box in `evaluator`.
pub(super) fn poles(
    evaluator: &Evaluator<'_>,
    parts: &Parts,
    unit: ErrorUnit,
    facts: &[Fact],
) -> Vec<(usize, Obstacle)> {
    let tape = evaluator.tape;
    let divided = tape
        .outputs
        .iter()
        .copied()
        .filter(|_| unit != ErrorUnit::Absolute);
    let arguments = tape
        .steps
        .iter()
        .zip(&evaluator.slots)
        .filter_map(|(step, slot)| match step.kind {
            Kind::Div => Some(step.b),
            Kind::Unary(Unary::Tan) => Some(step.c),
            Kind::Unary(Unary::Ln | Unary::Log2 | Unary::Log10 | Unary::Powi(..0)) => Some(step.a),
            Kind::Unary(Unary::Sqrt | Unary::Cbrt) | Kind::Binary(Binary::Powf) => {
                let is_steep = slot.is_cut
                    && slot.error_bound.absolute > STEEP * step.format.epsilon * slot.range.mag();
                (is_steep || slot.failure.is_some()).then_some(step.a)
            }
            _ => None,
        });
    sources(
        tape,
        parts,
        facts,
        divided
            .chain(arguments)
            .map(|step| (step, Obstacle::Pole))
            .collect(),
    )
}

/// Those of the `open` steps, or of the operands that make them zero, that may meet their obstacle
/// and depend on random inputs alone, in order.
fn sources(
    tape: &Tape,
    parts: &Parts,
    facts: &[Fact],
    mut open: Vec<(usize, Obstacle)>,
) -> Vec<(usize, Obstacle)> {
    if open.is_empty() {
        return open;
    }
    // A `range` input could be put on the obstacle, whatever the others are.
    let mut is_chosen = vec![false; tape.steps.len()];
    for (index, step) in tape.steps.iter().enumerate() {
        is_chosen[index] = match step.kind {
            Kind::Input => !parts.is_random(index - tape.first_input()),
            _ => is_chosen[step.a] || is_chosen[step.b] || is_chosen[step.c],
        };
    }
    let is_many = tape.inputs.len() >= MANY;
    let (mut seen, mut watched) = (vec![[false; 4]; tape.steps.len()], Vec::new());
    while let Some((index, obstacle)) = open.pop() {
        let (step, range) = (&tape.steps[index], facts[index].real);
        let near = if obstacle == Obstacle::Pole && range.lo > 0.0 && is_many {
            NEAR_FOR_MANY
        } else {
            NEAR
        };
        let is_near = obstacle.per_unit().is_some() || range.mig() <= near * range.mag();
        if index < tape.first_input()
            || !is_near
            || std::mem::replace(&mut seen[index][obstacle as usize], true)
        {
            continue;
        }
        // These are zero only where an operand is, and its slope there is the more useful.
        match (step.kind, obstacle) {
            (
                Kind::Neg
                | Kind::Convert
                | Kind::Square
                | Kind::Div
                | Kind::Unary(Unary::Abs | Unary::Sqrt),
                Obstacle::Pole,
            ) => open.push((step.a, obstacle)),
            (
                Kind::Mul | Kind::Select | Kind::Binary(Binary::Min | Binary::Max),
                Obstacle::Pole,
            ) => open.extend([(step.a, obstacle), (step.b, obstacle)]),
            (Kind::Unary(function), Obstacle::Pole) if function.grows_from_zero() => {
                open.push((step.a, obstacle))
            }
            _ if is_chosen[index]
                || (obstacle == Obstacle::Pole && facts[index].from_zero > 0.0) => {}
            _ => watched.push((index, obstacle)),
        }
    }
    sorted_by(watched, |(step, _)| *step as f64)
}
