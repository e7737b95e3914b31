//! Searches for a possible input on which the floats give NaN and the reals do not.
//!
//! Such inputs are often far too rare to be drawn. But each lies where some operation's argument is at
//! the edge of its domain, so a random descent first goes to that edge, and then wanders along it.

use std::collections::{BTreeMap, HashSet};

use probround_core::{Binary, ErrorUnit, Family, Fault, Hazard, Op, Origin, Program, Unary, Value};

use super::draws::{draws, make_possible, Run};
use crate::arithmetic::machine;
use crate::arithmetic::random::Random;
use crate::arithmetic::reference::{panics, Reference};
use crate::case::Problem;

/// The operations that one search evaluates, and the fewest and the most runs that this comes to.
const WORK: usize = 4_000_000;
const RUNS: (usize, usize) = (400, 100_000);
/// The plain draws that show where the inputs lie. Descents start from them.
const SURVEY: usize = 200;
const MAX_GOALS: usize = 16;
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
}

/// The nodes of one operation, and how to tell that they are near trouble.
struct Goal {
    nodes: Vec<usize>,
    seeks_overflow: bool,
}

/// The values that the search gives one input.
struct Domain {
    lo: f64,
    hi: f64,
    /// Anything smaller counts as zero.
    least: f64,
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
    };
    let steps = (WORK / program.nodes().len()).clamp(RUNS.0, RUNS.1) / (goals.len() * STARTS);
    (0..STARTS).find_map(|start| {
        goals
            .iter()
            .find_map(|goal| search.descend(goal, start, steps))
    })
}

/// The nodes that lead to an output, without those that only make the arguments.
fn own_nodes(program: &Program) -> Vec<usize> {
    let mut matters = vec![false; program.nodes().len()];
    program
        .outputs()
        .iter()
        .for_each(|output| matters[output.index()] = true);
    for (index, node) in program.nodes().iter().enumerate().rev() {
        if matters[index] && !matches!(node.op, Op::Argument(_)) {
            node.op
                .operands()
                .for_each(|operand| matters[operand.index()] = true);
        }
    }
    (0..matters.len()).filter(|&index| matters[index]).collect()
}

fn goals(program: &Program, nodes: &[usize], hazards: &[Hazard]) -> Vec<Goal> {
    let mut found: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &index in nodes {
        let node = &program.nodes()[index];
        let mut own = hazards.iter().filter(|hazard| hazard.origin == node.origin);
        let is_unnamed = own.clone().next().is_none();
        if margin(node.op, &|_| 1.0, false).is_some() {
            found
                .entry((is_unnamed, node.origin, false))
                .or_default()
                .push(index);
        }
        let may_grow = matches!(
            node.op,
            Op::Unary(
                Unary::Exp | Unary::Exp2 | Unary::Exp10 | Unary::ExpM1 | Unary::Sinh | Unary::Cosh,
                _
            )
        );
        if may_grow || own.any(|hazard| hazard.fault == Fault::Overflow) {
            found
                .entry((is_unnamed, node.origin, true))
                .or_default()
                .push(index);
        }
    }
    let goals = found.into_iter().map(|((.., seeks_overflow), nodes)| Goal {
        nodes,
        seeks_overflow,
    });
    goals.take(MAX_GOALS).collect()
}

/// How far the operation's argument is from the edge of its domain, if that has one. A quotient is
/// NaN at once if both operands are zero, and may lead to NaN later if only its divisor is.
fn margin(op: Op, of: &dyn Fn(Value) -> f64, wants_both: bool) -> Option<f64> {
    let signed = match op {
        Op::Unary(Unary::Sqrt | Unary::Ln | Unary::Log2 | Unary::Log10 | Unary::Powi(..0), a) => {
            of(a)
        }
        Op::Unary(Unary::Ln1p, a) => of(a) + 1.0,
        Op::Unary(Unary::Acosh, a) => of(a) - 1.0,
        Op::Unary(Unary::Asin | Unary::Acos | Unary::Atanh, a) => 1.0 - of(a).abs(),
        Op::Div(a, b) if wants_both => of(a).abs() + of(b).abs(),
        Op::Binary(Binary::Powf, a, _)
        | Op::Binary(Binary::Rem | Binary::RemEuclid, _, a)
        | Op::Div(_, a) => of(a),
        _ => return None,
    };
    Some(signed.abs())
}

/// The positions of the inputs of each argument, which lie together.
fn groups(program: &Program) -> Vec<std::ops::Range<usize>> {
    let argument = |name: &str| name.split(['[', '.']).next().map(str::to_owned);
    let chunks = program
        .inputs()
        .chunk_by(|a, b| argument(&a.name) == argument(&b.name));
    chunks
        .scan(0, |end, chunk| {
            *end += chunk.len();
            Some(*end - chunk.len()..*end)
        })
        .collect()
}

impl Domain {
    /// A `range` input may be anything in it. A random one stays clear of the sizes that only
    /// overflow or underflow: a normal draw of 1e30, or a uniform one of 1e-30, makes nearly any
    /// function fail, and never happens.
    fn of(program: &Program, input: usize, survey: &[Vec<f64>]) -> Self {
        let own = &program.inputs()[input];
        let (lo, hi) = own.distribution.support();
        if matches!(own.distribution.family(), Family::Range { .. }) {
            return Domain { lo, hi, least: 0.0 };
        }
        let least_of = |size: fn(f64) -> f64| {
            survey
                .iter()
                .map(|draws| size(draws[input]))
                .fold(f64::INFINITY, f64::min)
        };
        let (first, last) = (least_of(|x| x), -least_of(|x| -x));
        let reach = 2.0 * (last - first);
        Domain {
            lo: if lo.is_finite() { lo } else { first - reach },
            hi: if hi.is_finite() { hi } else { last + reach },
            least: least_of(f64::abs) * 16.0 * program.nodes()[own.value.index()].format.epsilon(),
        }
    }

    fn nearest(&self, x: f64) -> f64 {
        (if x.abs() < self.least { 0.0 } else { x })
            .max(self.lo)
            .min(self.hi)
    }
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
            let distance = |&node: &usize| match goal.seeks_overflow {
                true => Some(1.0 / values[node].abs()),
                false => margin(
                    program.nodes()[node].op,
                    &|value| values[value.index()],
                    start % 2 == 1,
                ),
            };
            let score = goal
                .nodes
                .iter()
                .filter_map(distance)
                .fold(f64::INFINITY, f64::min);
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

    fn confirm(&mut self, draws: &[f64], values: &[f64]) -> Option<Nan> {
        let nodes = self.problem.program.nodes();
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
