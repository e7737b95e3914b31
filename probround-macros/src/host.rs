//! The crate around the function, as the compiler or the editor that stands in for it tells of it.

use crate::build::{Compiler, Editor, OWN_CRATE};
use crate::function::Function;
use probround_syntax::scope::{Codebase, Index, Position, SourceFile, Surroundings};
use proc_macro2::{Ident, Span, TokenStream};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

/// What earlier runs of the attribute have read. A compiler has one entry, and an editor one for each
/// package.
static KEPT: Mutex<Vec<Kept>> = Mutex::new(Vec::new());

struct Kept {
    /// The package's folder, in an editor.
    package: Option<PathBuf>,
    index: Index,
    /// The keys of the crates that may hold the function.
    crates: Vec<String>,
    manifests: Vec<(PathBuf, Option<SystemTime>)>,
}

/// Where the function stands.
pub struct Home {
    pub codebase: Rc<Codebase>,
    pub file: Option<(SourceFile, Position)>,
}

impl Home {
    pub fn surroundings(&self) -> Surroundings<'_> {
        match &self.file {
            Some((file, position)) => Surroundings::Loaded {
                file,
                position: *position,
            },
            None => Surroundings::Unknown,
        }
    }
}

/// Runs `work` on the home of the function with these options. `mint` gives the tokens of other code
/// their spans. If `work` panics, what was read is forgotten, since it may be half done.
pub fn at_home<T>(
    (function, options): (&Function, &TokenStream),
    mint: Box<dyn FnMut(usize) -> Span>,
    work: &mut dyn FnMut(&Home) -> T,
) -> T {
    let kept = Kept::take();
    let codebase = Codebase::new(kept.index, mint);
    let file = if is_editor() {
        searched(&codebase, &kept.crates, function, options)
    } else {
        located(&codebase, &function.signature.ident)
    };
    let home = Home { codebase, file };
    let result = work(&home);
    drop(home.file);
    if let Some(codebase) = Rc::into_inner(home.codebase) {
        let index = codebase.into_index();
        KEPT.lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(Kept { index, ..kept });
    }
    result
}

impl Kept {
    fn take() -> Self {
        let package = std::env::var_os("CARGO_MANIFEST_DIR")
            .filter(|_| is_editor())
            .map(PathBuf::from);
        let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = all
            .iter()
            .position(|kept| kept.package == package)
            .map(|at| all.swap_remove(at));
        drop(all);
        // An editor's server lives on while files change.
        if let Some(known) = known.filter(|known| package.is_none() || !known.is_stale()) {
            return known;
        }
        match package.as_deref().and_then(Editor::of) {
            Some(editor) => Self {
                package,
                crates: editor.crates(),
                manifests: editor
                    .manifests()
                    .into_iter()
                    .map(|path| (path.clone(), modified(path)))
                    .collect(),
                index: Index::new(Box::new(editor), normalized),
            },
            None => Self {
                package: None,
                index: Index::new(Box::new(Compiler::running()), normalized),
                crates: Vec::new(),
                manifests: Vec::new(),
            },
        }
    }

    fn is_stale(&self) -> bool {
        self.index.is_stale()
            || self
                .manifests
                .iter()
                .any(|(path, time)| modified(path.clone()) != *time)
    }
}

fn modified(path: PathBuf) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// The compiler normalizes each identifier that a macro makes.
fn normalized(text: &str) -> Option<String> {
    // Its lexer would report a stray character at the attribute.
    let may_be_letter = |character: char| !matches!(character, '\u{a0}'..='\u{a9}' | '\u{d7}' | '\u{f7}' | '\u{2000}'..='\u{203e}' | '\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}');
    let ident: Ident = syn::parse_str(text.chars().all(may_be_letter).then_some(text)?).ok()?;
    Some(ident.to_string())
}

fn located(codebase: &Rc<Codebase>, name: &Ident) -> Option<(SourceFile, Position)> {
    let span = name.span().unwrap();
    let position = Position {
        line: span.line(),
        column: span.column().saturating_sub(1),
    };
    let file = SourceFile::in_crate(
        codebase,
        OWN_CRATE,
        &span.local_file().unwrap_or_default(),
        &[],
    );
    Some((file.ok()?, position))
}

/// An editor gives no file, so the function is looked for, if need be among the tests.
fn searched(
    codebase: &Rc<Codebase>,
    crates: &[String],
    function: &Function,
    options: &TokenStream,
) -> Option<(SourceFile, Position)> {
    let code = (options, &function.signature, &function.block().ok()?);
    [vec![], vec!["test".to_owned()]]
        .iter()
        .find_map(|assumed| {
            crates
                .iter()
                .find_map(|key| SourceFile::search(codebase, (key, assumed), code))
        })
}

/// The text of the file that holds `span`.
pub fn source(span: Span) -> Option<String> {
    std::fs::read_to_string(span.unwrap().local_file()?).ok()
}

/// Whether the macro runs in an editor's macro server, whose expansions are never compiled.
///
/// This goes by the running program, since an environment variable could reach a real build that
/// the editor starts. An editor that is not recognized gets what a real build gets.
pub fn is_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    ["rust-analyzer", "intellij-rust"]
        .iter()
        .any(|editor| name.starts_with(editor))
}

/// Whether the crate is built as someone else's dependency, who could do nothing about an error.
pub fn is_dependency() -> bool {
    Compiler::running().is_for_another()
}
