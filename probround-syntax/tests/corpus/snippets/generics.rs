// What names mean where rustc sees a type parameter, and a run sees the type that it stands for.
#[derive(Clone, Copy)]
pub struct S(pub f32);
impl S { pub fn g(&self) -> f32 { self.0 * 0.3 } pub const K: f32 = 0.3; pub fn make() -> f32 { 0.3 } }
pub trait G { const K: f32 = 0.7; fn g(&self) -> f32 { 0.7 } fn make() -> f32 { 0.7 } }
impl G for S {}
pub trait Round: Copy { fn round(self) -> Self; }
impl Round for f32 { fn round(self) -> f32 { (self + 0.3).floor() } }

//# bound_hides_inherent_method
fn h<T: G>(t: T) -> f32 { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(S(x)) * y + S(x).g() }

//# bound_in_a_where_clause
fn h<T>(t: &T) -> f32 where T: G { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(&S(x)) * y }

//# bound_by_a_supertrait
trait Sub: G {} impl Sub for S {}
fn h<T: Sub>(t: T) -> f32 { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(S(x)) * y }

//# bound_that_is_not_imported
mod m { pub trait H { fn h(&self) -> f32 { 0.9 } } impl H for f32 {} }
fn call<T: m::H>(t: T) -> f32 { t.h() }
pub fn f(x: f32, y: f32) -> f32 { call(x) * y }

//# anonymous_parameter
fn h(t: &impl G) -> f32 { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(&S(x)) * y }

//# concrete_beside_generic
fn h<T: G>(t: T, s: S) -> f32 { t.g() - s.g() }
pub fn f(x: f32, y: f32) -> f32 { h(S(x), S(y)) }

//# concrete_float_beside_generic
fn h<T: Round>(t: T, v: f32) -> (T, f32) { (t.round(), v.round()) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h(x, y); a - b * 0.1 }

//# fields_of_both_kinds
struct P<T> { own: T, plain: f32 }
impl<T: Round> P<T> { fn both(&self) -> (T, f32) { (self.own.round(), self.plain.round()) } }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = P { own: x, plain: y }.both(); a - b * 0.1 }

//# variables_of_both_kinds
fn h<T: Round>(pair: (T, f32)) -> (T, f32) { let (a, b) = pair; let (c, d) = (b, a); (d.round(), c.round()) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h((x, y)); a - b * 0.1 }

//# shadowed_by_the_other_kind
fn h<T: Round>(v: T, w: f32) -> (T, f32) { let t = v; let v = w; (t.round(), v.round()) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h(x, y); a - b * 0.1 }

//# output_of_an_operator
fn h<T: Round + std::ops::Mul<Output = T>>(a: T, b: T) -> T { (a * b).round() }
pub fn f(x: f32, y: f32) -> f32 { h(x, y) }

//# output_bound_to_a_concrete_type
fn h<T: Round + std::ops::Mul<Output = f32>>(a: T, b: T) -> f32 { (a * b).round() }
pub fn f(x: f32, y: f32) -> f32 { h(x, y) }

//# output_with_its_own_bound
fn h<T: std::ops::Mul>(a: T, b: T) -> T::Output where T::Output: Round { (a * b).round() }
pub fn f(x: f32, y: f32) -> f32 { h(x, y) }

//# result_of_a_generic_helper
fn same<U>(u: U) -> U { u }
fn h<T: Round>(t: T, v: f32) -> (T, f32) { (same(t).round(), same(v).round()) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h(x, y); a - b * 0.1 }

//# result_of_a_bounds_method
trait Two: Round { fn own(self) -> Self { self } fn plain(self) -> f32; }
impl Two for f32 { fn plain(self) -> f32 { self } }
fn h<T: Two>(t: T) -> (T, f32) { (t.own().round(), t.plain().round()) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h(x); a - b * 0.1 }

//# parameter_of_a_closure refused
fn h<T: Round>(t: [T; 1]) -> T { t.map(|v| v.round())[0] }
pub fn f(x: f32, y: f32) -> f32 { h([x]) }

