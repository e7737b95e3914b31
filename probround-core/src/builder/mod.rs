//! Writes a [`Program`], one operation at a time.

mod arm;
mod branch;
mod method;
mod same;

use crate::program::Known;
pub use branch::Condition;

use crate::numbers::interval::Interval;
use crate::{
    Binary, Constant, Distribution, Error, Format, Input, Inputs, Literals, Node, Op, Origin,
    Program, Real, Unary, Value,
};
use arm::Arm;
use std::collections::HashMap;

/// Writes a [`Program`].
///
/// Give it each operation as the source has it: the analyzer folds and shares them itself. The
/// operands of an operation must have one format, which is also its result's. A mistake is kept
/// until [`finish`](Self::finish). Values mean nothing to another builder, which may panic on them.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    program: Program,
    /// The arms being evaluated, outermost first.
    arms: Vec<Arm>,
    /// For each value, what those arms read in its place.
    stand_ins: Vec<Value>,
    /// For each stand-in, the value that it was made for.
    stands_for: HashMap<Value, Value>,
    /// Pairs whose difference those arms know not to be negative, with how many say so.
    ordered: HashMap<(Value, Value), usize>,
    mistake: Option<Error>,
}

impl Builder {
    /// The most operations in a program. A front end that unrolls loops should stop once
    /// [`is_full`](Self::is_full).
    pub const MAX_OPERATIONS: usize = crate::program::MAX_OPERATIONS;

    /// An empty program in which literals and inputs have these meanings.
    pub fn new(literals: Literals, inputs: Inputs) -> Self {
        let program = Program {
            input_model: inputs,
            literals,
            ..Program::default()
        };
        Self {
            program,
            ..Self::default()
        }
    }

    /// Whether the program has passed [`MAX_OPERATIONS`](Self::MAX_OPERATIONS).
    pub fn is_full(&self) -> bool {
        self.program.nodes.len() > Self::MAX_OPERATIONS
    }

    /// What has been recorded so far. It has no outputs yet.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The format of `value`.
    pub fn format(&self, value: Value) -> Format {
        self.node(value).format
    }

    /// The float that `value` is in every run, with two numbers that enclose its real counterpart,
    /// as `(float, real_lo, real_hi)`. Known for arithmetic on constants, but not for library calls.
    pub fn known(&self, value: Value) -> Option<(f64, f64, f64)> {
        self.node(value)
            .known
            .map(|known| (known.stored, known.real().lo, known.real().hi))
    }

    /// An argument drawn from `distribution`, independently of the others.
    pub fn input(
        &mut self,
        name: impl Into<String>,
        format: Format,
        distribution: Distribution,
        origin: Origin,
    ) -> Value {
        let value = self.push(Op::Input(self.program.inputs.len()), format, origin, None);
        self.program.inputs.push(Input {
            name: name.into(),
            distribution,
            value,
        });
        value
    }

    /// An argument that is always the float nearest to `number`.
    pub fn fixed_input(&mut self, number: &Real, format: Format, origin: Origin) -> Value {
        self.rounded(
            number,
            self.program.input_model == Inputs::Rounded,
            format,
            origin,
        )
    }

    /// A literal or a named constant.
    pub fn literal(&mut self, number: &Real, format: Format, origin: Origin) -> Value {
        self.rounded(
            number,
            self.program.literals == Literals::Written,
            format,
            origin,
        )
    }

    /// An integer cast to a float. The cast's rounding is an error whatever literals mean.
    pub fn integer(&mut self, integer: i128, format: Format, origin: Origin) -> Value {
        if format.is_binary() && integer.unsigned_abs() >> format.bits == 0 && format.tiny <= 1.0 {
            return self.float(integer as f64, format, origin);
        }
        self.rounded(&integer.into(), true, format, origin)
    }

    /// A constant that means the value of `format` nearest to `float` in both computations, such
    /// as `f32::EPSILON`. It may be infinite or NaN.
    pub fn float(&mut self, float: f64, format: Format, origin: Origin) -> Value {
        match Real::from_f64(float).filter(|_| !format.is_binary() && float != 0.0) {
            Some(number) => self.rounded(&number, true, format, origin),
            None => {
                let stored = if format.is_binary() {
                    format.nearest(float)
                } else {
                    float
                };
                self.constant(Known::exact(stored), None, format, origin)
            }
        }
    }

    /// `-a`
    pub fn neg(&mut self, a: Value, origin: Origin) -> Value {
        self.apply([a], origin, |[a]| Op::Neg(a))
    }

    /// `a + b`
    pub fn add(&mut self, a: Value, b: Value, origin: Origin) -> Value {
        self.apply([a, b], origin, |[a, b]| Op::Add(a, b))
    }

    /// `a - b`
    pub fn sub(&mut self, a: Value, b: Value, origin: Origin) -> Value {
        let difference = self.apply([a, b], origin, |[a, b]| Op::Sub(a, b));
        self.keep_sign(difference, a, b, origin)
    }

