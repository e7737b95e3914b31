//! Writes the bound of the box pass as a formula of the inputs, to be bounded as any other sum is.
//!
//! The box pass charges each rounding its worst over the whole box. As a formula, slopes that
//! cancel are seen to cancel, as that of a variance by its mean does, and the roundings of many
//! independent terms are seen not to be large all at once.

use crate::bound::Evaluator;
use crate::function::Accuracy;
use crate::numbers::format::binade;
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::tape::{Kind, Step, Tape};

/// A tape that goes on past the steps of a program, to end in a bound on the error of an output.
pub(super) struct ErrorFormula {
    pub tape: Tape,
    /// For each step, what is known of it. That is all there is to a constant among the new steps.
    pub limits: Vec<Interval>,
    /// The new steps that are summed, each times a positive number, into the last.
    pub charges: Vec<usize>,
}

/// `factor` times a step, or `factor` alone.
#[derive(Clone, Copy)]
struct Amount {
    factor: Interval,
    step: Option<usize>,
}

struct Writer<'a> {
    evaluator: &'a Evaluator<'a>,
    steps: Vec<Step>,
    limits: Vec<Interval>,
    charges: Vec<usize>,
    /// For each step of the program, one for its value in any run.
    blurred: Vec<Option<usize>>,
}

const fn number(factor: Interval) -> Amount {
    Amount { factor, step: None }
}

/// The error formula of `output`, given real values in `real` and an `evaluator` that has enclosed the
/// largest box without failure.
pub(super) fn error_formula(
    evaluator: &Evaluator<'_>,
    real: Vec<Interval>,
    output: usize,
) -> ErrorFormula {
    let tape = evaluator.tape;
    let mut writer = Writer {
        evaluator,
        steps: tape.steps.to_vec(),
        limits: real,
        charges: Vec::new(),
        blurred: vec![None; tape.steps.len()],
    };
    let zero = number(Interval::ZERO);
    let mut adjoints = vec![zero; output + 1];
    adjoints[output] = number(Interval::ONE);
    let (mut total, mut literals) = (zero, zero);
    for index in (0..=output).rev() {
        let (step, adjoint) = (&tape.steps[index], adjoints[index]);
        if adjoint.factor == Interval::ZERO || step.kind == Kind::Input {
            continue;
        }
        if let Some(known) = tape.constants.get(index) {
            literals = writer.add(
                literals,
                Amount {
                    factor: adjoint.factor * known.excess,
                    ..adjoint
                },
            );
            continue;
        }
        total = writer.charge_rounding(total, index, adjoint);
        for (operand, slope) in writer.slopes(index, step) {
            // Adjoints of arguments and of exact constants lead to no error.
            if evaluator.slots[operand].error_bound.absolute > 0.0 && slope.factor != Interval::ZERO
            {
                let more = writer.mul(adjoint, slope);
                adjoints[operand] = writer.add(adjoints[operand], more);
            }
        }
    }
    let literals = writer.size(literals, 1.0);
    let total = writer.add(total, literals);
    let total = writer.step_of(total);
    let last = writer.push(Kind::Convert, total, total, Interval::ENTIRE);
    let Writer {
        steps,
        limits,
        charges,
        ..
    } = writer;
    let tape = Tape {
        steps: steps.into(),
        constants: tape.constants.clone(),
        inputs: tape.inputs.clone(),
        outputs: [last].into(),
        ..Tape::default()
    };
    ErrorFormula {
        tape,
        limits,
        charges,
    }
}

