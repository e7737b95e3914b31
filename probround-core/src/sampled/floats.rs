//! Runs a tape in its float formats, with the same bits on every host.
//!
//! A value is an interval of floats. It is a single float until a library call, whose result may be
//! any float that the accuracy table allows. Rounding is monotone, so from there on the ends of the
//! operands give the ends of the result. An infinity passes through arithmetic as it does in IEEE
//! 754. A NaN is a failure wherever it is read, even by a `max` that would drop it.

use super::ball::{size, two_sum, Ball};
use super::function::{self, Operand};
use super::zeros;
use crate::function::Accuracy;
use crate::numbers::interval::{greater, lesser, Interval};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Comparison, Fault, Format, Unary};

pub(super) const NAN: Interval = Interval::point(f64::NAN);

/// Which math library a run stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Library {
    /// One that rounds correctly, as most nearly do.
    Nearest,
    /// Every library within the accuracy table at once.
    Any,
    /// One of those, as [`Floats::next_library`] lists them.
    Listed,
}

pub(super) struct Floats<'a> {
    tape: &'a Tape,
    /// The floats of each step in the last run; NaN where it may fail.
    pub values: Box<[Interval]>,
    /// Why each step that failed did so, unless an operand is the cause.
    pub faults: Box<[Fault]>,
    /// Whether some call in the last run had more than one result.
    pub is_spread: bool,
    /// Whether some step reads the sign of a zero.
    reads_signs: bool,
    /// For each call that has a choice: which of its results the listed library gives, and the last.
    choices: Vec<(f64, f64)>,
}

/// Whether its arithmetic can be done in doubles. Rounding a sum, product, quotient or root twice
/// is harmless up to 25 bits (Figueroa, "When is double rounding innocuous?", 1995).
pub(super) fn is_supported(format: &Format) -> bool {
    *format == Format::F64 || (1..=25).contains(&format.bits) && format.tiny > 1e-100
}

impl<'a> Floats<'a> {
    pub fn new(tape: &'a Tape) -> Self {
        let mut values: Box<[Interval]> = vec![NAN; tape.steps.len()].into();
        for (value, known) in values.iter_mut().zip(&tape.constants) {
            *value = Interval::point(known.stored);
        }
        Self {
            tape,
            values,
            faults: vec![Fault::NonFiniteConstant; tape.steps.len()].into(),
            is_spread: false,
            reads_signs: tape.steps.iter().any(zeros::matter_to),
            choices: Vec::new(),
        }
    }

    /// Runs the steps in `order`, whose inputs have been set.
    pub fn run(&mut self, order: &[usize], library: Library) {
        let (steps, values) = (&*self.tape.steps, &mut *self.values);
        let (mut at, mut calls) = (0, 0);
        self.is_spread = false;
        while at < order.len() {
            let (index, step) = (order[at], &steps[order[at]]);
            at += 1;
            let (a, b, c) = (values[step.a], values[step.b], values[step.c]);
            let is_call = matches!(step.accuracy, Accuracy::Ulps(_));
            let result = match is_call {
                true => call(step, self.tape.libm_ulps, a, b, library),
                false => specified(step.kind, &step.format, a, b, c),
            };
            values[index] = match result {
                Ok(value) if is_call && value.lo < value.hi && library == Library::Listed => {
                    calls += 1;
                    choose(&mut self.choices, calls - 1, value, &step.format)
                }
                Ok(value) => {
                    self.is_spread |= is_call && value.lo < value.hi;
                    value
                }
                Err(fault) => {
                    self.faults[index] = fault;
                    NAN
                }
            };
            if self.reads_signs && values[index] == Interval::ZERO {
                values[index] = match zeros::signed(step, [a, b, c], values[index]) {
                    Some(zero) => zero,
                    None if library == Library::Nearest => Interval::point(values[index].hi),
                    None => zeros::EITHER,
                };
            }
        }
    }

    /// Starts the list of libraries anew.
    pub fn first_library(&mut self) {
        self.choices.clear();
    }

