//! The part of a program that its outputs use, in the few operations that the paper models.

use crate::{Distribution, Error, Format, Inputs, Node, Op, Origin, Program, Value};

/// Exact arithmetic on earlier steps.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    /// The real draw of this input. Both computations get it rounded to `argument`.
    Input {
        index: usize,
        argument: Format,
    },
    /// A constant that is `stored` in the float computation, and within `error` of it in the real.
    Constant {
        stored: f64,
        error: f64,
    },
    Copy(usize),
    Neg(usize),
    Recip(usize),
    Add(usize, usize),
    Mul(usize, usize),
}

/// An operation, whose result the float computation then rounds to `format`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub operation: Operation,
    pub format: Format,
}

/// A rational function as it was written: nothing is folded or shared.
#[derive(Debug, Default)]
pub(super) struct Formula {
    pub steps: Vec<Step>,
    pub inputs: Vec<Distribution>,
    pub outputs: Vec<usize>,
    /// The first division by something that depends on an input.
    pub quotient: Option<Origin>,
}

impl Formula {
    pub fn new(program: &Program) -> Result<Self, Error> {
        let live = live_nodes(program);
        let mut formula = Self::default();
        let mut steps = vec![0; live.len()];
        let mut varies = vec![false; live.len()];
        for (index, node) in program.nodes.iter().enumerate() {
            if !live[index] {
                continue;
            }
            steps[index] = formula.translate(program, node, &steps)?;
            varies[index] =
                matches!(node.op, Op::Input(_)) || node.op.operands().any(|a| varies[a.index()]);
            if matches!(node.op, Op::Div(_, divisor) if varies[divisor.index()]) {
                formula.quotient.get_or_insert(node.origin);
            }
        }
        if let Some(requirement) = program.requirements.first() {
            return Err(Error::UnsupportedByMethod {
                origin: requirement.origin,
                what: "an assertion or a test that decides the result",
            });
        }
        let outputs = program.outputs.iter();
        formula.outputs = outputs.map(|output| steps[output.index()]).collect();
        Ok(formula)
    }

    /// Adds the steps of `node`, given the last step of each earlier node, and returns its own.
    fn translate(
        &mut self,
        program: &Program,
        node: &Node,
        steps: &[usize],
    ) -> Result<usize, Error> {
        let origin = node.origin;
        let step = |value: Value| steps[value.index()];
        let refuse = |what| Err(Error::UnsupportedByMethod { origin, what });
        let mut push = |operation, format| {
            self.steps.push(Step { operation, format });
            self.steps.len() - 1
        };
        let rounded = match node.op {
            Op::Input(position) => {
                let distribution = program.inputs[position].distribution;
                if !distribution.is_random() {
                    return refuse("an input that has a range but no distribution");
                }
                let (argument, format) = match program.input_model {
                    Inputs::Exact => (node.format, Format::EXACT),
                    Inputs::Rounded => (Format::EXACT, node.format),
                };
                let index = self.inputs.len();
                self.inputs.push(distribution);
                return Ok(push(Operation::Input { index, argument }, format));
            }
            Op::Constant(_) => {
                let Some(known) = node.known.filter(|known| known.stored.is_finite()) else {
                    return refuse("a constant that is not finite");
                };
                let (stored, error) = (known.stored, known.excess.mag());
                return Ok(push(Operation::Constant { stored, error }, Format::EXACT));
            }
            Op::Neg(a) => return Ok(push(Operation::Neg(step(a)), Format::EXACT)),
            Op::Convert(a) if node.format.contains(&program.nodes[a.index()].format) => {
                return Ok(step(a))
            }
            Op::Convert(a) => Operation::Copy(step(a)),
            Op::Add(a, b) => Operation::Add(step(a), step(b)),
            Op::Mul(a, b) => Operation::Mul(step(a), step(b)),
            Op::Sub(a, b) => Operation::Add(step(a), push(Operation::Neg(step(b)), Format::EXACT)),
            Op::Div(a, b) => {
                Operation::Mul(step(a), push(Operation::Recip(step(b)), Format::EXACT))
            }
            Op::MulAdd(a, b, c) => Operation::Add(
                push(Operation::Mul(step(a), step(b)), Format::EXACT),
                step(c),
            ),
            Op::Argument(_) => return refuse("an argument that is computed from the draws"),
            Op::Unary(function, _) => return refuse(function.name()),
            Op::Binary(function, ..) => return refuse(function.name()),
            Op::Compare(..) | Op::IsSignNegative(_) | Op::Select(..) => {
                return refuse("a branch on a float")
            }
        };
        Ok(push(rounded, node.format))
    }
}

/// Which nodes an output depends on.
fn live_nodes(program: &Program) -> Vec<bool> {
    let mut live = vec![false; program.nodes.len()];
    for output in &program.outputs {
        live[output.index()] = true;
    }
    for (index, node) in program.nodes.iter().enumerate().rev() {
        if live[index] {
            node.op.operands().for_each(|a| live[a.index()] = true);
        }
    }
    live
}
