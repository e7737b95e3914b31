//! The least threshold such that the cells whose bound passes it weigh no more than the allowance.

use super::heap::Heap;
use super::{Axes, Gauge, Pieces, Reading, Store};
use crate::numbers::interval::{add_up, Interval};

/// Cells that cover the likely inputs, each with its bound and probability.
pub(crate) struct Cells {
    store: Store,
    pub readings: Vec<Reading>,
    pub masses: Vec<f64>,
    /// The probability that the cells over the threshold may have.
    allowance: f64,
    /// The most splits of the `range` inputs within one cell.
    range_splits: usize,
    /// What the threshold is to be brought under next.
    target: f64,
    /// The cells over the target that can be split, by their mass.
    open: Heap,
    /// The other cells that are not over the target, by their bound.
    resting: Heap,
    /// About the mass of all cells over the target.
    over: f64,
}

/// Each target is this far under the threshold that was last reached.
const STRIDE: f64 = 0.99;

/// One point is tried for every so many cells, to see how much of a bound is real.
const CELLS_PER_PROBE: usize = 12;

/// Few cells still get this many, unless that would take more steps than the second figure.
const LEAST_PROBES: usize = 40;
const PROBE_WORK: usize = 20_000;

impl Cells {
    pub fn new(gauge: &mut Gauge<'_>, allowance: f64, range_splits: usize) -> Self {
        let roots = gauge.parts.roots.clone();
        let has_ranges = (0..roots.len()).any(|input| !gauge.parts.is_random(input));
        let mut cells = Self {
            store: Store::new(&roots),
            readings: Vec::new(),
            masses: vec![1.0],
            allowance,
            range_splits: if has_ranges { range_splits } else { 0 },
            target: f64::MAX,
            open: Heap::default(),
            resting: Heap::default(),
            over: 0.0,
        };
        let reading = cells.read(gauge, 0);
        cells.readings.push(reading);
        cells.file(0);
        cells
    }

    /// Splits the heaviest cells over the target, lowering it whenever it is met, until `work` is spent.
    /// Says whether any cell is left to split.
    pub fn refine(&mut self, gauge: &mut Gauge<'_>, work: usize) -> bool {
        let end = gauge.evaluator.work + work;
        while gauge.evaluator.work < end {
            if self.over <= self.allowance {
                self.lower_target();
            }
            let Some((_, cell)) = self.open.pop() else {
                return false;
            };
            self.split(gauge, cell);
        }
        true
    }

    /// The mass of the cells whose bound is at least `level`, and about how much of it has such a
    /// bound at single points too. No splitting can bring that part under the level.
    pub fn probe(&self, gauge: &mut Gauge<'_>, level: f64) -> (f64, f64) {
        let (readings, masses) = (&*self.readings, &*self.masses);
        let high: Vec<_> = (0..readings.len())
            .filter(|&cell| readings[cell].bound >= level)
            .collect();
        let most_probes = (PROBE_WORK / gauge.evaluator.slots.len())
            .clamp(4, LEAST_PROBES)
            .max(readings.len() / CELLS_PER_PROBE);
        let mass: f64 = high.iter().map(|&cell| masses[cell]).sum();
        let (mut passed, mut probes, mut hits, mut state) = (0.0, 0, 0, 1_u64);
        for cell in high {
            passed += masses[cell];
            while probes < most_probes && (probes as f64 + 0.5) * mass < passed * most_probes as f64
            {
                let draw = |&part: &usize| Interval::point(gauge.parts.draw(part, &mut state));
                let draws: Vec<_> = self.store.get(cell).iter().map(draw).collect();
                hits += u32::from(gauge.evaluator.bound(&draws) >= level);
                probes += 1;
            }
        }
        // A margin is taken off, so that a lucky point ends no search.
        let share = f64::from(hits) / most_probes as f64;
        (
            mass,
            mass * (share - 1.5 * (share * (1.0 - share) / most_probes as f64).sqrt()),
        )
    }

    /// About the mass of the cells that keep the threshold from its next target.
    pub fn mass_over(&self) -> f64 {
        self.over
    }

    /// About the mass of the cells whose bound passes `level`.
    pub fn mass_above(&self, level: f64) -> f64 {
        let (readings, masses, mut mass, mut cell) = (&*self.readings, &*self.masses, 0.0, 0);
        while cell < readings.len() {
            mass += if readings[cell].bound > level {
                masses[cell]
            } else {
                0.0
            };
            cell += 1;
        }
        mass
    }

    pub fn allowance(&self) -> f64 {
        self.allowance
    }

    fn lower_target(&mut self) {
        while let Some((bound, cell)) = self.resting.peek() {
            if self.over <= self.allowance {
                self.target = STRIDE * bound;
            }
            if bound <= self.target {
                return;
            }
            self.resting.pop();
            self.file(cell);
        }
    }

    fn split(&mut self, gauge: &mut Gauge<'_>, cell: usize) {
        let parent = self.readings[cell];
        if parent
            .axis
            .and_then(|axis| self.store.split(cell, axis, &mut gauge.parts))
            .is_none()
        {
            return;
        }
        self.over -= self.masses[cell];
        self.readings.push(parent);
        self.masses.push(0.0);
        for half in [cell, self.readings.len() - 1] {
            self.readings[half] = self.read(gauge, half).capped(parent);
            self.masses[half] = gauge.parts.mass(self.store.get(half));
            self.file(half);
        }
    }

    fn file(&mut self, cell: usize) {
        let (bound, mass) = (self.readings[cell].bound, self.masses[cell]);
        if bound > self.target {
            self.over += mass;
            self.open.push(mass, cell);
        } else {
            self.resting.push(bound, cell);
        }
    }

    /// A `range` input may depend on the others, so each cell is bounded for all its values.
    fn read(&self, gauge: &mut Gauge<'_>, cell: usize) -> Reading {
        if self.range_splits == 0 {
            return gauge.read(self.store.get(cell), Axes::All);
        }
        let mut pieces = Pieces::new(gauge, self.store.get(cell), Axes::Ranges);
        let (mut last_gain, mut best) = (0, pieces.top().bound);
        for count in 1..=self.range_splits {
            // It may take a split of each of several pieces to lower the greatest bound.
            let is_stalled = count > 2 * last_gain + 3;
            if is_stalled || !pieces.split_top(gauge) {
                break;
            }
            if pieces.top().bound < STRIDE * best {
                (last_gain, best) = (count, pieces.top().bound);
            }
        }
        let axis = gauge.read(pieces.top_cell(), Axes::Random).axis;
        Reading {
            bound: pieces.bound(),
            axis,
            ..pieces.top()
        }
    }

    /// The threshold that the cells prove.
    pub fn threshold(&self) -> f64 {
        if self.allowance < 0.0 {
            // More than the whole allowance is lost outside the cells.
            return f64::INFINITY;
        }
        // The cells are taken by falling bound, first those over the target.
        let (mut by_bound, mut over) = (Heap::default(), 0.0);
        for is_high in [true, false] {
            for (cell, reading) in self.readings.iter().enumerate() {
                if (reading.bound > self.target) == is_high {
                    by_bound.push(reading.bound, cell);
                }
            }
            while let Some((bound, cell)) = by_bound.pop() {
                over = add_up(over, self.masses[cell]);
                if over > self.allowance {
                    return bound;
                }
            }
        }
        f64::INFINITY
    }

    /// The draws in `cell`.
    pub fn draws(&self, gauge: &Gauge<'_>, cell: usize) -> Vec<Interval> {
        self.store
            .get(cell)
            .iter()
            .map(|&part| gauge.parts.all[part].range)
            .collect()
    }
}
