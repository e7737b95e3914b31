//! The list of faults: `name in file: site => wrong expression`.
//!
//! `by text` after the file spares the hunt the functions whose source lacks that text.

use super::{Fault, Witness};

macro_rules! faults {
    ($witness:ident($common:literal) => $(
        $name:literal in $file:literal $(by $text:literal)?: $site:literal => $wrong:literal;
    )*) => {
        &[$(Fault {
            name: $name,
            file: $file,
            site: $site,
            wrong: $wrong,
            witness: Witness::$witness(concat!($common $(, $text)?)),
        }),*]
    };
}

pub(super) const ALL: &[&[Fault]] = &[
    ANYWHERE,
    IN_RUNNING_SUMS,
    IN_RESIDUALS,
    IN_PROBABILITIES,
    IN_SAMPLING,
    IN_THE_PROOF_OF_CANCELLATION,
];

const ANYWHERE: &[Fault] = faults! { Function("") =>
    "halved-rounding" in "numbers/format.rs": "let half_ulp = «power * self.epsilon»;" => "0.5 * power * self.epsilon";
    "no-underflow" in "numbers/format.rs": "if «half_ulp <= self.delta» {" => "false";
    "no-underflow-in-scaling" in "bound/rounding.rs": "«is_normal || quantum >= format.tiny»" => "true";
    "no-overflow" in "bound/rounding.rs" by "e38": "if «!range.is_bounded()» {" => "{ if !range.is_bounded() { range = exact; } false }";
    "lax-exact-difference" in "bound/rounding.rs": "if «fits_a && fits_b» {" => "fits_a || fits_b";
    "exact-literals" in "bound/backward.rs": "add_up(rounding, «(literals + factor * last).mag()»)" => "0.0";
    "exact-inputs" in "tape/simplify/mod.rs" by "rounded": "if «self.program.input_model == Inputs::Rounded»" => "false";
    "exact-library" in "function/library.rs": "absolute: «mul_up(self.ulps, spacing)»" => "0.25 * spacing";
    "flat-sine" in "function/unary.rs" by "sin(": "Self::Sin => (x.sin(), «x.cos()»)" => "x.cos().scale(0.8)";
    "no-flips" in "bound/branch.rs" by "shape: pieces": "takes_b && «test.error_bound.absolute > 0.0»;" => "false";
    "arms-always-meet" in "bound/branch.rs" by "shape: pieces": "lesser(apart, «add_up(gap, arm_errors)»)" => "arm_errors";
    "exact-first-arm" in "bound/branch.rs" by "if ": "slot.is_traced |= «takes_a && takes_b»" => "false";
    "no-jumps" in "function/unary.rs" by "floor": "jumps: «value.lo != value.hi»" => "false";
    "wide-ulps" in "bound/outputs.rs" by "ulps": "let spacing = «format.ulp(least)»" => "2.0 * format.ulp(least)";
    "large-allowance" in "settings.rs": "(«1.0 - self.confidence - f64::EPSILON»).max" => "1.25 * (1.0 - self.confidence)";
    "thin-laplace-tail" in "distribution/law.rs" by "laplace": "«(Interval::point(self.offset) - z.abs())».exp()" => "(Interval::point(self.offset) - z.abs()).scale(1.25)";
    "random-ranges" in "distribution/mod.rs" by "range(": "«!matches!(self.family, Family::Range { .. })»" => "true";
    "shared-inputs-independent" in "facts/sums.rs" by "shape: shared input": "Some(«taken.trailing_ones()» as usize)" => "0";
    "largest-variance-only" in "form/spread.rs" by "xs1": "variance: «add_up(a.variance, b.variance)»" => "greater(a.variance, b.variance)";
    "chosen-inputs-clear" in "facts/small_ball/watch.rs" by "range(": "Kind::Input => «!parts.is_random(index - tape.first_input())»" => "false";
    "wide-small-ball" in "facts/small_ball/slope.rs": "rate: «div_up(per_width, speed)»" => "0.05 * per_width / speed";
    "any-part-within-whole" in "facts/algebra/holder.rs" by "xs1": "filter(|_| «rest.lo >= 0.0» &&" => "true";
    "uncompounded-errors" in "facts/scaled_errors/error.rs" by "xs1": "self.relative = «compounded(self.relative, rounding.relative)»" => "greater(self.relative, rounding.relative)";
    "wide-directions" in "facts/small_ball/direction.rs" by "xs1": "«Interval::point(allowed).ln()» - log_height" => "Interval::point(20.0 * allowed).ln()";
    "short-lengths" in "bound/root.rs" by "sqrt": "Kind::Unary(Unary::Powi(2)) => «a.error_bound.absolute»" => "0.5 * a.error_bound.absolute";
    "paper-large-allowance" in "paper/search.rs" by "central": "allowance: «add_down(self.allowance, -lost)»" => "(8.0 * self.allowance).min(0.999)";
    "skip-ignored" in "lower/library/adapt.rs" by ".skip(": "iter.skip(«self.count(count)? as i128»)" => "0";
};

const IN_RUNNING_SUMS: &[Fault] = faults! { Function("shape: running sum") =>
    "sum-unbiased" in "cancellation/martingale.rs": "mean: «mul_up(mean, spacing)»," => "0.0";
    "sum-narrow" in "cancellation/martingale.rs": "add_up(self.mean, «add_up(deviation.hi, skew)»)" => "0.1 * deviation.hi";
    "sum-exact-terms" in "cancellation/mod.rs": "Term::Step(step) => «slots[step].error_bound»," => "ErrorBound::NONE";
};

