//! The distributions of terms: steps that depend on one or two random inputs.
//!
//! A term is tabulated on a grid of its inputs' parts. Terms of one shape, as a loop makes them,
//! share the table. Anything else that a term reads is a parameter: any number in its range.

use crate::distribution::Law;
use crate::form::{Moments, Spread};
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::Kind;
use crate::Format;
use std::collections::HashMap;
use std::rc::Rc;

/// A function of up to two inputs, which are listed in order.
#[derive(Clone, Copy)]
pub(super) struct Term {
    shape: usize,
    inputs: [usize; 2],
    count: usize,
}

/// How an operand's inputs stand among those of a term: for each, whether it is the second.
type Placing = [bool; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Recipe {
    /// The bits of a range, and whether the number in it is the same in every run.
    Parameter([u64; 2], bool),
    /// A largest part, and the bits of the ε and δ to which its draws are rounded.
    Input(usize, [u64; 2]),
    Operation(Kind, [(usize, Placing); 3]),
}

struct Shape {
    recipe: Recipe,
    /// For each input, its parts' probabilities.
    masses: Vec<Rc<[Interval]>>,
    depth: usize,
    moments: Option<Moments>,
    /// Encloses its value on each cell, the second input varying fastest.
    table: Option<Rc<[Interval]>>,
    spread: Option<Spread>,
}

/// The shapes of the terms of a tape.
#[derive(Default)]
pub(super) struct Terms {
    shapes: Vec<Shape>,
    known: HashMap<Recipe, usize>,
    /// How many cells have been tabulated, or work like it done.
    work: usize,
    spreads: usize,
}

/// An input is halved this often.
const HALVINGS: usize = 5;

const MOST_DEPTH: usize = 24;
const MOST_WORK: usize = 60_000;

/// What measuring an input costs, and finding a [`Spread`], in cells.
const INPUT_WORK: usize = 1000;
const SPREAD_WORK: usize = 100;

/// Only the first few spreads are fitted.
const MOST_FITTED: usize = 6;

impl Term {
    pub fn inputs(&self) -> &[usize] {
        &self.inputs[..self.count]
    }
}

impl Terms {
    pub fn parameter(&mut self, range: Interval, is_constant: bool) -> Term {
        let recipe = Recipe::Parameter([range.lo, range.hi].map(f64::to_bits), is_constant);
        let moments = is_constant.then_some(Moments {
            mean: range,
            variance: Interval::ZERO,
        });
        let shape = self.shape(recipe, |_| Shape {
            recipe,
            masses: Vec::new(),
            depth: 0,
            moments,
            table: Some([range].into()),
            spread: None,
        });
        Term {
            shape,
            inputs: [0; 2],
            count: 0,
        }
    }

    /// The random `input`, given that its draw is in its largest part.
    pub fn input(&mut self, parts: &Parts, input: usize, format: &Format) -> Option<Term> {
        let root = parts.roots[input];
        let recipe = Recipe::Input(root, [format.epsilon, format.delta].map(f64::to_bits));
        if !self.known.contains_key(&recipe) {
            self.spend(INPUT_WORK)?;
        }
        let shape = self.shape(recipe, |_| {
            input_shape(recipe, parts.law(input), parts.all[root].range, format)
        });
        Some(Term {
            shape,
            inputs: [input; 2],
            count: 1,
        })
    }

    /// An operation on terms, unless they have too many inputs between them.
    pub fn apply(&mut self, kind: Kind, operands: [Term; 3]) -> Option<Term> {
        let mut inputs: Vec<_> = operands.iter().flat_map(Term::inputs).copied().collect();
        inputs.sort_unstable();
        inputs.dedup();
        let depth = 1 + operands
            .iter()
            .map(|operand| self.shapes[operand.shape].depth)
            .max()?;
        if inputs.is_empty() || inputs.len() > 2 || depth > MOST_DEPTH {
            return None;
        }
        let placed = operands.map(|operand| {
            (
                operand.shape,
                operand
                    .inputs
                    .map(|input| operand.count > 0 && input != inputs[0]),
            )
        });
        let recipe = Recipe::Operation(kind, placed);
        let shape = self.shape(recipe, |terms| {
            let masses_of = |input: &usize| {
                let holds = |operand: &Term| {
                    Some((
                        operand.shape,
                        operand.inputs().iter().position(|own| own == input)?,
                    ))
                };
                operands
                    .iter()
                    .find_map(holds)
                    .map(|(shape, axis)| terms.shapes[shape].masses[axis].clone())
            };
            let are_apart = operands[0].count + operands[1].count == inputs.len();
            let [a, b] = [0, 1].map(|operand| terms.shapes[operands[operand].shape].moments);
            let moments = moments(kind, a, b.filter(|_| are_apart));
            Shape {
                recipe,
                masses: inputs.iter().filter_map(masses_of).collect(),
                depth,
                moments,
                table: None,
                spread: None,
            }
        });
        Some(Term {
            shape,
            inputs: [inputs[0], inputs[inputs.len() - 1]],
            count: inputs.len(),
        })
    }

    /// How the term is spread, unless it may be unbounded or the work for terms is spent.
    pub fn spread(&mut self, term: Term) -> Option<Spread> {
        if self.shapes[term.shape].spread.is_none() {
            self.spend(SPREAD_WORK)?;
            self.spreads += 1;
            let table = self
                .table(term.shape)
                .filter(|table| table.iter().all(|range| range.is_bounded()))?;
            let shape = &mut self.shapes[term.shape];
            let across = shape
                .masses
                .get(1)
                .map_or(&[Interval::ONE][..], |masses| masses);
            let masses = shape
                .masses
                .first()?
                .iter()
                .flat_map(|&first| across.iter().map(move |&second| first * second));
            let cells: Vec<_> = table.iter().copied().zip(masses).collect();
            shape.spread = Some(Spread::of(
                &cells,
                shape.moments,
                self.spreads <= MOST_FITTED,
            ));
        }
        self.shapes[term.shape].spread
    }

    fn table(&mut self, shape: usize) -> Option<Rc<[Interval]>> {
        if let (None, Recipe::Operation(kind, operands)) =
            (&self.shapes[shape].table, self.shapes[shape].recipe)
        {
            let length = |shape: &Shape, axis: usize| {
                shape.masses.get(axis).map_or(1, |masses| masses.len())
            };
            let (rows, columns) = (
                length(&self.shapes[shape], 0),
                length(&self.shapes[shape], 1),
            );
            self.spend(rows * columns)?;
            let mut readers = Vec::new();
            for (operand, placing) in operands {
                // How far the operand's table moves for one row, and for one column, of this one.
                let mut strides = [0, 0];
                for axis in 0..self.shapes[operand].masses.len() {
                    strides[usize::from(placing[axis])] = length(&self.shapes[operand], axis + 1);
                }
                readers.push((self.table(operand)?, strides));
            }
            let cell = |cell: usize| {
                let read = |(table, strides): &(Rc<[Interval]>, [usize; 2])| {
                    table[cell / columns * strides[0] + cell % columns * strides[1]]
                };
                kind.real(read(&readers[0]), read(&readers[1]), read(&readers[2]))
            };
            self.shapes[shape].table = Some((0..rows * columns).map(cell).collect());
        }
        self.shapes[shape].table.clone()
    }

    fn shape(&mut self, recipe: Recipe, make: impl FnOnce(&Self) -> Shape) -> usize {
        if let Some(&shape) = self.known.get(&recipe) {
            return shape;
        }
        self.shapes.push(make(self));
        self.known.insert(recipe, self.shapes.len() - 1);
        self.shapes.len() - 1
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= MOST_WORK).then_some(())
    }
}

