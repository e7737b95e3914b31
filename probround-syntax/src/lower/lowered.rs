//! What lowering yields.

use super::{Assertion, Call, Site};
use probround_core::{Format, Origin, Program, Value};
use proc_macro2::TokenStream;

/// A function as the analyzer sees it, with the way back to its source.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lowered {
    /// The function's float operations.
    pub program: Program,
    /// The widest float type among the results: `F32` or `F64`. A probability is an `F64`.
    pub format: Format,
    /// What was taken for granted and the compiler can check.
    pub assertions: Vec<Assertion>,
    /// What was taken for granted and the caller must see to, such as "`xs` has 256 elements".
    pub assumptions: Vec<String>,
    /// The `cfg` conditions that chose the code that was read.
    pub conditions: Vec<String>,
    /// A statement for the start of the function's body, with which the compiler checks the types
    /// of `args`. It adds no run-time code, and is empty if there is no such option.
    pub type_check: TokenStream,
    /// The arguments and the result, and where the program holds each number in them.
    pub call: Call,
    pub(crate) sites: Vec<Site>,
}

impl Lowered {
    /// Where an operation or input of the program is written.
    pub fn site(&self, origin: Origin) -> Option<&Site> {
        self.sites.get(origin.0 as usize)
    }

    /// The call as Rust, ready to paste into a test, in a run that gives each node the float
    /// `value_of` it.
    pub fn call_text(&self, value_of: &dyn Fn(Value) -> f64) -> String {
        self.call.text(&self.program, value_of)
    }
}
