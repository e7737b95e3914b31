//! Each Rust example of the README and of `docs/` compiles and runs.
//!
//! They cannot be doctests, which have no source file in which to find a struct or a helper.

use std::fs;
use std::path::{Path, PathBuf};

/// The fence of the walk-through's bug, which is one of the files in `tests/ui`.
const FAILING: &str = "```rust,compile_fail";

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap();
    let mut pages: Vec<_> = docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|end| end == "md"));
    pages.push(root.join("README.md"));
    pages.sort();
    pages
}

/// The code of each block that is fenced as `rust`, with a name made of its page and line.
fn examples(page: &Path) -> Vec<(String, String)> {
    let stem = page.file_stem().unwrap().to_string_lossy();
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().map(str::trim).zip(1..);
    let mut examples = Vec::new();
    let is_example = |line: &str| line.starts_with("```rust") && line != FAILING;
    while let Some((fence, number)) = lines.find(|&(line, _)| is_example(line)) {
        let name = format!("{}_line_{number}", stem.to_lowercase().replace('-', "_"));
        assert_eq!(fence, "```rust", "{name} must be plain Rust that compiles");
        let code = lines.by_ref().map(|(line, _)| line);
        let code: Vec<_> = code.take_while(|&line| line != "```").collect();
        examples.push((name, code.join("\n")));
    }
    examples
}

#[test]
fn each_example_runs() {
    let examples: Vec<_> = pages().iter().flat_map(|page| examples(page)).collect();
    assert!(!examples.is_empty());
    let (mut program, mut calls) = (String::from("#![allow(unused)]\n"), String::new());
    for (name, code) in examples {
        program += &match code.contains("fn main()") {
            true => format!("mod {name} {{\n{code}\npub fn run() {{ main() }} }}\n"),
            false => format!("mod {name} {{ pub fn run() {{\n{code}\n}} }}\n"),
        };
        calls += &format!("{name}::run();\n");
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual.rs");
    fs::write(&path, format!("{program}fn main() {{\n{calls}}}\n")).unwrap();
    trybuild::TestCases::new().pass(path);
}

#[test]
fn the_walkthrough_quotes_a_tested_bug_and_its_error() {
    let page = include_str!("../../docs/walkthrough.md");
    let block = |fence| {
        page.split(fence)
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap()
            .trim()
    };
    assert!(include_str!("../ui/walkthrough.rs").contains(block(FAILING)));
    for line in block("```text").lines() {
        assert!(
            include_str!("../ui/walkthrough.stderr").contains(line),
            "{line}"
        );
    }
}
