//! Where a bound comes from: which operations, and which inputs. None of this is part of a proof.

mod shares;

pub(crate) use shares::shares;

use crate::numbers::interval::Interval;
use crate::numbers::order::sorted_by;
use crate::search::{Cells, Gauge, Pieces};
use crate::{Hazard, InputRange, Program, Share};

/// A bound, with its explanation.
pub(crate) struct Finding {
    pub bound: f64,
    pub shares: Vec<Share>,
    /// Where the bound is reached or passed.
    pub inputs: Vec<InputRange>,
    /// What does most to make it infinite, if it is.
    pub hazard: Option<Hazard>,
    /// About how likely the inputs without a bound are, if it is infinite and not a worst case.
    pub unbounded: Option<f64>,
    /// Whether single points show that no effort would meet the budget.
    pub is_out_of_reach: bool,
}

/// The most inputs that are named.
const MOST_INPUTS: usize = 4;
const MOST_IN_REGION: usize = 12;

/// An input is named if the region holds at most this share of it.
const TELLING_SHARE: f64 = 0.6;

/// The shares are averaged over about this many evaluated steps.
const SHARE_WORK: usize = 600;

/// About the most ranges that a region is made from.
const REGION_WORK: usize = 1000;

pub(crate) fn worst_case(program: &Program, gauge: &mut Gauge<'_>, pieces: &Pieces) -> Finding {
    let draws = pieces.top_box(gauge);
    Finding {
        bound: pieces.bound(),
        shares: shares(&mut gauge.evaluator, vec![(draws.clone(), 1.0)]),
        inputs: telling_inputs(program, gauge, &draws),
        hazard: pieces.top().failure.map(|failure| failure.hazard),
        unbounded: None,
        is_out_of_reach: false,
    }
}

pub(crate) fn likely_case(program: &Program, gauge: &mut Gauge<'_>, cells: &Cells) -> Finding {
    let bound = cells.threshold();
    let mut high: Vec<_> = (0..cells.readings.len())
        .filter(|&cell| cells.readings[cell].bound >= bound)
        .collect();
    let hazard_of = |cell: usize| cells.readings[cell].failure.map(|failure| failure.hazard);
    let (mut hazard, mut unbounded) = (None, None);
    if bound == f64::INFINITY {
        let mut masses: Vec<(Option<Hazard>, f64)> = Vec::new();
        for &cell in &high {
            match masses
                .iter_mut()
                .find(|(hazard, _)| *hazard == hazard_of(cell))
            {
                Some((_, mass)) => *mass += cells.masses[cell],
                None => masses.push((hazard_of(cell), cells.masses[cell])),
            }
        }
        unbounded = Some(masses.iter().map(|(_, mass)| mass).sum::<f64>().min(1.0));
        hazard = masses
            .iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .and_then(|heaviest| heaviest.0);
        high.retain(|&cell| hazard_of(cell) == hazard);
    }

    // Every so many of the cells stand for the rest.
    let wanted = (SHARE_WORK / gauge.evaluator.slots.len()).max(1);
    let finite: Vec<_> = high
        .iter()
        .copied()
        .filter(|&cell| cells.readings[cell].bound < f64::INFINITY)
        .collect();
    let sample = finite.iter().step_by((finite.len() / wanted).max(1));
    let sample: Vec<_> = sample
        .map(|&cell| (cells.draws(gauge, cell), cells.masses[cell]))
        .collect();
    // Among many inputs, those that happen to have been split are no more to blame than the rest.
    let inputs = region(gauge, cells, &high)
        .filter(|draws| draws.len() <= MOST_IN_REGION || hazard.is_some())
        .map_or_else(Vec::new, |draws| telling_inputs(program, gauge, &draws));
    Finding {
        bound,
        shares: shares(&mut gauge.evaluator, sample),
        inputs,
        hazard,
        unbounded,
        is_out_of_reach: false,
    }
}

/// The hull of the `chosen` cells. Where an input is chosen on two sides of a gap, as the size of
/// `x` is, only the cells on the side of the heaviest count.
fn region(gauge: &Gauge<'_>, cells: &Cells, chosen: &[usize]) -> Option<Vec<Interval>> {
    let heaviest = *chosen
        .iter()
        .max_by(|&&a, &&b| cells.masses[a].total_cmp(&cells.masses[b]))?;
    let mut hull = cells.draws(gauge, heaviest);
    let stride = (chosen.len() * hull.len() / REGION_WORK).max(1);
    let mut boxes: Vec<_> = chosen
        .iter()
        .step_by(stride)
        .map(|&cell| cells.draws(gauge, cell))
        .collect();
    for (input, hull) in hull.iter_mut().enumerate() {
        if !boxes.iter().any(|draws| draws[input].contains(0.0)) {
            boxes.retain(|draws| (draws[input].lo > 0.0) == (hull.lo > 0.0));
        }
    }
    for draws in boxes {
        hull.iter_mut()
            .zip(draws)
            .for_each(|(hull, draw)| *hull = hull.hull(draw));
    }
    Some(hull)
}

/// The inputs that `draws` confines most.
fn telling_inputs(program: &Program, gauge: &Gauge<'_>, draws: &[Interval]) -> Vec<InputRange> {
    let share = |input: usize| gauge.parts.law(input).probability(draws[input]).mid();
    let root = gauge.parts.root_box();
    let confined = (0..draws.len()).filter(|&input| draws[input] != root[input]);
    let telling: Vec<_> = confined
        .map(|input| (input, share(input)))
        .filter(|(_, share)| *share <= TELLING_SHARE)
        .collect();
    let mut telling = sorted_by(telling, |(_, share)| *share);
    telling.truncate(MOST_INPUTS);
    let telling = sorted_by(telling, |(input, _)| *input as f64);
    let describe = |(input, _): (usize, f64)| InputRange {
        name: program.inputs[gauge.evaluator.tape.inputs[input]]
            .name
            .clone(),
        lo: draws[input].lo,
        hi: draws[input].hi,
    };
    telling.into_iter().map(describe).collect()
}
