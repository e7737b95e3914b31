//! Reads what the attributes of an item say of it.

use super::{CrateId, Index};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, plain, split, symbol_at, Token};

pub const MACRO_USE: u8 = 1;
pub const MACRO_EXPORT: u8 = 2;
pub const LOCAL_INNER_MACROS: u8 = 4;
/// It has an attribute that may be a macro.
pub const REWRITTEN: u8 = 8;
pub const DERIVES: u8 = 16;
pub const NO_STD: u8 = 32;
/// A `cfg` that cannot be known decides which file it has.
pub const UNKNOWN_PATH: u8 = 64;
/// It has an attribute with the name of a macro that leaves its meaning alone.
pub const WRAPPED: u8 = 128;

/// The attributes of the compiler and its tools that leave the meaning of an item alone, by their
/// first segment.
const INERT: &str = "allow automatically_derived bench cfg clippy cold coverage deny deprecated \
    derive diagnostic doc expect export_name forbid ignore inline link_section macro_use must_use \
    no_implicit_prelude no_mangle non_exhaustive path repr rust_analyzer rustfmt should_panic \
    target_feature test track_caller unsafe warn";

/// The macros that leave the meaning of an item alone, each with the crate that defines it.
pub const WRAPPERS: [(&str, &str); 3] = [
    ("instrument", "tracing_attributes"),
    ("no_panic", "no_panic"),
    ("wasm_bindgen", "wasm_bindgen_macro"),
];

/// Which of [`REWRITTEN`] and [`WRAPPED`] an attribute sets whose path starts and ends so.
pub fn effect(first: &str, last: &str) -> u8 {
    match first {
        "inline" | "must_use" => 0,
        _ if last == "round_off" || INERT.split(' ').any(|inert| inert == first) => 0,
        _ if WRAPPERS.iter().any(|(name, _)| *name == last) => WRAPPED,
        _ => REWRITTEN,
    }
}

/// What the attributes of an item say, with those of the calls that wrote it.
#[derive(Clone, Default)]
pub struct Attributes {
    pub is_off: bool,
    /// Whether a `cfg` that cannot be known may leave it out.
    pub is_maybe: bool,
    /// The options that keep it in, as they are shown to the user.
    pub conditions: Vec<Symbol>,
    pub flags: u8,
    /// The literal of `#[path]`.
    pub path: Symbol,
}

impl Index {
    /// Adds the attributes that start at `at`, outer or else inner ones, and gives the index after them.
    pub(super) fn read_attributes(
        &mut self,
        krate: CrateId,
        (tokens, mut at): (&[Token], usize),
        is_inner: bool,
        into: &mut Attributes,
    ) -> usize {
        while symbol_at(tokens, at) == POUND && (symbol_at(tokens, at + 1) == NOT) == is_inner {
            let group = at + 1 + is_inner as usize;
            let meta = inside(tokens, group);
            if !into.is_off && symbol_at(meta, 0) != DOC {
                let flags = into.flags;
                self.attribute(krate, &plain(meta), true, into);
                // Macros cannot be inner attributes.
                into.flags &= if is_inner { flags | !REWRITTEN } else { !0 };
            }
            at = after(tokens, group);
        }
        at
    }

    fn attribute(
        &mut self,
        krate: CrateId,
        meta: &[Token],
        is_certain: bool,
        into: &mut Attributes,
    ) {
        let end = grammar::path(meta, 0, false).unwrap_or(0);
        let (name, arguments) = (symbol_at(meta, 0), inside(meta, end));
        let holds = match self.symbols.text(name) {
            "cfg" => self.evaluate(krate, arguments, &mut into.conditions),
            "test" | "bench" if end == 1 => {
                let test = self.symbols.of("test");
                self.option(krate, test, NONE)
            }
            "cfg_attr" => {
                let parts = split(arguments);
                // Most add only lints and docs, and are not worth a question to the build.
                let mut probe = Attributes::default();
                for part in parts.iter().skip(1) {
                    self.attribute(krate, part, false, &mut probe);
                }
                if probe.is_maybe || probe.flags != 0 {
                    let holds = self.evaluate(krate, parts[0], &mut Vec::new());
                    for part in parts.iter().skip(1).filter(|_| holds != Some(false)) {
                        self.attribute(krate, part, is_certain && holds.is_some(), into);
                    }
                }
                return;
            }
            other => {
                into.flags |= match other {
                    "macro_use" => MACRO_USE,
                    "macro_export" if arguments.is_empty() => MACRO_EXPORT,
                    "macro_export" => MACRO_EXPORT | LOCAL_INNER_MACROS,
                    "derive" => DERIVES,
                    "no_std" => NO_STD,
                    "path" if !is_certain => UNKNOWN_PATH,
                    "path" if into.path == NONE => {
                        into.path = symbol_at(meta, 2);
                        0
                    }
                    _ => effect(
                        other,
                        self.symbols.text(symbol_at(meta, end.wrapping_sub(1))),
                    ),
                };
                return;
            }
        };
        into.is_off |= is_certain && holds == Some(false);
        into.is_maybe |= holds.is_none() || (holds == Some(false) && !is_certain);
    }
}
