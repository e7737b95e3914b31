//! Turns a formula into a program, by running it with symbolic numbers.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use probround_core::{
    Binary, Builder, Condition, Error, ErrorUnit, Op, Origin, Program, Real, Unary, Value,
};

use super::linear::{Linear, Tracked};
use super::number;
use super::precision::{self, Precision};
use super::tree::{too_deep, Expr, Kind, Parsed, Word, MAX_DEPTH};
use crate::diagnostic::{fault, Diagnostic};

/// Where an operation is written, and a noun phrase for it.
type Site = (Range<usize>, String);

/// The most expressions evaluated and array elements copied for one formula.
pub const MAX_STEPS: usize = 3_000_000;

/// What an expression gives.
#[derive(Clone)]
pub enum Item {
    Number(Value),
    Truth(Condition),
    /// The lengths, outermost first, and all the numbers.
    Array(Rc<[usize]>, Rc<[Value]>),
}

/// The names of one program.
#[derive(Default)]
pub struct Scope<'a> {
    /// What each means, innermost last.
    names: HashMap<&'a str, Vec<Item>>,
    /// The inputs that have no distribution.
    pub missing: HashMap<&'a str, &'a Diagnostic>,
}

pub struct Lowering<'a> {
    pub(super) builder: Builder,
    pub(super) precision: Precision,
    /// Linear functions of the inputs that the precondition keeps from being negative.
    pub(super) facts: &'a [Linear],
    /// The values that are linear in the inputs. Empty where there are no facts to use on them.
    pub(super) tracked: HashMap<Value, Tracked>,
    pub(super) scope: Scope<'a>,
    /// The programs that can be called, by their names in lower case.
    pub(super) programs: Option<&'a HashMap<String, &'a Parsed>>,
    /// The program that is analyzed, then those whose calls are under way.
    pub(super) callers: Vec<&'a str>,
    /// Whether a flag has replaced the precision of every program.
    pub(super) is_precision_chosen: bool,
    /// How many expressions are under way, in all those programs.
    depth: usize,
    sites: Vec<Site>,
    origins: HashMap<Range<usize>, Origin>,
    /// Each literal that has been read, since a loop comes back to it.
    literals: HashMap<Origin, Value>,
    steps: usize,
    max_steps: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(builder: Builder, precision: Precision, max_steps: usize) -> Self {
        Lowering {
            builder,
            precision,
            facts: &[],
            tracked: HashMap::new(),
            scope: Scope::default(),
            programs: None,
            callers: Vec::new(),
            is_precision_chosen: false,
            depth: 0,
            sites: Vec::new(),
            origins: HashMap::new(),
            literals: HashMap::new(),
            steps: 0,
            max_steps,
        }
    }

    /// The program whose results are the numbers of `body`, and the place of each origin. For a
    /// probability, `body` is an answer: a condition, or whole numbers.
    pub fn finish(
        mut self,
        body: &'a Expr,
        unit: ErrorUnit,
    ) -> Result<(Program, Vec<Site>), Diagnostic> {
        let at_body = |message: String| fault(message, body.span.clone());
        let (numbers, condition) = match self.item(body)? {
            Item::Number(value) => ([value].into(), None),
            Item::Array(_, values) => (values, None),
            Item::Truth(condition) => ([].into(), Some(condition)),
        };
        if unit != ErrorUnit::Probability {
            let mut program = self
                .builder
                .finish(&numbers)
                .map_err(|error| at_body(error.to_string()));
            if condition.is_some() {
                program = program.map_err(|fault| {
                    fault.help("bound the chance of a wrong answer with `--error probability`")
                });
            }
            return Ok((program?, self.sites));
        }
        let origin = self.origin(&body.span, || "result".to_owned());
        self.builder
            .require_agreement(condition.unwrap_or(Condition::Known(true)), origin);
        numbers
            .iter()
            .for_each(|&number| self.builder.require_same_integer(number, origin));
        let program = self
            .builder
            .finish_answer()
            .map_err(|error| at_body(error.to_string()))?;
        let is_whole = whole_numbers(&program);
        if !numbers.iter().all(|number| is_whole[number.index()]) {
            return Err(at_body(
                "`--error probability` needs a condition or a whole number as the result"
                    .to_owned(),
            )
            .help("compare it, as in `x * y < z`, or take its `floor`"));
        }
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
        self.scope.names.entry(&name.text).or_default().push(item);
    }

    pub(super) fn unbind(&mut self, name: &Word) {
        self.scope
            .names
            .get_mut(name.text.as_str())
            .and_then(Vec::pop);
    }

    pub(super) fn item(&mut self, expr: &'a Expr) -> Result<Item, Diagnostic> {
        self.spend(1, &expr.span)?;
        // The readers bound the depth of one program, but calls add theirs up.
        if self.callers.len() > 1 && self.depth > MAX_DEPTH {
            return Err(too_deep(expr.span.clone()));
        }
        self.depth += 1;
        let item = self.evaluate(expr);
        self.depth -= 1;
        item
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Result<Item, Diagnostic> {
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
        // A program that is called may be so in several precisions.
        let known = self.literals.get(&origin);
        if known.is_none_or(|&value| self.builder.format(value) != self.precision.format()) {
            let number = read().map_err(|cause| fault(cause, span.clone()))?;
            let value = self
                .builder
                .literal(&number, self.precision.format(), origin);
            self.literals.insert(origin, value);
        }
        Ok(Item::Number(self.literals[&origin]))
    }

    fn name(&mut self, name: &str, span: &Range<usize>) -> Result<Item, Diagnostic> {
        if let Some(item) = self
            .scope
            .names
            .get(name)
            .and_then(|meanings| meanings.last())
        {
            return Ok(item.clone());
        } else if let Some(&reason) = self.scope.missing.get(name) {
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
            .scope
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

/// Whether each node is a whole number in every run, in the floats and in the reals.
fn whole_numbers(program: &Program) -> Vec<bool> {
    let mut is_whole: Vec<bool> = Vec::new();
    for node in program.nodes() {
        is_whole.push(match node.op {
            Op::Constant(index) => {
                let constant = &program.constants()[index];
                constant.stored.fract() == 0.0 && constant.written.is_none()
            }
            Op::Unary(
                Unary::Floor | Unary::Ceil | Unary::Round | Unary::RoundTiesEven | Unary::Trunc,
                _,
            ) => true,
            Op::Select(_, a, b) => is_whole[a.index()] && is_whole[b.index()],
            Op::Neg(_)
            | Op::Add(..)
            | Op::Sub(..)
            | Op::Mul(..)
            | Op::Convert(_)
            | Op::Unary(Unary::Abs, _)
            | Op::Binary(Binary::Min | Binary::Max | Binary::Rem, ..) => {
                node.op.operands().all(|operand| is_whole[operand.index()])
            }
            _ => false,
        });
    }
    is_whole
}
