//! Cargo's record of how it compiled a dependency.
//!
//! It has the features and the exact variants of that crate's own dependencies, which `cargo metadata`
//! could only guess, since it does not know what the running build was asked for. Cargo has two
//! layouts for it: `.fingerprint/PACKAGE-HASH`, and `build/PACKAGE/HASH/fingerprint`.

use super::json::Json;
use super::values;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How often to look whether the compiler has finished a dependency, and how long to pause between.
const MAX_LOOKS: usize = 15_000;
const PAUSE: Duration = Duration::from_millis(20);

pub struct Fingerprint {
    /// The file that has its hash. The one that has the record is named after it.
    file: PathBuf,
    /// The folder of the profile, such as `target/debug`.
    profile: PathBuf,
}

/// What a fingerprint says.
pub struct Record {
    /// The options of `cfg`: its features, and what its build script and its flags set.
    pub options: Vec<String>,
    /// The flags from `RUSTFLAGS` or Cargo's configuration.
    pub flags: Vec<String>,
    /// The name and the fingerprint's hash of each dependency.
    pub dependencies: Vec<(String, String)>,
}

/// The outcome of one look at files that Cargo may still be writing.
enum Look<T> {
    Found(T),
    NotYet,
    Never,
}

impl Fingerprint {
    /// That of the library of `package` whose sources the `.d` file `listing` lists.
    pub fn beside(listing: &Path, package: &str) -> Option<Self> {
        let (stem, above) = (listing.file_stem()?.to_str()?, listing.parent()?.parent()?);
        let (name, hash) = stem.split_once('-').unwrap_or((stem, ""));
        let (profile, folder) = match above.join("fingerprint") {
            own if own.is_dir() => (above.ancestors().nth(3)?, own),
            _ if hash.is_empty() => (above, without_hash(listing, package)?),
            _ => (above, above.join(format!(".fingerprint/{package}-{hash}"))),
        };
        folder.is_dir().then(|| Self {
            file: folder.join(format!("lib-{name}")),
            profile: profile.to_owned(),
        })
    }

    pub fn record(&self) -> Option<Record> {
        // Cargo empties the hash before it compiles the crate again.
        let json = once_finished(&mut || {
            let is_finished = !read_to_string(&self.file).unwrap_or_default().is_empty();
            let text = read_to_string(self.file.with_extension("json")).ok();
            let json = text
                .filter(|_| is_finished)
                .as_deref()
                .and_then(Json::parse);
            json.map_or(Look::NotYet, Look::Found)
        })?;
        let features = Json::parse(json.get("features").text())?.texts();
        let flags = json.get("rustflags").texts();
        let features = features.iter().map(|name| format!("feature=\"{name}\""));
        let flagged = values(&flags, "--cfg").into_iter().map(str::to_owned);
        let mut options: Vec<_> = features.chain(flagged).collect();
        let mut dependencies = Vec::new();
        for dependency in json.get("deps").items() {
            let [_, name, _, hash] = dependency.items() else {
                return None;
            };
            let hash = format!("{:016x}", hash.text().parse::<u64>().ok()?.swap_bytes());
            if name.text().starts_with("build_script_") {
                let package = package_of(self.file.parent()?)?;
                options.extend(script_options(&self.find(&package, "run-", &hash)?)?);
            } else {
                dependencies.push((name.text().to_owned(), hash));
            }
        }
        Some(Record {
            options,
            flags,
            dependencies,
        })
    }

    /// The `.d` file of one of the [`dependencies`](Record::dependencies).
    pub fn listing_of(&self, name: &str, hash: &str) -> Option<PathBuf> {
        let file = self.find(name, "lib-", hash)?;
        let name = file.file_name()?.to_str()?.strip_prefix("lib-")?;
        let (name, folder) = (name.replace('-', "_"), file.parent()?);
        let (above, own) = (folder.parent()?, folder.file_name()?.to_str()?);
        let (folders, hash) = match own.rsplit_once('-') {
            Some((_, hash)) => (vec![above.with_file_name("deps")], hash),
            None => (
                vec![above.join("out"), above.join("deps")],
                above.file_name()?.to_str()?,
            ),
        };
        let names = [format!("{name}-{hash}.d"), format!("{name}.d")];
        let in_folders = |name: &String| {
            let mut files = folders.iter().map(|folder| folder.join(name));
            files.find(|file| file.is_file())
        };
        names.iter().find_map(in_folders)
    }

