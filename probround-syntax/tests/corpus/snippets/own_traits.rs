//! The standard library calling a user's `Clone` and `Ord`, and sorting.
use std::cmp::Ordering::{self, *};
#[derive(Copy)]
struct Odd(f32);
impl Clone for Odd { fn clone(&self) -> Odd { Odd(self.0 * 1.1) } }
struct Plain(f32);
impl Clone for Plain { fn clone(&self) -> Plain { Plain(self.0.clone()) } }
/// Its two orders disagree.
#[derive(Clone, Copy, PartialEq)]
struct Key(f32);
impl Eq for Key {}
impl PartialOrd for Key { fn partial_cmp(&self, o: &Key) -> Option<Ordering> { self.0.partial_cmp(&o.0) } }
impl Ord for Key { fn cmp(&self, o: &Key) -> Ordering { o.0.partial_cmp(&self.0).unwrap() } }
fn mix(v: &[f32]) -> f32 { v.iter().fold(0.0, |s, v| s * 0.7 + v) }

//# clone_called_by_name
pub fn f(x: f32, y: f32) -> f32 { Odd(x).clone().0 + y }
//# cloned refused
pub fn f(x: f32, y: f32) -> f32 { [Odd(x), Odd(y)].iter().cloned().map(|o| o.0).sum() }
//# cloned_after_map refused
pub fn f(x: f32, y: f32) -> f32 { [(Odd(x), 1), (Odd(y), 2)].iter().map(|p| &p.0).cloned().map(|o| o.0).sum() }
//# copied_does_not_clone
pub fn f(x: f32, y: f32) -> f32 { [Odd(x), Odd(y)].iter().filter(|_| true).copied().map(|o| o.0).sum::<f32>() + Some(&Odd(x)).copied().unwrap().0 }
//# array_repeat_does_not_clone
pub fn f(x: f32, y: f32) -> f32 { [Odd(x); 3][1].0 + y }
//# vec_repeat refused
pub fn f(x: f32, y: f32) -> f32 { vec![Odd(x); 3][1].0 + y }
//# clone_of_a_later_variant refused
pub fn f(x: f32, y: f32) -> f32 { vec![None, Some(Odd(x))].clone()[1].unwrap().0 + y }
//# clone_of_a_choice refused
pub fn f(x: f32, y: f32) -> f32 { (y > 0.0).then_some(Odd(x)).clone().map_or(0.0, |o| o.0) }
//# derived_clone_of_an_odd_field refused
#[derive(Clone)]
struct Outer(Odd, Vec<f32>);
pub fn f(x: f32, y: f32) -> f32 { Outer(Odd(x), vec![]).clone().0 .0 + y }
//# clone_of_an_iterator refused
pub fn f(x: f32, y: f32) -> f32 { [Odd(x), Odd(y)].into_iter().clone().map(|o| o.0).sum() }
//# clone_of_a_closure refused
pub fn f(x: f32, y: f32) -> f32 { let (o, v) = (Odd(x), vec![y]); let g = move || { let p = &o; p.0 + v[0] }; g.clone()() }
//# repeat_clones refused
pub fn f(x: f32, y: f32) -> f32 { std::iter::repeat(Odd(x)).take(2).map(|o| o.0 * y).sum() }
//# faithful_clones
pub fn f(x: f32, y: f32) -> f32 { let mut v = vec![Plain(x); 2]; v.resize(3, Plain(y)); v.to_vec().iter().cloned().map(|p| p.0).sum() }
//# copy_from_slice_does_not_clone
pub fn f(x: f32, y: f32) -> f32 { let mut a = [Odd(0.0); 2]; a.copy_from_slice(&[Odd(x), Odd(y)]); a[0].0 - a[1].0 }
//# iterator_max_uses_ord
pub fn f(x: f32, y: f32) -> f32 { [Key(x), Key(y)].into_iter().max().unwrap().0 - 3.0 * [Key(x), Key(y)].iter().min().unwrap().0 }
//# ord_max_uses_less_than
pub fn f(x: f32, y: f32) -> f32 { Key(x).max(Key(y)).0 - 3.0 * std::cmp::min(Key(x), Key(y)).0 }
//# operators_use_partial_cmp
pub fn f(x: f32, y: f32) -> f32 { if Key(x) <= Key(y) { x } else if Key(x) > Key(1.0) { 2.0 } else { y * 3.0 } }
//# sort_uses_less_than
pub fn f(x: f32, y: f32) -> f32 { let mut a = [Key(x), Key(y), Key(0.3)]; a.sort(); mix(&a.map(|k| k.0)) }
//# derived_order
#[derive(PartialEq, PartialOrd)]
enum E { B(i32, f32), A }
pub fn f(x: f32, y: f32) -> f32 { (E::B(1, x) < E::B(1, y)) as u8 as f32 + 2.0 * (E::A >= E::B(0, x)) as u8 as f32 + x }
//# order_of_tuples_arrays_and_options
pub fn f(x: f32, y: f32) -> f32 { if (1, x) < (1, y) && [x, y][..] > [x][..] && None < Some(x) { x } else { y } }
//# range_contains
pub fn f(x: f32, y: f32) -> f32 { if (Key(-1.0)..=Key(y)).contains(&Key(x)) || (y..0.5).contains(&x) { x } else { y * 2.0 } }
//# sort_by_partial_cmp
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 0.5, x * y]; a.sort_by(|p, q| q.partial_cmp(p).unwrap()); mix(&a) }
//# sort_unstable_by_total_cmp
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, 0.0, y]; a.sort_unstable_by(f32::total_cmp); mix(&a) }
//# sort_is_stable
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(x, 1.0), (y, 2.0), (0.5, 3.0)]; a.sort_by(|p, q| p.0.partial_cmp(&q.0).unwrap()); mix(&a.map(|p| p.1)) }
//# sort_by_a_computed_key
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, -0.5]; a.sort_by(|p, q| p.abs().partial_cmp(&q.abs()).unwrap()); mix(&a) }
//# sort_without_equal
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(1, x), (1, y), (0, 3.0)]; a.sort_by(|p, q| if p.0 < q.0 { Less } else { Greater }); mix(&a.map(|p| p.1)) }
//# sort_with_less_for_equal
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(x, 1.0), (y, 2.0), (x, 3.0), (0.5, 4.0)]; a.sort_by(|p, q| if p.0 <= q.0 { Less } else { Greater }); mix(&a.map(|p| p.1)) }
//# sort_by_a_constant
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 3.0]; a.sort_by(|_, _| Greater); let first = mix(&a); a.sort_by(|_, _| Less); first - 2.0 * mix(&a) }
//# sort_by_different_fields
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(x, y), (y, 0.3), (0.1, x)]; a.sort_by(|p, q| p.0.partial_cmp(&q.1).unwrap()); mix(&a.map(|p| p.0)) }
//# sort_with_a_tolerance
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 0.0, -0.7]; a.sort_by(|p, q| if (p - q).abs() < 1.0 { Equal } else { p.total_cmp(q) }); mix(&a) }
//# long_sort_by_key
pub fn f(x: f32, y: f32) -> f32 { let mut a: [(usize, f32); 24] = std::array::from_fn(|i| (i * 7 % 5, x + y * i as f32)); a.sort_by_key(|p| p.0); mix(&a.map(|p| p.1)) }
//# long_unstable_sort_with_ties refused
pub fn f(x: f32, y: f32) -> f32 { let mut a: [(usize, f32); 24] = std::array::from_fn(|i| (i * 7 % 5, x + y * i as f32)); a.sort_unstable_by(|p, q| p.0.cmp(&q.0)); mix(&a.map(|p| p.1)) }
//# long_sort_by_no_order refused
pub fn f(x: f32, y: f32) -> f32 { let mut a: [(usize, f32); 24] = std::array::from_fn(|i| (i, x + y * i as f32)); a.sort_by(|_, _| Less); mix(&a.map(|p| p.1)) }
//# sort_that_counts refused
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut n) = ([x, y, 0.5], 0.0); a.sort_by(|p, q| { n += 1.0; p.total_cmp(q) }); n + a[0] }
//# sort_of_indices
pub fn f(x: f32, y: f32) -> f32 { let (v, mut order) = ([x, y, 0.5], [0usize, 1, 2]); order.sort_by(|&i, &j| v[i].partial_cmp(&v[j]).unwrap()); v[order[0]] - 2.0 * v[order[2]] }
//# ordering_then
pub fn f(x: f32, y: f32) -> f32 { match 1.cmp(&1).then_with(|| x.total_cmp(&y)).reverse() { Less => x, Equal => 7.0, Greater => y * 2.0 } }
//# question_mark_converts
struct A(f32);
struct B(f32);
impl From<A> for B { fn from(a: A) -> B { B(a.0 * 3.0) } }
fn g(x: f32) -> Result<f32, B> { let v = if x > 0.0 { Ok(x) } else { Err(A(x)) }?; Ok(v + 1.0) }
pub fn f(x: f32, y: f32) -> f32 { g(x).unwrap_or_else(|b| b.0) + y }
//# sort_by_a_tuple_is_stable
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(1, x), (0, 3.0), (1, y)]; a.sort_by_key(|p| (0, p.0)); mix(&a.map(|p| p.1)) }
//# sort_by_a_derived_order_is_stable
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)] struct Id(u32);
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(Id(1), x), (Id(0), 3.0), (Id(1), y)]; a.sort_by_key(|p| p.0); mix(&a.map(|p| p.1)) }
//# sort_with_less_for_known_ties
pub fn f(x: f32, y: f32) -> f32 { let mut a = [(1, x), (0, 3.0), (1, y), (2, 0.5)]; a.sort_by(|p, q| p.0.cmp(&q.0).then(Less)); mix(&a.map(|p| p.1)) }
