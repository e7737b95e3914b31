//! Random options for the attribute.

use super::Vocabulary;
use crate::case::{Promise, Unit};
use crate::random::Random;

/// The worst case and low confidences come up most, since few draws can refute them.
const CONFIDENCES: [f64; 14] = [
    1.0,
    1.0,
    1.0,
    1.0,
    1.0,
    0.5,
    0.5,
    0.75,
    0.9,
    0.9,
    0.99,
    0.99,
    0.999,
    0.999999999,
];

/// What is promised, what the function may use, and the options that say so.
pub(super) fn choose(random: &mut Random) -> (Promise, Vocabulary, Vec<String>) {
    let mut options = Vec::new();
    let vocabulary = match random.below(16) {
        0 => paper_method(
            "markov",
            &[1, 2, 3, 4, 8],
            Vocabulary::Polynomial,
            random,
            &mut options,
        ),
        1 => paper_method(
            "central",
            &[2, 4, 6],
            Vocabulary::Rational,
            random,
            &mut options,
        ),
        2 | 3 => Vocabulary::Rational,
        _ => Vocabulary::Everything,
    };
    let has_units = options.is_empty();
    if has_units && random.chance(0.08) {
        options.push(r#"method = "sampled""#.to_owned());
    }
    let is_auto = options.is_empty();
    let unit = match random.below(15) {
        0 | 1 if has_units => Unit::Relative,
        2 | 3 if has_units => Unit::Ulps,
        4 if vocabulary == Vocabulary::Everything => Unit::Probability,
        _ => Unit::Absolute,
    };
    let promise = Promise {
        confidence: if is_auto && unit != Unit::Probability {
            random.pick(&CONFIDENCES)
        } else {
            random.pick(&[0.5, 0.5, 0.9, 0.99])
        },
        unit,
        inputs_are_rounded: random.chance(0.15),
        literals_are_stored: random.chance(0.15),
    };
    options.push(match unit {
        Unit::Probability => r#"error = "probability""#.to_owned(),
        _ => format!("confidence = {:?}", promise.confidence),
    });
    let effort = random.below(40);
    let switches = [
        (unit == Unit::Relative, r#"error = "relative""#),
        (unit == Unit::Ulps, r#"error = "ulps""#),
        (promise.inputs_are_rounded, r#"inputs = "rounded""#),
        (promise.literals_are_stored, r#"literals = "stored""#),
        (
            effort == 0 && (is_auto || !has_units),
            r#"effort = "thorough""#,
        ),
        (effort > 12, r#"effort = "quick""#),
        (
            is_auto && vocabulary == Vocabulary::Rational && random.chance(0.2),
            "order = 2",
        ),
        (random.chance(0.03), "libm_ulps = 16"),
        (random.chance(0.03), r#"budget = 1e-9, level = "warn""#),
    ];
    options.extend(
        switches
            .iter()
            .filter(|(is_on, _)| *is_on)
            .map(|(_, text)| text.to_string()),
    );
    (promise, vocabulary, options)
}

fn paper_method(
    name: &str,
    orders: &[u32],
    vocabulary: Vocabulary,
    random: &mut Random,
    options: &mut Vec<String>,
) -> Vocabulary {
    options.push(format!("method = {name:?}"));
    if random.chance(0.6) {
        options.push(format!("order = {}", random.pick(orders)));
    }
    if name == "central" && random.chance(0.6) {
        options.push(format!("partitions = {}", random.pick(&[1, 2, 3, 8])));
    }
    vocabulary
}
