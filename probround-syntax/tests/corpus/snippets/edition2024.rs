//! Where the 2024 edition differs.
//! edition 2024

//# let_chain
pub fn f(x: f32, y: f32) -> f32 { if let Some(v) = Some(x) && v > 0.0 { v * y } else { y } }
//# let_chain_after_a_float_test
pub fn f(x: f32, y: f32) -> f32 { if y > 0.0 && let Some(y) = (x > 0.0).then_some(x) && y < 1.0 { y * 3.0 } else { y } }
//# let_chain_of_two_choices
pub fn f(x: f32, y: f32) -> f32 { let root = |v: f32| (v > 0.0).then(|| v.sqrt()); if let Some(a) = root(x) && let Some(b) = root(y) { a - b } else { 9.0 } }
//# boxed_slice_into_iter
pub fn f(x: f32, y: f32) -> f32 { let b: Box<[f32]> = vec![x, y].into_boxed_slice(); b.into_iter().fold(0.0, |s, v| s * 0.7 + v) }
//# unsafe_function
unsafe fn g(v: &[f32]) -> f32 { unsafe { *v.get_unchecked(1) } }
pub fn f(x: f32, y: f32) -> f32 { unsafe { g(&[x, y]) - x } }
//# raw_borrow
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let p = &raw mut s; unsafe { *p *= y; } s }