//# parameter_of_a_closure_whose_meanings_agree
trait Abs: Copy { fn abs(self) -> Self; }
impl Abs for f32 { fn abs(self) -> f32 { f32::abs(self) } }
fn h<T: Abs>(t: [T; 1]) -> T { t.map(|v| v.abs())[0] }
pub fn f(x: f32, y: f32) -> f32 { h([x]) * y }

//# local_module_named_libm
mod libm { pub fn fabsf(x: f32) -> f32 { x * 0.3 } }
trait Real { fn abs(self) -> Self; }
impl Real for f32 { fn abs(self) -> f32 { libm::fabsf(self) } }
fn h<T: Real>(t: T) -> T { t.abs() }
pub fn f(x: f32, y: f32) -> f32 { h(x) }

//# blanket_impl_for_an_unbounded_parameter
trait Any: Sized { fn abs(self) -> f32 { 0.3 } }
impl<T> Any for T {}
fn h<T>(t: T) -> f32 { t.abs() }
pub fn f(x: f32, y: f32) -> f32 { h(x) * y }

//# bound_that_the_function_lacks
struct W<T>(T);
impl<T: Copy> W<T> { fn h(&self) -> f32 { 0.3 } }
trait H { fn h(&self) -> f32 { 0.7 } }
impl<T> H for W<T> {}
fn lacks<T>(w: W<T>) -> f32 { w.h() }
fn has<T: Round>(w: W<T>) -> f32 { w.h() }
pub fn f(x: f32, y: f32) -> f32 { lacks(W(x)) * x + has(W(x)) * y }

//# impl_for_one_argument_in_generic_code
struct W<T>(T);
impl W<f32> { fn h(&self) -> f32 { 0.3 } }
trait H { fn h(&self) -> f32 { 0.7 } }
impl<T> H for W<T> {}
fn any<T>(w: W<T>) -> f32 { w.h() }
pub fn f(x: f32, y: f32) -> f32 { any(W(x)) * x + W(x).h() * y }

//# impl_for_one_length_in_generic_code
struct V<const N: usize>([f32; N]);
impl V<1> { fn h(&self) -> f32 { 0.3 } }
trait H { fn h(&self) -> f32 { 0.7 } }
impl<const N: usize> H for V<N> {}
fn any<const N: usize>(v: V<N>) -> f32 { v.h() }
pub fn f(x: f32, y: f32) -> f32 { any(V([x])) * x + V([x]).h() * y }

//# two_parameters_with_two_traits
trait H { fn g(&self) -> f32 { 0.9 } } impl H for S {}
fn h<A: G, B: H>(a: A, b: B) -> f32 { a.g() - b.g() * 0.1 }
pub fn f(x: f32, y: f32) -> f32 { h(S(x), S(y)) * x }

//# parameter_that_is_a_reference
impl G for &S { fn g(&self) -> f32 { 0.9 } }
fn h<T: G>(t: T) -> f32 { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(&S(x)) * x + h(S(x)) * y }

//# clone_by_a_bound
struct C(f32);
impl C { fn clone(&self) -> C { C(0.0) } }
impl Clone for C { fn clone(&self) -> C { C(self.0 * 0.3) } }
fn h<T: Clone>(t: &T) -> T { t.clone() }
pub fn f(x: f32, y: f32) -> f32 { h(&C(x)).0 + C(y).clone().0 }

//# default_method_knows_self_by_its_trait
trait H: G { fn h(&self) -> f32 { self.g() + Self::K * Self::make() } }
impl H for S {}
pub fn f(x: f32, y: f32) -> f32 { x * S(x).h() }

//# impl_knows_self_as_a_type
trait H { fn h(&self) -> f32; }
impl H for S { fn h(&self) -> f32 { self.g() + Self::K * Self::make() } }
pub fn f(x: f32, y: f32) -> f32 { x * S(x).h() }

//# paths_through_a_parameter
fn h<T: G>() -> f32 { T::K * 2.1 + T::make() + <T>::K * S::K }
pub fn f(x: f32, y: f32) -> f32 { x * h::<S>() }

