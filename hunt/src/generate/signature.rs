//! Random result types, and the assembly of the finished function.

use super::{Generator, Parameter, Term};
use crate::case::Case;
use crate::reference::Id;
use crate::width::Width;

/// How results leave the function.
pub(super) struct Ending {
    pub result_type: String,
    /// The end of the body.
    pub tail: String,
    /// Where the caller finds each result, in its variable `r`.
    pub places: Vec<String>,
    /// What each means.
    pub results: Vec<(Id, Width)>,
}

impl Generator {
    /// A way to give one float or two.
    pub(super) fn ending(&mut self, terms: &[Term]) -> Ending {
        let results = terms.iter().map(|term| (term.id, term.width)).collect();
        let [first, second] = terms else {
            return Ending {
                result_type: terms[0].width.to_string(),
                tail: terms[0].text.clone(),
                results,
                places: vec!["r".to_owned()],
            };
        };
        let (a, b, width, other) = (&first.text, &second.text, first.width, second.width);
        let (result_type, tail, places) = match self.random.below(4) {
            0 if width == other => (
                format!("[{width}; 2]"),
                format!("[{a}, {b}]"),
                ["r[0]", "r[1]"],
            ),
            1 => {
                self.items
                    .push(format!("struct Both {{ first: {width}, second: {other} }}"));
                (
                    "Both".to_owned(),
                    format!("Both {{ second: {b}, first: {a} }}"),
                    ["r.first", "r.second"],
                )
            }
            2 => {
                let out = Parameter::plain("out", "&mut ", other.to_string(), "0.0".to_owned());
                self.parameters.push(out);
                self.distributions.push(("out".to_owned(), "0".to_owned()));
                (
                    width.to_string(),
                    format!("*out = {b};\n    {a}"),
                    ["r", "out"],
                )
            }
            _ => (
                format!("({width}, {other})"),
                format!("({a}, {b})"),
                ["r.0", "r.1"],
            ),
        };
        Ending {
            result_type,
            results,
            tail,
            places: places.map(str::to_owned).to_vec(),
        }
    }

    /// The `dist` option. Now and then `_` stands for the parameters that share one law.
    fn dist(&mut self) -> String {
        let is_whole = |place: &str| !place.contains(['.', '[']);
        let (place, common) = self.random.pick(&self.distributions);
        if is_whole(&place) && common != "unit()" && self.random.chance(0.15) {
            self.distributions
                .retain(|(place, law)| !is_whole(place) || *law != common);
            let position = self.random.below(self.distributions.len() + 1);
            self.distributions
                .insert(position, ("_".to_owned(), common));
        }
        let entry = |(place, law): &(String, String)| format!("{place} = {law}");
        let entries: Vec<String> = self.distributions.iter().map(entry).collect();
        format!("dist({})", entries.join(", "))
    }

    /// A list with an item for each parameter.
    fn each_parameter(&self, item: fn(&Parameter) -> String) -> String {
        self.parameters
            .iter()
            .map(item)
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub(super) fn finish(mut self, number: u64, shape: &'static str, mut ending: Ending) -> Case {
        for (condition, value) in std::mem::take(&mut self.returns).into_iter().rev() {
            ending.results[0].0 = self.apply("if", &[condition, value, ending.results[0].0]);
        }
        let mut arguments = self.each_parameter(|parameter| parameter.drawn.clone());
        if self.makes_arguments {
            let drawn = self.each_parameter(|p| format!("{}: {}", p.name, p.kind));
            let made = self.each_parameter(|parameter| parameter.made.clone());
            let maker = match self.random.chance(0.25) {
                true => {
                    let kinds = self.each_parameter(|parameter| parameter.kind.clone());
                    self.items
                        .push(format!("fn make({drawn}) -> ({kinds}) {{ ({made}) }}"));
                    "make".to_owned()
                }
                false => format!("|{drawn}| ({made})"),
            };
            arguments = format!("({maker})({arguments})");
            self.options.push(format!("args = {maker}"));
        }
        let call = format!(
            "let ({}) = ({arguments}); let r = f({}); vec![{} as f64]",
            self.each_parameter(|parameter| format!("mut {}", parameter.name)),
            self.each_parameter(|p| format!("{}{}", p.borrow, p.name)),
            ending.places.join(" as f64, ")
        );
        self.statements.push(ending.tail);
        let items: String = self.items.iter().map(|item| item.clone() + "\n").collect();
        let source = format!(
            "// shape: {shape}{}\n{items}#[probround::round_off({}, {})]\nfn f({}) -> {} {{\n    {}\n}}\n",
            if self.is_optimized { ", optimized" } else { "" },
            self.dist(),
            self.options.join(", "),
            self.each_parameter(|p| format!("{}: {}{}", p.name, p.borrow, p.kind)),
            ending.result_type,
            self.statements.join("\n    "),
        );
        let (ids, widths): (Vec<Id>, Vec<Width>) = ending.results.into_iter().unzip();
        let (formula, ids) = self.formula.pruned(&ids);
        Case {
            number,
            shape,
            source,
            call,
            is_optimized: self.is_optimized,
            promise: self.promise,
            inputs: self.inputs,
            formula,
            results: ids.into_iter().zip(widths).collect(),
            pilots: self
                .pilots
                .into_iter()
                .map(|pilot| pilot.arguments)
                .collect(),
        }
    }
}
