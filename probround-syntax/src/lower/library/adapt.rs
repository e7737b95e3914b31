//! The adaptors that keep the positions of items, and the choice between those and a stream.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::{Iter, Source, ENDLESS};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::stream::{Stage, Stream};

impl<'a> Machine<'a> {
    /// The iterator that an adaptor makes, if `call` is of one.
    pub fn adapted(&mut self, iter: Iter<'a>, call: &Call<'_, 'a>) -> Run<'a, Option<Iter<'a>>> {
        let name = call.name;
        // A function that no item reaches may have decided a type.
        self.known.types.doubt();
        let drops_items = iter.calls && name == "skip";
        if let Some(stage) = self.stage(call, iter.stream().is_some() || drops_items)? {
            return Ok(Some(Iter::streaming(Stream::Staged(iter, stage))));
        }
        if name == "cycle" {
            self.clone_of(iter.clone().into())?;
        }
        if iter.calls && matches!(name, "step_by" | "cycle" | "peekable") {
            let adapt = |this: &mut Self, iter| match this.adapted(iter, call)? {
                Some(adapted) => Ok(adapted),
                None => this.no_method(name, &call.receiver),
            };
            return self.by_position(iter, name, &adapt).map(Some);
        }
        let len = iter.len;
        Ok(Some(match (name, &call.arguments[..]) {
            ("into_iter" | "fuse" | "peekable", []) => iter,
            ("map", [function]) => Iter::new(Source::Map(iter, function.clone()), len),
            ("copied", []) => Iter::new(Source::Copied(iter), len),
            ("cloned", []) => Iter::new(Source::Cloned(iter), len),
            ("enumerate", []) => Iter::new(
                Source::Zip(Iter::new(Source::Integers(Numeric::USIZE), len), iter),
                len,
            ),
            ("take", [count]) => iter.cut_to(self.count(count)? as i128),
            ("skip", [count]) => iter.skip(self.count(count)? as i128),
            ("rev", []) => self.backward(iter, name)?,
            ("step_by", [step]) => match self.count(step)? as i128 {
                0 => return self.panic(),
                step => Iter {
                    stride: iter.stride.saturating_mul(step),
                    len: (len + step - 1) / step,
                    ..iter
                },
            },
            ("cycle", []) => Iter::new(Source::Cycle(iter), if len == 0 { 0 } else { ENDLESS }),
            ("zip", [other]) => {
                let other = self.iterate(other.clone())?;
                if other.stream().is_some() {
                    // The stream has to lead, so the first must not show that it runs second.
                    let (first, second) = (
                        self.settled(iter, name)?,
                        Stream::Staged(other, Stage::Take(len)),
                    );
                    return Ok(Some(Iter::streaming(Stream::Staged(
                        Iter::streaming(second),
                        Stage::Zip {
                            other: first,
                            is_first: true,
                        },
                    ))));
                }
                let shorter = len.min(other.len);
                // Rust may make one more item of the first before it finds the second empty.
                let iter = if len > shorter {
                    self.settled(iter.cut_to(shorter + 1), name)?
                } else {
                    iter
                };
                Iter::new(Source::Zip(iter, other.cut_to(shorter)), shorter)
            }
            ("chain", [other]) => {
                let other = self.iterate(other.clone())?;
                if iter.stream().is_some() || other.stream().is_some() {
                    return Ok(Some(Iter::streaming(Stream::Chain(iter, other))));
                }
                if !iter.calls && !other.calls && len > 0 && other.len > 0 {
                    let (first, second) = (self.item(&iter, 0)?, self.item(&other, 0)?);
                    self.same_type(&first, &second)?;
                }
                let len = len + other.len;
                Iter::new(Source::Chain(iter, other), len)
            }
            _ => return Ok(None),
        }))
    }
}
