//! What a [`Variable`] claims, against draws of its formula.

use super::{draw, law, normal, uniform};
use crate::cancellation::variable::Variable;
use crate::distribution::Law;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::Interval;
use crate::tests::draws::Draws;
use crate::{Distribution, Family, Format, Unary};

type Formula = fn(f64) -> f64;

const DRAWS: usize = 20_000;

/// Coarse, so that the smooth and the real value differ visibly.
const FORMAT: Format = Format::F16;

fn input(distribution: &Distribution) -> Variable {
    let law = Law::new(distribution);
    Variable::input(&law, law.support, &FORMAT)
}

/// Checks `variable` as `formula` of two inputs, the first of which is the smooth one.
fn check(
    name: &str,
    variable: &Variable,
    inputs: [&Distribution; 2],
    formula: impl Fn(f64, f64) -> f64,
) {
    let (mut draws, mut values) = (Draws(7), Vec::new());
    let error = variable.input_error;
    for _ in 0..DRAWS {
        let (x, y) = (draw(inputs[0], &mut draws), draw(inputs[1], &mut draws));
        let y = FORMAT.nearest(y);
        let (smooth, real) = (formula(x, y), formula(FORMAT.nearest(x), y));
        assert!(variable.range.contains(smooth) && variable.range.contains(real));
        let allowed = error
            .absolute
            .min(error.relative * smooth.abs() + error.residue);
        assert!(
            (smooth - real).abs() <= allowed * 1.000_001,
            "{name}: {x} {y}"
        );
        values.push(smooth);
    }

    let count = DRAWS as f64;
    let mean_of = |of: fn(f64) -> f64| {
        let mean = values.iter().map(|&value| of(value)).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|&value| (of(value) - mean).powi(2)).sum();
        Interval::point(mean).widen(4.5 * squares.sqrt() / count)
    };
    assert!(
        !mean_of(|x| x).intersect(variable.mean).is_empty(),
        "{name}"
    );
    assert!(mean_of(f64::abs).lo <= variable.mean_size, "{name}");
    assert!(mean_of(|x| x * x).lo <= variable.mean_square, "{name}");

    // A density is at most half its variation. What stands higher, or outside, must be among the lost.
    values.sort_by(f64::total_cmp);
    for level in &variable.levels[..6] {
        let start = values.partition_point(|&value| value < level.range.lo);
        let end = values.partition_point(|&value| value <= level.range.hi);
        let mut over = (start + DRAWS - end) as f64;
        for run in values[start..end].chunks(400) {
            let room = 0.5 * level.variation * (run[run.len() - 1] - run[0]) * count;
            let held = run.len() as f64;
            over += (held - room - 3.5 * held.sqrt()).max(0.0);
        }
        let allowed = level.lost * count;
        assert!(
            over <= allowed + 4.0 * allowed.sqrt(),
            "{name}: {over} {level:?}"
        );
    }
}

#[test]
fn an_input_of_each_family_is_described_rightly() {
    let cut = |family, lo, hi| law(family).within(lo, hi).unwrap();
    for distribution in [
        uniform(-1.0, 3.0),
        normal(1.0, 2.0).within(-5.0, 9.0).unwrap(),
        normal(0.0, 1.0).within(0.5, 2.0).unwrap(),
        cut(
            Family::Laplace {
                mean: 0.0,
                scale: 0.5,
            },
            -4.0,
            4.0,
        ),
        cut(Family::Exponential { rate: 2.0 }, 0.0, 5.0),
        cut(Family::Rayleigh { scale: 1.0 }, 0.0, 5.0),
        law(Family::Arcsine { lo: -1.0, hi: 1.0 }),
        law(Family::LogUniform { lo: 1e-3, hi: 10.0 }),
        cut(
            Family::LogNormal {
                mu: 0.0,
                sigma: 1.0,
            },
            1e-3,
            100.0,
        ),
    ] {
        let variable = input(&distribution);
        assert!(variable.levels[2].variation < 1e4, "{distribution}");
        check(
            &distribution.to_string(),
            &variable,
            [&distribution; 2],
            |x, _| x,
        );
    }
}

#[test]
fn an_input_is_described_as_within_its_part() {
    let law = Law::new(&uniform(0.0, 4.0));
    let variable = Variable::input(&law, Interval::UNIT, &FORMAT);
    check("part", &variable, [&uniform(0.0, 1.0); 2], |x, _| x);
}

