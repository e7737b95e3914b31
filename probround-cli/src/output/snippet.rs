//! Shows source lines with marks under them, in the manner of rustc.

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use super::terminal::printable;
use crate::diagnostic::{Located, Message, Severity};
use crate::source::Place;

/// A place, with what is said of it.
pub type Mark<'a> = (AnnotationKind, &'a Place, Option<String>);

/// The message with the source lines that it points at, in colour.
pub fn styled(message: Message<'_>) -> String {
    let Located {
        place,
        labels,
        notes,
        help,
        ..
    } = message.diagnostic;
    let mut marks = vec![(AnnotationKind::Primary, place, None)];
    marks.extend(labels.iter().map(|label| {
        (
            AnnotationKind::Context,
            &label.place,
            Some(label.text.clone()),
        )
    }));
    let level = match message.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let group = level
        .primary_title(&message.diagnostic.message)
        .elements(snippets(marks))
        .elements(
            notes
                .iter()
                .map(|note| Level::NOTE.message(printable(note))),
        )
        .elements(help.iter().map(|help| Level::HELP.message(printable(help))));
    Renderer::styled().render(&[group])
}

/// The lines that hold the marks, for each file in the order of its first mark.
pub fn snippets(mut marks: Vec<Mark<'_>>) -> Vec<Snippet<'_, Annotation<'_>>> {
    let mut snippets = Vec::new();
    while let Some(&(_, first, _)) = marks.first() {
        let here: Vec<_>;
        (here, marks) = marks
            .into_iter()
            .partition(|(_, place, _)| place.is_in(&first.source));
        let source = &*first.source;
        let (start, end) = here
            .iter()
            .fold((usize::MAX, 0), |(start, end), (_, place, _)| {
                (start.min(place.bytes.start), end.max(place.bytes.end))
            });
        let [top, bottom] = [start, end].map(|offset| source.position(offset).0);
        let shown = source.line(top).start..source.line(bottom).end;
        let annotations = here.into_iter().map(|(kind, Place { bytes, .. }, label)| {
            kind.span(bytes.start - shown.start..bytes.end - shown.start)
                .label(label.as_deref().map(printable))
        });
        snippets.push(
            Snippet::source(&source.text[shown.clone()])
                .line_start(top)
                .path(printable(&source.name))
                .annotations(annotations),
        );
    }
    snippets
}
