//! Seeded runs of the program that is being recorded.

use probround_core::{Family, Program, Value};

/// The most runs.
const RUNS: usize = 256;
/// A large program gets fewer runs, so that they hold no more than so many values together.
const VALUES: usize = 4_000_000;

/// Each run is taken only as far as the questions so far have needed.
#[derive(Default)]
pub(super) struct Draws {
    /// The inputs of each run, and the values of its nodes.
    runs: Vec<(Vec<f64>, Vec<f64>)>,
    /// The run that last met a test, and so is likeliest to meet the next.
    witness: usize,
}

impl Draws {
    /// Whether `test` holds in any run. Some runs put `range` inputs at their ends, and with
    /// `takes_ends` all other inputs too.
    pub fn any(&mut self, program: &Program, test: Value, takes_ends: bool) -> bool {
        let count = self.count(program);
        for step in 0..count {
            let number = (self.witness + step) % count;
            if self.value(program, test, number, takes_ends) == 1.0 {
                self.witness = number;
                return true;
            }
        }
        false
    }

    /// The least and the greatest of the values that `node` has in the runs.
    pub fn extent(&mut self, program: &Program, node: Value, takes_ends: bool) -> (f64, f64) {
        let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
        for number in 0..self.count(program) {
            let value = self.value(program, node, number, takes_ends);
            (least, greatest) = (least.min(value), greatest.max(value));
        }
        (least, greatest)
    }

    /// How many runs there is room for.
    fn count(&mut self, program: &Program) -> usize {
        let count = RUNS.min(VALUES / program.nodes().len());
        self.runs.resize(count, (Vec::new(), Vec::new()));
        count
    }

    fn value(&mut self, program: &Program, node: Value, number: usize, takes_ends: bool) -> f64 {
        let (inputs, values) = &mut self.runs[number];
        if values.len() <= node.index() {
            while inputs.len() < program.inputs().len() {
                inputs.push(draw(program, inputs.len(), number, takes_ends));
            }
            program.extend_run(inputs, values);
        }
        values[node.index()]
    }
}

fn draw(program: &Program, input: usize, number: usize, takes_ends: bool) -> f64 {
    let distribution = program.inputs()[input].distribution;
    let (drawn, (lo, hi)) = (
        distribution.draw(input as u64, number),
        distribution.support(),
    );
    let is_range = matches!(distribution.family(), Family::Range { .. });
    // The bits of the run's number make all the corners of up to five inputs.
    let end = if number >> (3 + input % 5) & 1 == 0 {
        lo
    } else {
        hi
    };
    match (is_range || takes_ends) && number.is_multiple_of(8) && end.is_finite() {
        true => end,
        false => drawn,
    }
}
