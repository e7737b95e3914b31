//! Drops the steps that no result needs, and puts the others in order.

use super::{Draft, Simplifier};
use crate::tape::{Check, Kind, Step, Tape};
use crate::LibraryAccuracy;

impl Simplifier<'_> {
    /// Keeps what the results need, in the order of a tape.
    pub(super) fn compact(self) -> Tape {
        let Self {
            program,
            libm_ulps,
            drafts,
            places,
            ..
        } = self;
        let is_leaf = |draft: &Draft<'_>| matches!(draft.step.kind, Kind::Constant | Kind::Input);
        let mut is_live = vec![false; drafts.len()];
        let required = program
            .requirements
            .iter()
            .map(|requirement| &requirement.value);
        for value in program.outputs.iter().chain(required) {
            is_live[places[value.index()]] = true;
        }
        for (place, draft) in drafts.iter().enumerate().rev() {
            if is_live[place] && !is_leaf(draft) {
                (
                    is_live[draft.step.a],
                    is_live[draft.step.b],
                    is_live[draft.step.c],
                ) = (true, true, true);
            }
        }

        let mut groups = [Vec::new(), Vec::new(), Vec::new()];
        for (place, draft) in drafts
            .iter()
            .enumerate()
            .filter(|(place, _)| is_live[*place])
        {
            groups[usize::from(draft.step.kind != Kind::Constant) + usize::from(!is_leaf(draft))]
                .push(place);
        }
        let mut moved = vec![0; drafts.len()];
        let mut steps = Vec::new();
        let mut library: Vec<LibraryAccuracy> = Vec::new();
        for &place in groups.iter().flatten() {
            let (draft, here) = (&drafts[place], steps.len());
            moved[place] = here;
            let operand = |place: usize| if is_leaf(draft) { here } else { moved[place] };
            let Step { a, b, c, .. } = draft.step;
            steps.push(Step {
                a: operand(a),
                b: operand(b),
                c: operand(c),
                ..draft.step
            });
            library.extend(draft.call.filter(|call| !library.contains(call)));
        }

        let step_of = |value: crate::Value| moved[places[value.index()]];
        let mut outputs: Vec<_> = program.outputs.iter().copied().map(step_of).collect();
        outputs.sort_unstable();
        outputs.dedup();
        let checks = program.requirements.iter().map(|requirement| Check {
            demand: requirement.demand,
            step: step_of(requirement.value),
            origin: requirement.origin,
        });
        Tape {
            steps: steps.into(),
            constants: groups[0]
                .iter()
                .filter_map(|&place| drafts[place].known)
                .collect(),
            fractions: groups[0]
                .iter()
                .map(|&place| drafts[place].fraction)
                .collect(),
            inputs: groups[1]
                .iter()
                .map(|&place| drafts[place].step.a)
                .collect(),
            outputs: outputs.into(),
            checks: checks.collect(),
            library,
            libm_ulps,
            ..Tape::default()
        }
    }
}
