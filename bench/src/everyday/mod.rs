//! Functions of the kinds that people write, each had both as text and as compiled code.

mod functions;

use crate::analyzer::analyze;
use crate::profile::Costs;
use crate::sampling::{self, Law};
use crate::Result;
use probround_core::Error;

pub use functions::FUNCTIONS;

/// Computes the results from the floats of the arguments.
type Compiled = fn(&[f32]) -> Vec<f64>;

pub struct Function {
    pub name: &'static str,
    pub source: &'static str,
    /// The name of each parameter, its number of floats, and their distribution and range.
    pub parameters: &'static [(&'static str, usize, Law, [f64; 2])],
    /// The results, computed in `f32` and in `f64`.
    pub compiled: [Compiled; 2],
}

/// The figures of one function.
pub struct Row {
    pub name: &'static str,
    /// The observed 99% quantile of the error.
    pub observed: f64,
    /// The threshold of the default method, if it finds one.
    pub proved: Option<f64>,
    /// That of `method = "sampled"`, unless the function is too large for it.
    pub sampled: Option<f64>,
    pub unoptimized_seconds: f64,
}

/// The values that a parameter or a result can be.
trait Floats: Sized {
    const COUNT: usize;
    fn take(arguments: &mut std::slice::Iter<'_, f32>) -> Self;
    fn flat(self) -> Vec<f64>;
}

macro_rules! scalars {
    ($($float:ty),*) => {$(
        impl Floats for $float {
            const COUNT: usize = 1;
            fn take(arguments: &mut std::slice::Iter<'_, f32>) -> Self {
                Self::from(*arguments.next().expect("an argument for each float"))
            }
            fn flat(self) -> Vec<f64> {
                vec![self.into()]
            }
        }
    )*};
}
scalars!(f32, f64);

impl<T: Floats, const N: usize> Floats for [T; N] {
    const COUNT: usize = N * T::COUNT;
    fn take(arguments: &mut std::slice::Iter<'_, f32>) -> Self {
        std::array::from_fn(|_| T::take(arguments))
    }
    fn flat(self) -> Vec<f64> {
        self.into_iter().flat_map(T::flat).collect()
    }
}

impl Function {
    /// The `dist` option.
    pub fn dist(&self) -> String {
        let entry = |&(name, _, law, range): &(&str, usize, Law, [f64; 2])| {
            format!("{name} = {}", law.spelling(range))
        };
        let entries: Vec<_> = self.parameters.iter().map(entry).collect();
        format!("dist({})", entries.join(", "))
    }

    /// The 99% quantile of the greatest error among its results.
    fn observed_error(&self) -> f64 {
        let floats = self.parameters.iter();
        let floats = floats.flat_map(|&(_, count, law, range)| vec![(law, range); count]);
        let error = |reals: Vec<f64>| {
            let arguments: Vec<_> = reals.iter().map(|&real| real as f32).collect();
            let [floats, reals] = self.compiled.map(|function| function(&arguments));
            let errors = floats
                .iter()
                .zip(reals)
                .map(|(float, real)| (float - real).abs());
            // A NaN comes last in this order.
            errors.max_by(f64::total_cmp).expect("there is a result")
        };
        sampling::quantile(sampling::draws(floats).map(error).collect())
    }

    /// The threshold with one more option, unless the analyzer finds none.
    pub fn threshold(&self, option: &str) -> Result<Option<f64>> {
        match analyze(&format!("{}, {option}", self.dist()), self.source) {
            Ok(report) => Ok(Some(report.threshold)),
            Err(error) => match error.downcast_ref() {
                Some(Error::NoFiniteThreshold { .. } | Error::TooFewDraws { .. }) => Ok(None),
                _ => Err(format!("{}: {error}", self.name).into()),
            },
        }
    }
}

pub fn rows(unoptimized: &Costs) -> Result<Vec<Row>> {
    let row = |function: &Function| {
        Ok(Row {
            name: function.name,
            observed: function.observed_error(),
            proved: function.threshold("")?,
            sampled: function.threshold(r#"method = "sampled""#)?,
            unoptimized_seconds: unoptimized[function.name].seconds,
        })
    };
    FUNCTIONS.iter().map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_is_the_same_code_in_doubles() {
        let lerp = FUNCTIONS
            .iter()
            .find(|function| function.name == "lerp")
            .unwrap();
        let (a, b, t) = (0.1_f32, 0.7_f32, 0.3_f32);
        let [floats, reals] = lerp.compiled.map(|function| function(&[a, b, t]));
        assert_eq!(floats, [f64::from(a + (b - a) * t)]);
        let [a, b, t] = [a, b, t].map(f64::from);
        assert_eq!(reals, [a + (b - a) * t]);
    }
}
