//! Literals and named constants.

use super::{laws, Generator, Term, Vocabulary, CAREFUL};
use crate::reference::{exactly, to_f64, Step};
use crate::width::{power_of_two, Width};
use astro_float::BigFloat;

const EVERYDAY: [f64; 16] = [
    0.0, 1.0, 1.0, 2.0, 3.0, 4.0, 10.0, 0.5, 0.25, 0.75, 1.5, 0.1, 0.3, 0.7, 1e-3, 255.0,
];

/// Constants of `core`, each as a function and its argument.
const NAMED: [(&str, &str, f64); 6] = [
    ("PI", "acos", -1.0),
    ("FRAC_PI_2", "asin", 1.0),
    ("FRAC_PI_4", "atan", 1.0),
    ("E", "exp", 1.0),
    ("LN_2", "ln", 2.0),
    ("SQRT_2", "sqrt", 2.0),
];

thread_local! {
    static NAMED_VALUES: [BigFloat; NAMED.len()] = NAMED.map(|(_, function, argument)| {
        let value = CAREFUL.with_borrow_mut(|careful| careful.apply(function, &[&exactly(argument)]));
        value.expect("a named constant is defined")
    });
}

impl Generator {
    /// The literal that spells `value` in the fewest digits.
    pub(super) fn literal(&mut self, value: f64, width: Width) -> Term {
        let value = value.clamp(-width.largest(), width.largest());
        let digits = match width {
            Width::F32 if self.random.chance(0.7) => format!("{:?}", value.abs() as f32),
            _ => format!("{:?}", value.abs()),
        };
        let size = self.decimal(&digits, width, self.promise.literals_are_stored);
        let id = self.push(Step::Constant(if value < 0.0 { size.neg() } else { size }));
        let text = if value < 0.0 {
            format!("(-{digits}_{width})")
        } else {
            format!("{digits}_{width}")
        };
        Term { text, width, id }
    }

    /// The float `value`, which is not negative, spelt in full so that the literal has no error.
    pub(super) fn exact_literal(&mut self, value: f64, width: Width) -> Term {
        let digits = format!("{value:.1100}");
        Term {
            text: format!("{}0_{width}", digits.trim_end_matches('0')),
            width,
            id: self.constant(value),
        }
    }

    /// The meaning of a decimal: itself, or its float.
    pub(super) fn decimal(&self, digits: &str, width: Width, is_stored: bool) -> BigFloat {
        if is_stored {
            return exactly(width.parse(digits));
        }
        CAREFUL.with_borrow_mut(|careful| careful.decimal(digits))
    }

    /// A literal at or beside a value that `term` takes.
    pub(super) fn literal_near(&mut self, term: &Term) -> Term {
        let typical = self.typical(term.id, term.width);
        let value = match self.random.below(4) {
            0 => Width::F64.parse(&format!("{typical:.1e}")),
            1 => term.width.step(typical, self.random.between(-2, 2)),
            _ => typical,
        };
        self.literal(value, term.width)
    }

    pub(super) fn any_constant(&mut self, width: Width) -> Term {
        let value = match self.random.below(16) {
            0 => return self.named_constant(width),
            1 => return self.cast_integer(width),
            2 if self.vocabulary == Vocabulary::Everything => return self.const_item(width),
            3 => power_of_two(self.random.between(-30, 30)),
            4 => laws::scale(width, &mut self.random),
            5 => self.scale,
            6 | 7 => f64::from(self.random.between(-9999, 9999)) / 1000.0,
            _ => self.random.pick(&EVERYDAY),
        };
        self.literal(value, width)
    }

    fn named_constant(&mut self, width: Width) -> Term {
        let exact = [
            ("EPSILON", 1 - width.bits()),
            ("MIN_POSITIVE", width.min_exponent()),
        ];
        if self.random.chance(0.25) {
            let (name, exponent) = self.random.pick(&exact);
            return Term {
                text: format!("{width}::{name}"),
                width,
                id: self.constant(power_of_two(exponent)),
            };
        }
        let index = self.random.below(NAMED.len());
        self.named(index, width)
    }

    /// `2π`, by the constant's name.
    pub(super) fn full_turn(&mut self) -> Term {
        let (two, pi) = (self.literal(2.0, self.width), self.named(0, self.width));
        let turn = self.operator("*", &two, &pi);
        match self.random.chance(0.7) {
            true => Term {
                text: format!("core::{}::consts::TAU", self.width),
                ..turn
            },
            false => turn,
        }
    }

    fn named(&mut self, index: usize, width: Width) -> Term {
        let mut value = NAMED_VALUES.with(|values| values[index].clone());
        if self.promise.literals_are_stored {
            value = exactly(width.nearest(to_f64(&value)));
        }
        let text = format!("core::{width}::consts::{}", NAMED[index].0);
        Term {
            text,
            width,
            id: self.push(Step::Constant(value)),
        }
    }

    fn cast_integer(&mut self, width: Width) -> Term {
        let (text, value) = self.random.pick(&[
            ("3_u8", "3"),
            ("(7 / 2)", "3"),
            ("(-7_i32 % 4)", "-3"),
            ("(1_u32 << 10)", "1024"),
            ("16_777_217_i32", "16777217"),
            ("u32::MAX", "4294967295"),
            ("9_007_199_254_740_993_u64", "9007199254740993"),
        ]);
        let id = self.push(Step::Constant(self.decimal(value, width, false)));
        Term {
            text: format!("({text} as {width})"),
            width,
            id,
        }
    }

    /// A const of the file, defined by an operation on two literals.
    fn const_item(&mut self, width: Width) -> Term {
        let [a, b] = [(); 2].map(|()| {
            let value = self.random.pick(&EVERYDAY[1..]);
            self.literal(value, width)
        });
        let operator = self.random.pick(&["+", "-", "*", "/"]);
        let (name, value) = (self.fresh_name("K"), self.operator(operator, &a, &b));
        self.items
            .push(format!("const {name}: {width} = {};", value.text));
        Term {
            text: name,
            ..value
        }
    }
}
