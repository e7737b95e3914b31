//! What cannot be modelled is refused, with its cause and a way out.

use probround_syntax::lower::RefusalKind;
use probround_syntax::Surroundings;

const X: &str = "dist(x = uniform(1, 2))";

/// Checks that the function `f` of `source` is refused with `cause` in the message.
#[track_caller]
fn refuses_with(options: &str, source: &str, cause: &str) {
    let refusal = crate::lower_in(source, "f", options)
        .map(drop)
        .expect_err(source);
    assert!(
        refusal.message.contains(cause),
        "{source}: {}",
        refusal.message
    );
    assert!(
        refusal.help.is_some() && refusal.kind == RefusalKind::Code,
        "{source}"
    );
}

/// As [`refuses_with`], for `fn f(x: f32) -> f32` with this body after these items.
#[track_caller]
fn refuses(items: &str, body: &str, cause: &str) {
    refuses_with(
        X,
        &format!("{items}\nfn f(x: f32) -> f32 {{ {body} }}"),
        cause,
    );
}

#[test]
fn entries_that_do_not_fit_the_parameters() {
    let source = "struct P { gain: f32, n: u8 }
        fn f(p: P, xs: &[f32], m: [f32; 2]) -> f32 { p.gain * xs[0] * m[1] * p.n as f32 }";
    for (options, cause) in [
        (
            "dist(p.gain = 1, p.n = 1, xs = 1), len(xs = 1)",
            "`m` has no distribution",
        ),
        (
            "dist(p.gain = 1, xs = 1, m[0] = 1), len(xs = 1)",
            "`m[1]` has no distribution",
        ),
        (
            "dist(p = range(0, 1), xs = 1, m = 1), len(xs = 1)",
            "`p.n` is an integer",
        ),
        ("dist(p.n = 1.5)", "`p.n` is an integer"),
        ("dist(p.n = 256)", "overflows"),
        ("dist(xs = 1)", "the length of `xs` is not known"),
        ("dist(p = 1, xs = 1, m = 1), len(xs = 0)", "out of bounds"),
        ("dist(ps = 1)", "there is no parameter `ps`"),
        ("dist(p.gian = 1)", "`p` has no part `.gian`"),
        ("dist(m[2] = 1)", "`m` has no part `[2]`"),
        ("len(m = 3)", "`m` has 2 elements"),
        ("len(p = 3)", "`p` is not a slice"),
    ] {
        refuses_with(options, source, cause);
    }
}

#[test]
fn no_float_result() {
    refuses_with(X, "fn f(x: f32) -> bool { x > 1.5 }", "no float result");
    refuses_with(
        X,
        "fn f(x: &mut f32) { let _ = *x * 2.0; }",
        "no float result",
    );
    refuses("", "assert_eq!(1 + 1, 3); x", "always panics");
}

#[test]
fn conditional_code() {
    let twins = "mod m { #![cfg(a)] pub fn g() -> f32 { 1.0 } } mod m { #![cfg(b)] pub fn g() -> f32 { 2.0 } }";
    refuses(twins, "x * m::g()", "`cfg`");
    refuses("", "#[cfg(unix)] let x = x * 3.0; x", "`cfg`");
    refuses("", "let mut y = x; #[cfg(unix)] { y *= 3.0; } y", "`cfg`");
    refuses("", "let mut y = x; #[cfg(unix)] y *= 3.0; y", "`cfg`");
    refuses("", "[#[cfg_attr(a, cfg(b))] 1.0, x][0]", "`cfg`");
    refuses("", "match 1 { #[cfg(unix)] 1 => 0.0, _ => x }", "`cfg`");
    refuses("", "if cfg!(unix) { x } else { 0.0 }", "`cfg`");
    refuses(
        "#[cfg(a)] const K: f32 = 1.0; #[cfg(not(a))] const K: f32 = 2.0;",
        "x * K",
        "`cfg`",
    );
    refuses(
        "const K: f32 = 1.0;",
        "#[cfg(a)] const K: f32 = 2.0; x * K",
        "`cfg`",
    );
    refuses(
        "use other::*; #[cfg(a)] fn g(x: f32) -> f32 { x }",
        "g(x)",
        "`cfg`",
    );
    refuses(
        "struct S(f32); #[cfg(a)] impl S { fn g(self) -> f32 { 1.0 } }",
        "S(x).g()",
        "`cfg`",
    );
    refuses(
        "#[cfg(a)] type R = f32; #[cfg(not(a))] type R = f64;",
        "(x as R) as f32",
        "`cfg`",
    );
}

