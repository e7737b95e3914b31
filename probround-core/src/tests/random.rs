//! Random programs, rich in the shapes that the analyzer has rules for.

use super::draws::Draws;
use super::functions::{unary_functions, BINARY_FUNCTIONS};
use super::idioms::idiom;
use super::{literal, AT};
use crate::{
    Binary, Builder, Comparison, Distribution, Format, Inputs, Literals, Program, Unary, Value,
};

pub struct Writer<'a> {
    draws: &'a mut Draws,
    builder: Builder,
    format: Format,
    inputs: Vec<Value>,
    values: Vec<Value>,
}

impl<'a> Writer<'a> {
    pub fn new(draws: &'a mut Draws, format: Format, distributions: &[Distribution]) -> Self {
        let model = draws.pick(&[Inputs::Exact, Inputs::Exact, Inputs::Rounded]);
        let mut builder = Builder::new(Literals::Written, model);
        let input = |&distribution| builder.input("x", format, distribution, AT);
        let inputs: Vec<_> = distributions.iter().map(input).collect();
        Self {
            draws,
            builder,
            format,
            values: inputs.clone(),
            inputs,
        }
    }

    /// A few operations of any kind.
    pub fn scalar(mut self) -> Program {
        for _ in 0..=self.draws.below(7) {
            let value = self.operation();
            self.values.push(value);
        }
        self.finish()
    }

    /// Arguments made by a few operations, and a few operations on those.
    pub fn with_arguments(mut self) -> Program {
        for _ in 0..=self.draws.below(3) {
            let value = self.operation();
            self.values.push(value);
        }
        if self.draws.below(2) == 0 {
            let offset = self.operand();
            let near = self.builder.add(self.inputs[0], offset, AT);
            self.values.push(near);
        }
        for at in 0..self.values.len() {
            self.values[at] = self.builder.argument(self.values[at], AT);
        }
        self.scalar()
    }

    /// A sum, a length or a scatter of all the inputs, and what follows from it.
    pub fn reduction(mut self) -> Program {
        let (inputs, shape) = (self.inputs.clone(), self.draws.below(7));
        let count = self.builder.integer(inputs.len() as i128, self.format, AT);
        let total = self.sum(&inputs);
        let (mean, factor) = (self.builder.div(total, count, AT), self.constant());
        let b = &mut self.builder;
        let greatest = inputs[1..]
            .iter()
            .fold(inputs[0], |most, &x| b.binary(Binary::Max, most, x, AT));
        let mut terms: Vec<Value> = Vec::new();
        for (at, &x) in inputs.iter().enumerate() {
            let next = inputs[(at + 1) % inputs.len()];
            terms.push(match shape {
                0 => b.mul(x, next, AT),
                1 => b.mul(x, inputs[0], AT),
                2 => b.mul(x, x, AT),
                3 => {
                    let deviation = b.sub(x, mean, AT);
                    b.mul(deviation, deviation, AT)
                }
                4 => {
                    let shifted = b.sub(x, greatest, AT);
                    b.unary(Unary::Exp, shifted, AT)
                }
                5 => b
                    .method("mul_add", &[*terms.last().unwrap_or(&next), factor, x], AT)
                    .unwrap(),
                _ => b.sub(x, next, AT),
            });
        }
        let sum = self.sum(&terms);
        let whole = if shape == 2 || shape == 3 {
            self.builder.unary(Unary::Sqrt, sum, AT)
        } else {
            sum
        };
        self.values = vec![terms[0], inputs[0], mean, whole];
        for _ in 0..self.draws.below(3) {
            let value = match self.draws.below(3) {
                0 => self
                    .builder
                    .div(self.draws.pick(&self.values[..2]), whole, AT),
                _ => self.operation(),
            };
            self.values.push(value);
        }
        self.finish()
    }

    fn finish(mut self) -> Program {
        let outputs = [self.values[self.values.len() - 1], self.operand()];
        self.builder
            .finish(&outputs[..self.draws.pick(&[1, 1, 1, 2])])
            .unwrap()
    }

    fn sum(&mut self, terms: &[Value]) -> Value {
        terms[1..]
            .iter()
            .fold(terms[0], |sum, &term| self.builder.add(sum, term, AT))
    }

    fn constant(&mut self) -> Value {
        let texts = [
            "0", "1", "2", "0.5", "3", "-1", "0.1", "-0.7", "1.3", "0.03125", "10",
        ];
        literal(&mut self.builder, self.draws.pick(&texts), self.format)
    }

    fn operand(&mut self) -> Value {
        match self.draws.below(5) {
            0 => self.constant(),
            1 | 2 => self.values[self.values.len() - 1],
            _ => self.draws.pick(&self.values),
        }
    }

    fn operation(&mut self) -> Value {
        let [x, y, z, w] = [(); 4].map(|()| self.operand());
        let (b, draws) = (&mut self.builder, &mut *self.draws);
        if draws.below(5) == 0 {
            return idiom(b, draws, [x, y, z, w]);
        }
        match draws.below(16) {
            0 | 1 => b.add(x, y, AT),
            2 | 3 => b.sub(x, y, AT),
            4 | 5 => b.mul(x, y, AT),
            6 => b.div(x, y, AT),
            7 => b.method("mul_add", &[x, y, z], AT).unwrap(),
            8..=10 => b.unary(draws.pick(&unary_functions()), x, AT),
            11 => b.binary(draws.pick(&BINARY_FUNCTIONS), x, y, AT),
            12 => {
                let [p, q] = [x, y].map(|side| {
                    let side = if draws.below(2) == 0 {
                        side
                    } else {
                        b.mul(z, side, AT)
                    };
                    b.mul(side, if draws.below(2) == 0 { side } else { y }, AT)
                });
                let sum = b.add(p, q, AT);
                b.unary(Unary::Sqrt, sum, AT)
            }
            13 => b.method("copysign", &[x, y], AT).unwrap(),
            _ => {
                let tests = [Comparison::Less, Comparison::LessOrEqual, Comparison::Equal];
                let mut test = b.compare(draws.pick(&tests), x, y, AT);
                if draws.below(3) == 0 {
                    let other = b.compare(Comparison::Less, z, x, AT);
                    test = if draws.below(2) == 0 {
                        b.and(test, other, AT)
                    } else {
                        b.or(test, other, AT)
                    };
                }
                b.enter(test, AT);
                let taken = match draws.below(3) {
                    0 => z,
                    1 => b.sub(y, x, AT),
                    _ => b.mul(x, z, AT),
                };
                b.leave();
                b.select(test, taken, w, AT)
            }
        }
    }
}