    /// Moves on from the listed library that was just run, and says whether there is another.
    pub fn next_library(&mut self) -> bool {
        while let Some((chosen, last)) = self.choices.pop() {
            if chosen < last {
                self.choices.push((chosen.next_up(), last));
                return true;
            }
        }
        false
    }
}

/// The result of call number `call` of the listed library, out of the floats in `results`. A stored
/// choice is any double over the one before, and is rounded up to the format here.
fn choose(choices: &mut Vec<(f64, f64)>, call: usize, results: Interval, to: &Format) -> Interval {
    if call == choices.len() {
        choices.push((results.lo, results.hi));
    }
    choices[call].0 = greater(ceiling(choices[call].0, to), results.lo);
    Interval::point(choices[call].0)
}

/// The least value of `format` that is at least `x`, where all past the largest is infinite.
fn ceiling(x: f64, format: &Format) -> f64 {
    if size(x) > format.max {
        return f64::INFINITY.copysign(x);
    }
    let spacing = format.ulp(size(x));
    (x / spacing).ceil() * spacing
}

/// Encloses the true value of a library function at floats of `format`.
pub(super) fn true_value(
    kind: Kind,
    format: &Format,
    a: Interval,
    b: Interval,
) -> Result<Ball, Fault> {
    if !(a.is_bounded() && b.is_bounded()) {
        return Err(Fault::Overflow);
    }
    let (a, b) = (Operand::between(a), Operand::between(b));
    let value = function::image(kind, a, b, format.bits > 25)?.ball;
    match value.is_known() {
        true => Ok(value),
        false => Err(Fault::Overflow),
    }
}

/// The results of a library call.
fn call(
    step: &Step,
    libm_ulps: Option<f64>,
    a: Interval,
    b: Interval,
    library: Library,
) -> Result<Interval, Fault> {
    let format = &step.format;
    let (a, b) = match step.kind {
        Kind::Binary(Binary::Atan2) => (zeros::both_sides(a), zeros::both_sides(b)),
        _ => (a, b),
    };
    let value = true_value(step.kind, format, a, b)?;
    let nearest = format.round(Interval::point(value.hi));
    if library == Library::Nearest {
        return Ok(nearest);
    }
    let (results, limits) = function::float_result(step, libm_ulps, [a, b], value)?;
    if !results.is_known() {
        return Err(Fault::Overflow);
    }
    let results = results.doubles().intersect(limits);
    let floats = Interval::new(ceiling(results.lo, format), -ceiling(-results.hi, format));
    Ok(if floats.is_empty() { nearest } else { floats })
}

