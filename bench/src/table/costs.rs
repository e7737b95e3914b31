//! The tables of what the sampled method and a user's builds take.

use super::markdown::markdown;
use crate::builds::{Builds, Usage};
use crate::figure::duration;

pub fn sampling(rows: &[(String, [f64; 2])]) -> String {
    let line = |(name, [slow, fast]): &(String, [f64; 2])| {
        vec![name.clone(), duration(*slow), duration(*fast)]
    };
    markdown(
        &["function", "unoptimized", "optimized"],
        rows.iter().map(line).collect(),
    )
}

pub fn builds(builds: &Builds) -> String {
    let method = |&(method, [analyzed, unchanged]): &(&str, [f64; 2])| {
        vec![
            format!("`{method}`"),
            duration(analyzed),
            duration(unchanged),
        ]
    };
    let line = |(name, usage): &(String, Usage)| {
        let memory = usage
            .megabytes
            .map(|megabytes| format!("{megabytes:.0} MB"));
        vec![
            name.clone(),
            duration(usage.seconds),
            memory.unwrap_or_default(),
        ]
    };
    format!(
        "{}\n{}",
        markdown(
            &["method", "a new or changed kernel", "an unchanged kernel"],
            builds.kernels.iter().map(method).collect()
        ),
        markdown(
            &["what is added to `cargo check`", "time", "memory"],
            builds.reading.iter().map(line).collect()
        ),
    )
}
