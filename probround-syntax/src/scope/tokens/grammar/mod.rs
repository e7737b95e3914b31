//! Finds where a type, an expression or an item ends, without parsing it.
//!
//! Each function takes the index at which one starts and gives the index after it. They are exact
//! for valid Rust, and need not be for anything else, since the compiler rejects that.

mod expressions;
mod items;
mod parts;

pub use expressions::{expression, starts_expression, statement};
pub use items::{item, keyword, macro_call};
pub use parts::{
    attributes, block, closing_angle, is_arguments, is_group, is_name, path, ty, until,
    until_in_types, visibility,
};
