//! What each subcommand does.

use std::path::Path;

use crate::args::{Analyze, Arguments, Command, Format, Sampling, Selection};
use crate::case::Inventory;
use crate::check::{self, Errors};
use crate::compiled::{Candidate, Comparison};
use crate::finding::{Finding, Status};
use crate::output::explain::{self, Explanation};
use crate::output::terminal;
use crate::output::Summary;
use crate::parallel::Workers;
use crate::progress::Progress;
use crate::{formula, rust, Failure};

/// Runs the command, and tells whether all was well.
pub fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let session = Session {
        workers: Workers::new(arguments.jobs),
        color: arguments.color,
    };
    match &arguments.command {
        Command::Report { selection, listing } => {
            let inventory = rust::read(selection)?.narrowed(&listing.only)?;
            let findings = session.prove(&inventory);
            session.list(
                &Summary::new(&inventory, &findings, "function"),
                listing.format,
            )?;
            Ok(all_well(&findings))
        }
        Command::Check {
            selection,
            listing,
            sampling,
            threshold,
            compiled,
            deny_nan,
        } => {
            let inventory = rust::read(selection)?.narrowed(&listing.only)?;
            let mut findings = session.prove(&inventory);
            findings.iter_mut().for_each(Finding::ignore_budget);
            session.check(&mut findings, *sampling, *threshold);
            session.find_nans(&mut findings, sampling.seed, *deny_nan);
            let is_built =
                !compiled || session.compare(&mut findings, selection, &listing.only, *sampling)?;
            session.list(
                &Summary::new(&inventory, &findings, "function"),
                listing.format,
            )?;
            Ok(is_built && all_well(&findings))
        }
        Command::Explain {
            name,
            selection,
            html,
            sampling,
        } => {
            let inventory = only_one(rust::read(selection)?, name)?;
            let findings = session.prove(&inventory);
            session.explain(&findings, true, html.as_deref(), *sampling)?;
            Ok(findings.iter().all(|finding| finding.report().is_some()))
        }
        Command::Analyze(analyze) => session.analyze(analyze),
    }
}