//# const_that_floats_have_too
trait Scalar { const EPSILON: f32; }
impl Scalar for f32 { const EPSILON: f32 = 0.3; }
fn h<T: Scalar>() -> f32 { T::EPSILON + f32::EPSILON }
pub fn f(x: f32, y: f32) -> f32 { x * h::<f32>() + y * <f32 as Scalar>::EPSILON + f32::EPSILON }

//# qualified_paths
pub fn f(x: f32, y: f32) -> f32 { <S as G>::g(&S(x)) * x + <S>::g(&S(y)) + G::g(&S(x)) * <S as G>::K }

//# variant_and_const_of_one_name
#[derive(Clone, Copy, PartialEq)] enum E { A, B }
trait First { const A: Self; } impl First for E { const A: E = E::B; }
fn h<T: First>() -> T { T::A }
pub fn f(x: f32, y: f32) -> f32 { if h::<E>() == E::A { x } else { y } }

//# opaque_result
fn hide(s: S) -> impl G { s }
pub fn f(x: f32, y: f32) -> f32 { hide(S(x)).g() * y }

//# opaque_result_in_a_variable refused
fn hide(v: f32) -> impl Round + Into<f32> { v }
pub fn f(x: f32, y: f32) -> f32 { let v = hide(x); let r: f32 = v.round().into(); r - y.round() * 0.1 }

//# trait_object refused
pub fn f(x: f32, y: f32) -> f32 { let d: &dyn Dyn = &S(x); d.g() * y }
trait Dyn { fn g(&self) -> f32 { 0.9 } } impl Dyn for S {}

//# trait_object_with_one_meaning
trait Dyn { fn h(&self) -> f32; }
impl Dyn for S { fn h(&self) -> f32 { self.0 * 0.9 } }
impl Dyn for f32 { fn h(&self) -> f32 { self * 0.1 } }
fn call(d: &dyn Dyn) -> f32 { d.h() }
pub fn f(x: f32, y: f32) -> f32 { call(&S(x)) + call(&y) }

//# impl_for_a_trait_object refused
trait Dyn {} impl Dyn for S {}
trait H { fn h(&self) -> f32; }
impl H for S { fn h(&self) -> f32 { 0.3 } }
impl H for dyn Dyn { fn h(&self) -> f32 { 0.9 } }
pub fn f(x: f32, y: f32) -> f32 { let d: &dyn Dyn = &S(x); d.h() * y }

//# inherent_impl_of_a_trait_object refused
trait Dyn {} impl Dyn for S {}
impl dyn Dyn { fn g(&self) -> f32 { 0.9 } }
pub fn f(x: f32, y: f32) -> f32 { let d: &dyn Dyn = &S(x); d.g() * y }

//# field_of_a_parameter_with_deref refused
pub struct W { pub v: f32, inner: In } pub struct In { pub v: f32 }
impl std::ops::Deref for W { type Target = In; fn deref(&self) -> &In { &self.inner } }
fn h<T: std::ops::Deref<Target = In>>(t: T) -> f32 { t.v }
pub fn f(x: f32, y: f32) -> f32 { h(W { v: x, inner: In { v: y } }) }

//# method_of_a_parameter_with_deref
struct W(S);
impl W { fn g(&self) -> f32 { 0.9 } }
impl std::ops::Deref for W { type Target = S; fn deref(&self) -> &S { &self.0 } }
fn h<T: std::ops::Deref<Target = S>>(t: T) -> f32 { t.g() }
pub fn f(x: f32, y: f32) -> f32 { h(W(S(x))) }

//# associated_type_decides_a_width
trait Space { type Scalar; fn get(&self) -> Self::Scalar; }
impl Space for S { type Scalar = f64; fn get(&self) -> f64 { self.0 as f64 } }
fn scaled<V: Space>(v: V, k: V::Scalar) -> V::Scalar where V::Scalar: std::ops::Mul<Output = V::Scalar> { v.get() * k }
pub fn f(x: f32, y: f32) -> f32 { scaled(S(x), 0.1) as f32 }

//# associated_type_of_a_supertrait
trait Space { type Scalar: Round; fn get(&self) -> Self::Scalar; }
trait Inner: Space { fn rounded(&self) -> Self::Scalar { self.get().round() } }
impl Space for S { type Scalar = f32; fn get(&self) -> f32 { self.0 } }
impl Inner for S {}
pub fn f(x: f32, y: f32) -> f32 { S(x).rounded() }

