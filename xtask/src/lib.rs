//! Denote's tooling: the conformance suite, benchmarks and generated docs.

pub mod against;
pub mod bench;
pub mod cases;
pub mod conformance;
pub mod coverage;
pub mod differences;
pub mod docs;
pub mod examples;
pub mod mutants;
pub mod site;
pub mod suite;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use denote_cases::{read_toml, toml_files};

/// The workspace's root.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().map(Path::to_path_buf).unwrap_or_default()
}

/// Writes to standard output, with styles only where they are wanted.
pub fn say(text: &str) -> Result<()> {
    use std::io::Write;
    writeln!(anstream::stdout(), "{text}").context("cannot write the output")
}
