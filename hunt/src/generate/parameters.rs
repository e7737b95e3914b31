//! Random parameters.

use super::{laws, Array, Generator, Term, Vocabulary};
use crate::case::Input;
use crate::law::{Family, Law};
use crate::reference::{exactly, Step};
use crate::width::Width;

/// One parameter of the function, and of the closure in `args` if there is one.
pub(super) struct Parameter {
    pub name: String,
    /// `&`, `&mut ` or nothing.
    pub borrow: &'static str,
    /// The type behind the borrow.
    pub kind: String,
    /// The caller's expression for what is drawn.
    pub drawn: String,
    /// The argument, as an expression of the closure's parameters.
    pub made: String,
    /// The meanings of the argument's floats.
    pub floats: Vec<Term>,
}

impl Parameter {
    /// One whose argument is what is drawn.
    pub fn plain(name: &str, borrow: &'static str, kind: String, drawn: String) -> Self {
        Self {
            name: name.to_owned(),
            borrow,
            kind,
            drawn,
            made: name.to_owned(),
            floats: Vec::new(),
        }
    }
}

impl Generator {
    pub(super) fn law(&mut self, width: Width) -> Law {
        let is_usual = width == self.width && self.random.chance(0.85);
        let scale = if is_usual {
            self.scale
        } else {
            laws::scale(Width::F32, &mut self.random)
        };
        // Without a bound on the inputs, few functions have a worst case.
        let is_bounded = self.promise.confidence == 1.0 && self.random.chance(0.97);
        let law = match self.has_plain_laws && (1e-3..1e3).contains(&scale) {
            true => laws::plain(scale, is_bounded, &mut self.random),
            false => laws::choose(scale, width, is_bounded, &mut self.random),
        };
        self.acceptable(law)
    }

    /// `law`, or the like of it that the method takes.
    pub(super) fn acceptable(&self, mut law: Law) -> Law {
        if let (Family::Range(lo, hi), true) = (law.family, self.refuses_ranges()) {
            law.family = Family::Uniform(lo, hi);
        }
        law
    }

    /// A new float among the arguments, with the caller's expression for it.
    pub(super) fn input(&mut self, text: String, law: Law, width: Width) -> (Term, String) {
        let index = self.inputs.len();
        self.inputs.push(Input { law, width });
        for pilot in &mut self.pilots {
            let draw = width
                .nearest(law.draw(&mut self.random))
                .clamp(-width.largest(), width.largest());
            pilot.arguments.push(draw);
            pilot.inputs.push(exactly(draw));
        }
        let (step, argument) = match law.family {
            Family::Fixed(value) => {
                let digits = format!("{value:?}");
                (
                    Step::Constant(self.decimal(&digits, width, !self.promise.inputs_are_rounded)),
                    digits,
                )
            }
            _ => (Step::Input(index), format!("x[{index}] as {width}")),
        };
        (
            Term {
                text,
                width,
                id: self.push(step),
            },
            argument,
        )
    }

    pub(super) fn scalar_parameter(&mut self) -> Term {
        let is_mixed = self.vocabulary == Vocabulary::Everything && self.random.chance(0.06);
        let width = if is_mixed {
            self.width.other()
        } else {
            self.width
        };
        let law = self.law(width);
        self.scalar_with(law, width)
    }

    pub(super) fn scalar_with(&mut self, law: Law, width: Width) -> Term {
        let name = self.fresh_name("x");
        self.distributions.push((name.clone(), law.to_string()));
        let (borrow, text) = if self.random.chance(0.05) {
            ("&", format!("(*{name})"))
        } else {
            ("", name.clone())
        };
        let (term, argument) = self.input(text, law, width);
        let parameter = Parameter::plain(&name, borrow, width.to_string(), argument);
        let term = self.declare(parameter, vec![term]).remove(0);
        self.variables.push(term.clone());
        term
    }

    /// The floats at `places` in the parameter `name`: one law for all, or another for the last.
    fn parts(&mut self, name: &str, places: &[String], mut law: Law) -> (Vec<Term>, Vec<String>) {
        self.distributions.push((name.to_owned(), law.to_string()));
        let mut part = |(index, place): (usize, &String)| {
            if index == places.len() - 1 && self.random.chance(0.3) {
                law = self.law(self.width);
                self.distributions
                    .push((format!("{name}{place}"), law.to_string()));
            }
            self.input(format!("{name}{place}"), law, self.width)
        };
        places.iter().enumerate().map(&mut part).unzip()
    }

    /// A struct, a tuple or a nested array.
    pub(super) fn compound_parameter(&mut self) {
        let (name, width, kind) = (self.fresh_name("p"), self.width, self.random.below(3));
        let places = [[".re", ".im"], [".0", ".1"], ["[0][0]", "[1][0]"]][kind].map(str::to_owned);
        let law = self.law(width);
        let (terms, arguments) = self.parts(&name, &places, law);
        let (a, b) = (&arguments[0], &arguments[1]);
        let (borrow, kind, drawn) = match kind {
            0 => {
                let pair = self.fresh_name("Pair");
                self.items
                    .push(format!("struct {pair} {{ re: {width}, im: {width} }}"));
                let drawn = format!("{pair} {{ re: {a}, im: {b} }}");
                ("&", pair, drawn)
            }
            1 => ("", format!("({width}, {width})"), format!("({a}, {b})")),
            _ => ("", format!("[[{width}; 1]; 2]"), format!("[[{a}], [{b}]]")),
        };
        self.parameters
            .push(Parameter::plain(&name, borrow, kind, drawn));
        self.variables.extend(terms);
    }

    /// An array or a slice, of at least two floats.
    pub(super) fn array_parameter(&mut self, length: usize) -> Array {
        let can_be_unit = self.vocabulary == Vocabulary::Everything
            && self.promise.confidence < 1.0
            && !self.promise.inputs_are_rounded;
        if can_be_unit && length <= 40 && self.random.chance(0.12) {
            return self.unit_vector(length);
        }
        let law = self.law(self.width);
        self.array_with(length, law)
    }

    pub(super) fn array_with(&mut self, length: usize, law: Law) -> Array {
        let (name, width) = (self.fresh_name("xs"), self.width);
        let places: Vec<String> = (0..length).map(|index| format!("[{index}]")).collect();
        let (elements, arguments) = self.parts(&name, &places, law);
        let is_slice = self.random.chance(0.3)
            && !self.makes_arguments
            && !self.options.iter().any(|option| option.starts_with("len"));
        if is_slice {
            self.options.push(format!("len({name} = {length})"));
        }
        let kind = if is_slice {
            width.to_string()
        } else {
            format!("{width}; {length}")
        };
        // A long list of arguments is slow to compile.
        let first = self.inputs.len() - length;
        let drawn = match arguments[0].starts_with("x[") {
            true => format!(
                "core::array::from_fn::<_, {length}, _>(|i| if i < {} {{ x[{first} + i] as {width} }} else {{ {} }})",
                length - 1,
                arguments[length - 1],
            ),
            false => format!("[{}]", arguments.join(", ")),
        };
        self.declare_array(
            Parameter::plain(&name, "&", format!("[{kind}]"), drawn),
            elements,
        )
    }

    pub(super) fn declare_array(&mut self, parameter: Parameter, drawn: Vec<Term>) -> Array {
        let name = parameter.name.clone();
        let elements = self.declare(parameter, drawn);
        self.variables.push(self.random.pick(&elements));
        self.arrays.push(Array { name, elements });
        self.arrays[self.arrays.len() - 1].clone()
    }
}
