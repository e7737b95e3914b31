//! What numeric code makes of many inputs: weighted sums, moments and normalisations.
//!
//! The analyzer has rules for these shapes, so each also comes in forms that only resemble them:
//! terms that share an input, a weight that an adversary picks, a numerator that is not in the sum.

use super::{Array, Generator, Term, Vocabulary};
use crate::law::{Family, Law};
use crate::width::power_of_two;

impl Generator {
    /// One number made from `length` inputs, or twice as many.
    pub(super) fn statistic(&mut self, length: usize) -> Term {
        let mut xs = self.array_parameter(length);
        if self.random.chance(0.3) {
            xs = self.with_errors(&xs);
        }
        let kinds = match self.vocabulary {
            Vocabulary::Polynomial => 8,
            Vocabulary::Rational => 9,
            Vocabulary::Everything => 12,
        };
        match self.random.below(kinds) {
            0 | 1 => self.weighted_sum(&xs),
            2 | 3 => self.overlapping_sums(&xs),
            4 => self.moment(&xs),
            5 | 6 => self.filter(&xs),
            7 => self.sum(&xs, |this, x| this.operation_on(x, 0)),
            8 | 9 => self.normalised(&xs),
            _ => self.softmax(&xs),
        }
    }

    /// A loop that updates `start` from the elements of `arrays`, which have one length.
    pub(super) fn fold(
        &mut self,
        arrays: &[&Array],
        start: &Term,
        update: impl FnOnce(&mut Self, &Term, &[Term]) -> Term,
    ) -> Term {
        let item =
            |array: &&Array| self.placeholder(&format!("{}[i]", array.name), &array.elements[0]);
        let items: Vec<Term> = arrays.iter().map(item).collect();
        let state = self.placeholder("total", start);
        let body = update(self, &state, &items);
        let length = arrays[0].elements.len();
        let id = (0..length).fold(start.id, |id, i| {
            let elements = items.iter().zip(arrays);
            let values = elements.map(|(item, array)| (item.id, array.elements[i].id));
            self.repeat(body.id, &values.chain([(state.id, id)]).collect::<Vec<_>>())
        });
        let text = format!(
            "{{ let mut total = {}; for i in 0..{length} {{ total = {}; }} total }}",
            start.text, body.text
        );
        self.bind(&Term { text, id, ..*start })
    }

    pub(super) fn sum(&mut self, xs: &Array, term: impl FnOnce(&mut Self, &Term) -> Term) -> Term {
        let zero = self.literal(0.0, self.width);
        self.fold(&[xs], &zero, |this, total, items| {
            let term = term(this, &items[0]);
            this.operator("+", total, &term)
        })
    }

    /// The elements, each with an error far over that of a rounding: its own, or one for all.
    pub(super) fn with_errors(&mut self, xs: &Array) -> Array {
        let share = power_of_two(-self.random.between(4, 12));
        if self.random.chance(0.5) {
            return self.map(xs, |this, x| this.stretched(x, share));
        }
        let size = self.typical(xs.elements[0].id, self.width).abs() * share;
        let error = self.error_of_size(size, self.width);
        let error = self.bind(&error);
        self.map(xs, |this, x| this.operator("+", x, &error))
    }

    fn weighted_sum(&mut self, xs: &Array) -> Term {
        let length = xs.elements.len();
        let weights = match self.random.below(5) {
            0 => self.array_parameter(length),
            1 | 2 if !self.refuses_ranges() => {
                let lo = self.random.pick(&[-1.0, 0.0, 0.5]);
                self.array_with(length, Law::whole(Family::Range(lo, 1.0)))
            }
            3 => self.rotated(xs),
            _ => {
                let weight = |_| {
                    let value = f64::from(self.random.between(-40, 40)) / 10.0;
                    self.literal(value, self.width)
                };
                let table: Vec<Term> = (0..length).map(weight).collect();
                self.array_of(&table)
            }
        };
        let zero = self.literal(0.0, self.width);
        self.fold(&[xs, &weights], &zero, |this, total, items| {
            if this.vocabulary == Vocabulary::Everything && this.random.chance(0.2) {
                return this.call(("mul_add", "fma"), &[&items[0], &items[1], total]);
            }
            let operator = this.random.pick(&["*", "*", "*", "*", "+", "-"]);
            let term = this.operator(operator, &items[0], &items[1]);
            this.operator("+", total, &term)
        })
    }

    /// A sum whose terms all read one input, and so stray together.
    pub(super) fn sum_with_shared_input(&mut self, length: usize) -> Term {
        let xs = self.array_parameter(length);
        let shared = self.scalar_parameter();
        let shared = self.cast(&shared, self.width);
        self.sum(&xs, |this, x| {
            let operator = this.random.pick(&["*", "*", "+", "-"]);
            let term = this.operator(operator, x, &shared);
            match this.random.below(3) {
                0 => this.operator("*", &term, &term),
                1 => this.with_scope(vec![x.clone(), shared.clone()], |this| {
                    this.operation_on(&term, 0)
                }),
                _ => term,
            }
        })
    }

