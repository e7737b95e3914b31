//! A function or formula as every command sees it, whatever it was read from.

use std::ops::Range;
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use probround_core::{analyze, Error, Example, Origin, Program, Report, Settings};
use probround_syntax::options::Level;
use probround_syntax::wording::{named_inputs, Anchor, Subject};
use probround_syntax::{Assessment, Extent};

use crate::call::RustCall;
use crate::diagnostic::{located, Located};
use crate::source::{Place, Source, Unreadable};
use crate::Failure;

/// What was read.
#[derive(Default)]
pub struct Inventory {
    pub cases: Vec<Case>,
    /// Places that may hold more cases, and could not be seen into.
    pub warnings: Vec<Located>,
}

pub struct Case {
    pub name: String,
    /// The name after those of the modules and the type around it.
    pub path: String,
    /// The predicates of its own `cfg` and `cfg_attr` attributes.
    pub cfg: Vec<String>,
    /// The root file of the crate in which it was found.
    pub root: Option<PathBuf>,
    pub source: Arc<Source>,
    /// Where a report locates it: the name of a function.
    pub span: Range<usize>,
    /// All of its text.
    pub extent: Range<usize>,
    /// Absent if the options could not be read.
    pub settings: Option<Settings>,
    pub problem: Result<Problem, Located>,
}

/// What the analyzer is given, with the way back to the source.
pub struct Problem {
    pub program: Program,
    pub settings: Settings,
    pub level: Level,
    /// The place of each origin of the program.
    pub sites: Vec<Site>,
    pub budget_span: Range<usize>,
    pub method_span: Range<usize>,
    /// Each input as the attribute spells it: `x = uniform(-1, 1)`.
    pub inputs: Vec<String>,
    /// What was taken for granted, in sentences.
    pub assumptions: Vec<String>,
    /// The `cfg` conditions that chose the code that was read.
    pub conditions: Vec<String>,
    /// Absent for a formula.
    pub call: Option<RustCall>,
}

pub struct Site {
    /// Where the operation is written, which may be in a helper.
    pub place: Place,
    /// A noun phrase with no article.
    pub description: String,
    /// The calls that lead to that helper, outermost first.
    pub calls: Vec<Place>,
}

impl Problem {
    /// The problem of a Rust function. `bytes` finds tokens of its attribute in its file.
    pub fn of(
        assessment: Assessment,
        sites: Vec<Site>,
        bytes: impl Fn(Extent) -> Range<usize>,
    ) -> Self {
        let Assessment {
            options, lowered, ..
        } = assessment;
        let entries = options
            .dist
            .iter()
            .map(|entry| format!("{} = {}", entry.place, entry.draw));
        let closure = options
            .args
            .iter()
            .map(|args| format!("args = {}", args.text));
        Problem {
            sites,
            settings: options.settings,
            level: options.level,
            budget_span: bytes(options.extents.budget),
            method_span: bytes(options.extents.method),
            inputs: entries.chain(closure).collect(),
            assumptions: lowered
                .assumptions
                .iter()
                .map(|fact| format!("{fact}."))
                .collect(),
            call: Some(RustCall::of(&lowered)),
            conditions: lowered.conditions,
            program: lowered.program,
        }
    }

    /// The input of an example: as a call, or for a formula by its names.
    pub fn spell(&self, example: &Example) -> String {
        match &self.call {
            Some(call) => call.text(&self.program, &self.program.run(&example.inputs)),
            None => named_inputs(&self.program, example),
        }
    }

    pub fn site(&self, origin: Origin) -> &Site {
        &self.sites[origin.0 as usize]
    }
}

impl Case {
    /// Stands for a file whose functions or formulas cannot be told apart.
    pub fn unreadable(Unreadable { source, fault }: Unreadable) -> Self {
        let source = Arc::new(source);
        Case {
            name: source.name.clone(),
            path: source.name.clone(),
            cfg: Vec::new(),
            root: None,
            span: fault.place.clone(),
            extent: fault.place.clone(),
            settings: None,
            problem: Err(located(fault, &source)),
            source,
        }
    }

