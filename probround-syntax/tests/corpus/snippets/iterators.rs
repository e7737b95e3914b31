//! How many items the adaptors take, and which methods of a user's types the library calls.
#[derive(Clone)]
struct Span { lo: f32, hi: f32, left: u32 }
impl Iterator for Span {
    type Item = f32;
    fn next(&mut self) -> Option<f32> { if self.left == 0 { return None; } self.left -= 1; self.lo += 0.1; Some(self.lo) }
}
impl DoubleEndedIterator for Span {
    fn next_back(&mut self) -> Option<f32> { if self.left == 0 { return None; } self.left -= 1; self.hi -= 0.3; Some(self.hi) }
}
fn span(lo: f32, hi: f32) -> Span { Span { lo, hi, left: 4 } }
fn mix(s: f32, v: f32) -> f32 { s * 0.7 + v }

//# zip_by_ref_summed refused
pub fn f(x: f32, y: f32) -> f32 {
    let a = [x, x, y, 3.0];
    let mut it = a.iter();
    let head: f32 = it.by_ref().zip([0.5, 0.5]).map(|(v, w)| v * w).sum();
    head + it.next().unwrap()
}
//# zip_by_ref_summed_and_dropped
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 3.0]; let mut it = a.iter(); it.by_ref().zip([0.5, 0.7]).map(|(v, w)| v * w).sum() }
//# zip_by_ref_in_a_loop
pub fn f(x: f32, y: f32) -> f32 {
    let a = [x, x, y, 3.0];
    let (mut it, mut s) = (a.iter(), 0.0);
    for (v, w) in it.by_ref().zip([0.5, 0.7]) { s += v * w; }
    s + it.next().unwrap()
}
//# zip_by_ref_second
pub fn f(x: f32, y: f32) -> f32 {
    let a = [x, x, y, 3.0];
    let mut it = a.iter();
    let head: f32 = [0.5f32, 0.7].iter().zip(&mut it).map(|(v, w)| v * w).sum();
    head + it.next().unwrap()
}
//# zip_by_ref_taken
pub fn f(x: f32, y: f32) -> f32 {
    let a = [x, x, y, 3.0];
    let mut it = a.iter();
    let head: f32 = it.by_ref().take(2).zip([0.5, 0.7]).map(|(v, w)| v * w).sum();
    head + it.next().unwrap()
}
//# zip_by_ref_filtered
pub fn f(x: f32, y: f32) -> f32 {
    let mut it = 0..9;
    let head: f32 = it.by_ref().filter(|i| i % 2 == 0).zip([x, y]).map(|(i, w)| i as f32 * w).sum();
    head + it.next().unwrap() as f32
}
//# zip_by_ref_with_nothing refused
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; let n = it.by_ref().zip(0..0).count(); x * n as f32 + y * it.next().unwrap() as f32 }
//# zip_own_by_ref
pub fn f(x: f32, y: f32) -> f32 { let mut it = span(x, y); let s: f32 = it.by_ref().zip([2.0, 3.0]).map(|(v, w)| v * w).sum(); s + it.lo }
//# zip_longer_with_effects refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s: f32 = [x, y, x].iter().map(|v| { n += 1.0; v }).zip([2.0, 3.0]).map(|(v, w)| v * w).sum(); s + n }
//# zip_second_longer_with_effects
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s: f32 = [x, y].iter().zip((0..5).map(|i| { n += 1.0; i as f32 })).map(|(v, w)| v * w).sum(); s + n }
//# zip_skipped_longer_with_effects refused
pub fn f(x: f32, y: f32) -> f32 {
    let (a, mut n, mut s) = ([x, y, x, y, x], 0.0, 0.0);
    for (v, w) in a.iter().map(|v| { n += 1.0; v }).skip(1).zip(&[2.0, 3.0]) { s += v * w; }
    s + n
}
//# zip_inspected_longer
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s: f32 = [x, y, x, y].iter().inspect(|_| n += 1.0).zip([2.0, 3.0]).map(|(v, w)| v * w).sum(); s + n }
//# skip_runs_what_it_skips
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let s: f32 = (0..4).map(|i| { n *= y; n + i as f32 }).skip(2).sum(); s + n }
//# skip_past_the_end refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let v: Vec<f32> = vec![x, y].into_iter().map(|v| { n += 1.0; v }).skip(3).collect(); n + v.len() as f32 }
//# skip_then_take_nothing
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; let n = it.by_ref().skip(2).take(0).count(); x * n as f32 + y * it.next().unwrap() as f32 }
//# take_by_ref
pub fn f(x: f32, y: f32) -> f32 { let mut it = [x, y, 3.0, 4.0].into_iter(); let s: f32 = it.by_ref().take(2).sum(); s * it.next().unwrap() }
//# take_while_eats_one_more
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; let n = it.by_ref().take_while(|&i| i < 3).count(); x * n as f32 + y * it.next().unwrap() as f32 }
//# any_leaves_the_rest
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; it.any(|i| i == 4); x + y * it.next().unwrap() as f32 }
//# find_on_floats_leaves_the_rest
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 1.0, 5.0]; let mut it = a.iter(); it.find(|v| **v > 0.0); it.sum() }
//# next_on_one_arm
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, 3.0]; let mut it = a.iter(); if x > y { it.next(); } *it.next().unwrap() * 2.0 + it.next().unwrap() }
//# nth_by_ref
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; let a = it.nth(2).unwrap(); let b = it.by_ref().nth(1).unwrap(); x * a as f32 + y * (b * it.len()) as f32 }
//# map_while_resumes refused
pub fn f(x: f32, y: f32) -> f32 { let mut it = (0..4).map_while(|i| (i != 1).then_some(x)); it.next(); it.next(); it.next().unwrap_or(y) }
//# chain_is_lazy
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s = span(x, y).chain(span(y, x).inspect(|_| n += 1.0)).take(5).fold(0.0, mix); s + n }
//# rev_runs_closures_backward refused
pub fn f(x: f32, y: f32) -> f32 { let mut s = 0.0; [x, y].iter().map(|v| { s = mix(s, *v); s }).rev().sum() }
//# rev_of_a_filter_on_floats
pub fn f(x: f32, y: f32) -> f32 { [x, y, 0.5].into_iter().filter(|v| *v > 0.0).rev().fold(0.0, mix) }
//# rev_of_zip_trims
pub fn f(x: f32, y: f32) -> f32 { [x, y, 3.0].iter().zip([2.0, 5.0]).rev().fold(0.0, |s, (v, w)| mix(s, v * w)) }
//# enumerate_rev_step
pub fn f(x: f32, y: f32) -> f32 { (0..10).step_by(3).enumerate().rev().skip(1).fold(y, |s, (i, j)| mix(s, x * (i * 7 + j) as f32)) }
//# own_rev
pub fn f(x: f32, y: f32) -> f32 { span(x, y).rev().fold(0.0, mix) }
//# own_rev_last
pub fn f(x: f32, y: f32) -> f32 { span(x, y).rev().last().unwrap() }
//# own_rev_twice
pub fn f(x: f32, y: f32) -> f32 { span(x, y).rev().rev().fold(0.0, mix) }
//# own_mapped_rev
pub fn f(x: f32, y: f32) -> f32 { span(x, y).map(|v| v * v).rev().fold(0.0, mix) }
//# own_rfold
pub fn f(x: f32, y: f32) -> f32 { span(x, y).rfold(0.0, mix) }
//# own_mapped_next_back refused
pub fn f(x: f32, y: f32) -> f32 { span(x, y).map(|v| v * 2.0).next_back().unwrap() }
//# own_chained_rev refused
pub fn f(x: f32, y: f32) -> f32 { span(x, y).chain([1.0]).rev().fold(0.0, mix) }
//# own_peekable_rev refused
pub fn f(x: f32, y: f32) -> f32 { span(x, y).peekable().rev().fold(0.0, mix) }
//# own_cycle
pub fn f(x: f32, y: f32) -> f32 { span(x, y).cycle().take(6).fold(0.0, mix) }
//# overridden_rfold refused
struct One(Option<f32>);
impl Iterator for One { type Item = f32; fn next(&mut self) -> Option<f32> { self.0.take() } }
impl DoubleEndedIterator for One {
    fn next_back(&mut self) -> Option<f32> { self.0.take() }
    fn rfold<B, F: FnMut(B, f32) -> B>(self, start: B, mut g: F) -> B { g(start, 9.0) }
}
pub fn f(x: f32, y: f32) -> f32 { One(Some(x)).rev().sum::<f32>() + y }
//# overridden_fold refused
struct One(Option<f32>);
impl Iterator for One {
    type Item = f32;
    fn next(&mut self) -> Option<f32> { self.0.take() }
    fn fold<B, F: FnMut(B, f32) -> B>(self, start: B, mut g: F) -> B { g(start, 9.0) }
}
pub fn f(x: f32, y: f32) -> f32 { One(Some(x)).sum::<f32>() + y }
//# own_sum_by_value_and_reference
#[derive(Clone, Copy)]
struct M(f32);
impl std::iter::Sum for M { fn sum<I: Iterator<Item = M>>(it: I) -> M { M(it.fold(0.0, |s, m| mix(s, m.0))) } }
impl<'a> std::iter::Sum<&'a M> for M { fn sum<I: Iterator<Item = &'a M>>(it: I) -> M { M(it.fold(1.0, |s, m| s * m.0)) } }
pub fn f(x: f32, y: f32) -> f32 { let a = [M(x), M(y)]; a.iter().sum::<M>().0 - a.iter().map(|m| M(m.0 + 1.0)).sum::<M>().0 }
//# own_sum_into_a_float
#[derive(Clone, Copy)]
struct M(f32);
impl std::ops::Add<M> for f32 { type Output = f32; fn add(self, m: M) -> f32 { self + m.0 } }
impl std::iter::Sum<M> for f32 { fn sum<I: Iterator<Item = M>>(it: I) -> f32 { it.fold(0.0, |s, m| mix(s, m.0)) } }
pub fn f(x: f32, y: f32) -> f32 { [M(x), M(y)].into_iter().sum() }
//# own_sum_of_floats
struct Total(f32);
impl std::iter::Sum<f32> for Total { fn sum<I: Iterator<Item = f32>>(it: I) -> Total { Total(it.fold(0.0, mix)) } }
pub fn f(x: f32, y: f32) -> f32 { [x, y].into_iter().sum::<Total>().0 }
//# empty_sum_is_negative_zero
pub fn f(x: f32, y: f32) -> f32 { let none: [f32; 0] = []; (x + y).copysign(none.iter().sum::<f32>()) }
//# extend_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![1.0]; v.extend([x, y].into_iter().filter(|v| *v > 0.0)); v.into_iter().fold(0.0, mix) }
//# collect_under_a_float_test
pub fn f(x: f32, y: f32) -> f32 { let v: Vec<f32> = [x, 0.5, y].into_iter().filter(|v| *v > 0.0).collect(); v[0] + v.len() as f32 * v.last().unwrap() }
//# try_fold_stops
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s = [x, y, 1.0].iter().try_fold(0.0, |s, v| { n += 1.0; (*v > -1.0).then(|| mix(s, *v)) }); s.unwrap_or(9.0) + n }
//# try_for_each_leaves_the_rest
pub fn f(x: f32, y: f32) -> f32 { let mut it = 0..9; let r: Result<(), i32> = it.try_for_each(|i| if i < 3 { Ok(()) } else { Err(i) }); x * r.err().unwrap() as f32 + y * it.next().unwrap() as f32 }
//# from_fn_and_repeat_with
pub fn f(x: f32, y: f32) -> f32 {
    let (mut n, mut k) = (0, x);
    let a = std::iter::from_fn(|| { n += 1; (n < 4).then(|| y * n as f32) }).fold(0.0, mix);
    a + std::iter::repeat_with(|| { k *= 0.3; k }).take(3).fold(0.0, mix) + k
}
//# successors_looks_ahead
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; std::iter::successors(Some(x), |v| { n += 1.0; Some(v * y) }).take(3).fold(0.0, mix) + n }
//# max_by_keeps_the_last_of_equals
pub fn f(x: f32, y: f32) -> f32 { let a = [(1, x), (1, y), (0, 3.0)]; a.iter().max_by(|p, q| p.0.cmp(&q.0)).unwrap().1 - 2.0 * a.iter().min_by_key(|p| -p.0).unwrap().1 }
//# options_as_iterators
pub fn f(x: f32, y: f32) -> f32 { let mut o = Some(x); for v in &mut o { *v *= 3.0; } o.iter().chain(&(y > 0.0).then_some(y)).fold(0.0, |s, v| mix(s, *v)) }
//# own_iterator_is_stepped_until_a_float_ends_it
struct Down(f32);
impl Iterator for Down { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 -= 1.0; (self.0 > -2.5).then_some(self.0) } }
pub fn f(x: f32, y: f32) -> f32 { let (mut it, mut s) = (Down(x).map(|v| v * y), 1.0); while let Some(v) = it.next() { s = s * 0.7 + v; } s }
//# first_that_passes_leaves_the_rest
pub fn f(x: f32, y: f32) -> f32 { let mut it = [x, y, 0.5, -x].into_iter(); let a = it.by_ref().filter(|v| *v > 0.4).next().unwrap(); it.fold(a, |s, v| s * 0.7 + v) }
//# first_that_passes_runs_no_later_closure
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; [x, y, 0.5, -x].iter().inspect(|_| n += 1.0).filter(|v| **v > 0.4).nth(1).unwrap_or(&9.0) + n }
//# borrowed_and_reversed
pub fn f(x: f32, y: f32) -> f32 { let mut it = [x, y, 0.5, -x].into_iter(); let a: f32 = it.by_ref().rev().take_while(|v| *v > 0.0).sum(); it.fold(a, |s, v| s * 0.7 + v) }
//# borrowed_closure_is_reversed refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let mut it = (0..3).map(|i| { n *= 2.0; n + i as f32 }); it.by_ref().rev().fold(y, |s, v| s * 0.7 + v) }
//# reversed_after_take_while_on_floats
pub fn f(x: f32, y: f32) -> f32 { let v: Vec<f32> = [x, y, 0.5].into_iter().take_while(|v| *v > 0.0).collect(); v.iter().enumerate().rev().step_by(2).fold(1.0, |s, (i, v)| s * 0.7 + v * i as f32) }
//# filtered_places_are_stepped refused
pub fn f(x: f32, y: f32) -> f32 { let mut v = [x, y, 0.5]; v.iter_mut().filter(|v| **v > 0.0).step_by(2).for_each(|v| *v += 1.0); v[0] + v[1] * 3.0 + v[2] * 7.0 }
//# first_place_that_passes_is_written refused
pub fn f(x: f32, y: f32) -> f32 { let mut v = [x, y, 0.5]; if let Some(v) = v.iter_mut().find(|v| **v > 0.0) { *v += 1.0; } v[0] + v[1] * 3.0 + v[2] * 7.0 }
//# filter_is_cycled
pub fn f(x: f32, y: f32) -> f32 { [x, y, -1.0].iter().filter(|v| **v > 0.0).cycle().take(3).fold(1.0, |s, v| s * 0.7 + v) }
//# count_from_a_float_is_adapted
pub fn f(x: f32, y: f32) -> f32 { let n = (x * 2.0 + 4.0) as u8; (0..n).rev().fold(y, |s, i| s * 0.7 + i as f32) + (1..=n).skip(1).zip([x, y]).map(|(i, v)| i as f32 * v).sum::<f32>() + (0..n).step_by(3).count() as f32 }
//# count_from_a_float_reaches_the_end_of_its_type
pub fn f(x: f32, y: f32) -> f32 { (250..(x * 3.0 + 254.0) as u8).fold(y, |s, i| s * 0.7 + i as f32) }
//# count_from_a_float_is_used_twice
pub fn f(x: f32, y: f32) -> f32 { let (r, mut s) = (0..(x * 2.0) as i32, y); for i in r.clone() { if i == 1 { continue; } for j in r.clone() { if j > i { break; } s = s * 0.7 + j as f32; } } s }
//# partition_keeps_references
pub fn f(x: f32, y: f32) -> f32 { let (v, mut n) = ([x, y, 0.5], 0.0); let (a, b): (Vec<&f32>, Vec<&f32>) = v.iter().partition(|v| { n += 1.0; **v * n > 0.6 }); a.into_iter().chain(b).fold(n, |s, v| s * 0.7 + v) }
//# last_of_a_map_runs_every_closure
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let l = [x, y].iter().map(|v| { n += v; n }).last().unwrap(); let c = [x, y].iter().map(|v| n *= v).count(); l + n + c as f32 }
//# len_of_a_map_runs_no_closure
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let c = [x, y].iter().map(|v| n *= v).len(); n + c as f32 }
//# flat_map_from_both_ends refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; (0..2).flat_map(|_| { n += y; [n, 1.0] }).rev().fold(0.0, |s, v| s * 0.7 + v) }
//# chain_skips_into_its_second
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let s: f32 = (0..2).map(|_| { n += 1.0; 0.5 }).chain([x, y]).skip(3).sum(); s + n }
//# peek_runs_a_closure_early refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let mut it = (0..3).map(|_| { n += y; n }).peekable(); let a = *it.peek().unwrap(); drop(it); a + n }
//# take_of_nothing_runs_nothing
pub fn f(x: f32, y: f32) -> f32 { let mut n = x; let a: f32 = std::iter::repeat_with(|| { n += y; n }).take(0).sum(); let b: f32 = (0..).map(|_| { n *= 2.0; n }).take(2).sum(); a + b + n }
//# zip_of_two_generators
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (x, y); let s: f32 = (0..2).map(|_| { a += 1.0; a }).zip((0..2).map(|_| { b *= 2.0; b })).map(|(p, q)| p * q).sum(); s + a * b }
//# min_by_with_no_order
pub fn f(x: f32, y: f32) -> f32 { use std::cmp::Ordering::*; let c = |a: &f32, b: &f32| if a - b > 1.0 { Less } else { Greater }; [x, y, 0.5].into_iter().min_by(c).unwrap() * 3.0 + [x, y, 0.5].into_iter().max_by(c).unwrap() + std::cmp::max_by(x, y, c) * 0.1 }
//# reversed_take_has_an_effect_past_its_end refused
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let s: f32 = (0..4).map(|i| { if i > 2 { n += y; } x * i as f32 }).take(2).rev().sum(); s + n }
//# reversed_take_panics_past_its_end
pub fn f(x: f32, y: f32) -> f32 { [0.5, 1.0, x].iter().map(|v| { assert!(*v > 0.0); v * y }).take(2).rev().sum() }
//# reversed_zip_panics_past_its_end
pub fn f(x: f32, y: f32) -> f32 { [0.5f32, 1.0].iter().zip([0.5, 1.0, x].iter().map(|v| { assert!(*v > 0.0); v * y })).rev().map(|(a, b)| a * b).sum() }
//# next_back_panics_past_the_end_of_a_take
pub fn f(x: f32, y: f32) -> f32 { [2.0, 0.5, 1.0, x].iter().map(|v| { assert!(*v > 0.0); v * y }).skip(1).take(2).next_back().unwrap() }
//# reversed_flat_map_of_own_iterators refused
pub fn f(x: f32, y: f32) -> f32 { [x, y].iter().flat_map(|&v| span(v, 1.0)).rev().fold(0.0, mix) }
//# next_back_of_a_flat_map_of_own_iterators refused
pub fn f(x: f32, y: f32) -> f32 { [x, y].iter().flat_map(|&v| span(v, 1.0)).next_back().unwrap() }
