//! The options before their values are read.

use super::value::{check_size, value};
use super::{chosen, number, read, Consts};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use darling::ast::NestedMeta;
use darling::FromMeta;
use probround_core::{Effort, Error, ErrorUnit, Method, Settings};
use proc_macro2::TokenStream;
use syn::Meta;

/// The options, sorted by name. Their values are read here rather than by darling, whose errors
/// point at a single token.
#[derive(FromMeta)]
pub(super) struct Written {
    pub dist: Option<Meta>,
    pub args: Option<Meta>,
    pub confidence: Option<Meta>,
    pub budget: Option<Meta>,
    pub level: Option<Meta>,
    pub error: Option<Meta>,
    pub name: Option<Meta>,
    pub inputs: Option<Meta>,
    pub literals: Option<Meta>,
    pub method: Option<Meta>,
    pub order: Option<Meta>,
    pub partitions: Option<Meta>,
    pub effort: Option<Meta>,
    pub len: Option<Meta>,
    pub given: Option<Meta>,
    pub precision: Option<Meta>,
    pub libm_ulps: Option<Meta>,
}

const NAMES: &str =
    "`dist`, `args`, `confidence`, `budget`, `level`, `error`, `name`, `inputs`, `literals`, \
    `method`, `order`, `partitions`, `effort`, `len`, `given`, `precision` and `libm_ulps`";

impl Written {
    pub fn parse(tokens: TokenStream) -> Result<Self, Diagnostic> {
        check_size(&tokens)?;
        let options = NestedMeta::parse_meta_list(tokens).map_err(|error| {
            Diagnostic::from(error)
                .help("write options as in `dist(x = uniform(-1, 1)), confidence = 0.99`")
        })?;
        if let Some(literal) = options
            .iter()
            .find(|option| matches!(option, NestedMeta::Lit(_)))
        {
            return Err(Diagnostic::at(
                literal,
                "expected an option such as `confidence = 0.99`",
            ));
        }
        Self::from_list(&options).map_err(|error| in_our_words(&error.into()))
    }

    pub fn settings(&self, consts: &Consts) -> Result<Settings, Diagnostic> {
        let float = |option| read(option, |option| number::float(value(option)?, consts));
        let count = |option| read(option, |option| number::count(value(option)?, consts));
        let mut settings = Settings::default();
        settings.confidence = float(&self.confidence)?.unwrap_or(settings.confidence);
        settings.budget = float(&self.budget)?;
        settings.unit = chosen(&self.error, ErrorUnit::WORDS)?;
        if settings.unit == ErrorUnit::Probability && self.confidence.is_some() {
            let message = "`confidence` has no meaning with `error = \"probability\"`";
            return Err(Diagnostic::at(&self.confidence, message)
                .help("remove it: the const is itself a probability, and `budget` limits it"));
        }
        settings.method = chosen(&self.method, Method::WORDS)?;
        settings.order = count(&self.order)?;
        settings.partitions = count(&self.partitions)?;
        settings.effort = chosen(&self.effort, Effort::WORDS)?;
        settings.libm_ulps = float(&self.libm_ulps)?;
        settings
            .validate()
            .map_err(|error| self.blame(&error, &settings))?;
        Ok(settings)
    }

    /// Points an invalid setting at the option that it came from.
    fn blame(&self, error: &Error, settings: &Settings) -> Diagnostic {
        let at = |option: &Option<Meta>| Diagnostic::at(option, error.to_string());
        match error {
            Error::Confidence if settings.confidence > 1.0 && settings.confidence <= 100.0 => {
                let fraction = crate::figure::shifted(settings.confidence, -2);
                at(&self.confidence).help(format!("it is a probability: write `{fraction}`"))
            }
            Error::Confidence => at(&self.confidence),
            Error::SampledWorstCase => at(&self.confidence).help(
                "ask for less, such as `0.999`, or remove `method` to have the worst case proved",
            ),
            Error::Budget | Error::BudgetOverOne => at(&self.budget),
            Error::Order => at(&self.order),
            Error::OddOrder => at(&self.order).help("make it even, or use `method = \"markov\"`"),
            Error::Partitions => at(&self.partitions),
            Error::LibmUlps => at(&self.libm_ulps),
            _ => at(&self.method).help("remove this option to use the default method"),
        }
    }
}

/// Rewords a message of darling in the manner of rustc.
fn in_our_words(error: &syn::Error) -> Diagnostic {
    let text = error.to_string();
    let names: Vec<&str> = text.split('`').skip(1).step_by(2).gather();
    let reworded = |message| Diagnostic::new(error.span(), message);
    match (
        text.starts_with("Unknown field"),
        text.starts_with("Duplicate field"),
        &names[..],
    ) {
        (true, _, [name, meant]) => {
            reworded(format!("unknown option `{name}`")).help(format!("did you mean `{meant}`?"))
        }
        (true, _, [name, ..]) => reworded(format!("unknown option `{name}`"))
            .note(format!("the options are {NAMES}"))
            .help(format!(
                "if `{name}` is an input, put it inside `dist(...)`"
            )),
        (_, true, [name]) => reworded(format!("the option `{name}` is given twice"))
            .help("remove one, or merge them"),
        _ => reworded(text.clone()),
    }
}
