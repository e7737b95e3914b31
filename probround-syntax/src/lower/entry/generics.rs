//! Gives the generic parameters of the annotated function, and of its `impl` or trait, the one set
//! of types and values that the const speaks of.

use crate::lower::machine::{Machine, Run};
use crate::lower::types::arguments::unseen;
use crate::lower::types::bounds::{bounds_of, is_no_number};
use crate::lower::values::at::{address, At};
use crate::lower::values::context::Context;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::predicates::predicates;
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use crate::options::Given;
use crate::scope::{self, Definition, Namespace};
use probround_core::Condition;
use quote::quote;
use std::rc::Rc;
use syn::{GenericParam, Generics, Item, Signature};

impl<'a> Machine<'a> {
    pub fn precision(&self) -> Option<Numeric> {
        self.options.precision.map(Numeric::of)
    }

    /// The context of the `impl` block or trait around the function, if there is one.
    pub fn own_context(&mut self, function: &'a Signature) -> Run<'a, Context<'a>> {
        let mut context = Context::home();
        if let Some(owner) = self.known.names.own_impl() {
            self.own_impl = Some(address(owner.header));
            // The header's spans are no places in the annotated function.
            let header = self.context_of(&owner.scope, "the `impl` header".to_owned());
            let arguments = self.generic_arguments(&owner.header.generics, &header)?;
            context.via = header.via;
            self.enter_impl(&mut context, &owner, &arguments)?;
            context.via = None;
        } else if let Some(owner) = self.known.names.own_trait() {
            let types = self.trait_arguments(&owner, function)?;
            context.enter_trait(&owner, &types);
        } else {
            let help = "if a macro writes this method for several types, name the type in the \
                signature; or, for a float, add `precision = $t`";
            let refusal = self.unseen("cannot see what `Self` is".to_owned(), help);
            let alias = Some((quote!(Self), refusal.span));
            let own = Ty::Unseen(Rc::new(Unseen { alias, refusal }));
            context.define("Self".to_owned(), own);
        }
        Ok(context)
    }

    /// `Self` and the parameters of the trait that provides `function`.
    ///
    /// `Self` must be a type that runs this body: one that has the trait, and not its own method.
    fn trait_arguments(
        &mut self,
        owner: &Definition<'a>,
        function: &Signature,
    ) -> Run<'a, Vec<Ty<'a>>> {
        let mut types = vec![match (self.given_type("Self")?, self.precision()) {
            (Some(ty), _) => ty,
            (None, Some(float)) => Ty::Number(float),
            (None, None) => self.unstated("Self"),
        }];
        let mut header = self.context_of(&owner.scope, owner.name());
        header.define("Self".to_owned(), types[0].clone());
        if let Item::Trait(item) = owner.item {
            types.append(&mut self.generic_arguments(&item.generics, &header)?);
        }
        if matches!(types[0], Ty::Unseen(_)) {
            return Ok(types);
        }
        let bound = Bound {
            of: Trait::Defined(owner.clone()),
            types: types.clone(),
        };
        let (name, own) = (scope::text(&function.ident), self.type_text("Self"));
        let obstacle = match self.sole_impl(&bound)? {
            Some(block) => match self.known.names.member(&block, &name, Namespace::Values) {
                Ok(None) => None,
                _ => Some(format!(
                    "`{own}` has a `{name}` of its own, and does not run this one"
                )),
            },
            None => Some(format!(
                "cannot see that `{own}` implements `{}`",
                owner.name()
            )),
        };
        match obstacle {
            Some(message) => {
                let help = "name a type that inherits this method, as in `given(Self = Type)`";
                types[0] = unseen(self.refusal(message, help));
            }
            None => self.assume(format!("`Self` is `{own}`")),
        }
        Ok(types)
    }

