//! How far rounding to nearest moves a step, with the cases in which it is exact.

use super::Slot;
use crate::function::Accuracy;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{greater, lesser, mul_up, Interval};
use crate::tape::{Kind, Step};
use crate::{Binary, Fault, Unary};

/// Sets the range, the own error and the quantum of a step whose `exact` result is rounded at most once.
pub(super) fn round(
    slots: &mut [Slot],
    index: usize,
    step: &Step,
    exact: Interval,
) -> Result<(), Fault> {
    let format = &step.format;
    let (a, b) = (&slots[step.a], &slots[step.b]);
    // Rounding a multiple of a power of two gives another.
    let quantum = match step.kind {
        Kind::Add
        | Kind::Sub
        | Kind::Binary(Binary::Min | Binary::Max | Binary::Rem | Binary::RemEuclid) => {
            lesser(a.quantum, b.quantum)
        }
        Kind::Mul | Kind::Square => a.quantum * b.quantum,
        Kind::MulAdd => lesser(a.quantum * b.quantum, slots[step.c].quantum),
        Kind::Neg | Kind::Convert | Kind::Unary(Unary::Abs | Unary::Fract) => a.quantum,
        Kind::Unary(
            Unary::Floor | Unary::Ceil | Unary::Round | Unary::RoundTiesEven | Unary::Trunc,
        ) => 1.0,
        _ => 0.0,
    };
    let (mut range, mut own) = (exact, 0.0);
    if let Accuracy::Nearest = step.accuracy {
        range = exact.hull(format.round(exact));
        if !range.is_bounded() {
            return Err(Fault::Overflow);
        }
        own = match format.bits {
            0 => format.rounding_error(exact.mag()),
            _ => in_binary(step, a, b, exact, quantum),
        };
    }
    let slot = &mut slots[index];
    slot.range = range;
    slot.own = own;
    slot.quantum = if format.bits == 0 {
        0.0
    } else {
        greater(lesser(quantum, GREATEST_QUANTUM), format.quantum(range))
    };
    Ok(())
}

/// A quantum is kept finite, so that no product of two is NaN.
const GREATEST_QUANTUM: f64 = crate::numbers::format::power_of_two(900);

fn in_binary(step: &Step, a: &Slot, b: &Slot, exact: Interval, quantum: f64) -> f64 {
    let (format, size) = (&step.format, exact.mag());
    if format.holds_multiples(quantum, size) {
        return 0.0;
    }
    let half_ulp = format.rounding_error(size);
    if step.rounding_share < 1.0 {
        let is_normal = exact.mig() * format.epsilon > format.delta;
        let underflow = if is_normal || quantum >= format.tiny {
            0.0
        } else {
            format.delta
        };
        let in_range = mul_up(0.5 * step.rounding_share, format.ulp(size));
        return lesser(half_ulp, greater(in_range, underflow));
    }
    let opposed = match step.kind {
        Kind::Add => {
            a.range.lo >= 0.0 && b.range.hi <= 0.0 || a.range.hi <= 0.0 && b.range.lo >= 0.0
        }
        Kind::Sub => {
            a.range.lo >= 0.0 && b.range.lo >= 0.0 || a.range.hi <= 0.0 && b.range.hi <= 0.0
        }
        // The remainder is exact, and only a negative one has the divisor added.
        Kind::Binary(Binary::RemEuclid) if a.range.lo >= 0.0 => return 0.0,
        _ => return half_ulp,
    };
    let (size_a, size_b) = (a.range.mag(), b.range.mag());
    if opposed {
        // A sum no larger than an operand has a spacing that divides that operand (Sterbenz).
        let fits_a = format.holds_multiples(a.quantum, size) || size_b <= 2.0 * a.range.mig();
        let fits_b = format.holds_multiples(b.quantum, size) || size_a <= 2.0 * b.range.mig();
        if fits_a && fits_b {
            return 0.0;
        }
    }
    // Each operand is a float, and the nearest float is no further from the sum.
    lesser(half_ulp, lesser(size_a, size_b))
}

/// The rounding of a result that is at least `least` in size, with its relative form.
pub(super) fn as_error_bound(slots: &[Slot], index: usize, step: &Step, least: f64) -> ErrorBound {
    let (format, own) = (&step.format, slots[index].own);
    // A subnormal result is exact if it is a multiple of the least float, as every sum is.
    let is_multiple = match step.kind {
        Kind::Add | Kind::Sub => true,
        Kind::Mul | Kind::Square => slots[step.a].quantum * slots[step.b].quantum >= format.tiny,
        _ => false,
    };
    let may_underflow =
        !format.is_binary() || !(is_multiple || least * format.epsilon > format.delta);
    ErrorBound {
        absolute: own,
        relative: if own == 0.0 || step.rounding_share == 0.0 {
            0.0
        } else {
            format.epsilon
        },
        residue: if may_underflow {
            lesser(format.delta, own)
        } else {
            0.0
        },
    }
}
