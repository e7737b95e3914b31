//! What code for geometry, signals, control and statistics asks of the standard library.
use std::cmp::Ordering::*;
fn mix(v: &[f32]) -> f32 { v.iter().fold(0.0, |s, v| s * 0.7 + v) }
fn five(x: f32, y: f32) -> [f32; 5] { [x, y, x * y, 0.3, x - y] }
const KNOTS: [f32; 6] = [-1.5, -0.5, 0.0, 0.5, 1.0, 1.75];

//# first_that_passes
pub fn f(x: f32, y: f32) -> f32 { five(x, y).iter().filter(|v| **v > 0.4).map(|v| v * 2.0).next().unwrap_or(9.0) }
//# next_twice_after_a_filter
pub fn f(x: f32, y: f32) -> f32 { let mut it = five(x, y).into_iter().filter(|v| *v > 0.0); let a = it.next().unwrap_or(7.0); let b = it.next().unwrap_or(9.0); a * 3.0 + b + it.sum::<f32>() * 0.1 }
//# last_that_passes
pub fn f(x: f32, y: f32) -> f32 { five(x, y).into_iter().filter(|v| *v < 0.0).next_back().unwrap_or(9.0) }
//# every_other_that_passes
pub fn f(x: f32, y: f32) -> f32 { five(x, y).into_iter().filter(|v| *v > 0.0).step_by(2).fold(1.0, |s, v| s * 0.7 + v) }
//# peek_after_a_filter
pub fn f(x: f32, y: f32) -> f32 { let mut it = five(x, y).into_iter().filter(|v| *v > 0.0).peekable(); let mut s = 0.0; while let Some(v) = it.next() { s = s * 0.7 + v * it.peek().unwrap_or(&9.0); } s }
//# next_if
pub fn f(x: f32, y: f32) -> f32 { let mut it = five(x, y).into_iter().peekable(); let mut s = 0.0; while let Some(v) = it.next_if(|v| *v > 0.0) { s = s * 0.7 + v; } s + it.next().unwrap_or(9.0) }
//# searches_from_the_back
pub fn f(x: f32, y: f32) -> f32 { let v = five(x, y); v.iter().rposition(|v| *v < 0.0).map_or(9.0, |i| i as f32) + v.iter().rfind(|v| **v > 0.5).unwrap_or(&7.0) + v.iter().nth_back(2).unwrap() }
//# search_from_the_back_leaves_the_rest
pub fn f(x: f32, y: f32) -> f32 { let mut it = five(x, y).into_iter(); it.rfind(|v| *v < 0.0); it.rposition(|v| v > 0.0); it.fold(1.0, |s, v| s * 0.7 + v) }
//# partition
pub fn f(x: f32, y: f32) -> f32 { let (a, b): (Vec<f32>, Vec<f32>) = five(x, y).iter().partition(|v| **v > 0.1); mix(&a) * 3.0 + mix(&b) }
//# collected_into_a_result
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let r: Result<Vec<f32>, f32> = five(x, y).iter().map(|&v| { n += 1.0; if v > -1.0 { Ok(v * 2.0) } else { Err(v) } }).collect(); n + match r { Ok(v) => mix(&v), Err(e) => e } }
//# sorted_or_not
pub fn f(x: f32, y: f32) -> f32 { x + [x, y, 1.0].is_sorted() as u8 as f32 + 2.0 * [x, y, 1.0].iter().is_sorted_by(|a, b| a > b) as u8 as f32 + 4.0 * [x, y].is_sorted_by_key(|v| v.abs()) as u8 as f32 }
//# size_hint refused
pub fn f(x: f32, y: f32) -> f32 { five(x, y).iter().filter(|v| **v > 0.0).size_hint().0 as f32 + x }
//# partition_point
pub fn f(x: f32, y: f32) -> f32 { let i = KNOTS.partition_point(|k| *k <= x).clamp(1, 5); (x - KNOTS[i - 1]) / (KNOTS[i] - KNOTS[i - 1]) * y }
//# partition_point_of_no_partition
pub fn f(x: f32, y: f32) -> f32 { five(x, y).partition_point(|k| *k <= 0.4) as f32 + x }
//# binary_search
pub fn f(x: f32, y: f32) -> f32 { match KNOTS.binary_search_by(|k| k.total_cmp(&x)) { Ok(i) => i as f32 * y, Err(i) => i as f32 - y } }
//# binary_search_among_equals
pub fn f(x: f32, y: f32) -> f32 { [1, 2, 2, 2, 2, 3, 7].binary_search(&2).unwrap() as f32 * x + [(1, x), (4, y)].binary_search_by_key(&3, |p| p.0).unwrap_err() as f32 }
//# median_by_selection
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); *v.select_nth_unstable_by(2, f32::total_cmp).1 }
//# neighbours_of_a_selection refused
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); v.select_nth_unstable_by(2, f32::total_cmp); v[0] }
//# chunks_from_the_back
pub fn f(x: f32, y: f32) -> f32 { let v = five(x, y); v.rchunks(2).fold(0.0, |s, c| s * 0.3 + mix(c)) + v.rchunks_exact(2).map(mix).fold(0.0, |s, c| s * 0.3 + c) }
//# chunks_split_off
pub fn f(x: f32, y: f32) -> f32 { let v = five(x, y); let (a, b) = v.split_first_chunk::<2>().unwrap(); let (c, d) = v.split_last_chunk::<2>().unwrap(); mix(a) + mix(b) * 2.0 + mix(c) * 3.0 + mix(d) * 5.0 + v.split_at_checked(6).map_or(1.0, |p| mix(p.0)) }
//# rows_written_as_one
pub fn f(x: f32, y: f32) -> f32 { let mut m = [[x, y], [1.0, 2.0]]; m.as_flattened_mut()[2] += x; m.as_flattened_mut().reverse(); mix(&m.concat()) }
//# chunks_written_as_arrays
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); let (pairs, rest) = v.as_chunks_mut::<2>(); for [a, b] in pairs { *a += *b; } rest[0] *= 3.0; mix(&v) }
//# more_vector_methods
pub fn f(x: f32, y: f32) -> f32 {
    let (mut v, mut n) = (Vec::from([x, y]), x);
    v.resize_with(4, || { n += 1.0; n });
    v.extend_from_within(1..3);
    v.retain_mut(|v| { *v += 0.1; *v > 0.0 });
    let mut w = [y, 2.0].repeat(2);
    w[..2].swap_with_slice(&mut [3.0, x]);
    mix(&v) + mix(&w)
}
//# duplicates_removed
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x, y, y, 0.5, x]; v.dedup(); let mut w = five(x, y).to_vec(); w.dedup_by(|a, b| *a - *b < 0.2); mix(&v) + mix(&w) }
//# delay_line
pub fn f(x: f32, y: f32) -> f32 { let mut d = std::collections::VecDeque::from(vec![0.5; 3]); for v in [x, y] { d.pop_back(); d.push_front(v); } mix(d.make_contiguous()) + d[1] + d.range(1..).sum::<f32>() }
//# pivot_swapped
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); let p = (0..5).max_by(|&a, &b| v[a].abs().total_cmp(&v[b].abs())).unwrap(); v.swap(0, p); mix(&v) + mix(&v[p..]) }
//# swapped_at_a_float_index
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); v.swap(0, (x + 2.0) as usize); mix(&v) }
//# histogram_of_pairs
pub fn f(x: f32, y: f32) -> f32 { let mut bins = [(0.0, 0.0); 4]; for v in [x, y] { bins[(v + 2.0) as usize].0 += v; bins[(v + 2.0) as usize].1 += 1.0; } mix(&bins.map(|b| b.0 * 3.0 + b.1)) }
//# reference_chosen_by_a_float refused
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (x, y); let r = if x < y { &mut a } else { &mut b }; *r *= 3.0; *r += *r; a - b }
//# window_at_a_float_index
pub fn f(x: f32, y: f32) -> f32 { let i = (x + 2.0) as usize; mix(&KNOTS[i..i + 2]) * y }
//# loop_count_from_a_float
pub fn f(x: f32, y: f32) -> f32 { let n = (x.abs() * 3.0).ceil() as usize; let mut s = y; for i in 0..n { s = s * 0.7 + i as f32 / n as f32; } s }
//# mapped_count_from_a_float
pub fn f(x: f32, y: f32) -> f32 { let n = (x * 2.0) as i32; (-1..=n).map(|i| i as f32 * y).fold(1.0, |s, v| s * 0.7 + v) }
//# loop_between_floats
pub fn f(x: f32, y: f32) -> f32 { let mut s = 1.0; for i in (x * 2.0) as i32..(y * 2.0) as i32 { s = s * 0.7 + i as f32; } s }
//# count_decided_by_a_float
pub fn f(x: f32, y: f32) -> f32 { let n = if x < y { 2 } else { 4 }; (0..n).rev().map(|i| KNOTS[i]).fold(x, |s, v| s * 0.7 + v) + five(x, y).iter().take(n).sum::<f32>() + KNOTS.iter().skip(n).sum::<f32>() }
//# index_past_the_end_on_one_arm refused
pub fn f(x: f32, y: f32) -> f32 { let v = [x, y]; let i = 2; if x > 1.0 { v[..][i] } else { y } }
//# subtraction_overflows_on_one_arm refused
pub fn f(x: f32, y: f32) -> f32 { let n: usize = if x > 1.0 { 0 } else { 2 }; KNOTS[n - 1] * y }
//# methods_of_an_integer_from_a_float
pub fn f(x: f32, y: f32) -> f32 { let (n, k) = ((x * 9.0) as i32, (y * 9.0) as u8); mix(&[n.signum() as f32, n.pow(2) as f32, n.unsigned_abs() as f32, n.div_euclid(4) as f32, n.abs_diff(3) as f32, (n << 2) as f32, k.saturating_sub(3) as f32, k.saturating_add(250) as f32, k.wrapping_sub(5) as f32, k.checked_sub(4).map_or(-1.0, f32::from), k.div_ceil(4) as f32, n.is_negative() as u8 as f32, u8::try_from(n).map_or(-1.0, f32::from), k.is_multiple_of(3) as u8 as f32, n.clamp(-3, k as i32) as f32]) }
//# power_from_a_float
pub fn f(x: f32, y: f32) -> f32 { (1u32 << (x + 2.0) as u32) as f32 * y }
//# more_integer_methods
pub fn f(x: f32, y: f32) -> f32 { x * mix(&[1000u32.ilog10() as f32, 80u32.ilog(3) as f32, 5u8.count_zeros() as f32, (-5i8).count_ones() as f32, 0u16.trailing_zeros() as f32, 13usize.next_multiple_of(4) as f32, 7i32.checked_rem(0).unwrap_or(3) as f32, 3u8.checked_pow(6).unwrap_or(1) as f32, 3u8.wrapping_pow(7) as f32, 3u8.saturating_pow(7) as f32, 200u8.overflowing_add(100).0 as f32, 1u32.wrapping_shl(35) as f32, 200u8.cast_signed() as f32, (-1i16).cast_unsigned() as f32, 3usize.midpoint(8) as f32, 5usize.checked_add_signed(-2).unwrap() as f32, 5usize.wrapping_add_signed(-2) as f32, (-1i32).leading_zeros() as f32]) + y }
//# discriminant_has_its_declared_type
#[repr(u8)]
enum E { A = !0 - 1, B }
pub fn f(x: f32, y: f32) -> f32 { x * E::A as i32 as f32 + y * E::B as u32 as f32 }
//# more_option_methods
pub fn f(x: f32, y: f32) -> f32 {
    let mut o = (x > 0.0).then_some(y);
    let r: Result<f32, f32> = if x < y { Ok(x) } else { Err(y) };
    let mut seen = 0.0;
    o.inspect(|v| seen += v);
    let (a, b) = o.zip(r.ok()).unzip();
    mix(&[seen, a.unwrap_or(1.0), b.unwrap_or(2.0), r.is_err_and(|e| e > 0.0) as u8 as f32, mix(o.as_slice()), o.take().unwrap_or(5.0), o.unwrap_or(6.0), r.iter().sum(), Some(vec![x, y]).as_deref().map_or(0.0, mix)])
}
//# free_comparisons
use std::cmp::{max_by, min_by, min_by_key};
pub fn f(x: f32, y: f32) -> f32 { let mut v = [(2, x), (3, y), (1, 0.5)]; v.sort_by_key(|p| -p.0); max_by(x, y, f32::total_cmp) * 3.0 + min_by(x, y, |a, b| a.abs().total_cmp(&b.abs())) + min_by_key((1, x), (1, y), |p| p.0).1 * 0.1 + mix(&v.map(|p| p.1)) }
//# bools_are_ordered
pub fn f(x: f32, y: f32) -> f32 { x + ((x > 0.0) > (y > 0.0)) as u8 as f32 + f32::from((x > 0.0) <= (y > 1.0)) * 2.0 }
//# control_flow refused
use std::ops::ControlFlow;
pub fn f(x: f32, y: f32) -> f32 { match five(x, y).iter().try_fold(0.0, |s, v| if s > 1.0 { ControlFlow::Break(s) } else { ControlFlow::Continue(s + v) }) { ControlFlow::Break(s) => -s, ControlFlow::Continue(s) => s } }
//# boxed_struct refused
struct P { a: f32, b: f32 }
impl P { fn step(&mut self) { self.a += self.b; } }
pub fn f(x: f32, y: f32) -> f32 { let mut p = Box::new(P { a: x, b: y }); p.step(); (*p).b *= 2.0; p.a * p.b }
//# boxed_closure
pub fn f(x: f32, y: f32) -> f32 { let stages: Vec<Box<dyn Fn(f32) -> f32>> = vec![Box::new(|v| v * 0.7), Box::new(move |v| v + y)]; stages.iter().fold(x, |v, stage| stage(v)) }
//# generator_with_its_own_state
pub fn f(x: f32, y: f32) -> f32 { let mut phase = x; std::iter::repeat_with(move || { phase += y; phase }).take(3).fold(0.0, |s, v| s * 0.7 + v) + phase }
//# borrowed_generically
fn g<I: IntoIterator>(items: I) -> f32 where I::Item: std::borrow::Borrow<f32> { use std::borrow::Borrow; items.into_iter().fold(0.0, |s, v| s * 0.7 + *v.borrow()) }
pub fn f(x: f32, y: f32) -> f32 { g([x, y]) + g(&[y, x]) }
//# clone_from
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x]; v.clone_from(&vec![y, x]); mix(&v) }
//# range_is_changed refused
pub fn f(x: f32, y: f32) -> f32 { let mut r = x..y; r.start += 1.0; r.end = r.end.max(0.5); r.end - r.start + (r == (1.5..0.5)) as u8 as f32 }
//# tuple_struct_assigned
struct P(f32, f32);
pub fn f(x: f32, y: f32) -> f32 { let (a, b); P(a, b) = P(x * y, y); a - b }
//# starts_and_ends
pub fn f(x: f32, y: f32) -> f32 { x + [x, y, 1.0].starts_with(&[0.5, 0.5]) as u8 as f32 + [x, y].ends_with(&[1.0]) as u8 as f32 }
//# decimal_exponents
pub fn f(x: f32, y: f32) -> f32 { x * f32::MAX_10_EXP as f32 + y * f64::MIN_10_EXP as f32 }
//# unchecked_conversion
pub fn f(x: f32, y: f32) -> f32 { (unsafe { (x * 9.0).to_int_unchecked::<i32>() }) as f32 * y }
//# volatile_read
pub fn f(x: f32, y: f32) -> f32 { unsafe { core::ptr::read_volatile(&(x * y)) + 1.0 } }
//# variants_compared
enum E { A(f32), B }
pub fn f(x: f32, y: f32) -> f32 { let e = if x < y { E::A(x) } else { E::B }; x + (std::mem::discriminant(&e) == std::mem::discriminant(&E::A(9.0))) as u8 as f32 }
//# wrapping_integers refused
use std::num::Wrapping;
pub fn f(x: f32, y: f32) -> f32 { let mut s = Wrapping(12345u32); s = s * Wrapping(1664525) + Wrapping(1013904223); x * (s.0 >> 8) as f32 + y }
//# time_step refused
use std::time::Duration;
pub fn f(x: f32, y: f32) -> f32 { x + y * Duration::from_millis(20).as_secs_f32() }
//# greatest_size_as_a_sentinel
pub fn f(x: f32, y: f32) -> f32 { let mut best = usize::MAX; for (i, v) in five(x, y).iter().enumerate() { if *v < -1.0 { best = i; } } if best == usize::MAX { 9.0 } else { KNOTS[best] } }
//# libm_by_type
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = libm::modff(x * 3.0); libm::Libm::<f32>::sqrt(y.abs()) + a * b }
//# exponent_from_a_float
pub fn f(x: f32, y: f32) -> f32 { y * 2f32.powi((x * 3.0).floor() as i32) + if x > 1.0 { (-1f32).powi((x * 4.0) as i32 - 20) } else { 0.0 } }
//# exponent_with_too_many_values refused
pub fn f(x: f32, y: f32) -> f32 { y * 1.001f32.powi((x * 300.0) as i32) }
//# swapped_through_pointers
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); unsafe { std::ptr::swap(&mut v[0], &mut v[2]); std::ptr::swap(&mut v[1], &mut v[1]); } mix(&v) }
//# struct_borrowed_generically
struct P(f32);
fn g<I: IntoIterator>(items: I) -> f32 where I::Item: std::borrow::Borrow<P> { use std::borrow::Borrow; items.into_iter().fold(0.0, |s, v| s * 0.7 + v.borrow().0) }
pub fn f(x: f32, y: f32) -> f32 { g([P(x), P(y)]) + g(&[P(y), P(x)]) }
//# capacity_is_given_later
use arrayvec::ArrayVec;
fn first_two(v: [f32; 5]) -> ArrayVec<f32, 2> { let mut out = ArrayVec::new(); for v in v { if v > 0.0 && !out.is_full() { out.push(v); } } out }
pub fn f(x: f32, y: f32) -> f32 { let two = first_two(five(x, y)); mix(&two) + two.into_inner().map_or(9.0, |[a, b]| a / b) }
//# other_operations_on_integers_from_floats
pub fn f(x: f32, y: f32) -> f32 { let (n, k) = ((x * 2.0) as i32, (y + 3.0) as u32); mix(&[(n | 2) as f32, (n ^ 5) as f32, (100 / k) as f32, (n % k as i32) as f32, k.ilog2() as f32, 3u32.pow(k) as f32, KNOTS.iter().take(k as usize).sum()]) }
//# selection_in_falling_order
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y); v.select_nth_unstable_by(1, |a, b| b.total_cmp(a)); v[1] }
//# selection_by_a_key refused
pub fn f(x: f32, y: f32) -> f32 { *five(x, y).select_nth_unstable_by(1, |a, b| a.abs().total_cmp(&b.abs())).1 }
//# merged_duplicates refused
pub fn f(x: f32, y: f32) -> f32 { let mut v = five(x, y).to_vec(); v.dedup_by(|a, b| { let near = *a - *b < 0.2; if near { *b += *a; } near }); mix(&v) }
//# long_table_is_searched
pub fn f(x: f32, y: f32) -> f32 { let t: [f32; 40] = std::array::from_fn(|i| i as f32 * 0.11 - 2.1); let i = t.partition_point(|k| *k < x); t[i - 1] * y + t.binary_search_by(|k| k.total_cmp(&y)).unwrap_or_else(|i| i + 100) as f32 }
//# nothing_is_searched
pub fn f(x: f32, y: f32) -> f32 { let v: Vec<f32> = Vec::new(); v.partition_point(|k| *k < x) as f32 + v.is_sorted() as u8 as f32 + v.starts_with(&[x]) as u8 as f32 + v.rchunks(2).len() as f32 + mix(&v.repeat(3)) + y }
//# ends_of_the_integer_types
pub fn f(x: f32, y: f32) -> f32 { x * mix(&[i8::MIN.checked_rem(-1).unwrap_or(3) as f32, i8::MIN.wrapping_div(-1) as f32, i8::MIN.wrapping_abs() as f32, i8::MIN.saturating_neg() as f32, 5u8.checked_neg().unwrap_or(2) as f32, 5u8.wrapping_neg() as f32, (-7i8).midpoint(2) as f32, (-128i8).wrapping_shr(9) as f32, 0x81u8.rotate_left(8) as f32, (-127i8).rotate_right(1) as f32, 6i8.reverse_bits() as f32, (usize::MAX >> (usize::BITS - 3)) as f32, (-1isize as usize).count_ones() as f32]) + y }
//# const_holds_an_empty_vector
const NONE: Vec<f32> = Vec::new();
pub fn f(x: f32, y: f32) -> f32 { let (mut a, b) = (NONE, NONE); a.push(0.1); a.push(x); mix(&a) + mix(&b) + b.iter().sum::<f32>() * y }
//# rows_of_pairs_are_not_flattened_to_write refused
pub fn f(x: f32, y: f32) -> f32 { let mut m = [[(x, y)], [(y, x)]]; m.as_flattened_mut()[1].0 += 1.0; m[1][0].0 }
//# rows_written_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let mut m = [[x, y], [1.0, 2.0]]; for v in &mut m.as_flattened_mut()[1..] { if *v > x { *v -= y; } } mix(m.as_flattened()) }
//# inclusive_window_at_a_float_index
pub fn f(x: f32, y: f32) -> f32 { mix(&KNOTS[(x + 2.0) as usize..=(y + 3.0) as usize]) + mix(&KNOTS[..(y * 4.0) as usize]) }
