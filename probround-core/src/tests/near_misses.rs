//! Programs that look as if a rule applied to them, though it does not.

use super::{at_confidence, distribution, literal, program, uniform, AT};
use crate::facts::Facts;
use crate::search::Parts;
use crate::tape::Tape;
use crate::{analyze, Binary, Comparison, Family, Format, Program, Unary};

const PI: &str = "3.14159265358979323846264338327950288";

/// The threshold at a confidence of 0.9, which is infinite if there is none.
fn threshold(program: &Program) -> f64 {
    analyze(program, &at_confidence(0.9)).map_or(f64::INFINITY, |report| report.threshold)
}

/// The floats give zero, and the reals the roundings of `xy + z` over `w`.
#[test]
fn an_argument_does_not_cancel_the_error_of_its_own_formula() {
    let inputs = [uniform(1.0, 2.0); 4];
    let residual = program(Format::F32, inputs, |b, [x, y, z, w]| {
        let product = b.mul(x, y, AT);
        let sum = b.add(product, z, AT);
        let argument = b.argument(sum, AT);
        let (difference, other) = (b.sub(sum, argument, AT), b.add(sum, w, AT));
        let (quotient, zero) = (b.div(difference, w, AT), literal(b, "0", Format::F32));
        let nothing = b.mul(zero, other, AT);
        b.add(quotient, nothing, AT)
    });
    // A tenth of 100,000 compiled runs err by more than this.
    assert!((1.4e-7..5e-7).contains(&threshold(&residual)));
}

#[test]
fn a_test_that_only_nan_fails_is_no_guard() {
    let inputs = [uniform(-1.0, 1.0), uniform(1.0, 2.0)];
    let half_undefined = program(Format::F32, inputs, |b, [d, x]| {
        let (root, zero) = (b.unary(Unary::Sqrt, d, AT), literal(b, "0", Format::F32));
        let test = b.compare(Comparison::LessOrEqual, zero, root, AT);
        let square = b.mul(x, x, AT);
        let cube = b.mul(square, x, AT);
        b.select(test, square, cube, AT)
    });
    assert_eq!(threshold(&half_undefined), f64::INFINITY);
}

/// With `x = y`, one angle is π and the other -π.
#[test]
fn angles_of_equal_numbers_differ_by_the_sign_of_a_zero() {
    let one = distribution(Family::Range { lo: 1.0, hi: 1.0 });
    let inputs = [one, one, uniform(-2.0, -1.0)];
    let turn = program(Format::F32, inputs, |b, [x, y, c]| {
        let (above, flipped) = (b.sub(x, y, AT), b.sub(y, x, AT));
        let below = b.neg(flipped, AT);
        let [first, second] = [above, below].map(|y| b.binary(Binary::Atan2, y, c, AT));
        b.sub(first, second, AT)
    });
    let tape = Tape::new(&turn, None);
    let facts = Facts::ranges(&tape, &Parts::bounded(&inputs), 0.0);
    let range = facts.steps[tape.outputs[0]].real;
    assert!(range.contains(std::f64::consts::TAU), "{range:?}");
}

/// Terms of one input would otherwise count as independent of each other.
#[test]
fn multiples_of_an_input_are_one_term_whatever_their_constants() {
    let root = program(Format::F32, [uniform(1.0, 2.0); 2], |b, [x, y]| {
        let pi = literal(b, PI, Format::F32);
        let (scaled, rest) = (b.mul(pi, x, AT), b.add(x, y, AT));
        let sum = b.add(scaled, rest, AT);
        b.unary(Unary::Sqrt, sum, AT)
    });
    let tape = Tape::new(&root, None);
    let form = &tape.canonical;
    let sum = form.scaled(form.term(tape.steps[tape.outputs[0]].a).unwrap());
    let terms = form.terms_of(sum.factors[0].atom, sum.scale).unwrap();
    let mut scales: Vec<_> = terms.iter().map(|term| term.scale.mid() as f32).collect();
    scales.sort_by(f32::total_cmp);
    assert_eq!(scales, [1.0, (1.0 + std::f64::consts::PI) as f32]);
}
