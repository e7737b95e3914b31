//! One search for a threshold under one set of facts, and when it should stop.

use crate::search::{Cells, Gauge};

pub(super) struct Plan<'a> {
    pub gauge: Gauge<'a>,
    pub cells: Cells,
    /// The threshold after each round.
    thresholds: Vec<f64>,
    /// What kept the threshold from falling further after the last round.
    mass_over: f64,
    /// What then kept it from beating that of another method.
    mass_behind: f64,
    /// The work of all rounds so far.
    pub spent: usize,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Gaining,
    /// Splitting has stopped helping, though single points have far lower bounds.
    Stalled,
    /// Single points have bounds about as high, so no cells can do much better.
    NearLimit,
    /// Far too many single points have no bound: about this share of them.
    Unbounded(f64),
}

/// With fewer cells than this, boxes are too costly to spend any on single points.
const LEAST_PROBED: usize = 32;

/// Two rounds that gain less than this are a stall. Bounds fall in steps, so one says little.
pub(super) const LEAST_GAIN: f64 = 0.005;

/// A threshold this many times the bound at nearly every point is of little use.
const USELESS: f64 = 30.0;

impl<'a> Plan<'a> {
    pub fn new(mut gauge: Gauge<'a>, allowance: f64, range_splits: usize) -> Self {
        let cells = Cells::new(&mut gauge, allowance, range_splits);
        Self {
            gauge,
            cells,
            thresholds: Vec::new(),
            mass_over: 1.0,
            mass_behind: f64::INFINITY,
            spent: 0,
            state: State::Gaining,
        }
    }

    pub fn threshold(&self) -> f64 {
        self.thresholds.last().copied().unwrap_or(f64::INFINITY)
    }

    /// The share of the threshold that the last round took off.
    pub fn last_gain(&self) -> f64 {
        match self.thresholds[..] {
            [.., before, now] if now < before => 1.0 - now / before,
            _ => 0.0,
        }
    }

    /// Whether its facts have cost none of the whole `allowance`.
    pub fn is_free(&self, allowance: f64) -> bool {
        self.cells.allowance() == allowance
    }

    /// Of plans with no threshold, one that knows why is the best. Of other equals, one that gains is.
    pub fn put_best_first(plans: &mut [Self]) {
        let rank = |plan: &Self| {
            let knows_why = matches!(plan.state, State::Unbounded(_));
            (plan.threshold(), !knows_why, plan.state != State::Gaining)
        };
        for other in 1..plans.len() {
            if rank(&plans[other]) < rank(&plans[0]) {
                plans.swap(0, other);
            }
        }
    }

    /// Does a round of `work`, and sees whether another could gain more than `tolerance`. It may
    /// stall only if it is told how many rounds are left.
    pub fn advance(&mut self, work: usize, tolerance: f64, rounds_left: Option<u32>) {
        self.spent += work;
        let is_exhausted = !self.cells.refine(&mut self.gauge, work);
        let threshold = self.cells.threshold();
        self.thresholds.push(threshold);
        let earlier = self
            .thresholds
            .iter()
            .rev()
            .nth(2)
            .filter(|_| rounds_left.is_some() && threshold < f64::INFINITY);
        // A bound that many cells share holds the threshold still until their mass has fallen enough.
        let mass = self.cells.mass_over();
        let last = std::mem::replace(&mut self.mass_over, mass);
        let at_end = extrapolated(last, mass, rounds_left.unwrap_or(0));
        let earlier = earlier.filter(|_| {
            !(self.gauge.evaluator.tape.canonical.has_quotient() && at_end < self.cells.allowance())
        });
        if is_exhausted || earlier.is_some_and(|earlier| threshold > (1.0 - LEAST_GAIN) * earlier) {
            self.state = State::Stalled;
        }
        if self.cells.readings.len() < LEAST_PROBED && !is_exhausted {
            return;
        }
        let (mass, real) = self
            .cells
            .probe(&mut self.gauge, (1.0 - tolerance) * threshold);
        if threshold < f64::INFINITY && real >= 0.9 * self.cells.allowance() {
            self.state = State::NearLimit;
        } else if threshold == f64::INFINITY
            && real > 2.0 * self.cells.allowance()
            && real > 0.8 * mass
        {
            self.state = State::Unbounded(mass.min(1.0));
        }
    }

    /// Stops if the `rounds_left` could hardly bring the threshold under that of a `rival`.
    pub fn give_up_unless_nearing(&mut self, rival: f64, rounds_left: u32) {
        let mass = self.cells.mass_above(rival);
        let last = std::mem::replace(&mut self.mass_behind, mass);
        if self.state == State::Gaining
            && extrapolated(last, mass, rounds_left) > self.cells.allowance()
        {
            self.state = State::Stalled;
        }
    }

    /// Whether too many single points have a bound over `level` for any cells to get under it,
    /// even those of a plan that keeps the whole `allowance`.
    pub fn cannot_reach(&mut self, level: f64, allowance: f64) -> bool {
        self.cells.probe(&mut self.gauge, level.next_up()).1 > 1.5 * allowance
    }

    /// Whether the threshold, or `other` if that is less, is set by cells that straddle some edge
    /// and not by the error.
    pub fn is_useless(&mut self, other: f64) -> bool {
        let level = self.threshold().min(other) / USELESS;
        self.cells.probe(&mut self.gauge, level).1 < 0.1 * self.cells.allowance()
    }
}

/// A hopeful guess at a mass that was `last` and is `now`, after more `rounds`. Each is twice as
/// long as the one before, and is taken to gain twice as much.
fn extrapolated(last: f64, now: f64, rounds: u32) -> f64 {
    let (mut fall, mut mass) = (now / last, now);
    for _ in 0..rounds {
        fall *= fall;
        mass *= fall;
    }
    mass
}
