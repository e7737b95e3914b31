//! A second look at a step whose range passes the edge of a function's domain.
//!
//! Where a step reads an input by two paths, its interval overshoots in proportion to the width of
//! the box. Its value at one point plus its slopes times the distances from there overshoots only
//! by the square of that width.

use super::Evaluator;
use crate::numbers::interval::{greater, lesser, Interval};
use crate::tape::DomainRisk;

impl Evaluator<'_> {
    /// Encloses the box, and then again if a second look narrows some real value.
    pub(super) fn enclose_closely(&mut self, draws: &[Interval]) {
        self.enclose(draws);
        if self.looks.is_empty() {
            return;
        }
        let mut narrowed = Vec::new();
        for (look, risk) in self.tape.domain_risks.iter().enumerate() {
            let slot = &self.slots[risk.step];
            let Some(is_upper) = risk
                .side_passed(slot.range)
                .filter(|_| slot.failure.is_none() && slot.least <= slot.range.mig())
            else {
                continue;
            };
            let (limits, range, start) = (slot.limits, slot.range, self.looks[look].work);
            let closer = self.looks[look]
                .centred(risk, draws, is_upper)
                .filter(|closer| range.intersect(*closer) != range);
            self.work += self.looks[look].work - start;
            if let Some(closer) = closer {
                narrowed.push((risk.step, limits));
                self.slots[risk.step].limits = limits.intersect(closer);
                self.enclose(draws);
            }
        }
        for (step, limits) in narrowed.into_iter().rev() {
            self.slots[step].limits = limits;
        }
    }

    /// Encloses the real output of a cone. No fact may be in force: the mean value theorem needs
    /// the slopes all the way from the centre.
    fn centred(
        &mut self,
        risk: &DomainRisk,
        draws: &[Interval],
        is_upper: bool,
    ) -> Option<Interval> {
        let draws: Vec<_> = risk.inputs.iter().map(|&input| draws[input]).collect();
        let (output, first_input) = (self.tape.outputs[0], self.tape.first_input());
        self.enclose(&draws);
        if self.slots[output].failure.is_some() {
            return None;
        }
        self.backward(output);
        if self.hidden_inputs().contains(&true) {
            return None;
        }
        let inputs = &self.slots[first_input..first_input + draws.len()];
        let slopes: Vec<_> = inputs
            .iter()
            .map(|slot| (slot.adjoint, slot.range))
            .collect();
        // This centre makes the end that matters least (Baumann). It is a corner if the step is monotone.
        let centre = |(draw, (slope, _)): (&Interval, &(Interval, Interval))| {
            let (rise, fall) = (greater(slope.hi, 0.0), greater(-slope.lo, 0.0));
            let share = lesser(
                greater(if is_upper { rise } else { fall } / (rise + fall), 0.0),
                1.0,
            );
            Interval::point(lesser(
                greater(draw.lo * (1.0 - share) + draw.hi * share, draw.lo),
                draw.hi,
            ))
        };
        self.enclose(&draws.iter().zip(&slopes).map(centre).collect::<Vec<_>>());
        let at_centre = Some(&self.slots[output])
            .filter(|slot| slot.failure.is_none())?
            .range;
        let moves = slopes.iter().zip(&self.slots[first_input..]);
        Some(moves.fold(at_centre, |sum, ((slope, range), centre)| {
            sum + *slope * (*range - centre.range)
        }))
    }
}
