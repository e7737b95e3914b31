//! A distribution as it is written: `normal(0, 1).within(-3, 3)`.

use super::number::Number;
use super::{ungrouped, Consts};
use crate::diagnostic::Diagnostic;
use probround_core::{Distribution, DistributionError, Family};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, ExprMethodCall, Token};

/// A family's name, the names of its parameters, and its constructor.
type Spelling = (&'static str, &'static [&'static str], fn(&[f64]) -> Family);

const FAMILIES: [Spelling; 9] = [
    ("uniform", &["lo", "hi"], |p| Family::Uniform {
        lo: p[0],
        hi: p[1],
    }),
    ("normal", &["mean", "sd"], |p| Family::Normal {
        mean: p[0],
        sd: p[1],
    }),
    ("laplace", &["mean", "scale"], |p| Family::Laplace {
        mean: p[0],
        scale: p[1],
    }),
    ("exponential", &["rate"], |p| Family::Exponential {
        rate: p[0],
    }),
    ("rayleigh", &["scale"], |p| Family::Rayleigh { scale: p[0] }),
    ("arcsine", &["lo", "hi"], |p| Family::Arcsine {
        lo: p[0],
        hi: p[1],
    }),
    ("log_uniform", &["lo", "hi"], |p| Family::LogUniform {
        lo: p[0],
        hi: p[1],
    }),
    ("log_normal", &["mu", "sigma"], |p| Family::LogNormal {
        mu: p[0],
        sigma: p[1],
    }),
    ("range", &["lo", "hi"], |p| Family::Range {
        lo: p[0],
        hi: p[1],
    }),
];

/// Tells `normal(0, 1).within(0, 1)` and its misspellings from `90f32.to_radians()`.
pub(super) fn is_meant_as_distribution(written: &Expr) -> bool {
    match ungrouped(written) {
        Expr::MethodCall(call) => {
            call.method == "within" || is_meant_as_distribution(&call.receiver)
        }
        Expr::Unary(unary) => is_meant_as_distribution(&unary.expr),
        Expr::Binary(binary) => {
            is_meant_as_distribution(&binary.left) || is_meant_as_distribution(&binary.right)
        }
        other => matches!(other, Expr::Call(_) | Expr::Range(_)),
    }
}

pub(super) fn parse(written: &Expr, consts: &Consts) -> Result<Distribution, Diagnostic> {
    match ungrouped(written) {
        Expr::Call(call) => untruncated(call, consts),
        Expr::MethodCall(call) => truncated(call, consts),
        other @ (Expr::Unary(_) | Expr::Binary(_)) => {
            Err(Diagnostic::at(other, "a distribution takes no arithmetic")
                .help("shift and scale its parameters instead"))
        }
        other => Err(Diagnostic::at(other, "expected a distribution")
            .help("write `uniform(lo, hi)`, or `range(lo, hi)` if only the ends are known")),
    }
}

fn family(name: &Expr) -> Option<Spelling> {
    let Expr::Path(name) = ungrouped(name) else {
        return None;
    };
    FAMILIES
        .into_iter()
        .find(|(known, ..)| name.path.is_ident(known))
}

fn untruncated(call: &ExprCall, consts: &Consts) -> Result<Distribution, Diagnostic> {
    let Some((name, parameters, construct)) = family(&call.func) else {
        let written = call.func.to_token_stream().to_string();
        let meant = if written.to_lowercase().starts_with("gauss") {
            "normal"
        } else {
            &written
        };
        if written == "unit" {
            return Err(Diagnostic::at(call, "`unit()` cannot be truncated")
                .help("to keep a part of the sphere, draw a `unit()` and change it in `args`"));
        }
        let mut known = FAMILIES.map(|(name, ..)| name).to_vec();
        known.push("unit");
        return Err(
            Diagnostic::at(&call.func, format!("unknown distribution `{written}`"))
                .suggest(meant, &known),
        );
    };
    checked(call, name, parameters, &call.args, consts, &|values| {
        Distribution::new(construct(values))
    })
}

fn truncated(call: &ExprMethodCall, consts: &Consts) -> Result<Distribution, Diagnostic> {
    let untruncated = parse(&call.receiver, consts)?;
    if call.method != "within" {
        let message = format!("a distribution has no method `{}`", call.method);
        return Err(Diagnostic::at(&call.method, message).help("`.within(lo, hi)` truncates it"));
    }
    checked(
        &call.method,
        "within",
        &["lo", "hi"],
        &call.args,
        consts,
        &|ends| untruncated.within(ends[0], ends[1]),
    )
}

/// Evaluates the arguments of `call` for `construct`, and points any error at those that cause it.
fn checked(
    call: &dyn ToTokens,
    name: &str,
    parameters: &[&str],
    arguments: &Punctuated<Expr, Token![,]>,
    consts: &Consts,
    construct: &dyn Fn(&[f64]) -> Result<Distribution, DistributionError>,
) -> Result<Distribution, Diagnostic> {
    if let Some(named) = arguments
        .iter()
        .find(|argument| matches!(argument, Expr::Assign(_)))
    {
        return Err(
            Diagnostic::at(named, "parameters go by position, not by name")
                .help(format!("write `{name}({})`", parameters.join(", "))),
        );
    }
    if arguments.len() != parameters.len() {
        return Err(wrong_arity(call, name, parameters));
    }
    let (mut nearest, mut covering) = (Vec::new(), Vec::new());
    for (argument, parameter) in arguments.iter().zip(parameters) {
        let number = Number::of(argument, consts)?;
        nearest.push(number.to_f64());
        // An end that is no double must still leave out no float that a draw can become.
        covering.push(match (&number, *parameter) {
            (Number::Finite(end), "lo") if end.to_f64().is_finite() => end.lower_end(consts.inputs),
            (Number::Finite(end), "hi") if end.to_f64().is_finite() => end.upper_end(consts.inputs),
            _ => number.to_f64(),
        });
    }
    construct(&nearest)
        .and_then(|_| construct(&covering))
        .map_err(|error| {
            let parameter = |position: usize, demand: &str| {
                let message = format!("`{}` of `{name}` must be {demand}", parameters[position]);
                Diagnostic::at(&arguments[position], message)
            };
            let all = Diagnostic::at(arguments, error.to_string());
            match error {
                DistributionError::NotFinite(position) => parameter(position, "finite"),
                DistributionError::NotPositive(position) => {
                    parameter(position, "greater than zero")
                }
                DistributionError::Reversed => {
                    all.help(format!("swap them: it is `{name}(lo, hi)`"))
                }
                DistributionError::Empty => {
                    all.help("to fix an input, write a plain number: `x = 1.0`")
                }
                _ => all,
            }
        })
}

/// Refuses the name of a distribution that stands alone.
pub(super) fn check_not_bare(written: &Expr) -> Result<(), Diagnostic> {
    match family(written) {
        Some((name, parameters, _)) => Err(wrong_arity(written, name, parameters)),
        None => Ok(()),
    }
}

fn wrong_arity(written: &dyn ToTokens, name: &str, parameters: &[&str]) -> Diagnostic {
    let count = if parameters.len() == 1 {
        "one parameter"
    } else {
        "two parameters"
    };
    Diagnostic::at(written, format!("`{name}` takes {count}"))
        .help(format!("write `{name}({})`", parameters.join(", ")))
}
