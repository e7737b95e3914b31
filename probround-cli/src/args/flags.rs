//! The attribute's options as flags of `analyze`, still as text.

use clap::Args;

#[derive(Debug, Default, Args)]
pub struct Flags {
    /// Distributions as in the attribute, 'x = uniform(-1, 1), y = 2', with `_` for every input
    /// that has no range; or one family such as 'normal' for every declared range; may be repeated
    #[arg(long, value_name = "LIST")]
    pub dist: Vec<String>,
    /// The probability with which the threshold holds; 1 gives the worst case [default: 0.99]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    pub confidence: Option<String>,
    /// The largest threshold allowed
    #[arg(long, value_name = "ERROR", allow_negative_numbers = true)]
    pub budget: Option<String>,
    /// How an exceeded budget is shown: deny or warn [default: deny]
    #[arg(long)]
    pub level: Option<String>,
    /// The unit: absolute, relative, ulps, or probability for the chance of a wrong answer [default: absolute]
    #[arg(long, value_name = "UNIT")]
    pub error: Option<String>,
    /// exact, or rounded to count the rounding of each input [default: exact]
    #[arg(long, value_name = "MEANING")]
    pub inputs: Option<String>,
    /// written, or stored for a literal to mean its float [default: written]
    #[arg(long, value_name = "MEANING")]
    pub literals: Option<String>,
    /// auto, sampled, markov or central [default: auto]
    #[arg(long)]
    pub method: Option<String>,
    /// The moment that markov and central use
    #[arg(long, value_name = "N")]
    pub order: Option<String>,
    /// The parts into which central cuts each range
    #[arg(long, value_name = "N")]
    pub partitions: Option<String>,
    /// quick, normal or thorough [default: normal]
    #[arg(long)]
    pub effort: Option<String>,
    /// The accuracy assumed of sin, exp and the like [default: a table]
    #[arg(long, value_name = "ULPS", alias = "libm_ulps")]
    pub libm_ulps: Option<String>,
    /// f16, bf16, f32 or f64 [default: f32, or what an FPCore program says]
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["epsilon", "delta"])]
    pub precision: Option<String>,
    /// Another format, whose rounding moves x by at most EPSILON * |x| + DELTA; 2^-24 is a number too
    #[arg(long, requires = "delta")]
    pub epsilon: Option<String>,
    /// The absolute part of that format's rounding error
    #[arg(long, requires = "epsilon")]
    pub delta: Option<String>,
    /// The scale of the Laplace distribution `E` [default: 0.01]
    #[arg(long, value_name = "SCALE")]
    pub laplace_scale: Option<String>,
}
