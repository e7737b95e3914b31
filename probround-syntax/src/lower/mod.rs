//! Turns a Rust function into a program for the analyzer, by running it.
//!
//! Integers, lengths and loop counts are known values; floats are symbolic, and each operation on
//! them is recorded as written. What cannot be modelled exactly is refused.
//!
//! `values` holds the data, and knows nothing of the interpreter. That is the one type `Machine`,
//! to which `machine`, `types`, `dispatch`, `language`, `library` and `entry` each add a job.
//! To read it, start at `entry::annotated`, then `values::value` and `language::expr`.

mod call_text;
mod dispatch;
mod entry;
mod language;
mod library;
mod limits;
mod lowered;
mod machine;
mod picture;
mod refusal;
mod site;
mod types;
mod values;

pub use crate::assertion::Assertion;
pub use entry::runs::lower;
pub use lowered::Lowered;
pub use picture::{Brackets, Call, Generic, Picture};
pub use refusal::{Refusal, RefusalKind};
pub use site::{Helper, Site};
pub(crate) use site::{DIRECTION, LIMIT};
