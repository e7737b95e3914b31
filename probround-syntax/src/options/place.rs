//! An input or a part of one, such as `p.z` or `m[0]`.

use crate::diagnostic::{Diagnostic, Extent};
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
}

impl Step {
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
                    steps.push(Step::Index(index(&element.index)?));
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
        }
    }
}

fn index(written: &Expr) -> Result<usize, Diagnostic> {
    match super::ungrouped(written) {
        Expr::Lit(ExprLit {
            lit: Lit::Int(index),
            ..
        }) => Ok(index.base10_parse()?),
        other => Err(Diagnostic::at(other, "expected an index such as `0`")
            .help("describe the whole array, then each element that differs")),
    }
}

fn not_a_place(written: &impl ToTokens) -> Diagnostic {
    Diagnostic::at(
        written,
        "expected a parameter or a part of one, such as `x`, `p.z` or `m[0]`",
    )
}
