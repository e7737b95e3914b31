//! What the attribute is given, and where it stands.

use crate::function::Function;
use probround_syntax::Placement;
use proc_macro2::TokenStream;

/// One use of the attribute.
pub struct Invocation {
    pub function: Function,
    pub options: TokenStream,
    pub placement: Placement,
}
