use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    // A package carries the link's target. A checkout may have no links, as on Windows.
    let in_checkout = Path::new("../../books");
    let folder = if in_checkout.join("ghezzi.den").exists() { in_checkout } else { Path::new("books") };
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut books = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".den")) {
            books.push((name.to_owned(), fs::read_to_string(&path)?.replace("\r\n", "\n")));
        }
    }
    books.sort();
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("bundled.rs"), format!("&{books:?}"))?)
}
