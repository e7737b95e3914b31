//! The adaptors of a stream: what each does with an item that reaches it.

use super::standard_method::Call;
use super::stream::Sink;
use crate::lower::language::branch::Target;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::memory::Place;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::Stage;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

impl<'a> Machine<'a> {
    /// The adaptor that `call` is. Those that keep positions count only `for_stream`.
    pub fn stage(&mut self, call: &Call<'_, 'a>, for_stream: bool) -> Run<'a, Option<Stage<'a>>> {
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("inspect", [function]) => Stage::Inspect(function.clone()),
            ("filter", [keeps]) => Stage::Filter(keeps.clone()),
            ("filter_map", [function]) => Stage::FilterMap(function.clone()),
            ("flatten", []) | ("flat_map", [_]) => Stage::FlatMap(call.arguments.first().cloned()),
            ("skip_while", [skips]) => Stage::SkipWhile(skips.clone()),
            ("take_while", [keeps]) => Stage::TakeWhile(keeps.clone()),
            ("map_while", [function]) => Stage::MapWhile(function.clone()),
            ("scan", [start, function]) => Stage::Scan(start.clone(), function.clone()),
            _ if !for_stream => return Ok(None),
            ("map", [function]) => Stage::Map(function.clone()),
            ("copied", []) => Stage::Copied,
            ("cloned", []) => Stage::Cloned,
            ("enumerate", []) => Stage::Enumerate,
            ("skip", [count]) => Stage::Skip(self.count(count)? as i128),
            ("take", [count]) => Stage::Take(self.count(count)? as i128),
            ("zip", [other]) => {
                let other = self.iterate(other.clone())?;
                Stage::Zip {
                    other: self.settled(other, "zip")?,
                    is_first: false,
                }
            }
            _ => return Ok(None),
        }))
    }

    /// Passes `item` through `stage`, which ends the iteration by a `break` from the block `id`.
    pub(super) fn pass(
        &mut self,
        stage: &Stage<'a>,
        item: Value<'a>,
        state: &Place,
        id: usize,
        sink: Sink<'_, 'a>,
    ) -> Run<'a, ()> {
        let apply =
            |this: &mut Self, function, argument| this.call(function, vec![argument], &Ty::Any);
        match stage {
            Stage::Map(function) => apply(self, function, item).and_then(|item| sink(self, item)),
            Stage::Inspect(function) => {
                apply(self, function, item.clone().shared()).and_then(|_| sink(self, item))
            }
            Stage::Copied => self.dereference(item).and_then(|item| sink(self, item)),
            Stage::Cloned => self
                .dereference(item)
                .and_then(|item| self.clone_of(item))
                .and_then(|item| sink(self, item)),
            Stage::Enumerate => self
                .count_up(state)
                .and_then(|index| sink(self, Value::pair(index, item))),
            Stage::Skip(count) => {
                let index = self.count_up(state)?;
                let passes = self.operate(
                    Operator::GreaterOrEqual,
                    index,
                    Value::usize(*count as usize),
                )?;
                self.only_if(passes, None, &mut |this| sink(this, item.clone()))
            }
            Stage::Take(count) => {
                let index = self.count_up(state)?;
                sink(self, item)?;
                let goes_on = self.operate(
                    Operator::Less,
                    index,
                    Value::usize(
                        usize::try_from(*count - 1)
                            .unwrap_or(limits::STEPS)
                            .min(limits::STEPS),
                    ),
                )?;
                self.only_if(goes_on, Some(id), &mut |_| Ok(()))
            }
            Stage::Zip { other, is_first } => {
                let (index, len) = (
                    self.count_up(state)?,
                    other.len.min(limits::STEPS as i128) as usize,
                );
                let has_partner = self.operate(Operator::Less, index.clone(), Value::usize(len))?;
                self.only_if(has_partner, Some(id), &mut |this| {
                    let (item, partner) = (
                        item.clone(),
                        this.split_index(&index, len, &|this, index| {
                            this.item(other, index as i128)
                        })?,
                    );
                    sink(
                        this,
                        if *is_first {
                            Value::pair(partner, item)
                        } else {
                            Value::pair(item, partner)
                        },
                    )
                })
            }
            Stage::Filter(keeps) | Stage::TakeWhile(keeps) => {
                let passes = apply(self, keeps, item.clone().shared())?;
                self.only_if(
                    passes,
                    matches!(stage, Stage::TakeWhile(_)).then_some(id),
                    &mut |this| sink(this, item.clone()),
                )
            }
            Stage::SkipWhile(skips) => {
                let is_skipping = self.load(state).and_then(|flag| self.truth(flag))?;
                let is_skipped = self.short_circuit(is_skipping, false, &mut |this| {
                    apply(this, skips, item.clone().shared())
                })?;
                self.store(state, Value::Bool(is_skipped))?;
                let passes = self.invert(false, Value::Bool(is_skipped))?;
                self.only_if(passes, None, &mut |this| sink(this, item.clone()))
            }
            Stage::FilterMap(function) => {
                apply(self, function, item).and_then(|next| self.unless_none(&next, None, sink))
            }
            Stage::MapWhile(function) => {
                apply(self, function, item).and_then(|next| self.unless_none(&next, Some(id), sink))
            }
            Stage::Scan(_, function) => {
                let next = self.call(
                    function,
                    vec![Value::Mutable(Rc::new(state.clone())), item],
                    &Ty::Any,
                )?;
                self.unless_none(&next, Some(id), sink)
            }
            Stage::FlatMap(function) => match function
                .as_ref()
                .map_or(Ok(item.clone()), |function| apply(self, function, item))?
            {
                option @ Value::Choice(_)
                    if matches!(self.type_of(&option)?, Ty::Adt(Adt::Option, _)) =>
                {
                    self.unless_none(&option, None, sink)
                }
                inner => self
                    .iterate(inner)
                    .and_then(|inner| self.pass_on(&inner, sink)),
            },
        }
    }

    /// Adds one to the counter at `state`, and returns what it was.
    fn count_up(&mut self, state: &Place) -> Run<'a> {
        let index = self.load(state)?;
        let next = self.operate(Operator::Add, index.clone(), Value::usize(1))?;
        self.store(state, next).map(|()| index)
    }

    /// Runs `body` if `holds`, and else breaks from the block `or_end`, if there is one.
    pub(super) fn only_if(
        &mut self,
        holds: Value<'a>,
        or_end: Option<usize>,
        body: &mut dyn FnMut(&mut Self) -> Run<'a, ()>,
    ) -> Run<'a, ()> {
        let holds = self.truth(holds)?;
        let otherwise = &mut |this: &mut Self| {
            or_end.map_or(Ok(Value::Unit), |id| {
                this.exit(Target::Break(id), Value::Unit)
            })
        };
        self.branch(
            holds,
            &mut |this| body(this).map(|()| Value::Unit),
            otherwise,
        )
        .map(drop)
    }

    /// As [`only_if`](Self::only_if), for the content of an `Option`.
    pub(super) fn unless_none(
        &mut self,
        option: &Value<'a>,
        or_end: Option<usize>,
        sink: Sink<'_, 'a>,
    ) -> Run<'a, ()> {
        let some = self.sift(option, "Some")?;
        let content = some.variant.as_ref().and_then(|some| some.parts()?.get(0));
        self.only_if(Value::Bool(some.is_variant), or_end, &mut |this| {
            content.map_or(Ok(()), |content| sink(this, content.clone()))
        })
    }
}
