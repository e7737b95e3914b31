//! Runs the real binary on scratch crates and formula files.

mod check;
mod compiled;
mod explain;
mod formats;
mod formulas;
mod fpcore;
mod report;
#[allow(dead_code)]
mod sample;
mod support;
