//! Walks the tokens of one file for annotated functions and for the files of its modules.
//!
//! Nothing but the annotated functions is parsed, so a syntax error elsewhere hides none of them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::attribute::Attribute;
use super::context::{inner_context, Context};
use super::function::Function;
use super::tokens::{alias, every_level, is_punct, macro_name, name_after, string};
use crate::diagnostic::{fault, Diagnostic};

/// How deep brackets are followed.
const MAX_DEPTH: usize = 2000;

#[derive(Default)]
pub struct Scan {
    pub functions: Vec<Function>,
    /// The files of its modules, and those that it includes.
    pub files: Vec<(PathBuf, Context)>,
    /// Places that hold annotated functions, or should hold a module, and cannot be seen into.
    pub warnings: Vec<Diagnostic>,
    /// Each `include!` whose file is not known.
    pub unfollowed: Vec<Diagnostic>,
}

impl Scan {
    pub fn of(
        text: &str,
        file: &Path,
        context: &Context,
        aliases: &mut HashSet<String>,
    ) -> Result<Self, Diagnostic> {
        let tokens = without_shebang(text)
            .parse::<TokenStream>()
            .map_err(|error| {
                let start = error.span().byte_range().start;
                let end = start + text[start..].chars().next().map_or(0, char::len_utf8);
                fault(
                    "this is not Rust: a bracket, string or comment is unmatched, \
                or a character is stray",
                    start..end,
                )
            })?;
        for tokens in every_level(tokens.clone()) {
            aliases.extend(tokens.windows(3).filter_map(alias));
        }
        let mut scanner = Scanner {
            scan: Scan::default(),
            file,
            aliases,
        };
        scanner.items(tokens, context, 0)?;
        Ok(scanner.scan)
    }
}

struct Scanner<'a> {
    scan: Scan,
    file: &'a Path,
    aliases: &'a HashSet<String>,
}

