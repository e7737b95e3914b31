//! Marks what is added to a copied file, so that a compiler's error can be traced to one addition.

use std::ops::Range;

const OPEN: &str = "/*probround:";
const CLOSE: &str = "/*:probround*/";

/// What an addition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// A derive, or anything else that serves no one function.
    Helper,
    /// One way to call the function with this number. Rank 0 is the first that is tried.
    Driver { function: usize, rank: usize },
}

impl Slot {
    /// `code` between the marks of this slot.
    pub fn around(self, code: &str) -> String {
        match self {
            Slot::Helper => format!("{OPEN}*/{code}{CLOSE}"),
            Slot::Driver { function, rank } => format!("{OPEN}{function} {rank}*/{code}{CLOSE}"),
        }
    }

    /// Each slot in `text`, with its bytes.
    pub fn all_in(text: &str) -> impl Iterator<Item = (Slot, Range<usize>)> + '_ {
        text.match_indices(OPEN).filter_map(|(start, _)| {
            let (label, _) = text[start + OPEN.len()..].split_once("*/")?;
            let slot = match label.split_once(' ') {
                Some((function, rank)) => Slot::Driver {
                    function: function.parse().ok()?,
                    rank: rank.parse().ok()?,
                },
                None => Slot::Helper,
            };
            Some((
                slot,
                start..start + text[start..].find(CLOSE)? + CLOSE.len(),
            ))
        })
    }
}

/// Some bytes of a text, and what replaces them.
pub type Edit = (Range<usize>, String);

/// The text after edits that do not overlap. Insertions at one place keep their order.
pub fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
    let (mut result, mut done) = (String::new(), 0);
    for (bytes, replacement) in edits {
        if let Some(kept) = text.get(done..bytes.start) {
            result += kept;
            result += &replacement;
            done = bytes.end;
        }
    }
    result + &text[done..]
}
