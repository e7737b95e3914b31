//! Names this version of the source, so that no stored result outlives the code that found it.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    hash(Path::new("src"), &mut hasher)?;
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-env=PROBROUND_SOURCE={:x}", hasher.finish());
    Ok(())
}

/// Hashes the Rust files at or under `path`. Their hashes are added up, so their order is no matter.
fn hash(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let mut sum = 0_u64;
    for entry in fs::read_dir(path)? {
        let (path, mut own) = (entry?.path(), DefaultHasher::new());
        if path.is_dir() {
            hash(&path, &mut own)?;
        } else if path.is_file() && path.extension().is_some_and(|ending| ending == "rs") {
            own.write(&fs::read(&path)?);
        }
        sum = sum.wrapping_add(own.finish());
    }
    hasher.write_u64(sum);
    Ok(())
}