fn input_shape(recipe: Recipe, law: &Law, core: Interval, format: &Format) -> Shape {
    let mut parts = vec![core];
    for _ in 0..HALVINGS {
        let halves = |part: Interval| match law.cut(part) {
            Some(cut) => vec![Interval::new(part.lo, cut), Interval::new(cut, part.hi)],
            None => vec![part],
        };
        parts = parts.into_iter().flat_map(halves).collect();
    }
    let whole = law.probability(core);
    let masses = parts
        .iter()
        .map(|&part| (law.probability(part) / whole).intersect(Interval::UNIT));
    // Rounding moves each draw, and so the mean and the deviation, by no more than this.
    let rounding = format.rounding_error(core.mag());
    let (mean, variance) = law.mean_and_variance(core);
    let moments = Moments {
        mean: mean.widen(rounding),
        variance: variance.sqrt().widen(rounding).square(),
    };
    let table = parts.iter().map(|&part| format.round(part)).collect();
    Shape {
        recipe,
        masses: vec![masses.collect()],
        depth: 0,
        moments: Some(moments),
        table: Some(table),
        spread: None,
    }
}

/// The moments of an operation, where they follow from those of `a` and of an independent `b`.
fn moments(kind: Kind, a: Option<Moments>, b: Option<Moments>) -> Option<Moments> {
    let a = a?;
    let (mean, variance) = match (kind, b) {
        (Kind::Convert, _) => (a.mean, a.variance),
        // Its variance is left to the table.
        (Kind::Square, _) => (a.variance + a.mean.square(), Interval::NON_NEGATIVE),
        (Kind::Neg, _) => (-a.mean, a.variance),
        (Kind::Add, Some(b)) => (a.mean + b.mean, a.variance + b.variance),
        (Kind::Sub, Some(b)) => (a.mean - b.mean, a.variance + b.variance),
        (Kind::Mul, Some(b)) => (
            a.mean * b.mean,
            a.variance * (b.variance + b.mean.square()) + b.variance * a.mean.square(),
        ),
        _ => return None,
    };
    Some(Moments { mean, variance })
}
