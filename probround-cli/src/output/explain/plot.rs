//! The plot of threshold against confidence, as SVG.

use probround_core::{ErrorUnit, Report};
use probround_syntax::figure;

use crate::check::Errors;

/// The picture is drawn for a wide screen and for a phone, since text that is scaled down cannot be read.
const WIDTHS: [(&str, f64); 2] = [("wide", 860.0), ("narrow", 350.0)];
/// The edges of the plotting area, in a picture that is 380 high.
const LEFT: f64 = 76.0;
const RIGHT_MARGIN: f64 = 40.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 330.0;
/// The room for one label on the horizontal axis.
const LABEL_WIDTH: f64 = 78.0;
/// The sampled curve ends where fewer draws than this lie beyond it.
const LEAST_TAIL: f64 = 10.0;
const SAMPLED_POINTS: u32 = 120;

/// The number of nines in a confidence, which is what the horizontal axis counts.
fn nines(confidence: f64) -> f64 {
    -(1.0 - confidence).log10()
}

/// Two logarithmic axes.
struct Axes {
    nines: (f64, f64),
    decades: (f64, f64),
    right: f64,
}

impl Axes {
    fn x(&self, nines: f64) -> f64 {
        LEFT + (self.right - LEFT) * (nines - self.nines.0) / (self.nines.1 - self.nines.0)
    }

    fn y(&self, error: f64) -> f64 {
        BOTTOM
            - (BOTTOM - TOP) * (error.log10() - self.decades.0) / (self.decades.1 - self.decades.0)
    }

    fn rule(&self, class: &str, error: f64) -> String {
        format!(
            "<path class=\"{class}\" d=\"M{LEFT} {:.1}H{}\"/>\n",
            self.y(error),
            self.right
        )
    }

    fn curve(&self, class: &str, points: &[(f64, f64)]) -> String {
        let points: Vec<_> = points
            .iter()
            .map(|&(confidence, error)| {
                format!("{:.1},{:.1}", self.x(nines(confidence)), self.y(error))
            })
            .collect();
        format!(
            "<polyline class=\"{class}\" points=\"{}\"/>\n",
            points.join(" ")
        )
    }

    /// A dot for each threshold, and a large one at the function's own confidence.
    fn dots(&self, thresholds: &[(f64, f64)], own: f64) -> String {
        let dot = |&(confidence, threshold): &(f64, f64)| {
            let (x, y) = (self.x(nines(confidence)), self.y(threshold));
            let radius = if confidence == own { 7 } else { 3 };
            let title = format!(
                "{} at {}",
                figure::upper(threshold),
                figure::percent(confidence)
            );
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"><title>{title}</title></circle>\n")
        };
        thresholds.iter().map(dot).collect()
    }

    fn grid(&self) -> String {
        let mut svg = String::new();
        let every = (self.nines.1 * LABEL_WIDTH / (self.right - LEFT)).ceil() as usize;
        let all_nines = (every..=self.nines.1.round() as usize)
            .step_by(every)
            .map(|count| format!("0.{}", "9".repeat(count)));
        for confidence in all_nines.filter_map(|text| text.parse().ok()).chain([0.5]) {
            let (x, label) = (self.x(nines(confidence)), figure::percent(confidence));
            svg += &format!("<path class=\"grid\" d=\"M{x:.1} {TOP}V{BOTTOM}\"/><text x=\"{x:.1}\" y=\"350\">{label}</text>\n");
        }
        let height = self.decades.1 - self.decades.0;
        let digits: &[u8] = if height < 3.0 { &[1, 2, 5] } else { &[1] };
        for decade in (self.decades.0.floor() as i32..=self.decades.1 as i32)
            .step_by((height / 8.0).ceil() as usize)
        {
            for error in digits
                .iter()
                .filter_map(|digit| format!("{digit}e{decade}").parse::<f64>().ok())
            {
                if (self.decades.0..=self.decades.1).contains(&error.log10()) {
                    let (y, label) = (self.y(error) + 4.0, figure::plain(error));
                    svg += &format!(
                        "{}<text class=\"tick\" x=\"68\" y=\"{y:.1}\">{label}</text>\n",
                        self.rule("grid", error)
                    );
                }
            }
        }
        svg
    }
}

