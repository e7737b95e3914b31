//! Rust's float methods by name, with those that are made of other operations.

use super::Builder;
use crate::{Binary, Comparison, Inputs, Op, Origin, Real, Unary, Value};

/// π/180 and 180/π. The standard library multiplies by the floats nearest to these.
const RADIANS_PER_DEGREE: &str = "0.017453292519943295769236907684886127134428718885417";
const DEGREES_PER_RADIAN: &str = "57.295779513082320876798154814105170332405472466564";

impl Builder {
    /// How many floats the method `name` takes, its receiver included, if [`method`](Self::method)
    /// knows it.
    pub fn method_arity(name: &str) -> Option<usize> {
        match name {
            "recip" | "signum" | "to_radians" | "to_degrees" => Some(1),
            "copysign" | "log" => Some(2),
            "mul_add" | "clamp" => Some(3),
            _ => Unary::named(name)
                .map(|_| 1)
                .or(Binary::named(name).map(|_| 2)),
        }
    }

    /// Calls the method of `f32` and `f64` that has this name, with the receiver first.
    ///
    /// `rem` is `%`, and `exp10`, `erf` and `erfc` are the `libm` crate's. For `powi`, use
    /// [`unary`](Self::unary).
    /// Returns `None` for an unknown name or a wrong number of arguments.
    pub fn method(&mut self, name: &str, arguments: &[Value], origin: Origin) -> Option<Value> {
        let format = self.format(*arguments.first()?);
        Some(match (name, arguments) {
            ("recip", &[x]) => {
                let one = self.float(1.0, format, origin);
                self.div(one, x, origin)
            }
            ("signum", &[x]) => {
                let one = self.float(1.0, format, origin);
                self.with_sign_of(one, x, origin)
            }
            ("to_radians" | "to_degrees", &[x]) => {
                let digits = if name == "to_radians" {
                    RADIANS_PER_DEGREE
                } else {
                    DEGREES_PER_RADIAN
                };
                let factor = self.rounded(&Real::parse(digits).ok()?, true, format, origin);
                self.mul(x, factor, origin)
            }
            ("copysign", &[x, sign]) => {
                let size = self.unary(Unary::Abs, x, origin);
                self.with_sign_of(size, sign, origin)
            }
            ("log", &[x, base]) => {
                let [x, base] = [x, base].map(|value| self.unary(Unary::Ln, value, origin));
                self.div(x, base, origin)
            }
            ("mul_add", &[a, b, c]) => {
                self.apply([a, b, c], origin, |[a, b, c]| Op::MulAdd(a, b, c))
            }
            ("clamp", &[x, lo, hi]) => {
                let ordered = self.compare(Comparison::LessOrEqual, lo, hi, origin);
                self.require(ordered, origin);
                let raised = self.binary(Binary::Max, x, lo, origin);
                self.binary(Binary::Min, raised, hi, origin)
            }
            (_, &[x]) => self.unary(Unary::named(name)?, x, origin),
            (_, &[x, y]) => self.binary(Binary::named(name)?, x, y, origin),
            _ => return None,
        })
    }

    /// The float result of `a`, taken as exact from here on: the real computation has it too.
    ///
    /// This makes arguments that depend on each other out of independent inputs. The roundings on
    /// the way to `a` are no error, but a run in which `a` is not finite still fails.
    pub fn argument(&mut self, a: Value, origin: Origin) -> Value {
        let node = *self.node(a);
        match (node.known, node.op) {
            (Some(known), _) if node.format.is_binary() => {
                self.float(known.stored, node.format, origin)
            }
            (_, Op::Argument(_)) => a,
            (_, Op::Input(_)) if self.program.input_model == Inputs::Exact => a,
            _ => self.push(Op::Argument(a), node.format, origin, None),
        }
    }

    fn with_sign_of(&mut self, size: Value, sign: Value, origin: Origin) -> Value {
        let negative = self.is_sign_negative(sign, origin);
        let negated = self.neg(size, origin);
        self.select(negative, negated, size, origin)
    }
}