impl Writer<'_> {
    /// `total` plus what the step's own error does to the output.
    fn charge_rounding(&mut self, total: Amount, index: usize, adjoint: Amount) -> Amount {
        let (step, slot) = (
            &self.evaluator.tape.steps[index],
            &self.evaluator.slots[index],
        );
        let format = &step.format;
        let follows_binade =
            step.accuracy == Accuracy::Nearest && format.is_binary() && !slot.is_cut;
        // Where a rule of exactness has done better than the size could, its figure is kept.
        if !follows_binade || slot.own < 0.25 * format.rounding_error(slot.range.mag()) {
            let charge = self.size(adjoint, slot.own);
            return self.add(total, charge);
        }
        let slope = self.step_of(Amount {
            factor: Interval::ONE,
            ..adjoint
        });
        let value = if self.is_exact(step) {
            index
        } else {
            self.blurred(index)
        };
        let charge = self.push(Kind::Charge, slope, value, Interval::ENTIRE);
        self.charges.push(charge);
        let factor = Interval::point(mul_up(adjoint.factor.mag(), format.epsilon));
        let underflow = Interval::point(mul_up(slot.adjoint.mag(), format.delta));
        let total = self.add(
            total,
            Amount {
                factor,
                step: Some(charge),
            },
        );
        self.add(total, number(underflow))
    }

    fn is_exact(&self, step: &Step) -> bool {
        [step.a, step.b, step.c]
            .iter()
            .all(|&operand| self.evaluator.distance_from_facts(operand) == 0.0)
    }

    /// The size of `amount`, times `scale`.
    fn size(&mut self, amount: Amount, scale: f64) -> Amount {
        let factor = Interval::point(mul_up(amount.factor.mag(), scale));
        let step = amount.step.filter(|_| factor != Interval::ZERO);
        let step = step
            .map(|step| self.push(Kind::Unary(crate::Unary::Abs), step, step, Interval::ENTIRE));
        self.charges.extend(step);
        Amount { factor, step }
    }

    /// The slopes of a product are steps. Any other is a range.
    fn slopes(&mut self, index: usize, step: &Step) -> Vec<(usize, Amount)> {
        let (evaluator, one) = (self.evaluator, number(Interval::ONE));
        let mut value = |operand: usize, factor: f64| match operand < evaluator.tape.first_input() {
            true => number(evaluator.slots[operand].range.scale(factor)),
            false => Amount {
                factor: Interval::point(factor),
                step: Some(self.blurred(operand)),
            },
        };
        match step.kind {
            Kind::Square => vec![(step.a, value(step.a, 2.0))],
            Kind::Mul => vec![(step.a, value(step.b, 1.0)), (step.b, value(step.a, 1.0))],
            Kind::MulAdd => vec![
                (step.a, value(step.b, 1.0)),
                (step.b, value(step.a, 1.0)),
                (step.c, one),
            ],
            _ => {
                let (da, db) = evaluator.slopes(index);
                vec![(step.a, number(da)), (step.b, number(db))]
            }
        }
    }

    /// The value of a step in any run. Each charge is for one run, and may take its own.
    fn blurred(&mut self, index: usize) -> usize {
        let slot = &self.evaluator.slots[index];
        let distance = self.evaluator.distance_from_facts(index);
        if distance == 0.0 {
            return index;
        }
        self.blurred[index].unwrap_or_else(|| {
            // Rounded up to a power of two, so that terms of one shape stay of one shape.
            let error_bound = add_up(2.0 * binade(distance), f64::MIN_POSITIVE);
            let noise = self.step_of(number(Interval::within(error_bound)));
            let blurred = self.push(Kind::Add, index, noise, slot.range);
            *self.blurred[index].insert(blurred)
        })
    }

    fn add(&mut self, a: Amount, b: Amount) -> Amount {
        if a.factor == Interval::ZERO || b.factor == Interval::ZERO {
            return if a.factor == Interval::ZERO { b } else { a };
        } else if a.step == b.step {
            return Amount {
                factor: a.factor + b.factor,
                ..a
            };
        }
        let (a, b) = (self.step_of(a), self.step_of(b));
        Amount {
            factor: Interval::ONE,
            step: Some(self.push(Kind::Add, a, b, Interval::ENTIRE)),
        }
    }

    fn mul(&mut self, a: Amount, b: Amount) -> Amount {
        let step = match (a.step, b.step) {
            (Some(a), Some(b)) => Some(self.push(Kind::Mul, a, b, Interval::ENTIRE)),
            (a, b) => a.or(b),
        };
        Amount {
            factor: a.factor * b.factor,
            step,
        }
    }

    fn step_of(&mut self, amount: Amount) -> usize {
        if let (Some(step), true) = (amount.step, amount.factor == Interval::ONE) {
            return step;
        }
        let here = self.steps.len();
        let factor = self.push(Kind::Constant, here, here, amount.factor);
        amount.step.map_or(factor, |step| {
            self.push(Kind::Mul, factor, step, Interval::ENTIRE)
        })
    }

    fn push(&mut self, kind: Kind, a: usize, b: usize, limits: Interval) -> usize {
        self.steps.push(Step {
            kind,
            a,
            b,
            c: a,
            ..self.steps[0]
        });
        self.limits.push(limits);
        self.steps.len() - 1
    }
}