fn all_well(findings: &[Finding<'_>]) -> bool {
    findings.iter().all(|finding| finding.status == Status::Ok)
}

/// The function of that name, with its twins under other `cfg`s.
fn only_one(inventory: Inventory, name: &String) -> Result<Inventory, Failure> {
    let mut inventory = inventory.narrowed(std::slice::from_ref(name))?;
    let whole_path = name.trim_start_matches("crate::");
    if inventory.cases.iter().any(|case| case.path == whole_path) {
        inventory.cases.retain(|case| case.path == whole_path);
    }
    let cases = &inventory.cases;
    if cases
        .iter()
        .all(|case| case.path == cases[0].path && case.source.name == cases[0].source.name)
    {
        return Ok(inventory);
    }
    let choices: Vec<_> = cases
        .iter()
        .map(|case| format!("\n  {} at {}", case.path, case.location()))
        .collect();
    Err(Failure(format!(
        "several functions are named `{name}`; give the path or the location of one:{}",
        choices.concat()
    )))
}

struct Session {
    workers: Workers,
    color: clap::ColorChoice,
}

impl Session {
    fn analyze(&self, analyze: &Analyze) -> Result<bool, Failure> {
        let inventory = formula::read(analyze)?.narrowed(&analyze.listing.only)?;
        let mut findings = self.prove(&inventory);
        if analyze.check {
            self.check(&mut findings, analyze.sampling, None);
            self.find_nans(&mut findings, analyze.sampling.seed, analyze.deny_nan);
        }
        if !analyze.explain {
            self.list(
                &Summary::new(&inventory, &findings, "formula"),
                analyze.listing.format,
            )?;
        }
        if analyze.explain || analyze.html.is_some() {
            self.explain(
                &findings,
                analyze.explain,
                analyze.html.as_deref(),
                analyze.sampling,
            )?;
        }
        Ok(all_well(&findings))
    }

    fn prove<'a>(&self, inventory: &'a Inventory) -> Vec<Finding<'a>> {
        let cases: Vec<_> = inventory.cases.iter().collect();
        self.workers.map(&cases, |case| Finding::of(case))
    }

    fn list(&self, summary: &Summary<'_>, format: Format) -> Result<(), Failure> {
        terminal::print(&summary.written(format), self.color)
    }

    fn check(&self, findings: &mut [Finding<'_>], sampling: Sampling, threshold: Option<f64>) {
        let progress = progress_bar(findings, sampling);
        for finding in findings {
            let errors = self.measure(finding, sampling, &progress);
            finding.judge(errors.as_ref(), threshold);
        }
    }

    fn find_nans(&self, findings: &mut [Finding<'_>], seed: u64, is_denied: bool) {
        let progress = Progress::counted("Searching for NaN", findings.len());
        let nans = self.workers.map(findings, |finding| {
            progress.advance(1);
            finding.find_nan(seed)
        });
        for (finding, nan) in findings.iter_mut().zip(nans) {
            finding.note_nan(nan, is_denied);
        }
    }

    /// Compares the functions with their compiled code, and tells whether every crate was built.
    fn compare(
        &self,
        findings: &mut [Finding<'_>],
        selection: &Selection,
        only: &[String],
        sampling: Sampling,
    ) -> Result<bool, Failure> {
        let mut other_profile = Inventory::default();
        if findings
            .iter()
            .any(|finding| finding.case.depends_on_profile())
        {
            let mut selection = selection.clone();
            selection.build.release ^= true;
            other_profile = rust::read(&selection)?.narrowed(only)?;
        }
        // Functions are listed whatever their `cfg`, so both readings have the same ones.
        let candidates = findings.iter().enumerate().map(|(at, finding)| Candidate {
            case: finding.case,
            in_other_profile: other_profile.cases.get(at).unwrap_or(finding.case),
            threshold: finding.report().map(|report| report.threshold),
        });
        let comparison = Comparison {
            build: &selection.build,
            sampling,
            workers: self.workers,
        };
        let compared = comparison.run(&candidates.collect::<Vec<_>>());
        for (finding, agreement) in findings.iter_mut().zip(compared.agreements) {
            finding.note_compiled(agreement);
        }
        for failure in &compared.failures {
            terminal::complain(&Failure(failure.clone()), self.color);
        }
        Ok(compared.failures.is_empty())
    }

    fn measure(
        &self,
        finding: &Finding<'_>,
        sampling: Sampling,
        progress: &Progress,
    ) -> Option<Errors> {
        Errors::measure(finding.problem()?, sampling, self.workers, progress)
    }

    fn explain(
        &self,
        findings: &[Finding<'_>],
        as_text: bool,
        html: Option<&Path>,
        sampling: Sampling,
    ) -> Result<(), Failure> {
        let explanations: Vec<_> = findings
            .iter()
            .map(|finding| Explanation::of(finding, self.workers))
            .collect();
        if as_text {
            let texts: Vec<_> = explanations.iter().map(explain::text).collect();
            terminal::print(&texts.join("\n"), self.color)?;
        }
        let Some(path) = html else { return Ok(()) };
        let progress = progress_bar(findings, sampling);
        let section = |explanation: &Explanation<'_>| {
            explain::section(
                explanation,
                self.measure(explanation.finding, sampling, &progress)
                    .as_ref(),
            )
        };
        let sections: Vec<_> = explanations.iter().map(section).collect();
        drop(progress);
        std::fs::write(path, explain::page(findings, &sections))
            .map_err(|error| Failure(format!("cannot write `{}`: {error}", path.display())))
    }
}

/// A bar for all the draws, which shows only where standard error is a terminal.
fn progress_bar(findings: &[Finding<'_>], sampling: Sampling) -> Progress {
    let draws = findings
        .iter()
        .filter_map(Finding::problem)
        .map(|problem| check::samples(&problem.program, sampling))
        .sum();
    Progress::counted("Sampling", draws)
}
