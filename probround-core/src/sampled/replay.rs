//! Runs a whole program in floats, so that a front end can show the arguments of an example.

use super::floats::{is_supported, specified, true_value, NAN};
use crate::function::Accuracy;
use crate::numbers::interval::Interval;
use crate::tape::Kind;
use crate::{Op, Program};

impl Program {
    /// The float of every node, given the value of each of the [`inputs`](Self::inputs), as in an
    /// [`Example`](crate::Example). Library functions are correctly rounded. A node is NaN if it
    /// has no value, divides by zero or reads a NaN, or if the values of its format are not known.
    pub fn run(&self, inputs: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.nodes.len());
        self.extend_run(inputs, &mut values);
        values
    }

    /// Adds the nodes that were recorded since the [`run`](Self::run) that gave `values`.
    pub fn extend_run(&self, inputs: &[f64], values: &mut Vec<f64>) {
        for node in self.nodes.iter().skip(values.len()) {
            let mut operands = [Interval::ZERO; 3];
            for (operand, value) in operands.iter_mut().zip(node.op.operands()) {
                *operand = Interval::point(values[value.index()]);
            }
            let [mut a, mut b, mut c] = operands;
            let (kind, accuracy) = match node.op {
                Op::Input(at) => {
                    a = Interval::point(inputs.get(at).copied().unwrap_or(f64::NAN));
                    (Kind::Convert, Accuracy::Nearest)
                }
                Op::Constant(at) => {
                    a = Interval::point(self.constants[at].stored);
                    (Kind::Convert, Accuracy::Nearest)
                }
                Op::Select(..) => {
                    (c, a, b) = (a, b, c);
                    (Kind::Select, Accuracy::Exact)
                }
                Op::Unary(function, _) => (Kind::Unary(function), function.accuracy()),
                Op::Binary(function, ..) => (Kind::Binary(function), function.accuracy()),
                Op::Compare(comparison, ..) => (Kind::Compare(comparison), Accuracy::Exact),
                Op::IsSignNegative(_) => (Kind::IsSignNegative, Accuracy::Exact),
                Op::Neg(_) => (Kind::Neg, Accuracy::Exact),
                Op::Add(..) => (Kind::Add, Accuracy::Nearest),
                Op::Sub(..) => (Kind::Sub, Accuracy::Nearest),
                Op::Mul(..) => (Kind::Mul, Accuracy::Nearest),
                Op::Div(..) => (Kind::Div, Accuracy::Nearest),
                Op::MulAdd(..) => (Kind::MulAdd, Accuracy::Nearest),
                Op::Convert(_) | Op::Argument(_) => (Kind::Convert, Accuracy::Nearest),
            };
            let result = match accuracy {
                _ if !is_supported(&node.format) => Ok(NAN),
                Accuracy::Ulps(_) => true_value(kind, &node.format, a, b)
                    .map(|value| node.format.round(Interval::point(value.hi))),
                _ => specified(kind, &node.format, a, b, c),
            };
            values.push(result.unwrap_or(NAN).lo);
        }
    }
}
