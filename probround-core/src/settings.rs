//! What to prove, and how hard to try.

use crate::Error;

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
    pub const MAX_ORDER: u32 = 64;
    /// The most [`partitions`](Self::partitions).
    pub const MAX_PARTITIONS: u32 = 1024;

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

/// Defines an option that is one of a few words: the enum, and the spelling of each variant.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[cfg_attr(feature = "serde", serde(rename = $word))] $variant,)+
        }

        impl $name {
            /// Each choice, with the word for it in the attribute, the command and JSON.
            pub const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),+];

            /// The word for this choice.
            pub fn word(self) -> &'static str {
                Self::WORDS[self as usize].0
            }
        }
    };
}

choice! {
    /// The unit in which an error is measured.
    ErrorUnit {
        /// The distance from the real result.
        #[default]
        Absolute = "absolute",
        /// That distance over the size of the real result.
        Relative = "relative",
        /// That distance over the spacing of floats at the real result.
        Ulps = "ulps",
        /// The chance that a run fails one of the program's [requirements](crate::Requirement):
        /// that its answer is not the one over the reals, or that it panics. Float outputs are not
        /// judged, and the confidence is not used.
        Probability = "probability",
    }
}

choice! {
    /// A way to find a threshold.
    Method {
        /// Half-ulp bounds on adaptive cells, with concentration where there are many inputs.
        #[default]
        Auto = "auto",
        /// The naive Markov method of the ProbTaylor paper.
        Markov = "markov",
        /// The central-moment method of the ProbTaylor paper, which also takes quotients.
        Central = "central",
        /// An order statistic of seeded draws. It is no proof: see [`Sampling`](crate::Sampling).
        Sampled = "sampled",
    }
}

choice! {
    /// An amount of work, counted in operations so that results repeat.
    #[derive(PartialOrd, Ord)]
    Effort {
        /// A fraction of the normal work.
        Quick = "quick",
        /// Little enough for every build.
        #[default]
        Normal = "normal",
        /// Many times the normal work.
        Thorough = "thorough",
    }
}

choice! {
    /// What a literal means in the real computation.
    Literals {
        /// `0.1` means one tenth.
        #[default]
        Written = "written",
        /// `0.1` means the float nearest to one tenth.
        Stored = "stored",
    }
}

choice! {
    /// What an input means in the real computation.
    Inputs {
        /// The float argument itself.
        #[default]
        Exact = "exact",
        /// The real draw, so that its rounding to the argument counts as error.
        Rounded = "rounded",
    }
}

impl Method {
    /// Whether it is one of the two methods of the ProbTaylor paper.
    pub(crate) fn is_from_paper(self) -> bool {
        matches!(self, Self::Markov | Self::Central)
    }
}
