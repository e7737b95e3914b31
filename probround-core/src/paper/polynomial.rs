//! Sparse polynomials in the sizes and the signs of the inputs.

use super::rational;
use super::work::Work;
use crate::numbers::interval::Interval;
use crate::Error;
use num_rational::BigRational;
use std::collections::btree_map::{BTreeMap, Entry};

/// The highest power of one input.
const MAX_EXPONENT: u32 = 2048;

/// `|x|^exponent`, times the sign of `x` if `signed`.
///
/// The paper's positive and negative parts give `x⁺ + x⁻ = |x|`, so its decomposition of a monomial
/// comes to dropping the signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Factor {
    pub input: u32,
    pub exponent: u32,
    pub signed: bool,
}

/// A product of factors, by falling input. That makes the derived order lexicographic, so the
/// leading monomial of a product is the product of the leading monomials.
pub(super) type Monomial = Vec<Factor>;

fn multiply(a: &[Factor], b: &[Factor]) -> Result<Monomial, Error> {
    let mut product = Vec::with_capacity(a.len() + b.len());
    let (mut i, mut j) = (0, 0);
    while i < a.len() || j < b.len() {
        if j == b.len() || (i < a.len() && a[i].input > b[j].input) {
            product.push(a[i]);
            i += 1;
        } else if i == a.len() || a[i].input < b[j].input {
            product.push(b[j]);
            j += 1;
        } else {
            let exponent = a[i].exponent + b[j].exponent;
            if exponent > MAX_EXPONENT {
                return Err(Error::PolynomialTooLarge);
            }
            product.push(Factor {
                input: a[i].input,
                exponent,
                signed: a[i].signed != b[j].signed,
            });
            (i, j) = (i + 1, j + 1);
        }
    }
    Ok(product)
}

/// `a / b`, if that is a monomial.
fn divide(a: &[Factor], b: &[Factor]) -> Option<Monomial> {
    let mut quotient = a.to_vec();
    for factor in b {
        let own = quotient.iter_mut().find(|own| own.input == factor.input)?;
        own.exponent = own.exponent.checked_sub(factor.exponent)?;
        own.signed ^= factor.signed;
    }
    quotient.retain(|factor| factor.exponent > 0);
    Some(quotient)
}

/// What multiplies a monomial.
pub(super) trait Coefficient: Clone {
    fn unit() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn vanishes(&self) -> bool;
    /// The work that it adds to an operation.
    fn price(&self) -> usize;
}

impl Coefficient for Interval {
    fn unit() -> Self {
        Self::ONE
    }

    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn vanishes(&self) -> bool {
        *self == Self::ZERO
    }

    fn price(&self) -> usize {
        0
    }
}

/// A sum of terms, none of them zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial<C>(BTreeMap<Monomial, C>);

/// A polynomial in which like terms cancel exactly.
pub(super) type Exact = Polynomial<BigRational>;

impl<C: Coefficient> Polynomial<C> {
    pub fn zero() -> Self {
        Self(BTreeMap::new())
    }

    pub fn one() -> Self {
        Self::term(Vec::new(), C::unit())
    }

    pub fn term(monomial: Monomial, coefficient: C) -> Self {
        let mut sum = Self::zero();
        sum.add_term(monomial, coefficient);
        sum
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &C)> {
        self.0.iter()
    }

    /// Every factor of every term.
    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.0.keys().flatten()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: C) {
        match self.0.entry(monomial) {
            _ if coefficient.vanishes() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => match entry.get().plus(&coefficient) {
                sum if sum.vanishes() => drop(entry.remove()),
                sum => drop(entry.insert(sum)),
            },
        }
    }

    /// The work of doing something to every term.
    pub fn price(&self) -> usize {
        let price = |(monomial, coefficient): (&Monomial, &C)| {
            30 + 4 * monomial.len() + coefficient.price()
        };
        self.terms().map(price).fold(0, usize::saturating_add)
    }

    /// Adds `a * b`.
    fn add_product(&mut self, a: &Self, b: &Self, work: &mut Work) -> Result<(), Error> {
        work.pay(a.0.len(), b.price())?;
        work.pay(b.0.len(), a.price())?;
        for (left, x) in &a.0 {
            for (right, y) in &b.0 {
                self.add_term(multiply(left, right)?, x.times(y));
            }
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, work: &mut Work) -> Result<Self, Error> {
        let mut product = Self::zero();
        product.add_product(self, other, work)?;
        Ok(product)
    }

    pub fn plus(mut self, other: Self, work: &mut Work) -> Result<Self, Error> {
        if self.0.len() < other.0.len() {
            return other.plus(self, work);
        }
        work.pay(1, other.price())?;
        for (monomial, coefficient) in other.0 {
            self.add_term(monomial, coefficient);
        }
        Ok(self)
    }
}

impl Exact {
    pub fn negated(mut self) -> Self {
        for coefficient in self.0.values_mut() {
            *coefficient = -&*coefficient;
        }
        self
    }

    /// `self / divisor`, if that is a polynomial.
    pub fn over(&self, divisor: &Self, work: &mut Work) -> Result<Option<Self>, Error> {
        let Some((lead, scale)) = divisor.0.last_key_value() else {
            return Ok(None);
        };
        work.pay(1, self.price())?;
        let (mut rest, mut quotient) = (self.clone(), Self::zero());
        while let Some((monomial, coefficient)) = rest.0.last_key_value() {
            let Some(monomial) = divide(monomial, lead) else {
                return Ok(None);
            };
            let coefficient = rational::quotient(coefficient, scale);
            let correction = Self::term(monomial.clone(), -&coefficient);
            rest.add_product(&correction, divisor, work)?;
            quotient.add_term(monomial, coefficient);
        }
        Ok(Some(quotient))
    }
}
