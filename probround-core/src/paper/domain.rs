//! The bounded ranges on which the inputs are analyzed, and the probability that they leave out.

use super::work::Work;
use crate::distribution::Law;
use crate::numbers::interval::{greater, Interval};
use crate::{Distribution, Error};
use std::collections::HashMap;

/// The share of the allowance that is spent on the tails of unbounded or partitioned inputs.
const TAILS: f64 = 0.02;
/// The share spent on the tails of other inputs: too little to show in a low moment.
const FAR_TAILS: f64 = 1e-9;

/// One distribution, which several inputs may have.
pub(super) struct Source {
    pub law: Law,
    /// The range of an input that is not partitioned, and a bound on the probability outside it.
    pub whole: (Interval, f64),
    /// The same for one that is, whose parts should not be wasted on the tails.
    pub core: (Interval, f64),
    /// Two to this power is at least the size of either range. Polynomials see the input over it.
    pub exponent: i32,
}

pub(super) struct Domain {
    pub sources: Vec<Source>,
    /// The source of each input.
    pub source_of: Vec<usize>,
}

impl Domain {
    pub fn new(inputs: &[Distribution], allowance: f64, work: &mut Work) -> Result<Self, Error> {
        let each = allowance / inputs.len() as f64;
        let (mut sources, mut source_of) = (Vec::new(), Vec::new());
        let mut positions = HashMap::new();
        for distribution in inputs {
            work.pay(1, 100)?;
            let position = *positions
                .entry(distribution.to_string())
                .or_insert(sources.len());
            if position == sources.len() {
                work.pay(1, 10_000)?;
                sources.push(Source::new(Law::new(distribution), each)?);
            }
            source_of.push(position);
        }
        Ok(Self { sources, source_of })
    }

    pub fn exponent(&self, input: usize) -> i64 {
        self.sources[self.source_of[input]].exponent.into()
    }
}

impl Source {
    fn new(law: Law, allowance: f64) -> Result<Self, Error> {
        let core = law.trim(TAILS * allowance);
        let whole = match law.support.is_bounded() {
            true => law.trim(FAR_TAILS * allowance),
            false => core,
        };
        let size = greater(whole.0.hull(core.0).mag(), f64::MIN_POSITIVE);
        let (significand, exponent) = libm::frexp(size);
        let exponent = exponent - i32::from(significand == 0.5);
        if exponent >= f64::MAX_EXP {
            return Err(Error::ConfidenceOutOfReach);
        }
        Ok(Self {
            law,
            whole,
            core,
            exponent,
        })
    }
}
