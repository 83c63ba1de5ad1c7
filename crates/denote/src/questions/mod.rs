//! What the classroom page asks, answered by the same functions as the commands use. None of it is stable.
//!
//! The server and the WebAssembly build share it, so it opens no file and starts no thread of its own.

mod answers;
mod books;
mod equiv;
mod request;

use std::io::{self, ErrorKind, Write};
use std::sync::Mutex;

use anyhow::{Result, anyhow, bail};
use denote_dialect::Source;
use denote_kernel::{Ending, Limit, Room, with_deep_stack};
use denote_syntax::normalise;

pub use self::books::{books, describe};
use self::request::Request;
pub use self::request::TIME;
use crate::Report;
use crate::internal::{self, Engine};

const MAX_ANSWER: usize = 16 << 20;

/// From the name of a question and the request's JSON to the answer's JSON, or to what is wrong with the request.
pub fn answer(question: &str, body: &[u8]) -> Result<Vec<u8>, String> {
    // The limits under a cap leave room for one run.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = Room::of_process().is_capped.then(|| TURN.lock());
    let answered = with_deep_stack(|| answer_here(question, body)).map_err(|error| error.to_string())?;
    answered.map_err(|error| error.to_string())
}

fn answer_here(question: &str, body: &[u8]) -> Result<Vec<u8>> {
    let request: Request =
        serde_json::from_slice(body).map_err(|error| anyhow!("the request is malformed: {error}"))?;
    let definition;
    let engine = match question {
        "book" => return Ok(serde_json::to_vec(&books::check(&normalise(&request.book)))?),
        "passages" => return Ok(serde_json::to_vec(&books::passages(&request.lang)?)?),
        _ if request.book.is_empty() => Engine::named(&request.lang)?,
        _ => {
            definition = books::load(&normalise(&request.book))?;
            Engine::Equations(&definition)
        }
    };
    match question {
        "equiv" => Ok(serde_json::to_vec(&equiv::equiv(engine, &request)?)?),
        _ => about_the_program(question, engine, &request),
    }
}

fn about_the_program(question: &str, engine: Engine, request: &Request) -> Result<Vec<u8>> {
    let (dialect, text, settings) =
        (engine.dialect(), normalise(&request.program), request.settings(question, engine)?);
    let stopped = |ending| Ok(serde_json::to_vec(&Report::new(dialect.book().name, ending, &text))?);
    let program = match internal::parse(dialect, &text, &settings) {
        Ok(program) => program,
        Err(rejection) => return stopped(Ending::from(rejection)),
    };
    let answer = match question {
        "check" => answers::check,
        "run" => answers::run,
        "compare" => answers::compare,
        "translate" => answers::translate,
        "trace" => answers::trace,
        "chain" => answers::chain,
        "fixpoint" => answers::fixpoint,
        _ => bail!("there is no question `{question}`"),
    };
    let mut json = Bounded::default();
    let source = Source { dialect, text: &text, program: &*program, settings: &settings };
    match answer(answers::Asked { engine, source, request }, &mut json) {
        Ok(()) => Ok(json.bytes),
        Err(_) if json.overflowed => stopped(Ending::at_limit(Limit::Output(MAX_ANSWER))),
        Err(answers::Unanswered::Limit(limit)) => stopped(Ending::at_limit(limit)),
        Err(answers::Unanswered::Refused(error)) => Err(error),
    }
}

/// An answer that refuses to grow past its limit.
#[derive(Default)]
struct Bounded {
    bytes: Vec<u8>,
    overflowed: bool,
}

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.overflowed |= self.bytes.len() + bytes.len() > MAX_ANSWER;
        if self.overflowed { Err(ErrorKind::OutOfMemory.into()) } else { self.bytes.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
