//! Formulas that algebra keeps in a domain, in many spellings, and roundings that are recovered
//! exactly. Each also comes in forms that only resemble it.

use super::{Generator, Term, Vocabulary};

impl Generator {
    /// `x²`, spelt in one of the ways that give the same real number.
    pub(super) fn square(&mut self, x: &Term) -> Term {
        let kinds = if self.vocabulary == Vocabulary::Everything {
            8
        } else {
            4
        };
        let factor = match self.random.below(kinds) {
            0..=2 => x.clone(),
            3 => self.negated(x),
            4 => self.call(("abs", "fabs"), &[x]),
            5 => {
                let two = self.literal(2.0, x.width);
                return self.call(("powf", "pow"), &[x, &two]);
            }
            _ => {
                return Term {
                    text: format!("{}.powi(2)", x.text),
                    id: self.apply("*", &[x.id, x.id]),
                    ..*x
                }
            }
        };
        // One factor is now and then left as it was, which is no square.
        let other = if self.random.chance(0.05) { x } else { &factor };
        self.operator("*", &factor, other)
    }

    pub(super) fn squared_distance(&mut self, a: &Term, b: &Term) -> Term {
        let (forth, back) = (self.operator("-", a, b), self.operator("-", b, a));
        match self.random.below(12) {
            0 => self.operator("*", &forth, &back),
            1..=5 => self.square(&back),
            _ => self.square(&forth),
        }
    }

    pub(super) fn inner_product(&mut self, a: &[Term], b: &[Term]) -> Term {
        let mut pairs: Vec<_> = a.iter().zip(b).collect();
        if self.random.chance(0.3) {
            pairs.reverse();
        }
        if self.random.chance(0.75) {
            let products = pairs
                .iter()
                .map(|(a, b)| self.operator("*", a, b))
                .collect();
            return self.sum_of(products);
        }
        let first = self.operator("*", pairs[0].1, pairs[0].0);
        let fused =
            |sum: Term, &(a, b): &(&Term, &Term)| self.call(("mul_add", "fma"), &[a, b, &sum]);
        pairs[1..].iter().fold(first, fused)
    }

    /// `value` times `exact`, or now and then times a number just off it.
    fn nearly_times(&mut self, exact: f64, value: &Term) -> Term {
        let factor = exact * self.random.pick(&[1.0, 1.0, 1.0, 1.0, 1.001, 1.1, 0.9]);
        if factor == 1.0 {
            return value.clone();
        }
        let factor = self.literal(factor, value.width);
        self.operator("*", &factor, value)
    }

    /// A part and a whole that is never less, as their difference or their quotient.
    pub(super) fn identity(&mut self) -> Term {
        let length = self.random.pick(&[2, 2, 3, 3, 4, 6]);
        let (mut a, b) = (self.array_parameter(length), self.array_parameter(length));
        if self.random.chance(0.4) {
            a = self.with_errors(&a);
        }
        let (a, b) = (&a.elements, &b.elements);
        let (part, whole) = match self.random.below(5) {
            // Cauchy and Schwarz
            0 | 1 => {
                let [ab, aa, bb] = [(a, b), (a, a), (b, b)].map(|(a, b)| self.inner_product(a, b));
                let ab = self.bind(&ab);
                (self.square(&ab), self.operator("*", &aa, &bb))
            }
            // A variance in one pass
            2 => {
                let (total, squares) = (self.sum_of(a.clone()), self.inner_product(a, a));
                (
                    self.square(&total),
                    self.nearly_times(length as f64, &squares),
                )
            }
            // A square that is multiplied out
            3 => {
                let (product, pair) = (
                    self.operator("*", &a[0], &b[0]),
                    [a[0].clone(), b[0].clone()],
                );
                (
                    self.nearly_times(2.0, &product),
                    self.inner_product(&pair, &pair),
                )
            }
            // Some of the squares
            _ => (
                self.inner_product(&a[1..], &a[1..]),
                self.inner_product(a, a),
            ),
        };
        let part = self.nearly_times(1.0, &part);
        let mut value = match self.random.below(3) {
            0 => self.operator("-", &whole, &part),
            kind => {
                let (one, share) = (
                    self.literal(1.0, self.width),
                    self.guarded_quotient(&part, &whole),
                );
                if kind == 1 {
                    return self.call(("acos", "acos"), &[&share]);
                }
                self.operator("-", &one, &share)
            }
        };
        if self.random.chance(0.4) {
            let zero = self.literal(0.0, self.width);
            value = self.call(("max", "fmax"), &[&value, &zero]);
        }
        let function = self.random.pick(&[
            ("sqrt", "sqrt"),
            ("sqrt", "sqrt"),
            ("ln", "log"),
            ("recip", ""),
        ]);
        self.call(function, &[&value])
    }

    /// The rounding error of a product, as `mul_add` recovers it, and what is made of that.
    pub(super) fn residual(&mut self) -> Term {
        let law = self.law(self.width);
        let [mut a, b, c, d] = [(); 4].map(|()| self.scalar_with(law, self.width));
        if self.random.chance(0.25) {
            let changed = match self.random.chance(0.5) {
                true => self.stretched(&a, 1e-6),
                false => self.arithmetic_on(&a, 0),
            };
            a = self.bind(&changed);
        }
        let product = self.operator("*", &a, &b);
        let product = self.bind(&product);
        let (less_product, less_a) = (self.negated(&product), self.negated(&a));
        let operands = match self.random.below(10) {
            0 => [&a, &c, &less_product],
            1 => [&a, &b, &product],
            2 => [&less_a, &b, &less_product],
            3 | 4 => [&less_a, &b, &product],
            5 => [&b, &a, &less_product],
            _ => [&a, &b, &less_product],
        };
        let residual = self.call(("mul_add", "fma"), &operands);
        let residual = self.bind(&residual);
        let rest = match self.random.below(8) {
            0 => return residual,
            1 => return self.operation_on(&residual, 0),
            2 => product,
            3 => self.operation_on(&product, 0),
            4 => self.call(("mul_add", "fma"), &[&c, &c, &less_product]),
            _ => self.call(("mul_add", "fma"), &[&c, &d, &less_product]),
        };
        let operator = self.random.pick(&["-", "-", "+"]);
        self.operator(operator, &rest, &residual)
    }
}
