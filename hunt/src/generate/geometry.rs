//! Lengths, angles and curves made of pieces: steep or broken in their parts, yet tame as a whole.
//!
//! As with [statistics](super::statistics), each also comes in forms that only resemble it.

use super::{Array, Generator, Term};

impl Generator {
    pub(super) fn geometry(&mut self) -> Term {
        let dimensions = self.random.pick(&[2, 2, 3, 3, 4, 8]);
        let [a, b] = [(); 2].map(|()| self.array_parameter(dimensions));
        let a = if self.random.chance(0.5) {
            self.with_errors(&a)
        } else {
            a
        };
        let b = if self.random.chance(0.1) {
            self.rotated(&a)
        } else {
            b
        };
        match self.random.below(6) {
            0 => self.length(&a.elements),
            1 => {
                let pairs = a.elements.iter().zip(&b.elements);
                let differences: Vec<_> = pairs.map(|(a, b)| self.operator("-", a, b)).collect();
                self.length(&differences)
            }
            2 => self.squared_sines(&a.elements, &b.elements),
            3 => self.great_circle(&a.elements, &b.elements),
            _ => self.angle(&a, &b),
        }
    }

    pub(super) fn sum_of(&mut self, terms: Vec<Term>) -> Term {
        let operator = if self.random.chance(0.07) { "-" } else { "+" };
        let sum = terms
            .into_iter()
            .reduce(|sum, term| self.operator(operator, &sum, &term));
        sum.expect("there are terms")
    }

    fn length(&mut self, vector: &[Term]) -> Term {
        if vector.len() <= 3 && self.random.chance(0.25) {
            let longer = |length: Term, x| self.call(("hypot", "hypot"), &[&length, x]);
            return vector[1..].iter().fold(vector[0].clone(), longer);
        }
        let kept = &vector[usize::from(self.random.chance(0.07))..];
        let squares = kept.iter().map(|x| self.square(x)).collect();
        let mut sum = self.sum_of(squares);
        if self.random.chance(0.15) {
            sum = self.arithmetic_on(&sum, 0);
        }
        self.call(("sqrt", "sqrt"), &[&sum])
    }

    /// The root of a weighted sum of squared sines, each of which is called twice.
    fn squared_sines(&mut self, angles: &[Term], weights: &[Term]) -> Term {
        let function = self.random.pick(&[
            ("sin", "sin"),
            ("sin", "sin"),
            ("tanh", "tanh"),
            ("cos", "cos"),
        ]);
        let term = |(angle, weight)| {
            let [first, second] = [(); 2].map(|()| self.call(function, &[angle]));
            let weighted = match self.random.below(3) {
                0 => first,
                1 => self.operator("*", weight, &first),
                _ => {
                    let weight = self.call(("cos", "cos"), &[weight]);
                    self.operator("*", &weight, &first)
                }
            };
            self.operator("*", &weighted, &second)
        };
        let terms = angles.iter().zip(weights).take(2).map(term).collect();
        let sum = self.sum_of(terms);
        self.call(("sqrt", "sqrt"), &[&sum])
    }

    /// The angle between two places, by the haversine formula or by the law of cosines.
    fn great_circle(&mut self, a: &[Term], b: &[Term]) -> Term {
        let (sin, cos) = (("sin", "sin"), ("cos", "cos"));
        let [cos_a, cos_b] = [a, b].map(|place| self.call(cos, &[&place[0]]));
        let cosines = self.operator("*", &cos_a, &cos_b);
        let across = self.operator("-", &a[1], &b[1]);
        let is_haversine = self.random.chance(0.6);
        let (sines, weight) = if is_haversine {
            let operator = self.random.pick(&["-", "-", "-", "-", "+"]);
            let up = self.operator(operator, &a[0], &b[0]);
            [up, across]
                .map(|angle| {
                    let half = self.random.pick(&[0.5, 0.5, 0.5, 0.5, 0.5, 0.6]);
                    let half = self.literal(half, self.width);
                    let half = self.operator("*", &angle, &half);
                    let half = self.bind(&half);
                    let [first, second] = [(); 2].map(|()| self.call(sin, &[&half]));
                    self.operator("*", &first, &second)
                })
                .into()
        } else {
            let [sin_a, sin_b] = [a, b].map(|place| self.call(sin, &[&place[0]]));
            (
                self.operator("*", &sin_a, &sin_b),
                self.call(cos, &[&across]),
            )
        };
        let weight = if self.random.chance(0.2) {
            self.arithmetic_on(&weight, 0)
        } else {
            weight
        };
        let weighted = self.operator("*", &cosines, &weight);
        let sum = self.sum_of(vec![sines, weighted]);
        match (self.random.below(3), is_haversine) {
            (0, _) => self.absorbed(&sum),
            (_, true) => {
                let root = self.call(("sqrt", "sqrt"), &[&sum]);
                self.call(("asin", "asin"), &[&root])
            }
            _ => self.call(("acos", "acos"), &[&sum]),
        }
    }

    /// The angle between two vectors or to an axis, or its cosine.
    fn angle(&mut self, a: &Array, b: &Array) -> Term {
        let mut whole = self.length(&b.elements);
        let part = if self.random.chance(0.25) {
            b.elements[0].clone()
        } else {
            let other = self.length(&a.elements);
            if self.random.chance(0.3) {
                // One vector is normalised first.
                let other = self.bind(&other);
                let unit = self.map(a, |this, x| this.operator("/", x, &other));
                self.inner_product(&unit.elements, &b.elements)
            } else {
                whole = self.operator("*", &other, &whole);
                self.inner_product(&a.elements, &b.elements)
            }
        };
        let mut cosine = self.guarded_quotient(&part, &whole);
        if self.random.chance(0.3) {
            let size =
                (1.0 - self.promise.confidence).max(0.01) * self.random.pick(&[0.003, 0.1, 1.0]);
            cosine = self.shifted(&cosine, size);
        }
        if self.random.chance(0.3) {
            let [lo, hi] = [-1.0, 1.0].map(|end| self.literal(end, self.width));
            cosine = self.call(("clamp", ""), &[&cosine, &lo, &hi]);
        }
        match self.random.below(5) {
            0 => cosine,
            1 => self.call(("asin", "asin"), &[&cosine]),
            _ => self.call(("acos", "acos"), &[&cosine]),
        }
    }

    /// Two curves of `x` that meet, or nearly, where a comparison changes from one to the other.
    pub(super) fn pieces(&mut self, x: &Term) -> Term {
        let measured = if self.random.chance(0.3) {
            self.call(("abs", "fabs"), &[x])
        } else {
            x.clone()
        };
        let edge = if self.random.chance(0.3) {
            self.variable(x.width)
        } else {
            self.literal_near(&measured)
        };
        let condition = self.comparison(&measured, &edge);
        let along = self.random.pick(&[x, &measured]);
        let past = self.operator("-", along, &edge);
        let slope = self.random.pick(&[-3.0, -1.0, 0.5, 2.0, 12.92]);
        let slope = self.literal(slope, x.width);
        let rise = self.operator("*", &past, &slope);
        let curve = self.operation_on(x, 0);
        let bent = self.operator("+", &curve, &rise);
        match self.random.below(4) {
            0 => self.choice(&condition, &curve, &bent),
            1 => self.choice(&condition, &bent, &curve),
            2 => self.choice(&condition, &past, &rise),
            _ => self.choice(&condition, &rise, &curve),
        }
    }
}
