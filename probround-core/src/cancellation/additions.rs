//! Finds the long sums of a tape. Any choice is sound, as long as no addition is in two of them.

use crate::numbers::order::sorted_by;
use crate::tape::{Kind, Tape};

/// One step of a sum: `±so_far ± term`, rounded once.
#[derive(Clone, Copy)]
pub(super) struct Addition {
    pub step: usize,
    pub so_far: usize,
    pub term: Term,
    /// Whether `so_far` is a starting value, and not an addition of this sum.
    pub is_first: bool,
    /// Whether every earlier addition of the sum leads to this one, as in a sum of one lane.
    pub holds_all_earlier: bool,
}

/// What an addition adds.
#[derive(Clone, Copy)]
pub(super) enum Term {
    Step(usize),
    /// The product of a `mul_add`, which is not rounded.
    Product(usize, usize),
    /// Another accumulator, whose additions belong to the sum too.
    Lane,
}

/// In a shorter chain, the worst case is about as good.
const LEAST_LENGTH: usize = 16;

/// A shorter chain, such as a product of two small vectors, does better as one term than as a lane.
const LEAST_LANE: usize = 4;

/// The additions of each long sum, in the order of the tape.
pub(super) fn long_sums(tape: &Tape) -> Vec<Vec<Addition>> {
    let steps = &*tape.steps;
    // The longest chain of additions that ends in each step. It is zeroed once a sum has the step.
    let (mut lengths, mut readers) = (vec![0; steps.len()], vec![0_usize; steps.len()]);
    let mut ends = Vec::new();
    for index in tape.first_operation()..steps.len() {
        let step = &steps[index];
        readers[step.a] += 1;
        readers[step.b] += 1;
        readers[step.c] += usize::from(step.c != step.a);
        lengths[index] = match step.kind {
            Kind::Add | Kind::Sub => 1 + lengths[step.a].max(lengths[step.b]),
            Kind::MulAdd => 1 + lengths[step.c],
            _ => 0,
        };
        if lengths[index] >= LEAST_LENGTH {
            ends.push(index);
        }
    }
    for &output in &tape.outputs {
        readers[output] += 1;
    }
    let mut sums = Vec::new();
    for end in sorted_by(ends, |&end| -(lengths[end] as f64)) {
        if lengths[end] > 0 {
            let sum = take_sum(tape, end, &mut lengths, &readers);
            if sum.len() >= LEAST_LENGTH {
                sums.push(sum);
            }
        }
    }
    sums
}

/// The additions that lead to `end` and that no other sum has.
fn take_sum(tape: &Tape, end: usize, lengths: &mut [usize], readers: &[usize]) -> Vec<Addition> {
    let (mut sum, mut open) = (Vec::new(), vec![end]);
    lengths[end] = 0;
    while let Some(index) = open.pop() {
        let step = &tape.steps[index];
        let (so_far, mut term) = match step.kind {
            Kind::MulAdd => (step.c, Term::Product(step.a, step.b)),
            _ if lengths[step.a] >= lengths[step.b] => (step.a, Term::Step(step.b)),
            _ => (step.b, Term::Step(step.a)),
        };
        // The two sides of a difference often share their inputs, and do better as two sums.
        if let (Kind::Add, Term::Step(other)) = (step.kind, term) {
            let is_long = lengths[other] >= LEAST_LANE && 2 * lengths[other] >= lengths[so_far];
            if is_long && readers[other] == 1 {
                (lengths[other], term) = (0, Term::Lane);
                open.push(other);
            }
        }
        let is_first = lengths[so_far] == 0;
        if !is_first {
            lengths[so_far] = 0;
            open.push(so_far);
        }
        sum.push(Addition {
            step: index,
            so_far,
            term,
            is_first,
            holds_all_earlier: false,
        });
    }
    let mut sum = sorted_by(sum, |addition: &Addition| addition.step as f64);
    let mut lanes = 0;
    for addition in &mut sum {
        lanes += usize::from(addition.is_first);
        lanes -= usize::from(matches!(addition.term, Term::Lane));
        addition.holds_all_earlier = lanes == 1;
    }
    sum
}
