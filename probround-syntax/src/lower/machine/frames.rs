//! Enters the context of another item, and looks names up from there.

use super::{Machine, Run};
use crate::lower::library::names;
use crate::lower::values::at::address;
use crate::lower::values::context::{Context, Via};
use crate::lower::{limits, Refusal};
use crate::scope::{segments, Doubt, Meaning, Namespace, Scope};
use std::rc::Rc;
use syn::Path;

impl<'a> Machine<'a> {
    /// A context for the item `name`, which is written in `scope`.
    pub fn context_of(&self, scope: &Scope<'a>, name: String) -> Context<'a> {
        let outer = self.context.via.clone();
        let is_local = outer.is_none() && matches!(scope, Scope::Block(_));
        let via = Via {
            call: outer.as_ref().map_or(self.at, |outer| outer.call),
            at: self.at,
            outer,
            name,
        };
        Context {
            scope: scope.clone(),
            via: (!is_local).then(|| Rc::new(via)),
            ..Context::home()
        }
    }

    /// Runs `inner` in another context, in which the current variables are out of sight.
    pub fn within<T>(
        &mut self,
        context: Context<'a>,
        inner: impl FnOnce(&mut Self) -> Run<'a, T>,
    ) -> Run<'a, T> {
        let outer = self.enter(context)?;
        // A length in a type is evaluated as any other code is.
        let (was_matching, rigid) = (std::mem::take(&mut self.is_matching), self.rigid.take());
        let result = inner(self);
        (self.is_matching, self.rigid) = (was_matching, rigid);
        self.calls -= 1;
        self.context = outer;
        result
    }

    /// Reads types in another context. That is no call, and runs no code.
    pub fn reading<T>(
        &mut self,
        context: Context<'a>,
        inner: impl FnOnce(&mut Self) -> Run<'a, T>,
    ) -> Run<'a, T> {
        let outer = std::mem::replace(&mut self.context, context);
        let result = self.nested(self.at, inner);
        self.context = outer;
        result
    }

    /// Switches to `context`, and returns the one that it replaces.
    fn enter(&mut self, context: Context<'a>) -> Run<'a, Context<'a>> {
        if self.calls == limits::CALL_DEPTH {
            let message = format!("calls are nested more than {} deep", limits::CALL_DEPTH);
            return self.refuse(
                message,
                "narrow the inputs, bound the recursion by an integer, or write it as a loop",
            );
        }
        self.calls += 1;
        Ok(std::mem::replace(
            &mut self.context,
            Context {
                floor: self.memory.len(),
                ..context
            },
        ))
    }

    /// What `path` means here, generic parameters and variables aside.
    pub fn lookup(&mut self, path: &'a Path, namespace: Namespace) -> Result<Meaning<'a>, Doubt> {
        let (names, scope) = (&self.known.names, &self.context.scope);
        let resolve = || names.resolve(scope, &segments(path), namespace, names::exports);
        self.known
            .meanings
            .get_or_insert_with(address(path), resolve)
            .clone()
    }

    /// As [`lookup`](Self::lookup), but refuses what is in doubt.
    pub fn resolve(&mut self, path: &'a Path, namespace: Namespace) -> Run<'a, Meaning<'a>> {
        self.lookup(path, namespace)
            .map_err(|doubt| self.doubtful(&segments(path).join("::"), doubt).into())
    }

    pub fn doubtful(&self, name: &str, doubt: Doubt) -> Refusal {
        let (cause, help) = doubt.explain();
        self.refusal(format!("`{name}` {cause}"), help)
    }
}
