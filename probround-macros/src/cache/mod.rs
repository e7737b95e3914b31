//! Keeps the analyzer's results between builds.
//!
//! A result is filed under a digest of all that it depends on: the lowered program, the settings and
//! the analyzer's build. The function is still read and lowered at each build, so an edit to any
//! helper misses. A result names operations by number, and is put into words afterwards, so it
//! holds no positions that could go stale.
//!
//! An entry is used only if its checksum is right, and every failure of the file system is ignored.

#[cfg(test)]
mod tests;

use probround_core::{stored, Error, Program, Report, Settings};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

/// The variable that turns the cache off, unless it is empty or `0`.
const SWITCH: &str = "PROBROUND_NO_CACHE";

/// Entries are spread over 16 folders, so that a write has few others to look at. Each folder may
/// take this many bytes.
const FOLDER_BYTES: u64 = 2 << 20;

/// What a file takes on disk at the least.
const BLOCK_BYTES: u64 = 4096;

type Analysis = Result<Report, Error>;

/// What [`probround_core::analyze`] returns, from the cache if it is there.
pub fn analyze(program: &Program, settings: &Settings) -> Analysis {
    let compute = || probround_core::analyze(program, settings);
    if env::var_os(SWITCH).is_some_and(|value| !value.is_empty() && value != "0") {
        return compute();
    }
    let root = Path::new(stored::BUILD_FOLDER).join("results");
    Entry::new(&root, &stored::question(program, settings)).get_or(&compute)
}

/// The place of one result. Its file holds the result, then a digest of that and of the key.
struct Entry {
    key: u128,
    path: PathBuf,
}

impl Entry {
    fn new(root: &Path, question: &[u8]) -> Self {
        let key = digest(0, question);
        let path = root.join(format!("{:x}/{key:032x}", key >> 124));
        Self { key, path }
    }

    fn get_or(&self, compute: &dyn Fn() -> Analysis) -> Analysis {
        if let Some(analysis) = self.read() {
            return analysis;
        }
        let analysis = compute();
        if let Some(bytes) = stored::encode(&analysis) {
            let _ = self.write(bytes);
        }
        analysis
    }

    fn read(&self) -> Option<Analysis> {
        let file = fs::read(&self.path).ok()?;
        let (bytes, checksum) = file.split_last_chunk()?;
        (*checksum == digest(self.key, bytes).to_le_bytes()).then(|| stored::decode(bytes))?
    }

    fn write(&self, mut bytes: Vec<u8>) -> io::Result<()> {
        bytes.extend_from_slice(&digest(self.key, &bytes).to_le_bytes());
        let folder = self.path.parent().ok_or(io::ErrorKind::NotFound)?;
        // The build's own folder is not made anew: if it is gone, nothing would clean it up.
        let _ = folder.parent().map(fs::create_dir);
        let _ = fs::create_dir(folder);
        let room = FOLDER_BYTES.checked_sub(BLOCK_BYTES.max(bytes.len() as u64));
        trim(folder, room.ok_or(io::ErrorKind::FileTooLarge)?)?;
        // A reader sees the old file or the new one. Threads that share a draft write the same bytes.
        let draft = self.path.with_extension(process::id().to_string());
        let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, &self.path));
        if written.is_err() {
            fs::remove_file(&draft)?;
        }
        written
    }
}

/// Removes the oldest files of `folder` until the rest take at most `room` bytes.
fn trim(folder: &Path, room: u64) -> io::Result<()> {
    let (mut files, mut total) = (Vec::new(), 0);
    for entry in fs::read_dir(folder)? {
        // Another build may have just removed it.
        let Ok((metadata, path)) = entry.and_then(|entry| Ok((entry.metadata()?, entry.path())))
        else {
            continue;
        };
        let size = BLOCK_BYTES.max(metadata.len());
        files.push((metadata.modified()?, size, path));
        total += size;
    }
    while total > room {
        let mut oldest = 0;
        for at in 0..files.len() {
            if files[at].0 < files[oldest].0 {
                oldest = at;
            }
        }
        let (_, size, path) = files.swap_remove(oldest);
        let _ = fs::remove_file(path);
        total -= size;
    }
    Ok(())
}

/// 128 bits of the standard library's hash, so that no two questions share a key by chance.
fn digest(seed: u128, bytes: &[u8]) -> u128 {
    let half = |which: u8| {
        let mut hasher = DefaultHasher::new();
        hasher.write(&[which]);
        hasher.write(&seed.to_le_bytes());
        hasher.write(bytes);
        u128::from(hasher.finish())
    };
    half(0) << 64 | half(1)
}
