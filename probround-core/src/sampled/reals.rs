//! Runs a tape over the real numbers, in ball arithmetic.

use super::ball::{size, Ball};
use super::ellipsoid::Ellipsoid;
use super::function::{self, Image, Operand};
use super::zeros;
use crate::numbers::interval::{greater, Interval};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Fault, Unary};

/// What a run encloses, and how closely.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// The real computation, as closely as most programs need.
    Plain,
    /// The same with precise functions in every format, and with the ellipsoid.
    Careful,
    /// Every float run that a library within the table could give, with the ellipsoid. Each rounding
    /// after a call counts in full, so this only beats intervals of floats in a feedback loop.
    Floats,
}

pub(super) struct Reals<'a> {
    tape: &'a Tape,
    /// Encloses each step in the last run.
    pub values: Box<[Ball]>,
    /// Why each unknown step is so, unless an operand is the cause.
    pub faults: Box<[Fault]>,
    /// The earliest step that surely has the same value. It decides ties such as `max(a, b) == a`.
    sources: Box<[usize]>,
    /// Encloses each step for every input.
    limits: Box<[Interval]>,
    last_readers: Box<[usize]>,
    ellipsoid: Ellipsoid,
}

/// The steps that `step` reads. The `c` of any other kind is only a help to proofs.
#[inline(always)]
pub(super) fn operands(step: &Step) -> [usize; 3] {
    match step.kind {
        Kind::MulAdd | Kind::Select => [step.a, step.b, step.c],
        _ => [step.a, step.b, step.a],
    }
}

impl<'a> Reals<'a> {
    /// For runs of some of the operations in `order`.
    pub fn new(tape: &'a Tape, order: &[usize]) -> Self {
        let count = tape.steps.len();
        let mut reals = Self {
            tape,
            values: vec![Ball::UNKNOWN; count].into(),
            faults: vec![Fault::NonFiniteConstant; count].into(),
            sources: (0..count).collect(),
            limits: vec![Interval::ENTIRE; count].into(),
            last_readers: vec![0; count].into(),
            ellipsoid: Ellipsoid::new(),
        };
        for (index, known) in tape.constants.iter().enumerate() {
            if known.stored.is_finite() {
                reals.values[index] = Ball::exact(known.stored) + Ball::around(known.excess);
                reals.limits[index] = known.real();
            }
        }
        for &index in order {
            let step = &tape.steps[index];
            reals.limits[index] = limits(step, reals.limits[step.a], reals.limits[step.b]);
            for operand in operands(step) {
                reals.last_readers[operand] = index;
            }
        }
        reals
    }

    /// Runs the steps in `order`, whose inputs have been set, beside the run that gave `floats`.
    pub fn run(&mut self, order: &[usize], floats: &[Interval], mode: Mode) {
        let (tape, is_floats) = (self.tape, mode == Mode::Floats);
        let (steps, is_plain, mut at) = (&*tape.steps, mode == Mode::Plain, 0);
        self.ellipsoid.clear();
        while at < order.len() {
            let (index, step) = (order[at], &steps[order[at]]);
            at += 1;
            self.sources[index] = index;
            let float = floats[index];
            let result = if is_floats && float.lo != float.hi {
                self.rounded(index, step, floats)
            } else if is_floats || step.is_argument {
                Ok(Image::loose(Ball::around(float)))
            } else {
                self.image(index, step, floats, mode)
            };
            let mut image = match result {
                Ok(image) if image.ball.is_known() => image,
                _ => {
                    self.faults[index] = result.err().unwrap_or(Fault::Diverged);
                    Image::loose(Ball::UNKNOWN)
                }
            };
            if !is_plain && image.ball.radius > 0.0 && image.ball.is_known() {
                let (values, read) = (&*self.values, operands(step));
                let radii = [
                    values[read[0]].radius,
                    values[read[1]].radius,
                    values[read[2]].radius,
                ];
                let last_readers = &self.last_readers;
                image.ball.radius = self
                    .ellipsoid
                    .narrow(index, &image, read, radii, last_readers);
            }
            self.values[index] = image.ball;
        }
    }

    /// Encloses the float results of `step`, whose operands enclose floats.
    fn rounded(&mut self, index: usize, step: &Step, floats: &[Interval]) -> Result<Image, Fault> {
        let mut image = self.image(index, step, floats, Mode::Floats)?;
        if image.ball.is_known() && step.kind != Kind::Select {
            let ranges = [step.a, step.b].map(|at| self.operand(at, floats, Mode::Floats).range);
            image.ball = function::float_result(step, self.tape.libm_ulps, ranges, image.ball)?.0;
            // Two steps with one exact value may round it to two formats.
            self.sources[index] = index;
        }
        match image.ball.is_known() && image.ball.interval().mag() <= step.format.max {
            true => Ok(image),
            false => Err(Fault::Overflow),
        }
    }

    fn operand(&self, index: usize, floats: &[Interval], mode: Mode) -> Operand {
        let limits = match mode {
            Mode::Floats if floats[index].lo.is_nan() => Interval::ENTIRE,
            Mode::Floats => floats[index],
            _ => self.limits[index],
        };
        Operand::new(self.values[index], limits)
    }

