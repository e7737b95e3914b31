//! Turns the picture of a call into arguments, and holds a compiled function's results against it.

use probround_core::Condition;
use probround_syntax::lower::Picture;

use super::support::data::Data;
use super::tolerance::Enclosure;

/// The argument that a picture shows in a run with these `values`. The picture of what each `&mut`
/// should hold afterwards is added to `borrowed`.
pub fn argument<'a>(picture: &'a Picture, values: &[f64], borrowed: &mut Vec<&'a Picture>) -> Data {
    let holds = |condition: &Condition| match condition {
        Condition::Known(holds) => *holds,
        Condition::Unknown(node) => values[node.index()] == 1.0,
    };
    let mut inner = |picture| argument(picture, values, borrowed);
    match picture {
        Picture::Unknown => Data::Unknown,
        Picture::Float(node) => Data::Float(values[node.index()]),
        Picture::Integer(integer) => Data::Integer(*integer),
        Picture::SymbolicInteger(node) => Data::Integer(values[node.index()] as i128),
        Picture::Bool(condition) => Data::Bool(holds(condition)),
        Picture::List(_, parts) => Data::List(parts.iter().map(inner).collect()),
        Picture::Record {
            variant, fields, ..
        } => Data::Record(
            variant.clone(),
            fields
                .iter()
                .map(|(name, part)| (name.clone(), inner(part)))
                .collect(),
        ),
        Picture::Choice {
            condition,
            then,
            otherwise,
        } => inner(if holds(condition) { then } else { otherwise }),
        Picture::Shared(target) => inner(target),
        Picture::Mutable { before, after } => {
            let target = Box::new(inner(before));
            borrowed.push(after);
            Data::Borrowed(borrowed.len() - 1, target)
        }
    }
}

/// How a result stands to its picture, from best to worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Agrees,
    /// Another math library could give anything here, so nothing was tested.
    Untested,
    /// The analysis models this type in another form than it has.
    Incomparable,
    /// The way to a part that differs, such as `.x[2]`, and that part as each side has it.
    Differs {
        path: String,
        compiled: Shown,
        recorded: Shown,
    },
}

/// A part of a result, for a message.
pub type Shown = String;

pub struct Comparer<'a> {
    pub program: &'a probround_core::Program,
    /// The run on this machine.
    pub values: &'a [f64],
    /// What each node is allowed to be.
    pub allowed: &'a dyn Fn(usize) -> Enclosure,
}

impl Comparer<'_> {
    pub fn fit(&self, picture: &Picture, data: &Data) -> Fit {
        let number = |allowed: Enclosure, value: f64| match allowed.contains(value) {
            true if allowed.is_anything() => Fit::Untested,
            true => Fit::Agrees,
            false => self.differs(picture, data),
        };
        let of = |node: &probround_core::Value| (self.allowed)(node.index());
        let truth = |condition: &Condition| match condition {
            Condition::Known(holds) => Enclosure::point(f64::from(*holds)),
            Condition::Unknown(node) => of(node),
        };
        match (picture, data) {
            (Picture::Unknown, _) => Fit::Agrees,
            (Picture::Shared(target) | Picture::Mutable { after: target, .. }, _) => {
                self.fit(target, data)
            }
            (
                Picture::Choice {
                    condition,
                    then,
                    otherwise,
                },
                _,
            ) => {
                let sides = [(1.0, then), (0.0, otherwise)].into_iter();
                let possible = sides.filter(|(value, _)| truth(condition).contains(*value));
                possible
                    .map(|(_, side)| self.fit(side, data))
                    .min()
                    .unwrap_or(Fit::Untested)
            }
            (Picture::Float(node), Data::Float(float)) => number(of(node), *float),
            (Picture::SymbolicInteger(node), Data::Integer(integer)) => {
                number(of(node), *integer as f64)
            }
            (Picture::Integer(recorded), Data::Integer(compiled)) if recorded == compiled => {
                Fit::Agrees
            }
            (Picture::Integer(_), Data::Integer(_)) => self.differs(picture, data),
            (Picture::Bool(condition), Data::Bool(holds)) => {
                number(truth(condition), f64::from(*holds))
            }
            // A lane of a SIMD mask, whose bits are all set or all clear.
            (Picture::Bool(condition), Data::Float(lane)) => {
                number(truth(condition), f64::from(lane.is_nan()))
            }
            (Picture::List(_, parts), Data::List(items)) if parts.len() == items.len() => {
                let fits = parts
                    .iter()
                    .zip(items)
                    .map(|(part, item)| self.fit(part, item));
                worst(
                    fits.enumerate()
                        .map(|(at, fit)| inside(fit, format_args!("[{at}]"))),
                )
            }
            (Picture::List(..), Data::List(_)) => self.differs(picture, data),
            (
                Picture::Record {
                    variant, fields, ..
                },
                Data::Record(own, parts),
            ) if variant == own => worst(fields.iter().map(|(name, field)| {
                match parts.iter().find(|(known, _)| known == name) {
                    Some((_, part)) => inside(self.fit(field, part), format_args!(".{name}")),
                    None => Fit::Incomparable,
                }
            })),
            (Picture::Record { .. }, Data::Record(..)) => self.differs(picture, data),
            _ if is_empty(picture) => Fit::Agrees,
            _ => Fit::Incomparable,
        }
    }

    fn differs(&self, picture: &Picture, data: &Data) -> Fit {
        Fit::Differs {
            path: String::new(),
            compiled: shown(data),
            recorded: picture.text(self.program, &|node| self.values[node.index()]),
        }
    }
}

/// The worst of the fits, and the first of those that differ.
pub fn worst(fits: impl Iterator<Item = Fit>) -> Fit {
    fits.fold(Fit::Agrees, |worst, fit| match worst {
        Fit::Differs { .. } => worst,
        _ => worst.max(fit),
    })
}

/// The fit of a whole, from that of its part at `step`.
pub fn inside(mut fit: Fit, step: std::fmt::Arguments<'_>) -> Fit {
    if let Fit::Differs { path, .. } = &mut fit {
        path.insert_str(0, &step.to_string());
    }
    fit
}

/// Whether there is nothing in it to compare, as in a marker type.
fn is_empty(picture: &Picture) -> bool {
    match picture {
        Picture::List(_, parts) => parts.iter().all(is_empty),
        Picture::Record {
            variant, fields, ..
        } => variant.is_empty() && fields.iter().all(|(_, field)| is_empty(field)),
        other => matches!(other, Picture::Unknown),
    }
}

pub fn shown(data: &Data) -> Shown {
    let joined = |parts: Vec<String>| parts.join(", ");
    match data {
        Data::Unknown => "_".to_owned(),
        Data::Float(float) if f64::from(*float as f32) == *float => format!("{:?}", *float as f32),
        Data::Float(float) => format!("{float:?}"),
        Data::Integer(integer) => integer.to_string(),
        Data::Bool(holds) => holds.to_string(),
        Data::List(items) => format!("[{}]", joined(items.iter().map(shown).collect())),
        Data::Record(variant, fields) if fields.is_empty() => variant.clone(),
        Data::Record(variant, fields) => {
            let fields = fields
                .iter()
                .map(|(name, field)| format!("{name}: {}", shown(field)));
            format!("{variant} {{ {} }}", joined(fields.collect()))
                .trim_start()
                .to_owned()
        }
        Data::Borrowed(_, target) => shown(target),
    }
}
