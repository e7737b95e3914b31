//! Formulas that are in no crate.
//!
//! `text` and `fpcore` parse into one `tree`. `inputs` gives each argument a distribution, from the
//! `request`, its declaration or the `precondition`, and `lower` turns the tree into a program.

mod arrays;
mod calls;
mod choice;
mod control;
mod declare;
mod ends;
mod fpcore;
mod inputs;
mod linear;
mod lower;
mod number;
mod operators;
mod precision;
mod precondition;
mod ranges;
mod request;
mod sexpr;
mod shape;
mod text;
mod tree;

#[cfg(test)]
pub use tree::MAX_DEPTH;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use crate::args::Analyze;
use crate::case::{contained, Case, Inventory, Problem, Site};
use crate::diagnostic::{located, Diagnostic};
use crate::source::{Place, Source};
use crate::Failure;
use inputs::Inputs;
use lower::Lowering;
use precision::Precision;
use precondition::Precondition;
use probround_core::{Builder, Format};
use request::Request;
use tree::{Formula, Parsed};

pub fn read(analyze: &Analyze) -> Result<Inventory, Failure> {
    let request = Request::of(&analyze.flags)?;
    let mut sources = Vec::new();
    if let Some(text) = &analyze.expr {
        sources.push((
            analyze.name.clone().unwrap_or_else(|| "expr".to_owned()),
            Ok(Source::new("<expr>", text)),
        ));
    }
    for path in &analyze.files {
        sources.push(if path == Path::new("-") {
            (
                "stdin".to_owned(),
                Source::read_from("<stdin>".to_owned(), Ok(std::io::stdin())),
            )
        } else if path.exists() && !path.is_dir() {
            (
                path.file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned(),
                Source::read(path),
            )
        } else {
            return Err(Failure(format!(
                "there is no file `{}`\nhelp: give a formula itself with `--expr`",
                path.display()
            )));
        });
    }
    let mut inventory = Inventory::default();
    let mut unused: Vec<_> = request
        .options
        .dist
        .iter()
        .filter(|entry| !entry.place.is_default())
        .collect();
    for (stem, source) in sources {
        let source = match source {
            Ok(source) => Arc::new(source),
            Err(unreadable) => {
                inventory.cases.push(Case::unreadable(*unreadable));
                unused.clear();
                continue;
            }
        };
        let (all, default) = parse(&source.text);
        let programs = by_identifier(&all);
        for (index, parsed) in all.iter().enumerate() {
            // An entry may be meant for a formula that could not be read.
            unused.retain(|entry| {
                parsed
                    .formula
                    .as_ref()
                    .is_ok_and(|formula| !inputs::has(formula, &entry.place))
            });
            let unnamed = || {
                if all.len() == 1 {
                    stem.clone()
                } else {
                    format!("{stem}:{}", index + 1)
                }
            };
            let name = parsed.name.clone().unwrap_or_else(unnamed);
            inventory.cases.push(Case {
                path: name.clone(),
                name,
                cfg: Vec::new(),
                root: None,
                source: Arc::clone(&source),
                span: parsed.span.clone(),
                extent: parsed.extent.clone(),
                settings: Some(request.options.settings),
                problem: contained(&Place::new(&source, parsed.span.clone()), || {
                    problem(parsed, &programs, &source, default, &request)
                        .map_err(|fault| located(fault, &source))
                }),
            });
        }
    }
    match unused.first() {
        Some(entry) => Err(Failure(format!(
            "`--dist` names `{}`, which is no input of any formula",
            entry.place
        ))),
        None => Ok(inventory),
    }
}

/// The formulas of a text, and the precision of those that name none.
fn parse(text: &str) -> (Vec<Parsed>, Format) {
    if fpcore::recognizes(text) {
        return (fpcore::parse(text), Format::F64);
    }
    let formula = text::parse(text);
    let span = formula.as_ref().map_or_else(
        |fault| fault.place.clone(),
        |formula| formula.body.span.clone(),
    );
    (
        vec![Parsed {
            name: None,
            identifier: None,
            span,
            extent: 0..text.trim_end().len(),
            formula,
        }],
        Format::F32,
    )
}

/// The programs that others can call, by their names in lower case.
fn by_identifier(all: &[Parsed]) -> HashMap<String, &Parsed> {
    all.iter()
        .filter_map(|parsed| Some((parsed.identifier.as_ref()?.to_ascii_lowercase(), parsed)))
        .collect()
}

fn problem(
    parsed: &Parsed,
    programs: &HashMap<String, &Parsed>,
    source: &Arc<Source>,
    default: Format,
    request: &Request,
) -> Result<Problem, Diagnostic> {
    let formula: &Formula = parsed.formula.as_ref().map_err(Diagnostic::clone)?;
    let precision = match (request.format, &formula.precision) {
        (None, Some(word)) => Precision::named(word)?,
        (chosen, _) => Precision::Float(chosen.unwrap_or(default)),
    };
    let precondition = Precondition::of(formula);
    let inputs = Inputs::of(formula, &precondition, &source.text, request)?;
    let options = &request.options;
    let mut lowering = Lowering::new(
        Builder::new(options.literals, options.inputs),
        precision,
        lower::MAX_STEPS,
    );
    lowering.programs = Some(programs);
    lowering
        .callers
        .push(parsed.identifier.as_deref().unwrap_or_default());
    lowering.is_precision_chosen = request.format.is_some();
    lowering.declare(&inputs, &precondition.facts, options.inputs)?;
    let (program, sites) = lowering.finish(&formula.body, options.settings.unit)?;
    let site = |(bytes, description)| Site {
        place: Place::new(source, bytes),
        description,
        calls: Vec::new(),
    };
    Ok(Problem {
        program,
        settings: options.settings,
        level: options.level,
        sites: sites.into_iter().map(site).collect(),
        budget_span: parsed.span.clone(),
        method_span: parsed.span.clone(),
        inputs: inputs.spellings(),
        assumptions: inputs.assumptions,
        conditions: Vec::new(),
        call: None,
    })
}
