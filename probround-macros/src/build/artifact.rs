//! A dependency, as the files that Cargo keeps beside its compiled form describe it.
//!
//! The compiler's `.d` file lists its sources. Cargo's fingerprint has its features and the exact
//! variants of its own dependencies, which `cargo metadata` could only guess, since it does not know
//! what the running build was asked for. Where these files are missing, nothing is assumed.

use super::json::Json;
use super::manifest::Manifest;
use super::values;
use probround_syntax::scope::build::Unit;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How often to look whether the compiler has finished a dependency, and how long to pause between.
const MAX_LOOKS: usize = 15_000;
const PAUSE: Duration = Duration::from_millis(20);

pub struct Artifact {
    pub unit: Unit,
    /// The text of the `.d` file.
    listing: String,
    /// The folder of the profile, such as `target/debug`.
    profile: PathBuf,
    /// The file that has the hash of its fingerprint, if its folder is there.
    fingerprint: Option<PathBuf>,
    record: Option<Option<Record>>,
}

/// What a fingerprint says.
pub struct Record {
    /// Its features, and what its build script and the build's flags set.
    pub options: Vec<String>,
    /// The name and the fingerprint's hash of each dependency.
    dependencies: Vec<(String, String)>,
}

impl Artifact {
    /// The key of the crate that is compiled to this file: the path of its `.d` file.
    pub fn key(compiled: &Path) -> Option<String> {
        let stem = compiled.file_stem()?.to_str()?;
        let is_bare = compiled.extension()? == "dll";
        let name = stem
            .strip_prefix("lib")
            .filter(|_| !is_bare)
            .unwrap_or(stem);
        Some(
            compiled
                .with_file_name(format!("{name}.d"))
                .to_str()?
                .to_owned(),
        )
    }

    pub fn read(key: &Path) -> Option<Self> {
        let stem = key.file_stem()?.to_str()?;
        let (name, hash) = stem.rsplit_once('-').unwrap_or((stem, ""));
        let listing = read_to_string(key).ok()?;
        let (_, sources) = listing.lines().next()?.split_once(": ")?;
        let first = sources
            .replace("\\ ", "\0")
            .split(' ')
            .next()?
            .replace('\0', " ");
        let folder = key.parent()?.parent()?;
        // The path of a workspace's member is from the workspace, which need not be where we are.
        let bases = std::iter::once(Path::new("")).chain(folder.ancestors());
        let mut candidates = bases
            .map(|base| base.join(&first))
            .filter(|root| root.is_file());
        let found = candidates.clone().find_map(|root| {
            let manifest = Manifest::holding(&root)?;
            let (profile, own) = match folder.join("fingerprint") {
                own if own.is_dir() => (folder.ancestors().nth(3)?, own),
                _ => (
                    folder,
                    folder
                        .join(".fingerprint")
                        .join(format!("{}-{hash}", manifest.package)),
                ),
            };
            own.is_dir().then(|| {
                (
                    root,
                    manifest,
                    profile,
                    Some(own.join(format!("lib-{name}"))),
                )
            })
        });
        let (root, manifest, profile, fingerprint) = found.or_else(|| {
            let root =
                candidates.find(|root| root.is_absolute() && Path::new(&first).is_absolute())?;
            Some((root.clone(), Manifest::holding(&root)?, folder, None))
        })?;
        Some(Self {
            unit: Unit {
                name: name.to_owned(),
                root: Some(root),
                edition: manifest.edition,
                origin: manifest.origin,
            },
            listing,
            profile: profile.to_owned(),
            fingerprint,
            record: None,
        })
    }

    /// What `env!` gave in it, if it asked.
    pub fn variable(&self, name: &str) -> Option<String> {
        let prefix = format!("# env-dep:{name}=");
        let value = self
            .listing
            .lines()
            .find_map(|line| line.strip_prefix(&prefix))?;
        Some(value.replace("\\\\", "\\"))
    }

    pub fn record(&mut self) -> Option<&Record> {
        if self.record.is_none() {
            self.record = Some(self.read_record());
        }
        self.record.as_ref()?.as_ref()
    }

    fn read_record(&self) -> Option<Record> {
        let path = self.fingerprint.as_ref()?;
        let json = once_finished(&mut || {
            let is_finished = !read_to_string(path).unwrap_or_default().is_empty();
            let text = read_to_string(path.with_extension("json"))
                .ok()
                .filter(|_| is_finished);
            text.and_then(|text| Json::parse(&text)).ok_or(true)
        })?;
        let features = Json::parse(json.get("features").text())?.texts();
        let mut options: Vec<_> = features
            .iter()
            .map(|name| format!("feature=\"{name}\""))
            .collect();
        options.extend(
            values(&json.get("rustflags").texts(), "--cfg")
                .into_iter()
                .map(str::to_owned),
        );
        let mut dependencies = Vec::new();
        for dependency in json.get("deps").items() {
            let [_, name, _, hash] = dependency.items() else {
                return None;
            };
            let hash = format!("{:016x}", hash.text().parse::<u64>().ok()?.swap_bytes());
            if name.text().starts_with("build_script_") {
                let package = package_of(path.parent()?)?;
                options.extend(script_options(&self.find(&package, "run-", &hash)?)?);
            } else {
                dependencies.push((name.text().to_owned(), hash));
            }
        }
        Some(Record {
            options,
            dependencies,
        })
    }