    /// The exact result of `step`.
    fn image(
        &mut self,
        index: usize,
        step: &Step,
        floats: &[Interval],
        mode: Mode,
    ) -> Result<Image, Fault> {
        let (a, b) = (self.values[step.a], self.values[step.b]);
        Ok(match step.kind {
            Kind::Select => match self.values[step.c] {
                test if test.is_double() => self.copy(index, step, test.hi == 1.0),
                test if test.is_known() => Image::loose(a.hull(b)),
                _ => return Err(Fault::Diverged),
            },
            _ if !(a.is_known() && b.is_known()) => return Err(Fault::Diverged),
            Kind::Add => Image::new(a + b, 1.0, 1.0),
            Kind::Sub | Kind::Zero if self.sources[step.a] == self.sources[step.b] => {
                Image::loose(Ball::ZERO)
            }
            Kind::Sub => Image::new(a - b, 1.0, -1.0),
            Kind::Mul | Kind::Square => Image::new(a * b, b.hi, a.hi),
            Kind::Div if size(b.hi) <= b.radius => return Err(Fault::Pole),
            Kind::Div => Image::new(a / b, 1.0 / b.hi, -(a.hi / b.hi) / b.hi),
            Kind::MulAdd => Image {
                ball: a * b + self.values[step.c],
                slopes: [b.hi, a.hi, 1.0],
            },
            Kind::Neg => Image::new(-a, -1.0, 0.0),
            Kind::Convert => self.copy(index, step, true),
            Kind::Compare(comparison) => truth(comparison.decide(self.gap(step))),
            Kind::IsSignNegative => truth(match self.signed(step.a, floats) {
                Some(ball) if ball.is_zero() || !ball.interval().contains(0.0) => {
                    Some(ball.hi.is_sign_negative())
                }
                _ => None,
            }),
            Kind::Binary(function @ (Binary::Min | Binary::Max)) => {
                let gap = self.gap(step);
                let gap = if function == Binary::Max { gap } else { -gap };
                if gap.lo >= 0.0 || gap.hi <= 0.0 {
                    return Ok(self.copy(index, step, gap.lo >= 0.0));
                }
                // An extreme moves no further than the operand that moves most.
                let centres = (a.centre() - b.centre()).interval();
                let first = (centres.mid() > 0.0) == (function == Binary::Max);
                let centre = if first { a } else { b }.centre();
                Image::loose(
                    centre
                        .widen(greater(a.radius, b.radius))
                        .widen(centres.diameter()),
                )
            }
            Kind::Unary(Unary::Abs) => {
                let sign = if a.hi < 0.0 { -1.0 } else { 1.0 };
                let slope = if size(a.hi) > 2.0 * a.radius {
                    sign
                } else {
                    0.0
                };
                Image::new(if a.hi < 0.0 { -a } else { a }, slope, 0.0)
            }
            Kind::Unary(Unary::Sqrt) if a.hi > 4.0 * a.radius => {
                Image::new(a.sqrt(), 0.5 / a.hi.sqrt(), 0.0)
            }
            kind => {
                let (mut a, mut b) = (
                    self.operand(step.a, floats, mode),
                    self.operand(step.b, floats, mode),
                );
                if kind == Kind::Binary(Binary::Atan2) {
                    // A zero of unknown sign gets the least radius, so that both sides count.
                    for (operand, at) in [(&mut a, step.a), (&mut b, step.b)] {
                        let either = Ball::ZERO.widen(f64::MIN_POSITIVE);
                        operand.ball = self.signed(at, floats).unwrap_or(either);
                    }
                }
                function::image(kind, a, b, mode != Mode::Plain || step.format.bits > 25)?
            }
        })
    }

    /// The result of a `step` that is its first operand, or else its second.
    fn copy(&mut self, index: usize, step: &Step, is_first: bool) -> Image {
        let (operand, slope) = if is_first {
            (step.a, 1.0)
        } else {
            (step.b, 0.0)
        };
        self.sources[index] = self.sources[operand];
        Image::new(self.values[operand], slope, 1.0 - slope)
    }

    /// Encloses `a - b` of `step`.
    fn gap(&self, step: &Step) -> Interval {
        match self.values[step.a] - self.values[step.b] {
            _ if self.sources[step.a] == self.sources[step.b] => Interval::ZERO,
            gap if gap.is_known() => gap.interval(),
            _ => Interval::ENTIRE,
        }
    }

    /// The value of a step whose sign bit is read. A real zero has the sign of a float zero, and
    /// has none if the float is no zero, or may be either.
    fn signed(&self, index: usize, floats: &[Interval]) -> Option<Ball> {
        let float = floats[index];
        match self.values[index].is_zero() {
            true => (float.lo == 0.0 && zeros::is_single(float)).then_some(Ball::exact(float.lo)),
            false => Some(self.values[index]),
        }
    }
}

fn truth(outcome: Option<bool>) -> Image {
    Image::loose(Ball::around(Interval::truth(outcome)))
}

/// Encloses the real value of `step` for any operands in `a` and `b`, by the few rules that show an
/// argument to be within a domain.
fn limits(step: &Step, a: Interval, b: Interval) -> Interval {
    match step.kind {
        _ if step.is_argument => Interval::ENTIRE,
        Kind::Convert => a,
        Kind::Neg => -a,
        Kind::Add => a + b,
        Kind::Sub => a - b,
        Kind::Mul => a * b,
        Kind::Square => a.square(),
        Kind::Div if a.lo >= 0.0 && b.lo >= 0.0 => a / b,
        Kind::Select => a.hull(b),
        Kind::Binary(Binary::Min) => a.min(b),
        Kind::Binary(Binary::Max) => a.max(b),
        Kind::Unary(Unary::Abs) => a.abs(),
        Kind::Unary(Unary::Sqrt) if a.hi <= 1.0 => Interval::UNIT,
        Kind::Unary(Unary::Sqrt) => Interval::NON_NEGATIVE,
        Kind::Unary(Unary::Sin | Unary::Cos | Unary::Tanh) => Interval::within(1.0),
        _ => Interval::ENTIRE,
    }
}
