//! The methods of Tao, Fu, Chen and Jeannin, "Probabilistic Floating-Point Round-Off Analysis via
//! Concentration Inequalities": Markov's inequality on the moments of the first-order error.
//!
//! A program becomes a [`formula`], whose [`first_order`] form is a quotient of polynomials. On each
//! cell of a [`grid`], the [`expansion`] of its powers gives a [`tail`] bound, and one forward pass
//! a [`remainder`]. A [`search`] turns those into a threshold. This file chooses what to try.

mod domain;
mod expansion;
mod first_order;
mod formula;
mod fraction;
mod grid;
mod polynomial;
mod rational;
mod remainder;
mod scaled;
mod search;
mod tail;
#[cfg(test)]
mod tests;
mod work;

use crate::{Effort, Error, Method, Program, Settings};
use domain::Domain;
use first_order::FirstOrder;
use formula::Formula;
use search::{Attempt, Problem};
use tail::Inequality;
use work::Work;

/// The orders tried where none is set. The central-moment method takes the even ones.
const ORDERS: [usize; 12] = [1, 2, 4, 6, 8, 12, 16, 24, 32, 40, 48, 64];

/// The order used while partitions are being chosen, where none is set. Cells are then many and
/// narrow, and a higher order would cost more than it gains.
const ORDER_WITH_CELLS: usize = 2;

/// A bound on the absolute error of all outputs that holds with the confidence of `settings`, which
/// must be valid. [`Method::Auto`] gets the best of the methods that apply.
pub(crate) fn threshold(program: &Program, settings: &Settings) -> Result<f64, Error> {
    best_threshold(program, settings, Work::new())
}

/// The best threshold of these methods that takes no more than `work`, if there is one.
pub(crate) fn threshold_within(program: &Program, settings: &Settings, work: u64) -> Option<f64> {
    let settings = Settings {
        method: Method::Auto,
        order: None,
        partitions: Some(1),
        ..*settings
    };
    best_threshold(program, &settings, Work::up_to(work)).ok()
}

fn best_threshold(program: &Program, settings: &Settings, mut work: Work) -> Result<f64, Error> {
    let formula = Formula::new(program)?;
    let order = settings.order.map(|order| order as usize);
    let is_odd = order.is_some_and(|order| order % 2 == 1);
    // The central-moment method falls back on the naive one, so it is never the worse of the two.
    let inequality = match settings.method == Method::Markov || is_odd {
        true => Inequality::Raw,
        false => Inequality::Central,
    };
    if let (Inequality::Raw, Some(origin)) = (inequality, formula.quotient) {
        return Err(Error::UnsupportedByMethod {
            origin,
            what: "division by a variable",
        });
    }
    // Raw moments add up over cells, so partitions gain them nothing.
    let partitions = match inequality {
        Inequality::Raw => Some(1),
        Inequality::Central => settings.partitions.map(|count| count as usize),
    };

    let domain = Domain::new(&formula.inputs, settings.allowance(), &mut work)?;
    let first_order = FirstOrder::new(&formula, &domain, &mut work)?;
    let axes = axes_to_cut(&first_order.divides);
    let mut trials = Trials {
        problem: Problem::new(&formula, &domain, first_order, settings.allowance()),
        work,
        spare: spare_work(settings.effort),
        best: None,
    };

    let orders = match order {
        Some(order) => vec![order],
        None => ORDERS
            .into_iter()
            .filter(|order| inequality == Inequality::Raw || order % 2 == 0)
            .collect(),
    };
    let parts = vec![partitions.unwrap_or(1); formula.inputs.len()];
    let by_order = orders.into_iter().map(|order| Attempt {
        inequality,
        order,
        parts: parts.clone(),
    });
    trials.run(by_order, partitions.is_some());
    if partitions.is_none() {
        for (position, is_cut) in axes.iter().enumerate() {
            let finer = (1..=20).map(|halvings| Attempt {
                inequality,
                order: order.unwrap_or(ORDER_WITH_CELLS),
                parts: is_cut
                    .iter()
                    .map(|&cut| if cut { 1 << halvings } else { 1 })
                    .collect(),
            });
            trials.run(finer, position == 0);
        }
    }
    trials.best.unwrap_or(Err(Error::ConfidenceOutOfReach))
}

/// The sets of inputs worth partitioning. Those in divisors come first: to isolate a pole takes more
/// parts than all inputs could have.
fn axes_to_cut(divides: &[bool]) -> Vec<Vec<bool>> {
    let mut sets = vec![divides.to_vec(), vec![true; divides.len()]];
    sets.dedup();
    sets.retain(|set| set.contains(&true));
    sets
}

/// The work that a series of attempts may take just to improve on a threshold.
fn spare_work(effort: Effort) -> u64 {
    match effort {
        Effort::Quick => 500_000,
        Effort::Normal => 4_000_000,
        Effort::Thorough => 40_000_000,
    }
}

/// The attempts so far. Each threshold is valid alone, so the least is kept.
struct Trials<'a> {
    problem: Problem<'a>,
    work: Work,
    spare: u64,
    /// The least threshold, or else the first failure.
    best: Option<Result<f64, Error>>,
}

impl Trials<'_> {
    /// Makes ever costlier attempts until the spare work is spent. The very first attempt may take all
    /// the work there is, and so may any that `insists` while no threshold is known.
    fn run(&mut self, attempts: impl Iterator<Item = Attempt>, insists: bool) {
        let limit = self.work.spent() + self.spare;
        for attempt in attempts {
            let is_needed = self
                .best
                .as_ref()
                .is_none_or(|best| insists && best.is_err());
            self.work.stop_at((!is_needed).then_some(limit));
            let outcome = self.problem.solve(&attempt, &mut self.work);
            let is_spent = outcome == Err(Error::PolynomialTooLarge);
            self.best = Some(match (self.best.take(), outcome) {
                (Some(Ok(best)), Ok(found)) => Ok(best.min(found)),
                (Some(earlier), Err(_)) => earlier,
                (_, outcome) => outcome,
            });
            if is_spent {
                return;
            }
        }
    }
}
