//! Finds the entries of the attribute that concern each part of a parameter.

use super::parameter_pattern;
use crate::gather::Gather;
use crate::options::{self, DistEntry, Draw, Length, Options, Step};
use crate::scope;
use std::rc::Rc;
use syn::{Ident, Pat};

/// The entries of `dist(...)` and `len(...)` that concern a parameter or a part of one.
#[derive(Clone)]
pub(crate) struct Part<'a> {
    /// As the attribute spells it.
    pub name: String,
    pub depth: usize,
    /// The entry for the part, or else for the nearest value around it.
    pub entry: Option<&'a DistEntry>,
    /// Whether the part is in a field of what `entry` names.
    pub is_in_field: bool,
    /// The nearest such entry that can describe a float, or else that of `_`.
    pub floats: Option<&'a DistEntry>,
    /// The entries for the part's own parts.
    inner: Vec<&'a DistEntry>,
    lengths: Vec<&'a Length>,
    /// What to suggest an entry for, if this part needs one.
    pub missing: Option<Rc<str>>,
    /// The variable of a pattern that the part is, or starts.
    pub variable: Option<&'a Ident>,
    /// The pattern that takes the part apart, if it has no name of its own.
    pattern: Option<&'a Pat>,
    /// The variants that the part is in, of enums that may be others too.
    variants: Option<Rc<str>>,
    /// Whether `floats` is a `unit()` whose direction is already being drawn.
    is_in_direction: bool,
    options: &'a Options,
}

impl<'a> Part<'a> {
    pub fn root(name: &str, options: &'a Options) -> Self {
        let is_own = |place: &options::Place| place.root == name && !place.is_default();
        let (entries, lengths) = (options.dist.iter(), options.len.iter());
        Self {
            name: name.to_owned(),
            depth: 0,
            entry: None,
            is_in_field: false,
            floats: options.dist.iter().find(|entry| entry.place.is_default()),
            inner: entries.filter(|entry| is_own(&entry.place)).gather(),
            lengths: lengths.filter(|length| is_own(&length.place)).gather(),
            missing: None,
            variable: None,
            pattern: None,
            variants: None,
            is_in_direction: false,
            options,
        }
        .narrowed()
    }

    /// The value that `pattern` matches. Entries name the pattern's variables.
    pub fn of_pattern(pattern: &'a Pat, options: &'a Options) -> Self {
        if let Some(variable) = parameter_pattern::variable(pattern) {
            let named = Self::of_variable(&variable.ident, options);
            // In `pair @ (a, b)`, the entries may name either side.
            if variable.subpat.is_none() || named.is_named() {
                return named;
            }
        }
        Self {
            pattern: Some(pattern),
            ..Self::root("_", options)
        }
    }

    fn of_variable(variable: &'a Ident, options: &'a Options) -> Self {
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
        let inner = self.pattern;
        match inner.and_then(|pattern| parameter_pattern::for_part(pattern, step, count)) {
            Some((Pat::Ident(rest), Some(index))) => {
                let elements = Self::of_variable(&rest.ident, self.options);
                return Self {
                    variable: Some(&rest.ident),
                    ..elements.step(&Step::Index(index), count)
                };
            }
            Some((pattern, None)) => return Self::of_pattern(pattern, self.options),
            _ => {}
        }
        let leads_here = |place: &options::Place| {
            place
                .steps
                .get(self.depth)
                .is_some_and(|own| own.covers(step))
        };
        let (inner, lengths) = (self.inner.iter().copied(), self.lengths.iter().copied());
        Self {
            name: format!("{}{step}", self.name),
            depth: self.depth + 1,
            is_in_field: self.is_in_field || matches!(step, Step::Field(_)),
            inner: inner.filter(|entry| leads_here(&entry.place)).gather(),
            lengths: lengths.filter(|length| leads_here(&length.place)).gather(),
            missing: self.missing.clone(),
            variable: None,
            pattern: None,
            variants: self.variants.clone(),
            ..*self
        }
        .narrowed()
    }

    fn narrowed(mut self) -> Self {
        let depth = self.depth;
        let is_own = |entry: &&DistEntry| entry.place.steps.len() == depth;
        let own = self.inner.iter().copied().filter(is_own);
        if let Some(own) = own.min_by_key(|entry| entry.place.vagueness()) {
            self.inner.retain(|entry| !is_own(entry));
            (self.entry, self.is_in_field) = (Some(own), false);
            if !matches!(own.draw, Draw::Bool(_) | Draw::Variant(_)) {
                (self.floats, self.is_in_direction) = (Some(own), false);
            }
        }
        if self.entry.is_none() && self.inner.is_empty() && self.missing.is_none() {
            self.missing = Some(self.name.as_str().into());
        }
        self
    }

    /// The same enum, whose entry has named its variant and says nothing of the fields.
    pub fn in_fixed_variant(&self) -> Self {
        Self {
            entry: None,
            ..self.clone()
        }
    }

    /// The same enum, in the runs in which it is `variant`.
    pub fn in_variant(&self, variant: &str) -> Self {
        let variants = match &self.variants {
            Some(outer) => format!("{outer}, {variant}"),
            None => variant.to_owned(),
        };
        Self {
            variants: Some(variants.into()),
            ..self.clone()
        }
    }

    /// The `unit()` that the part's floats are still to be drawn for.
    pub fn direction(&self) -> Option<&'a DistEntry> {
        self.floats
            .filter(|entry| matches!(entry.draw, Draw::Unit) && !self.is_in_direction)
    }

    /// The same part, while its direction is drawn.
    pub fn in_direction(&self) -> Self {
        Self {
            is_in_direction: true,
            ..self.clone()
        }
    }

    /// Whether the part is in one of several variants, so that an entry may be meant for another.
    pub fn may_be_absent(&self) -> bool {
        self.variants.is_some()
    }

    /// The name by which reports know the part.
    pub fn label(&self) -> String {
        match &self.variants {
            Some(variants) => format!("{} ({variants})", self.name),
            None => self.name.clone(),
        }
    }

    /// The name that the part shares with those in the other elements of arrays: `xs[..].mode`.
    pub fn family(&self) -> String {
        let mut pieces = self.name.split(['[', ']']).gather();
        for index in pieces.iter_mut().skip(1).step_by(2) {
            *index = "[..]";
        }
        pieces.concat()
    }

    pub fn length(&self) -> Option<&'a Length> {
        self.lengths
            .iter()
            .copied()
            .filter(|length| length.place.steps.len() == self.depth)
            .min_by_key(|length| length.place.vagueness())
    }

    /// The entry that names this very part.
    pub fn own_entry(&self) -> Option<&'a DistEntry> {
        self.entry
            .filter(|entry| entry.place.steps.len() == self.depth)
    }

    /// Whether the attribute names this part, or a part of it.
    pub fn is_named(&self) -> bool {
        self.own_entry().is_some() || !self.inner.is_empty() || !self.lengths.is_empty()
    }

    /// The places of the entries for parts that this one must have.
    pub fn deeper(&self) -> impl Iterator<Item = &'a options::Place> + '_ {
        let places = self
            .inner
            .iter()
            .map(|entry| &entry.place)
            .chain(self.lengths.iter().map(|length| &length.place));
        places.filter(|place| place.steps.len() > self.depth && !self.may_be_absent())
    }
}
