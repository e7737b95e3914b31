//! Finds the operations whose form shows that they are exact, or round by less than half an ulp.

use super::Simplifier;
use crate::program::Known;
use crate::tape::{odd_and_quantum, Kind, Step};
use crate::{Binary, Unary};

impl Simplifier<'_> {
    /// Whether `step` is `t - (t - v)` for a sum `t` of which `v` is a term. That is exact, as in
    /// Knuth's two-sum (Boldo, Graillat and Muller, "On the robustness of the 2Sum and Fast2Sum
    /// algorithms", 2017).
    pub(super) fn recovers_term(&self, step: &Step) -> bool {
        if step.kind != Kind::Sub {
            return false;
        }
        let (sum, rest) = (&self.drafts[step.a].step, &self.drafts[step.b].step);
        let is_term = match sum.kind {
            Kind::Add => rest.b == sum.a || rest.b == sum.b,
            kind => kind == Kind::Sub && rest.b == sum.a,
        };
        is_term && (rest.kind, rest.a) == (Kind::Sub, step.a) && step.format == rest.format
    }

    /// The odd integer that a constant's float is, apart from its sign and a power of two.
    pub(super) fn odd_part(&self, place: usize) -> Option<u64> {
        let known = self.drafts.get(place)?.known?;
        known
            .stored
            .is_finite()
            .then(|| odd_and_quantum(known.stored).0)
    }

    /// The [digits](super::Draft::digits) of the result before it is rounded.
    pub(super) fn digits(&self, step: &Step, known: Option<Known>) -> u32 {
        let of = |place: usize| self.drafts[place].digits;
        match (step.kind, known) {
            (_, Some(known)) if known.stored.is_finite() => {
                odd_and_quantum(known.stored).0.next_power_of_two().ilog2()
            }
            (Kind::Neg | Kind::Convert | Kind::Unary(Unary::Abs), _) => of(step.a),
            (Kind::Add, _) if step.a == step.b => of(step.a),
            (Kind::Mul | Kind::Square, _) => of(step.a).saturating_add(of(step.b)),
            (Kind::Div, _) if of(step.b) == 0 => of(step.a),
            (Kind::Select | Kind::Binary(Binary::Min | Binary::Max), _) => {
                of(step.a).max(of(step.b))
            }
            _ => u32::MAX,
        }
    }
}
