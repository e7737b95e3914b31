//! Iterators whose items have no position, because closures decide which there are.
//!
//! Each item is pushed through the adaptors in turn, so closures run in Rust's order. One that a
//! float comparison may drop goes on under that condition. An adaptor keeps its state in memory,
//! where branches join it like any variable.

use super::standard_method::Call;
use crate::lower::language::branch::Target;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::memory::Place;
use crate::lower::values::operator::Operator;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

/// The methods of `Iterator` that the standard library's adaptors and consumers pass calls on to.
const SHORTCUTS: [&str; 7] = [
    "nth", "fold", "for_each", "count", "last", "find", "find_map",
];

/// What is done with each item.
pub(crate) type Sink<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, Value<'a>) -> Run<'a, ()>;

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
            ("copied" | "cloned", []) => Stage::Copied,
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

    /// `IntoIterator::into_iter` for a type of the file.
    pub fn iterate_own(&mut self, value: Value<'a>) -> Run<'a, Iter<'a>> {
        if self.is_own_iterator(&value)? {
            for name in SHORTCUTS {
                if self.has_iterator_method(&value, name)? {
                    return self.refuse(
                        format!(
                            "this iterator has its own `{name}`, which may be called \
                            in place of `next`"
                        ),
                        "call `next` in a `while let` loop",
                    );
                }
            }
            return Ok(Iter::streaming(Stream::Own(value)));
        }
        let iter = self.call_trait("IntoIterator", "into_iter", vec![value])?;
        self.nested(self.at, |this| this.iterate(iter))
    }

    pub fn is_own_iterator(&mut self, value: &Value<'a>) -> Run<'a, bool> {
        self.has_iterator_method(value, "next")
    }

    fn has_iterator_method(&mut self, value: &Value<'a>, name: &str) -> Run<'a, bool> {
        let ty = self.type_of(value)?;
        self.written_impl(&ty, "Iterator", name)
    }

    pub fn run_stream(&mut self, stream: &Stream<'a>, sink: Sink<'_, 'a>) -> Run<'a, ()> {
        self.spend(4)?;
        let start = match stream {
            Stream::Staged(_, Stage::Take(0)) => return Ok(()),
            Stream::Staged(_, Stage::SkipWhile(_)) => Value::bool(true),
            Stream::Staged(_, Stage::Scan(start, _))
            | Stream::Own(start)
            | Stream::Successors(start, _) => start.clone(),
            Stream::Staged(..) => Value::usize(0),
            Stream::Borrowed(place) => Value::Mutable(Rc::new(place.clone())),
        };
        let departures = self.departures.len();
        self.breakable(None, false, &mut |this, id| {
            let state = this.memory.push(None, start.clone());
            if let Stream::Staged(inner, stage) = stream {
                return this
                    .each(inner, &mut |this, item| {
                        this.pass(stage, item, &state, id, sink)
                    })
                    .map(|()| Value::Unit);
            }
            loop {
                this.check_open_exits(departures)?;
                let next = this.pull(stream, &state)?;
                this.unless_none(&next, Some(id), sink)?;
            }
        })
        .map(drop)
    }

    /// The next item, as an `Option`, of a stream that has no iterator before it.
    fn pull(&mut self, stream: &Stream<'a>, state: &Place) -> Run<'a> {
        let (now, reference) = (self.load(state)?, Value::Mutable(Rc::new(state.clone())));
        match stream {
            Stream::Successors(_, function) => {
                self.unless_none(&now, None, &mut |this, item| {
                    let next = this.call(function, vec![item.shared()], &Ty::Any)?;
                    this.overwrite(state, next)
                })?;
                Ok(now)
            }
            Stream::Own(_) => self.call_trait(
                "Iterator",
                "next",
                vec![if now.is_reference() { now } else { reference }],
            ),
            _ => self.call_standard("next", vec![now], &Ty::Any),
        }
    }

    /// Passes `item` through `stage`, which ends the iteration by a `break` from the block `id`.
    fn pass(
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
            Stage::Copied => self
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
                    if matches!(
                        self.type_of(&option)?,
                        Ty::Adt(crate::lower::values::shape::Adt::Option, _)
                    ) =>
                {
                    self.unless_none(&option, None, sink)
                }
                inner => self
                    .iterate(inner)
                    .and_then(|inner| self.each(&inner, sink)),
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
    fn only_if(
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
    fn unless_none(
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
