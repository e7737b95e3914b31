//! From the attribute's input to its output.

use crate::checks::{generated_at, respanned, Checks};
use crate::function::Function;
use crate::host::{self, Home};
use crate::{cache, constant, fallback, message, places, wrapped};
use probround_core::Report;
use probround_syntax::lower::{Assertion, Helper, Refusal};
use probround_syntax::options::Level;
use probround_syntax::{wording, Assessment, Diagnostic, Options, Placement};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::panic::{catch_unwind, AssertUnwindSafe};
use syn::ext::IdentExt;

/// One use of the attribute.
pub struct Invocation {
    pub function: Function,
    pub options: TokenStream,
    pub placement: Placement,
}

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let function = match Function::parse(item.clone()) {
        Ok(function) => function,
        Err(_) if host::is_dependency() => return item,
        Err(error) => return [item, message::error(&error)].into_iter().collect(),
    };
    let mut invocation = Invocation {
        function,
        options,
        placement: Placement::default(),
    };
    catch_unwind(AssertUnwindSafe(|| analyzed(&mut invocation)))
        .unwrap_or_else(|_| fallback::expand(&invocation, None, &crashed(&invocation.function)))
}

/// Why a function has no program.
enum Failure {
    Options(Diagnostic),
    Code(Refusal),
}

fn analyzed(invocation: &mut Invocation) -> TokenStream {
    let (function, mint) = (&invocation.function, Box::new(|_| Span::call_site()));
    let assessed = host::at_home((function, &invocation.options), mint, &mut |home| {
        invocation.placement = Placement::of(&function.signature.ident, &home.surroundings());
        assess(function, &invocation.options, home)
    });
    let mut assessment = match assessed {
        Ok(assessment) => assessment,
        Err(Failure::Options(error)) => return fallback::expand(invocation, None, &error),
        Err(Failure::Code(mut refusal)) => {
            place_helpers(
                invocation,
                refusal.helper.as_deref_mut().into_iter().collect(),
            );
            return fallback::expand(invocation, None, &refusal.into());
        }
    };
    let analysis = cache::analyze(&assessment.lowered.program, &assessment.options.settings);
    let mut complaint = assessment.complaint(analysis.as_ref());
    if complaint.is_some() && place_helpers(invocation, assessment.lowered.helpers()) {
        complaint = assessment.complaint(analysis.as_ref());
    }
    match (analysis, complaint) {
        (Ok(report), complaint) => with_threshold(invocation, &assessment, &report, complaint),
        (Err(error), complaint) => {
            let complaint = complaint.unwrap_or_else(|| assessment.no_threshold(&error));
            fallback::expand(invocation, Some(assessment.lowered.format), &complaint)
        }
    }
}

fn assess(function: &Function, options: &TokenStream, home: &Home) -> Result<Assessment, Failure> {
    let (original, surroundings) = (wrapped::original(function, home), home.surroundings());
    let function = original.as_ref().unwrap_or(function);
    let options = Options::of_function(options.clone(), &function.signature, &surroundings);
    let (options, body) = (
        options.map_err(Failure::Options)?,
        function.block().map_err(Failure::Options)?,
    );
    Assessment::new(&function.signature, &body, &options, &surroundings).map_err(Failure::Code)
}

/// Gives the helpers of a refusal, or of all the sites, their places. Tells whether there are any.
fn place_helpers(invocation: &Invocation, helpers: Vec<&mut Helper>) -> bool {
    if helpers.is_empty() || host::is_dependency() {
        return false;
    }
    let Invocation {
        function, options, ..
    } = invocation;
    let found = places::of_helpers(
        function,
        options,
        &|home| match assess(function, options, home) {
            Ok(mut again) => again
                .lowered
                .helpers()
                .iter()
                .map(|helper| helper.span)
                .collect(),
            Err(Failure::Code(refusal)) => {
                refusal.helper.iter().map(|helper| helper.span).collect()
            }
            Err(Failure::Options(_)) => Vec::new(),
        },
    );
    for (helper, place) in helpers.into_iter().zip(found) {
        helper.place = place.as_ref().and_then(places::shown);
    }
    true
}

fn with_threshold(
    invocation: &Invocation,
    assessment: &Assessment,
    report: &Report,
    over_budget: Option<Diagnostic>,
) -> TokenStream {
    let (function, is_dependency) = (&invocation.function, host::is_dependency());
    let Assessment {
        name,
        options,
        lowered,
        ..
    } = assessment;
    let over_budget = over_budget.filter(|_| !is_dependency);
    let over_budget = over_budget.map(|complaint| message::for_host(&complaint, invocation));
    let (error, warning) = match options.level {
        Level::Deny => (over_budget.as_ref().map(message::error), None),
        Level::Warn => (None, over_budget.as_ref()),
    };
    let mut value = constant::value(report.threshold, lowered.format);
    let mut checks = Checks::default();
    if is_dependency {
        // What the compiler was to confirm decides the const, and fails no build.
        let infinity = constant::value(f64::INFINITY, lowered.format);
        for Assertion {
            condition, span, ..
        } in &lowered.assertions
        {
            let condition = respanned(condition.clone(), generated_at(*span));
            value = quote!(if #condition { #value } else { #infinity });
        }
    } else {
        checks = Checks::new(&lowered.assertions, warning, invocation.placement);
        checks.statements.extend(lowered.type_check.clone());
    }
    let Checks { items, statements } = checks;
    let mut doc_section = assessment.doc_section(report);
    if !function.has_documentation() {
        // Rustdoc takes the first paragraph for the summary, even if that is a heading.
        doc_section = format!("{}\n{doc_section}", wording::summary(report));
    }
    let Some(const_name) = options.name.for_function(name) else {
        let function = function.emit(&doc_section, &quote!(#items #statements));
        return quote!(#function #error);
    };

    if !items.is_empty() {
        value = quote!({ #items #value });
    }
    let promise = wording::promise(report);
    let doc = format!(
        "The round-off threshold of `{}`.\n\n{promise}",
        name.unraw()
    );
    let constant = constant::item(function, const_name, &doc, lowered.format, &value);
    let function = function.emit(&doc_section, &statements);
    quote!(#function #constant #error)
}

fn crashed(function: &Function) -> Diagnostic {
    Diagnostic::new(
        function.signature.ident.span(),
        "the analysis of this function crashed",
    )
    .note("this is a bug in probround; please report it with the function's source")
}
