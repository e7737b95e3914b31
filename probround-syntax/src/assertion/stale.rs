//! Tells of a const that differs from what `given(...)` says, with both values.
//!
//! Only the compiler knows the const's own value, and a panic in a constant can print nothing but a
//! string. So the assertion carries the `const fn` in `sentence.rs`, which writes the number out.

use super::Assertion;
use crate::scope::segments;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Path;

/// Room for an `i128` and its sign, which is more than any float needs.
const LONGEST_NUMBER: usize = 40;

/// What `given(...)` states, as it is to be printed.
pub(crate) enum Stated {
    Float(String),
    Integer(i128),
    /// A `bool`, or more than one number.
    Other,
}

/// Asserts `is_right`, which says that the const at `path` is as stated.
pub(crate) fn assertion(
    path: &Path,
    stated: Stated,
    is_right: TokenStream,
    span: Span,
) -> Assertion {
    let name = segments(path).join("::");
    // Assertions that say the same are merged.
    let message = format!(
        "`{name}` is not what `given(...)` says; its type counts too, and a suffix such as \
            `1.5f32` states that"
    );
    let found = match stated {
        Stated::Float(text) => Some((
            text,
            quote!(#path.to_bits() as i128, ::core::mem::size_of_val(&#path)),
        )),
        Stated::Integer(integer) => Some((integer.to_string(), quote!(#path as i128, 0))),
        Stated::Other => None,
    };
    let details = found.and_then(|(stated, found)| {
        let function: TokenStream = include_str!("sentence.rs").parse().ok()?;
        let start = format!("`given(...)` says that `{name}` is {stated}, but it is ");
        let room = start.len() + LONGEST_NUMBER;
        Some(quote!(({ #function probround_sentence })(&mut [0; #room], #start, #found)))
    });
    Assertion {
        details,
        ..Assertion::new(is_right, message, span)
    }
}

#[test]
fn a_number_is_written_with_the_fewest_digits_that_give_it_back() {
    let text = |bits: i128, size| {
        super::sentence::probround_sentence(&mut [0; LONGEST_NUMBER], "", bits, size).to_owned()
    };
    let single = |x: f32| text(x.to_bits().into(), 4);
    assert_eq!(text(i128::MIN, 0), i128::MIN.to_string());
    assert_eq!(
        [1.12, -300.0, 0.0, 0.001, 1e-9, f32::NEG_INFINITY, f32::NAN].map(single),
        ["1.12f32", "-300f32", "0f32", "0.001f32", "1e-9f32", "-inf", "NaN"]
    );
    for step in 0..2_000u64 {
        let bits = step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        for double in [bits, bits >> 52 << 52, bits >> 40].map(f64::from_bits) {
            let written = text(double.to_bits().into(), 8);
            let read = written.trim_end_matches("f64").parse::<f64>().unwrap();
            assert!(
                read == double || double.is_nan(),
                "{written} for {double:e}"
            );
        }
    }
}
