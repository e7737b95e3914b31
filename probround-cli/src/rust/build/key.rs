//! How the front end is told of a crate.

use cargo_metadata::PackageId;

/// A crate of the build. It is handed to the front end as a text.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Key {
    /// The package whose build this is.
    pub member: PackageId,
    /// Whether that has the dependencies of its tests and examples.
    pub is_for_tests: bool,
    pub package: PackageId,
    /// The position among the package's targets.
    pub target: usize,
}

impl Key {
    pub fn text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Any other key is the path of a file that is in no package.
    pub fn parse(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }
}
