//! Finds all the consts that need `given(...)`, so that one build names them all.

use crate::gather::Gather;
use crate::lower::{limits, Refusal};
use crate::options::{Given, Options};

/// Adds the other missing consts to a refusal for the lack of one. They are found by having
/// `attempt` go on with a made-up value for each so far. Nothing else is kept of those runs.
pub(super) fn with_the_others(
    mut refusal: Refusal,
    options: &Options,
    attempt: &dyn Fn(&Options) -> Option<Refusal>,
) -> Refusal {
    let (mut names, mut next) = (Vec::new(), missing_const(&refusal));
    let mut options = options.clone();
    while let Some(name) = next.filter(|name| !names.contains(name)) {
        let stand_in = (syn::parse_str(&name), syn::parse_str("1"));
        names.push(name);
        let ((Ok(path), Ok(value)), true) = (stand_in, names.len() < limits::MISSING_CONSTS) else {
            break;
        };
        options.given.push(Given::new(path, value));
        next = attempt(&options).as_ref().and_then(missing_const);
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

/// The const for which `refusal` advises an entry of `given(...)`.
fn missing_const(refusal: &Refusal) -> Option<String> {
    let (_, entry) = refusal.help.as_ref()?.split_once("`given(")?;
    let (name, example) = entry.split_once(")`")?.0.split_once(" = ")?;
    (example != "Type").then(|| name.to_owned())
}
