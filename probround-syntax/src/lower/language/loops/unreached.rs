//! Cuts off what the declared inputs do not seem to lead to: code that cannot be modelled, and the
//! unusual values of an integer that has to be known.
//!
//! A library's function often has a slow path for huge arguments, or a case that a guard has ruled
//! out. A run that gets there counts as a failure, as one does that outlasts an unrolled loop.
//! Seeded draws only choose what to cut: the analyzer still has to prove how rare that failure is.

use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::symbolic_int::SymbolicInt;
use crate::lower::values::value::{Int, Value};
use crate::lower::{RefusalKind, Site, LIMIT};
use crate::scope::Table;
use probround_core::{Condition, Origin};

/// How far apart the values may be that the draws give an integer which has to be known.
const MOST_LIKELY: f64 = 64.0;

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

    /// Runs `each` on every value that the integer `value` is likely to have. A run in which it has
    /// another counts as a failure.
    pub fn split_likely(
        &mut self,
        value: &Value<'a>,
        each: &dyn Fn(&mut Self, &Value<'a>) -> Run<'a>,
    ) -> Run<'a> {
        let Value::SymbolicInt(int) = value else {
            return self.split(value, &mut |this, value| each(this, value));
        };
        let (origin, takes_ends) = (self.origin("integer"), self.allowance() == 0.0);
        let elsewhere = self.double(f64::NAN);
        let here = self
            .builder
            .select(self.builder.path(), int.node, elsewhere, origin);
        let (least, greatest) =
            self.unrolling
                .draws
                .extent(self.builder.program(), here, takes_ends);
        if !(0.0..=MOST_LIKELY).contains(&(greatest - least)) {
            return self.refuse(
                format!(
                    "this integer depends on the inputs, and spans more than {MOST_LIKELY} values"
                ),
                "narrow the inputs, or compute with floats, as `powf` does for a power",
            );
        }
        let margin = 1 + (greatest - least) as i128 / 2;
        let likely = SymbolicInt {
            least: int.least.max(least as i128 - margin),
            greatest: int.greatest.min(greatest as i128 + margin),
            ..**int
        };
        let (is_under, is_in_reach) = (
            self.is_below(**int, likely.least),
            self.is_below(**int, likely.greatest + 1),
        );
        let is_likely =
            self.builder
                .select_condition(is_under, Condition::Known(false), is_in_reach, origin);
        self.branch(
            is_likely,
            &mut |this| {
                this.bisect(likely, &|this, value| {
                    each(this, &Value::Int(Int { value, ty: int.ty }))
                })
            },
            &mut |this| {
                this.assume(
                    "A run in which an integer is far from its usual values counts as a failure"
                        .into(),
                );
                let origin = this.limit("this integer");
                this.fail_here(origin)
            },
        )
    }
}
