//! Markov's inequality, on raw and on central moments.

use super::scaled::shift;
use crate::numbers::interval::{div_up, lesser, Interval};

/// The moments that Markov's inequality is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Inequality {
    Raw,
    /// Those about the mean, or the raw ones where they give less. The order must be even.
    Central,
}

/// Pascal's triangle, down to the order of the moments.
pub(super) struct Binomials(Vec<Vec<Interval>>);

impl Binomials {
    pub fn new(order: usize) -> Self {
        let mut rows = vec![vec![Interval::ONE]];
        for n in 1..=order {
            let inner = rows[n - 1].windows(2).map(|pair| pair[0] + pair[1]);
            let row = [Interval::ONE]
                .into_iter()
                .chain(inner)
                .chain([Interval::ONE])
                .collect();
            rows.push(row);
        }
        Self(rows)
    }

    pub fn order(&self) -> usize {
        self.0.len() - 1
    }

    /// The moments of a sum of two independent variables, from the 0th on, as far as `a` goes.
    fn convolve(&self, a: &[Interval], b: &[Interval]) -> Vec<Interval> {
        let moment = |n: usize| {
            let mut sum = Interval::ZERO;
            for (k, &binomial) in self.0[n].iter().enumerate() {
                sum = sum + binomial * a[k] * b[n - k];
            }
            sum
        };
        (0..a.len()).map(moment).collect()
    }

    /// The moments of `X - centre`, given those of `X`. Each may carry a common further factor.
    fn recentre(&self, moments: &[Interval], centre: f64) -> Vec<Interval> {
        let powers = std::iter::successors(Some(Interval::ONE), |power| Some(power.scale(-centre)));
        self.convolve(moments, &powers.take(moments.len()).collect::<Vec<_>>())
    }
}

/// Bounds the probability, within a cell, that `2^exponent P / Q` passes a threshold.
///
/// It does so where `K = P - wQ` is positive, `w` being the threshold over `2^exponent`. For any
/// negative number `m` that implies `(K - m)ⁿ > mⁿ`, so `E[(K - m)ⁿ] / mⁿ` bounds the probability.
/// Here `m = p - wq`, where `p` and `q` need only be near the means of `P` and `Q`.
pub(super) struct Tail {
    order: u32,
    exponent: i64,
    /// At least `E[Pⁿ]`, where `Q` is 1.
    raw: Option<f64>,
    p: Interval,
    q: f64,
    /// `E[(K - m)ⁿ]`, as a polynomial in `-w` from the lowest power on.
    spread: Vec<Interval>,
}

impl Tail {
    /// For `Q = 1`, given the moments of each independent summand of `P`.
    pub fn of_sum(summands: &[Vec<Interval>], binomials: &Binomials, exponent: i64) -> Self {
        let order = binomials.order();
        let mut raw = vec![Interval::ZERO; order + 1];
        raw[0] = Interval::ONE;
        let (mut central, mut p) = (raw.clone(), Interval::ZERO);
        for moments in summands {
            // Centring each summand by itself cancels far less than centring their sum.
            let mean = moments[1].mid();
            raw = binomials.convolve(&raw, moments);
            central = binomials.convolve(&central, &binomials.recentre(moments, mean));
            p = p + Interval::point(mean);
        }
        Self {
            order: order as u32,
            exponent,
            raw: Some(raw[order].hi),
            p,
            q: 1.0,
            spread: vec![central[order]],
        }
    }

    /// Given `E[Pⁱ Qʲ]` as `mixed[j][i]`, for `i + j` up to the order.
    pub fn of_quotient(mixed: &[Vec<Interval>], binomials: &Binomials, exponent: i64) -> Self {
        let order = binomials.order();
        let (p, q) = (mixed[0][1].mid(), mixed[1][0].mid());
        let about_p: Vec<_> = mixed.iter().map(|row| binomials.recentre(row, p)).collect();
        let coefficient = |j: usize| {
            let column: Vec<_> = about_p[..=j].iter().map(|row| row[order - j]).collect();
            binomials.0[order][j] * binomials.recentre(&column, q)[j]
        };
        Self {
            order: order as u32,
            exponent,
            raw: None,
            p: Interval::point(p),
            q,
            spread: (0..=order).map(coefficient).collect(),
        }
    }

    /// The work of [`probability`](Self::probability).
    pub fn price(&self) -> usize {
        40 + 3 * self.spread.len()
    }

    /// A threshold too low for any bound, but not far too low: a place to start a search.
    pub fn typical(&self) -> f64 {
        shift(self.p / Interval::point(self.q), self.exponent).lo
    }

    /// At least the probability of passing `threshold`, which is not negative. It may be over 1.
    pub fn probability(&self, threshold: f64, inequality: Inequality) -> f64 {
        let w = Interval::point(shift(Interval::point(threshold), -self.exponent).lo);
        // A power that underflows may have a negative zero as its lower end, but not as its least size.
        let over_power = |moment, base: Interval| div_up(moment, base.pow(self.order).mig());
        let raw = self.raw.map_or(1.0, |raw| over_power(raw, w));
        let gap = w.scale(self.q) - self.p;
        if inequality == Inequality::Raw || gap.lo <= 0.0 {
            return raw;
        }
        let spread = self
            .spread
            .iter()
            .rev()
            .fold(Interval::ZERO, |rest, &next| next - rest * w);
        lesser(raw, over_power(spread.hi, gap))
    }
}
