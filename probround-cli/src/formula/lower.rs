//! Turns a formula into a program, by running it with symbolic numbers.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use probround_core::{Builder, Condition, Error, Format, Origin, Program, Real, Value};
use probround_syntax::options::Draw;

use super::inputs::{Input, Inputs};
use super::linear::{Linear, Tracked};
use super::number;
use super::precision::{self, Precision};
use super::tree::{Expr, Kind, Word};
use crate::diagnostic::{fault, Diagnostic};
use crate::machine;

/// Where an operation is written, and a noun phrase for it.
type Site = (Range<usize>, String);

/// The most expressions evaluated and array elements copied for one formula.
pub const MAX_STEPS: usize = 3_000_000;
/// The same for the end of a range.
const MAX_CONSTANT_STEPS: usize = 1_000;

/// What an expression gives.
#[derive(Clone)]
pub enum Item {
    Number(Value),
    Truth(Condition),
    /// The lengths, outermost first, and all the numbers.
    Array(Rc<[usize]>, Rc<[Value]>),
}

pub struct Lowering<'a> {
    pub(super) builder: Builder,
    pub(super) precision: Precision,
    /// Linear functions of the inputs that the precondition keeps from being negative.
    pub(super) facts: &'a [Linear],
    /// The values that are linear in the inputs. Empty where there are no facts to use on them.
    pub(super) tracked: HashMap<Value, Tracked>,
    /// What each name means, innermost last.
    names: HashMap<&'a str, Vec<Item>>,
    /// The inputs that have no distribution.
    missing: HashMap<&'a str, &'a Diagnostic>,
    sites: Vec<Site>,
    origins: HashMap<Range<usize>, Origin>,
    /// Each literal that has been read, since a loop comes back to it.
    literals: HashMap<Origin, Value>,
    steps: usize,
    max_steps: usize,
}

/// The value in `f64` of an expression that has no input.
pub fn constant(expr: &Expr) -> Result<f64, Diagnostic> {
    let (program, _) = Lowering::new(
        Builder::default(),
        Precision::Float(Format::F64),
        MAX_CONSTANT_STEPS,
    )
    .finish(expr)?;
    match (machine::run(&program, &[]), program.outputs()) {
        (Some(values), [output]) => Ok(values[output.index()]),
        _ => Err(fault("expected one number", expr.span.clone())),
    }
}

impl<'a> Lowering<'a> {
    pub fn new(builder: Builder, precision: Precision, max_steps: usize) -> Self {
        Lowering {
            builder,
            precision,
            facts: &[],
            tracked: HashMap::new(),
            names: HashMap::new(),
            missing: HashMap::new(),
            sites: Vec::new(),
            origins: HashMap::new(),
            literals: HashMap::new(),
            steps: 0,
            max_steps,
        }
    }

    pub fn declare(
        &mut self,
        inputs: &'a Inputs<'a>,
        facts: &'a [Linear],
        model: probround_core::Inputs,
    ) -> Result<(), Diagnostic> {
        self.facts = facts;
        for input in &inputs.arguments {
            let item = match input.elements.as_deref() {
                Err(reason) => {
                    self.missing.insert(&input.name.text, reason);
                    continue;
                }
                Ok([(_, Draw::Bool(truth))]) if input.dimensions.is_empty() => {
                    Item::Truth(Condition::Known(*truth))
                }
                Ok([only]) if input.dimensions.is_empty() => {
                    Item::Number(self.input(input, only, model)?)
                }
                Ok(elements) => {
                    let values = elements
                        .iter()
                        .map(|element| self.input(input, element, model));
                    Item::Array(input.dimensions.into(), values.collect::<Result<_, _>>()?)
                }
            };
            self.bind(input.name, item);
        }
        Ok(())
    }

    fn input(
        &mut self,
        input: &Input<'_>,
        (name, draw): &(String, Draw),
        model: probround_core::Inputs,
    ) -> Result<Value, Diagnostic> {
        let precision = input
            .precision
            .map_or(Ok(self.precision), Precision::named)?;
        let format = precision.format();
        let origin = self.origin(&input.name.span, || format!("input `{}`", input.name.text));
        let value = match draw {
            Draw::Number(number) => self.builder.fixed_input(number, format, origin),
            Draw::From(distribution) => {
                let value = self.builder.input(name, format, *distribution, origin);
                if !self.facts.is_empty() {
                    let (lo, hi) = distribution.support();
                    let draw = Tracked {
                        real: Linear::input(name),
                        size: lo.abs().max(hi.abs()),
                        error: 0.0,
                    };
                    let Tracked { real, size, error } = draw.rounded(format);
                    let counted = if model == probround_core::Inputs::Exact {
                        0.0
                    } else {
                        error
                    };
                    self.tracked.insert(
                        value,
                        Tracked {
                            real,
                            size: size + error,
                            error: counted,
                        },
                    );
                }
                value
            }
            _ => {
                return Err(fault(
                    "an array holds numbers only",
                    input.name.span.clone(),
                ))
            }
        };
        if precision == Precision::Integer {
            self.integer(value, &input.name.span)?;
        }
        Ok(value)
    }

    /// The program whose results are the numbers of `body`, and the place of each origin.
    pub fn finish(mut self, body: &'a Expr) -> Result<(Program, Vec<Site>), Diagnostic> {
        let outputs = match self.item(body)? {
            Item::Number(value) => [value].into(),
            Item::Array(_, values) => values,
            Item::Truth(_) => [].into(),
        };
        let program = self
            .builder
            .finish(&outputs)
            .map_err(|error| fault(error.to_string(), body.span.clone()))?;
        Ok((program, self.sites))
    }

