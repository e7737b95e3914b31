//! What users read about an analysis: the doc section and the errors.

mod doc;
mod errors;
mod evidence;

pub use doc::{assumptions, promise, summary, worst_case};
pub use evidence::{named_inputs, Spelling};

use crate::figure;
use crate::gather::Gather;
use crate::lower::{DIRECTION, LIMIT};
use probround_core::{ErrorUnit, Family, Hazard, Input, InputRange, Origin, Program, Settings};

/// A function or formula about which something is to be said.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// Its name.
    pub name: &'a str,
    /// What was asked about it.
    pub settings: &'a Settings,
    /// Names an operation with no article, as in "multiplication" or "`sqrt`".
    pub describe: &'a dyn Fn(Origin) -> String,
    /// Its operations and inputs.
    pub program: &'a Program,
}

/// What a message points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// The function or formula.
    Whole,
    /// The `budget` option.
    Budget,
    /// The `method` option.
    Method,
    /// An operation or an input.
    Operation(Origin),
}

/// The most entries in a list of inputs or operations.
const MAX_LISTED: usize = 6;

impl Subject<'_> {
    /// What may happen at an operation: "`sqrt` may get an argument outside its domain".
    fn hazard(&self, hazard: Hazard) -> String {
        let operation = (self.describe)(hazard.origin);
        match self.is_limit(hazard) {
            true => format!("{operation} may be passed"),
            false if self.is_direction(hazard.origin) => {
                format!("{operation} divides by a length, which the proof cannot follow here")
            }
            false => format!("{operation} {}", hazard.fault),
        }
    }

    /// Whether the operation is part of a `unit()`, and so none of the user's code.
    fn is_direction(&self, origin: Origin) -> bool {
        (self.describe)(origin).starts_with(DIRECTION)
    }

    /// The analyzer takes such a limit for an assertion, but passing it is no panic.
    fn is_limit(&self, hazard: Hazard) -> bool {
        (self.describe)(hazard.origin).starts_with(LIMIT)
    }
}

/// Whether the input may be any value in an interval, and has no distribution.
fn is_range(input: &Input) -> bool {
    matches!(input.distribution.family(), Family::Range { .. })
}

/// A figure with its unit: `1.2e-7`, `1.2e-7 (relative)`, `2.5 ulps`.
fn measure(figure: &str, unit: ErrorUnit) -> String {
    match unit {
        ErrorUnit::Relative => format!("{figure} (relative)"),
        ErrorUnit::Ulps => format!("{figure} ulps"),
        _ => figure.to_owned(),
    }
}

/// "`x` is in [0, 1] and `y` is in [2, 3]", if there are any inputs.
fn region(inputs: &[InputRange]) -> Option<String> {
    let range = |input: &InputRange| {
        format!(
            "`{}` is in {}",
            input.name,
            figure::interval(input.lo, input.hi)
        )
    };
    let mut ranges: Vec<String> = inputs.iter().take(MAX_LISTED).map(range).gather();
    if inputs.len() > MAX_LISTED {
        ranges.push(format!("so on for {} more", inputs.len() - MAX_LISTED));
    }
    listed(&ranges)
}

/// "a, b and c", if there are any items.
fn listed(items: &[String]) -> Option<String> {
    match items.split_last()? {
        (only, []) => Some(only.clone()),
        (last, others) => Some(format!("{} and {last}", others.join(", "))),
    }
}
