//! The few facts that are needed from a dependency's `Cargo.toml`.

use probround_syntax::scope::build::Origin;
use std::path::Path;

pub struct Manifest {
    pub package: String,
    pub edition: u16,
    pub origin: Origin,
}

impl Manifest {
    /// That of the package that has this source file.
    pub fn holding(file: &Path) -> Option<Self> {
        let mut texts = file
            .ancestors()
            .skip(1)
            .filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
        let own = texts.next()?;
        let edition = match value(&own, "lib.edition").or_else(|| value(&own, "package.edition")) {
            Some(year) if year.starts_with("20") => year,
            None if value(&own, "package.edition.workspace").is_none() => "2015".to_owned(),
            _ => std::iter::once(own.clone())
                .chain(texts)
                .find_map(|text| value(&text, "workspace.package.edition"))?,
        };
        let is_set = |key| value(&own, key).is_some_and(|value| value != "false");
        let origin = if is_set("lib.proc-macro") || is_set("lib.proc_macro") {
            Origin::Macros
        } else if is_set("package.repository") || is_set("package.repository.workspace") {
            Origin::Published
        } else {
            Origin::Local
        };
        Some(Self {
            package: value(&own, "package.name")?,
            edition: edition.parse().ok()?,
            origin,
        })
    }
}

/// The value of a dotted key that is on a line of its own, without its quotes.
fn value(text: &str, wanted: &str) -> Option<String> {
    let mut table = String::new();
    for line in text.trim_start_matches('\u{feff}').lines() {
        let line = line.split('#').next()?.trim();
        if let Some(name) = line.strip_prefix('[') {
            table = format!("{}.", name.trim_end_matches(']').trim());
        } else if let Some((key, value)) = line.split_once('=') {
            if wanted.strip_prefix(&table) == Some(key.trim()) {
                return Some(value.trim().trim_matches(['"', '\'']).to_owned());
            }
        }
    }
    None
}