    /// The origin of all that is computed at `span`.
    pub(super) fn origin(
        &mut self,
        span: &Range<usize>,
        describe: impl FnOnce() -> String,
    ) -> Origin {
        *self.origins.entry(span.clone()).or_insert_with(|| {
            self.sites.push((span.clone(), describe()));
            Origin(self.sites.len() as u32 - 1)
        })
    }

    pub(super) fn spend(&mut self, steps: usize, span: &Range<usize>) -> Result<(), Diagnostic> {
        self.steps += steps;
        if self.steps > self.max_steps {
            Err(fault(
                format!("the formula takes more than {} steps", self.max_steps),
                span.clone(),
            ))
        } else if self.builder.is_full() {
            Err(fault(Error::TooManyOperations.to_string(), span.clone()))
        } else {
            Ok(())
        }
    }

    pub(super) fn bind(&mut self, name: &'a Word, item: Item) {
        self.names.entry(&name.text).or_default().push(item);
    }

    pub(super) fn unbind(&mut self, name: &Word) {
        self.names.get_mut(name.text.as_str()).and_then(Vec::pop);
    }

    pub(super) fn item(&mut self, expr: &'a Expr) -> Result<Item, Diagnostic> {
        self.spend(1, &expr.span)?;
        let item = match &expr.kind {
            Kind::Number(text) => self.literal(text, &expr.span, || {
                number::parse(text).map_err(|error| error.to_string())
            })?,
            Kind::Name(name) => return self.name(name, &expr.span),
            Kind::Call(operator, operands) => self.call(operator, operands)?,
            Kind::If(parts) => return self.branch(parts),
            Kind::Let(binding) => return self.with_bindings(binding),
            Kind::Loop(repeated) => return self.unroll(repeated),
            Kind::Rounded(precision, inner) => {
                let outer = std::mem::replace(&mut self.precision, Precision::named(precision)?);
                let item = self.item(inner);
                self.precision = outer;
                return item;
            }
        };
        if let (Precision::Integer, Item::Number(value)) = (self.precision, &item) {
            self.integer(*value, &expr.span)?;
        }
        Ok(item)
    }

    pub(super) fn number(&mut self, expr: &'a Expr) -> Result<Value, Diagnostic> {
        match self.item(expr)? {
            Item::Number(value) => Ok(value),
            _ => Err(fault("expected a number", expr.span.clone())),
        }
    }

    pub(super) fn truth(&mut self, expr: &'a Expr) -> Result<Condition, Diagnostic> {
        match self.item(expr)? {
            Item::Truth(condition) => Ok(condition),
            _ => Err(fault("expected a condition", expr.span.clone())),
        }
    }

    /// The number that `value` is in every run, in the float and the real computation alike.
    pub(super) fn exactly(&self, value: Value) -> Option<f64> {
        self.builder
            .known(value)
            .and_then(|(float, lo, hi)| (lo == float && hi == float).then_some(float))
    }

    pub(super) fn integer(&self, value: Value, span: &Range<usize>) -> Result<i64, Diagnostic> {
        let whole = self
            .exactly(value)
            .filter(|number| number.fract() == 0.0 && number.abs() < 1e15);
        whole.map(|number| number as i64).ok_or_else(|| {
            fault(
                "this must be a whole number that is the same in every run",
                span.clone(),
            )
            .help("fix the inputs that it depends on, as in `--dist 'n = 10'`")
        })
    }

    fn literal(
        &mut self,
        text: &str,
        span: &Range<usize>,
        read: impl FnOnce() -> Result<Real, String>,
    ) -> Result<Item, Diagnostic> {
        let origin = self.origin(span, || format!("constant `{text}`"));
        if !self.literals.contains_key(&origin) {
            let number = read().map_err(|cause| fault(cause, span.clone()))?;
            let value = self
                .builder
                .literal(&number, self.precision.format(), origin);
            self.literals.insert(origin, value);
        }
        Ok(Item::Number(self.literals[&origin]))
    }

    fn name(&mut self, name: &str, span: &Range<usize>) -> Result<Item, Diagnostic> {
        if let Some(item) = self.names.get(name).and_then(|meanings| meanings.last()) {
            return Ok(item.clone());
        } else if let Some(&reason) = self.missing.get(name) {
            return Err(reason.clone());
        } else if let Some(number) = number::named(name) {
            return self.literal(name, span, || Ok(number));
        }
        let special = match name.to_ascii_lowercase().as_str() {
            word @ ("true" | "false") => return Ok(Item::Truth(Condition::Known(word == "true"))),
            "inf" | "infinity" => f64::INFINITY,
            "nan" => f64::NAN,
            _ => return Err(self.unknown(name, span)),
        };
        let origin = self.origin(span, || format!("constant `{name}`"));
        Ok(Item::Number(self.builder.float(
            special,
            self.precision.format(),
            origin,
        )))
    }

    fn unknown(&self, name: &str, span: &Range<usize>) -> Diagnostic {
        let similar = self
            .names
            .keys()
            .filter(|known| **known != name && known.eq_ignore_ascii_case(name))
            .min();
        fault(format!("`{name}` is not declared"), span.clone()).help(match similar {
            Some(known) => format!("letter case matters in names: did you mean `{known}`?"),
            None => format!(
                "if it is an input, declare it, or give it a distribution as in `--dist \
                '{name} = uniform(0, 1)'`"
            ),
        })
    }

    /// The same two numbers in one format.
    pub(super) fn alike(&mut self, a: Value, b: Value, origin: Origin) -> [Value; 2] {
        let format = precision::common(self.builder.format(a), self.builder.format(b));
        [a, b].map(|value| self.builder.convert(value, format, origin))
    }
}
