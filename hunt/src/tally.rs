//! Runs a batch of functions, and sums up what was found.

use crate::case::Case;
use crate::forms::all_forms;
use crate::scratch::{Rejection, Scratch};
use crate::trial::{judge, Verdict};
use std::collections::BTreeMap;
use std::{fmt, io};

/// How many functions the summary names for each kind of refusal, and for looseness.
const EXAMPLES: usize = 6;

/// The findings of a hunt. Its `Display` is a summary.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// For each threshold that is too low, the function's number and the evidence.
    pub unsound: Vec<(u64, String)>,
    /// For each function that made the macro panic or emit bad code, its number and the error.
    pub crashes: Vec<(u64, String)>,
    /// For each threshold that held, its ratio to the observed quantile and the function's number.
    held: Vec<(f64, u64)>,
    /// For each reason, the length and the number of each function refused for it.
    refused: BTreeMap<String, Vec<(usize, u64)>>,
    by_form: BTreeMap<String, Counts>,
}

/// What became of the functions of one form.
#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    tried: usize,
    held: usize,
    /// Those whose threshold is at most twice the observed quantile, and so could show a small fault.
    tight: usize,
}

impl Tally {
    /// Compiles and tries these functions.
    pub fn hunt(&mut self, scratch: &Scratch, cases: &[Case]) -> io::Result<()> {
        for is_optimized in [false, true] {
            let alike = cases
                .iter()
                .filter(|case| case.is_optimized == is_optimized);
            let alike: Vec<&Case> = alike.collect();
            if !alike.is_empty() {
                self.hunt_in_one_crate(scratch, &alike)?;
            }
        }
        Ok(())
    }

    fn hunt_in_one_crate(&mut self, scratch: &Scratch, cases: &[&Case]) -> io::Result<()> {
        let (mut runner, rejections) = scratch.build(cases, cases[0].is_optimized)?;
        for case in cases {
            let mut held = None;
            match rejections.get(&case.number) {
                Some(Rejection {
                    message,
                    is_crash: true,
                }) => self.crashes.push((case.number, message.clone())),
                Some(Rejection { message, .. }) => {
                    self.refused
                        .entry(reason(message))
                        .or_default()
                        .push((case.source.len(), case.number));
                }
                None => match judge(case, &mut runner)? {
                    Verdict::Held { slack } => held = Some(slack),
                    Verdict::Unsound(evidence) => self.unsound.push((case.number, evidence)),
                },
            }
            self.held.extend(held.map(|slack| (slack, case.number)));
            for form in case.forms() {
                let counts = self.by_form.entry(form).or_default();
                counts.tried += 1;
                counts.held += usize::from(held.is_some());
                counts.tight += usize::from(held.is_some_and(|slack| slack <= 2.0));
            }
        }
        Ok(())
    }

    /// The shapes and features of which no function got a threshold that held.
    pub fn untested_forms(&self) -> Vec<String> {
        let is_tested = |form: &String| self.by_form.get(form).is_some_and(|all| all.held > 0);
        all_forms().filter(|form| !is_tested(form)).collect()
    }

    /// How many functions got a threshold that held.
    pub fn held(&self) -> usize {
        self.held.len()
    }

    /// Whether no threshold was too low and nothing crashed.
    pub fn is_clean(&self) -> bool {
        self.unsound.is_empty() && self.crashes.is_empty()
    }
}

/// The first line of a message, without the code and figures that differ between functions.
fn reason(message: &str) -> String {
    let prose: Vec<&str> = message
        .lines()
        .next()
        .unwrap_or("")
        .split('`')
        .step_by(2)
        .collect();
    let prose = prose.join("_");
    // The cause of a missing threshold follows the operation's name.
    let cause = [" may ", " has an ", " is unbounded"]
        .iter()
        .find_map(|verb| prose.find(verb));
    match cause.filter(|_| prose.contains("no finite")) {
        Some(start) => format!("something{}", &prose[start..]),
        None => prose.replace(|c: char| c.is_ascii_digit(), ""),
    }
}

fn list(numbers: impl Iterator<Item = u64>) -> String {
    numbers
        .take(EXAMPLES)
        .map(|number| format!(" {number}"))
        .collect()
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (title, findings) in [("UNSOUND", &self.unsound), ("CRASH", &self.crashes)] {
            for (number, finding) in findings {
                let source = Case::generate(*number).source;
                writeln!(f, "{title} function {number}: {finding}\n{source}")?;
            }
        }
        for (reason, functions) in &self.refused {
            let mut functions = functions.clone();
            functions.sort_unstable();
            let shortest = list(functions.iter().map(|function| function.1));
            writeln!(
                f,
                "{:6} refused: {reason} (shortest:{shortest})",
                functions.len()
            )?;
        }
        writeln!(f, " tried   held  tight")?;
        for (form, Counts { tried, held, tight }) in &self.by_form {
            writeln!(f, "{tried:6} {held:6} {tight:6}  {form}")?;
        }
        let mut measured: Vec<_> = self.held.iter().filter(|held| held.0.is_finite()).collect();
        measured.sort_by(|a, b| b.0.total_cmp(&a.0));
        let under = |factor: f64| measured.iter().filter(|held| held.0 <= factor).count();
        writeln!(
            f,
            "threshold / observed quantile, of {} that showed an error: {} under 1.1, {} under 2, \
             {} under 8 (loosest:{})",
            measured.len(),
            under(1.1),
            under(2.0),
            under(8.0),
            list(measured.iter().map(|held| held.1)),
        )?;
        let refused: usize = self.refused.values().map(Vec::len).sum();
        write!(
            f,
            "{} held, {refused} refused, {} unsound, {} crashed",
            self.held(),
            self.unsound.len(),
            self.crashes.len()
        )
    }
}
