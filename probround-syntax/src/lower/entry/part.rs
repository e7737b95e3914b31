//! Finds the entries of the attribute that concern each part of a parameter.

use super::parameter_pattern;
use crate::gather::Gather;
use crate::options::{self, DistEntry, Length, Step};
use crate::scope;
use std::rc::Rc;
use syn::{Ident, Pat};

/// The entries of `dist(...)` and `len(...)` that concern a parameter or a part of one.
#[derive(Clone)]
pub(crate) struct Part<'a> {
    /// As the attribute spells it.
    pub name: String,
    pub depth: usize,
    /// The entry for the part, or else for the nearest whole around it.
    pub entry: Option<&'a DistEntry>,
    /// The entries for the part's own parts.
    inner: Vec<&'a DistEntry>,
    lengths: Vec<&'a Length>,
    /// What to suggest an entry for, if this part needs one.
    pub missing: Option<Rc<str>>,
    /// The variable of a pattern that the part is, or starts.
    pub variable: Option<&'a Ident>,
    /// The pattern that takes the part apart, if it has no name of its own.
    pattern: Option<&'a Pat>,
    options: &'a options::Options,
}

impl<'a> Part<'a> {
    pub fn root(name: &str, options: &'a options::Options) -> Self {
        let inner = options
            .dist
            .iter()
            .filter(|entry| entry.place.root == name)
            .gather();
        let lengths = options
            .len
            .iter()
            .filter(|length| length.place.root == name)
            .gather();
        Self {
            name: name.to_owned(),
            depth: 0,
            entry: None,
            inner,
            lengths,
            missing: None,
            variable: None,
            pattern: None,
            options,
        }
        .narrowed()
    }

    /// The value that `pattern` matches. Entries name the pattern's variables.
    pub fn of_pattern(pattern: &'a Pat, options: &'a options::Options) -> Self {
        if let Some(variable) = parameter_pattern::variable(pattern) {
            let whole = Self::of_variable(&variable.ident, options);
            // In `whole @ (a, b)`, the entries may name either side.
            if variable.subpat.is_none() || whole.missing.is_none() {
                return whole;
            }
        }
        Self {
            pattern: Some(pattern),
            ..Self::root("_", options)
        }
    }

    fn of_variable(variable: &'a Ident, options: &'a options::Options) -> Self {
        Self {
            variable: Some(variable),
            ..Self::root(&scope::text(variable), options)
        }
    }

    /// The same part, once its variable has been noted.
    pub fn entered(&self) -> Self {
        Self {
            variable: None,
            ..self.clone()
        }
    }

    /// One of the `count` fields or elements.
    pub fn step(&self, step: &Step, count: usize) -> Self {
        let inner = self
            .pattern
            .and_then(|pattern| parameter_pattern::for_part(pattern, step, count));
        match inner {
            Some((Pat::Ident(rest), Some(index))) => {
                let element =
                    Self::of_variable(&rest.ident, self.options).step(&Step::Index(index), count);
                return Self {
                    variable: Some(&rest.ident),
                    ..element
                };
            }
            Some((pattern, None)) => return Self::of_pattern(pattern, self.options),
            _ => {}
        }
        let leads_here = |place: &options::Place| place.steps.get(self.depth) == Some(step);
        let inner = self
            .inner
            .iter()
            .copied()
            .filter(|entry| leads_here(&entry.place))
            .gather();
        let lengths = self
            .lengths
            .iter()
            .copied()
            .filter(|length| leads_here(&length.place))
            .gather();
        Self {
            name: format!("{}{step}", self.name),
            depth: self.depth + 1,
            entry: self.entry,
            inner,
            lengths,
            missing: self.missing.clone(),
            variable: None,
            pattern: None,
            options: self.options,
        }
        .narrowed()
    }

    fn narrowed(mut self) -> Self {
        if let Some(own) = self
            .inner
            .iter()
            .position(|entry| entry.place.steps.len() == self.depth)
        {
            self.entry = Some(self.inner.remove(own));
        }
        if self.entry.is_none() && self.inner.is_empty() && self.missing.is_none() {
            self.missing = Some(self.name.as_str().into());
        }
        self
    }

    pub fn length(&self) -> Option<&'a Length> {
        self.lengths
            .iter()
            .copied()
            .find(|length| length.place.steps.len() == self.depth)
    }

    /// The entry that names this very part.
    pub fn own_entry(&self) -> Option<&'a DistEntry> {
        self.entry
            .filter(|entry| entry.place.steps.len() == self.depth)
    }

    /// The places of the entries for parts of this one.
    pub fn deeper(&self) -> impl Iterator<Item = &'a options::Place> + '_ {
        let places = self
            .inner
            .iter()
            .map(|entry| &entry.place)
            .chain(self.lengths.iter().map(|length| &length.place));
        places.filter(|place| place.steps.len() > self.depth)
    }
}
