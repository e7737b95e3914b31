//! Formulas that the analyzer knows by their shape, bounded on boxes in a coarse format.

use super::coarse::{coarse, error};
use super::draws::Draws;
use super::{literal, program, uniform, AT};
use crate::bound::Evaluator;
use crate::facts::Facts;
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::Tape;
use crate::{Builder, ErrorUnit, Unary, Value};

/// Checks the bound on boxes of inputs from -1.5 to 1.5, and returns the tape.
#[track_caller]
fn assert_bounded<const N: usize>(body: impl FnOnce(&mut Builder, [Value; N]) -> Value) -> Tape {
    let (root, unit) = (Interval::within(1.5), ErrorUnit::Absolute);
    let inputs = [uniform(root.lo, root.hi); N];
    let program = program(coarse(10, 30), inputs, body);
    let tape = Tape::new(&program, None);
    let facts = Facts::ranges(&tape, &Parts::whole(&inputs), 0.0);
    let mut evaluator = Evaluator::new(&tape, unit, &facts.steps);
    let (mut draws, mut closest) = (Draws(15), 0.0_f64);
    for _ in 0..300 {
        let radius = draws.pick(&[0.0, 0.01, 0.1, 0.5, 3.0]);
        let ranges = [(); N].map(|()| {
            Interval::point(draws.inside(root))
                .widen(radius)
                .intersect(root)
        });
        let bound = evaluator.bound(&ranges);
        for _ in 0..8 {
            let point = ranges.map(|range| draws.inside(range));
            let error = error(&program, &point, unit);
            assert!(
                error <= bound,
                "{error} over {bound} at {point:?} in {ranges:?}"
            );
            closest = closest.max(error / bound);
        }
    }
    assert!(closest > 0.01, "{closest}");
    tape
}

fn product(b: &mut Builder, factors: &[Value]) -> Value {
    factors[1..]
        .iter()
        .fold(factors[0], |product, &factor| b.mul(product, factor, AT))
}

#[test]
fn the_haversine_of_a_great_circle() {
    let tape = assert_bounded(|b, [from, to, turn]| {
        let (half, rise) = (literal(b, "0.5", b.format(turn)), b.sub(to, from, AT));
        let half_rise = b.mul(rise, half, AT);
        let [s, t, u, v] = [half_rise, half_rise, turn, turn].map(|x| b.unary(Unary::Sin, x, AT));
        let [p, q] = [from, to].map(|x| b.unary(Unary::Cos, x, AT));
        let (along, across) = (b.mul(s, t, AT), product(b, &[p, q, u, v]));
        let haversine = b.add(along, across, AT);
        let sine = b.unary(Unary::Sqrt, haversine, AT);
        b.unary(Unary::Asin, sine, AT)
    });
    assert_eq!(tape.waves.len(), 1);
}

#[test]
fn the_spherical_law_of_cosines() {
    let tape = assert_bounded(|b, [from, to, turn]| {
        let sines = [from, to].map(|x| b.unary(Unary::Sin, x, AT));
        let cosines = [from, to, turn].map(|x| b.unary(Unary::Cos, x, AT));
        let (along, across) = (product(b, &sines), product(b, &cosines));
        let cosine = b.add(along, across, AT);
        b.unary(Unary::Acos, cosine, AT)
    });
    assert_eq!(tape.waves.len(), 1);
}

#[test]
fn a_root_of_overlapping_terms() {
    let tape = assert_bounded(|b, [x, y]| {
        let (gap, square) = (b.sub(x, y, AT), b.mul(y, y, AT));
        let sum = b.method("mul_add", &[x, gap, square], AT).unwrap();
        b.unary(Unary::Sqrt, sum, AT)
    });
    assert_eq!(tape.domain_risks.len(), 1);
}

#[test]
fn a_resonant_filter() {
    assert_bounded(|b, samples: [Value; 24]| {
        let [first, second] = ["1.6", "-0.8"].map(|text| literal(b, text, b.format(samples[0])));
        let mut outputs = [samples[0], samples[1]];
        for &sample in &samples[2..] {
            let older = b
                .method("mul_add", &[second, outputs[0], sample], AT)
                .unwrap();
            let newer = b.mul(first, outputs[1], AT);
            outputs = [outputs[1], b.add(newer, older, AT)];
        }
        b.mul(outputs[1], outputs[1], AT)
    });
}

#[test]
fn a_compensated_sum() {
    assert_bounded(|b, terms: [Value; 10]| {
        let (mut sum, mut lost) = (terms[0], literal(b, "0", b.format(terms[0])));
        for &term in &terms[1..] {
            let corrected = b.sub(term, lost, AT);
            let next = b.add(sum, corrected, AT);
            let added = b.sub(next, sum, AT);
            (sum, lost) = (next, b.sub(added, corrected, AT));
        }
        sum
    });
}
