//! Lets the function write to the fields of an enum input that may be any variant.

use crate::lower::language::branch::Arm;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::memory::Place;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// Runs `body` once for each variant of the enums at `places`, since a field has a place only
    /// while its variant is known. Past `most` runs, the enums that are left can only be read.
    pub(super) fn for_each_variant(
        &mut self,
        places: &[Place],
        most: usize,
        body: Arm<'_, 'a>,
    ) -> Run<'a> {
        let mut found = None;
        for place in places {
            found = found.or(first_enum(&self.load(place)?, most).map(|path| (place, path)));
        }
        let Some((place, path)) = found else {
            return body(self);
        };
        let place = path.into_iter().rev().fold(place.clone(), Place::part);
        let value = self.load(&place)?;
        let Value::Choice(choice) = &value else {
            return body(self);
        };
        self.split(&value, &mut |this, variant| {
            this.store(&place, variant.clone())?;
            this.for_each_variant(places, most / choice.alternatives, body)
        })
    }
}

/// The positions, innermost first, that lead to an enum with 2 to `most` possible variants.
fn first_enum(value: &Value<'_>, most: usize) -> Option<Vec<usize>> {
    if let Value::Choice(choice) = value {
        return (choice.alternatives <= most).then(Vec::new);
    }
    for (index, part) in value.parts()?.iter().enumerate() {
        if let Some(mut path) = first_enum(part, most) {
            path.push(index);
            return Some(path);
        }
    }
    None
}
