//! Thresholds of whole sums against their runs, above all where roundings do not cancel.

use super::writer::{assert_tight, looseness, singles, threshold, Writer, AT, COUNT};
use super::{law, normal, uniform};
use crate::{Binary, Family, Format, Program, Unary};

#[test]
fn sums_of_fresh_terms_are_tight() {
    let unit = || singles(uniform(0.0, 1.0));
    assert_tight("total", &unit().sum(0.0, Writer::input), 2.5);
    assert_tight("inner product", &unit().sum(0.0, Writer::product), 2.5);
    let signed = singles(uniform(-1.0, 1.0)).sum(0.0, Writer::product);
    assert_tight("signed", &signed, 11.0);
    let squares = singles(normal(0.0, 1.0)).sum(0.0, |w| w.function(Unary::Powi(2)));
    assert_tight("squares", &squares, 3.5);
    let powers = singles(normal(0.0, 1.0)).sum(0.0, |w| w.function(Unary::Exp));
    assert_tight("exponentials", &powers, 6.0);
}

#[test]
fn the_spelling_of_a_term_does_not_matter() {
    let mut weight = 0.5;
    let energy = singles(uniform(-1.0, 1.0)).sum(0.0, |w| {
        weight += 0.001;
        let (mass, speed) = (w.number(weight), w.input());
        let momentum = w.builder.mul(mass, speed, AT);
        w.builder.mul(momentum, speed, AT)
    });
    assert_tight("energy", &energy, 3.0);

    let distance = singles(uniform(0.0, 1.0)).sum(0.0, |w| {
        let (a, b) = (w.input(), w.input());
        let difference = w.builder.sub(a, b, AT);
        w.builder.mul(difference, difference, AT)
    });
    assert_tight("distance", &distance, 3.5);

    for exponent in [2.0, 3.0, 0.5] {
        let powers = singles(uniform(0.0, 1.0)).sum(0.0, |w| {
            let (x, exponent) = (w.input(), w.number(exponent));
            w.builder.binary(Binary::Powf, x, exponent, AT)
        });
        assert_tight("powf", &powers, 4.0);
    }
    let lengths = singles(uniform(0.0, 1.0)).sum(0.0, |w| {
        let (x, y) = (w.input(), w.input());
        w.builder.binary(Binary::Hypot, x, y, AT)
    });
    assert_tight("lengths", &lengths, 4.0);

    let mut w = singles(uniform(0.0, 1.0));
    let fused = (0..COUNT).fold(w.number(0.0), |sum, _| {
        let operands = [w.input(), w.input(), sum];
        w.builder.method("mul_add", &operands, AT).unwrap()
    });
    assert_tight("fused", &w.builder.finish(&[fused]).unwrap(), 2.5);
}

#[test]
fn lanes_partial_sums_and_later_operations_gain_too() {
    let mut w = singles(uniform(0.0, 1.0));
    let mut lanes = [w.number(0.0); 4];
    for index in 0..2 * COUNT {
        let term = w.input();
        lanes[index % 4] = w.builder.add(lanes[index % 4], term, AT);
    }
    let total = lanes.into_iter().reduce(|a, b| w.builder.add(a, b, AT));
    assert_tight("lanes", &w.builder.finish(&[total.unwrap()]).unwrap(), 3.0);

    let mut w = singles(uniform(0.0, 1.0));
    let mut partial = vec![w.input()];
    for index in 0..COUNT {
        let term = w.input();
        partial.push(w.builder.add(partial[index], term, AT));
    }
    assert_tight("partial", &w.builder.finish(&partial).unwrap(), 2.5);

    let mut w = singles(uniform(0.0, 1.0));
    let zero = w.number(0.0);
    let [a, b] = [0, 1].map(|_| w.sum_from(zero, Writer::input));
    let (ratio, root) = (w.builder.div(a, b, AT), w.builder.unary(Unary::Sqrt, a, AT));
    let output = w.builder.add(ratio, root, AT);
    assert_tight("two sums", &w.builder.finish(&[output]).unwrap(), 4.0);
}

