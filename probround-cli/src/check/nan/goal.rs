//! The operations at which a NaN can arise, and how near a run comes to one.

use std::collections::BTreeMap;

use probround_core::{Binary, Fault, Hazard, Op, Program, Unary, Value};

const MAX_GOALS: usize = 16;

/// The nodes of one operation, and how to tell that they are near trouble.
pub struct Goal {
    nodes: Vec<usize>,
    seeks_overflow: bool,
}

impl Goal {
    /// How far a run with these `values` is from trouble. For `wants_both`, see [`margin`].
    pub fn distance(&self, program: &Program, values: &[f64], wants_both: bool) -> f64 {
        let of = |value: Value| values[value.index()];
        let distance = |&node: &usize| match self.seeks_overflow {
            true => Some(1.0 / values[node].abs()),
            false => margin(program.nodes()[node].op, &of, wants_both),
        };
        self.nodes
            .iter()
            .filter_map(distance)
            .fold(f64::INFINITY, f64::min)
    }
}

/// The nodes that lead to an output, without those that only make the arguments.
pub fn own_nodes(program: &Program) -> Vec<usize> {
    let mut matters = vec![false; program.nodes().len()];
    program
        .outputs()
        .iter()
        .for_each(|output| matters[output.index()] = true);
    for (index, node) in program.nodes().iter().enumerate().rev() {
        if matters[index] && !matches!(node.op, Op::Argument(_)) {
            node.op
                .operands()
                .for_each(|operand| matters[operand.index()] = true);
        }
    }
    (0..matters.len()).filter(|&index| matters[index]).collect()
}

/// The goals among these nodes. Those that the analysis names as `hazards` come first.
pub fn goals(program: &Program, nodes: &[usize], hazards: &[Hazard]) -> Vec<Goal> {
    let mut found: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &index in nodes {
        let node = &program.nodes()[index];
        let mut own = hazards.iter().filter(|hazard| hazard.origin == node.origin);
        let is_unnamed = own.clone().next().is_none();
        if margin(node.op, &|_| 1.0, false).is_some() {
            found
                .entry((is_unnamed, node.origin, false))
                .or_default()
                .push(index);
        }
        let may_grow = matches!(
            node.op,
            Op::Unary(
                Unary::Exp | Unary::Exp2 | Unary::Exp10 | Unary::ExpM1 | Unary::Sinh | Unary::Cosh,
                _
            )
        );
        if may_grow || own.any(|hazard| hazard.fault == Fault::Overflow) {
            found
                .entry((is_unnamed, node.origin, true))
                .or_default()
                .push(index);
        }
    }
    let goals = found.into_iter().map(|((.., seeks_overflow), nodes)| Goal {
        nodes,
        seeks_overflow,
    });
    goals.take(MAX_GOALS).collect()
}

/// How far the operation's argument is from the edge of its domain, if that has one. A quotient is
/// NaN at once if both operands are zero, and may lead to NaN later if only its divisor is.
fn margin(op: Op, of: &dyn Fn(Value) -> f64, wants_both: bool) -> Option<f64> {
    let signed = match op {
        Op::Unary(Unary::Sqrt | Unary::Ln | Unary::Log2 | Unary::Log10 | Unary::Powi(..0), a) => {
            of(a)
        }
        Op::Unary(Unary::Ln1p, a) => of(a) + 1.0,
        Op::Unary(Unary::Acosh, a) => of(a) - 1.0,
        Op::Unary(Unary::Asin | Unary::Acos | Unary::Atanh, a) => 1.0 - of(a).abs(),
        Op::Div(a, b) if wants_both => of(a).abs() + of(b).abs(),
        Op::Binary(Binary::Powf, a, _)
        | Op::Binary(Binary::Rem | Binary::RemEuclid, _, a)
        | Op::Div(_, a) => of(a),
        _ => return None,
    };
    Some(signed.abs())
}
