//! Gathers every figure of every case.

use crate::analyzer::analyze;
use crate::builds::{self, Builds};
use crate::case::{self, Case, TOOLS};
use crate::profile::{Cost, Costs, Profile};
use crate::sampling::{self, Model};
use crate::{everyday, gappa, machine, Result};
use probround_core::Error;

/// The observed quantiles are good to about 1%, so a threshold below this share of one is wrong.
const SAMPLING_SLACK: f64 = 0.98;

pub struct Row {
    pub case: Case,
    /// The observed 99% quantile of the error, under each [`Model`].
    pub observed: [f64; 3],
    /// For an inner product, the least threshold that a sum of half-ulps would allow.
    pub limit: Option<f64>,
    /// The default method's threshold, under each [`Model`].
    pub thresholds: [f64; 3],
    /// The thresholds of the paper's two methods, where they apply, under the paper's model.
    pub markov: Option<f64>,
    pub central: Option<f64>,
    /// For a kernel, the threshold of `method = "sampled"`.
    pub sampled: Option<f64>,
    pub unoptimized: Cost,
    pub optimized: Cost,
    pub gappa_seconds: Option<f64>,
}

pub fn is_below(threshold: f64, observed: f64) -> bool {
    threshold < SAMPLING_SLACK * observed
}

impl Row {
    /// The threshold with no option set.
    pub fn threshold(&self) -> f64 {
        self.thresholds[Model::Default as usize]
    }

    /// Our threshold over the observed error.
    pub fn looseness(&self, model: Model) -> f64 {
        self.thresholds[model as usize] / self.observed[model as usize]
    }

    /// The threshold of one of [`TOOLS`] over the observed error under its model.
    pub fn published_looseness(&self, tool: usize) -> Option<f64> {
        Some(self.case.published[tool]? / self.observed[TOOLS[tool].1 as usize])
    }

    /// Whether none of our thresholds is below the observed error.
    fn is_sound(&self) -> bool {
        let stored = self.observed[Model::StoredLiterals as usize];
        let paper = [self.markov, self.central]
            .into_iter()
            .flatten()
            .map(|threshold| (threshold, stored));
        let sampled = self
            .sampled
            .zip(Some(self.observed[Model::Default as usize]));
        let mut pairs = self
            .thresholds
            .into_iter()
            .zip(self.observed)
            .chain(paper)
            .chain(sampled);
        !pairs.any(|(threshold, observed)| is_below(threshold, observed))
    }
}

/// All that the page shows.
pub struct Figures {
    pub kernels: Vec<Row>,
    pub products: Vec<Row>,
    pub everyday: Vec<everyday::Row>,
    /// The name of each function of 100 operations, and its seconds unoptimized and optimized.
    pub of_100_operations: Vec<(String, [f64; 2])>,
    pub builds: Builds,
}

impl Figures {
    pub fn measure() -> Result<Self> {
        eprintln!("timing the unoptimized analyzer");
        let unoptimized = Profile::Unoptimized.costs()?;
        eprintln!("timing the optimized analyzer");
        let optimized = Profile::Optimized.costs()?;
        eprintln!("timing builds");
        let builds = builds::measure()?;
        eprintln!("sampling errors");
        let rows = rows(&unoptimized, &optimized)?.into_iter();
        let (kernels, products) = rows.partition(|row| row.case.kernel.is_some());
        let seconds = |[name, ..]: [String; 3]| {
            let seconds = [&unoptimized, &optimized].map(|costs| costs[&name].seconds);
            (name, seconds)
        };
        Ok(Self {
            kernels,
            products,
            everyday: everyday::rows(&unoptimized)?,
            of_100_operations: case::of_100_operations().into_iter().map(seconds).collect(),
            builds,
        })
    }

    /// The name of a case of which a threshold is below the observed error.
    pub fn first_unsound(&self) -> Option<&str> {
        let is_unsound = |row: &&everyday::Row| {
            let mut thresholds = [row.proved, row.sampled].into_iter().flatten();
            thresholds.any(|threshold| row.observed.is_nan() || is_below(threshold, row.observed))
        };
        let mut rows = self.kernels.iter().chain(&self.products);
        let case = rows.find(|row| !row.is_sound()).map(|row| &*row.case.name);
        case.or_else(|| Some(self.everyday.iter().find(is_unsound)?.name))
    }
}

fn rows(unoptimized: &Costs, optimized: &Costs) -> Result<Vec<Row>> {
    let has_gappa = machine::version("gappa").is_some();
    let mut rows = Vec::new();
    for case in case::all() {
        let mut thresholds = [0.0; 3];
        for model in Model::ALL {
            let options = format!("{}, {}", case.dist, model.option());
            thresholds[model as usize] = analyze(&options, &case.source)?.threshold;
        }
        rows.push(Row {
            observed: sampling::errors(&case),
            limit: case
                .kernel
                .is_none()
                .then(|| sampling::inner_product_limit(&case)),
            thresholds,
            markov: by_paper(&case, "markov")?,
            central: by_paper(&case, "central")?,
            sampled: match case.kernel {
                Some(_) => Some(
                    analyze(
                        &format!(r#"{}, method = "sampled""#, case.dist),
                        &case.source,
                    )?
                    .threshold,
                ),
                None => None,
            },
            unoptimized: unoptimized[&case.name],
            optimized: optimized[&case.name],
            gappa_seconds: case
                .kernel
                .filter(|_| has_gappa)
                .map(gappa::seconds)
                .transpose()?,
            case,
        });
    }
    Ok(rows)
}

/// The threshold of one of the paper's methods, unless the case is beyond it.
fn by_paper(case: &Case, method: &str) -> Result<Option<f64>> {
    let options = format!(
        r#"{}, method = "{method}", {}"#,
        case.dist,
        Model::StoredLiterals.option()
    );
    match analyze(&options, &case.source) {
        Ok(report) => Ok(Some(report.threshold)),
        Err(error) => match error.downcast_ref() {
            Some(Error::UnsupportedByMethod { .. } | Error::PolynomialTooLarge) => Ok(None),
            _ => Err(error),
        },
    }
}

/// The seconds that each analyzer takes on the kernels, where they are known.
pub fn timings(kernels: &[Row]) -> Vec<(String, Vec<f64>)> {
    let column = |name: &str, seconds: &dyn Fn(&Row) -> Option<f64>| {
        let mut seconds: Vec<_> = kernels.iter().filter_map(seconds).collect();
        seconds.sort_by(f64::total_cmp);
        (name.to_owned(), seconds)
    };
    let mut timings = vec![
        column("probround, optimized", &|row| Some(row.optimized.seconds)),
        column("probround, unoptimized", &|row| {
            Some(row.unoptimized.seconds)
        }),
        column("Gappa (worst case only)", &|row| row.gappa_seconds),
    ];
    for (tool, (name, _)) in TOOLS.iter().enumerate() {
        timings.push(column(&format!("{name} (published)"), &|row| {
            row.case.published_seconds[tool]
        }));
    }
    timings.retain(|(_, seconds)| !seconds.is_empty());
    timings
}
