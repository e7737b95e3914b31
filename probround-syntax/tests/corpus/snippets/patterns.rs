//! Patterns, after the Reference's chapter on them.
#[derive(Clone, Copy)]
struct P { a: f32, b: f32 }
#[derive(Clone, Copy)]
enum E { One(f32), Two(f32, f32), Named { v: f32 }, Nothing }
fn pick(x: f32, y: f32) -> E { if x > 1.0 { E::One(x) } else if x > 0.0 { E::Two(x, y) } else if y > 0.0 { E::Named { v: y } } else { E::Nothing } }

//# ref_mut_in_let
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let P { ref mut a, b } = p; *a *= b; p.a }
//# ref_mut_of_a_variable
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let ref mut r = s; *r += y; s }
//# ref_mut_of_a_temporary
pub fn f(x: f32, y: f32) -> f32 { let s = x; let ref mut r = { s }; *r += y; s * *r }
//# ref_mut_in_match
pub fn f(x: f32, y: f32) -> f32 { let mut o = Some(x); match o { Some(ref mut v) => *v *= y, None => {} } o.unwrap() }
//# ref_mut_behind_a_reference
pub fn f(x: f32, y: f32) -> f32 { let mut t = (x, y); let r = &mut t; let &mut (ref mut a, b) = r; *a -= b; let (_, ref mut c) = *r; *c = 3.0; t.0 * t.1 }
//# ref_mut_in_a_parameter
fn g((ref mut a, b): (f32, f32)) -> f32 { *a += b; *a }
pub fn f(x: f32, y: f32) -> f32 { let t = (x, y); g(t) * t.0 }
//# ref_mut_in_if_let_on_a_choice
pub fn f(x: f32, y: f32) -> f32 { let mut o = (x > 0.0).then_some(x); if let Some(ref mut v) = o { *v *= y; } o.unwrap_or(5.0) }
//# mutable_binding_into_a_choice
pub fn f(x: f32, y: f32) -> f32 { let mut e = pick(x, y); match &mut e { E::One(v) => *v *= 3.0, E::Named { v } => *v -= 1.0, E::Two(a, b) => *a += *b, E::Nothing => {} } match e { E::One(v) | E::Two(v, _) | E::Named { v } => v, E::Nothing => 9.0 } }
//# mutable_binding_into_either_case refused
pub fn f(x: f32, y: f32) -> f32 { let mut e = pick(x, y); if let E::One(v) | E::Named { v } = &mut e { *v *= 3.0; } if let E::One(v) = e { v } else { y } }
//# mutable_binding_outlives_its_match
pub fn f(x: f32, y: f32) -> f32 { let mut e = pick(x, y); let r = match &mut e { E::Two(_, b) => Some(b), _ => None }; if let Some(b) = r { *b += 1.0; } match e { E::One(v) | E::Two(_, v) => v, _ => 9.0 } }
//# default_binding_modes
pub fn f(x: f32, y: f32) -> f32 { let mut t = (P { a: x, b: y }, [x, y]); let (P { a, .. }, [_, last]) = &mut t; *a += *last; *last = 0.5; t.0.a * t.1[1] }
//# mut_resets_the_binding_mode
pub fn f(x: f32, y: f32) -> f32 { let mut t = (x, y); let (mut a, b) = &mut t; a += 1.0; *b *= a; t.0 + t.1 }
//# reference_pattern_copies
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let &mut mut c = &mut s; c += y; s * c }
//# reference_pattern_inside_a_borrow
pub fn f(x: f32, y: f32) -> f32 { let t = (&x, &&y); let (&a, &b) = &t; a * b }
//# binding_with_a_subpattern
pub fn f(x: f32, y: f32) -> f32 { let mut all @ [first, ..] = [x, y]; all[0] = 3.0; first + all[0] * all[1] }
//# rest_of_a_slice
pub fn f(x: f32, y: f32) -> f32 { let mut a = [x, y, 3.0, 4.0]; if let [first, middle @ .., last] = &mut a[..] { middle[1] = *first * *last; } a[2] + a[1] }
//# recursion_on_a_slice
fn sum(v: &[f32]) -> f32 { match v { [] => 0.0, [a] => *a, [a, rest @ ..] => a + sum(rest) } }
pub fn f(x: f32, y: f32) -> f32 { sum(&[x, y, 0.1, 1e-3]) }
//# float_literals_and_ranges
pub fn f(x: f32, y: f32) -> f32 { match y { 0.0 => 7.0, ..-1.0 => x, -1.0..0.5 => x * 2.0, 0.5..=1.0 => x * 3.0, _ => y } }
//# integer_ranges
pub fn f(x: f32, y: f32) -> f32 { match (x * 3.0) as i32 { n @ (-2 | 2) => n as f32, i32::MIN..0 => y, 0 => 0.5, 1.. => y * 2.0 } }
//# const_is_no_binding
#[allow(non_upper_case_globals)]
const k: i32 = 2;
pub fn f(x: f32, y: f32) -> f32 { match 3 { k => x, _ => y } }
//# capital_is_a_binding refused
pub fn f(x: f32, y: f32) -> f32 { match x * 2.0 { K => K + y } }
//# variable_is_no_const
pub fn f(x: f32, y: f32) -> f32 { let k = 2; match 3 { k => x * k as f32 + y } }
//# variant_not_imported_is_a_binding refused
pub fn f(x: f32, y: f32) -> f32 { #[allow(bindings_with_variant_name)] match E::One(x) { Nothing => y, _ => x } }
//# variant_imported_by_a_glob
pub fn f(x: f32, y: f32) -> f32 { use E::*; match pick(x, y) { Nothing => 9.0, Two(.., v) | One(v) => v, _ => 1.0 } }
//# first_arm_wins
pub fn f(x: f32, y: f32) -> f32 { match (x > 0.0, y > 0.0) { (true, _) => x, (_, true) => y, _ => 9.0 } }
//# first_case_binds
pub fn f(x: f32, y: f32) -> f32 { let ((v, _) | (_, v)) = (x, y); v }
//# case_decided_by_a_float
pub fn f(x: f32, y: f32) -> f32 { match ((x > 0.0).then_some(x), (y > 0.0).then_some(y)) { (Some(v), _) | (_, Some(v)) => v, _ => 9.0 } }
//# guard_runs_for_each_case refused
pub fn f(x: f32, y: f32) -> f32 { match (x, y) { (v, _) | (_, v) if v > 0.0 => v, _ => 9.0 } }
//# guard_with_an_effect
pub fn f(x: f32, y: f32) -> f32 { let mut n = 0.0; let r = match pick(x, y) { E::One(v) if { n += 1.0; v > 1.5 } => v, E::Two(..) if { n += 2.0; false } => 0.0, _ => y }; r + n }
//# arm_writes_to_its_scrutinee
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; match p { P { a, .. } => { p.a = 5.0; a * p.a } } }
//# failed_arm_does_not_shadow
pub fn f(x: f32, y: f32) -> f32 { match pick(x, y) { E::Two(y, x) if x > 0.0 => x - y, _ => y } }
//# else_does_not_see_the_binding
pub fn f(x: f32, y: f32) -> f32 { if let E::One(y) = pick(x, y) { y } else { y * 2.0 } }
//# let_else
pub fn f(x: f32, y: f32) -> f32 { let E::Two(y, _) = pick(x, y) else { return y }; y * 2.0 }
//# while_let
pub fn f(x: f32, y: f32) -> f32 { let (mut v, mut s) = (vec![x, y], 1.0); while let Some(top) = v.pop() { s = s * 0.7 + top; } s }
//# numbered_fields
pub fn f(x: f32, y: f32) -> f32 { let E::Two { 1: a, 0: b } = (E::Two { 1: x, 0: y }) else { return 0.0 }; a - b }
//# matches_macro
pub fn f(x: f32, y: f32) -> f32 { if matches!(pick(x, y), E::One(v) | E::Named { v } if v > 1.5,) { x } else { y } }
//# const_struct_ignores_own_eq
#[derive(PartialEq)]
struct K(i32, bool);
const A: K = K(1, true);
pub fn f(x: f32, y: f32) -> f32 { match K(1, x > 0.0) { A => x, _ => y } }
//# reference_to_a_literal
pub fn f(x: f32, y: f32) -> f32 { match &&(2, [true]) { (1, _) => x, &&(2, [false]) => 0.0, (2, [true]) => y, _ => 9.0 } }
//# macro_as_a_pattern refused
macro_rules! one { ($v:ident) => { E::One($v) }; }
pub fn f(x: f32, y: f32) -> f32 { match pick(x, y) { one!(v) => v, _ => y } }
//# closure_parameter
pub fn f(x: f32, y: f32) -> f32 { [(x, P { a: y, b: 1.0 })].iter().map(|&(v, P { a, b: mut c })| { c += v; a * c }).sum() }
