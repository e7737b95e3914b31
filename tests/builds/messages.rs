//! Blame and refusals point into a helper's own file, and name the calls on the way.

use crate::Package;

const FIXTURE: &str = r#"
//- Cargo.toml
[package]
name = "pointing"
edition = "2021"
[workspace]
[dependencies]
probround = { path = ROOT }
shapes = { path = "shapes" }

//- src/lib.rs
mod between;
#[probround::round_off(dist(x = uniform(1, 2)), budget = 1e-9)]
pub fn blamed(x: f32) -> f32 { between::doubled(x) }
#[probround::round_off(dist(x = uniform(1, 2)))]
pub fn refused(x: f32) -> f32 { between::scaled(x) }

//- src/between.rs
pub fn doubled(x: f32) -> f32 { 2.0 * shapes::square(x) }
pub fn scaled(x: f32) -> f32 { shapes::scale() * x }

//- shapes/Cargo.toml
[package]
name = "shapes"
edition = "2021"

//- shapes/src/lib.rs
pub fn square(side: f32) -> f32 {
    side * side
}
pub fn scale() -> f32 {
    std::process::id() as f32
}
"#;

const BLAME: &str = "
note: 100% of the error: multiplication in `square`
--> shapes/src/lib.rs:2:10
2 |     side * side
|          ^
= reached from src/lib.rs:3:41 through `doubled`
";

const REFUSAL: &str = "
note: the cause is inside `scale`
--> shapes/src/lib.rs:5:19
5 |     std::process::id() as f32
|                   ^^
= `scale` is reached from src/between.rs:2:40
= `scaled` is reached from src/lib.rs:5:42
";

#[test]
fn messages_lead_through_another_file_into_another_crate() {
    let package = Package::of_fixture("pointing", FIXTURE);
    let messages = package.cargo("check", false).unwrap_err();
    let lines: Vec<_> = messages.lines().map(str::trim_start).collect();
    let unindented = lines.join("\n").replace('\\', "/");
    assert!(unindented.contains(BLAME), "{messages}");
    assert!(unindented.contains(REFUSAL), "{messages}");
}
