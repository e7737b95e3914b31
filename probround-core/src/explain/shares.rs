//! The part of a bound that each operation is to blame for.

use crate::bound::{Evaluator, Slot};
use crate::numbers::interval::Interval;
use crate::numbers::order::sorted_by;
use crate::tape::{Kind, Step};
use crate::{Binary, Share, Unary};

/// The most steep functions whose charge is passed back on one box.
const MOST_PASSES: usize = 4;

/// Each origin's part of the bound, averaged over weighted boxes.
pub(crate) fn shares(
    evaluator: &mut Evaluator<'_>,
    boxes: Vec<(Vec<Interval>, f64)>,
) -> Vec<Share> {
    let tape = evaluator.tape;
    let mut by_step = vec![0.0; tape.steps.len()];
    for (draws, weight) in boxes {
        if !evaluator.bound(&draws).is_normal() {
            continue;
        }
        let mut terms = terms(evaluator.explained());
        pass_back(evaluator, &mut terms);
        let total: f64 = terms.iter().sum();
        if total.is_normal() {
            by_step
                .iter_mut()
                .zip(terms)
                .for_each(|(share, term)| *share += weight * (term / total));
        }
    }
    let total: f64 = by_step.iter().sum();
    let of_step = |(step, part): (&Step, f64)| Share {
        origin: step.origin,
        fraction: part / total,
    };
    let by_step = tape.steps.iter().zip(by_step).map(of_step).collect();
    let mut shares: Vec<Share> = Vec::new();
    for share in sorted_by(by_step, |share: &Share| share.origin.0.into()) {
        match shares.last_mut() {
            Some(last) if last.origin == share.origin => {
                last.fraction = (last.fraction + share.fraction).min(1.0)
            }
            _ if share.fraction > 0.0 => shares.push(share),
            _ => {}
        }
    }
    sorted_by(shares, |share| -share.fraction)
}

/// What each step adds to the error of the step that the last backward pass started from.
fn terms(evaluator: &Evaluator<'_>) -> Vec<f64> {
    let term = |(step, slot): (usize, &Slot)| {
        let known = evaluator.tape.constants.get(step);
        match known.map_or(slot.own, |known| known.excess.mag()) {
            own if own > 0.0 => slot.adjoint.mag() * own,
            _ => 0.0,
        }
    };
    evaluator.slots.iter().enumerate().map(term).collect()
}

/// A steep function is charged all the error that reaches it. This hands that part of its term to
/// the operations that made the error, since those are what a user can change.
fn pass_back(evaluator: &mut Evaluator<'_>, charged: &mut [f64]) {
    let mut passes = 0;
    for (index, step) in evaluator.tape.steps.iter().enumerate().rev() {
        let is_continuous = match step.kind {
            Kind::Unary(function) => function != Unary::Fract && function.to_integer().is_none(),
            kind => kind == Kind::Binary(Binary::Powf),
        };
        let slot = evaluator.slots[index];
        if !(is_continuous && slot.is_cut && charged[index] > 0.0) || passes == MOST_PASSES {
            continue;
        }
        passes += 1;
        evaluator.backward(step.a);
        let earlier = terms(evaluator);
        let total: f64 = earlier.iter().sum();
        let kept = step.format.rounding_error(slot.range.mag()) / slot.own;
        if total.is_normal() && kept < 1.0 {
            let passed = (1.0 - kept) * charged[index];
            charged[index] -= passed;
            for (charge, term) in charged.iter_mut().zip(earlier) {
                *charge += passed * (term / total);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::tests::{program, uniform};
    use crate::{analyze, Format, Origin, Settings, Unary};

    #[test]
    fn a_steep_root_leaves_the_blame_with_the_products_under_it() {
        let program = program(Format::F32, [uniform(-1.0, 1.0); 4], |b, [x, y, z, w]| {
            let (first, second) = (b.mul(x, y, Origin(1)), b.mul(z, w, Origin(1)));
            let difference = b.sub(first, second, Origin(2));
            let size = b.unary(Unary::Abs, difference, Origin(2));
            b.unary(Unary::Sqrt, size, Origin(3))
        });
        let settings = Settings {
            confidence: 1.0,
            ..Settings::default()
        };
        let largest = analyze(&program, &settings).unwrap().shares[0];
        assert!(
            largest.origin == Origin(1) && largest.fraction > 0.5,
            "{largest:?}"
        );
    }
}
