//! Where the search may move the inputs.

use probround_core::{Family, Program};

/// The values that the search gives one input.
pub struct Domain {
    pub lo: f64,
    pub hi: f64,
    /// Anything smaller counts as zero.
    least: f64,
}

/// The positions of the inputs of each argument, which lie together.
pub fn groups(program: &Program) -> Vec<std::ops::Range<usize>> {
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
    pub fn of(program: &Program, input: usize, survey: &[Vec<f64>]) -> Self {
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

    pub fn nearest(&self, x: f64) -> f64 {
        (if x.abs() < self.least { 0.0 } else { x })
            .max(self.lo)
            .min(self.hi)
    }
}
