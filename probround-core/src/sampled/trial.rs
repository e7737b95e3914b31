//! One draw: the float run, the real run, and bounds on the distance between them.

use super::ball::Ball;
use super::draw::{Random, Sampler};
use super::floats::{self, Floats, Library};
use super::outcome::{Outcome, Runs};
use super::reals::{operands, Mode, Reals};
use super::zeros;
use crate::function::Accuracy;
use crate::numbers::interval::{greater, Interval};
use crate::tape::{Kind, Tape};
use crate::{Demand, Error, ErrorUnit, Format, Program};

/// Runs one tape on one draw after another.
pub(super) struct Trial<'a> {
    pub tape: &'a Tape,
    unit: ErrorUnit,
    seed: u64,
    samplers: Vec<Sampler>,
    /// The real number of each input in the last draw.
    draws: Vec<Ball>,
    /// The operations of the float run, and those of them that the real run needs.
    float_order: Vec<usize>,
    real_order: Vec<usize>,
    floats: Floats<'a>,
    reals: Reals<'a>,
    /// The mode that the real run of most draws needs.
    mode: Mode,
    /// About how many libraries give different results on one draw.
    libraries: f64,
    /// The work of one pair of runs in the plain mode. An addition is one unit.
    plain_cost: u64,
    /// The work that a draw usually needs.
    pub cost: u64,
    /// The work so far.
    pub work: u64,
}

/// The work of a draw besides its steps, of an input, and of a call in a narrow and a wide format.
const OVERHEAD: u64 = 4;
const INPUT_COST: u64 = 4;
const CALL_COSTS: [u64; 2] = [16, 48];

/// A careful run costs this many plain ones.
const CAREFUL_COST: u64 = 3;

/// The draws that choose the mode, and so the number of draws. No effort counts as far as these.
const PILOT_DRAWS: [usize; 3] = [4_000_000_000, 4_000_000_001, 4_000_000_002];

/// A quick bound this many times the refined one is of no use.
const USELESS: f64 = 30.0;

/// The most libraries that are tried one by one on a draw.
const MOST_LIBRARIES: u32 = 128;

impl<'a> Trial<'a> {
    /// For the `tape` of `program`.
    pub fn new(
        program: &Program,
        tape: &'a Tape,
        unit: ErrorUnit,
        seed: u64,
    ) -> Result<Self, Error> {
        let (mut float_order, mut libraries) = (Vec::new(), 1.0);
        let mut plain_cost = OVERHEAD + INPUT_COST * tape.inputs.len() as u64;
        for (index, step) in tape.steps.iter().enumerate() {
            if step.format == Format::EXACT {
                continue;
            } else if !floats::is_supported(&step.format) {
                let (origin, what) = (
                    step.origin,
                    "a format other than `f64` or one of up to 25 bits",
                );
                return Err(Error::UnsupportedByMethod { origin, what });
            } else if index < tape.first_operation() {
                continue;
            }
            float_order.push(index);
            plain_cost += match (step.accuracy, step.kind) {
                (Accuracy::Ulps(ulps), _) => {
                    libraries *= greater(2.0 * ulps, 1.5);
                    CALL_COSTS[usize::from(step.format.bits > 25)]
                }
                (_, Kind::Unary(_) | Kind::Binary(_) | Kind::Div | Kind::MulAdd) => 2,
                _ => 1,
            };
        }
        let mut samplers: Vec<Sampler> = Vec::new();
        for &input in &tape.inputs {
            let distribution = program.inputs[input].distribution;
            samplers.push(match samplers.last() {
                Some(&last) if last.distribution == distribution => last,
                _ => Sampler::new(distribution),
            });
        }
        let mut trial = Self {
            tape,
            unit,
            seed,
            draws: vec![Ball::ZERO; samplers.len()],
            samplers,
            real_order: real_order(tape, &float_order),
            floats: Floats::new(tape),
            reals: Reals::new(tape, &float_order),
            float_order,
            mode: Mode::Plain,
            libraries,
            plain_cost,
            cost: plain_cost,
            work: 0,
        };
        trial.find_usual_care();
        Ok(trial)
    }

    /// Sees from a few draws whether all of them need the careful mode, or refining.
    fn find_usual_care(&mut self) {
        let needs_care = PILOT_DRAWS.into_iter().all(|number| {
            self.draw(number);
            !self.run(Library::Nearest, Mode::Plain).is_sharp()
                && self.run(Library::Nearest, Mode::Careful).is_sharp()
        });
        if needs_care {
            self.mode = Mode::Careful;
        }
        self.work = 0;
        let needs_refining = self.libraries > 1.0
            && PILOT_DRAWS.into_iter().all(|number| {
                self.draw(number);
                let quick = self.for_any_library();
                quick.most > USELESS * self.refined(quick).most
            });
        self.cost = match needs_refining {
            true => self.work / PILOT_DRAWS.len() as u64,
            false => self.cost_in(self.mode),
        };
        self.work = 0;
    }

    /// The work of [`for_nearest_library`](Self::for_nearest_library), which needs no refining.
    pub fn nearest_cost(&self) -> u64 {
        self.cost_in(self.mode)
    }

    fn cost_in(&self, mode: Mode) -> u64 {
        self.plain_cost * if mode == Mode::Plain { 1 } else { CAREFUL_COST }
    }

