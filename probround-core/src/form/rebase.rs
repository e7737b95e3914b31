//! Shortens several forms at once, so that what they share still cancels.
//!
//! The few forms that hold the state of a filter share nearly all their symbols. Merging symbols in
//! one form alone would forget that, and a resonance amplifies what is forgotten at each merge. So
//! each symbol is taken as a column, its coefficients in all those forms. The smaller columns are
//! written in a basis of a few of them, as in Lohner's method against the wrapping effect. All
//! multiples of one basis column then make one new symbol.

use super::Forms;
use crate::numbers::interval::{add_up, mul_up};
use crate::numbers::order::sorted_by;

/// A form with this many terms may be part of a state.
pub(super) const LONG: usize = 12;

/// The most forms that are shortened together.
const MOST_ROWS: usize = 16;

/// A row of which no more than this share is left depends on the others.
const DEPENDENT: f64 = 1e-10;

/// For each form, the coefficient of each symbol.
type Rows = Vec<Vec<f64>>;

impl Forms {
    /// Replaces the smaller half of the symbols of `step`, if only a few forms have them.
    pub(super) fn rebase(&mut self, step: usize) {
        let Some(steps) = self.long_forms() else {
            return;
        };
        let (symbols, rows) = self.columns(step, &steps);
        if symbols.len() < self.longest / 2 || !steps.contains(&step) {
            return;
        }
        let (merged, rows) = smaller_half(&symbols, &rows);
        // Any weights would do: what they leave of a column is bounded below, and kept.
        let (basis, weights) = in_basis(&rows);
        let total = |row: &Vec<f64>| {
            row.iter()
                .fold(0.0, |sum, weight| add_up(sum, weight.abs()))
        };
        let totals: Vec<_> = weights.iter().map(total).collect();
        if !totals.iter().all(|total| total.is_finite()) {
            return;
        }
        let fresh: Vec<_> = basis.iter().map(|_| self.symbol(None)).collect();
        for (&step, row) in steps.iter().zip(&rows) {
            let mut terms = std::mem::take(&mut self.forms[step].terms);
            let mut next = 0;
            terms.retain(|&(symbol, _)| {
                while next < merged.len() && merged[next] < symbol {
                    next += 1;
                }
                next == merged.len() || merged[next] != symbol
            });
            let kept = terms.len();
            if row.iter().any(|&entry| entry != 0.0) {
                for ((&symbol, &column), total) in fresh.iter().zip(&basis).zip(&totals) {
                    terms.push((symbol, row[column] * total));
                }
                terms.push((self.symbol(None), left_over(row, &basis, &weights)));
            }
            for &(symbol, _) in &terms[kept..] {
                self.symbols[symbol].holders += 1;
            }
            self.forms[step].terms = terms;
        }
        for symbol in merged {
            self.symbols[symbol].holders = 0;
        }
    }

    /// The long forms that are still to be read, if they are few.
    fn long_forms(&mut self) -> Option<Vec<usize>> {
        let mut found = Vec::new();
        while found.len() <= MOST_ROWS {
            let Some(step) = self.long.pop() else { break };
            if !self.forms[step].terms.is_empty() {
                found.push(step);
            }
        }
        self.long.extend(found.iter().rev());
        (found.len() <= MOST_ROWS).then_some(found)
    }

    /// The symbols of `step` that no form but those of `steps` has, and their coefficients there.
    fn columns(&self, step: usize, steps: &[usize]) -> (Vec<usize>, Rows) {
        let own = &*self.forms[step].terms;
        let (mut rows, mut holders) = (Rows::new(), vec![0; own.len()]);
        for &other in steps {
            let (mut row, mut at) = (vec![0.0; own.len()], 0);
            for &(symbol, coefficient) in &self.forms[other].terms {
                while at < own.len() && own[at].0 < symbol {
                    at += 1;
                }
                if at < own.len() && own[at].0 == symbol {
                    (row[at], holders[at]) = (coefficient, holders[at] + 1);
                }
            }
            rows.push(row);
        }
        let is_theirs = |&at: &usize| self.symbols[own[at].0].holders == holders[at];
        let theirs: Vec<_> = (0..own.len()).filter(is_theirs).collect();
        if theirs.len() < own.len() {
            for row in &mut rows {
                *row = theirs.iter().map(|&at| row[at]).collect();
            }
        }
        (theirs.iter().map(|&at| own[at].0).collect(), rows)
    }
}

