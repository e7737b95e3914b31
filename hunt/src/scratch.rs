//! Compiles generated functions with the real macro, and runs them.

use crate::case::Case;
use crate::planted::{Fault, SWITCH};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// The checkout that this package is part of.
pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the package is inside the workspace")
}

/// A crate of generated functions, each in a file of its own.
pub struct Scratch {
    directory: PathBuf,
    target: PathBuf,
    /// If the product has planted faults, the name of the one that is on. It is empty for none.
    fault: Option<&'static str>,
    /// Makes other threads and processes wait their turn at the directory.
    _lock: fs::File,
}

/// The compiler's first error about one function.
#[derive(Clone, Debug)]
pub struct Rejection {
    /// The message, with its notes.
    pub message: String,
    /// Whether it is anything but the macro's orderly refusal.
    pub is_crash: bool,
}

/// Rejections by the number of the function.
type Rejections = BTreeMap<u64, Rejection>;

/// The compiled scratch crate, running.
pub struct Runner(Child);

impl Scratch {
    /// Sets up `directory` to use the `probround` package at `product`, and to build in `target`.
    /// Optimizing the analyzer pays from a few thousand functions on.
    pub fn new(
        directory: &Path,
        target: &Path,
        product: &Path,
        is_optimized: bool,
    ) -> io::Result<Self> {
        let level = if is_optimized { 2 } else { 0 };
        let mut manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2021\"\n\n[workspace]\n\n\
             [dependencies]\nlibm = \"0.2\"\nprobround = {{ path = {product:?} }}\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n"
        );
        for package in ["probround-core", "libm", "num-bigint"] {
            manifest += &format!("package.{package}.opt-level = {level}\n");
        }
        fs::create_dir_all(directory)?;
        let lock = fs::File::create(directory.join("lock"))?;
        lock.lock()?;
        fs::write(directory.join("Cargo.toml"), manifest)?;
        fs::copy(checkout().join("Cargo.lock"), directory.join("Cargo.lock"))?;
        Ok(Self {
            directory: directory.to_owned(),
            target: target.to_owned(),
            fault: None,
            _lock: lock,
        })
    }

    /// Has the product show this one of its [planted](crate::plant_faults) faults, or none.
    pub fn switch_to(&mut self, fault: Option<&Fault>) {
        self.fault = Some(fault.map_or("", |fault| fault.name));
    }

    /// Compiles `sources` as modules of one crate, and gives the first error in each.
    pub fn check(&self, sources: &[String]) -> io::Result<Vec<Option<Rejection>>> {
        let mut rejections = self
            .compile((0..).zip(sources.iter().cloned()), "fn main() {}", false)?
            .err()
            .unwrap_or_default();
        Ok((0..sources.len() as u64)
            .map(|number| rejections.remove(&number))
            .collect())
    }

    /// Compiles all of `cases` that compile, and says why the others do not.
    pub(crate) fn build(
        &self,
        cases: &[&Case],
        is_optimized: bool,
    ) -> io::Result<(Runner, Rejections)> {
        let mut rejections = Rejections::new();
        loop {
            let (mut modules, mut arms) = (Vec::new(), String::new());
            for Case {
                number,
                source,
                call,
                ..
            } in cases
                .iter()
                .filter(|case| !rejections.contains_key(&case.number))
            {
                let text = format!(
                    "{source}\npub const THRESHOLD: f64 = F_ROUND_OFF as f64;\n\
                     pub fn call(x: &[f64]) -> Vec<f64> {{ {call} }}\n"
                );
                modules.push((*number, text));
                arms += &format!("{number} => (case_{number}::THRESHOLD, case_{number}::call),\n");
            }
            let find = format!("fn find(number: u64) -> (f64, Function) {{ match number {{\n{arms}_ => panic!() }} }}");
            match self.compile(
                modules,
                &[include_str!("runner.rs.in"), &find].concat(),
                is_optimized,
            )? {
                Ok(program) => {
                    let child = Command::new(program)
                        .stdin(Stdio::piped())
                        .stdout(Stdio::piped())
                        .spawn()?;
                    return Ok((Runner(child), rejections));
                }
                Err(more) => rejections.extend(more),
            }
        }
    }

    /// The program, or the errors of at least one module. Any other failure is the outer error.
    fn compile(
        &self,
        modules: impl IntoIterator<Item = (u64, String)>,
        main: &str,
        is_optimized: bool,
    ) -> io::Result<Result<PathBuf, Rejections>> {
        self.write(modules, main)?;
        let output = Command::new(env!("CARGO"))
            .args([
                "rustc",
                "--offline",
                "--message-format=json",
                "--target-dir",
            ])
            .arg(&self.target)
            .args([
                "--",
                if is_optimized {
                    "-Copt-level=2"
                } else {
                    "-Copt-level=0"
                },
            ])
            .envs(self.fault.map(|fault| (SWITCH, fault)))
            .current_dir(&self.directory)
            .output()?;
        let lines = output.stdout.split(|&byte| byte == b'\n');
        let lines: Vec<Value> = lines
            .filter_map(|line| serde_json::from_slice(line).ok())
            .collect();
        if let Some(program) = lines.iter().find_map(|line| line["executable"].as_str()) {
            return Ok(Ok(program.into()));
        }
        let errors: Vec<&Value> = lines
            .iter()
            .map(|line| &line["message"])
            .filter(|message| message["level"] == "error")
            .collect();
        // Of two entries for one module the later is kept, so the first error must come last.
        let rejections: Rejections = errors
            .iter()
            .rev()
            .filter_map(|error| rejection(error))
            .collect();
        let log = String::from_utf8_lossy(&output.stderr);
        if rejections.is_empty() || log.contains("(signal: ") {
            let rendered: String = errors
                .iter()
                .rev()
                .take(3)
                .filter_map(|error| error["rendered"].as_str())
                .collect();
            return Err(io::Error::other(format!(
                "the scratch crate does not build:\n{rendered}{log}"
            )));
        }
        Ok(Err(rejections))
    }

    fn write(
        &self,
        modules: impl IntoIterator<Item = (u64, String)>,
        main: &str,
    ) -> io::Result<()> {
        let sources = self.directory.join("src");
        if sources.exists() {
            fs::remove_dir_all(&sources)?;
        }
        fs::create_dir(&sources)?;
        let mut root = format!("#![allow(warnings)]\n{main}\n");
        for (number, text) in modules {
            fs::write(sources.join(format!("case_{number}.rs")), text)?;
            root += &format!("mod case_{number};\n");
        }
        fs::write(sources.join("main.rs"), root)
    }
}

