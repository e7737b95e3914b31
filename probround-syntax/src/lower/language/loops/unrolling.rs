//! Ends the loops and recursions that only a float test ends.
//!
//! One is unrolled until going on is rare, and a run that would go on counts as a failure. Seeded
//! draws only choose where to stop: the analyzer still has to prove how rare that failure is.

use super::draws::Draws;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::value::Value;
use crate::lower::{limits, LIMIT};
use probround_core::{Condition, Origin};

/// The draws show a chance of about one in two to this power.
const BITS_SEEN: usize = 8;
/// How many calls in all may be unrolled where no draw goes. A recursion may branch at each.
const SPARE_CALLS: usize = 64;

/// After so many turns in which no test had a known outcome, only a float test is taken to end them.
const BLIND_TURNS: usize = 24;

/// What a run knows of how far to unroll.
#[derive(Default)]
pub(crate) struct Unrolling {
    /// Whether rare turns are cut off. The first attempt cuts none, since a known integer may yet
    /// end the loop, and every run is then followed to its end.
    cuts: bool,
    /// Whether a turn has been repeated under a float test.
    has_repeated: bool,
    /// The turns and recursive calls since a test last had a known outcome.
    blind_turns: usize,
    /// Whether code that is refused is cut off, where no draw reaches it.
    pub(super) skips: bool,
    /// Whether such code has been met.
    pub(super) has_unreached: bool,
    pub(super) draws: Draws,
    /// The address of each call that is under way.
    calls: Vec<usize>,
    /// The condition under which each of those that are recursive was made.
    recursions: Vec<Condition>,
    spare_calls: usize,
}

impl Unrolling {
    /// The state in which the next run starts.
    pub fn again(&self) -> Self {
        Self {
            cuts: self.cuts,
            skips: self.skips,
            ..Self::default()
        }
    }

    /// Notes the outcome of a test. A known one may be that of a counter which will end a loop.
    pub fn note_test(&mut self, outcome: Condition) {
        if let Condition::Known(_) = outcome {
            self.blind_turns = 0;
        }
    }

    /// Counts a turn, and tells whether the first attempt should stop, so that the next can cut.
    fn gives_up(&mut self) -> bool {
        self.blind_turns += 1;
        self.has_repeated && !self.cuts && self.blind_turns > BLIND_TURNS
    }

    /// After a refusal: whether cutting might avoid it. If so, the next run cuts.
    pub fn learn(&mut self) -> bool {
        (self.has_repeated && !std::mem::replace(&mut self.cuts, true))
            || (self.has_unreached && !std::mem::replace(&mut self.skips, true))
    }
}

