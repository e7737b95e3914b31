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

/// A value whose numbers live in other places, as a cast of a pointer gives.
struct View<'a> {
    /// The value, but for its numbers.
    frame: Value<'a>,
    /// The path of each number in the value, and where it lives.
    numbers: Vec<(Vec<usize>, Place)>,
}

/// Stands for the serial number in a place whose `slot` is the number of a view.
const VIEW: usize = usize::MAX;

/// A write to a variable that a closure may have captured.
#[derive(Clone)]
pub(crate) struct Write {
    /// The fields that lead to it. A closure captures no less than a whole array.
    pub path: Vec<usize>,
    /// When it was last made.
    pub time: usize,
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

    /// Makes the name stand for the variable at `place`.
    pub fn move_to(&mut self, place: &Place) {
        (self.slot, self.serial) = (place.slot, place.serial);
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

    /// The part that these fields and indices lead to.
    pub fn at(self, path: &[usize]) -> Self {
        path.iter().fold(self, |place, &index| place.part(index))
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
    views: Vec<Rc<View<'a>>>,
    /// For each variable, the writes since it was first watched, if it is.
    writes: Vec<Option<Vec<Write>>>,
    /// Counts the writes to watched variables.
    pub time: usize,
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
            views: Vec::new(),
            writes: Vec::new(),
            time: 0,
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
        self.writes.push(None);
        place
    }

    pub fn truncate(&mut self, len: usize) {
        self.variables.truncate(len);
        self.values.truncate(len);
        self.writes.truncate(len);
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
        let viewed;
        let root = if self.is_alive(place) {
            self.values.get(place.slot)?
        } else {
            viewed = self.viewed(place)?;
            &viewed
        };
        let value = root.at(&place.path)?;
        match place.window {
            Some((start, len)) => Some(Value::Array(value.parts()?.window(start, len)?)),
            None => Some(value.clone()),
        }
    }

    /// Writes to `place`, unless it is gone.
    pub fn set(&mut self, place: &Place, value: Value<'a>) -> Option<()> {
        if let Some((_, len)) = place.window {
            let elements = value.parts().filter(|elements| elements.len() == len)?;
            for (index, element) in elements.iter().enumerate() {
                self.set(&place.clone().part(index), element.clone())?;
            }
        } else if self.is_alive(place) {
            self.note_write(place);
            *self.values.get_mut(place.slot)?.at_mut(&place.path)? = value;
        } else {
            for (path, home) in &self.view_of(place)?.numbers {
                if let Some(rest) = path.strip_prefix(&place.path[..]) {
                    self.set(home, value.at(rest)?.clone())?;
                }
            }
        }
        Some(())
    }

    /// A place that holds `frame`, but whose numbers at these paths are those in other places.
    pub fn view(&mut self, frame: Value<'a>, numbers: Vec<(Vec<usize>, Place)>) -> Place {
        self.views.push(Rc::new(View { frame, numbers }));
        Place {
            slot: self.views.len() - 1,
            serial: VIEW,
            path: Vec::new(),
            window: None,
        }
    }

    fn view_of(&self, place: &Place) -> Option<Rc<View<'a>>> {
        (place.serial == VIEW).then(|| Rc::clone(&self.views[place.slot]))
    }

    /// The whole of the view that `place` is in.
    fn viewed(&self, place: &Place) -> Option<Value<'a>> {
        let view = self.view_of(place)?;
        let mut value = view.frame.clone();
        for (path, home) in &view.numbers {
            *value.at_mut(path)? = self.get(home)?;
        }
        Some(value)
    }

    /// Has writes to the variable at `place` noted from now on.
    pub fn watch(&mut self, place: &Place) {
        if self.is_alive(place) && self.writes[place.slot].is_none() {
            self.writes[place.slot] = Some(Vec::new());
        }
    }

    /// The writes to a watched variable, unless it is gone.
    pub fn writes(&self, place: &Place) -> Option<&[Write]> {
        self.is_alive(place)
            .then(|| self.writes[place.slot].as_deref().unwrap_or_default())
    }

    pub fn note_write(&mut self, place: &Place) {
        if !self.is_alive(place) {
            return;
        }
        let Some(writes) = &mut self.writes[place.slot] else {
            return;
        };
        let (mut value, mut depth) = (self.values.get(place.slot), 0);
        while let (Some(Value::Tuple(fields) | Value::Record(_, fields)), true) =
            (value, depth < place.path.len())
        {
            value = fields.get(place.path[depth]);
            depth += 1;
        }
        self.time += 1;
        let (path, time) = (&place.path[..depth], self.time);
        match writes.iter_mut().find(|write| write.path == path) {
            Some(write) => write.time = time,
            None => writes.push(Write {
                path: path.to_vec(),
                time,
            }),
        }
    }
}