/// The results of an operation that IEEE 754 specifies.
pub(super) fn specified(
    kind: Kind,
    format: &Format,
    a: Interval,
    b: Interval,
    c: Interval,
) -> Result<Interval, Fault> {
    let unrounded = match kind {
        Kind::Select if c.lo == 1.0 => return Ok(a),
        Kind::Select if c.hi == 0.0 => return Ok(b),
        // Only a NaN is not in order.
        _ if !(a.lo <= a.hi && b.lo <= b.hi) => return Err(Fault::Domain),
        Kind::Add => Interval::new(a.lo + b.lo, a.hi + b.hi),
        Kind::Sub => Interval::new(a.lo - b.hi, a.hi - b.lo),
        Kind::Mul | Kind::Square if a.lo == a.hi && b.lo == b.hi => Interval::point(a.lo * b.lo),
        Kind::Mul => corners(a, b, &|x, y| x * y),
        Kind::Square => Interval::new(a.mig() * a.mig(), a.mag() * a.mag()),
        Kind::Div if b.contains(0.0) => return Err(Fault::Pole),
        Kind::Div if a.lo == a.hi && b.lo == b.hi => Interval::point(a.lo / b.lo),
        Kind::Div => corners(a, b, &|x, y| x / y),
        Kind::MulAdd => {
            let lo = corners(a, b, &|x, y| fused(x, y, c.lo, format)).lo;
            match c.lo == c.hi && a.lo == a.hi && b.lo == b.hi {
                true => Interval::point(lo),
                false => Interval::new(lo, corners(a, b, &|x, y| fused(x, y, c.hi, format)).hi),
            }
        }
        Kind::Convert | Kind::Unary(Unary::Powi(1)) => a,
        Kind::Neg => -a,
        Kind::Zero => Interval::point((a.mag() * 0.0).abs()),
        Kind::Select if c.lo <= c.hi => return Ok(a.hull(b)),
        Kind::Compare(comparison) => return Ok(Interval::truth(compare(comparison, a, b))),
        Kind::IsSignNegative => {
            let is_negative = zeros::has_one_sign(a).then_some(a.lo.is_sign_negative());
            return Ok(Interval::truth(is_negative));
        }
        // Of two zeros the first is kept, so the stand-in of an arm keeps its sign.
        Kind::Binary(Binary::Min) => b.min(a),
        Kind::Binary(Binary::Max) => b.max(a),
        Kind::Unary(Unary::Abs) => Interval::new(a.mig(), a.mag().abs()),
        Kind::Unary(Unary::Sqrt) if a.lo < 0.0 => return Err(Fault::Domain),
        Kind::Unary(Unary::Sqrt) => Interval::new(a.lo.sqrt(), a.hi.sqrt()),
        _ if !(a.is_bounded() && b.is_bounded()) => return Err(Fault::Overflow),
        Kind::Binary(function) if a.lo == a.hi && b.lo == b.hi && b.lo != 0.0 => {
            let rest = libm::fmod(a.lo, b.lo);
            let wraps = function == Binary::RemEuclid && rest < 0.0;
            Interval::point(if wraps { rest + size(b.lo) } else { rest })
        }
        Kind::Binary(function) => function.local(a, b)?.value,
        Kind::Unary(function) => function.local(a)?.value,
        _ => return Err(Fault::Diverged),
    };
    // An infinity may meet its opposite or a zero inside the operands, though not at their ends.
    let has_infinity = |x: Interval| !x.is_bounded();
    let is_doubtful = unrounded.lo != unrounded.hi && (has_infinity(a) || has_infinity(b));
    match unrounded.lo <= unrounded.hi && !is_doubtful {
        true => Ok(format.round(unrounded)),
        false => Err(Fault::Overflow),
    }
}

/// The least and the greatest result at the corners; NaN if any is.
fn corners(a: Interval, b: Interval, at: &dyn Fn(f64, f64) -> f64) -> Interval {
    let first = at(a.lo, b.lo);
    let mut hull = Interval::point(first);
    if a.lo != a.hi || b.lo != b.hi {
        for value in [first, at(a.lo, b.hi), at(a.hi, b.lo), at(a.hi, b.hi)] {
            if value.is_nan() {
                return NAN;
            }
            hull = Interval::new(lesser(hull.lo, value), greater(hull.hi, value));
        }
    }
    hull
}

/// A double that rounds to `format` as the exact `a * b + c` does.
fn fused(a: f64, b: f64, c: f64, format: &Format) -> f64 {
    if format.bits > 25 {
        return libm::fma(a, b, c);
    }
    // The product is exact, and a sum that is rounded to odd can be rounded again (Boldo and
    // Melquiond, "Emulation of a FMA and correctly rounded sums", 2008).
    match two_sum(a * b, c) {
        (sum, rest) if rest > 0.0 && sum.to_bits() & 1 == 0 => sum.next_up(),
        (sum, rest) if rest < 0.0 && sum.to_bits() & 1 == 0 => sum.next_down(),
        (sum, _) => sum,
    }
}

fn compare(comparison: Comparison, a: Interval, b: Interval) -> Option<bool> {
    let (always, never) = match comparison {
        Comparison::Less => (a.hi < b.lo, a.lo >= b.hi),
        Comparison::LessOrEqual => (a.hi <= b.lo, a.lo > b.hi),
        Comparison::Equal => (a.lo == b.hi && a.hi == b.lo, a.hi < b.lo || a.lo > b.hi),
    };
    (always || never).then_some(always)
}