    /// The file of this kind that has this hash. It is most likely of the package `name`.
    fn find(&self, name: &str, kind: &str, hash: &str) -> Option<PathBuf> {
        let mut folders = fingerprint_folders(&self.profile);
        // With `--target`, procedural macros are one level up.
        if let (Some(target), Some(profile)) = (self.profile.parent(), self.profile.file_name()) {
            folders.append(&mut fingerprint_folders(&target.with_file_name(profile)));
        }
        // The package that is being compiled cannot finish first.
        let (name, own) = (name.replace('-', "_"), std::env::var("CARGO_PKG_NAME").ok());
        folders.sort_by_cached_key(|folder| {
            package_of(folder).unwrap_or_default().replace('-', "_") != name
        });
        let is_of_kind = |file: &&PathBuf| {
            let own = file.file_name().unwrap_or_default().to_string_lossy();
            file.extension().is_none() && own.starts_with(kind)
        };
        once_finished(&mut || {
            let mut is_unfinished = false;
            for folder in &folders {
                let (files, is_other) = (entries(folder), package_of(folder) != own);
                match files.iter().find(is_of_kind) {
                    Some(file) => match read_to_string(file).unwrap_or_default() {
                        text if text == hash => return Look::Found(file.clone()),
                        text => is_unfinished |= is_other && text.is_empty(),
                    },
                    None => is_unfinished |= is_other && !files.iter().any(|file| is_record(file)),
                }
            }
            // A build script has ended before anything that needs it starts.
            match is_unfinished && kind == "lib-" {
                true => Look::NotYet,
                false => Look::Never,
            }
        })
    }
}

/// Looks until there is an answer, or none can come. Cargo starts a crate as soon as the metadata of
/// its dependencies is there, but writes a fingerprint only when their code is generated too.
fn once_finished<T>(look: &mut dyn FnMut() -> Look<T>) -> Option<T> {
    for _ in 0..MAX_LOOKS {
        match look() {
            Look::Found(answer) => return Some(answer),
            Look::NotYet => std::thread::sleep(PAUSE),
            Look::Never => break,
        }
    }
    None
}

/// The folder of the fingerprint of a library whose files have no hash in their names, as those of a
/// `cdylib` have not. It is the only one of its package that belongs to no files with a hash. Such a
/// library is finished before its dependents start.
fn without_hash(listing: &Path, package: &str) -> Option<PathBuf> {
    let name = listing.file_stem()?.to_str()?;
    let is_it = |folder: &PathBuf| {
        let own = folder.file_name().unwrap_or_default().to_string_lossy();
        own.rsplit_once('-').is_some_and(|(own, hash)| {
            own == package
                && folder.join(format!("lib-{name}")).is_file()
                && !listing.with_file_name(format!("{name}-{hash}.d")).exists()
        })
    };
    let mut folders = entries(&listing.parent()?.with_file_name(".fingerprint"));
    folders.retain(is_it);
    folders.pop().filter(|_| folders.is_empty())
}

fn is_record(file: &Path) -> bool {
    file.extension().is_some_and(|own| own == "json")
}

fn fingerprint_folders(profile: &Path) -> Vec<PathBuf> {
    let mut folders = entries(&profile.join(".fingerprint"));
    for package in entries(&profile.join("build")) {
        let units = entries(&package).into_iter();
        let units = units.map(|unit| unit.join("fingerprint"));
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
    let runs = folder.parent()?.with_file_name("build");
    options_of_run(&runs.join(folder.file_name()?)).or_else(|| options_of_run(folder.parent()?))
}

/// The options that a build script set, given the folder that holds its `OUT_DIR`.
pub fn options_of_run(folder: &Path) -> Option<Vec<String>> {
    let places = ["output", "run/stdout", "build-script-execution/output"];
    let output = places
        .iter()
        .find_map(|place| std::fs::read(folder.join(place)).ok())?;
    let option = |line: &str| {
        let instruction = line.trim().strip_prefix("cargo:")?.trim_start_matches(':');
        Some(instruction.strip_prefix("rustc-cfg=")?.to_owned())
    };
    let output = String::from_utf8_lossy(&output);
    Some(output.lines().filter_map(option).collect())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).collect()
}
