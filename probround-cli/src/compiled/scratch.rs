//! The directory that holds all that is written: the copies, Cargo's output, and the calls.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::package::Crate;
use super::support::{self, output, rustc};

/// Tells backup tools, and this command's own search, that a directory holds no sources.
const CACHE_TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";

pub struct Scratch {
    pub path: PathBuf,
    /// The triple that is built for.
    pub target: String,
    /// Keeps a second run out until this one has ended.
    _lock: File,
    /// Removes the directory, if it is a temporary one.
    _temporary: Option<tempfile::TempDir>,
}

impl Scratch {
    /// A directory in Cargo's `target`, where dependencies stay built, or else a temporary one.
    pub fn open(subject: &Crate, target: Option<&str>) -> Result<Self, String> {
        let kept = subject
            .target_directory()
            .map(|directory| directory.join("probround-compiled"));
        let (path, lock, temporary) = match kept.and_then(|path| locked(&path).ok()) {
            Some((path, lock)) => (path, lock, None),
            None => tempfile::tempdir()
                .and_then(|temporary| {
                    locked(temporary.path()).map(|(path, lock)| (path, lock, Some(temporary)))
                })
                .map_err(|error| format!("cannot make a directory to build in: {error}"))?,
        };
        let version = output(rustc(&subject.directory).arg("-vV"))?;
        let host = version.lines().find_map(|line| line.strip_prefix("host: "));
        let target = target
            .or(host)
            .ok_or("`rustc -vV` names no host")?
            .to_owned();
        // Cargo does not know what the wrapper adds, so it cannot tell when that has changed.
        let stamp = [
            env!("CARGO_PKG_VERSION"),
            &version,
            &target,
            &support::sources(),
        ]
        .concat();
        if std::fs::read_to_string(path.join("stamp")).ok().as_ref() != Some(&stamp) {
            for stale in [
                path.join("target"),
                path.join("support"),
                support::dependencies(&path),
            ] {
                // It may not be there, and any other failure shows in the build.
                let _ = std::fs::remove_dir_all(stale);
            }
            support::build(&path, &subject.directory, &target)?;
            std::fs::write(path.join("stamp"), stamp).map_err(|error| error.to_string())?;
        }
        Ok(Scratch {
            path,
            target,
            _lock: lock,
            _temporary: temporary,
        })
    }

    /// Where the copy of the crate that is being checked lies.
    pub fn subject(&self) -> PathBuf {
        self.path.join("subject")
    }

    /// Writes the root of a program that does nothing but link this library and its drivers.
    pub fn library_program(&self, library: &str) -> io::Result<PathBuf> {
        let (path, library) = (self.path.join("program.rs"), library.replace('-', "_"));
        std::fs::write(
            &path,
            format!("#![no_main]\nextern crate {library};\nextern crate __probround_server;\n"),
        )?;
        Ok(path)
    }
}

/// Makes the directory and waits for its lock. Gives its real path too.
fn locked(path: &Path) -> io::Result<(PathBuf, File)> {
    std::fs::create_dir_all(path)?;
    std::fs::write(path.join("CACHEDIR.TAG"), CACHE_TAG)?;
    let lock = File::create(path.join("lock"))?;
    lock.lock()?;
    Ok((std::path::absolute(path)?, lock))
}
