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
