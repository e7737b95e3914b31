//! What is measured: each kernel under each of its distributions, and inner products.

use crate::kernel::{compiled, Compiled, Kernel};
use crate::kernels::KERNELS;
use crate::sampling::{Law, Model};

/// The published tools, in the order of a case's figures, and what each counts as error.
pub const TOOLS: [(&str, Model); 3] = [
    ("ProbTaylor", Model::StoredLiterals),
    ("PAF", Model::RoundedInputs),
    ("PrAn", Model::RoundedInputs),
];

/// Lengths, with ProbTaylor's published threshold at order 2 and the seconds of its first-order part.
const INNER_PRODUCTS: [(usize, Option<(f64, f64)>); 5] = [
    (25, Some((5.30e-5, 0.09))),
    (100, Some((7.71e-4, 2.88))),
    (300, Some((6.78e-3, 75.37))),
    (1_000, None),
    (10_000, None),
];

pub struct Case {
    pub name: String,
    /// The `dist` option.
    pub dist: String,
    /// The function as a user would write it.
    pub source: String,
    pub law: Law,
    pub ranges: Vec<[f64; 2]>,
    pub compiled: Compiled,
    /// Absent for an inner product.
    pub kernel: Option<&'static Kernel>,
    pub published: [Option<f64>; 3],
    pub published_seconds: [Option<f64>; 3],
}

impl Case {
    /// The distribution and the range of each input.
    pub fn inputs(&self) -> impl Iterator<Item = (Law, [f64; 2])> + '_ {
        self.ranges.iter().map(|&range| (self.law, range))
    }
}

/// Functions of 100 operations under `method = "sampled"`: the name, the options and the source of each.
pub fn of_100_operations() -> Vec<[String; 3]> {
    let bodies = [
        (
            "arithmetic",
            "for _ in 0..25 { s = (s * x + y) / 1.5 - x; }",
        ),
        (
            "with 10 library calls",
            "for _ in 0..10 { s = (s * x + y).sin() * (s - y) / (s * s + 2.0) + x - y; }",
        ),
    ];
    let mut functions = Vec::new();
    for float in ["f32", "f64"] {
        for (name, body) in bodies {
            functions.push([
                format!("`{float}`, {name}"),
                r#"dist(x = uniform(0, 1), y = normal(0, 1)), method = "sampled""#.to_owned(),
                format!("fn f(x: {float}, y: {float}) -> {float} {{ let mut s = y; {body} s }}"),
            ]);
        }
    }
    functions
}

pub fn all() -> Vec<Case> {
    let kernels = KERNELS
        .iter()
        .flat_map(|kernel| kernel.rows.iter().map(move |row| of_kernel(kernel, row)));
    let products = INNER_PRODUCTS.into_iter().map(inner_product);
    kernels.chain(products).collect()
}

fn of_kernel(
    kernel: &'static Kernel,
    &(law, thresholds, seconds): &(Law, [f64; 3], [f64; 3]),
) -> Case {
    let list = |item: &dyn Fn(&str, [f64; 2]) -> String| {
        let items: Vec<_> = kernel
            .inputs
            .iter()
            .map(|&(name, range)| item(name, range))
            .collect();
        items.join(", ")
    };
    let present = |figure: f64| (!figure.is_nan()).then_some(figure);
    let parameters = list(&|name, _| format!("{name}: f32"));
    Case {
        name: format!("{}, {law}", kernel.name),
        dist: format!(
            "dist({})",
            list(&|name, range| format!("{name} = {}", law.spelling(range)))
        ),
        source: format!("fn kernel({parameters}) -> f32 {{ {} }}", kernel.formula),
        law,
        ranges: kernel.inputs.iter().map(|input| input.1).collect(),
        compiled: kernel.compiled,
        kernel: Some(kernel),
        published: thresholds.map(present),
        published_seconds: seconds.map(present),
    }
}

fn inner_product((length, published): (usize, Option<(f64, f64)>)) -> Case {
    Case {
        name: format!("{length} terms"),
        dist: "dist(a = uniform(0, 1), b = uniform(0, 1))".to_owned(),
        source: format!(
            "fn dot(a: &[f32; {length}], b: &[f32; {length}]) -> f32 {{
                let mut sum = a[0] * b[0];
                for i in 1..{length} {{ sum += a[i] * b[i]; }}
                sum
            }}"
        ),
        law: Law::Uniform,
        ranges: vec![[0.0, 1.0]; 2 * length],
        compiled: compiled!(|inputs| {
            let products = inputs.chunks(2).map(|pair| pair[0] * pair[1]);
            products
                .reduce(|sum, product| sum + product)
                .expect("there are terms")
        }),
        kernel: None,
        published: [published.map(|figures| figures.0), None, None],
        published_seconds: [published.map(|figures| figures.1), None, None],
    }
}
