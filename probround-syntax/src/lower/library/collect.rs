//! The consumers that put the items of an iterator into collections.

use super::types::ARRAY_VEC;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// The items as a vector.
    pub fn collected(&mut self, iter: &Iter<'a>) -> Run<'a> {
        self.accumulate(iter, Value::Array(List::new()), &mut Self::pushed)
    }

    /// `collect::<ty>()`
    pub(super) fn collect(&mut self, iter: &Iter<'a>, ty: &Ty<'a>) -> Run<'a> {
        match ty.filled() {
            Ty::Array(_) => self
                .collected(iter)
                .and_then(|items| self.coerce(items, ty)),
            Ty::Adt(Adt::Defined(_), _) => {
                let arguments = vec![iter.clone().into()];
                self.call_associated(ty, "from_iter", Some("FromIterator"), arguments, ty)
            }
            Ty::Adt(Adt::Library(ARRAY_VEC), _) => self
                .collected(iter)
                .and_then(|items| self.array_vec(ty, items)),
            // The first `None` or `Err` is the result, and no later item is made.
            Ty::Adt(adt @ (Adt::Option | Adt::Result), _) if is_vector(&ty.part(0)) => {
                let all = self.breakable(None, false, &mut |this, id| {
                    let vector = this.memory.push(None, Value::Array(List::new()));
                    this.each(iter, &mut |this, item| {
                        let content = this.or_exit(&item, Target::Break(id))?;
                        this.push_at(&vector, content)
                    })?;
                    let name = if *adt == Adt::Option { "Some" } else { "Ok" };
                    this.variant(adt.clone(), name, Some(this.load(&vector)?))
                })?;
                self.coerce(all, ty)
            }
            _ => self.await_type(self.refusal(
                "cannot tell that this collects into a `Vec`",
                "write `collect::<Vec<_>>()`",
            )),
        }
    }

    pub(super) fn unzip(&mut self, iter: &Iter<'a>, ty: &Ty<'a>) -> Run<'a> {
        self.collect_pair(iter, ty, &|this, item, put| {
            let pair = this.peel(item)?;
            for side in 0..2 {
                match pair.at(&[side]) {
                    Some(part) => put(this, side, part.clone())?,
                    None => return this.mismatch("a pair", &pair),
                };
            }
            Ok(Value::Unit)
        })
    }

    pub(super) fn partition(&mut self, iter: &Iter<'a>, test: &Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        // A turbofish names the type of one side.
        let ty = match is_vector(ty) {
            true => Ty::Tuple([ty.clone(), ty.clone()].into()),
            false => ty.clone(),
        };
        self.collect_pair(iter, &ty, &|this, item, put| {
            let passes = this.call(test, vec![item.clone().shared()], &Ty::Any)?;
            let passes = this.truth(passes)?;
            this.branch(
                passes,
                &mut |this| put(this, 0, item.clone()),
                &mut |this| put(this, 1, item.clone()),
            )
        })
    }

    /// The two vectors of type `ty`, onto which `deal` puts what it makes of each item.
    fn collect_pair(
        &mut self,
        iter: &Iter<'a>,
        ty: &Ty<'a>,
        deal: &dyn Fn(&mut Self, Value<'a>, Put<'_, 'a>) -> Run<'a>,
    ) -> Run<'a> {
        if !matches!(ty.parts(), [a, b] if is_vector(a) && is_vector(b)) {
            let help = "give it a `let` of its own, with the type `(Vec<_>, Vec<_>)`";
            return self.refuse("cannot tell that this collects into two `Vec`s", help);
        }
        let vectors = [(); 2].map(|()| self.memory.push(None, Value::Array(List::new())));
        let put = |this: &mut Self, side: usize, item: Value<'a>| {
            // A vector can be extended by references to its items.
            let element = ty.part(side).part(0);
            let item = match element.is_unknown() || element.peeled().1 > 0 {
                true => item,
                false => this.dereference(item)?,
            };
            this.push_at(&vectors[side], item).map(|()| Value::Unit)
        };
        self.each_folded(iter, &mut |this, item| deal(this, item, &put).map(drop))?;
        let pair = Value::pair(self.load(&vectors[0])?, self.load(&vectors[1])?);
        self.coerce(pair, ty)
    }
}

/// Pushes an item onto the first or the second of two vectors.
type Put<'r, 'a> = &'r dyn Fn(&mut Machine<'a>, usize, Value<'a>) -> Run<'a>;

fn is_vector(ty: &Ty<'_>) -> bool {
    matches!(ty.filled(), Ty::Array(_))
}
