//! Carries errors forwards as [affine forms](crate::form), so that they cancel where paths meet.
//!
//! Sizes alone grow without bound in a stable filter or a compensated sum. This costs too much for
//! every box, so it runs on the largest, and its results become facts for the others.

use super::backward::slopes;
use super::Evaluator;
use crate::form::{Form, Forms};
use crate::numbers::interval::{add_up, lesser, Interval};
use crate::tape::{Kind, Step};

/// The distance of each step from its real value, in every run from the real to the float one.
pub(super) struct Correlated {
    forms: Forms,
    /// The form of the current step's exact result.
    pending: Option<Form>,
    inherited: Vec<f64>,
}

impl Evaluator<'_> {
    /// For each step, a bound on how far its operands' errors move its exact result on the box.
    pub fn correlated_errors(mut self, draws: &[Interval], is_short: bool) -> Vec<f64> {
        let mut forms = Forms::new(self.tape);
        if is_short {
            forms.keep_short();
        }
        for index in 0..self.tape.first_input() {
            forms.store(
                index,
                [index; 3],
                Form::unknown(Interval::within(self.slots[index].error_bound.absolute)),
            );
        }
        self.correlated = Some(Correlated {
            forms,
            pending: None,
            inherited: vec![f64::INFINITY; self.slots.len()],
        });
        self.enclose(draws);
        self.correlated
            .map_or_else(Vec::new, |correlated| correlated.inherited)
    }

    /// A bound on what the step inherits, which its slopes pass on by the mean value theorem.
    ///
    /// The step must be arithmetic. Any other may be cut on a smaller box, whose runs would then
    /// not pass its operands' errors on, so it gets a symbol of its own.
    pub(super) fn inherited_by_forms(&mut self, index: usize, step: &Step) -> f64 {
        let (slots, Some(correlated)) = (&*self.slots, &mut self.correlated) else {
            return f64::INFINITY;
        };

        let (da, db) = slopes(slots, index, step);
        let dc = if step.kind == Kind::MulAdd {
            Interval::ONE
        } else {
            Interval::ZERO
        };
        let operands = [(da, step.a), (db, step.b), (dc, step.c)]
            .map(|(slope, operand)| (slope, operand, slots[operand].error_bound.absolute));
        let form = correlated.forms.combine(&operands, Form::default());
        correlated.inherited[index] = lesser(form.range().mag(), f64::INFINITY);
        correlated.pending = Some(form);
        correlated.inherited[index]
    }

    /// Stores the form of a step whose slot is filled.
    pub(super) fn store_form(&mut self, index: usize, step: &Step) {
        let (slot, Some(correlated)) = (&self.slots[index], &mut self.correlated) else {
            return;
        };
        let plain = Form::unknown(Interval::within(slot.error_bound.absolute));
        let form = match correlated.pending.take() {
            // What lies before an argument has turned float for it, but not for other readers.
            _ if step.is_argument => plain,
            // A form far wider than the plain bound has lost more than it can win back.
            Some(form) if form.radius() <= 4.0 * plain.slack => Form {
                slack: add_up(form.slack, slot.own),
                ..form
            },
            _ => plain,
        };
        correlated
            .forms
            .store(index, [step.a, step.b, step.c], form);
    }
}
