//! The overall shapes of functions.

use super::signature::Ending;
use super::{laws, Generator, Term, Vocabulary};
use crate::case::Unit;
use crate::width::{power_of_two, Width};

/// The lengths of arrays. Long ones are rare, since their reference is slow.
const LENGTHS: [usize; 16] = [3, 3, 3, 4, 4, 5, 6, 8, 8, 12, 16, 16, 30, 40, 100, 300];

/// A name, how often it is chosen, and what writes the statements and gives the result.
type Shape = (&'static str, usize, fn(&mut Generator) -> Term);

/// The shapes that need no more than arithmetic.
const PLAIN: [Shape; 10] = [
    ("operation", 5, |this| this.formula_of_depth(1)),
    ("formula", 3, |this| this.formula_of_depth(2)),
    ("deep formula", 1, |this| this.formula_of_depth(4)),
    ("quantile", 2, |this| {
        let depth = this.random.below(3);
        let value = this.formula_of_depth(depth);
        this.absorbed(&value)
    }),
    ("distribution", 2, |this| {
        let depth = 1 + this.random.below(3);
        let value = this.formula_of_depth(depth);
        this.perhaps_exposed(&value, 1.0)
    }),
    ("slope", 2, |this| {
        let x = this.value_with_error();
        let result = this.operation_on(&x, 0);
        this.perhaps_more(result)
    }),
    ("many inputs", 2, Generator::many_inputs),
    ("shared input", 1, |this| {
        this.prefer_ordinary_scale();
        let length = this.random.pick(&[8, 20, 40, 60]);
        let value = this.sum_with_shared_input(length);
        let value = this.bind(&value);
        this.deviation(&value)
    }),
    ("statistic", 4, |this| {
        this.prefer_ordinary_scale();
        let length = this.random.pick(&LENGTHS);
        let value = this.statistic(length);
        this.perhaps_exposed(&value, 0.75)
    }),
    ("program", 3, Generator::program),
];

/// The shapes that need functions and branches too.
const GENERAL: [Shape; 14] = [
    ("function", 6, |this| {
        this.prefer_ordinary_scale();
        let x = this.value_with_error();
        let result = this.function_of(&x);
        this.perhaps_more(result)
    }),
    ("pieces", 3, |this| {
        let x = this.value_with_error();
        this.pieces(&x)
    }),
    ("geometry", 3, |this| {
        this.prefer_ordinary_use();
        let value = this.geometry();
        this.perhaps_exposed(&value, 0.2)
    }),
    ("few floats", 3, Generator::few_floats),
    ("idiom", 4, Generator::exposed_idiom),
    ("running sum", 4, |this| {
        this.prefer_ordinary_scale();
        this.running_sum()
    }),
    ("identity", 2, |this| {
        this.prefer_ordinary_use();
        let value = this.identity();
        this.perhaps_exposed(&value, 0.25)
    }),
    ("quotient", 3, |this| {
        this.prefer_ordinary_use();
        let value = this.bounded_quotient();
        this.perhaps_exposed(&value, 0.4)
    }),
    ("residual", 2, Generator::residual),
    ("filter", 1, |this| {
        this.prefer_ordinary_scale();
        let length = this.random.pick(&[8, 16, 30, 60]);
        let xs = this.array_parameter(length);
        let value = this.filter(&xs);
        this.perhaps_exposed(&value, 0.3)
    }),
    ("wrap", 2, Generator::wrap),
    ("periodic", 1, |this| {
        let value = this.periodic();
        this.perhaps_more(value)
    }),
    ("constant power", 1, Generator::constant_power),
    ("open loop", 2, |this| {
        let value = this.open_loop();
        this.perhaps_exposed(&value, 0.3)
    }),
];

pub(crate) fn shape_names() -> impl Iterator<Item = &'static str> {
    PLAIN.iter().chain(&GENERAL).map(|shape| shape.0)
}

impl Generator {
    /// Writes the parameters and statements, and gives the name of their shape and the results.
    pub(super) fn function(&mut self) -> (&'static str, Ending) {
        let is_general = self.vocabulary == Vocabulary::Everything;
        let is_answer = self.promise.unit == Unit::Probability;
        let shapes = PLAIN.iter().chain(GENERAL.iter().filter(|_| is_general));
        // A program may return a float early.
        let shapes = shapes.filter(|shape| !(is_answer && shape.0 == "program"));
        let tickets: Vec<&Shape> = shapes.flat_map(|shape| vec![shape; shape.1]).collect();
        let (name, _, write) = self.random.pick(&tickets);
        let mut results = vec![write(self)];
        if is_answer {
            return (name, self.answer(&results[0]));
        }
        if self.returns.is_empty() && self.random.chance(0.1) {
            let is_mixed = is_general && self.random.chance(0.2);
            let width = if is_mixed {
                self.width.other()
            } else {
                self.width
            };
            results.push(self.expression(width, 1));
        }
        (name, self.ending(&results))
    }

