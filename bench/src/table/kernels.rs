//! The tables of the kernels and the inner products.

use super::markdown::markdown;
use crate::case::TOOLS;
use crate::figure::{bound, duration, estimate, geometric_mean};
use crate::measure::{is_below, timings, Row};
use crate::sampling::Model;

/// Each tool beside the default method, on the cases that it has a figure for and under its model.
pub fn tightness(kernels: &[Row]) -> String {
    let line = |name: &str, model, threshold: &dyn Fn(&Row) -> Option<f64>| {
        let pair = |row: &Row| {
            Some((
                threshold(row)? / row.observed[model as usize],
                row.looseness(model),
            ))
        };
        let (theirs, ours): (Vec<f64>, Vec<f64>) = kernels.iter().filter_map(pair).unzip();
        let tighter = theirs
            .iter()
            .zip(&ours)
            .filter(|(theirs, ours)| theirs < ours);
        let unsound = theirs.iter().filter(|&&ratio| is_below(ratio, 1.0));
        vec![
            name.to_owned(),
            theirs.len().to_string(),
            format!("{:.2}", geometric_mean(&theirs)),
            unsound.count().to_string(),
            format!("{:.2}", geometric_mean(&ours)),
            tighter.count().to_string(),
        ]
    };
    let mut lines = vec![
        line("probround", Model::Default, &|row| Some(row.threshold())),
        line("`sampled`", Model::Default, &|row| row.sampled),
        line("`markov`", Model::StoredLiterals, &|row| row.markov),
        line("`central`", Model::StoredLiterals, &|row| row.central),
    ];
    // The default method is not compared with itself.
    lines[0][4..].fill(String::new());
    for (tool, (name, model)) in TOOLS.into_iter().enumerate() {
        lines.push(line(name, model, &|row| row.case.published[tool]));
    }
    let header = [
        "tool",
        "cases",
        "threshold over observed",
        "cases below observed",
        "probround on the same cases",
        "cases below probround",
    ];
    markdown(&header, lines)
}

pub fn time(kernels: &[Row]) -> String {
    let line = |(name, seconds): (String, Vec<f64>)| {
        let count = seconds.len();
        let mean = seconds.iter().sum::<f64>() / count as f64;
        let figures = [mean, seconds[count / 2], seconds[count - 1]].map(duration);
        [name, count.to_string()]
            .into_iter()
            .chain(figures)
            .collect()
    };
    let table = markdown(
        &["tool", "cases", "mean", "median", "slowest"],
        timings(kernels).into_iter().map(line).collect(),
    );
    match kernels.last().and_then(|row| row.unoptimized.megabytes) {
        Some(peak) => format!("{table}\nNo kernel took the process past {peak:.0} MB.\n"),
        None => table,
    }
}

/// A title, and what a row has under it.
type Column = (&'static str, fn(&Row) -> Option<String>);

const NAME: Column = ("case", |row| Some(row.case.name.clone()));
const OBSERVED: Column = ("observed", |row| {
    Some(estimate(row.observed[Model::Default as usize]))
});
const THRESHOLD: Column = ("probround", |row| Some(bound(row.threshold())));
const RATIO: Column = ("ratio", |row| {
    Some(format!("{:.1}", row.looseness(Model::Default)))
});
const MARKOV: Column = ("`markov`", |row| row.markov.map(bound));
const CENTRAL: Column = ("`central`", |row| row.central.map(bound));
const PROBTAYLOR: Column = (TOOLS[0].0, |row| row.case.published[0].map(estimate));
const UNOPTIMIZED: Column = ("unoptimized", |row| Some(duration(row.unoptimized.seconds)));
const OPTIMIZED: Column = ("optimized", |row| Some(duration(row.optimized.seconds)));
const PROBTAYLOR_TIME: Column = ("ProbTaylor's time", |row| {
    row.case.published_seconds[0].map(duration)
});

pub fn inner_products(rows: &[Row]) -> String {
    let thresholds: [Column; 8] = [
        NAME,
        OBSERVED,
        ("all of one sign", |row| row.limit.map(estimate)),
        THRESHOLD,
        RATIO,
        MARKOV,
        CENTRAL,
        PROBTAYLOR,
    ];
    let costs: [Column; 6] = [
        NAME,
        UNOPTIMIZED,
        ("for each term", |row| {
            let terms = (row.case.ranges.len() / 2) as f64;
            Some(format!("{:.0} µs", 1e6 * row.unoptimized.seconds / terms))
        }),
        ("peak memory", |row| {
            Some(format!("{:.0} MB", row.unoptimized.megabytes?))
        }),
        OPTIMIZED,
        PROBTAYLOR_TIME,
    ];
    format!("{}\n{}", by_case(&thresholds, rows), by_case(&costs, rows))
}

pub fn cases(rows: &[Row]) -> String {
    let columns: [Column; 13] = [
        NAME,
        OBSERVED,
        THRESHOLD,
        RATIO,
        MARKOV,
        CENTRAL,
        PROBTAYLOR,
        (TOOLS[1].0, |row| row.case.published[1].map(estimate)),
        (TOOLS[2].0, |row| row.case.published[2].map(estimate)),
        UNOPTIMIZED,
        OPTIMIZED,
        ("Gappa", |row| row.gappa_seconds.map(duration)),
        PROBTAYLOR_TIME,
    ];
    by_case(&columns, rows)
}

fn by_case(columns: &[Column], rows: &[Row]) -> String {
    let header: Vec<_> = columns.iter().map(|column| column.0).collect();
    let line = |row| {
        columns
            .iter()
            .map(|column| column.1(row).unwrap_or_default())
            .collect()
    };
    markdown(&header, rows.iter().map(line).collect())
}
