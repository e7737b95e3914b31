//! Reads the snippets from their files.

use std::path::Path;

pub struct Snippet {
    /// `file::name`
    pub name: String,
    pub edition: String,
    pub is_refused: bool,
    /// What is lowered.
    pub source: String,
    /// What is compiled.
    pub compiled: String,
}

impl Snippet {
    /// The name of the module that it is compiled as.
    pub fn module(&self) -> String {
        self.name.replace("::", "_")
    }
}

/// Whether this machine runs the instructions that the snippets for `architecture` use.
fn can_run(architecture: &str) -> bool {
    #[cfg(target_arch = "x86_64")]
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")) {
        return false;
    }
    architecture == std::env::consts::ARCH
}

pub fn all() -> Vec<Snippet> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpus/snippets");
    let files = folder.read_dir().unwrap();
    let mut paths: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| in_file(path)).collect()
}

fn in_file(path: &Path) -> Vec<Snippet> {
    let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let text = format!("\n{}", text.replace("\n//# means\n", "\n//means\n"));
    let mut sections = text.split("\n//# ");
    let header = sections.next().unwrap();
    let setting = |key| header.lines().find_map(|line| line.strip_prefix(key));
    let code = |text: &str| {
        let lines = text.lines().filter(|line| !line.starts_with("//!"));
        lines.collect::<Vec<_>>().join("\n")
    };
    let (shared, portable) = (
        code(header),
        header.split_once("//! for both").map(|parts| code(parts.1)),
    );
    let is_native = setting("//! on ").is_none_or(can_run);
    let snippet = |section: &str| {
        let (title, body) = section.split_once('\n').unwrap();
        let (body, meaning) = match body.split_once("\n//means\n") {
            Some((body, meaning)) => (
                body,
                Some(format!(
                    "{meaning}\n{}",
                    portable.as_deref().unwrap_or_default()
                )),
            ),
            None => (body, None),
        };
        // The shared part comes last, since a snippet may start with an inner attribute.
        let source = format!("{body}\n{shared}\n");
        let (file, name) = (path.file_stem()?.to_str()?, title.split(' ').next()?);
        Some(Snippet {
            name: format!("{file}::{name}"),
            edition: setting("//! edition ").unwrap_or("2021").to_owned(),
            is_refused: title.ends_with(" refused"),
            compiled: if is_native { source.clone() } else { meaning? },
            source,
        })
    };
    sections.filter_map(snippet).collect()
}
