//! Takes an annotated function through the attribute's own front end.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use probround_core::Origin;
use probround_syntax::lower::{Helper, Refusal};
use probround_syntax::scope::{Position, SourceFile};
use probround_syntax::{check_nesting, Assessment, Extent, Options, Surroundings};
use proc_macro2::{Ident, LineColumn, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::ImplItemFn;

use super::attribute::Attribute;
use crate::case::{contained, Case, Problem, Site};
use crate::diagnostic::{fault, located, Diagnostic};
use crate::source::{Place, Source};

/// An item that has the attribute.
pub struct Function {
    /// Absent if the item is no function.
    pub name: Option<Ident>,
    /// The modules, types and functions around it.
    pub around: Vec<String>,
    pub cfg: Vec<String>,
    pub attribute: Attribute,
    /// All that follows its attributes.
    pub tokens: Vec<TokenTree>,
}

impl Function {
    pub fn case(&self, source: &Arc<Source>, file: &SourceFile, root: Option<&Path>) -> Case {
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
        let mut lower = || {
            let item = self.parse()?;
            let LineColumn { line, column } = item.sig.ident.span().start();
            let surroundings = Surroundings::Loaded {
                file,
                position: Position { line, column },
            };
            let options =
                Options::of_function(self.attribute.arguments(), &item.sig, &surroundings)
                    .map_err(|error| self.placed(error))?;
            settings = Some(options.settings);
            let assessment = Assessment::new(&item.sig, &item.block, &options, &surroundings);
            Ok(self.problem(assessment.map_err(|refusal| self.refused(refusal))?, source))
        };
        let problem = contained(&Place::new(source, span.clone()), || {
            lower().map_err(|fault| located(fault, source))
        });
        Case {
            path: [&self.around[..], std::slice::from_ref(&name)]
                .concat()
                .join("::"),
            name,
            cfg: self.cfg.clone(),
            root: root.map(Path::to_owned),
            source: Arc::clone(source),
            extent: self.attribute.span.start..end,
            settings,
            problem,
            span,
        }
    }

    fn refused(&self, refusal: Refusal) -> Diagnostic {
        let inside = refusal.helper.as_deref().and_then(in_helper);
        let mut diagnostic = self.placed(refusal.into());
        diagnostic.place = inside.unwrap_or(diagnostic.place);
        diagnostic
    }

    fn problem(&self, assessment: Assessment, source: &Arc<Source>) -> Problem {
        let sites = (0..).map(Origin).map_while(|origin| {
            let site = assessment.lowered.site(origin)?;
            let own = Place::new(source, self.bytes(site.span.into()));
            let (place, calls) = match site.helper.as_ref().and_then(in_helper) {
                Some(bytes) => (Place::new(source, bytes), vec![own]),
                None => (own, Vec::new()),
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

    fn parse(&self) -> Result<ImplItemFn, Diagnostic> {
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
        syn::parse2(tokens).map_err(|error| self.placed(error.into()))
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

/// Unlike the attribute, the command can point into a helper.
fn in_helper(helper: &Helper) -> Option<Range<usize>> {
    Some(helper.span.byte_range()).filter(|place| !place.is_empty())
}
