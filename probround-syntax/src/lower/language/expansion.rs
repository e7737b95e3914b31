//! Calls of the macros that the file or the function defines.

use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::memory::Name;
use crate::lower::values::span;
use crate::scope::{self, Expansion, Meaning, Namespace, Rules, Scope};
use quote::quote;
use std::rc::Rc;
use syn::{Expr, Item, ItemMacro, Macro, Stmt};

impl<'a> Machine<'a> {
    /// Notes that the function defines a macro here, which sees the variables now in scope.
    pub fn define_macro(&mut self, definition: &'a ItemMacro) {
        let names: Vec<Name> = self
            .visible()
            .filter_map(|variable| variable.name.clone())
            .gather();
        self.macro_variables.insert(address(definition), names);
    }

    /// What `call` expands to, if its macro is in sight: a block if `as_statements`.
    pub fn expanded(&mut self, call: &'a Macro, as_statements: bool) -> Run<'a, Option<&'a Expr>> {
        let Some(definition) = self.definition(call)? else {
            return Ok(None);
        };
        if let Some(expr) = self.known.arena.get(call) {
            return self.spend(1).map(|()| Some(expr));
        }
        self.spend(EXPANSION_STEPS)?;
        let rules = self
            .known
            .rules
            .get_or_insert_with(address(definition), || {
                Rules::parse(definition.mac.tokens.clone()).map(Rc::new)
            })
            .clone();
        let (mark, span) = (
            FIRST_MARK + self.known.marks.len(),
            span::of_path(&call.path),
        );
        self.known.marks.push(address(definition));
        let expansion = Expansion {
            arguments: call.tokens.clone(),
            span,
            mark,
            may_clash: &|_| true,
            work: &mut self.known.macro_work,
        };
        let output = rules
            .and_then(|rules| rules.expand(expansion))
            .and_then(|tokens| {
                let expr = if as_statements {
                    None
                } else {
                    syn::parse2(tokens.clone()).ok()
                };
                expr.or_else(|| syn::parse2(quote!({ #tokens })).ok())
            });
        match self.known.arena.get_or_make(call, || output) {
            Some(expr) => Ok(Some(expr)),
            None => {
                self.at = crate::lower::values::at::At::token(span, call);
                let help = format!(
                    "write it out, or make it a function; a function's macros may \
                    read and write {} tokens",
                    limits::MACRO_TOKENS
                );
                self.refuse("cannot tell what this expands to", help)
            }
        }
    }

    /// The definition of the macro that `call` is of, if that is certain.
    fn definition(&mut self, call: &'a Macro) -> Run<'a, Option<&'a ItemMacro>> {
        let Some(name) = call.path.get_ident().map(scope::text) else {
            return Ok(None);
        };
        let (mut scope, mut local) = (&self.context.scope, Vec::new());
        while let Scope::Block(block) = scope {
            local.extend(block.0.iter().filter_map(|statement| {
                match statement {
                    Stmt::Item(Item::Macro(rules))
                        if rules
                            .ident
                            .as_ref()
                            .is_some_and(|own| scope::text(own) == name) =>
                    {
                        Some(rules)
                    }
                    _ => None,
                }
            }));
            scope = &block.1;
        }
        if names::is_standard_macro(&name) {
            // Which of the two is meant depends on where the definition stands.
            return if local.is_empty() {
                Ok(None)
            } else {
                self.unfollowed_macro(call)
            };
        }
        let in_file = self.known.names.file_macro(&name, &self.context.scope);
        let meaning = self.lookup(&call.path, Namespace::Macros);
        let is_imported = !matches!(meaning, Ok(Meaning::Outside(path)) if path.len() == 1);
        Ok(match (&local[..], in_file) {
            ([only], None)
                if self.macro_variables.get(&address(*only)).is_some()
                    && !scope::is_conditional(&only.attrs) =>
            {
                Some(only)
            }
            ([], _) if !is_imported => in_file,
            _ => None,
        })
    }

    /// The variable that was in scope under this name where the macro that marked it is defined.
    pub fn variable_at_definition(&self, marked: &str) -> Option<&Name> {
        let (name, mark) = marked.rsplit_once(scope::MARK)?;
        let definition = self
            .known
            .marks
            .get(mark.parse::<usize>().ok()?.checked_sub(FIRST_MARK)?)?;
        self.macro_variables
            .get(definition)?
            .iter()
            .find(|variable| *variable.text == *name)
    }
}

/// About how many steps take as long as the least expansion.
const EXPANSION_STEPS: usize = 100;

/// Lower marks are those of the macros that write the file's items.
const FIRST_MARK: usize = 1 << 30;
