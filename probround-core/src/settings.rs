//! What to prove, and how hard to try.

use crate::{choices, Effort, Error, ErrorUnit, Method};

/// The question put to [`analyze`](crate::analyze). Start from `Settings::default()`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The probability with which the threshold holds: over 0, up to 1. The default is 0.99.
    pub confidence: f64,
    /// The largest threshold allowed. Past it, the report has an [`Overrun`](crate::Overrun).
    pub budget: Option<f64>,
    /// The unit of the threshold and the budget.
    pub unit: ErrorUnit,
    /// The way to the threshold.
    pub method: Method,
    /// The moment that the paper's methods use. With [`Method::Auto`], setting it has them tried too.
    pub order: Option<u32>,
    /// The number of parts into which [`Method::Central`] cuts each input's range.
    pub partitions: Option<u32>,
    /// The amount of work.
    pub effort: Effort,
    /// The accuracy, in ulps, assumed of every library function in place of the built-in table.
    pub libm_ulps: Option<f64>,
}

impl Settings {
    /// The highest [`order`](Self::order).
    pub const MAX_ORDER: u32 = choices::MAX_ORDER;
    /// The most [`partitions`](Self::partitions).
    pub const MAX_PARTITIONS: u32 = choices::MAX_PARTITIONS;

    /// Checks the settings by themselves, as [`analyze`](crate::analyze) does first.
    pub fn validate(&self) -> Result<(), Error> {
        let outside = |value: Option<u32>, most| value.is_some_and(|n| n == 0 || n > most);
        let is_probability = self.unit == ErrorUnit::Probability;
        if !(self.confidence > 0.0 && self.confidence <= 1.0) {
            Err(Error::Confidence)
        } else if self
            .budget
            .is_some_and(|b| !(0.0..f64::INFINITY).contains(&b))
        {
            Err(Error::Budget)
        } else if outside(self.order, Self::MAX_ORDER) {
            Err(Error::Order)
        } else if self.method == Method::Central && self.order.is_some_and(|n| n % 2 == 1) {
            Err(Error::OddOrder)
        } else if outside(self.partitions, Self::MAX_PARTITIONS) {
            Err(Error::Partitions)
        } else if self
            .libm_ulps
            .is_some_and(|ulps| !(0.5..=1e6).contains(&ulps))
        {
            Err(Error::LibmUlps)
        } else if self.method.is_from_paper() && self.unit != ErrorUnit::Absolute {
            Err(Error::UnitNeedsAuto)
        } else if is_probability && self.budget.is_some_and(|budget| budget > 1.0) {
            Err(Error::BudgetOverOne)
        } else if self.method == Method::Sampled && !is_probability && self.confidence == 1.0 {
            Err(Error::SampledWorstCase)
        } else {
            Ok(())
        }
    }

    /// The probability that may be spent on inputs whose error passes the threshold.
    ///
    /// A confidence is typed in decimal and may have been rounded down on its way here, so one
    /// spacing of the doubles just under 1 is held back.
    pub(crate) fn allowance(&self) -> f64 {
        (1.0 - self.confidence - f64::EPSILON).max(0.0)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            confidence: 0.99,
            budget: None,
            unit: ErrorUnit::default(),
            method: Method::default(),
            order: None,
            partitions: None,
            effort: Effort::default(),
            libm_ulps: None,
        }
    }
}
