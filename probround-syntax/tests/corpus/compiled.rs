//! Compiles the snippets of each edition as the modules of one program, and runs it.

use crate::snippet::Snippet;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

/// The crates that are modelled and not read, so that snippets can check the models.
const DEPENDENCIES: &str = r#"
arrayvec = "0.7"
bytemuck = "1"
libm = "0.2"
log = { version = "0.4", features = ["kv"] }
num-traits = "0.2"
smallvec = "1"
tracing = { version = "0.1", default-features = false }
"#;

const REPORT: &str = r#"
fn report<T: Into<f64>>(name: &str, f: fn(f32, f32) -> T) {
    for &[x, y] in INPUTS {
        match std::panic::catch_unwind(|| f(x, y).into()) {
            Ok(result) => println!("= {} {}", name, result.to_bits()),
            Err(_) => println!("= {} panics", name),
        }
    }
}
"#;

/// Leaves a file alone if it has this text, so that Cargo does not build it again.
fn write(path: &Path, text: &str) {
    if std::fs::read_to_string(path).ok().as_deref() != Some(text) {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
}

fn write_package(folder: &Path, edition: &str, snippets: &[Snippet], inputs: &[[f32; 2]]) {
    let (mut modules, mut calls) = (String::new(), String::new());
    for snippet in snippets.iter().filter(|own| own.edition == edition) {
        let name = snippet.module();
        let source = snippet
            .compiled
            .replace("crate::", &format!("crate::{name}::"));
        write(&folder.join(format!("src/{name}.rs")), &source);
        modules += &format!("mod {name};\n");
        calls += &format!("report({name:?}, {name}::f);\n");
    }
    let main = format!(
        "#![allow(warnings)]\n{modules}{REPORT}const INPUTS: &[[f32; 2]] = &{inputs:?};\n\
        fn main() {{\nstd::panic::set_hook(Box::new(|_| ()));\n{calls}}}\n"
    );
    write(&folder.join("src/main.rs"), &main);
    let manifest = format!(
        "[package]\nname = \"corpus{edition}\"\nedition = \"{edition}\"\n[dependencies]{DEPENDENCIES}"
    );
    write(&folder.join("Cargo.toml"), &manifest);
}

/// By module, each snippet's result on each of the `inputs`, unless it panics.
pub fn results(snippets: &[Snippet], inputs: &[[f32; 2]]) -> BTreeMap<String, Vec<Option<f64>>> {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("corpus");
    let editions: BTreeSet<_> = snippets.iter().map(|own| own.edition.as_str()).collect();
    let members = Vec::from_iter(&editions);
    let manifest = format!(
        "[workspace]\nresolver = \"3\"\nmembers = {members:?}\n[profile.dev]\ndebug = false\n"
    );
    write(&root.join("Cargo.toml"), &manifest);
    for edition in &editions {
        write_package(&root.join(edition), edition, snippets, inputs);
    }
    let mut results = BTreeMap::<_, Vec<_>>::new();
    for edition in editions {
        let output = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--target-dir", "target", "--bin"])
            .arg(format!("corpus{edition}"))
            .current_dir(&root)
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            if let Some((name, bits)) = line.strip_prefix("= ").and_then(|own| own.split_once(' '))
            {
                let result = bits.parse().ok().map(f64::from_bits);
                results.entry(name.to_owned()).or_default().push(result);
            }
        }
    }
    results
}
