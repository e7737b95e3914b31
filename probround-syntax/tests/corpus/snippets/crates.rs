//! The crates that are modelled and not read.
use arrayvec::ArrayVec;
fn mix(v: &[f32]) -> f32 { v.iter().fold(0.0, |s, v| s * 0.7 + v) }
fn roots(x: f32, y: f32) -> ArrayVec<f32, 3> {
    let mut out = ArrayVec::new();
    if x < -1.5 { return out; }
    if x > 0.0 { out.push(x * 2.0); }
    if y > x { out.push(y); out.push(x + y); }
    out
}

//# roots_in_a_loop
pub fn f(x: f32, y: f32) -> f32 { let mut s = 1.0; for r in roots(x, y) { if r > 3.0 { break; } s = s * 0.7 + r; } s }
//# roots_as_a_slice
pub fn f(x: f32, y: f32) -> f32 { let r = roots(x, y); mix(&r) + mix(&r[..]) + r.len() as f32 + r.first().unwrap_or(&9.0) }
//# roots_indexed
pub fn f(x: f32, y: f32) -> f32 { roots(x, y)[1] }
//# roots_matched
pub fn f(x: f32, y: f32) -> f32 { match roots(x, y).as_slice() { [] => 9.0, [a] => *a, [a, .., b] => a - b } }
//# roots_filtered_and_collected
pub fn f(x: f32, y: f32) -> f32 { let r: ArrayVec<f32, 3> = roots(x, y).into_iter().filter(|r| *r < 1.0).map(|r| r * r).collect(); mix(&r) }
//# roots_sorted
pub fn f(x: f32, y: f32) -> f32 { let mut r = roots(x, y); r.sort_by(|a, b| a.partial_cmp(b).unwrap()); mix(&r) }
//# roots_changed_in_place
pub fn f(x: f32, y: f32) -> f32 { let mut r = roots(x, y); for v in &mut r { *v *= y; } if !r.is_empty() { r[0] += 1.0; } r.iter_mut().for_each(|v| *v -= x); mix(&r) }
//# roots_backward_and_in_pairs
pub fn f(x: f32, y: f32) -> f32 { let r = roots(x, y); r.iter().rev().enumerate().map(|(i, v)| i as f32 * v).sum::<f32>() + r.windows(2).map(|w| w[0] * w[1]).sum::<f32>() }
//# roots_counted
pub fn f(x: f32, y: f32) -> f32 { let (r, mut s) = (roots(x, y), 0.0); for i in 0..r.len() { s = s * 0.7 + r[i]; } s }
//# roots_zipped
pub fn f(x: f32, y: f32) -> f32 { roots(x, y).iter().zip(roots(y, x).iter().chain(&[1.0])).map(|(a, b)| a * b).sum::<f32>() + 1.0 }
//# too_many_pushed
pub fn f(x: f32, y: f32) -> f32 { let mut r = roots(x, y); r.push(1.0); mix(&r) }
//# too_many_before_the_capacity_is_known
fn both(x: f32, y: f32) -> ArrayVec<f32, 1> { let mut out = ArrayVec::new(); for v in [x, y] { if v > 0.0 { out.push(v); } } out }
pub fn f(x: f32, y: f32) -> f32 { mix(&both(x, y)) }
//# try_push
pub fn f(x: f32, y: f32) -> f32 { let mut r = roots(x, y); let was_full = r.is_full(); let ok = r.try_push(5.0).is_ok(); let _ = r.try_extend_from_slice(&[x, y]); mix(&r) + (was_full as u8 + 2 * ok as u8) as f32 + r.remaining_capacity() as f32 }
//# array_vec_from_an_array
pub fn f(x: f32, y: f32) -> f32 { let mut r = ArrayVec::from([x, y, 1.0]); r.pop(); r.insert(0, 3.0); r.retain(|v| *v > 0.0); mix(&r.clone()) }
//# small_vec
pub fn f(x: f32, y: f32) -> f32 { let mut v: smallvec::SmallVec<[f32; 1]> = smallvec::smallvec![x]; v.push(y); if x > y { v.push(3.0); } mix(&v) }
//# log_macros
pub fn f(x: f32, y: f32) -> f32 { log::debug!("{x} and {}", y * 2.0); log::log!(target: "a", log::Level::Warn, "{v}", v = x); log::info!(a = x, b:? = y, x:%; "text"); x * y }
//# log_with_an_effect refused
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; log::trace!("{}", { s += y; s }); s }
//# tracing_macros
pub fn f(x: f32, y: f32) -> f32 { let _span = tracing::info_span!("f", x, half = y / 2.0).entered(); tracing::warn!(target: "a", ?x, a.b = %y, "{}", x + y); x * y }
//# float_traits
use num_traits::{Float, FloatConst};
fn g<T: Float + FloatConst>(x: T, y: T) -> T { (x.abs_sub(y) + T::neg_zero()).mul_add(T::FRAC_1_PI(), T::epsilon()).max(y.recip().min(T::one())) + T::from(0.1).unwrap() * T::TAU() }
pub fn f(x: f32, y: f32) -> f32 { g(x, y + 3.0) }
//# float_core_and_real
fn g<T: num_traits::float::FloatCore>(x: T) -> T { x.abs().floor() + x.signum().to_radians() }
fn h<T: num_traits::real::Real>(x: T) -> T { x.abs().sqrt() + T::min_positive_value() }
pub fn f(x: f32, y: f32) -> f32 { g(x) * h(y) }
//# signed
use num_traits::Signed;
fn g<T: Signed + Copy>(x: T, y: T) -> T { if x.is_negative() { x.abs_sub(&y) } else if y.is_positive() { y.signum() } else { num_traits::abs(y) } }
pub fn f(x: f32, y: f32) -> f32 { g(x, y) + g(-3, -5) as f32 + g(0, 0) as f32 }
//# zero_and_one
use num_traits::{One, Zero};
fn g<T: Zero + One + PartialEq + Copy>(mut x: T) -> T { if x.is_one() { x.set_zero(); } else if x.is_zero() { x.set_one(); } x + num_traits::one() }
pub fn f(x: f32, y: f32) -> f32 { g(x) + 3.0 * g(y) + g(0u8) as f32 }
//# checked_casts
use num_traits::{FromPrimitive, NumCast, ToPrimitive};
pub fn f(x: f32, y: f32) -> f32 {
    let byte = (x * 200.0).to_u8().map_or(-1.0, |n| n as f32);
    let signed: Option<i8> = NumCast::from(y * 100.0);
    byte + signed.unwrap_or(7) as f32 * 0.1 + u8::from_i32(300).unwrap_or(3) as f32 + num_traits::cast::<f64, f32>(0.1).unwrap() + f32::from_usize(5).unwrap()
}
//# as_primitive
use num_traits::AsPrimitive;
fn g<T: AsPrimitive<f64>>(x: T) -> f64 { x.as_() }
pub fn f(x: f32, y: f32) -> f64 { let n: u8 = (y * 200.0).as_(); g(x) * 0.1 + g(n) }
//# bounded
fn g<T: num_traits::Bounded>() -> T { T::max_value() }
pub fn f(x: f32, y: f32) -> f32 { x.min(g()) + y * g::<u8>() as f32 }
//# operator_traits
use num_traits::{Euclid, Inv, MulAdd, MulAddAssign};
pub fn f(x: f32, y: f32) -> f32 { let mut s = (x + 3.0).inv(); s.mul_add_assign(y, 0.1); MulAdd::mul_add(s, x, y) + Euclid::rem_euclid(&x, &0.3) + Euclid::div_rem_euclid(&-7, &2).0 as f32 }
//# free_functions
pub fn f(x: f32, y: f32) -> f32 { num_traits::pow(x, 11) + num_traits::clamp(y, -1.0, 0.5) + num_traits::clamp_min(x, 0.1) * num_traits::clamp_max(y, 0.1) + num_traits::signum(x) + num_traits::pow(y, 0) }
//# libm_exact_functions
pub fn f(x: f32, y: f32) -> f32 { libm::fdimf(x, y) + libm::fmaf(x, y, 0.1) + libm::ldexpf(libm::fmodf(x, 0.3), 3) + libm::copysignf(libm::rintf(x), y) }
//# categories
use core::num::FpCategory::*;
pub fn f(x: f32, y: f32) -> f32 { let tiny = y * f32::MIN_POSITIVE; x + tiny.is_normal() as u8 as f32 + match tiny.classify() { Zero => 2.0, Subnormal => 4.0, Nan | Infinite => 8.0, Normal => 16.0 } }
//# logging_by_imported_names
use log::{debug, warn as complain};
use tracing::{debug_span, event, Level};
pub fn f(x: f32, y: f32) -> f32 { debug!("{x}"); if x > y { complain!("{}", x - y); } event!(Level::INFO, x, "text"); debug_span!("inner").in_scope(|| x * y) + y }
//# asking_whether_a_logger_listens refused
pub fn f(x: f32, y: f32) -> f32 { if log::log_enabled!(log::Level::Debug) { x } else { y } }
