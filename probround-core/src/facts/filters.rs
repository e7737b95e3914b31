//! Facts for a filter whose coefficients range too widely to count as fixed.
//!
//! The inputs that set the coefficients are cut into pieces, on each of which the coefficients are
//! [narrow](Coefficients). Whatever holds on every piece holds always.

use super::sums::Sums;
use crate::bound::Evaluator;
use crate::form::Coefficients;
use crate::numbers::interval::{greater, Interval};
use crate::search::Parts;
use crate::tape::{Fact, Given, Tape};
use crate::Distribution;

/// The most inputs that the coefficients may depend on.
const MOST_PARAMETERS: usize = 4;

/// A shorter recurrence, such as Horner's rule, is better left to the search's own boxes.
const LEAST_TURNS: u32 = 16;

/// A piece is cut while its signals are this many times those at its middle.
const LOOSE: f64 = 2.0;

/// The most pieces, and the most that their number times the tape's length may be.
const MOST_PIECES: usize = 64;
const WORK: usize = 50_000;

struct Piece {
    draws: Vec<Interval>,
    real: Vec<Interval>,
    /// The greatest size of an output.
    size: f64,
}

struct Filter<'a> {
    tape: &'a Tape,
    parts: Parts,
    coefficients: Coefficients,
    /// Which steps the coefficients depend on.
    is_setting: Vec<bool>,
    parameters: Vec<usize>,
}

/// Facts that hold but for remote tails of the `distributions`, or none if pieces would not help.
pub(crate) fn by_pieces(tape: &Tape, distributions: &[Distribution]) -> Given {
    let Some(filter) = Filter::of(tape, distributions) else {
        return Given::default();
    };
    let mut facts: Vec<Fact> = Vec::new();
    for piece in filter.pieces().unwrap_or_default() {
        let mut here: Vec<_> = piece.real.iter().map(|&real| Fact::of(real)).collect();
        let inherited = Evaluator::tracking(tape, &here).correlated_errors(&piece.draws, true);
        for (index, fact) in here.iter_mut().enumerate() {
            fact.inherited = inherited[index];
            if let Some(other) = facts.get(index) {
                fact.real = fact.real.hull(other.real);
                fact.inherited = greater(fact.inherited, other.inherited);
            }
        }
        facts = here;
    }
    Given {
        draws: filter.parts.root_box(),
        facts,
    }
}

impl<'a> Filter<'a> {
    fn of(tape: &'a Tape, distributions: &[Distribution]) -> Option<Self> {
        let coefficients =
            Some(Coefficients::of(tape)).filter(|found| found.turns >= LEAST_TURNS)?;
        let mut is_setting = vec![false; tape.steps.len()];
        for (index, step) in tape.steps.iter().enumerate().rev() {
            if is_setting[index] || coefficients.includes(index) {
                for at in [index, step.a, step.b, step.c] {
                    is_setting[at] = true;
                }
            }
        }
        let parameters: Vec<_> = (0..tape.inputs.len())
            .filter(|input| is_setting[tape.first_input() + input])
            .collect();
        (1..=MOST_PARAMETERS)
            .contains(&parameters.len())
            .then(|| Self {
                tape,
                parts: Parts::bounded(distributions),
                coefficients,
                is_setting,
                parameters,
            })
    }

    /// Halves the piece with the largest signals until they are about as at its middle.
    fn pieces(&self) -> Option<Vec<Piece>> {
        let most = MOST_PIECES.min(WORK / self.tape.steps.len());
        if most < 2 {
            return None;
        }
        let mut pieces = vec![self.piece(self.parts.root_box())];
        // The largest signals seen at a single setting.
        let mut floor = 0.0;
        while pieces.len() < most {
            let top =
                (0..pieces.len()).max_by(|&a, &b| pieces[a].size.total_cmp(&pieces[b].size))?;
            if pieces.len().is_power_of_two() {
                let mut middle = pieces[top].draws.clone();
                for &input in &self.parameters {
                    middle[input] = Interval::point(cut(middle[input]));
                }
                floor = greater(floor, self.piece(middle).size);
            }
            if pieces[top].size <= LOOSE * floor {
                break;
            }
            let [lower, upper] = self.halves(&pieces[top].draws);
            pieces[top] = self.piece(lower);
            pieces.push(self.piece(upper));
        }
        (pieces.len() > 1).then_some(pieces)
    }

    fn piece(&self, draws: Vec<Interval>) -> Piece {
        let mut sums = Sums::new(self.tape, &self.parts, false);
        sums.forms.keep_short();
        for index in 0..self.tape.steps.len() {
            let (range, form) = sums.derive(self.input(index, &draws).unwrap_or(Interval::ENTIRE));
            sums.accept(range, form);
        }
        let sizes = self
            .tape
            .outputs
            .iter()
            .map(|&output| sums.real[output].mag());
        Piece {
            size: sizes.fold(0.0, greater),
            real: sums.real,
            draws,
        }
    }

    /// The values of the step `index`, if it is an input.
    fn input(&self, index: usize, draws: &[Interval]) -> Option<Interval> {
        let draw = draws.get(index.checked_sub(self.tape.first_input())?)?;
        Some(self.tape.steps[index].format.round(*draw))
    }

    /// The halves along the parameter that narrows the coefficients most.
    fn halves(&self, draws: &[Interval]) -> [Vec<Interval>; 2] {
        let mut best = (f64::INFINITY, None);
        for &input in &self.parameters {
            let (range, mut halves) = (draws[input], [draws.to_vec(), draws.to_vec()]);
            (halves[0][input].hi, halves[1][input].lo) = (cut(range), cut(range));
            let width =
                self.width_of_coefficients(&halves[0]) + self.width_of_coefficients(&halves[1]);
            if width < best.0 || best.1.is_none() {
                best = (width, Some(halves));
            }
        }
        best.1.unwrap_or_default()
    }

    fn width_of_coefficients(&self, draws: &[Interval]) -> f64 {
        let (mut real, mut width) = (vec![Interval::ENTIRE; self.is_setting.len()], 0.0);
        for (index, step) in self
            .tape
            .steps
            .iter()
            .enumerate()
            .filter(|step| self.is_setting[step.0])
        {
            let leaf = self
                .tape
                .constants
                .get(index)
                .map(|known| known.real())
                .or(self.input(index, draws));
            real[index] =
                leaf.unwrap_or_else(|| step.kind.real(real[step.a], real[step.b], real[step.c]));
            if self.coefficients.includes(index) {
                width += real[index].width();
            }
        }
        width
    }
}

/// A point of `range`. A frequency or a time constant is best halved in its logarithm.
fn cut(range: Interval) -> f64 {
    let middle = match range.lo > 0.0 {
        true => range.lo.sqrt() * range.hi.sqrt(),
        false => range.mid(),
    };
    middle.max(range.lo).min(range.hi)
}
