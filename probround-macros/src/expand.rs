//! From the attribute's input to its output.

use crate::checks::Checks;
use crate::function::Function;
use crate::{cache, constant, fallback, host, message};
use probround_core::Report;
use probround_syntax::options::Level;
use probround_syntax::{wording, Assessment, Diagnostic, Options};
use proc_macro2::TokenStream;
use quote::quote;
use std::panic::{catch_unwind, AssertUnwindSafe};
use syn::ext::IdentExt;

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let function = match Function::parse(item.clone()) {
        Ok(function) => function,
        Err(error) => return [item, message::error(&error)].into_iter().collect(),
    };
    catch_unwind(AssertUnwindSafe(|| analyzed(&function, &options)))
        .unwrap_or_else(|_| Err(crashed(&function)))
        .unwrap_or_else(|error| fallback::expand(&function, options, None, &error))
}

fn analyzed(function: &Function, written: &TokenStream) -> Result<TokenStream, Diagnostic> {
    let signature = &function.signature;
    let surroundings = host::surroundings(&signature.ident);
    let options = Options::of_function(written.clone(), signature, &surroundings)?;
    let assessment = Assessment::new(signature, &function.block()?, &options, &surroundings)?;
    Ok(
        match cache::analyze(&assessment.lowered.program, &options.settings) {
            Ok(report) => with_threshold(function, &assessment, &report),
            Err(error) => {
                let (format, error) = (assessment.lowered.format, assessment.no_threshold(&error));
                fallback::expand(function, written.clone(), Some(format), &error)
            }
        },
    )
}

fn with_threshold(function: &Function, assessment: &Assessment, report: &Report) -> TokenStream {
    let Assessment {
        name,
        options,
        lowered,
        ..
    } = assessment;
    let over_budget = assessment.over_budget(report);
    let (error, warning) = match options.level {
        Level::Deny => (over_budget.as_ref().map(message::error), None),
        Level::Warn => (None, over_budget.as_ref()),
    };
    let Checks {
        items,
        mut statements,
    } = Checks::new(&lowered.assertions, warning, host::placement(name));
    statements.extend(lowered.type_check.clone());
    let mut doc_section = assessment.doc_section(report);
    if !function.has_documentation() {
        // Rustdoc takes the first paragraph for the summary, even if that is a heading.
        doc_section = format!("{}\n{doc_section}", wording::summary(report));
    }
    let Some(const_name) = options.name.for_function(name) else {
        let function = function.emit(&doc_section, &quote!(#items #statements));
        return quote!(#function #error);
    };

    let mut value = constant::value(report.threshold, lowered.format);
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
