//! Lowers the operators and functions of formulas, which have the names that C gives them.

use probround_core::{Binary, Builder, Comparison, Condition, Origin, Unary, Value};

use super::linear::Tracked;
use super::lower::{Item, Lowering};
use super::precision;
use super::tree::{Expr, Word};
use crate::diagnostic::{fault, Diagnostic};

/// The most values that are followed as linear functions. Knowing fewer is always safe.
const MAX_TRACKED: usize = 2_000;

/// The name of the Rust method that computes this function of C. Rust's own names pass through.
pub fn method(name: &str) -> &str {
    match name {
        "fabs" => "abs",
        "fmin" => "min",
        "fmax" => "max",
        "fma" => "mul_add",
        "fmod" => "rem",
        "pow" | "^" | "powi" => "powf",
        "log" => "ln",
        "log1p" => "ln_1p",
        "expm1" => "exp_m1",
        "nearbyint" => "round_ties_even",
        other => other,
    }
}

fn description(operator: &str, operands: usize) -> String {
    let noun = match (operator, operands) {
        ("-", 1) => "negation",
        ("+", _) => "addition",
        ("-", _) => "subtraction",
        ("*", _) => "multiplication",
        ("/", _) => "division",
        ("^", _) => "power",
        ("<" | "<=" | ">" | ">=" | "==" | "!=", _) => "comparison",
        _ => return format!("`{operator}`"),
    };
    noun.to_owned()
}

impl<'a> Lowering<'a> {
    pub(super) fn call(
        &mut self,
        operator: &Word,
        operands: &'a [Expr],
    ) -> Result<Item, Diagnostic> {
        let name = operator.text.as_str();
        if let Some(callee) = self.program(name) {
            return self.call_program(callee, operator, operands);
        }
        let origin = self.origin(&operator.span, || description(name, operands.len()));
        Ok(match (name, operands) {
            ("and" | "or", _) => Item::Truth(self.connective(name == "and", operands, origin)?),
            ("not", [operand]) => {
                let condition = self.truth(operand)?;
                Item::Truth(self.builder.not(condition, origin))
            }
            ("<" | "<=" | ">" | ">=" | "==" | "!=", [_, _, ..]) => {
                Item::Truth(self.chain(operator, operands, origin)?)
            }
            ("signbit", [operand]) => {
                let value = self.number(operand)?;
                Item::Truth(self.builder.is_sign_negative(value, origin))
            }
            ("isfinite", [operand]) => {
                let value = self.number(operand)?;
                Item::Truth(Condition::Known(self.builder.is_finite(value, origin)))
            }
            ("cast", [operand]) => {
                let value = self.number(operand)?;
                Item::Number(self.builder.convert(value, self.precision.format(), origin))
            }
            ("array", [_, ..]) => self.array(operands)?,
            ("ref" | "dim" | "size", [array, indices @ ..]) => {
                self.look_into(operator, array, indices)?
            }
            _ => Item::Number(self.function(operator, operands, origin)?),
        })
    }

    fn connective(
        &mut self,
        is_and: bool,
        operands: &'a [Expr],
        origin: Origin,
    ) -> Result<Condition, Diagnostic> {
        let mut so_far = Condition::Known(is_and);
        for operand in operands {
            if so_far == Condition::Known(!is_and) {
                break;
            }
            let next = self.truth(operand)?;
            so_far = if is_and {
                self.builder.and(so_far, next, origin)
            } else {
                self.builder.or(so_far, next, origin)
            };
        }
        Ok(so_far)
    }

    /// Compares each operand with the next, or for `!=` with all the later ones.
    fn chain(
        &mut self,
        operator: &Word,
        operands: &'a [Expr],
        origin: Origin,
    ) -> Result<Condition, Diagnostic> {
        let name = operator.text.as_str();
        let values = operands
            .iter()
            .map(|operand| self.number(operand))
            .collect::<Result<Vec<_>, _>>()?;
        let comparison = match name {
            "<" | ">" => Comparison::Less,
            "<=" | ">=" => Comparison::LessOrEqual,
            _ => Comparison::Equal,
        };
        let mut all = Condition::Known(true);
        for (at, &left) in values.iter().enumerate() {
            for &right in values[at + 1..]
                .iter()
                .take(if name == "!=" { usize::MAX } else { 1 })
            {
                self.spend(1, &operator.span)?;
                let [a, b] = if name.starts_with('>') {
                    self.alike(right, left, origin)
                } else {
                    self.alike(left, right, origin)
                };
                let holds = self.builder.compare(comparison, a, b, origin);
                let holds = if name == "!=" {
                    self.builder.not(holds, origin)
                } else {
                    holds
                };
                all = self.builder.and(all, holds, origin);
            }
        }
        Ok(all)
    }

