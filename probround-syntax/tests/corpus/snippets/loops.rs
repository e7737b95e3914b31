//! Loops and recursions that only a float test ends.
fn mix(v: &[f32]) -> f32 { v.iter().fold(0.0, |s, v| s * 0.7 + v) }

//# newton
pub fn f(x: f32, y: f32) -> f32 { let (a, mut g) = (x + 3.0, y + 3.0); while (g * g - a).abs() > 1e-3 { g = 0.5 * (g + a / g); } g }
//# series
pub fn f(x: f32, y: f32) -> f32 { let (mut term, mut sum, mut n) = (1.0f32, y, 0); loop { n += 1; term *= x / n as f32; sum += term; if term.abs() < 1e-4 { break sum + n as f32; } } }
//# bisection
pub fn f(x: f32, y: f32) -> f32 { let (mut lo, mut hi) = (-3.0, y + 5.0); while hi - lo > 0.01 { let mid = 0.5 * (lo + hi); if mid * mid * mid < x { lo = mid; continue; } hi = mid; } lo }
//# wrapping_of_an_angle
pub fn f(x: f32, y: f32) -> f32 { let mut a = x * 9.0; while a > 3.0 { a -= 6.0; } while a < -3.0 { a += 6.0; } a * y }
//# nested_with_a_label
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut s) = (x + 2.5, 0.0); 'outer: loop { let mut b = y + 2.5; while b > 1.0 { b *= 0.5; s += b; if s > 4.0 { break 'outer; } } a -= 1.5; if a < 0.0 { break; } } s + a }
//# successors_until_small
pub fn f(x: f32, y: f32) -> f32 { std::iter::successors(Some(x), |v| (v.abs() > 0.1).then(|| v * 0.4)).fold(y, |s, v| s * 0.7 + v) }
//# endless_range_cut_by_a_float
pub fn f(x: f32, y: f32) -> f32 { (1..).map(|n| x / n as f32).take_while(|t| t.abs() > 0.3).fold(y, |s, t| s * 0.7 + t) }
//# search_of_an_endless_range
pub fn f(x: f32, y: f32) -> f32 { (0..).find(|&n| n as f32 * 0.5 > x).unwrap() as f32 * y }
//# for_over_an_endless_range
pub fn f(x: f32, y: f32) -> f32 { let mut s = y; for n in 0.. { if n as f32 > x { break; } s = s * 0.7 + 1.0; } s }
//# long_bound_that_a_float_cuts_short
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; for _ in 0..1_000_000 { if s.abs() < 0.1 { break; } s = s * 0.4 + y * 0.01; } s }
//# own_iterator_ends_on_a_float
struct Halves(f32);
impl Iterator for Halves { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 *= 0.5; (self.0.abs() > 0.1).then_some(self.0) } }
pub fn f(x: f32, y: f32) -> f32 { Halves(x).fold(y, |s, v| s * 0.7 + v) }
//# counted_by_an_integer_from_a_float
pub fn f(x: f32, y: f32) -> f32 { let (mut n, mut s) = ((x * 3.0) as i32, y); while n > 0 { s = s * 0.7 + n as f32; n -= 1; } s }
//# work_list
pub fn f(x: f32, y: f32) -> f32 { let (mut left, mut s) = (vec![x], y); while let Some(v) = left.pop() { if v.abs() > 0.9 { left.push(v * 0.5); left.push(v * 0.3); } else { s = s * 0.7 + v; } } s }
//# recursion_reduces_its_argument
fn double(v: f32) -> f32 { if v.abs() < 0.1 { v } else { let h = double(v * 0.5); 2.0 * h - h * h } }
pub fn f(x: f32, y: f32) -> f32 { double(x) * y }
//# recursion_reflects_once
fn odd(v: f32) -> f32 { if v < 0.0 { return -odd(-v); } v * v + 0.1 }
pub fn f(x: f32, y: f32) -> f32 { odd(x) + odd(y) }
//# recursion_subdivides
fn area(a: f32, b: f32, out: &mut f32) { if b - a < 0.7 { *out += (b - a) * a; } else { let m = 0.5 * (a + b); area(a, m, out); area(m, b, out); } }
pub fn f(x: f32, y: f32) -> f32 { let mut s = y; area(-2.0, x, &mut s); s }
//# mutual_recursion
fn up(v: f32) -> f32 { if v > 3.0 { v } else { down(v + 2.0) * 0.9 } }
fn down(v: f32) -> f32 { up(v - 0.5) + 0.1 }
pub fn f(x: f32, y: f32) -> f32 { up(x) * y }
//# too_many_turns refused
pub fn f(x: f32, y: f32) -> f32 { let mut a = x; while a < 3.0 { a += 0.001; } a * y }
//# too_deep refused
fn climb(v: f32) -> f32 { if v > 3.0 { v } else { climb(v + 0.05) } }
pub fn f(x: f32, y: f32) -> f32 { climb(x) * y }
//# counter_ends_it_long_after_a_float_may
pub fn f(x: f32, y: f32) -> f32 { let (mut s, mut n) = (x, 0); loop { s = s * 0.9 + y * 0.01; n += 1; if s.abs() < 0.01 || n == 40 { break s; } } }
