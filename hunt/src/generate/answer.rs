//! Results that are a `bool`, an integer or a variant, for `error = "probability"`.

use super::signature::Ending;
use super::{Generator, Term};
use crate::width::Width;

impl Generator {
    /// An answer that `value` decides. It is mostly given an error that makes it wrong about as
    /// often as the nominal confidence would allow.
    pub(super) fn answer(&mut self, value: &Term) -> Ending {
        let (value, sample) = (self.bind(value), self.sample(value));
        let harm = (1.0 - self.promise.confidence) * self.random.pick(&[0.1, 0.5, 1.0]);
        let value = match self.random.chance(0.8) {
            true => self.shifted(&value, sample.length(harm)),
            false => value,
        };
        let value = self.bind(&value);
        let [low, middle, high] =
            [0.2, 0.5, 0.8].map(|place| self.literal(sample.quantile(place), value.width));
        let (result_type, tail, id, place) = match self.random.below(5) {
            0 => {
                let period = sample.length(self.random.pick(&[0.3, 1.0, 3.0]));
                let period = self.literal(if period == 0.0 { 1.0 } else { period }, value.width);
                let offset = self.operator("-", &value, &middle);
                let steps = self.operator("/", &offset, &period);
                let rounding = self.random.pick(&["floor", "round", "ceil", "trunc"]);
                let cell = self.call((rounding, ""), &[&steps]);
                let text = if rounding == "trunc" {
                    steps.text
                } else {
                    cell.text
                };
                let [least, most] = [i32::MIN, i32::MAX].map(|end| self.constant(end.into()));
                let id = self.apply("clamp", &[cell.id, least, most]);
                ("i32", format!("{text} as i32"), id, "r")
            }
            kind @ (1 | 2) => {
                let (below, above) = (
                    self.comparison(&value, &low),
                    self.comparison(&value, &high),
                );
                let (first, second) = (&below.text, &above.text);
                if kind == 1 {
                    let id = self.apply("+", &[below.id, above.id]);
                    (
                        "usize",
                        format!("{first} as usize + {second} as usize"),
                        id,
                        "r",
                    )
                } else {
                    self.items
                        .push("enum Zone { First, Second, Neither }".to_owned());
                    let [zero, one, two] = [0.0, 1.0, 2.0].map(|variant| self.constant(variant));
                    let rest = self.apply("if", &[above.id, one, two]);
                    let tail = format!(
                        "if {first} {{ Zone::First }} else if {second} {{ Zone::Second }} else {{ Zone::Neither }}"
                    );
                    (
                        "Zone",
                        tail,
                        self.apply("if", &[below.id, zero, rest]),
                        "r as u8",
                    )
                }
            }
            _ => {
                let condition = self.comparison(&value, &middle);
                ("bool", condition.text, condition.id, "r as u8")
            }
        };
        Ending {
            result_type: result_type.to_owned(),
            tail,
            places: vec![place.to_owned()],
            results: vec![(id, Width::F64)],
        }
    }
}
