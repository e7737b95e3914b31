//! The type of an expression as rustc sees it, as far as written types show that.
//!
//! It is asked for only where a name has several meanings. Any part may be [`Ty::Any`], but no
//! part is ever wrong. All of this runs inside [`Machine::statically`].

use super::call::Instance;
use crate::gather::Gather;
use crate::lower::language::place::member_name;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::stated::Wanted;
use crate::lower::values::at::{address, At};
use crate::lower::values::callable::Callable;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::context::Context;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::traits::{Bound, Takes, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use probround_core::Builder;
use syn::punctuated::Punctuated;
use syn::{
    Block, Expr, ExprCall, ExprMethodCall, ExprPath, FnArg, Lit, Local, Pat, Stmt, Token, UnOp,
};

impl<'a> Machine<'a> {
    pub fn note_parameter(&mut self, input: &'a FnArg) {
        if self.is_new(address(input) + 1) {
            self.statically(|this| {
                let ty = this.parameter_type(input)?;
                match input {
                    FnArg::Typed(typed) => this.note_pattern(&typed.pat, ty),
                    FnArg::Receiver(receiver) => {
                        this.known.static_types.insert(address(receiver), ty);
                        Ok(())
                    }
                }
            });
        }
    }

    /// Keeps the types of the variables that `local` is about to declare.
    pub fn note_local(&mut self, local: &'a Local) {
        if self.is_new(address(local) + 1) {
            self.statically(|this| {
                let ty = match (&local.pat, &local.init) {
                    (Pat::Type(_), _) | (_, None) => Ty::Any,
                    (_, Some(init)) => this.static_type(&init.expr)?,
                };
                this.note_pattern(&local.pat, ty)
            });
        }
    }

    /// Whether types are needed here, and those of the syntax at `key` have not been noted.
    fn is_new(&mut self, key: usize) -> bool {
        (self.may_be_opaque() || self.known.names.edition(&self.context.scope) < 2021)
            && self.known.static_types.insert(key, Ty::Any)
    }

    fn note_pattern(&mut self, pattern: &'a Pat, ty: Ty<'a>) -> Run<'a, ()> {
        let (target, references) = (ty.peeled().0, ty.references());
        // A pattern that looks through references binds references, mutable only if they all are.
        let borrowed = |part: Ty<'a>| match references.is_empty() {
            true => part,
            false => part.reference(!references.contains(&false)),
        };
        let mut parts: Vec<(&'a Pat, Ty<'a>)> = Vec::new();
        let mut positional = |list: &'a Punctuated<Pat, Token![,]>, types: &[Ty<'a>]| {
            if list.len() == types.len() && !list.iter().any(|own| matches!(own, Pat::Rest(_))) {
                parts.extend(list.iter().zip(types.iter().cloned().map(borrowed)));
            }
        };
        match pattern {
            Pat::Ident(name)
                if name.by_ref.is_none()
                    && (name.mutability.is_none() || references.is_empty()) =>
            {
                self.known.static_types.insert(address(name), ty.clone());
            }
            Pat::Type(typed) => parts.push((&typed.pat, self.ty(&typed.ty)?)),
            Pat::Paren(inner) => parts.push((&inner.pat, ty.clone())),
            Pat::Tuple(tuple) => positional(&tuple.elems, target.parts()),
            Pat::TupleStruct(tuple) => {
                if let Some(shape) = self.shape(target, "")? {
                    positional(&tuple.elems, &shape.types);
                }
            }
            Pat::Struct(record) => {
                for field in &record.fields {
                    parts.push((
                        &field.pat,
                        borrowed(self.field_type(target, &member_name(&field.member))?),
                    ));
                }
            }
            _ => {}
        }
        for (pattern, ty) in parts {
            self.nested(self.at, |this| this.note_pattern(pattern, ty))?;
        }
        Ok(())
    }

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

    fn static_types(&mut self, list: &'a Punctuated<Expr, Token![,]>) -> Run<'a, Vec<Ty<'a>>> {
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

    fn field_type(&mut self, ty: &Ty<'a>, name: &str) -> Run<'a, Ty<'a>> {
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

    fn call_type(&mut self, call: &'a ExprCall) -> Run<'a, Ty<'a>> {
        let Expr::Path(callee) = self.unwrapped(&call.func)? else {
            return Ok(Ty::Any);
        };
        if callee
            .path
            .get_ident()
            .map(|name| self.variable(name))
            .transpose()?
            .flatten()
            .is_some()
        {
            return Ok(Ty::Any);
        }
        let Value::Callable(callable) = self.item_value(callee.qself.as_ref(), &callee.path)?
        else {
            return Ok(Ty::Any);
        };
        let passed = self.static_types(&call.args)?;
        match &*callable {
            Callable::Function(..) => match self.sole_instance(&callable)? {
                Some(instance) => self.result_type(instance, &passed),
                None => Ok(Ty::Any),
            },
            Callable::Associated {
                ty,
                name,
                candidates,
                arguments,
                ..
            } => match &candidates[..] {
                [only] => self.member_result(only, ty, name, arguments, &passed),
                _ => Ok(Ty::Any),
            },
            Callable::OfTrait {
                bound,
                name,
                arguments,
                ..
            } => self.bound_result(bound, name, arguments, &passed),
            Callable::Constructor(shape) => {
                self.bind_holes(&shape.types, &passed)?;
                Ok(Ty::Adt(shape.adt.clone(), shape.arguments.clone()))
            }
            _ => Ok(Ty::Any),
        }
    }

    fn method_type(&mut self, call: &'a ExprMethodCall) -> Run<'a, Ty<'a>> {
        let (name, mut ty) = (scope::text(&call.method), self.static_type(&call.receiver)?);
        if ty.peeled().0.is_unknown() {
            return Ok(Ty::Any);
        }
        let [only] = &self.pick_method(call, &name, &ty)?[..] else {
            return Ok(Ty::Any);
        };
        let only = only.clone();
        for _ in 0..only.derefs {
            ty = self.target_type(&ty)?.unwrap_or(Ty::Any);
        }
        let receiver = only.borrow.into_iter().fold(ty, Ty::reference);
        let own = if matches!(only.takes, Takes::Shared | Takes::Mutable) {
            receiver.part(0)
        } else {
            receiver.clone()
        };
        let mut passed = vec![receiver];
        passed.append(&mut self.static_types(&call.args)?);
        let explicit = self.arguments(call.turbofish.as_ref())?;
        self.member_result(&only, &own, &name, &explicit, &passed)
    }

    fn member_result(
        &mut self,
        candidate: &Candidate<'a>,
        own: &Ty<'a>,
        name: &str,
        explicit: &[Ty<'a>],
        passed: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        match (&candidate.provider, own.filled()) {
            (Provider::Inherent(block, member), _) => {
                let context: Context<'a> = self.try_impl(block, std::slice::from_ref(own)).1;
                let instance = self.function_instance(member, context, explicit)?;
                self.result_type(instance, passed)
            }
            (Provider::Trait(of), _) => {
                let bound = self.bound_of_call(of, own.clone(), candidate)?;
                self.bound_result(&bound, name, explicit, passed)
            }
            (_, Ty::Adt(Adt::Option | Adt::Result, parts))
                if matches!(name, "unwrap" | "expect" | "unwrap_or") =>
            {
                Ok(parts[0].clone())
            }
            (_, Ty::Array(_)) if matches!(name, "to_vec" | "new" | "with_capacity") => {
                Ok(Ty::array(own.part(0), Ty::Unsized))
            }
            (_, Ty::Number(_)) if keeps_type(name) => Ok(own.clone()),
            _ => Ok(Ty::Any),
        }
    }

    fn bound_result(
        &mut self,
        bound: &Bound<'a>,
        name: &str,
        explicit: &[Ty<'a>],
        passed: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        let own = match &bound.of {
            Trait::Defined(of) => {
                let instance = self.declared_instance(of, &bound.types, name, explicit)?;
                return self.result_type(instance, passed);
            }
            Trait::Library(own) => own,
            Trait::Other(_) => return Ok(Ty::Any),
        };
        let ty = match (own.takes(name), passed.first()) {
            (Some(Takes::Value), Some(first)) if bound.types[0].is_unknown() => first.clone(),
            _ => bound.types[0].clone(),
        };
        Ok(match own.takes(name) {
            _ if own.is_checked(name) => Ty::option(ty),
            Some(Takes::Value) if own.has_type("Output") => {
                let bound = Bound {
                    of: bound.of.clone(),
                    types: [&[ty], passed.get(1..).unwrap_or_default()].concat(),
                };
                self.project(&bound, "Output")?
            }
            _ if name == "into" || name == "as_" => bound.types[1].clone(),
            Some(Takes::Nothing) if name != "try_from" => ty,
            _ if name == "clone" || (own.is_numeric() && keeps_type(name)) => ty,
            _ => Ty::Any,
        })
    }

    fn result_type(&mut self, mut instance: Instance<'a>, passed: &[Ty<'a>]) -> Run<'a, Ty<'a>> {
        self.bind_holes(&instance.parameters, passed)?;
        self.read_signature(&mut instance)?;
        Ok(instance.context.returns)
    }

    /// Fills the holes among the parameters from the types of the arguments.
    fn bind_holes(&mut self, parameters: &[Ty<'a>], passed: &[Ty<'a>]) -> Run<'a, ()> {
        let (mut holes, mut pending) = (Vec::new(), parameters.to_vec());
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            holes.extend(matches!(ty.filled(), Ty::Hole(_)).then(|| ty.filled().clone()));
            pending.extend_from_slice(ty.parts());
        }
        for (parameter, argument) in parameters.iter().zip(passed) {
            if !argument.is_unknown() {
                self.matches(parameter, argument, &holes)?;
            }
        }
        Ok(())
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

/// Whether a float's method of this name gives a float of the same type.
fn keeps_type(name: &str) -> bool {
    name == "powi" || Builder::method_arity(name).is_some()
}

fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => has_let(&both.left) || has_let(&both.right),
        other => matches!(other, Expr::Let(_)),
    }
}
