//! Arithmetic on constants, whose errors are known with their signs.

use crate::numbers::interval::Interval;
use crate::{Binary, Comparison, Format, Node, Op, Unary, Value};

/// A value that is the same in every run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Known {
    /// Its value in the float computation.
    pub stored: f64,
    /// Encloses its value in the real computation less `stored`.
    pub excess: Interval,
}

impl Known {
    pub fn exact(stored: f64) -> Self {
        Self {
            stored,
            excess: Interval::ZERO,
        }
    }

    pub fn is_exact(self) -> bool {
        self.excess == Interval::ZERO
    }

    /// Encloses its value in the real computation.
    pub fn real(self) -> Interval {
        Interval::point(self.stored) + self.excess
    }

    fn neg(self) -> Self {
        Self {
            stored: -self.stored,
            excess: -self.excess,
        }
    }

    /// The outcome of a comparison of finite values, if both computations surely have the same.
    pub fn compare(self, comparison: Comparison, other: Self) -> Option<bool> {
        let gap = Interval::point(self.stored) - Interval::point(other.stored);
        let real = comparison.decide(gap + (self.excess - other.excess))?;
        (comparison.decide(gap) == Some(real)).then_some(real)
    }

    /// The result of `op`, if its operands are known and it is simple.
    pub fn fold(op: Op, format: &Format, nodes: &[Node]) -> Option<Self> {
        let finite = |value: Value| nodes[value.index()].known.filter(|k| k.stored.is_finite());
        let unrounded = match op {
            Op::Neg(a) => return nodes[a.index()].known.map(Self::neg),
            Op::Unary(function, a) => return finite(a)?.unary(function),
            Op::Binary(function @ (Binary::Min | Binary::Max), a, b) => {
                let (a, b) = (finite(a)?, finite(b)?);
                // Which of two zeros is returned is left open.
                let (less, same) = (a.compare(Comparison::Less, b)?, a.stored == b.stored);
                let first = less == (function == Binary::Min);
                return (!same || a.stored != 0.0).then_some(if first { a } else { b });
            }
            Op::Convert(a) => finite(a)?,
            Op::Add(a, b) => finite(a)?.add(finite(b)?),
            Op::Sub(a, b) => finite(a)?.add(finite(b)?.neg()),
            Op::Mul(a, b) => finite(a)?.mul(finite(b)?)?,
            Op::Div(a, b) => finite(a)?.div(finite(b)?)?,
            _ => return None,
        };
        // For these operations, rounding to a double first changes nothing where the format has at
        // most 25 bits (Figueroa, "When is double rounding innocuous?", 1995).
        if !(*format == Format::F64 || (1..=25).contains(&format.bits)) {
            return None;
        }
        let stored = format.nearest(unrounded.stored);
        if !stored.is_finite() {
            return None;
        }
        let excess = Interval::point(unrounded.stored) - Interval::point(stored) + unrounded.excess;
        excess.is_bounded().then_some(Self { stored, excess })
    }

    fn unary(self, function: Unary) -> Option<Self> {
        if function == Unary::Abs {
            let negative = self.compare(Comparison::Less, Self::exact(0.0))?;
            let excess = if negative { -self.excess } else { self.excess };
            return Some(Self {
                stored: self.stored.abs(),
                excess,
            });
        }
        let to_integer = function.to_integer()?;
        let (stored, real) = (to_integer(self.stored), self.real());
        (to_integer(real.lo) == stored && to_integer(real.hi) == stored)
            .then(|| Self::exact(stored))
    }

    fn add(self, other: Self) -> Self {
        let (a, b) = (self.stored, other.stored);
        let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
        let stored = a + b;
        let lost = small - (stored - large);
        Self {
            stored,
            excess: Interval::point(lost) + self.excess + other.excess,
        }
    }

    fn mul(self, other: Self) -> Option<Self> {
        let stored = self.stored * other.stored;
        let lost = product_less(self.stored, other.stored, stored)?;
        let inherited = self.excess * other.real() + other.excess.scale(self.stored);
        Some(Self {
            stored,
            excess: lost + inherited,
        })
    }

    /// For the float quotient `q`, the real `a / b - q` is `(a - q b) / b`.
    fn div(self, other: Self) -> Option<Self> {
        let stored = self.stored / other.stored;
        if other.real().contains(0.0) || (stored.abs() < f64::MIN_POSITIVE && self.stored != 0.0) {
            return None;
        }
        let remainder = -product_less(stored, other.stored, self.stored)?;
        let excess = (remainder + self.excess - other.excess.scale(stored)) / other.real();
        Some(Self { stored, excess })
    }
}

/// The exact `a * b - near` for a `near` next to the product. Away from underflow it is a double.
fn product_less(a: f64, b: f64, near: f64) -> Option<Interval> {
    let is_safe = a == 0.0 || b == 0.0 || (1e-280..1e300).contains(&(a * b).abs());
    (is_safe && a.is_finite()).then(|| Interval::point(libm::fma(a, b, -near)))
}

impl Comparison {
    /// The outcome for every pair whose difference is in `gap`, if it is always the same.
    pub(crate) fn decide(self, gap: Interval) -> Option<bool> {
        let (always, never) = match self {
            Self::Less => (gap.hi < 0.0, gap.lo >= 0.0),
            Self::LessOrEqual => (gap.hi <= 0.0, gap.lo > 0.0),
            Self::Equal => (gap.lo == 0.0 && gap.hi == 0.0, !gap.contains(0.0)),
        };
        if always || never {
            Some(always)
        } else {
            None
        }
    }
}
