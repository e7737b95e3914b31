//! Writes arithmetic in ways that should make no difference to a threshold.

use crate::tests::draws::Draws;
use crate::tests::{literal, AT};
use crate::{Binary, Builder, Comparison, Condition, Format, Unary, Value};

/// Writes each operation in one of several ways that give the same bits, but for the sign of a zero.
pub struct Speller {
    pub builder: Builder,
    /// Without these, it takes the plainest way.
    pub draws: Option<Draws>,
    pub format: Format,
    /// With these, it guards divisions, roots and arc cosines in ways that leave the real value alone.
    pub guards: Option<Draws>,
}

impl Speller {
    fn way(&mut self, count: usize) -> usize {
        self.draws.as_mut().map_or(0, |draws| draws.below(count))
    }

    pub fn number(&mut self, text: &str) -> Value {
        literal(&mut self.builder, text, self.format)
    }

    pub fn call(&mut self, function: Unary, x: Value) -> Value {
        let x = match (function, self.guard(3)) {
            (Unary::Sqrt, Some(0 | 1)) => self.limited(x, Binary::Max, "0"),
            (Unary::Acos, Some(0)) => {
                let x = self.limited(x, Binary::Min, "1");
                self.limited(x, Binary::Max, "-1")
            }
            (Unary::Acos, Some(_)) => {
                let [lo, hi] = ["-1", "1"].map(|text| self.number(text));
                let is_over = self.builder.compare(Comparison::Less, hi, x, AT);
                self.unless(is_over, hi, &|s| {
                    let is_under = s.builder.compare(Comparison::Less, x, lo, AT);
                    s.unless(is_under, lo, &|_| x)
                })
            }
            _ => x,
        };
        self.builder.unary(function, x, AT)
    }

    fn guard(&mut self, count: usize) -> Option<usize> {
        self.guards.as_mut().map(|draws| draws.below(count))
    }

    fn limited(&mut self, x: Value, function: Binary, limit: &str) -> Value {
        let limit = self.number(limit);
        self.builder.binary(function, x, limit, AT)
    }

    /// `if test { fallback } else { arm }`
    fn unless(
        &mut self,
        test: Condition,
        fallback: Value,
        arm: &dyn Fn(&mut Self) -> Value,
    ) -> Value {
        let otherwise = self.builder.not(test, AT);
        self.builder.enter(otherwise, AT);
        let taken = arm(self);
        self.builder.leave();
        self.builder.select(test, fallback, taken, AT)
    }

    fn neg(&mut self, x: Value) -> Value {
        self.builder.neg(x, AT)
    }

    pub fn add(&mut self, a: Value, b: Value) -> Value {
        match self.way(4) {
            0 | 1 => self.builder.add(a, b, AT),
            2 => self.builder.add(b, a, AT),
            _ => {
                let negative = self.neg(b);
                self.builder.sub(a, negative, AT)
            }
        }
    }

    pub fn sub(&mut self, a: Value, b: Value) -> Value {
        match self.way(3) {
            0 => self.builder.sub(a, b, AT),
            1 => {
                let negative = self.neg(b);
                self.builder.add(negative, a, AT)
            }
            _ => {
                let flipped = self.builder.sub(b, a, AT);
                self.neg(flipped)
            }
        }
    }

    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        match self.way(4) {
            0 | 1 => self.builder.mul(a, b, AT),
            2 => self.builder.mul(b, a, AT),
            _ => {
                let (a, b) = (self.neg(a), self.neg(b));
                self.builder.mul(a, b, AT)
            }
        }
    }

    /// `a / b`, for a `b` that is not negative.
    pub fn div(&mut self, a: Value, b: Value) -> Value {
        let is_known = self.builder.known(b).is_some();
        if let Some(way @ (0 | 1)) = self.guard(3).filter(|_| !is_known) {
            let zero = self.number("0");
            let comparison = [Comparison::Equal, Comparison::LessOrEqual][way];
            let test = self.builder.compare(comparison, b, zero, AT);
            return self.unless(test, zero, &|s| s.builder.div(a, b, AT));
        }
        if self.way(3) < 2 {
            return self.builder.div(a, b, AT);
        }
        let (a, b) = (self.neg(a), self.neg(b));
        self.builder.div(a, b, AT)
    }

    pub fn square(&mut self, x: Value) -> Value {
        let x = match self.way(4) {
            0 => x,
            1 => self.neg(x),
            2 => self.call(Unary::Abs, x),
            _ => return self.call(Unary::Powi(2), x),
        };
        self.builder.mul(x, x, AT)
    }

    /// `x` over a power of two.
    pub fn shrunk(&mut self, x: Value, divisor: usize) -> Value {
        if self.way(2) == 0 {
            let divisor = self.number(&divisor.to_string());
            return self.builder.div(x, divisor, AT);
        }
        let factor = self.number(&(1.0 / divisor as f64).to_string());
        self.mul(x, factor)
    }

    pub fn max(&mut self, a: Value, b: Value) -> Value {
        match self.way(3) {
            0 => self.builder.binary(Binary::Max, a, b, AT),
            1 => {
                let is_less = self.builder.compare(Comparison::Less, a, b, AT);
                self.builder.select(is_less, b, a, AT)
            }
            _ => {
                let (a, b) = (self.neg(a), self.neg(b));
                let least = self.builder.binary(Binary::Min, b, a, AT);
                self.neg(least)
            }
        }
    }

    pub fn sum(&mut self, terms: &[Value]) -> Value {
        let mut sum = terms[0];
        if self.way(2) == 1 {
            let zero = self.number("0");
            sum = self.add(zero, sum);
        }
        terms[1..]
            .iter()
            .fold(sum, |sum, &term| self.add(sum, term))
    }

    pub fn dot(&mut self, a: &[Value], b: &[Value]) -> Value {
        let mut product = |(&a, &b)| {
            if a == b {
                self.square(a)
            } else {
                self.mul(a, b)
            }
        };
        let products: Vec<_> = a.iter().zip(b).map(&mut product).collect();
        self.sum(&products)
    }

    pub fn length(&mut self, v: &[Value]) -> Value {
        let squares = self.dot(v, v);
        self.call(Unary::Sqrt, squares)
    }

    pub fn cosine(&mut self, a: &[Value], b: &[Value]) -> Value {
        let (along, first, second) = (self.dot(a, b), self.length(a), self.length(b));
        let lengths = self.mul(first, second);
        self.div(along, lengths)
    }

    pub fn mean(&mut self, v: &[Value]) -> Value {
        let sum = self.sum(v);
        self.shrunk(sum, v.len())
    }

    pub fn centred(&mut self, v: &[Value]) -> Vec<Value> {
        let mean = self.mean(v);
        v.iter().map(|&x| self.sub(x, mean)).collect()
    }

    pub fn cross(&mut self, a: &[Value], b: &[Value]) -> [Value; 3] {
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            let (first, second) = (self.mul(a[i], b[j]), self.mul(a[j], b[i]));
            self.sub(first, second)
        })
    }
}
