//! Where to cut an input's range. Any choice is sound, since the parts are measured afterwards.

use super::{Family, Law};
use crate::numbers::format::binade;
use crate::numbers::interval::{add_up, Interval};

impl Law {
    /// The support less its thin tails, and a bound on their probability, which is about `allowed`
    /// at most. The ends of what is left are finite.
    pub fn trim(&self, allowed: f64) -> (Interval, f64) {
        if matches!(
            self.family,
            Family::Uniform { .. }
                | Family::Arcsine { .. }
                | Family::LogUniform { .. }
                | Family::Range { .. }
        ) {
            return (self.support, 0.0);
        }
        let Interval { lo, hi } = self.support;
        let (low, below) = self.trim_tail(lo, 0.5 * allowed);
        let (high, above) = self.trim_tail(hi, allowed - below.min(0.5 * allowed));
        (Interval::new(low, high), add_up(below, above))
    }

    /// A point between the mode and `end` past which the probability is at most `allowed`, if there
    /// is one, and a bound on that probability.
    fn trim_tail(&self, end: f64, allowed: f64) -> (f64, f64) {
        let beyond = |x: f64| {
            let tail = Interval::new(x.min(end), x.max(end));
            if x == end {
                0.0
            } else {
                self.probability(tail).hi
            }
        };
        let (mode, last) = (self.mode(), end.clamp(f64::MIN, f64::MAX));
        if mode == end {
            return (end, 0.0);
        }
        // Bisecting the bits finds a distance of any size. A logarithmic family's lower tail is
        // searched by its distance from zero, as it may span many binades.
        let from_zero = matches!(self.family, Family::LogNormal { .. }) && end < mode;
        let point = |bits: u64| match from_zero {
            true => f64::from_bits(bits),
            false => mode + f64::from_bits(bits).copysign(last - mode),
        };
        let (mut inner, mut outer) = match from_zero {
            true => (mode.to_bits(), last.abs().to_bits()),
            false => (0, (last - mode).abs().min(f64::MAX).to_bits()),
        };
        let mut best = (last, beyond(last));
        while inner.abs_diff(outer) > 1 << 45 {
            let middle = inner / 2 + outer / 2;
            let x = point(middle).clamp(mode.min(last), mode.max(last));
            let lost = beyond(x);
            if lost <= allowed {
                (outer, best) = (middle, (x, lost));
            } else {
                inner = middle;
            }
        }
        best
    }

    /// A point strictly inside the bounded `part`, if it has one, that halves it usefully.
    pub fn cut(&self, part: Interval) -> Option<f64> {
        let width = part.hi * 0.5 - part.lo * 0.5;
        // Signs decide much, so zero is preferred unless it is near an end.
        if part.lo < -0.1 * width && part.hi > 0.1 * width {
            return Some(0.0);
        }
        let is_logarithmic = matches!(
            self.family,
            Family::LogUniform { .. } | Family::LogNormal { .. }
        );
        let ideal = match is_logarithmic && part.lo > 0.0 {
            true => part.lo.sqrt() * part.hi.sqrt(),
            false => part.mid(),
        };
        [roundest_near(ideal, part), ideal, part.mid()]
            .into_iter()
            .find(|&x| part.lo < x && x < part.hi)
    }

    /// Like [`cut`](Self::cut), but a peak is kept whole while it has a thin tail to lose: most
    /// of the probability then stays in one narrow cell, however many inputs there are.
    pub fn cut_by_weight(&self, part: Interval) -> Option<f64> {
        let mode = self.mode();
        let fall = |end: f64| self.log_height(mode) - self.log_height(end);
        let end = if fall(part.lo) > fall(part.hi) {
            part.lo
        } else {
            part.hi
        };
        if part.lo < mode && mode < part.hi && fall(end) > THIN_TAIL {
            return self.cut(Interval::point(mode).hull(Interval::point(end)));
        }
        self.cut(part)
    }
}

/// How far the logarithm of the density falls along a tail that is worth cutting off.
const THIN_TAIL: f64 = 2.0;

/// A number of few bits near `x`. Rounding errors step at powers of two, so a cut that hits one
/// leaves each side with its own step.
fn roundest_near(x: f64, part: Interval) -> f64 {
    let reach = 0.4 * (x - part.lo).min(part.hi - x);
    let mut grid = 8.0 * binade(reach);
    for _ in 0..4 {
        let rounded = (x / grid).round() * grid;
        if (rounded - x).abs() <= reach {
            return rounded;
        }
        grid *= 0.5;
    }
    x
}
