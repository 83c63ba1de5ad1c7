//! A second get/print interpreter, with the habits and mistakes of students, for testing the grader.
//!
//! `student QUIRK,… FILE` shares no code with Denote. With the quirk `none` it is an independent check.

mod interpreter;

use std::io::{BufRead, Read, Write};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

struct Quirks(String);

impl Quirks {
    fn has(&self, quirk: &str) -> bool {
        self.0.split(',').any(|own| own == quirk)
    }

    fn print(&self, quirk: &str, text: &str) {
        print!("{}", if self.has(quirk) { text } else { "" });
    }
}

fn main() -> Result<ExitCode> {
    let mut arguments = std::env::args().skip(1);
    let (quirks, file) = (Quirks(arguments.next().context("name a quirk")?), arguments.next());
    match quirks.0.as_str() {
        "hanging" => loop {
            std::thread::park();
        },
        "flooding" => loop {
            std::io::stdout().write_all(&[b'x'; 4096])?;
        },
        "not-utf8" => std::io::stdout().write_all(b"\xff\xfe<&\0]]>")?,
        // The file's name is in the child's arguments, so that a test can look for it.
        "leaving-a-child" => drop(Command::new(std::env::current_exe()?).arg("hanging").args(&file).spawn()?),
        _ => {}
    }
    quirks.print("banner", "Welcome to my interpreter, version 1.0\n");
    let program = program(&quirks, file)?;
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    let result = interpreter::run(&quirks, &program, input);
    match &result {
        Err(_) if quirks.has("aborting") => std::process::abort(),
        Err(error) if quirks.has("error-on-stdout") => println!("Oops: {error}"),
        Err(error) if quirks.has("error-on-stderr") => eprintln!("Oops: {error}"),
        Err(error) => {
            eprintln!("error: {error}");
            return Ok(ExitCode::FAILURE);
        }
        Ok(()) => {}
    }
    quirks.print("footer", "\nGoodbye\n");
    Ok(ExitCode::from(u8::from(quirks.has("always-failing"))))
}

fn program(quirks: &Quirks, file: Option<String>) -> Result<String> {
    let mut name = file.unwrap_or_default();
    if quirks.has("asking") {
        print!("File name: ");
        name = std::io::stdin().lock().lines().next().context("no name")??;
    }
    name += if quirks.has("adding-extension") { ".txt" } else { "" };
    if quirks.has("fixed-folder") {
        name = format!("programs/{name}");
    } else if quirks.has("fixed-file") {
        name = "source.gp".to_owned();
    } else if quirks.has("scratch-file") {
        // It adds to the file, so that anything left by another run would show.
        let mut scratch = std::fs::File::options().append(true).create(true).open("scratch")?;
        scratch.write_all(&std::fs::read(name)?)?;
        name = "scratch".to_owned();
    }
    std::fs::read_to_string(&name).with_context(|| format!("cannot open {name}"))
}
