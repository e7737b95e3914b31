//! Sums of products of sines and cosines, rewritten so that their intervals do not overshoot.
//!
//! Sinusoids whose angles occur in the same terms are multiplied out by
//! `2 cos A cos B = cos(A - B) + cos(A + B)`, and like terms are gathered. The result is linear in
//! each of a few variables, so its extremes on a box are at the corners. The haversine
//! `sin²((a-b)/2) + w cos a cos b` becomes `(1 - (1-w) cos(a-b) + w cos(a+b)) / 2`, which stays
//! from 0 to 1 as the haversine does.

use super::canonical::{Atom, Factor, Scaled};
use super::{Kind, Tape};
use crate::numbers::interval::{add_up, greater, mul_up, Interval};
use crate::Unary;

/// Another formula for the real value of a step.
#[derive(Clone, Debug)]
pub(crate) struct Waves {
    pub step: usize,
    variables: Vec<Variable>,
    /// The coefficient of each product of variables, which are the bits of its position.
    coefficients: Vec<Interval>,
    /// Angles that were taken as one may differ through the doubt in their constants. That moves
    /// the sum by at most these multiples of the sizes of steps, or of 1, times the other factors.
    mismatch: Vec<(Option<usize>, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Variable {
    /// The sine or cosine of a sum of multiples of steps.
    Wave(Vec<(usize, f64)>, Unary),
    /// A factor whose atom is a step over a number.
    Plain(Factor, usize, Interval),
}

/// `scale` times the cosine of a sum of multiples of steps, less some quarter turns.
#[derive(Clone)]
struct Wave {
    scale: f64,
    angle: Vec<(usize, f64)>,
    quarters: i32,
}

const MOST_SUMS: usize = 8;
const MOST_TRIED: usize = 32;
const MOST_TERMS: usize = 8;
const MOST_VARIABLES: usize = 4;
const MOST_DEGREE: usize = 4;

/// Two ways to write an angle differ by no more than this in each coefficient.
const SAME: f64 = 1e-12;

impl Waves {
    /// Encloses the real value, given a `range` for each earlier step.
    pub fn limits(&self, range: &dyn Fn(usize) -> Interval) -> Interval {
        self.limits_within(1.0, range)
    }

    /// The same, where no sine or cosine among the variables is over `size`.
    pub fn limits_within(&self, size: f64, range: &dyn Fn(usize) -> Interval) -> Interval {
        let mut doubt = 0.0;
        for &(step, times) in &self.mismatch {
            let size = step.map_or(1.0, |step| range(step).mag());
            doubt = add_up(doubt, mul_up(times, size));
        }
        let mut ranges = Vec::with_capacity(self.variables.len());
        for variable in &self.variables {
            let value = match variable {
                Variable::Plain(factor, step, scale) => factor.range(range(*step) / *scale),
                Variable::Wave(angle, function) => {
                    let mut sum = Interval::ZERO;
                    for &(step, times) in angle {
                        sum = sum + range(step).scale(times);
                    }
                    let wave = Kind::Unary(*function).real(sum, sum, sum);
                    wave.min(Interval::point(size)).max(Interval::point(-size))
                }
            };
            if !value.is_bounded() {
                return Interval::ENTIRE;
            }
            doubt = mul_up(doubt, greater(value.mag(), 1.0));
            ranges.push(value);
        }
        self.at_corners(&ranges).widen(doubt)
    }

    /// The angle of its one variable, if it has just one and that is a sine or a cosine.
    pub fn only_angle(&self) -> Option<&[(usize, f64)]> {
        match &*self.variables {
            [Variable::Wave(angle, _)] => Some(angle),
            _ => None,
        }
    }

    /// How many terms have the variable at `position`.
    fn holders(&self, position: usize) -> usize {
        let has_it = |&bits: &usize| {
            bits & (1 << position) != 0 && self.coefficients[bits] != Interval::ZERO
        };
        (0..self.coefficients.len()).filter(has_it).count()
    }

    /// Leaves out the waves that have cancelled.
    fn prune(&mut self) {
        for position in (0..self.variables.len()).rev() {
            if self.holders(position) == 0 && matches!(self.variables[position], Variable::Wave(..))
            {
                self.variables.remove(position);
                let kept = (0..self.coefficients.len()).filter(|bits| bits & (1 << position) == 0);
                self.coefficients = kept.map(|bits| self.coefficients[bits]).collect();
            }
        }
    }

    /// Whether the sum seems to stay within 1 in size whatever the angles are. It only steers.
    pub fn is_within_one(&self) -> bool {
        let usual = |variable: &Variable| match variable {
            Variable::Plain(factor, ..) => factor.range(Interval::within(1.0)),
            Variable::Wave(..) => Interval::within(1.0),
        };
        let ranges: Vec<_> = self.variables.iter().map(usual).collect();
        self.at_corners(&ranges).mag() < 1.0 + SAME
    }

    fn at_corners(&self, ranges: &[Interval]) -> Interval {
        // Each variable in turn is put at its two ends, which its bit then stands for.
        let mut table = self.coefficients.clone();
        let table = &mut *table;
        for (variable, range) in ranges.iter().enumerate() {
            let (bit, mut at) = (1 << variable, 0);
            while at < table.len() {
                if at & bit == 0 {
                    let (without, with) = (table[at], table[at | bit]);
                    table[at] = without + with.scale(range.lo);
                    table[at | bit] = without + with.scale(range.hi);
                }
                at += 1;
            }
        }
        table.iter().fold(table[0], |hull, &value| hull.hull(value))
    }
}

impl Tape {
    pub(super) fn find_waves(&self) -> Box<[Waves]> {
        let (mut found, mut tried) = (Vec::new(), 0);
        let is_sinusoid = |kind| matches!(kind, Kind::Unary(Unary::Sin | Unary::Cos));
        let mut has_sinusoid = vec![false; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate() {
            let count = [step.a, step.b, step.c].map(|operand| has_sinusoid[operand]);
            has_sinusoid[index] = is_sinusoid(step.kind) || count.contains(&true);
            let meets = count[1] && count[0] || step.kind == Kind::MulAdd && count[2];
            if step.kind.is_sum() && meets && found.len() < MOST_SUMS && tried < MOST_TRIED {
                tried += 1;
                found.extend(self.waves_of(index));
            }
        }
        found.into()
    }

    /// A sum of multiples of steps, in terms of what those are sums of.
    pub fn linear_form(&self, angle: &[(usize, f64)]) -> Option<Vec<Scaled>> {
        let mut terms = Vec::new();
        for &(step, times) in angle {
            let mut term = self.canonical.scaled(self.canonical.term(step)?);
            term.scale = term.scale.scale(times);
            terms.push(term);
        }
        Some(self.canonical.expanded(terms))
    }

    /// The wave that `factor` is a whole power of, and that power.
    fn sinusoid(&self, factor: &Factor) -> Option<(Wave, usize)> {
        let Atom::Step(step) = self.canonical.atoms[factor.atom] else {
            return None;
        };
        let quarters = match self.steps[step].kind {
            Kind::Unary(Unary::Cos) => 0,
            Kind::Unary(Unary::Sin) => 1,
            _ => return None,
        };
        let wave = Wave {
            scale: 1.0,
            angle: vec![(self.steps[step].a, 1.0)],
            quarters,
        };
        let is_whole = factor.halves > 0 && factor.halves % 4 == 2 * i32::from(factor.is_signed);
        is_whole.then_some((wave, factor.halves as usize / 2))
    }

    /// For each sinusoid in `terms`, a bit for each term that has its angle, or one linked to that
    /// by what they are made of.
    fn groups(&self, terms: &[Scaled]) -> Option<Vec<(usize, u32)>> {
        let mut found = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            for factor in &term.factors {
                if let Some((wave, _)) = self.sinusoid(factor) {
                    found.push((factor.atom, 1 << position, self.linear_form(&wave.angle)?));
                }
            }
        }
        let shares = |a: &Scaled, b: &Scaled| !a.factors.is_empty() && a.factors == b.factors;
        for _ in 0..2 {
            for i in 0..found.len() {
                for j in 0..i {
                    let (a, b) = (&found[i].2, &found[j].2);
                    if a.iter().any(|a| b.iter().any(|b| shares(a, b))) {
                        let group = found[i].1 | found[j].1;
                        (found[i].1, found[j].1) = (group, group);
                    }
                }
            }
        }
        Some(found.iter().map(|entry| (entry.0, entry.1)).collect())
    }

    fn waves_of(&self, step: usize) -> Option<Waves> {
        let terms = self.linear_form(&[(step, 1.0)])?;
        if terms.len() > MOST_TERMS {
            return None;
        }
        let mut groups = self.groups(&terms)?;
        groups.retain(|group| group.1.count_ones() > 1);
        let mut sum = Waves {
            step,
            variables: Vec::new(),
            coefficients: vec![Interval::ZERO; 1 << MOST_VARIABLES],
            mismatch: Vec::new(),
        };
        let mut has_merged = false;
        for term in terms.iter().filter(|_| !groups.is_empty()) {
            for (scale, bits) in self.multiplied_out(term, &groups, &mut sum)? {
                has_merged |= bits != 0 && sum.coefficients[bits] != Interval::ZERO;
                sum.coefficients[bits] = sum.coefficients[bits] + scale;
            }
        }
        sum.coefficients.truncate(1 << sum.variables.len());
        sum.prune();
        // One wave may also stand in two terms with different factors, as in the haversine.
        let is_shared = (0..sum.variables.len()).any(|position| sum.holders(position) > 1);
        (has_merged || is_shared).then_some(sum)
    }

    /// `term` as multiples of products of the variables of `sum`, which gains those that it lacks.
    fn multiplied_out(
        &self,
        term: &Scaled,
        groups: &[(usize, u32)],
        sum: &mut Waves,
    ) -> Option<Vec<(Interval, usize)>> {
        let (mut bits, mut degree, mut products) = (0, 0, Vec::<(u32, Vec<Wave>)>::new());
        for factor in &term.factors {
            let group = groups.iter().find(|group| group.0 == factor.atom);
            let (Some(&(_, group)), Some((wave, power))) = (group, self.sinusoid(factor)) else {
                let whole = |is_signed| {
                    self.canonical.step_of(&[Factor {
                        halves: 2,
                        is_signed,
                        ..*factor
                    }])
                };
                let (step, scale) = whole(true).or(whole(false).filter(|_| !factor.is_signed))?;
                bits |= sum.bit(Variable::Plain(*factor, step, scale), step)?;
                continue;
            };
            degree += power;
            for _ in 0..Some(power).filter(|_| degree <= MOST_DEGREE)? {
                match products.iter_mut().find(|product| product.0 == group) {
                    Some((_, waves)) => *waves = wave.times(waves),
                    None => products.push((group, vec![wave.clone()])),
                }
            }
        }
        let mut monomials = vec![(term.scale, bits)];
        for (_, waves) in products {
            let mut next = Vec::new();
            for wave in waves {
                let (scale, bit) = self.variable_of(wave, term.scale.mag(), sum)?;
                for &(before, bits) in &monomials {
                    next.push((
                        before.scale(scale),
                        (bits & bit == 0).then_some(bits | bit)?,
                    ));
                }
            }
            monomials = next;
        }
        Some(monomials)
    }

    /// `wave` as a multiple of a variable of `sum`, by its bit, or of 1. It stands in a term whose
    /// coefficient has this `size`.
    fn variable_of(&self, wave: Wave, size: f64, sum: &mut Waves) -> Option<(f64, usize)> {
        let is_sine = wave.quarters % 2 != 0;
        let function = if is_sine { Unary::Sin } else { Unary::Cos };
        let scale = wave.scale * if wave.quarters & 2 == 0 { 1.0 } else { -1.0 };
        // The angle may be zero, or that of a variable, or its negative.
        let mut known = vec![(wave.angle.clone(), f64::from(u8::from(!is_sine)), 0)];
        for (position, variable) in sum.variables.iter().enumerate() {
            match variable {
                Variable::Wave(angle, own) if *own == function => {
                    for sign in [1.0, -1.0] {
                        let turn = if is_sine { sign } else { 1.0 };
                        known.push((added(&wave.angle, angle, -sign), turn, 1 << position));
                    }
                }
                _ => {}
            }
        }
        for (difference, turn, bit) in known {
            let rest = self.linear_form(&difference)?;
            if rest.iter().any(|term| term.scale.mag() >= SAME) {
                continue;
            }
            // The slope of a sinusoid is at most 1.
            for term in rest.iter().filter(|term| term.scale != Interval::ZERO) {
                let (step, multiple) = match *term.factors {
                    [] => (None, Interval::ONE),
                    _ => self
                        .canonical
                        .step_of(&term.factors)
                        .filter(|found| found.0 < sum.step)
                        .map(|(step, multiple)| (Some(step), multiple))?,
                };
                let times = mul_up((term.scale / multiple).mag(), size);
                sum.mismatch.push((step, times));
            }
            return Some((scale * turn, bit));
        }
        Some((scale, sum.bit(Variable::Wave(wave.angle, function), 0)?))
    }
}

impl Waves {
    /// The bit of `variable`, which reads `step` and so must come after it.
    fn bit(&mut self, variable: Variable, step: usize) -> Option<usize> {
        let known = self.variables.iter().position(|own| *own == variable);
        let position = known.unwrap_or_else(|| {
            self.variables.push(variable);
            self.variables.len() - 1
        });
        (position < MOST_VARIABLES && step < self.step).then_some(1 << position)
    }
}

impl Wave {
    /// The product with a sum of waves, as another.
    fn times(&self, others: &[Self]) -> Vec<Self> {
        let mut waves = Vec::new();
        for other in others {
            for sign in [1, -1] {
                waves.push(Self {
                    scale: 0.5 * other.scale,
                    angle: added(&other.angle, &self.angle, sign.into()),
                    quarters: other.quarters + sign * self.quarters,
                });
            }
        }
        waves
    }
}

/// The angle `a + sign b`.
fn added(a: &[(usize, f64)], b: &[(usize, f64)], sign: f64) -> Vec<(usize, f64)> {
    let mut sum = a.to_vec();
    for &(step, times) in b {
        match sum.iter_mut().find(|own| own.0 == step) {
            Some(own) => own.1 += sign * times,
            None => sum.push((step, sign * times)),
        }
    }
    sum
}
