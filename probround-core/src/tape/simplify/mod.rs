//! Turns a [`Program`] into a [`Tape`].

mod compact;
mod exactness;
mod spelling;

use super::{Kind, Ratio, Step, Tape};
use crate::function::Accuracy;
use crate::numbers::interval::div_up;
use crate::program::Known;
use crate::{Binary, Format, Inputs, LibraryAccuracy, Node, Op, Program, Real, Unary};
use num_traits::ToPrimitive;
use std::collections::HashMap;

/// A step in the order of the program, with what only the simplifier needs.
struct Draft<'a> {
    step: Step,
    known: Option<Known>,
    /// What a literal that is no float stands for.
    written: Option<&'a Real>,
    /// The real value of a constant, if it is a small fraction.
    fraction: Option<Ratio>,
    /// Its float is an integer of size at most 2 to this power, times a power of two.
    digits: u32,
    /// Whether its form shows that it is never negative, in floats or over the reals.
    is_size: bool,
    call: Option<LibraryAccuracy>,
}

struct Simplifier<'a> {
    program: &'a Program,
    libm_ulps: Option<f64>,
    drafts: Vec<Draft<'a>>,
    /// For each node so far, its draft.
    places: Vec<usize>,
    shared: HashMap<(Kind, [u64; 4]), usize>,
}

impl Tape {
    pub fn new(program: &Program, libm_ulps: Option<f64>) -> Self {
        let mut simplifier = Simplifier {
            program,
            libm_ulps,
            drafts: Vec::new(),
            places: Vec::new(),
            shared: HashMap::new(),
        };
        for node in &program.nodes {
            let place = simplifier.translate(node);
            simplifier.places.push(place);
        }
        simplifier.compact().studied()
    }
}

impl<'a> Simplifier<'a> {
    fn translate(&mut self, node: &Node) -> usize {
        let mut operands = node.op.operands().map(|value| self.places[value.index()]);
        let a = operands.next().unwrap_or(0);
        let (b, c) = (operands.next().unwrap_or(a), operands.next().unwrap_or(a));
        drop(operands);
        let ordered = [a.min(b), a.max(b), a.min(b)];
        let exact = Node {
            format: Format::EXACT,
            known: None,
            ..*node
        };
        let (kind, operands) = match node.op {
            Op::Constant(index) => return self.constant(node, index),
            Op::Input(index) if self.program.input_model == Inputs::Rounded => (
                Kind::Convert,
                [self.push(Kind::Input, [index; 3], &exact); 3],
            ),
            Op::Input(index) => return self.push(Kind::Input, [index; 3], node),
            Op::Neg(_) => (Kind::Neg, [a; 3]),
            Op::Add(..) => (Kind::Add, ordered),
            Op::Sub(..) if a == b => (Kind::Zero, [a; 3]),
            Op::Sub(..) => (Kind::Sub, [a, b, a]),
            Op::Mul(..) if a == b => (Kind::Square, [self.unsigned(a, node); 3]),
            Op::Mul(..) => (Kind::Mul, ordered),
            Op::Div(..) => (Kind::Div, [a, b, a]),
            Op::MulAdd(..) => (Kind::MulAdd, [a, b, c]),
            Op::Unary(Unary::Powi(2), _) if self.libm_ulps.is_none() => {
                let square = self.share(Kind::Square, [self.unsigned(a, node); 3], node);
                self.drafts[square].call = self.accuracy(Kind::Unary(Unary::Powi(2))).1;
                return square;
            }
            Op::Unary(Unary::Tan, _) => (
                Kind::Unary(Unary::Tan),
                [a, a, self.share(Kind::Unary(Unary::Cos), [a; 3], &exact)],
            ),
            Op::Unary(function, _) => (Kind::Unary(function), [a; 3]),
            Op::Binary(function @ (Binary::Rem | Binary::RemEuclid), ..) => (
                Kind::Binary(function),
                [a, b, self.share(Kind::Div, [a, b, a], &exact)],
            ),
            Op::Binary(Binary::Max, ..) if self.is_idle_floor(a, b) => return a,
            Op::Binary(Binary::Max, ..) if self.is_idle_floor(b, a) => return b,
            Op::Binary(function, ..) => (Kind::Binary(function), [a, b, a]),
            Op::Compare(comparison, ..) => {
                (Kind::Compare(comparison), [a, b, self.margin(a, b, &exact)])
            }
            Op::IsSignNegative(_) => (Kind::IsSignNegative, [a; 3]),
            Op::Select(..) => return self.selection(a, b, c, node),
            Op::Convert(_) => (Kind::Convert, [a; 3]),
            Op::Argument(_) => {
                // Its key keeps it apart from a plain conversion.
                let key = (Kind::Convert, key([a, a, usize::MAX], &node.format));
                if let Some(&place) = self.shared.get(&key) {
                    return place;
                }
                let place = self.push(Kind::Convert, [a; 3], node);
                self.shared.insert(key, place);
                self.drafts[place].step.is_argument = node.known.is_none();
                return place;
            }
        };
        self.without_negations(kind, operands, node)
    }

