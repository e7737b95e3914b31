//! Corners of the standard library, and of the types that it infers.
use std::cmp::Ordering::*;
fn mix(v: &[f32]) -> f32 { v.iter().fold(0.0, |s, v| s * 0.7 + v) }
trait Depth { fn depth(self) -> f32; }
impl Depth for f32 { fn depth(self) -> f32 { self } }
impl Depth for &f32 { fn depth(self) -> f32 { *self * 3.0 } }
impl Depth for &&f32 { fn depth(self) -> f32 { **self * 7.0 } }

//# filter_gets_a_reference_to_the_item
pub fn f(x: f32, y: f32) -> f32 { let mut s = 0.0; [x, y].iter().inspect(|v| s += v.depth()).map(|v| v.depth()).sum::<f32>() + s }
//# clone_of_a_double_reference
pub fn f(x: f32, y: f32) -> f32 { (&&x).clone().depth() + (&y).clone().depth() }
//# to_owned_of_a_double_reference
pub fn f(x: f32, y: f32) -> f32 { (&&x).to_owned().depth() + y }
//# cloned_removes_one_reference
pub fn f(x: f32, y: f32) -> f32 { [&x, &y].iter().cloned().map(|v| v.depth()).sum() }
//# extended_by_references
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![&x]; v.extend([&y]); v[1].depth() }
//# empty_vector_extended_by_references
pub fn f(x: f32, y: f32) -> f32 { let mut v: Vec<&f32> = Vec::new(); v.extend([&x, &y]); v[1].depth() }
//# into_iter_of_a_borrowed_vector
pub fn f(x: f32, y: f32) -> f32 { let v = vec![x, y]; (&v).into_iter().map(|v| v.depth()).sum::<f32>() + v[..].into_iter().map(|v| v.depth()).sum::<f32>() }
//# max_of_references
pub fn f(x: f32, y: f32) -> f32 { [x, y].iter().max_by(|a, b| a.total_cmp(b)).unwrap().depth() }
//# borrowed_option_is_copied
pub fn f(x: f32, y: f32) -> f32 { let o = &Some(x); o.unwrap().depth() + o.as_ref().unwrap().depth() + y }
//# from_a_reference_to_itself
pub fn f(x: f32, y: f32) -> f32 { <&f32>::from(&x).depth() + y }
//# range_ends_are_references
pub fn f(x: f32, y: f32) -> f32 { (x..=y).start().depth() + (x..y).end.depth() }
//# own_max_through_the_free_function
#[derive(PartialEq, Eq, PartialOrd)]
struct K(i32);
impl Ord for K { fn cmp(&self, o: &K) -> std::cmp::Ordering { self.0.cmp(&o.0) } fn max(self, _: K) -> K { K(7) } }
pub fn f(x: f32, y: f32) -> f32 { x * std::cmp::max(K(1), K(2)).0 as f32 + y }
//# own_default_inside_a_derived_one
struct K(f32);
impl Default for K { fn default() -> K { K(0.3) } }
#[derive(Default)]
struct W([K; 2], (K, Option<K>));
pub fn f(x: f32, y: f32) -> f32 { let mut w = W::default(); w.0[0].0 = x; std::mem::take(&mut w.0[0]).0 * w.0[0].0 + w.1 .0 .0 * None::<K>.unwrap_or_default().0 * y }
//# own_equality_in_contains
struct K(f32);
impl PartialEq for K { fn eq(&self, o: &K) -> bool { self.0 < o.0 } }
pub fn f(x: f32, y: f32) -> f32 { if [K(x), K(1.0)].contains(&K(y)) { x } else if Some(K(y)) == Some(K(x)) { y } else { 9.0 } }
//# own_from_iterator
struct K(f32);
impl FromIterator<f32> for K { fn from_iter<I: IntoIterator<Item = f32>>(it: I) -> K { K(it.into_iter().fold(1.0, |s, v| s * 0.3 + v)) } }
pub fn f(x: f32, y: f32) -> f32 { [x, y].into_iter().collect::<K>().0 }
//# own_into_iterator_by_reference
struct K([f32; 2]);
impl IntoIterator for K { type Item = f32; type IntoIter = std::array::IntoIter<f32, 2>; fn into_iter(self) -> Self::IntoIter { self.0.into_iter() } }
impl IntoIterator for &K { type Item = f32; type IntoIter = std::iter::Once<f32>; fn into_iter(self) -> Self::IntoIter { std::iter::once(self.0[1] * 3.0) } }
pub fn f(x: f32, y: f32) -> f32 { let (k, mut s) = (K([x, y]), 0.0); for v in &k { s += v; } [1.0, 2.0].iter().zip(k).map(|(a, b)| a * b).sum::<f32>() + s }
//# collected_into_a_set refused
pub fn f(x: f32, y: f32) -> f32 { x * [1, 1, 2].into_iter().collect::<std::collections::BTreeSet<i32>>().len() as f32 + y }
//# collected_into_an_option
pub fn f(x: f32, y: f32) -> f32 { [Some(x), None].into_iter().collect::<Option<Vec<f32>>>().map_or(y, |v| v[0]) }
//# sum_of_options refused
pub fn f(x: f32, y: f32) -> f32 { [Some(x), None].into_iter().sum::<Option<f32>>().unwrap_or(y) }
//# sum_gives_its_items_a_type
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; let s: f32 = [k, k].iter().sum(); k as f64 + (s * x + y) as f64 }
//# push_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { let (k, mut v) = (0.1, Vec::new()); v.push(k); v.pop(); v.push(x + y); k as f64 }
//# option_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; let o = Some(x + y).or(Some(k)); k as f64 + o.unwrap() as f64 }
//# fold_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; [x, y].iter().fold(k, |s, v| v * s) as f64 + k as f64 }
//# swap_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { let (mut k, mut s) = (0.1, x + y); std::mem::swap(&mut k, &mut s); s as f64 }
//# chain_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { [0.1].into_iter().chain([x, y]).map(|v| v as f64).sum() }
//# contains_gives_a_literal_its_type
pub fn f(x: f32, y: f32) -> f64 { let k = 0.1; (k..1.0).contains(&x) as u8 as f64 + k as f64 * y as f64 }
//# integer_type_decides_wrapping
pub fn f(x: f32, y: f32) -> f32 { let n = 200; let m: u8 = n; x * (n << 1) as f32 + y * (!n) as f32 + m as f32 }
//# integer_methods
pub fn f(x: f32, y: f32) -> f32 { x * (0x81u8.rotate_left(9) + 5u8.wrapping_neg() / 9) as f32 + y * ((-7i32).rem_euclid(3) + (-7i32).div_euclid(3) + (-8i8).rotate_right(4) as i32) as f32 }
//# rotation_of_a_subslice
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 1.0, 2.0, 3.0]; a[1..].rotate_right(1); a[..3].reverse(); a.copy_within(..2, 3); mix(&a) }
//# array_behind_a_subslice
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 1.0]; let r: &mut [f32; 2] = (&mut a[1..]).try_into().unwrap(); *r = [r[1], r[0] * x]; mix(&a) }
//# slice_of_the_wrong_length refused
pub fn f(x: f32, y: f32) -> f32 { <[f32; 3]>::try_from(&[x, y][..]).map_or(y, |a| a[0]) }
//# chunks_and_their_rest
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 1.0, 2.0, 3.0]; let mut c = a.chunks_exact(2); c.next(); mix(c.remainder()) + a.chunks(2).rev().map(mix).fold(0.0, |s, v| s * 0.3 + v) }
//# halves_written_together
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 1.0, 2.0]; let (p, q) = a.split_at_mut(2); for (p, q) in p.iter_mut().zip(q.iter_mut().rev()) { (*p, *q) = (*p + *q, *p - *q); } mix(&a) }
//# get_with_ranges
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 1.0]; a.get(3..).map_or(9.0, mix) + a.get(2..1).map_or(8.0, mix) + a.get(1..=2).map_or(7.0, mix) + a.get(..4).map_or(6.0, mix) }
//# get_with_a_float_index
pub fn f(x: f32, y: f32) -> f32 { *[x, y, 1.0].get((x * 2.0) as usize).unwrap_or(&9.0) }
//# peek_then_next
pub fn f(x: f32, y: f32) -> f32 { let (mut it, mut s) = ([x, y, 1.0].into_iter().peekable(), 0.0); while let Some(v) = it.next() { s = s * 0.7 + v * it.peek().unwrap_or(&3.0); } s }
//# iterator_is_copied_by_clone
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 1.0]; let mut it = a.iter(); it.next(); let rest = it.clone(); it.next_back(); it.sum::<f32>() - 3.0 * rest.sum::<f32>() }
//# position_after_next
pub fn f(x: f32, y: f32) -> f32 { let a = [9.0, x, y]; let mut it = a.iter(); it.next(); it.position(|v| *v > 0.0).map_or(7.0, |i| i as f32) + x }
//# scan_and_skip_while_on_floats
pub fn f(x: f32, y: f32) -> f32 { [x, y, -1.0, 1.0].iter().scan(0.0, |s, v| { *s += v; Some(*s) }).skip_while(|s| *s < 0.0).enumerate().map(|(i, s)| s * (i + 1) as f32).fold(1.0, |s, v| s * 0.7 + v) }
//# zip_after_a_filter_on_floats
pub fn f(x: f32, y: f32) -> f32 { [x, y, 1.0].into_iter().filter(|v| *v > 0.0).zip([2.0, 3.0]).fold(0.0, |s, (v, w)| s + v * w) }
//# unzip_after_a_filter_on_floats
pub fn f(x: f32, y: f32) -> f32 { let (a, b): (Vec<f32>, Vec<f32>) = [(x, y), (y, x)].into_iter().filter(|p| p.0 > 0.0).unzip(); mix(&a) - mix(&b) }
//# iterator_chosen_by_a_float
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 1.0]; let mut it = if x > y { a[1..].iter() } else { a[..].iter() }; let first = it.next().unwrap(); first * it.fold(0.0, |s, v| s * 0.7 + v) }
//# vector_shrinks_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x, y, 1.0]; if x > 0.0 { v.pop(); } if y > 0.0 { v.insert(0, 3.0); } v.swap(0, 1); v.reverse(); v.truncate(3); mix(&v) }
//# vectors_of_vectors_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![vec![x], vec![]]; v[0].push(1.0); if x > y { v[1].push(y); } v.iter().flatten().fold(0.0, |s, v| s * 0.7 + v) + v[1].len() as f32 }
//# vectors_compared_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x]; if y > 0.0 { v.push(y); } if v == [x] { x } else { y * 3.0 } }
//# take_of_a_vector
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![x, y]; let old = std::mem::replace(&mut v, Vec::new()); mix(&old) + v.len() as f32 }
//# euclidean_division
pub fn f(x: f32, y: f32) -> f32 { x.div_euclid(0.3) + y.div_euclid(-0.3) * x.rem_euclid(-0.7) }
//# signs_of_zero
pub fn f(x: f32, y: f32) -> f32 { x.signum() + 2.0 * (y * 0.0).signum() + 4.0 * (-0.0f32 + 0.0).signum() + 8.0 * (0.0f32 - y).signum() }
//# boxed_values
pub fn f(x: f32, y: f32) -> f32 { let mut a = Box::new([x, y]); let b = a.clone(); a[0] *= 3.0; (*a)[0] - b[0] + *Box::new(y) }
//# ordering_is_compared
pub fn f(x: f32, y: f32) -> f32 { if x.total_cmp(&y) >= Equal && x.partial_cmp(&1.0) != Some(Greater) { x } else { y } }
//# midpoint_and_angles
pub fn f(x: f32, y: f32) -> f32 { x.midpoint(y).to_degrees() + y.to_radians() + x.fract() }
//# conversions_between_tuples_and_arrays
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = <(f32, f32)>::from([x, y]); let c: [f32; 2] = (b, a).into(); mix(&c) }
//# option_from_a_value
pub fn f(x: f32, y: f32) -> f32 { let o: Option<f32> = x.into(); o.unwrap() + Option::from(y).unwrap_or(1.0f32) }
//# pointer_read_while_it_is_written refused
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 0.5]; let p = a.as_mut_ptr(); for v in (0..3).map(move |i| unsafe { *p.add(i) }).rev() { unsafe { *p += v; } } mix(&a) }
//# key_of_an_only_item
pub fn f(x: f32, y: f32) -> f32 { let mut n = y; let v = *[x].iter().min_by_key(|_| { n += 1.0; 0 }).unwrap(); v + n }
//# divisor_takes_the_type_of_the_receiver
pub fn f(x: f32, y: f32) -> f32 { let n = 3; let k = ((x * 4.0) as u8).div_ceil(n); k as f32 + y + (!n) as f32 }
//# error_converted_to_an_inferred_type refused
fn a(v: f32) -> Result<f32, f32> { if v > 0.0 { Ok(v) } else { Err(v) } }
pub fn f(x: f32, y: f32) -> f32 { let g = |v: f32| { let w = a(-1.3)?; Ok::<f32, f64>(w) }; match g(x) { Ok(v) => v, Err(e) => (e * 0.1 * 1e9 % 1.0) as f32 + x } }
//# filler_of_an_empty_slice refused
pub fn f(x: f32, y: f32) -> f32 { let (k, mut a) = (0.1, [x, y]); a[..0].fill(k); a[0] + ((k * 3.0) as f64 * 1e9 % 1.0) as f32 }
//# literal_typed_by_equality_with_none refused
pub fn f(x: f32, y: f32) -> f32 { let k = 0.1; let _ = Some(k) == [x].get(3).copied(); y + ((k * 3.0) as f64 * 1e9 % 1.0) as f32 }
//# literal_typed_by_order_with_none refused
pub fn f(x: f32, y: f32) -> f32 { let k = 0.1; let _ = Some(k) < [x].get(3).copied(); y + ((k * 3.0) as f64 * 1e9 % 1.0) as f32 }
