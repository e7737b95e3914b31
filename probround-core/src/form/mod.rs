//! Affine forms: numbers written as a centre plus multiples of symbols, each from -1 to 1.
//!
//! Two steps that share a symbol may cancel it, where intervals would add its width twice and, in
//! a feedback loop, grow without bound. Forms are kept short by merging symbols.

mod coefficients;
mod rebase;
mod spread;

pub(crate) use coefficients::Coefficients;
pub(crate) use spread::{Moments, Reach, Spread};

use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::numbers::order::sorted_by;
use crate::tape::Tape;

/// `centre + Σ coefficient × symbol`, give or take `slack`. The terms are in the order of their symbols.
#[derive(Clone, Default)]
pub(crate) struct Form {
    pub centre: f64,
    pub terms: Vec<(usize, f64)>,
    pub slack: f64,
}

/// What is known of a symbol's distribution. Symbols of one class are independent of each other.
#[derive(Clone, Copy)]
pub(crate) struct Random {
    pub class: usize,
    pub spread: Spread,
}

/// The classes that a caller may give to symbols. Merging makes more.
pub(crate) const CLASSES: usize = 64;

struct Symbol {
    /// How many stored forms have it.
    holders: usize,
    random: Option<Random>,
}

/// A form for each step of a tape that is still to be read.
pub(crate) struct Forms {
    forms: Vec<Form>,
    symbols: Vec<Symbol>,
    /// For each step, the last one that reads it.
    last_reader: Vec<usize>,
    /// The most terms in a stored form.
    longest: usize,
    /// The steps whose forms have been long, some of which may have been dropped since.
    long: Vec<usize>,
    next_class: usize,
    /// Whether two terms have met with opposite signs.
    pub has_cancelled: bool,
}

/// About how many terms all the forms of a tape may have between them, unless that is too few for each.
const TERMS: usize = 600_000;
const LEAST_LENGTH: usize = 64;

/// The most classes that one merge keeps apart.
const MOST_GROUPS: usize = 6;

impl Form {
    /// Any number in `range`, which may be unbounded.
    pub fn unknown(range: Interval) -> Self {
        let (centre, slack) = centre_and_radius(range);
        Self {
            centre,
            terms: Vec::new(),
            slack,
        }
    }

    /// At least the distance of every value from the centre.
    pub fn radius(&self) -> f64 {
        let (terms, mut sum, mut index) = (&*self.terms, self.slack, 0);
        while index < terms.len() {
            sum += if terms[index].1 < 0.0 {
                -terms[index].1
            } else {
                terms[index].1
            };
            index += 1;
        }
        // Each addition loses at most ε/2 of the sum.
        mul_up(sum, 1.0 + (terms.len() as f64) * f64::EPSILON)
    }

    pub fn range(&self) -> Interval {
        Interval::point(self.centre).widen(self.radius())
    }
}

/// A point of `range`, and at least its distance from each end.
pub(crate) fn centre_and_radius(range: Interval) -> (f64, f64) {
    if range.lo == range.hi {
        return (range.lo, 0.0);
    }
    let centre = if range.is_bounded() { range.mid() } else { 0.0 };
    (centre, (range - Interval::point(centre)).mag())
}

impl Forms {
    pub fn new(tape: &Tape) -> Self {
        let count = tape.steps.len();
        let mut last_reader = vec![0; count];
        for (index, step) in tape.steps.iter().enumerate() {
            (
                last_reader[step.a],
                last_reader[step.b],
                last_reader[step.c],
            ) = (index, index, index);
        }
        let longest = LEAST_LENGTH.max(TERMS / count);
        Self {
            forms: vec![Form::default(); count],
            symbols: Vec::new(),
            last_reader,
            longest,
            long: Vec::new(),
            next_class: CLASSES,
            has_cancelled: false,
        }
    }

    /// For forms of which no distribution is wanted, and which can so be short.
    pub fn keep_short(&mut self) {
        self.longest = LEAST_LENGTH;
    }

    pub fn get(&self, step: usize) -> &Form {
        &self.forms[step]
    }

    pub fn random(&self, symbol: usize) -> Option<&Random> {
        self.symbols[symbol].random.as_ref()
    }

    /// A number in the bounded `range`, whose distribution is known.
    pub fn variable(&mut self, range: Interval, random: Random) -> Form {
        let (centre, radius) = centre_and_radius(range);
        let spread = random.spread.standardized(centre, radius);
        Form {
            centre,
            terms: vec![(self.symbol(Some(Random { spread, ..random })), radius)],
            slack: 0.0,
        }
    }

    fn symbol(&mut self, random: Option<Random>) -> usize {
        self.symbols.push(Symbol { holders: 0, random });
        self.symbols.len() - 1
    }

    /// `Σ factor × step`, where each step's value is at most `size` in size.
    pub fn combine(&mut self, operands: &[(Interval, usize, f64)], mut sum: Form) -> Form {
        for &(_, step, _) in operands {
            self.shorten(step);
        }
        for &(factor, step, size) in operands
            .iter()
            .filter(|operand| operand.0 != Interval::ZERO)
        {
            let (factor, doubt) = centre_and_radius(factor);
            sum = self.add_multiple(sum, factor, step);
            sum.slack = add_up(sum.slack, mul_up(doubt, size));
        }
        match sum.centre.is_finite() && sum.radius() < f64::INFINITY {
            true => sum,
            false => Form::unknown(Interval::ENTIRE),
        }
    }

