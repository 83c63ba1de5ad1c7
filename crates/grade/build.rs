//! Lists the files under `courses/`, so that an installed binary has them.

use std::io::Result;
use std::path::Path;
use std::{env, fs};

fn list(folder: &Path, prefix: &str, rows: &mut Vec<String>) -> Result<()> {
    for entry in folder.read_dir()? {
        let (path, name) = entry.map(|entry| (entry.path(), format!("{prefix}{}", entry.file_name().display())))?;
        if path.is_dir() {
            list(&path, &format!("{name}/"), rows)?;
        } else if name.ends_with(".toml") || name.ends_with(".den") {
            rows.push(format!("({name:?}, include_str!({path:?}))"));
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=courses");
    let mut rows = Vec::new();
    list(&env::current_dir()?.join("courses"), "", &mut rows)?;
    rows.sort();
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("files.rs"),
        format!("&[{}]", rows.join(",\n")),
    )
}
