//! Where an operation is written.

use proc_macro2::Span;

/// The place of one operation in the source. All turns of a loop share it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// A token of the annotated function: the operator, the method's name, the parameter, or the
    /// call that leads to `helper`.
    pub span: Span,
    /// A noun phrase with no article, such as "multiplication" or "`sqrt`".
    pub description: String,
    /// Set when the operation is written elsewhere in the file.
    pub helper: Option<Helper>,
}

/// A place in a function or const that was followed through the source file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Helper {
    /// The name of the function or const.
    pub name: String,
    /// The token there. It has a true line, column and byte range outside a macro only.
    pub span: Span,
}
