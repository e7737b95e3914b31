//! A function of balls: its value, and its slopes for the [ellipsoid](super::ellipsoid).

use super::ball::Ball;
use super::elementary;
use crate::function::{Accuracy, Call};
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::tape::{Kind, Step};
use crate::{Binary, Fault, Unary};

/// An argument of a function.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub ball: Ball,
    /// Encloses it too. A clamp can make this narrower than the ball, which matters at the edge of
    /// a domain.
    pub range: Interval,
}

/// What an operation gives for all the numbers in its operands.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub ball: Ball,
    /// The slope by each operand whose radius is part of the result's; zero for the others.
    pub slopes: [f64; 3],
}

impl Operand {
    /// The known `ball`, whose number is within `limits`.
    pub fn new(ball: Ball, limits: Interval) -> Self {
        let range = ball.interval().intersect(limits);
        Self { ball, range }
    }

    /// Any number of the bounded `range`.
    pub fn between(range: Interval) -> Self {
        let ball = Ball::around(range);
        Self { ball, range }
    }

    /// Whether slopes over its range hold all the way from its centre.
    fn holds_centre(&self) -> bool {
        let centre = self.ball.centre().interval();
        self.range.lo <= centre.lo && centre.hi <= self.range.hi
    }
}

impl Image {
    /// A result that keeps no link to its operands.
    #[inline(always)]
    pub const fn loose(ball: Ball) -> Self {
        Self::new(ball, 0.0, 0.0)
    }

    #[inline(always)]
    pub const fn new(ball: Ball, by_a: f64, by_b: f64) -> Self {
        let slopes = [by_a, by_b, 0.0];
        Self { ball, slopes }
    }
}

/// The true value of the unary or binary function `kind`. Unless it `is_precise`, a library
/// function is only good to 48 bits, which is far cheaper and does for `f32`.
pub(super) fn image(kind: Kind, a: Operand, b: Operand, is_precise: bool) -> Result<Image, Fault> {
    let local = match kind {
        Kind::Unary(function) => function.local(a.range)?,
        // On the cut, the sign of the zero decides.
        Kind::Binary(Binary::Atan2) if a.ball.is_zero() && !b.range.contains(0.0) => {
            let angle = if b.range.hi < 0.0 { -1.0 } else { 1.0 };
            let angle = elementary::unary(Unary::Acos, Ball::exact(angle));
            let is_below = a.ball.hi.is_sign_negative();
            return Ok(Image::loose(if is_below { -angle } else { angle }));
        }
        Kind::Binary(Binary::Atan2) if a.ball.is_zero() && b.ball.is_zero() => {
            let side = Ball::exact(1.0_f64.copysign(b.ball.hi));
            return image(kind, a, Operand::new(side, Interval::ENTIRE), is_precise);
        }
        Kind::Binary(function) => function.local(a.range, b.range)?,
        _ => return Err(Fault::Diverged),
    };
    let rough = Image::loose(Ball::around(local.value));
    if local.jumps || rough.ball.radius == 0.0 {
        return Ok(rough);
    }
    let centre = match kind {
        Kind::Unary(Unary::Fract) => {
            let whole = Ball::exact(a.range.lo.trunc());
            return Ok(Image::new(a.ball - whole, 1.0, 0.0));
        }
        // With no jump, the slope by the divisor is the whole number of times that it is taken off.
        Kind::Binary(Binary::Rem | Binary::RemEuclid) if local.db.lo == local.db.hi => {
            let ball = a.ball + b.ball * Ball::exact(local.db.lo);
            return Ok(Image::new(ball, 1.0, local.db.lo));
        }
        _ if !(is_precise && a.holds_centre() && b.holds_centre()) => return Ok(rough),
        Kind::Unary(function) => elementary::unary(function, a.ball.centre()),
        Kind::Binary(function) => elementary::binary(function, a.ball.centre(), b.ball.centre()),
        _ => Ball::UNKNOWN,
    };
    // The mean value theorem carries the value at the centre to the rest of the balls.
    let ball = centre.widen(add_up(
        mul_up(local.da.mag(), a.ball.radius),
        mul_up(local.db.mag(), b.ball.radius),
    ));
    let slope = |slopes: Interval, by: Ball| if by.radius > 0.0 { slopes.mid() } else { 0.0 };
    // A slightly wider ball is still the better one, since it keeps its slopes.
    Ok(
        match ball.radius <= 2.0 * rough.ball.radius && ball.is_known() {
            true => Image::new(ball, slope(local.da, a.ball), slope(local.db, b.ball)),
            false => rough,
        },
    )
}

/// What the accuracy table allows the float result of `step` to be, for arguments in `a` and `b`
/// and the known true `value`: a ball, and limits that it also keeps.
pub(super) fn float_result(
    step: &Step,
    libm_ulps: Option<f64>,
    [a, b]: [Interval; 2],
    value: Ball,
) -> Result<(Ball, Interval), Fault> {
    let range = value.interval();
    let (error, limits) = match (step.accuracy, step.kind) {
        // A result has the right sign, so that of a true zero is zero.
        (Accuracy::Ulps(_), _) if value.is_zero() => (0.0, Interval::ZERO),
        (Accuracy::Ulps(ulps), kind) => {
            let mut call = Call::new(&step.format, ulps, range);
            call.libm_ulps = libm_ulps;
            let (error, limits) = match kind {
                Kind::Unary(function) => call.unary(function, a)?,
                Kind::Binary(function) => call.binary(function, a, b)?,
                _ => return Err(Fault::Diverged),
            };
            (error.absolute, limits)
        }
        (Accuracy::Nearest, _) => (step.format.rounding_error(range.mag()), Interval::ENTIRE),
        (Accuracy::Exact, _) => (0.0, Interval::ENTIRE),
    };
    Ok((value.widen(error), limits))
}
