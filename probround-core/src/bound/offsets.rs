//! Steps in which a term that [arguments](super::arguments) share cancels.
//!
//! With the arguments `x` and `x + h`, the interval of `b * b - a * a` is as wide as that of `x²`.
//! Its ideal value is `2xh + h²`, whose interval is not.

use super::laurent::Laurent;
use crate::numbers::interval::Interval;
use crate::tape::{Kind, Tape};

/// A step whose polynomial would pass one of these counts as a variable.
const MOST_TERMS: usize = 16;
const MOST_DEGREE: u32 = 4;

/// Past this many operations none is expanded, for that would cost more than the boxes gain.
const MOST_OPERATIONS: usize = 200;

/// For each step in which something cancels, its ideal value as a polynomial in earlier steps.
pub(super) fn of(tape: &Tape) -> Box<[Option<Laurent>]> {
    let mut offsets = vec![None; tape.steps.len()];
    let mut values: Vec<_> = tape
        .constants
        .iter()
        .map(|known| Laurent::number(known.real()))
        .collect();
    let end = tape
        .steps
        .len()
        .min(tape.first_operation() + MOST_OPERATIONS);
    for (index, step) in tape.steps[..end]
        .iter()
        .enumerate()
        .skip(tape.first_input())
    {
        let mut value = Laurent::power(index, 1);
        if step.kind != Kind::Input {
            let (a, b, c) = (&values[step.a], &values[step.b], &values[step.c]);
            let is_short =
                |value: &Laurent| value.len() <= MOST_TERMS && value.degree() <= MOST_DEGREE;
            let product = || (a.len() * b.len() <= MOST_TERMS).then(|| a.times(b));
            // Each result, and how many factors it has if none cancels.
            let expanded = match step.kind {
                Kind::Convert => Some((a.clone(), 0)),
                Kind::Neg => Some((Laurent::number(Interval::ZERO).plus(-1.0, a), 0)),
                Kind::Add => Some((a.clone().plus(1.0, b), a.factors() + b.factors())),
                Kind::Sub => Some((a.clone().plus(-1.0, b), a.factors() + b.factors())),
                Kind::Mul | Kind::Square => product().map(|product| (product, 0)),
                Kind::MulAdd => product().map(|product| {
                    (
                        c.clone().plus(1.0, &product),
                        c.factors() + product.factors(),
                    )
                }),
                Kind::Div => Some((a.over(b, step.b), a.factors())),
                _ => None,
            };
            if let Some((expanded, factors)) = expanded.filter(|found| is_short(&found.0)) {
                offsets[index] = (expanded.factors() < factors).then(|| expanded.clone());
                value = expanded;
            }
        }
        values.push(value);
    }
    offsets.into()
}
