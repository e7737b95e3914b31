//! Variables, and the places inside them.

use super::list::List;
use super::value::Value;
use crate::scope::Table;
use proc_macro2::Span;
use std::rc::Rc;

/// The name of a variable. Its span tells which macro expansion it belongs to.
#[derive(Clone)]
pub(crate) struct Name {
    pub text: Rc<str>,
    pub span: Span,
    /// The address of the syntax that declares it.
    pub binder: usize,
}

/// A slot of memory, and its name unless it holds a temporary.
#[derive(Clone)]
pub(crate) struct Variable {
    pub name: Option<Name>,
    slot: usize,
    /// Tells the variable from earlier and later ones in its slot.
    serial: usize,
}

/// A variable or a part of one.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Place {
    slot: usize,
    serial: usize,
    path: Vec<usize>,
    /// The start and length of a subslice of the array at `path`.
    window: Option<(usize, usize)>,
}

impl Variable {
    pub fn place(&self) -> Place {
        Place {
            slot: self.slot,
            serial: self.serial,
            path: Vec::new(),
            window: None,
        }
    }

    /// Its place and the span of its name, if that is `name`.
    pub fn if_named(&self, name: &str) -> Option<(Place, Span)> {
        match &self.name {
            Some(own) if *own.text == *name => Some((self.place(), own.span)),
            _ => None,
        }
    }
}

impl Place {
    /// A field or element.
    pub fn part(mut self, index: usize) -> Self {
        let (start, _) = self.window.take().unwrap_or_default();
        self.path.push(start + index);
        self
    }

    pub fn window(mut self, start: usize, len: usize) -> Self {
        self.window = Some((self.window.unwrap_or_default().0 + start, len));
        self
    }
}

/// A stack of variables. A copy of `values` is a snapshot of all mutable state.
pub(crate) struct Memory<'a> {
    pub values: List<Value<'a>>,
    pub variables: Vec<Variable>,
    next_serial: usize,
    /// The slots that each name has been given, from [`UNINDEXED`] on. Some may be out of date.
    slots: Table<Vec<usize>, String>,
}

/// Searching this many variables in turn is quicker than keeping an index of them.
const UNINDEXED: usize = 64;

impl<'a> Memory<'a> {
    pub fn new() -> Self {
        Self {
            values: List::new(),
            variables: Vec::new(),
            next_serial: 0,
            slots: Table::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    pub fn push(&mut self, name: Option<Name>, value: Value<'a>) -> Place {
        if let (Some(name), slot @ UNINDEXED..) = (&name, self.len()) {
            let slots = self
                .slots
                .get_or_insert_with(name.text.to_string(), Vec::new);
            slots.truncate(slots.partition_point(|&old| old < slot));
            slots.push(slot);
        }
        let variable = Variable {
            name,
            slot: self.len(),
            serial: self.next_serial,
        };
        let place = variable.place();
        self.next_serial += 1;
        self.variables.push(variable);
        self.values.push(value);
        place
    }

    pub fn truncate(&mut self, len: usize) {
        self.variables.truncate(len);
        self.values.truncate(len);
    }

    /// Takes the names of the variables from `start` on out of scope.
    pub fn hide(&mut self, start: usize) {
        self.variables
            .iter_mut()
            .skip(start)
            .for_each(|variable| variable.name = None);
    }

    /// The innermost variable called `name` in the slots from `floor` on.
    pub fn find(&self, name: &str, floor: usize) -> Option<(Place, Span)> {
        let mut slot = self.variables.len();
        if slot > UNINDEXED {
            let mut slots = self
                .slots
                .get(name)
                .into_iter()
                .flatten()
                .rev()
                .take_while(|&&slot| slot >= floor);
            if let Some(found) = slots.find_map(|&slot| self.variables.get(slot)?.if_named(name)) {
                return Some(found);
            }
            slot = UNINDEXED;
        }
        // A plain loop: this is the innermost one of the interpreter, and it runs unoptimized.
        while slot > floor {
            slot -= 1;
            if let Some(found) = self.variables[slot].if_named(name) {
                return Some(found);
            }
        }
        None
    }

    fn is_alive(&self, place: &Place) -> bool {
        place.slot < self.variables.len() && self.variables[place.slot].serial == place.serial
    }

    pub fn get(&self, place: &Place) -> Option<Value<'a>> {
        if !self.is_alive(place) {
            return None;
        }
        let mut value = self.values.get(place.slot)?;
        for &index in &place.path {
            value = value.parts()?.get(index)?;
        }
        match place.window {
            Some((start, len)) => Some(Value::Array(value.parts()?.window(start, len)?)),
            None => Some(value.clone()),
        }
    }

    pub fn get_mut(&mut self, place: &Place) -> Option<&mut Value<'a>> {
        if !self.is_alive(place) || place.window.is_some() {
            return None;
        }
        let mut value = self.values.get_mut(place.slot)?;
        for &index in &place.path {
            value = value.parts_mut()?.get_mut(index)?;
        }
        Some(value)
    }
}
