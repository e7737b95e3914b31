//! Runs the real binary on scratch crates and formula files.

mod browser;
mod check;
mod compiled;
mod explain;
mod formats;
mod formulas;
mod fpcore;
mod release;
mod report;
mod sample;
mod support;
