//! Compares what the front end recorded with what the compiler builds.
//!
//! `prepare` copies a crate, puts a derive on each of its types and of its dependencies', and adds a
//! `driver` beside each function. The derive lets a driver make any argument from plain data, and
//! turn any result into it, without knowing a type. `cargo` builds the copy in both profiles, and a
//! `trial` runs each function in a process of its own. Nothing is written outside the `scratch`
//! directory.

mod agreement;
mod cargo;
mod compare;
mod copy;
mod driver;
mod generics;
mod implementers;
mod item;
mod package;
mod prepare;
mod scratch;
mod slot;
mod support;
mod tokens;
mod tolerance;
mod trial;

pub use agreement::{Agreement, Candidate};
pub use support::wrap_rustc;

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::args::{Build, Sampling};
use crate::parallel::Workers;
use crate::progress::Progress;
use cargo::{Builder, Profile};
use package::Crate;
use scratch::Scratch;
use trial::Trial;

pub struct Comparison<'a> {
    pub build: &'a Build,
    pub sampling: Sampling,
    pub workers: Workers,
}

/// What came of comparing some functions.
pub struct Compared {
    /// One for each function, in their order.
    pub agreements: Vec<Agreement>,
    /// Why some crates could not be built.
    pub failures: Vec<String>,
}

impl Comparison<'_> {
    pub fn run(&self, candidates: &[Candidate<'_>]) -> Compared {
        let skipped = |reason: &str| Agreement::Skipped(reason.to_owned());
        let mut compared = Compared {
            agreements: vec![skipped("it could not be analyzed"); candidates.len()],
            failures: Vec::new(),
        };
        let mut by_root: BTreeMap<PathBuf, Vec<_>> = BTreeMap::new();
        for (number, candidate) in candidates.iter().enumerate() {
            let root = candidate
                .case
                .root
                .as_ref()
                .or(candidate.case.source.path.as_ref());
            if let Some(root) = root.and_then(|root| root.canonicalize().ok()) {
                by_root.entry(root).or_default().push((number, candidate));
            }
        }
        for (root, members) in by_root {
            if members
                .iter()
                .all(|(_, candidate)| candidate.case.problem.is_err())
            {
                continue;
            }
            let agreements =
                Crate::holding(&root).and_then(|subject| match subject.obstacle(self.build) {
                    Some(reason) => Ok(vec![skipped(&reason); members.len()]),
                    None => self.one_crate(&subject, &members),
                });
            let agreements = agreements.unwrap_or_else(|error| {
                compared.failures.push(format!(
                    "the crate of `{}` does not build:\n{}",
                    members[0].1.case.source.name,
                    error.trim_end()
                ));
                vec![skipped("its crate does not build"); members.len()]
            });
            for ((number, _), agreement) in members.iter().zip(agreements) {
                compared.agreements[*number] = agreement;
            }
        }
        compared
    }

    fn one_crate(
        &self,
        subject: &Crate,
        members: &[(usize, &Candidate<'_>)],
    ) -> Result<Vec<Agreement>, String> {
        let name = &subject.name;
        let copying = Progress::stage(&format!("Copying `{name}` and its dependencies"));
        let scratch = Scratch::open(subject, self.build.target.as_deref())?;
        let prepared = prepare::prepare(&scratch, subject, self.build, members)?;
        drop(copying);
        let mut builder = Builder::new(&scratch, &subject.directory, prepared);
        let mut programs = Vec::new();
        for profile in [Profile::Debug, Profile::Release] {
            let _building = Progress::stage(&format!("Building `{name}` in {}", profile.word()));
            programs.push((profile, builder.build(profile)?));
        }
        let progress = Progress::counted_stage(
            &format!("Comparing the functions of `{name}`"),
            members.len(),
        );
        let with_driver: Vec<_> = members
            .iter()
            .map(|&(number, candidate)| (number, candidate, builder.has_driver(number)))
            .collect();
        let objections = builder.objections;
        Ok(self
            .workers
            .map(&with_driver, |&(number, candidate, has_driver)| {
                let problem = candidate.case.problem.as_ref().ok();
                let Some((problem, call)) = problem
                    .and_then(|problem| Some((problem, problem.call.as_ref()?)))
                    .filter(|_| has_driver)
                else {
                    return Agreement::Skipped(
                        "a macro writes it, or it could not be analyzed".to_owned(),
                    );
                };
                let agreement = Trial {
                    number,
                    problem,
                    call,
                    sampling: self.sampling,
                    directory: &scratch.path,
                }
                .run(&programs);
                progress.advance(1);
                match (agreement, objections.get(&number)) {
                    (Agreement::Skipped(_), Some(error)) => {
                        Agreement::Skipped(format!("a call to it does not compile: {error}"))
                    }
                    (agreement, _) => agreement,
                }
            }))
    }
}
