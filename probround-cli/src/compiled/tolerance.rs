//! Encloses what a program's floats can be with any math library of the assumed accuracy.
//!
//! Every other operation is exactly specified and monotone between its jumps, so the machine's own
//! results at the corners of the operands' intervals enclose its results inside them.

use probround_core::{Binary, Comparison, Node, Op, Program, Unary, Value};

use crate::arithmetic::machine;

/// The least and the greatest float of a node. A truth value that may be either is `[0, 1]`.
#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    pub lo: f64,
    pub hi: f64,
}

impl Enclosure {
    /// Any float, NaN included.
    const ANYTHING: Self = Enclosure {
        lo: f64::NEG_INFINITY,
        hi: f64::INFINITY,
    };
    const EITHER: Self = Enclosure { lo: 0.0, hi: 1.0 };

    pub fn point(value: f64) -> Self {
        Enclosure {
            lo: value,
            hi: value,
        }
    }

    pub fn is_point(self) -> bool {
        self.lo.to_bits() == self.hi.to_bits()
    }

    pub fn is_anything(self) -> bool {
        self.lo == f64::NEG_INFINITY && self.hi == f64::INFINITY
    }

    /// All NaNs count as one value, and so do the two zeros, between which there is no error.
    pub fn contains(self, value: f64) -> bool {
        self.is_anything()
            || (self.lo..=self.hi).contains(&value)
            || (value.is_nan() && self.lo.is_nan())
    }

    fn hull(self, other: Self) -> Self {
        if self.lo.is_nan() || other.lo.is_nan() {
            return Self::ANYTHING;
        }
        Enclosure {
            lo: std::cmp::min_by(self.lo, other.lo, f64::total_cmp),
            hi: std::cmp::max_by(self.hi, other.hi, f64::total_cmp),
        }
    }

    fn widened(self, margin: f64) -> Self {
        match margin {
            0.0 => self,
            _ if margin.is_finite() && self.lo.is_finite() && self.hi.is_finite() => Enclosure {
                lo: self.lo - margin,
                hi: self.hi + margin,
            },
            _ => Self::ANYTHING,
        }
    }

    /// Its ends, and zero if that lies between them, since many functions turn or have a pole there.
    fn corners(self) -> Vec<f64> {
        match self {
            _ if self.is_point() => vec![self.lo],
            Enclosure { lo, hi } if lo <= 0.0 && hi >= 0.0 => vec![lo, -0.0, 0.0, hi],
            Enclosure { lo, hi } => vec![lo, hi],
        }
    }
}

/// An enclosure of each node, given the `values` of a run on this machine.
pub fn enclose(program: &Program, values: &[f64], libm_ulps: Option<f64>) -> Vec<Enclosure> {
    let mut all: Vec<Enclosure> = Vec::with_capacity(values.len());
    for (node, &value) in program.nodes().iter().zip(values) {
        let of = |operand: Value| all[operand.index()];
        all.push(match node.op {
            // The compiled function is given the very arguments of this run.
            Op::Input(_) | Op::Constant(_) | Op::Argument(_) => Enclosure::point(value),
            Op::Select(test, a, b) if of(test).is_point() => {
                of(if of(test).lo == 1.0 { a } else { b })
            }
            Op::Select(_, a, b) => of(a).hull(of(b)),
            // The sign of a NaN is not specified.
            Op::IsSignNegative(a) if of(a).lo.is_nan() => Enclosure::EITHER,
            Op::Compare(Comparison::Equal, a, b)
                if of(a).lo <= of(b).hi
                    && of(b).lo <= of(a).hi
                    && !(of(a).is_point() && of(b).is_point()) =>
            {
                Enclosure::EITHER
            }
            op if op.operands().any(|operand| of(operand).is_anything()) => match op {
                Op::Compare(..) | Op::IsSignNegative(_) => Enclosure::EITHER,
                _ => Enclosure::ANYTHING,
            },
            _ => between_corners(node, &of, libm_ulps).unwrap_or(Enclosure::ANYTHING),
        });
    }
    all
}

fn between_corners(
    node: &Node,
    of: &dyn Fn(Value) -> Enclosure,
    libm_ulps: Option<f64>,
) -> Option<Enclosure> {
    let mut corners: Vec<Vec<(Value, f64)>> = vec![Vec::new()];
    for operand in node.op.operands() {
        let extended = |corner: &Vec<_>| {
            of(operand)
                .corners()
                .into_iter()
                .map(|end| [&corner[..], &[(operand, end)]].concat())
                .collect::<Vec<_>>()
        };
        corners = corners.iter().flat_map(extended).collect();
    }
    let results = corners.iter().map(|corner| {
        let at = |operand| {
            corner
                .iter()
                .find(|(known, _)| *known == operand)
                .map_or(f64::NAN, |(_, end)| *end)
        };
        let error = match node.op {
            Op::Unary(function, a) => function.library_error(node.format, at(a), libm_ulps),
            Op::Binary(function, a, b) => {
                function.library_error(node.format, [at(a), at(b)], libm_ulps)
            }
            _ => 0.0,
        };
        // Two libraries may err in opposite directions.
        Some(Enclosure::point(machine::apply(node, &at)?).widened(2.0 * error))
    });
    let hull = results
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .reduce(Enclosure::hull)?;
    if corners.len() == 1 {
        return Some(hull);
    }
    let width = |operand| of(operand).hi - of(operand).lo;
    let is_smooth = match node.op {
        // A slope of at most 1 bounds how far a crest between the ends can rise.
        Op::Unary(Unary::Sin | Unary::Cos, a) => return Some(hull.widened(width(a))),
        Op::Unary(Unary::Tan, a) => width(a) < 1.0 && of(a).lo.cos() * of(a).hi.cos() > 0.0,
        Op::Unary(Unary::Fract, a) => of(a).lo.trunc() == of(a).hi.trunc(),
        Op::Binary(Binary::Rem | Binary::RemEuclid, a, b) => {
            let turns = [of(a).lo, of(a).hi].map(|a| [of(b).lo, of(b).hi].map(|b| (a / b).floor()));
            turns
                .as_flattened()
                .iter()
                .all(|&count| count == turns[0][0])
        }
        _ => true,
    };
    is_smooth.then_some(hull)
}
