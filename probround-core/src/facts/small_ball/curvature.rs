//! The second derivative of a polynomial by one input.

use crate::bound::Evaluator;
use crate::numbers::interval::Interval;
use crate::tape::Kind;

/// The least size of the second derivative of the output by `input`, on the box that `evaluator`
/// has enclosed. It is 0 if the input passes through anything but sums and products.
pub(super) fn least_curvature(evaluator: &Evaluator<'_>, input: usize) -> f64 {
    let (tape, zero) = (evaluator.tape, Interval::ZERO);
    let mut derivatives = vec![(zero, zero); tape.steps.len()];
    derivatives[tape.first_input() + input].0 = Interval::ONE;
    for (index, step) in tape.steps.iter().enumerate().skip(tape.first_operation()) {
        let ((da, dda), (db, ddb), (dc, ddc)) = (
            derivatives[step.a],
            derivatives[step.b],
            derivatives[step.c],
        );
        if [da, dda, db, ddb, dc, ddc] == [zero; 6] {
            continue;
        }
        let (a, b) = (evaluator.slots[step.a].range, evaluator.slots[step.b].range);
        let cross = if step.a == step.b {
            da.square()
        } else {
            da * db
        };
        let product = || (da * b + a * db, dda * b + cross.scale(2.0) + a * ddb);
        derivatives[index] = match step.kind {
            _ if evaluator.slots[index].failure.is_some() => return 0.0,
            Kind::Convert => (da, dda),
            Kind::Neg => (-da, -dda),
            Kind::Add => (da + db, dda + ddb),
            Kind::Sub => (da - db, dda - ddb),
            Kind::Mul | Kind::Square => product(),
            Kind::MulAdd => (product().0 + dc, product().1 + ddc),
            Kind::Div if (db, ddb) == (zero, zero) => (da / b, dda / b),
            _ => return 0.0,
        };
    }
    derivatives[tape.outputs[0]].1.mig()
}