//# function_of_an_associated_type
trait Has { type Part: G; } impl Has for u8 { type Part = S; }
fn h<T: Has>() -> f32 { T::Part::make() + <T as Has>::Part::K * 0.1 }
pub fn f(x: f32, y: f32) -> f32 { x * h::<u8>() + y * <u8 as Has>::Part::make() }

//# parameter_from_a_binding
trait Space { type Scalar; } impl Space for S { type Scalar = f64; }
trait Tenth { fn tenth() -> f32; }
impl Tenth for f32 { fn tenth() -> f32 { 0.1 } } impl Tenth for f64 { fn tenth() -> f32 { 0.2 } }
fn h<V: Space<Scalar = K>, K: Tenth>(_: V) -> f32 { K::tenth() }
pub fn f(x: f32, y: f32) -> f32 { x * h(S(x)) }

//# trait_argument_from_a_bound
trait Point<T> { fn at() -> f32; }
impl Point<f32> for S { fn at() -> f32 { 0.3 } } impl Point<f64> for S { fn at() -> f32 { 0.7 } }
fn h<W: Point<T>, T>(_: T) -> f32 { W::at() }
pub fn f(x: f32, y: f32) -> f32 { x * h::<S, _>(x) + y * h::<S, _>(1f64) }

//# trait_argument_from_the_result
trait Get<T> { fn get(&self) -> T; }
impl Get<f32> for S { fn get(&self) -> f32 { self.0 * 0.3 } }
impl Get<f64> for S { fn get(&self) -> f64 { self.0 as f64 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { let a: f32 = S(x).get(); let b: f64 = S(x).get(); a + b as f32 }

//# only_impl_types_a_literal
trait Scale<K> { fn scale(&self, k: K) -> f32; }
impl Scale<f32> for S { fn scale(&self, k: f32) -> f32 { self.0 * k } }
pub fn f(x: f32, y: f32) -> f32 { let k = 0.1; S(x).scale(k) + (k * k) as f32 }

//# into_by_a_bound
fn h(v: impl Into<f64>) -> f32 { (v.into() * 0.1) as f32 }
pub fn f(x: f32, y: f32) -> f32 { h(x) }

//# into_by_from
struct P(f32, f32);
impl From<(f32, f32)> for P { fn from(p: (f32, f32)) -> P { P(p.1, p.0) } }
impl From<f32> for P { fn from(v: f32) -> P { P(v, v * 0.3) } }
impl P { fn from(_: f32) -> P { P(0.0, 0.0) } }
fn h(p: impl Into<P>) -> f32 { let p = p.into(); p.0 - p.1 }
pub fn f(x: f32, y: f32) -> f32 { h((x, y)) * h(x) + h(P(x, y)) + P::from(x).0 }

//# into_of_a_reference
impl From<S> for f32 { fn from(s: S) -> f32 { s.0 * 0.3 } }
impl From<&S> for f32 { fn from(s: &S) -> f32 { s.0 * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { let a: f32 = S(x).into(); let b: f32 = (&S(y)).into(); a + b + f32::from(&S(x)) }

//# own_into
impl Into<f32> for S { fn into(self) -> f32 { self.0 * 0.9 } }
pub fn f(x: f32, y: f32) -> f32 { S(x).into() }

//# self_from_the_result
trait Unit { fn unit() -> Self; }
impl Unit for f32 { fn unit() -> f32 { 0.3 } } impl Unit for f64 { fn unit() -> f64 { 0.7 } }
fn h<T: Unit>() -> (T, f64) { let (a, b) = (Unit::unit(), Unit::unit()); (a, b) }
pub fn f(x: f32, y: f32) -> f32 { let (a, b) = h::<f32>(); x * a + y * b as f32 + h::<f64>().0 as f32 }

//# operand_typed_by_a_bound
use num_traits::{cast, Float, One};
fn h<T: Float>(t: T) -> T { t / cast(3).unwrap() + One::one() }
pub fn f(x: f32, y: f32) -> f32 { h(x) + h(y as f64) as f32 }

//# own_zero
impl std::ops::Add for S { type Output = S; fn add(self, o: S) -> S { S(self.0 + o.0) } }
impl num_traits::Zero for S { fn zero() -> S { S(0.3) } fn is_zero(&self) -> bool { self.0 > 0.0 } }
fn h<T: num_traits::Zero>(t: T) -> T { if t.is_zero() { T::zero() } else { t + num_traits::zero() } }
pub fn f(x: f32, y: f32) -> f32 { h(S(x)).0 }

//# operator_as_a_function
impl std::ops::Add for S { type Output = S; fn add(self, o: S) -> S { S(self.0 * 0.3 + o.0) } }
pub fn f(x: f32, y: f32) -> f32 { [S(x), S(y)].into_iter().fold(S(0.1), std::ops::Add::add).0 }

//# const_parameter_is_unsigned
fn h<const N: usize>(v: f32) -> f32 { v * (N.saturating_sub(4) + 1) as f32 }
pub fn f(x: f32, y: f32) -> f32 { h::<3>(x) }

//# const_parameter_is_narrow
fn h<const N: u8>(v: f32) -> f32 { v * N.wrapping_add(200) as f32 * (!N) as f32 }
pub fn f(x: f32, y: f32) -> f32 { h::<100>(x) }

//# const_parameter_is_a_bool
fn h<const B: bool>(v: f32) -> f32 { if B { v * 0.3 } else { v * 0.7 } }
pub fn f(x: f32, y: f32) -> f32 { h::<true>(x) + h::<{ 1 > 2 }>(y) }

//# const_argument_is_computed_in_its_type refused
fn h<const N: u8>(v: f32) -> f32 { v * N as f32 }
pub fn f(x: f32, y: f32) -> f32 { h::<{ (200 << 1) >> 1 }>(x) }

//# alias_with_a_default
struct W<T>(T); type A<T = f32> = W<T>;
pub fn f(x: f32, y: f32) -> f32 { let a: A = W(0.1); (a.0 as f64 * x as f64) as f32 }

//# default_is_not_applied_in_an_expression
struct W<T = f32>(T); impl<T> W<T> { fn new(t: T) -> Self { W(t) } }
type A<T = f32> = W<T>;
pub fn f(x: f32, y: f32) -> f32 { (A::new(0.1).0 * x as f64 + <A>::new(0.1).0 as f64) as f32 }

//# default_after_a_given_argument
struct W<A, B = f32>(A, B);
pub fn f(x: f32, y: f32) -> f32 { (W::<u8>(1, 0.1).1 as f64 * x as f64) as f32 }

//# alias_whose_default_is_the_whole_type
type R<T = f32> = T;
pub fn f(x: f32, y: f32) -> f32 { ((0.1 as R) as f64 * x as f64 + <R>::EPSILON as f64) as f32 }

//# default_of_a_trait_argument
trait Mix<O = Self> { fn mix(self, o: O) -> f32; }
impl Mix for S { fn mix(self, o: S) -> f32 { self.0 - o.0 } }
impl Mix<f32> for S { fn mix(self, o: f32) -> f32 { self.0 * o } }
pub fn f(x: f32, y: f32) -> f32 { S(x).mix(S(y)) + S(x).mix(y) + <S as Mix<f32>>::mix(S(y), 0.3) }

//# assignment_to_a_generic_evaluates_the_left_first refused
fn h<T: std::ops::AddAssign + Copy>(a: &mut [T; 2], v: T) { let mut i = 0; a[i] += { i = 1; v }; }
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, 0.0]; h(&mut a, y); a[0] }

//# left_of_a_generic_assignment_changes_the_right refused
fn h<T: std::ops::AddAssign + Copy>(a: &mut [T; 2], b: [T; 2]) { let mut i = 0; a[{ i += 1; 0 }] += b[i]; }
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, 0.0]; h(&mut a, [x, y]); a[0] }

