//! Calls the annotated function, on arguments that its attribute describes.

pub(super) mod annotated;
pub(super) mod inputs;
pub(super) mod outputs;
pub(super) mod part;
pub(super) mod runs;
pub(super) mod scalar_input;
