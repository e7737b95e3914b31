//! Builds the copy. An addition that does not compile is taken out, so that it costs no other.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use cargo_metadata::Message;

use super::implementers::Implementers;
use super::manifest::PROGRAM;
use super::prepare::Prepared;
use super::scratch::Scratch;
use super::slot::{edited, Slot};
use super::support::{dependencies, WRAPPING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn word(self) -> &'static str {
        match self {
            Profile::Debug => "debug",
            Profile::Release => "release",
        }
    }
}

pub struct Builder<'a> {
    scratch: &'a Scratch,
    /// The user's package, whose toolchain and configuration apply.
    directory: &'a Path,
    prepared: Prepared,
    implementers: Implementers,
    /// The compiler's objection to the first way of calling a function, by the function's number.
    objections: BTreeMap<usize, String>,
}

/// The errors of a build that failed.
struct Failed {
    errors: Vec<Diagnostic>,
    /// What Cargo itself said.
    log: String,
}

/// A copied file, and the slots that are to go from it, each with the error that it caused.
struct Blamed {
    text: String,
    slots: Vec<(Slot, std::ops::Range<usize>, Option<String>)>,
}

impl<'a> Builder<'a> {
    pub fn new(scratch: &'a Scratch, directory: &'a Path, prepared: Prepared) -> Self {
        Builder {
            scratch,
            directory,
            prepared,
            implementers: Implementers::default(),
            objections: BTreeMap::new(),
        }
    }

    /// The numbers of the functions that were given a driver, and the objections.
    pub fn finish(self) -> (BTreeSet<usize>, BTreeMap<usize, String>) {
        (self.prepared.drivers.into_keys().collect(), self.objections)
    }

    /// The program, or Cargo's error. Each failure takes something out for good, so this ends.
    pub fn build(&mut self, profile: Profile) -> Result<PathBuf, String> {
        let unwritable = |error: io::Error| format!("cannot build the copy of the crate: {error}");
        loop {
            let failed = match self.run_cargo(profile).map_err(unwritable)? {
                Ok(program) => return Ok(program),
                Err(failed) => failed,
            };
            if !self.mend(&failed.errors).map_err(unwritable)? {
                return Err(self.complaint(&failed));
            }
        }
    }

    fn run_cargo(&self, profile: Profile) -> io::Result<Result<PathBuf, Failed>> {
        let name = if profile == Profile::Debug {
            "dev"
        } else {
            "release"
        };
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args([
            "build",
            "--quiet",
            "--color=never",
            "--message-format=json",
            "--bin",
            PROGRAM,
        ]);
        cargo.args(["--profile", name, "--target", &self.scratch.target]);
        // None of these changes a result. The first lets a panic be told from a crash.
        let neutral = ["panic='unwind'", "debug=false", "incremental=false"];
        // Whatever the user's profiles say, the two builds then have the two readings of the code.
        let assertions = format!("debug-assertions={}", profile == Profile::Debug);
        for setting in neutral.into_iter().chain([&*assertions]) {
            cargo.args(["--config", &format!("profile.{name}.{setting}")]);
        }
        let target = self.scratch.path.join("target");
        cargo
            .arg("--manifest-path")
            .arg(&self.prepared.manifest)
            .arg("--target-dir")
            .arg(&target);
        cargo
            .env("CARGO_BUILD_BUILD_DIR", &target)
            .env("RUSTC_WORKSPACE_WRAPPER", "");
        cargo
            .env("RUSTC_WRAPPER", std::env::current_exe()?)
            .env(WRAPPING, &self.scratch.path);
        let output = cargo.current_dir(self.directory).output()?;
        let (mut errors, mut program) = (Vec::new(), None);
        for message in Message::parse_stream(&output.stdout[..]) {
            match message? {
                Message::CompilerArtifact(artifact) => program = artifact.executable.or(program),
                Message::CompilerMessage(said) if said.message.level == DiagnosticLevel::Error => {
                    errors.push(said.message)
                }
                _ => {}
            }
        }
        let log = String::from_utf8_lossy(&output.stderr).into_owned();
        Ok(program
            .filter(|_| output.status.success())
            .map(PathBuf::from)
            .ok_or(Failed { errors, log }))
    }

