//! Quotients by lengths and sums, whose size algebra bounds: correlations, weighted means, running
//! variances and sines of angles. A term of the divisor is now and then left out, doubled or negated.

use super::{Array, Generator, Term};

impl Generator {
    pub(super) fn bounded_quotient(&mut self) -> Term {
        let kind = self.random.below(4);
        let length = if kind == 0 {
            3
        } else {
            self.random.pick(&[3, 4, 6, 10, 24])
        };
        let xs = self.array_parameter(length);
        let ys = match self.random.chance(0.15) {
            true => self.rotated(&xs),
            false => self.array_parameter(length),
        };
        let xs = if self.random.chance(0.5) {
            self.with_errors(&xs)
        } else {
            xs
        };
        match kind {
            0 => self.sine_of_angle(&xs.elements, &ys.elements),
            1 => self.correlation(&xs, &ys),
            2 => {
                let weights = match self.random.below(3) {
                    0 => self.map(&ys, |this, y| this.call(("abs", "fabs"), &[y])),
                    1 => self.map(&ys, |this, y| this.square(y)),
                    _ => ys,
                };
                let part = self.inner_product(&xs.elements, &weights.elements);
                let whole = self.flawed_sum(weights.elements);
                self.guarded_quotient(&part, &whole)
            }
            _ => self.running_score(&xs.elements),
        }
    }

    fn flawed_sum(&mut self, mut terms: Vec<Term>) -> Term {
        let index = self.random.below(terms.len());
        match self.random.below(14) {
            0 => drop(terms.remove(index)),
            1 => terms.push(terms[index].clone()),
            2 => terms[index] = self.negated(&terms[index].clone()),
            _ => {}
        }
        let sum = self.sum_of(terms);
        self.bind(&sum)
    }

    fn squared_length(&mut self, vector: &[Term]) -> Term {
        let squares = vector.iter().map(|x| self.square(x)).collect();
        self.flawed_sum(squares)
    }

    /// `part` over the product of the lengths of `a` and `b`, or an angle that has that.
    fn over_lengths(&mut self, part: &Term, a: &[Term], b: &[Term]) -> Term {
        let (sqrt, [a, b]) = (
            ("sqrt", "sqrt"),
            [a, b].map(|vector| self.squared_length(vector)),
        );
        let whole = if self.random.chance(0.5) {
            let product = self.operator("*", &a, &b);
            self.call(sqrt, &[&product])
        } else {
            let [a, b] = [a, b].map(|square| self.call(sqrt, &[&square]));
            self.operator("*", &a, &b)
        };
        let quotient = self.guarded_quotient(part, &whole);
        match self.random.pick(&["", "", "asin", "acos", "atanh"]) {
            "" => quotient,
            function => self.call((function, function), &[&quotient]),
        }
    }

    fn sine_of_angle(&mut self, a: &[Term], b: &[Term]) -> Term {
        let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            let (first, second) = (
                self.operator("*", &a[i], &b[j]),
                self.operator("*", &a[j], &b[i]),
            );
            let operator = if self.random.chance(0.05) { "+" } else { "-" };
            let component = self.operator(operator, &first, &second);
            self.bind(&component)
        });
        let square = self.squared_length(&cross);
        let area = self.call(("sqrt", "sqrt"), &[&square]);
        self.over_lengths(&area, a, b)
    }

    fn correlation(&mut self, xs: &Array, ys: &Array) -> Term {
        let count = self.literal(xs.elements.len() as f64, self.width);
        let [xs, ys] = [xs, ys].map(|array| {
            let total = self.flawed_sum(array.elements.clone());
            let mean = self.operator("/", &total, &count);
            self.map(array, |this, x| this.operator("-", x, &mean))
                .elements
        });
        let covariance = self.inner_product(&xs, &ys);
        self.over_lengths(&covariance, &xs, &ys)
    }

    /// The deviation by Welford's recurrence, or the last element's distance from the mean in those.
    fn running_score(&mut self, xs: &[Term]) -> Term {
        let (mut mean, mut squares) = (xs[0].clone(), self.literal(0.0, self.width));
        // With a count that is too low, the mean overshoots and the sum may fall.
        let miscount = self.random.pick(&[0.0, 0.0, 0.0, 0.0, 1.0, -1.5]);
        for (x, count) in xs[1..].iter().zip(2..) {
            let (before, count) = (
                self.operator("-", x, &mean),
                self.literal(f64::from(count) + miscount, self.width),
            );
            let step = self.operator("/", &before, &count);
            let moved = self.operator("+", &mean, &step);
            mean = self.bind(&moved);
            let after = self.operator("-", x, &mean);
            let product = self.operator("*", &before, &after);
            let more = self.operator("+", &squares, &product);
            squares = self.bind(&more);
        }
        let deviation = self.call(("sqrt", "sqrt"), &[&squares]);
        if self.random.chance(0.5) {
            return deviation;
        }
        let offset = self.operator("-", &xs[xs.len() - 1], &mean);
        self.guarded_quotient(&offset, &deviation)
    }
}
