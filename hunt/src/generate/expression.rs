//! Random expressions.

use super::{Generator, Term, Vocabulary};
use crate::reference::Id;
use crate::width::Width;

/// Methods by arity, each with its name in the `libm` crate where it has the same meaning there.
const UNARY: [(&str, &str); 32] = [
    ("abs", "fabs"),
    ("sqrt", "sqrt"),
    ("cbrt", "cbrt"),
    ("recip", ""),
    ("signum", ""),
    ("exp", "exp"),
    ("exp2", "exp2"),
    ("exp_m1", "expm1"),
    ("ln", "log"),
    ("log2", "log2"),
    ("log10", "log10"),
    ("ln_1p", "log1p"),
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("asin", "asin"),
    ("acos", "acos"),
    ("atan", "atan"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("asinh", "asinh"),
    ("acosh", "acosh"),
    ("atanh", "atanh"),
    ("to_radians", ""),
    ("to_degrees", ""),
    ("floor", "floor"),
    ("ceil", "ceil"),
    ("round", "round"),
    ("round_ties_even", ""),
    ("trunc", "trunc"),
    ("fract", ""),
];
const BINARY: [(&str, &str); 8] = [
    ("min", "fmin"),
    ("max", "fmax"),
    ("copysign", "copysign"),
    ("powf", "pow"),
    ("hypot", "hypot"),
    ("atan2", "atan2"),
    ("rem_euclid", ""),
    ("log", ""),
];

impl Generator {
    /// An expression with operations nested at most `depth` deep.
    pub(super) fn expression(&mut self, width: Width, depth: usize) -> Term {
        if depth == 0 {
            return self.variable(width);
        }
        let first_depth = if self.random.chance(0.7) {
            depth - 1
        } else {
            self.random.below(depth)
        };
        let first = self.expression(width, first_depth);
        self.operation_on(&first, depth - 1)
    }

    /// An operation on `first` that mostly has a finite result. Other operands are at most `depth` deep.
    pub(super) fn operation_on(&mut self, first: &Term, depth: usize) -> Term {
        for _ in 0..5 {
            let term = self.any_operation_on(first, depth);
            if self.is_healthy(&term) || self.random.chance(0.02) {
                return term;
            }
        }
        first.clone()
    }

    fn any_operation_on(&mut self, first: &Term, depth: usize) -> Term {
        let kinds = if self.vocabulary == Vocabulary::Everything {
            25
        } else {
            10
        };
        match self.random.below(kinds) {
            0..=8 => self.arithmetic_on(first, depth),
            9 => self.negated(first),
            10 if self.random.chance(0.4) => self.error_function(first),
            10..=15 => {
                let name = self.random.pick(&UNARY);
                let argument = if self.random.chance(0.12) {
                    self.guarded(first)
                } else {
                    first.clone()
                };
                self.call(name, &[&argument])
            }
            16 | 17 => {
                let (name, [a, b]) = (self.random.pick(&BINARY), self.pair(first, depth));
                self.call(name, &[&a, &b])
            }
            18 => {
                let ([a, b], c) = (self.pair(first, depth), self.partner(first, depth));
                self.call(("mul_add", "fma"), &[&a, &b, &c])
            }
            19 => {
                let power = self
                    .random
                    .pick(&[-3, -2, -1, 0, 1, 2, 2, 2, 3, 4, 5, 7, 16]);
                let exponent = self.constant(power.into());
                Term {
                    text: format!("{}.powi({power})", first.text),
                    id: self.apply("powi", &[first.id, exponent]),
                    ..*first
                }
            }
            20 if self.random.chance(0.5) => self.guarded(first),
            20 => {
                let [a, b] = self.pair(first, depth);
                self.operator("%", &a, &b)
            }
            21 => {
                let converted = self.cast(first, first.width.other());
                let result = if self.random.chance(0.8) {
                    self.arithmetic_on(&converted, depth)
                } else {
                    converted
                };
                self.cast(&result, first.width)
            }
            _ => self.branch_on(first, depth),
        }
    }

    /// A library function of `first`, which mostly has a finite result.
    pub(super) fn function_of(&mut self, first: &Term) -> Term {
        let calls = (0..4).map(|_| {
            let call = if self.random.chance(0.06) {
                self.error_function(first)
            } else if self.random.chance(0.8) {
                let name = self.random.pick(&UNARY);
                self.call(name, &[first])
            } else {
                let (name, [a, b]) = (self.random.pick(&BINARY), self.pair(first, 0));
                self.call(name, &[&a, &b])
            };
            self.is_healthy(&call).then_some(call)
        });
        calls.flatten().next().unwrap_or_else(|| first.clone())
    }

    /// `erf` or `erfc`, which only the `libm` crate has.
    pub(super) fn error_function(&mut self, argument: &Term) -> Term {
        let name = self.random.pick(&["erf", "erfc"]);
        let suffix = if argument.width == Width::F32 {
            "f"
        } else {
            ""
        };
        Term {
            text: format!("libm::{name}{suffix}({})", argument.text),
            id: self.apply(name, &[argument.id]),
            ..*argument
        }
    }

    pub(super) fn arithmetic_on(&mut self, first: &Term, depth: usize) -> Term {
        let operators = ["+", "-", "*", "+", "-", "*", "/", "/"];
        let can_divide = self.vocabulary > Vocabulary::Polynomial;
        let operator = self
            .random
            .pick(&operators[..if can_divide { 8 } else { 6 }]);
        let [a, b] = self.pair(first, depth);
        self.operator(operator, &a, &b)
    }

    pub(super) fn negated(&mut self, term: &Term) -> Term {
        Term {
            text: format!("(-{})", term.text),
            id: self.apply("neg", &[term.id]),
            ..*term
        }
    }

    pub(super) fn operator(&mut self, operator: &'static str, a: &Term, b: &Term) -> Term {
        // The left operand has a type, so a literal on the right can do without its suffix.
        let suffix = format!("_{}", b.width);
        let right = b.text.strip_suffix(&suffix).unwrap_or(&b.text);
        Term {
            text: format!("({} {operator} {right})", a.text),
            id: self.apply(operator, &[a.id, b.id]),
            ..*a
        }
    }

    pub(super) fn call(
        &mut self,
        (name, libm_name): (&'static str, &str),
        arguments: &[&Term],
    ) -> Term {
        let width = arguments[0].width;
        let texts: Vec<&str> = arguments.iter().map(|term| term.text.as_str()).collect();
        let text = match self.random.below(10) {
            0 => format!("{width}::{name}({})", texts.join(", ")),
            1 if !libm_name.is_empty() => {
                let suffix = if width == Width::F32 { "f" } else { "" };
                format!("libm::{libm_name}{suffix}({})", texts.join(", "))
            }
            _ => format!("{}.{name}({})", texts[0], texts[1..].join(", ")),
        };
        let ids: Vec<Id> = arguments.iter().map(|term| term.id).collect();
        Term {
            text,
            width,
            id: self.apply(name, &ids),
        }
    }

    pub(super) fn cast(&mut self, term: &Term, width: Width) -> Term {
        let text = match width {
            _ if width == term.width => term.text.clone(),
            Width::F64 if self.random.chance(0.3) => format!("f64::from({})", term.text),
            _ => format!("({} as {width})", term.text),
        };
        Term {
            text,
            width,
            id: term.id,
        }
    }

    /// A variable in scope, recent ones more often.
    pub(super) fn variable(&mut self, width: Width) -> Term {
        let count = self.variables.len();
        let index = if self.random.chance(0.25) {
            count - 1
        } else {
            self.random.below(count)
        };
        self.cast(&self.variables[index].clone(), width)
    }

    /// A second operand for `first`: often one that cancels against it.
    pub(super) fn partner(&mut self, first: &Term, depth: usize) -> Term {
        match self.random.below(12) {
            0..=2 => self.any_constant(first.width),
            3 => self.literal_near(first),
            4 if first.text.len() < 100 => first.clone(),
            5 if depth > 0 => {
                let constant = self.any_constant(first.width);
                self.with_scope(vec![constant], |this| this.expression(first.width, 1))
            }
            _ => {
                let depth = self.random.below(depth + 1);
                let mut others = (0..3).map(|_| self.expression(first.width, depth));
                let other = others.find(|other| other.id != first.id);
                other.unwrap_or_else(|| self.any_constant(first.width))
            }
        }
    }

    /// `first` and a partner, in either order.
    fn pair(&mut self, first: &Term, depth: usize) -> [Term; 2] {
        let mut pair = [first.clone(), self.partner(first, depth)];
        pair.rotate_left(usize::from(self.random.chance(0.35)));
        pair
    }

    /// `term`, kept inside the domain of some function.
    fn guarded(&mut self, term: &Term) -> Term {
        let (lo, hi) = self
            .random
            .pick(&[(-1.0, 1.0), (0.0, 1.0), (0.1, 0.9), (1.0, 10.0)]);
        let [lo, hi] = [lo, hi].map(|end| self.literal(end, term.width));
        match self.random.below(3) {
            0 => self.call(("max", "fmax"), &[term, &lo]),
            _ => self.call(("clamp", ""), &[term, &lo, &hi]),
        }
    }
}

#[cfg(test)]
mod tests;