/// In each of these the roundings have a mean, which outgrows their deviation.
#[test]
fn biased_roundings_are_charged() {
    // From 2^16 on, the floats are this far apart.
    let (start, gap) = (65536.0, 1.0 / 128.0);
    for (lo, hi) in [
        (0.0, 0.5),
        (0.5, 1.0),
        (0.0, 1.5),
        (3.0, 5.5),
        (0.4, 0.400_001),
    ] {
        let narrow = singles(uniform(lo * gap, hi * gap)).sum(start, Writer::input);
        looseness("narrow", &narrow);
    }
    for scale in [2.0, 8.0, 64.0] {
        let terms = || singles(uniform(0.0, (scale * gap).sqrt()));
        looseness("products", &terms().sum(start, Writer::product));
        looseness(
            "squares",
            &terms().sum(start, |w| w.function(Unary::Powi(2))),
        );
        looseness(
            "powers",
            &terms().sum(start, |w| w.function(Unary::Powi(6))),
        );
    }
    let wide = law(Family::LogUniform {
        lo: 0.1 * gap,
        hi: 30.0 * gap,
    });
    looseness("absorbed", &singles(wide).sum(start, Writer::input));
    for limit in [10.49, 50.49, 90.49] {
        let clipped = singles(uniform(0.0, 100.0 * gap)).sum(start, |w| {
            let (x, limit) = (w.input(), w.number(limit * gap));
            w.builder.binary(Binary::Min, x, limit, AT)
        });
        looseness("clipped", &clipped);
    }
    // The draws are smooth, but their floats are few.
    for width in [1.0, 3.0, 30.0] {
        let few_bits = singles(uniform(4096.0, 4096.0 + width / 2048.0)).sum(256.0, |w| {
            let (x, offset, scale) = (w.input(), w.number(4096.0), w.number(0.7));
            let difference = w.builder.sub(x, offset, AT);
            w.builder.mul(difference, scale, AT)
        });
        looseness("few bits", &few_bits);
    }
    let halves = Writer::new(Format::F16, uniform(0.0, 1.0));
    looseness("half precision", &halves.sum(600.0, Writer::input));
}

#[test]
fn a_term_that_is_not_fresh_or_not_smooth_is_not_counted() {
    let assert_refused = |name: &str, program: Program| {
        assert_eq!(threshold(&program, 0.01), f64::INFINITY, "{name}");
    };
    let unit = || singles(uniform(1.0, 2.0));
    let any = law(Family::Range { lo: 1.0, hi: 2.0 });

    assert_refused("ranges", singles(any).sum(0.0, Writer::input));
    let mut w = unit();
    let start = w.builder.input("start", Format::F32, any, AT);
    let sum = w.sum_from(start, Writer::input);
    assert_refused("a range to start", w.builder.finish(&[sum]).unwrap());
    let weighted = unit().sum(0.0, |w| {
        let (x, weight) = (w.input(), w.builder.input("w", Format::F32, any, AT));
        w.builder.mul(x, weight, AT)
    });
    assert_refused("ranges as weights", weighted);

    let mut w = unit();
    let x = w.input();
    let sum = w.sum_from(x, |_| x);
    assert_refused("one input", w.builder.finish(&[sum]).unwrap());
    let twice = unit().sum(0.0, |w| {
        let (x, offset) = (w.input(), w.number(0.3));
        let moved = w.builder.add(x, offset, AT);
        w.builder.sub(moved, x, AT)
    });
    assert_refused("twice in a term", twice);
    let hidden = unit().sum(0.0, |w| {
        let x = w.input();
        let whole = w.builder.unary(Unary::Floor, x, AT);
        w.builder.sub(x, whole, AT)
    });
    assert_refused("twice, once out of sight", hidden);
    let undone = unit().sum(0.0, |w| {
        let (x, tenth) = (w.input(), w.number(0.1));
        let product = w.builder.mul(x, tenth, AT);
        w.builder.div(product, x, AT)
    });
    assert_refused("a factor and a divisor", undone);

    // The start of the sum has read every input.
    let mut w = unit();
    let inputs: Vec<_> = (0..COUNT).map(|_| w.input()).collect();
    let least = (inputs.iter().copied()).reduce(|a, b| w.builder.binary(Binary::Min, a, b, AT));
    let mut next = inputs.iter();
    let sum = w.sum_from(least.unwrap(), |_| *next.next().unwrap());
    assert_refused("read before", w.builder.finish(&[sum]).unwrap());

    // Each term's input is in a factor of all the others.
    let mut w = unit();
    let inputs: Vec<_> = (0..COUNT).map(|_| w.input()).collect();
    let greatest = (inputs.iter().copied()).reduce(|a, b| w.builder.binary(Binary::Max, a, b, AT));
    let (zero, mut next) = (w.number(0.0), inputs.iter());
    let sum = w.sum_from(zero, |w| {
        w.builder.div(*next.next().unwrap(), greatest.unwrap(), AT)
    });
    assert_refused("a shared factor", w.builder.finish(&[sum]).unwrap());

    let coarse = singles(uniform(0.0, 4.0)).sum(0.0, |w| {
        let (whole, tenth) = (w.function(Unary::Floor), w.number(0.1));
        w.builder.mul(whole, tenth, AT)
    });
    assert_refused("atoms", coarse);
}
