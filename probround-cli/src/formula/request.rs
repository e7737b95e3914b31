//! Checks the flags of `analyze`, with the attribute's own parser.

use probround_core::Format;
use probround_syntax::options::Draw;
use probround_syntax::Options;

use super::shape::Shape;
use super::{number, precision};
use crate::args::Flags;
use crate::Failure;

/// The flags, checked.
pub struct Request {
    pub options: Options,
    /// The format that replaces each formula's own.
    pub format: Option<Format>,
    /// The family that replaces the one on each declared range.
    pub shape: Option<Shape>,
    pub laplace_scale: f64,
}

impl Request {
    /// What `--dist` gives `_`: the draw of every input that has no other.
    pub fn default_draw(&self) -> Option<&Draw> {
        let mut entries = self.options.dist.iter();
        entries
            .find(|entry| entry.place.is_default())
            .map(|entry| &entry.draw)
    }

    pub fn of(flags: &Flags) -> Result<Self, Failure> {
        let shape = |list: &String| Shape::named(list.trim());
        let lists = flags.dist.iter().filter(|list| shape(list).is_none());
        let lists: Vec<_> = lists
            .map(|list| list.trim().trim_end_matches(','))
            .filter(|list| !list.is_empty())
            .collect();
        let mut written = vec![("dist", format!("dist({})", lists.join(", ")))];
        let words = [
            ("level", &flags.level),
            ("error", &flags.error),
            ("inputs", &flags.inputs),
            ("literals", &flags.literals),
            ("effort", &flags.effort),
            ("method", &flags.method),
        ];
        for (key, value) in words {
            written.extend(
                value
                    .iter()
                    .map(|value| (key, format!("{key} = {:?}", value.to_lowercase()))),
            );
        }
        let numbers = [
            ("confidence", &flags.confidence),
            ("budget", &flags.budget),
            ("order", &flags.order),
            ("partitions", &flags.partitions),
            ("libm_ulps", &flags.libm_ulps),
        ];
        for (key, value) in numbers {
            // `.99` is a number to a shell's user, though not to Rust.
            written.extend(value.iter().map(|value| {
                (
                    key,
                    format!(
                        "{key} = {}{value}",
                        if value.starts_with('.') { "0" } else { "" }
                    ),
                )
            }));
        }
        Ok(Request {
            options: options(&written)?,
            format: chosen_format(flags)?,
            shape: flags.dist.iter().rev().find_map(shape),
            laplace_scale: read("laplace-scale", &flags.laplace_scale, positive)?.unwrap_or(0.01),
        })
    }
}

fn chosen_format(flags: &Flags) -> Result<Option<Format>, Failure> {
    let (epsilon, delta) = (
        read("epsilon", &flags.epsilon, size)?,
        read("delta", &flags.delta, size)?,
    );
    let Some((epsilon, delta)) = epsilon.zip(delta) else {
        return read("precision", &flags.precision, format);
    };
    let demand = "`--epsilon` must be over 0 and at most 1/4, and `--delta` at least 0 and under 1";
    Format::custom(epsilon, delta)
        .map(Some)
        .ok_or_else(|| Failure(demand.to_owned()))
}

/// The value of a flag, if it was given.
fn read<T, E: std::fmt::Display>(
    flag: &str,
    text: &Option<String>,
    parse: fn(&str) -> Result<T, E>,
) -> Result<Option<T>, Failure> {
    let value = text.as_deref().map(|text| {
        parse(text)
            .map_err(|cause| Failure(format!("invalid value '{text}' for `--{flag}`: {cause}")))
    });
    value.transpose()
}

/// Parses the options with one more each time, so that a fault is blamed on the flag that brings it.
fn options(written: &[(&str, String)]) -> Result<Options, Failure> {
    let up_to = |last: usize| {
        let invalid = |cause: &str| {
            Failure(format!(
                "invalid `--{}`: {cause}",
                written[last].0.replace('_', "-")
            ))
        };
        let texts: Vec<_> = written[..=last]
            .iter()
            .map(|(_, text)| text.as_str())
            .collect();
        let tokens = texts
            .join(",")
            .parse()
            .map_err(|_| invalid("a bracket or a quote is unmatched, or a number is malformed"))?;
        Options::parse(tokens).map_err(|error| invalid(&error.to_string()))
    };
    (1..written.len()).try_fold(up_to(0)?, |_, last| up_to(last))
}

fn format(text: &str) -> Result<Format, &'static str> {
    precision::format(&text.to_lowercase())
        .ok_or("expected f16, bf16, f32 or f64; `--epsilon` and `--delta` give any other format")
}

fn size(text: &str) -> Result<f64, String> {
    let power = text.strip_prefix("2^").or(text.strip_prefix("2**"));
    let text = power.map_or(text.to_owned(), |exponent| {
        format!("0x1p{}", exponent.trim_matches(['(', ')']))
    });
    let exact = number::parse(&text).map_err(|error| error.to_string())?;
    // Half the least double, which is the delta of f64, must not become zero.
    let is_lost = exact.to_f64() == 0.0 && num_traits::Signed::is_positive(exact.as_ratio());
    Ok(if is_lost {
        f64::from_bits(1)
    } else {
        exact.to_f64()
    })
}

fn positive(text: &str) -> Result<f64, String> {
    size(text).and_then(|size| {
        if size > 0.0 && size.is_finite() {
            Ok(size)
        } else {
            Err("it must be over 0 and finite".to_owned())
        }
    })
}
