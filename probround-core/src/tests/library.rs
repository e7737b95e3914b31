//! The accuracy, signs and limits assumed of library functions, against what this platform's
//! standard library and the `libm` crate return.

use super::draws::Draws;
use super::precise::Precise;
use crate::function::{Accuracy, Call};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::Interval;
use crate::{Binary, Format, Unary};
use std::hint::black_box;

const POINTS: usize = 250;

/// Checks the `results` of calls whose true value is `truth`. Says whether anything is assumed of
/// them, as it is not where they may overflow.
#[track_caller]
fn check(
    (format, accuracy): (Format, Accuracy),
    truth: Option<Precise>,
    assume: impl FnOnce(Call<'_>) -> Option<(ErrorBound, Interval)>,
    results: [f64; 2],
    context: &dyn Fn() -> String,
) -> bool {
    let (Accuracy::Ulps(ulps), Some(truth)) = (accuracy, truth) else {
        return false;
    };
    let near = truth.rough();
    let value = match near {
        _ if truth.is_in(Interval::point(near.clamp(f64::MIN, f64::MAX))) => Interval::point(near),
        _ => Interval::new(near.next_down().next_down(), near.next_up().next_up()),
    };
    let call = Call::new(&format, ulps, value);
    let Some((error, range)) = assume(call).filter(|(_, range)| range.mag() <= format.max) else {
        return false;
    };
    for (source, result) in ["std", "libm"].into_iter().zip(results) {
        let distance = (truth.clone() - result).abs();
        let scaled = truth.abs() * error.relative + error.residue;
        assert!(
            range.contains(result)
                && distance.is_in(Interval::within(error.absolute))
                && distance <= scaled,
            "{source} {} in {} bits is {result:e}, off by {:.3} ulps",
            context(),
            format.bits,
            distance.rough() / format.ulp(near.abs()),
        );
    }
    true
}

/// An argument, often where the formula behind some function is at its worst.
fn argument(draws: &mut Draws, format: Format) -> f64 {
    let x = match draws.below(6) {
        0 => draws.awkward(),
        1 => draws.pick(&[-1.0, 1.0]) * (1.0 + draws.sized(-f64::from(format.bits), 0.0)),
        2 => draws.sized(format.tiny.log2(), format.max.log2()),
        3 => draws.sized(-8.0, 10.0),
        _ => draws.between(-2.0, 2.0),
    };
    format.nearest(x.clamp(-format.max, format.max))
}

fn check_unary(function: Unary, format: Format, call: impl Fn(f64) -> [f64; 2]) {
    let (mut draws, mut checked) = (Draws(6), 0);
    while checked < POINTS {
        let x = argument(&mut draws, format);
        let at = Interval::point(x);
        let Ok(local) = function.local(at) else {
            continue;
        };
        let assume = |call: Call<'_>| {
            let value = call.value.intersect(local.value);
            Call { value, ..call }.unary(function, at).ok()
        };
        let (truth, context) = (Precise::unary(function, x), || {
            format!("{function:?}({x:e})")
        });
        checked += usize::from(check(
            (format, function.accuracy()),
            truth,
            assume,
            call(black_box(x)),
            &context,
        ));
    }
}

fn check_binary(function: Binary, format: Format, call: impl Fn(f64, f64) -> [f64; 2]) {
    let (mut draws, mut checked) = (Draws(7), 0);
    while checked < POINTS {
        let (mut a, mut b) = (argument(&mut draws, format), argument(&mut draws, format));
        if function == Binary::Powf && draws.below(2) == 0 {
            // A power is hardest where a large exponent meets a base near 1.
            a = format.nearest(1.0 + draws.sized(-24.0, -18.0));
            b = format
                .nearest(draws.between(-1.0, 1.0) * format.max.ln() / (a - 1.0).abs().max(1e-9));
        }
        let [x, y] = [a, b].map(Interval::point);
        let Ok(local) = function.local(x, y) else {
            continue;
        };
        let assume = |call: Call<'_>| {
            let value = call.value.intersect(local.value);
            Call { value, ..call }.binary(function, x, y).ok()
        };
        let (truth, context) = (Precise::binary(function, a, b), || {
            format!("{function:?}({a:e}, {b:e})")
        });
        let results = call(black_box(a), black_box(b));
        checked += usize::from(check(
            (format, function.accuracy()),
            truth,
            assume,
            results,
            &context,
        ));
    }
}

macro_rules! unary {
    ($($method:ident $single:ident $double:ident,)*) => {$(
        #[test]
        fn $method() {
            let function = Unary::named(stringify!($method)).unwrap();
            let singles = |x: f32| [x.$method(), libm::$single(x)];
            check_unary(function, Format::F32, |x| singles(x as f32).map(f64::from));
            check_unary(function, Format::F64, |x| [x.$method(), libm::$double(x)]);
        }
    )*};
}

unary! {
    cbrt cbrtf cbrt, exp expf exp, exp2 exp2f exp2, exp_m1 expm1f expm1,
    ln logf log, log2 log2f log2, log10 log10f log10, ln_1p log1pf log1p,
    sin sinf sin, cos cosf cos, tan tanf tan, asin asinf asin, acos acosf acos, atan atanf atan,
    sinh sinhf sinh, cosh coshf cosh, tanh tanhf tanh,
    asinh asinhf asinh, acosh acoshf acosh, atanh atanhf atanh,
}

