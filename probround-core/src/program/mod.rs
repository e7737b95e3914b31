//! A computation as a flat list of operations.

mod known;

pub(crate) use known::Known;

use crate::{Binary, Distribution, Format, Inputs, Literals, Real, Unary};

/// The most operations in a program.
pub(crate) const MAX_OPERATIONS: usize = 300_000;

/// An index that a front end maps to a place in its source. The analyzer only hands it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Origin(pub u32);

/// The result of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) u32);

impl Value {
    /// The operation's position in [`Program::nodes`].
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A test of two floats. Swap the operands for `>` and `>=`, and negate `Equal` for `!=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `==`
    Equal,
}

/// An operation on earlier values. A truth value is 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Op {
    /// The argument at this position of [`Program::inputs`].
    Input(usize),
    /// The entry at this position of [`Program::constants`].
    Constant(usize),
    /// `-a`
    Neg(Value),
    /// `a + b`
    Add(Value, Value),
    /// `a - b`
    Sub(Value, Value),
    /// `a * b`
    Mul(Value, Value),
    /// `a / b`
    Div(Value, Value),
    /// `a * b + c`, rounded once.
    MulAdd(Value, Value, Value),
    /// The value rounded to this node's format.
    Convert(Value),
    /// The float result of a value, taken as exact: from here on the real computation has it too.
    Argument(Value),
    /// A function of one argument.
    Unary(Unary, Value),
    /// A function of two arguments.
    Binary(Binary, Value, Value),
    /// Whether the comparison holds.
    Compare(Comparison, Value, Value),
    /// Whether the sign bit is set. Where both computations give zero, the real one has the float's sign.
    IsSignNegative(Value),
    /// The second value if the first is true, else the third. The other may be NaN at no cost.
    Select(Value, Value, Value),
}

impl Op {
    /// The values that the operation reads, in order.
    pub fn operands(self) -> impl Iterator<Item = Value> {
        let (operands, count) = match self {
            Self::Input(_) | Self::Constant(_) => ([Value(0); 3], 0),
            Self::Neg(a)
            | Self::Convert(a)
            | Self::Argument(a)
            | Self::Unary(_, a)
            | Self::IsSignNegative(a) => ([a; 3], 1),
            Self::Add(a, b)
            | Self::Sub(a, b)
            | Self::Mul(a, b)
            | Self::Div(a, b)
            | Self::Binary(_, a, b)
            | Self::Compare(_, a, b) => ([a, b, b], 2),
            Self::MulAdd(a, b, c) | Self::Select(a, b, c) => ([a, b, c], 3),
        };
        operands.into_iter().take(count)
    }
}

/// One step of a [`Program`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node {
    /// What is computed.
    pub op: Op,
    /// The format of the result. It means nothing for a truth value.
    pub format: Format,
    /// Where it was written.
    pub origin: Origin,
    /// The result, where no input affects it and it is simple to find.
    pub(crate) known: Option<Known>,
}

/// An argument that is drawn at random, or may be anything in a range.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The name by which reports know it.
    pub name: String,
    /// The distribution of the real number that is rounded to the argument.
    pub distribution: Distribution,
    /// Its node.
    pub value: Value,
}

/// A number that is the same in every run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constant {
    /// Its value in the float computation, which may be infinite or NaN.
    pub stored: f64,
    /// Its value in the real computation, where that is not `stored`.
    pub written: Option<Real>,
}

/// Something besides the outputs that must be so for a run to count as within the threshold.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Requirement {
    /// What must be so of `value`.
    pub demand: Demand,
    /// A value that meets the demand wherever the run does not get to `origin`.
    pub value: Value,
    /// The assertion, or the result that is no float.
    pub origin: Origin,
}

/// What a [`Requirement`] asks of its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand {
    /// The float computation finds the value true.
    Holds,
    /// Both computations find the same truth value, or the same integer.
    Agrees,
    /// The value is finite.
    Finite,
}

/// A floating-point computation together with its real counterpart, made by a
/// [`Builder`](crate::Builder).
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) nodes: Vec<Node>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) constants: Vec<Constant>,
    pub(crate) outputs: Vec<Value>,
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) input_model: Inputs,
    pub(crate) literals: Literals,
}

impl Program {
    /// The operations, each after its operands. Some may affect no output.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The arguments that are not fixed.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// The literals and fixed arguments.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// The results, which share one threshold. There are none if the answer is no float.
    pub fn outputs(&self) -> &[Value] {
        &self.outputs
    }

    /// The assertions, and the parts of the result that are no floats.
    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }

    /// What an input means in the real computation.
    pub fn input_model(&self) -> Inputs {
        self.input_model
    }

    /// What a literal means in the real computation.
    pub fn literal_model(&self) -> Literals {
        self.literals
    }

    /// The same program with a constant for its only output, so that a run's error is zero unless
    /// it fails a requirement.
    pub(crate) fn answer_alone(&self) -> Self {
        let mut program = self.clone();
        program.outputs = vec![Value(self.nodes.len() as u32)];
        program.nodes.push(Node {
            op: Op::Constant(self.constants.len()),
            format: Format::F64,
            origin: self
                .requirements
                .first()
                .map_or(Origin(0), |first| first.origin),
            known: Some(Known::exact(0.0)),
        });
        program.constants.push(Constant {
            stored: 0.0,
            written: None,
        });
        program
    }

    /// The most precise format among the outputs; [`Format::F64`] if there are none.
    pub fn result_format(&self) -> Format {
        let formats = self
            .outputs
            .iter()
            .map(|output| self.nodes[output.index()].format);
        formats
            .min_by(|a, b| a.epsilon.total_cmp(&b.epsilon))
            .unwrap_or(Format::F64)
    }
}
