//! Interval arithmetic against exact fractions.

use super::draws::Draws;
use crate::numbers::interval::{add_down, add_up, div_down, div_up, mul_down, mul_up, Interval};
use num_bigint::BigInt;
use num_rational::BigRational;

/// A fraction with a positive denominator. It is never reduced, which would cost far more.
struct Exact(BigInt, BigInt);

fn exact(x: f64) -> Exact {
    let (numerator, denominator) = BigRational::from_float(x).unwrap().into_raw();
    Exact(numerator, denominator)
}

impl Exact {
    fn sum(a: f64, b: f64) -> Self {
        let (a, b) = (exact(a), exact(b));
        Self(a.0 * &b.1 + b.0 * &a.1, a.1 * b.1)
    }

    fn product(a: f64, b: f64) -> Self {
        let (a, b) = (exact(a), exact(b));
        Self(a.0 * b.0, a.1 * b.1)
    }

    fn quotient(a: f64, b: f64) -> Self {
        let (a, b) = (exact(a * b.signum()), exact(b.abs()));
        Self(a.0 * b.1, a.1 * b.0)
    }

    fn is_in(&self, range: Interval) -> bool {
        let order = |end: f64| {
            let end = exact(end);
            (&self.0 * end.1).cmp(&(end.0 * &self.1))
        };
        (range.lo == f64::NEG_INFINITY || order(range.lo).is_ge())
            && (range.hi == f64::INFINITY || order(range.hi).is_le())
    }
}

#[test]
fn directed_results_lie_close_on_each_side() {
    let mut draws = Draws(1);
    for _ in 0..4000 {
        let (a, b) = (draws.awkward(), draws.awkward());
        let mut cases = vec![
            (add_down(a, b), add_up(a, b), Exact::sum(a, b)),
            (mul_down(a, b), mul_up(a, b), Exact::product(a, b)),
        ];
        if b != 0.0 {
            cases.push((div_down(a, b), div_up(a, b), Exact::quotient(a, b)));
        }
        for (lo, hi, truth) in cases {
            let context = format!("{a:e} and {b:e} gave {lo:e} to {hi:e}");
            assert!(truth.is_in(Interval::new(lo, hi)), "{context}");
            assert!(hi <= (0..6).fold(lo, |x, _| x.next_up()), "{context}");
            assert!(lo >= 0.0 || hi <= 0.0, "{context}");
        }
    }
}

#[test]
fn operations_enclose_every_result_even_with_unbounded_ends() {
    let mut draws = Draws(2);
    let operand = |draws: &mut Draws| {
        let mut range = draws.interval();
        let point = draws.inside(range);
        match draws.below(12) {
            0 => range.lo = f64::NEG_INFINITY,
            1 => range.hi = f64::INFINITY,
            2 => range = Interval::ENTIRE,
            _ => {}
        }
        (range, point)
    };
    for _ in 0..3000 {
        let ((x, a), (y, b)) = (operand(&mut draws), operand(&mut draws));
        let (n, base) = (draws.below(6) as u32, exact(a));
        let mut cases = vec![
            ("sum", x + y, Exact::sum(a, b)),
            ("difference", x - y, Exact::sum(a, -b)),
            ("product", x * y, Exact::product(a, b)),
            ("square", x.square(), Exact::product(a, a)),
            ("power", x.pow(n), Exact(base.0.pow(n), base.1.pow(n))),
            ("size", x.abs(), exact(a.abs())),
            ("minimum", x.min(y), exact(a.min(b))),
            ("maximum", x.max(y), exact(a.max(b))),
            ("widening", x.widen(y.mag()), Exact::sum(a, b)),
        ];
        if b != 0.0 {
            cases.push(("quotient", x / y, Exact::quotient(a, b)));
        }
        for (name, range, truth) in cases {
            assert!(truth.is_in(range), "{name} of {x:?} and {y:?}: {range:?}");
        }
    }
}

#[test]
fn exact_results_are_not_widened() {
    let point = Interval::point;
    assert_eq!(point(0.75) + point(0.25), Interval::ONE);
    assert_eq!(point(1.5) * point(-3.0), point(-4.5));
    assert_eq!(point(3.0) / point(4.0), point(0.75));
    assert_eq!(Interval::new(0.0, 4.0).sqrt(), Interval::new(0.0, 2.0));
    assert_eq!(Interval::ZERO * Interval::ENTIRE, Interval::ZERO);
}
