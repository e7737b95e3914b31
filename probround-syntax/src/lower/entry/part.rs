//! Finds the entries of the attribute that concern each part of a parameter.

use crate::gather::Gather;
use crate::options::{self, DistEntry, Length, Step};
use std::rc::Rc;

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
        }
        .narrowed()
    }

    pub fn step(&self, step: &Step) -> Self {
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
