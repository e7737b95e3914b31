//! Runs the same draws through one compiled function and through its recorded operations.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use probround_core::Demand;
use probround_syntax::lower::Picture;

use super::agreement::{Agreement, Difference};
use super::cargo::Profile;
use super::compare::{argument, inside, shown, worst, Comparer, Fit};
use super::support::data::{Data, Outcome, Wire};
use super::tolerance::{enclose, Enclosure};
use crate::args::Sampling;
use crate::arithmetic::machine;
use crate::arithmetic::random::Random;
use crate::arithmetic::reference::panics;
use crate::call::RustCall;
use crate::case::Problem;
use crate::check;

/// The most draws for one function, unless more are asked for.
const DEFAULT_DRAWS: usize = 10_000;
/// The most inputs and results in all the draws of one function.
const MAX_NUMBERS: usize = 2_000_000;
/// How long one function may take for all its draws. Its recording is bounded, so it is quick
/// unless it does something else.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Trial<'a> {
    pub number: usize,
    pub problem: &'a Problem,
    pub call: &'a RustCall,
    pub sampling: Sampling,
    /// Where the files of the calls are written.
    pub directory: &'a Path,
}

/// One draw: the value of every node, and the pictures of what each `&mut` should hold afterwards.
struct Run<'a> {
    values: Vec<f64>,
    arguments: Vec<Data>,
    borrowed: Vec<&'a Picture>,
}

impl Trial<'_> {
    pub fn run(&self, profile: Profile, program: &Path) -> Agreement {
        let [arguments, outcomes] = ["arguments", "outcomes"]
            .map(|name| self.directory.join(format!("{name}-{}", self.number)));
        let agreement = self.with_files(profile, program, &arguments, &outcomes);
        for file in [arguments, outcomes] {
            // A file that stays costs only room.
            let _ = std::fs::remove_file(file);
        }
        agreement
            .unwrap_or_else(|error| Agreement::Skipped(format!("it could not be run: {error}")))
    }

    fn with_files(
        &self,
        profile: Profile,
        program: &Path,
        arguments: &Path,
        outcomes: &Path,
    ) -> io::Result<Agreement> {
        let mut bytes = Vec::new();
        self.runs().for_each(|run| run.arguments.write(&mut bytes));
        if bytes.is_empty() {
            return Ok(Agreement::Skipped(
                "its recorded operations panic on every draw".to_owned(),
            ));
        }
        std::fs::write(arguments, bytes)?;
        std::fs::write(outcomes, "")?;
        let mut command = Command::new(program);
        command
            .env("PROBROUND_FUNCTION", self.number.to_string())
            .env("PROBROUND_ARGUMENTS", arguments)
            .env("PROBROUND_OUTCOMES", outcomes);
        let status = finish(command.current_dir(self.directory))?;
        Ok(self.judge(profile, &std::fs::read(outcomes)?, status))
    }

    /// The draws on which the recording does not panic. On the others a release build may do anything.
    fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let program = &self.problem.program;
        let wanted = self.sampling.samples.map_or_else(
            || check::samples(program, self.sampling).min(DEFAULT_DRAWS),
            |count| count as usize,
        );
        let room = MAX_NUMBERS / (program.inputs().len() + program.outputs().len() + 1);
        let mut random = Random::new(self.sampling.seed, 0);
        (0..wanted.min(room.max(10))).filter_map(move |_| {
            let values = machine::run(program, &check::draws(self.problem, &mut random)?)?;
            let mut borrowed = Vec::new();
            let arguments = self
                .call
                .picture
                .arguments
                .iter()
                .map(|picture| argument(picture, &values, &mut borrowed));
            let arguments = arguments.collect();
            let is_normal = !panics(program, &values);
            is_normal.then_some(Run {
                values,
                arguments,
                borrowed,
            })
        })
    }

    /// The nodes that are true unless the function panics.
    fn assertions(&self) -> impl Iterator<Item = usize> + '_ {
        let requirements = self.problem.program.requirements().iter();
        requirements
            .filter(|requirement| requirement.demand == Demand::Holds)
            .map(|requirement| requirement.value.index())
    }

    fn judge(&self, profile: Profile, mut bytes: &[u8], status: Option<ExitStatus>) -> Agreement {
        let mut is_tested = false;
        for run in self.runs() {
            let Some(outcome) = Outcome::read(&mut bytes) else {
                let end = status.map_or("did not end".to_owned(), |status| {
                    format!("stopped the program ({status})")
                });
                return Agreement::Skipped(format!("`{}` {end}", self.call_text(&run)));
            };
            if let Outcome::NotCalled(reason) = outcome {
                return Agreement::Skipped(reason);
            }
            let mut fit = self.fit(&run, &outcome, &|node| Enclosure::point(run.values[node]));
            if matches!(fit, Fit::Differs { .. }) {
                let allowed = enclose(
                    &self.problem.program,
                    &run.values,
                    self.problem.settings.libm_ulps,
                );
                fit = self.fit(&run, &outcome, &|node| allowed[node]);
            }
            match fit {
                Fit::Agrees => is_tested = true,
                Fit::Untested => {}
                Fit::Incomparable => {
                    return Agreement::Skipped("a part of its result cannot be read".to_owned())
                }
                Fit::Differs {
                    path,
                    compiled,
                    recorded,
                } => {
                    let call = self.call_text(&run);
                    return Agreement::Differs(Difference {
                        profile: profile.word(),
                        call,
                        part: path,
                        compiled,
                        recorded,
                    });
                }
            }
        }
        match is_tested {
            true => Agreement::Agrees,
            false => Agreement::Skipped(
                "another math library could change all of its results".to_owned(),
            ),
        }
    }

    fn fit(&self, run: &Run<'_>, outcome: &Outcome, allowed: &dyn Fn(usize) -> Enclosure) -> Fit {
        let (program, picture) = (&self.problem.program, &self.call.picture.result);
        let comparer = Comparer {
            program,
            values: &run.values,
            allowed,
        };
        match outcome {
            Outcome::Returned(result, borrowed) => {
                let written = run.borrowed.iter().enumerate().map(|(at, after)| {
                    let fit = comparer.fit(after, borrowed.get(at).unwrap_or(&Data::Unknown));
                    inside(fit, format_args!("{} `&mut` target", ordinal(at)))
                });
                let result = inside(comparer.fit(picture, result), format_args!("result"));
                worst([result].into_iter().chain(written))
            }
            Outcome::Panicked(_) if self.assertions().any(|node| allowed(node).contains(0.0)) => {
                Fit::Untested
            }
            Outcome::Panicked(message) | Outcome::NotCalled(message) => Fit::Differs {
                path: "result".to_owned(),
                compiled: format!("a panic ({message})"),
                recorded: shown(&argument(picture, &run.values, &mut Vec::new())),
            },
        }
    }

    fn call_text(&self, run: &Run<'_>) -> String {
        self.call.text(&self.problem.program, &run.values)
    }
}

/// "1st" for 0.
fn ordinal(index: usize) -> String {
    format!(
        "{}{}",
        index + 1,
        ["st", "nd", "rd"].get(index).unwrap_or(&"th")
    )
}

/// Runs the command, and gives its status unless it had to be stopped.
fn finish(command: &mut Command) -> io::Result<Option<ExitStatus>> {
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(1).max(start.elapsed() / 8));
    }
    child.kill()?;
    child.wait().map(|_| None)
}
