//! Tapes made of some of the steps of another.

use super::{Canonical, Check, Step, Tape};

impl Tape {
    /// A tape whose one output is `output`, and for each of its inputs, which of these it is.
    pub fn cone(&self, output: usize) -> (Self, Vec<usize>) {
        let needed = needed(&self.steps, vec![output]);
        let first_input = self.first_input();
        let inputs = needed
            .iter()
            .filter_map(|index| index.checked_sub(first_input));
        let inputs = inputs
            .take_while(|&input| input < self.inputs.len())
            .collect();
        let mut cone = self.part(&self.steps, &needed);
        cone.outputs = [needed.len() - 1].into();
        if self.waves.iter().any(|waves| needed.contains(&waves.step)) {
            cone.canonical = Canonical::new(&cone);
            cone.waves = cone.find_waves();
        }
        (cone, inputs)
    }

    /// This tape with other `steps`, in which each result has `moved` to another.
    pub(super) fn rebuilt(&self, steps: &[Step], moved: &[usize]) -> Self {
        let checked = self.checks.iter().map(|check| check.step);
        let results = self.outputs.iter().copied().chain(checked);
        let needed = needed(steps, results.map(|step| moved[step]).collect());
        let place = |step: usize| needed.partition_point(|&other| other < moved[step]);
        let mut outputs: Vec<_> = self.outputs.iter().map(|&step| place(step)).collect();
        outputs.sort_unstable();
        outputs.dedup();
        let check = |check: &Check| Check {
            step: place(check.step),
            ..*check
        };
        let tape = Self {
            outputs: outputs.into(),
            checks: self.checks.iter().map(check).collect(),
            library: self.library.clone(),
            ..self.part(steps, &needed)
        };
        tape.studied()
    }

    /// A tape of the `needed` ones of `steps`, which has no results yet.
    fn part(&self, steps: &[Step], needed: &[usize]) -> Self {
        let mut places = vec![0; needed.last().map_or(0, |last| last + 1) - needed[0]];
        let (mut kept, mut constants, mut fractions, mut inputs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &index in needed {
            let step = &steps[index];
            places[index - needed[0]] = kept.len();
            kept.push(Step {
                a: places[step.a - needed[0]],
                b: places[step.b - needed[0]],
                c: places[step.c - needed[0]],
                ..*step
            });
            if index < self.first_input() {
                constants.push(self.constants[index]);
                fractions.push(self.fractions[index]);
            } else if index < self.first_operation() {
                inputs.push(self.inputs[index - self.first_input()]);
            }
        }
        Self {
            steps: kept.into(),
            constants: constants.into(),
            fractions: fractions.into(),
            inputs: inputs.into(),
            libm_ulps: self.libm_ulps,
            ..Self::default()
        }
    }
}

/// The steps that the `open` ones depend on, themselves among them, in order.
fn needed(steps: &[Step], mut open: Vec<usize>) -> Vec<usize> {
    let (mut is_needed, mut needed) = (vec![false; steps.len()], Vec::new());
    while let Some(index) = open.pop() {
        if !is_needed[index] {
            is_needed[index] = true;
            needed.push(index);
            open.extend_from_slice(&[steps[index].a, steps[index].b, steps[index].c]);
        }
    }
    needed.sort_unstable();
    needed
}
