//! Calls of `macro_rules!` macros, and of the standard ones that choose or include code.

use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::{address, At};
use crate::lower::values::memory::Name;
use crate::lower::values::span;
use crate::scope::{self, Definition, Meaning, Namespace};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Expr, ItemMacro, Macro};

/// About how many steps take as long as the least expansion.
const EXPANSION_STEPS: usize = 100;

/// Lower marks are those of the macros that write items.
const FIRST_MARK: usize = 1 << 30;

impl<'a> Machine<'a> {
    /// Notes that the function defines a macro here, which sees the variables now in scope.
    pub fn define_macro(&mut self, definition: &'a ItemMacro) {
        let path = definition.ident.iter().map(scope::text).gather();
        let (known, scope) = (&self.known.names, &self.context.scope);
        if let Ok(Meaning::Item(rules, _)) =
            known.resolve(scope, &path, Namespace::Macros, names::exports)
        {
            let names = self
                .visible()
                .filter_map(|variable| variable.name.clone())
                .gather();
            self.macro_variables.insert(address(rules.item), names);
        }
    }

    /// What `call` expands to, unless its macro is not read: a block if `as_statements`.
    pub fn expanded(&mut self, call: &'a Macro, as_statements: bool) -> Run<'a, Option<&'a Expr>> {
        let (span, outer) = (span::of_path(&call.path), self.at);
        self.at = At::token(span, call);
        let meaning = self.resolve(&call.path, Namespace::Macros)?;
        let standard = match &meaning {
            Meaning::Outside(path) if path.len() == 1 || path[0] == "std" => {
                path[path.len() - 1].as_str()
            }
            _ => "",
        };
        let is_read = matches!(meaning, Meaning::Item(..))
            || matches!(standard, "cfg" | "cfg_select" | "include");
        if is_read && self.known.arena.get(call).is_none() {
            self.spend(EXPANSION_STEPS)?;
            let (known, scope) = (&self.known.names, &self.context.scope);
            let tokens = match &meaning {
                Meaning::Item(rules, _) => self.output(rules, call)?,
                _ if standard == "cfg" => {
                    let holds = known.cfg(scope, &call.tokens);
                    self.decided(holds.map(|holds| quote_spanned!(span=> #holds)))?
                }
                _ if standard == "include" => match known.include(scope, &call.tokens, span) {
                    Some(expression) => expression,
                    None => {
                        let help = "name the file by literals, `concat!` and `env!`, and include no other in it";
                        return self.refuse("cannot read the file that this includes", help);
                    }
                },
                _ => self.decided(known.select(scope, &call.tokens, span))?,
            };
            let expr = if as_statements {
                None
            } else {
                syn::parse2(tokens.clone()).ok()
            };
            let parse = || expr.or_else(|| syn::parse2(quote!({ #tokens })).ok());
            if self.known.arena.get_or_make(call, parse).is_none() {
                return self.unknown_output();
            }
        }
        self.at = outer;
        self.spend(1)?;
        Ok(self.known.arena.get(call).filter(|_| is_read))
    }

    fn output(&mut self, rules: &Definition<'a>, call: &'a Macro) -> Run<'a, TokenStream> {
        let known = &mut self.known;
        let mark = FIRST_MARK + known.marks.len();
        known.marks.push(address(rules.item));
        let arguments = (&call.tokens, span::of_path(&call.path));
        let output = known.names.expand(
            (&self.context.scope, rules),
            arguments,
            mark,
            &mut known.macro_work,
        );
        output.map_or_else(|| self.unknown_output(), Ok)
    }

    fn decided(&self, output: Option<TokenStream>) -> Run<'a, TokenStream> {
        let help =
            "analyze it as part of a Cargo package; or put `#[cfg]` on whole functions, and \
            annotate each version";
        output.map_or_else(
            || self.refuse("cannot tell whether this `cfg` holds", help),
            Ok,
        )
    }

    fn unknown_output<T>(&self) -> Run<'a, T> {
        let help = format!(
            "write it out, or make it a function; a function's macros may read and write {} tokens",
            limits::MACRO_TOKENS
        );
        self.refuse("cannot tell what this expands to", help)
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
