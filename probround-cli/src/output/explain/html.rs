//! An explanation as one page that needs no other file and runs no script.

use std::collections::BTreeSet;
use std::ops::Range;

use probround_core::{ErrorUnit, Report};
use probround_syntax::figure;
use probround_syntax::wording::{promise, worst_case};

use super::{percent, plot, Explanation, Part};
use crate::check::{Errors, Verdict};
use crate::finding::{Finding, Status};
use crate::output::sentence;
use crate::source::Source;
use crate::units::{bound, threshold};

/// The lines shown on each side of an operation in a helper.
const CONTEXT_LINES: usize = 2;

pub fn page(findings: &[Finding<'_>], sections: &[String]) -> String {
    let title = match findings {
        [only] => format!("Round-off of {}", escaped(&only.case.path)),
        _ => "Round-off".to_owned(),
    };
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n{}<footer>Written by cargo probround {}</footer>\n</body>\n</html>\n",
        include_str!("page.css"),
        sections.concat(),
        env!("CARGO_PKG_VERSION"),
    )
}

/// All that the page says of one function. `errors` is absent if it cannot be run.
pub fn section(explanation: &Explanation<'_>, errors: Option<&Errors>) -> String {
    let finding = explanation.finding;
    let verdict = errors
        .zip(finding.problem())
        .map(|(errors, problem)| errors.judge(None, None, &problem.settings));
    let tone = if finding.status == Status::Ok {
        "good"
    } else {
        "bad"
    };
    let mut html = format!(
        "<article>\n<h1>{} <span class=\"status {tone}\">{}</span></h1>\n<p class=\"quiet\">{}</p>\n",
        escaped(&finding.case.path),
        finding.status.words(),
        escaped(&finding.case.location()),
    );
    if let Some(report) = finding.report() {
        html += &format!(
            "<p>{}</p>\n{}",
            escaped(&promise(report).replace("**", "")),
            figures(finding, report, verdict.as_ref())
        );
    }
    html.extend(finding.message().map(|message| {
        format!(
            "<pre class=\"message\">{}: {}</pre>\n",
            escaped(&message.place().locate()),
            escaped(&message.plain())
        )
    }));
    html += &format!(
        "<h2>{}</h2>\n{}{}",
        if explanation.is_of_answers() {
            "The comparisons and roundings that flip"
        } else {
            "Where the error comes from"
        },
        listing(explanation),
        shares(explanation)
    );
    if let Some(report) = finding.report().filter(|_| !explanation.is_of_answers()) {
        html += &format!(
            "<h2>Threshold against confidence</h2>\n{}",
            plot::figure(&explanation.curve, report, finding.budget(), errors)
        );
    }
    let mut lists = explanation.lists();
    lists.extend(verdict.map(|verdict| ("The worst draw", vec![sentence(&verdict.worst_run())])));
    html += "<div class=\"lists\">\n";
    for (heading, points) in lists {
        let points: Vec<String> = points
            .iter()
            .map(|point| format!("<li>{}</li>", prose(point)))
            .collect();
        html += &format!(
            "<section><h2>{heading}</h2><ul>{}</ul></section>\n",
            points.concat()
        );
    }
    html + "</div>\n</article>\n"
}

fn figures(finding: &Finding<'_>, report: &Report, verdict: Option<&Verdict>) -> String {
    let at = match report.unit {
        ErrorUnit::Probability => String::new(),
        _ => format!(" at {}", figure::percent(report.confidence)),
    };
    let tiles = [
        (format!("Threshold{at}"), Some(threshold(report))),
        (
            format!("Observed{at}"),
            verdict.map(|verdict| bound(verdict.observed, report.unit)),
        ),
        ("Budget".to_owned(), finding.budget().map(figure::plain)),
        ("Worst case".to_owned(), Some(worst_case(report))),
    ];
    let tiles = tiles.into_iter().filter_map(|(name, value)| {
        let value = value?;
        let class = if value.starts_with(char::is_alphabetic) {
            " class=\"words\""
        } else {
            ""
        };
        Some(format!("<div><dt>{name}</dt><dd{class}>{value}</dd></div>"))
    });
    format!("<dl>{}</dl>\n", tiles.collect::<String>())
}

