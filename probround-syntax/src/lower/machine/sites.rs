//! Says where the run is, for an operation or a refusal.

use super::{Machine, Run};
use crate::lower::{Helper, Refusal, RefusalKind, Site};
use probround_core::Origin;
use proc_macro2::Span;

impl<'a> Machine<'a> {
    /// The token of the annotated function that is being run, and the one in a helper, if any.
    fn location(&self) -> (Span, Option<Helper>) {
        let Some(via) = &self.context.via else {
            return (self.at.span(), None);
        };
        let (mut calls, mut call_spans, mut link) = (Vec::new(), Vec::new(), Some(via));
        while let Some(own) = link {
            calls.insert(0, own.name.clone());
            call_spans.insert(0, own.at.span());
            link = own.outer.as_ref();
        }
        let helper = Helper {
            name: via.name.clone(),
            span: self.at.span(),
            calls,
            call_spans,
        };
        (via.call.span(), Some(helper))
    }

    /// The origin of an operation that is written here.
    pub fn origin(&mut self, description: impl std::fmt::Display) -> Origin {
        let call = self
            .context
            .via
            .as_ref()
            .map_or(0, |via| via.call.address());
        let key = (self.at.address(), call);
        if let Some(&origin) = self.origins.get(&key) {
            return origin;
        }
        let origin = Origin(self.sites.len() as u32);
        let (span, helper) = self.location();
        self.sites.push(Site {
            span,
            description: description.to_string(),
            helper,
        });
        self.origins.insert(key, origin);
        origin
    }

    /// A refusal of what is written here.
    pub fn refusal(&self, message: impl Into<String>, help: impl Into<String>) -> Refusal {
        let (span, helper) = self.location();
        Refusal {
            helper: helper.map(Box::new),
            ..Refusal::new(span, message).with_help(help)
        }
    }

    pub fn refuse<T>(&self, message: impl Into<String>, help: impl Into<String>) -> Run<'a, T> {
        Err(self.refusal(message, help).into())
    }

    /// A refusal of a name whose definition was not found.
    pub fn unseen(&self, message: String, help: impl Into<String>) -> Refusal {
        let refusal = self.refusal(message, help);
        if self.known.names.has_source() {
            return match self.known.names.missing_crate() {
                Some(reason) => refusal.with_help(reason),
                None => refusal,
            };
        }
        let message = format!("{}: the source file is not available", refusal.message);
        Refusal {
            kind: RefusalKind::NoSource,
            message,
            ..refusal
        }
    }
}
