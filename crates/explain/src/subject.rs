//! A program with the definition that explains it, and an input that can be read more than once.

use std::io;

use denote_definition::Definition;
use denote_dialect::Source;
use denote_kernel::{Context, Ending, Failure, Input, Limit, Outcome, TextSource};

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
    pub(crate) fn read(&self) -> Result<denote_definition::Program, Box<Ending>> {
        self.definition.read(self.source.text, self.source.settings).map_err(|rejection| Box::new(rejection.into()))
    }

    /// A dialect's crate words its errors better than a definition can. Where it has one, this is its account of the run.
    pub(crate) fn in_own_words(&self, ending: Ending, input: &mut Given) -> Result<Ending, Failure> {
        let Source { dialect, text, program, settings } = self.source;
        let is_definition = std::ptr::eq(dialect.book(), denote_dialect::Dialect::book(self.definition));
        let will_recur = matches!(ending.outcome, Outcome::Finished | Outcome::Error)
            || matches!(ending.limit, Some(Limit::Steps(_)));
        if is_definition || !will_recur {
            return Ok(ending);
        }
        let own = program.run(Context::new(text, settings, input.again().shorten(), None))?;
        Ok(if own.outcome == ending.outcome { own } else { ending })
    }
}
