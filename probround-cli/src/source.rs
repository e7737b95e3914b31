//! The one place where files are read and decoded.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use probround_syntax::Diagnostic;

/// The largest file that is read.
const MAX_BYTES: u64 = 16 << 20;

/// Decoded text with no byte-order mark and with `\n` for `\r\n`, as rustc sees it.
#[derive(Debug)]
pub struct Source {
    /// The path as it is shown.
    pub name: String,
    /// Absolute. Absent for text that is in no file.
    pub path: Option<PathBuf>,
    pub text: String,
    line_starts: Vec<usize>,
}

/// A file that could not be decoded, with as much of it as could.
#[derive(Debug)]
pub struct Unreadable {
    pub source: Source,
    pub fault: Diagnostic<Range<usize>>,
}

/// Some bytes of a source.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub bytes: Range<usize>,
}

impl Place {
    pub fn new(source: &Arc<Source>, bytes: Range<usize>) -> Self {
        Place {
            source: Arc::clone(source),
            bytes,
        }
    }

    /// The line and column at which it starts.
    pub fn position(&self) -> (usize, usize) {
        self.source.position(self.bytes.start)
    }

    /// `file:line:column`
    pub fn locate(&self) -> String {
        let (line, column) = self.position();
        format!("{}:{line}:{column}", self.source.name)
    }

    pub fn is_in(&self, source: &Source) -> bool {
        self.source.name == source.name
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes && self.is_in(&other.source)
    }
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        // A lone `\r` ends a line only in a file that has no other line ending.
        let text = if text.contains('\n') {
            text
        } else {
            text.replace('\r', "\n")
        };
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Source {
            name: name.into(),
            path: None,
            line_starts: std::iter::once(0).chain(breaks).collect(),
            text,
        }
    }

    pub fn read(path: &Path) -> Result<Self, Box<Unreadable>> {
        let source = Self::read_from(shown(path), std::fs::File::open(path))?;
        Ok(Source {
            path: std::path::absolute(path).ok(),
            ..source
        })
    }

    pub fn read_from(
        name: String,
        reader: std::io::Result<impl std::io::Read>,
    ) -> Result<Self, Box<Unreadable>> {
        use std::io::Read;
        let mut bytes = Vec::new();
        let message =
            match reader.and_then(|reader| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
                Ok(length) if length as u64 <= MAX_BYTES => return Self::decode(name, &bytes),
                Ok(_) => format!("the file is larger than {} MiB", MAX_BYTES >> 20),
                Err(error) => format!("cannot read the file: {error}"),
            };
        Err(Box::new(Unreadable {
            source: Source::new(name, ""),
            fault: Diagnostic::new(0..0, message),
        }))
    }

    fn decode(name: String, bytes: &[u8]) -> Result<Self, Box<Unreadable>> {
        // Source opens with an ASCII character, so a zero byte beside it tells an unmarked encoding.
        let (encoding, (text, complete)) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                ("UTF-8 or UTF-16", (String::new(), false))
            }
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => ("UTF-16", utf16(bytes, u16::from_le_bytes)),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => ("UTF-16", utf16(bytes, u16::from_be_bytes)),
            _ => ("UTF-8", utf8(bytes)),
        };
        if complete {
            return Ok(Source::new(name, &text));
        }
        let source = Source::new(name, &format!("{text}{}", char::REPLACEMENT_CHARACTER));
        let end = source.text.len();
        let place = end - char::REPLACEMENT_CHARACTER.len_utf8()..end;
        let fault = Diagnostic::new(place, format!("the file is not valid {encoding} here"))
            .help("save it as UTF-8");
        Err(Box::new(Unreadable { source, fault }))
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self
            .text
            .get(self.line_starts[line - 1]..offset)
            .unwrap_or("");
        (line, before.chars().count() + 1)
    }

    /// The bytes of a line, from 1, without its ending.
    pub fn line(&self, number: usize) -> Range<usize> {
        self.line_starts[number - 1]
            ..self
                .line_starts
                .get(number)
                .map_or(self.text.len(), |next| next - 1)
    }
}

/// The text up to the first fault, and whether that is all of it.
fn utf8(bytes: &[u8]) -> (String, bool) {
    let chunk = bytes.utf8_chunks().next();
    chunk.map_or((String::new(), true), |chunk| {
        (chunk.valid().to_owned(), chunk.invalid().is_empty())
    })
}

/// The text up to the first fault, and whether that is all of it.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
    let complete = 2 * text.encode_utf16().count() == bytes.len();
    (text, complete)
}

/// The path from the current directory if it lies under it, so that terminals and CI can link to it.
fn shown(path: &Path) -> String {
    let here = std::env::current_dir()
        .and_then(|here| here.canonicalize())
        .unwrap_or_else(|_| PathBuf::new());
    let path = path
        .strip_prefix(here)
        .or_else(|_| path.strip_prefix("."))
        .unwrap_or(path);
    path.display()
        .to_string()
        .replace(std::path::MAIN_SEPARATOR, "/")
}
