//! The least and the greatest value of each input, as far as conditions give them.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::Signed;
use probround_core::Real;

use super::ends::End;
use super::linear::Linear;

/// The lower and the upper end, where there is one.
type Range = [Option<BigRational>; 2];

#[derive(Default)]
pub struct Ranges(HashMap<String, Range>);

impl Ranges {
    /// The range of an input that has either end.
    pub fn of(&self, name: &str) -> Option<[End; 2]> {
        let [lo, hi] = self.0.get(name)?.clone();
        let end = |end: Option<BigRational>, open| {
            end.map_or(End::Other(open), |end| End::Finite(Real::from(end)))
        };
        Some([end(lo, f64::NEG_INFINITY), end(hi, f64::INFINITY)])
    }

    /// Learns that `slope * name + constant` is not negative.
    pub fn bound(&mut self, name: &str, slope: &BigRational, constant: &BigRational) {
        self.narrow(name, usize::from(slope.is_negative()), -constant / slope);
    }

    fn narrow(&mut self, name: &str, side: usize, end: BigRational) {
        let known = &mut self.0.entry(name.to_owned()).or_default()[side];
        if known
            .as_ref()
            .is_none_or(|known| (end > *known) == (side == 0))
        {
            *known = Some(end);
        }
    }

    /// Learns all that `other` knows.
    pub fn intersect(&mut self, other: Ranges) {
        for (name, range) in other.0 {
            for (side, end) in range
                .into_iter()
                .enumerate()
                .filter_map(|(side, end)| Some((side, end?)))
            {
                self.narrow(&name, side, end);
            }
        }
    }

    /// What is known where either holds.
    pub fn hull(self, mut other: Ranges) -> Ranges {
        let joined = self.0.into_iter().filter_map(|(name, [lo, hi])| {
            let [other_lo, other_hi] = other.0.remove(&name)?;
            Some((
                name,
                [
                    lo.zip(other_lo).map(|(a, b)| a.min(b)),
                    hi.zip(other_hi).map(|(a, b)| a.max(b)),
                ],
            ))
        });
        Ranges(joined.collect())
    }

    /// Gives inputs the ends that they lack, from `facts` that are not negative: with `y <= 1`,
    /// `x <= y` bounds `x`. An end that is written stays, since it says how the input is drawn.
    pub fn complete(&mut self, facts: &[Linear]) {
        while let Some((name, slope, rest)) = facts.iter().find_map(|fact| self.new_end(fact)) {
            self.bound(name, slope, &rest);
        }
    }

    /// An input that `fact` gives a new end, with its slope and the most that the other terms can be.
    fn new_end<'f>(&self, fact: &'f Linear) -> Option<(&'f str, &'f BigRational, BigRational)> {
        let end = |name: &str, is_upper: bool| self.0.get(name)?[usize::from(is_upper)].as_ref();
        let mut open = fact
            .terms
            .iter()
            .filter(|(name, slope)| end(name, slope.is_negative()).is_none());
        open.find_map(|(name, slope)| {
            let others = fact.terms.iter().filter(|(other, _)| *other != name);
            let most = others.map(|(other, slope)| Some(slope * end(other, slope.is_positive())?));
            Some((
                name.as_str(),
                slope,
                most.sum::<Option<BigRational>>()? + &fact.constant,
            ))
        })
    }
}