    /// Takes out the additions that are to blame, and tells whether there were any.
    fn mend(&mut self, errors: &[Diagnostic]) -> io::Result<bool> {
        let mut files: BTreeMap<PathBuf, Blamed> = BTreeMap::new();
        for error in errors {
            let own = error.spans.iter().filter(|span| span.is_primary);
            let others = error
                .spans
                .iter()
                .chain(error.children.iter().flat_map(|child| &child.spans));
            let mut spans = own.chain(others).flat_map(with_macro_calls);
            spans.any(|span| {
                let slots = self
                    .open(&mut files, span)
                    .into_iter()
                    .flat_map(|file| &mut file.slots);
                let mut holders =
                    slots.filter(|(_, bytes, _)| bytes.contains(&(span.byte_start as usize)));
                holders
                    .next()
                    .map(|(.., cause)| cause.get_or_insert_with(|| objection(error)))
                    .is_some()
            });
        }
        let is_blamed = |files: &BTreeMap<_, Blamed>| {
            files
                .values()
                .flat_map(|file| &file.slots)
                .any(|slot| slot.2.is_some())
        };
        if !is_blamed(&files) {
            // An error in a derive may point at the type alone.
            let slots = files.values_mut().flat_map(|file| &mut file.slots);
            slots
                .filter(|slot| slot.0 == Slot::Helper)
                .for_each(|slot| slot.2 = Some(String::new()));
        }
        let progress = is_blamed(&files);
        self.take_out(files)?;
        Ok(progress)
    }

    /// The copied file that a span lies in. No file outside the scratch directory is ever opened.
    fn open<'f>(
        &self,
        files: &'f mut BTreeMap<PathBuf, Blamed>,
        span: &DiagnosticSpan,
    ) -> Option<&'f mut Blamed> {
        let path = self
            .prepared
            .manifest
            .with_file_name("")
            .join(&span.file_name)
            .canonicalize()
            .ok()?;
        if !files.contains_key(&path) && path.starts_with(self.scratch.path.canonicalize().ok()?) {
            let text = std::fs::read_to_string(&path).ok()?;
            let slots = Slot::all_in(&text)
                .map(|(slot, bytes)| (slot, bytes, None))
                .collect();
            files.insert(path.clone(), Blamed { text, slots });
        }
        files.get_mut(&path)
    }

    /// Empties the slots that are blamed. A function's first driver makes way for its others.
    fn take_out(&mut self, files: BTreeMap<PathBuf, Blamed>) -> io::Result<()> {
        let mut retried = Vec::new();
        for (path, Blamed { text, slots }) in files {
            let mut edits = Vec::new();
            for (slot, bytes, cause) in slots {
                let Some(cause) = cause else { continue };
                let mut rest = String::new();
                if let Slot::Driver { function, rank: 0 } = slot {
                    if self.objections.insert(function, cause).is_none() {
                        retried.push((path.clone(), function));
                        rest = slot.around("");
                    }
                }
                edits.push((bytes, rest));
            }
            if !edits.is_empty() {
                std::fs::write(path, edited(&text, edits))?;
            }
        }
        let drivers = &self.prepared.drivers;
        let bounds = retried
            .iter()
            .filter_map(|(_, function)| drivers.get(function))
            .flat_map(|driver| &driver.bounds);
        self.implementers.find(
            bounds.flat_map(|(_, traits)| traits).cloned().collect(),
            &self.prepared.files,
        )?;
        for functions in retried.chunk_by(|a, b| a.0 == b.0) {
            let text = std::fs::read_to_string(&functions[0].0)?;
            let edits = Slot::all_in(&text).filter_map(|(slot, bytes)| {
                let (_, function) = functions
                    .iter()
                    .find(|&&(_, function)| slot == Slot::Driver { function, rank: 0 })?;
                Some((
                    bytes,
                    drivers
                        .get(function)?
                        .alternatives(&|traits| self.implementers.of(traits)),
                ))
            });
            std::fs::write(&functions[0].0, edited(&text, edits.collect()))?;
        }
        Ok(())
    }

    /// Cargo's error, with the paths of the originals for those of the copies.
    fn complaint(&self, failed: &Failed) -> String {
        let rendered = failed
            .errors
            .iter()
            .filter_map(|error| error.rendered.as_deref());
        let text = rendered.chain([&*failed.log]).collect::<String>();
        let tops = [self.scratch.subject(), dependencies(&self.scratch.path)];
        tops.iter().fold(text, |text, top| {
            text.replace(&top.display().to_string(), "")
        })
    }
}

/// Why a function is skipped, given the compiler's error in its driver.
fn objection(error: &Diagnostic) -> String {
    let bound = error.message.strip_prefix("the trait bound `");
    match bound.and_then(|bound| bound.split_once(": Reflect`")) {
        Some((ty, _)) => format!("a `{ty}` could not be made for its arguments"),
        None => format!("a call to it does not compile: {}", error.message),
    }
}

/// The span, then each call of a macro that led to it.
fn with_macro_calls(span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
    std::iter::successors(Some(span), |span| {
        span.expansion.as_ref().map(|expansion| &expansion.span)
    })
}
