//! How often the facts about real values fail on draws, against what is paid for them.

use super::draws::Draws;
use super::random::Writer;
use super::{distribution, literal, program, uniform, AT, UNITS};
use crate::facts::Facts;
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::{Fact, Kind, Tape};
use crate::{Builder, Comparison, Distribution, ErrorUnit, Family, Format, Program, Unary, Value};

const PROGRAMS: u64 = 60;
pub const SAMPLES: usize = 400;

/// Bounded distributions, and one range, which is drawn from by design.
pub fn some_distribution(draws: &mut Draws) -> Distribution {
    let (lo, hi) = draws.pick(&[(-1.0, 1.0), (0.0, 1.0), (0.5, 3.0), (-3.0, 2.0)]);
    let family = match draws.below(12) {
        0 => Family::Range { lo, hi },
        1 | 2 => Family::Arcsine { lo, hi },
        3..=5 => Family::Laplace {
            mean: 0.5,
            scale: 0.3,
        },
        _ => Family::Uniform { lo, hi },
    };
    distribution(family).within(lo, hi).unwrap()
}

/// A draw for each of those. The ranges follow the first draw to their ends.
pub fn sample(draws: &mut Draws, distributions: &[Distribution]) -> Vec<f64> {
    let mut point: Vec<f64> = Vec::new();
    for distribution in distributions {
        let (lo, hi) = distribution.support();
        let mut draw = || match distribution.family() {
            Family::Range { .. } if point.first().is_some_and(|&first| first < 0.5) => lo,
            Family::Range { .. } => hi,
            Family::Arcsine { .. } => {
                lo + (hi - lo)
                    * draws
                        .between(0.0, std::f64::consts::FRAC_PI_2)
                        .sin()
                        .powi(2)
            }
            Family::Laplace { mean, scale } => {
                mean + scale * draws.between(0.0, 1.0).ln() * draws.pick(&[-1.0, 1.0])
            }
            _ => draws.between(lo, hi),
        };
        let inside = std::iter::repeat_with(&mut draw).find(|x| (lo..=hi).contains(x));
        point.extend(inside);
    }
    point
}

/// The most of `SAMPLES` draws that a failure of this probability explains: five deviations over.
pub fn most_failures(probability: f64) -> f64 {
    let expected = probability * SAMPLES as f64;
    expected + 5.0 * expected.sqrt()
}

fn is_broken(fact: &Fact, real: Interval) -> bool {
    let nearest_half = Interval::point((2.0 * real.mid()).round() / 2.0);
    fact.real.intersect(real).is_empty()
        || real.mag() < fact.from_zero
        || (real - nearest_half).mag() < fact.from_halves
}

/// Whether some step that has a real value at these draws breaks its fact.
fn any_is_broken(tape: &Tape, facts: &Facts, point: &[f64]) -> bool {
    let mut reals: Vec<_> = tape.constants.iter().map(|known| known.real()).collect();
    for step in &tape.steps[tape.first_input()..] {
        reals.push(match step.kind {
            Kind::Input => step
                .format
                .round(Interval::point(point[reals.len() - tape.first_input()])),
            kind => kind.real(reals[step.a], reals[step.b], reals[step.c]),
        });
    }
    (facts.steps.iter().zip(reals)).any(|(fact, real)| real.is_bounded() && is_broken(fact, real))
}

#[test]
fn facts_fail_no_more_often_than_is_paid_for() {
    let mut failing = 0;
    for seed in 0..PROGRAMS {
        let draws = &mut Draws(seed);
        let (count, kinds) = (
            draws.pick(&[2, 3, 8, 20]),
            [(); 2].map(|()| some_distribution(draws)),
        );
        let distributions: Vec<_> = (0..count).map(|_| draws.pick(&kinds)).collect();
        let format = draws.pick(&[Format::BF16, Format::F32]);
        let writer = Writer::new(draws, format, &distributions);
        let program = if count == 2 {
            writer.scalar()
        } else {
            writer.reduction()
        };
        let tape = Tape::new(&program, None);
        let used: Vec<_> = tape
            .inputs
            .iter()
            .map(|&input| distributions[input])
            .collect();
        let parts = Parts::weighed(&used, 0.0);

        // One kind of fact at a time, so that none hides behind the slack of another.
        let kind = draws.below(3);
        let mut facts = Facts::ranges(&tape, &parts, if kind == 0 { 0.3 } else { 0.0 });
        match kind {
            1 => drop(facts.clear_poles(&tape, &parts, draws.pick(&UNITS), 0.3, 5000)),
            2 => drop(facts.clear_jumps(&tape, &parts, 0.3, 5000)),
            _ => {}
        }
        let failures = (0..SAMPLES)
            .filter(|_| any_is_broken(&tape, &facts, &sample(draws, &used)))
            .count();
        assert!(facts.lost <= 0.300_001, "seed {seed}: {}", facts.lost);
        assert!(
            failures as f64 <= most_failures(facts.lost),
            "seed {seed}: {failures} for {}",
            facts.lost
        );
        failing += u64::from(failures > 0);
    }
    assert!(failing >= PROGRAMS / 10, "{failing}");
}

