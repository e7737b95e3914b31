//! The draws against each distribution function, and the counts against the binomial's.

use crate::distribution::Law;
use crate::numbers::interval::Interval;
use crate::sampled::binomial::{least_draws, rank, upper_limit};
use crate::tests::{distribution, uniform};
use crate::Family;
use statrs::distribution::{Binomial, DiscreteCDF};

const INFINITY: f64 = f64::INFINITY;

#[test]
fn each_family_follows_its_distribution_function() {
    const DRAWS: usize = 10_000;
    let (whole, narrow) = ((-INFINITY, INFINITY), (3.0, 3.0 + 1e-11));
    let cases = [
        (
            Family::Uniform {
                lo: -1e308,
                hi: 1e308,
            },
            vec![whole, narrow],
        ),
        (
            Family::Normal { mean: 1.0, sd: 2.0 },
            vec![whole, narrow, (-1.0, 9.0), (-900.0, -800.0)],
        ),
        (
            Family::Laplace {
                mean: 1.0,
                scale: 2.0,
            },
            vec![whole, (0.0, 9.0), (3000.0, INFINITY)],
        ),
        (Family::Exponential { rate: 3.0 }, vec![whole, (1.0, 1.5)]),
        (
            Family::Rayleigh { scale: 2.0 },
            vec![whole, narrow, (1.0, 3.0), (90.0, 99.0)],
        ),
        (
            Family::Arcsine { lo: 2.0, hi: 6.0 },
            vec![whole, (2.5, 6.0), (2.0, 2.001)],
        ),
        (
            Family::LogUniform {
                lo: 1e-300,
                hi: 1e300,
            },
            vec![whole, narrow, (1.0, 1.4)],
        ),
        (
            Family::LogNormal {
                mu: 0.5,
                sigma: 1.5,
            },
            vec![whole, narrow, (1.0, 30.0), (0.0, 1e-9)],
        ),
    ];
    for (family, ranges) in cases {
        for (lo, hi) in ranges {
            let cut = distribution(family).within(lo, hi).unwrap();
            let mut draws: Vec<f64> = (0..DRAWS).map(|number| cut.draw(1, number)).collect();
            draws.sort_by(f64::total_cmp);
            // The test of Kolmogorov and Smirnov, at a level of about 0.0001.
            let law = Law::new(&cut);
            for (below, &x) in draws.iter().enumerate().skip(25).step_by(50) {
                let expected = law.probability(Interval::new(law.support.lo, x)).mid();
                let gap = (expected - below as f64 / DRAWS as f64).abs();
                assert!(
                    gap < 2.2 / (DRAWS as f64).sqrt(),
                    "{cut} is off by {gap} at {x}"
                );
            }
        }
    }
}

#[test]
fn the_last_bit_of_a_draw_is_random_at_every_size() {
    for (cut, most) in [
        (uniform(-1.0, 1.0), 0.05),
        (uniform(1e9, 1e9 + 1e-4), INFINITY),
    ] {
        let draws = (0..)
            .map(|number| cut.draw(2, number))
            .filter(|x| x.abs() < most);
        let odd = draws.take(1000).filter(|x| x.to_bits() & 1 == 1).count();
        assert!((430..570).contains(&odd), "{cut}: {odd}");
    }
}

#[test]
fn the_rank_is_the_greatest_within_the_risk() {
    for (draws, allowance, risk) in [
        (10_000, 0.01, 1e-9),
        (500, 0.5, 0.1),
        (3_000_000, 1e-5, 1e-9),
    ] {
        let (k, law) = (
            rank(draws, allowance, risk) as u64,
            Binomial::new(allowance, draws as u64).unwrap(),
        );
        assert!(
            law.cdf(k - 1) <= risk && law.cdf(k) > 0.99 * risk,
            "{k} of {draws}"
        );
        let least = least_draws(allowance, risk) as usize;
        assert!(rank(least, allowance, risk) >= 1 && rank(least - 2, allowance, risk) == 0);
    }
}

#[test]
fn the_upper_limit_is_the_least_within_the_risk() {
    for (count, draws) in [(0, 2100), (7, 100_000), (40_000, 100_000)] {
        let limit = upper_limit(count, draws, 1e-9);
        let chance = |p| Binomial::new(p, draws as u64).unwrap().cdf(count as u64);
        assert!(
            chance(limit) <= 1e-9 && chance(0.999 * limit) > 1e-9,
            "{limit}"
        );
    }
    assert_eq!(upper_limit(5, 5, 1e-9), 1.0);
}
