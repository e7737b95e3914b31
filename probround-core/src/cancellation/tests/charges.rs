//! What a sum is charged besides the roundings that cancel, and how the allowance is spent.

use super::uniform;
use super::writer::{assert_tight, singles, threshold, Writer, AT, COUNT};
use crate::facts::Facts;
use crate::search::Parts;
use crate::tape::Tape;
use crate::{ErrorUnit, Value};

/// From here on, the singles are 2 apart.
const LARGE: f64 = (1 << 24) as f64;

/// A value that is zero in floats, and from 0.9 to 1 times `size` over the reals. `size` is under 1.
fn lost(w: &mut Writer, size: f64) -> Value {
    let x = (w.builder).input("x", w.format, uniform(0.9 * size, size), AT);
    let large = w.number(LARGE);
    let sum = w.builder.add(x, large, AT);
    w.builder.sub(sum, large, AT)
}

/// Each sum has one kind of error that is far larger than all its roundings.
#[test]
fn an_error_that_comes_into_a_sum_is_charged() {
    let unit = || singles(uniform(0.0, 1.0));
    let mut w = unit();
    let (lost_part, one) = (lost(&mut w, 0.5), w.number(1.0));
    let start = w.builder.mul(lost_part, one, AT);
    let sum = w.sum_from(start, Writer::input);
    assert_tight("start", &w.builder.finish(&[sum]).unwrap(), 1.1);

    for place in [COUNT / 2, COUNT] {
        let mut count = 0;
        let program = unit().sum(0.0, |w| {
            count += 1;
            match count == place {
                true => lost(w, 0.5),
                false => w.input(),
            }
        });
        assert_tight("one term", &program, 1.1);
    }

    for order in [[0, 1, 2], [1, 0, 2]] {
        let mut w = unit();
        let (zero, three) = (w.number(0.0), w.number(3.0));
        let operands = [lost(&mut w, 0.5), three, w.sum_from(zero, Writer::input)];
        let fused = w
            .builder
            .method("mul_add", &order.map(|at| operands[at]), AT);
        assert_tight("factor", &w.builder.finish(&[fused.unwrap()]).unwrap(), 1.1);
    }

    // These terms are counted, since the sum's floats are further apart than their errors.
    let biased = singles(uniform(0.0, 64.0)).sum(65536.0, |w| {
        let (x, error) = (w.input(), lost(w, 0.004));
        w.builder.add(x, error, AT)
    });
    assert_tight("every term", &biased, 1.5);
}

#[test]
fn an_addition_that_is_not_counted_has_its_worst_case() {
    let mut is_constant = false;
    let program = singles(uniform(0.0, 1.0)).sum(65536.0, |w| {
        is_constant = !is_constant;
        match is_constant {
            true => w.number(1.49 / 128.0),
            false => w.input(),
        }
    });
    assert_tight("every other term", &program, 1.2);
}

#[test]
fn computed_arguments_cancel_only_if_they_are_smooth() {
    let arguments = |offset: f64| {
        singles(uniform(0.0, 1.0)).sum(256.0, |w| {
            let (x, offset, tenth) = (w.input(), w.number(offset), w.number(0.1));
            let moved = w.builder.add(x, offset, AT);
            let back = w.builder.sub(moved, offset, AT);
            let scaled = w.builder.mul(back, tenth, AT);
            w.builder.argument(scaled, AT)
        })
    };
    assert_tight("smooth", &arguments(0.5), 5.0);
    // These are multiples of 0.05, though their ideal values are as smooth as the others.
    let coarse = arguments(LARGE / 4.0);
    assert!(threshold(&coarse, 0.01) > COUNT as f64 * 2_f64.powi(-16));
}

#[test]
fn what_the_facts_lose_is_paid_from_the_allowance() {
    let tape = Tape::new(&singles(uniform(0.0, 1.0)).sum(0.0, Writer::input), None);
    let parts = Parts::weighed(&[uniform(0.0, 1.0); COUNT], 0.0);
    let facts = Facts::ranges(&tape, &parts, 0.01);
    let with = |lost: f64, allowance: f64| {
        let mut facts = facts.clone();
        facts.lost = lost;
        crate::cancellation::threshold(&tape, ErrorUnit::Absolute, &parts, &facts, allowance)
    };
    assert_eq!(with(0.375, 0.5), with(0.0, 0.125));
    assert!(with(0.0, 0.125) > with(0.0, 0.5));
    assert_eq!(with(0.5, 0.5), f64::INFINITY);
}

#[test]
fn each_of_several_sums_pays_for_itself() {
    let copies = |count: usize| {
        let mut w = singles(uniform(1.0, 1.1));
        let start = w.number(512.0);
        let sums: Vec<_> = (0..count)
            .map(|_| w.sum_from(start, Writer::input))
            .collect();
        w.builder.finish(&sums).unwrap()
    };
    let (one, four) = (threshold(&copies(1), 0.001), threshold(&copies(4), 0.004));
    assert!((four / one - 1.0).abs() < 0.002, "{one} {four}");
}

#[test]
fn each_term_is_charged_by_its_own_distribution() {
    // All terms but the first two are absorbed.
    let mut count = 0;
    let program = singles(uniform(0.0, 1.0)).sum(65536.0, |w| {
        count += 1;
        let most = if count <= 2 { 1.0 } else { 0.5 / 128.0 };
        (w.builder).input("x", w.format, uniform(0.0, most), AT)
    });
    assert_tight("two distributions", &program, 1.6);
}

#[test]
fn a_sum_that_is_read_twice_has_its_error_twice() {
    // Every rounding of this sum goes the same way.
    let mut w = singles(uniform(0.0, 1.0));
    let start = w.number(65536.0);
    let biased = w.sum_from(start, |w| w.number(1.49 / 128.0));
    let x = (w.builder).input("x", w.format, uniform(0.0, 1.0), AT);
    let shared = w.builder.add(biased, x, AT);
    let [a, b] = [0, 1].map(|_| w.sum_from(shared, Writer::input));
    let total = w.builder.add(a, b, AT);
    assert_tight("shared start", &w.builder.finish(&[total]).unwrap(), 2.0);
}
