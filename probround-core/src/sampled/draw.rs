//! Seeded draws from the distributions, with the same bits on every host.

use super::ball::{size, Ball};
use crate::numbers::format::power_of_two;
use crate::{Distribution, Family};
use std::f64::consts::FRAC_1_SQRT_2;

/// The SplitMix64 generator (Steele, Lea and Flood, 2014).
pub(super) struct Random(u64);

const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

impl Random {
    /// The numbers of one draw. Each draw has its own, so that it can be made again by itself.
    pub fn new(seed: u64, draw: usize) -> Self {
        let start = Self(seed).bits();
        Self(Self(start.wrapping_add(INCREMENT.wrapping_mul(draw as u64))).bits())
    }

    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(INCREMENT);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Uniform strictly between 0 and 1.
    fn unit(&mut self) -> f64 {
        ((self.bits() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// A standard exponential variable, given that it is at most `width`.
    fn exponential(&mut self, width: f64) -> f64 {
        match width < 40.0 {
            true => -libm::log1p(self.unit() * libm::expm1(-width)),
            false => -libm::log(self.unit()),
        }
    }

    /// How far a standard normal variable is past `start`, given that this is from 0 to `width`.
    /// It is Robert's rejection from an exponential ("Simulation of truncated normal variables", 1995).
    fn normal_excess(&mut self, start: f64, width: f64) -> f64 {
        let likeliest = 2.0 / (start + (start * start + 4.0).sqrt());
        let rate = start + likeliest;
        loop {
            let excess = self.exponential(width * rate) / rate;
            let fall = 0.5 * (excess - likeliest) * (excess - likeliest);
            let height = self.unit();
            if height <= 1.0 - fall || height <= libm::exp(-fall) || fall.is_nan() {
                return excess;
            }
        }
    }
}

/// Draws from one distribution. A mere range is drawn from uniformly.
///
/// A draw is an offset from a point of the support, so a narrow range far from zero keeps its
/// shape, and a far tail needs no probability that is too small for a double.
#[derive(Clone, Copy)]
pub(super) struct Sampler {
    pub distribution: Distribution,
    /// For a family with a centre, the chance of a draw above it.
    above: f64,
}

impl Sampler {
    pub fn new(distribution: Distribution) -> Self {
        let (lo, hi) = distribution.support();
        let bell = |distance: f64| libm::erf(distance.max(0.0) * FRAC_1_SQRT_2);
        let peak = |distance: f64| -libm::expm1(-distance.max(0.0));
        let (down, up) = match distribution.family() {
            Family::Normal { mean, sd } => (bell((mean - lo) / sd), bell((hi - mean) / sd)),
            Family::LogNormal { mu, sigma } => (
                bell((mu - libm::log(lo)) / sigma),
                bell((libm::log(hi) - mu) / sigma),
            ),
            Family::Laplace { mean, scale } => {
                (peak((mean - lo) / scale), peak((hi - mean) / scale))
            }
            _ => (0.0, 1.0),
        };
        Self {
            distribution,
            above: up / (down + up),
        }
    }

    /// A real draw, which is unknown if it is past the largest double.
    pub fn draw(&self, random: &mut Random) -> Ball {
        let (lo, hi) = self.distribution.support();
        let (start, offset) = self.start_and_offset(lo, hi, random);
        // An offset has some 50 random bits. Where it cancels against the start, the draw would end
        // in zeros, and so add and multiply exactly more often than a real draw does.
        let dither = offset * power_of_two(-42) * (random.unit() - 0.5);
        match Ball::exact(start) + Ball::exact(offset) + Ball::exact(dither) {
            draw if !draw.is_known() => {
                Ball::new(f64::INFINITY.copysign(offset), 0.0, f64::INFINITY)
            }
            draw if draw.hi < lo || (draw.hi == lo && draw.lo < 0.0) => Ball::exact(lo),
            draw if draw.hi > hi || (draw.hi == hi && draw.lo > 0.0) => Ball::exact(hi),
            draw => draw.centre(),
        }
    }

    fn start_and_offset(&self, lo: f64, hi: f64, random: &mut Random) -> (f64, f64) {
        match self.distribution.family() {
            Family::Uniform { .. } | Family::Range { .. } => {
                // From the nearer end, so that the widest range does not overflow.
                let (share, half) = (2.0 * random.unit(), 0.5 * hi - 0.5 * lo);
                match share < 1.0 {
                    true => (lo, share * half),
                    false => (hi, (share - 2.0) * half),
                }
            }
            Family::Normal { mean, sd } => {
                let (near, far) = self.side(mean, random);
                let excess = random.normal_excess(size(near - mean) / sd, size(far - near) / sd);
                (near, (sd * excess).copysign(far - near))
            }
            Family::Laplace { mean, scale } => {
                let (near, far) = self.side(mean, random);
                let excess = random.exponential(size(far - near) / scale);
                (near, (scale * excess).copysign(far - near))
            }
            Family::Exponential { rate } => (lo, random.exponential((hi - lo) * rate) / rate),
            Family::Rayleigh { scale } => {
                // Half its square is exponential, and `√(z² + g) - z` is `g / (√(z² + g) + z)`.
                let (start, width) = (lo / scale, (hi - lo) / scale);
                let gain = 2.0 * random.exponential(width * (start + 0.5 * width));
                (
                    lo,
                    scale * (gain / (libm::hypot(start, gain.sqrt()) + start)),
                )
            }
            Family::Arcsine {
                lo: trough,
                hi: crest,
            } => {
                // It is `trough + 2 half sin² θ`, and `sin²(θ + t) - sin² θ` is `sin t sin(2θ + t)`.
                let half = 0.5 * crest - 0.5 * trough;
                let phase = |x: f64| {
                    libm::atan2(
                        (0.5 * x - 0.5 * trough).sqrt(),
                        (0.5 * crest - 0.5 * x).sqrt(),
                    )
                };
                let (first, last) = (phase(lo), phase(hi));
                let (share, turn) = (random.unit(), last - first);
                let (end, from, t) = match share < 0.5 {
                    true => (lo, first, share * turn),
                    false => (hi, last, (share - 1.0) * turn),
                };
                (end, half * (2.0 * libm::sin(t) * libm::sin(2.0 * from + t)))
            }
            Family::LogUniform { .. } => scaled(lo, log_ratio(hi, lo) * random.unit()),
            Family::LogNormal { mu, sigma } => {
                let median = libm::exp(mu).clamp(f64::MIN_POSITIVE, f64::MAX);
                let (near, far) = self.side(median, random);
                let start = if near == median {
                    0.0
                } else {
                    size(libm::log(near) - mu)
                };
                let width = log_ratio(far, near);
                let excess = random.normal_excess(start / sigma, size(width) / sigma);
                scaled(near, (sigma * excess).copysign(width))
            }
        }
    }

    /// The ends of the support on one side of `centre`, the nearer first.
    fn side(&self, centre: f64, random: &mut Random) -> (f64, f64) {
        let (lo, hi) = self.distribution.support();
        match lo >= centre || (hi > centre && random.unit() < self.above) {
            true => (lo.max(centre), hi),
            false => (hi.min(centre), lo),
        }
    }
}

/// `ln(a / b)`, which neither overflows nor cancels.
fn log_ratio(a: f64, b: f64) -> f64 {
    match size(a - b) < 0.5 * b {
        true => libm::log1p((a - b) / b),
        false => libm::log(a) - libm::log(b),
    }
}

/// `start * exp(power)` as a start and an offset.
fn scaled(start: f64, power: f64) -> (f64, f64) {
    match size(power) < 0.5 {
        true => (start, start * libm::expm1(power)),
        false => (0.0, libm::exp(libm::log(start) + power)),
    }
}

impl Distribution {
    /// Draw `number` of the sequence that has this `seed`, with the same bits on every host. A mere
    /// range is drawn from uniformly.
    pub fn draw(&self, seed: u64, number: usize) -> f64 {
        Sampler::new(*self).draw(&mut Random::new(seed, number)).hi
    }
}