//# assignment_to_a_generic_in_a_loop
fn h<T: std::ops::AddAssign + Copy>(a: &mut [T; 2], b: [T; 2]) { for i in 0..2 { a[i] += b[1 - i]; } }
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, 0.3]; h(&mut a, [x, y]); a[0] * a[1] }

//# type_of_a_constructor_from_its_operator
use num_traits::FloatConst;
#[derive(Clone, Copy)]
struct A<T>(T);
impl<T: FloatConst> A<T> { fn pi() -> Self { A(T::PI()) } }
impl<T: std::ops::Sub<Output = T>> std::ops::Sub for A<T> { type Output = Self; fn sub(self, o: Self) -> Self { A(self.0 - o.0) } }
pub fn f(x: f32, y: f32) -> f32 { (A::pi() - (A::pi() - A(x))).0 * y }

//# type_of_a_default_from_a_later_method
trait Tolerance { fn tolerance() -> Self; }
impl Tolerance for f32 { fn tolerance() -> f32 { 0.3 } }
impl Tolerance for f64 { fn tolerance() -> f64 { 0.7 } }
struct Near<T> { by: T }
impl<T: Tolerance> Default for Near<T> { fn default() -> Self { Near { by: T::tolerance() } } }
impl<T: std::ops::Add<Output = T>> Near<T> { fn widen(self, v: T) -> T { v + self.by } }
pub fn f(x: f32, y: f32) -> f32 { Near::default().widen(x) * y }

