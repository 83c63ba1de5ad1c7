//! One JSON document: the steps under `trace`, and then the fields of `run --json`.

use std::io::{self, Write};

use denote_dialect::{Book, Report};
use denote_kernel::Ending;
use serde::Serialize;

use super::{Fold, Format, Step};

#[derive(Default)]
pub struct Json {
    lang: &'static str,
    started: bool,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Line<'l> {
    Step(&'l Step),
    Fold(&'l Fold),
}

impl Json {
    fn line(&mut self, out: &mut dyn Write, line: Line) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.started, true) { b",\n" } else { b"\n" })?;
        out.write_all(&serde_json::to_vec(&line)?)
    }
}

impl Format for Json {
    fn holds_output(&self) -> bool {
        true
    }

    fn begin(&mut self, out: &mut dyn Write, book: &'static Book) -> io::Result<()> {
        self.lang = book.name;
        out.write_all(b"{\"trace\":[")
    }

    fn step(&mut self, out: &mut dyn Write, step: &Step) -> io::Result<()> {
        self.line(out, Line::Step(step))
    }

    fn fold(&mut self, out: &mut dyn Write, fold: &Fold) -> io::Result<()> {
        self.line(out, Line::Fold(fold))
    }

    fn end(&mut self, out: &mut dyn Write, ending: &Ending, text: &str) -> io::Result<()> {
        let report = serde_json::to_string(&Report::new(self.lang, ending.clone(), text))?;
        // The report's own opening brace gives way to the one that was written first.
        writeln!(out, "\n],{}", &report[1..])
    }
}
