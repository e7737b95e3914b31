//! The greatest bound on a cell, by branch and bound.

use super::heap::Heap;
use super::{Axes, Gauge, Reading, Store};
use crate::numbers::interval::Interval;
use crate::Hazard;

/// Pieces that cover a cell, each with its bound.
pub(crate) struct Pieces {
    store: Store,
    readings: Vec<Reading>,
    /// How often each piece has been halved.
    depths: Vec<u32>,
    /// The pieces by their bound. Those that have none come first, the largest of them foremost.
    queue: Heap,
    axes: Axes,
    /// The greatest bound seen at a single point. No cover can do much better.
    pub floor: f64,
}

/// The most failed pieces whose causes are gathered.
const MOST_INSPECTED: usize = 24;

impl Pieces {
    /// The box of all inputs, as one piece.
    pub fn whole(gauge: &mut Gauge<'_>) -> Self {
        Self::new(gauge, &gauge.parts.roots.clone(), Axes::All)
    }

    pub(super) fn new(gauge: &mut Gauge<'_>, cell: &[usize], axes: Axes) -> Self {
        let readings = vec![gauge.read(cell, axes)];
        let mut pieces = Self {
            store: Store::new(cell),
            readings,
            depths: vec![0],
            queue: Heap::default(),
            axes,
            floor: 0.0,
        };
        pieces.enqueue(0);
        pieces
    }

    /// The reading of the piece with the greatest bound.
    pub fn top(&self) -> Reading {
        self.readings[self.top_piece()]
    }

    pub(super) fn top_cell(&self) -> &[usize] {
        self.store.get(self.top_piece())
    }

    /// The draws in the piece with the greatest bound.
    pub fn top_box(&self, gauge: &Gauge<'_>) -> Vec<Interval> {
        self.top_cell()
            .iter()
            .map(|&part| gauge.parts.all[part].range)
            .collect()
    }

    fn top_piece(&self) -> usize {
        self.queue.peek().map_or(0, |(_, piece)| piece)
    }

    /// Splits until `work` is spent, or the bound is within `tolerance` of one at a point.
    pub fn refine(&mut self, gauge: &mut Gauge<'_>, work: usize, tolerance: f64) {
        let end = gauge.evaluator.work + work;
        while gauge.evaluator.work < end && self.top().bound > self.floor * (1.0 + tolerance) {
            if !self.split_top(gauge) {
                break;
            }
            if self.readings.len().is_multiple_of(8) {
                let middle = self
                    .top_box(gauge)
                    .into_iter()
                    .map(|range| Interval::point(range.mid()));
                let bound = gauge.evaluator.bound(&middle.collect::<Vec<_>>());
                if bound < f64::INFINITY {
                    self.floor = self.floor.max(bound);
                }
            }
        }
    }

    /// Halves the piece with the greatest bound, unless that cannot help.
    pub(super) fn split_top(&mut self, gauge: &mut Gauge<'_>) -> bool {
        let piece = self.top_piece();
        let parent = self.readings[piece];
        let split = |axis| self.store.split(piece, axis, &mut gauge.parts);
        if parent.axis.and_then(split).is_none() {
            return false;
        }
        self.queue.pop();
        self.depths[piece] += 1;
        self.depths.push(self.depths[piece]);
        self.readings.push(parent);
        for half in [piece, self.readings.len() - 1] {
            self.readings[half] = gauge.read(self.store.get(half), self.axes).capped(parent);
            self.enqueue(half);
        }
        true
    }

    fn enqueue(&mut self, piece: usize) {
        // The bits of a bound order it, nearly, and leave room above for the pieces that have none.
        let key = match self.readings[piece].bound {
            f64::INFINITY => f64::MAX / f64::from(self.depths[piece] + 1),
            bound => bound.to_bits() as f64,
        };
        self.queue.push(key, piece);
    }

    /// The greatest bound of any piece.
    pub fn bound(&self) -> f64 {
        self.readings
            .iter()
            .fold(0.0, |most, reading| reading.bound.max(most))
    }

    /// The causes of failure in the pieces that have no bound.
    pub fn hazards(&self, gauge: &mut Gauge<'_>) -> Vec<Hazard> {
        let mut hazards = Vec::new();
        let failed = self
            .queue
            .entries()
            .iter()
            .filter_map(|&(_, piece)| Some((piece, self.readings[piece].failure?)));
        for (count, (piece, first)) in failed.enumerate() {
            if count < MOST_INSPECTED || !hazards.contains(&first.hazard) {
                gauge.read(self.store.get(piece), self.axes);
                for failure in gauge.evaluator.failures() {
                    if !hazards.contains(&failure.hazard) {
                        hazards.push(failure.hazard);
                    }
                }
            }
        }
        hazards
    }
}

impl Reading {
    /// The reading of a half of a cell, which the bound of the whole also covers.
    pub(super) fn capped(self, whole: Self) -> Self {
        match whole.bound < self.bound {
            true => Self {
                axis: self.axis,
                ..whole
            },
            false => self,
        }
    }
}
