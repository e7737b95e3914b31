//! Default values: the standard ones, derived ones, and those of `impl`s in source.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, Definition};
use syn::Item;

impl<'a> Machine<'a> {
    /// `Default::default()`.
    pub fn default(&mut self, ty: &Ty<'a>) -> Run<'a> {
        if matches!(ty.filled(), Ty::Adt(adt, _) if !adt.derives("Default")) {
            if let Some(value) = self.call_for(ty, "Default", &[], "default", Vec::new())? {
                return Ok(value);
            }
        }
        match ty.filled() {
            Ty::Bool => Ok(Value::bool(false)),
            Ty::Adt(
                Adt::Defined(Definition {
                    item: Item::Enum(item),
                    ..
                }),
                _,
            ) => {
                let marked = item.variants.iter().find(|variant| {
                    variant
                        .attrs
                        .iter()
                        .any(|attribute| attribute.path().is_ident("default"))
                });
                match marked
                    .map(|variant| self.shape(ty, &scope::text(&variant.ident)))
                    .transpose()?
                    .flatten()
                {
                    Some(shape) => self.construct(shape, Vec::new()),
                    None => self.refuse("cannot see this default value", "write the variant out"),
                }
            }
            Ty::Tuple(parts) if parts.is_empty() => Ok(Value::Unit),
            Ty::Tuple(parts) => Ok(Value::Tuple(self.defaults(parts)?.into())),
            Ty::Array(parts) if matches!(parts[1], Ty::Unsized) => Ok(self.empty_vector(ty)),
            Ty::Array(parts) => {
                let element = self.defaults(&parts[..1])?.remove(0);
                let len = self.length(ty)?;
                Ok(Value::Array(vec![element; len].into()))
            }
            Ty::Adt(Adt::Option, _) => self.option(None),
            Ty::Adt(Adt::Library(_), _) => self.standard_function(ty, "new", Vec::new(), ty),
            Ty::Number(_) | Ty::Unseen(_) => match self.number_type(ty)? {
                Some(number) => self.small_number(0, number),
                None => self.needs_type(),
            },
            _ => match self.shape(ty, "")? {
                Some(shape) if shape.adt.derives("Default") => {
                    let fields = self.defaults(&shape.types)?;
                    self.construct(shape, fields)
                }
                _ => self.refuse(
                    "cannot see this default value",
                    "write the value out, or name its type",
                ),
            },
        }
    }

    fn defaults(&mut self, types: &[Ty<'a>]) -> Run<'a, Vec<Value<'a>>> {
        types
            .iter()
            .map(|ty| self.nested(self.at, |this| this.default(ty)))
            .try_gather()
    }
}
