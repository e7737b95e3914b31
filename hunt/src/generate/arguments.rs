//! Arguments that depend on each other: those that `args` makes from the draws, and unit vectors.
//!
//! They are made in floats, and the real function gets the same floats.

use super::{Array, Generator, Parameter, Term};
use crate::law::{Family, Law};
use crate::reference::{exactly, Id, Step};
use crate::width::{power_of_two, Width};

/// Ways to make an argument from its own draw `@` and an earlier argument `$`, with a small power of
/// two `#`. Each has its meaning in postfix.
const MAKERS: [(&str, &str); 9] = [
    ("$", "$"),
    ("$", "$"),
    ("($ + @ * #)", "$ @ # * +"),
    ("($ + @ * #)", "$ @ # * +"),
    ("($ - @)", "$ @ -"),
    ("($ * @)", "$ @ *"),
    ("($ + $ * #)", "$ $ # * +"),
    ("((@ / #).floor() * #)", "@ # / floor # *"),
    ("(($ / # + @) - $ / #)", "$ # / @ + $ # / -"),
];

impl Generator {
    /// Adds a parameter whose floats are `drawn`, and gives the floats of its argument.
    pub(super) fn declare(&mut self, mut parameter: Parameter, drawn: Vec<Term>) -> Vec<Term> {
        parameter.floats = drawn;
        if self.makes_arguments && self.random.chance(0.65) {
            self.make_from_others(&mut parameter);
        }
        let floats = parameter.floats.clone();
        self.parameters.push(parameter);
        floats
    }

    fn make_from_others(&mut self, parameter: &mut Parameter) {
        let is_alike =
            |other: &&Parameter| other.kind == parameter.kind && !other.floats.is_empty();
        let earlier = self
            .parameters
            .iter()
            .rev()
            .find(is_alike)
            .unwrap_or(parameter);
        let (earlier_text, earlier_floats) = (earlier.made.clone(), earlier.floats.clone());
        let (width, (text, meaning)) = (earlier_floats[0].width, self.random.pick(&MAKERS));
        let small = power_of_two(-self.random.between(1, width.bits()));
        let small_id = self.constant(small);
        for (own, other) in parameter.floats.iter_mut().zip(earlier_floats) {
            own.id = self.in_floats(meaning, width, [own.id, other.id, small_id]);
        }
        let (text, name) = (
            text.replace('#', &format!("{small:e}_{width}")),
            &parameter.name,
        );
        parameter.made = match parameter.floats.len() {
            1 => text.replace('@', name).replace('$', &earlier_text),
            length => {
                let element = text
                    .replace('@', &format!("{name}[i]"))
                    .replace('$', "other[i]");
                format!("{{ let other = {earlier_text}; core::array::from_fn::<_, {length}, _>(|i| {element}) }}")
            }
        };
    }

    /// The float value of a postfix `meaning`, in which `@`, `$` and `#` stand for the `operands`.
    fn in_floats(&mut self, meaning: &'static str, width: Width, operands: [Id; 3]) -> Id {
        let mut stack = Vec::new();
        for word in meaning.split(' ') {
            let id = match "@$#".find(word) {
                Some(index) => operands[index],
                None => {
                    let count = if word == "floor" { 1 } else { 2 };
                    let operands = stack.split_off(stack.len() - count);
                    self.push(Step::InFloats(width, word, operands))
                }
            };
            stack.push(id);
        }
        stack[0]
    }

    /// An array whose law is `unit()`: normal draws over their length.
    pub(super) fn unit_vector(&mut self, length: usize) -> Array {
        let (name, width) = (self.fresh_name("ns"), self.width);
        let (first, law) = (self.inputs.len(), Law::whole(Family::Normal(0.0, 1.0)));
        let draw = |index| self.input(format!("{name}[{index}]"), law, width).0;
        let mut elements: Vec<Term> = (0..length).map(draw).collect();
        let mut squares = self.push(Step::Constant(exactly(0.0)));
        for element in &elements {
            squares = self.in_floats("$ @ @ * +", width, [element.id, squares, 0]);
        }
        let size = self.push(Step::InFloats(width, "sqrt", vec![squares]));
        for element in &mut elements {
            element.id = self.in_floats("@ $ /", width, [element.id, size, 0]);
        }
        self.distributions.push((name.clone(), "unit()".to_owned()));
        let kind = format!("[{width}; {length}]");
        let drawn = format!(
            "{{ let v: {kind} = core::array::from_fn(|i| x[{first} + i] as {width}); \
             let size = v.iter().map(|e| e * e).sum::<{width}>().sqrt(); v.map(|e| e / size) }}"
        );
        self.declare_array(Parameter::plain(&name, "&", kind, drawn), elements)
    }
}
