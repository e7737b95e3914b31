//! Takes an annotated function through the attribute's own front end.

use std::ops::Range;
use std::sync::Arc;

use probround_core::Origin;
use probround_syntax::lower::Refusal;
use probround_syntax::scope::Position;
use probround_syntax::{check_nesting, Assessment, Extent, Options, Surroundings};
use proc_macro2::{Ident, LineColumn, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::ImplItemFn;

use super::attribute::Attribute;
use super::code::{normalized, Code};
use super::packages::Crate;
use crate::case::{contained, Case, Problem, Site};
use crate::diagnostic::{fault, located, Diagnostic, Located};
use crate::source::{Place, Source};

/// The most calls that a refusal points at. A recursion has far more.
const MAX_CALLS: usize = 8;

/// An item that has the attribute.
pub struct Function {
    /// Absent if the item is no function.
    pub name: Option<Ident>,
    /// The modules, types and functions around it.
    pub around: Vec<String>,
    /// The predicates of its own `cfg` and `cfg_attr` attributes.
    pub cfg: Vec<String>,
    /// Those, and the predicates of all that is around it.
    pub assumed: Vec<String>,
    pub attribute: Attribute,
    /// All that follows its attributes.
    pub tokens: Vec<TokenTree>,
}

impl Function {
    pub fn case(&self, source: &Arc<Source>, code: &Code, krate: Option<&Crate>) -> Case {
        let name = self
            .name
            .as_ref()
            .map_or("(no function)".to_owned(), |name| name.unraw().to_string());
        let span = self
            .name
            .as_ref()
            .map_or(self.attribute.span.clone(), |name| name.span().byte_range());
        let end = self
            .tokens
            .last()
            .map_or(span.end, |last| last.span().byte_range().end);
        let mut settings = None;
        let problem = contained(&Place::new(source, span.clone()), || {
            let item = self.parse(source).map_err(|fault| located(fault, source))?;
            let LineColumn { line, column } = item.sig.ident.span().start();
            let position = Position { line, column };
            let file = source
                .path
                .as_ref()
                .and_then(|path| code.file(krate, path, &self.assumed, position));
            let surroundings =
                file.as_ref()
                    .map_or(Surroundings::Unknown, |file| Surroundings::Loaded {
                        file,
                        position,
                    });
            let options = Options::of_function(
                self.spelt(self.attribute.arguments(), source),
                &item.sig,
                &surroundings,
            )
            .map_err(|error| located(self.placed(error), source))?;
            settings = Some(options.settings);
            match Assessment::new(&item.sig, &item.block, &options, &surroundings) {
                Ok(assessment) => Ok(self.problem(assessment, source, code)),
                Err(refusal) => Err(self.refused(refusal, source, code)),
            }
        });
        Case {
            path: [&self.around[..], std::slice::from_ref(&name)]
                .concat()
                .join("::"),
            name,
            cfg: self.cfg.clone(),
            root: krate.map(|krate| krate.root.clone()),
            source: Arc::clone(source),
            extent: self.attribute.span.start..end,
            settings,
            problem,
            span,
        }
    }

    /// Unlike the attribute, the command can point into a helper, and at each call on the way.
    fn refused(&self, mut refusal: Refusal, source: &Arc<Source>, code: &Code) -> Located {
        let helper = refusal.helper.take();
        let mut diagnostic = located(self.placed(refusal.into()), source);
        if let Some(helper) = helper {
            diagnostic.place = self.place(helper.span, source, code);
            for (name, &span) in helper
                .calls
                .iter()
                .zip(&helper.call_spans)
                .rev()
                .take(MAX_CALLS)
            {
                let name = if name.contains(' ') {
                    name.clone()
                } else {
                    format!("`{name}`")
                };
                diagnostic = diagnostic.label(
                    self.place(span, source, code),
                    format!("{name} is reached from here"),
                );
            }
        }
        diagnostic
    }

    /// Where a token of this function or of a helper is written.
    fn place(&self, span: Span, source: &Arc<Source>, code: &Code) -> Place {
        code.place(span)
            .unwrap_or_else(|| Place::new(source, self.bytes(span.into())))
    }

    fn problem(&self, assessment: Assessment, source: &Arc<Source>, code: &Code) -> Problem {
        let sites = (0..).map(Origin).map_while(|origin| {
            let site = assessment.lowered.site(origin)?;
            let place_of = |&span: &Span| self.place(span, source, code);
            let (place, calls) = match &site.helper {
                Some(helper) => (
                    place_of(&helper.span),
                    helper.call_spans.iter().map(place_of).collect(),
                ),
                None => (place_of(&site.span), Vec::new()),
            };
            Some(Site {
                place,
                description: assessment.word(|subject| (subject.describe)(origin)),
                calls,
            })
        });
        let sites = sites.collect();
        Problem::of(assessment, sites, |extent| self.bytes(extent))
    }

    fn parse(&self, source: &Source) -> Result<ImplItemFn, Diagnostic> {
        let Some(name) = &self.name else {
            return Err(fault(
                "`#[round_off]` applies to functions only",
                self.attribute.span.clone(),
            ));
        };
        let Some((TokenTree::Group(body), head)) = self.tokens.split_last() else {
            return Err(fault(
                "this function has no body to analyze",
                name.span().byte_range(),
            ));
        };
        for part in [head.iter().cloned().collect(), body.stream()] {
            check_nesting(part).map_err(|error| self.placed(error))?;
        }
        let tokens: TokenStream = self.tokens.iter().cloned().collect();
        syn::parse2(self.spelt(tokens, source)).map_err(|error| self.placed(error.into()))
    }

    /// Some of its tokens, spelt as the compiler would hand them to the attribute.
    fn spelt(&self, tokens: TokenStream, source: &Source) -> TokenStream {
        let end = self
            .tokens
            .last()
            .map_or(0, |last| last.span().byte_range().end);
        match source.text.get(self.attribute.span.start..end) {
            Some(text) if !text.is_ascii() && check_nesting(tokens.clone()).is_ok() => {
                normalized(tokens)
            }
            _ => tokens,
        }
    }

    fn placed(&self, diagnostic: probround_syntax::Diagnostic) -> Diagnostic {
        diagnostic.map(|extent| self.bytes(extent))
    }

    /// A span with no place is the call site, which for an attribute is the attribute.
    fn bytes(&self, extent: Extent) -> Range<usize> {
        Some(extent.span().byte_range())
            .filter(|bytes| bytes.end > 0)
            .unwrap_or_else(|| self.attribute.span.clone())
    }
}
