//! A program with the definition that explains it, and an input that can be read more than once.

use std::io;

use denote_definition::Definition;
use denote_dialect::Source;
use denote_kernel::{Context, Diagnostic, Ending, Failure, Input, Limit, Outcome, TextSource};

/// A dialect's crate runs a long text more than five times as fast as a trace of it goes, so only shorter ones are explained.
const MAX_TEXT_OF_A_DIALECT: usize = 1 << 20;

#[derive(Clone, Copy)]
pub struct Subject<'s> {
    pub source: Source<'s>,
    pub definition: &'s Definition,
}

/// The input. One that comes from a stream is still read only as far as a run asks.
pub struct Given<'g> {
    stream: Option<&'g mut dyn TextSource>,
    read: String,
    replayed: usize,
}

impl<'g> Given<'g> {
    pub fn text(text: &str) -> Given<'g> {
        Given { stream: None, read: text.to_owned(), replayed: 0 }
    }

    pub fn stream(stream: &'g mut dyn TextSource) -> Given<'g> {
        Given { stream: Some(stream), ..Given::text("") }
    }

    /// The input from its start.
    pub(crate) fn again(&mut self) -> Input<'_> {
        self.replayed = 0;
        if self.stream.is_some() { Input::lazy(self) } else { Input::text(&self.read) }
    }

    /// From now on the input is what has been read of it.
    pub(crate) fn close(&mut self) {
        self.stream = None;
    }
}

impl TextSource for Given<'_> {
    fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        if self.replayed == self.read.len()
            && let Some(stream) = &mut self.stream
            && !stream.read_more(&mut self.read)?
        {
            self.stream = None;
        }
        text.push_str(&self.read[self.replayed..]);
        self.replayed = self.read.len();
        Ok(self.stream.is_some())
    }
}

impl Subject<'_> {
    fn is_definition(&self) -> bool {
        std::ptr::eq(self.source.dialect.book(), denote_dialect::Dialect::book(self.definition))
    }

    pub(crate) fn read(&self) -> Result<denote_definition::Program, Box<Ending>> {
        if !self.is_definition() && self.source.text.len() > MAX_TEXT_OF_A_DIALECT {
            let (name, most) = (self.source.dialect.book().name, MAX_TEXT_OF_A_DIALECT >> 20);
            let message = format!("the program is past the size limit of {most} MiB for `trace` and `fixpoint`");
            let help = format!(
                "if you can wait, save the book with `denote rules --lang {name} --source > {name}.den`, and give that file to `--lang`"
            );
            let problem = Diagnostic::error("size-limit", message).help(help);
            return Err(Box::new(Ending::before_the_run(Outcome::Limit, Some(problem))));
        }
        self.definition.read(self.source.text, self.source.settings).map_err(|rejection| Box::new(rejection.into()))
    }

    /// A dialect's crate words its errors better than a definition can. Where it has one, this is its account of the run.
    pub(crate) fn in_own_words(&self, ending: Ending, input: &mut Given) -> Result<Ending, Failure> {
        let Source { text, program, settings, .. } = self.source;
        let will_recur = matches!(ending.outcome, Outcome::Finished | Outcome::Error)
            || matches!(ending.limit, Some(Limit::Steps(_)));
        if self.is_definition() || !will_recur {
            return Ok(ending);
        }
        let own = program.run(Context::new(text, settings, input.again().shorten(), None))?;
        Ok(if own.outcome == ending.outcome { own } else { ending })
    }
}
