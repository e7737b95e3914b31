//! The intrinsics of NEON. Off AArch64, each is checked against what Arm's reference says it means.
//! on aarch64
use core::arch::aarch64::*;
fn q(lanes: [f32; 4]) -> float32x4_t { unsafe { vld1q_f32(lanes.as_ptr()) } }
fn all(v: float32x4_t) -> f32 { let mut out = [0.0; 4]; unsafe { vst1q_f32(out.as_mut_ptr(), v) }; mix(out) }
//! for both
fn lanes(x: f32, y: f32) -> [[f32; 4]; 2] { [[x, y, x * y + 0.3, -1.5], [x * 3.0 + 0.1, y, 0.7, y - 2.5]] }
fn mix<const N: usize>(lanes: [f32; N]) -> f32 { lanes.iter().fold(0.0, |s, v| s * 0.7 + v + 0.01f32.copysign(*v)) }
fn each(lane: impl Fn(usize) -> f32) -> f32 { mix([0, 1, 2, 3].map(lane)) }

//# arithmetic
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vaddq_f32(a, b)),
        all(vsubq_f32(a, b)),
        all(vmulq_f32(a, b)),
        all(vdivq_f32(a, vdupq_n_f32(0.3))),
        all(vmulq_n_f32(a, 0.1)),
        all(vmulq_laneq_f32::<3>(a, b)),
        all(vnegq_f32(a)),
        all(vsqrtq_f32(vabsq_f32(a))),
        all(vminq_f32(a, b)),
        all(vmaxnmq_f32(a, b)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        each(|i| a[i] + b[i]),
        each(|i| a[i] - b[i]),
        each(|i| a[i] * b[i]),
        each(|i| a[i] / 0.3),
        each(|i| a[i] * 0.1),
        each(|i| a[i] * b[3]),
        each(|i| -a[i]),
        each(|i| a[i].abs().sqrt()),
        each(|i| a[i].min(b[i])),
        each(|i| a[i].max(b[i])),
    ])
}
//# fused
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vfmaq_f32(a, b, b)),
        all(vfmsq_f32(b, a, b)),
        all(vfmaq_lane_f32(a, b, vget_high_f32(a), 0)),
        all(vmlaq_f32(a, b, b)),
        all(vmlsq_n_f32(a, b, 0.1)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        each(|i| b[i].mul_add(b[i], a[i])),
        each(|i| (-a[i]).mul_add(b[i], b[i])),
        each(|i| b[i].mul_add(a[2], a[i])),
        each(|i| a[i] + b[i] * b[i]),
        each(|i| a[i] - b[i] * 0.1),
    ])
}
//# roundings
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vrndq_f32(a)),
        all(vrndaq_f32(a)),
        all(vrndmq_f32(a)),
        all(vrndnq_f32(a)),
        all(vrndpq_f32(a)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        each(|i| a[i].trunc()),
        each(|i| a[i].round()),
        each(|i| a[i].floor()),
        each(|i| a[i].round_ties_even()),
        each(|i| a[i].ceil()),
    ])
}
//# sums_across
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        vaddvq_f32(a),
        all(vpaddq_f32(a, b)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        (a[0] + a[1]) + (a[2] + a[3]),
        mix([a[0] + a[1], a[2] + a[3], b[0] + b[1], b[2] + b[3]]),
    ])
}
//# shuffles
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vextq_f32(a, b, 3)),
        all(vrev64q_f32(a)),
        all(vtrn1q_f32(a, b)),
        all(vtrn2q_f32(a, b)),
        all(vuzp1q_f32(a, b)),
        all(vuzp2q_f32(a, b)),
        all(vzip1q_f32(a, b)),
        all(vzip2q_f32(a, b)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        mix([a[3], b[0], b[1], b[2]]),
        mix([a[1], a[0], a[3], a[2]]),
        mix([a[0], b[0], a[2], b[2]]),
        mix([a[1], b[1], a[3], b[3]]),
        mix([a[0], a[2], b[0], b[2]]),
        mix([a[1], a[3], b[1], b[3]]),
        mix([a[0], b[0], a[1], b[1]]),
        mix([a[2], b[2], a[3], b[3]]),
    ])
}
//# single_lanes
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        vgetq_lane_f32(a, 2),
        vmuls_laneq_f32(0.1, b, 3),
        vdups_laneq_f32::<1>(a),
        all(vsetq_lane_f32(0.1, a, 1)),
        all(vdupq_laneq_f32(b, 0)),
        all(vld1q_dup_f32(&y as *const f32)),
        all(vcombine_f32(vsub_f32(vget_high_f32(a), vget_low_f32(b)), vmul_lane_f32(vget_low_f32(a), vget_high_f32(b), 1))),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        a[2],
        0.1 * b[3],
        a[1],
        mix([a[0], 0.1, a[2], a[3]]),
        each(|i| b[0]),
        each(|i| y),
        mix([a[2] - b[0], a[3] - b[1], a[0] * b[3], a[1] * b[3]]),
    ])
}
//# comparisons
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vbslq_f32(vceqq_f32(a, b), a, vnegq_f32(b))),
        all(vbslq_f32(vcgeq_f32(a, b), a, vnegq_f32(b))),
        all(vbslq_f32(vcgtq_f32(a, b), a, vnegq_f32(b))),
        all(vbslq_f32(vcleq_f32(a, b), a, vnegq_f32(b))),
        all(vbslq_f32(vcltq_f32(a, b), a, vnegq_f32(b))),
        all(vbslq_f32(vmvnq_u32(vceqq_f32(a, b)), a, vnegq_f32(b))),
        vgetq_lane_u32(vandq_u32(vcltq_f32(a, b), vdupq_n_u32(4)), 0) as f32,
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        each(|i| if a[i] == b[i] { a[i] } else { -b[i] }),
        each(|i| if a[i] >= b[i] { a[i] } else { -b[i] }),
        each(|i| if a[i] > b[i] { a[i] } else { -b[i] }),
        each(|i| if a[i] <= b[i] { a[i] } else { -b[i] }),
        each(|i| if a[i] < b[i] { a[i] } else { -b[i] }),
        each(|i| if a[i] != b[i] { a[i] } else { -b[i] }),
        if a[0] < b[0] { 4.0 } else { 0.0 },
    ])
}
//# signs
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vbslq_f32(vdupq_n_u32(1 << 31), a, b)),
        all(vreinterpretq_f32_u32(veorq_u32(vreinterpretq_u32_f32(a), vdupq_n_u32(1 << 31)))),
        (vgetq_lane_u32(vreinterpretq_u32_f32(a), 1) >> 31) as f32,
        all(vbslq_f32(vcltq_s32(vreinterpretq_s32_f32(a), vdupq_n_s32(0)), a, b)),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        each(|i| b[i].copysign(a[i])),
        each(|i| -a[i]),
        a[1].is_sign_negative() as u8 as f32,
        each(|i| if a[i].is_sign_negative() { a[i] } else { b[i] }),
    ])
}
//# pairs_of_lanes
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y).map(q);
    unsafe { mix([
        all(vreinterpretq_f32_u64(vzip2q_u64(vreinterpretq_u64_f32(a), vreinterpretq_u64_f32(b)))),
        all(vreinterpretq_f32_u64(vsetq_lane_u64(vgetq_lane_u64(vreinterpretq_u64_f32(b), 0), vreinterpretq_u64_f32(a), 1))),
    ]) }
}
//# means
pub fn f(x: f32, y: f32) -> f32 {
    let [a, b] = lanes(x, y);
    mix([
        mix([a[2], a[3], b[2], b[3]]),
        mix([a[0], a[1], b[0], b[1]]),
    ])
}

//# extremes_across
pub fn f(x: f32, y: f32) -> f32 { let [a, b] = lanes(x, y).map(q); unsafe { vmaxvq_f32(a) * 3.0 + vminvq_f32(b) } }
//# means
pub fn f(x: f32, y: f32) -> f32 { let [a, b] = lanes(x, y); a[0].max(a[1]).max(a[2].max(a[3])) * 3.0 + b[0].min(b[1]).min(b[2].min(b[3])) }
