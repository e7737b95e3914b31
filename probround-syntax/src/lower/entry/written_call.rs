//! How a caller would write the call that was run. It is only ever shown, and proves nothing.

use crate::gather::Gather;
use crate::lower::call_text::Written;
use crate::lower::machine::Machine;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::{Brackets, Generic, Picture};
use crate::scope::{self, Definition, Namespace, Scope};
use syn::{FnArg, GenericParam, Item, Pat, Signature, Type};

impl<'a> Machine<'a> {
    pub(super) fn written_call(
        &self,
        signature: &Signature,
        generics: &[(String, Generic)],
        mut arguments: Vec<Picture>,
    ) -> Written {
        let name = &signature.ident;
        let mut callee = match self.context.generic("Self").map(Ty::filled) {
            Some(Ty::Adt(adt, _)) => format!("{}::{name}", adt.name()),
            Some(Ty::Number(number)) => format!("{}::{name}", number.name()),
            _ => name.to_string(),
        };
        callee.extend(const_arguments(signature, generics));
        for (argument, input) in arguments.iter_mut().zip(&signature.inputs) {
            if let (Picture::Shared(target) | Picture::Mutable { before: target, .. }, true) =
                (argument, lends_vector(input))
            {
                if let Picture::List(brackets, _) = &mut **target {
                    *brackets = Brackets::Vector;
                }
            }
        }
        Written { callee, arguments }
    }

    /// For a struct that cannot be written field by field, as `Vec3A` cannot, a function of its own
    /// whose parameters are named like its visible fields, and the arguments for that.
    pub(super) fn construction(
        &mut self,
        value: &Value<'a>,
    ) -> Option<(String, Vec<(Value<'a>, Ty<'a>)>)> {
        let Value::Record(own, _) = value else {
            return None;
        };
        let Adt::Defined(definition) = &own.adt else {
            return None;
        };
        let viewed = self.visible_part(value).ok()?;
        if viewed.is_none() && !self.has_hidden_field(definition) {
            return None;
        }
        let Value::Record(shape, parts) = viewed.as_ref().unwrap_or(value) else {
            return None;
        };
        let spelt_out = format!("from_{}", shape.fields.concat());
        let usual_names = ["new", &spelt_out, "from_cols"];
        usual_names.iter().find_map(|&function| {
            let mut arguments = Vec::new();
            for parameter in self.parameter_names(definition, function)? {
                let index = shape.fields.iter().position(|field| *field == parameter)?;
                arguments.push((parts.get(index)?.clone(), shape.types[index].clone()));
            }
            // A marker such as `PhantomData` needs no argument.
            let is_data = |part: &&Value<'a>| {
                !matches!(part, Value::Unit | Value::Unknown(_))
                    && part.parts().is_none_or(|inner| inner.len() > 0)
            };
            let is_whole = arguments.len() >= parts.iter().filter(is_data).count().max(1);
            is_whole.then(|| (function.to_owned(), arguments))
        })
    }

    fn has_hidden_field(&self, definition: &Definition<'a>) -> bool {
        let (names, Item::Struct(item)) = (&self.known.names, definition.item) else {
            return false;
        };
        let mut fields = item.fields.iter();
        fields.any(|field| !names.is_visible(&field.vis, &definition.scope, &Scope::Home))
    }

    fn parameter_names(&self, of: &Definition<'a>, function: &str) -> Option<Vec<String>> {
        let names = &self.known.names;
        let block = names.inherent_impls(of, function).pop()?;
        let Item::Fn(item) = names
            .member(&block, function, Namespace::Values)
            .ok()??
            .item
        else {
            return None;
        };
        let name = |input: &FnArg| match input {
            FnArg::Typed(typed) => match &*typed.pat {
                Pat::Ident(variable) => Some(scope::text(&variable.ident)),
                _ => None,
            },
            FnArg::Receiver(_) => None,
        };
        item.sig.inputs.iter().map(name).collect()
    }
}

/// `::<_, 4>`, if the function has a const parameter. Its arguments may not show the value.
fn const_arguments(signature: &Signature, generics: &[(String, Generic)]) -> Option<String> {
    signature.generics.const_params().next()?;
    let argument = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(_) => Some("_"),
        GenericParam::Const(parameter) => {
            match generics.iter().find(|(name, _)| parameter.ident == name) {
                Some((_, Generic::Const(value))) => Some(&**value),
                _ => Some("_"),
            }
        }
    };
    let arguments = signature.generics.params.iter().filter_map(argument);
    Some(format!("::<{}>", arguments.gather().join(", ")))
}

/// Whether the parameter is a `&Vec`, for which a borrowed array will not do.
fn lends_vector(input: &FnArg) -> bool {
    let FnArg::Typed(typed) = input else {
        return false;
    };
    let Type::Reference(reference) = &*typed.ty else {
        return false;
    };
    matches!(&*reference.elem, Type::Path(named) if named.path.segments.last().is_some_and(|last| last.ident == "Vec"))
}
