//! A run as the equations that it applies, streamed a line at a time.

mod chain;
mod json;
mod text;
mod tracer;

use std::io::{self, Write};

use denote_dialect::{Book, Source, as_object};
use denote_kernel::{Context, Ending, Failure, Input, State};
use denote_syntax::Lines;
use serde::Serialize;

pub use chain::Chain;
pub use json::Json;
pub use text::Text;

use self::tracer::Tracer;

#[derive(Clone, Copy)]
pub struct Options {
    /// Go inside expressions.
    pub expressions: bool,
    /// How many turns of a loop to show before folding the rest.
    pub turns: u64,
    /// One execution to show even in a folded loop: where its statement starts, and which visit it is.
    pub reveal: Option<(usize, u64)>,
    /// Leave out what follows this many lines.
    pub max_lines: u64,
}

/// One application of a statement's equation.
#[derive(Serialize)]
pub struct Step {
    pub depth: usize,
    pub rule: &'static str,
    pub phrase: String,
    pub line: usize,
    pub column: usize,
    /// In characters.
    pub range: [usize; 2],
    /// The branch of the equation, if it is not the plain one.
    pub clause: Option<&'static str>,
    pub failed: bool,
    /// It only takes a sequence apart.
    pub structural: bool,
    pub changes: Vec<String>,
    /// The state afterwards.
    pub state: Shown,
    pub expressions: Vec<Evaluation>,
    /// How many more expressions there were.
    pub expressions_left_out: u64,
    /// It is the execution that was asked to be revealed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub revealed: bool,
    #[serde(skip)]
    pub before: Before,
}

/// What the rest of the run was, before a step.
#[derive(Default)]
pub struct Before {
    pub state: String,
    /// The phrases that follow the step's own, innermost first.
    pub then: Vec<String>,
    /// The last few values written so far, after `…` if there are more.
    pub written: Vec<String>,
}

#[derive(Serialize)]
pub struct Evaluation {
    pub depth: usize,
    pub rule: &'static str,
    pub phrase: String,
    pub range: [usize; 2],
    /// `None` is an error.
    pub value: Option<String>,
}

#[derive(Serialize)]
pub struct Shown {
    pub notation: String,
    pub store_name: &'static str,
    #[serde(serialize_with = "as_object")]
    pub store: Vec<(String, String)>,
    #[serde(serialize_with = "as_object")]
    pub parts: Vec<(&'static str, String)>,
}

impl From<State> for Shown {
    fn from(state: State) -> Shown {
        Shown { notation: state.notation, store_name: state.store_name, store: state.store, parts: state.parts }
    }
}

/// What was left out.
#[derive(Serialize)]
pub struct Fold {
    pub depth: usize,
    /// Turns of the loop. It is 0 where the trace as a whole was cut.
    pub turns: u64,
    pub equations: u64,
    pub range: [usize; 2],
    /// The state afterwards.
    pub state: Option<Shown>,
}

/// A way to write a trace.
pub trait Format {
    /// Whether the program's output must be held for the end.
    fn holds_output(&self) -> bool {
        false
    }
    /// Whether steps need their [`Before`].
    fn looks_back(&self) -> bool {
        false
    }
    fn begin(&mut self, out: &mut dyn Write, book: &'static Book) -> io::Result<()>;
    fn step(&mut self, out: &mut dyn Write, step: &Step) -> io::Result<()>;
    fn fold(&mut self, out: &mut dyn Write, fold: &Fold) -> io::Result<()>;
    fn end(&mut self, out: &mut dyn Write, ending: &Ending, text: &str) -> io::Result<()>;
}

/// Writes the trace as the run goes, so that any run gives its trace so far.
pub fn trace(
    source: Source,
    input: Input,
    options: Options,
    format: &mut dyn Format,
    out: &mut dyn Write,
) -> Result<Ending, Failure> {
    let (lines, mut discarded) = (Lines::new(source.text), io::sink());
    let sink = (!format.holds_output()).then_some(&mut discarded as &mut dyn Write);
    format.begin(out, source.dialect.book()).map_err(Failure::Write)?;
    let mut tracer = Tracer::new(&lines, options, format, out);
    let mut context = Context::new(source.text, source.settings, input.shorten(), sink).observed_by(&mut tracer);
    context.summarise = true;
    let ending = source.program.run(context);
    tracer.finish().map_err(Failure::Write)?;
    let ending = ending?;
    format.end(out, &ending, source.text).and_then(|()| out.flush()).map_err(Failure::Write)?;
    Ok(ending)
}
