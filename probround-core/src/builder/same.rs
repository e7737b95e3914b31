//! Whether two values were recorded alike.

use super::Builder;
use crate::{Op, Value};
use std::collections::HashMap;
use std::mem::discriminant;

/// The most pairs of values that are compared.
const MOST_PAIRS: usize = 4096;

impl Builder {
    /// Whether the two values are computed by the same operations from the same inputs and
    /// constants. It says no once that takes more than a few thousand steps to see.
    pub fn is_same(&self, a: Value, b: Value) -> bool {
        let (mut open, mut seen) = (vec![(a, b)], HashMap::<(Value, Value), usize>::new());
        while let Some((a, b)) = open.pop() {
            if a == b || seen.insert((a, b), 0).is_some() {
                continue;
            }
            let (x, y) = (self.node(a), self.node(b));
            let is_alike = match (x.op, y.op) {
                (Op::Input(_), _) => false,
                (Op::Constant(i), Op::Constant(j)) => {
                    let (i, j) = (&self.program.constants[i], &self.program.constants[j]);
                    i.stored.to_bits() == j.stored.to_bits() && i.written == j.written
                }
                (Op::Unary(f, _), Op::Unary(g, _)) => f == g,
                (Op::Binary(f, ..), Op::Binary(g, ..)) => f == g,
                (Op::Compare(f, ..), Op::Compare(g, ..)) => f == g,
                _ => discriminant(&x.op) == discriminant(&y.op),
            };
            if !is_alike || x.format != y.format || seen.len() > MOST_PAIRS {
                return false;
            }
            open.extend(x.op.operands().zip(y.op.operands()));
        }
        true
    }
}
