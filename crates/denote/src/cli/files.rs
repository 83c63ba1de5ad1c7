//! Reading programs and input files.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use anyhow::{Result, anyhow};
use denote_kernel::{MAX_TEXT, TextSource};
use denote_syntax::{Decoder, decode};

use crate::console::Stdin;

/// The longest text in UTF-16, with its byte-order mark.
const MAX_PROGRAM_BYTES: u64 = 2 * MAX_TEXT as u64 + 2;
/// Input that has to be held whole. Standard input to `run` has no limit.
const MAX_INPUT: usize = 4 * MAX_TEXT;

pub fn display(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn reading<T>(path: &Path, read: impl FnOnce(&mut dyn Read) -> io::Result<T>) -> Result<T> {
    let result = match path {
        _ if path == Path::new("-") => read(&mut Stdin),
        _ if path.is_dir() => Err(io::Error::other("it is a directory, not a file")),
        _ => File::open(path).and_then(|mut file| read(&mut file)),
    };
    result.map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!("cannot read {}: no such file", display(path)),
        _ => anyhow!("cannot read {}: {error}", display(path)),
    })
}

/// `None` if the text is past the size limit.
pub fn program(path: &Path) -> Result<Option<String>> {
    reading(path, |source| {
        let mut bytes = Vec::new();
        source.take(MAX_PROGRAM_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= MAX_PROGRAM_BYTES {
            return decode(&bytes).map(Some);
        }
        // Its start still tells whether it is text at all.
        Decoder::new(&bytes[..]).read_more(&mut String::new()).map(|_| None)
    })
}

pub fn input(path: &Path) -> Result<String> {
    reading(path, |source| {
        let (mut decoder, mut text) = (Decoder::new(source), String::new());
        while decoder.read_more(&mut text)? {
            if text.len() > MAX_INPUT {
                return Err(io::Error::other(format!(
                    "it is past the limit of {} MiB for input that is held whole",
                    MAX_INPUT >> 20
                )));
            }
        }
        Ok(text)
    })
}
