//! Searches for a possible input on which the floats give NaN and the reals do not.
//!
//! Such inputs are often far too rare to be drawn. But each lies where some operation's argument is at
//! the edge of its domain, so a random descent first goes to that edge, and then wanders along it.

mod domain;
mod goal;

use std::collections::HashSet;

use probround_core::{ErrorUnit, Hazard, Op, Origin, Value};

use super::draws::{draws, make_possible, Run};
use crate::arithmetic::machine;
use crate::arithmetic::random::Random;
use crate::arithmetic::reference::{panics, Arguments, Reference};
use crate::case::Problem;
use domain::{groups, Domain};
use goal::{goals, own_nodes, Goal};

/// The operations that one search evaluates, and the fewest and the most runs that this comes to.
const WORK: usize = 4_000_000;
const RUNS: (usize, usize) = (400, 100_000);
/// The plain draws that show where the inputs lie. Descents start from them.
const SURVEY: usize = 200;
/// The descents towards each goal.
const STARTS: usize = 6;
/// About how many runs in floats one over the reals costs.
const REAL_COST: usize = 12;
/// Keeps the search's random numbers apart from those of the draws.
const STREAM: u64 = u64::MAX;

/// An input on which the floats give NaN.
#[derive(Debug)]
pub struct Nan {
    /// The operation at which the NaN arises.
    pub origin: Origin,
    pub run: Run,
    /// What the reals give instead.
    pub real: f64,
    /// Whether the reals give that only if `args` or `unit()` makes the arguments with no rounding.
    /// A vector that is unit to rounding may be a little too long even for a real `acos`.
    pub needs_exact_arguments: bool,
}

/// `hazards` are those that the analysis names, which are searched first.
pub fn search(problem: &Problem, hazards: &[Hazard], seed: u64) -> Option<Nan> {
    let program = &problem.program;
    let own = own_nodes(program);
    let is_argument =
        |node: &usize| matches!(program.nodes()[*node].op, Op::Input(_) | Op::Argument(_));
    let arguments = own.iter().copied().filter(is_argument).collect();
    let goals = goals(program, &own, hazards);
    if goals.is_empty() {
        return None;
    }
    let mut random = Random::new(seed, STREAM);
    let survey: Vec<_> = (0..SURVEY)
        .map(|_| draws(problem, &mut random))
        .collect::<Option<_>>()?;
    let mut search = Search {
        problem,
        domains: (0..program.inputs().len())
            .map(|input| Domain::of(program, input, &survey))
            .collect(),
        groups: groups(program),
        arguments,
        reference: Reference::new(program, ErrorUnit::Absolute)?,
        survey,
        random,
        second_best: None,
    };
    let steps = (WORK / program.nodes().len()).clamp(RUNS.0, RUNS.1) / (goals.len() * STARTS);
    let found = (0..STARTS).find_map(|start| {
        goals
            .iter()
            .find_map(|goal| search.descend(goal, start, steps))
    });
    found.or(search.second_best)
}

struct Search<'a> {
    problem: &'a Problem,
    domains: Vec<Domain>,
    groups: Vec<std::ops::Range<usize>>,
    /// The nodes of the floats that the function is given.
    arguments: Vec<usize>,
    survey: Vec<Vec<f64>>,
    reference: Reference<'a>,
    random: Random,
    /// The first NaN that needs exact arguments.
    second_best: Option<Nan>,
}

