//! The expression tree that both formula readers produce.

use std::ops::Range;

use crate::diagnostic::{fault, Diagnostic};

/// The deepest that a formula may nest. It bounds the stack of every pass over the tree.
pub const MAX_DEPTH: usize = 20_000;

/// A word of the source, with its place in bytes.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub enum Kind {
    /// A number as it was written.
    Number(String),
    Name(String),
    /// An operator or function, by its FPCore name in lower case.
    Call(Word, Vec<Expr>),
    /// The condition and the two arms.
    If(Box<[Expr; 3]>),
    Let(Box<Let>),
    Loop(Box<Loop>),
    /// An expression whose operations round to the named precision.
    Rounded(Word, Box<Expr>),
}

#[derive(Debug)]
pub struct Let {
    /// Whether each binding sees the ones before it.
    pub sequential: bool,
    pub bindings: Vec<(Word, Expr)>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Loop {
    /// Whether each variable sees the new values of the ones before it.
    pub sequential: bool,
    pub repeat: Repeat,
    pub starts: Vec<(Word, Expr)>,
    pub updates: Vec<(Word, Expr)>,
    pub body: Expr,
}

#[derive(Debug)]
pub enum Repeat {
    While(Expr),
    /// Each index with its count, the last running fastest.
    For(Vec<(Word, Expr)>),
}

/// An input of a formula.
#[derive(Debug)]
pub struct Argument {
    pub name: Word,
    pub precision: Option<Word>,
    /// The lengths of an array, outermost first; empty for one number.
    pub dimensions: Vec<usize>,
    pub declared: Option<Declaration>,
}

/// A distribution in the text format, such as `U(-1, 1)`.
#[derive(Debug)]
pub struct Declaration {
    pub family: Word,
    pub ends: [Expr; 2],
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Formula {
    pub arguments: Vec<Argument>,
    /// Names that are used and not declared, which `--dist` may make inputs.
    pub undeclared: Vec<Word>,
    /// The values of `:example`.
    pub example: Vec<(Word, Expr)>,
    pub precision: Option<Word>,
    pub precondition: Option<Expr>,
    /// Whether `:spec` names another function than the body.
    pub has_spec: bool,
    pub body: Expr,
}

/// One formula of a file, or the reason why it cannot be read.
#[derive(Debug)]
pub struct Parsed {
    pub name: Option<String>,
    /// The name by which other programs call it.
    pub identifier: Option<String>,
    /// Where a report locates it.
    pub span: Range<usize>,
    /// All of its text.
    pub extent: Range<usize>,
    pub formula: Result<Formula, Diagnostic>,
}

pub fn too_deep(span: Range<usize>) -> Diagnostic {
    fault(
        format!("the formula nests more than {MAX_DEPTH} deep"),
        span,
    )
}
