//! Finds all the consts that need `given(...)`, so that one build names them all.

use crate::gather::Gather;
use crate::lower::{limits, Refusal};
use crate::options::{Given, Options};

/// The made-up values, of which one is likely to have the right type.
const STAND_INS: [&str; 5] = ["1", "1f32", "1f64", "true", "[1; 256]"];

/// Adds the other missing consts to a refusal for the lack of one. They are found by having
/// `attempt` go on with a made-up value for each so far. Nothing else is kept of those runs.
pub(super) fn with_the_others(
    mut refusal: Refusal,
    options: &Options,
    attempt: &dyn Fn(&Options) -> Option<Refusal>,
) -> Refusal {
    let (mut names, mut next) = (Vec::new(), missing_const(&refusal));
    let mut options = options.clone();
    while let Some(name) = next.filter(|_| names.len() < limits::MISSING_CONSTS) {
        names.push(name);
        next = next_missing(&names, &mut options, attempt);
    }
    if let count @ 2.. = names.len() {
        let entries = names
            .iter()
            .map(|name| format!("{name} = ..."))
            .gather()
            .join(", ");
        refusal.help = Some(format!(
            "{count} consts need a value: state them with `given({entries})`"
        ));
    }
    refusal
}

/// The const that is missing once the last of `names` has a value, which is added to `options`.
fn next_missing(
    names: &[String],
    options: &mut Options,
    attempt: &dyn Fn(&Options) -> Option<Refusal>,
) -> Option<String> {
    for stand_in in STAND_INS {
        let (path, value) = (
            syn::parse_str(names.last()?).ok()?,
            syn::parse_str(stand_in).ok()?,
        );
        options.given.push(Given::new(path, value));
        match missing_const(&attempt(options)?) {
            Some(name) if !names.contains(&name) => return Some(name),
            _ => options.given.pop(),
        };
    }
    None
}

/// The const for which `refusal` advises an entry of `given(...)`.
fn missing_const(refusal: &Refusal) -> Option<String> {
    let (_, entry) = refusal.help.as_ref()?.split_once("`given(")?;
    let (name, example) = entry.split_once(")`")?.0.split_once(" = ")?;
    (example != "Type").then(|| name.to_owned())
}
