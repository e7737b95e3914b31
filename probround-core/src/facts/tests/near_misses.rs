//! Formulas with a few operations changed at random, which the rules must not mistake for the
//! originals: a sign, an operand, a constant, an operation.

use super::formulas::{spelt, FORMULAS};
use super::{broken, draw, reals, Facts};
use crate::bound::Evaluator;
use crate::search::Parts;
use crate::tape::Tape;
use crate::tests::coarse::{coarse, error};
use crate::tests::draws::Draws;
use crate::tests::uniform;
use crate::{Binary, ErrorUnit, Op, Program, Unary, Value};

const PROGRAMS: u64 = 240;
const SAMPLES: usize = 60;
const ALLOWED: f64 = 0.05;

fn mutate(program: &mut Program, draws: &mut Draws) {
    let index = draws.below(program.nodes.len());
    let node = program.nodes[index];
    let other = Value(draws.below(index.max(1)) as u32);
    let is_number = !matches!(program.nodes[other.index()].op, Op::Compare(..));
    let (a, b) = match node.op {
        _ if node.known.is_some() || !is_number => return,
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) => (a, b),
        Op::Neg(a) | Op::Unary(_, a) => (a, a),
        _ => return,
    };
    program.nodes[index].op = match (draws.below(10), node.op) {
        (0 | 1, Op::Add(..)) => Op::Sub(a, b),
        (0 | 1, _) => Op::Add(a, b),
        (2, _) => Op::Add(a, other),
        (3, _) => Op::Mul(a, other),
        (4, _) => Op::Sub(other, b),
        (5, _) => Op::MulAdd(a, b, other),
        (6, _) => Op::Binary(draws.pick(&[Binary::Max, Binary::Min, Binary::Hypot]), a, b),
        (7, _) => Op::Unary(draws.pick(&[Unary::Abs, Unary::Powi(3), Unary::Sin]), a),
        (8, _) => Op::Div(a, b),
        _ => Op::Convert(a),
    };
}

#[test]
fn facts_and_errors_hold_for_formulas_that_are_nearly_known_ones() {
    let (mut bounded, mut closest) = (0, 0.0_f64);
    for seed in 0..PROGRAMS {
        let draws = &mut Draws(seed);
        let (name, count, formula) = FORMULAS[seed as usize % FORMULAS.len()];
        let (lo, hi) = draws.pick(&[(-1.0, 1.0), (-1.0, 1.0), (0.0, 1.0), (0.5, 3.0)]);
        let laws = vec![uniform(lo, hi); count];
        let mut program = spelt(formula, &laws, coarse(20, 60), Some(seed));
        for _ in 0..draws.below(5) {
            mutate(&mut program, draws);
        }
        let tape = Tape::new(&program, None);
        let parts = Parts::weighed(&laws[..tape.inputs.len()], 0.0);
        let sure = Facts::ranges(&tape, &parts, 0.0);
        let mut likely = Facts::ranges(&tape, &parts, 0.2 * ALLOWED);
        likely.clear_angles(&tape, &parts, 0.4 * ALLOWED);
        likely.clear_zeros(&tape, &parts, ErrorUnit::Absolute, 0.4 * ALLOWED, 0);
        likely.scale_errors(&tape, &parts);
        let bound =
            Evaluator::new(&tape, ErrorUnit::Absolute, &likely.steps).bound(&parts.root_box());
        bounded += u64::from(bound.is_finite());

        let mut failures = 0.0;
        for _ in 0..SAMPLES {
            let point: Vec<_> = laws.iter().map(|law| draw(draws, law)).collect();
            let reals = reals(&tape, &point);
            assert_eq!(
                broken(&sure, &reals),
                None,
                "{name}, seed {seed}, at {point:?}"
            );
            let error = error(&program, &point, ErrorUnit::Absolute);
            let fails = broken(&likely, &reals).is_some() || error > bound;
            failures += f64::from(fails);
            closest = closest.max(if fails { 0.0 } else { error / bound });
        }
        let paid = likely.lost * SAMPLES as f64;
        assert!(
            failures <= paid + 4.0 * paid.sqrt(),
            "{name}, seed {seed}: {failures} for {paid}"
        );
    }
    assert!(
        bounded > PROGRAMS / 2 && closest > 0.3,
        "{bounded}, {closest}"
    );
}
