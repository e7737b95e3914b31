//! The one way from an annotated function to its threshold, for the attribute and the command alike.

use crate::diagnostic::{Diagnostic, Extent};
use crate::lower::{lower, Helper, Lowered, Refusal, RefusalKind};
use crate::options::Options;
use crate::scope::Surroundings;
use crate::wording::{Anchor, Subject};
use probround_core::{Error, Example, Origin, Report};
use syn::ext::IdentExt;
use syn::{Block, Ident, Signature};

/// A function that is ready for the analyzer, and that puts the analyzer's answer into words.
///
/// The caller runs [`probround_core::analyze`] on `lowered.program` and `options.settings`, which
/// unlike spans can go to another thread. The report's threshold is the value of the const.
#[derive(Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// The function's name.
    pub name: Ident,
    /// Its attribute.
    pub options: Options,
    /// Its program, and the way back to its source.
    pub lowered: Lowered,
}

/// A place in the annotated function, and where it leads if the matter lies in a helper.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Some tokens of the function or its attribute.
    pub extent: Extent,
    /// The token of the helper, and the calls on the way to it.
    pub helper: Option<Helper>,
}

impl From<Extent> for Trace {
    fn from(extent: Extent) -> Self {
        Self {
            extent,
            helper: None,
        }
    }
}

impl Assessment {
    /// Lowers the function with this signature and body.
    ///
    /// # Errors
    ///
    /// Refuses code that cannot be modelled, and options that do not fit it.
    pub fn new(
        signature: &Signature,
        body: &Block,
        options: &Options,
        surroundings: &Surroundings<'_>,
    ) -> Result<Self, Refusal> {
        let mut lowered = lower(signature, body, options, surroundings)?;
        for assertion in &options.assertions {
            // A const that is named twice is still one mistake.
            if lowered
                .assertions
                .iter()
                .all(|known| known.message != assertion.message)
            {
                lowered.assertions.push(assertion.clone());
            }
        }
        Ok(Self {
            name: signature.ident.clone(),
            options: options.clone(),
            lowered,
        })
    }

    /// The `# Round-off` section of the function's documentation: Markdown after a blank line.
    pub fn doc_section(&self, report: &Report) -> String {
        self.word(|subject| subject.doc_section(&self.options, &self.lowered, report))
    }

    /// The message for an analysis that failed or is over its budget; `None` if it is neither.
    /// [`Options::level`] says whether an exceeded budget is an error.
    pub fn complaint(&self, analysis: Result<&Report, &Error>) -> Option<Diagnostic> {
        Some(self.traced_complaint(analysis)?.map(|trace| trace.extent))
    }

    /// The [`complaint`](Self::complaint), with places that lead on into helpers.
    pub fn traced_complaint(&self, analysis: Result<&Report, &Error>) -> Option<Diagnostic<Trace>> {
        let call = |example: &Example| {
            let values = self.lowered.program.run(&example.inputs);
            self.lowered.call_text(&|value| values[value.index()])
        };
        let message = self.word(|subject| subject.complaint(analysis, &call))?;
        Some(message.map(|anchor| self.locate(anchor)))
    }

    /// The [`complaint`](Self::complaint) about a report.
    pub fn over_budget(&self, report: &Report) -> Option<Diagnostic> {
        self.complaint(Ok(report))
    }

    /// The [`complaint`](Self::complaint) about an error.
    pub fn no_threshold(&self, error: &Error) -> Diagnostic {
        self.complaint(Err(error))
            .expect("every error has a message")
    }

    /// Hands `say` this function as the subject of a message.
    pub fn word<T>(&self, say: impl FnOnce(Subject<'_>) -> T) -> T {
        say(Subject {
            name: &self.name.unraw().to_string(),
            settings: &self.options.settings,
            describe: &|origin| self.describe(origin),
            program: &self.lowered.program,
        })
    }

    /// An operation, with the helper that holds it: "multiplication in `dot`".
    fn describe(&self, origin: Origin) -> String {
        let Some(site) = self.lowered.site(origin) else {
            return "operation".to_owned();
        };
        match &site.helper {
            Some(helper) => format!("{} in `{}`", site.description, helper.name),
            None => site.description.clone(),
        }
    }

    fn locate(&self, anchor: Anchor) -> Trace {
        let whole = Extent::from(self.name.span());
        match anchor {
            Anchor::Whole => whole.into(),
            Anchor::Budget => self.options.extents.budget.into(),
            Anchor::Method => self.options.extents.method.into(),
            Anchor::Operation(origin) => {
                self.lowered
                    .site(origin)
                    .map_or(whole.into(), |site| Trace {
                        extent: site.span.into(),
                        helper: site.helper.clone(),
                    })
            }
        }
    }
}

impl Refusal {
    /// The message, at a place that leads on into the helper that holds the cause.
    pub fn traced(self) -> Diagnostic<Trace> {
        let place = Trace {
            extent: self.span.into(),
            helper: self.helper.map(|helper| *helper),
        };
        let mut diagnostic = Diagnostic::new(place, self.message);
        diagnostic.help.extend(self.help);
        diagnostic.lacks_source = self.kind == RefusalKind::NoSource;
        diagnostic
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        let mut diagnostic = refusal.traced();
        let inside = diagnostic.place.helper.take();
        let inside = inside.map(|helper| format!("the cause is inside `{}`", helper.name));
        diagnostic.notes.extend(inside);
        diagnostic.map(|trace| trace.extent)
    }
}