    /// The key of the dependency that it knows by this name.
    pub fn dependency(&mut self, name: &str) -> Option<String> {
        let (_, hash) = self
            .record()?
            .dependencies
            .iter()
            .find(|(own, _)| own == name)?
            .clone();
        let file = self.find(name, "lib-", &hash)?;
        let (name, folder) = (
            file.file_name()?.to_str()?.strip_prefix("lib-")?,
            file.parent()?,
        );
        let key = if folder.ends_with("fingerprint") {
            let (unit, hash) = (folder.parent()?, folder.parent()?.file_name()?.to_str()?);
            let files =
                ["out", "deps"].map(|folder| unit.join(folder).join(format!("{name}-{hash}.d")));
            files.into_iter().find(|file| file.is_file())?
        } else {
            let (_, hash) = folder.file_name()?.to_str()?.rsplit_once('-')?;
            folder
                .parent()?
                .with_file_name("deps")
                .join(format!("{}-{hash}.d", name.replace('-', "_")))
        };
        key.into_os_string().into_string().ok()
    }

    /// The file of this kind that has this hash. It is most likely of the package `name`.
    fn find(&self, name: &str, kind: &str, hash: &str) -> Option<PathBuf> {
        let mut folders = fingerprint_folders(&self.profile);
        // With `--target`, procedural macros are one level up.
        if let (Some(target), Some(profile)) = (self.profile.parent(), self.profile.file_name()) {
            folders.append(&mut fingerprint_folders(&target.with_file_name(profile)));
        }
        let name = name.replace('-', "_");
        folders.sort_by_cached_key(|folder| {
            package_of(folder).unwrap_or_default().replace('-', "_") != name
        });
        once_finished(&mut || {
            let mut is_unfinished = false;
            for folder in &folders {
                let is_own = |file: &PathBuf| {
                    file.extension().is_none()
                        && file
                            .file_name()
                            .is_some_and(|own| own.to_string_lossy().starts_with(kind))
                };
                let files = entries(folder);
                match files
                    .iter()
                    .find(|file| is_own(file))
                    .map(|file| (file, read_to_string(file).unwrap_or_default()))
                {
                    Some((file, own)) if own == hash => return Ok(file.clone()),
                    Some((_, own)) => is_unfinished |= own.is_empty(),
                    None => is_unfinished |= files.len() == 1 && !is_being_compiled(folder),
                }
            }
            Err(is_unfinished && kind == "lib-")
        })
    }
}

/// Whether the fingerprint is that of the package whose macro this is, which cannot finish first.
fn is_being_compiled(folder: &Path) -> bool {
    package_of(folder) == std::env::var("CARGO_PKG_NAME").ok()
}

/// Tries until there is an answer, or none can come. Cargo starts a crate as soon as the metadata of
/// its dependencies is there, but writes a fingerprint only when their code is generated too.
fn once_finished<T>(attempt: &mut dyn FnMut() -> Result<T, bool>) -> Option<T> {
    for _ in 0..MAX_LOOKS {
        match attempt() {
            Ok(answer) => return Some(answer),
            Err(true) => std::thread::sleep(PAUSE),
            Err(false) => break,
        }
    }
    None
}

/// Cargo has two layouts: `.fingerprint/PACKAGE-HASH`, and `build/PACKAGE/HASH/fingerprint`.
fn fingerprint_folders(profile: &Path) -> Vec<PathBuf> {
    let mut folders = entries(&profile.join(".fingerprint"));
    for package in entries(&profile.join("build")) {
        let units = entries(&package)
            .into_iter()
            .map(|unit| unit.join("fingerprint"));
        folders.extend(units.filter(|folder| folder.is_dir()));
    }
    folders
}

fn package_of(fingerprint: &Path) -> Option<String> {
    let name = match fingerprint.file_name()?.to_str()? {
        "fingerprint" => fingerprint.parent()?.parent()?.file_name()?.to_str()?,
        own => own.rsplit_once('-')?.0,
    };
    Some(name.to_owned())
}

/// The options that a run of a build script set, given its fingerprint.
fn script_options(fingerprint: &Path) -> Option<Vec<String>> {
    let folder = fingerprint.parent()?;
    let places = [
        folder
            .parent()?
            .with_file_name("build")
            .join(folder.file_name()?)
            .join("output"),
        folder.with_file_name("run").join("stdout"),
        folder
            .with_file_name("build-script-execution")
            .join("output"),
    ];
    let output = places.iter().find_map(|place| std::fs::read(place).ok())?;
    let option = |line: &str| {
        Some(
            line.strip_prefix("cargo:")?
                .trim_start_matches(':')
                .strip_prefix("rustc-cfg=")?
                .to_owned(),
        )
    };
    Some(
        String::from_utf8_lossy(&output)
            .lines()
            .filter_map(option)
            .collect(),
    )
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect()
}