//# type_of_a_zero_that_is_first_used_in_arithmetic
fn pair<T>(a: T, b: T) -> [T; 2] { [a, b] }
fn h<T: num_traits::Float>(v: T) -> [T; 2] { let zero = num_traits::Zero::zero(); pair(zero - v, zero) }
pub fn f(x: f32, y: f32) -> f32 { let [a, b] = h(x); a * y + b }

//# type_of_a_checked_cast_from_a_pattern
use num_traits::NumCast;
fn pair<T>(a: T, b: T) -> [T; 2] { [a, b] }
fn h<N: NumCast>(a: f32, b: f32) -> Option<[N; 2]> {
    match (NumCast::from(a), NumCast::from(b)) { (Some(a), Some(b)) => Some(pair(a, b)), _ => None }
}
pub fn f(x: f32, y: f32) -> f64 { let [a, b]: [f64; 2] = h(x, y).unwrap(); a * b }

//# inherent_function_of_a_type_without_arguments
struct C<T>(T);
trait Inv { fn inv(self) -> Self; }
impl<T: num_traits::Float> C<T> { fn inv(&self) -> Self { C(self.0.recip()) } }
impl<T: num_traits::Float> Inv for C<T> { fn inv(self) -> Self { C::inv(&self) } }
pub fn f(x: f32, y: f32) -> f32 { Inv::inv(C(x + 3.0)).0 * y }

//# item_that_is_borrowed_as_itself
use std::borrow::Borrow;
fn h<I: IntoIterator>(items: I) -> f32 where I::Item: Borrow<S> { items.into_iter().map(|s| s.borrow().0).sum() }
pub fn f(x: f32, y: f32) -> f32 { h([S(x), S(y)]) * h(&[S(y), S(0.3)]) }

//# type_in_a_macro_ends_inside_a_shift
struct V<T>(T);
macro_rules! operator {
    ($op:ident<$r:ident> for $l:ty) => { compile_error!("the wrong rule"); };
    ($op:ident<$r:ty> for $l:ty) => { impl std::ops::$op<$r> for $l { type Output = f32; fn mul(self, o: $r) -> f32 { self.0 * o.0 * 0.3 } } };
}
operator!(Mul<V<f32>> for V<f32>);
pub fn f(x: f32, y: f32) -> f32 { V(x) * V(y) }

//# reference_to_a_struct_from_one_to_an_array
#[repr(C)]
struct V { a: f32, b: f32 }
impl<'a> From<&'a [f32; 2]> for &'a V { fn from(v: &'a [f32; 2]) -> &'a V { unsafe { std::mem::transmute(v) } } }
fn row(m: &[[f32; 2]; 2], i: usize) -> &V { From::from(&m[i]) }
pub fn f(x: f32, y: f32) -> f32 { let m = [[x, y], [y, 0.3]]; row(&m, 0).a * row(&m, 1).b - row(&m, 0).b }
