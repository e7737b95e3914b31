//! Seeded random numbers.

use crate::numbers::interval::Interval;

/// The SplitMix64 generator, from this seed.
pub struct Draws(pub u64);

impl Draws {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        let share = (self.bits() >> 11) as f64 / (1_u64 << 53) as f64;
        (lo * (1.0 - share) + hi * share).clamp(lo, hi)
    }

    /// Of either sign, with a size from 2 to the `least` to 2 to the `most`.
    pub fn sized(&mut self, least: f64, most: f64) -> f64 {
        self.between(least, most).exp2() * self.pick(&[-1.0, 1.0])
    }

    /// A finite double, often one at which arithmetic or a function has a special case.
    pub fn awkward(&mut self) -> f64 {
        let edges = [0.0, 0.5, 1.0, 2.0, 5e-324, f64::MIN_POSITIVE, f64::MAX];
        let sign = self.pick(&[-1.0, 1.0]);
        match self.below(8) {
            0 => sign * self.pick(&edges),
            1 => sign * (1.0 + self.sized(-53.0, -1.0)),
            2 => self.sized(-1074.0, 1023.9),
            3 => f64::from(self.sized(-149.0, 127.9) as f32),
            4 => sign * self.below(40) as f64 / 4.0,
            5 => self.sized(-10.0, 10.0),
            _ => self.between(-1.0, 1.0) * self.pick(&[1.0, 4.0]),
        }
    }

    /// A bounded interval: a point, a narrow one or a wide one.
    pub fn interval(&mut self) -> Interval {
        let end = self.awkward();
        let other = match self.below(4) {
            0 => end,
            1 => self.awkward(),
            _ => end * (1.0 - self.sized(-50.0, 1.0).abs() * 0.99),
        };
        Interval::new(end.min(other), end.max(other))
    }

    /// A point of the bounded `range`, often an end or zero.
    pub fn inside(&mut self, range: Interval) -> f64 {
        match self.below(5) {
            0 => range.lo,
            1 => range.hi,
            2 if range.contains(0.0) => 0.0,
            _ => self.between(range.lo, range.hi),
        }
    }
}
