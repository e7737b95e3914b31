//! The figures as an SVG picture: tightness on the left, time on the right.

use crate::case::TOOLS;
use crate::figure::{duration, geometric_mean};
use crate::measure::{timings, Row};
use crate::sampling::Model;

const WIDTH: f64 = 960.0;
const HEIGHT: f64 = 380.0;
/// Both panels lie between these heights.
const TOP: f64 = 64.0;
const BOTTOM: f64 = 324.0;

const INK: &str = "#24292f";
const FAINT: &str = "#6e7781";
const GRID: &str = "#e4e7eb";
/// From Okabe and Ito's palette, which people with colour blindness can tell apart.
const OURS: &str = "#0072b2";
const THEIRS: [&str; 3] = ["#d55e00", "#009e73", "#cc79a7"];

pub fn svg(kernels: &[Row]) -> String {
    let mut canvas = Canvas(Vec::new());
    canvas.tightness(kernels, 56.0, 450.0);
    canvas.time(kernels, 660.0, 936.0);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' font-size='12'>\n\
         <title>Tightness and time of probround and of published tools</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n{}\n</svg>\n",
        canvas.0.join("\n")
    )
}

/// Places `value` on a logarithmic axis that takes `values` to `pixels`, or at the nearer end.
fn place(value: f64, values: [f64; 2], pixels: [f64; 2]) -> f64 {
    let fraction = (value / values[0]).ln() / (values[1] / values[0]).ln();
    pixels[0] + fraction.clamp(0.0, 1.0) * (pixels[1] - pixels[0])
}

/// The elements drawn so far.
struct Canvas(Vec<String>);

impl Canvas {
    fn text(&mut self, (x, y): (f64, f64), anchor: &str, colour: &str, text: &str) {
        self.0.push(format!(
            "<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='{colour}'>{text}</text>"
        ));
    }

    fn heading(&mut self, x: f64, title: &str, subtitle: &str) {
        self.0.push(format!(
            "<text x='{x}' y='26' font-size='15' font-weight='bold' fill='{INK}'>{title}</text>"
        ));
        self.text((x, 44.0), "start", FAINT, subtitle);
    }

    fn line(&mut self, points: &[(f64, f64)], colour: &str, width: f64) {
        let points: Vec<_> = points
            .iter()
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        let points = points.join(" ");
        self.0.push(format!(
            "<polyline points='{points}' fill='none' stroke='{colour}' stroke-width='{width}'/>"
        ));
    }

    /// Each tool's ratios of threshold to observed error, in rising order.
    fn tightness(&mut self, kernels: &[Row], left: f64, right: f64) {
        self.heading(
            left - 36.0,
            "Threshold over the observed 99% error",
            "Lower is tighter; below 1× is unsound. Means are geometric.",
        );
        let height = |ratio| place(ratio, [0.3, 100.0], [BOTTOM, TOP]);
        for ratio in [0.3, 1.0, 3.0, 10.0, 30.0, 100.0] {
            let (y, colour) = (height(ratio), if ratio == 1.0 { FAINT } else { GRID });
            self.line(&[(left, y), (right, y)], colour, 1.0);
            let sign = if y == TOP { "≥" } else { "" };
            self.text(
                (left - 6.0, y + 4.0),
                "end",
                FAINT,
                &format!("{sign}{ratio}×"),
            );
        }
        let across = |fraction: f64| left + fraction * (right - left);
        for percent in [0.0, 25.0, 50.0, 75.0, 100.0] {
            self.text(
                (across(percent / 100.0), BOTTOM + 18.0),
                "middle",
                FAINT,
                &format!("{percent}%"),
            );
        }
        self.text(
            (across(0.5), BOTTOM + 38.0),
            "middle",
            FAINT,
            "each tool's cases, from its tightest to its loosest",
        );

        self.0.push(format!(
            "<rect x='{left}' y='{}' width='270' height='70' fill='white'/>",
            TOP + 2.0
        ));
        let ours: Vec<_> = kernels
            .iter()
            .map(|row| row.looseness(Model::Default))
            .collect();
        let mut series = vec![("probround", OURS, ours)];
        for (tool, (name, _)) in TOOLS.into_iter().enumerate() {
            let ratios = kernels
                .iter()
                .filter_map(|row| row.published_looseness(tool));
            series.push((name, THEIRS[tool], ratios.collect()));
        }
        for (index, (name, colour, mut ratios)) in series.into_iter().enumerate().rev() {
            ratios.sort_by(f64::total_cmp);
            let last = (ratios.len() - 1) as f64;
            let point = |(rank, &ratio)| (across(rank as f64 / last), height(ratio));
            let width = if colour == OURS { 3.0 } else { 1.8 };
            self.line(
                &ratios.iter().enumerate().map(point).collect::<Vec<_>>(),
                colour,
                width,
            );
            let y = TOP + 16.0 + 16.0 * index as f64;
            self.line(
                &[(left + 8.0, y - 4.0), (left + 28.0, y - 4.0)],
                colour,
                width,
            );
            let label = format!(
                "{name}: mean {:.1}× on {} cases",
                geometric_mean(&ratios),
                ratios.len()
            );
            self.text((left + 34.0, y), "start", INK, &label);
        }
    }

    /// A dot for each case on a line for each tool, with the median marked.
    fn time(&mut self, kernels: &[Row], left: f64, right: f64) {
        self.heading(
            left - 160.0,
            "Time for one kernel",
            "Medians are marked. Published times are from another machine.",
        );
        let across = |seconds| place(seconds, [1e-4, 1e5], [left, right]);
        for (seconds, label) in [(1e-3, "1 ms"), (1.0, "1 s"), (1e3, "1000 s")] {
            let x = across(seconds);
            self.line(&[(x, TOP), (x, BOTTOM)], GRID, 1.0);
            self.text((x, BOTTOM + 18.0), "middle", FAINT, label);
        }
        let timings = timings(kernels);
        let spacing = (BOTTOM - TOP) / timings.len() as f64;
        for (index, (name, seconds)) in timings.iter().enumerate() {
            let y = TOP + spacing * (index as f64 + 0.6);
            let colour = match TOOLS.iter().position(|tool| name.starts_with(tool.0)) {
                Some(tool) => THEIRS[tool],
                None if name.starts_with("probround") => OURS,
                None => FAINT,
            };
            self.text((left - 10.0, y + 4.0), "end", INK, name);
            for x in seconds.iter().copied().map(across) {
                self.0.push(format!(
                    "<circle cx='{x:.1}' cy='{y:.1}' r='3.5' fill='{colour}' opacity='0.3'/>"
                ));
            }
            let median = seconds[seconds.len() / 2];
            let x = across(median);
            self.line(&[(x, y - 8.0), (x, y + 8.0)], INK, 1.5);
            self.text((x, y - 12.0), "middle", INK, &duration(median));
        }
    }
}
