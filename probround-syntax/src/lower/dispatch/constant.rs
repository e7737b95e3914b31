//! Consts, and the assertions that have the compiler confirm their values.

mod given;

use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::context::{is_plain, Context};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Assertion;
use crate::scope::{segments, Definition, Meaning, Namespace, Scope};
use probround_core::Format;
use proc_macro2::{Literal, TokenStream};
use quote::{quote, ToTokens};
use syn::{Expr, Item, Path, StaticMutability, Type};

/// How many numbers of a table in the source are asserted. They only confirm that the right table was
/// found, whereas all numbers of `given(...)` are asserted.
const SAMPLED: usize = 16;

impl<'a> Machine<'a> {
    /// The value of a const or static that belongs to no type.
    pub fn constant(&mut self, definition: &Definition<'a>) -> Run<'a> {
        let (ty, expr) = match definition.item {
            Item::Const(item) => (&item.ty, &item.expr),
            Item::Static(item) if matches!(item.mutability, StaticMutability::None) => {
                (&item.ty, &item.expr)
            }
            _ => {
                let message = format!("`{}` is not a constant", definition.name());
                return self.refuse(message, "make it a `const`, or pass it as a parameter");
            }
        };
        let context = self.context_of(&definition.scope, definition.name());
        self.evaluate_const(context, Some(ty), expr)
    }

    pub fn evaluate_const(
        &mut self,
        context: Context<'a>,
        ty: Option<&'a Type>,
        expr: &'a Expr,
    ) -> Run<'a> {
        if let Some(value) = self.constants.get(&address(expr)) {
            return Ok(value.clone());
        }
        let is_generic = context.is_generic();
        let value = self.within(context, |this| {
            let ty = ty.map(|ty| this.ty(ty)).transpose()?;
            let value = this.eval(expr, ty.as_ref().unwrap_or(&Ty::Any))?;
            ty.map_or(Ok(value.clone()), |ty| this.coerce(value, &ty))
        })?;
        // An operation that was not folded may rely on the branch in which it was first needed.
        if !is_generic && self.is_folded(&value)? {
            self.constants.insert(address(expr), value.clone());
        }
        Ok(value)
    }

    fn is_folded(&mut self, value: &Value<'a>) -> Run<'a, bool> {
        let value = self.peel(value.clone())?;
        if let Value::Float(float) = value {
            return Ok(self.builder.known(float.node).is_some());
        }
        let Some(parts) = value.parts() else {
            return Ok(true);
        };
        for part in parts.iter() {
            if !self.nested(self.at, |this| this.is_folded(part))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `path` names the same thing next to the annotated function as it does here.
    pub fn means_the_same_at_home(&self, path: &Path, namespace: Namespace) -> bool {
        let (names, path) = (&self.known.names, segments(path));
        let resolve = |scope: &Scope<'a>| names.resolve(scope, &path, namespace, names::exports);
        names.is_home(&self.context.scope) && resolve(&Scope::Home) == resolve(&self.context.scope)
    }

    /// Has the compiler confirm that `path` is the const that was found in the source.
    pub fn assert_const(&mut self, path: &'a Path, value: &Value<'a>) {
        if matches!(value, Value::Callable(_) | Value::Record(..))
            || !self.checked.insert(address(path), ())
        {
            return;
        }
        let name = segments(path).join("::");
        let is_plain = is_plain(path);
        let can_assert = match self.generic_root(path) {
            Some(_) => {
                name.starts_with("Self::")
                    && self.context.block.as_ref().is_some_and(|own| {
                        Some(address(own.header)) == self.own_impl
                            && own.header.generics.params.is_empty()
                    })
            }
            None => {
                let is_static = matches!(
                    self.lookup(path, Namespace::Values),
                    Ok(Meaning::Item(
                        Definition {
                            item: Item::Static(_),
                            ..
                        },
                        _
                    ))
                );
                !is_static && self.means_the_same_at_home(path, Namespace::Values)
            }
        };
        let mut tests = Vec::new();
        if is_plain && can_assert && self.assertions.get(name.as_str()).is_none() {
            self.tests(&path.to_token_stream(), value, SAMPLED, &mut tests);
        }
        if !tests.is_empty() {
            let message = format!(
                "`{name}` is not the const that was found in the source: state its value \
                with `given({name} = ...)`"
            );
            let span = self.refusal("", "").span;
            self.assertions
                .insert(name, Assertion::new(all(tests), message, span));
        }
    }

    /// Adds up to `limit` tests that `place` holds `value`, and tells whether they cover all of it.
    fn tests(
        &self,
        place: &TokenStream,
        value: &Value<'a>,
        limit: usize,
        tests: &mut Vec<TokenStream>,
    ) -> bool {
        let mut pending = vec![(place.clone(), value)];
        let mut is_covered = true;
        while let Some((place, value)) = pending.pop().filter(|_| tests.len() < limit) {
            match value {
                Value::Float(float) => {
                    let Some((stored, ..)) = self
                        .builder
                        .known(float.node)
                        .filter(|known| !known.0.is_nan())
                    else {
                        is_covered = false;
                        continue;
                    };
                    let is_single = self.builder.format(float.node) == Format::F32;
                    let bits = if is_single {
                        (stored as f32).to_bits().into()
                    } else {
                        stored.to_bits()
                    };
                    let size = if is_single { 4usize } else { 8 };
                    tests.push(quote!((#place.to_bits() as u64 == #bits && ::core::mem::size_of_val(&#place) == #size)));
                }
                Value::Int(int) => {
                    let number = Literal::i128_unsuffixed(int.value);
                    tests.push(quote!((#place == #number)));
                }
                Value::Bool(probround_core::Condition::Known(holds)) => {
                    tests.push(quote!((#place == #holds)))
                }
                Value::Shared(target) if target.parts().is_some() => pending.push((place, target)),
                Value::Array(parts) => {
                    let len = parts.len();
                    tests.push(quote!((#place.len() == #len)));
                    pending.extend(
                        parts
                            .iter()
                            .enumerate()
                            .take(limit)
                            .map(|(index, part)| (quote!(#place[#index]), part)),
                    );
                }
                Value::Tuple(parts) => {
                    pending.extend(parts.iter().enumerate().map(|(index, part)| {
                        let index = syn::Index::from(index);
                        (quote!((#place.#index)), part)
                    }))
                }
                _ => is_covered = false,
            }
        }
        is_covered
    }
}

/// All of `tests`, as a pattern on an array so that a long table is no deep expression.
fn all(tests: Vec<TokenStream>) -> TokenStream {
    let trues = tests.iter().map(|_| quote!(true));
    quote!(::core::matches!([#(#tests),*], [#(#trues),*]))
}
