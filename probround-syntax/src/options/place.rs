//! An input or a part of one, such as `p.z`, `m[0]` or `points[..].z`.

use crate::diagnostic::{Diagnostic, Extent};
use crate::gather::Gather;
use quote::ToTokens;
use std::fmt;
use syn::ext::IdentExt;
use syn::{Expr, ExprLit, Lit, Member};

/// A parameter, or a part of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The parameter's name without any `r#`, or `self`, or `_`.
    pub root: String,
    /// The way from the parameter to the part; empty for the whole.
    pub steps: Vec<Step>,
    /// Where it is written.
    pub extent: Extent,
}

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// `.z`, without any `r#`; for a tuple, the number as text.
    Field(String),
    /// `[0]`.
    Index(usize),
    /// `[..]`, which stands for each element.
    Every,
}

impl Step {
    /// Whether an entry that takes this step concerns the part at `step`.
    pub(crate) fn covers(&self, step: &Self) -> bool {
        self == step || matches!((self, step), (Self::Every, Self::Index(_)))
    }

    pub(super) fn of_member(member: &Member) -> Self {
        Self::Field(match member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(position) => position.index.to_string(),
        })
    }
}

impl Place {
    /// Whether it is `_`, which stands for every float that has no other entry.
    pub fn is_default(&self) -> bool {
        self.root == "_"
    }

    /// Of the places that name one part, the least applies: that with a number where the others
    /// first have `[..]`.
    pub(crate) fn vagueness(&self) -> Vec<bool> {
        self.steps.iter().map(|step| *step == Step::Every).gather()
    }

    pub(super) fn parse(written: &Expr) -> Result<Self, Diagnostic> {
        if let Expr::Infer(_) = super::ungrouped(written) {
            return Ok(Self {
                root: "_".to_owned(),
                steps: Vec::new(),
                extent: Extent::of(written),
            });
        }
        let mut steps = Vec::new();
        let mut part = written;
        let root = loop {
            part = match part {
                Expr::Group(group) => &group.expr,
                Expr::Field(field) => {
                    steps.push(Step::of_member(&field.member));
                    &field.base
                }
                Expr::Index(element) => {
                    steps.push(index(&element.index)?);
                    &element.expr
                }
                Expr::Path(name) => {
                    break name.path.get_ident().ok_or_else(|| not_a_place(name))?
                }
                other => return Err(not_a_place(other)),
            };
        };
        steps.reverse();
        Ok(Self {
            root: root.unraw().to_string(),
            steps,
            extent: Extent::of(written),
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.root)?;
        self.steps.iter().try_for_each(|step| step.fmt(f))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(name) => write!(f, ".{name}"),
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Every => f.write_str("[..]"),
        }
    }
}

fn index(written: &Expr) -> Result<Step, Diagnostic> {
    match super::ungrouped(written) {
        Expr::Lit(ExprLit {
            lit: Lit::Int(index),
            ..
        }) => Ok(Step::Index(index.base10_parse()?)),
        Expr::Range(range) if range.start.is_none() && range.end.is_none() => Ok(Step::Every),
        other => Err(Diagnostic::at(other, "expected an index such as `0`").help(
            "`[..]` stands for every element, and one that differs can have an entry of its own",
        )),
    }
}

fn not_a_place(written: &impl ToTokens) -> Diagnostic {
    Diagnostic::at(
        written,
        "expected a parameter or a part of one, such as `x`, `p.z` or `m[0]`",
    )
}