impl Scanner<'_> {
    fn items(
        &mut self,
        tokens: TokenStream,
        context: &Context,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_inner = |three: &&[TokenTree]| is_punct(&three[0], '#') && is_punct(&three[1], '!');
        let inner = tokens
            .chunks_exact(3)
            .take_while(is_inner)
            .flat_map(|three| match &three[2] {
                TokenTree::Group(group) => Attribute::all_in(group),
                _ => Vec::new(),
            });
        let context = &context.under(&inner.collect::<Vec<_>>());
        let mut attributes = Vec::new();
        // Where the current item starts, after its attributes.
        let mut start = 0;
        for (at, token) in tokens.iter().enumerate() {
            let head = &tokens[start..at];
            match token {
                TokenTree::Group(group) if depth == MAX_DEPTH => {
                    return Err(fault(
                        format!("brackets nest more than {MAX_DEPTH} deep"),
                        group.span_open().byte_range(),
                    ));
                }
                TokenTree::Group(group)
                    if group.delimiter() == Delimiter::Bracket
                        && head.last().is_some_and(|last| is_punct(last, '#')) =>
                {
                    attributes.extend(Attribute::all_in(group));
                    start = at + 1;
                    continue;
                }
                TokenTree::Group(group) => {
                    // In `Table<{ N }>` the braces are no body.
                    let is_body = group.delimiter() == Delimiter::Brace
                        && !tokens
                            .get(at + 1)
                            .is_some_and(|next| is_punct(next, '>') || is_punct(next, ','));
                    if is_body {
                        self.annotated(&attributes, &tokens[start..=at], context);
                    }
                    match macro_name(head).filter(|name| *name != "cfg_if") {
                        Some(name) => {
                            self.macro_arguments(name, group, &context.under(&attributes))
                        }
                        None if is_body => self.items(
                            group.stream(),
                            &inner_context(head, &attributes, context).under(&attributes),
                            depth + 1,
                        )?,
                        None => self.items(group.stream(), context, depth + 1)?,
                    }
                    if !is_body {
                        continue;
                    }
                }
                _ if is_punct(token, ';') => {
                    self.annotated(&attributes, &tokens[start..=at], context);
                    if let Some(name) = name_after("mod", head) {
                        self.module(name, &attributes, &context.under(&attributes));
                    }
                }
                _ => continue,
            }
            attributes.clear();
            start = at + 1;
        }
        self.annotated(&attributes, &tokens[start..], context);
        Ok(())
    }

    fn annotated(&mut self, attributes: &[Attribute], item: &[TokenTree], context: &Context) {
        for attribute in attributes
            .iter()
            .filter(|attribute| attribute.is_round_off(self.aliases))
        {
            let predicates = attributes.iter().filter_map(Attribute::predicate);
            self.scan.functions.push(Function {
                name: name_after("fn", item).cloned(),
                around: context.path.clone(),
                cfg: predicates.chain(attribute.cfg.iter().cloned()).collect(),
                assumed: [context.under(attributes).cfg, attribute.cfg.clone()].concat(),
                attribute: attribute.clone(),
                tokens: item.to_vec(),
            });
        }
    }

    fn module(&mut self, name: &Ident, attributes: &[Attribute], context: &Context) {
        let text = name.unraw().to_string();
        let inside = context.inside(&text);
        let mut files = Vec::new();
        let mut is_moved = false;
        for attribute in attributes {
            let Some(file) = attribute.module_path().map(|path| context.base.join(path)) else {
                continue;
            };
            is_moved |= attribute.cfg.is_empty();
            files.push((
                file.clone(),
                Context {
                    path: inside.path.clone(),
                    cfg: [&inside.cfg[..], &attribute.cfg].concat(),
                    ..Context::root(&file)
                },
            ));
        }
        if !is_moved {
            let modules = context.modules.join(&text);
            for file in [
                context.modules.join(format!("{text}.rs")),
                modules.join("mod.rs"),
            ] {
                let base = Context::root(&file).base;
                files.push((
                    file,
                    Context {
                        modules: modules.clone(),
                        base,
                        ..inside.clone()
                    },
                ));
            }
        }
        files.retain(|(file, _)| file.is_file());
        if files.is_empty()
            && attributes
                .iter()
                .all(|attribute| attribute.predicate().is_none())
        {
            let message = format!(
                "the file of module `{text}` was not found, so its functions are not listed"
            );
            self.scan
                .warnings
                .push(fault(message, name.span().byte_range()));
        }
        self.scan.files.extend(files);
    }

    fn macro_arguments(&mut self, name: &Ident, arguments: &Group, context: &Context) {
        if name == "include" {
            let file = arguments
                .stream()
                .into_iter()
                .next()
                .as_ref()
                .and_then(string)
                .map(|path| self.file.with_file_name(path));
            match file.filter(|file| file.is_file()) {
                Some(file) => self.scan.files.push((
                    file.clone(),
                    Context {
                        path: context.path.clone(),
                        cfg: context.cfg.clone(),
                        ..Context::root(&file)
                    },
                )),
                None => self.scan.unfollowed.push(fault(
                    "this `include!` cannot be followed, so any annotated \
                        functions in it are not listed",
                    name.span().byte_range(),
                )),
            }
        }
        let mut hidden = Vec::new();
        for tokens in every_level(arguments.stream()) {
            for pair in tokens.windows(2) {
                match pair {
                    [hash, TokenTree::Group(group)] if is_punct(hash, '#') => {
                        let attributes = Attribute::all_in(group).into_iter();
                        let ours =
                            attributes.filter(|attribute| attribute.is_round_off(self.aliases));
                        hidden
                            .extend(ours.map(|attribute| (attribute.span, "annotated functions")));
                    }
                    _ => {}
                }
            }
            for item in tokens.windows(3).filter(|item| is_punct(&item[2], ';')) {
                hidden.extend(
                    name_after("mod", item).map(|module| (module.span().byte_range(), "a module")),
                );
            }
        }
        if let Some((place, what)) = hidden.into_iter().min_by_key(|(place, _)| place.start) {
            let message = format!("the macro `{name}!` hides {what} from this list");
            self.scan.warnings.push(
                fault(message, place).note(
                    "macros are not expanded here; `cargo build` still enforces every budget",
                ),
            );
        }
    }
}

/// The text with spaces for a first line such as `#!/usr/bin/env cargo`, which is no Rust.
fn without_shebang(text: &str) -> String {
    let is_shebang = text
        .strip_prefix("#!")
        .is_some_and(|rest| !rest.trim_start().starts_with('['));
    let length = if is_shebang {
        text.find('\n').unwrap_or(text.len())
    } else {
        0
    };
    " ".repeat(length) + &text[length..]
}
