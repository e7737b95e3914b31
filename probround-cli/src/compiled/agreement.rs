//! What a comparison with compiled code is given, and what it finds.

use serde::Serialize;

use crate::case::Case;

/// A function to compare.
pub struct Candidate<'a> {
    pub case: &'a Case,
    /// The same function as it is read with `debug_assertions` the other way.
    pub in_other_profile: &'a Case,
    /// The value of its const, which other code of the crate may use.
    pub threshold: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum Agreement {
    Agrees,
    Differs(Difference),
    /// With the reason.
    Skipped(String),
}

/// A call on which the compiled function and its recording disagree.
#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    /// `debug` or `release`.
    pub profile: &'static str,
    /// The call as Rust.
    pub call: String,
    /// The part that differs, such as `result.x`.
    pub part: String,
    pub compiled: String,
    pub recorded: String,
}

impl Agreement {
    pub fn word(&self) -> &'static str {
        match self {
            Agreement::Agrees => "agrees",
            Agreement::Differs(_) => "differs",
            Agreement::Skipped(_) => "skipped",
        }
    }

    /// Why it is not `Agrees`.
    pub fn reason(&self) -> Option<String> {
        match self {
            Agreement::Agrees => None,
            Agreement::Skipped(reason) => Some(reason.clone()),
            Agreement::Differs(Difference { profile, call, part, compiled, recorded }) => Some(format!(
                "in `{call}`, the {part} is {compiled} in a {profile} build, and {recorded} in the recorded operations"
            )),
        }
    }
}