    /// The types and values that `precision` and `given(...)` state for `generics`, which are
    /// written in `context`.
    pub fn generic_arguments(
        &mut self,
        generics: &'a Generics,
        context: &Context<'a>,
    ) -> Run<'a, Vec<Ty<'a>>> {
        let (mut arguments, mut floats) = (Vec::new(), Vec::new());
        for parameter in &generics.params {
            let name = match parameter {
                GenericParam::Lifetime(_) => continue,
                GenericParam::Const(parameter) => {
                    arguments.push(self.stated_const(&scope::text(&parameter.ident))?);
                    continue;
                }
                GenericParam::Type(parameter) => &parameter.ident,
            };
            let is_no_float = bounds_of(generics, name).into_iter().any(is_no_number);
            let name = scope::text(name);
            arguments.push(match (self.given_type(&name)?, self.precision()) {
                (Some(ty), _) => {
                    self.assume(format!("`{name}` is `{}`", self.type_text(&name)));
                    ty
                }
                _ if is_no_float => Ty::Any,
                (None, None) => self.unstated(&name),
                (None, Some(float)) => {
                    floats.push((arguments.len(), name));
                    Ty::Number(float)
                }
            });
        }
        for (position, name) in floats {
            let mut context = context.clone();
            context.instantiate(generics, &arguments);
            let float = self.type_text(&name);
            match self.reading(context, |this| this.unmet_bound(generics, &name))? {
                Some(lacked) => {
                    let message = format!("`{name}` cannot be `{float}`, which is no `{lacked}`");
                    let help = format!("name its type, as in `given({name} = Type)`");
                    arguments[position] = unseen(self.refusal(message, help));
                }
                None => self.assume(format!("`{name}` is `{float}`")),
            }
        }
        Ok(arguments)
    }

    /// A trait from source that the parameter `name` must have, and that its type certainly lacks.
    /// Such a parameter is a marker or a larger type, which `precision` does not speak of.
    fn unmet_bound(&mut self, generics: &'a Generics, name: &str) -> Run<'a, Option<String>> {
        for (subject, path) in predicates(generics) {
            if let (true, Trait::Defined(own)) = (
                subject.name().as_deref() == Some(name),
                self.trait_named(path),
            ) {
                let ty = self.subject(subject)?;
                let bound = self.open_bound(Trait::Defined(own.clone()), ty);
                if self.holds(&bound)? == Fit::No {
                    return Ok(Some(own.name()));
                }
            }
        }
        Ok(None)
    }

    fn unstated(&self, name: &str) -> Ty<'a> {
        let help = format!(
            "if it is a float, say which with `precision = f32` or `precision = f64`; or name it, \
                as in `given({name} = Type)`"
        );
        unseen(self.refusal(format!("the type `{name}` is generic"), help))
    }

    fn entry_for(&self, name: &str) -> Option<&'a Given> {
        let mut entries = self.options.given.iter();
        entries.find(|given| given.path.is_ident(name))
    }

    /// The type that the options give the parameter `name`, as they spell it.
    fn type_text(&self, name: &str) -> String {
        match (self.entry_for(name), self.precision()) {
            (Some(given), _) => given.text().replace("::<", "<"),
            (None, float) => float.map_or("_", Numeric::name).to_owned(),
        }
    }

    /// The argument of the const parameter `name`, as Rust spells it.
    pub fn const_text(&self, name: &str, value: i128) -> String {
        match self.entry_for(name).map(Given::text) {
            Some(text) if text == "true" || text == "false" => text,
            _ => value.to_string(),
        }
    }

    fn given_type(&mut self, name: &str) -> Run<'a, Option<Ty<'a>>> {
        let Some(given) = self.entry_for(name) else {
            return Ok(None);
        };
        self.nested(At::Expr(&given.value), |this| match &given.ty {
            Some(written) => match this.ty(written)? {
                Ty::Unseen(unseen) => Err(unseen.refusal.clone().into()),
                ty => Ok(Some(ty)),
            },
            None => this.refuse(
                format!("`{name}` is a type, and this is not"),
                "write a type, such as `f64` or `Vec3<f32>`",
            ),
        })
    }

    fn stated_const(&mut self, name: &str) -> Run<'a, Ty<'a>> {
        let Some(given) = self.entry_for(name) else {
            return Ok(Ty::hole());
        };
        let (value, text) = match self.given_value(given)? {
            Value::Int(int) => (int.value, int.value.to_string()),
            Value::Bool(Condition::Known(holds)) => (holds.into(), format!("`{holds}`")),
            other => return self.mismatch("an integer or a `bool`", &other),
        };
        self.assume(format!("`{name}` is {text}"));
        Ok(Ty::Const(value))
    }
}