    fn add_multiple(&mut self, sum: Form, factor: f64, step: usize) -> Form {
        let form = &self.forms[step];
        let (left, right) = (&*sum.terms, &*form.terms);
        let mut terms = Vec::with_capacity(left.len() + right.len());
        let (mut i, mut j) = (0, 0);
        while i < left.len() || j < right.len() {
            if j == right.len() || (i < left.len() && left[i].0 < right[j].0) {
                terms.push(left[i]);
                i += 1;
                continue;
            }
            let (symbol, mut coefficient) = (right[j].0, factor * right[j].1);
            j += 1;
            if i < left.len() && left[i].0 == symbol {
                self.has_cancelled |= (left[i].1 < 0.0) != (coefficient < 0.0);
                coefficient += left[i].1;
                i += 1;
            }
            if coefficient != 0.0 {
                terms.push((symbol, coefficient));
            }
        }
        // A product and a sum each move a coefficient by ε/2 of these sizes, or by an underflow.
        let sizes = add_up(sum.radius(), mul_up(factor.abs(), form.radius()));
        let underflow = if right.is_empty() {
            0.0
        } else {
            f64::MIN_POSITIVE
        };
        let rounding = add_up(mul_up(sizes, 2.0 * f64::EPSILON), underflow);
        let centre = Interval::point(sum.centre) + Interval::point(form.centre).scale(factor);
        let (centre, doubt) = centre_and_radius(centre);
        let slack = add_up(
            add_up(sum.slack, mul_up(factor.abs(), form.slack)),
            add_up(rounding, doubt),
        );
        Form {
            centre,
            terms,
            slack,
        }
    }

    /// Makes `form` that of step `index`, and drops those of the `operands` that are now done with.
    pub fn store(&mut self, index: usize, operands: [usize; 3], mut form: Form) {
        if form.slack > 0.0 && form.slack < f64::INFINITY {
            form.terms.push((self.symbol(None), form.slack));
            form.slack = 0.0;
        }
        for &(symbol, _) in &form.terms {
            self.symbols[symbol].holders += 1;
        }
        if form.terms.len() >= rebase::LONG {
            self.long.push(index);
        }
        self.forms[index] = form;
        for step in operands.into_iter().chain([index]) {
            if self.last_reader[step] <= index {
                for (symbol, _) in std::mem::take(&mut self.forms[step]).terms {
                    self.symbols[symbol].holders -= 1;
                }
            }
        }
    }

    /// Merges the symbols that only this form has, which loses nothing, and if it is still too
    /// long its smaller half: in all forms at once if it can, and else in this one alone.
    fn shorten(&mut self, step: usize) {
        if self.forms[step].terms.len() > self.longest {
            self.rebase(step);
        }
        let terms = &self.forms[step].terms;
        let mut small = 0.0;
        if terms.len() > self.longest {
            // The median of a sample will do, and keeps the merge linear.
            let sample = terms
                .iter()
                .step_by(terms.len() / 32)
                .map(|term| term.1.abs());
            let sizes = sorted_by(sample.collect(), |size: &f64| *size);
            small = sizes[sizes.len() / 2];
        }
        let is_merged =
            |term: &(usize, f64)| self.symbols[term.0].holders == 1 || term.1.abs() <= small;
        // Waiting for a few makes the cost of each merge worth it.
        if terms.len() < 6 || terms.iter().filter(|term| is_merged(term)).count() < 5 {
            return;
        }
        let (merged, mut kept): (Vec<_>, Vec<_>) = terms.iter().copied().partition(is_merged);
        let mut groups: Vec<(f64, Option<Random>)> = Vec::new();
        for (symbol, coefficient) in merged {
            let Symbol { holders, random } = &mut self.symbols[symbol];
            let class = random.map(|random| random.class);
            let group_of = |class| {
                groups
                    .iter()
                    .position(|group| group.1.map(|sum| sum.class) == class)
            };
            let mut group = group_of(class);
            if group.is_none() && groups.len() >= MOST_GROUPS {
                // A symbol of which nothing is known needs no class.
                (*random, group) = (None, group_of(None));
            }
            let term = random.map(|random| Random {
                spread: random.spread.scaled(coefficient),
                ..random
            });
            *holders -= 1;
            if let Some(random) = random {
                // The merged symbol takes its place in the class. Those that leave one class
                // together are still independent of each other.
                random.class = self.next_class + group.unwrap_or(groups.len());
            }
            let Some((size, sum)) = group.map(|group| &mut groups[group]) else {
                groups.push((coefficient.abs(), term));
                continue;
            };
            *size = add_up(*size, coefficient.abs());
            if let (Some(sum), Some(term)) = (sum, term) {
                sum.spread = sum.spread.plus_independent(term.spread);
            }
        }
        self.next_class += groups.len();
        for (size, random) in groups {
            let symbol = self.symbol(random.map(|random| Random {
                spread: random.spread.standardized(0.0, size),
                ..random
            }));
            self.symbols[symbol].holders = 1;
            kept.push((symbol, size));
        }
        self.forms[step].terms = kept;
    }
}
