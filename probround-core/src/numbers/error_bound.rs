//! Bounds on how far a computed number is from a true one, and how operations pass them on.

use crate::numbers::interval::{add_down, add_up, div_up, greater, lesser, mul_up, Interval};

/// Two bounds on the distance of a number from its true value `v`, both of which hold: `absolute`,
/// and `relative * |v| + residue`. The second survives products, quotients and roots near zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ErrorBound {
    pub absolute: f64,
    pub relative: f64,
    pub residue: f64,
}

impl ErrorBound {
    pub const NONE: Self = Self::of(0.0);
    pub const UNKNOWN: Self = Self::of(f64::INFINITY);

    /// A distance of which nothing more is known.
    #[inline(always)]
    pub const fn of(absolute: f64) -> Self {
        Self {
            absolute,
            relative: 0.0,
            residue: absolute,
        }
    }

    /// Only the second bound. [`within`](Self::within) derives the first.
    #[inline(always)]
    const fn scaling(relative: f64, residue: f64) -> Self {
        Self {
            absolute: f64::INFINITY,
            relative,
            residue,
        }
    }

    /// The distance after a further move of `distance`.
    pub fn plus(self, distance: f64) -> Self {
        Self {
            absolute: add_up(self.absolute, distance),
            relative: self.relative,
            residue: add_up(self.residue, distance),
        }
    }

    /// The distance after a further move, whose bound is relative to where it starts.
    pub fn then(self, next: Self) -> Self {
        if next.absolute == 0.0 {
            return self;
        }
        let grown = |own: f64| add_up(own, mul_up(own, next.relative));
        Self {
            absolute: add_up(self.absolute, next.absolute),
            relative: add_up(grown(self.relative), next.relative),
            residue: add_up(grown(self.residue), next.residue),
        }
    }

    /// A bound for either of two numbers. It also holds for their minimum and maximum, since
    /// `v ± relative * |v|` increases with `v`.
    pub fn or(self, other: Self) -> Self {
        let absolute = greater(self.absolute, other.absolute);
        match greater(self.relative, other.relative) {
            relative @ ..=1.0 => Self {
                absolute,
                relative,
                residue: greater(self.residue, other.residue),
            },
            _ => Self::of(absolute),
        }
    }

    /// Lets each bound improve the other, for a true value whose size is from `least` to `most`.
    pub fn within(self, least: f64, most: f64) -> Self {
        let absolute = lesser(
            self.absolute,
            add_up(mul_up(self.relative, most), self.residue),
        );
        if absolute < 0.01 * least && absolute <= self.relative * least + self.residue {
            Self {
                absolute,
                relative: div_up(absolute, least),
                residue: 0.0,
            }
        } else if absolute <= self.residue {
            Self::of(absolute)
        } else {
            Self { absolute, ..self }
        }
    }

    /// The distance over the size of a true value that is at least `least` in size.
    pub fn ratio(self, least: f64) -> f64 {
        lesser(
            div_up(self.absolute, least),
            add_up(self.relative, div_up(self.residue, least)),
        )
    }

    /// Whether the number has the sign of a true value that is at least `least` in size, and is
    /// zero only where that is.
    pub fn keeps_sign(self, least: f64) -> bool {
        self.ratio(least) < 1.0
    }

    /// Encloses the numbers whose true value is in `values`.
    pub fn around(self, values: Interval) -> Interval {
        let wide = values.widen(self.absolute);
        if self.relative >= 1.0 || !values.is_bounded() {
            return wide;
        }
        // `v ± relative * |v|` increases with `v`, so the ends decide.
        let reach = |end: f64| add_up(mul_up(self.relative, end.abs()), self.residue);
        wide.intersect(Interval::new(
            add_down(values.lo, -reach(values.lo)),
            add_up(values.hi, reach(values.hi)),
        ))
    }

    /// For a sum of two numbers of one sign, or the length of a vector of two.
    pub fn of_like_terms(self, other: Self) -> Self {
        Self::scaling(
            greater(self.relative, other.relative),
            add_up(self.residue, other.residue),
        )
    }

    /// For a product of numbers up to the given sizes: with `y'` for the computed `y`,
    /// `(x(1 + α) + a) y' = xy(1 + α)(1 + β) + x(1 + α) b + a y'`.
    pub fn of_product(self, size: f64, other: Self, other_size: f64) -> Self {
        let growth = add_up(1.0, self.relative);
        Self::scaling(
            add_up(self.relative, mul_up(growth, other.relative)),
            add_up(
                mul_up(mul_up(size, growth), other.residue),
                mul_up(self.residue, other_size),
            ),
        )
    }

    /// For a quotient by a number that is at least `least` in size, computed or true.
    pub fn of_quotient(self, divisor: Self, least: f64) -> Self {
        match divisor.ratio(least) {
            ratio @ ..=0.5 => Self::scaling(
                div_up(add_up(self.relative, ratio), add_down(1.0, -ratio)),
                div_up(self.residue, least),
            ),
            _ => Self::UNKNOWN,
        }
    }

    /// For the square root of a number that is at least `least`: `1 - √(1 - ρ)` is at most
    /// `ρ / (2 - ρ)`, and the residue moves a root by at most its own root.
    pub fn of_root(self, least: f64) -> Self {
        if self.relative >= 1.0 {
            return Self::UNKNOWN;
        }
        let roots = Interval::new(least, self.residue).sqrt();
        Self::scaling(
            div_up(self.relative, add_down(2.0, -self.relative)),
            lesser(roots.hi, div_up(self.residue, roots.lo)),
        )
    }

    /// How far the logarithm moves of a number that is at least `least` in size.
    pub fn in_logarithm(self, least: f64) -> f64 {
        match self.ratio(least) {
            ratio @ ..=0.5 => div_up(ratio, add_down(1.0, -ratio)),
            _ => f64::INFINITY,
        }
    }

    /// For a number whose logarithm moves by `distance`. Up to 1, `exp(d) - 1` is at most `d + d²`.
    pub fn from_logarithm(distance: f64) -> Self {
        match distance {
            ..=1.0 => Self::scaling(add_up(distance, mul_up(distance, distance)), 0.0),
            _ => Self::UNKNOWN,
        }
    }
}
