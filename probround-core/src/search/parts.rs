//! The parts into which inputs are cut, each measured once however many cells have it.

use crate::distribution::Law;
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::Distribution;

/// Some of the real draws of an input.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub range: Interval,
    /// At least its probability. It is 1 where parts are not weighed, as those of a `range` are not.
    pub mass: f64,
    law: usize,
    halves: Halves,
}

#[derive(Clone, Copy)]
enum Halves {
    Unknown,
    None,
    /// At this position and the next.
    At(usize),
}

/// A tree of parts for each distinct distribution.
#[derive(Clone)]
pub(crate) struct Parts {
    laws: Vec<(Distribution, Law)>,
    pub all: Vec<Part>,
    is_weighed: bool,
    /// For each input, its largest part.
    pub roots: Vec<usize>,
    /// At least the probability that some input is outside its largest part.
    pub lost: f64,
}

/// Tails are left alone where cutting them off keeps more than this share of the width.
const WORTH_TRIMMING: f64 = 0.8;

/// The probability of tails too remote to be searched for hazards.
const REMOTE: f64 = 1e-15;

/// A part this light is drawn from as if its density were constant.
const NEARLY_FLAT: f64 = 0.03;

impl Parts {
    /// Parts with their probabilities, less tails that together weigh about `tails` at most.
    pub fn weighed(distributions: &[Distribution], tails: f64) -> Self {
        let mut parts = Self::whole(distributions);
        parts.is_weighed = true;
        let allowed = tails / distributions.len() as f64;
        let mut losses = Vec::new();
        for (part, (_, law)) in parts.all.iter_mut().zip(&parts.laws) {
            let (core, lost) = law.trim(allowed);
            let is_worth_it =
                !part.range.is_bounded() || core.width() < WORTH_TRIMMING * part.range.width();
            if is_worth_it {
                part.range = core;
            }
            losses.push(if is_worth_it { lost } else { 0.0 });
        }
        parts.lost = parts
            .roots
            .iter()
            .fold(0.0, |sum, &root| add_up(sum, losses[root]));
        parts
    }

    /// Parts that cover every draw.
    pub fn whole(distributions: &[Distribution]) -> Self {
        let mut laws: Vec<(Distribution, Law)> = Vec::new();
        let mut roots = Vec::new();
        for distribution in distributions {
            // Inputs with one distribution come in runs, so a short look back finds nearly all.
            let recent = laws.len().saturating_sub(16);
            let known = (recent..laws.len()).find(|&law| laws[law].0 == *distribution);
            roots.push(known.unwrap_or_else(|| {
                laws.push((*distribution, Law::new(distribution)));
                laws.len() - 1
            }));
        }
        let root = |law: usize| Part {
            range: laws[law].1.support,
            mass: 1.0,
            law,
            halves: Halves::Unknown,
        };
        Self {
            all: (0..laws.len()).map(root).collect(),
            laws,
            is_weighed: false,
            roots,
            lost: 0.0,
        }
    }

    /// Parts that cover every draw but for the remote tails of unbounded inputs.
    pub fn bounded(distributions: &[Distribution]) -> Self {
        let mut parts = Self::whole(distributions);
        for (part, (_, law)) in parts.all.iter_mut().zip(&parts.laws) {
            if !part.range.is_bounded() {
                part.range = law.trim(REMOTE).0;
            }
        }
        parts
    }

    /// The largest parts of some of the inputs.
    pub fn of(&self, inputs: &[usize]) -> Self {
        let mut used: Vec<_> = inputs.iter().map(|&input| self.roots[input]).collect();
        used.sort_unstable();
        used.dedup();
        let root = |(law, &old): (usize, &usize)| Part {
            law,
            halves: Halves::Unknown,
            ..self.all[old]
        };
        Self {
            laws: used.iter().map(|&law| self.laws[law]).collect(),
            all: used.iter().enumerate().map(root).collect(),
            roots: inputs
                .iter()
                .map(|&input| used.partition_point(|&law| law < self.roots[input]))
                .collect(),
            ..*self
        }
    }

    pub fn law(&self, input: usize) -> &Law {
        &self.laws[self.roots[input]].1
    }

    pub fn is_random(&self, input: usize) -> bool {
        self.laws[self.roots[input]].0.is_random()
    }

    /// The largest part of each input.
    pub fn root_box(&self) -> Vec<Interval> {
        self.roots
            .iter()
            .map(|&root| self.all[root].range)
            .collect()
    }

    /// At least the probability that each input is in its part of `cell`.
    pub fn mass(&self, cell: &[usize]) -> f64 {
        let (all, mut mass, mut input) = (&*self.all, 1.0, 0);
        while input < cell.len() {
            mass = mul_up(mass, all[cell[input]].mass);
            input += 1;
        }
        mass
    }

    /// Writes the range of each part of `cell` to `draws`.
    pub fn fill(&self, cell: &[usize], draws: &mut [Interval]) {
        let (all, mut input) = (&*self.all, 0);
        while input < cell.len() {
            draws[input] = all[cell[input]].range;
            input += 1;
        }
    }

    /// A point of `part`, drawn roughly as its law would. `state` is that of a linear congruential
    /// generator, so the same points come on every host.
    pub fn draw(&mut self, mut part: usize, state: &mut u64) -> f64 {
        let mut fraction = || {
            *state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            (*state >> 11) as f64 * (0.5 * f64::EPSILON)
        };
        while self.is_weighed
            && self.all[part].mass > NEARLY_FLAT
            && self.laws[self.all[part].law].0.is_random()
        {
            let Some(lower) = self.halve(part) else { break };
            let (low, high) = (self.all[lower].mass, self.all[lower + 1].mass);
            if low.max(high) >= self.all[part].mass {
                break;
            }
            part = lower + usize::from(fraction() * (low + high) > low);
        }
        let (range, fraction) = (self.all[part].range, fraction());
        range.lo * (1.0 - fraction) + range.hi * fraction
    }

    /// The position of the lower half of `part`, which the upper follows, unless it is too narrow.
    pub fn halve(&mut self, part: usize) -> Option<usize> {
        let Part {
            range, law, halves, ..
        } = self.all[part];
        match halves {
            Halves::At(lower) => return Some(lower),
            Halves::None => return None,
            Halves::Unknown => self.all[part].halves = Halves::None,
        }
        let (distribution, shape) = &self.laws[law];
        let is_weighed = self.is_weighed && distribution.is_random();
        let cut = if is_weighed {
            shape.cut_by_weight(range)
        } else {
            shape.cut(range)
        };
        let cut = cut.filter(|_| range.is_bounded())?;
        let lower = self.all.len();
        for range in [Interval::new(range.lo, cut), Interval::new(cut, range.hi)] {
            let mass = if is_weighed {
                shape.probability(range).hi
            } else {
                1.0
            };
            self.all.push(Part {
                range,
                mass,
                law,
                halves: Halves::Unknown,
            });
        }
        self.all[part].halves = Halves::At(lower);
        Some(lower)
    }
}
