//! What closures capture, after the Reference's "Closure types".
#[derive(Clone, Copy)]
struct P { a: f32, b: f32 }
fn eat(v: Vec<f32>) -> f32 { v.iter().sum() }

//# reference_reseated
pub fn f(x: f32, y: f32) -> f32 {
    let rows = [[3.0 * x, x], [y, y]];
    let mut row = &rows[0];
    let lazy = (0..2).map(|i| row[i]);
    row = &rows[1];
    lazy.sum::<f32>() - row[0]
}
//# mutable_reference_reseated
pub fn f(x: f32, y: f32) -> f32 {
    let (mut a, mut b) = (x, y);
    let mut r = &mut a;
    let mut bump = || *r += 1.0;
    r = &mut b;
    bump();
    *r *= 2.0;
    a * 3.0 + b
}
//# reference_in_a_field_reseated
struct H<'a> { r: &'a f32, k: f32 }
pub fn f(x: f32, y: f32) -> f32 {
    let mut h = H { r: &x, k: 1.0 };
    let mut g = || { h.k += *h.r; h.k };
    h.r = &y;
    g();
    g() * *h.r + h.k
}
//# reseated_through_an_argument
pub fn f(x: f32, y: f32) -> f32 {
    let mut r = &x;
    fn hint<'a, F: Fn(&mut &'a f32) -> f32>(g: F) -> F { g }
    let g = hint(|slot| { *slot = &y; *r });
    g(&mut r) + 3.0 * g(&mut r)
}
//# reseated_by_swap
pub fn f(x: f32, y: f32) -> f32 {
    let (mut r, mut s) = (&x, &y);
    let g = || *r * 2.0;
    std::mem::swap(&mut r, &mut s);
    g() - *r
}
//# reseated_on_one_arm
pub fn f(x: f32, y: f32) -> f32 {
    let mut r = &x;
    let g = || *r;
    if y > 0.0 { r = &y; }
    g() * 3.0 + *r
}
//# reseated_in_a_loop
pub fn f(x: f32, y: f32) -> f32 {
    let all = [x, y, x * y];
    let mut r = &all[0];
    let g = || *r;
    let mut s = 0.0;
    for v in &all { r = v; s = s * 2.0 + g() + *r; }
    s
}
//# reseated_by_another_closure
pub fn f(x: f32, y: f32) -> f32 {
    let mut r = &x;
    let g = || *r;
    let mut h = || r = &y;
    h();
    g() - 2.0 * *r
}
//# implicit_move_then_assigned
pub fn f(x: f32, y: f32) -> f32 {
    let mut v = vec![x, x];
    let g = || eat(v);
    v = vec![y];
    g() - v[0]
}
//# implicit_move_changed_and_assigned refused
pub fn f(x: f32, y: f32) -> f32 {
    let mut v = vec![x];
    let g = || { v.push(y); eat(v) };
    v = vec![x];
    g() + v.len() as f32
}
//# implicit_move_of_a_field
struct S { v: Vec<f32>, k: f32 }
pub fn f(x: f32, y: f32) -> f32 {
    let mut s = S { v: vec![x, y], k: x };
    let g = || eat(s.v);
    s.v = vec![1.0];
    s.k = y;
    g() * s.k + s.v[0]
}
//# implicit_move_outlives_its_variable
fn make(x: f32) -> impl FnOnce() -> f32 { let v = vec![x, 2.0]; || eat(v) }
pub fn f(x: f32, y: f32) -> f32 { let g = make(x); let z = y * y; g() + z }
//# reborrow_outlives_its_variable
fn make<'a>(r: &'a [f32; 2]) -> impl Fn(usize) -> f32 + 'a { |i| r[i] }
pub fn f(x: f32, y: f32) -> f32 { let a = [x, y]; let g = make(&a); g(1) - g(0) }
//# disjoint_fields
pub fn f(x: f32, y: f32) -> f32 {
    let mut p = P { a: x, b: y };
    let mut g = |k: f32| p.a *= k;
    g(2.0);
    p.b += 1.0;
    g(3.0);
    p.b *= 5.0;
    g(0.7);
    p.a - p.b
}
//# disjoint_tuple_fields
pub fn f(x: f32, y: f32) -> f32 {
    let mut t = (x, (y, 1.0f32));
    let mut g = || { t.1 .0 += t.1 .0; t.1 .0 };
    t.1 .1 = 4.0;
    let first = g();
    t.0 = first;
    g() + t.0 * t.1 .1
}
//# move_copies
pub fn f(x: f32, y: f32) -> f32 { let mut k = x; let g = move || k * 2.0; k = y; g() + k }
//# move_copies_a_field
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let g = move || p.a; p.a = 9.0; g() - p.a }
//# move_changes_its_copy refused
pub fn f(x: f32, y: f32) -> f32 { let mut k = x; let mut g = move || { k += y; k }; g(); g() - k }
//# move_changes_its_copy_of_a_field refused
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let mut g = move || p.a += 1.0; g(); p.a }
//# move_of_a_mutable_reference
pub fn f(x: f32, y: f32) -> f32 { let mut k = x; let r = &mut k; let mut g = move || *r *= y; g(); g(); k }
//# shadowed_later
pub fn f(x: f32, y: f32) -> f32 { let k = x; let g = || k; let k = y; g() - k }
//# shadowed_before_and_written
pub fn f(x: f32, y: f32) -> f32 {
    let mut k = x;
    let outer = &mut k;
    let k = y;
    let g = || k;
    *outer = 7.0;
    g() + *outer
}
//# parameter_hides_capture
pub fn f(x: f32, y: f32) -> f32 { let g = |x: f32| x * y; g(y) + x }
//# unused_variable_is_written
pub fn f(x: f32, y: f32) -> f32 {
    let mut total = 0.0;
    let add = |t: &mut f32, v: f32| *t += v;
    add(&mut total, x);
    total *= 3.0;
    add(&mut total, y);
    total
}
//# unused_variable_is_written_through_a_pair
pub fn f(x: f32, y: f32) -> f32 {
    let mut out = [x, y];
    let add = |(o, v): (&mut f32, f32)| *o += v;
    out.iter_mut().zip([y, x]).for_each(add);
    out[0] *= 3.0;
    out.iter_mut().zip([1.0, 2.0]).for_each(add);
    out[0] - out[1]
}
//# closure_calls_closure
pub fn f(x: f32, y: f32) -> f32 {
    let mut s = x;
    let mut g = |k: f32| s = s * k + 1.0;
    let mut h = || { g(y); g(x) };
    h();
    h();
    s
}
//# nested_closure_writes
pub fn f(x: f32, y: f32) -> f32 {
    let mut s = 0.0;
    (0..2).for_each(|i| (0..2).for_each(|j| s = s * y + x * (i + 2 * j) as f32));
    s
}
//# nested_closure_escapes
pub fn f(x: f32, y: f32) -> f32 {
    let a = [[x, y], [y, 1.0]];
    a.iter().flat_map(|row| (0..2).map(|j| row[j] * x)).fold(0.0, |s, v| s * 0.5 + v)
}
//# returns_a_borrow_of_its_capture
pub fn f(x: f32, y: f32) -> f32 {
    let mut fallback = x;
    let none: Option<&mut f32> = None;
    *none.unwrap_or_else(|| &mut fallback) += y;
    fallback
}
//# written_on_an_arm_that_returns refused
pub fn f(x: f32, y: f32) -> f32 {
    let mut s = x;
    let mut g = || s += 1.0;
    g();
    if y > 0.0 { s = 5.0; return s; }
    g();
    s
}
//# read_after_an_arm_that_returns
pub fn f(x: f32, y: f32) -> f32 {
    let mut s = x;
    let g = || s * 2.0;
    if y > 0.0 { s = 5.0; return s; }
    g()
}
//# return_leaves_only_the_closure
pub fn f(x: f32, y: f32) -> f32 { let g = |v: f32| { if v < 0.0 { return 1.0; } v }; g(x) + g(y) }
//# question_mark_leaves_only_the_closure
pub fn f(x: f32, y: f32) -> f32 { let g = |v: Option<f32>| Some(v? * 2.0); g(None).or(g(Some(x))).unwrap() + y }
//# wildcard_captures_nothing
pub fn f(x: f32, y: f32) -> f32 { let mut p = P { a: x, b: y }; let g = || { let P { a, b: _ } = p; a }; p.b = 3.0; g() * p.b }
//# copied_closure
pub fn f(x: f32, y: f32) -> f32 { let g = |v: f32| v * x; let h = g; g(y) - h(x) }
//# coerced_to_a_pointer
pub fn f(x: f32, y: f32) -> f32 { let all: [fn(f32) -> f32; 2] = [|v| v + 0.1, |v| v * 0.1]; all[0](x) - all[1](y) }
//# closures_made_in_a_loop
pub fn f(x: f32, y: f32) -> f32 {
    let mut all = Vec::new();
    for i in 1..4 { let k = x * i as f32; all.push(move |v: f32| v * k + 1.0); }
    all.iter().fold(y, |v, g| g(v))
}
//# passed_by_mutable_reference
fn twice(g: &mut impl FnMut()) { g(); g() }
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let mut g = || s *= y; twice(&mut g); g(); s }
//# lazy_until_consumed
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; let _ = [1.0, 2.0].iter().map(|v| s += v); s + y }
//# closure_type_fixes_a_literal
pub fn f(x: f32, y: f32) -> f64 { let g = |v| v * 0.1; let k: f32 = g(x); (k + y) as f64 }
//# closure_hides_a_function
fn g(v: f32) -> f32 { v + 1.0 }
pub fn f(x: f32, y: f32) -> f32 { let g = |v: f32| g(v) * 2.0; g(x) + y }
//# field_that_is_a_closure
struct W<F> { go: F }
impl<F> W<F> { fn go(&self, v: f32) -> f32 { -v } }
pub fn f(x: f32, y: f32) -> f32 { let w = W { go: |v: f32| v * y }; (w.go)(x) + w.go(x) }
//# generator_outlives_its_variables
fn ramp(step: f32) -> impl Iterator<Item = f32> { let (mut t, mut n) = (0.5, 0); std::iter::from_fn(move || { n += 1; if n > 4 { return None; } if t < 1.0 { t += step; } Some(t) }) }
pub fn f(x: f32, y: f32) -> f32 { let mut r = ramp(x); let first = r.next().unwrap(); r.chain(ramp(y)).fold(first, |s, v| s * 0.7 + v) }
//# generator_is_copied
pub fn f(x: f32, y: f32) -> f32 { let mut t = x; let step = move || { t += y; t }; let twice = || std::iter::repeat_with(step).take(2); twice().chain(twice()).fold(t, |s, v| s * 0.7 + v) }
//# generator_is_lent refused
pub fn f(x: f32, y: f32) -> f32 { let mut t = x; let mut step = move || { t += y; t }; std::iter::repeat_with(&mut step).take(2).sum::<f32>() + step() }
//# generator_is_resumed refused
pub fn f(x: f32, y: f32) -> f32 { let mut t = x; let mut it = std::iter::repeat_with(move || { t += y; t }); it.by_ref().take(2).sum::<f32>() + it.next().unwrap() }
//# generator_writes_through_its_reference
pub fn f(x: f32, y: f32) -> f32 { let mut total = x; let (r, mut k) = (&mut total, y); let s: f32 = std::iter::repeat_with(move || { k += 1.0; *r *= k; k }).take(2).sum(); s + total + k }
//# generator_shadows_its_state
pub fn f(x: f32, y: f32) -> f32 { let t = x; let mut t = t * 2.0; let mut s = y; for v in std::iter::from_fn(move || { t += 1.0; Some(t) }).take(3) { let t = v * 0.5; s = s * 0.7 + t; } s + t }
//# generator_is_cloned
pub fn f(x: f32, y: f32) -> f32 { let (mut t, mut n) = (x, 0); let mut a = std::iter::from_fn(move || { n += 1; t += y; (n < 4).then_some(t) }); a.next(); let b = a.clone(); a.next(); a.chain(b).fold(0.0, |s, v| s * 0.7 + v) }
//# boxed_closure_writes
pub fn f(x: f32, y: f32) -> f32 { let mut s = x; { let mut g: Box<dyn FnMut(f32)> = Box::new(|v| s = s * 0.7 + v); g(y); (*g)(1.0); } s }
//# closure_chosen_by_a_float_writes
pub fn f(x: f32, y: f32) -> f32 { let (mut a, mut b) = (x, y); { let mut g: Box<dyn FnMut()> = if x < y { Box::new(|| a += 1.0) } else { Box::new(|| b *= 3.0) }; g(); g(); } a - b }
