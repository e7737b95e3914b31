//! Tail bounds against the exact distributions of small sums.

use super::{Moments, Spread, Tail};
use crate::numbers::interval::Interval;
use crate::tests::draws::Draws;

/// Values with their probabilities: even, skewed, or with a rare far one.
fn atoms(draws: &mut Draws) -> Vec<(f64, f64)> {
    let (scale, rarest) = (draws.sized(-20.0, 20.0), draws.pick(&[-1.0, -8.0, -25.0]));
    let count = 2 + draws.below(6);
    let mut atom = |_| {
        (
            scale * draws.between(-1.0, 3.0),
            draws.sized(rarest, 0.0).abs(),
        )
    };
    let atoms: Vec<_> = (0..count).map(&mut atom).collect();
    let total: f64 = atoms.iter().map(|atom| atom.1).sum();
    atoms
        .into_iter()
        .map(|(value, weight)| (value, weight / total))
        .collect()
}

fn spread(atoms: &[(f64, f64)], has_moments: bool, is_fitted: bool) -> Spread {
    let near = |x: f64, size: f64| Interval::point(x).widen(1e-14 * size);
    let expect = |f: &dyn Fn(f64) -> f64| atoms.iter().map(|&(value, mass)| f(value) * mass).sum();
    let mean: f64 = expect(&|value| value);
    let variance = expect(&|value| (value - mean).powi(2));
    let moments = Moments {
        mean: near(mean, expect(&f64::abs)),
        variance: near(variance, variance),
    };
    let cell = |&(value, mass): &(f64, f64)| (Interval::point(value), near(mass, mass));
    Spread::of(
        &Vec::from_iter(atoms.iter().map(cell)),
        has_moments.then_some(moments),
        is_fitted,
    )
}

#[track_caller]
fn assert_dominates(tail: Tail, atoms: &[(f64, f64)]) {
    let mut rate = 1e-3 / atoms.iter().map(|atom| atom.0.abs()).fold(0.0, f64::max);
    for _ in 0..150 {
        let exponents = atoms.iter().map(|&(value, _)| rate * (value - tail.mean));
        let top = exponents.clone().fold(0.0, f64::max);
        let sum: f64 = exponents
            .zip(atoms)
            .map(|(exponent, atom)| (exponent - top).exp() * atom.1)
            .sum();
        let bound = tail.variance * rate * rate / (2.0 * (1.0 - tail.scale * rate).max(0.0));
        assert!(
            top + sum.ln() <= bound + 1e-14,
            "{tail:?} at {rate} for {atoms:?}"
        );
        rate *= 1.1;
    }
}

#[test]
fn a_tail_dominates_the_generating_function() {
    let (mut draws, mut gains) = (Draws(13), 0);
    for _ in 0..200 {
        let (atoms, has_moments) = (atoms(&mut draws), draws.below(2) == 0);
        let [plain, fitted] = [false, true].map(|is_fitted| spread(&atoms, has_moments, is_fitted));
        let factor = draws.sized(-3.0, 3.0);
        let times =
            |factor: f64| Vec::from_iter(atoms.iter().map(|&(value, mass)| (factor * value, mass)));
        for spread in [plain, fitted] {
            assert_dominates(spread.scaled(factor).up, &times(factor));
            assert_dominates(spread.scaled(factor).down, &times(-factor));
        }
        gains += usize::from(fitted.up.scale < plain.up.scale);
    }
    assert!(gains > 50, "{gains}");
}

#[test]
fn a_count_of_successes_strays_no_more_often_than_is_said() {
    for (chance, trials) in [(0.5, 200), (0.02, 300), (0.9, 40)] {
        let one = spread(&[(0.0, 1.0 - chance), (1.0, chance)], true, true);
        let sum = (1..trials).fold(one, |sum, _| sum.plus_independent(one));
        let mut masses = vec![(1.0 - chance).powi(trials)];
        for count in 0..trials {
            let odds = f64::from(trials - count) / f64::from(count + 1) * chance / (1.0 - chance);
            masses.push(masses[count as usize] * odds);
        }
        for rarity in [1.0, 5.0, 21.0] {
            let likely = sum.likely(rarity);
            let counted = || (0..).map(f64::from).zip(&masses);
            let below: f64 = counted()
                .filter(|(count, _)| *count < likely.lo)
                .map(|(_, mass)| mass)
                .sum();
            let above: f64 = counted()
                .filter(|(count, _)| *count > likely.hi)
                .map(|(_, mass)| mass)
                .sum();
            assert!(below.max(above) <= (-rarity).exp(), "{chance} {rarity}");
            assert!(
                chance != 0.5 || above > (-rarity).exp() / 500.0,
                "{rarity} {above}"
            );
        }
    }
}