impl Search<'_> {
    fn descend(&mut self, goal: &Goal, start: usize, steps: usize) -> Option<Nan> {
        let program = &self.problem.program;
        let (mut best, mut least) = (self.survey[start].clone(), f64::INFINITY);
        let (mut refuted, mut nearest_nan) = (HashSet::new(), f64::INFINITY);
        for step in 0..steps.max(1) {
            let draws = match step < (steps / 8).min(SURVEY / STARTS) || best.is_empty() {
                true => self.survey[(step * STARTS + start) % SURVEY].clone(),
                false => self.moved(&best),
            };
            let values = machine::run(program, &draws)?;
            let score = goal.distance(program, &values, start % 2 == 1);
            let has_nan = program
                .outputs()
                .iter()
                .any(|output| values[output.index()].is_nan());
            // Far past the edge the reals have no value either, and that is not worth finding out again.
            if has_nan
                && refuted.len() <= steps / REAL_COST
                && score <= 4.0 * nearest_nan
                && !panics(program, &values)
            {
                nearest_nan = nearest_nan.min(score);
                // Nearby draws often round to the same arguments.
                let is_new = refuted.insert(
                    self.arguments
                        .iter()
                        .map(|&node| values[node].to_bits())
                        .collect::<Vec<_>>(),
                );
                if let Some(found) = is_new.then(|| self.confirm(&draws, &values)).flatten() {
                    return Some(found);
                }
            }
            // An equal score is taken too, so that the search wanders along the edge.
            if score <= least {
                (best, least) = (draws, score);
            }
        }
        None
    }

    /// The NaN of this run, if the reals give a number on the very same arguments.
    fn confirm(&mut self, draws: &[f64], values: &[f64]) -> Option<Nan> {
        let nodes = self.problem.program.nodes();
        let is_made = |&node: &usize| matches!(nodes[node].op, Op::Argument(_));
        if self.second_best.is_none() && self.arguments.iter().any(is_made) {
            self.second_best = self.against_reals(draws, values, Arguments::Exact);
        }
        self.against_reals(draws, values, Arguments::AsPassed)
    }

    fn against_reals(
        &mut self,
        draws: &[f64],
        values: &[f64],
        arguments: Arguments,
    ) -> Option<Nan> {
        let nodes = self.problem.program.nodes();
        self.reference.arguments = arguments;
        let reals = self.reference.outputs(draws, values, &mut self.random)?;
        let mut outputs = self.problem.program.outputs().iter().zip(reals);
        let (output, real) =
            outputs.find(|(output, real)| values[output.index()].is_nan() && !real.is_nan())?;
        let cause = |&node: &Value| match nodes[node.index()].op {
            Op::Select(test, a, b) => Some(if values[test.index()] == 1.0 { a } else { b }),
            op => op
                .operands()
                .find(|operand| values[operand.index()].is_nan()),
        };
        let first = std::iter::successors(Some(*output), cause).last()?;
        Some(Nan {
            origin: nodes[first.index()].origin,
            run: Run::of(self.problem, draws)?,
            real,
            needs_exact_arguments: arguments == Arguments::Exact,
        })
    }

    /// A point near `from`. Steps come in every size, since the right one is not known.
    fn moved(&mut self, from: &[f64]) -> Vec<f64> {
        let (mut to, random) = (from.to_vec(), &mut self.random);
        let (input, other) = (random.below(from.len()), random.below(from.len()));
        let [here, there] = [0, 1].map(|_| self.groups[random.below(self.groups.len())].clone());
        let [a, b] = [0, 1].map(|_| &self.survey[random.below(SURVEY)]);
        let size = 0.5f64.powf(60.0 * random.unit().powi(2));
        let sign = if random.below(2) == 0 { 1.0 } else { -1.0 };
        let Domain { lo, hi, .. } = self.domains[input];
        match random.below(20) {
            0 => to[input] = [lo, hi, 0.0, from[input].round()][random.below(4)],
            1 => to[input] = from[other] * sign,
            2 => here
                .zip(there)
                .for_each(|(mine, theirs)| to[mine] = from[theirs] * sign),
            3 => here.for_each(|at| to[at] *= 1.0 + sign * size),
            4 => here.for_each(|at| to[at] *= size.sqrt()),
            5 | 6 => to[input] *= 1.0 + sign * size,
            7 => to
                .iter_mut()
                .for_each(|x| *x *= 1.0 + size * (random.unit() - 0.5)),
            8 | 9 => (0..to.len()).for_each(|at| to[at] += size * (a[at] - b[at])),
            // Equal arguments, far from here: new roundings on what is often the same edge.
            10..=13 => here
                .zip(there)
                .for_each(|(mine, theirs)| (to[mine], to[theirs]) = (a[theirs], a[theirs])),
            _ => to[input] += size * (a[input] - b[input]),
        }
        to.iter_mut()
            .zip(&self.domains)
            .for_each(|(x, domain)| *x = domain.nearest(*x));
        make_possible(self.problem, &mut to);
        to
    }
}
