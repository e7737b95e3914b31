//! Draws from the distributions of inputs. It shares no formula with the analyzer.
//!
//! A truncated tail is drawn as a distance from its near end, so that no probability too small for
//! a double is ever formed.

use probround_core::{Distribution, Family};

use crate::arithmetic::random::Random;

/// One draw, or `None` for a family that is not known here. A mere range is drawn uniformly.
pub fn draw(distribution: &Distribution, random: &mut Random) -> Option<f64> {
    let (value, other) = (coarse(distribution, random)?, coarse(distribution, random)?);
    // A draw near zero has few random bits, and would add exactly more often than a real one does.
    // The distance to a second draw keeps the added bits far below the distribution's own scale.
    let jitter =
        value.abs().min((value - other).abs()) * (random.unit() - 0.5) / f64::from(u32::MAX);
    let (lo, hi) = distribution.support();
    Some(if value.is_finite() {
        (value + jitter).clamp(lo, hi)
    } else {
        value
    })
}

fn coarse(distribution: &Distribution, random: &mut Random) -> Option<f64> {
    let (lo, hi) = distribution.support();
    Some(match distribution.family() {
        Family::Uniform { .. } | Family::Range { .. } => between(lo, hi, random),
        Family::Normal { mean, sd } => NORMAL.draw(mean, sd, (lo, hi), random),
        Family::Laplace { mean, scale } => LAPLACE.draw(mean, scale, (lo, hi), random),
        Family::Exponential { rate } => lo + exponential((hi - lo) * rate, random) / rate,
        Family::Rayleigh { scale } => {
            // Half the square of a standard Rayleigh variable is exponential.
            let width = 0.5 * ((hi - lo) / scale) * ((hi + lo) / scale);
            libm::hypot(lo, scale * (2.0 * exponential(width, random)).sqrt())
        }
        Family::Arcsine {
            lo: trough,
            hi: crest,
        } => {
            let (middle, swing) = (0.5 * trough + 0.5 * crest, 0.5 * crest - 0.5 * trough);
            let phase = |x: f64| libm::asin(((x - middle) / swing).clamp(-1.0, 1.0));
            middle + swing * libm::sin(between(phase(lo), phase(hi), random))
        }
        Family::LogUniform { .. } => libm::exp(between(libm::log(lo), libm::log(hi), random)),
        Family::LogNormal { mu, sigma } => {
            libm::exp(NORMAL.draw(mu, sigma, (libm::log(lo), libm::log(hi)), random))
        }
        _ => return None,
    })
}

fn between(lo: f64, hi: f64, random: &mut Random) -> f64 {
    let half_step = (0.5 * hi - 0.5 * lo) * random.unit();
    lo + half_step + half_step
}

/// A standard exponential variable, given that it is at most `width`.
fn exponential(width: f64, random: &mut Random) -> f64 {
    -libm::log1p(random.unit() * libm::expm1(-width))
}

/// A standard distribution that is symmetric about zero.
struct Symmetric {
    /// In proportion to the probability from zero to the argument.
    mass: fn(f64) -> f64,
    /// Draws the distance past a start that is not negative, up to a width.
    excess: fn(f64, f64, &mut Random) -> f64,
}

const NORMAL: Symmetric = Symmetric {
    mass: |x| libm::erf(x * std::f64::consts::FRAC_1_SQRT_2),
    excess: normal_excess,
};

const LAPLACE: Symmetric = Symmetric {
    mass: |x| -libm::expm1(-x),
    excess: |_, width, random| exponential(width, random),
};

impl Symmetric {
    fn draw(&self, centre: f64, scale: f64, (lo, hi): (f64, f64), random: &mut Random) -> f64 {
        let mass = |distance: f64| (self.mass)(distance.max(0.0) / scale);
        let (below, above) = (mass(centre - lo), mass(hi - centre));
        let upward = lo >= centre || random.unit() * (below + above) < above;
        let (near, far) = if upward {
            (lo.max(centre), hi)
        } else {
            (hi.min(centre), lo)
        };
        let excess = (self.excess)(
            (near - centre).abs() / scale,
            (far - near).abs() / scale,
            random,
        );
        near + (scale * excess).copysign(far - near)
    }
}

