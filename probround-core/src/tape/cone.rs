//! The part of a tape that one step depends on.

use super::{Step, Tape};
use std::collections::HashSet;

impl Tape {
    /// A tape whose one output is `output`, and for each of its inputs, which of these it is.
    pub fn cone(&self, output: usize) -> (Self, Vec<usize>) {
        let (mut needed, mut open) = (HashSet::from([output]), vec![output]);
        while let Some(index) = open.pop() {
            let step = &self.steps[index];
            open.extend(
                [step.a, step.b, step.c]
                    .into_iter()
                    .filter(|&operand| needed.insert(operand)),
            );
        }
        let mut needed = Vec::from_iter(needed);
        needed.sort_unstable();
        let place = |index: usize| needed.partition_point(|&other| other < index);
        let moved = |step: &Step| Step {
            a: place(step.a),
            b: place(step.b),
            c: place(step.c),
            ..*step
        };
        let (constants, rest) = needed.split_at(place(self.first_input()));
        let inputs = rest
            .iter()
            .take_while(|&&index| index < self.first_operation());
        let inputs: Vec<_> = inputs.map(|index| index - self.first_input()).collect();
        let cone = Self {
            steps: needed
                .iter()
                .map(|&index| moved(&self.steps[index]))
                .collect(),
            constants: constants
                .iter()
                .map(|&index| self.constants[index])
                .collect(),
            inputs: inputs.iter().map(|&input| self.inputs[input]).collect(),
            outputs: [needed.len() - 1].into(),
            libm_ulps: self.libm_ulps,
            ..Self::default()
        };
        (
            Self {
                spheres: cone.find_spheres(),
                ..cone
            },
            inputs,
        )
    }
}