/// Buys facts with an allowance of a tenth. They must fail no more often than is paid for, and at
/// least `least_share` as often, or a fault in their price could hide.
#[track_caller]
fn assert_priced(program: &Program, buy: fn(&Tape, &Parts) -> Facts, least_share: f64) {
    const ROUNDS: usize = 5 * SAMPLES;
    let (tape, draws) = (Tape::new(program, None), &mut Draws(14));
    let used: Vec<_> = program
        .inputs
        .iter()
        .map(|input| input.distribution)
        .collect();
    let facts = buy(&tape, &Parts::weighed(&used, 0.0));
    let failures = (0..ROUNDS)
        .filter(|_| any_is_broken(&tape, &facts, &sample(draws, &used)))
        .count() as f64;
    let paid = facts.lost * ROUNDS as f64;
    assert!(
        paid > 0.0 && (least_share * paid..=paid + 4.0 * paid.sqrt()).contains(&failures),
        "{failures} for {paid}"
    );
}

fn poles(tape: &Tape, parts: &Parts) -> Facts {
    let mut facts = Facts::ranges(tape, parts, 0.0);
    facts.clear_poles(tape, parts, ErrorUnit::Absolute, 0.1, 5000);
    facts
}

fn jumps(tape: &Tape, parts: &Parts) -> Facts {
    let mut facts = Facts::ranges(tape, parts, 0.0);
    facts.clear_jumps(tape, parts, 0.1, 5000);
    facts
}

fn dot(b: &mut Builder, xs: &[Value], ys: &[Value]) -> Value {
    let products: Vec<_> = xs.iter().zip(ys).map(|(&x, &y)| b.mul(x, y, AT)).collect();
    products[1..]
        .iter()
        .fold(products[0], |sum, &term| b.add(sum, term, AT))
}

#[test]
fn a_small_ball_by_slope_is_priced_closely() {
    let inputs = [uniform(0.0, 1.0); 2];
    let quotient = program(Format::F32, inputs, |b, [x, y]| {
        let gap = b.sub(x, y, AT);
        b.div(x, gap, AT)
    });
    assert_priced(&quotient, poles, 0.3);
    let stairs = program(Format::BF16, inputs, |b, [x, y]| {
        let sum = b.add(x, y, AT);
        b.unary(Unary::Floor, sum, AT)
    });
    assert_priced(&stairs, jumps, 0.03);
    let step = program(Format::BF16, inputs, |b, [x, y]| {
        let (sum, edge) = (b.add(x, y, AT), literal(b, "0.9", Format::BF16));
        let is_low = b.compare(Comparison::Less, sum, edge, AT);
        b.select(is_low, x, y, AT)
    });
    assert_priced(&step, jumps, 0.1);
}

#[test]
fn a_small_ball_by_volume_is_priced_closely() {
    let length = program(Format::F32, [uniform(-1.0, 1.0); 3], |b, xs| {
        let sum = dot(b, &xs, &xs);
        b.div(xs[0], sum, AT)
    });
    assert_priced(&length, poles, 0.7);
    let scatter = program(Format::F32, [uniform(0.0, 1.0); 4], |b, xs| {
        let total = xs[1..].iter().fold(xs[0], |sum, &x| b.add(sum, x, AT));
        let count = literal(b, "4", Format::F32);
        let mean = b.div(total, count, AT);
        let deviations = xs.map(|x| b.sub(x, mean, AT));
        let sum = dot(b, &deviations, &deviations);
        b.div(mean, sum, AT)
    });
    assert_priced(&scatter, poles, 0.4);
}

#[test]
fn a_cosine_is_priced_closely() {
    let inputs = [
        uniform(1.0, 1.5),
        uniform(1.0, 1.5),
        uniform(2.0, 3.0),
        uniform(2.0, 3.0),
    ];
    let angle = program(Format::F32, inputs, |b, xs| {
        let (u, v) = xs.split_at(2);
        let [along, first, second] = [(u, v), (u, u), (v, v)].map(|(p, q)| dot(b, p, q));
        let squares = b.mul(first, second, AT);
        let lengths = b.unary(Unary::Sqrt, squares, AT);
        let cosine = b.div(along, lengths, AT);
        b.unary(Unary::Acos, cosine, AT)
    });
    assert_priced(&angle, poles, 0.2);
}

#[test]
fn terms_that_share_an_input_do_not_average_out() {
    let mut inputs = [uniform(0.9, 1.0); 41];
    inputs[0] = uniform(-1.0, 1.0);
    let shared = program(Format::F32, inputs, |b, xs| dot(b, &[xs[0]; 40], &xs[1..]));
    let tape = Tape::new(&shared, None);
    let facts = Facts::ranges(&tape, &Parts::weighed(&inputs, 0.0), 0.1);
    // The sum is over 30 in size with probability about a fifth.
    assert!(facts.steps[tape.outputs[0]].real.mag() > 30.0);

    let apart = program(Format::F32, [uniform(-1.0, 1.0); 80], |b, xs| {
        dot(b, &xs[..40], &xs[40..])
    });
    assert_priced(&apart, |tape, parts| Facts::ranges(tape, parts, 0.1), 0.01);
}
