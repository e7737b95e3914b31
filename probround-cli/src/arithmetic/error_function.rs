//! `erf` and `erfc`, to the precision of a [`Precise`].

use astro_float::BigFloat;
use probround_core::Unary;

use super::precise::{approximate, exact, is_below_zero, scaled, Precise};

/// Up to here `erfc` is `1 - erf`, which cancels fewer than [`GUARD_BITS`].
const SERIES_LIMIT: f64 = 6.0;
const GUARD_BITS: usize = 128;

impl Precise {
    /// `erf(x)` and `erfc(x)`.
    pub(super) fn error_functions(&mut self, x: &BigFloat) -> Option<[BigFloat; 2]> {
        let (size, one) = (x.abs(), exact(1.0));
        if !approximate(x).is_finite() {
            return Some([BigFloat::nan(None), BigFloat::nan(None)]);
        }
        self.bits += GUARD_BITS;
        let (pi, square) = (self.pi(), self.mul(x, x));
        let (bell, root) = (
            self.unary(Unary::Exp, &square.neg())?,
            self.unary(Unary::Sqrt, &pi)?,
        );
        let factor = self.div(&bell, &root);
        let [erf, erfc] = if approximate(&size) <= SERIES_LIMIT {
            let erf = scaled(self.mul(&factor, &self.series(&size, &square)), 1);
            [erf.clone(), self.sub(&one, &erf)]
        } else {
            let erfc = self.div(&factor, &self.continued_fraction(&size));
            [self.sub(&one, &erfc), erfc]
        };
        let both = match is_below_zero(x) {
            true => [erf.neg(), self.add(&one, &erf)],
            false => [erf, erfc],
        };
        self.bits -= GUARD_BITS;
        Some(both)
    }

    /// The sum of `2ⁿ x²ⁿ⁺¹ / (1·3·…·(2n + 1))` (DLMF 7.6.2), whose terms are all positive.
    fn series(&self, x: &BigFloat, square: &BigFloat) -> BigFloat {
        let (mut sum, mut term, mut odd) = (x.clone(), x.clone(), 1.0);
        while scaled(term.clone(), self.bits as i32) > sum {
            odd += 2.0;
            term = self.div(&scaled(self.mul(&term, square), 1), &exact(odd));
            sum = self.add(&sum, &term);
        }
        sum
    }

    /// `x + (1/2) / (x + (2/2) / (x + (3/2) / …))` (DLMF 7.9.1), of which `n` levels err by about
    /// `exp(-2x √(2n))` once `n` is past `x²`.
    fn continued_fraction(&self, x: &BigFloat) -> BigFloat {
        let levels = (self.bits as f64 / approximate(x)).powi(2) as usize / 16 + self.bits / 2;
        let level =
            |below: BigFloat, n: usize| self.add(x, &self.div(&exact(n as f64 / 2.0), &below));
        (1..=levels).rev().fold(x.clone(), level)
    }
}
