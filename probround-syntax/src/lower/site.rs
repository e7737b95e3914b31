//! Where an operation is written.

use proc_macro2::Span;

/// How the place is described at which the lowering stopped following the code.
pub(crate) const LIMIT: &str = "limit on";

/// How the operations are described that give a `unit()` its length.
pub(crate) const DIRECTION: &str = "`unit()`";

/// The place of one operation in the source. All turns of a loop share it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// A token of the annotated function: the operator, the method's name, the parameter, or the
    /// call that leads to `helper`.
    pub span: Span,
    /// A noun phrase with no article, such as "multiplication" or "`sqrt`".
    pub description: String,
    /// Set when the operation is written outside the annotated function.
    pub helper: Option<Helper>,
}

/// A place in a function or const that was followed from the annotated one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Helper {
    /// The name of the function or const.
    pub name: String,
    /// The token there. Unless it is one of the annotated function, it has the span that the
    /// [`Codebase`](crate::scope::Codebase) gave it.
    pub span: Span,
    /// The names of the functions from the one that the annotated function calls down to this one.
    pub calls: Vec<String>,
    /// Where each of `calls` is called. The first is in the annotated function.
    pub call_spans: Vec<Span>,
}
