//! The values of expressions that have no input, such as the ends of a range.

use probround_core::{Builder, ErrorUnit, Format, Inputs, Real};

use super::lower::Lowering;
use super::number;
use super::precision::Precision;
use super::tree::{Expr, Kind};
use crate::arithmetic::machine;
use crate::arithmetic::precise::rational;
use crate::arithmetic::random::Random;
use crate::arithmetic::reference::Reference;
use crate::diagnostic::{fault, Diagnostic};

/// The most expressions evaluated for one constant.
const MAX_STEPS: usize = 1_000;
/// The bits that are kept of a computed constant. They are far more than a double has and fewer than
/// were computed, so that `0.1 * 10` comes out as 1.
const BITS: usize = 128;

/// An end of a range.
#[derive(Clone)]
pub enum End {
    Finite(Real),
    /// An infinity, or NaN.
    Other(f64),
}

impl End {
    /// The value of the expression over the reals.
    pub fn of(expr: &Expr) -> Result<Self, Diagnostic> {
        if let Kind::Number(text) = &expr.kind {
            if let Ok(number) = number::parse(text) {
                return Ok(End::Finite(number));
            }
        }
        let lowering = Lowering::new(Builder::default(), Precision::Float(Format::F64), MAX_STEPS);
        let (program, _) = lowering.finish(expr, ErrorUnit::Absolute)?;
        let (Some(floats), [output]) = (machine::run(&program, &[]), program.outputs()) else {
            return Err(fault("expected one number", expr.span.clone()));
        };
        let float = floats[output.index()];
        let reals = Reference::new(&program, ErrorUnit::Absolute)
            .and_then(|mut reference| reference.run(&[], &floats, &mut Random::new(0, 0)));
        let real = reals
            .filter(|_| float.is_finite())
            .and_then(|reals| rational(&reals[output.index()], BITS));
        Ok(real
            .map(Real::from)
            .or(Real::from_f64(float))
            .map_or(End::Other(float), End::Finite))
    }

    pub fn nearest(&self) -> f64 {
        match self {
            End::Finite(number) => number.to_f64(),
            End::Other(other) => *other,
        }
    }
}

/// The ends as doubles between which lies every float that a draw can become. A range of one number
/// stays one.
pub fn covering([lo, hi]: &[End; 2], inputs: Inputs) -> [f64; 2] {
    let end = |end: &End, outward: fn(&Real, Inputs) -> f64| match end {
        End::Finite(number) => outward(number, inputs),
        End::Other(other) => *other,
    };
    match (lo, hi) {
        (End::Finite(lo), End::Finite(hi)) if lo.as_ratio() >= hi.as_ratio() => {
            [lo.to_f64(), hi.to_f64()]
        }
        _ => [end(lo, Real::lower_end), end(hi, Real::upper_end)],
    }
}
