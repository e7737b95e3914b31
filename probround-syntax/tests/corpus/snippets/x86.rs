//! The intrinsics of x86, against the hardware.
//! on x86_64
use core::arch::x86_64::*;
use core::mem::transmute;
fn a(x: f32, y: f32) -> __m128 { unsafe { _mm_setr_ps(x, y, x * y + 0.3, -1.25) } }
fn b(x: f32, y: f32) -> __m128 { unsafe { _mm_set_ps(y - 2.5, 0.7, y, x * 3.0 + 0.1) } }
/// A number that depends on each lane, on its place, and on the sign of a zero.
fn mix(lanes: &[f32]) -> f32 { lanes.iter().fold(0.0, |s, v| s * 0.7 + v + 0.01f32.copysign(*v)) }
fn all(v: __m128) -> f32 { mix(&unsafe { transmute::<__m128, [f32; 4]>(v) }) }
fn both(v: __m128d) -> f64 { let mut out = [0.0; 2]; unsafe { _mm_storeu_pd(out.as_mut_ptr(), v) }; out[0] * 0.7 + out[1] }
fn wide(x: f32, y: f32) -> __m256 { unsafe { _mm256_set_ps(x, y, 0.1, x * y, -x, 2.5, y * y, x - y) } }
fn eight(v: __m256) -> f32 { let mut out = [0.0; 8]; unsafe { _mm256_storeu_ps(out.as_mut_ptr(), v) }; mix(&out) }
fn bits(pattern: u32) -> __m128 { unsafe { _mm_castsi128_ps(_mm_set1_epi32(pattern as i32)) } }

//# arithmetic
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_add_ps(a, b)), all(_mm_sub_ps(a, b)), all(_mm_mul_ps(a, b)), all(_mm_addsub_ps(a, b)), all(_mm_hadd_ps(a, b)), all(_mm_hsub_ps(a, b))]) } }
//# first_lane
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_add_ss(a, b)), all(_mm_sub_ss(a, b)), all(_mm_mul_ss(a, b)), all(_mm_div_ss(a, b)), all(_mm_min_ss(a, b)), all(_mm_max_ss(a, b)), all(_mm_move_ss(a, b))]) } }
//# extremes
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_min_ps(a, b)), all(_mm_max_ps(a, b))]) } }
//# moves
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_unpacklo_ps(a, b)), all(_mm_unpackhi_ps(a, b)), all(_mm_movelh_ps(a, b)), all(_mm_movehl_ps(a, b))]) } }
//# one_operand
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_moveldup_ps(a)), all(_mm_movehdup_ps(a)), all(_mm_floor_ps(a)), all(_mm_ceil_ps(a))]) } }
//# fused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_fmadd_ps(a, b, _mm_set1_ps(0.1))), all(_mm_fmsub_ps(a, b, _mm_set1_ps(0.1))), all(_mm_fnmadd_ps(a, b, _mm_set1_ps(0.1))), all(_mm_fnmsub_ps(a, b, _mm_set1_ps(0.1))), all(_mm_fmadd_ss(a, b, _mm_set1_ps(0.1)))]) } }
//# comparisons
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[_mm_movemask_ps(_mm_cmpeq_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpneq_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmplt_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmple_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpgt_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpge_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpnlt_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpnle_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpngt_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpnge_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpord_ps(a, b)) as f32, _mm_movemask_ps(_mm_cmpunord_ps(a, b)) as f32]) } }
//# root_and_quotient
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let p = _mm_add_ps(_mm_mul_ps(a, a), _mm_set_ps1(0.5)); all(_mm_div_ps(b, _mm_sqrt_ps(p))) + all(_mm_sqrt_ss(p)) } }
//# shuffles
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { mix(&[all(_mm_shuffle_ps(a, b, 0b00_11_01_10)), all(_mm_shuffle_ps::<0x9c>(b, a)), all(_mm_permute_ps::<0x1e>(a)), all(_mm_blend_ps::<0b0110>(a, b))]) } }
//# select
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let m = _mm_cmplt_ps(a, b); all(_mm_or_ps(_mm_andnot_ps(m, b), _mm_and_ps(_mm_mul_ps(a, a), m))) } }
//# select_by_xor refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let m = _mm_cmplt_ps(a, b); all(_mm_xor_ps(a, _mm_and_ps(m, _mm_xor_ps(a, b)))) } }
//# combined_masks
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let m = _mm_xor_ps(_mm_cmplt_ps(a, b), _mm_cmpgt_ps(a, _mm_setzero_ps())); all(_mm_and_ps(_mm_or_ps(m, _mm_cmpeq_ps(a, b)), b)) + all(_mm_blendv_ps(a, b, m)) } }
//# mask_chosen_by_a_branch
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let m = if x > y { _mm_cmplt_ps(a, b) } else { _mm_cmpgt_ps(a, b) }; all(_mm_and_ps(m, a)) + _mm_movemask_ps(m) as f32 } }
//# signs
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let s = bits(1 << 31); mix(&[all(_mm_andnot_ps(s, a)), all(_mm_xor_ps(a, s)), all(_mm_or_ps(a, s)), all(_mm_and_ps(a, bits(!0 >> 1))), _mm_movemask_ps(a) as f32, all(_mm_blendv_ps(a, b, a))]) } }
//# copysign
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let s = _mm_set1_ps(-0.0); all(_mm_or_ps(_mm_and_ps(a, s), _mm_andnot_ps(s, b))) + all(_mm_xor_ps(b, _mm_and_ps(a, s))) } }
//# signum
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_or_ps(_mm_and_ps(a, _mm_set1_ps(-1.0)), _mm_set1_ps(1.0))) } }
//# sign_as_integer
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let m = _mm_cmplt_epi32(_mm_castps_si128(a), _mm_setzero_si128()); all(_mm_cvtepi32_ps(m)) } }
//# floor_by_conversion
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let v = _mm_mul_ps(a, _mm_setr_ps(3.0, 1e7, 1e10, 1.0));
    let size = _mm_and_si128(_mm_castps_si128(v), _mm_set1_epi32(i32::MAX));
    let small = _mm_castsi128_ps(_mm_cmplt_epi32(size, _mm_castps_si128(_mm_set1_ps(8388608.0))));
    let t = _mm_cvtepi32_ps(_mm_cvttps_epi32(v));
    let down = _mm_add_ps(t, _mm_cvtepi32_ps(_mm_castps_si128(_mm_cmpgt_ps(t, v))));
    all(_mm_div_ps(_mm_or_ps(_mm_and_ps(down, small), _mm_andnot_ps(small, v)), _mm_setr_ps(1.0, 1e7, 1e10, 1.0))) } }
