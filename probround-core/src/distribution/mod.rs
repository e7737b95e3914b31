//! The distributions of inputs.

mod chart;
mod cut;
mod ends;
mod law;
mod moments;

pub(crate) use law::Law;
pub(crate) use moments::Moments;
use std::fmt;

/// A family of distributions, with its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Family {
    /// Equal density from `lo` to `hi`.
    Uniform { lo: f64, hi: f64 },
    /// The Gaussian with standard deviation `sd`.
    Normal { mean: f64, sd: f64 },
    /// Density in proportion to `exp(-|x - mean| / scale)`.
    Laplace { mean: f64, scale: f64 },
    /// Density in proportion to `exp(-rate x)` from 0 on.
    Exponential { rate: f64 },
    /// Density in proportion to `x exp(-x² / (2 scale²))` from 0 on.
    Rayleigh { scale: f64 },
    /// The value, at a uniform phase, of a sinusoid that swings from `lo` to `hi`.
    Arcsine { lo: f64, hi: f64 },
    /// From `lo` to `hi`, with a uniform logarithm.
    LogUniform { lo: f64, hi: f64 },
    /// With a normal logarithm of mean `mu` and standard deviation `sigma`.
    LogNormal { mu: f64, sigma: f64 },
    /// No distribution: any value from `lo` to `hi`, even one that depends on the other inputs.
    Range { lo: f64, hi: f64 },
}

/// A valid [`Family`], perhaps truncated. Its `Display` is the attribute's spelling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distribution {
    family: Family,
    lo: f64,
    hi: f64,
}

/// Why parameters describe no distribution. A number is the position of the parameter at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DistributionError {
    /// A parameter is infinite or NaN.
    NotFinite(usize),
    /// A parameter that must be over zero is not.
    NotPositive(usize),
    /// The lower end is above the upper.
    Reversed,
    /// The two ends are equal.
    Empty,
    /// The truncation leaves no probability.
    OutsideSupport,
}

impl Family {
    /// The name and the parameters, as the attribute spells them.
    fn spelling(self) -> (&'static str, Vec<f64>) {
        match self {
            Self::Uniform { lo, hi } => ("uniform", vec![lo, hi]),
            Self::Normal { mean, sd } => ("normal", vec![mean, sd]),
            Self::Laplace { mean, scale } => ("laplace", vec![mean, scale]),
            Self::Exponential { rate } => ("exponential", vec![rate]),
            Self::Rayleigh { scale } => ("rayleigh", vec![scale]),
            Self::Arcsine { lo, hi } => ("arcsine", vec![lo, hi]),
            Self::LogUniform { lo, hi } => ("log_uniform", vec![lo, hi]),
            Self::LogNormal { mu, sigma } => ("log_normal", vec![mu, sigma]),
            Self::Range { lo, hi } => ("range", vec![lo, hi]),
        }
    }

    fn support(self) -> (f64, f64) {
        match self {
            Self::Uniform { lo, hi }
            | Self::Arcsine { lo, hi }
            | Self::LogUniform { lo, hi }
            | Self::Range { lo, hi } => (lo, hi),
            Self::Normal { .. } | Self::Laplace { .. } => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Exponential { .. } | Self::Rayleigh { .. } | Self::LogNormal { .. } => {
                (0.0, f64::INFINITY)
            }
        }
    }
}

impl Distribution {
    /// Checks the parameters of `family`.
    pub fn new(family: Family) -> Result<Self, DistributionError> {
        let (_, parameters) = family.spelling();
        if let Some(position) = parameters.iter().position(|p| !p.is_finite()) {
            return Err(DistributionError::NotFinite(position));
        }
        let must_be_positive = match family {
            Family::Normal { .. } | Family::Laplace { .. } | Family::LogNormal { .. } => Some(1),
            Family::Exponential { .. } | Family::Rayleigh { .. } | Family::LogUniform { .. } => {
                Some(0)
            }
            _ => None,
        };
        if let Some(position) = must_be_positive.filter(|&at| parameters[at] <= 0.0) {
            return Err(DistributionError::NotPositive(position));
        }
        let (lo, hi) = family.support();
        Self { family, lo, hi }.within(lo, hi)
    }

    /// The distribution given that the value is from `lo` to `hi`. An end may be infinite.
    pub fn within(self, lo: f64, hi: f64) -> Result<Self, DistributionError> {
        if let Some(position) = [lo, hi].iter().position(|end| end.is_nan()) {
            return Err(DistributionError::NotFinite(position));
        }
        let cut = Self {
            lo: lo.max(self.lo),
            hi: hi.min(self.hi),
            ..self
        };
        if lo > hi {
            Err(DistributionError::Reversed)
        } else if lo == hi && self.is_random() {
            Err(DistributionError::Empty)
        } else if cut.lo > cut.hi || (cut.lo == cut.hi && self.is_random()) {
            Err(DistributionError::OutsideSupport)
        } else {
            Ok(cut)
        }
    }

    /// The distribution before truncation.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The least and the greatest value, after truncation. Either may be infinite.
    pub fn support(&self) -> (f64, f64) {
        (self.lo, self.hi)
    }

    /// Whether it is a true distribution rather than a mere range.
    pub(crate) fn is_random(&self) -> bool {
        !matches!(self.family, Family::Range { .. })
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[f64]| {
            let spell = |x: &f64| format!("{x:?}").trim_end_matches(".0").to_owned();
            numbers.iter().map(spell).collect::<Vec<_>>().join(", ")
        };
        let (name, parameters) = self.family.spelling();
        write!(f, "{name}({})", list(&parameters))?;
        if self.support() != self.family.support() {
            write!(f, ".within({})", list(&[self.lo, self.hi]))?;
        }
        Ok(())
    }
}

impl fmt::Display for DistributionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFinite(_) => "this parameter must be finite",
            Self::NotPositive(_) => "this parameter must be greater than zero",
            Self::Reversed => "the lower end is above the upper end",
            Self::Empty => "the range is empty",
            Self::OutsideSupport => "the distribution has no probability in this range",
        })
    }
}

impl std::error::Error for DistributionError {}
