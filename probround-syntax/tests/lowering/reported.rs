//! The inputs, results, places and assumptions of a lowered function.

use crate::lower_in;
use probround_core::{Format, Op};
use probround_syntax::lower::Lowered;

fn input_names(lowered: &Lowered) -> Vec<&str> {
    lowered
        .program
        .inputs()
        .iter()
        .map(|input| input.name.as_str())
        .collect()
}

#[test]
fn the_longest_entry_describes_a_part() {
    let source = "struct S { m: [(f32, f64); 2], label: String, unused: u8 }
        impl S { fn f(&self, (a, _): (f32, f32), spare: f32) -> f32 { self.m[1].0 * a } }";
    let options =
        "dist(self = range(0, 1), self.m[1] = range(0, 2), self.m[0].1 = 3, a = range(0, 4))";
    let lowered = lower_in(source, "f", options).unwrap();
    assert_eq!(
        input_names(&lowered),
        ["self.m[0].0", "self.m[1].0", "self.m[1].1", "a"]
    );
    let ends: Vec<_> = lowered
        .program
        .inputs()
        .iter()
        .map(|input| input.distribution.support().1)
        .collect();
    assert_eq!(ends, [1.0, 2.0, 2.0, 4.0]);
}

#[test]
fn the_call_is_spelt_as_rust() {
    let source = "struct P { x: f32, y: f32 }
        impl P { fn f(&self, [a, rest @ .., _]: [f64; 4], (n, on): (u8, bool), out: &mut [f32], v: Vec<f32>) {
            if on { out[0] = self.x * f32::from(n) + (a + rest[1]) as f32 + v[0]; }
        } }";
    let options =
        "dist(self = range(0, 1), a = range(0, 1), rest = range(0, 1), n = 3, on = true, \
        out = range(0, 1), v = range(0, 1)), len(out = 2, v = 1)";
    let lowered = lower_in(source, "f", options).unwrap();
    let inputs = lowered.program.inputs();
    let position = |node| inputs.iter().position(|input| input.value == node).unwrap();
    assert_eq!(
        lowered.call_text(&|node| position(node) as f64 / 10.0),
        "P::f(&P { x: 0.0, y: 0.1 }, [0.2, 0.3, 0.4, Default::default()], (3, true), \
            &mut [0.5, 0.6], vec![0.7])"
    );
    assert_eq!(input_names(&lowered)[2..5], ["a", "rest[0]", "rest[1]"]);
}

#[test]
fn what_changes_behind_a_mutable_reference_is_a_result() {
    let source = "struct S { gain: f32, state: f64 }
        impl S { fn f(&mut self, x: f32, out: &mut [f32]) {
            self.state += 0.1;
            out[0] = x * self.gain;
            out[2] = 0.1;
        } }";
    let lowered = lower_in(
        source,
        "f",
        "dist(self = range(0, 1), x = range(0, 1)), len(out = 3)",
    )
    .unwrap();
    let program = &lowered.program;
    let formats: Vec<_> = program
        .outputs()
        .iter()
        .map(|output| program.nodes()[output.index()].format)
        .collect();
    assert_eq!(formats, [Format::F64, Format::F32, Format::F32]);
    assert_eq!(lowered.format, Format::F64);
    assert_eq!(lowered.assumptions, ["`out` has 3 elements"]);
}

#[test]
fn generics_follow_the_options() {
    let source = "use num_traits::Float;
        fn f<T: Float, const N: usize>(a: [T; N], b: &[T; N]) -> T {
            let tenth = T::from(0.1).unwrap();
            a.iter().zip(b).fold(T::zero(), |sum, (&a, &b)| sum + a * b.sqrt() * tenth) + T::epsilon()
        }";
    let lowered = lower_in(
        source,
        "f",
        "dist(a = range(0, 1), b = range(0, 1)), len(b = 2), precision = f32",
    )
    .unwrap();
    assert_eq!(input_names(&lowered), ["a[0]", "a[1]", "b[0]", "b[1]"]);
    assert_eq!(lowered.format, Format::F32);
    assert_eq!(lowered.assumptions, ["`T` is `f32`", "`b` has 2 elements"]);
    assert!(lowered
        .program
        .constants()
        .iter()
        .any(|constant| constant.stored == 0.1));
}

#[test]
fn turns_of_a_loop_share_a_site_and_helpers_are_named() {
    let source = "fn square(x: f32) -> f32 { x * x }
        fn f(x: f32) -> f32 { let mut y = x; for _ in 0..3 { y = square(y); } y }";
    let lowered = lower_in(source, "f", "dist(x = range(0, 1))").unwrap();
    let products = lowered
        .program
        .nodes()
        .iter()
        .filter(|node| matches!(node.op, Op::Mul(..)));
    let origins: Vec<_> = products.map(|node| node.origin).collect();
    assert_eq!(origins, [origins[0]; 3]);
    let site = lowered.site(origins[0]).unwrap();
    assert_eq!(
        (&*site.description, &*site.helper.as_ref().unwrap().name),
        ("multiplication", "square")
    );
}

