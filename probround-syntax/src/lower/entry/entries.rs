//! Refuses the entries of `dist(...)` and `len(...)` that describe nothing.

use super::inputs::Arguments;
use crate::diagnostic::nearest;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::context::Context;
use crate::lower::Refusal;
use crate::options::{DistEntry, Draw, Place};

impl<'a> Machine<'a> {
    pub fn check_entries(&mut self, arguments: &Arguments<'a>) -> Run<'a, ()> {
        let options = self.options;
        let mut entries = options
            .dist
            .iter()
            .filter(|entry| !entry.place.is_default());
        for entry in entries.clone() {
            self.check_parameter(&entry.place, &arguments.names)?;
        }
        for length in &options.len {
            self.check_parameter(&length.place, &arguments.names)?;
        }
        let is_idle = |entry: &&DistEntry| {
            arguments.applied.get(&address(*entry)).is_none() && !self.is_excused(&entry.place)
        };
        let Some(entry) = entries.find(is_idle) else {
            return Ok(());
        };
        self.check_const(entry)?;
        if let Some(cause) = arguments.obstacles.get(&address(entry)) {
            return Err(cause.clone().into());
        }
        let (place, draw) = (&entry.place, &entry.draw);
        let (lack, help) = match draw {
            Draw::Bool(_) => ("`bool`", "a float takes a distribution or a number"),
            Draw::Variant(_) => ("such enum", "a float takes a distribution or a number"),
            _ => (
                "float",
                "fix an integer, a `bool` or an enum by an entry of its own",
            ),
        };
        let message = format!("`{place}` has no {lack} that `{draw}` could describe");
        Err(Refusal::new(place.extent.span(), message)
            .with_help(help)
            .into())
    }

    /// Refuses an entry that fits no enum, and may have been meant as a const, with the reason why
    /// that has no value.
    pub(super) fn check_const(&mut self, entry: &'a DistEntry) -> Run<'a, ()> {
        let Some(written) = &entry.as_const else {
            return Ok(());
        };
        self.evaluate_const(Context::home(), None, written)?;
        let name = &entry.draw;
        let refusal = Refusal::new(entry.extent.span(), format!("cannot see a const `{name}`"));
        Err(refusal
            .with_help(format!("state its value with `given({name} = ...)`"))
            .into())
    }

    /// Whether other entries may have left nothing of `place` to describe.
    fn is_excused(&self, place: &Place) -> bool {
        let (mut entries, mut lengths) = (self.options.dist.iter(), self.options.len.iter());
        entries.any(|other| {
            other.place.root == place.root && other.place.steps.len() > place.steps.len()
        }) || lengths.any(|length| length.len == 0 && length.place.root == place.root)
    }

    fn check_parameter(&self, place: &Place, names: &[String]) -> Run<'a, ()> {
        if names.contains(&place.root) {
            return Ok(());
        }
        let (message, owner) = match self.options.args {
            Some(_) => (
                "`args` has no parameter",
                "with `args`, the entries describe its parameters, which",
            ),
            None => ("there is no parameter", "the parameters"),
        };
        let help = match nearest(&place.root, names.iter().map(String::as_str)) {
            Some(name) => format!("did you mean `{name}`?"),
            None if names.is_empty() => "there are no parameters".to_owned(),
            None => format!("{owner} are `{}`", names.join("`, `")),
        };
        let message = format!("{message} `{}`", place.root);
        Err(Refusal::new(place.extent.span(), message)
            .with_help(help)
            .into())
    }
}