    /// The same elements from another start.
    pub(super) fn rotated(&mut self, xs: &Array) -> Array {
        let (name, length) = (&xs.name, xs.elements.len());
        let by = self.random.pick(&[0, 1, length / 2]);
        let ids: Vec<_> = (0..length)
            .map(|i| xs.elements[(i + by) % length].id)
            .collect();
        self.bind_array(
            &format!("core::array::from_fn(|i| {name}[(i + {by}) % {length}])"),
            &ids,
        )
    }

    /// Several sums over the same inputs, which are far from independent.
    fn overlapping_sums(&mut self, xs: &Array) -> Term {
        let mut total = self.sum(xs, |_, x| x.clone());
        for _ in 0..self.random.between(1, 3) {
            let again = self.rotated(xs);
            let other = self.sum(&again, |this, x| {
                this.with_scope(vec![x.clone()], |this| this.operation_on(x, 0))
            });
            let operator = self.random.pick(&["+", "+", "-", "-", "*"]);
            total = self.operator(operator, &total, &other);
        }
        total
    }

    /// A two-pass moment, or an element's distance from the mean.
    fn moment(&mut self, xs: &Array) -> Term {
        let total = self.sum(xs, |_, x| x.clone());
        let share = self.random.pick(&[1.0, 1.0, 1.0, -1.0, 3.0]) / xs.elements.len() as f64;
        let share = self.literal(share, self.width);
        let mean = self.operator("*", &total, &share);
        let mean = self.bind(&mean);
        let power = self.random.pick(&[0, 1, 2, 2, 2, 3]);
        if power == 0 {
            return self.operator("-", &xs.elements[0], &mean);
        }
        if power == 2 {
            let squares = self.sum(xs, |this, x| this.squared_distance(x, &mean));
            return self.perhaps_root_or_divisor(&squares, &xs.elements[0], &mean);
        }
        self.sum(xs, |this, x| {
            let offset = this.operator("-", x, &mean);
            (1..power).fold(offset.clone(), |product, _| {
                this.operator("*", &product, &offset)
            })
        })
    }

    /// The sum of `squares`, its root, or the distance of `x` from the `mean` over that.
    fn perhaps_root_or_divisor(&mut self, squares: &Term, x: &Term, mean: &Term) -> Term {
        if self.vocabulary < Vocabulary::Everything || self.random.chance(0.4) {
            return squares.clone();
        }
        let root = self.call(("sqrt", "sqrt"), &[squares]);
        if self.random.chance(0.5) {
            return root;
        }
        let offset = self.operator("-", x, mean);
        self.guarded_quotient(&offset, &root)
    }

    /// An element over a norm, a sum or an extreme of all.
    fn normalised(&mut self, xs: &Array) -> Term {
        let kinds = if self.vocabulary == Vocabulary::Everything {
            8
        } else {
            2
        };
        let (mut part, kind) = (self.random.pick(&xs.elements), self.random.below(kinds));
        let size = |this: &mut Self, x: &Term| match kind {
            0 | 6 | 7 => x.clone(),
            1..=3 => this.square(x),
            _ => this.call(("abs", "fabs"), &[x]),
        };
        let mut whole = match kind {
            5.. => self.extreme(xs, size),
            _ => self.sum(xs, size),
        };
        // The part is measured as the whole is, but not always.
        if matches!(kind, 2 | 3) != self.random.chance(0.15) && kinds > 2 {
            whole = self.call(("sqrt", "sqrt"), &[&whole]);
        } else if self.random.chance(0.7) {
            part = size(self, &part);
        }
        if self.random.chance(0.25) {
            let small = self.typical(whole.id, self.width) * self.random.pick(&[1e-3, -1e-3, -0.3]);
            let small = self.literal(small, self.width);
            whole = self.operator("+", &whole, &small);
        }
        self.guarded_quotient(&part, &whole)
    }

    /// Mostly the greatest `size` of all elements.
    fn extreme(&mut self, xs: &Array, size: impl Fn(&mut Self, &Term) -> Term) -> Term {
        let function = self.random.pick(&[
            ("max", "fmax"),
            ("max", "fmax"),
            ("max", "fmax"),
            ("min", "fmin"),
        ]);
        let start = size(self, &xs.elements[0]);
        let over = if self.random.chance(0.2) {
            self.array_of(&xs.elements[1..xs.elements.len().min(4)])
        } else {
            xs.clone()
        };
        self.fold(&[&over], &start, |this, most, items| {
            let size = size(this, &items[0]);
            this.call(function, &[most, &size])
        })
    }

    /// One output of a softmax, its sum, or the logarithm of that.
    fn softmax(&mut self, xs: &Array) -> Term {
        let shift = match self.random.below(5) {
            0 => self.literal(0.0, self.width),
            _ => self.extreme(xs, |_, x| x.clone()),
        };
        let weight = |this: &mut Self, x: &Term| {
            let offset = this.operator("-", x, &shift);
            this.call(("exp", "exp"), &[&offset])
        };
        let weights = self.map(xs, weight);
        let total = self.sum(&weights, |_, weight| weight.clone());
        let part = match self.random.below(8) {
            0 => return total,
            1 => return self.call(("ln", "log"), &[&total]),
            2 => weight(self, &xs.elements[1]),
            3 => self.call(("exp", "exp"), &[&xs.elements[1]]),
            _ => self.random.pick(&weights.elements),
        };
        self.operator("/", &part, &total)
    }
}
