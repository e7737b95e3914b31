//! Iterators whose items have no position, because closures decide which there are.
//!
//! Each item is pushed through the adaptors in turn, so closures run in Rust's order. One that a
//! float comparison may drop goes on under that condition. An adaptor keeps its state in memory,
//! where branches join it like any variable.

use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location::Location;
use crate::lower::values::memory::Place;
use crate::lower::values::operator::Operator;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

/// The methods of `Iterator` that the standard library's adaptors and consumers pass calls on to.
const SHORTCUTS: [&str; 10] = [
    "nth", "fold", "for_each", "count", "last", "find", "find_map", "reduce", "min_by", "max_by",
];

/// What is done with each item.
pub(crate) type Sink<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, Value<'a>) -> Run<'a, ()>;

impl<'a> Machine<'a> {
    /// `IntoIterator::into_iter` for a type from source.
    pub fn iterate_own(&mut self, value: Value<'a>) -> Run<'a, Iter<'a>> {
        if self.is_own_iterator(&value)? {
            self.check_shortcuts(&value, "Iterator", &SHORTCUTS)?;
            return Ok(Iter::streaming(Stream::Own(value, false)));
        }
        let iter = self.call_trait("IntoIterator", "into_iter", vec![value])?;
        self.nested(self.at, |this| this.iterate(iter))
    }

    pub fn is_own_iterator(&mut self, value: &Value<'a>) -> Run<'a, bool> {
        let ty = self.type_of(value)?;
        self.written_impl(&ty, "Iterator", "next")
    }

    /// Refuses an iterator that defines one of these methods of the trait `owner` itself.
    pub(super) fn check_shortcuts(
        &mut self,
        value: &Value<'a>,
        owner: &str,
        names: &[&str],
    ) -> Run<'a, ()> {
        let ty = self.type_of(value)?;
        for name in names {
            if self.written_impl(&ty, owner, name)? {
                return self.refuse(
                    format!("this iterator has its own `{name}`, which may be called in place of `next`"),
                    "call `next` in a `while let` loop",
                );
            }
        }
        Ok(())
    }

