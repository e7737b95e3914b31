//! A program in the form that the default method runs: constants folded, equal subexpressions
//! shared, dead code gone.

pub(crate) mod canonical;
mod cone;
mod domain_risk;
mod fact;
mod guards;
mod simplify;
mod waves;

pub(crate) use domain_risk::DomainRisk;
pub(crate) use fact::{Fact, Given};

use canonical::{Canonical, Ratio};
pub(crate) use waves::Waves;

use crate::function::Accuracy;
use crate::numbers::format::binade;
use crate::numbers::interval::{mul_up, Interval};
use crate::program::Demand;
use crate::program::Known;
use crate::{Binary, Comparison, Format, LibraryAccuracy, Origin, Unary};

/// What a [`Step`] computes from its operands `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Constant,
    Input,
    Neg,
    Add,
    Sub,
    Mul,
    Square,
    Div,
    MulAdd,
    Convert,
    /// `a - a`
    Zero,
    /// For a tangent, `c` is the exact cosine.
    Unary(Unary),
    /// For a remainder, `c` is the exact quotient.
    Binary(Binary),
    /// `c` is the exact `a - b`.
    Compare(Comparison),
    IsSignNegative,
    /// `a` if `c` holds, else `b`.
    Select,
    /// Only in an error formula: `|a|` times the greatest power of two under `|b|`.
    Charge,
}

/// One operation. An operand that it lacks is the same as `a`.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub kind: Kind,
    pub a: usize,
    pub b: usize,
    pub c: usize,
    pub format: Format,
    pub accuracy: Accuracy,
    /// Barring underflow, rounding moves the result by at most this share of half an ulp.
    pub rounding_share: f64,
    /// Whether this is a `Convert` that takes its operand's float as an exact argument. Facts see
    /// through it.
    pub is_argument: bool,
    pub origin: Origin,
}

/// Something that must be so of a step, besides the outputs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    pub demand: Demand,
    pub step: usize,
    pub origin: Origin,
}

/// The constants, then the inputs, then the operations, each after its operands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    pub steps: Box<[Step]>,
    /// The values of the first steps.
    pub constants: Box<[Known]>,
    /// Their real values exactly, where those are small fractions.
    pub fractions: Box<[Option<Ratio>]>,
    /// For each of the next steps, its position among the program's inputs.
    pub inputs: Box<[usize]>,
    pub outputs: Box<[usize]>,
    pub checks: Box<[Check]>,
    pub domain_risks: Box<[DomainRisk]>,
    pub canonical: Canonical,
    pub waves: Box<[Waves]>,
    pub library: Vec<LibraryAccuracy>,
    /// The accuracy of every library function, where the user has set one.
    pub libm_ulps: Option<f64>,
    pub given: Given,
}

impl Tape {
    /// The tape with all that is worked out from its steps.
    fn studied(mut self) -> Self {
        self.canonical = Canonical::new(&self);
        self.waves = self.find_waves();
        self.domain_risks = self.find_domain_risks();
        self
    }

    /// How many operations read each step.
    pub fn readers(&self) -> Vec<usize> {
        let mut readers = vec![0; self.steps.len()];
        for step in &self.steps[self.first_operation()..] {
            readers[step.a] += 1;
            readers[step.b] += usize::from(step.b != step.a);
            readers[step.c] += usize::from(step.c != step.a && step.c != step.b);
        }
        readers
    }

    /// Whether two steps are one, or two calls of a library function on the same arguments.
    pub fn are_twins(&self, a: usize, b: usize) -> bool {
        let (x, y) = (&self.steps[a], &self.steps[b]);
        a == b
            || (matches!(x.accuracy, Accuracy::Ulps(_)) && (x.kind, x.a, x.b) == (y.kind, y.a, y.b))
    }

    /// Whether [`limits_by_identity`](Self::limits_by_identity) says anything of any step.
    #[inline(always)]
    pub fn has_identities(&self) -> bool {
        !self.waves.is_empty()
    }

    /// Encloses the real value of `step` by another formula for it, given a `range` for the real
    /// value of each earlier step.
    pub fn limits_by_identity(&self, step: usize, range: &dyn Fn(usize) -> Interval) -> Interval {
        let found = self.waves.iter().find(|waves| waves.step == step);
        found.map_or(Interval::ENTIRE, |waves| waves.limits(range))
    }

    pub fn first_input(&self) -> usize {
        self.constants.len()
    }

    pub fn first_operation(&self) -> usize {
        self.constants.len() + self.inputs.len()
    }
}

impl Kind {
    /// Encloses the real result, where there is one, for operands in these ranges.
    pub fn real(self, a: Interval, b: Interval, c: Interval) -> Interval {
        match self {
            Self::Compare(comparison) => Interval::truth(comparison.decide(c)),
            Self::IsSignNegative => Interval::UNIT,
            Self::Select if c == Interval::ONE => a,
            Self::Select if c == Interval::ZERO => b,
            Self::Select => a.hull(b),
            _ if !(a.is_bounded() && b.is_bounded() && c.is_bounded()) => Interval::ENTIRE,
            Self::Constant | Self::Input | Self::Convert => a,
            Self::Neg => -a,
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Square => a.square(),
            Self::Div => a / b,
            Self::MulAdd => a * b + c,
            Self::Zero => Interval::ZERO,
            Self::Charge => Interval::new(0.0, mul_up(a.mag(), binade(b.mag().next_down()))),
            Self::Unary(function) => function
                .local(a)
                .map_or(Interval::ENTIRE, |local| local.value),
            Self::Binary(function) => function
                .local(a, b)
                .map_or(Interval::ENTIRE, |local| local.value),
        }
    }

    pub fn is_sum(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::MulAdd)
    }

    /// Whether it is smooth wherever it is finite.
    pub fn is_arithmetic(self) -> bool {
        !matches!(
            self,
            Self::Unary(_)
                | Self::Binary(_)
                | Self::Compare(_)
                | Self::IsSignNegative
                | Self::Select
        )
    }
}

impl Step {
    /// The step whose nearness to zero, or to a multiple of a half, decides whether this one jumps.
    pub fn watched(&self) -> usize {
        self.c
    }
}

/// A finite float's size as an odd integer times a power of two. Zero is a multiple of everything.
pub(crate) fn odd_and_quantum(x: f64) -> (u64, f64) {
    if x == 0.0 {
        return (1, crate::numbers::format::power_of_two(1023));
    }
    let bits = x.abs().to_bits();
    let leading = u64::from(x.is_normal()) << 52;
    let significand = bits & ((1 << 52) - 1) | leading;
    let odd = significand >> significand.trailing_zeros();
    (odd, x.abs() / odd as f64)
}
