//! `denote trace` and `denote fixpoint`.

use std::io::{self, BufWriter, Write};

use anyhow::{Result, bail, ensure};
use denote_explain::fixpoint::{self, Refusal};
use denote_explain::trace::{self, Json, Text};
use denote_explain::{Given, Subject, chain};
use denote_kernel::{Ending, InputForm, Outcome};
use denote_syntax::Decoder;

use crate::args::{FixpointArgs, Format, TraceArgs};
use crate::console::{self, Stdin};
use crate::open::{Opened, Opening, exit_code, tool_error};
use crate::page;

/// What TeX and a browser cope with. `--no-fold` lifts the first.
const MAX_CHAIN_LINES: u64 = 2000;
const MAX_HTML_LINES: u64 = 5000;

fn subject<'o>(opened: &Opened<'o>) -> Result<Subject<'o>> {
    Ok(Subject { source: opened.source, definition: opened.engine.definition()? })
}

fn given<'g>(opened: &Opened, stdin: &'g mut Decoder<Stdin>) -> Given<'g> {
    match opened.input {
        None if opened.source.dialect.book().input != InputForm::None => Given::stream(stdin),
        text => Given::text(text.unwrap_or_default()),
    }
}

pub fn trace(args: &TraceArgs) -> Result<u8> {
    let format = args.format.get();
    ensure!(!args.chain || format != Format::Html, "`--chain` is for text, JSON and LaTeX");
    let as_chain = args.chain || format == Format::Latex;
    let opening = Opening {
        max_steps: Some(args.max_steps),
        json: format == Format::Json,
        across_books: false,
        set: &args.start.set,
    };
    args.program.open(opening, |opened| {
        let options = trace::Options {
            expressions: args.expressions || format == Format::Html,
            turns: if args.no_fold { u64::MAX } else { args.turns },
            reveal: None,
            max_lines: match format {
                Format::Html => MAX_HTML_LINES,
                _ if as_chain && !args.no_fold => MAX_CHAIN_LINES,
                _ => u64::MAX,
            },
        };
        let ending =
            if as_chain { write_chain(&opened, options, format) } else { write_steps(&opened, options, format) }?;
        Ok(if format == Format::Json { exit_code(&ending) } else { opened.text.conclude(&ending) })
    })
}

fn write_chain(opened: &Opened, options: trace::Options, format: Format) -> Result<Ending> {
    let (book, text) = (opened.source.dialect.book(), opened.source.text);
    let chain = chain::chain(subject(opened)?, given(opened, &mut Decoder::new(Stdin)), options).map_err(tool_error)?;
    match format {
        Format::Json => console::print_json(&chain.to_json(book.name, text)),
        Format::Latex => console::print_raw(chain.to_latex(book, text).as_bytes()),
        _ => console::print(&chain.to_text(book, text, console::width())),
    }?;
    Ok(chain.ending)
}

fn write_steps(opened: &Opened, options: trace::Options, format: Format) -> Result<Ending> {
    // Where the program may be about to wait for input, each line goes out at once.
    let may_wait = opened.input.is_none() && opened.source.dialect.book().input != InputForm::None;
    let (capacity, mut held) = (if may_wait { 0 } else { 64 << 10 }, Vec::new());
    let (mut layout, mut out): (Box<dyn trace::Format>, Box<dyn Write>) = match format {
        Format::Json => (Box::<Json>::default(), Box::new(BufWriter::new(io::stdout()))),
        Format::Html => (Box::<Json>::default(), Box::new(&mut held)),
        _ => (Box::<Text>::default(), Box::new(BufWriter::with_capacity(capacity, anstream::stdout()))),
    };
    let mut stdin = Decoder::new(Stdin);
    let ending = trace::trace(subject(opened)?, given(opened, &mut stdin), options, &mut *layout, &mut out)
        .map_err(tool_error)?;
    drop(out);
    if format == Format::Html {
        page::export("step", opened, serde_json::from_slice(&held)?)?;
    }
    Ok(ending)
}

pub fn fixpoint(args: &FixpointArgs) -> Result<u8> {
    let format = args.format.get();
    args.program.open(
        Opening { max_steps: args.max_steps, json: format == Format::Json, across_books: false, set: &args.start.set },
        |opened| {
            let options = fixpoint::Options { line: args.line, vary: args.vary.clone(), depth: args.depth };
            let table = match fixpoint::fixpoint(subject(&opened)?, given(&opened, &mut Decoder::new(Stdin)), &options)
            {
                Ok(table) => table,
                Err(Refusal::Usage(message)) => bail!(message),
                Err(Refusal::Failure(failure)) => return Err(tool_error(failure)),
                Err(Refusal::Limit(limit)) => return opened.stopped(Ending::at_limit(limit)),
                Err(Refusal::Unread(ending)) => return opened.stopped(*ending),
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
                Format::Text => console::print(&table.to_text(console::width())),
                Format::Json => console::print_json(&table),
                Format::Latex => console::print_raw(table.to_latex().as_bytes()),
                Format::Html => page::export("fixpoint", &opened, serde_json::to_value(&table)?),
            }
            .map(|()| 0)
        },
    )
}
