//! Bernstein's inequality: how far a sum of independent terms strays from its mean.
//!
//! It is used in its sub-gamma form. If
//! `ln E[exp(λ(Y - E Y))]` is at most `vλ² / (2(1 - cλ))` for `λ` from 0 to `1/c`, then `Y` passes
//! its mean by `√(2vt) + ct` with probability at most `exp(-t)`.

use super::{Form, Forms, Random};
use crate::numbers::interval::{add_up, div_up, greater, lesser, mul_up, Interval};

/// Bounds on a number from above and from below.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    pub up: Tail,
    /// That of its negative.
    pub down: Tail,
}

/// Says that a number is at most a random `Y` with these bounds on its mean, `v` and `c`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    mean: f64,
    variance: f64,
    scale: f64,
}

/// The mean and the variance of a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub mean: Interval,
    pub variance: Interval,
}

impl Spread {
    /// For a number that is in each interval with the probability beside it, and has `moments` if
    /// they are given. Without them it may be anywhere in its interval, even by design.
    /// Unless it `is_fitted`, which takes work, `c` is Bernstein's third of the reach.
    pub(crate) fn of(
        cells: &[(Interval, Interval)],
        moments: Option<Moments>,
        is_fitted: bool,
    ) -> Self {
        let moments = moments.map(|Moments { mean, variance }| {
            let most = cells.iter().fold(Interval::ZERO, |sum, (range, mass)| {
                sum + *mass * (*range - mean).square()
            });
            Moments {
                mean,
                variance: variance.min(most),
            }
        });
        let side = |sign: f64| {
            let tops: Vec<_> = cells
                .iter()
                .map(|(range, mass)| (if sign > 0.0 { range.hi } else { -range.lo }, *mass))
                .collect();
            let moments = moments.map(|moments| Moments {
                mean: moments.mean.scale(sign),
                ..moments
            });
            Tail::of(
                &tops,
                moments.unwrap_or_else(|| Moments::of(&tops)),
                is_fitted,
            )
        };
        Self {
            up: side(1.0),
            down: side(-1.0),
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        let (up, down) = if factor < 0.0 {
            (self.down, self.up)
        } else {
            (self.up, self.down)
        };
        let size = factor.abs();
        let scale = |tail: Tail| Tail {
            mean: mul_up(tail.mean, size),
            variance: mul_up(mul_up(tail.variance, size), size),
            scale: mul_up(tail.scale, size),
        };
        Self {
            up: scale(up),
            down: scale(down),
        }
    }

    /// For the number less `centre`, over `radius`.
    pub fn standardized(self, centre: f64, radius: f64) -> Self {
        let shift = |tail: Tail, by: f64| Tail {
            mean: div_up(add_up(tail.mean, by), radius),
            variance: div_up(div_up(tail.variance, radius), radius),
            scale: div_up(tail.scale, radius),
        };
        Self {
            up: shift(self.up, -centre),
            down: shift(self.down, centre),
        }
    }

    /// The logarithms of the two generating functions add.
    pub fn plus_independent(self, other: Self) -> Self {
        let add = |a: Tail, b: Tail| Tail {
            mean: add_up(a.mean, b.mean),
            variance: add_up(a.variance, b.variance),
            scale: greater(a.scale, b.scale),
        };
        Self {
            up: add(self.up, other.up),
            down: add(self.down, other.down),
        }
    }

    fn likely(self, rarity: f64) -> Interval {
        let reach = |tail: Tail| {
            let deviation = Interval::point(mul_up(2.0 * rarity, tail.variance))
                .sqrt()
                .hi;
            add_up(tail.mean, add_up(deviation, mul_up(tail.scale, rarity)))
        };
        Interval::new(-reach(self.down), reach(self.up))
    }
}

/// A sum of terms, as the sums of its classes of independent ones.
pub(crate) struct Reach {
    /// Encloses the sum of the terms of which nothing is known.
    rest: Interval,
    /// Each class, how its sum is spread, and the greatest size of that.
    classes: Vec<(usize, Spread, f64)>,
}

impl Default for Reach {
    fn default() -> Self {
        Self {
            rest: Interval::ZERO,
            classes: Vec::new(),
        }
    }
}

impl Reach {
    pub fn add(&mut self, form: &Form, forms: &Forms) {
        self.rest = self.rest + Interval::point(form.centre).widen(form.slack);
        for &(symbol, coefficient) in &form.terms {
            self.add_term(coefficient, forms.random(symbol));
        }
    }

    fn add_term(&mut self, coefficient: f64, random: Option<&Random>) {
        let Some(random) = random else {
            self.rest = self.rest.widen(coefficient.abs());
            return;
        };
        let spread = random.spread.scaled(coefficient);
        match self
            .classes
            .iter_mut()
            .find(|class| class.0 == random.class)
        {
            Some((_, sum, size)) => {
                (*sum, *size) = (
                    sum.plus_independent(spread),
                    add_up(*size, coefficient.abs()),
                )
            }
            None => self.classes.push((random.class, spread, coefficient.abs())),
        }
    }

