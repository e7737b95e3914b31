//! The bits of floats, as math libraries test them, and code that the inputs never reach.
fn count(tests: &[bool]) -> f32 { tests.iter().fold(0.0, |s, &t| s * 2.0 + t as u8 as f32) }
fn high(x: f64) -> u32 { (x.to_bits() >> 32) as u32 }

//# size_is_compared
pub fn f(x: f32, y: f32) -> f32 { let ix = x.to_bits() & 0x7fff_ffff; y + count(&[ix < 0x3f00_0000, ix <= 0x3f00_0000, ix == 0x3f80_0000, ix != 0, 0x3fc0_0000 > ix, ix >= 0x3fc0_0000, ix >= 0x7f80_0000, ix > 0x7f80_0000, (0x3e00_0000..0x3f80_0000).contains(&ix)]) }
//# sign_and_size_are_compared
pub fn f(x: f32, y: f32) -> f32 { let (u, i) = (x.to_bits(), y.to_bits() as i32); count(&[u < 0x3f00_0000, u > 0xbf80_0000, u == 0x8000_0000, i < 0, i <= 0, i > 0x3f40_0000, i < -0x4080_0000, i == i32::MIN]) }
//# exponent_is_compared
pub fn f(x: f32, y: f32) -> f32 { let e = x.to_bits() >> 23 & 0xff; y + count(&[e < 127, e == 126, e == 0, e == 0xff, (x.to_bits() >> 23) as u8 > 125, (x.to_bits() >> 23) as i32 >= 0x17e, x.to_bits() & 0x7f80_0000 <= 0x3e80_0001]) }
//# exponent_is_matched
pub fn f(x: f32, y: f32) -> f32 { match x.to_bits() >> 23 & 0xff { 0 => 9.0, 1..=125 => y, 126 => x, _ => x * y } }
//# high_word_of_a_double
pub fn f(x: f32, y: f32) -> f32 { let (h, g) = (high(x as f64 * 1.1), high(y as f64) as i32); count(&[h >> 31 != 0, h & 0x7fff_ffff < 0x3fe9_21fb, g >= 0x3fe8_0000, g < 0, (g & 0x7fff_ffff) >> 20 < 0x3fe]) }
//# sign_shifted_out
pub fn f(x: f32, y: f32) -> f32 { x + count(&[y.to_bits() << 1 == 0, y.to_bits() << 1 < 0x7f00_0000]) + f32::from_bits(y.to_bits() << 1 >> 1) }
//# signed_shifts_and_widening
pub fn f(x: f32, y: f32) -> f32 { let i = x.to_bits() as i32; (i >> 31) as f32 * y + count(&[i >> 23 < -130, i >> 23 > 125, (i as i64) < -0x4100_0000, (i as u64) < 0x3f00_0000, (x.to_bits() as i64) < 0xbf00_0000]) }
//# widened_and_narrowed_again
pub fn f(x: f32, y: f32) -> f32 { f32::from_bits((x.to_bits() as u64) as u32) * y }
//# low_bits_are_compared refused
pub fn f(x: f32, y: f32) -> f32 { y + count(&[x.to_bits() & 0x7f_ffff < 0x40_0000]) }
//# part_of_the_exponent_is_compared refused
pub fn f(x: f32, y: f32) -> f32 { y + count(&[x.to_bits() >> 23 & 0xfd < 0x7d]) }
//# inverted_bits_are_compared refused
pub fn f(x: f32, y: f32) -> f32 { y + count(&[!x.to_bits() < 0xc100_0000]) }
//# exponent_as_a_signed_byte refused
pub fn f(x: f32, y: f32) -> f32 { y + count(&[(((x * 4.0).to_bits() >> 23) as i8) < 0]) }
//# bits_of_a_single_as_a_double refused
pub fn f(x: f32, y: f32) -> f64 { f64::from_bits(x.to_bits() as u64) * y as f64 }
//# slow_path_is_not_reached
fn slow(x: f32) -> f32 { x.next_up() }
pub fn f(x: f32, y: f32) -> f32 { if x.abs() > 1e6 { slow(x) } else { x * y } }
//# slow_path_after_a_return
pub fn f(x: f32, y: f32) -> f32 { if x.abs() < 1e6 { return x * y; } x.next_up() }
//# slow_path_in_a_loop
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; for i in 0..4 { s = s * 0.5 + y; if s < 100.0 { continue; } s = s.next_down(); if i == 2 { break; } } s }
//# slow_path_is_reached refused
pub fn f(x: f32, y: f32) -> f32 { if x.abs() > 1.5 { x.next_up() } else { x * y } }
//# slow_path_decides_a_type refused
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; if x > 1e6 { let z = x.next_up(); return (z * k) as f64; } k as f64 * y as f64 }
//# helper_is_refused_where_it_is_reached refused
fn g(v: f32) -> f32 { let k = v; { fn k() -> f32 { 3.0 } k() } }
pub fn f(x: f32, y: f32) -> f32 { let a = if x > 1e6 { g(x) } else { y }; a + g(y) }
//# guard_rules_out_an_index
pub fn f(x: f32, y: f32) -> f32 { let n: usize = if x > 1.0 { 0 } else if y > 0.0 { 1 } else { 2 }; if n > 0 { [x, y][n - 1] } else { 9.0 } }
//# power_of_two_from_its_exponent
pub fn f(x: f32, y: f32) -> f64 { let k = x.round() as i32; (f32::from_bits(((k + 127) as u32) << 23) * y) as f64 + f64::from_bits(((k + 1023) as u64) << 52) }
//# exponent_as_a_size
pub fn f(x: f32, y: f32) -> f32 { y + count(&[((x as f64).to_bits() >> 52) as usize & 0x7ff < 0x3ff]) }