#[test]
fn names_that_are_not_certain() {
    refuses("use other::PI;", "x * PI", "cannot see `PI`");
    refuses("mod libm;", "libm::sinf(x)", "cannot see");
    refuses(
        "fn g(x: f32) -> f32 { x }",
        "use other::*; g(x)",
        "glob import",
    );
    refuses("#[memoize] fn g(x: f32) -> f32 { x }", "g(x)", "attribute");
    refuses(
        "static mut K: f32 = 1.0;",
        "unsafe { x * K }",
        "not a constant",
    );
    refuses("use micromath::F32Ext;", "x.sin()", "approximations");
    refuses(
        "use std::f32::consts::*; other::wrap! { const PI: f32 = 3.0; }",
        "x * PI",
        "macro",
    );
    refuses(
        "struct S(f32); impl Clone for S { fn clone(&self) -> S { S(0.0) } }",
        "[S(x)].clone()[0].0",
        "may not be a copy",
    );
    refuses_with(
        "dist(x = 1), precision = f32",
        "fn f<T: crate::Real>(x: T) -> T { x.sqrt() }",
        "trait `Real`",
    );
    refuses_with(X, "fn f<T: Float>(x: T) -> T { x }", "generic");
}

#[test]
fn calls_that_depend_on_more_than_the_value() {
    let both = "struct S(f32); trait G { fn g(&self) -> f32 { 1.0 } } impl G for S {}
        impl S { fn g(&self) -> f32 { 2.0 } }";
    refuses(both, "let s: &dyn G = &S(x); s.g()", "which `g`");
    let slices = "trait G { fn g(&self) -> f32; }
        impl G for [f32] { fn g(&self) -> f32 { 1.0 } } impl G for [f32; 2] { fn g(&self) -> f32 { 2.0 } }";
    refuses(slices, "[x; 3][1..].g()", "which `g`");
    refuses("use other::Extra;", "x.exp10()", "not supported");
    refuses(
        "",
        "let g = |x: f32| x; { fn g(_: f32) -> f32 { 0.0 } g(x) }",
        "hides the variable",
    );
    refuses(
        "",
        "let (mut a, mut i) = ([x; 2], 0); a[i] += { i += 1; &x }; a[0]",
        "where this assigns",
    );
}

#[test]
fn macros_that_are_not_certain() {
    let twins = "#[cfg(a)] macro_rules! m { () => { 1.0 } } #[cfg(not(a))] macro_rules! m { () => { 2.0 } }";
    refuses(twins, "x * m!()", "`cfg`");
    refuses(
        "mod a { macro_rules! m { () => { 1.0 } } }",
        "x * m!()",
        "not followed",
    );
    let sized = "macro_rules! k { ($v:expr) => { const K: f32 = $v; } }";
    refuses(
        &format!("{sized} #[cfg(a)] k!(1.0); #[cfg(not(a))] k!(2.0);"),
        "x * K",
        "`cfg`",
    );
    refuses(sized, "k!(1.0); x * K", "inside a function");
    refuses(
        "macro_rules! m { ($($t:tt)*) => { m!($($t)* $($t)*) } }",
        "m!(x)",
        "expands to",
    );
}

#[test]
fn hidden_effects() {
    refuses("", "let mut y = x; double!(y); y", "macro `double!`");
    refuses(
        "",
        "let mut y = x; debug_assert!({ y *= 3.0; true }); y",
        "side effect",
    );
    refuses(
        "",
        "let mut y = x; (0..3).map(|_| { y *= 3.0; y }).rev().sum()",
        "side effect",
    );
    refuses(
        "",
        "let mut y = x; let mut g = move || { y *= 3.0; y }; g() + g()",
        "`move` closure",
    );
    let guard =
        "struct G<'a>(&'a mut f32); impl Drop for G<'_> { fn drop(&mut self) { *self.0 = 0.0; } }";
    refuses(guard, "let mut y = x; G(&mut y); y", "destructor");
}

#[test]
fn what_depends_on_floats_but_must_be_known() {
    refuses(
        "",
        "vec![x; x as usize].iter().sum()",
        "depends on the inputs",
    );
    refuses("", "x.powi((x * 1000.0) as i32)", "depends on the inputs");
    refuses(
        "",
        "let mut y = x; while y > 0.1 { y *= 1.0001; } y",
        "only a float comparison ends",
    );
    refuses(
        "",
        "(0..20).map(|i| x + i as f32).filter(|y| *y > 1.5).step_by(2).sum()",
        "how many items reach `step_by`",
    );
    refuses(
        "",
        "f32::from_bits(x.to_bits() >> 1)",
        "no meaning over the real numbers",
    );
}

