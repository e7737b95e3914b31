//! The sign of a float zero, which `signum`, `copysign` and `atan2` turn into a large difference.
//!
//! The ends of an interval compare equal whatever the signs of their zeros, so arithmetic on them
//! may end on the wrong one. Each zero therefore gets its sign here, or is marked as having either.

use crate::function::Accuracy;
use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step};
use crate::{Binary, Unary};

/// A zero that may have either sign.
pub(super) const EITHER: Interval = Interval::new(-0.0, 0.0);

/// Whether the result of `step` may depend on the sign of a zero. A division by one is a failure.
pub(super) fn matter_to(step: &Step) -> bool {
    matches!(
        step.kind,
        Kind::IsSignNegative | Kind::Binary(Binary::Atan2)
    )
}

/// Whether it is one float, to the bit.
pub(super) fn is_single(floats: Interval) -> bool {
    floats.lo.to_bits() == floats.hi.to_bits()
}

/// Whether all of these floats have the same sign bit.
pub(super) fn has_one_sign(floats: Interval) -> bool {
    is_single(floats) || !floats.contains(0.0)
}

/// `floats`, with a zero of either sign widened to numbers on both sides of it.
pub(super) fn both_sides(floats: Interval) -> Interval {
    match floats == Interval::ZERO && !is_single(floats) {
        true => Interval::within(f64::MIN_POSITIVE),
        false => floats,
    }
}

/// The zero that `step` gives for these operands, unless its sign is open. `computed` is the zero
/// that the ends of the operands gave.
pub(super) fn signed(
    step: &Step,
    [a, b, c]: [Interval; 3],
    computed: Interval,
) -> Option<Interval> {
    if let Accuracy::Ulps(_) = step.accuracy {
        return of_call(step.kind, a);
    }
    let is_right = match step.kind {
        Kind::Select if c.lo == c.hi => true,
        // Rust leaves open which of two zeros is their minimum or maximum.
        Kind::Select | Kind::Binary(Binary::Min | Binary::Max) => {
            let are_same = is_single(a) && is_single(b) && a.lo.to_bits() == b.lo.to_bits();
            are_same || !(a.contains(0.0) && b.contains(0.0))
        }
        Kind::Square | Kind::Unary(Unary::Abs) => return Some(Interval::ZERO),
        Kind::Zero | Kind::Compare(_) | Kind::IsSignNegative => true,
        // The signs of the operands decide.
        Kind::Mul | Kind::Div | Kind::Neg | Kind::Convert | Kind::Unary(_) => {
            has_one_sign(a) && has_one_sign(b)
        }
        Kind::MulAdd => is_single(a) && is_single(b) && is_single(c),
        _ => is_single(a) && is_single(b),
    };
    is_right.then_some(computed)
}

/// The zero of a library function whose first argument is `a`. An odd function keeps the sign of a
/// zero, and no function is negative at a positive zero or at 1.
fn of_call(kind: Kind, a: Interval) -> Option<Interval> {
    match kind {
        Kind::Unary(function) if function.keeps_zero() && a == Interval::ZERO => Some(a),
        _ if a == Interval::ONE => Some(Interval::ZERO),
        _ => (a == Interval::ZERO && a.lo.is_sign_positive() && is_single(a)).then_some(a),
    }
}
