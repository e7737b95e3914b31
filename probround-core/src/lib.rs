//! The analyzer behind [probround](https://docs.rs/probround): it proves how large the round-off
//! error of a floating-point computation can be, with a given probability.
//!
//! Describe the computation with a [`Builder`], then [`analyze`] it:
//!
//! ```
//! use probround_core::{analyze, Builder, Distribution, Family, Format, Origin, Settings};
//!
//! let unit = Distribution::new(Family::Uniform { lo: -1.0, hi: 1.0 })?;
//! let mut builder = Builder::default();
//! let [x, y, z] = ["x", "y", "z"].map(|name| builder.input(name, Format::F32, unit, Origin(0)));
//! let product = builder.mul(x, y, Origin(1));
//! let sum = builder.add(product, z, Origin(2));
//! let program = builder.finish(&[sum])?;
//!
//! let report = analyze(&program, &Settings::default())?;
//! assert!(report.threshold < 1e-7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the default feature `serde`, a [`Report`] is serializable.

mod analysis;
mod auto;
mod bound;
mod builder;
mod cancellation;
mod choices;
mod distribution;
mod error;
mod explain;
mod facts;
mod form;
mod function;
mod numbers;
mod overrun;
mod paper;
mod program;
mod report;
mod sampled;
mod search;
mod settings;
#[doc(hidden)]
pub mod stored;
mod tally;
mod tape;

pub use analysis::analyze;
pub use builder::{Builder, Condition};
pub use choices::{Effort, ErrorUnit, Inputs, Literals, Method};
pub use distribution::{Distribution, DistributionError, Family};
pub use error::Error;
pub use function::{Binary, Fault, Unary};
pub use numbers::format::Format;
pub use numbers::real::{LiteralError, Real};
pub use program::{
    Comparison, Constant, Demand, Input, Node, Op, Origin, Program, Requirement, Value,
};
pub use report::{
    Evidence, Example, Hazard, InputRange, LibraryAccuracy, Overrun, Report, Sampling, Share,
};
pub use settings::Settings;

#[cfg(test)]
mod tests;
