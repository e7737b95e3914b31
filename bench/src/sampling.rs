//! The error that really occurs: compiled `f32` code against doubles, on seeded draws.

use crate::case::Case;
use crate::kernel::Stored;
use statrs::distribution::{ContinuousCDF, Laplace, Normal};
use std::fmt;

/// The most draws for one case, and the most numbers in all of them.
const DRAWS: usize = 200_000;
const NUMBERS: usize = 100_000_000;

/// The distribution of every input of a case, before it is cut to the input's range.
#[derive(Clone, Copy)]
pub enum Law {
    Uniform,
    /// With mean 0 and deviation 1.
    Normal,
    /// About 0, with this scale.
    Laplace(f64),
}

/// What counts as error. It indexes the result of [`errors`].
#[derive(Clone, Copy)]
pub enum Model {
    Default,
    StoredLiterals,
    RoundedInputs,
}

impl Model {
    pub const ALL: [Self; 3] = [Self::Default, Self::StoredLiterals, Self::RoundedInputs];

    /// The option that selects it.
    pub fn option(self) -> &'static str {
        match self {
            Self::Default => "",
            Self::StoredLiterals => r#"literals = "stored""#,
            Self::RoundedInputs => r#"inputs = "rounded""#,
        }
    }
}

impl Law {
    /// As the attribute spells it.
    pub fn spelling(self, [lo, hi]: [f64; 2]) -> String {
        match self {
            Self::Uniform => format!("uniform({lo}, {hi})"),
            Self::Normal => format!("normal(0, 1).within({lo}, {hi})"),
            Self::Laplace(scale) => format!("laplace(0, {scale}).within({lo}, {hi})"),
        }
    }

    /// Turns a uniform number from 0 to 1 into a draw from the range.
    fn sampler(self, [lo, hi]: [f64; 2]) -> Box<dyn Fn(f64) -> f64> {
        match self {
            Self::Uniform => Box::new(move |u| lo + u * (hi - lo)),
            Self::Normal => mirrored(Normal::standard(), lo, hi),
            Self::Laplace(scale) => mirrored(
                Laplace::new(0.0, scale).expect("scales are positive"),
                lo,
                hi,
            ),
        }
    }
}

/// Samples a symmetric distribution through its mirror image. Some ranges lie far into the upper
/// tail, where the distribution function is too near 1 to invert.
fn mirrored(
    law: impl ContinuousCDF<f64, f64> + 'static,
    lo: f64,
    hi: f64,
) -> Box<dyn Fn(f64) -> f64> {
    let (least, most) = (law.cdf(-hi), law.cdf(-lo));
    Box::new(move |u| -law.inverse_cdf(least + u * (most - least)))
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Uniform => f.write_str("uniform"),
            Self::Normal => f.write_str("normal"),
            Self::Laplace(scale) => write!(f, "laplace {scale}"),
        }
    }
}

/// The real draws of inputs with these distributions and ranges, for one run after another.
pub fn draws(inputs: impl Iterator<Item = (Law, [f64; 2])>) -> impl Iterator<Item = Vec<f64>> {
    // A linear congruential generator with Knuth's constants, of which only the high bits are used.
    let mut state = 0u64;
    let mut uniform = move || {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        ((state >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    };
    let samplers: Vec<_> = inputs.map(|(law, range)| law.sampler(range)).collect();
    (0..DRAWS.min(NUMBERS / samplers.len()))
        .map(move |_| samplers.iter().map(|sampler| sampler(uniform())).collect())
}

/// The 99% quantile.
pub fn quantile(mut sample: Vec<f64>) -> f64 {
    let rank = sample.len() * 99 / 100;
    *sample.select_nth_unstable_by(rank, f64::total_cmp).1
}

/// The 99% quantile of the error under each [`Model`].
pub fn errors(case: &Case) -> [f64; 3] {
    let mut errors = [const { Vec::new() }; 3];
    for reals in draws(case.inputs()) {
        let arguments: Vec<_> = reals.iter().map(|&real| real as f32).collect();
        let wide: Vec<_> = arguments.iter().copied().map(f64::from).collect();
        let stored: Vec<_> = wide.iter().copied().map(Stored).collect();
        let result = f64::from((case.compiled.float)(&arguments));
        for model in Model::ALL {
            let reference = match model {
                Model::Default => (case.compiled.written)(&wide),
                Model::StoredLiterals => (case.compiled.stored)(&stored).0,
                Model::RoundedInputs => (case.compiled.written)(&reals),
            };
            errors[model as usize].push((result - reference).abs());
        }
    }
    errors.map(quantile)
}

/// The 99% quantile of an inner product's error if every rounding were as large as it can be, and
/// all had one sign. An analysis that assumes nothing about the signs can get no lower.
pub fn inner_product_limit(case: &Case) -> f64 {
    let half_ulp = |x: f32| f64::from(x.next_up() - x) / 2.0;
    let bound = |reals: Vec<f64>| {
        let (mut sum, mut bound) = (0.0f32, 0.0);
        for pair in reals.chunks(2) {
            let product = pair[0] as f32 * pair[1] as f32;
            // A sum never errs by more than its smaller operand.
            bound += half_ulp(product) + half_ulp(sum + product).min(sum.min(product).into());
            sum += product;
        }
        bound
    };
    quantile(draws(case.inputs()).map(bound).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case;

    #[test]
    fn the_sampled_error_of_one_product_is_known() {
        let cases = case::all();
        let case = cases
            .iter()
            .find(|case| case.name == "filters1, uniform")
            .unwrap();
        // The product 0.7x is over 1 in size for 2/7 of the draws, and then errs uniformly by up to
        // 2⁻²⁴. Otherwise it errs by half of that at most.
        let expected = (1.0 - 0.01 * 3.5) * 2f64.powi(-24);
        let found = errors(case)[Model::StoredLiterals as usize];
        assert!((found / expected - 1.0).abs() < 0.01, "{found:e}");
    }
}
