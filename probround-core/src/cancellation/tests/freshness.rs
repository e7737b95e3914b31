//! Which additions make up a sum, and which of them have a fresh term.

use super::uniform;
use super::writer::{singles, threshold, Writer, AT};
use crate::bound::Evaluator;
use crate::cancellation::additions::long_sums;
use crate::cancellation::terms::Terms;
use crate::search::Parts;
use crate::tape::Tape;
use crate::Value;

/// Whether each addition of the one sum that ends in `total` is fresh.
fn freshness(w: Writer, total: Value) -> Vec<bool> {
    let tape = Tape::new(&w.builder.finish(&[total]).unwrap(), None);
    let parts = Parts::weighed(&vec![uniform(0.0, 1.0); tape.inputs.len()], 0.0);
    let mut evaluator = Evaluator::tracking(&tape, &[]);
    evaluator.enclose(&parts.root_box());
    let (sums, mut terms) = (
        long_sums(&tape),
        Terms::new(&tape, &parts, &evaluator.slots),
    );
    assert_eq!(sums.len(), 1);
    terms.start_sum();
    let is_fresh = |addition| terms.fresh(addition).is_some();
    sums[0].iter().map(is_fresh).collect()
}

#[test]
fn an_input_of_the_starting_value_is_not_fresh() {
    let mut w = singles(uniform(0.0, 1.0));
    let (x, three) = (w.input(), w.number(3.0));
    let start = w.builder.method("mul_add", &[x, three, x], AT).unwrap();
    let total = w.sum_from(start, Writer::input);
    assert_eq!(freshness(w, total)[..3], [false, true, true]);
}

#[test]
fn an_input_is_fresh_in_one_lane_only() {
    let mut w = singles(uniform(0.0, 1.0));
    let mut lanes = [w.number(1.0), w.number(2.0)];
    for _ in 0..20 {
        let x = w.input();
        lanes = lanes.map(|lane| w.builder.add(lane, x, AT));
    }
    let total = w.builder.add(lanes[0], lanes[1], AT);
    assert_eq!(freshness(w, total)[..40], [true, false].repeat(20));
}

/// The inequality bounds the roundings up to each point of the program, and not those of one lane.
#[test]
fn a_lane_by_itself_gets_no_cap() {
    let with_lane = |is_result: bool| {
        let mut w = singles(uniform(0.0, 1.0));
        let mut lanes = [w.input(), w.input()];
        for index in 0..800 {
            let term = w.input();
            lanes[index % 2] = w.builder.add(lanes[index % 2], term, AT);
        }
        let total = w.builder.add(lanes[0], lanes[1], AT);
        let results = [total, if is_result { lanes[0] } else { total }];
        threshold(&w.builder.finish(&results).unwrap(), 0.01)
    };
    assert!(with_lane(true) > 3.0 * with_lane(false));
}
