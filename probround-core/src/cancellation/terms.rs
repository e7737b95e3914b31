//! Decides whether a term is fresh, and writes it as a formula of its fresh inputs (step 1).
//!
//! The formula is that of the term's real value, so it does not depend on how products are grouped.
//! Each fresh input stands in it once. All else is *given*: fixed before those inputs are drawn.

use super::additions::{Addition, Term};
use super::variable::Variable;
use crate::bound::Slot;
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::{Binary, Format, Unary};

/// One symbol of a formula in postfix order.
#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    /// A fresh input, by its position in [`Terms::draws`].
    Fresh(usize),
    /// A given number in this range.
    Given(Interval),
    Add,
    Mul,
    Min,
    Max,
    Function(Unary),
}

const MINUS_ONE: Symbol = Symbol::Given(Interval::point(-1.0));
const SQUARE: Symbol = Symbol::Function(Unary::Powi(2));
const ROOT: Symbol = Symbol::Function(Unary::Sqrt);

/// Reads the terms of one sum after another, each in the order of its additions.
pub(super) struct Terms<'a> {
    tape: &'a Tape,
    parts: &'a Parts,
    slots: &'a [Slot],
    /// For each step, whether it depends on a `range` input, which may know of any draw.
    is_chosen: Vec<bool>,
    /// For each step, the number of the last sum that is known to depend on it.
    read_by: Vec<usize>,
    sum: usize,
    /// How many more steps may be marked as read.
    work_left: usize,
    /// Each kind of input met so far: its largest part, its format and its description.
    draws: Vec<(usize, Format, Variable)>,
    /// The last few formulas with their values, since a loop repeats its terms' shapes.
    recent: Vec<(Vec<Symbol>, Option<Variable>)>,
    formula: Vec<Symbol>,
    fresh_inputs: Vec<usize>,
    given_steps: Vec<usize>,
    /// How many more operations of this term may be followed.
    operations_left: usize,
}

const MOST_OPERATIONS: usize = 24;
const MOST_DRAWS: usize = 16;
const MOST_RECENT: usize = 8;

/// Sums may depend on the same steps, but are followed through the tape only this many times in all.
const MOST_PASSES: usize = 8;

impl<'a> Terms<'a> {
    pub fn new(tape: &'a Tape, parts: &'a Parts, slots: &'a [Slot]) -> Self {
        let mut is_chosen = vec![false; slots.len()];
        for index in tape.first_input()..slots.len() {
            let step = &tape.steps[index];
            is_chosen[index] = match step.kind {
                Kind::Input => !parts.is_random(index - tape.first_input()),
                _ => is_chosen[step.a] || is_chosen[step.b] || is_chosen[step.c],
            };
        }
        Self {
            tape,
            parts,
            slots,
            is_chosen,
            read_by: vec![0; slots.len()],
            sum: 0,
            work_left: MOST_PASSES * slots.len(),
            draws: Vec::new(),
            recent: Vec::new(),
            formula: Vec::new(),
            fresh_inputs: Vec::new(),
            given_steps: Vec::new(),
            operations_left: 0,
        }
    }

    /// Makes every input unread again.
    pub fn start_sum(&mut self) {
        self.sum += 1;
    }

    /// The term of `addition`, if it has inputs on which neither the sum so far, nor its own given
    /// parts, nor any earlier addition that was found fresh depends.
    pub fn fresh(&mut self, addition: &Addition) -> Option<&Variable> {
        if self.is_chosen[addition.step] || self.work_left == 0 {
            return None;
        }
        self.mark_read(addition.so_far);
        self.formula.clear();
        self.fresh_inputs.clear();
        self.operations_left = MOST_OPERATIONS;
        match addition.term {
            Term::Step(step) => self.write(step),
            Term::Product(a, b) => self.write_product(vec![(a, 1), (b, 1)]),
            Term::Lane => return None,
        }
        while let Some(step) = self.given_steps.pop() {
            self.mark_read(step);
        }
        let mut is_fresh = !self.fresh_inputs.is_empty();
        for &input in &self.fresh_inputs {
            is_fresh &= !self.is_read(input);
        }
        self.mark_read(addition.step);
        if !is_fresh {
            return None;
        }
        let known = self.recent.iter().position(|old| old.0 == self.formula);
        if known.is_none() {
            self.recent.truncate(MOST_RECENT - 1);
            self.recent.insert(0, (self.formula.clone(), self.value()));
        }
        self.recent[known.unwrap_or(0)].1.as_ref()
    }

    fn is_read(&self, step: usize) -> bool {
        self.read_by[step] == self.sum
    }

    /// Marks `step` and all that it depends on.
    fn mark_read(&mut self, step: usize) {
        if self.is_read(step) {
            return;
        }
        self.read_by[step] = self.sum;
        let mut open = vec![step];
        while let Some(index) = open.pop() {
            self.work_left = self.work_left.saturating_sub(1);
            let step = &self.tape.steps[index];
            for operand in [step.a, step.b, step.c] {
                if self.read_by[operand] != self.sum {
                    self.read_by[operand] = self.sum;
                    open.push(operand);
                }
            }
        }
    }