#[test]
fn what_is_taken_from_outside_the_function_is_asserted() {
    let source = "const NEAR: f32 = 0.1;
        fn f(x: Real) -> Real { const OWN: f32 = 0.3; x * NEAR * OWN * far::GAIN }";
    let lowered = lower_in(
        source,
        "f",
        "dist(x = range(0, 1)), given(far::GAIN = 2), precision = f32",
    )
    .unwrap();
    let subjects: Vec<_> = lowered
        .assertions
        .iter()
        .map(|assertion| assertion.message.split('`').nth(1).unwrap())
        .collect();
    assert_eq!(subjects, ["Real", "NEAR", "far::GAIN"]);
    assert!(lowered.assertions[2]
        .condition
        .to_string()
        .contains(&2f32.to_bits().to_string()));
}

#[test]
fn long_sums_need_no_deep_stack() {
    let written_out = format!("fn f(x: f32) -> f32 {{ x{} }}", " + x * 0.1".repeat(2_000));
    let looped = "fn f(x: &[f32], y: &mut [f32]) -> f32 {
        let mut sum = 0.0;
        for i in 0..x.len() { if x[i] > 0.5 { y[i] = sum; } else { y[i] = 0.0; } sum += x[i] * x[i]; }
        sum
    }";
    let additions = |source: &str, options: &str| {
        let program = lower_in(source, "f", options).unwrap().program;
        program
            .nodes()
            .iter()
            .filter(|node| matches!(node.op, Op::Add(..)))
            .count()
    };
    assert_eq!(additions(&written_out, "dist(x = range(0, 1))"), 2_000);
    assert_eq!(
        additions(looped, "dist(x = range(0, 1)), len(x = 10000, y = 10000)"),
        10_000
    );
}

#[test]
fn an_enum_adds_inputs_only_if_it_is_read() {
    let source = "enum Link<'a> { End, Next(f32, &'a Link<'a>) }
        struct S<'a> { gain: f32, limit: Option<f32>, spare: Option<f32>, chain: Link<'a> }
        fn f(s: S) -> f32 {
            let first = if let Link::Next(x, _) = s.chain { x } else { 0.0 };
            s.gain * s.limit.unwrap_or(first)
        }";
    let lowered = lower_in(source, "f", "dist(s = uniform(0, 1))").unwrap();
    assert_eq!(
        input_names(&lowered),
        [
            "s.gain",
            "s.limit.0 (Some)",
            "variant of s.limit",
            "s.chain.0 (Next)",
            "variant of s.chain"
        ]
    );
}

#[test]
fn a_float_with_its_own_entry_stays_out_of_a_direction() {
    let source = "fn f(v: [f64; 3]) -> [f64; 3] { v }";
    let lowered = lower_in(source, "f", "dist(v = unit(), v[1] = 7)").unwrap();
    assert_eq!(input_names(&lowered), ["draw for v[0]", "draw for v[2]"]);
    let mut values = Vec::new();
    lowered.program.extend_run(&[3.0, -4.0], &mut values);
    assert_eq!(
        lowered.call_text(&|node| values[node.index()]),
        "f([0.6, 7.0, -0.8])"
    );
}

#[test]
fn a_loop_that_an_integer_ends_is_never_cut() {
    let assumptions = |test: &str| {
        let source = format!(
            "fn f(mut x: f32) -> f32 {{ let mut n = 0; while {test} {{ x *= 0.3; n += 1; }} x }}"
        );
        lower_in(&source, "f", "dist(x = uniform(0, 9))")
            .unwrap()
            .assumptions
            .len()
    };
    assert_eq!(
        [assumptions("n < 200 && x > 1.0"), assumptions("x > 1.0")],
        [0, 1]
    );
}

#[test]
fn one_refusal_names_all_the_consts_without_a_value() {
    let source = "fn f<const N: usize>(x: f32) -> f32 { x * far::GAIN + far::BIAS * N as f32 }";
    let help = lower_in(source, "f", "dist(x = range(0, 1))")
        .unwrap_err()
        .help
        .unwrap();
    assert!(
        help.contains("`given(far::GAIN = ..., far::BIAS = ..., N = ...)`"),
        "{help}"
    );
}

#[test]
fn a_wrapped_simd_vector_is_spelt_through_its_constructor() {
    let source = "use core::arch::x86_64::*;
        #[repr(transparent)] struct V(__m128);
        #[repr(C)] struct Lanes { x: f32, y: f32 }
        impl core::ops::Deref for V {
            type Target = Lanes;
            fn deref(&self) -> &Lanes { unsafe { &*(self as *const Self).cast() } }
        }
        impl V { fn from_xy(y: f32, x: f32) -> Self { Self(unsafe { _mm_setr_ps(x, y, 0.0, 0.0) }) } }
        fn f(v: V) -> f32 { v.x * v.y }";
    let lowered = lower_in(source, "f", "dist(v = range(0, 1))").unwrap();
    let values = lowered.program.run(&[0.25, 0.5]);
    let call = lowered.call_text(&|node| values[node.index()]);
    assert_eq!(call, "f(V::from_xy(0.5, 0.25))");
}
