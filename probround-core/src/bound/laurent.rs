//! Short polynomials in the real values of steps, with negative powers allowed.

use crate::numbers::interval::Interval;

/// Steps with their powers, in the order of the steps.
type Monomial = Vec<(usize, i32)>;

/// A sum of monomials, each times some number of its interval.
#[derive(Clone)]
pub(super) struct Laurent {
    terms: Vec<(Monomial, Interval)>,
}

fn product(a: &[(usize, i32)], b: &[(usize, i32)]) -> Monomial {
    let mut monomial = a.to_vec();
    for &(step, power) in b {
        let at = monomial.iter().take_while(|factor| factor.0 < step).count();
        match monomial.get_mut(at) {
            Some(factor) if factor.0 == step => factor.1 += power,
            _ => monomial.insert(at, (step, power)),
        }
    }
    monomial.retain(|factor| factor.1 != 0);
    monomial
}

impl Laurent {
    pub fn number(number: Interval) -> Self {
        Self {
            terms: vec![(Vec::new(), number)],
        }
    }

    pub fn power(step: usize, power: i32) -> Self {
        Self {
            terms: vec![(vec![(step, power)], Interval::ONE)],
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// The greatest size of a power.
    pub fn degree(&self) -> u32 {
        let mut degree = 0;
        for (monomial, _) in &self.terms {
            for factor in monomial {
                degree = degree.max(factor.1.unsigned_abs());
            }
        }
        degree
    }

    /// How many steps its terms name, with repeats.
    pub fn factors(&self) -> usize {
        self.terms.iter().map(|term| term.0.len()).sum()
    }

    /// Roughly how much each step's width adds to that of its [`value`](Self::value).
    pub fn widths(&self, range_of: &dyn Fn(usize) -> Interval) -> Vec<(usize, f64)> {
        let mut widths = Vec::new();
        for (monomial, coefficient) in &self.terms {
            let mut size = coefficient.mag();
            for &(step, power) in monomial {
                size *= libm::pow(range_of(step).mag(), power.into());
            }
            for &(step, power) in monomial {
                let range = range_of(step);
                let width = size * f64::from(power.abs()) * range.width() / range.mag();
                widths.push((step, if width.is_finite() { width } else { 0.0 }));
            }
        }
        widths
    }

    pub fn is_number(&self) -> bool {
        self.degree() == 0
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: Interval) {
        match self.terms.iter_mut().find(|term| term.0 == monomial) {
            Some(term) => term.1 = term.1 + coefficient,
            None => self.terms.push((monomial, coefficient)),
        }
        self.terms.retain(|term| term.1 != Interval::ZERO);
    }

    /// `self + factor * other`
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        for (monomial, coefficient) in &other.terms {
            self.add_term(monomial.clone(), coefficient.scale(factor));
        }
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut result = Self { terms: Vec::new() };
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                result.add_term(product(left, right), *a * *b);
            }
        }
        result
    }

    /// The reciprocal of a single term.
    fn reciprocal(&self) -> Option<Self> {
        let [(monomial, coefficient)] = &*self.terms else {
            return None;
        };
        let inverse = monomial
            .iter()
            .map(|&(step, power)| (step, -power))
            .collect();
        (coefficient.mig() > 0.0).then(|| Self {
            terms: vec![(inverse, coefficient.recip())],
        })
    }

    /// The quotient by `divisor`, which is the value of `step`. For any `q` it is
    /// `q + (self - q * divisor) / step`, and `q` is chosen to cancel a term.
    pub fn over(&self, divisor: &Self, step: usize) -> Self {
        if let Some(reciprocal) = divisor.reciprocal() {
            return self.times(&reciprocal);
        }
        let mut whole = 0.0;
        for (monomial, below) in divisor.terms.iter().filter(|term| !term.0.is_empty()) {
            let above = self.terms.iter().find(|term| term.0 == *monomial);
            let ratio = above.map_or(0.0, |above| above.1.mid() / below.mid());
            if ratio.is_normal() {
                whole = ratio;
            }
        }
        let rest = self.clone().plus(-whole, divisor);
        rest.times(&Self::power(step, -1))
            .plus(whole, &Self::number(Interval::ONE))
    }

    /// Encloses its value, for steps in the ranges given.
    pub fn value(&self, range_of: &dyn Fn(usize) -> Interval) -> Interval {
        let mut sum = Interval::ZERO;
        for (monomial, coefficient) in &self.terms {
            let mut term = *coefficient;
            for &(step, power) in monomial {
                let base = if power < 0 {
                    range_of(step).recip()
                } else {
                    range_of(step)
                };
                term = term * base.pow(power.unsigned_abs());
            }
            sum = sum + term;
        }
        sum
    }

    /// A step, and what it equals where `self` is in `values`. The step must stand in one term
    /// alone, to the first power and beside factors that are not zero.
    pub fn solve(
        &self,
        values: Interval,
        range_of: &dyn Fn(usize) -> Interval,
    ) -> Option<(usize, Self)> {
        for (at, (monomial, coefficient)) in self.terms.iter().enumerate() {
            for &(step, _) in monomial.iter().filter(|factor| factor.1 == 1) {
                let mut rest = self.clone();
                rest.terms.remove(at);
                let is_alone = rest
                    .terms
                    .iter()
                    .all(|term| term.0.iter().all(|factor| factor.0 != step));
                let cofactor = Self {
                    terms: vec![(product(monomial, &[(step, -1)]), *coefficient)],
                };
                if is_alone && cofactor.value(range_of).mig() > 0.0 {
                    return Some((
                        step,
                        Self::number(values)
                            .plus(-1.0, &rest)
                            .times(&cofactor.reciprocal()?),
                    ));
                }
            }
        }
        None
    }
}
