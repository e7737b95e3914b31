//! Runs programs: in this machine's floats, and over the reals. It shares no code with the analyzer,
//! so that it can test it.

mod error_function;
pub mod machine;
pub mod precise;
pub mod random;
pub mod reference;