impl<'a> Machine<'a> {
    /// Counts a turn of a loop that began with so many `departures`, and would take `len` turns if no
    /// float test ended it.
    pub fn check_exits_within(&mut self, departures: usize, len: i128) -> Run<'a, ()> {
        match usize::try_from(len) {
            Ok(..=limits::OPEN_EXITS) => Ok(()),
            // It may yet be unrolled to its end.
            Ok(..=limits::ELEMENTS) => self.cut_if_rare(departures),
            _ => self.check_open_exits(departures),
        }
    }

    fn cut_if_rare(&mut self, departures: usize) -> Run<'a, ()> {
        let exits = self.departures.len() - departures;
        self.unrolling.has_repeated |= exits >= 2;
        if self.unrolling.cuts && exits >= 2 {
            let earlier = match exits > limits::OPEN_EXITS {
                true => exits - 1,
                false => self.earlier_turn(exits - 2),
            };
            if !self.is_seen(self.departures[departures + earlier].stayed) {
                return self.cut("loop");
            }
        }
        Ok(())
    }

    /// Counts a turn of a loop with no stated end, which began with so many `departures`.
    pub fn check_open_exits(&mut self, departures: usize) -> Run<'a, ()> {
        self.cut_if_rare(departures)?;
        if self.departures.len() - departures > limits::OPEN_EXITS || self.unrolling.gives_up() {
            return self.refuse(
                format!(
                    "only a float comparison ends this loop, and some inputs pass {} of them",
                    limits::OPEN_EXITS
                ),
                "narrow the inputs, or bound it, as in `for _ in 0..20 { if done { break; } ... }`",
            );
        }
        self.spend(1)
    }

    /// Notes the start of the call that is being evaluated, and tells whether it is a recursion
    /// under a float test. That goes to [`leave_call`](Self::leave_call), even if this fails.
    pub fn enter_call(&mut self) -> (bool, Run<'a, ()>) {
        let (call, path) = (self.at.address(), self.builder.path());
        let state = &mut self.unrolling;
        let is_recursive = path != Condition::Known(true) && state.calls.contains(&call);
        state.calls.push(call);
        if !is_recursive {
            return (false, Ok(()));
        }
        state.recursions.push(path);
        state.has_repeated = true;
        if state.gives_up() {
            let help = "bound it by an integer";
            return (
                true,
                self.refuse("only a float comparison ends this recursion", help),
            );
        } else if !state.cuts || self.is_seen(path) {
            return (true, Ok(()));
        }
        let (depth, state) = (self.unrolling.recursions.len(), &self.unrolling);
        let earlier = state.recursions[self.earlier_turn(depth - 1)];
        let has_room = state.spare_calls < SPARE_CALLS && 4 * self.calls < 3 * limits::CALL_DEPTH;
        self.unrolling.spare_calls += 1;
        match has_room && self.is_seen(earlier) {
            true => (true, Ok(())),
            false => (true, self.cut("recursion")),
        }
    }

    pub fn leave_call(&mut self, is_recursive: bool) {
        self.unrolling.calls.pop();
        if is_recursive {
            self.unrolling.recursions.pop();
        }
    }

    /// The turn that no draw may pass, if a run is to be cut after `turn`.
    ///
    /// The draws cannot show a chance as small as is wanted, which is a hundredth of what the
    /// confidence leaves. So the chance is taken to fall by the same factor in each turn.
    fn earlier_turn(&self, turn: usize) -> usize {
        let (mut chance, mut bits) = (self.allowance() / 100.0, 0);
        while chance < 1.0 && bits < 4 * BITS_SEEN {
            (chance, bits) = (2.0 * chance, bits + 1);
        }
        turn * BITS_SEEN / bits.max(BITS_SEEN)
    }

    pub(super) fn allowance(&self) -> f64 {
        match self.judges_answers() {
            true => 0.0,
            false => 1.0 - self.options.settings.confidence,
        }
    }

    /// Whether `condition` holds for any draw.
    pub(super) fn is_seen(&mut self, condition: Condition) -> bool {
        let (program, takes_ends) = (self.builder.program(), self.allowance() == 0.0);
        match condition {
            Condition::Known(holds) => holds,
            Condition::Unknown(test) => self.unrolling.draws.any(program, test, takes_ends),
        }
    }

    fn cut<T>(&mut self, what: &str) -> Run<'a, T> {
        self.assume(format!(
            "A run in which a {what} goes on for longer than it was unrolled counts as a failure"
        ));
        let origin = self.limit(&format!("unrolling this {what}"));
        self.fail_here(origin)
    }

    /// The origin of a limit on `what`, apart from that of the operation which is written here.
    pub(super) fn limit(&mut self, what: &str) -> Origin {
        let outer = self.at;
        self.at = At::Token(outer.span(), outer.address() + 1);
        let origin = self.origin(format_args!("{LIMIT} {what}"));
        self.at = outer;
        origin
    }

    /// Makes a run that gets here a failure, whether it does so in floats or over the reals. In the
    /// second case the program would give the real function a result that it does not have.
    pub(super) fn fail_here<T>(&mut self, origin: Origin) -> Run<'a, T> {
        let never = Condition::Known(false);
        self.builder.require_agreement(never, origin);
        self.builder.require(never, origin);
        self.exit(Target::Panic, Value::Unit)
    }
}