const IN_RESIDUALS: &[Fault] = faults! { Function("shape: residual") =>
    "residual-of-either-sign" in "bound/residual.rs": "is_product && «is_negated» &&" => "true";
    "residual-of-any-product" in "bound/residual.rs": "«factors == (a, b)» ||" => "factors.0 == a";
};

const IN_PROBABILITIES: &[Fault] = faults! { Function(r#""probability""#) =>
    "probability-free-facts" in "auto/probability.rs": "chance: «add_up(lost, failing)»" => "add_up(0.5 * lost, failing)";
    "probability-light-cells" in "auto/probability.rs": "add_up(failing, «cells.masses[cell]»)" => "0.5 * cells.masses[cell]";
};

const IN_SAMPLING: &[Fault] = faults! { Function(r#""sampled""#) =>
    "sampled-low-rank" in "sampled/mod.rs": "rank(sampling.draws, «settings.allowance()», sampling.risk)" => "1.5 * settings.allowance()";
    "sampled-few-failures" in "sampled/mod.rs": "upper_limit(«failures», sampling" => "failures / 2";
};

const IN_THE_PROOF_OF_CANCELLATION: &[Fault] = faults! { Test("cancellation") =>
    "cancel-mean" in "cancellation/martingale.rs": "mul_up(variation, «1.0 / 16.0»)" => "1.0 / 18.0";
    "cancel-lost-mean" in "cancellation/martingale.rs": "mul_up(level.lost, «0.5»)" => "0.45";
    "cancel-variance" in "cancellation/martingale.rs": "div_up(1.0, «12.0»)" => "13.0";
    "cancel-lost-variance" in "cancellation/martingale.rs": "div_up(lost, «6.0»)" => "7.0";
    "cancel-rough-variance" in "cancellation/martingale.rs": "div_up(variation, «60.0»)" => "70.0";
    "cancel-worst-variance" in "cancellation/martingale.rs": "excess), «0.25»)" => "0.2";
    "cancel-largest" in "cancellation/martingale.rs": "largest: mul_up(«0.5», spacing)" => "0.45";
    "cancel-stretch" in "cancellation/martingale.rs": "mul_up(«STRETCH», level.variation)" => "1.0";
    "cancel-most-relative" in "cancellation/martingale.rs": "error.relative <= «MOST_RELATIVE»" => "0.01";
    "cancel-binade" in "cancellation/martingale.rs": "add_up(size, «2.0» * farthest)" => "1.0";
    "cancel-input-once" in "cancellation/martingale.rs": "add_up(distance.relative, «input_error.relative»)" => "0.0";
    "cancel-residue-once" in "cancellation/martingale.rs": "add_up(distance.residue, «input_error.residue»)" => "0.0";
    "cancel-deviation" in "cancellation/martingale.rs": "mul_up(«2.0» * rarity" => "1.8";
    "cancel-skew" in "cancellation/martingale.rs": "rarity), «3.0»)" => "4.0";
    "cancel-ways" in "cancellation/martingale.rs": "Interval::point(«WAYS_TO_FAIL»)" => "2.0";
    "cancel-several-sums" in "cancellation/mod.rs": "Interval::point(«sums.len() as f64»)" => "1.0";
    "cancel-free-facts" in "cancellation/mod.rs": "add_down(allowance, «-facts.lost»)" => "0.0";
    "cancel-ranges" in "cancellation/terms.rs": "if «self.is_chosen[addition.step]» ||" => "false";
    "cancel-stale-inputs" in "cancellation/terms.rs": "is_fresh &= «!self.is_read(input)»" => "true";
    "cancel-input-twice" in "cancellation/terms.rs": "if «self.fresh_inputs.contains(&index)» {" => "false";
    "cancel-peak" in "cancellation/variable/input.rs": "mul_up(«2.0» * peaks" => "1.8";
    "cancel-arcsine" in "cancellation/variable/input.rs": "Family::Arcsine { .. } => «2.0»," => "1.0";
    "cancel-tails" in "cancellation/variable/input.rs": "let whole = «law.probability(part).lo»;" => "1.0";
    "cancel-logarithm" in "cancellation/variable/mod.rs": "add_up(«1.0», div_up(1.0, share))" => "0.0";
    "cancel-small-factors" in "cancellation/variable/mod.rs": "add_up(level.lost, «mul_up(cut, level.variation)»)" => "0.5 * share";
    "cancel-crossed-mean" in "cancellation/variable/mod.rs": "mul_up(«2.0», (smooth.mean" => "1.5";
    "cancel-clipped" in "cancellation/variable/mod.rs": "if «!is_idle(level.range)» {" => "{ level.range = pick(level.range, other.range); false }";
    "cancel-stretches" in "cancellation/variable/function.rs": "add_up(«1.0», stretches.count)" => "0.0";
    "cancel-gaps" in "cancellation/variable/function.rs": "mul_up(«0.5», self.variation)" => "0.4";
    "cancel-wave-slope" in "cancellation/variable/function.rs": "mul_down(«0.8», margin)" => "1.0";
    "cancel-wave-count" in "cancellation/variable/function.rs": "range.diameter(), «3.0»)" => "4.0";
    "cancel-square" in "cancellation/variable/function.rs": "add_up(«2.0», error.relative)" => "1.5";
};