/// The function and the lines of helpers that matter, with each share beside its operation.
fn listing(explanation: &Explanation<'_>) -> String {
    let case = explanation.finding.case;
    let mut html = file_listing(explanation, &case.source, Some(&case.extent));
    let mut shown = BTreeSet::from([&case.source.name]);
    for source in explanation.parts.iter().map(|part| &part.place.source) {
        if shown.insert(&source.name) {
            html += &format!("<p class=\"quiet\">{}</p>\n", escaped(&source.name));
            html += &file_listing(explanation, source, None);
        }
    }
    html
}

/// The lines of one file: those of the function, if it is there, and those around each operation.
fn file_listing(
    explanation: &Explanation<'_>,
    source: &Source,
    function: Option<&Range<usize>>,
) -> String {
    let line_of = |offset| source.position(offset).0;
    let mut parts: Vec<&Part<'_>> = explanation
        .parts
        .iter()
        .filter(|part| part.place.is_in(source))
        .collect();
    parts.sort_by_key(|part| part.place.bytes.start);
    let mut lines: BTreeSet<usize> = function
        .into_iter()
        .flat_map(|bytes| line_of(bytes.start)..=line_of(bytes.end))
        .collect();
    for start in parts.iter().map(|part| part.place.bytes.start) {
        if !function.is_some_and(|bytes| bytes.contains(&start)) {
            let (line, last) = (line_of(start), line_of(source.text.len()));
            lines
                .extend(line.saturating_sub(CONTEXT_LINES).max(1)..=last.min(line + CONTEXT_LINES));
        }
    }
    let mut html = "<table class=\"source\">\n".to_owned();
    for &line in &lines {
        if Some(&line) != lines.first() && !lines.contains(&(line - 1)) {
            html += "<tr><th>&#8942;</th><td></td></tr>\n";
        }
        html += &format!(
            "<tr><th>{line}</th><td>{}</td></tr>\n",
            marked(source, line, &parts)
        );
    }
    html + "</table>\n"
}

fn marked(source: &Source, line: usize, parts: &[&Part<'_>]) -> String {
    let (mut rest, mut html) = (source.line(line), String::new());
    for part in parts {
        if rest.contains(&part.place.bytes.start) {
            let end = part.place.bytes.end.min(rest.end);
            html += &format!(
                "{}<mark style=\"--share:{:.2}\" title=\"{}\">{}<sup>{}</sup></mark>",
                escaped(&source.text[rest.start..part.place.bytes.start]),
                part.fraction,
                escaped(part.description),
                escaped(&source.text[part.place.bytes.start..end]),
                escaped(&percent(part.fraction)),
            );
            rest.start = end;
        }
    }
    html + &escaped(&source.text[rest])
}

fn shares(explanation: &Explanation<'_>) -> String {
    let rows = explanation.parts.iter().map(|part| {
        let (line, column) = part.place.position();
        let place = match part.place.is_in(&explanation.finding.case.source) {
            true => format!("{line}:{column}"),
            false => escaped(&part.place.locate()),
        };
        format!(
            "<tr><td>{} <span class=\"quiet\">{place}</span></td><td class=\"share\">{}</td>\
             <td class=\"bar\"><div style=\"width:{:.1}%\"></div></td></tr>\n",
            prose(part.description),
            escaped(&percent(part.fraction)),
            part.fraction * 100.0,
        )
    });
    let remainder = explanation
        .remainder()
        .map(|sentence| format!("<p class=\"quiet\">{}</p>\n", escaped(&sentence)));
    format!(
        "<table class=\"shares\">\n{}</table>\n{}",
        rows.collect::<Vec<_>>().concat(),
        remainder.unwrap_or_default()
    )
}

/// `text` with what stands between backquotes as code.
fn prose(text: &str) -> String {
    let parts = text.split('`').map(escaped).enumerate();
    parts
        .map(|(at, part)| {
            if at % 2 == 1 {
                format!("<code>{part}</code>")
            } else {
                part
            }
        })
        .collect()
}

/// `text` as it must be written in an element or a quoted attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
