//! Each function's enclosure, slopes, modulus and domain, against high precision.

use super::draws::Draws;
use super::precise::{precise, Precise};
use crate::function::Local;
use crate::numbers::interval::Interval;
use crate::{Binary, Fault, Unary};

pub fn unary_functions() -> Vec<Unary> {
    let names = "abs sqrt cbrt exp exp2 exp10 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos \
        atan sinh cosh tanh asinh acosh atanh floor ceil round round_ties_even trunc fract erf erfc";
    let named = names.split(' ').map(|name| Unary::named(name).unwrap());
    named.chain([-3, -2, 0, 1, 3, 4].map(Unary::Powi)).collect()
}

pub const BINARY_FUNCTIONS: [Binary; 7] = [
    Binary::Min,
    Binary::Max,
    Binary::Powf,
    Binary::Hypot,
    Binary::Atan2,
    Binary::Rem,
    Binary::RemEuclid,
];

const BOXES: usize = 120;

/// Two points of a box, and the true values there.
struct Chord {
    from: [f64; 2],
    to: [f64; 2],
    values: [Precise; 2],
}

impl Chord {
    fn shift(&self, axis: usize) -> Interval {
        Interval::point(self.to[axis]) - Interval::point(self.from[axis])
    }

    #[track_caller]
    fn check(&self, local: &Local, modulus: f64, context: &str) {
        let context = format!("{context}, {:?} to {:?}: {local:?}", self.from, self.to);
        let [start, end] = self.values.clone();
        assert!(start.is_in(local.value), "value of {context}");
        assert!(end.is_in(local.value), "value of {context}");
        // The subtraction shows the reference's own error.
        let doubt = (start.rough().abs() * 1e-60).min(f64::MAX);
        let (change, by_slopes) = (
            end - start,
            local.da * self.shift(0) + local.db * self.shift(1),
        );
        assert!(
            local.jumps || change.is_in(by_slopes.widen(doubt)),
            "slopes of {context}"
        );
        assert!(
            change.is_in(Interval::within(modulus + doubt)),
            "modulus of {context}"
        );
    }
}

#[test]
fn functions_of_one_argument_are_enclosed() {
    let mut draws = Draws(3);
    for function in unary_functions() {
        let mut checked = 0;
        while checked < BOXES {
            let range = draws.interval();
            let Ok(local) = function.local(range) else {
                continue;
            };
            let (a, b) = (draws.inside(range), draws.inside(range));
            let context = format!("{function:?} on {range:?}");
            let [Some(start), Some(end)] = [a, b].map(|x| Precise::unary(function, x)) else {
                assert!(range.mag() >= 5000.0, "domain of {context}");
                continue;
            };
            let chord = Chord {
                from: [a, 0.0],
                to: [b, 0.0],
                values: [start, end],
            };
            chord.check(&local, function.modulus(chord.shift(0).mag()), &context);
            checked += 1;
        }
    }
}

#[test]
fn functions_of_two_arguments_are_enclosed() {
    let mut draws = Draws(4);
    for function in BINARY_FUNCTIONS {
        let mut checked = 0;
        while checked < 4 * BOXES {
            let ranges = [draws.interval(), draws.interval()];
            let Ok(local) = function.local(ranges[0], ranges[1]) else {
                continue;
            };
            let [from, to] = [(); 2].map(|()| ranges.map(|range| draws.inside(range)));
            let [Some(start), Some(end)] = [from, to].map(|[a, b]| Precise::binary(function, a, b))
            else {
                continue;
            };
            let chord = Chord {
                from,
                to,
                values: [start, end],
            };
            let modulus = function.modulus(
                &local,
                ranges[1],
                chord.shift(0).mag(),
                chord.shift(1).mag(),
            );
            chord.check(&local, modulus, &format!("{function:?} on {ranges:?}"));
            checked += 1;
        }
    }
}

#[test]
fn a_modulus_covers_the_steepest_step() {
    let cases = [
        (Unary::Sqrt, 0.0, 0.5),
        (Unary::Cbrt, -0.25, 0.25),
        (Unary::Asin, -1.0, 1.0),
        (Unary::Acos, -1.0, 1.0),
        (Unary::Acosh, 1.0, 1.0 + 1e-9),
        (Unary::Round, -0.5, 0.5),
        (Unary::RoundTiesEven, 0.5, 1.5),
    ];
    for (function, from, to) in cases {
        let [start, end] = [from, to].map(|x| Precise::unary(function, x).unwrap());
        let (change, modulus) = ((end - start).abs(), function.modulus(to - from));
        assert!(
            change.is_in(Interval::new(0.99 * modulus, modulus)),
            "{function:?}"
        );
    }
}

#[test]
fn a_box_that_leaves_the_domain_is_refused() {
    let (under_one, over_one) = (1f64.next_down(), 1f64.next_up());
    let cases = [
        (Unary::Sqrt, -5e-324, 1.0, Fault::Domain),
        (Unary::Ln, 0.0, 1.0, Fault::Pole),
        (Unary::Log2, -1.0, 1.0, Fault::Domain),
        (Unary::Ln1p, -1.0, 0.0, Fault::Pole),
        (Unary::Asin, 0.0, over_one, Fault::Domain),
        (Unary::Acos, -over_one, 0.0, Fault::Domain),
        (Unary::Acosh, under_one, 2.0, Fault::Domain),
        (Unary::Atanh, 0.0, 1.0, Fault::Pole),
        (Unary::Tan, 1.5, 1.6, Fault::Pole),
        (Unary::Tan, 0.0, 6.3, Fault::Pole),
        (Unary::Powi(-2), -1.0, 1.0, Fault::Pole),
    ];
    for (function, lo, hi, fault) in cases {
        let found = function.local(Interval::new(lo, hi)).err();
        assert_eq!(found, Some(fault), "{function:?}");
    }
    let (both_signs, half) = (Interval::within(1.0), Interval::point(0.5));
    let fault = |function: Binary, a, b| function.local(a, b).err();
    assert_eq!(fault(Binary::Powf, both_signs, half), Some(Fault::Domain));
    assert_eq!(
        fault(Binary::Powf, Interval::UNIT, -half),
        Some(Fault::Pole)
    );
    assert_eq!(fault(Binary::Rem, half, both_signs), Some(Fault::Pole));
    assert_eq!(
        fault(Binary::RemEuclid, half, Interval::UNIT),
        Some(Fault::Pole)
    );
}

#[test]
fn a_sinusoid_keeps_its_crests_and_zeros_far_from_the_origin() {
    assert!(Precise::pi().is_in(Interval::PI));
    let mut draws = Draws(5);
    for _ in 0..200 {
        let quarter_turns = draws.sized(0.0, 45.0).round();
        let near = (Precise::pi() * quarter_turns / 2.0).rough();
        let range = Interval::point(near).widen(1e-15 * near.abs() + draws.pick(&[0.0, 0.5]));
        let sine = [0.0, 1.0, 0.0, -1.0][quarter_turns.rem_euclid(4.0) as usize];
        let cosine = [1.0, 0.0, -1.0, 0.0][quarter_turns.rem_euclid(4.0) as usize];
        assert!(
            range.sin().contains(sine) && range.cos().contains(cosine),
            "{range:?}"
        );
        assert!(
            precise(near).sin().is_in(Interval::point(near).sin()),
            "{near}"
        );
    }
}
