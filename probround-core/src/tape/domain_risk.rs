//! Finds the steps that are worth a second look when their range passes the edge of a domain.

use super::{Kind, Tape, Waves};
use crate::numbers::interval::Interval;
use crate::{Binary, Unary};

/// The argument of a function, in which some input is read by two paths.
#[derive(Clone, Debug)]
pub(crate) struct DomainRisk {
    pub step: usize,
    /// Where the function is at ease; absent for a divisor, which is so on either side of zero.
    domain: Option<Interval>,
    /// The step's [cone](Tape::cone), and its inputs.
    pub cone: Tape,
    pub inputs: Vec<usize>,
}

/// With more inputs, no box gets narrow enough to gain.
const MOST_INPUTS: usize = 8;
const MOST_RISKS: usize = 4;

impl DomainRisk {
    /// Whether it is the upper end of `range` that should come in, if either should.
    pub fn side_passed(&self, range: Interval) -> Option<bool> {
        match self.domain {
            Some(domain) if range.lo > domain.hi || range.hi < domain.lo => None,
            Some(domain) if range.hi > domain.hi => Some(true),
            Some(domain) => (range.lo < domain.lo).then_some(false),
            None => (range.lo < 0.0 && range.hi > 0.0).then_some(range.hi < -range.lo),
        }
    }
}

impl Tape {
    /// What `step` is before any minimum or maximum with a constant.
    pub fn unclamped(&self, mut step: usize) -> usize {
        while let Kind::Binary(Binary::Min | Binary::Max) = self.steps[step].kind {
            let (a, b) = (self.steps[step].a, self.steps[step].b);
            if a.min(b) >= self.first_input() {
                break;
            }
            step = a.max(b);
        }
        step
    }

    /// What `step` is before any such clamp, change of sign or square.
    pub fn unsigned(&self, mut step: usize) -> usize {
        loop {
            step = self.unclamped(step);
            match self.steps[step].kind {
                Kind::Neg | Kind::Square | Kind::Unary(Unary::Abs) => step = self.steps[step].a,
                _ => return step,
            }
        }
    }

    pub(super) fn find_domain_risks(&self) -> Box<[DomainRisk]> {
        let mut found: Vec<DomainRisk> = Vec::new();
        if self.inputs.len() > MOST_INPUTS {
            return found.into();
        }
        let (mut reads, mut overlaps) =
            (vec![0_u32; self.steps.len()], vec![false; self.steps.len()]);
        for (index, step) in self.steps.iter().enumerate() {
            let (a, b, c) = (step.a, step.b, step.c);
            let meet = |x: usize, y: usize| x != y && reads[x] & reads[y] != 0;
            overlaps[index] = overlaps[a]
                || overlaps[b]
                || overlaps[c]
                || meet(a, b)
                || (step.kind == Kind::MulAdd && (meet(a, c) || meet(b, c)));
            let is_tamed = |waves: &Waves| waves.step == index && waves.is_within_one();
            overlaps[index] &= !self.waves.iter().any(is_tamed);
            reads[index] = if step.kind == Kind::Input {
                1 << (index - self.first_input())
            } else {
                reads[a] | reads[b] | reads[c]
            };
            let (mut argument, domain) = match step.kind {
                Kind::Div => (b, None),
                Kind::Unary(Unary::Sqrt | Unary::Ln | Unary::Log2 | Unary::Log10) => {
                    (a, Some(Interval::NON_NEGATIVE))
                }
                Kind::Unary(Unary::Asin | Unary::Acos | Unary::Atanh) => {
                    (a, Some(Interval::within(1.0)))
                }
                _ => continue,
            };
            // A clamp hides the overshoot, but the function is as steep behind it.
            argument = self.unclamped(argument);
            if domain == Some(Interval::within(1.0))
                && self.steps[argument].kind == Kind::Unary(Unary::Sqrt)
            {
                argument = self.unclamped(self.steps[argument].a);
            }
            let is_new = !found
                .iter()
                .any(|known| known.step == argument && known.domain == domain);
            if overlaps[argument] && is_new && found.len() < MOST_RISKS {
                let (cone, inputs) = self.cone(argument);
                found.push(DomainRisk {
                    step: argument,
                    domain,
                    cone,
                    inputs,
                });
            }
        }
        found.into()
    }
}
