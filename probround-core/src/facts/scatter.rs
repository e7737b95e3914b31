//! Sums of squared distances from a mean. No number is nearer to all the values than their mean,
//! so such a sum is at most that about any fixed centre, whose terms are independent.

use super::sums::Sums;
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::tape::{Kind, Step, Tape};

/// A sum of `(x - mean)²` over distinct steps `x`, from `first` to `last`.
#[derive(Clone, Copy)]
struct Deviations {
    /// The position of the mean among those tried.
    mean: usize,
    first: usize,
    last: usize,
}

/// The steps that a mean is of, in order, and a bound on the sum of their squared distances from it.
struct Mean {
    members: Vec<usize>,
    scatter: f64,
}

#[derive(Default)]
pub(super) struct Scatter {
    deviations: Vec<Option<Deviations>>,
    /// The steps that have been tried for being means.
    tried: Vec<usize>,
    means: Vec<Option<Mean>>,
    /// At least the probability that some bound fails.
    pub lost: f64,
}

/// The most steps that are tried for being means.
const MOST_MEANS: usize = 64;

impl Scatter {
    /// Whether the tape squares the distance of anything from what may be a mean.
    pub fn may_apply(tape: &Tape) -> bool {
        let steps = &tape.steps;
        let is_deviation = |step: &Step| {
            step.kind == Kind::Sub
                && matches!(steps[step.a.max(step.b)].kind, Kind::Div | Kind::Mul)
        };
        steps.iter().any(|step| {
            step.a == step.b
                && matches!(step.kind, Kind::Square | Kind::MulAdd)
                && is_deviation(&steps[step.a])
        })
    }
    /// A range for the real value of the next step. All such ranges lose at most `allowed`.
    pub fn limits(
        &mut self,
        tape: &Tape,
        step: &Step,
        sums: &mut Sums<'_>,
        allowed: f64,
    ) -> Interval {
        let of = |operand: usize| self.deviations[operand];
        let is_zero = |operand: usize| sums.real[operand] == Interval::ZERO;
        let found = match step.kind {
            Kind::Add if is_zero(step.a) => of(step.b),
            Kind::Add => joined(of(step.a), of(step.b)),
            Kind::Square => self.square(tape, step.a, sums, allowed),
            Kind::MulAdd if step.a == step.b && is_zero(step.c) => {
                self.square(tape, step.a, sums, allowed)
            }
            Kind::MulAdd if step.a == step.b => {
                joined(of(step.c), self.square(tape, step.a, sums, allowed))
            }
            _ => None,
        };
        self.deviations.push(found);
        let mean = found.and_then(|found| self.means[found.mean].as_ref());
        mean.map_or(Interval::ENTIRE, |mean| Interval::new(0.0, mean.scatter))
    }

    fn square(
        &mut self,
        tape: &Tape,
        difference: usize,
        sums: &mut Sums<'_>,
        allowed: f64,
    ) -> Option<Deviations> {
        let step = Some(&tape.steps[difference]).filter(|step| step.kind == Kind::Sub)?;
        let (x, mean) = (step.a.min(step.b), step.a.max(step.b));
        if !self.tried.contains(&mean) && self.tried.len() < MOST_MEANS {
            let found = self.mean(tape, &tape.steps[mean], sums, allowed);
            self.tried.push(mean);
            self.means.push(found);
        }
        let mean = self.tried.iter().position(|&tried| tried == mean)?;
        self.means[mean].as_ref()?.members.binary_search(&x).ok()?;
        Some(Deviations {
            mean,
            first: x,
            last: x,
        })
    }

    fn mean(
        &mut self,
        tape: &Tape,
        step: &Step,
        sums: &mut Sums<'_>,
        allowed: f64,
    ) -> Option<Mean> {
        let (sum, factor) = match step.kind {
            Kind::Div => (step.a, sums.real[step.b].recip()),
            Kind::Mul => (step.b, sums.real[step.a]),
            _ => return None,
        };
        let (mut members, mut open) = (Vec::new(), vec![sum]);
        while let Some(index) = open.pop() {
            match tape.steps[index].kind {
                _ if members.len() + open.len() > tape.steps.len() => return None,
                Kind::Add => open.extend([tape.steps[index].a, tape.steps[index].b]),
                _ if sums.real[index] == Interval::ZERO && index < tape.first_input() => {}
                _ => members.push(index),
            }
        }
        members.sort_unstable();
        let count = members.len() as f64;
        // A factor that is not quite one over the count adds the count times the shift squared.
        let shift = (factor - Interval::point(count).recip()) * sums.real[sum];
        let centre = Interval::point((sums.real[sum] * factor).mid());
        if members.len() < 2 || !shift.is_bounded() || !centre.lo.is_finite() {
            return None;
        }
        let reach = sums.squared_distances(&members, centre);
        let sure = reach.sure().hi;
        // Each such bound may lose half of what is left.
        let share = 0.5 * (allowed - self.lost);
        let likely = (share > 0.0)
            .then(|| reach.likely(-Interval::point(share).ln().lo).hi)
            .filter(|&likely| likely < sure);
        self.lost = add_up(self.lost, likely.map_or(0.0, |_| share));
        Some(Mean {
            members,
            scatter: add_up(likely.unwrap_or(sure), mul_up(count, shift.square().hi)),
        })
    }
}

fn joined(a: Option<Deviations>, b: Option<Deviations>) -> Option<Deviations> {
    let (a, b) = (a?, b?);
    let are_apart = a.mean == b.mean && (a.last < b.first || b.last < a.first);
    are_apart.then_some(Deviations {
        mean: a.mean,
        first: a.first.min(b.first),
        last: a.last.max(b.last),
    })
}
