//! The powers of a first-order form, expanded once so that every cell can take their means.

use super::first_order::Form;
use super::grid::Measure;
use super::polynomial::Polynomial;
use super::tail::{Binomials, Tail};
use super::work::Work;
use crate::numbers::interval::Interval;
use crate::Error;

type Enclosure = Polynomial<Interval>;

/// A polynomial, and a first factor times each of its powers so far.
struct Series {
    base: Enclosure,
    products: Vec<Enclosure>,
}

impl Series {
    fn new(first: Enclosure, base: &Enclosure) -> Self {
        Self {
            base: base.clone(),
            products: vec![first],
        }
    }

    fn extend(&mut self, order: usize, work: &mut Work) -> Result<(), Error> {
        for power in self.products.len()..=order {
            let next = self.products[power - 1].times(&self.base, work)?;
            self.products.push(next);
        }
        Ok(())
    }

    fn means(
        &self,
        order: usize,
        measure: &Measure,
        work: &mut Work,
    ) -> Result<Vec<Interval>, Error> {
        self.products[..=order]
            .iter()
            .map(|product| measure.mean(product, work))
            .collect()
    }
}

enum Powers {
    /// Those of each summand of `P`. They share no input, so their moments combine without
    /// expanding the whole: an inner product costs no more than its terms.
    Sum(Vec<Series>),
    /// Those of `Q`, and for each of them its products with those of `P`.
    Quotient {
        numerator: Enclosure,
        denominator: Series,
        mixed: Vec<Series>,
    },
}

/// The form `2^exponent P / Q` of one output, and its powers up to the highest order used so far.
pub(super) struct Expansion {
    powers: Powers,
    exponent: i64,
}

impl Expansion {
    pub fn new(form: Form, inputs: usize) -> Self {
        let Form {
            numerator,
            denominator,
        } = form;
        let powers_of = |base: &Enclosure| Series::new(Enclosure::one(), base);
        match denominator {
            None => Self {
                powers: Powers::Sum(
                    independent_summands(&numerator.polynomial, inputs)
                        .iter()
                        .map(powers_of)
                        .collect(),
                ),
                exponent: numerator.exponent,
            },
            Some(denominator) => Self {
                powers: Powers::Quotient {
                    numerator: numerator.polynomial,
                    denominator: powers_of(&denominator.polynomial),
                    mixed: Vec::new(),
                },
                exponent: numerator.exponent - denominator.exponent,
            },
        }
    }

    /// Expands what `order` needs, and raises `degrees` to the power of each input in that.
    pub fn extend(
        &mut self,
        order: usize,
        degrees: &mut [usize],
        work: &mut Work,
    ) -> Result<(), Error> {
        let mut raise = |base: &Enclosure| {
            for factor in base.factors() {
                let degree = &mut degrees[factor.input as usize];
                *degree = (order * factor.exponent as usize).max(*degree);
            }
        };
        match &mut self.powers {
            Powers::Sum(summands) => {
                for summand in summands {
                    raise(&summand.base);
                    summand.extend(order, work)?;
                }
            }
            Powers::Quotient {
                numerator,
                denominator,
                mixed,
            } => {
                raise(numerator);
                raise(&denominator.base);
                denominator.extend(order, work)?;
                for power in &denominator.products[mixed.len()..] {
                    mixed.push(Series::new(power.clone(), numerator));
                }
                for (power, series) in mixed[..=order].iter_mut().enumerate() {
                    series.extend(order - power, work)?;
                }
            }
        }
        Ok(())
    }

    /// The tail bound in one cell, at an order to which this has been extended.
    pub fn tail(
        &self,
        binomials: &Binomials,
        measure: &Measure,
        work: &mut Work,
    ) -> Result<Tail, Error> {
        let order = binomials.order();
        match &self.powers {
            Powers::Sum(summands) => {
                work.pay(summands.len(), 6 * (order + 1) * (order + 2))?;
                let moments = summands
                    .iter()
                    .map(|summand| summand.means(order, measure, work));
                Ok(Tail::of_sum(
                    &moments.collect::<Result<Vec<_>, _>>()?,
                    binomials,
                    self.exponent,
                ))
            }
            Powers::Quotient { mixed, .. } => {
                work.pay(order + 2, (order + 2) * (order + 2))?;
                let moments =
                    (0..=order).map(|power| mixed[power].means(order - power, measure, work));
                Ok(Tail::of_quotient(
                    &moments.collect::<Result<Vec<_>, _>>()?,
                    binomials,
                    self.exponent,
                ))
            }
        }
    }
}

/// Splits a polynomial into as many summands as can be made to share no input.
fn independent_summands(polynomial: &Enclosure, inputs: usize) -> Vec<Enclosure> {
    // A union-find forest, in which inputs that meet in a monomial have one root.
    let mut parents: Vec<usize> = (0..inputs).collect();
    let root = |parents: &mut [usize], input: u32| {
        let mut at = input as usize;
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    };
    for pair in polynomial
        .terms()
        .flat_map(|(monomial, _)| monomial.windows(2))
    {
        let joined = root(&mut parents, pair[0].input);
        parents[joined] = root(&mut parents, pair[1].input);
    }
    // The constant term comes first, then each group under its root.
    let mut summands = vec![Enclosure::zero(); parents.len() + 1];
    for (monomial, &coefficient) in polynomial.terms() {
        let group = monomial
            .first()
            .map_or(0, |factor| 1 + root(&mut parents, factor.input));
        summands[group].add_term(monomial.clone(), coefficient);
    }
    summands.retain(|summand| !summand.is_zero());
    summands
}
