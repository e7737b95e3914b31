//! Writes into a message the places in helpers that it is about, and the calls that lead there.

use crate::host::{self, Home};
use crate::invocation::Invocation;
use crate::places;
use crate::quotation::Quotation;
use probround_syntax::lower::Helper;
use probround_syntax::scope::Place;
use probround_syntax::{Diagnostic, Trace};
use proc_macro2::Span;

/// The most calls that a message names on one way. A recursion has far more.
const MAX_CALLS: usize = 8;

/// The diagnostic with all its other places in its text. `again` must make it anew from a fresh
/// reading of the function, which is how the places in other code are found.
pub fn followed(
    invocation: &Invocation,
    mut diagnostic: Diagnostic<Trace>,
    again: &dyn Fn(&Home) -> Option<Diagnostic<Trace>>,
) -> Diagnostic {
    let spans = helper_spans(&diagnostic);
    let is_wanted = spans.iter().any(|&span| places::is_elsewhere(span)) && !host::is_dependency();
    let lower = |home: &Home| again(home).as_ref().map_or_else(Vec::new, helper_spans);
    let found =
        is_wanted.then(|| places::of_helpers(&invocation.function, &invocation.options, &lower));
    let mut trail = Trail {
        invocation,
        places: found.flatten().unwrap_or_default().into_iter(),
    };

    if let Some(helper) = &diagnostic.place.helper {
        diagnostic.message += &trail.cause(helper);
    }
    for label in std::mem::take(&mut diagnostic.labels) {
        diagnostic.message += &format!("\nnote: {}{}", label.text, trail.label(&label.place));
    }
    diagnostic.map(|trace| trace.extent)
}

/// The token of each helper in the message, each followed by the calls on the way to it.
fn helper_spans(diagnostic: &Diagnostic<Trace>) -> Vec<Span> {
    let labels = diagnostic.labels.iter().map(|label| &label.place);
    let mut spans = Vec::new();
    for trace in std::iter::once(&diagnostic.place).chain(labels) {
        if let Some(helper) = &trace.helper {
            spans.push(helper.span);
            spans.extend(&helper.call_spans);
        }
    }
    spans
}

struct Trail<'a> {
    invocation: &'a Invocation,
    /// Those of [`helper_spans`] that are still to come.
    places: std::vec::IntoIter<Option<Place>>,
}

impl Trail<'_> {
    /// The helper's line, and then a line for each call, from the innermost outward.
    fn cause(&mut self, helper: &Helper) -> String {
        let mut text = format!("\nnote: the cause is inside {}", named(&helper.name));
        let (Some(own), calls) = self.quotations(helper) else {
            return text;
        };
        text += &own.to_string();
        for (name, call) in helper.calls.iter().zip(calls).rev().take(MAX_CALLS) {
            if let Some(call) = call {
                let (margin, name, address) = (own.margin(), named(name), call.address());
                text += &format!("\n{margin} = {name} is reached from {address}");
            }
        }
        text
    }

    /// The line of an operation, and in one more the way to it.
    fn label(&mut self, trace: &Trace) -> String {
        let own = trace
            .helper
            .as_ref()
            .and_then(|helper| self.quotations(helper).0);
        let call = self.in_function(trace.extent.start);
        let (Some(helper), Some(own), Some(call)) = (&trace.helper, &own, &call) else {
            return own
                .or(call)
                .map_or_else(String::new, |only| only.to_string());
        };
        let mut text = format!("{own}\n{} = reached from {}", own.margin(), call.address());
        let between = &helper.calls[..helper.calls.len().saturating_sub(1)];
        for (at, name) in between.iter().take(MAX_CALLS).enumerate() {
            text += if at == 0 { " through " } else { ", " };
            text += &named(name);
        }
        text
    }

    /// Those of the next helper's token and of its calls.
    fn quotations(&mut self, helper: &Helper) -> (Option<Quotation>, Vec<Option<Quotation>>) {
        let mut next = |span: Span| match self.places.next().flatten() {
            _ if !places::is_elsewhere(span) => self.in_function(span),
            place => Quotation::of_place(&place?),
        };
        let own = next(helper.span);
        (own, helper.call_spans.iter().copied().map(next).collect())
    }

    /// In an editor a span has no position, so its token is looked for in the function's file.
    fn in_function(&self, span: Span) -> Option<Quotation> {
        if !host::is_editor() {
            return Some(Quotation::of_span(span));
        }
        let Invocation {
            function, options, ..
        } = self.invocation;
        let mint = Box::new(|_| Span::call_site());
        Quotation::of_place(&host::at_home((function, options), mint, &mut |home| {
            places::in_function(function, home, span)
        })?)
    }
}

/// A name in backticks, or a phrase as it is.
fn named(name: &str) -> String {
    match name.contains(' ') {
        true => name.to_owned(),
        false => format!("`{name}`"),
    }
}
