//! The type of an expression as rustc sees it, as far as written types show that.
//!
//! It is asked for only where a name has several meanings. Any part may be [`Ty::Any`], but no
//! part is ever wrong. All of this runs inside [`Machine::statically`].

use crate::gather::Gather;
use crate::lower::language::place::member_name;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::stated::Wanted;
use crate::lower::values::at::At;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::traits::{Bound, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, ExprPath, Lit, Stmt, Token, UnOp};

impl<'a> Machine<'a> {
    pub fn static_type(&mut self, expr: &'a Expr) -> Run<'a, Ty<'a>> {
        let expr = self.unwrapped(expr)?;
        let ty = self.nested(At::Expr(expr), |this| this.static_type_here(expr));
        Ok(ty.unwrap_or(Ty::Any))
    }

    fn static_type_here(&mut self, expr: &'a Expr) -> Run<'a, Ty<'a>> {
        Ok(match expr {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Float(own) => Ty::Number(self.literal_type(&literal.lit, own.suffix())?),
                Lit::Int(own) => Ty::Number(self.literal_type(&literal.lit, own.suffix())?),
                _ => Ty::Any,
            },
            Expr::Path(path) => self.path_type(path)?,
            Expr::Field(field) => {
                let base = self.static_type(&field.base)?;
                self.field_type(base.peeled().0, &member_name(&field.member))?
            }
            Expr::Index(element) => match (
                self.static_type(&element.expr)?.peeled().0,
                self.is_position(&element.index)?,
            ) {
                (Ty::Array(parts), true) => parts[0].clone(),
                _ => Ty::Any,
            },
            Expr::Reference(to) => self
                .static_type(&to.expr)?
                .reference(to.mutability.is_some()),
            Expr::Cast(cast) => self.ty(&cast.ty)?,
            Expr::Tuple(tuple) => Ty::Tuple(self.static_types(&tuple.elems)?.into()),
            Expr::Array(array) => {
                let first = array.elems.first().map(|first| self.static_type(first));
                Ty::array(
                    first.unwrap_or(Ok(Ty::Any))?,
                    Ty::Const(array.elems.len() as i128),
                )
            }
            Expr::Repeat(copies) => Ty::array(
                self.static_type(&copies.expr)?,
                self.written_length(&copies.len)?,
            ),
            Expr::Macro(call) if call.mac.path.is_ident("vec") => Ty::array(Ty::Any, Ty::Unsized),
            Expr::Unary(unary) => {
                let operand = self.static_type(&unary.expr)?;
                match unary.op {
                    UnOp::Deref(_) => self.target_type(&operand)?.unwrap_or(Ty::Any),
                    UnOp::Neg(_) => self.output_type("neg", vec![operand])?,
                    _ => self.output_type("not", vec![operand])?,
                }
            }
            Expr::Binary(binary) => match Operator::of(&binary.op) {
                Some((operator, false)) => {
                    let types = vec![
                        self.static_type(&binary.left)?,
                        self.static_type(&binary.right)?,
                    ];
                    self.output_type(operator.method(), types)?
                }
                _ => Ty::Any,
            },
            Expr::Block(block) if block.label.is_none() => self.tail_type(&block.block)?,
            Expr::If(branch) if !has_let(&branch.cond) => self.tail_type(&branch.then_branch)?,
            Expr::Try(attempt) => match self.static_type(&attempt.expr)?.filled() {
                Ty::Adt(Adt::Option | Adt::Result, parts) => parts[0].clone(),
                _ => Ty::Any,
            },
            Expr::Struct(record) => {
                let shape = self.named_shape(&record.path)?;
                Ty::Adt(shape.adt.clone(), shape.arguments.clone())
            }
            Expr::Call(call) => self.call_type(call)?,
            Expr::MethodCall(call) => self.method_type(call)?,
            _ => Ty::Any,
        })
    }

    pub(super) fn static_types(
        &mut self,
        list: &'a Punctuated<Expr, Token![,]>,
    ) -> Run<'a, Vec<Ty<'a>>> {
        list.iter().map(|expr| self.static_type(expr)).try_gather()
    }

    /// A block with statements may declare variables, which are not in sight from outside.
    fn tail_type(&mut self, block: &'a Block) -> Run<'a, Ty<'a>> {
        match &block.stmts[..] {
            [Stmt::Expr(tail, None)] => self.static_type(tail),
            _ => Ok(Ty::Any),
        }
    }

    fn path_type(&mut self, expr: &'a ExprPath) -> Run<'a, Ty<'a>> {
        if let (None, Some(name)) = (&expr.qself, expr.path.get_ident()) {
            if let Some(place) = self.variable(name)? {
                let variable = self.visible().find(|own| own.place() == place);
                let binder = variable
                    .and_then(|own| own.name.as_ref())
                    .map_or(0, |name| name.binder);
                return Ok(self
                    .known
                    .static_types
                    .get(&binder)
                    .cloned()
                    .unwrap_or(Ty::Any));
            }
        }
        Ok(match self.item_value(expr.qself.as_ref(), &expr.path)? {
            Value::Unknown(constant) => constant.ty.clone(),
            Value::Float(constant) => Ty::Number(constant.ty),
            _ => Ty::Any,
        })
    }

    /// Whether the index is known to be no range.
    fn is_position(&mut self, index: &'a Expr) -> Run<'a, bool> {
        if let Expr::Path(ExprPath { path, .. }) = index {
            if let Some(place) = path
                .get_ident()
                .map(|name| self.variable(name))
                .transpose()?
                .flatten()
            {
                return Ok(matches!(self.load(&place)?, Value::Int(_)));
            }
        }
        Ok(matches!(index, Expr::Lit(_) | Expr::Binary(_)))
    }

    pub(super) fn field_type(&mut self, ty: &Ty<'a>, name: &str) -> Run<'a, Ty<'a>> {
        if let (Ty::Tuple(_), Ok(index)) = (ty, name.parse()) {
            return Ok(ty.part(index));
        }
        let Some(shape) = self
            .shape(ty, "")?
            .filter(|shape| self.is_field_visible(shape, name))
        else {
            return Ok(Ty::Any);
        };
        let index = shape.fields.iter().position(|own| own == name);
        Ok(index.map_or(Ty::Any, |index| shape.types[index].clone()))
    }

    /// The type that the operator with this method gives.
    fn output_type(&mut self, method: &str, types: Vec<Ty<'a>>) -> Run<'a, Ty<'a>> {
        match LibraryTrait::declaring(method).first() {
            Some(own) if own.is_operator() => self.project(
                &Bound {
                    of: Trait::Library(own),
                    types,
                },
                "Output",
            ),
            _ => Ok(Ty::Bool),
        }
    }

    /// The type that the right operand must have, for one that does not show its own.
    pub fn operand_type(
        &mut self,
        operator: Operator,
        left: &'a Expr,
        value: &Value<'a>,
    ) -> Run<'a, Ty<'a>> {
        let Some(&own) = LibraryTrait::declaring(operator.method()).first() else {
            return Ok(Ty::Any);
        };
        let (of, ty) = (Trait::Library(own), self.exact_type(value)?);
        let seen = self.statically(|this| Ok((this.static_type(left)?, this.may_be_assumed(&of))));
        let (seen, is_assumed) = seen.unwrap_or((Ty::Any, true));
        if let Ty::Rigid(parameter) = seen.filled() {
            let mut stated = self.bounds_on(parameter, &ty, &Wanted::Trait(&of))?;
            if let Some(only) = stated.pop() {
                return Ok(if stated.is_empty() {
                    only.bound.types[1].clone()
                } else {
                    Ty::Any
                });
            }
        }
        if matches!(ty.filled(), Ty::Number(_)) {
            return Ok(if is_assumed || own.name.starts_with("Sh") {
                Ty::Any
            } else {
                ty
            });
        }
        let bound = self.open_bound(of, ty);
        self.infer_arguments(&bound)?;
        Ok(bound.types[1].clone())
    }
}

fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => has_let(&both.left) || has_let(&both.right),
        other => matches!(other, Expr::Let(_)),
    }
}
