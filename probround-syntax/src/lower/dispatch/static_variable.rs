//! Notes the types of variables as rustc sees them, where a later call may need one.

use crate::lower::language::place::member_name;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::ty::Ty;
use syn::punctuated::Punctuated;
use syn::{FnArg, Local, Pat, Token};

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
}
