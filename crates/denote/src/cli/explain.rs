//! `denote trace` and `denote fixpoint`.

use std::io::{self, BufWriter, Write};

use anyhow::{Result, bail};
use denote_explain::fixpoint::{self, Refusal};
use denote_explain::trace::{self, Chain, Json, Text};
use denote_kernel::{Ending, Input, InputForm, Outcome, TextSource};
use denote_syntax::Decoder;

use crate::args::{FixpointArgs, Format, TraceArgs};
use crate::console::{self, Stdin};
use crate::open::{Opening, exit_code, tool_error};
use crate::page;

/// What TeX and a browser cope with. `--no-fold` lifts the first.
const MAX_LATEX_LINES: u64 = 2000;
const MAX_HTML_LINES: u64 = 5000;

pub fn trace(args: &TraceArgs) -> Result<u8> {
    let format = args.format.get();
    args.program.open(
        Opening {
            max_steps: Some(args.max_steps),
            json: format == Format::Json,
            across_books: false,
            set: &args.start.set,
        },
        |opened| {
            let mut stdin = Decoder::new(Stdin);
            let input = opened.input.map_or_else(|| Input::lazy(&mut stdin), Input::text);
            let options = trace::Options {
                expressions: args.expressions || format == Format::Html,
                turns: if args.no_fold { u64::MAX } else { args.turns },
                reveal: None,
                max_lines: match format {
                    Format::Latex if !args.no_fold => MAX_LATEX_LINES,
                    Format::Html => MAX_HTML_LINES,
                    _ => u64::MAX,
                },
            };
            // Where the program may be about to wait for input, each line goes out at once.
            let may_wait = opened.input.is_none() && opened.source.dialect.book().input != InputForm::None;
            let capacity = if may_wait { 0 } else { 64 << 10 };
            let mut held = Vec::new();
            let (mut layout, mut out): (Box<dyn trace::Format>, Box<dyn Write>) = match format {
                Format::Text => {
                    (Box::<Text>::default(), Box::new(BufWriter::with_capacity(capacity, anstream::stdout())))
                }
                Format::Json => (Box::<Json>::default(), Box::new(BufWriter::new(io::stdout()))),
                Format::Latex => (Box::<Chain>::default(), Box::new(BufWriter::new(io::stdout()))),
                Format::Html => (Box::<Json>::default(), Box::new(&mut held)),
            };
            let ending = trace::trace(opened.source, input, options, &mut *layout, &mut out).map_err(tool_error)?;
            drop(out);
            if format == Format::Html {
                page::export("step", &opened, serde_json::from_slice(&held)?)?;
            }
            Ok(if format == Format::Json { exit_code(&ending) } else { opened.text.conclude(&ending) })
        },
    )
}

pub fn fixpoint(args: &FixpointArgs) -> Result<u8> {
    let format = args.format.get();
    args.program.open(
        Opening { max_steps: args.max_steps, json: format == Format::Json, across_books: false, set: &args.start.set },
        |opened| {
            let options = fixpoint::Options { line: args.line, vary: args.vary.clone(), depth: args.depth };
            let mut input: Box<dyn TextSource> = match opened.input {
                Some(text) => Box::new(text),
                None => Box::new(Decoder::new(Stdin)),
            };
            let table = match fixpoint::fixpoint(opened.source, &mut *input, &options) {
                Ok(table) => table,
                Err(Refusal::Usage(message)) => bail!(message),
                Err(Refusal::Failure(failure)) => return Err(tool_error(failure)),
                Err(Refusal::Limit(limit)) => return opened.stopped(Ending::at_limit(limit)),
                Err(Refusal::NotReached(line, ending)) => {
                    let message = format!("the run never reaches the loop on line {line}");
                    if ending.outcome == Outcome::Finished {
                        bail!(message);
                    }
                    let needs_input = ending.problem.as_ref().is_some_and(|problem| problem.kind == "input-exhausted");
                    console::note(&format!(
                        "{message}{}",
                        if needs_input { "; give it an input with --input" } else { "" }
                    ));
                    return opened.stopped(*ending);
                }
            };
            match format {
                Format::Text => console::print(&table.to_text()),
                Format::Json => console::print_json(&table),
                Format::Latex => console::print_raw(table.to_latex().as_bytes()),
                Format::Html => page::export("fixpoint", &opened, serde_json::to_value(&table)?),
            }
            .map(|()| 0)
        },
    )
}
