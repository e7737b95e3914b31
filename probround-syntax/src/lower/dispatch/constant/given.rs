//! The consts whose values `given(...)` states.

use super::all;
use crate::assertion::stale::{self, Stated};
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::{address, At};
use crate::lower::values::context::Context;
use crate::lower::values::list::List;
use crate::lower::values::span;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use crate::options::Given;
use crate::scope::{segments, Meaning, Namespace, Scope};
use probround_core::Format;
use quote::{quote, ToTokens};
use syn::{Expr, Item, Path};

impl<'a> Machine<'a> {
    /// The value that `given(...)` states for the const at `path`.
    pub fn given(&mut self, path: &'a Path) -> Run<'a, Option<Value<'a>>> {
        let options = self.options;
        let Some(given) = options
            .given
            .iter()
            .find(|given| self.names_same_const(given, path))
        else {
            return Ok(None);
        };
        let (value, declared) = (self.given_value(given)?, self.declared_type(path)?);
        let value = match (value, &declared) {
            (Value::Int(int), Some(Ty::Number(ty))) if !self.known.types.is_float(*ty) => {
                self.integer(Some(int.value), *ty)?
            }
            (value, Some(declared)) => {
                let own = self.type_of(&value)?;
                self.take_hint(&own, declared).map(|()| value)?
            }
            (value, None) => {
                self.never_guess_width(&value, given);
                value
            }
        };
        let name = segments(&given.path).join("::");
        if self.assertions.get(name.as_str()).is_none() {
            let mut tests = Vec::new();
            if !self.tests(
                &given.path.to_token_stream(),
                &value,
                usize::MAX,
                &mut tests,
            ) {
                self.at = At::Expr(&given.value);
                self.context = Context::home();
                return self.refuse(
                    "this value cannot be asserted",
                    "write a number, or an array or tuple of numbers",
                );
            }
            let (mut is_right, span) = (all(tests), span::of_path(&given.path));
            // Nothing else confirms a type that only the suffix states.
            if let (Expr::Lit(literal), Value::Int(_), None) = (&given.value, &value, &declared) {
                let path = &given.path;
                is_right = quote!(#is_right && #path == #literal);
            }
            let assertion = stale::assertion(&given.path, self.stated(&value), is_right, span);
            self.assertions.insert(name, assertion);
        }
        Ok(Some(value))
    }

    fn stated(&self, value: &Value<'a>) -> Stated {
        match value {
            Value::Int(int) => Stated::Integer(int.value),
            Value::Float(float) => match self.builder.known(float.node) {
                Some((stored, ..)) if self.builder.format(float.node) == Format::F32 => {
                    Stated::Float(format!("{:?}f32", stored as f32))
                }
                Some((stored, ..)) => Stated::Float(format!("{stored:?}f64")),
                None => Stated::Other,
            },
            _ => Stated::Other,
        }
    }

    /// The type of the const or static at `path`, if its declaration can be read.
    fn declared_type(&mut self, path: &'a Path) -> Run<'a, Option<Ty<'a>>> {
        let Ok(Meaning::Item(definition, _)) = self.lookup(path, Namespace::Values) else {
            return Ok(None);
        };
        let written = match definition.item {
            Item::Const(item) => &item.ty,
            Item::Static(item) => &item.ty,
            _ => return Ok(None),
        };
        let context = self.context_of(&definition.scope, definition.name());
        let ty = self.reading(context, |this| this.ty(written))?;
        Ok((!ty.is_unknown()).then_some(ty))
    }

    /// An integer literal with no other clue is an `i32`, but the const that it stands for need not
    /// be. So a result that depends on its width is refused.
    fn never_guess_width(&mut self, value: &Value<'a>, given: &Given) {
        let mut pending = vec![value];
        for count in 0.. {
            match pending.pop() {
                None => break,
                Some(Value::Int(int)) => {
                    let name = segments(&given.path).join("::");
                    let refusal = Refusal::new(
                        span::of_path(&given.path),
                        format!("cannot tell the type of `{name}`"),
                    )
                    .with_help("give its value a suffix, such as `3usize`");
                    let types = &mut self.known.types;
                    let own = types.variable(address(&given.path) + count, false);
                    types.unify(own, int.ty);
                    types.if_unsettled(own, refusal, false);
                }
                Some(Value::Shared(target)) => pending.push(target),
                Some(Value::Array(elements)) => pending.extend(elements.get(0)),
                Some(other) => pending.extend(other.parts().into_iter().flat_map(List::iter)),
            }
        }
    }

    pub fn given_value(&mut self, given: &'a Given) -> Run<'a> {
        // The option is not typed Rust, and `given(K = 2)` may well be about a float.
        let first = self.known.types.count();
        let value = self.evaluate_const(Context::home(), None, &given.value);
        self.known.types.loosen_from(first);
        value
    }

    fn names_same_const(&self, given: &Given, path: &Path) -> bool {
        let (stated, written) = (segments(&given.path), segments(path));
        if self.generic_root(path).is_some() {
            // A const parameter gets its value where the annotated function's generics do.
            return stated == written
                && written.len() > 1
                && written[0] == "Self"
                && self.context.block.as_ref().map(|own| address(own.header)) == self.own_impl;
        }
        let resolve = |scope: &Scope<'a>, path: &[String]| {
            self.known
                .names
                .resolve(scope, path, Namespace::Values, names::exports)
        };
        match (
            resolve(&Scope::Home, &stated),
            resolve(&self.context.scope, &written),
        ) {
            (Ok(stated), Ok(written)) => {
                stated == written
                    && (self.known.names.is_home(&self.context.scope) || !written.is_relative())
            }
            _ => stated == written && self.means_the_same_at_home(path, Namespace::Values),
        }
    }
}
