//! Dependencies from git and from a folder of vendored crates, and builds without Cargo.

use crate::{run, Package};
use std::env::consts::DLL_SUFFIX;
use std::process::Command;

const FROM_GIT: &str = r#"
//- Cargo.toml
[package]
name = "from_git"
edition = "2021"
[workspace]
[dependencies]
gains = { git = "URL" }
probround = { path = ROOT }

//- src/lib.rs
@from_git: gains::gain()

//- origin/Cargo.toml
[workspace]
members = ["gains"]
resolver = "2"
package.edition = "2021"

//- origin/gains/Cargo.toml
[package]
name = "gains"
edition = { workspace = true }

//- origin/gains/src/lib.rs
mod inner { pub fn gain() -> f32 { 2.0 } }
pub use inner::gain;
"#;

#[test]
fn a_git_dependency_is_read() {
    let package = Package::of_fixture("from_git", FROM_GIT);
    let origin = package.0.join("origin");
    for arguments in ["init", "add .", "commit --no-gpg-sign --message first"] {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@localhost"]);
        run(git.args(arguments.split(' ')).current_dir(&origin)).unwrap();
    }
    let path = origin.display().to_string().replace('\\', "/");
    let url = format!("file:///{}", path.trim_start_matches('/'));
    package.edit("Cargo.toml", "URL", &url);
    // Cargo counts even a repository on this disk as the network.
    run(package.command("check").env_remove("CARGO_NET_OFFLINE")).unwrap();
    assert_eq!(package.passed("test --lib"), 1);
}

/// Its dependency has budgets of its own, which fail in every way.
const VENDORED: &str = r#"
//- .cargo/config.toml
registries.shelf.index = "file:///shelf"
source.shelf = { registry = "file:///shelf", replace-with = "vendored" }
source.vendored.directory = "vendor"

//- Cargo.toml
[package]
name = "vendoring"
edition = "2021"
[workspace]
[dependencies]
gains = { version = "1", registry = "shelf" }
probround = { path = ROOT }
[patch.crates-io]
probround = { path = ROOT }

//- src/lib.rs
@vendored: gains::gain()
const _: () = assert!(gains::OVER_ROUND_OFF == VENDORED_ROUND_OFF);
const _: () = assert!(gains::POLE_ROUND_OFF.is_infinite());
const _: () = assert!(gains::REFUSED_ROUND_OFF.is_infinite());
const _: () = assert!(gains::MISSPELT_ROUND_OFF.is_infinite());
const _: () = assert!(gains::STALE_ROUND_OFF.is_infinite());

//- vendor/gains/.cargo-checksum.json
{"files": {}}

//- vendor/gains/Cargo.toml
[package]
name = "gains"
version = "1.0.0"
edition = "2021"
[dependencies]
probround = "*"

//- vendor/gains/src/lib.rs
use probround::round_off;
mod inner;
pub use inner::gain;
#[round_off(dist(x = uniform(1, 2)), budget = 1e-12)]
pub fn over(x: f32) -> f32 { (x + 0.1) * gain() }
#[round_off(dist(x = range(-1, 1)))]
pub fn pole(x: f32) -> f32 { 1.0 / x }
#[round_off(dist(x = uniform(1, 2)))]
pub fn refused(x: f32) -> f32 { x * std::process::id() as f32 }
#[round_off(dist(x = uniform(1, 2)), bugdet = 1)]
pub fn misspelt(x: f32) -> f32 { x * x }
#[round_off(dist(x = uniform(1, 2)), given(inner::GAIN = 3.0))]
pub fn stale(x: f32) -> f32 { x * inner::GAIN }

//- vendor/gains/src/inner.rs
pub const GAIN: f32 = 2.0;
pub fn gain() -> f32 { GAIN }
"#;

#[test]
fn a_vendored_dependency_is_read_and_its_own_budgets_fail_no_build() {
    let package = Package::of_fixture("vendoring", VENDORED);
    assert_eq!(package.passed("test --lib"), 1);
}

const BY_HAND: &str = r#"
//- Cargo.toml
[package]
name = "by_hand"
edition = "2021"
[workspace]
[dependencies]
probround = { path = ROOT }

//- src/lib.rs

//- gains.rs
pub fn gain() -> f32 { 2.0 }

//- user.rs
mod own;
@from_a_module: own::gain()
#[cfg(needs_the_other)]
@from_another_crate: gains::gain()

//- own.rs
pub fn gain() -> f32 { if cfg!(feature = "loud") { 8.0 } else { 2.0 } }
"#;

#[test]
fn without_cargo_modules_are_read_and_other_crates_are_refused() {
    let package = Package::of_fixture("by_hand", BY_HAND);
    let built = run(&mut package.command("check --message-format=json")).unwrap();
    let is_ours = |text: &&str| text.contains("probround_macros-") && text.ends_with(DLL_SUFFIX);
    let macros = format!("probround={}", built.split('"').find(is_ours).unwrap());
    let rustc = |arguments: &str| {
        let mut rustc = Command::new("rustc");
        for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("CARGO_")) {
            rustc.env_remove(name);
        }
        rustc.args(["--edition=2021", "--extern", &macros]);
        run(rustc.args(arguments.split(' ')).current_dir(&package.0))
    };
    rustc("--crate-type=lib gains.rs").unwrap();
    let user = "--crate-type=lib --extern gains=libgains.rlib user.rs";
    let error = rustc(&format!("{user} --cfg needs_the_other")).unwrap_err();
    let reason = "the sources of the crate `gains` were not found";
    assert!(error.contains(reason), "{error}");
    assert!(!error.contains("fn from_a_module"), "{error}");

    package.edit(
        "user.rs",
        "#[test] fn from_another",
        "#[cfg(any())] fn from_another",
    );
    rustc(r#"--test user.rs --cfg feature="loud""#).unwrap();
    let output = run(&mut Command::new(package.0.join("user"))).unwrap();
    assert!(output.contains("1 passed"), "{output}");
}
