//! Control flow that depends on a float comparison.
//!
//! Both arms are run, each from the same state, and what they leave is joined by `select`. An arm
//! that exits early is put aside as a [`Departure`]. The run goes on under the opposite condition
//! until it reaches the departure's target, where the two are joined.

use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::list::List;
use crate::lower::values::value::Value;
use probround_core::Condition;

/// Where an early exit goes. Loops are numbered by their position in [`Machine::loops`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Return,
    Break(usize),
    Continue(usize),
    /// Nowhere: the program already counts every run that gets here as a failure.
    Panic,
}

pub(crate) struct Exit<'a> {
    pub target: Target,
    pub value: Value<'a>,
}

/// An exit that is taken if its condition holds and that of no earlier departure does.
pub(crate) struct Departure<'a> {
    exit: Exit<'a>,
    condition: Condition,
    /// Whether a run gets past it, and past all the branches around it.
    pub stayed: Condition,
    state: List<Value<'a>>,
}

/// How the path that is being run ends, with its state.
struct Ending<'a> {
    outcome: Result<Value<'a>, Exit<'a>>,
    state: List<Value<'a>>,
}

/// Code to run, perhaps under a condition.
pub(crate) type Arm<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>) -> Run<'a>;

impl<'a> Machine<'a> {
    pub fn exit<T>(&mut self, target: Target, value: Value<'a>) -> Run<'a, T> {
        self.known.types.doubt();
        Err(Stop::Exit(Box::new(Exit { target, value })))
    }

    pub fn panic<T>(&mut self) -> Run<'a, T> {
        let origin = self.origin("panic");
        self.builder.require(Condition::Known(false), origin);
        self.exit(Target::Panic, Value::Unit)
    }

