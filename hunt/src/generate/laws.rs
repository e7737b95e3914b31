//! Random distributions, at the scales where floats misbehave.

use crate::law::{Family, Law};
use crate::random::Random;
use crate::width::{power_of_two, Width};

/// A size: mostly near 1, otherwise where values or their products underflow, overflow or stop
/// having fractions.
pub(super) fn scale(width: Width, random: &mut Random) -> f64 {
    let (least, most, bits) = (width.min_exponent(), width.max_exponent(), width.bits());
    let exponent = match random.below(24) {
        0 => least - random.between(0, bits - 6),
        1 => least + random.between(-2, 3),
        2 | 3 => least / 2 - random.between(-2, bits / 2 + 2),
        4 => most - random.between(0, 3),
        5 => most / 2 + random.between(-2, 1),
        6 => bits + random.between(-3, 2),
        7 => random.between(least, most),
        8..=10 => random.between(-12, 12),
        _ => random.between(-1, 2),
    };
    power_of_two(exponent) * random.pick(&[1.0, 1.0, 1.0, 0.75, 0.9, 1.1, 1.25, 1.5])
}

/// An interval of about the size `scale`, with a finite length.
fn region(scale: f64, width: Width, random: &mut Random) -> (f64, f64) {
    let sliver = power_of_two(-random.between(3, width.bits().min(36) - 2));
    let (lo, hi) = match random.below(12) {
        0 | 1 => (-1.0, 1.0),
        2 | 3 => (0.0, 1.0),
        4 | 5 => (0.5, 1.0),
        6 => (-0.25, 1.0),
        7 => (1.0 - sliver, 1.0 + sliver),
        8 => (1.0, 1.0 + sliver),
        9 => (sliver, 1.0),
        _ => (
            random.pick(&[0.1, 0.3, 0.7, 1.0]),
            random.pick(&[1.2, 1.9, 3.0, 10.0]),
        ),
    };
    let (lo, hi) = (lo * scale, (hi * scale).min(width.largest()));
    if lo >= hi || (hi - lo).is_infinite() {
        (scale / 2.0, scale)
    } else if random.chance(0.15) {
        (-hi, 0.0 - lo)
    } else {
        (lo, hi)
    }
}

/// A law on a few `f32` values, each of which has a probability that matters.
pub(super) fn few_floats(random: &mut Random) -> Law {
    let centre = random.pick(&[
        1.0, 1.0, 2.0, 0.1, 0.7, 1.5, 3.0, 10.0, -1.0, 1e-40, 8388608.0,
    ]);
    let spacing = Width::F32.step(centre, 1) - Width::F32.nearest(centre);
    let reach = spacing * random.pick(&[0.6, 1.0, 2.3, 4.0, 10.0, 40.0, 300.0]);
    let (lo, hi) = (centre - reach * random.unit(), centre + reach);
    Law::whole(match random.below(8) {
        0 => Family::Normal(centre, reach / 2.0),
        1 => Family::Laplace(centre, reach / 2.0),
        2 => Family::Arcsine(lo, hi),
        3 => Family::Range(lo, hi),
        _ => Family::Uniform(lo, hi),
    })
}

/// A law such as everyday data has.
pub(super) fn plain(scale: f64, is_bounded: bool, random: &mut Random) -> Law {
    Law::whole(match random.below(4) {
        0 if !is_bounded => Family::Normal(0.0, scale),
        1 => Family::Uniform(0.0, scale),
        _ => Family::Uniform(-scale, scale),
    })
}

/// A law for values of about the size `scale`. An `is_bounded` one has a greatest value.
pub(super) fn choose(scale: f64, width: Width, is_bounded: bool, random: &mut Random) -> Law {
    let (lo, hi) = region(scale, width, random);
    let length = hi - lo;
    let spread = length * random.pick(&[0.02, 0.1, 0.25, 1.0]);
    // How many spreads the region lies from the centre; 0 puts the centre inside it.
    let tail = random.pick(&[0.0, 0.0, 0.0, 0.0, 1.0, 4.0, 12.0, 45.0]);
    let centre = if tail == 0.0 {
        lo + length / 2.0
    } else {
        lo + length / 2.0 + random.sign() * (length / 2.0 + tail * spread)
    };
    let is_ordinary = (1e-300..1e300).contains(&spread);
    let family = match random.below(20) {
        0..=2 if is_ordinary => Family::Normal(centre, spread),
        3 | 4 if is_ordinary => Family::Laplace(centre, spread),
        5 | 6 if is_ordinary && lo >= 0.0 => Family::Exponential((1.0 + tail) / hi),
        7 | 8 if is_ordinary && lo >= 0.0 => Family::Rayleigh(hi / (1.0 + tail)),
        9 | 10 if is_ordinary && lo > 0.0 => {
            Family::LogNormal(hi.ln() - tail / 4.0, random.pick(&[0.1, 0.5, 2.0]))
        }
        11 | 12 if lo > 0.0 => Family::LogUniform(lo, hi),
        13 => Family::Arcsine(lo, hi),
        14 | 15 => Family::Range(lo, hi),
        16 if random.chance(0.6) => Family::Fixed(hi),
        _ => Family::Uniform(lo, hi),
    };
    let whole = Law::whole(family);
    let within = if whole.support().1.is_infinite() {
        (is_bounded || random.chance(0.5)).then_some((lo, hi))
    } else {
        let can_cut = is_ordinary && !matches!(family, Family::Fixed(_));
        (can_cut && random.chance(0.1)).then_some((lo + length / 8.0, hi))
    };
    Law { family, within }
}
