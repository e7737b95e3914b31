//! Facts that keep a step away from where its error grows without bound, or where a result jumps.

mod angles;
mod curvature;
mod direction;
mod leading;
mod phase;
mod pivots;
mod product;
mod shell;
mod slope;
mod volume;
mod watch;

use super::algebra::Algebra;
use super::Facts;
use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, div_down, greater};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::ErrorUnit;

/// What a step is to stay clear of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Obstacle {
    /// Zero, where the error grows without bound: the further the better.
    Pole,
    /// Zero, where a comparison flips: any distance over the step's error will do.
    Zero,
    /// Every integer, likewise.
    Integers,
    /// Every multiple of a half, likewise.
    Halves,
}

impl Obstacle {
    /// How many points it has in each unit of length, unless it is zero alone.
    fn per_unit(self) -> Option<f64> {
        match self {
            Self::Pole | Self::Zero => None,
            Self::Integers => Some(1.0),
            Self::Halves => Some(2.0),
        }
    }
}

/// A distance from the obstacle, and at least the probability that the step is nearer.
#[derive(Clone, Copy)]
struct SmallBall {
    distance: f64,
    lost: f64,
    /// Whether a greater distance would be of use.
    is_short: bool,
}

/// The steps that are evaluated for one small-ball bound at the least.
const LEAST_WORK: usize = 400;

/// A jump is given this many times the step's error, which then grows no further by other facts.
const ROOM: f64 = 1.25;

/// The leading term costs all that is allowed and slopes a little less, so it must reach further.
const FURTHER: f64 = 1.05;

impl Facts {
    /// Whether the tape divides by anything but constants, or the `unit` does.
    pub fn may_meet_pole(tape: &Tape, unit: ErrorUnit) -> bool {
        unit != ErrorUnit::Absolute
            || tape
                .steps
                .iter()
                .any(|step| step.kind == Kind::Div && step.b >= tape.first_input())
    }

    /// Keeps steps away from jumps, losing at most `allowed`. Says whether more would have helped.
    pub fn clear_jumps(&mut self, tape: &Tape, parts: &Parts, allowed: f64, work: usize) -> bool {
        let watched = watch::jumps(tape, parts, &self.steps);
        self.clear(tape, parts, &watched, allowed, work)
    }

    /// Keeps steps away from where slopes grow without bound, and outputs away from zero if the
    /// `unit` divides by them. Says whether anything was found.
    pub fn clear_poles(
        &mut self,
        tape: &Tape,
        parts: &Parts,
        unit: ErrorUnit,
        allowed: f64,
        work: usize,
    ) -> bool {
        let (cosines, lost) = (self.cosines(tape, parts), self.lost);
        let each = div_down(allowed, cosines.len() as f64 + 1.0);
        let each = if cosines.is_empty() { allowed } else { each };
        self.clear_cosines(tape, parts, cosines, each);
        self.clear_zeros(tape, parts, unit, each, work) || self.lost > lost
    }

    /// The part of [`clear_poles`](Self::clear_poles) that keeps steps away from zero.
    pub fn clear_zeros(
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
        self.clear(tape, parts, &watched, allowed, work)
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
        let has_pole = watched.iter().any(|watched| watched.1 == Obstacle::Pole);
        let algebra = has_pole.then(|| Algebra::given(tape, &self.steps));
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
            let by_volume = algebra
                .as_ref()
                .and_then(|algebra| volume::least_size(algebra, parts, step, allowed));
            let is_settled = by_volume.is_some_and(|(_, is_whole)| is_whole);
            let searched = (!is_settled)
                .then(|| by_search(&cone, parts.of(&inputs), obstacle, allowed, work))
                .flatten();
            let small_ball = match (by_volume, searched) {
                (Some((distance, _)), _) if searched.is_none_or(|own| own.distance < distance) => {
                    SmallBall {
                        distance,
                        lost: allowed,
                        is_short: true,
                    }
                }
                (_, Some(searched)) => searched,
                _ => continue,
            };
            let fact = &mut self.steps[step];
            if obstacle == Obstacle::Pole && small_ball.distance <= fact.real.mig() {
                continue;
            }
            let distance = if obstacle.per_unit().is_some() {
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

/// The better of the bounds by the leading term and by slopes on cells.
fn by_search(
    cone: &Tape,
    parts: Parts,
    obstacle: Obstacle,
    allowed: f64,
    work: usize,
) -> Option<SmallBall> {
    let by_degree = obstacle
        .per_unit()
        .is_none()
        .then(|| leading::small_ball(cone, &parts, obstacle, allowed))
        .flatten();
    let by_area = (obstacle == Obstacle::Zero).then(|| shell::small_ball(cone, &parts, allowed));
    let by_degree = match (by_degree, by_area.flatten()) {
        (Some(own), Some(other)) if !own.is_short && own.lost <= other.lost => by_degree,
        (_, other) => other.or(by_degree),
    };
    // A search that finds nothing is given longer where nothing else does.
    let patience = if by_degree.is_none() && obstacle == Obstacle::Pole {
        6
    } else {
        1
    };
    match (
        slope::small_ball(cone, parts, obstacle, allowed, [work, patience * work]),
        by_degree,
    ) {
        (Some(found), Some(other)) if !found.is_short && !other.is_short => {
            Some(if other.lost < found.lost {
                other
            } else {
                found
            })
        }
        (Some(found), _)
            if !found.is_short
                || by_degree.is_none_or(|other| other.distance <= FURTHER * found.distance) =>
        {
            Some(found)
        }
        _ => by_degree,
    }
}
