//! Names inside a function, after the Reference's "Scopes", "Name resolution" and "Macros by example".

//# item_is_seen_before_its_place
fn g(v: f32) -> f32 { v + 1.0 }
pub fn f(x: f32, y: f32) -> f32 { let r = g(x); fn g(v: f32) -> f32 { v * 3.0 } r + y }
//# item_of_an_inner_block_ends_with_it
const K: f32 = 0.1;
pub fn f(x: f32, y: f32) -> f32 { let a = { const K: f32 = 0.3; x * K }; a + y * K }
//# variable_hides_an_item_from_its_let_on
fn k() -> f32 { 0.1 }
pub fn f(x: f32, y: f32) -> f32 { let a = k(); let k = || y; a * k() + x }
//# inner_item_hides_a_variable refused
pub fn f(x: f32, y: f32) -> f32 { let g = || x; { fn g() -> f32 { 0.5 } g() + y } }
//# inner_function_sees_the_outer_block
pub fn f(x: f32, y: f32) -> f32 { const K: f32 = 0.3; fn g(v: f32) -> f32 { v * K } { const K: f32 = 0.7; g(x) + y * K } }
//# let_does_not_see_itself
pub fn f(x: f32, y: f32) -> f32 { let (x, y) = (y, x * 2.0); let x = { let y = x + 1.0; y * y }; x - y }
//# raw_identifier
pub fn f(x: f32, y: f32) -> f32 { let k = x; let r#k = y; let r#type = k; r#type - r#x }
//# own_some
fn Some(v: f32) -> Option<f32> { Option::Some(v * 3.0) }
pub fn f(x: f32, y: f32) -> f32 { Some(x).unwrap() + y }
//# own_drop
fn drop(v: &mut f32) { *v += 1.0; }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; drop(&mut s); s * y }
//# own_vec_type
struct Vec(f32);
impl Vec { fn new() -> Vec { Vec(0.3) } fn len(&self) -> f32 { self.0 } }
pub fn f(x: f32, y: f32) -> f32 { Vec::new().len() * x + y }
//# primitive_renamed_in_a_block
pub fn f(x: f32, y: f32) -> f64 { let a = { type f64 = f32; (x as f64 * 0.1) as core::primitive::f64 }; a + y as f64 }
//# module_named_as_a_float
use std::f32;
pub fn f(x: f32, y: f32) -> f32 { f32::consts::PI * f32::abs(x) + f32::EPSILON * y }
//# renamed_constant
use std::f32::consts::{E as PI, PI as E};
pub fn f(x: f32, y: f32) -> f32 { x * PI + y / E }
//# constant_of_the_other_width
pub fn f(x: f32, y: f32) -> f64 { x as f64 * std::f32::consts::PI as f64 + y as f64 * std::f64::consts::PI }
//# named_import_hides_a_glob
mod a { pub const PI: f32 = 3.0; }
use {a::PI, std::f32::consts::*};
pub fn f(x: f32, y: f32) -> f32 { x * PI + y * TAU }
//# glob_in_a_block_hides_an_item
const PI: f32 = 3.0;
pub fn f(x: f32, y: f32) -> f32 { use std::f32::consts::*; x * PI + y }
//# type_and_value_share_a_name
struct g { v: f32 }
fn g(v: f32) -> g { g { v: v * 3.0 } }
pub fn f(x: f32, y: f32) -> f32 { g(x).v + g { v: y }.v }
//# macro_does_not_capture
macro_rules! scaled { ($e:expr) => {{ let x = 3.0; x * $e }}; }
pub fn f(x: f32, y: f32) -> f32 { scaled!(x + y) }
//# macro_sees_the_variable_at_its_definition
pub fn f(x: f32, y: f32) -> f32 { let k = x; macro_rules! get { () => { k }; } let k = y; get!() - 2.0 * k }
//# macro_in_a_closure_sees_a_reseated_reference
pub fn f(x: f32, y: f32) -> f32 { let mut r = &x; macro_rules! get { () => { *r }; } let g = || get!(); r = &y; g() - 2.0 * get!() }
//# macro_label_is_hygienic
macro_rules! twice { ($b:block) => { 'a: for _ in 0..2 { $b } }; }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; 'a: for _ in 0..3 { twice!({ s *= y; break 'a; }); s += 1.0; } s }
//# macro_tokens_lose_their_grouping
macro_rules! times { ($($t:tt)*) => { 3.0 * $($t)* }; }
pub fn f(x: f32, y: f32) -> f32 { 0.1 / times!(x + y + 9.0) }
//# macro_repeats_an_effect
macro_rules! square { ($e:expr) => { $e * $e }; }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; square!({ s += y; s }) }
//# macro_literal_has_a_type_at_each_use
macro_rules! tenth { ($e:expr) => { $e * 0.1 }; }
pub fn f(x: f32, y: f32) -> f64 { tenth!(x) as f64 + tenth!(y as f64) }
//# own_assert_macro refused
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; macro_rules! assert { ($e:expr) => { s += y }; } assert!(true); s }
//# static_table
static T: [[f32; 2]; 2] = [[0.1, 0.2], [0.3, 0.1 + 0.2]];
pub fn f(x: f32, y: f32) -> f32 { T[(x > y) as usize][1] * x }
//# static_mut refused
static mut S: f32 = 0.0;
pub fn f(x: f32, y: f32) -> f32 { unsafe { S = x; S * y } }
//# const_function
const fn table<const N: usize>() -> [f32; N] { let (mut t, mut i) = ([0.0; N], 0); while i < N { t[i] = 1.0 / (i + 1) as f32; i += 1; } t }
const T: [f32; 4] = table();
pub fn f(x: f32, y: f32) -> f32 { T.iter().fold(y, |s, c| s * x + c) }
//# macro_writes_an_item_after_a_return refused
fn g() -> f32 { 0.1 }
macro_rules! define { () => { fn g() -> f32 { 0.3 } }; }
pub fn f(x: f32, y: f32) -> f32 { return x * g() + y; define!(); }
//# macro_that_writes_nothing_ends_a_block
macro_rules! pass { ($($t:tt)*) => { $($t)* }; }
pub fn f(x: f32, y: f32) -> f32 { pass! { x * 0.1 + y } pass! {} }