macro_rules! binary {
    ($($method:ident $single:ident $double:ident,)*) => {$(
        #[test]
        fn $method() {
            let function = Binary::named(stringify!($method)).unwrap();
            let singles = |a: f32, b: f32| [a.$method(b), libm::$single(a, b)];
            check_binary(function, Format::F32, |a, b| singles(a as f32, b as f32).map(f64::from));
            check_binary(function, Format::F64, |a, b| [a.$method(b), libm::$double(a, b)]);
        }
    )*};
}

binary! { powf powf pow, hypot hypotf hypot, atan2 atan2f atan2, }

/// The standard library has none of these.
macro_rules! libm_only {
    ($($single:ident $double:ident,)*) => {$(
        #[test]
        fn $double() {
            let function = Unary::named(stringify!($double)).unwrap();
            check_unary(function, Format::F32, |x| [libm::$single(x as f32).into(); 2]);
            check_unary(function, Format::F64, |x| [libm::$double(x); 2]);
        }
    )*};
}

libm_only! { exp10f exp10, erff erf, erfcf erfc, }

/// Random arguments never find these. They are the worst that Gladman, Innocente, Mather and
/// Zimmermann found for musl and FreeBSD ("Accuracy of Mathematical Functions in Single, Double,
/// Double Extended, and Quadruple Precision"), from which the `libm` crate is ported.
#[test]
fn the_hardest_known_arguments() {
    type Case = (Unary, fn(f64) -> f64, f64);
    let cases: [Case; 23] = [
        (Unary::Acos, libm::acos, -0.5007987143212611),
        (Unary::Asin, libm::asin, -0.5005883083886159),
        (Unary::Atan, libm::atan, 0.6933549072722412),
        (Unary::Cos, libm::cos, -2530533.2485504774),
        (Unary::Sin, libm::sin, 2732187.3789284215),
        (Unary::Tan, libm::tan, 2618048.708456648),
        (Unary::Exp, libm::exp, 302.5590943835545),
        (Unary::Exp2, libm::exp2, -1022.2399192965944),
        (Unary::Exp10, libm::exp10, -15.954608477860024),
        (Unary::ExpM1, libm::expm1, 0.3466769401034861),
        (Unary::Ln, libm::log, 1.2839104177258467),
        (Unary::Log2, libm::log2, 1.4059286408321905),
        (Unary::Log10, libm::log10, 1.3329790061051716),
        (Unary::Ln1p, libm::log1p, -0.29291979497479137),
        (Unary::Sinh, libm::sinh, -0.6937430783852311),
        (Unary::Cosh, libm::cosh, -1.3131707714641812),
        (Unary::Tanh, libm::tanh, -0.2349630999552674),
        (Unary::Asinh, libm::asinh, -0.25220088274817193),
        (Unary::Acosh, libm::acosh, 1.0000304828829898),
        (Unary::Atanh, libm::atanh, -0.12320329379120293),
        (Unary::Cbrt, libm::cbrt, -2.953588369689929e303),
        (Unary::Erf, libm::erf, -2.702820503004074e-05),
        (Unary::Erfc, libm::erfc, 1.3222551161536098),
    ];
    for (function, call, x) in cases {
        assert!(check(
            (Format::F64, function.accuracy()),
            Precise::unary(function, x),
            |call| call.unary(function, Interval::point(x)).ok(),
            [call(x); 2],
            &|| format!("{function:?}({x:e})"),
        ));
    }
}

/// The second result is that of num-traits without `std`.
#[test]
fn powi() {
    for n in [-31, -12, -2, -1, 2, 3, 7, 40_i32] {
        let size = n.unsigned_abs() as usize;
        check_unary(Unary::Powi(n), Format::F32, |x| {
            let base = if n < 0 { 1.0 / x as f32 } else { x as f32 };
            [(x as f32).powi(n), num_traits::pow(base, size)].map(f64::from)
        });
        check_unary(Unary::Powi(n), Format::F64, |x| {
            let base = if n < 0 { 1.0 / x } else { x };
            [x.powi(n), num_traits::pow(base, size)]
        });
    }
}

/// What an optimized build computes for a constant base, in a box of bases that holds it.
#[test]
fn powf_as_the_optimizer_rewrites_it() {
    let (mut draws, mut checked) = (Draws(8), 0);
    while checked < POINTS {
        let n = draws.pick(&[-63, -7, -3, -1, 0, 2, 3, 5, 62]);
        let base = if n == 0 { 10.0 } else { 2f64.powi(n) };
        let x = draws.sized(-6.0, 7.0) as f32;
        let result = match n {
            // One float off, as an `exp10` within its accuracy may be.
            0 => (10f64.powf(x.into()) as f32).next_up(),
            _ => (n as f32 * x).exp2(),
        };
        let bases = Interval::new(base * draws.pick(&[0.9, 1.0]), base);
        let assume = |call: Call<'_>| {
            call.binary(Binary::Powf, bases, Interval::point(x.into()))
                .ok()
        };
        checked += usize::from(check(
            (Format::F32, Binary::Powf.accuracy()),
            Precise::binary(Binary::Powf, base, x.into()),
            assume,
            [result.into(); 2],
            &|| format!("{base}^{x}"),
        ));
    }
}
