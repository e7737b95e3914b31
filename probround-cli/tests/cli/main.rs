//! Runs the real binary on scratch crates and formula files.

mod browser;
mod check;
mod compiled;
mod crates;
mod explain;
#[path = "../../../tests/builds/fixture.rs"]
mod fixture;
mod formats;
mod formulas;
mod fpcore;
mod release;
mod report;
mod sample;
mod support;
