//! Calls the annotated function, on arguments that its attribute describes.

pub(super) mod annotated;
pub(super) mod inputs;
pub(super) mod outputs;
mod parameter_pattern;
pub(super) mod part;
mod portrait;
pub(super) mod runs;
pub(super) mod scalar_input;
