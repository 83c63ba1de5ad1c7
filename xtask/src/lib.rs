//! Denote's tooling: the conformance suite, grading of outside interpreters, benchmarks and generated docs.

pub mod against;
pub mod bench;
pub mod cases;
pub mod conformance;
pub mod coverage;
pub mod differences;
pub mod docs;
pub mod examples;
pub mod observe;
pub mod random;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The workspace's root.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().map(Path::to_path_buf).unwrap_or_default()
}

/// Reads a TOML file in any encoding that programs may have.
pub fn read_toml<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let read = || -> Result<T> { Ok(toml::from_str(&denote::decode(&std::fs::read(path)?)?)?) };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// The `.toml` files in `path` and below it, in order, or `path` itself if it is a file.
pub fn toml_files(path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in path.read_dir().with_context(|| format!("cannot read {}", path.display()))? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            files.extend(toml_files(&entry.path())?);
        } else if entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// Writes to standard output, with styles only where they are wanted.
pub fn say(text: &str) -> Result<()> {
    use std::io::Write;
    writeln!(anstream::stdout(), "{text}").context("cannot write the output")
}