    /// `if condition { then } else { otherwise }`
    pub fn branch(
        &mut self,
        condition: Condition,
        then: Arm<'_, 'a>,
        otherwise: Arm<'_, 'a>,
    ) -> Run<'a> {
        if let Condition::Known(holds) = condition {
            self.known.types.doubt();
            self.unrolling.note_test(condition);
            return if holds { then(self) } else { otherwise(self) };
        }
        let origin = self.origin("branch");
        let opposite = self.builder.not(condition, origin);
        let before = self.memory.values.clone();
        let mut departures = Vec::new();
        let first = self.arm(condition, then, &mut departures)?;
        self.memory.values = before;
        let second = self.arm(opposite, otherwise, &mut departures)?;
        let ending = self.join(condition, first, second, &mut departures)?;
        self.resume(ending, departures)
    }

    /// `a && b` or `a || b`, where `b` is run only if `a` is not `decisive`.
    pub fn short_circuit(
        &mut self,
        a: Condition,
        decisive: bool,
        b: Arm<'_, 'a>,
    ) -> Run<'a, Condition> {
        let decided = &mut |_: &mut Self| Ok(Value::bool(decisive));
        let value = if decisive {
            self.branch(a, decided, b)
        } else {
            self.branch(a, b, decided)
        }?;
        self.truth(value)
    }

    /// Runs `each` on every value that `value` may be.
    pub fn split(
        &mut self,
        value: &Value<'a>,
        each: &mut dyn FnMut(&mut Self, &Value<'a>) -> Run<'a>,
    ) -> Run<'a> {
        let Value::Choice(choice) = value else {
            return each(self, value);
        };
        let each = std::cell::RefCell::new(each);
        let run = |this: &mut Self, value| {
            this.nested(this.at, |this| this.split(value, &mut **each.borrow_mut()))
        };
        self.branch(
            choice.condition,
            &mut |this| run(this, &choice.then),
            &mut |this| run(this, &choice.otherwise),
        )
    }

    /// Runs `body`, and takes the value of any exit from it to `target`.
    pub fn catch(&mut self, target: Target, body: Arm<'_, 'a>) -> Run<'a> {
        let (first, variables) = (self.departures.len(), self.memory.len());
        let result = match target {
            Target::Return => {
                let (is_recursive, entered) = self.enter_call();
                let result = entered.and_then(|()| body(self));
                self.leave_call(is_recursive);
                result
            }
            _ => body(self),
        };
        let result = match self.unless_unreached(result) {
            Err(Stop::Exit(exit)) if exit.target == target => Ok(exit.value),
            result => result,
        };
        self.memory.truncate(variables);
        if self.departures.len() == first
            || !self.departures[first..]
                .iter()
                .any(|departure| departure.exit.target == target)
        {
            return result;
        }
        let ending = self.ending(result)?;
        self.gather(target, first, ending)
    }

    /// Joins the departures from `first` on that go to `target` with the path that ends there.
    fn gather(&mut self, target: Target, first: usize, mut ending: Ending<'a>) -> Run<'a> {
        let origin = self.origin("branch");
        let (mut arrived, mut passing) = (Vec::new(), Vec::new());
        let mut none_arrived = Condition::Known(true);
        for mut departure in self.suspend(first) {
            if departure.exit.target == target {
                let stayed = self.builder.not(departure.condition, origin);
                none_arrived = self.builder.and(none_arrived, stayed, origin);
                departure.state.truncate(self.memory.len());
                arrived.push(departure);
            } else {
                departure.condition = self.builder.and(none_arrived, departure.condition, origin);
                passing.push(departure);
            }
        }
        for Departure {
            exit,
            condition,
            state,
            ..
        } in arrived.into_iter().rev()
        {
            let arrival = Ending {
                outcome: Ok(exit.value),
                state,
            };
            ending = match ending.outcome {
                Ok(_) => self.join(condition, arrival, ending, &mut passing)?,
                Err(exit) => {
                    depart(&mut passing, exit, none_arrived, ending.state);
                    arrival
                }
            };
        }
        self.resume(ending, passing)
    }

    /// Runs one arm, and moves the departures from it to `departures`.
    fn arm(
        &mut self,
        condition: Condition,
        body: Arm<'_, 'a>,
        departures: &mut Vec<Departure<'a>>,
    ) -> Run<'a, Ending<'a>> {
        let (first, variables) = (self.departures.len(), self.memory.len());
        let origin = self.origin("branch");
        self.builder.enter(condition, origin);
        let result = body(self);
        let result = self.unless_unreached(result);
        self.memory.truncate(variables);
        let ending = self.ending(result)?;
        let inner = self.suspend(first);
        self.builder.leave();
        for mut departure in inner {
            departure.condition = self.builder.and(condition, departure.condition, origin);
            departures.push(departure);
        }
        Ok(ending)
    }

    fn ending(&self, result: Run<'a>) -> Run<'a, Ending<'a>> {
        let outcome = match result {
            Ok(value) => Ok(value),
            Err(Stop::Exit(exit)) => Err(*exit),
            Err(refused) => return Err(refused),
        };
        Ok(Ending {
            outcome,
            state: self.memory.values.clone(),
        })
    }

    /// The path that goes on after a branch. An arm that exits becomes a departure.
    fn join(
        &mut self,
        condition: Condition,
        then: Ending<'a>,
        otherwise: Ending<'a>,
        departures: &mut Vec<Departure<'a>>,
    ) -> Run<'a, Ending<'a>> {
        let origin = self.origin("branch");
        Ok(match (then.outcome, otherwise.outcome) {
            (Ok(a), Ok(b)) => {
                self.same_type(&a, &b)?;
                let state = self.merge_lists(condition, &then.state, &otherwise.state)?;
                Ending {
                    outcome: Ok(self.merge(condition, &a, &b)?),
                    state,
                }
            }
            (outcome, Err(exit)) if outcome.is_ok() || exit.target == Target::Panic => {
                depart(
                    departures,
                    exit,
                    self.builder.not(condition, origin),
                    otherwise.state,
                );
                Ending {
                    outcome,
                    state: then.state,
                }
            }
            (first, outcome) => {
                if let Err(exit) = first {
                    depart(departures, exit, condition, then.state);
                }
                Ending {
                    outcome,
                    state: otherwise.state,
                }
            }
        })
    }

    /// Takes the departures from `first` on, and stops relying on their conditions being false.
    fn suspend(&mut self, first: usize) -> Vec<Departure<'a>> {
        let departures = self.departures.split_off(first);
        departures.iter().for_each(|_| self.builder.leave());
        departures
    }

    /// Goes on from `ending`, where none of `departures` is taken.
    fn resume(&mut self, ending: Ending<'a>, departures: Vec<Departure<'a>>) -> Run<'a> {
        let origin = self.origin("branch");
        for mut departure in departures {
            let stayed = self.builder.not(departure.condition, origin);
            self.builder.enter(stayed, origin);
            departure.stayed = self.builder.path();
            self.departures.push(departure);
        }
        self.memory.values = ending.state;
        ending.outcome.map_err(|exit| Stop::Exit(Box::new(exit)))
    }
}

fn depart<'a>(
    departures: &mut Vec<Departure<'a>>,
    exit: Exit<'a>,
    condition: Condition,
    state: List<Value<'a>>,
) {
    if exit.target != Target::Panic {
        departures.push(Departure {
            exit,
            condition,
            stayed: Condition::Known(true),
            state,
        });
    }
}