    fn function(
        &mut self,
        operator: &Word,
        operands: &'a [Expr],
        origin: Origin,
    ) -> Result<Value, Diagnostic> {
        let name = operator.text.as_str();
        let mut values = Vec::with_capacity(operands.len());
        for operand in operands {
            values.push(self.operand(operand, origin)?);
        }
        let exponent = values
            .last()
            .and_then(|&last| self.exactly(last))
            .filter(|&n| f64::from(n as i32) == n);
        let value = match (name, &values[..], exponent) {
            ("-", &[only], _) => Some(self.builder.neg(only, origin)),
            ("+" | "*", &[only], _) => Some(only),
            ("/", &[only], _) => {
                let one = self.builder.float(1.0, self.precision.format(), origin);
                Some(self.builder.div(one, only, origin))
            }
            ("+" | "-" | "*" | "/", &[first, ref rest @ ..], _) if !rest.is_empty() => {
                Some(rest.iter().fold(first, |left, &right| {
                    self.arithmetic(name, left, right, origin)
                }))
            }
            ("^" | "powi", &[base, _], Some(n)) => {
                Some(self.builder.unary(Unary::Powi(n as i32), base, origin))
            }
            ("fdim", &[a, b], _) => {
                let (gap, zero) = (
                    self.builder.sub(a, b, origin),
                    self.builder.float(0.0, self.precision.format(), origin),
                );
                Some(self.builder.binary(Binary::Max, gap, zero, origin))
            }
            _ => self.builder.method(method(name), &values, origin),
        };
        value.ok_or_else(|| {
            let message = match Builder::method_arity(method(name)) {
                Some(1) => format!("`{name}` takes one operand"),
                Some(arity) => format!("`{name}` takes {arity} operands"),
                None => format!(
                    "`{name}` with {} operand{} is not supported",
                    values.len(),
                    if values.len() == 1 { "" } else { "s" }
                ),
            };
            fault(message, operator.span.clone())
        })
    }

    /// The same number in the current format. FPCore rounds results and never operands, so one that
    /// would change is refused.
    fn operand(&mut self, expr: &'a Expr, origin: Origin) -> Result<Value, Diagnostic> {
        let (value, format) = (self.number(expr)?, self.precision.format());
        if precision::contains(format, self.builder.format(value)) {
            return Ok(self.builder.convert(value, format, origin));
        }
        let narrowed = self
            .exactly(value)
            .map(|number| (number, self.builder.float(number, format, origin)));
        match narrowed {
            Some((number, narrowed)) if self.exactly(narrowed) == Some(number) => Ok(narrowed),
            _ => Err(fault(
                "this operand is more precise than its operation",
                expr.span.clone(),
            )
            .help("round it first with `cast`, or raise the operation's `:precision`")),
        }
    }

    /// One of `+ - * /`. Where the precondition keeps the result from zero, the analyzer is told so
    /// by a `max` or `min` that changes nothing for the inputs that it admits.
    fn arithmetic(&mut self, operator: &str, a: Value, b: Value, origin: Origin) -> Value {
        let mut value = match operator {
            "+" => self.builder.add(a, b, origin),
            "-" => self.builder.sub(a, b, origin),
            "*" => self.builder.mul(a, b, origin),
            _ => self.builder.div(a, b, origin),
        };
        if self.tracked.len() > MAX_TRACKED
            || !(self.tracked.contains_key(&a) || self.tracked.contains_key(&b))
        {
            return value;
        }
        let track = |value| {
            self.tracked
                .get(&value)
                .cloned()
                .or_else(|| Tracked::exact(self.exactly(value)?))
        };
        let format = self.precision.format();
        let Some(result) = track(a)
            .zip(track(b))
            .and_then(|(a, b)| a.apply(operator, &b))
        else {
            return value;
        };
        let result = result.rounded(format);
        if let Some(limit) = self.facts.iter().find_map(|fact| result.limit(fact)) {
            let edge = self.builder.float(limit, format, origin);
            value = self.builder.binary(
                if limit > 0.0 {
                    Binary::Max
                } else {
                    Binary::Min
                },
                value,
                edge,
                origin,
            );
        }
        self.tracked.insert(value, result);
        value
    }
}
