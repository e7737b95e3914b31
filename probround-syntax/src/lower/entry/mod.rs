//! Calls the annotated function, on arguments that its attribute describes.

mod annotated;
mod borrowed;
mod direction;
mod entries;
mod enum_input;
mod generics;
mod inputs;
mod leaves;
mod made;
mod missing;
mod option_values;
mod outputs;
mod parameter_pattern;
mod part;
mod portrait;
pub(super) mod runs;
mod scalar_input;
mod type_check;
mod written_call;