    fn formula_of_depth(&mut self, depth: usize) -> Term {
        for _ in 0..self.random.pick(&[1, 2, 2, depth + 1]) {
            self.scalar_parameter();
        }
        self.expression(self.width, depth)
    }

    /// A variable whose error is known and large, with which to try derivatives and jumps.
    fn value_with_error(&mut self) -> Term {
        let x = self.scalar_parameter();
        let x = self.cast(&x, self.width);
        let share = power_of_two(-self.random.between(1, 14));
        let value = if self.random.chance(0.3) {
            let sign = self.random.sign();
            self.stretched(&x, sign * share)
        } else {
            let size = self.typical(x.id, x.width).abs() * share;
            self.shifted(&x, size)
        };
        if self.random.chance(0.4) {
            self.scalar_parameter();
        }
        self.bind(&value)
    }

    fn perhaps_more(&mut self, value: Term) -> Term {
        if self.random.chance(0.3) {
            self.operation_on(&value, 1)
        } else {
            value
        }
    }

    fn perhaps_exposed(&mut self, value: &Term, probability: f64) -> Term {
        let value = self.bind(value);
        if self.promise.unit != Unit::Probability && self.random.chance(probability) {
            self.exposed(&value)
        } else {
            value
        }
    }

    fn prefer_ordinary_scale(&mut self) {
        if self.random.chance(0.8) {
            self.scale = self.random.pick(&[0.5, 1.0, 3.0]);
        }
    }

    /// For formulas with a pole, most of which have no threshold in the worst case or on odd inputs.
    fn prefer_ordinary_use(&mut self) {
        self.prefer_ordinary_scale();
        self.has_plain_laws = self.random.chance(0.6);
        if self.promise.confidence > 0.999 && self.random.chance(0.75) {
            let confidence = self.random.pick(&[0.5, 0.75, 0.9]);
            self.promise.confidence = confidence;
            self.options
                .retain(|option| !option.starts_with("confidence"));
            self.options.push(format!("confidence = {confidence:?}"));
        }
    }

    fn many_inputs(&mut self) -> Term {
        let length = self.random.pick(&LENGTHS);
        for _ in 0..self.random.between(1, 2) {
            self.array_parameter(length);
        }
        let total = self.reduction();
        match self.random.below(5) {
            0 | 1 => self.exposed(&total),
            2 => self.operation_on(&total, 1),
            3 => self.reduction(),
            _ => total,
        }
    }

    fn exposed_idiom(&mut self) -> Term {
        if self.random.chance(0.8) {
            self.scale = self.random.pick(&[1.0, 3.0, 200.0]);
        }
        let law = self.law(self.width);
        for _ in 0..3 {
            self.scalar_with(law, self.width);
        }
        // Now and then an error large enough to flip its comparisons.
        if self.random.chance(0.3) {
            let (last, size) = (self.variables[2].clone(), self.scale / 50.0);
            let shifted = self.shifted(&last, size);
            self.bind(&shifted);
        }
        let value = self.idiom();
        match self.random.below(3) {
            0 => self.absorbed(&value),
            1 => self.exposed(&value),
            _ => value,
        }
    }

    /// A jump in the midst of inputs that are a few floats wide, where plain rounding often crosses it.
    fn few_floats(&mut self) -> Term {
        (self.width, self.scale) = (Width::F32, 1.0);
        for _ in 0..self.random.pick(&[1, 1, 2, 2, 3, 5]) {
            let law = laws::few_floats(&mut self.random);
            self.scalar_with(self.acceptable(law), Width::F32);
        }
        let mut value = self.variable(Width::F32);
        for _ in 0..self.random.below(4) {
            value = self.arithmetic_on(&value, 0);
        }
        let value = self.bind(&value);
        if self.random.chance(0.5) {
            let edge = self.literal_near(&value);
            return self.step(&value, &edge);
        }
        let period = self.typical(value.id, Width::F32) / self.random.pick(&[1.0, 2.5, 3.0, 10.0]);
        self.staircase(&value, period)
    }

    fn program(&mut self) -> Term {
        self.scalar_parameter();
        match self.random.below(4) {
            0 => self.compound_parameter(),
            1 => drop(self.array_parameter(4)),
            2 => drop(self.scalar_parameter()),
            _ => {}
        }
        for _ in 0..self.random.between(1, 3) {
            self.statement();
        }
        let last = self.variables[self.variables.len() - 1].clone();
        let last = self.cast(&last, self.width);
        match self.random.below(3) {
            0 => self.exposed(&last),
            _ => self.arithmetic_on(&last, 1),
        }
    }
}
