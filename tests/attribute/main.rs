//! The attribute as a user meets it. These are one program because each costs a link.

mod answers;
mod consts;
mod elsewhere;
mod emitted;
mod exact;
mod generics;
mod inputs;
mod manual;
mod strict;
#[path = "../support/mod.rs"]
mod support;

/// Each file in `tests/ui` makes one mistake. After a deliberate change of wording, run with
/// `TRYBUILD=overwrite` and read the difference.
#[test]
fn each_mistake_gives_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
