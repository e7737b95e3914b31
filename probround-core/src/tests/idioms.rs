//! Formulas that the box pass has a rule of its own for.

use super::draws::Draws;
use super::{literal, AT};
use crate::{Binary, Builder, Comparison, Unary, Value};

/// A formula that the box pass has a rule for, or a near miss of one.
pub fn idiom(b: &mut Builder, draws: &mut Draws, [x, y, z, w]: [Value; 4]) -> Value {
    let format = b.format(x);
    let mut number = |text: &str| literal(b, text, format);
    let [zero, half, one, turn] = ["0", "0.5", "1", "6.283185307179586476925"].map(&mut number);
    let [near_turn, limit] = ["5.9", "1.3"].map(&mut number);
    let branch = |b: &mut Builder, test, arm: &dyn Fn(&mut Builder) -> Value, other| {
        b.enter(test, AT);
        let taken = arm(b);
        b.leave();
        b.select(test, taken, other, AT)
    };
    match draws.below(7) {
        // A product's residual, added back or not.
        0 => {
            let (p, q) = (b.mul(x, y, AT), b.mul(z, w, AT));
            let (minus_p, minus_x) = (b.neg(p, AT), b.neg(x, AT));
            let fused = draws.pick(&[[x, y, minus_p], [minus_x, y, p], [x, y, p], [x, z, minus_p]]);
            let residual = b.method("mul_add", &fused, AT).unwrap();
            let main = [
                b.sub(p, q, AT),
                b.method("mul_add", &[z, w, minus_p], AT).unwrap(),
                p,
            ];
            let sum = [
                b.add(draws.pick(&main), residual, AT),
                b.sub(draws.pick(&main), residual, AT),
            ];
            let twice = b.add(draws.pick(&sum), residual, AT);
            draws.pick(&[sum[0], sum[1], twice])
        }
        // A division under a test for zero.
        1 => {
            let (part, other) = (b.unary(Unary::Abs, x, AT), b.unary(Unary::Abs, y, AT));
            let whole = draws.pick(&[b.add(part, other, AT), b.mul(x, y, AT), b.sub(x, y, AT)]);
            let (tested, comparison) = (
                draws.pick(&[whole, whole, whole, z]),
                draws.pick(&COMPARISONS),
            );
            let sides = draws.pick(&[[tested, zero], [zero, tested], [x, y]]);
            let test = b.compare(comparison, sides[0], sides[1], AT);
            let test = draws.pick(&[test, b.not(test, AT)]);
            branch(b, test, &|b| b.div(part, whole, AT), w)
        }
        // Arms that meet, or nearly do, for every value of a parameter.
        2 => {
            let scaled = b.mul(x, y, AT);
            let size = draws.pick(&[scaled, b.unary(Unary::Abs, scaled, AT)]);
            let (edge, divisor) = (draws.pick(&[limit, z]), draws.pick(&[y, y, w]));
            let test = b.compare(Comparison::Less, size, edge, AT);
            let (flat, function) = (
                b.div(edge, divisor, AT),
                draws.pick(&[Unary::Abs, Unary::Tanh, Unary::Powi(3)]),
            );
            let arm = |b: &mut Builder| {
                let bent = b.unary(function, size, AT);
                b.div(bent, y, AT)
            };
            branch(b, test, &arm, draws.pick(&[flat, x]))
        }
        // A sign that a factor hides.
        3 => {
            let sum = b.add(x, y, AT);
            let (sign, size) = (
                b.method("signum", &[sum], AT).unwrap(),
                b.unary(Unary::Abs, sum, AT),
            );
            let angle = b.binary(Binary::Atan2, size, z, AT);
            b.mul(sign, draws.pick(&[size, sum, z, angle]), AT)
        }
        // An error that passes a kink, and also goes round it.
        4 => {
            let product = b.mul(x, y, AT);
            let sum = b.add(product, z, AT);
            let kink = b.binary(draws.pick(&[Binary::Min, Binary::Max]), sum, limit, AT);
            b.sub(kink, draws.pick(&[product, sum, w]), AT)
        }
        // Wraps, and a wave that may hide them.
        _ => {
            let mut phase = x;
            for _ in 0..=draws.below(2) {
                let sum = b.add(phase, y, AT);
                let period = draws.pick(&[one, one, limit]);
                phase = match draws.below(5) {
                    0 => b.unary(Unary::Fract, sum, AT),
                    1 => b.binary(
                        draws.pick(&[Binary::Rem, Binary::RemEuclid]),
                        sum,
                        period,
                        AT,
                    ),
                    2 if draws.below(2) == 0 => {
                        let turns = b.div(sum, period, AT);
                        let whole = b.unary(
                            draws.pick(&[Unary::Floor, Unary::Round, Unary::Ceil]),
                            turns,
                            AT,
                        );
                        let back = b.mul(whole, period, AT);
                        b.sub(sum, back, AT)
                    }
                    2 => {
                        let whole = b.unary(
                            draws.pick(&[Unary::Floor, Unary::Round, Unary::Trunc]),
                            sum,
                            AT,
                        );
                        b.sub(sum, whole, AT)
                    }
                    _ => {
                        let test = b.compare(Comparison::LessOrEqual, period, sum, AT);
                        branch(b, test, &|b| b.sub(sum, period, AT), sum)
                    }
                };
            }
            let angle = b.mul(phase, draws.pick(&[turn, turn, turn, near_turn]), AT);
            let (centred, rest) = (b.sub(phase, half, AT), b.sub(one, phase, AT));
            let waves = [
                b.unary(Unary::Sin, angle, AT),
                b.unary(Unary::Cos, angle, AT),
                b.unary(Unary::Abs, centred, AT),
                b.mul(phase, rest, AT),
                b.unary(Unary::Abs, phase, AT),
            ];
            draws.pick(&waves)
        }
    }
}

const COMPARISONS: [Comparison; 3] = [Comparison::Less, Comparison::LessOrEqual, Comparison::Equal];
