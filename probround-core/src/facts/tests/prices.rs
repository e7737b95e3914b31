//! Facts that cost probability fail about as often as is paid for, and no more.

use super::formulas::{spelt, Formula, FORMULAS};
use super::{broken, draw, reals, Facts};
use crate::search::Parts;
use crate::tape::Tape;
use crate::tests::draws::Draws;
use crate::tests::{distribution, uniform};
use crate::{Distribution, ErrorUnit, Family, Format, Unary};

const SAMPLES: usize = 3000;

fn normal(mean: f64, sd: f64) -> Distribution {
    distribution(Family::Normal { mean, sd })
}

fn named(name: &str) -> Formula {
    FORMULAS.iter().find(|own| own.0 == name).unwrap().2
}

/// The facts must fail at least `least_share` as often as is paid for, or a fault could hide.
#[track_caller]
fn assert_priced(formula: Formula, laws: &[Distribution], least_share: f64) {
    let tape = Tape::new(&spelt(formula, laws, Format::F32, None), None);
    let (parts, draws) = (Parts::weighed(laws, 1e-6), &mut Draws(16));
    let mut facts = Facts::ranges(&tape, &parts, 0.0);
    if !facts.clear_angles(&tape, &parts, 0.1) {
        facts.clear_zeros(&tape, &parts, ErrorUnit::Absolute, 0.1, 0);
    }
    let fails = |_: &usize| {
        let point: Vec<_> = laws.iter().map(|law| draw(draws, law)).collect();
        let reals = reals(&tape, &point);
        broken(&facts, &reals).is_some()
    };
    let failures = (0..SAMPLES).filter(fails).count() as f64;
    let paid = facts.lost * SAMPLES as f64;
    assert!(
        paid > 0.0 && (least_share * paid..=paid + 3.0 * paid.sqrt()).contains(&failures),
        "{failures} for {paid}"
    );
}

fn angle(s: &mut super::speller::Speller, x: &[crate::Value]) -> crate::Value {
    let (a, b) = x.split_at(x.len() / 2);
    let cosine = s.cosine(a, b);
    s.call(Unary::Acos, cosine)
}

#[test]
fn an_angle_between_normal_vectors() {
    for (dimensions, least_share) in [(2, 0.8), (3, 0.8), (4, 0.7), (7, 0.5)] {
        assert_priced(angle, &vec![normal(0.0, 2.0); 2 * dimensions], least_share);
    }
    assert_priced(angle, &[normal(3.0, 1.0); 6], 0.3);
}

#[test]
fn an_angle_between_vectors_in_a_box() {
    assert_priced(angle, &[uniform(-1.0, 1.0); 6], 0.25);
    assert_priced(angle, &[uniform(1.0, 2.0); 6], 0.25);
}

#[test]
fn an_angle_at_a_vertex() {
    assert_priced(named("angle at a vertex"), &[normal(0.0, 1.0); 9], 0.25);
}

#[test]
fn an_angle_from_an_axis() {
    let polar: Formula = |s, x| {
        let length = s.length(x);
        let cosine = s.div(x[0], length);
        s.call(Unary::Acos, cosine)
    };
    assert_priced(polar, &[uniform(-1.0, 1.0); 3], 0.35);
}

#[test]
fn a_difference_of_angles() {
    assert_priced(named("difference of angles"), &[uniform(-3.0, 3.0); 2], 0.8);
}

#[test]
fn a_variance_in_any_number_of_passes() {
    let scaled: [Formula; 3] = [
        named("z-score"),
        |s, x| {
            let deviation = named("deviation in one pass")(s, x);
            s.div(x[0], deviation)
        },
        |s, x| {
            let deviation = named("running deviation")(s, x);
            s.div(x[0], deviation)
        },
    ];
    for formula in scaled {
        assert_priced(formula, &[uniform(0.0, 1.0); 4], 0.5);
    }
}

#[test]
fn the_floor_of_a_cross_product() {
    let laws = [normal(0.0, 1.0); 6];
    let tape = Tape::new(
        &spelt(named("normal of a plane"), &laws, Format::F32, None),
        None,
    );
    let (parts, draws) = (Parts::weighed(&laws, 1e-6), &mut Draws(17));
    let mut facts = Facts::ranges(&tape, &parts, 0.0);
    assert!(facts.clear_angles(&tape, &parts, 0.1));
    // The floor is a multiple of the squared lengths, and so is the least squared sine.
    let is_under = |_: &usize| {
        let [a, b] = [(); 2].map(|()| [(); 3].map(|()| draw(draws, &laws[0])));
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        1.0 - dot(a, b).powi(2) / (dot(a, a) * dot(b, b)) < facts.floors[0].size.scale
    };
    let failures = (0..SAMPLES).filter(is_under).count() as f64 / SAMPLES as f64;
    assert!((0.06..=facts.lost).contains(&failures), "{failures}");
}
