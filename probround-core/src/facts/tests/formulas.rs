//! Everyday formulas, each of which can be written in many ways that give the same bits.

use super::speller::Speller;
use crate::tests::draws::Draws;
use crate::tests::AT;
use crate::{Binary, Builder, Distribution, Format, Program, Unary, Value};

pub type Formula = fn(&mut Speller, &[Value]) -> Value;

/// Each with its name and its number of inputs.
pub const FORMULAS: [(&str, usize, Formula); 12] = [
    ("unit vector", 8, |s, x| {
        let length = s.length(x);
        s.div(x[0], length)
    }),
    ("cosine", 8, |s, x| s.cosine(&x[..4], &x[4..])),
    ("angle", 6, |s, x| {
        let cosine = s.cosine(&x[..3], &x[3..]);
        s.call(Unary::Acos, cosine)
    }),
    ("angle at a vertex", 9, |s, x| {
        let edges = [0, 1, 2, 3, 4, 5].map(|i| s.sub(x[i], x[6 + i % 3]));
        let cosine = s.cosine(&edges[..3], &edges[3..]);
        s.call(Unary::Acos, cosine)
    }),
    ("z-score", 16, |s, x| {
        let (first, again) = (s.centred(x), s.centred(x));
        let squares: Vec<_> = again.iter().map(|&d| s.square(d)).collect();
        let variance = s.mean(&squares);
        let deviation = s.call(Unary::Sqrt, variance);
        s.div(first[0], deviation)
    }),
    ("correlation", 16, |s, x| {
        let (a, b) = (s.centred(&x[..8]), s.centred(&x[8..]));
        s.cosine(&a, &b)
    }),
    ("deviation in one pass", 16, |s, x| {
        let (squares, mean) = (s.dot(x, x), s.mean(x));
        let (first, second) = (s.shrunk(squares, x.len()), s.square(mean));
        let variance = s.sub(first, second);
        s.call(Unary::Sqrt, variance)
    }),
    ("running deviation", 8, |s, x| {
        let (mut mean, mut sum) = (x[0], s.number("0"));
        for (count, &x) in (2..).zip(&x[1..]) {
            let (before, count) = (s.sub(x, mean), s.number(&count.to_string()));
            let shift = s.div(before, count);
            mean = s.add(mean, shift);
            let after = s.sub(x, mean);
            let square = s.mul(before, after);
            sum = s.add(sum, square);
        }
        s.call(Unary::Sqrt, sum)
    }),
    ("softmax", 8, |s, x| {
        let most = x[1..].iter().fold(x[0], |most, &x| s.max(most, x));
        let gaps: Vec<_> = x.iter().map(|&x| s.sub(x, most)).collect();
        let powers: Vec<_> = gaps.iter().map(|&gap| s.call(Unary::Exp, gap)).collect();
        let sum = s.sum(&powers);
        s.div(powers[0], sum)
    }),
    ("normal of a plane", 6, |s, x| {
        let normal = s.cross(&x[..3], &x[3..]);
        let length = s.length(&normal);
        s.div(normal[0], length)
    }),
    ("angle by its tangent", 6, |s, x| {
        let (normal, along) = (s.cross(&x[..3], &x[3..]), s.dot(&x[..3], &x[3..]));
        let across = s.length(&normal);
        s.builder.binary(Binary::Atan2, across, along, AT)
    }),
    ("difference of angles", 2, |s, x| {
        let [a, b] = [x[0], x[1]].map(|x| [Unary::Cos, Unary::Sin].map(|wave| s.call(wave, x)));
        let cosine = s.dot(&a, &b);
        s.call(Unary::Acos, cosine)
    }),
];

/// `formula` for inputs of these `laws`, spelt at random if there is a `seed`.
pub fn spelt(
    formula: Formula,
    laws: &[Distribution],
    format: Format,
    seed: Option<u64>,
) -> Program {
    written(formula, laws, format, [seed, None])
}

/// `formula` in `f32`, with guards chosen at random.
pub fn guarded(formula: Formula, laws: &[Distribution], seed: u64) -> Program {
    written(formula, laws, Format::F32, [None, Some(seed)])
}

fn written(
    formula: Formula,
    laws: &[Distribution],
    format: Format,
    seeds: [Option<u64>; 2],
) -> Program {
    let mut speller = Speller {
        builder: Builder::default(),
        draws: seeds[0].map(Draws),
        format,
        guards: seeds[1].map(Draws),
    };
    let input = |&law| speller.builder.input("x", format, law, AT);
    let inputs: Vec<_> = laws.iter().map(input).collect();
    let output = formula(&mut speller, &inputs);
    speller.builder.finish(&[output]).unwrap()
}