//# conversion_out_of_range
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let v = _mm_mul_ps(a, _mm_set1_ps(2e9)); all(_mm_cvtepi32_ps(_mm_cvttps_epi32(v))) } }
//# conversion_rounds_to_even
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_cvtepi32_ps(_mm_cvtps_epi32(a))) } }
//# loads_and_stores
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let (v, mut out) = ([x, y, 1.0, 2.0, x * y, 3.0], [9.0; 6]); let w = _mm_add_ps(_mm_loadu_ps(v.as_ptr().add(2)), _mm_load_ss(&v[1])); _mm_storeu_ps(out[1..].as_mut_ptr(), _mm_mul_ps(w, _mm_load1_ps(&x))); _mm_store_ss(&mut out[5], b); mix(&out) + _mm_cvtss_f32(_mm_set_ss(y)) } }
//# doubles
pub fn f(x: f32, y: f32) -> f64 { let (a, b) = (a(x, y), b(x, y)); unsafe { let (p, q) = (_mm_set_pd(x as f64, 0.1), _mm_setr_pd(y as f64, 0.3)); both(_mm_shuffle_pd::<1>(_mm_mul_pd(p, q), _mm_add_sd(p, q))) + both(_mm_unpackhi_pd(p, q)) * both(_mm_hadd_pd(p, q)) + _mm_cvtsd_f64(_mm_andnot_pd(_mm_set1_pd(-0.0), q)) } }
//# eight_lanes
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { let (p, q) = (wide(x, y), wide(y, x)); mix(&[eight(_mm256_fmadd_ps(p, q, p)), eight(_mm256_shuffle_ps::<0x4b>(p, q)), eight(_mm256_hadd_ps(p, q)), eight(_mm256_unpackhi_ps(p, q)), eight(_mm256_blend_ps::<0xa6>(p, q)), all(_mm256_extractf128_ps::<1>(p)), all(_mm256_castps256_ps128(q))]) } }
//# reciprocal_estimate refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_rcp_ps(b)) } }
//# root_estimate refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_rsqrt_ps(_mm_mul_ps(b, b))) } }
//# mask_as_a_number refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_add_ps(_mm_cmplt_ps(a, b), a)) } }
//# low_bits_cleared refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_and_ps(a, bits(0xffff_0000))) } }
//# two_floats_combined refused
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = (a(x, y), b(x, y)); unsafe { all(_mm_or_ps(a, b)) } }
//# arguments_are_converted
struct V(__m128);
impl From<V> for __m128 { fn from(v: V) -> __m128 { v.0 } }
pub fn f(x: f32, y: f32) -> f32 { unsafe { _mm_cvtss_f32(V(_mm_mul_ps(V(_mm_set1_ps(x)).into(), V(_mm_set1_ps(3u8.into())).into())).into()) + y } }
//# widths
pub fn f(x: f32, y: f32) -> f64 { unsafe { let (a, b) = (a(x, y), b(x, y)); let d = _mm_mul_pd(_mm_cvtps_pd(a), _mm_set1_pd(0.1)); both(d) + all(_mm_cvtpd_ps(d)) as f64 + both(_mm_cvtss_sd(d, b)) * 3.0 + all(_mm_cvtsd_ss(b, d)) as f64 * 0.3 + both(_mm_sqrt_sd(d, _mm_set_pd(2.0, 3.0))) + all(_mm256_cvtpd_ps(_mm256_cvtps_pd(b))) as f64 } }
//# predicates
pub fn f(x: f32, y: f32) -> f32 { unsafe { let (a, b) = (a(x, y), b(x, y)); mix(&[_mm_cmp_ps::<_CMP_EQ_OQ>(a, b), _mm_cmp_ps::<_CMP_LT_OS>(a, b), _mm_cmp_ps::<_CMP_LE_OS>(a, b), _mm_cmp_ps::<_CMP_NEQ_UQ>(a, b), _mm_cmp_ps::<_CMP_NLT_US>(a, b), _mm_cmp_ps::<_CMP_NLE_US>(a, b), _mm_cmp_ps(a, b, _CMP_GE_OS), _mm_cmp_ps(a, b, _CMP_GT_OS), _mm_cmp_ps(a, b, _CMP_LT_OQ), _mm_cmp_ps(a, b, _CMP_LE_OQ), _mm_cmp_ps(a, b, _CMP_GE_OQ), _mm_cmp_ps(a, b, _CMP_GT_OQ)].map(|mask| all(_mm_and_ps(mask, a)))) } }
//# roundings
pub fn f(x: f32, y: f32) -> f32 { unsafe { let a = a(x, y); mix(&[_mm_round_ps(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC), _mm_round_ps(a, _MM_FROUND_TO_NEG_INF), _mm_round_ps(a, _MM_FROUND_TO_POS_INF), _mm_round_ps::<{ _MM_FROUND_TO_ZERO | 8 }>(a)].map(all)) } }
//# rounding_by_the_processor refused
pub fn f(x: f32, y: f32) -> f32 { unsafe { all(_mm_round_ps(a(x, y), 4)) } }
//# dot_products
pub fn f(x: f32, y: f32) -> f32 { unsafe { all(_mm_dp_ps(a(x, y), b(x, y), 0xf1)) + all(_mm_dp_ps::<0x76>(b(x, y), a(y, x))) + eight(_mm256_dp_ps(wide(x, y), wide(y, x), 0xdb)) } }
//# fused_by_turns
pub fn f(x: f32, y: f32) -> f32 { unsafe { all(_mm_fmaddsub_ps(a(x, y), b(x, y), a(y, x))) + 3.0 * all(_mm_fmsubadd_ps(a(x, y), b(x, y), a(y, x))) } }
//# first_lanes_compared
pub fn f(x: f32, y: f32) -> f32 { unsafe { let (a, b) = (a(x, y), a(y, x)); mix(&[_mm_comilt_ss(a, b), _mm_comile_ss(a, b), _mm_ucomigt_ss(a, b), _mm_comige_ss(a, b), _mm_comieq_ss(a, b), _mm_ucomineq_ss(a, b)].map(|n| n as f32)) } }
//# shifts
pub fn f(x: f32, y: f32) -> f32 { unsafe { let bits = _mm_castps_si128(a(x, y)); all(_mm_and_ps(_mm_castsi128_ps(_mm_srai_epi32(bits, 31)), b(x, y))) + all(_mm_castsi128_ps(_mm_srli_epi32(_mm_slli_epi32(bits, 1), 1))) } }
//# shift_by_bytes refused
pub fn f(x: f32, y: f32) -> f32 { unsafe { all(_mm_castsi128_ps(_mm_srli_si128(_mm_castps_si128(a(x, y)), 4))) } }
//# two_unknown_patterns_differ refused
pub fn f(x: f32, y: f32) -> f32 { unsafe { let (u, v) = (_mm_and_ps(a(x, y), b(x, y)), _mm_and_ps(a(y, x), b(x, x))); let w = _mm_xor_pd(_mm_castps_pd(_mm_movelh_ps(u, u)), _mm_castps_pd(_mm_movelh_ps(v, v))); x + 1.0f64.copysign(_mm_cvtsd_f64(w)) as f32 + (_mm_cvtsd_f64(w) == 0.0) as u8 as f32 } }