/// Rejection from an exponential (Robert, "Simulation of truncated normal variables", 1995), which
/// keeps over half of its proposals for every start and width.
fn normal_excess(start: f64, width: f64, random: &mut Random) -> f64 {
    let peak = 2.0 / (start + libm::hypot(start, 2.0));
    let rate = start + peak;
    if !rate.is_finite() || width.is_nan() {
        return 0.0;
    }
    loop {
        let excess = exponential(width * rate, random) / rate;
        if random.unit() <= libm::exp(-0.5 * (excess - peak) * (excess - peak)) {
            return excess;
        }
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Beta, ContinuousCDF, Exp, Laplace, LogNormal, Normal, Weibull};

    use super::*;

    const DRAWS: usize = 20_000;

    /// The Kolmogorov-Smirnov test at a level of about 0.0001, given a falling or rising `tail`.
    fn assert_follows(family: Family, (lo, hi): (f64, f64), tail: impl Fn(f64) -> f64) {
        let distribution = Distribution::new(family).unwrap().within(lo, hi).unwrap();
        let mut random = Random::new(1, 0);
        let mut draws: Vec<f64> = (0..DRAWS)
            .map(|_| draw(&distribution, &mut random).unwrap())
            .collect();
        draws.sort_by(f64::total_cmp);
        for (rank, &x) in draws.iter().enumerate() {
            let expected = (tail(x) - tail(lo)) / (tail(hi) - tail(lo));
            let gap = (expected - rank as f64 / DRAWS as f64).abs();
            assert!(
                gap < 2.2 / (DRAWS as f64).sqrt(),
                "{distribution} is off by {gap} at {x}"
            );
        }
    }

    #[test]
    fn each_family_follows_its_distribution_function() {
        let whole = (f64::NEG_INFINITY, f64::INFINITY);
        let normal = Normal::new(1.0, 2.0).unwrap();
        let laplace = Laplace::new(1.0, 2.0).unwrap();
        for range in [whole, (-1.0, 9.0), (2.0, 2.001), (-8.0, -3.0)] {
            assert_follows(Family::Normal { mean: 1.0, sd: 2.0 }, range, |x| {
                normal.cdf(x)
            });
            assert_follows(
                Family::Laplace {
                    mean: 1.0,
                    scale: 2.0,
                },
                range,
                |x| laplace.cdf(x),
            );
        }
        let rayleigh = Weibull::new(2.0, 2.0 * std::f64::consts::SQRT_2).unwrap();
        let log_normal = LogNormal::new(0.5, 1.5).unwrap();
        for range in [(0.0, f64::INFINITY), (1.0, 3.0)] {
            assert_follows(Family::Exponential { rate: 3.0 }, range, |x| {
                Exp::new(3.0).unwrap().cdf(x)
            });
            assert_follows(Family::Rayleigh { scale: 2.0 }, range, |x| rayleigh.cdf(x));
            assert_follows(
                Family::LogNormal {
                    mu: 0.5,
                    sigma: 1.5,
                },
                range,
                |x| log_normal.cdf(x),
            );
        }
        let arcsine = Beta::new(0.5, 0.5).unwrap();
        assert_follows(Family::Arcsine { lo: 2.0, hi: 6.0 }, (2.0, 5.0), |x| {
            arcsine.cdf((x - 2.0) / 4.0)
        });
        assert_follows(
            Family::LogUniform { lo: 1e-30, hi: 1e9 },
            (1e-30, 1e9),
            f64::ln,
        );
        assert_follows(
            Family::Uniform {
                lo: -1e308,
                hi: 1e308,
            },
            (-1e308, 1e308),
            |x| x / 4.0,
        );
    }

    #[test]
    fn far_tails_keep_their_shape() {
        let standard = Family::Normal { mean: 0.0, sd: 1.0 };
        assert_follows(standard, (20.0, 20_000.0), |x| Normal::standard().sf(x));
        assert_follows(standard, (-2000.0, -1000.0), |x| {
            (0.5 * (1e6 - x * x)).exp() / x
        });
        let narrow = Family::Laplace {
            mean: 0.0,
            scale: 0.01,
        };
        assert_follows(narrow, (3.0, 9.0), |x| ((3.0 - x) / 0.01).exp());
        assert_follows(narrow, (-90.0, -30.0), |x| ((x + 30.0) / 0.01).exp());
    }

    #[test]
    fn small_draws_have_random_last_bits() {
        let distribution = Distribution::new(Family::Uniform { lo: -1.0, hi: 1.0 }).unwrap();
        let mut random = Random::new(2, 0);
        let small = std::iter::repeat_with(|| draw(&distribution, &mut random).unwrap())
            .filter(|x| x.abs() < 0.1);
        let odd = small.take(1000).filter(|x| x.to_bits() & 1 == 1).count();
        assert!((430..570).contains(&odd), "{odd}");
    }
}
