//! The table of the everyday functions.

use super::markdown::markdown;
use crate::everyday::Row;
use crate::figure::{bound, duration, estimate, geometric_mean};

pub fn table(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let ratio = |threshold: f64| format!("{:.1}", threshold / row.observed);
        vec![
            row.name.to_owned(),
            estimate(row.observed),
            row.proved.map_or("none".to_owned(), bound),
            row.proved.map(ratio).unwrap_or_default(),
            row.sampled.map(ratio).unwrap_or_default(),
            duration(row.unoptimized_seconds),
        ]
    };
    let header = [
        "function",
        "observed",
        "probround",
        "ratio",
        "ratio with `sampled`",
        "unoptimized",
    ];
    let ratios = |threshold: fn(&Row) -> Option<f64>| -> Vec<f64> {
        let ratio = |row: &Row| Some(threshold(row)? / row.observed);
        rows.iter().filter_map(ratio).collect()
    };
    let (proved, sampled) = (ratios(|row| row.proved), ratios(|row| row.sampled));
    let seconds: f64 = rows.iter().map(|row| row.unoptimized_seconds).sum();
    format!(
        "{}\nOf these {} functions, {} get a proved threshold. The geometric mean of their ratios is\n\
         **{:.1}**, and the mean time is {}. With `method = \"sampled\"`, {} get a threshold, and the\n\
         geometric mean is {:.1}.\n",
        markdown(&header, rows.iter().map(line).collect()),
        rows.len(),
        proved.len(),
        geometric_mean(&proved),
        duration(seconds / rows.len() as f64),
        sampled.len(),
        geometric_mean(&sampled),
    )
}
