//! The two ways to write the angle between points at latitudes `a` and `b`.
//!
//! Both reach the edge of the domain of `asin` or `acos`, and as written their intervals overshoot
//! it nearly everywhere. Each is also a weighted mean of two numbers that are in the domain:
//!
//! - `sin²((a-b)/2) + w cos a cos b = (1-w) sin²((a-b)/2) + w cos²((a+b)/2)`
//! - `sin a sin b + w cos a cos b = (1+w)/2 cos(a-b) - (1-w)/2 cos(a+b)`

use super::{Kind, Tape};
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::Unary;

/// A sum of one of those forms.
#[derive(Clone, Debug)]
pub(crate) struct Sphere {
    pub step: usize,
    latitudes: [usize; 2],
    /// The factors of `w`, with one of each pair that has the same real value, and whether it is squared.
    weight: Vec<(usize, bool)>,
    /// For the haversine: how far the sine's argument is from `±(a-b)/2`, in multiples of steps.
    haversine: Option<Vec<(usize, Interval)>>,
}

const MOST_SPHERES: usize = 8;

/// The most steps that a product or an angle is followed through.
const MOST_STEPS: usize = 24;

/// Two ways to write an angle differ by no more than this, through the doubt in their constants.
const SAME: f64 = 1e-12;

impl Sphere {
    /// Encloses the real value, given a `range` for each earlier step.
    pub fn limits(&self, range: impl Fn(usize) -> Interval) -> Interval {
        let ([a, b], one) = (self.latitudes.map(&range), Interval::ONE);
        let factor = |&(step, is_squared): &(usize, bool)| {
            if is_squared {
                range(step).square()
            } else {
                range(step)
            }
        };
        let weight = self
            .weight
            .iter()
            .map(factor)
            .fold(one, |product, factor| product * factor);
        // Written with cosines of whole angles, one is `(1 - cos)/2` of the other with `w` as `1 - 2w`.
        let (near, far) = ((a - b).cos(), (a + b).cos());
        let cosine = |w: Interval| ((one + w) * near - (one - w) * far).scale(0.5);
        let over = |w: Interval| cosine(Interval::point(w.lo)).hull(cosine(Interval::point(w.hi)));
        let Some(mismatch) = &self.haversine else {
            return over(weight);
        };
        // The slope of a squared sine is at most 1.
        let doubt = mismatch.iter().fold(0.0, |sum, (step, times)| {
            add_up(sum, mul_up(times.mag(), range(*step).mag()))
        });
        (one - over(one - weight.scale(2.0)))
            .scale(0.5)
            .widen(doubt)
    }
}

impl Tape {
    pub(super) fn find_spheres(&self) -> Box<[Sphere]> {
        if !self
            .steps
            .iter()
            .any(|step| step.kind == Kind::Unary(Unary::Cos))
        {
            return Box::default();
        }
        let sums = self
            .steps
            .iter()
            .enumerate()
            .filter(|(_, step)| step.kind == Kind::Add);
        let found = sums.filter_map(|(index, step)| {
            self.sphere(index, step.a, step.b)
                .or_else(|| self.sphere(index, step.b, step.a))
        });
        found.take(MOST_SPHERES).collect()
    }

    fn sphere(&self, step: usize, sines: usize, cosines: usize) -> Option<Sphere> {
        let argument = |step: usize, function| {
            (self.steps[step].kind == Kind::Unary(function)).then_some(self.steps[step].a)
        };
        let [x, y] = *self.factors(sines)? else {
            return None;
        };
        let (x, y) = (argument(x, Unary::Sin)?, argument(y, Unary::Sin)?);
        let factors = self.factors(cosines)?;
        let pairs = (0..factors.len())
            .flat_map(|i| (0..factors.len()).map(move |j| (i, j)))
            .filter(|(i, j)| i != j);
        pairs.into_iter().find_map(|(i, j)| {
            let latitudes = [
                argument(factors[i], Unary::Cos)?,
                argument(factors[j], Unary::Cos)?,
            ];
            let haversine = if latitudes == [x, y] {
                None
            } else {
                Some(self.mismatch(x, latitudes).filter(|_| x == y)?)
            };
            let mut weight: Vec<(usize, bool)> = Vec::new();
            for (_, &factor) in factors
                .iter()
                .enumerate()
                .filter(|(at, _)| ![i, j].contains(at))
            {
                match weight
                    .iter_mut()
                    .find(|(other, is_squared)| !is_squared && self.are_twins(*other, factor))
                {
                    Some(twin) => twin.1 = true,
                    None => weight.push((factor, false)),
                }
            }
            Some(Sphere {
                step,
                latitudes,
                weight,
                haversine,
            })
        })
    }

    fn factors(&self, product: usize) -> Option<Vec<usize>> {
        let (mut factors, mut open) = (Vec::new(), vec![product]);
        for _ in 0..MOST_STEPS {
            let Some(index) = open.pop() else {
                return Some(factors);
            };
            match self.steps[index].kind {
                Kind::Mul | Kind::Square => open.extend([self.steps[index].a, self.steps[index].b]),
                _ => factors.push(index),
            }
        }
        None
    }

    /// `angle - (a - b)/2` in multiples of steps, if that is next to nothing.
    fn mismatch(&self, angle: usize, [a, b]: [usize; 2]) -> Option<Vec<(usize, Interval)>> {
        let mut terms: Vec<(usize, Interval)> = Vec::new();
        let mut open = vec![
            (angle, Interval::ONE),
            (a, Interval::point(-0.5)),
            (b, Interval::point(0.5)),
        ];
        for _ in 0..MOST_STEPS {
            let Some((index, times)) = open.pop() else {
                return terms
                    .iter()
                    .all(|(_, times)| times.mag() < SAME)
                    .then_some(terms);
            };
            let step = &self.steps[index];
            match (
                step.kind,
                self.constants.get(step.a),
                self.constants.get(step.b),
            ) {
                (Kind::Add, ..) => open.extend([(step.a, times), (step.b, times)]),
                (Kind::Sub, ..) => open.extend([(step.a, times), (step.b, -times)]),
                (Kind::Neg, ..) => open.push((step.a, -times)),
                (Kind::Mul, Some(factor), _) => open.push((step.b, times * factor.real())),
                (Kind::Mul, _, Some(factor)) => open.push((step.a, times * factor.real())),
                (Kind::Div, _, Some(divisor)) => open.push((step.a, times / divisor.real())),
                _ => match terms.iter_mut().find(|term| term.0 == index) {
                    Some(term) => term.1 = term.1 + times,
                    None => terms.push((index, times)),
                },
            }
        }
        None
    }
}
