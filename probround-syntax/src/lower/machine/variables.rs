//! Reads and writes variables, and finds the one that a name means.

use super::{Machine, Run};
use crate::lower::values::memory::{Place, Variable};
use crate::lower::values::value::Value;
use crate::scope::{self};
use proc_macro2::Span;
use syn::Ident;

impl<'a> Machine<'a> {
    pub fn load(&self, place: &Place) -> Run<'a> {
        match self.memory.get(place) {
            Some(value) => Ok(value),
            None => self.lost(),
        }
    }

    pub fn store(&mut self, place: &Place, value: Value<'a>) -> Run<'a, ()> {
        match self.memory.set(place, value) {
            Some(()) => Ok(()),
            None => self.lost(),
        }
    }

    fn lost<T>(&self) -> Run<'a, T> {
        self.refuse(
            "cannot tell what this refers to",
            "give the borrowed value a `let` of its own, or make the closure `move`",
        )
    }

    /// The variables in scope, innermost first.
    pub fn visible(&self) -> impl Iterator<Item = &Variable> {
        self.memory.variables[self.context.floor..]
            .iter()
            .rev()
            .chain(self.context.captured.iter())
    }

    /// The variable that `ident` names, if there is one.
    pub fn variable(&mut self, ident: &Ident) -> Run<'a, Option<Place>> {
        let name = scope::variable_name(ident);
        let (mut found, mut searched) = (self.memory.find(&name, self.context.floor), 0);
        while found.is_none() && searched < self.context.captured.len() {
            found = self.context.captured[searched].if_named(&name);
            searched += 1;
        }
        self.spend(searched / 32)?;
        let Some((place, binder)) = found else {
            let binder = (!name.is_ascii())
                .then(|| self.variable_at_definition(&name))
                .flatten()
                .map(|name| name.binder);
            let is_it =
                |variable: &&Variable| variable.name.as_ref().map(|name| name.binder) == binder;
            return Ok(binder
                .and_then(|_| self.visible().find(is_it))
                .map(Variable::place));
        };
        if self.known.names.may_be_generated() && hygiene(binder) != hygiene(ident.span()) {
            return self.hygienic(ident, &name).map(Some);
        }
        Ok(Some(place))
    }

    /// The variable that `ident` names, when the innermost one so spelt is from another expansion.
    fn hygienic(&self, ident: &Ident, name: &str) -> Run<'a, Place> {
        let is_it = |variable: &&Variable| {
            variable
                .name
                .as_ref()
                .is_some_and(|own| *own.text == *name && hygiene(own.span) == hygiene(ident.span()))
        };
        match self.visible().find(is_it) {
            Some(variable) if self.known.names.has_source() => Ok(variable.place()),
            _ => self.refuse(
                format!("cannot tell which `{name}` this is, since a macro wrote one of them"),
                "give the macro's variable another name",
            ),
        }
    }
}

/// The expansion that an identifier comes from. A stable compiler shows it only as the `#3` that
/// starts the debug form of a span.
fn hygiene(span: Span) -> Option<u32> {
    format!("{span:?}")
        .strip_prefix('#')?
        .split(' ')
        .next()?
        .parse()
        .ok()
}
