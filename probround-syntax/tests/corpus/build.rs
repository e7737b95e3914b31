//! The build that a snippet is read in: one file, its edition, and the width of a pointer.

use crate::snippet::Snippet;
use probround_syntax::scope::build::{Origin, Unit};
use probround_syntax::scope::{Build, Codebase, Index, SourceFile};
use proc_macro2::Span;
use std::path::Path;

const ROOT: &str = "src/lib.rs";

struct OneFile {
    source: String,
    edition: u16,
}

impl Build for OneFile {
    fn unit(&mut self, _: &str) -> Result<Unit, String> {
        Ok(Unit {
            name: String::new(),
            root: Some(ROOT.into()),
            edition: self.edition,
            origin: Origin::Lone,
        })
    }

    fn dependency(&mut self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn holds(&mut self, _: &str, name: &str, value: Option<&str>) -> Option<bool> {
        (name == "target_pointer_width").then(|| value == Some(&usize::BITS.to_string()))
    }

    fn variable(&mut self, _: &str, _: &str) -> Option<String> {
        None
    }

    fn read(&mut self, path: &Path) -> Option<String> {
        (path == Path::new(ROOT)).then(|| self.source.clone())
    }
}

pub fn file_of(snippet: &Snippet) -> SourceFile {
    let build = OneFile {
        source: snippet.source.clone(),
        edition: snippet.edition.parse().unwrap(),
    };
    // Only Latin letters are known to be in Unicode's normal form.
    let if_normal = |text: &str| {
        text.chars()
            .all(|letter| letter < '\u{300}')
            .then(|| text.to_owned())
    };
    let index = Index::new(Box::new(build), if_normal);
    let codebase = Codebase::new(index, Box::new(|_| Span::call_site()));
    SourceFile::in_crate(&codebase, ROOT, Path::new(ROOT), &[]).unwrap()
}
