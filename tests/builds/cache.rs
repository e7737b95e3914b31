//! The cache in real builds. Each kind of damage is tested beside its code, in `probround-macros`.

use crate::{files, shared_target, Package};
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

const SOURCE: &str = r#"
#[probround::round_off(dist(x = uniform(1, 2)), budget = 1e-9)]
pub fn over(x: f32) -> f32 { helper(x) + 0.1 }

#[probround::round_off(dist(x = uniform(-1, 1)), method = "sampled", effort = "quick")]
pub fn undefined(x: f32) -> f32 { x.sqrt() }

fn helper(x: f32) -> f32 { other::shifted(x * 3.0) }

mod other;
"#;

const OTHER_FILE: &str = "pub fn shifted(x: f32) -> f32 { cached_helpers::scaled(x + 5.0) }";
const DEPENDENCY: &str = "pub fn scaled(x: f32) -> f32 { x * 7.0 }";

/// Each entry, and when it was written. They are in the target folder, which `cargo clean` removes.
fn entries() -> Vec<(PathBuf, SystemTime)> {
    let mut entries = files(&shared_target().join("debug/build"));
    entries.retain(|path| {
        path.ancestors()
            .any(|folder| folder.ends_with("out/results"))
    });
    entries.sort();
    let written = |path: PathBuf| (path.clone(), path.metadata().unwrap().modified().unwrap());
    entries.into_iter().map(written).collect()
}

#[test]
fn the_cache_changes_no_message_and_misses_only_on_a_change_of_meaning() {
    let dependency = Package::new("cached_helpers", "");
    dependency.write(DEPENDENCY);
    let package = Package::new(
        "cached",
        "[dependencies]\nprobround = { path = ROOT }\n\
         cached_helpers = { path = \"../cached_helpers\" }",
    );
    let write_other_file = |text: &str| fs::write(package.0.join("src/other.rs"), text).unwrap();
    write_other_file(OTHER_FILE);
    let messages = |source: &str, caches| {
        package.write(source);
        package.cargo("check", caches).unwrap_err()
    };
    for (path, _) in entries() {
        fs::remove_file(path).unwrap();
    }

    let uncached = messages(SOURCE, false);
    assert!(
        uncached.contains("over its budget") && uncached.contains("gives NaN"),
        "{uncached}"
    );
    assert_eq!(entries(), []);
    assert_eq!(messages(SOURCE, true), uncached);
    let first = entries();
    assert_eq!(first.len(), 2);
    assert_eq!(messages(SOURCE, true), uncached);

    let moved = format!("// A new line.\n{}", SOURCE.replace("{ ", "{\n    "));
    assert_ne!(messages(&moved, true), uncached);
    assert_eq!(messages(&moved, true), messages(&moved, false));
    assert_eq!(entries(), first);

    // Each edit of a helper adds one entry, and gives the figure that an empty cache would.
    let (edited, mut earlier) = (SOURCE.replace("3.0", "30.0"), vec![uncached]);
    let mut misses = || {
        let cached = messages(&edited, true);
        assert_eq!(cached, messages(&edited, false));
        assert!(!earlier.contains(&cached), "{cached}");
        earlier.push(cached);
        assert_eq!(entries().len(), earlier.len() + 1);
    };
    misses();
    write_other_file(&OTHER_FILE.replace("5.0", "500.0"));
    misses();
    dependency.write(&DEPENDENCY.replace("7.0", "700.0"));
    misses();

    for (path, _) in entries() {
        fs::write(path, "damaged").unwrap();
    }
    assert_eq!(Some(&messages(&edited, true)), earlier.last());
}
