//! The error that each operation inherits. Below, `α` and `β` are the relative parts of the
//! operands' errors, and `p` and `q` the rest.

use super::error::{compounded, Error};
use super::Pass;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_down, add_up, div_up, lesser, mul_up, Interval};
use crate::tape::canonical::{product, Scaled};

impl Pass<'_> {
    /// For a number with its error, value and range, plus `sign` times a step with its error.
    pub(super) fn sum(
        &mut self,
        (mut first, (value, range)): (Error, (Scaled, Interval)),
        (mut second, step): (Error, usize),
        sign: f64,
    ) -> Error {
        let other = self.facts[step].real.scale(sign);
        if !((range.lo >= 0.0 && other.lo >= 0.0) || (range.hi <= 0.0 && other.hi <= 0.0)) {
            first.spell_out(value, range.mag());
            second.spell_out(self.value(step), other.mag());
        }
        if sign < 0.0 {
            second.multiply(&Scaled::constant(-Interval::ONE), 1.0);
        }
        first.joined(second)
    }

    /// `(a(1 + α) + p)(b(1 + β) + q) = ab(1 + α)(1 + β) + pb(1 + β) + qa(1 + α) + pq`.
    pub(super) fn product(&mut self, a: usize, b: usize) -> Error {
        if a == b {
            return self.whole_power(a, 2);
        }
        let (mut first, mut second) = (self.settled(a), self.settled(b));
        let (alpha, beta) = (first.relative, second.relative);
        let both = mul_up(first.besides_relative(), second.besides_relative());
        first.multiply(&self.value(b), self.size(b));
        first.blur(beta);
        second.multiply(&self.value(a), self.size(a));
        second.blur(alpha);
        let mut error = first.joined(second);
        error.relative = compounded(alpha, beta);
        error.residue = add_up(error.residue, both);
        error
    }

    /// With `x = a(1 + α)`, Taylor's theorem has `(x + p)ⁿ` within `n(n - 1)/2 p² (|x| + |p|)ⁿ⁻²` of
    /// `xⁿ + n xⁿ⁻¹ p`.
    fn whole_power(&mut self, base: usize, n: u32) -> Error {
        let (mut error, value, size) = (self.settled(base), self.value(base), self.size(base));
        let (alpha, rest) = (error.relative, error.besides_relative());
        let reach = Interval::point(add_up(size, error.absolute(size)))
            .pow(n - 2)
            .hi;
        let slope = Scaled {
            scale: value.scale.pow(n - 1).scale(n.into()),
            factors: product(&[], &value.factors, n as i32 - 1),
        };
        error.multiply(&slope, Interval::point(size).pow(n - 1).scale(n.into()).hi);
        for _ in 1..n {
            error.blur(alpha);
            error.relative = compounded(error.relative, alpha);
        }
        let remainder = mul_up(
            mul_up(f64::from(n * (n - 1) / 2), reach),
            mul_up(rest, rest),
        );
        error.residue = add_up(error.residue, remainder);
        error
    }

    /// The whole error of `step` as a share of its size, if that is small enough to divide by.
    fn share(&mut self, step: usize) -> Option<f64> {
        if self.shares[step].is_none() {
            self.errors[step].cancel(&mut self.algebra);
            let (value, least) = (self.value(step), self.least(step));
            let error = &self.errors[step];
            let mut pieces = div_up(error.most, least);
            if pieces > 0.0 {
                pieces = lesser(error.most_over(&mut self.algebra, &value), pieces);
            }
            let share = add_up(add_up(error.relative, pieces), div_up(error.residue, least));
            let slot = self.slots[step];
            let by_box = slot
                .failure
                .map_or(slot.error_bound.ratio(least), |_| share);
            self.shares[step] = Some(lesser(by_box, share));
            // That counts its own rounding too, which only adds.
            self.facts[step].relative = lesser(share, self.facts[step].relative);
        }
        self.shares[step].filter(|&share| share <= 0.5)
    }

    /// `(a(1 + α) + p) / b(1 + β) = (a/b)(1 + α)/(1 + β) + p / b(1 + β)`.
    pub(super) fn quotient(&mut self, a: usize, b: usize) -> Option<Error> {
        let (share, mut error) = (self.share(b)?, self.settled(a));
        let (divisor, room) = (self.value(b), add_down(1.0, -share));
        let reciprocal = Scaled {
            scale: divisor.scale.recip(),
            factors: product(&[], &divisor.factors, -1),
        };
        error.multiply(&reciprocal, div_up(1.0, self.least(b)));
        error.blur(div_up(share, room));
        error.relative = div_up(add_up(error.relative, share), room);
        Some(error)
    }

    /// A move `e` of `a` by up to the share `ρ` moves its root by `e / (√(a + e) + √a)`, which is at
    /// most `e / (2 - ρ)√a`.
    pub(super) fn root(&mut self, index: usize, a: usize) -> Option<Error> {
        let (share, root) = (self.share(a)?, self.value(index));
        let mut error = self.read(a);
        let slope = div_up(1.0, add_down(2.0, -share));
        let factor = Scaled {
            scale: Interval::point(slope) / root.scale,
            factors: product(&[], &root.factors, -1),
        };
        let least = Interval::point(self.least(a)).sqrt().lo;
        error.multiply(&factor, div_up(slope, least));
        error.forget_sources();
        error.relative = mul_up(error.relative, slope);
        // As a divisor, the root need not have its pieces bounded again.
        let by_pieces = mul_up(share, slope);
        let rounding = self.rounding(index, &self.algebra.tape.steps[index])?;
        self.shares[index] = Some(add_up(
            compounded(by_pieces, rounding.relative),
            div_up(rounding.residue, least),
        ));
        Some(error)
    }

    /// `exp(-t)` moves by at most `(αt + p) exp(p - (1 - α)t)`, and `t exp(-t)` is under 0.37.
    pub(super) fn decay(&mut self, argument: usize) -> Option<Error> {
        let error = self.settled(argument);
        let (share, rest) = (error.relative, error.besides_relative());
        let moved = add_up(div_up(mul_up(0.37, share), add_down(1.0, -share)), rest);
        let growth = Interval::point(rest).exp().hi;
        (share <= 0.5).then(|| Error::of_bound(0.0, mul_up(moved, growth)))
    }

    /// `atan2(y, x)` has no jump while `y` keeps its sign, and its slopes are at most `1 / |y|`.
    /// That by `y` is at most half as much.
    pub(super) fn angle(&mut self, y: usize, x: usize) -> Option<Error> {
        let (share, mut error) = (self.share(y)?, self.settled(x));
        error.spell_out(self.value(x), self.size(x));
        let divisor = self.value(y);
        let by_x = add_up(
            error.most_over(&mut self.algebra, &divisor),
            div_up(error.residue, self.least(y)),
        );
        let moved = div_up(add_up(mul_up(0.5, share), by_x), add_down(1.0, -share));
        Some(Error::of_bound(0.0, moved))
    }

    /// For a power whose exponent has no error.
    pub(super) fn power(&mut self, index: usize, base: usize, exponent: Interval) -> Option<Error> {
        if exponent == Interval::point(0.5) {
            return self.root(index, base);
        } else if let Some(n) = (2..=8).find(|&n| exponent == Interval::point(n.into())) {
            let mut error = self.whole_power(base, n);
            // The box pass may hold a higher power at its real value while its neighbours move.
            if n > 2 {
                error.forget_sources();
            }
            return Some(error);
        }
        let share = self.share(base)?;
        let logarithm = mul_up(exponent.mag(), div_up(share, add_down(1.0, -share)));
        let bound = ErrorBound::from_logarithm(logarithm);
        Some(Error::of_bound(bound.relative, bound.residue))
    }
}
