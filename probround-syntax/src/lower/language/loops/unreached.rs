//! Cuts off code that cannot be modelled, where the declared inputs do not seem to lead.
//!
//! A library's function often has a slow path for huge arguments, or a case that a guard has ruled
//! out. A run that gets there counts as a failure, as one does that outlasts an unrolled loop.
//! Seeded draws only choose what to cut: the analyzer still has to prove how rare that failure is.

use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::{RefusalKind, Site};
use crate::scope::Table;
use crate::wording::LIMIT;
use probround_core::Origin;

impl<'a> Machine<'a> {
    /// The `result` of an arm or a body that has just been run, with a failure of the run in the
    /// place of a refusal that no draw reaches.
    pub fn unless_unreached(&mut self, result: Run<'a>) -> Run<'a> {
        let Err(Stop::Refused(refusal)) = &result else {
            return result;
        };
        // A search among types and `impl`s may not have tidied up after itself.
        let is_searching = self.is_matching || self.rigid.is_some() || self.solving > 0;
        if refusal.kind != RefusalKind::Code
            || is_searching
            || self.is_exhausted()
            || self.is_seen(self.builder.path())
        {
            return result;
        }
        self.unrolling.has_unreached = true;
        if !self.unrolling.skips {
            return result;
        }
        // The refusal may be that of a check that is made only once.
        self.checked = Table::default();
        self.assume("A run that reaches code that cannot be modelled counts as a failure".into());
        let origin = Origin(self.sites.len() as u32);
        self.sites.push(Site {
            span: refusal.span,
            description: format!("{LIMIT} what is modelled ({})", refusal.message),
            helper: refusal.helper.as_deref().cloned(),
        });
        self.fail_here(origin)
    }
}
