//! The state of one run, and the limits on its work.

use super::arena::{Arena, Made};
use crate::lower::dispatch::{InScope, Members};
use crate::lower::language::branch::{Departure, Exit};
use crate::lower::types::deferred::Awaited;
use crate::lower::types::impls::Selection;
use crate::lower::values::at::At;
use crate::lower::values::callable::Callable;
use crate::lower::values::candidate::Candidate;
use crate::lower::values::context::Context;
use crate::lower::values::memory::{Memory, Name};
use crate::lower::values::numeric::{Inference, Numeric};
use crate::lower::values::traits::Trait;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use crate::lower::{limits, Assertion, Refusal, Site};
use crate::options::Options;
use crate::scope::{Doubt, Meaning, Names, Table};
use probround_core::{Builder, Origin};
use std::rc::Rc;
use syn::Lifetime;

/// Why evaluation did not yield a value.
pub(crate) enum Stop<'a> {
    Refused(Box<Refusal>),
    Exit(Box<Exit<'a>>),
}

pub(crate) type Run<'a, T = Value<'a>> = Result<T, Stop<'a>>;

impl From<Refusal> for Stop<'_> {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

/// What one run hands to the next.
pub(crate) struct Knowledge<'a> {
    pub names: Names<'a>,
    pub types: Inference,
    pub arena: Made<'a>,
    /// For each call of a macro that has been expanded, the address of its definition.
    pub marks: Vec<usize>,
    pub macro_work: usize,
    /// The steps of all runs so far.
    steps: usize,
    pub meanings: Table<Result<Meaning<'a>, Doubt>>,
    /// The types that later code gives calls, by address and the generic arguments around them.
    pub later_types: Table<Vec<(Option<String>, Ty<'a>)>>,
    /// The types of variables as rustc sees them, by the address of their declaration.
    pub static_types: Table<Ty<'a>>,
    /// The traits that a `dyn` has named.
    pub dyn_traits: Vec<Trait<'a>>,
    // The answers of type and method lookup, by their questions.
    pub ancestors: Table<Rc<[Trait<'a>]>>,
    pub selections: Table<Selection<'a>, String>,
    pub members: Table<Members<'a>, String>,
    pub in_scope: Table<Rc<InScope<'a>>, (usize, usize)>,
    pub picks: Table<Rc<[Candidate<'a>]>, String>,
}

impl<'a> Knowledge<'a> {
    pub fn new(names: Names<'a>, arena: &'a Arena) -> Self {
        Self {
            names,
            types: Inference::new(),
            arena: Made::new(arena),
            marks: Vec::new(),
            macro_work: limits::MACRO_TOKENS,
            steps: 0,
            meanings: Table::default(),
            later_types: Table::default(),
            static_types: Table::default(),
            ancestors: Table::default(),
            selections: Table::default(),
            members: Table::default(),
            in_scope: Table::default(),
            picks: Table::default(),
            dyn_traits: Vec::new(),
        }
    }
}

/// Runs the function once.
pub(crate) struct Machine<'a> {
    pub options: &'a Options,
    pub known: Knowledge<'a>,
    pub builder: Builder,
    pub memory: Memory<'a>,
    pub context: Context<'a>,
    pub at: At<'a>,
    /// The loops and labelled blocks being run: each label, and whether it is a loop's.
    pub loops: Vec<(Option<&'a Lifetime>, bool)>,
    pub departures: Vec<Departure<'a>>,
    /// Literals by address and width, since rounding one exactly is slow.
    pub literals: Table<Float, (usize, usize)>,
    pub constants: Table<Value<'a>>,
    pub sites: Vec<Site>,
    pub assertions: Table<Assertion, String>,
    pub assumptions: Vec<String>,
    /// The syntax that has had a check that is needed only once, by address.
    pub checked: Table<()>,
    /// The address of the `impl` block around the annotated function.
    pub own_impl: Option<usize>,
    /// The least and greatest integers of each type that is not known yet.
    pub extremes: Vec<(Numeric, i128, Refusal)>,
    pub awaited: Vec<Awaited<'a>>,
    /// The variables that each macro of a function sees, by the address of its definition.
    pub macro_variables: Table<Vec<Name>>,
    /// Whether the run has met a `dyn Trait`, or an `impl Trait` as a result.
    pub has_opaque_types: bool,
    /// Whether a value may stand for a box or a `dyn Trait`, which can have `impl`s of its own.
    pub is_disguised: bool,
    /// Set once values may really be references to them, so that no `impl` can be chosen.
    pub doubtful_items: Option<Refusal>,
    /// Whether the types being read are those of an `impl` that is only being tried.
    pub is_matching: bool,
    /// The function whose types are being read as rustc sees them.
    pub rigid: Option<Context<'a>>,
    /// Whether an associated type was read before the type that it belongs to was known.
    pub has_open_projection: bool,
    /// How many bounds are being checked.
    pub solving: usize,
    /// The calls whose several meanings are being run, by address.
    pub undecided: Vec<usize>,
    pub models: crate::lower::library::Models<'a>,
    pub unrolling: crate::lower::language::loops::Unrolling,
    pub calls: usize,
    pub origins: Table<Origin, (usize, usize)>,
    steps: usize,
    nesting: usize,
}

impl<'a> Machine<'a> {
    pub fn new(options: &'a Options, known: Knowledge<'a>, at: At<'a>) -> Self {
        // Two runs are usual. Any more share the limit.
        let steps = known.steps.saturating_sub(limits::STEPS);
        Self {
            options,
            known,
            builder: Builder::new(options.literals, options.inputs),
            memory: Memory::new(),
            context: Context::home(),
            at,
            loops: Vec::new(),
            departures: Vec::new(),
            literals: Table::default(),
            constants: Table::default(),
            sites: Vec::new(),
            assertions: Table::default(),
            assumptions: Vec::new(),
            checked: Table::default(),
            own_impl: None,
            extremes: Vec::new(),
            awaited: Vec::new(),
            macro_variables: Table::default(),
            has_opaque_types: false,
            is_disguised: false,
            doubtful_items: None,
            is_matching: false,
            rigid: None,
            has_open_projection: false,
            solving: 0,
            undecided: Vec::new(),
            models: Default::default(),
            unrolling: Default::default(),
            calls: 0,
            origins: Table::default(),
            steps,
            nesting: 0,
        }
    }

    /// Refuses `value` where something else is needed.
    pub fn mismatch<T>(&self, needed: &str, value: &Value<'a>) -> Run<'a, T> {
        Err(self.refusal_of(value, needed).into())
    }

    fn refusal_of(&self, value: &Value<'a>, needed: &str) -> Refusal {
        let help = match value {
            Value::Unknown(unknown) => return unknown.refusal.clone(),
            // Only its use shows that `Type::NAME` is no function.
            Value::Callable(callable) => match &**callable {
                Callable::Associated { name, .. } if !name.contains(char::is_lowercase) => {
                    let help = "state its value with `given(...)`";
                    return self.unseen(format!("cannot see the const `{name}`"), help);
                }
                _ => "call it",
            },
            Value::SymbolicInt(_) => {
                "lengths and loop counts must be known at build time: loop to a fixed \
                bound, with an `if` inside"
            }
            Value::Choice(_) => "move this into the arms of the `if` or `match` that decides it",
            _ => "if the code compiles, spell it out with floats, integers, arrays and structs",
        };
        self.refusal(
            format!("expected {needed}, found {}", value.describe()),
            help,
        )
    }

    /// Whether the run has passed a limit on its work.
    pub fn is_exhausted(&self) -> bool {
        self.steps > limits::STEPS || self.builder.is_full()
    }

    /// Counts work.
    pub fn spend(&mut self, steps: usize) -> Run<'a, ()> {
        self.steps += steps;
        self.known.steps += steps;
        let (limit, what) = if self.steps > limits::STEPS {
            (limits::STEPS, "steps to unroll")
        } else if self.builder.is_full() {
            (Builder::MAX_OPERATIONS, "float operations")
        } else {
            return Ok(());
        };
        self.refuse(
            format!("the function takes more than {limit} {what}"),
            "use shorter loops and arrays, or annotate the function that does one step",
        )
    }

    /// Runs `inner` one level deeper. All recursion of the interpreter passes through here.
    pub fn nested<T>(
        &mut self,
        at: At<'a>,
        inner: impl FnOnce(&mut Self) -> Run<'a, T>,
    ) -> Run<'a, T> {
        let outer = self.at;
        self.descend(at)?;
        let result = inner(self);
        self.nesting -= 1;
        self.at = outer;
        result
    }

    fn descend(&mut self, at: At<'a>) -> Run<'a, ()> {
        self.at = at;
        if self.nesting == limits::NESTING {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            return self.refuse(message, "name the inner parts with `let`");
        }
        self.spend(1)?;
        self.nesting += 1;
        Ok(())
    }

    /// Checks the length of an array that is about to be made, and counts the work.
    pub fn allocate(&mut self, len: i128) -> Run<'a, usize> {
        match usize::try_from(len) {
            Ok(len) if len <= limits::ELEMENTS => self.spend(len / 2).map(|()| len),
            _ => self.refuse(
                format!("this has more than {} elements", limits::ELEMENTS),
                "use a shorter array, or annotate the function that handles one block",
            ),
        }
    }

    pub fn assume(&mut self, assumption: String) {
        if !self.assumptions.contains(&assumption) {
            self.assumptions.push(assumption);
        }
    }
}
