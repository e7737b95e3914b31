//! Limits that follow from how a step is built: a part is no more than its whole, and nothing is
//! above the maximum that it was among. Normalizing and the softmax rest on them.

use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Unary};
use std::collections::{HashMap, HashSet};

/// How a number is counted in a sum or an extreme.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Member {
    Plain(usize),
    Size(usize),
    Square(usize),
}

pub(super) struct Structure<'a> {
    tape: &'a Tape,
    /// The members of each sum of terms that are not negative, and of each extreme, asked about.
    members: HashMap<usize, HashSet<Member>>,
    /// For an exponential of `x - max`, or a sum of such: the maximum, and how many terms there are.
    exponentials: Vec<Option<(usize, usize)>>,
    /// How many more steps may be visited.
    work: usize,
}

const MAX: Kind = Kind::Binary(Binary::Max);
const MIN: Kind = Kind::Binary(Binary::Min);

impl<'a> Structure<'a> {
    pub fn new(tape: &'a Tape) -> Self {
        Self {
            tape,
            members: HashMap::new(),
            exponentials: Vec::new(),
            work: 16 * tape.steps.len(),
        }
    }

    /// A range for the real value of the next step, given those of all before it.
    pub fn limits(&mut self, step: &Step, real: &[Interval]) -> Interval {
        let exponentials = self.count_exponentials(step, real);
        self.exponentials.push(exponentials);
        let steps = &self.tape.steps;
        let is_reciprocal =
            |index: usize| steps[index].kind == Kind::Div && real[steps[index].a] == Interval::ONE;
        match step.kind {
            Kind::Sub => self
                .difference(step.a, step.b, real)
                .intersect(-self.difference(step.b, step.a, real)),
            Kind::Div => self.ratio(step.a, step.b, real),
            Kind::Mul if is_reciprocal(step.b) => self.ratio(step.a, steps[step.b].b, real),
            Kind::Mul if is_reciprocal(step.a) => self.ratio(step.b, steps[step.a].b, real),
            Kind::Add if self.has_unit_term(step, exponentials, real) => {
                Interval::new(1.0, f64::INFINITY)
            }
            _ => Interval::ENTIRE,
        }
    }

    /// Encloses `a - extreme`.
    fn difference(&mut self, a: usize, extreme: usize, real: &[Interval]) -> Interval {
        let kind = self.tape.steps[extreme].kind;
        match kind {
            MAX if self.members(extreme, real).contains(&Member::Plain(a)) => {
                -Interval::NON_NEGATIVE
            }
            MIN if self.members(extreme, real).contains(&Member::Plain(a)) => {
                Interval::NON_NEGATIVE
            }
            _ => Interval::ENTIRE,
        }
    }

    /// Encloses `part / whole`.
    fn ratio(&mut self, part: usize, whole: usize, real: &[Interval]) -> Interval {
        let step = &self.tape.steps[whole];
        let is_within = match step.kind {
            Kind::Binary(Binary::Hypot) => step.a == part || step.b == part,
            Kind::Unary(Unary::Sqrt) if self.tape.steps[step.a].kind != MIN => {
                self.members(step.a, real).contains(&Member::Square(part))
            }
            Kind::Add | Kind::MulAdd | MAX => {
                let members = self.members(whole, real);
                members.contains(&Member::Size(part))
                    || (members.contains(&Member::Plain(part)) && real[part].lo >= 0.0)
            }
            _ => false,
        };
        Interval::within(if is_within { 1.0 } else { f64::INFINITY })
    }

    fn count_exponentials(&self, step: &Step, real: &[Interval]) -> Option<(usize, usize)> {
        let operand = &self.tape.steps[step.a];
        match step.kind {
            Kind::Unary(Unary::Exp)
                if operand.kind == Kind::Sub && self.tape.steps[operand.b].kind == MAX =>
            {
                Some((operand.b, 1))
            }
            Kind::Add if real[step.a].lo >= 0.0 && real[step.b].lo >= 0.0 => {
                match (self.exponentials[step.a], self.exponentials[step.b]) {
                    (Some((max, a)), Some((_, b))) => Some((max, a.saturating_add(b))),
                    (a, b) => a.or(b),
                }
            }
            _ => None,
        }
    }

    /// Whether the sum has `exp(x - max)` for each `x` that may be the maximum: that one is 1.
    fn has_unit_term(
        &mut self,
        sum: &Step,
        exponentials: Option<(usize, usize)>,
        real: &[Interval],
    ) -> bool {
        let Some((max, count)) = exponentials else {
            return false;
        };
        let steps = &self.tape.steps;
        let leaves = |member: &Member| match *member {
            Member::Plain(index) if steps[index].kind != MAX => Some(index),
            _ => None,
        };
        // The members are the terms and the partial maxima, so a short sum is told at once.
        if count + 2 < self.members(max, real).len() / 2 {
            return false;
        }
        let candidates: Vec<_> = self
            .members(max, real)
            .iter()
            .filter_map(leaves)
            .filter(|&x| real[x].hi >= real[max].lo)
            .collect();
        if candidates.is_empty() || count < candidates.len() {
            return false;
        }
        let shifted = |member: Member| match member {
            Member::Plain(term) if steps[term].kind == Kind::Unary(Unary::Exp) => {
                Some(&steps[steps[term].a])
            }
            _ => None,
        };
        let terms = self.gather(sum, real).into_iter().filter_map(shifted);
        let covered: HashSet<usize> = terms
            .filter(|step| step.kind == Kind::Sub && step.b == max)
            .map(|step| step.a)
            .collect();
        candidates.iter().all(|x| covered.contains(x))
    }

    fn members(&mut self, whole: usize, real: &[Interval]) -> &HashSet<Member> {
        if !self.members.contains_key(&whole) {
            let members = self.gather(&self.tape.steps[whole], real);
            self.members.insert(whole, members);
        }
        &self.members[&whole]
    }

    /// All that `whole` is at least (for a minimum, at most), by its operations of one kind. It is
    /// empty if the work ran out.
    fn gather(&mut self, whole: &Step, real: &[Interval]) -> HashSet<Member> {
        let (mut members, mut open) = (HashSet::new(), vec![whole]);
        let is_sum = !matches!(whole.kind, MAX | MIN);
        while let Some(step) = open.pop() {
            let operands = match step.kind {
                MAX | MIN if step.kind == whole.kind => [step.a, step.b],
                Kind::Add if is_sum && real[step.a].lo >= 0.0 && real[step.b].lo >= 0.0 => {
                    [step.a, step.b]
                }
                Kind::MulAdd if is_sum && step.a == step.b && real[step.c].lo >= 0.0 => {
                    members.insert(Member::Square(step.a));
                    [step.c; 2]
                }
                Kind::Square | Kind::Unary(Unary::Abs) => {
                    members.insert(if step.kind == Kind::Square {
                        Member::Square(step.a)
                    } else {
                        Member::Size(step.a)
                    });
                    continue;
                }
                _ => continue,
            };
            let Some(work) = self.work.checked_sub(1) else {
                return HashSet::new();
            };
            self.work = work;
            open.extend(
                operands
                    .into_iter()
                    .filter(|&operand| members.insert(Member::Plain(operand)))
                    .map(|operand| &self.tape.steps[operand]),
            );
        }
        members
    }
}
