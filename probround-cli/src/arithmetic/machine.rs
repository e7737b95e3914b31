//! Runs a program in the machine's own arithmetic, with the standard library's functions.

use probround_core::{Binary, Comparison, Format, Node, Op, Program, Unary, Value};

/// Defines what one operation gives in a primitive float type.
macro_rules! arithmetic {
    ($name:ident, $float:ty, $exp10:path, $erf:path, $erfc:path) => {
        fn $name(op: Op, value_of: &dyn Fn(Value) -> f64) -> Option<f64> {
            let of = |value: Value| value_of(value) as $float;
            let result = match op {
                Op::Neg(a) => -of(a),
                Op::Add(a, b) => of(a) + of(b),
                Op::Sub(a, b) => of(a) - of(b),
                Op::Mul(a, b) => of(a) * of(b),
                Op::Div(a, b) => of(a) / of(b),
                Op::MulAdd(a, b, c) => of(a).mul_add(of(b), of(c)),
                Op::Convert(a) => of(a),
                Op::Unary(function, a) => match (function, of(a)) {
                    (Unary::Abs, x) => x.abs(),
                    (Unary::Sqrt, x) => x.sqrt(),
                    (Unary::Cbrt, x) => x.cbrt(),
                    (Unary::Powi(n), x) => x.powi(n),
                    (Unary::Exp, x) => x.exp(),
                    (Unary::Exp2, x) => x.exp2(),
                    (Unary::Exp10, x) => $exp10(x),
                    (Unary::ExpM1, x) => x.exp_m1(),
                    (Unary::Ln, x) => x.ln(),
                    (Unary::Log2, x) => x.log2(),
                    (Unary::Log10, x) => x.log10(),
                    (Unary::Ln1p, x) => x.ln_1p(),
                    (Unary::Sin, x) => x.sin(),
                    (Unary::Cos, x) => x.cos(),
                    (Unary::Tan, x) => x.tan(),
                    (Unary::Asin, x) => x.asin(),
                    (Unary::Acos, x) => x.acos(),
                    (Unary::Atan, x) => x.atan(),
                    (Unary::Sinh, x) => x.sinh(),
                    (Unary::Cosh, x) => x.cosh(),
                    (Unary::Tanh, x) => x.tanh(),
                    (Unary::Asinh, x) => x.asinh(),
                    (Unary::Acosh, x) => x.acosh(),
                    (Unary::Atanh, x) => x.atanh(),
                    (Unary::Erf, x) => $erf(x),
                    (Unary::Erfc, x) => $erfc(x),
                    (Unary::Floor, x) => x.floor(),
                    (Unary::Ceil, x) => x.ceil(),
                    (Unary::Round, x) => x.round(),
                    (Unary::RoundTiesEven, x) => x.round_ties_even(),
                    (Unary::Trunc, x) => x.trunc(),
                    (Unary::Fract, x) => x.fract(),
                    _ => return None,
                },
                Op::Binary(function, a, b) => match (function, of(a), of(b)) {
                    (Binary::Min, x, y) => x.min(y),
                    (Binary::Max, x, y) => x.max(y),
                    (Binary::Powf, x, y) => x.powf(y),
                    (Binary::Hypot, x, y) => x.hypot(y),
                    (Binary::Atan2, x, y) => x.atan2(y),
                    (Binary::Rem, x, y) => x % y,
                    (Binary::RemEuclid, x, y) => x.rem_euclid(y),
                    _ => return None,
                },
                _ => return None,
            };
            Some(f64::from(result))
        }
    };
}

arithmetic!(single, f32, libm::exp10f, libm::erff, libm::erfcf);
arithmetic!(double, f64, libm::exp10, libm::erf, libm::erfc);

/// The value of `format` nearest to `x`, or `None` for a format whose values are not known here.
pub fn round(x: f64, format: Format) -> Option<f64> {
    let largest = match format {
        Format::F64 => return Some(x),
        Format::F32 => return Some(f64::from(x as f32)),
        Format::F16 => 65504.0,
        Format::BF16 => f64::from(f32::from_bits(0x7f7f_0000)),
        _ => return None,
    };
    let step = spacing(x, format);
    let rounded = if x.is_finite() {
        (x / step).round_ties_even() * step
    } else {
        x
    };
    Some(if rounded.abs() > largest {
        rounded * f64::INFINITY
    } else {
        rounded
    })
}

/// The distance between the values of `format` at the size of `x`.
pub fn spacing(x: f64, format: Format) -> f64 {
    let least = if format == Format::F64 {
        f64::from_bits(1)
    } else {
        2.0 * format.delta()
    };
    let power_of_two = f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
    (power_of_two * (2.0 * format.epsilon())).max(least)
}

/// The value of every node, given a draw for each input. `None` if an operation is not known here.
pub fn run(program: &Program, draws: &[f64]) -> Option<Vec<f64>> {
    let mut values: Vec<f64> = Vec::with_capacity(program.nodes().len());
    for node in program.nodes() {
        let of = |value: Value| values[value.index()];
        values.push(match node.op {
            Op::Input(index) => round(draws[index], node.format)?,
            Op::Constant(index) => program.constants()[index].stored,
            _ => apply(node, &of)?,
        });
    }
    Some(values)
}

/// The value of a node that is no input or constant, from those of its operands.
pub fn apply(node: &Node, of: &dyn Fn(Value) -> f64) -> Option<f64> {
    Some(match node.op {
        Op::Argument(a) => of(a),
        Op::Compare(Comparison::Less, a, b) => f64::from(of(a) < of(b)),
        Op::Compare(Comparison::LessOrEqual, a, b) => f64::from(of(a) <= of(b)),
        Op::Compare(Comparison::Equal, a, b) => f64::from(of(a) == of(b)),
        Op::IsSignNegative(a) => f64::from(of(a).is_sign_negative()),
        Op::Select(test, a, b) => of(if of(test) == 1.0 { a } else { b }),
        op if node.format == Format::F32 => single(op, of)?,
        op => round(double(op, of)?, node.format)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_formats_round_to_nearest_even_and_overflow() {
        let half = |x| round(x, Format::F16).unwrap();
        assert_eq!(
            [half(2049.0), half(2051.0), half(65519.0)],
            [2048.0, 2052.0, 65504.0]
        );
        assert_eq!(
            [half(-65520.0), half(4e-8)],
            [f64::NEG_INFINITY, 0.5f64.powi(24)]
        );
        assert_eq!(round(1.005, Format::BF16), Some(1.0078125));
    }
}
