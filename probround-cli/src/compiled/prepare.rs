//! Makes the copy of a crate that has a driver for each function, and the copies of its dependencies.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use cargo_metadata::{DependencyKind, Metadata, MetadataCommand};
use probround_core::Format;
use probround_syntax::options::ConstName;
use proc_macro2::TokenTree;

use super::agreement::Candidate;
use super::copy::{without_attribute, Copier, Extent};
use super::driver::Driver;
use super::generics::float;
use super::implementers::DIRECTORY;
use super::item::{text, Function, Owner};
use super::package::{depends_on_attribute, is_library, read_metadata, Crate};
use super::scratch::Scratch;
use super::slot::{Edit, Slot};
use super::support::{dependencies, mirrored};
use super::tokens::{code_start, lex, Contents};
use crate::args::Build;

/// The copy of a crate, ready to be built.
pub struct Prepared {
    pub manifest: PathBuf,
    /// Its Rust files.
    pub files: Vec<PathBuf>,
    /// By the numbers of the functions. One that was not found in its file has none.
    pub drivers: BTreeMap<usize, Driver>,
}

/// Every one of the `candidates` loses its attribute, since the package's other crates may be built
/// too. Those whose numbers are among the `members` get a driver.
pub fn prepare(
    scratch: &Scratch,
    subject: &Crate,
    build: &Build,
    candidates: &[Candidate<'_>],
    members: &[usize],
) -> Result<Prepared, String> {
    let top = scratch.subject();
    let copy_of = |path: &Path| mirrored(&top, path);
    let mut by_file: HashMap<PathBuf, Vec<_>> = HashMap::new();
    for (number, candidate) in candidates.iter().enumerate() {
        let number = members.binary_search(&number).is_ok().then_some(number);
        let path = candidate
            .case
            .source
            .path
            .as_ref()
            .and_then(|path| path.canonicalize().ok());
        by_file
            .entry(path.unwrap_or_default())
            .or_default()
            .push((number, candidate));
    }
    let mut prepared = Prepared {
        manifest: copy_of(&subject.directory).join("Cargo.toml"),
        files: Vec::new(),
        drivers: BTreeMap::new(),
    };
    let mut editor = |path: &Path, text: &str, tokens: &[TokenTree]| {
        prepared.files.push(copy_of(path));
        let own = by_file.get(path).map_or(&[][..], Vec::as_slice);
        let mut edits = function_edits(own, text, tokens, &mut prepared.drivers);
        if path == subject.root {
            edits.extend(root_edits(text, subject.is_library()));
        }
        edits
    };
    let mut starts = vec![subject.root.clone()];
    starts.extend(subject.is_in_package().then(|| subject.directory.clone()));
    let has_attribute = subject.depends_on_attribute();
    let copied = remove(&top).and_then(|()| {
        Copier {
            top: &top,
            directory: &subject.directory,
            has_attribute,
            editor: &mut editor,
        }
        .copy(starts, Extent::Everything)
    });
    let uses_attribute = copied.map_err(cannot_copy)?;
    prepared.files.sort();

    let program = match subject.is_library() {
        true => scratch
            .library_program(&subject.name)
            .map_err(cannot_copy)?,
        false => copy_of(&subject.root),
    };
    let manifest = subject.manifest(build, &copy_of, &program, uses_attribute)?;
    std::fs::write(&prepared.manifest, manifest).map_err(cannot_copy)?;
    if let Some(lock) = subject
        .lock_file()
        .and_then(|path| std::fs::read(path).ok())
    {
        std::fs::write(prepared.manifest.with_file_name("Cargo.lock"), lock)
            .map_err(cannot_copy)?;
    }
    let resolve = |flags: &[&str]| {
        let flags = [flags, &["--filter-platform", &scratch.target]].concat();
        let flags: Vec<String> = flags.into_iter().map(str::to_owned).collect();
        read_metadata(
            MetadataCommand::new()
                .manifest_path(&prepared.manifest)
                .current_dir(&subject.directory)
                .other_options(flags),
        )
    };
    // The versions that are already here are the ones that the analysis has read.
    let metadata = resolve(&["--offline"]).or_else(|_| resolve(&[]))?;
    copy_dependencies(scratch, &metadata).map_err(cannot_copy)?;
    Ok(prepared)
}

fn cannot_copy(error: io::Error) -> String {
    format!("cannot copy the sources: {error}")
}

fn remove(directory: &Path) -> io::Result<()> {
    std::fs::remove_dir_all(directory).or_else(|error| match error.kind() {
        io::ErrorKind::NotFound => Ok(()),
        _ => Err(error),
    })
}

/// A program of the user's gets the drivers' `main` in place of its own.
fn root_edits(text: &str, is_library: bool) -> Vec<Edit> {
    let (start, end) = (code_start(text), text.len());
    let mut edits = vec![(end..end, format!("\n{DIRECTORY}\n"))];
    if !is_library {
        edits.push((start..start, "#![no_main]".to_owned()));
        edits.push((end..end, "extern crate __probround_server;\n".to_owned()));
    }
    edits
}

/// Replaces the attributes of a file's functions by their consts, and adds the drivers.
fn function_edits(
    candidates: &[(Option<usize>, &Candidate<'_>)],
    text: &str,
    tokens: &[TokenTree],
    drivers: &mut BTreeMap<usize, Driver>,
) -> Vec<Edit> {
    let attributes = if candidates.is_empty() {
        Vec::new()
    } else {
        Contents::of(tokens).attributes
    };
    let (mut edits, mut replaced) = (Vec::new(), HashSet::new());
    for &(number, candidate) in candidates {
        let case = candidate.case;
        let Some(function) = Function::at(tokens, case.span.start) else {
            continue;
        };
        let problem = case.problem.as_ref().ok();
        let format = problem.map_or(Format::F32, |problem| problem.program.result_format());
        let mut own = attributes
            .iter()
            .filter(|bytes| (case.extent.start..case.span.start).contains(&bytes.start));
        if let Some(bytes) = own.find(|bytes| !replaced.contains(&bytes.start)) {
            replaced.insert(bytes.start);
            edits.push(without_attribute(text, bytes.clone()));
            let constant = constant(
                candidate,
                &function,
                &text[bytes.clone()],
                problem.map(|_| format),
            );
            edits.extend(
                constant.map(|code| (function.end()..function.end(), Slot::Helper.around(&code))),
            );
        }
        if let Some((number, call)) = number.zip(problem.and_then(|problem| problem.call.as_ref()))
        {
            let (driver, additions) = Driver::of(number, &function, &call.picture, format);
            drivers.insert(number, driver);
            edits.extend(additions);
        }
    }
    edits
}

/// The const that the attribute would emit, since other code may use it.
fn constant(
    candidate: &Candidate<'_>,
    function: &Function,
    attribute: &str,
    format: Option<Format>,
) -> Option<String> {
    let Some(TokenTree::Group(options)) = lex(attribute)?.pop() else {
        return None;
    };
    let name = ConstName::salvage(options.stream());
    let in_trait_impl = matches!(&function.owner, Owner::Impl(header) if header.trait_.is_some());
    if in_trait_impl && matches!(name, ConstName::Derived) {
        return None;
    }
    let (head, conditions) = (&function.head, candidate.case.cfg.join(","));
    let guess = if text(&head.sig).contains("f64") {
        Format::F64
    } else {
        Format::F32
    };
    let (name, ty) = (
        name.for_function(&head.sig.ident)?,
        float(format.unwrap_or(guess)),
    );
    let bits = candidate.threshold.unwrap_or(f64::INFINITY).to_bits();
    Some(format!(
        "#[cfg(all({conditions}))] {} const {name}: {ty} = <{}>::from_bits({bits}) as {ty};",
        text(&head.vis),
        float(Format::F64)
    ))
}

/// Copies every library that is linked in, since any of them may define the type of an argument.
fn copy_dependencies(scratch: &Scratch, metadata: &Metadata) -> io::Result<()> {
    let Some(resolve) = &metadata.resolve else {
        return Ok(());
    };
    let (top, mut seen) = (dependencies(&scratch.path), HashSet::new());
    let mut pending: Vec<_> = resolve.root.iter().collect();
    while let Some(id) = pending.pop() {
        let package = &metadata[id];
        if !seen.insert(id)
            || (Some(id) != resolve.root.as_ref()
                && (package.name == "probround" || !package.targets.iter().any(is_library)))
        {
            continue;
        }
        let links = resolve[id].deps.iter();
        let links = links.filter(|link| {
            link.dep_kinds
                .iter()
                .any(|kind| kind.kind == DependencyKind::Normal)
        });
        pending.extend(links.map(|link| &link.pkg));
        let Some(directory) = package
            .manifest_path
            .parent()
            .filter(|_| Some(id) != resolve.root.as_ref())
        else {
            continue;
        };
        let (directory, mark) = (
            directory.as_std_path(),
            mirrored(&top, directory.as_ref()).join(".copied"),
        );
        // Only a package that is given by its path can change.
        if package.source.is_none() || !mark.exists() {
            let has_attribute = depends_on_attribute(package);
            Copier {
                top: &top,
                directory,
                has_attribute,
                editor: &mut |_, _, _| Vec::new(),
            }
            .copy(vec![directory.to_owned()], Extent::RustFiles)?;
            std::fs::write(mark, "")?;
        }
    }
    Ok(())
}
