//! What holds for every input.

use super::Analyzer;
use crate::explain::{self, Finding};
use crate::facts::Facts;
use crate::numbers::order::sorted_by;
use crate::search::{Gauge, Parts, Pieces};
use crate::{Fault, Hazard};

/// How near to the best bound a worst case is brought when it is only a remark beside the threshold.
const ROUGH: f64 = 0.05;

impl Analyzer<'_> {
    /// The bound for every input, and what may keep it from being finite.
    pub fn worst_case(&self) -> (Finding, Vec<Hazard>) {
        let parts = Parts::bounded(&self.distributions);
        let choices = self.with_and_without(Facts::ranges(&self.tape, &parts, 0.0), &parts);
        let mut gauge = Gauge::new(self.evaluator(&choices[0]), parts.clone());
        let mut pieces = Pieces::whole(&mut gauge);
        let is_unbounded = |input: &usize| !gauge.parts.law(*input).support.is_bounded();
        let unbounded = (0..self.distributions.len()).find(is_unbounded);
        let work = self.limits.work;
        if self.is_worst_case() && unbounded.is_none() {
            let tolerance = 0.1 * self.limits.tolerance;
            pieces.refine(&mut gauge, work / 2, tolerance);
            if let Some(facts) = choices.get(1) {
                let mut other_gauge = Gauge::new(self.evaluator(facts), parts);
                let mut other = Pieces::whole(&mut other_gauge);
                other.refine(&mut other_gauge, work / 2, tolerance);
                if other.bound() < pieces.bound() {
                    (gauge, pieces) = (other_gauge, other);
                }
            }
        } else {
            pieces.refine(&mut gauge, work / 128, ROUGH);
            // A hazard may be no more than the overlap of wide ranges.
            if pieces.bound() == f64::INFINITY {
                pieces.refine(&mut gauge, work / 16, ROUGH);
            }
        }

        let mut hazards = pieces.hazards(&mut gauge);
        let mut finding = explain::worst_case(self.program, &mut gauge, &pieces);
        finding.is_out_of_reach = self
            .settings
            .budget
            .is_some_and(|budget| pieces.floor > budget);
        // The cells beside a pole overflow, but the pole is the cause.
        let poles: Vec<_> = hazards
            .iter()
            .filter(|hazard| hazard.fault == Fault::Pole)
            .copied()
            .collect();
        let cause = |hazard: Hazard| {
            poles
                .iter()
                .copied()
                .find(|pole| pole.origin == hazard.origin && hazard.fault == Fault::Overflow)
                .unwrap_or(hazard)
        };
        finding.hazard = finding.hazard.map(cause);
        hazards.retain(|&hazard| cause(hazard) == hazard);
        if let Some(input) = unbounded {
            let origin = self.tape.steps[self.tape.first_input() + input].origin;
            let hazard = Hazard {
                origin,
                fault: Fault::UnboundedInput,
            };
            finding = Finding {
                bound: f64::INFINITY,
                inputs: Vec::new(),
                hazard: Some(hazard),
                ..finding
            };
            hazards.push(hazard);
        }
        (finding, sorted_by(hazards, |hazard| hazard.origin.0.into()))
    }
}
