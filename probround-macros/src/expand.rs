//! From the attribute's input to its output.

use crate::checks::{generated_at, respanned, Checks};
use crate::function::Function;
use crate::host::{self, Home};
use crate::invocation::Invocation;
use crate::{cache, constant, fallback, message, trail, wrapped};
use probround_core::Report;
use probround_syntax::lower::Assertion;
use probround_syntax::options::Level;
use probround_syntax::{wording, Assessment, Diagnostic, Options, Placement, Trace};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::panic::{catch_unwind, AssertUnwindSafe};
use syn::ext::IdentExt;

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

fn analyzed(invocation: &mut Invocation) -> TokenStream {
    let (function, mint) = (&invocation.function, Box::new(|_| Span::call_site()));
    let assessed = host::at_home((function, &invocation.options), mint, &mut |home| {
        invocation.placement = Placement::of(&function.signature.ident, &home.surroundings());
        assess(function, &invocation.options, home)
    });
    let invocation = &*invocation;
    let again = |home: &Home| assess(function, &invocation.options, home);
    let assessment = match assessed {
        Ok(assessment) => assessment,
        Err(refusal) => {
            let error = trail::followed(invocation, *refusal, &|home| Some(*again(home).err()?));
            return fallback::expand(invocation, None, &error);
        }
    };
    let analysis = cache::analyze(&assessment.lowered.program, &assessment.options.settings);
    let complain = |assessment: &Assessment| assessment.traced_complaint(analysis.as_ref());
    let complaint = complain(&assessment).map(|complaint| {
        trail::followed(invocation, complaint, &|home| complain(&again(home).ok()?))
    });
    match (analysis, complaint) {
        (Ok(report), complaint) => with_threshold(invocation, &assessment, &report, complaint),
        (Err(error), complaint) => {
            let complaint = complaint.unwrap_or_else(|| assessment.no_threshold(&error));
            fallback::expand(invocation, Some(assessment.lowered.format), &complaint)
        }
    }
}

fn assess(
    function: &Function,
    options: &TokenStream,
    home: &Home,
) -> Result<Assessment, Box<Diagnostic<Trace>>> {
    let (original, surroundings) = (wrapped::original(function, home), home.surroundings());
    let function = original.as_ref().unwrap_or(function);
    let traced = |error: Diagnostic| error.map(Trace::from);
    let options = Options::of_function(options.clone(), &function.signature, &surroundings);
    let (options, body) = (options.map_err(traced)?, function.block().map_err(traced)?);
    Assessment::new(&function.signature, &body, &options, &surroundings).map_err(|refusal| {
        let mut error = refusal.traced();
        if let Some(name) = wrapped::wrapper(function) {
            error.help = vec![format!(
                "put `#[round_off]` above `#[{name}]`, which has rewritten this function"
            )];
        }
        error.into()
    })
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
