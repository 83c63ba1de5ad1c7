use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    // A package carries the link's target. A checkout may have no links, as on Windows.
    let in_checkout = Path::new("../../grammars/definition.lalrpop");
    let grammar = if in_checkout.exists() { in_checkout } else { Path::new("grammar.lalrpop") };
    println!("cargo::rerun-if-changed={}", grammar.display());
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("grammar.lalrpop"), fs::read(grammar)?)?;
    lalrpop::Configuration::new().set_in_dir(&out).set_out_dir(&out).process()
}