/// The function that a compiler error is about, and the error.
fn rejection(error: &Value) -> Option<(u64, Rejection)> {
    let file = Path::new(error["spans"][0]["file_name"].as_str()?)
        .file_stem()?
        .to_str()?;
    let message = error["message"].as_str()?.to_owned();
    // Only the compiler's own errors have codes.
    let is_crash =
        !error["code"].is_null() || message.contains("panicked") || message.contains("crashed");
    Some((
        file.strip_prefix("case_")?.parse().ok()?,
        Rejection { message, is_crash },
    ))
}

impl Runner {
    /// The const that the macro emitted for a function.
    pub(crate) fn threshold(&mut self, number: u64) -> io::Result<f64> {
        Ok(self.exchange(&[number as f64, 0.0, 0.0, 0.0], 1)?[0])
    }

    /// The function's results for each list of arguments.
    pub(crate) fn call(&mut self, case: &Case, calls: &[Vec<f64>]) -> io::Result<Vec<Vec<f64>>> {
        let outputs = case.results.len();
        let header = [
            case.number as f64,
            calls.len() as f64,
            case.inputs.len() as f64,
            outputs as f64,
        ];
        let answer = self.exchange(
            &[&header, &calls.concat()[..]].concat(),
            1 + calls.len() * outputs,
        )?;
        Ok(answer[1..].chunks(outputs).map(<[f64]>::to_vec).collect())
    }

    fn exchange(&mut self, request: &[f64], answers: usize) -> io::Result<Vec<f64>> {
        let bytes: Vec<u8> = request
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect();
        self.0
            .stdin
            .as_mut()
            .expect("stdin is piped")
            .write_all(&bytes)?;
        let mut answer = vec![[0; 8]; answers];
        self.0
            .stdout
            .as_mut()
            .expect("stdout is piped")
            .read_exact(answer.as_flattened_mut())?;
        Ok(answer.into_iter().map(f64::from_le_bytes).collect())
    }
}

impl Drop for Runner {
    /// Waiting closes the program's input, at which it ends.
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}