#[test]
fn sums_products_and_clips_are_described_rightly() {
    let bell = normal(0.0, 1.0).within(-5.0, 5.0).unwrap();
    let flat = [uniform(0.0, 1.0), uniform(-1.0, 1.0), uniform(2.0, 2.5)];
    for [a, b] in [
        [&flat[0]; 2],
        [&flat[1]; 2],
        [&bell; 2],
        [&flat[0], &flat[2]],
    ] {
        let (x, y, name) = (input(a), input(b), format!("{a} {b}"));
        check(&name, &x.plus(&y), [a, b], |x, y| x + y);
        check(&name, &x.times(&y), [a, b], |x, y| x * y);
        let limit = Variable::given(Interval::point(0.9));
        check(&name, &x.clipped(&limit, Interval::min), [a, b], |x, _| {
            x.min(0.9)
        });
        check(&name, &x.clipped(&limit, Interval::max), [a, b], |x, _| {
            x.max(0.9)
        });
        let small = Variable::given(Interval::new(0.01, 3.0));
        check(&name, &small.times(&x), [a, b], |x, _| 0.01 * x);
        check(&name, &small.times(&x), [a, b], |x, _| 3.0 * x);
        let distance = x.plus(&y).through(Unary::Powi(2)).unwrap();
        check(&name, &distance, [a, b], |x, y| (x + y) * (x + y));
        let moved = x.plus(&Variable::given(Interval::point(-0.7)));
        let scaled = moved.times(&Variable::given(Interval::point(40.0)));
        check(&name, &scaled, [a, b], |x, _| 40.0 * (x - 0.7));
    }
}

#[test]
fn functions_are_described_rightly() {
    let (signed, positive) = (uniform(-2.0, 3.0), uniform(0.25, 4.0));
    let cases: [(Unary, Formula, Distribution); 13] = [
        (Unary::Abs, f64::abs, signed),
        (Unary::Powi(2), |x| x * x, signed),
        (Unary::Powi(3), |x| x * x * x, signed),
        (Unary::Powi(3), |x| x * x * x, positive),
        (Unary::Powi(-1), f64::recip, positive),
        (Unary::Sqrt, f64::sqrt, uniform(0.0, 1.0)),
        (Unary::Exp, f64::exp, signed),
        (Unary::Exp10, |x| 10_f64.powf(x), signed),
        (Unary::Log2, f64::log2, positive),
        (Unary::Tanh, f64::tanh, signed),
        (Unary::Cosh, f64::cosh, signed),
        (Unary::Sin, f64::sin, uniform(0.0, 40.0)),
        (Unary::Cos, f64::cos, uniform(-0.1, 0.1)),
    ];
    for (function, formula, distribution) in cases {
        let variable = input(&distribution).through(function).unwrap();
        assert!(variable.levels[3].variation < f64::INFINITY, "{function:?}");
        check(
            &format!("{function:?}"),
            &variable,
            [&distribution; 2],
            |x, _| formula(x),
        );
    }
    assert!(input(&signed).through(Unary::Floor).is_none());
    assert!(input(&signed).through(Unary::Ln).is_none());
}

/// A height shows only half of a variation, so the rules are also redone by hand.
#[test]
fn the_variations_come_out_as_by_hand() {
    let assert_near = |found: f64, expected: f64| {
        assert!((found / expected - 1.0).abs() < 1e-3, "{found} {expected}");
    };
    let (x, share) = (input(&uniform(-1.0, 1.0)), 0.01);
    let before = x.levels[4];
    assert_near(before.variation, 1.0);

    let square = x.through(Unary::Powi(2)).unwrap().levels[4];
    assert_near(square.variation, 3.0 / (2.0 * share));
    assert_near(square.lost, before.lost + share);

    let (wave, flat_places) = (x.through(Unary::Cos).unwrap().levels[4], 2.0 / 3.0 + 2.0);
    let least_slope = 0.8 * share / flat_places;
    assert!((wave.variation * least_slope / (1.0 + 2.0 * flat_places) - 1.0).abs() < 0.002);
    assert_near(wave.lost, before.lost + share);

    let product = x.times(&x).levels[4];
    let least_ratio = 1.0 - FORMAT.epsilon - FORMAT.delta / share;
    assert!((product.variation * least_ratio / (1.0 + 1.0 / share).ln() - 1.0).abs() < 1e-6);
    assert_near(product.lost, 2.0 * before.lost + share);
    assert_near(x.plus(&x).levels[4].lost, 2.0 * before.lost);

    // Where a number is zero, an error of `a` in it is one of `a²` in its square.
    let mut rough = Variable::given(Interval::within(100.0));
    (rough.mean_square, rough.input_error) = (1.0, ErrorBound::of(8.0));
    assert!(rough.through(Unary::Powi(2)).unwrap().input_error.residue >= 64.0);

    // A size passes that of the first level with a chance of up to its loss.
    let mut lumpy = Variable::given(Interval::new(0.0, 10.0));
    (lumpy.levels[0].range, lumpy.levels[0].lost) = (Interval::UNIT, 0.25);
    let size = lumpy.through(Unary::Abs).unwrap();
    assert_near(size.mean_square, 0.75 + 0.25 * 100.0);

    // The density is 1 / (π √(1 - x²)), and falls between the two ends.
    let swing = input(&law(Family::Arcsine { lo: -1.0, hi: 1.0 })).levels[0];
    let height = |x: f64| 1.0 / (std::f64::consts::PI * (1.0 - x * x).sqrt());
    assert!(swing.variation >= 4.0 * height(swing.range.mag() - 1e-3));
    let middle = law(Family::Arcsine { lo: -1.0, hi: 1.0 }).within(-1e-4, 1e-4);
    assert_near(input(&middle.unwrap()).levels[0].variation, 4.0 / 2e-4);
}
