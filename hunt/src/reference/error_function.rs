//! `erf` and `erfc`, which the library of big floats lacks.

use super::arithmetic::{exactly, exponent, to_f64, Arithmetic, Outcome};
use super::functions::{signed, UNROUNDED};
use astro_float::BigFloat;

impl Arithmetic {
    /// `erf(x)`, or one less that if `is_complement`.
    pub(super) fn error_function(&mut self, x: &BigFloat, is_complement: bool) -> Outcome {
        let (one, bits, square) = (exactly(1.0), self.bits, to_f64(x).powi(2));
        if square > bits as f64 / 4.0 {
            let tail = self.tail_by_fraction(&x.abs(), square)?;
            return Ok(match (is_complement, x.is_negative()) {
                (true, false) => tail,
                (true, true) => self.sub(&exactly(2.0), &tail),
                (false, _) => signed(self.sub(&one, &tail), x),
            });
        }
        // The complement is about exp(-x²), so the subtraction loses under 1.5 x² + 8 bits.
        self.bits += ((1.5 * square) as usize + 8).next_multiple_of(64);
        let erf = self.erf_by_series(x);
        let value = erf.map(|erf| {
            if is_complement {
                self.sub(&one, &erf)
            } else {
                erf
            }
        });
        self.bits = bits;
        value
    }

    /// `exp(-x²) / √π`
    fn bell(&mut self, x: &BigFloat) -> Outcome {
        let pi = self.constants.pi(self.bits, UNROUNDED);
        let height = self.apply("exp", &[&self.mul(x, x).neg()])?;
        let root = self.apply("sqrt", &[&pi])?;
        self.div(&height, &root)
    }

    /// The bell times `Σ 2x (2x²)ⁿ / (3 · 5 ⋯ (2n + 1))`, whose terms have one sign.
    fn erf_by_series(&mut self, x: &BigFloat) -> Outcome {
        let mut term = self.add(x, x);
        let (ratio, mut sum, mut odd) = (self.mul(&term, x), term.clone(), 1.0);
        while !term.is_zero() && exponent(&sum) - exponent(&term) < self.bits as i32 {
            odd += 2.0;
            term = self.div(&self.mul(&term, &ratio), &exactly(odd))?;
            sum = self.add(&sum, &term);
            self.work += 3;
        }
        self.bell(x).map(|bell| self.mul(&bell, &sum))
    }

    /// `erfc` of a large `x`, by Laplace's continued fraction.
    fn tail_by_fraction(&mut self, x: &BigFloat, square: f64) -> Outcome {
        let bits = self.bits as f64;
        let mut fraction = x.clone();
        // After n terms the error is about exp(-2x √(2n)), and less while n is under x².
        for n in (1..(bits * bits / (8.0 * square) + bits / 2.0) as u32).rev() {
            fraction = self.add(x, &self.div(&exactly(f64::from(n) / 2.0), &fraction)?);
            self.work += 2;
        }
        let bell = self.bell(x)?;
        self.div(&bell, &fraction)
    }
}

#[test]
fn both_agree_with_libm_and_with_a_higher_precision() {
    let (mut fast, mut careful) = (Arithmetic::fast(), Arithmetic::careful());
    for x in [-30.0, -2.0, -1e-30, 0.0, 0.3, 2.5, 5.6, 5.7, 9.0, 26.0] {
        for (name, expected) in [("erf", libm::erf(x)), ("erfc", libm::erfc(x))] {
            let found = fast.apply(name, &[&exactly(x)]).unwrap();
            assert!(
                (to_f64(&found) - expected).abs() <= 1e-15 * expected.abs(),
                "{name}({x})"
            );
            let better = careful.apply(name, &[&exactly(x)]).unwrap();
            let error = to_f64(&careful.sub(&found, &better));
            assert!(error.abs() <= 1e-34 * expected.abs(), "{name}({x})");
        }
    }
}