    pub fn place(&self) -> Place {
        Place::new(&self.source, self.span.clone())
    }

    pub fn line(&self) -> usize {
        self.source.position(self.span.start).0
    }

    /// `file:line`
    pub fn location(&self) -> String {
        format!("{}:{}", self.source.name, self.line())
    }

    /// Whether `name` is the end of its path, or its location.
    pub fn answers_to(&self, name: &str) -> bool {
        let qualifier = self
            .path
            .strip_suffix(name.trim_start_matches("crate::").trim_start_matches("r#"));
        qualifier.is_some_and(|rest| rest.is_empty() || rest.ends_with("::"))
            || self.location() == name
    }

    /// Whether a debug and a release build may have different code for it.
    pub fn depends_on_profile(&self) -> bool {
        let mut conditions = self.problem.iter().flat_map(|problem| &problem.conditions);
        conditions.any(|condition| condition.contains("debug_assertions"))
    }

    /// What the analyzer makes of its problem, or else why it could not be asked.
    pub fn analyze(&self) -> Result<Result<Report, Error>, Located> {
        let problem = self.problem.as_ref().map_err(Located::clone)?;
        contained(&self.place(), || {
            Ok(analyze(&problem.program, &problem.settings))
        })
    }

    /// The attribute's message for an analysis that failed or is over its budget.
    pub fn complaint(&self, analysis: &Result<Report, Error>) -> Option<Located> {
        let problem = self.problem.as_ref().ok()?;
        let spell = |example: &Example| problem.spell(example);
        let message = self.word(problem, |subject| {
            subject.complaint(analysis.as_ref(), &spell)
        })?;
        Some(self.anchor(problem, message))
    }

    /// Hands `say` the subject of the attribute's own messages.
    pub fn word<T>(&self, problem: &Problem, say: impl FnOnce(Subject<'_>) -> T) -> T {
        let describe = |origin| problem.site(origin).description.clone();
        say(Subject {
            program: &problem.program,
            name: &self.name,
            settings: &problem.settings,
            describe: &describe,
        })
    }

    fn anchor(&self, problem: &Problem, message: probround_syntax::Diagnostic<Anchor>) -> Located {
        message.map(|anchor| match anchor {
            Anchor::Whole => self.place(),
            Anchor::Budget => Place::new(&self.source, problem.budget_span.clone()),
            Anchor::Method => Place::new(&self.source, problem.method_span.clone()),
            Anchor::Operation(origin) => problem.site(origin).place.clone(),
        })
    }
}

impl Inventory {
    /// Keeps the cases that answer to one of `names`, or all if there are no names.
    pub fn narrowed(mut self, names: &[String]) -> Result<Self, Failure> {
        if let Some(name) = names
            .iter()
            .find(|name| !self.cases.iter().any(|case| case.answers_to(name)))
        {
            return Err(self.nothing_named(name));
        }
        self.cases
            .retain(|case| names.is_empty() || names.iter().any(|name| case.answers_to(name)));
        Ok(self)
    }

    fn nothing_named(&self, name: &str) -> Failure {
        let likeness =
            |case: &Case| strsim::jaro_winkler(&name.to_lowercase(), &case.name.to_lowercase());
        let nearest = self
            .cases
            .iter()
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let mut message = format!("no annotated function or formula is named `{name}`");
        if let Some(case) = nearest {
            message += &format!("\nhelp: the nearest name is `{}`", case.path);
        }
        if !self.warnings.is_empty() {
            message += "\nnote: some may be hidden; `cargo probround report` says where";
        }
        Failure(message)
    }
}

/// Runs `work`, and turns a panic into a message so that it hides no other case.
pub fn contained<T>(
    place: &Place,
    work: impl FnOnce() -> Result<T, Located>,
) -> Result<T, Located> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Located::new(place.clone(), "the analysis crashed")
            .note("this is a bug in probround; please report it with this source"))
    })
}
