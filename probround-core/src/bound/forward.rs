//! Encloses each step's value in every run from the real to the float one.

use super::{rounding, Evaluator, Failure, Slot};
use crate::function::Local;
use crate::numbers::interval::{greater, lesser, Interval};
use crate::tape::{Kind, Step};
use crate::{Binary, Fault, Unary};

/// How many operations back the sign of a zero is traced.
const DEEPEST: usize = 6;

impl Evaluator<'_> {
    /// Fills the slots for the box in which the real draws are `draws`.
    pub fn enclose(&mut self, draws: &[Interval]) {
        let (steps, first_input) = (&*self.tape.steps, self.tape.first_input());
        self.work += self.cost;
        self.enclose_ideal(draws);
        (self.is_ruled_out, self.is_guarded) = (false, false);
        self.forget_jumps();
        let mut index = first_input;
        while index < steps.len() {
            let step = &steps[index];
            let outcome = match step.kind {
                Kind::Input => self.input(index, step, draws[index - first_input]),
                _ => self.operation(index, step),
            };
            if let Err(fault) = outcome {
                self.slots[index].failure = Some(Failure::at(self.tape, index, fault));
            }
            if self.correlated.is_some() {
                self.store_form(index, step);
            }
            index += 1;
        }
        if let Some(ideal) = &self.ideal {
            self.is_ruled_out = ideal.is_ruled_out;
        }
    }

    fn input(&mut self, index: usize, step: &Step, draw: Interval) -> Result<(), Fault> {
        if !draw.is_bounded() {
            return Err(Fault::UnboundedInput);
        }
        let slot = &mut self.slots[index];
        slot.range = step.format.round(draw);
        if !slot.range.is_bounded() {
            return Err(Fault::Overflow);
        }
        slot.failure = None;
        if let Some(ideal) = self.ideal_slot(index) {
            (self.slots[index].range, self.slots[index].least) = (ideal.range, ideal.least);
        } else if self.tracks_errors {
            self.slots[index].least = 0.0;
            let Slot { range, limits, .. } = self.slots[index];
            self.slots[index].range = self.apply_facts(index, range, limits, 0.0);
        }
        let slot = &mut self.slots[index];
        slot.quantum = step
            .format
            .quantum(Interval::point(greater(slot.least, slot.range.mig())));
        Ok(())
    }

    /// Fills the slot of an operation, whose operands' slots are filled.
    pub(super) fn operation(&mut self, index: usize, step: &Step) -> Result<(), Fault> {
        let slots = &mut *self.slots;
        if let Kind::Select = step.kind {
            self.select(index, step);
            return Ok(());
        }
        if let (None, None, None) = (
            &slots[step.a].failure,
            &slots[step.b].failure,
            &slots[step.c].failure,
        ) {
            slots[index].failure = None;
        } else {
            slots[index].failure = slots[step.a]
                .failure
                .or(slots[step.b].failure)
                .or(slots[step.c].failure);
            return Ok(());
        }
        let (a, b) = (slots[step.a].range, slots[step.b].range);
        let mut exact = match step.kind {
            Kind::Add => a + b,
            Kind::Sub => a - b,
            Kind::Mul if self.tracks_errors => (a * b).intersect(self.signs_of_product(index)),
            Kind::Mul => a * b,
            Kind::Square => a.square(),
            Kind::Neg => -a,
            Kind::Convert => a,
            Kind::Zero => Interval::ZERO,
            Kind::MulAdd if self.tracks_errors => {
                (a * b).intersect(self.signs_of_product(index)) + self.slots[step.c].range
            }
            Kind::MulAdd => a * b + slots[step.c].range,
            Kind::Div => match self.quotient(index, step) {
                Some(quotient) => quotient,
                None => return self.quotient_beside_pole(index, step),
            },
            Kind::Unary(function @ Unary::Powi(..0)) if slots[step.a].least > a.mig() => {
                // The facts keep the base off zero, on one side of it in all runs.
                let sizes = function.local(Interval::new(slots[step.a].least, a.mag()))?;
                let [value, slope] =
                    [sizes.value, sizes.da].map(|range| Interval::within(range.mag()));
                return self.function(index, step, Local::smooth(value, slope, Interval::ZERO));
            }
            Kind::Unary(Unary::Tan) if slots[step.c].least > slots[step.c].range.mig() => {
                // Likewise for the cosine, so no pole lies between two runs.
                let secant = Interval::new(1.0, Interval::point(slots[step.c].least).recip().hi);
                return self.function(
                    index,
                    step,
                    Local::smooth(Interval::within(secant.hi), secant.square(), Interval::ZERO),
                );
            }
            Kind::Unary(function) => return self.function(index, step, function.local(a)?),
            Kind::Binary(Binary::Atan2) if a.lo == 0.0 && self.has_plus_sign(step.a, DEEPEST) => {
                return self.function(index, step, Binary::angle_from_above(a, b))
            }
            Kind::Binary(function) => return self.function(index, step, function.local(a, b)?),
            Kind::Compare(comparison) => {
                self.compare(index, step, comparison);
                return Ok(());
            }
            _ => {
                self.sign_bit(index, step);
                return Ok(());
            }
        };
        if self.tracks_errors {
            let mut inherited = self.inherited_by_arithmetic(index, step, exact);
            if !self.residuals.is_empty() {
                self.use_residuals(index, &mut exact, &mut inherited);
            }
            if let Some(fact) = self.facts.get(index) {
                let cap = lesser(fact.inherited, self.inherited_by_forms(index, step));
                inherited.absolute = lesser(inherited.absolute, cap);
            }
            return self.settle(index, step, exact, inherited);
        }
        rounding::round(&mut self.slots, index, step, exact)
    }

    fn quotient(&mut self, index: usize, step: &Step) -> Option<Interval> {
        let (a, b) = (self.slots[step.a].range, self.slots[step.b].range);
        let (quotient, reciprocal) = if b.lo > 0.0 || b.hi < 0.0 {
            (a / b, b.recip())
        } else if self.tracks_errors && self.slots[step.b].least > 0.0 {
            // The facts keep the divisor off zero, on one side of it in all runs.
            let reciprocal = Interval::within(Interval::point(self.slots[step.b].least).recip().hi);
            (a * reciprocal, reciprocal)
        } else {
            return None;
        };
        let slot = &mut self.slots[index];
        (slot.da, slot.db) = (reciprocal, -(quotient * reciprocal));
        slot.is_cut = false;
        Some(quotient)
    }

    /// A quotient whose divisor may be zero on the box has a bound only under a [guard](super::guard).
    fn quotient_beside_pole(&mut self, index: usize, step: &Step) -> Result<(), Fault> {
        let (exact, least) = self.guarded_quotient(index, step).ok_or(Fault::Pole)?;
        let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
        let inherited = a.error_bound.of_quotient(b.error_bound, least);
        (self.is_guarded, self.slots[index].least) = (true, 0.0);
        self.settle(index, step, exact, inherited)
            .map_err(|_| Fault::Pole)?;
        let slot = &mut self.slots[index];
        (slot.da, slot.db) = (Interval::ZERO, Interval::ZERO);
        (slot.own, slot.is_cut) = (slot.error_bound.absolute, true);
        Ok(())
    }

    /// A function whose slope is useless here is cut: the runs give it its real value until it
    /// turns float, so that all it inherits counts as its own error.
    fn function(&mut self, index: usize, step: &Step, local: Local) -> Result<(), Fault> {
        let may_jump = local.jumps && !self.stays_between_jumps(step);
        self.slots[index].is_forced = false;
        if may_jump && self.may_force(index) {
            if let Some(outcome) = self.force_function(index, step, &local) {
                return outcome;
            }
        }
        let (inherited, is_cut) = self.inherited_by_function(index, step, &local, may_jump);
        if may_jump && step.kind != Kind::Binary(Binary::Atan2) {
            self.note_jump(inherited.absolute, self.slots[step.a].error_bound.absolute);
        }
        let slot = &mut self.slots[index];
        (slot.da, slot.db) = if is_cut {
            (Interval::ZERO, Interval::ZERO)
        } else {
            (local.da, local.db)
        };
        slot.is_cut = is_cut;
        self.settle(index, step, local.value, inherited)?;
        if is_cut {
            self.slots[index].own = self.slots[index].error_bound.absolute;
        }
        Ok(())
    }
}
