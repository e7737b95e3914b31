//! Probabilities, densities and trimmed tails, against distribution functions in high precision.

use super::distribution;
use super::draws::Draws;
use super::precise::{precise, Precise};
use crate::distribution::Law;
use crate::numbers::interval::Interval;
use crate::{Distribution, Family};

const INFINITY: f64 = f64::INFINITY;

#[rustfmt::skip]
fn distributions() -> impl Iterator<Item = Distribution> {
    use Family::{Arcsine, Exponential, Laplace, LogNormal, LogUniform, Normal, Rayleigh, Uniform};
    [
        (Uniform { lo: -1.0, hi: 3.0 }, 0.1, 2.0),
        (Uniform { lo: -1e308, hi: 1e308 }, 1e-300, 1e-290),
        (Normal { mean: 0.0, sd: 1.0 }, 20.0, 20000.0),
        (Normal { mean: 3.0, sd: 0.1 }, -INFINITY, 0.45),
        (Normal { mean: 1e9, sd: 1e-3 }, 1e9 + 1.0, INFINITY),
        (Normal { mean: 0.0, sd: 1e-300 }, -1e-310, 1e-309),
        (Laplace { mean: 0.0, scale: 0.01 }, 3.0, 9.0),
        (Laplace { mean: -2.0, scale: 1e6 }, -3.0, 1.0),
        (Exponential { rate: 0.3 }, 5000.0, INFINITY),
        (Rayleigh { scale: 2.0 }, 0.0, 1e-9),
        (Rayleigh { scale: 0.1 }, 7.0, 8.0),
        (Arcsine { lo: -1.0, hi: 2.0 }, 1.999_999, 2.0),
        (LogUniform { lo: 1e-300, hi: 1e300 }, 1.0, 1.000_001),
        (LogNormal { mu: 1.0, sigma: 3.0 }, 0.0, 1e-60),
    ]
    .into_iter()
    .flat_map(|(family, lo, hi)| [distribution(family), distribution(family).within(lo, hi).unwrap()])
}

/// `exp(-t)`, as zero where no double could tell.
fn decay(t: Precise) -> Precise {
    if t.rough() > 1e8 {
        return precise(0.0);
    }
    (-t).exp()
}

fn bell(z: &Precise) -> Precise {
    decay(z.clone() * z.clone() / 2.0)
}

/// The integral of the bell from `z` on: by a power series, or by Laplace's continued fraction.
fn bell_tail(z: Precise) -> Precise {
    if z.rough() >= 6.0 {
        let fraction = (1..250)
            .rev()
            .fold(z.clone(), |rest, k| z.clone() + precise(k.into()) / rest);
        return bell(&z) / fraction;
    }
    let (mut term, mut sum) = (z.clone(), z.clone());
    for k in 1..160 {
        term = term * z.clone() * z.clone() / f64::from(2 * k + 1);
        sum = sum + term.clone();
    }
    (Precise::pi() / 2.0).sqrt() - bell(&z) * sum
}

/// The weight of `part` before truncation, up to a factor of the family's own.
fn weight(family: Family, part: Interval) -> Precise {
    // An unbounded end is as good as one far past the doubles.
    let [a, b] = [part.lo, part.hi].map(|end| match end.is_finite() {
        true => precise(end),
        false => precise(1e300) * 1e300 * end.signum(),
    });
    let between = |a: Precise, b: Precise, tail: fn(Precise) -> Precise| {
        let zero = precise(0.0);
        match (a < zero, b < zero) {
            (false, _) => tail(a) - tail(b),
            (_, true) => tail(-b) - tail(-a),
            _ => tail(zero) * 2.0 - tail(-a) - tail(b),
        }
    };
    match family {
        Family::Uniform { .. } | Family::Range { .. } => b - a,
        Family::LogUniform { .. } => (b / a).ln(),
        Family::Normal { mean, sd } => between((a - mean) / sd, (b - mean) / sd, bell_tail),
        Family::Laplace { mean, scale } => between((a - mean) / scale, (b - mean) / scale, decay),
        Family::Exponential { rate } => decay(a * rate) - decay(b * rate),
        Family::Rayleigh { scale } => {
            let [a, b] = [a, b].map(|x| x / scale);
            let gap = (b.clone() - a.clone()) * (b + a.clone()) / 2.0;
            bell(&a)
                * if gap.rough() < 1e-50 {
                    gap
                } else {
                    precise(1.0) - decay(gap)
                }
        }
        Family::LogNormal { mu, sigma } => {
            let low = if part.lo == 0.0 {
                precise(-1e9)
            } else {
                a.ln()
            };
            between((low - mu) / sigma, (b.ln() - mu) / sigma, bell_tail)
        }
        Family::Arcsine { lo, hi } => {
            let angle = |x: Precise| ((x - lo) / (precise(hi) - lo)).sqrt().asin();
            angle(b) - angle(a)
        }
    }
}

fn probability(law: &Law, part: Interval) -> Precise {
    weight(law.family, part) / weight(law.family, law.support)
}

#[test]
fn cells_of_every_depth_have_their_probability_and_density() {
    let mut draws = Draws(10);
    for distribution in distributions() {
        let law = Law::new(&distribution);
        // One walk keeps to each tail, and one wanders.
        for sides in [[0, 0], [1, 1], [0, 1]] {
            let mut part = law.trim(1e-30).0;
            for depth in 0..50 {
                let Some(cut) = law.cut(part) else { break };
                assert!(part.lo < cut && cut < part.hi, "{distribution} {part:?}");
                part =
                    [Interval::new(part.lo, cut), Interval::new(cut, part.hi)][draws.pick(&sides)];
                if depth > 2 && depth % 7 != 0 {
                    continue;
                }
                let (truth, found) = (probability(&law, part), law.probability(part));
                let context = format!(
                    "{distribution} on {part:?}: {found:?} for {:e}",
                    truth.rough()
                );
                assert!(truth.is_in(found), "{context}");
                assert!(found.width() <= 1e-3 * found.hi + 1e-13, "{context}");
                let mean_density = truth / (precise(part.hi) - part.lo);
                assert!(
                    mean_density.is_in(law.density(part)),
                    "density of {context}"
                );
            }
        }
    }
}

#[test]
fn trimming_loses_no_more_than_it_reports_or_is_allowed() {
    for distribution in distributions() {
        let law = Law::new(&distribution);
        for allowed in [0.01, 1e-11] {
            let (core, lost) = law.trim(allowed);
            let context = format!("{distribution} to {core:?} loses {lost:e}");
            assert!(
                core.is_bounded() && lost <= allowed * 1.000_001,
                "{context}"
            );
            let truth = precise(1.0) - probability(&law, core);
            assert!(
                truth.is_in(Interval::new(0.0, lost).widen(1e-60)),
                "{context}"
            );
        }
    }
}