    /// Makes the draw with this number, and returns the real number of each of the tape's inputs.
    pub fn draw(&mut self, number: usize) -> &[Ball] {
        let (mut random, first) = (Random::new(self.seed, number), self.tape.first_input());
        let (samplers, draws, mut input) = (&*self.samplers, &mut *self.draws, 0);
        while input < samplers.len() {
            let (draw, format) = (
                samplers[input].draw(&mut random),
                &self.tape.steps[first + input].format,
            );
            // Where the rounding of inputs counts, it is an operation of its own.
            let (float, real) = match format.is_binary() {
                true => {
                    let float = format.round(Interval::point(draw.hi));
                    (float, Ball::around(float))
                }
                false => (Interval::point(draw.hi), draw),
            };
            (
                self.floats.values[first + input],
                self.reals.values[first + input],
            ) = (float, real);
            draws[input] = draw;
            input += 1;
        }
        draws
    }

    /// The error of the last draw with a library that rounds correctly.
    pub fn for_nearest_library(&mut self) -> Outcome {
        match self.run(Library::Nearest, self.mode) {
            outcome if outcome.is_sharp() || self.mode == Mode::Careful => outcome,
            _ => self.run(Library::Nearest, Mode::Careful),
        }
    }

    /// The error of the last draw with any library within the table, found quickly.
    pub fn for_any_library(&mut self) -> Outcome {
        self.run(Library::Any, self.mode)
    }

    /// That `quick` outcome, or a lower one found with more care.
    pub fn refined(&mut self, quick: Outcome) -> Outcome {
        self.floats.run(&self.float_order, Library::Any);
        let is_few = self.libraries <= f64::from(MOST_LIBRARIES / 2);
        if !self.floats.is_spread || is_few {
            self.reals
                .run(&self.real_order, &self.floats.values, Mode::Careful);
            self.work += self.cost_in(Mode::Careful);
        }
        if !self.floats.is_spread {
            return quick.or_lower(self.measure());
        }
        // Intervals forget that two values come from one call, which single libraries do not.
        if is_few {
            if let Some(listed) = self.one_by_one() {
                return quick.or_lower(listed);
            }
            self.floats.run(&self.float_order, Library::Any);
        }
        self.narrow_floats();
        self.reals
            .run(&self.real_order, &self.floats.values, Mode::Careful);
        self.work += 2 * self.cost_in(Mode::Careful);
        quick.or_lower(self.measure())
    }

    /// The worst outcome of the listed libraries, unless they are too many.
    fn one_by_one(&mut self) -> Option<Outcome> {
        // The real run reads the floats only for a computed argument and for the sign of a zero.
        let reads_floats = self.real_order.iter().any(|&index| {
            let step = &self.tape.steps[index];
            step.is_argument || zeros::matter_to(step)
        });
        let mut worst: Option<Outcome> = None;
        self.floats.first_library();
        for _ in 0..MOST_LIBRARIES {
            self.floats.run(&self.float_order, Library::Listed);
            self.work += self.plain_cost / 2;
            if reads_floats {
                self.reals
                    .run(&self.real_order, &self.floats.values, self.mode);
                self.work += self.cost_in(self.mode) / 2;
            }
            let outcome = self.measure();
            worst = worst
                .filter(|worst| worst.most >= outcome.most)
                .or(Some(outcome));
            if outcome.most == f64::INFINITY || !self.floats.next_library() {
                return worst;
            }
        }
        None
    }

    /// Narrows the intervals of the last float run by the ellipsoid.
    fn narrow_floats(&mut self) {
        let leaves = self.tape.first_operation();
        let reals = self.reals.values[..leaves].to_vec();
        for index in 0..leaves {
            self.reals.values[index] = Ball::around(self.floats.values[index]);
        }
        self.reals
            .run(&self.float_order, &self.floats.values, Mode::Floats);
        for &index in &self.float_order {
            let (ball, float) = (self.reals.values[index], &mut self.floats.values[index]);
            if ball.is_known() && float.lo != float.hi {
                // Where the interval is NaN, this takes the ends of the ball.
                *float = match float.intersect(ball.interval()) {
                    Interval::ZERO => zeros::EITHER,
                    narrowed => narrowed,
                };
            }
        }
        self.reals.values[..leaves].copy_from_slice(&reals);
    }

    fn run(&mut self, library: Library, mode: Mode) -> Outcome {
        self.floats.run(&self.float_order, library);
        self.reals.run(&self.real_order, &self.floats.values, mode);
        self.work += self.cost_in(mode);
        let mut outcome = self.measure();
        if self.floats.is_spread {
            outcome.least = 0.0;
        }
        outcome
    }

    fn measure(&self) -> Outcome {
        let runs = Runs {
            tape: self.tape,
            unit: self.unit,
            floats: &self.floats,
            reals: &self.reals,
        };
        runs.outcome()
    }
}

/// Those of the operations in `order` whose real values matter. What makes an argument does not.
fn real_order(tape: &Tape, order: &[usize]) -> Vec<usize> {
    let mut matters = vec![false; tape.steps.len()];
    for &output in &tape.outputs {
        matters[output] = true;
    }
    for check in &tape.checks {
        matters[check.step] |= check.demand == Demand::Agrees;
    }
    for &index in order.iter().rev() {
        if matters[index] && !tape.steps[index].is_argument {
            for operand in operands(&tape.steps[index]) {
                matters[operand] = true;
            }
        }
    }
    let mut order = order.to_vec();
    order.retain(|&index| matters[index]);
    order
}
