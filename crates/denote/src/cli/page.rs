//! What the classroom page asks for, answered by the same functions as the commands use.

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use denote::internal::{self, DIALECTS};
use denote::{Lang, Problem, Report};
use denote_dialect::Source;
use denote_explain::fixpoint::{self, Refusal};
use denote_explain::trace;
use denote_kernel::{Ending, Failure, Input, InputForm, Limit, Limits, Settings, Stop, with_deep_stack};
use denote_syntax::{Lines, normalise};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::open::{self, Opened, tool_error};
use crate::{console, rules};

const LIMITS: Limits = Limits {
    steps: Some(100_000),
    digits: 20_000,
    elements: 200_000,
    calls: 100_000,
    output: 1 << 20,
    memory: 64 << 20,
};
const TIME: Duration = Duration::from_secs(5);
const MAX_ANSWER: usize = 16 << 20;
const TRACE: trace::Options = trace::Options { expressions: true, turns: 25, reveal: None, max_lines: 2000 };

#[derive(Deserialize)]
struct Request {
    lang: String,
    program: String,
    #[serde(default)]
    input: String,
    reveal: Option<(usize, u64)>,
    line: Option<usize>,
    #[serde(default)]
    vary: Vec<String>,
}

pub fn serve(port: u16) -> Result<u8> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => {
            anyhow!("port {port} is already in use; choose another with --port, or any free one with --port 0")
        }
        _ => anyhow!("cannot listen on port {port}: {error}"),
    })?;
    console::print(&format!("Denote is at http://{}/ (Ctrl-C stops it)\n", listener.local_addr()?))?;
    denote_playground::serve(listener, &books(), |question, body| {
        let answered = with_deep_stack(|| answer(question, body)).map_err(Into::into).and_then(|answered| answered);
        answered.map_err(|error| error.to_string())
    })?;
    Ok(0)
}

/// Prints one file that shows `result` in the named view.
pub fn export(view: &str, opened: &Opened, result: Value) -> Result<()> {
    let Source { dialect, text, .. } = opened.source;
    let input = result.get("input").cloned().unwrap_or(json!(opened.input.unwrap_or_default()));
    let handout = json!({ "view": view, "name": opened.text.name, "lang": dialect.book().name, "program": text, "input": input, "result": result });
    console::print_raw(denote_playground::export(&books(), &handout).as_bytes())
}

fn books() -> Value {
    let describe = |book: &'static denote_dialect::Book| {
        json!({
            "name": book.name,
            "title": book.title,
            "keywords": book.vocabulary.keywords,
            "reads": book.input != InputForm::None,
            "rules": Vec::from_iter(book.rules.iter().map(|rule| rules::to_json(book, rule))),
        })
    };
    DIALECTS.iter().map(|dialect| describe(dialect.book())).collect()
}

fn answer(question: &str, body: &[u8]) -> Result<Vec<u8>> {
    let request: Request =
        serde_json::from_slice(body).map_err(|error| anyhow!("the request is malformed: {error}"))?;
    let (dialect, text) = (internal::dialect(request.lang.parse::<Lang>()?), normalise(&request.program));
    let mut settings = Settings { limits: LIMITS, deadline: Some(Instant::now() + TIME), ..Settings::default() };
    if question == "fixpoint" {
        settings.limits.steps = None;
    }
    let stopped = |ending| Ok(serde_json::to_vec(&Report::new(dialect.book().name, ending, &text))?);
    let program = match open::parse(dialect, &text, &settings) {
        Ok(program) => program,
        Err(rejection) => return stopped(Ending::from(rejection)),
    };
    let source = Source { dialect, text: &text, program: &*program, settings: &settings };
    let input =
        normalise(if dialect.book().input == InputForm::None || question == "check" { "" } else { &request.input });
    if !input.is_empty() {
        internal::validate_input(dialect.book(), &input)?;
    }

    let mut json = Bounded(Vec::new());
    let written = match question {
        "check" => {
            let lines = Lines::new(&text);
            let warnings =
                Vec::from_iter(internal::warnings(source).iter().map(|warning| Problem::new(warning, &lines)));
            serde_json::to_writer(&mut json, &json!({ "warnings": warnings })).is_ok()
        }
        "compare" => match denote_compare::compare(source, DIALECTS, &input).map_err(|halt| *halt.0) {
            Ok(comparison) => serde_json::to_writer(&mut json, &comparison).is_ok(),
            Err(Stop::Limit(limit, _)) => return stopped(Ending::at_limit(limit)),
            Err(other) => bail!("the comparison stopped: {other:?}"),
        },
        "trace" => match trace::trace(
            source,
            Input::text(&input),
            trace::Options { reveal: request.reveal, ..TRACE },
            &mut trace::Json::default(),
            &mut json,
        ) {
            Err(Failure::Write(_)) => false,
            traced => traced.map(|_| true).map_err(tool_error)?,
        },
        "fixpoint" => {
            let vary = request
                .vary
                .iter()
                .map(|vary| vary.parse().map_err(|why| anyhow!("cannot vary `{vary}`: {why}")))
                .collect::<Result<_>>()?;
            match fixpoint::fixpoint(source, &mut &*input, &fixpoint::Options { line: request.line, vary, depth: None })
            {
                Ok(table) => serde_json::to_writer(&mut json, &table).is_ok(),
                Err(Refusal::Usage(message)) => bail!(message),
                Err(Refusal::Failure(failure)) => return Err(tool_error(failure)),
                Err(Refusal::Limit(limit)) => return stopped(Ending::at_limit(limit)),
                Err(Refusal::NotReached(line, ending)) => {
                    let cause = ending.problem.map(|problem| format!(": {}", problem.message)).unwrap_or_default();
                    bail!("the run never reaches the loop on line {line}{cause}")
                }
            }
        }
        _ => bail!("there is no question `{question}`"),
    };
    if written { Ok(json.0) } else { stopped(Ending::at_limit(Limit::Output(MAX_ANSWER))) }
}

/// An answer that refuses to grow past its limit.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_ANSWER { Err(ErrorKind::OutOfMemory.into()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
