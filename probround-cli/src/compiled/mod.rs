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
mod manifest;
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
use std::path::{Path, PathBuf};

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
        let mut by_root: BTreeMap<PathBuf, Vec<usize>> = BTreeMap::new();
        for (number, Candidate { case, .. }) in candidates.iter().enumerate() {
            let root = case
                .root
                .as_ref()
                .or(case.source.path.as_ref())
                .filter(|_| case.problem.is_ok());
            if let Some(root) = root.and_then(|root| root.canonicalize().ok()) {
                by_root.entry(root).or_default().push(number);
            }
        }
        for (root, members) in by_root {
            let agreements =
                Crate::holding(&root).and_then(|subject| match subject.obstacle(self.build) {
                    Some(reason) => Ok(vec![skipped(&reason); members.len()]),
                    None => self.one_crate(&subject, candidates, &members),
                });
            let agreements = agreements.unwrap_or_else(|error| {
                let file = &candidates[members[0]].case.source.name;
                compared.failures.push(format!(
                    "the crate of `{file}` does not build:\n{}",
                    error.trim_end()
                ));
                vec![skipped("its crate does not build"); members.len()]
            });
            for (number, agreement) in members.into_iter().zip(agreements) {
                compared.agreements[number] = agreement;
            }
        }
        compared
    }

    fn one_crate(
        &self,
        subject: &Crate,
        candidates: &[Candidate<'_>],
        members: &[usize],
    ) -> Result<Vec<Agreement>, String> {
        let name = &subject.name;
        let copying = Progress::stage(&format!("Copying `{name}` and its dependencies"));
        let scratch = Scratch::open(subject, self.build.target.as_deref())?;
        let prepared = prepare::prepare(&scratch, subject, self.build, candidates, members)?;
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
        let (drivers, objections) = builder.finish();
        let compare = |&number: &usize| {
            let agreement = match drivers.contains(&number) {
                true => self.one_function(number, &candidates[number], &programs, &scratch.path),
                false => Agreement::Skipped("a macro writes it".to_owned()),
            };
            progress.advance(1);
            match (agreement, objections.get(&number)) {
                (Agreement::Skipped(_), Some(objection)) => Agreement::Skipped(objection.clone()),
                (agreement, _) => agreement,
            }
        };
        Ok(self.workers.map(members, compare))
    }

    /// It agrees only if it does so in each of the `programs`.
    fn one_function(
        &self,
        number: usize,
        candidate: &Candidate<'_>,
        programs: &[(Profile, PathBuf)],
        directory: &Path,
    ) -> Agreement {
        let mut agreement = Agreement::Agrees;
        for (profile, program) in programs {
            let case = match (*profile == Profile::Release) == self.build.release {
                true => candidate.case,
                false => candidate.in_other_profile,
            };
            let trial = case.problem.as_ref().ok().and_then(|problem| {
                Some(Trial {
                    number,
                    problem,
                    call: problem.call.as_ref()?,
                    sampling: self.sampling,
                    directory,
                })
            });
            let unread =
                || Agreement::Skipped(format!("its {} code could not be analyzed", profile.word()));
            match trial.map_or_else(unread, |trial| trial.run(*profile, program)) {
                Agreement::Agrees => {}
                differs @ Agreement::Differs(_) => return differs,
                skipped => agreement = skipped,
            }
        }
        agreement
    }
}
