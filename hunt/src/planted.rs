//! Faults to plant in a copy of the product, to show that the hunt would find them.
//!
//! All are compiled in at once, each behind a test of an environment variable, so that the copy is
//! built only once. The checkout is never changed.

use crate::scratch::checkout;
use std::path::Path;
use std::{fs, io};

/// The variable that names the fault which is switched on.
pub(crate) const SWITCH: &str = "PROBROUND_PLANTED_FAULT";

/// The packages that make up the attribute, besides `probround` itself.
const PACKAGES: [&str; 3] = ["probround-core", "probround-macros", "probround-syntax"];

/// A wrong expression to put in place of a right one.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// What is wrong.
    pub name: &'static str,
    /// A file under the sources of one of the packages.
    file: &'static str,
    /// Text that the file has once, with the right expression between `«` and `»`.
    site: &'static str,
    wrong: &'static str,
}

macro_rules! faults {
    ($($name:literal in $file:literal: $site:literal => $wrong:literal;)*) => {
        &[$(Fault { name: $name, file: $file, site: $site, wrong: $wrong }),*]
    };
}

impl Fault {
    /// Every fault that can be planted.
    pub const ALL: &[Self] = faults! {
        "halved-rounding" in "numbers/format.rs": "let half_ulp = «power * self.epsilon»;" => "0.5 * power * self.epsilon";
        "no-underflow" in "numbers/format.rs": "if «half_ulp <= self.delta» {" => "false";
        "no-underflow-in-scaling" in "bound/rounding.rs": "«is_normal || quantum >= format.tiny»" => "true";
        "no-overflow" in "bound/rounding.rs": "if «!range.is_bounded()» {" => "{ if !range.is_bounded() { range = exact; } false }";
        "lax-exact-difference" in "bound/rounding.rs": "if «fits_a && fits_b» {" => "fits_a || fits_b";
        "exact-literals" in "bound/backward.rs": "add_up(rounding, «literals.mag()»)" => "0.0";
        "exact-inputs" in "tape/simplify.rs": "if «self.program.input_model == Inputs::Rounded»" => "false";
        "exact-library" in "function/library.rs": "absolute: «mul_up(self.ulps, spacing)»" => "0.25 * spacing";
        "flat-sine" in "function/unary.rs": "Self::Sin => (x.sin(), «x.cos()»)" => "x.cos().scale(0.8)";
        "no-flips" in "bound/branch.rs": "if «test.error_bound.absolute > 0.0» {" => "false";
        "arms-always-meet" in "bound/branch.rs": "|gap| «add_up(gap, arm_errors)»" => "arm_errors";
        "exact-first-arm" in "bound/branch.rs": "slot.is_traced |= «takes_a && takes_b»" => "false";
        "no-jumps" in "function/unary.rs": "jumps: «value.lo != value.hi»" => "false";
        "wide-ulps" in "bound/mod.rs": "let spacing = «format.ulp(least)»" => "2.0 * format.ulp(least)";
        "large-allowance" in "settings.rs": "(«1.0 - self.confidence - f64::EPSILON»).max" => "1.25 * (1.0 - self.confidence)";
        "thin-laplace-tail" in "distribution/law.rs": "«(Interval::point(self.offset) - z.abs())».exp()" => "(Interval::point(self.offset) - z.abs()).scale(1.25)";
        "random-ranges" in "distribution/mod.rs": "«!matches!(self.family, Family::Range { .. })»" => "true";
        "shared-inputs-independent" in "facts/sums.rs": "Some(«taken.trailing_ones()» as usize)" => "0";
        "largest-variance-only" in "facts/spread.rs": "variance: «add_up(a.variance, b.variance)»" => "greater(a.variance, b.variance)";
        "chosen-inputs-clear" in "facts/watch.rs": "Kind::Input => «!parts.is_random(index - tape.first_input())»" => "false";
        "wide-small-ball" in "facts/anti_concentration.rs": "rate: «div_up(per_width, speed)»" => "0.05 * per_width / speed";
        "any-part-within-whole" in "facts/structure.rs": "Interval::within(if «is_within» {" => "step.kind == Kind::Add || is_within";
        "short-lengths" in "bound/norm.rs": "(Kind::Square, _) => «a.error_bound.absolute»" => "0.5 * a.error_bound.absolute";
        "paper-large-allowance" in "paper/search.rs": "allowance: «add_down(self.allowance, -lost)»" => "(8.0 * self.allowance).min(0.999)";
        "skip-ignored" in "lower/iter.rs": "iter.skip(«self.count(count)? as i128»)" => "0";
    };

    /// `text` with the fault behind its switch.
    fn plant(&self, text: &str) -> Option<String> {
        let (before, rest) = self.site.split_once('«')?;
        let (right, after) = rest.split_once('»')?;
        let (site, name, wrong) = ([before, right, after].concat(), self.name, self.wrong);
        let switched = format!(
            "{before}(if crate::is_planted({name:?}) {{ {wrong} }} else {{ {right} }}){after}"
        );
        (text.matches(&site).count() == 1).then(|| text.replace(&site, &switched))
    }
}

/// Copies the attribute's packages to `copy`, and plants every fault there.
pub fn plant_faults(copy: &Path) -> io::Result<()> {
    if copy.exists() {
        fs::remove_dir_all(copy)?;
    }
    for part in ["Cargo.toml", "README.md", "docs", "examples", "src"]
        .iter()
        .chain(&PACKAGES)
    {
        copy_all(&checkout().join(part), &copy.join(part))?;
    }
    let sources = PACKAGES.map(|package| copy.join(package).join("src"));
    for fault in Fault::ALL {
        let mut files = sources.iter().map(|sources| sources.join(fault.file));
        let planted =
            files.find_map(|file| Some((fault.plant(&fs::read_to_string(&file).ok()?)?, file)));
        let (text, file) = planted.ok_or_else(|| {
            let Fault {
                name, file, site, ..
            } = fault;
            io::Error::other(format!(
                "{file} has changed: give the fault {name} another site than `{site}`"
            ))
        })?;
        fs::write(file, text)?;
    }
    let switch = format!(
        "fn is_planted(name: &str) -> bool {{
            static FAULT: std::sync::OnceLock<String> = std::sync::OnceLock::new();
            FAULT.get_or_init(|| std::env::var({SWITCH:?}).unwrap_or_default()) == name
        }}"
    );
    for root in sources.map(|sources| sources.join("lib.rs")) {
        fs::write(&root, fs::read_to_string(&root)? + &switch)?;
    }
    Ok(())
}

fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy_all(&from.join(&name), &to.join(&name))
        });
    }
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::copy(from, to).map(drop)
}