#[test]
fn integers_that_overflow_or_depend_on_the_target() {
    refuses("", "x * (200u8 + 100) as f32", "overflows");
    refuses("", "let n = 200 + 100; let _: u8 = n; x", "overflows");
    refuses("", "let n = 0; x * (1 / n) as f32", "divides by zero");
    refuses("", "x * (1u32 << 32) as f32", "overflows");
    refuses("", "x * 0usize.wrapping_sub(1) as f32", "width");
}

#[test]
fn a_literal_whose_type_skipped_code_may_decide() {
    for skipped in [
        r#"assert!(true, "{}", x * k)"#,
        "[k].into_iter().map(libm::sqrtf)",
    ] {
        refuses(
            "",
            &format!("let k = 0.1; {skipped}; x * (k * 3.0) as f32"),
            "type of this literal",
        );
    }
    refuses(
        "",
        "let k = 0.1; if false { let _ = x * k; } x * (k * 3.0) as f32",
        "type of this literal",
    );
    refuses(
        "",
        "let k = 0.1; for _ in 0..0 { let _ = x * k; } x * (k * 3.0) as f32",
        "type of this literal",
    );
    refuses(
        "",
        "let k = 0.1; let _ = || x * k; x * (k * 3.0) as f32",
        "type of this literal",
    );
}

#[test]
fn too_much_work() {
    refuses(
        "",
        "for _ in 0..4_000_000_000u64 { for _ in 0..4_000_000_000u64 {} } x",
        "steps",
    );
    refuses(
        "",
        "let mut y = x; loop { y = y * y + y * x; }",
        "float operations",
    );
    refuses("", "[x; 4_000_000_000][0]", "elements");
    refuses("", "x * 1e-999999999", "exponent");
    refuses("", "f(x)", "calls are nested");
    refuses("const A: f32 = B; const B: f32 = A;", "x * A", "nested");
    refuses("type A = [A; 1];", "let _: A = x; x", "nested");
    refuses("", &format!("x{}", ".abs()".repeat(300)), "levels deep");
    refuses(
        "",
        &format!("let t = x; {} [t, t]; x", "let t = (t, t);".repeat(60)),
        "steps",
    );
    refuses_with(
        "dist(x = 1), len(x = 4000000000)",
        "fn f(x: &[f32]) -> f32 { x[0] }",
        "elements",
    );
}

#[test]
fn only_a_name_from_the_file_needs_the_file() {
    let lower = |text| crate::lower_text(text, X, &Surroundings::Unknown);
    assert!(lower("fn f(x: f32) -> f32 { x.sqrt() * core::f32::consts::PI }").is_ok());
    let kind = |text| lower(text).map(drop).unwrap_err().kind;
    assert_eq!(kind("fn f(x: f32) -> f32 { x * K }"), RefusalKind::NoSource);
    assert_eq!(kind("fn f(x: Point) -> f32 { x.y }"), RefusalKind::NoSource);
    assert_eq!(
        kind("fn f(x: f32, y: f32) -> f32 { x * y }"),
        RefusalKind::Code
    );
}

#[test]
fn code_that_the_compiler_or_the_library_runs_unseen() {
    let overlapping = "match (1, 2) { (k, _) | (_, k) if k == 2 => x, _ => 0.0 }";
    refuses("", overlapping, "the guard runs for each");

    let doubling = "struct P(f32); impl Clone for P { fn clone(&self) -> P { P(self.0 * 2.0) } }";
    for body in [
        "vec![P(x); 2][0].0",
        "let mut v = Vec::new(); v.extend_from_slice(&[P(x)]); v[0].0",
        "[P(x)].into_iter().cycle().take(2).map(|p| p.0).sum()",
    ] {
        refuses(doubling, body, "may not be a copy");
    }

    let ramp = "struct Ramp(f32);
        impl Iterator for Ramp {
            type Item = f32;
            fn next(&mut self) -> Option<f32> { self.0 += 0.1; Some(self.0) }
            fn nth(&mut self, n: usize) -> Option<f32> { self.0 += 0.1 * n as f32; self.next() }
        }";
    refuses(ramp, "Ramp(x).skip(9).take(1).sum()", "its own `nth`");
}
