//! Lowers a call from one FPCore program to another of the same file.

use probround_core::Builder;

use super::lower::{Item, Lowering};
use super::operators::method;
use super::precision::Precision;
use super::tree::{Expr, Parsed, Word};
use crate::diagnostic::{fault, Diagnostic};

/// The most calls that may be under way at once.
const MAX_CALLS: usize = 200;

impl<'a> Lowering<'a> {
    /// The program that `name` calls. A program named for a function, and then calling it, means the function.
    pub(super) fn program(&self, name: &str) -> Option<&'a Parsed> {
        let is_within = self
            .callers
            .iter()
            .any(|caller| caller.eq_ignore_ascii_case(name));
        let is_function = is_within && Builder::method_arity(method(name)).is_some();
        self.programs?.get(name).copied().filter(|_| !is_function)
    }

    /// The arguments are passed as they are, and the callee computes in its own precision if it names one.
    pub(super) fn call_program(
        &mut self,
        callee: &'a Parsed,
        name: &Word,
        operands: &'a [Expr],
    ) -> Result<Item, Diagnostic> {
        let formula = callee.formula.as_ref().map_err(Diagnostic::clone)?;
        let refuse = |message: String| Err(fault(message, name.span.clone()));
        let count = formula.arguments.len();
        if count != operands.len() {
            return refuse(format!(
                "`{}` takes {count} operand{}",
                name.text,
                if count == 1 { "" } else { "s" }
            ));
        } else if self.callers.len() > MAX_CALLS {
            return refuse(format!(
                "calls of `{}` nest more than {MAX_CALLS} deep",
                name.text
            ))
            .map_err(|fault| {
                fault.help("end a recursion by a whole number that is the same in every run")
            });
        }
        let items: Vec<_> = operands
            .iter()
            .map(|operand| self.item(operand))
            .collect::<Result<_, _>>()?;
        let precision = match &formula.precision {
            Some(word) if !self.is_precision_chosen => Precision::named(word)?,
            _ => self.precision,
        };
        let outer = (
            std::mem::take(&mut self.scope),
            std::mem::replace(&mut self.precision, precision),
        );
        for (argument, item) in formula.arguments.iter().zip(items) {
            self.bind(&argument.name, item);
        }
        self.callers
            .push(callee.identifier.as_deref().unwrap_or_default());
        let result = self.item(&formula.body);
        self.callers.pop();
        (self.scope, self.precision) = outer;
        result
    }
}
