//! Expressions, after the Reference's chapters on them: order, places, casts and literals.
fn tick(log: &mut f32, v: f32) -> f32 { *log = *log * 0.7 + v; v }
#[derive(Clone, Copy, Default, PartialEq)]
struct P { a: f32, b: f32 }

//# operands_left_to_right
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; s + { s = y; s } * s }
//# arguments_left_to_right
pub fn f(x: f32, y: f32) -> f32 { let mut l = 0.0; tick(&mut l, x).mul_add(tick(&mut l, y), tick(&mut l, 3.0)) + l }
//# receiver_is_read_first
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; s.max({ s = y - 1.0; s }) + s }
//# fields_in_written_order
pub fn f(x: f32, y: f32) -> f32 { let mut l = 0.0; let p = P { b: tick(&mut l, x), a: tick(&mut l, y) }; l + p.a }
//# base_after_fields
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let q = P { a: { p.b = 3.0; 1.0 }, ..p }; q.b + x }
//# assignment_right_side_first
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut i) = ([x, y], 0); a[i] = { i = 1; 5.0 }; a[0] - a[1] }
//# compound_right_side_first
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; s += { s = y; 1.0 }; s }
//# compound_index_after_right_side
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut i) = ([x, y], 0); a[i] *= { i = 1; 5.0 }; a[0] - a[1] }
//# index_sees_a_write_in_the_index
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y]; a[{ a[0] = 7.0; 0 }] + y }
//# two_phase_borrow
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x]; v.push(v[0] * y + v.len() as f32); v[1] }
//# tuple_reads_then_writes
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let t = (s, { s = y; s }, s * 2.0); t.0 - t.1 * t.2 }
//# destructuring_swap
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (x, y); (a, b) = (b, a + b); [a, _] = [a * b, 0.0]; a - b }
//# destructuring_same_place_twice
pub fn f(x: f32, y: f32) -> f32 { let mut a; (a, a) = (x, y); a }
//# destructuring_index_after_assignment
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut i) = ([x, y], 0); (i, a[i]) = (1, 9.0); a[0] - a[1] }
//# destructuring_with_rest
pub fn f(x: f32, y: f32) -> f32 { let (a, b); (a, .., b) = (x, 1.0, 2.0, y); a - b }
//# destructuring_rest_of_one
pub fn f(x: f32, y: f32) -> f32 { let a; [.., a] = [x, y]; a }
//# destructuring_a_struct
pub fn f(x: f32, y: f32) -> f32 { let (u, v); P { b: u, a: v } = P { a: x, b: y }; u - v }
//# short_circuit_skips_effects
pub fn f(x: f32, y: f32) -> f32 { let mut l = 0.0; let _ = tick(&mut l, x) > 0.0 && tick(&mut l, y) > 0.0 || tick(&mut l, 3.0) > 0.0; l }
//# bitwise_and_does_not_skip
pub fn f(x: f32, y: f32) -> f32 { let mut l = 0.0; let _ = (tick(&mut l, x) > 0.0) & (tick(&mut l, y) > 0.0); l }
//# eager_and_lazy_defaults
pub fn f(x: f32, y: f32) -> f32 { let mut l = 0.0; Some(x).unwrap_or(tick(&mut l, y)); Some(x).unwrap_or_else(|| tick(&mut l, 5.0)); false.then_some(tick(&mut l, x)); l }
//# repeat_evaluates_once
pub fn f(x: f32, y: f32) -> f32 { let mut l = y; let a = [tick(&mut l, x); 3]; let _ = [tick(&mut l, x); 0]; let _ = vec![tick(&mut l, y); 0]; l + a[2] }
//# borrow_of_a_block_is_a_copy
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; *&mut { s } += y; *(&mut (s)) *= 3.0; s }
//# borrow_of_a_cast_is_a_copy
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; *&mut (s as f32) += y; s }
//# const_is_copied_at_each_use
const K: [f32; 2] = [1.0, 2.0];
pub fn f(x: f32, y: f32) -> f32 { K.swap(0, 1); let r = &mut K; r[0] = x; K[0] + r[0] * y }
//# negation_binds_looser_than_a_method
pub fn f(x: f32, y: f32) -> f32 { -2.5f32.max(x) + (-2.5f32).max(y) - -x.abs() }
//# cast_binds_tighter_than_product
pub fn f(x: f32, y: f32) -> f64 { x as f64 * y as f64 + (x * y) as f64 + -x as u8 as f64 }
//# left_associative
pub fn f(x: f32, y: f32) -> f32 { x - y - 0.1 + x / 3.0 / 7.0 * y % 0.3 }
//# integer_precedence
pub fn f(x: f32, y: f32) -> f32 { x * (1 + 2 << 3 & 0xf0 ^ 5 | 2 * 3 % 4) as f32 + y * (-7 / 2 + -7 % 2 + (-7 >> 1)) as f32 }
//# block_statement_then_negation
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; if y > 0.0 { s = y; } -s }
//# casts_saturate
pub fn f(x: f32, y: f32) -> f32 { (x * 200.0) as i8 as f32 + (y * 200.0) as u8 as f32 + f32::INFINITY as u16 as f32 + -1.5f32 as u32 as f32 }
//# casts_wrap
pub fn f(x: f32, y: f32) -> f32 { x * (300i32 as u8) as f32 + y * (200u8 as i8 as i32 as u16) as f32 }
//# large_integer_rounds_once
pub fn f(x: f32, y: f32) -> f32 { x * 0x1000_0010_0000_0001u64 as f32 + y * 16_777_217 as f32 }
//# literal_rounds_once
pub fn f(x: f32, y: f32) -> f32 { x * 1.000000059604644775390626 + y * 1.000000059604644775390626 as f32 + (1.000000059604644775390626f64 as f32) }
//# hexadecimal_has_no_float_suffix
pub fn f(x: f32, y: f32) -> f32 { x * 0x1f32 as f32 + y * 1_f32 + 1e1 + 1_0.0_1E-0_1 + 2. }
//# literal_defaults_to_double
pub fn f(x: f32, y: f32) -> f32 { let k = 0.1 * 3.0; x * k as f32 + y }
//# literal_typed_by_a_later_use
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1 * 3.0; let first = k as f64; first + (k * x + y) as f64 }
//# literal_typed_by_the_other_arm
pub fn f(x: f32, y: f32) -> f64 { (if x > 0.0 { 0.1 } else { y }) as f64 }
//# literal_typed_by_a_comparison
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; if x < k { k as f64 } else { y as f64 } }
//# literal_typed_by_an_array
pub fn f(x: f32, y: f32) -> f64 { [0.1, x, y][0] as f64 }
//# byte_literal
pub fn f(x: f32, y: f32) -> f32 { x * (b'a' - b'A') as f32 + y }
//# char_literal refused
pub fn f(x: f32, y: f32) -> f32 { x + y * 'a' as u32 as f32 }
//# text_is_compared refused
pub fn f(x: f32, y: f32) -> f32 { if "a" == "b" { x } else { y } }
//# text_is_matched refused
pub fn f(x: f32, y: f32) -> f32 { let s = if x > 0.0 { "a" } else { "b" }; match s { "a" => x, _ => y } }
//# discriminants
#[derive(Clone, Copy)]
enum E { A = -2, B, C = 1 << 3, D }
pub fn f(x: f32, y: f32) -> f32 { x * E::B as i32 as f32 + y * (if x > y { E::D } else { E::A }) as u8 as f32 }
//# ordering_as_an_integer
pub fn f(x: f32, y: f32) -> f32 { x.total_cmp(&y) as i8 as f32 + x }
//# bools_as_integers
pub fn f(x: f32, y: f32) -> f32 { ((x > 0.0) as i32 - (y > 0.0) as i32) as f32 + f32::from(x < y) + u8::from(true ^ (x == y)) as f32 }
//# loop_with_a_value
pub fn f(x: f32, y: f32) -> f32 { let (mut s, mut n) = (x, 0); 'a: loop { loop { n += 1; s *= y; if n == 3 || s > 1.0 { break 'a s + 1.0; } if n == 1 { continue 'a; } } } }
//# label_hides_label
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; 'a: for _ in 0..2 { 'a: for _ in 0..3 { s *= y; break 'a; } s += 1.0; } s }
//# break_in_a_loop_header
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; for i in 0..3 { for _ in 0..if i == 1 { break } else { 2 } { s *= y; } s += 1.0; } s }
//# range_is_evaluated_once
pub fn f(x: f32, y: f32) -> f32 { let (mut n, mut s) = (3, x); for mut i in 0..n { n = 1; i += 5; s = s * y + i as f32; } s + n as f32 }
//# array_is_copied_into_a_loop
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut s) = ([x, y], 0.0); for v in a { a[1] = 9.0; s += v; } s }
//# inclusive_range_to_the_limit
pub fn f(x: f32, y: f32) -> f32 { (253..=255u8).rev().fold(x, |s, i| s * y + i as f32) + (3..1).count() as f32 }
//# range_after_next refused
pub fn f(x: f32, y: f32) -> f32 { let mut r = 0..5; r.next(); x * r.start as f32 + y * r.len() as f32 }
//# return_inside_an_operand
pub fn f(x: f32, y: f32) -> f32 { x + if y > 0.0 { return y } else { 1.0 } * 3.0 }
//# deferred_initialization
pub fn f(x: f32, y: f32) -> f32 { let k; if x > y { k = x; } else { k = 0.1; } k * y }
//# temporary_lives_for_the_block refused
pub fn f(x: f32, y: f32) -> f32 { let r = { &mut [x, y] }; let z = x * y; r[0] += z; r[0] - r[1] }
//# assertion_fails
pub fn f(x: f32, y: f32) -> f32 { assert!(x < 1.0, "{x}"); assert_ne!(x, y); x }
//# clamp_panics_on_crossed_ends
pub fn f(x: f32, y: f32) -> f32 { 0.25f32.clamp(x - 0.01, y + 0.01) }
//# index_from_a_float
pub fn f(x: f32, y: f32) -> f32 { let mut a = [1.0, 2.0, 3.0]; a[(x * 2.0) as usize] += y; a[0] + a[2] * a[1] }
//# destructor_writes refused
struct D<'a>(&'a mut f32);
impl Drop for D<'_> { fn drop(&mut self) { *self.0 += 1.0; } }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; { let _d = D(&mut s); } s + y }
//# destructor_writes_through_a_pointer refused
struct D(*mut f32);
impl Drop for D { fn drop(&mut self) { unsafe { *self.0 += 1.0; } } }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; { let _d = D(&mut s as *mut f32); } s + y }
//# cell refused
pub fn f(x: f32, y: f32) -> f32 { let c = std::cell::Cell::new(x); let r = &c; c.set(y); r.get() }
//# take_and_replace
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let old = std::mem::take(&mut p); std::mem::replace(&mut p.a, old.b) + p.a - old.a }
//# derived_equality
pub fn f(x: f32, y: f32) -> f32 { if (P { a: x, b: 0.0 }) == (P { a: y, b: -0.0 }) || [x, 1.0] != [x, y] && Some(x) != None { 1.0 + x } else { y } }
//# infinity_is_compared
pub fn f(x: f32, y: f32) -> f32 { let mut least = f32::INFINITY; for v in [x, y] { if v < least { least = v; } } least }
//# inline_const
pub fn f(x: f32, y: f32) -> f32 { x * const { 0.1 + 0.2 } + y }
//# formatting_evaluates_its_arguments
pub fn f(x: f32, y: f32) -> f32 { let mut l = x; let _ = format!("{} {v}", tick(&mut l, y), v = tick(&mut l, 1.0)); l }
//# message_is_not_evaluated
pub fn f(x: f32, y: f32) -> f32 { let mut l = x; assert!(y < 9.0, "{}", tick(&mut l, y)); l }
//# vector_methods
pub fn f(x: f32, y: f32) -> f32 {
    let mut v = vec![x, y, 1.0, 2.0, 3.0];
    let mut tail = v.split_off(3);
    let first = v.swap_remove(0);
    v.append(&mut tail);
    let second = v.remove(1);
    v.extend(v.clone());
    v.rotate_left(2);
    v.drain(1..3).sum::<f32>() * v.iter().fold(first, |s, v| s * 0.7 + v) + second + tail.len() as f32
}
//# deque_methods
pub fn f(x: f32, y: f32) -> f32 { let mut d = std::collections::VecDeque::from([x, y]); d.push_front(3.0); d.pop_back(); d.rotate_left(1); d[0] - d.back().unwrap() }
//# deque_remove refused
pub fn f(x: f32, y: f32) -> f32 { let mut d = std::collections::VecDeque::from([x, y]); d.push_front(3.0); d.pop_back(); d.rotate_left(1); d[0] - d.remove(1).unwrap() }
//# option_methods
pub fn f(x: f32, y: f32) -> f32 { let mut o = (x > 0.0).then_some(x); *o.get_or_insert(y) *= 3.0; o.zip((y > 0.0).then_some(y)).map(|(a, b)| a * b).xor(None).and(o).unwrap_or(7.0) }
//# debug_assertion_always_fails_on_an_arm
pub fn f(x: f32, y: f32) -> f32 { if x > 1.0 { debug_assert!([x].is_empty()); } x * y }
//# overloaded_compound_reseats_its_target refused
#[derive(Clone, Copy)]
struct V(f32);
impl std::ops::AddAssign<f32> for V { fn add_assign(&mut self, o: f32) { self.0 += o; } }
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (V(x), V(y)); let mut r = &mut a; *r += { r = &mut b; 1.0 }; r.0 *= 2.0; a.0 * 3.0 + b.0 }
//# primitive_compound_reseats_its_target
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (x, y); let mut r = &mut a; *r += { r = &mut b; 1.0 }; *r *= 2.0; a * 3.0 + b }
//# overloaded_compound_with_a_block
#[derive(Clone, Copy)]
struct V(f32);
impl std::ops::AddAssign<f32> for V { fn add_assign(&mut self, o: f32) { self.0 += o; } }
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut n) = ((V(x),), y); let r = &mut a; r.0 += { n += 1.0; n }; a.0 .0 * n }
//# receiver_of_a_library_trait_is_read_first
use std::ops::Sub;
pub fn f(x: f32, y: f32) -> f32 { let mut a = x; a.sub({ a = 5.0; y }) + a }
//# receiver_of_a_generic_method_is_read_first
fn g<T: num_traits::Float>(mut a: T, y: T) -> T { a.max({ a = y + y; y }) + a }
pub fn f(x: f32, y: f32) -> f32 { g(x, y) }
//# receiver_of_an_own_trait_is_read_first
trait Less { fn less(self, o: f32) -> f32; }
impl Less for f32 { fn less(self, o: f32) -> f32 { self - o } }
pub fn f(x: f32, y: f32) -> f32 { let mut a = x; a.less({ a = 5.0; y }) + a }
//# integer_receiver_is_read_first
pub fn f(x: f32, y: f32) -> f32 { let mut n = 2u32; n.max({ n = 7; 3 }) as f32 * x + n.pow({ n = 1; 2 }) as f32 * y }
//# option_receiver_is_read_first
pub fn f(x: f32, y: f32) -> f32 { let mut o = Some(x); o.unwrap_or({ o = None; y }) + o.unwrap_or(1.0) }
//# range_end_changes_its_start
pub fn f(x: f32, y: f32) -> f32 { let mut n = 1; (n..{ n += 3; n }).fold(x, |s, i| s * y + i as f32) }
//# callee_is_read_first
pub fn f(x: f32, y: f32) -> f32 { let mut g: fn(f32) -> f32 = f32::abs; g({ g = f32::floor; x }) + g(y) }
//# macro_that_expands_to_nothing_is_no_tail
macro_rules! first { () => {}; (@ $value:expr) => { $value }; ($value:expr) => { first! { @ $value } first! {} }; }
pub fn f(x: f32, y: f32) -> f32 { first! { x * y } }