    /// The exact `a - b`.
    fn margin(&mut self, a: usize, b: usize, exact: &Node) -> usize {
        let is_zero = |place: usize| self.drafts[place].known == Some(Known::exact(0.0));
        if is_zero(b) {
            a
        } else if is_zero(a) {
            self.share(Kind::Neg, [b; 3], exact)
        } else {
            self.share(
                if a == b { Kind::Zero } else { Kind::Sub },
                [a, b, a],
                exact,
            )
        }
    }

    /// Two literals are one only if they are the same real number, not merely the same float.
    fn constant(&mut self, node: &Node, index: usize) -> usize {
        let constant = &self.program.constants[index];
        let excess = node.known.map_or(0.0, |known| known.excess.lo);
        let key = [
            constant.stored,
            excess,
            node.format.epsilon,
            node.format.delta,
        ];
        let key = (Kind::Constant, key.map(f64::to_bits));
        match self.shared.get(&key) {
            Some(&place) if self.drafts[place].written == constant.written.as_ref() => place,
            _ => {
                let place = self.push(Kind::Constant, [0; 3], node);
                self.drafts[place].written = constant.written.as_ref();
                if let Some(real) = constant.written.as_ref().map(Real::as_ratio) {
                    let parts = real.numer().to_i64().zip(real.denom().to_i64());
                    self.drafts[place].fraction =
                        parts.and_then(|(n, d)| Ratio::new(n.into(), d.into()));
                }
                self.shared.insert(key, place);
                place
            }
        }
    }

    fn share(&mut self, kind: Kind, operands: [usize; 3], node: &Node) -> usize {
        // Two calls of a library function may be two implementations, with two errors.
        if matches!(self.accuracy(kind).0, Accuracy::Ulps(_)) {
            return self.push(kind, operands, node);
        }
        let key = key(operands, &node.format);
        let next = self.drafts.len();
        let place = *self.shared.entry((kind, key)).or_insert(next);
        if place == next {
            self.push(kind, operands, node);
        }
        place
    }

    /// The accuracy of an operation, and the assumption that it is.
    fn accuracy(&self, kind: Kind) -> (Accuracy, Option<LibraryAccuracy>) {
        let (function, accuracy) = match kind {
            Kind::Unary(function) => (function.name(), function.accuracy()),
            Kind::Binary(function) => (function.name(), function.accuracy()),
            Kind::Add
            | Kind::Sub
            | Kind::Mul
            | Kind::Square
            | Kind::Div
            | Kind::MulAdd
            | Kind::Convert => ("", Accuracy::Nearest),
            _ => ("", Accuracy::Exact),
        };
        let Accuracy::Ulps(usual) = accuracy else {
            return (accuracy, None);
        };
        let ulps = self.libm_ulps.unwrap_or(usual);
        (
            Accuracy::Ulps(ulps),
            Some(LibraryAccuracy { function, ulps }),
        )
    }

    fn push(&mut self, kind: Kind, [a, b, c]: [usize; 3], node: &Node) -> usize {
        let fraction = node
            .known
            .and_then(|known| self.fraction(known, kind, [a, b]));
        let kind = if node.known.is_some() {
            Kind::Constant
        } else {
            kind
        };
        let (mut accuracy, call) = self.accuracy(kind);
        let format = node.format;
        let mut step = Step {
            kind,
            a,
            b,
            c,
            format,
            accuracy,
            rounding_share: 1.0,
            is_argument: false,
            origin: node.origin,
        };
        let digits = self.digits(&step, node.known);
        if format == Format::EXACT
            || (kind == Kind::Convert && format.contains(&self.drafts[a].step.format))
        {
            accuracy = Accuracy::Exact;
        } else if format.is_binary() && (digits <= format.bits || self.recovers_term(&step)) {
            step.rounding_share = 0.0;
        } else if let (Kind::Div, Some(odd)) =
            (kind, self.odd_part(b).filter(|_| format.is_binary()))
        {
            // In ulps of itself, the quotient by an odd m is a multiple of 1/m, so never half way.
            step.rounding_share = div_up(odd as f64 - 1.0, odd as f64).min(1.0);
        }
        step.accuracy = accuracy;
        let digits = if format.is_binary() {
            digits.min(format.bits)
        } else {
            u32::MAX
        };
        self.drafts.push(Draft {
            is_size: self.is_size(&step, node.known),
            step,
            known: node.known,
            written: None,
            fraction,
            digits,
            call: call.filter(|_| format != Format::EXACT),
        });
        self.drafts.len() - 1
    }

    /// [`Draft::fraction`] of a constant that is `known`, and is this `kind` of operation on others.
    fn fraction(&self, known: Known, kind: Kind, operands: [usize; 2]) -> Option<Ratio> {
        if known.is_exact() {
            return Ratio::from_f64(known.stored);
        }
        let [a, b] = operands.map(|place| self.drafts.get(place)?.fraction);
        match kind {
            Kind::Convert => a,
            Kind::Neg => Some(a?.negated()),
            Kind::Add => a?.plus(b?),
            Kind::Sub => a?.plus(b?.negated()),
            Kind::Mul | Kind::Square => a?.times(b?),
            Kind::Div => a?.over(b?),
            _ => None,
        }
    }
}

/// What two operations of one kind must have in common to be one.
fn key([a, b, c]: [usize; 3], format: &Format) -> [u64; 4] {
    [
        (a as u64) << 32 | b as u64,
        c as u64,
        format.epsilon.to_bits(),
        format.delta.to_bits(),
    ]
}
