//! Loops and recursion that only a float test ends.
//!
//! Each must end for every argument, since a compiled function that hangs would stop the hunt.

use super::condition::Condition;
use super::{Generator, Term};
use crate::law::{Family, Law};
use crate::reference::{Id, Step};

/// The turns that the meaning is written out for. A draw that needs more is not judged.
const TURNS: usize = 24;

/// A loop on a `state` and a `total`, and what they start from.
struct Loop {
    start: Term,
    goes_on: Condition,
    next: Term,
}

impl Generator {
    pub(super) fn open_loop(&mut self) -> Term {
        // What `args` makes may be anything at all.
        self.makes_arguments = false;
        let (x, width) = (self.loop_input(), self.width);
        let zero = self.literal(0.0, width);
        let (state, total) = (
            self.placeholder("state", &x),
            self.placeholder("total", &zero),
        );
        let Loop {
            start,
            goes_on,
            next,
        } = self.loop_on(&x, &state);
        let one = self.literal(1.0, width);
        let gain = self.random.pick(&[&one, &state]);
        let more = self.operator("+", &total, gain);
        let result = self.random.pick(&[&state, &state, &total]).clone();

        let (mut turns, mut now): (Vec<[Id; 2]>, _) = (Vec::new(), [start.id, zero.id]);
        for _ in 0..TURNS {
            let values = [(state.id, now[0]), (total.id, now[1])];
            turns.push([goes_on.id, result.id].map(|id| self.repeat(id, &values)));
            now = [next.id, more.id].map(|id| self.repeat(id, &values));
        }
        let unknown = self.push(Step::Unknown);
        let first = |later, &[goes_on, ended]: &[Id; 2]| self.apply("if", &[goes_on, later, ended]);
        let id = turns.iter().rev().fold(unknown, first);

        let [start, zero, test, next, more, result] = [
            &start.text,
            &zero.text,
            &goes_on.text,
            &next.text,
            &more.text,
            &result.text,
        ];
        let declared = format!("let (mut state, mut total) = ({start}, {zero});");
        let turn = format!("total = {more}; state = {next};");
        let text = match self.random.below(3) {
            0 => format!("{{ {declared} while {test} {{ {turn} }} {result} }}"),
            1 => format!("{{ {declared} loop {{ if !{test} {{ break {result}; }} {turn} }} }}"),
            _ => {
                let (name, x) = (self.fresh_name("turn"), &x.text);
                self.items.push(format!(
                    "fn {name}({x}: {width}, state: {width}, total: {width}) -> {width} \
                     {{ if {test} {{ {name}({x}, {next}, {more}) }} else {{ {result} }} }}"
                ));
                format!("{name}({x}, {start}, {zero})")
            }
        };
        self.bind(&Term { text, width, id })
    }

    /// A variable from about 0.5 to 10. A long tail makes the last turns rare.
    fn loop_input(&mut self) -> Term {
        let x = match self.random.below(3) {
            0 => {
                let family = self
                    .random
                    .pick(&[Family::Exponential(1.5), Family::Normal(1.0, 1.0)]);
                let within = Some((0.5, 10.0));
                self.scalar_with(Law { family, within }, self.width)
            }
            _ => {
                let most = self.random.pick(&[1.5, 4.0, 10.0]);
                self.scalar_between(0.5, most)
            }
        };
        let size =
            (1.0 - self.promise.confidence).max(0.01) * self.random.pick(&[0.0, 0.01, 0.1, 0.5]);
        let x = if size > 0.0 {
            self.shifted(&x, size)
        } else {
            x
        };
        self.bind(&x)
    }

    fn loop_on(&mut self, x: &Term, state: &Term) -> Loop {
        let number = |this: &mut Self, choices: &[f64]| {
            let value = this.random.pick(choices);
            this.literal(value, x.width)
        };
        let (start, measure, limit, next) = match self.random.below(4) {
            // Scaling into a range
            0 => {
                let factor = number(self, &[0.5, 0.7]);
                let next = self.operator("*", state, &factor);
                (x.clone(), state.clone(), number(self, &[1.0, 0.1]), next)
            }
            // Wrapping by subtraction
            1 => {
                let period = number(self, &[1.0, 0.7, 3.1]);
                let next = self.operator("-", state, &period);
                (x.clone(), state.clone(), period, next)
            }
            // The terms of a series, whose ratio is at most a half
            2 => {
                let shrink = number(self, &[0.05, 0.02]);
                let ratio = self.operator("*", x, &shrink);
                let next = self.operator("*", state, &ratio);
                (x.clone(), state.clone(), number(self, &[1e-2, 1e-4]), next)
            }
            // Newton's method for a square root
            _ => {
                let (half, quotient) = (number(self, &[0.5]), self.operator("/", x, state));
                let (sum, square) = (
                    self.operator("+", state, &quotient),
                    self.operator("*", state, state),
                );
                let excess = self.operator("-", &square, x);
                let measure = self.call(("abs", "fabs"), &[&excess]);
                let next = self.operator("*", &half, &sum);
                (
                    number(self, &[1.0, 3.0]),
                    measure,
                    number(self, &[1e-1, 1e-4]),
                    next,
                )
            }
        };
        let operator = self.random.pick(&[">", ">="]);
        Loop {
            start,
            goes_on: self.test(operator, &measure, &limit),
            next,
        }
    }
}