    pub fn run_stream(&mut self, stream: &Stream<'a>, sink: Sink<'_, 'a>) -> Run<'a, ()> {
        self.spend(4)?;
        let start = match stream {
            Stream::Staged(_, Stage::Take(0)) => return Ok(()),
            Stream::Spent => {
                return self.refuse(
                    "this iterator may go on after its end",
                    "stop at the first `None`",
                )
            }
            Stream::Chain(a, b) => {
                return self.pass_on(a, sink).and_then(|()| self.pass_on(b, sink))
            }
            Stream::Either(choice) => return self.run_either(choice, sink),
            // An adaptor that knows that no item is left need not make those that it skips.
            Stream::Staged(inner, Stage::Skip(count)) if inner.len <= *count => {
                let before = self.memory.values.clone();
                self.pass_on(inner, &mut |_, _| Ok(()))?;
                return self.forget_changes(&before, "skip");
            }
            Stream::Staged(_, Stage::SkipWhile(_)) => Value::bool(true),
            Stream::Staged(_, Stage::Scan(start, _))
            | Stream::Own(start, _)
            | Stream::Counted(start, _)
            | Stream::Successors(start, _) => start.clone(),
            Stream::Generated(function, _) => self.with_state(function)?,
            Stream::Staged(..) => Value::usize(0),
            Stream::Borrowed(place, _) => Value::Mutable(Rc::new(place.clone())),
        };
        let departures = self.departures.len();
        self.breakable(None, false, &mut |this, id| {
            let state = this.memory.push(None, start.clone());
            if let Stream::Staged(inner, stage) = stream {
                let mut before = this
                    .may_stop_early(inner, stage)
                    .then(|| this.memory.values.clone());
                let each = &mut |this: &mut Self, item| {
                    if let (Some(before), Stage::Zip { other, .. }) = (&before, stage) {
                        let count = this.load(&state)?;
                        let is_over = this.operate(
                            Operator::GreaterOrEqual,
                            count,
                            Value::usize(other.len.min(limits::STEPS as i128) as usize),
                        )?;
                        this.only_if(is_over, None, &mut |this| {
                            this.forget_changes(before, "zip")
                        })?;
                    }
                    this.pass(stage, item, &state, id, sink)?;
                    before = before.take().map(|_| this.memory.values.clone());
                    Ok(())
                };
                return this.pass_on(inner, each).map(|()| Value::Unit);
            }
            loop {
                this.check_open_exits(departures)?;
                let next = this.pull(stream, &state)?;
                this.unless_none(&next, Some(id), sink)?;
            }
        })
        .map(drop)
    }

    /// Runs the iterator in each of the cases of `choice`, which may be behind a reference.
    fn run_either(&mut self, choice: &Value<'a>, sink: Sink<'_, 'a>) -> Run<'a, ()> {
        let (location, cases) = self.follow(Location::Temporary(choice.clone()))?;
        self.split(&cases, &mut |this, case| {
            let items = this.iterate(location.of_case(case).into_item())?;
            this.pass_on(&items, sink).map(|()| Value::Unit)
        })
        .map(drop)
    }

    /// Whether `stage` is a `zip` that may or may not ask `first` for an item after the last pair.
    /// It does ask, unless it trusts both lengths, and then how it is used up decides.
    fn may_stop_early(&self, mut first: &Iter<'a>, stage: &Stage<'a>) -> bool {
        if !matches!(
            stage,
            Stage::Zip {
                is_first: false,
                ..
            }
        ) {
            return false;
        }
        loop {
            first = match first.stream() {
                Some(Stream::Staged(
                    inner,
                    Stage::Map(_)
                    | Stage::Copied
                    | Stage::Cloned
                    | Stage::Enumerate
                    | Stage::Skip(_)
                    | Stage::Take(_)
                    | Stage::Zip { .. },
                )) => inner,
                Some(Stream::Borrowed(..)) => return self.models.is_folding,
                Some(Stream::Staged(_, stage)) => return matches!(stage, Stage::FlatMap(_)),
                Some(Stream::Own(..) | Stream::Successors(..)) => return false,
                _ => return true,
            };
        }
    }

    /// Makes each variable that has changed since `before` unknown, because the adaptor `name` is
    /// free not to run the code that changed it.
    fn forget_changes(&mut self, before: &List<Value<'a>>, name: &str) -> Run<'a, ()> {
        let refusal = self.refusal(
            format!("Rust does not say how many items this `{name}` takes, and that matters here"),
            "cut the iterator to the length that you mean with `take`",
        );
        let now = self.memory.values.clone();
        for index in before.differences(&now) {
            if let (Some(old), Some(new)) = (before.window(index, 1), now.window(index, 1)) {
                if !self.is_unchanged(&old, &new)? {
                    let place = self.memory.variables[index].place();
                    self.store(&place, Value::unknown(Ty::Any, refusal.clone()))?;
                }
            }
        }
        Ok(())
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
            Stream::Own(_, is_backward) => {
                self.models.own_pulls += 1;
                let (owner, name) = match is_backward {
                    true => ("DoubleEndedIterator", "next_back"),
                    false => ("Iterator", "next"),
                };
                self.call_trait(
                    owner,
                    name,
                    vec![if now.is_reference() { now } else { reference }],
                )
            }
            Stream::Generated(_, is_optional) => {
                let item = self.call(&now, Vec::new(), &Ty::Any)?;
                if *is_optional {
                    Ok(item)
                } else {
                    self.option(Some(item))
                }
            }
            Stream::Counted(_, within) => {
                let [item, next] = self.count_on(now, within)?;
                self.store(state, next).map(|()| item)
            }
            Stream::Borrowed(_, true) => self.call_standard("next_back", vec![now], &Ty::Any),
            _ => self.call_standard("next", vec![now], &Ty::Any),
        }
    }
}