    /// Appends the formula of `index`, which is one given number unless it has a fresh input.
    fn write(&mut self, index: usize) {
        let (start, inputs) = (self.formula.len(), self.fresh_inputs.len());
        let step = &self.tape.steps[index];
        match step.kind {
            _ if self.is_read(index) => {}
            Kind::Input => self.write_input(index),
            _ if self.operations_left == 0 => {}
            Kind::Mul | Kind::Square | Kind::Div => self.write_product(vec![(index, 1)]),
            Kind::Convert => self.write_operation(&[step.a], &[]),
            Kind::Neg => self.write_operation(&[step.a], &[MINUS_ONE, Symbol::Mul]),
            Kind::Add => self.write_operation(&[step.a, step.b], &[Symbol::Add]),
            Kind::Sub => {
                self.write_operation(&[step.a, step.b], &[MINUS_ONE, Symbol::Mul, Symbol::Add]);
            }
            Kind::MulAdd => {
                self.operations_left -= 1;
                self.write_product(vec![(step.a, 1), (step.b, 1)]);
                self.write_operation(&[step.c], &[Symbol::Add]);
            }
            Kind::Unary(function) => self.write_operation(&[step.a], &[Symbol::Function(function)]),
            Kind::Binary(Binary::Powf) => {
                if let Some(power) = self.power_with_exponent(step.b) {
                    self.write_operation(&[step.a], &[Symbol::Function(power)]);
                }
            }
            Kind::Binary(Binary::Hypot) => {
                self.write_operation(&[step.a], &[SQUARE]);
                self.write_operation(&[step.b], &[SQUARE, Symbol::Add, ROOT]);
            }
            Kind::Binary(Binary::Min) => self.write_operation(&[step.a, step.b], &[Symbol::Min]),
            Kind::Binary(Binary::Max) => self.write_operation(&[step.a, step.b], &[Symbol::Max]),
            _ => {}
        }
        if self.fresh_inputs.len() == inputs {
            self.formula.truncate(start);
            self.formula.push(Symbol::Given(self.slots[index].range));
            self.given_steps.push(index);
        }
    }

    fn write_operation(&mut self, operands: &[usize], symbols: &[Symbol]) {
        self.operations_left = self.operations_left.saturating_sub(1);
        for &operand in operands {
            self.write(operand);
        }
        self.formula.extend_from_slice(symbols);
    }

    /// The function that `powf` is with this `exponent`, if that is a whole constant or a half.
    fn power_with_exponent(&self, exponent: usize) -> Option<Unary> {
        let known = self.tape.constants.get(exponent)?;
        match known.stored {
            _ if !known.is_exact() => None,
            0.5 => Some(Unary::Sqrt),
            whole => (f64::from(whole as i32) == whole).then_some(Unary::Powi(whole as i32)),
        }
    }

    /// A second use of an input is left as given. That marks it read, so the term is not fresh.
    fn write_input(&mut self, index: usize) {
        if self.fresh_inputs.contains(&index) {
            return;
        }
        let input = index - self.tape.first_input();
        let (root, format) = (self.parts.roots[input], self.tape.steps[index].format);
        let is_same = |draw: &(usize, Format, Variable)| draw.0 == root && draw.1 == format;
        let known = self.draws.iter().position(is_same);
        let draw = known.unwrap_or(self.draws.len());
        if draw == MOST_DRAWS {
            return;
        } else if known.is_none() {
            let (law, part) = (self.parts.law(input), self.parts.all[root].range);
            self.draws
                .push((root, format, Variable::input(law, part, &format)));
        }
        self.fresh_inputs.push(index);
        self.formula.push(Symbol::Fresh(draw));
    }

    /// Appends the product of steps to the given powers. Equal factors are gathered first, so that
    /// `m * v * v` uses `v` once.
    fn write_product(&mut self, mut open: Vec<(usize, i32)>) {
        let mut factors: Vec<(usize, i32)> = Vec::new();
        while let Some((index, power)) = open.pop() {
            let step = &self.tape.steps[index];
            let is_product = matches!(step.kind, Kind::Mul | Kind::Square | Kind::Div);
            if is_product && self.operations_left > 0 && !self.is_read(index) {
                self.operations_left -= 1;
                let sign = if step.kind == Kind::Div { -1 } else { 1 };
                open.push((step.a, power));
                open.push((step.b, sign * power));
            } else if let Some(same) = factors.iter_mut().find(|factor| factor.0 == index) {
                same.1 += power;
            } else {
                factors.push((index, power));
            }
        }
        for (count, (index, power)) in factors.into_iter().enumerate() {
            self.write(index);
            if power != 1 {
                self.formula.push(Symbol::Function(Unary::Powi(power)));
            }
            if count > 0 {
                self.formula.push(Symbol::Mul);
            }
        }
    }

    /// The value of the formula, unless a part of it may be unbounded or undefined.
    fn value(&self) -> Option<Variable> {
        let mut stack: Vec<Variable> = Vec::new();
        for &symbol in &self.formula {
            let value = match symbol {
                Symbol::Fresh(draw) => self.draws[draw].2,
                Symbol::Given(range) => Variable::given(range),
                Symbol::Add => stack.pop()?.plus(&stack.pop()?),
                Symbol::Mul => stack.pop()?.times(&stack.pop()?),
                Symbol::Min => stack.pop()?.clipped(&stack.pop()?, Interval::min),
                Symbol::Max => stack.pop()?.clipped(&stack.pop()?, Interval::max),
                Symbol::Function(function) => stack.pop()?.through(function)?,
            };
            if !value.range.is_bounded() {
                return None;
            }
            stack.push(value);
        }
        stack.pop()
    }
}