    pub fn sure(&self) -> Interval {
        self.classes
            .iter()
            .fold(self.rest, |sum, class| sum.widen(class.2))
    }

    /// A range past each end of which the sum is with probability at most `exp(-rarity)`. By
    /// Hölder's inequality, the ranges of dependent classes may be added at no further cost.
    pub fn likely(&self, rarity: f64) -> Interval {
        let of_class = |(_, spread, size): &(usize, Spread, f64)| {
            spread.likely(rarity).intersect(Interval::within(*size))
        };
        self.classes
            .iter()
            .fold(self.rest, |sum, class| sum + of_class(class))
    }
}

impl Moments {
    fn of(points: &[(f64, Interval)]) -> Self {
        // Summing about a rough mean keeps the doubt in the masses from being magnified.
        let rough = Interval::point(points.iter().map(|(value, mass)| value * mass.mid()).sum());
        let (mut shift, mut variance) = (Interval::ZERO, Interval::ZERO);
        for &(value, mass) in points {
            let distance = Interval::point(value) - rough;
            (shift, variance) = (shift + mass * distance, variance + mass * distance.square());
        }
        Self {
            mean: rough + shift,
            variance: Interval::new(0.0, variance.hi),
        }
    }
}

/// How many equal steps the values of a term are rounded up to.
const LEVELS: usize = 48;

/// The ratio of one `λ` to the last, and the most that a chord of `λ²` between them exceeds it.
const LADDER: f64 = 1.4;
const CHORD: f64 = 1.03;

/// Up to `λ = FIRST / b`, for a reach `b`, Bernstein's own `c = b/3` costs no more than this factor.
const FIRST: f64 = 0.1;
const NEAR_ZERO: f64 = 1.04;

/// The most rungs that are tried.
const MOST_RUNGS: usize = 40;

impl Tail {
    /// For a `Y` with `moments` that is at most each value with the probability beside it.
    fn of(tops: &[(f64, Interval)], moments: Moments, is_fitted: bool) -> Self {
        let (least, most) = tops
            .iter()
            .fold((f64::MAX, f64::MIN), |(least, most), top| {
                (lesser(least, top.0), greater(most, top.0))
            });
        let (mean, variance) = (moments.mean, moments.variance.hi);
        let (low, reach) = (
            add_up(least, -mean.lo),
            greater(add_up(most, -mean.lo), 0.0),
        );
        let bernstein = Self {
            mean: mean.hi,
            variance,
            scale: div_up(reach, 3.0),
        };
        let step = div_up(add_up(reach, -low), LEVELS as f64);
        if !(is_fitted && step > 1e-100 && reach < 1e100 && variance > 1e-200) {
            return bernstein;
        }
        let mut masses = [Interval::ZERO; LEVELS + 2];
        for &(top, mass) in tops {
            let level = div_up(add_up(add_up(top, -mean.lo), -low), step).ceil() as usize;
            masses[level.min(LEVELS + 1)] = masses[level.min(LEVELS + 1)] + mass;
        }

        // The logarithm is convex in λ, so it lies under its chord between two rungs, and under λb.
        let proxy = mul_up(variance, NEAR_ZERO);
        let (mut below, mut rate, mut scale) = (FIRST / reach, FIRST / reach, 0.0);
        let mut shortfall_below = 0.0;
        for _ in 0..MOST_RUNGS {
            let gaussian = Interval::point(rate).square().scale(0.5 * proxy);
            let logarithm = log_generating(&masses, low, step, variance, rate);
            // Both ends of the chord must fit with the divisor `1 - cλ` of the lower end.
            let shortfall = greater(
                (Interval::ONE - gaussian / Interval::point(logarithm)).hi,
                0.0,
            );
            scale = greater(scale, div_up(greater(shortfall, shortfall_below), below));
            if gaussian.lo > mul_up(rate, reach) || scale * rate > 1.01 {
                let fitted = Self {
                    mean: mean.hi,
                    variance: mul_up(proxy, CHORD),
                    scale,
                };
                return if scale < bernstein.scale {
                    fitted
                } else {
                    bernstein
                };
            }
            (below, shortfall_below, rate) = (rate, shortfall, rate * LADDER);
        }
        bernstein
    }
}

/// At least `ln E[exp(λD)]`, and over 0, for a `D` of mean 0 that is at most `low + k * step` with
/// probability `masses[k]`. What `exp(t)` has beyond `1 + t + t²/2` increases with `t`.
fn log_generating(masses: &[Interval], low: f64, step: f64, variance: f64, rate: f64) -> f64 {
    let rate = Interval::point(rate);
    let (mut t, stride) = (rate.scale(low), rate.scale(step));
    let (mut power, ratio) = (t.exp(), stride.exp());
    let mut sum = Interval::ONE + rate.square().scale(0.5) * Interval::point(variance);
    for &mass in masses {
        if mass.hi > 0.0 {
            sum = sum + mass * (power - Interval::ONE - t - t.square().scale(0.5));
        }
        (t, power) = (t + stride, power * ratio);
    }
    greater(Interval::point(sum.hi).ln().hi, f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests;
