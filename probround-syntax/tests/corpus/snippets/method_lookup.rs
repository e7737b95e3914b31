// The order in which a method call tries references, inherent methods and traits.
#[derive(Clone, Copy)]
pub struct S(pub f32);

//# trait_named_add
trait Log { fn add(self, o: Self) -> Self; }
impl Log for f32 { fn add(self, o: f32) -> f32 { self * o + 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { x.add(y) }

//# trait_named_rem
trait Wrap { fn rem(self, o: f32) -> f32; }
impl Wrap for f32 { fn rem(self, o: f32) -> f32 { self - o * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { x.rem(y) + f32::rem(y, x) }

//# trait_named_neg
trait Flip { fn neg(self) -> f32; }
impl Flip for f32 { fn neg(self) -> f32 { 1.1 - self } }
pub fn f(x: f32, y: f32) -> f32 { x.neg() * -y }

//# trait_named_eq
trait Near { fn eq(self, o: &f32) -> bool; }
impl Near for f32 { fn eq(self, o: &f32) -> bool { (self - o).abs() < 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { if x.eq(&y) { x } else { y * 0.3 } }

//# prelude_eq_comes_first_behind_a_reference
trait Near { fn eq(self, o: &f32) -> bool; }
impl Near for f32 { fn eq(self, o: &f32) -> bool { (self - o).abs() < 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { if (&x).eq(&y) { x } else { y * 0.3 } }

//# trait_named_add_assign
trait Acc { fn add_assign(&mut self, o: f32); }
impl Acc for f32 { fn add_assign(&mut self, o: f32) { *self = *self * 0.5 + o } }
pub fn f(x: f32, y: f32) -> f32 { let mut x = x; x.add_assign(y); x += y; x }

//# trait_named_clone
trait Twice { fn clone(self) -> f32; }
impl Twice for f32 { fn clone(self) -> f32 { self * 2.1 } }
pub fn f(x: f32, y: f32) -> f32 { x.clone() + (&y).clone() }

//# trait_named_into
trait Half { fn into(&self) -> f32; }
impl Half for f32 { fn into(&self) -> f32 { self * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { let a: f32 = x.into(); a + Half::into(&y) }

//# operator_ignores_inherent_add
impl S { fn add(self, o: S) -> S { S(self.0 * o.0) } }
impl std::ops::Add for S { type Output = S; fn add(self, o: S) -> S { S(self.0 - o.0) } }
pub fn f(x: f32, y: f32) -> f32 { (S(x) + S(y)).0 + S(x).add(S(y)).0 }

//# operator_ignores_own_trait_of_that_name
trait Add { fn add(self, o: S) -> S; }
impl Add for S { fn add(self, o: S) -> S { S(self.0 * o.0) } }
impl std::ops::Add for S { type Output = S; fn add(self, o: S) -> S { S(self.0 - o.0) } }
pub fn f(x: f32, y: f32) -> f32 { (S(x) + S(y)).0 + S(x).add(S(y)).0 }

//# imported_operator_comes_before_a_borrowing_method
use std::ops::Mul;
impl S { fn mul(&self, k: f32) -> f32 { self.0 + k } }
impl Mul<f32> for S { type Output = f32; fn mul(self, k: f32) -> f32 { self.0 * k } }
pub fn f(x: f32, y: f32) -> f32 { S(x).mul(y) - (&S(y)).mul(x) }

//# operator_that_is_not_imported
impl S { fn mul(&self, k: f32) -> f32 { self.0 + k } }
impl std::ops::Mul<f32> for S { type Output = f32; fn mul(self, k: f32) -> f32 { self.0 * k } }
pub fn f(x: f32, y: f32) -> f32 { S(x).mul(y) }

//# operator_imported_by_a_glob
use std::ops::*;
impl S { fn mul(&self, k: f32) -> f32 { self.0 + k } }
impl Mul<f32> for S { type Output = f32; fn mul(self, k: f32) -> f32 { self.0 * k } }
pub fn f(x: f32, y: f32) -> f32 { S(x).mul(y) }

//# ord_max_comes_before_a_borrowing_method
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct N(i32);
impl N { fn max(&self, _: N) -> N { N(7) } }
pub fn f(x: f32, y: f32) -> f32 { x * (&N(1)).max(N(2)).0 as f32 + 1i32.max(3) as f32 }

//# inherent_integer_method
trait Ext { fn div_ceil(self, o: usize) -> usize; }
impl Ext for usize { fn div_ceil(self, o: usize) -> usize { self / o + 1 } }
pub fn f(x: f32, y: f32) -> f32 { x * 12usize.div_ceil(4) as f32 }

//# trait_before_inherent_integer_method_behind_a_reference
trait Ext { fn pow(&self, o: u32) -> u32; }
impl Ext for u32 { fn pow(&self, o: u32) -> u32 { self + o } }
pub fn f(x: f32, y: f32) -> f32 { x * (&3u32).pow(2) as f32 + y * 3u32.pow(2) as f32 }

//# literal_has_no_inherent_method refused
trait Ext { fn abs(self) -> f32; }
impl Ext for f32 { fn abs(self) -> f32 { self * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { x * 2.0.abs() }

//# annotated_literal_has_inherent_methods
trait Ext { fn abs(self) -> f32; }
impl Ext for f32 { fn abs(self) -> f32 { self * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { let k: f32 = -2.0; x * k.abs() }

//# trait_before_inherent_float_method_behind_a_reference
trait Fast { fn sqrt(&self) -> f32 { 1.1 } }
impl Fast for f32 {}
pub fn f(x: f32, y: f32) -> f32 { (&x).sqrt() + y.abs().sqrt() }

//# inherent_slice_method refused
trait Ext { fn first(&self) -> Option<&f32>; }
impl Ext for [f32] { fn first(&self) -> Option<&f32> { self.last() } }
pub fn f(x: f32, y: f32) -> f32 { *[x, y][..].first().unwrap() }

//# array_trait_before_slice_method refused
trait Ext { fn len(&self) -> usize; }
impl Ext for [f32; 2] { fn len(&self) -> usize { 7 } }
pub fn f(x: f32, y: f32) -> f32 { x * [x, y].len() as f32 }

//# inherent_option_method refused
trait Ext { fn unwrap_or(self, o: f32) -> f32; }
impl Ext for Option<f32> { fn unwrap_or(self, o: f32) -> f32 { o } }
pub fn f(x: f32, y: f32) -> f32 { Some(x).unwrap_or(y) }

//# new_method_of_slices
trait Mean { fn mean(&self) -> f32; }
impl Mean for [f32] { fn mean(&self) -> f32 { self.iter().sum::<f32>() / self.len() as f32 } }
pub fn f(x: f32, y: f32) -> f32 { [x, y, 0.3].mean() + vec![y, y].mean() }

//# new_method_of_options
trait Level { fn level(self) -> f32; }
impl Level for Option<f32> { fn level(self) -> f32 { match self { Some(v) => v * 0.3, None => 0.1 } } }
pub fn f(x: f32, y: f32) -> f32 { Some(x).level() + (y > 0.0).then_some(y).level() }

//# new_method_of_iterators
trait Energy: Iterator<Item = f32> + Sized { fn energy(self) -> f32 { self.map(|v| v * v).sum() } }
impl<I: Iterator<Item = f32>> Energy for I {}
pub fn f(x: f32, y: f32) -> f32 { [x, y].into_iter().energy() }

//# trait_sum_is_not_the_iterators
trait Total { fn sum(self) -> f32; }
impl Total for S { fn sum(self) -> f32 { self.0 * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { [x, y].into_iter().sum::<f32>() + S(x).sum() }

//# trait_not_imported
mod m { pub trait Gain { fn gain(self) -> f32; } impl Gain for crate::S { fn gain(self) -> f32 { 0.3 } } }
impl S { fn gain(&self) -> f32 { self.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).gain() }

//# trait_imported_without_a_name
mod m { pub trait Gain { fn gain(self) -> f32; } impl Gain for crate::S { fn gain(self) -> f32 { 0.3 } } }
use m::Gain as _;
impl S { fn gain(&self) -> f32 { self.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).gain() * y }

//# trait_imported_in_one_block
mod m { pub trait Gain { fn gain(self) -> f32; } impl Gain for crate::S { fn gain(self) -> f32 { 0.3 } } }
impl S { fn gain(&self) -> f32 { self.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).gain() + { use m::*; S(y).gain() } }

//# two_traits_of_one_name
mod a { pub trait G { fn g(&self) -> f32 { 0.1 } } impl G for f32 {} }
mod b { pub trait G { fn g(&self) -> f32 { 0.7 } } impl G for f32 {} }
use b::G;
pub fn f(x: f32, y: f32) -> f32 { x * x.g() + y * a::G::g(&y) }

//# trait_of_the_enclosing_impl_is_in_scope
mod m { pub trait G { fn g(&self) -> f32 { 0.3 } fn h(&self) -> f32; } }
impl m::G for S { fn h(&self) -> f32 { self.0 * self.g() } }
pub fn f(x: f32, y: f32) -> f32 { m::G::h(&S(x)) }

//# by_value_then_shared_then_mutable
trait A { fn g(self) -> f32; } trait B { fn g(&self) -> f32; } trait C { fn g(&mut self) -> f32; }
impl A for S { fn g(self) -> f32 { 0.1 } }
impl B for S { fn g(&self) -> f32 { 0.2 } }
impl C for S { fn g(&mut self) -> f32 { 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { let mut s = S(x); s.g() * x + (&s).g() * y + (&mut s).g() }

//# shared_trait_before_mutable_inherent
trait B { fn g(&self) -> f32 { 0.2 } }
impl B for S {}
impl S { fn g(&mut self) -> f32 { 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { let mut s = S(x); s.g() * x + (&mut s).g() * y }

//# impl_for_a_double_reference
trait G { fn g(self) -> f32; }
impl G for &&S { fn g(self) -> f32 { 0.2 } }
impl G for S { fn g(self) -> f32 { 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).g() * x + (&S(x)).g() * y }

//# typed_self
impl S { fn g(self: &Self) -> f32 { self.0 * 0.3 } fn h(self: Self) -> f32 { self.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).g() + S(y).h() }

//# boxed_self refused
trait G { fn g(self: Box<Self>) -> f32 { 0.7 } }
impl G for f32 {}
trait H { fn g(&self) -> f32 { 0.3 } }
impl H for f32 {}
pub fn f(x: f32, y: f32) -> f32 { x * Box::new(x).g() }

//# impl_for_a_box refused
trait G { fn g(&self) -> f32; }
impl G for f32 { fn g(&self) -> f32 { *self } }
impl<T: G> G for Box<T> { fn g(&self) -> f32 { 1.3 * (**self).g() } }
pub fn f(x: f32, y: f32) -> f32 { Box::new(x).g() }

//# impl_for_a_box_that_is_never_made
trait G { fn g(&self) -> f32; }
impl G for f32 { fn g(&self) -> f32 { *self * 0.7 } }
impl<T: G> G for Box<T> { fn g(&self) -> f32 { 1.3 * (**self).g() } }
pub fn f(x: f32, y: f32) -> f32 { x.g() }

//# blanket_impl_takes_a_box refused
trait G: Sized { fn abs(self) -> f32 { 0.3 } }
impl<T> G for T {}
pub fn f(x: f32, y: f32) -> f32 { x * Box::new(x).abs() }

//# blanket_impl_takes_the_reference
trait G: Sized { fn abs(self) -> f32 { 0.3 } }
impl<T> G for T {}
pub fn f(x: f32, y: f32) -> f32 { x * (&x).abs() + y.abs() }

//# blanket_impl_whose_bound_is_not_met
trait Marker {} trait G: Sized { fn g(self) -> f32 { 0.3 } }
impl<T: Marker> G for T {}
impl S { fn g(&self) -> f32 { 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { x * S(x).g() }

//# blanket_impl_whose_bound_is_met
trait Marker {} impl Marker for S {} trait G: Sized { fn g(self) -> f32 { 0.3 } }
impl<T: Marker> G for T {}
impl S { fn g(&self) -> f32 { 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { x * S(x).g() + y * (&S(x)).g() }

//# blanket_impl_by_copy
struct Owned;
trait G: Sized { fn g(self) -> f32 { 0.3 } }
impl<T: Copy> G for T {}
impl S { fn g(&self) -> f32 { 0.7 } }
impl Owned { fn g(&self) -> f32 { 0.9 } }
pub fn f(x: f32, y: f32) -> f32 { x * S(x).g() + y * Owned.g() }

//# derive_asks_of_the_argument
#[derive(Clone)] struct W<T>(T); struct Owned;
trait G: Sized { fn g(self) -> f32 { 0.3 } }
impl<T: Clone> G for T {}
impl<T> W<T> { fn g(&self) -> f32 { 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { x * W(x).g() + y * W(Owned).g() }

//# floats_are_not_ord
trait G: Sized { fn g(self) -> f32 { 0.3 } } trait H { fn g(&self) -> f32 { 0.7 } }
impl<T: Ord> G for T {}
impl H for f32 {} impl H for u8 {}
pub fn f(x: f32, y: f32) -> f32 { x * x.g() + y * 1u8.g() }

//# inherent_impl_whose_bound_is_not_met
trait Exact {} impl Exact for u16 {}
struct W<T>(T);
impl<T: Exact> W<T> { fn g(&self) -> f32 { 1.1 } }
trait G { fn g(&self) -> f32 { 0.3 } }
impl<T> G for W<T> {}
pub fn f(x: f32, y: f32) -> f32 { x * W(0u8).g() + y * W(0u16).g() }

//# inherent_impl_with_an_unmet_binding
trait Of { type Is; } impl Of for u8 { type Is = f64; } impl Of for u16 { type Is = f32; }
struct W<T>(T);
impl<T: Of<Is = f32>> W<T> { fn g(&self) -> f32 { 1.1 } }
trait G { fn g(&self) -> f32 { 0.3 } }
impl<T> G for W<T> {}
pub fn f(x: f32, y: f32) -> f32 { x * W(0u8).g() + y * W(0u16).g() }

//# inherent_impls_for_two_arguments
struct W<T>(T);
impl W<f32> { fn g(&self) -> f32 { self.0 * 0.3 } }
impl W<f64> { fn g(&self) -> f32 { (self.0 * 0.7) as f32 } }
pub fn f(x: f32, y: f32) -> f32 { W(x).g() + W(y as f64).g() }

//# impl_for_equal_arguments
struct P<A, B>(A, B);
impl<T> P<T, T> { fn g(&self) -> f32 { 0.3 } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl<A, B> G for P<A, B> {}
pub fn f(x: f32, y: f32) -> f32 { x * P(x, y).g() + y * P(x, 1f64).g() }

//# impl_for_one_length
struct V<const N: usize>([f32; N]);
impl V<2> { fn g(&self) -> f32 { 0.3 } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl<const N: usize> G for V<N> {}
pub fn f(x: f32, y: f32) -> f32 { x * V([x, y]).g() + y * V([x]).g() }

//# impl_for_one_phantom refused
use std::marker::PhantomData;
trait G { fn g(&self) -> f32; }
impl G for PhantomData<u8> { fn g(&self) -> f32 { 0.3 } }
impl G for PhantomData<u16> { fn g(&self) -> f32 { 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { x * PhantomData::<u16>.g() }

//# private_to_the_parent
mod a { pub mod b { pub struct C; impl C { pub(super) fn g(&self) -> f32 { 0.3 } } }
    pub fn inside() -> f32 { b::C.g() } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl G for a::b::C {}
pub fn f(x: f32, y: f32) -> f32 { x * a::b::C.g() + y * a::inside() }

//# private_to_a_path
mod a { pub mod b { pub mod c { pub struct C; impl C { pub(in crate::a) fn g(&self) -> f32 { 0.3 } } } }
    pub fn inside() -> f32 { b::c::C.g() } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl G for a::b::c::C {}
pub fn f(x: f32, y: f32) -> f32 { x * a::b::c::C.g() + y * a::inside() }

//# associated_function_is_no_method
impl S { fn g(_: &S) -> f32 { 0.3 } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl G for S {}
pub fn f(x: f32, y: f32) -> f32 { x * S(x).g() + y * S::g(&S(x)) }

//# field_is_no_method
struct H { g: fn(f32) -> f32 }
impl H { fn g(&self, v: f32) -> f32 { v * 0.3 } }
fn twice(v: f32) -> f32 { v * 2.1 }
pub fn f(x: f32, y: f32) -> f32 { let h = H { g: twice }; h.g(x) + (h.g)(y) }

//# clone_of_a_reference
struct Owned(f32);
trait G { fn g(self) -> f32; }
impl G for Owned { fn g(self) -> f32 { 0.3 } }
impl G for &Owned { fn g(self) -> f32 { self.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { (&Owned(x)).clone().g() }

//# method_through_deref
struct W(S);
impl std::ops::Deref for W { type Target = S; fn deref(&self) -> &S { &self.0 } }
impl S { fn g(&self) -> f32 { self.0 * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { W(S(x)).g() }

//# trait_comes_before_deref
struct W(S);
impl std::ops::Deref for W { type Target = S; fn deref(&self) -> &S { &self.0 } }
impl S { fn g(&self) -> f32 { self.0 * 0.3 } }
trait G { fn g(&self) -> f32 { 0.7 } }
impl G for W {}
pub fn f(x: f32, y: f32) -> f32 { W(S(x)).g() * y + (*W(S(x))).g() }

//# float_method_through_deref
struct Metres(f32);
impl std::ops::Deref for Metres { type Target = f32; fn deref(&self) -> &f32 { &self.0 } }
pub fn f(x: f32, y: f32) -> f32 { Metres(x).abs() * Metres(y).max(0.1) }

//# deref_and_deref_mut_differ
struct W(S, S);
impl std::ops::Deref for W { type Target = S; fn deref(&self) -> &S { &self.0 } }
impl std::ops::DerefMut for W { fn deref_mut(&mut self) -> &mut S { &mut self.1 } }
impl S { fn scale(&mut self) { self.0 *= 0.3 } fn get(&self) -> f32 { self.0 } }
pub fn f(x: f32, y: f32) -> f32 { let mut w = W(S(x), S(y)); w.scale(); (*w).scale(); w.get() - w.1.0 }

//# vector_through_deref
struct Poly(Vec<f32>);
impl std::ops::Deref for Poly { type Target = Vec<f32>; fn deref(&self) -> &Vec<f32> { &self.0 } }
impl std::ops::DerefMut for Poly { fn deref_mut(&mut self) -> &mut Vec<f32> { &mut self.0 } }
pub fn f(x: f32, y: f32) -> f32 { let mut p = Poly(vec![x]); p.push(y); p[0] *= 0.3; p.iter().sum::<f32>() * p[1] }

//# private_field_gives_way_to_deref
mod m { pub struct In { pub v: f32 } pub struct W { v: f32, inner: In }
    impl std::ops::Deref for W { type Target = In; fn deref(&self) -> &In { &self.inner } }
    pub fn new(a: f32, b: f32) -> W { W { v: a, inner: In { v: b } } }
    pub fn own(w: &W) -> f32 { w.v } }
pub fn f(x: f32, y: f32) -> f32 { m::new(x, y).v * 0.3 + m::own(&m::new(x, y)) }

//# deref_coercion_of_an_argument
struct W(S);
impl std::ops::Deref for W { type Target = S; fn deref(&self) -> &S { &self.0 } }
fn g(s: &S) -> f32 { s.0 * 0.3 }
pub fn f(x: f32, y: f32) -> f32 { g(&&W(S(x))) }

//# index_mut_for_a_mutable_method
struct Rows([S; 2]);
impl std::ops::Index<usize> for Rows { type Output = S; fn index(&self, i: usize) -> &S { &self.0[i] } }
impl std::ops::IndexMut<usize> for Rows { fn index_mut(&mut self, i: usize) -> &mut S { &mut self.0[1 - i] } }
impl S { fn scale(&mut self) { self.0 *= 0.3 } fn get(&self) -> f32 { self.0 } }
pub fn f(x: f32, y: f32) -> f32 { let mut r = Rows([S(x), S(y)]); r[0].scale(); r[0].get() - r[1].get() }

//# index_by_two_types
struct G([f32; 2]);
impl std::ops::Index<usize> for G { type Output = f32; fn index(&self, i: usize) -> &f32 { &self.0[i] } }
impl std::ops::Index<(usize, usize)> for G { type Output = f32; fn index(&self, i: (usize, usize)) -> &f32 { &self.0[1 - i.0] } }
pub fn f(x: f32, y: f32) -> f32 { let g = G([x, y]); g[0] * 0.3 + g[(0, 0)] }

//# operators_by_reference
use std::ops::Add;
impl Add for S { type Output = f32; fn add(self, o: S) -> f32 { self.0 + o.0 * 0.1 } }
impl Add<&S> for S { type Output = f32; fn add(self, o: &S) -> f32 { self.0 + o.0 * 0.2 } }
impl Add<S> for &S { type Output = f32; fn add(self, o: S) -> f32 { self.0 + o.0 * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { (S(x) + S(y)) * (S(x) + &S(y)) - (&S(x) + S(y)) }

//# operator_on_a_borrowed_choice
#[derive(Clone, Copy)] enum E { A, B }
impl std::ops::Mul<f32> for E { type Output = f32; fn mul(self, k: f32) -> f32 { k * 0.3 } }
impl std::ops::Mul<f32> for &E { type Output = f32; fn mul(self, k: f32) -> f32 { k * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { let e = if x > 0.0 { E::A } else { E::B }; &e * y + e * x }

//# comparison_with_another_type
#[derive(PartialEq)] struct A(f32);
impl PartialEq<S> for A { fn eq(&self, o: &S) -> bool { self.0 < o.0 } }
pub fn f(x: f32, y: f32) -> f32 { if A(x) == S(y) { x } else { y * 0.3 } }

//# own_lt_beside_partial_cmp
impl PartialEq for S { fn eq(&self, _: &S) -> bool { false } }
impl PartialOrd for S {
    fn partial_cmp(&self, o: &S) -> Option<std::cmp::Ordering> { self.0.partial_cmp(&o.0) }
    fn lt(&self, o: &S) -> bool { self.0 > o.0 }
}
pub fn f(x: f32, y: f32) -> f32 { if &S(x) < &S(y) { x } else { y * 0.3 } }

//# own_ne_inside_a_tuple refused
impl PartialEq for S { fn eq(&self, _: &S) -> bool { true } fn ne(&self, _: &S) -> bool { true } }
pub fn f(x: f32, y: f32) -> f32 { if (S(x), 1) != (S(y), 1) { x } else { y * 0.3 } }

//# part_of_a_slice_is_iterated_by_reference
trait Half { fn half(self) -> f32; }
impl Half for f32 { fn half(self) -> f32 { self * 0.5 } }
impl Half for &f32 { fn half(self) -> f32 { *self * 0.3 } }
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y, x]; a[1..].into_iter().map(|v| v.half()).sum::<f32>() }

//# own_macro_named_assert
macro_rules! assert { ($y:expr) => { $y *= 3.0 } }
pub fn f(x: f32, y: f32) -> f32 { let mut z = x; assert!(z); z + y }

//# kind_of_a_fragment_picks_the_rule
macro_rules! a { ($t:ty) => { 1.0 }; ($e:expr) => { 2.0 } } macro_rules! b { ($e:expr) => { a!($e) } }
pub fn f(x: f32, y: f32) -> f32 { x * b!(x) }
