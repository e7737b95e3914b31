//! What holds of the real values of steps, always or nearly always, though no box shows it.
//!
//! The probability that some fact fails is paid from the allowance. Bounds on boxes then need to
//! hold only where all of them do.

mod angle;
mod anti_concentration;
mod curvature;
mod error_formula;
mod leading;
mod ranges;
mod scatter;
mod structure;
mod sums;
mod tail_means;
mod terms;
mod volume;
mod watch;

pub(crate) use crate::tape::Fact;

use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, greater, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Step, Tape};
use crate::ErrorUnit;
use crate::Unary;
use angle::Cosine;
use anti_concentration::{Obstacle, SmallBall};

/// A [`Fact`] for each step, or for none.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub steps: Vec<Fact>,
    /// At least the probability that the draws are in their largest parts and some fact fails.
    pub lost: f64,
}

/// The steps that are evaluated for one small-ball bound at the least.
const LEAST_WORK: usize = 400;

const MOST_ANGLES: usize = 16;

impl Facts {
    /// Whether the tape divides by anything but constants, or the `unit` does.
    pub fn may_meet_pole(tape: &Tape, unit: ErrorUnit) -> bool {
        unit != ErrorUnit::Absolute
            || tape
                .steps
                .iter()
                .any(|step| step.kind == Kind::Div && step.b >= tape.first_input())
    }

    /// Adds small-ball bounds from jumps, losing at most `allowed`. Says whether more would have helped.
    pub fn clear_jumps(&mut self, tape: &Tape, parts: &Parts, allowed: f64, work: usize) -> bool {
        let watched = watch::jumps(tape, parts, &self.steps);
        self.clear(tape, parts, &watched, allowed, work)
    }

    /// Adds small-ball bounds from where slopes grow without bound, and from the zeros of outputs if the
    /// `unit` divides by them. Says whether any was found.
    pub fn clear_poles(
        &mut self,
        tape: &Tape,
        parts: &Parts,
        unit: ErrorUnit,
        allowed: f64,
        work: usize,
    ) -> bool {
        let mut evaluator = Evaluator::tracking(tape, &self.steps);
        evaluator.enclose(&parts.root_box());
        let watched = watch::poles(&evaluator, parts, unit, &self.steps);
        let is_inverse = |step: &&Step| matches!(step.kind, Kind::Unary(Unary::Asin | Unary::Acos));
        let arguments = tape
            .steps
            .iter()
            .filter(is_inverse)
            .take(MOST_ANGLES)
            .map(|step| tape.unclamped(step.a));
        let cosines: Vec<_> = arguments
            .filter_map(|step| Some((step, Cosine::of(tape, step)?)))
            .collect();
        let (lost, each) = (
            self.lost,
            allowed / (cosines.len() + usize::from(!watched.is_empty())) as f64,
        );
        for (step, cosine) in cosines {
            let likely = cosine.likely_size(tape, parts, each);
            let real = &mut self.steps[step].real;
            // At most 1, by the inequality of Cauchy and Schwarz.
            *real = sums::narrowed(*real, Interval::within(likely.unwrap_or(1.0)));
            self.lost = add_up(self.lost, likely.map_or(0.0, |_| each));
        }
        self.clear(tape, parts, &watched, each, work) || self.lost > lost
    }

    /// Says whether a distance was found that falls short of what would serve.
    fn clear(
        &mut self,
        tape: &Tape,
        parts: &Parts,
        watched: &[(usize, Obstacle)],
        allowed: f64,
        work: usize,
    ) -> bool {
        let (mut is_short, mut spent) = (false, 0);
        for &(step, obstacle) in watched {
            let (cone, inputs) = tape.cone(step);
            spent += cone.steps.len();
            if spent > work + 8 * tape.steps.len() {
                break;
            }
            let (allowed, work) = (
                allowed / watched.len() as f64,
                LEAST_WORK.max(work / watched.len()),
            );
            let Some(small_ball) =
                best_small_ball(&cone, parts.of(&inputs), obstacle, allowed, work)
            else {
                continue;
            };
            let fact = &mut self.steps[step];
            if obstacle == Obstacle::Pole && small_ball.distance <= fact.real.mig() {
                continue;
            }
            let distance = if obstacle == Obstacle::Halves {
                &mut fact.from_halves
            } else {
                &mut fact.from_zero
            };
            *distance = greater(*distance, small_ball.distance);
            self.lost = add_up(self.lost, small_ball.lost);
            is_short |= small_ball.is_short;
        }
        is_short
    }
}

fn best_small_ball(
    cone: &Tape,
    parts: Parts,
    obstacle: Obstacle,
    allowed: f64,
    work: usize,
) -> Option<SmallBall> {
    let by_volume = (obstacle == Obstacle::Pole).then(|| volume::small_ball(cone, &parts, allowed));
    by_volume.flatten().or_else(|| {
        let by_degree = (obstacle != Obstacle::Halves)
            .then(|| leading::small_ball(cone, &parts, allowed))
            .flatten();
        // A search that finds nothing is given longer where nothing else does.
        let patience = if by_degree.is_none() && obstacle == Obstacle::Pole {
            6
        } else {
            1
        };
        match anti_concentration::small_ball(
            cone,
            parts,
            obstacle,
            allowed,
            [work, patience * work],
        ) {
            Some(found)
                if !found.is_short
                    || by_degree.is_none_or(|other| other.distance <= found.distance) =>
            {
                Some(found)
            }
            _ => by_degree,
        }
    })
}
