//! The figures as the tables of the page.

mod costs;
mod everyday;
mod kernels;
mod markdown;

pub use costs::builds;

use crate::machine;
use crate::measure::Figures;

pub fn all(figures: &Figures) -> String {
    let rows = &figures.kernels;
    let sections = [
        ("Everyday functions", everyday::table(&figures.everyday)),
        ("Tightness on the kernels", kernels::tightness(rows)),
        ("Time for one kernel", kernels::time(rows)),
        ("Inner products", kernels::inner_products(&figures.products)),
        (
            "The sampled method on 100 operations",
            costs::sampling(&figures.of_100_operations),
        ),
        ("In a build", costs::builds(&figures.builds)),
        ("Every case", kernels::cases(rows)),
    ];
    let sections = sections.map(|(title, table)| format!("### {title}\n\n{table}"));
    format!("{}\n\n{}", machine::description(), sections.join("\n"))
}
