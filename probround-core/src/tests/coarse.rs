//! Runs a program in a format of a few bits, beside its real counterpart in doubles.
//!
//! Errors are then large enough for second-order effects, flips and underflow to be common.

use crate::{Binary, Comparison, ErrorUnit, Format, Inputs, Op, Program, Unary};

/// The binary format with this many bits, whose least value is 2 to the `-least`.
pub fn coarse(bits: i32, least: i32) -> Format {
    Format::custom(2f64.powi(-bits), 2f64.powi(-least - 1)).unwrap()
}

fn unary(function: Unary, x: f64) -> f64 {
    let method: fn(f64) -> f64 = match function {
        Unary::Powi(n) => return x.powi(n),
        Unary::Abs => f64::abs,
        Unary::Sqrt => f64::sqrt,
        Unary::Cbrt => f64::cbrt,
        Unary::Exp => f64::exp,
        Unary::Exp2 => f64::exp2,
        Unary::Exp10 => libm::exp10,
        Unary::ExpM1 => f64::exp_m1,
        Unary::Ln => f64::ln,
        Unary::Log2 => f64::log2,
        Unary::Log10 => f64::log10,
        Unary::Ln1p => f64::ln_1p,
        Unary::Sin => f64::sin,
        Unary::Cos => f64::cos,
        Unary::Tan => f64::tan,
        Unary::Asin => f64::asin,
        Unary::Acos => f64::acos,
        Unary::Atan => f64::atan,
        Unary::Sinh => f64::sinh,
        Unary::Cosh => f64::cosh,
        Unary::Tanh => f64::tanh,
        Unary::Asinh => libm::asinh,
        Unary::Acosh => libm::acosh,
        Unary::Atanh => libm::atanh,
        Unary::Floor => f64::floor,
        Unary::Ceil => f64::ceil,
        Unary::Round => f64::round,
        Unary::RoundTiesEven => f64::round_ties_even,
        Unary::Trunc => f64::trunc,
        Unary::Fract => f64::fract,
        Unary::Erf => libm::erf,
        Unary::Erfc => libm::erfc,
    };
    method(x)
}

/// The result of an operation in doubles, and how far it is from a jump.
pub fn operate(op: Op, [a, b, c]: [f64; 3]) -> (f64, f64) {
    let from_halves = |x: f64| (2.0 * x - (2.0 * x).round()).abs();
    let smooth = |value: f64| (value, f64::INFINITY);
    let truth = |holds: bool, margin: f64| (u8::from(holds).into(), margin.abs());
    match op {
        Op::Neg(_) => smooth(-a),
        Op::Add(..) => smooth(a + b),
        Op::Sub(..) => smooth(a - b),
        Op::Mul(..) => smooth(a * b),
        Op::Div(..) => smooth(a / b),
        Op::MulAdd(..) => smooth(a.mul_add(b, c)),
        Op::Unary(function, _) if function == Unary::Fract || function.to_integer().is_some() => {
            (unary(function, a), from_halves(a))
        }
        Op::Unary(function, _) => smooth(unary(function, a)),
        Op::Binary(Binary::Min, ..) => smooth(a.min(b)),
        Op::Binary(Binary::Max, ..) => smooth(a.max(b)),
        Op::Binary(Binary::Powf, ..) => smooth(a.powf(b)),
        Op::Binary(Binary::Hypot, ..) => smooth(a.hypot(b)),
        Op::Binary(Binary::Atan2, ..) => (a.atan2(b), a.abs()),
        Op::Binary(Binary::Rem, ..) => (a % b, from_halves(a / b)),
        Op::Binary(Binary::RemEuclid, ..) => (a.rem_euclid(b), from_halves(a / b)),
        Op::Compare(Comparison::Less, ..) => truth(a < b, a - b),
        Op::Compare(Comparison::LessOrEqual, ..) => truth(a <= b, a - b),
        Op::Compare(Comparison::Equal, ..) => truth(a == b, a - b),
        Op::IsSignNegative(_) => truth(a.is_sign_negative(), a),
        Op::Select(..) => smooth(if a == 1.0 { b } else { c }),
        Op::Input(_) | Op::Constant(_) | Op::Convert(_) | Op::Argument(_) => smooth(a),
    }
}

/// At most the greatest error of the outputs at these `draws`: infinite if one is not finite, and
/// zero if the doubles are too near a jump to stand for the reals.
pub fn error(program: &Program, draws: &[f64], unit: ErrorUnit) -> f64 {
    let (mut floats, mut reals) = (Vec::<f64>::new(), Vec::<f64>::new());
    let mut doubt = 0.0_f64;
    for node in &program.nodes {
        let operands = |values: &[f64], leaf: f64| {
            let mut read = node.op.operands().map(|value| values[value.index()]);
            [(); 3].map(|()| read.next().unwrap_or(leaf))
        };
        let (stored, meant) = match node.op {
            Op::Input(input) if program.input_model == Inputs::Rounded => {
                (draws[input], draws[input])
            }
            Op::Input(input) => (draws[input], node.format.nearest(draws[input])),
            Op::Constant(index) => {
                let constant = &program.constants[index];
                (
                    constant.stored,
                    constant
                        .written
                        .as_ref()
                        .map_or(constant.stored, |real| real.to_f64()),
                )
            }
            _ => (0.0, 0.0),
        };
        let (real, from_jump) = match node.op {
            Op::Argument(a) => (floats[a.index()], f64::INFINITY),
            op => operate(op, operands(&reals, meant)),
        };
        if from_jump <= doubt {
            return 0.0;
        }
        if real.is_finite() {
            doubt = doubt.max(1e-11 * real.abs());
        }
        floats.push(
            node.format
                .nearest(operate(node.op, operands(&floats, stored)).0),
        );
        reals.push(real);
    }
    let of_output = |at: usize| {
        let (float, real) = (floats[at], reals[at]);
        let size = real.abs() + doubt;
        let scale = match unit {
            ErrorUnit::Relative => size,
            ErrorUnit::Ulps => program.nodes[at].format.ulp(size),
            _ => 1.0,
        };
        match float.is_finite() && real.is_finite() {
            true => ((float - real).abs() - doubt) / scale,
            false => f64::INFINITY,
        }
    };
    program
        .outputs
        .iter()
        .map(|output| of_output(output.index()))
        .fold(0.0, f64::max)
}
