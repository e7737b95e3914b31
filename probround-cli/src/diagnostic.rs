//! Messages about sources.

use std::ops::Range;
use std::sync::Arc;

use crate::source::{Place, Source};

/// A message whose places are bytes of the one source that is being read.
pub type Diagnostic = probround_syntax::Diagnostic<Range<usize>>;

/// A message each of whose places may lie in any source.
pub type Located = probround_syntax::Diagnostic<Place>;

pub fn fault(message: impl Into<String>, place: Range<usize>) -> Diagnostic {
    Diagnostic::new(place, message)
}

pub fn located(diagnostic: Diagnostic, source: &Arc<Source>) -> Located {
    diagnostic.map(|bytes| Place::new(source, bytes))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

/// A diagnostic, and how grave it is.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub severity: Severity,
    pub diagnostic: &'a Located,
}

impl<'a> Message<'a> {
    /// Where its cause is.
    pub fn place(&self) -> &'a Place {
        &self.diagnostic.place
    }

    /// The text alone, with a line for each note.
    pub fn plain(&self) -> String {
        self.diagnostic
            .render(|place| format!(" ({})", place.locate()))
    }
}