/// The half of the `symbols` whose columns are the smaller, in order, with those columns.
fn smaller_half(symbols: &[usize], rows: &Rows) -> (Vec<usize>, Rows) {
    let mut sizes = vec![0.0; symbols.len()];
    for row in rows {
        let (scale, sizes, mut at) = (row[largest(row)].abs() + f64::MIN_POSITIVE, &mut *sizes, 0);
        while at < sizes.len() {
            sizes[at] += row[at].abs() / scale;
            at += 1;
        }
    }
    let mut chosen = sorted_by((0..symbols.len()).collect(), |at: &usize| sizes[*at]);
    chosen.truncate(symbols.len() / 2);
    chosen.sort_unstable();
    let of_row = |row: &Vec<f64>| chosen.iter().map(|&at| row[at]).collect();
    (
        chosen.iter().map(|&at| symbols[at]).collect(),
        rows.iter().map(of_row).collect(),
    )
}

/// Some large columns, and for each about its weight in every column, by Gauss-Jordan elimination
/// with complete pivoting.
fn in_basis(rows: &Rows) -> (Vec<usize>, Rows) {
    let mut open = rows.clone();
    for row in &mut open {
        let scale = row[largest(row)].abs().max(f64::MIN_POSITIVE);
        row.iter_mut().for_each(|entry| *entry /= scale);
    }
    let (mut basis, mut weights) = (Vec::new(), Rows::new());
    loop {
        let (mut pivot, mut most) = (None, DEPENDENT);
        for (at, row) in open.iter().enumerate() {
            let column = largest(row);
            if row[column].abs() > most {
                (pivot, most) = (Some((at, column)), row[column].abs());
            }
        }
        let Some((at, column)) = pivot else {
            return (basis, weights);
        };
        let mut own = open.swap_remove(at);
        let scale = own[column];
        own.iter_mut().for_each(|entry| *entry /= scale);
        for row in open.iter_mut().chain(&mut weights) {
            let (row, own, mut at) = (&mut **row, &*own, 0);
            let factor = row[column];
            while at < own.len() {
                row[at] -= factor * own[at];
                at += 1;
            }
        }
        basis.push(column);
        weights.push(own);
    }
}

/// The position of the entry that is largest in size.
fn largest(row: &[f64]) -> usize {
    let (mut best, mut most, mut at) = (0, 0.0, 0);
    while at < row.len() {
        if row[at] > most || -row[at] > most {
            (best, most) = (at, row[at].abs());
        }
        at += 1;
    }
    best
}

/// At least what the terms of `row` differ by from their multiples of the `basis`, with
/// the rounding of the coefficients of those.
fn left_over(row: &[f64], basis: &[usize], weights: &Rows) -> f64 {
    let (mut rest, mut sizes) = (0.0, 0.0);
    for (column, &entry) in row.iter().enumerate() {
        let (mut entry, mut at) = (entry, 0);
        sizes += entry.abs();
        while at < basis.len() {
            let part = row[basis[at]] * weights[at][column];
            (entry, sizes) = (entry - part, sizes + part.abs());
            at += 1;
        }
        rest = add_up(rest, entry.abs());
    }
    // Each of these operations errs by ε/2 of a size, or by an underflow. Twice that also covers
    // the rounding of `sizes` itself.
    let operations = (2 * basis.len() + 2) as f64;
    let rounding = mul_up(sizes, operations * f64::EPSILON);
    add_up(rest, add_up(rounding, f64::MIN_POSITIVE))
}
