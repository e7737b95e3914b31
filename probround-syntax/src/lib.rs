//! The Rust front end of [probround](https://docs.rs/probround), shared by its attribute and its
//! command so that the two always agree. It is no stable interface: depend on `probround` for the
//! attribute, or on `probround-core` for the analyzer.
//!
//! [`Options::of_function`] reads the attribute. [`Assessment::new`] then lowers the function to a
//! program, following names through its [`Surroundings`], and words what the analyzer makes of it.

mod assertion;
mod assessment;
mod diagnostic;
pub mod figure;
mod float_limit;
mod gather;
pub mod lower;
mod nesting;
pub mod options;
mod placement;
pub mod scope;
pub mod wording;

pub use assessment::{Assessment, Trace};
pub use diagnostic::{Diagnostic, Extent, Label};
pub use nesting::check_nesting;
pub use options::Options;
pub use placement::Placement;
pub use scope::Surroundings;
