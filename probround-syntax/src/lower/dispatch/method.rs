//! Method calls.

use super::call::Arguments;
use super::pick::Question;
use crate::lower::library::names::{is_about_result, is_changing};
use crate::lower::library::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::stated::Wanted;
use crate::lower::values::at::address;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::location::{Access, Location};
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::{Bound, Fit, Takes, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use std::rc::Rc;
use syn::{Expr, ExprMethodCall};

impl<'a> Machine<'a> {
    pub fn method_call(&mut self, call: &'a ExprMethodCall, expected: &Ty<'a>) -> Run<'a> {
        let name = scope::text(&call.method);
        let is_unwrapped = name.starts_with("unwrap") || name == "expect";
        let hint = if is_unwrapped {
            Ty::option(expected.clone())
        } else {
            Ty::Any
        };
        self.is_disguised |= name == "into_boxed_slice";
        let before = may_be_overloaded(&call.receiver).then(|| self.memory.values.clone());
        let mut location = self.locate(&call.receiver, Access::Read, &hint)?;
        let receiver = self.read(&location)?;
        if let Some(content) = self.awaited_content(&receiver).filter(|_| is_unwrapped) {
            return Ok(content);
        }
        let candidates = self.method_candidates(call, &name, &receiver)?;
        // Only the method tells whether an index or a `*` before it is `IndexMut` or `DerefMut`.
        if let (Some(before), Location::Frozen(_)) = (before, &location) {
            let changes = match &candidates {
                Some(candidates) => candidates.iter().any(|own| changes(own, &name)),
                None => is_changing(&name),
            };
            if changes && !receiver.is_reference() && !matches!(receiver, Value::Int(_)) {
                if !self.is_unchanged(&before, &self.memory.values.clone())? {
                    return self.refuse(
                        "this receiver has a side effect",
                        "borrow it first, as in `let item = &mut v[i];`",
                    );
                }
                location = self.locate(&call.receiver, Access::Write, &hint)?;
            }
        }
        if name == "into_iter"
            && matches!(receiver, Value::Array(_))
            && self.iterates_by_reference(&call.receiver)?
        {
            location = Location::Temporary(receiver.clone().shared());
        }
        drop(receiver);
        let mut arguments = Arguments::written(&call.args);
        let Some(candidates) = candidates else {
            return self.library_method(call, &name, location, &mut arguments, expected);
        };
        if candidates.len() > 1 {
            self.evaluate(&mut arguments, &[])?;
        }
        self.agreed(&name, &candidates, &mut |this, candidate| {
            this.call_candidate(
                call,
                candidate,
                location.clone(),
                arguments.clone(),
                expected,
            )
        })
    }

    /// Whether `elements.into_iter()` borrows them, as it does for a slice, for an array before the
    /// 2021 edition, and for a boxed slice before that of 2024.
    fn iterates_by_reference(&mut self, elements: &'a Expr) -> Run<'a, bool> {
        match self.unwrapped(elements)? {
            Expr::Index(part) if matches!(*part.index, Expr::Range(_)) => return Ok(true),
            Expr::MethodCall(call) if call.method == "collect" && !self.is_disguised => {
                return Ok(false)
            }
            _ => {}
        }
        let edition = self.known.names.edition(&self.context.scope);
        if edition >= if self.is_disguised { 2024 } else { 2021 } {
            return Ok(false);
        }
        match self
            .statically(|this| this.static_type(elements))
            .as_ref()
            .map(Ty::filled)
        {
            Some(Ty::Array(parts)) if !parts[1].is_unknown() => {
                Ok(edition < 2021 && !matches!(parts[1].filled(), Ty::Unsized))
            }
            // The difference shows only in which `impl` in source is chosen.
            _ => {
                self.doubtful_items = Some(self.refusal(
                    "cannot tell whether this gives values or references in this edition",
                    "write `.iter()`, or `IntoIterator::into_iter(..)`",
                ));
                Ok(false)
            }
        }
    }

    /// What the call may mean, or `None` if only the library can answer it.
    fn method_candidates(
        &mut self,
        call: &'a ExprMethodCall,
        name: &str,
        receiver: &Value<'a>,
    ) -> Run<'a, Option<Rc<[Candidate<'a>]>>> {
        // The commonest calls need no types, and so no other file.
        if let Value::Float(float) = receiver {
            let is_first = !self.may_be_opaque() && name != "total_cmp";
            if is_first && self.has_built_in(&Ty::Number(float.ty), name) == Fit::Yes {
                return Ok(None);
            }
        }
        let is_plain = matches!(
            self.peel(receiver.clone())?,
            Value::Float(_) | Value::Int(_) | Value::Array(_) | Value::Iter(_) | Value::Range(_)
        );
        let is_ordinary = is_plain && !matches!(name, "into" | "as_" | "clone" | "to_owned");
        if is_ordinary && self.in_scope(address(call), name)?.is_standard() {
            return Ok(None);
        }
        let ty = self.exact_type(receiver)?;
        if ty.peeled().0.is_unknown() {
            return Ok(None);
        }
        self.pick_method(call, name, &ty).map(Some)
    }

    pub(super) fn pick_method(
        &mut self,
        call: &'a ExprMethodCall,
        name: &str,
        ty: &Ty<'a>,
    ) -> Run<'a, Rc<[Candidate<'a>]>> {
        let question = Question {
            site: address(call),
            name,
            is_method: true,
            written: &|this| this.static_type(&call.receiver),
        };
        self.pick(&question, ty)
    }

    fn call_candidate(
        &mut self,
        call: &'a ExprMethodCall,
        candidate: &Candidate<'a>,
        mut location: Location<'a>,
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let name = &scope::text(&call.method);
        let access = if changes(candidate, name) {
            Access::Write
        } else {
            Access::Read
        };
        let is_built_in = matches!(candidate.provider, Provider::BuiltIn);
        let outer = location.clone();
        for _ in 0..candidate.derefs {
            location = self.target(location, access)?;
        }
        let for_library = match candidate.overloaded {
            0 => outer,
            _ => Location::Temporary(location.clone().into_item()),
        };
        if is_built_in {
            return self.library_method(call, name, for_library, &mut arguments, expected);
        }
        let receiver = match candidate.borrow {
            None => self.read(&location)?,
            Some(true) => self.borrow(location, Access::Write)?,
            Some(false) => self.borrow(location, Access::Read)?,
        };
        let ty = self.exact_type(&receiver)?;
        let own = if candidate.takes == Takes::Value {
            ty
        } else {
            ty.part(0)
        };
        let explicit = self.arguments(call.turbofish.as_ref())?;
        let of = match &candidate.provider {
            Provider::Trait(Trait::Library(_))
                if matches!(name.as_str(), "clone" | "to_owned") && own.peeled().1 > 0 =>
            {
                return self.dereference(receiver)
            }
            Provider::Trait(of) => of,
            Provider::Inherent(block, member) => {
                let instance = self.member_instance(block, member, &[own], &explicit)?;
                arguments.values.insert(0, receiver);
                return self.run_with(instance, arguments, expected);
            }
            Provider::BuiltIn => return self.undecidable(name),
        };
        let bound = self.bound_of_call(of, own, candidate)?;
        let is_converted = of.is("Into") || of.is("AsPrimitive");
        let expected = bound
            .types
            .get(1)
            .filter(|target| is_converted && !target.is_unknown())
            .unwrap_or(expected)
            .clone();
        arguments.values.insert(0, receiver);
        if let Some(value) = self.call_bound(&bound, name, &explicit, &mut arguments, &expected)? {
            return Ok(value);
        }
        // The library lends a value as itself.
        if of.is("Borrow") && matches!(bound.types[0].peeled().0, Ty::Adt(Adt::Defined(_), _)) {
            return self.peel(arguments.values.remove(0)).map(Value::shared);
        }
        // A temporary that was borrowed mutably has a place by now.
        let location = match (arguments.values.remove(0), candidate.borrow) {
            (Value::Mutable(place), Some(true)) if candidate.derefs == 0 => {
                Location::Place(Rc::unwrap_or_clone(place))
            }
            _ => for_library,
        };
        self.library_method(call, name, location, &mut arguments, &expected)
    }

    /// The bound that a call needs. If a type parameter has just one of this trait, it is that.
    pub(super) fn bound_of_call(
        &mut self,
        of: &Trait<'a>,
        own: Ty<'a>,
        candidate: &Candidate<'a>,
    ) -> Run<'a, Bound<'a>> {
        let bound = self.open_bound(of.clone(), own);
        if let (Some(parameter), 2..) = (&candidate.parameter, bound.types.len()) {
            let mut stated = self.bounds_on(parameter, &bound.types[0], &Wanted::Trait(of))?;
            if let (Some(only), []) = (stated.pop(), &stated[..]) {
                return Ok(only.bound);
            }
        }
        Ok(bound)
    }

    fn library_method(
        &mut self,
        call: &'a ExprMethodCall,
        name: &str,
        location: Location<'a>,
        arguments: &mut Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        // A subslice cannot be moved, so `into_iter` borrows it.
        let location = match (name, &*call.receiver) {
            ("into_iter", Expr::Index(part)) if matches!(*part.index, Expr::Range(_)) => {
                Location::Temporary(self.borrow(location, Access::Read)?)
            }
            _ => location,
        };
        let is_borrowed = self.read(&location)?.is_reference();
        let (location, receiver) = self.follow(location)?;
        let explicit = self.arguments(call.turbofish.as_ref())?.into_iter().next();
        let expected = explicit
            .filter(|ty| is_about_result(name) || matches!(ty, Ty::Const(_)))
            .unwrap_or_else(|| expected.clone());
        let hints = match &receiver {
            Value::Float(float)
                if !matches!(name, "powi" | "pow" | "mul" | "div" | "add" | "sub") =>
            {
                vec![Ty::Number(float.ty); 2]
            }
            Value::Record(shape, _)
                if name == "unwrap_or" && !matches!(shape.adt, Adt::Defined(_)) =>
            {
                shape.arguments.to_vec()
            }
            _ => Vec::new(),
        };
        self.evaluate(arguments, &hints)?;
        self.standard_method(Call {
            name,
            location,
            receiver,
            is_borrowed,
            arguments: std::mem::take(&mut arguments.values),
            expected,
        })
    }
}

/// Whether the method borrows its receiver mutably.
fn changes(candidate: &Candidate<'_>, name: &str) -> bool {
    match candidate.provider {
        Provider::BuiltIn => is_changing(name),
        _ => candidate.borrow == Some(true),
    }
}

/// Whether `Index` or `Deref` may lead to the place.
fn may_be_overloaded(expr: &Expr) -> bool {
    match expr {
        Expr::Paren(inner) => may_be_overloaded(&inner.expr),
        Expr::Group(inner) => may_be_overloaded(&inner.expr),
        _ => matches!(expr, Expr::Index(_) | Expr::Field(_) | Expr::Unary(_)),
    }
}