    /// `a * b`
    pub fn mul(&mut self, a: Value, b: Value, origin: Origin) -> Value {
        self.apply([a, b], origin, |[a, b]| Op::Mul(a, b))
    }

    /// `a / b`
    pub fn div(&mut self, a: Value, b: Value, origin: Origin) -> Value {
        self.apply([a, b], origin, |[a, b]| Op::Div(a, b))
    }

    /// `a` rounded to `format`.
    pub fn convert(&mut self, a: Value, format: Format, origin: Origin) -> Value {
        if self.format(a) == format {
            return a;
        }
        self.push_folded(Op::Convert(self.stand_ins[a.index()]), format, origin)
    }

    /// A function of one argument.
    pub fn unary(&mut self, function: Unary, a: Value, origin: Origin) -> Value {
        self.apply([a], origin, |[a]| Op::Unary(function, a))
    }

    /// A function of two arguments.
    pub fn binary(&mut self, function: Binary, a: Value, b: Value, origin: Origin) -> Value {
        // A running extreme often starts from an infinity, which is then never its result.
        let neutral = match function {
            Binary::Min => Some(f64::INFINITY),
            Binary::Max => Some(f64::NEG_INFINITY),
            _ => None,
        };
        match neutral {
            Some(_) if self.infinity(a) == neutral => b,
            Some(_) if self.infinity(b) == neutral => a,
            _ => self.apply([a, b], origin, |[a, b]| Op::Binary(function, a, b)),
        }
    }

    /// The program whose results are `outputs`.
    pub fn finish(self, outputs: &[Value]) -> Result<Program, Error> {
        let mut program = self.finish_answer()?;
        if outputs.is_empty() {
            return Err(Error::NoResult);
        }
        program.outputs = outputs.to_vec();
        Ok(program)
    }

    /// The program that has no float output, and is judged by its requirements alone. It is for
    /// [`ErrorUnit::Probability`](crate::ErrorUnit::Probability).
    pub fn finish_answer(self) -> Result<Program, Error> {
        if self.is_full() {
            return Err(Error::TooManyOperations);
        }
        match self.mistake {
            Some(mistake) => Err(mistake),
            None => Ok(self.program),
        }
    }

    fn node(&self, value: Value) -> &Node {
        &self.program.nodes[value.index()]
    }

    /// The infinity that `value` stands for in both computations, if it does.
    fn infinity(&self, value: Value) -> Option<f64> {
        self.node(value)
            .known
            .map(|known| known.stored)
            .filter(|stored| stored.is_infinite())
    }

    /// The float nearest to `number`; `counted` says whether the real computation has `number`.
    fn rounded(&mut self, number: &Real, counted: bool, format: Format, origin: Origin) -> Value {
        let (stored, excess) = number.round(&format);
        if !stored.is_finite() {
            // It is no infinity in the real computation, so it must not be folded as one.
            return self.constant(Known::exact(f64::NAN), None, format, origin);
        }
        let written = (excess != Interval::ZERO).then(|| number.clone());
        if !format.is_binary() && (stored != 0.0 || written.is_some()) {
            // The float is unknown, so only its distance from the number can be used.
            let exact = self.constant(Known { stored, excess }, written, Format::EXACT, origin);
            return self.convert(exact, format, origin);
        }
        if counted {
            self.constant(Known { stored, excess }, written, format, origin)
        } else {
            self.constant(Known::exact(stored), None, format, origin)
        }
    }

    fn constant(
        &mut self,
        known: Known,
        written: Option<Real>,
        format: Format,
        origin: Origin,
    ) -> Value {
        self.program.constants.push(Constant {
            stored: known.stored,
            written,
        });
        self.push(
            Op::Constant(self.program.constants.len() - 1),
            format,
            origin,
            Some(known),
        )
    }

    /// Adds an operation on `operands`, or on what the current arms read in their place.
    fn apply<const N: usize>(
        &mut self,
        mut operands: [Value; N],
        origin: Origin,
        op: impl FnOnce([Value; N]) -> Op,
    ) -> Value {
        let format = self.format(operands[0]);
        for operand in &mut operands {
            if self.format(*operand) != format {
                self.mistake.get_or_insert(Error::MixedFormats(origin));
            }
            *operand = self.stand_ins[operand.index()];
        }
        self.push_folded(op(operands), format, origin)
    }

    fn push_folded(&mut self, op: Op, format: Format, origin: Origin) -> Value {
        let known = Known::fold(op, &format, &self.program.nodes);
        self.push(op, format, origin, known)
    }

    fn push(&mut self, op: Op, format: Format, origin: Origin, known: Option<Known>) -> Value {
        let value = Value(self.program.nodes.len() as u32);
        self.program.nodes.push(Node {
            op,
            format,
            origin,
            known,
        });
        self.stand_ins.push(value);
        value
    }
}
