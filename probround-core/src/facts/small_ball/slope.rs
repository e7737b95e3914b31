//! How far a step nearly always stays from zero, or from the points at which `floor` and its kin jump.
//!
//! Cells cannot follow such a surface through many dimensions. But where the step's slope by one
//! input is at least `m` in size, then whatever the other inputs are, the step is within `t` of a
//! given number only while that input is in an interval of width `2t/m`. Where instead the second
//! derivative is at least `m` in size, it is in two intervals whose widths add up to `4√(t/m)`.

use super::curvature::least_curvature;
use super::{Obstacle, SmallBall, ROOM};
use crate::bound::{Blame, Evaluator};
use crate::numbers::interval::{add_down, add_up, div_up, lesser, mul_up, Interval};
use crate::search::{Parts, Store};
use crate::tape::{Kind, Tape};
use crate::Unary;

/// A cell, in which the step is nearer than `t` with probability at most `base + rate * t`, or
/// if it `is_curved`, `base + rate * √t`.
#[derive(Clone, Copy)]
struct Cell {
    mass: f64,
    /// The step is never nearer than this.
    gap: f64,
    base: f64,
    rate: f64,
    is_curved: bool,
    axis: Option<usize>,
}

struct Search<'a> {
    evaluator: Evaluator<'a>,
    blame: Blame,
    parts: Parts,
    store: Store,
    cells: Vec<Cell>,
    obstacle: Obstacle,
    /// How many cells in a row have shown no second derivative.
    flat_cells: usize,
}

/// Second derivatives are tried with up to this many inputs, and until this many cells show none.
const MOST_CURVED: usize = 12;
const FLAT_PATIENCE: usize = 24;

/// A search with this many cells is given up if it is still far from any distance.
const PATIENCE: usize = 128;

/// The small-ball bound of the output of `cone`, whose inputs are all random, losing at most `allowed`.
/// It takes `work`, or up to `most_work` while no distance at all has been found.
pub(super) fn small_ball(
    cone: &Tape,
    parts: Parts,
    obstacle: Obstacle,
    allowed: f64,
    [work, most_work]: [usize; 2],
) -> Option<SmallBall> {
    let mut search = Search {
        evaluator: Evaluator::tracking(cone, &[]),
        blame: Blame::new(cone.steps.len()),
        store: Store::new(&parts.roots),
        parts,
        cells: Vec::new(),
        obstacle,
        flat_cells: 0,
    };
    let whole = search.measure(0);
    search.cells.push(whole);
    let output = search.evaluator.slots[cone.outputs[0]];
    let enough = match (obstacle, output.failure) {
        (Obstacle::Zero | Obstacle::Integers | Obstacle::Halves, None) => {
            ROOM * output.error_bound.absolute + f64::MIN_POSITIVE
        }
        _ => f64::MAX,
    };

    // Both halves of a cell may pay for one crossing, so an earlier distance can be the best.
    let (mut distance, mut best) = (0.0, None);
    while search.evaluator.work < if distance > 0.0 { work } else { most_work }
        && !search.is_content(enough, allowed, work)
    {
        // Each split looks at every cell, which soon costs more than measuring the halves.
        search.evaluator.work += search.cells.len() / 4;
        if search.cells.len().is_power_of_two() || search.cells.len().is_multiple_of(32) {
            distance = search.furthest(allowed, enough);
            best = search.better(best, distance, enough);
        }
        let is_lost = distance == 0.0
            && search.cells.len() > PATIENCE
            && search.lost(0.0) > 20.0 * allowed
            && search.evaluator.work > most_work / 5;
        if is_lost || !search.split_leakiest(distance) {
            break;
        }
    }
    search.better(best, search.furthest(allowed, enough), enough)
}

impl Cell {
    fn lost(&self, distance: f64) -> f64 {
        if self.gap > 0.0 && self.gap >= distance {
            return 0.0;
        }
        let reach = if self.is_curved {
            distance.sqrt().next_up()
        } else {
            distance
        };
        lesser(add_up(self.base, mul_up(self.rate, reach)), self.mass)
    }
}

