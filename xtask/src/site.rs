//! `cargo xtask site`: the classroom page as one file, with Denote compiled to WebAssembly inside it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use denote::questions;

use crate::{root, say};

const TARGET: &str = "wasm32-unknown-unknown";
const MAX_BYTES: usize = 5_000_000;
/// For the part of the stack that lies in the module's memory. It is large enough for the browser's part to run out
/// first, which the page can tell from a fault.
const STACK_BYTES: usize = 32 << 20;
const NO_TOOLCHAIN: &str = "no toolchain here builds WebAssembly. Add the target with\n  \
    rustup target add wasm32-unknown-unknown\nor, on Debian, install a toolchain with\n  \
    apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22";

pub fn run() -> Result<bool> {
    let target_dir = env::var_os("CARGO_TARGET_DIR").map_or(Ok(root().join("target")), std::path::absolute)?;
    let module = compile(&target_dir)?;
    let packed = BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&module, 6));
    let page = denote_playground::site(&questions::books()?, &packed, questions::TIME);
    ensure!(page.len() <= MAX_BYTES, "the site would take {} bytes, past the limit of {MAX_BYTES}", page.len());

    let (folder, megabytes) = (target_dir.join("site"), page.len() as f64 / 1e6);
    let file = folder.join("index.html");
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(&file, page))
        .with_context(|| format!("cannot write {}", file.display()))?;
    say(&format!("{} ({megabytes:.1} MB)", file.display()))?;
    Ok(true)
}

fn compile(target_dir: &Path) -> Result<Vec<u8>> {
    // A folder of its own, since Debian's compiler and rustup's would each rebuild the other's build scripts.
    let target_dir = target_dir.join("wasm");
    let mut cargo = if has_target() { own_cargo() } else { debian_cargo().context(NO_TOOLCHAIN)? };
    cargo.current_dir(root()).args(["rustc", "--locked", "--package", "denote-web", "--crate-type", "cdylib"]);
    cargo.args(["--profile", "site", "--target", TARGET, "--target-dir"]).arg(&target_dir);
    cargo.args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")]);
    if !cargo.status().context("cannot start cargo")?.success() {
        bail!("the WebAssembly build failed");
    }
    let module = target_dir.join(TARGET).join("site/denote_web.wasm");
    fs::read(&module).with_context(|| format!("cannot read {}", module.display()))
}

/// The folder that `rustc --print` names.
fn printed(rustc: &str, what: &str) -> Option<PathBuf> {
    let output = Command::new(rustc).args(["--target", TARGET, "--print", what]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

fn has_target() -> bool {
    printed("rustc", "target-libdir").is_some_and(|folder| folder.is_dir())
}

fn own_cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Debian has no standard library for the target, but has its source. Building that takes a nightly option.
fn debian_cargo() -> Option<Command> {
    let (cargo, rustc) = ("/usr/bin/cargo", "/usr/bin/rustc");
    let library = printed(rustc, "sysroot")?.join("lib/rustlib/src/rust/library");
    let programs = Path::new("/usr/bin").read_dir().ok()?.flatten();
    let linker = programs
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("wasm-ld"))
        .map(|entry| entry.path())
        .max()?;
    let mut command = Command::new(cargo);
    command.arg("-Zbuild-std=std,panic_abort").env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1");
    // `cargo run` points the loader at its own toolchain's libraries.
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker).env_remove("LD_LIBRARY_PATH");
    (library.is_dir() && Path::new(cargo).is_file()).then_some(command)
}
