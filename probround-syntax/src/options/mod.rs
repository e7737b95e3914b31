//! The arguments of the attribute.

mod args;
mod consts;
mod dist;
mod distribution;
mod given;
mod name;
mod number;
mod place;
mod spelling;
mod value;
mod written;

pub use args::Args;
pub(crate) use consts::{Function, Kind};
pub use dist::{DistEntry, Draw};
pub(crate) use given::Given;
pub use name::ConstName;
pub use place::{Place, Step};

use crate::assertion::Assertion;
use crate::diagnostic::{Diagnostic, Extent};
use crate::gather::Gather;
use crate::Placement;
use consts::Consts;
use probround_core::{Format, Inputs, Literals, Settings};
use proc_macro2::TokenStream;
use syn::Meta;
use value::{assignments, choice, list, ungrouped};
use written::Written;

/// The arguments of one `#[round_off(...)]`, each valid by itself. Whether they fit the function
/// is found when it is lowered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The entries of `dist(...)`, in order.
    pub dist: Vec<DistEntry>,
    /// What makes the arguments out of the draws, if they are not the draws themselves.
    pub args: Option<Args>,
    /// The entries of `len(...)`.
    pub(crate) len: Vec<Length>,
    /// The entries of `given(...)`.
    pub(crate) given: Vec<Given>,
    /// `F32` or `F64`: the type of generic floats and of aliases that cannot be seen.
    pub precision: Option<Format>,
    /// What an input means.
    pub inputs: Inputs,
    /// What a literal means.
    pub literals: Literals,
    /// The question for the analyzer.
    pub settings: Settings,
    /// What an exceeded budget is.
    pub level: Level,
    /// The name of the const.
    pub name: ConstName,
    /// Where some of the options are written.
    pub extents: Extents,
    /// What the compiler is to confirm of the consts that the options name.
    pub(crate) assertions: Vec<Assertion>,
}

/// A slice's length: `xs = 256`.
#[derive(Clone, Debug)]
pub(crate) struct Length {
    /// The slice.
    pub place: Place,
    /// The number of its elements. No limit has been applied.
    pub len: usize,
}

/// What an exceeded budget is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// An error.
    #[default]
    Deny,
    /// A warning.
    Warn,
}

/// Where options are written. One that is absent has the extent of the whole attribute.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Extents {
    /// `budget = ...`
    pub budget: Extent,
    /// `method = ...`
    pub method: Extent,
}

const LEVELS: &[(&str, Level)] = &[("deny", Level::Deny), ("warn", Level::Warn)];
const PRECISIONS: &[(&str, Format)] = &[("f32", Format::F32), ("f64", Format::F64)];

impl Options {
    /// Parses options that belong to no function, and so name no const but the standard library's.
    ///
    /// # Errors
    ///
    /// Reports the first option that is unknown, repeated, malformed or out of range.
    pub fn parse(tokens: TokenStream) -> Result<Self, Diagnostic> {
        Self::read(tokens, Consts::default())
    }

    /// Parses the options of `function`, whose consts they may name.
    pub(crate) fn parse_for(
        tokens: TokenStream,
        function: &dyn Function,
    ) -> Result<Self, Diagnostic> {
        let (signature, surroundings) = (function.signature(), function.surroundings());
        let options = Self::read(
            tokens,
            Consts {
                function: Some(function),
                ..Consts::default()
            },
        )?;
        if !options
            .name
            .has_room(Placement::of(&signature.ident, surroundings))
        {
            return Err(Diagnostic::new(
                signature.ident.span(),
                "a trait impl has no room for the const of a threshold",
            )
            .help("add `name = _` to do without the const, or name one that the trait declares"));
        }
        Ok(options)
    }

    fn read(tokens: TokenStream, mut consts: Consts) -> Result<Self, Diagnostic> {
        let written = Written::parse(tokens)?;
        consts.given = read(&written.given, given::parse)?.unwrap_or_default();
        consts.precision = read(&written.precision, |option| choice(option, PRECISIONS))?;
        consts.inputs = chosen(&written.inputs, Inputs::WORDS)?;
        let options = Self {
            args: read(&written.args, Args::parse)?,
            dist: read(&written.dist, |option| dist::parse(list(option)?, &consts))?
                .unwrap_or_default(),
            len: read(&written.len, |option| lengths(option, &consts))?.unwrap_or_default(),
            inputs: consts.inputs,
            literals: chosen(&written.literals, Literals::WORDS)?,
            settings: written.settings(&consts)?,
            level: chosen(&written.level, LEVELS)?,
            name: read(&written.name, ConstName::parse)?.unwrap_or_default(),
            extents: Extents {
                budget: Extent::of(&written.budget),
                method: Extent::of(&written.method),
            },
            given: consts.given,
            precision: consts.precision,
            assertions: consts.assertions.into_inner(),
        };
        let mut entries = options.dist.iter();
        let direction = entries.find(|entry| matches!(entry.draw, Draw::Unit));
        if let (Some(entry), 1.0) = (direction, options.settings.confidence) {
            let message = "`unit()` has no worst case, as its draws have no limits";
            return Err(Diagnostic::new(entry.extent, message).help(
                "lower the `confidence`, or write `range(-1, 1)`, which covers every unit vector",
            ));
        }
        let has_direction = direction.is_some();
        if options.inputs == Inputs::Rounded && (has_direction || options.args.is_some()) {
            let maker = if has_direction { "unit()" } else { "args" };
            let message =
                format!("`{maker}` makes floats, so there is no rounding of inputs to count");
            return Err(Diagnostic::at(&written.inputs, message).help("remove this option"));
        }
        Ok(options)
    }

    /// What the options say of the inputs, as Markdown: a line for each entry of `dist(...)`, and
    /// one that quotes `args`.
    pub fn input_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for DistEntry { place, draw, .. } in &self.dist {
            let meaning = match (place.is_default(), self.dist.len()) {
                (true, 1) => ", for every float",
                (true, _) => ", for every other float",
                (false, _) => "",
            };
            lines.push(format!("`{place} = {draw}`{meaning}"));
        }
        if let Some(Args { text, .. }) = &self.args {
            lines.push(format!(
                "`args = {text}` makes the arguments from those, in floats"
            ));
        }
        lines
    }

    /// Whether any input has a distribution, and so is assumed to be independent of the others.
    pub fn has_random_input(&self) -> bool {
        self.dist.iter().any(|entry| entry.draw.is_random())
    }
}

fn read<T>(
    option: &Option<Meta>,
    parse: impl FnOnce(&Meta) -> Result<T, Diagnostic>,
) -> Result<Option<T>, Diagnostic> {
    option.as_ref().map(parse).transpose()
}

fn chosen<T: Copy + Default>(
    option: &Option<Meta>,
    choices: &[(&str, T)],
) -> Result<T, Diagnostic> {
    Ok(read(option, |option| choice(option, choices))?.unwrap_or_default())
}

fn lengths(option: &Meta, consts: &Consts) -> Result<Vec<Length>, Diagnostic> {
    let entries = assignments(list(option)?, "xs = 256", Place::parse)?.into_iter();
    entries
        .map(|(place, len)| {
            Ok(Length {
                place,
                len: number::count(&len, consts)? as usize,
            })
        })
        .try_gather()
}