impl Search<'_> {
    fn lost(&self, distance: f64) -> f64 {
        self.cells
            .iter()
            .fold(0.0, |sum, cell| add_up(sum, cell.lost(distance)))
    }

    /// The small-ball bound of `distance` that the cells now prove, unless `best` is further.
    fn better(&self, best: Option<SmallBall>, distance: f64, enough: f64) -> Option<SmallBall> {
        if distance == 0.0 || best.is_some_and(|best| best.distance > distance) {
            return best;
        }
        Some(SmallBall {
            distance,
            lost: self.lost(distance),
            is_short: distance < enough,
        })
    }

    /// A search goes on for a while after it has `enough`, to give back some of what is `allowed`.
    fn is_content(&self, enough: f64, allowed: f64, work: usize) -> bool {
        let is_young = self.evaluator.work < work / 8;
        enough < f64::MAX && self.lost(enough) <= if is_young { allowed / 16.0 } else { allowed }
    }

    /// About the greatest distance, up to `enough`, that loses no more than `allowed`; else 0.
    fn furthest(&self, allowed: f64, enough: f64) -> f64 {
        if self.lost(enough) <= allowed {
            return enough;
        }
        let (mut safe, mut too_far) = (0, enough.to_bits());
        while too_far - safe > 1 << 46 {
            let middle = safe + (too_far - safe) / 2;
            *if self.lost(f64::from_bits(middle)) <= allowed {
                &mut safe
            } else {
                &mut too_far
            } = middle;
        }
        f64::from_bits(safe)
    }

    fn split_leakiest(&mut self, distance: f64) -> bool {
        // Just past the distance, the cells that hold it back show themselves.
        let (mut cell, mut most) = (0, 0.0);
        for (index, candidate) in self.cells.iter().enumerate() {
            let lost = candidate.lost(1.5 * distance);
            if lost > most && candidate.axis.is_some() {
                (cell, most) = (index, lost);
            }
        }
        let Some(axis) = self.cells[cell].axis.filter(|_| most > 0.0) else {
            return false;
        };
        if self.store.split(cell, axis, &mut self.parts).is_none() {
            self.cells[cell].axis = None;
            return true;
        }
        let mut halves = [cell, self.cells.len()].map(|half| self.measure(half));
        // A slope often needs one input off zero. Staying with the input that gave one half a slope,
        // or that was just cut at zero, gets there without cutting all the others.
        let has_slope = halves.map(|half| half.rate < f64::INFINITY && !half.is_curved);
        let is_at_zero = self.parts.all[self.store.get(cell)[axis]].range.hi == 0.0;
        for side in [0, 1] {
            if halves[side].gap == 0.0 && !has_slope[side] && (is_at_zero || has_slope[1 - side]) {
                halves[side].axis = Some(axis);
            }
        }
        self.cells[cell] = halves[0];
        self.cells.push(halves[1]);
        true
    }

    fn measure(&mut self, cell: usize) -> Cell {
        let (tape, parts) = (self.evaluator.tape, self.store.get(cell));
        let draws: Vec<_> = parts
            .iter()
            .map(|&part| self.parts.all[part].range)
            .collect();
        let (output, mass) = (tape.outputs[0], self.parts.mass(parts));
        self.evaluator.bound(&draws);
        let slot = self.evaluator.slots[output];
        let owed = match slot.failure {
            Some(_) => self.blame.of_bound(&self.evaluator),
            None => self.blame.of_width(&self.evaluator, output),
        };
        let axis = (0..owed.len())
            .filter(|&input| owed[input] > 0.0)
            .max_by(|&a, &b| owed[a].total_cmp(&owed[b]));
        let blind = Cell {
            mass,
            gap: 0.0,
            base: mass,
            rate: f64::INFINITY,
            is_curved: false,
            axis,
        };
        if slot.failure.is_some() {
            return Cell {
                gap: self.gap_beside_pole(),
                ..blind
            };
        }
        let (gap, crossings) = match self.obstacle.per_unit() {
            Some(per_unit) => among_multiples(slot.range, per_unit),
            None => (slot.range.mig(), 1.0),
        };
        let steepest = self
            .steepest(&draws)
            .map(|(input, slope)| (input, 0.5 * slope, false));
        let Some((input, speed, is_curved)) = steepest.or_else(|| self.most_curved(&draws)) else {
            return Cell { gap, ..blind };
        };
        // The argument is the draw rounded, which widens each interval at both ends. Counting two
        // intervals is always safe, and beside a pole costs nothing.
        let ends = if is_curved || self.obstacle == Obstacle::Pole {
            4.0
        } else {
            2.0
        };
        let rounding = tape.steps[tape.first_input() + input]
            .format
            .rounding_error(draws[input].mag());
        let others = div_up(mass, self.parts.all[self.store.get(cell)[input]].mass);
        let per_width = mul_up(
            mul_up(others, self.parts.law(input).density(draws[input]).hi),
            crossings,
        );
        Cell {
            gap,
            base: mul_up(per_width, ends * rounding),
            rate: div_up(per_width, speed),
            is_curved,
            ..blind
        }
    }

    /// A logarithm is far from zero at its own pole. This is how far, if the output is one.
    fn gap_beside_pole(&self) -> f64 {
        let step = &self.evaluator.tape.steps[self.evaluator.tape.outputs[0]];
        let argument = &self.evaluator.slots[step.a];
        match (step.kind, argument.failure, self.obstacle) {
            (
                Kind::Unary(function @ (Unary::Ln | Unary::Log2 | Unary::Log10)),
                None,
                Obstacle::Pole | Obstacle::Zero,
            ) => (argument.range.ln() / function.log_of_base()).mig(),
            _ => 0.0,
        }
    }

    /// The input by which the output surely bends most, and a quarter of the root of how much.
    fn most_curved(&mut self, draws: &[Interval]) -> Option<(usize, f64, bool)> {
        // Many polynomials are linear in each input, and looking again would be wasted.
        let tried = if self.flat_cells < FLAT_PATIENCE && draws.len() <= MOST_CURVED {
            draws.len()
        } else {
            0
        };
        self.evaluator.work += tried * self.evaluator.slots.len() / 2;
        let speed = |input| {
            (
                input,
                0.25 * Interval::point(least_curvature(&self.evaluator, input))
                    .sqrt()
                    .lo,
                true,
            )
        };
        let speeds = (0..tried)
            .map(speed)
            .filter(|curved| curved.1 > f64::MIN_POSITIVE);
        let best =
            speeds.max_by(|a, b| (a.1 * draws[a.0].width()).total_cmp(&(b.1 * draws[b.0].width())));
        self.flat_cells = if best.is_some() {
            0
        } else {
            self.flat_cells + 1
        };
        best
    }

    /// The input across whose part the output surely changes most, and its least slope.
    fn steepest(&self, draws: &[Interval]) -> Option<(usize, f64)> {
        let (tape, slots) = (self.evaluator.tape, &self.evaluator.slots);
        let is_hidden = self.evaluator.hidden_inputs();
        let visible = (0..draws.len()).filter(|input| !is_hidden[*input]);
        let slopes = visible
            .map(|input| (input, slots[tape.first_input() + input].adjoint.mig()))
            .filter(|(_, slope)| *slope > f64::MIN_POSITIVE);
        slopes.max_by(|a, b| (a.1 * draws[a.0].width()).total_cmp(&(b.1 * draws[b.0].width())))
    }
}

/// The distance of `range` from the multiples of one over `per_unit`, and at least how many of them are the
/// nearest to one of its points.
fn among_multiples(range: Interval, per_unit: f64) -> (f64, f64) {
    let scaled = range.scale(per_unit);
    let below = scaled.lo.floor();
    let gap = lesser(
        add_down(scaled.lo, -below),
        add_down(add_down(below, 1.0), -scaled.hi),
    );
    (
        if gap > f64::MIN_POSITIVE {
            gap / per_unit
        } else {
            0.0
        },
        add_up(scaled.diameter(), 2.0),
    )
}
