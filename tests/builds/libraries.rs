//! The two ways in `docs/build-cost.md` for a library to keep probround from its users.

use crate::{files, Package};

/// The library's own `command` enforces its budget, and a user's build compiles only the library.
fn check(name: &str, tables: &str, condition: &str, command: &str) {
    let library = Package::new(name, tables);
    let source = |budget: &str| {
        format!(
            "#[cfg_attr({condition}, probround::round_off(dist(_ = uniform(0, 1)), budget = {budget}))]
            pub fn lerp(a: f32, b: f32, t: f32) -> f32 {{ a + (b - a) * t }}"
        )
    };
    library.write(&source("1e-7"));
    library.cargo(command, false).unwrap();
    library.write(&source("1e-9"));
    let messages = library.cargo(command, false).unwrap_err();
    assert!(messages.contains("over its budget of 1e-9"), "{messages}");

    let dependency = format!("[dependencies]\n{name} = {{ path = \"../{name}\" }}");
    let user = Package::new(&format!("{name}_user"), &dependency);
    user.write(&format!("pub use {name}::lerp;"));
    user.cargo("build --target-dir target", false).unwrap();
    let built = files(&user.0.join("target/debug/deps"));
    let names = built
        .iter()
        .map(|path| path.file_name().unwrap().to_string_lossy());
    let own: Vec<bool> = names.map(|file| file.contains(name)).collect();
    assert!(!own.is_empty() && !own.contains(&false), "{built:?}");
}

#[test]
fn a_dev_dependency_is_enforced_by_the_tests_alone() {
    let tables = "[dev-dependencies]\nprobround = { path = ROOT }";
    check("by_tests", tables, "test", "check --tests");
}

#[test]
fn a_feature_is_enforced_where_it_is_on() {
    let tables = "[dependencies]\nprobround = { path = ROOT, optional = true }\n\
        [features]\nbudgets = [\"dep:probround\"]";
    check(
        "by_feature",
        tables,
        "feature = \"budgets\"",
        "check --features budgets",
    );
}
