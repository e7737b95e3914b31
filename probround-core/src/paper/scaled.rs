//! From exact polynomials to enclosures whose high powers doubles can hold.

use super::domain::Domain;
use super::polynomial::{Exact, Factor, Monomial, Polynomial};
use super::work::Work;
use crate::numbers::format::power_of_two;
use crate::numbers::interval::Interval;
use crate::Error;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// `2^exponent` times a polynomial in the scaled inputs whose size is about 1 at most.
pub(super) struct Scaled {
    pub polynomial: Polynomial<Interval>,
    pub exponent: i64,
}

/// A term whose coefficient is `significand * 2^exponent`.
struct Term {
    monomial: Monomial,
    significand: Interval,
    exponent: i64,
}

impl Term {
    fn new(monomial: &Monomial, coefficient: &BigRational, domain: &Domain) -> Self {
        let (above, raised) = split(coefficient.numer());
        let (below, lowered) = split(coefficient.denom());
        let scale =
            |factor: &Factor| i64::from(factor.exponent) * domain.exponent(factor.input as usize);
        Self {
            monomial: monomial.clone(),
            significand: above / below,
            exponent: raised - lowered + monomial.iter().map(scale).sum::<i64>(),
        }
    }
}

impl Scaled {
    pub fn new(exact: &Exact, domain: &Domain) -> Self {
        let terms = exact
            .terms()
            .map(|(monomial, coefficient)| Term::new(monomial, coefficient, domain));
        Self::sum(terms.collect())
    }

    /// The weighted sum of the sizes of all terms of `polynomials`.
    pub fn sum_of_sizes(
        polynomials: &[(f64, Exact)],
        domain: &Domain,
        work: &mut Work,
    ) -> Result<Self, Error> {
        let mut terms = Vec::new();
        for (weight, exact) in polynomials {
            work.pay(exact.terms().len(), 80)?;
            let (weight, exponent) = libm::frexp(*weight);
            for (monomial, coefficient) in exact.terms() {
                let mut term = Term::new(monomial, coefficient, domain);
                term.monomial
                    .iter_mut()
                    .for_each(|factor| factor.signed = false);
                term.significand = term.significand.abs().scale(weight);
                term.exponent += i64::from(exponent);
                terms.push(term);
            }
        }
        Ok(Self::sum(terms))
    }

    fn sum(terms: Vec<Term>) -> Self {
        let largest = terms.iter().map(|term| term.exponent).max().unwrap_or(0);
        let size = |term: &Term| shift(term.significand, term.exponent - largest).mag();
        let (_, growth) = libm::frexp(terms.iter().map(size).sum());
        let exponent = largest + i64::from(growth);
        let mut polynomial = Polynomial::zero();
        for term in terms {
            polynomial.add_term(
                term.monomial,
                shift(term.significand, term.exponent - exponent),
            );
        }
        Self {
            polynomial,
            exponent,
        }
    }
}

/// An integer as a number of size from 1/2 to 1, and a power of two.
fn split(integer: &BigInt) -> (Interval, i64) {
    let bits = integer.bits() as i64;
    let dropped = (bits - i64::from(f64::MANTISSA_DIGITS)).max(0);
    let size = match (integer.magnitude() >> dropped).to_f64() {
        Some(top) if dropped == 0 => Interval::point(top),
        Some(top) => Interval::new(top, top + 1.0),
        None => Interval::NON_NEGATIVE,
    };
    let size = shift(size, dropped - bits);
    (if integer.is_negative() { -size } else { size }, bits)
}

/// Encloses `x * 2^exponent`.
pub(super) fn shift(mut x: Interval, exponent: i64) -> Interval {
    // A longer shift takes every double to the same ends: zero or the least, the greatest or infinity.
    let mut rest = exponent.clamp(-3000, 3000) as i32;
    while rest != 0 {
        let step = rest.clamp(-1000, 1000);
        x = x.scale(power_of_two(step));
        rest -= step;
    }
    x
}
