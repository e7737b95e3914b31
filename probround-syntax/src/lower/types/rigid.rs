//! Types as rustc sees them inside a generic function, where a parameter stands for nothing else.

use super::stated::{Stated, Wanted};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::Ty;
use std::rc::Rc;

impl<'a> Machine<'a> {
    /// Runs `read` with each generic parameter of the current function [`Ty::Rigid`]. It only reads
    /// types, and what it cannot read is simply not known.
    pub fn statically<T>(&mut self, read: impl FnOnce(&mut Self) -> Run<'a, T>) -> Option<T> {
        let (actual, at) = (Rc::clone(&self.context.generics), self.at);
        let (doubt, was_open) = (self.known.types.is_in_doubt, self.has_open_projection);
        let was_made = self.make_rigid();
        let outer = self.rigid.replace(self.context.clone());
        let result = was_made.and_then(|()| read(self));
        (self.rigid, self.context.generics, self.at) = (outer, actual, at);
        (self.known.types.is_in_doubt, self.has_open_projection) = (doubt, was_open);
        result.ok()
    }

    fn make_rigid(&mut self) -> Run<'a, ()> {
        let is_parameter = self.context.own_trait.is_some();
        for (name, ty) in Rc::make_mut(&mut self.context.generics) {
            if name != "Self" || is_parameter {
                *ty = Ty::Rigid(name.as_str().into());
            }
        }
        if let Some(block) = self.context.block.clone() {
            self.rigid = Some(self.context.clone());
            let own = self.ty(&block.header.self_ty);
            self.rigid = None;
            self.context.define("Self".to_owned(), own?);
        }
        Ok(())
    }

    /// The wanted bounds of the rigid parameter `name`, unless not all of its bounds are known.
    pub fn assumed(
        &mut self,
        name: &str,
        wanted: &Wanted<'_, 'a>,
    ) -> Run<'a, Option<Vec<Stated<'a>>>> {
        let Some(frame) = self.rigid.clone().filter(|_| !name.is_empty()) else {
            return Ok(None);
        };
        let is_complete = frame.unseen_bound.is_none();
        let stated = self.reading(frame, |this| {
            this.bounds_on(name, &Ty::Rigid(name.into()), wanted)
        })?;
        Ok((is_complete || !stated.is_empty()).then_some(stated))
    }

    /// Whether a `where` clause gives this trait to a type that is no parameter.
    pub fn may_be_assumed(&mut self, of: &Trait<'a>) -> bool {
        let Some(frame) = self.rigid.clone() else {
            return false;
        };
        frame.bounds().into_iter().any(|(subject, scope, path)| {
            if subject.is_some() {
                return false;
            }
            let outer = std::mem::replace(&mut self.context.scope, scope);
            let own = self.trait_named(path);
            self.context.scope = outer;
            self.ancestors(&own).contains(of)
        })
    }

    /// An associated type of the rigid parameter `parameter`.
    pub fn project_rigid(
        &mut self,
        parameter: &str,
        bound: &Bound<'a>,
        name: &str,
    ) -> Run<'a, Ty<'a>> {
        let mut fitting = Vec::new();
        for stated in self
            .assumed(parameter, &Wanted::Output(&bound.of, name))?
            .unwrap_or_default()
        {
            let mut fit = Fit::Yes;
            for (own, actual) in stated.bound.types.iter().zip(&bound.types).skip(1) {
                fit = fit.min(self.matches(own, actual, &[])?);
            }
            if fit != Fit::No {
                fitting.push(stated.value.unwrap_or_else(|| Ty::Rigid("".into())));
            }
        }
        let Some(first) = fitting.pop() else {
            return Ok(Ty::Any);
        };
        for other in &fitting {
            if self.matches(&first, other, &[])? != Fit::Yes {
                return Ok(Ty::Any);
            }
        }
        Ok(first)
    }
}