/// The plot with its legend.
pub fn figure(
    curve: &[(f64, f64)],
    report: &Report,
    budget: Option<f64>,
    errors: Option<&Errors>,
) -> String {
    let can_show = |error: &f64| *error > 0.0 && error.is_finite();
    let span = curve.iter().fold((nines(0.5), 6.0f64), |(lo, hi), point| {
        (lo.min(nines(point.0)), hi.max(nines(point.0)))
    });
    let thresholds: Vec<_> = curve
        .iter()
        .copied()
        .filter(|point| can_show(&point.1))
        .collect();
    let mut sampled = errors
        .map(|errors| quantiles(errors, span))
        .unwrap_or_default();
    sampled.retain(|point| can_show(&point.1));
    let (budget, worst_case) = (budget.filter(can_show), report.worst_case.filter(can_show));
    if thresholds.is_empty() {
        return "<p>No threshold is over zero and finite, so there is nothing to plot.</p>\n"
            .to_owned();
    }
    let decades = thresholds
        .iter()
        .chain(&sampled)
        .map(|point| point.1)
        .chain(budget)
        .chain(worst_case)
        .map(f64::log10);
    let (lo, hi) = decades.fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), decade| {
        (lo.min(decade), hi.max(decade))
    });
    let margin = (0.05 * (hi - lo)).max(0.25);
    let (class, name) = match report.sampling {
        Some(_) => ("estimated", "sampled threshold"),
        None => ("proved", "proved threshold"),
    };
    let unit = match report.unit {
        ErrorUnit::Relative => "relative error",
        ErrorUnit::Ulps => "error in ulps",
        _ => "absolute error",
    };
    let draws = errors.filter(|_| !sampled.is_empty()).map(Errors::samples);
    let rules = [
        ("worst", "worst case", worst_case),
        ("budget", "budget", budget),
    ];
    let picture = |(screen, width): (&str, f64)| {
        let axes = Axes {
            nines: span,
            decades: (lo - margin, hi + margin),
            right: width - RIGHT_MARGIN,
        };
        let mut svg = axes.grid();
        svg.extend(draws.map(|_| axes.curve("sampled", &sampled)));
        svg.extend(
            rules
                .iter()
                .filter_map(|&(class, _, level)| Some(axes.rule(class, level?))),
        );
        svg += &axes.curve(class, &thresholds);
        svg += &axes.dots(&thresholds, report.confidence);
        format!(
            "<svg class=\"{screen}\" viewBox=\"0 0 {width} 380\" role=\"img\" aria-label=\"The {unit} against confidence\">\n{svg}\
             <text x=\"{}\" y=\"374\">confidence</text><text transform=\"translate(13 172) rotate(-90)\">{unit}</text>\n</svg>\n",
            (LEFT + axes.right) / 2.0,
        )
    };
    let key = |class: &str, name: &str| format!("<span class=\"{class}\">{name}</span> ");
    let mut legend = key(class, name);
    legend.extend(draws.map(|draws| key("sampled", &format!("error in {draws} draws"))));
    legend.extend(
        rules
            .iter()
            .filter_map(|(class, name, level)| level.map(|_| key(class, name))),
    );
    format!(
        "<figure>\n<figcaption>{legend}</figcaption>\n{}</figure>\n",
        WIDTHS.map(picture).concat()
    )
}

fn quantiles(errors: &Errors, (first, last): (f64, f64)) -> Vec<(f64, f64)> {
    let last = last.min((errors.samples() as f64 / LEAST_TAIL).log10());
    let steps = (0..=SAMPLED_POINTS)
        .filter(|_| last > first)
        .map(|step| f64::from(step) / f64::from(SAMPLED_POINTS));
    let confidences = steps.map(|step| 1.0 - 10f64.powf(-(first + step * (last - first))));
    confidences
        .map(|confidence| (confidence, errors.quantile(confidence)))
        .collect()
}
