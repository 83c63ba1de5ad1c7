//! One book's version of the program, and what running it came to.

use std::collections::HashMap;

use denote_dialect::{Book, Dialect, Program, Role, Written};
use denote_kernel::{Context, Ending, Failure, Input, InputForm, Limit, Outcome, Settings};

use crate::record::{Record, Recorder};

pub struct Version<'v> {
    pub dialect: &'static dyn Dialect,
    pub written: Written,
    /// The user's own program, if this is its book.
    pub own: Option<&'v dyn Program>,
    pub settings: Settings,
    pub input: &'v str,
}

impl<'v> Version<'v> {
    pub fn is_source(&self) -> bool {
        self.own.is_some()
    }

    /// Runs it. With `chunk`, the run stops after that chunk of facts, and keeps them.
    pub fn record(&self, chunk: Option<usize>) -> Result<(Ending, Record), Failure> {
        let (written, room) = (&self.written, self.settings.limits.output);
        // A translation is parsed for each run, so that only one tree of a long program is held at a time.
        let parsed;
        let program = match self.own {
            Some(own) => own,
            None => match self.dialect.parse(&written.text, &self.settings) {
                Ok(program) => {
                    parsed = program;
                    &*parsed
                }
                Err(rejection) => {
                    return Ok((Ending::from(rejection), Record::default()));
                }
            },
        };
        let mut recorder = Recorder::new(&written.marks, written.output_variable.is_some(), chunk, room);
        let mut context =
            Context::new(&written.text, &self.settings, Input::text(self.input), None).observed_by(&mut recorder);
        context.summarise = chunk.is_none();
        let ending = program.run(context)?;
        Ok((ending, recorder.finish()))
    }

    pub fn run(self) -> Result<Side<'v>, Failure> {
        let (mut ending, record) = self.record(None)?;
        if record.overflowed {
            ending.problem = Some(Limit::Output(self.settings.limits.output).diagnostic());
        }
        Ok(Side { version: self, ending, record })
    }
}

pub struct Side<'v> {
    pub version: Version<'v>,
    pub ending: Ending,
    pub record: Record,
}

impl Side<'_> {
    pub fn book(&self) -> &'static Book {
        self.version.dialect.book()
    }

    /// The run failed in what we supplied for the input, which says nothing about the book.
    pub fn failed_in_encoding(&self) -> bool {
        let encoded = !self.version.is_source() && self.book().input == InputForm::None;
        encoded
            && self.ending.outcome == Outcome::Error
            && self.record.failed_at.is_none_or(|mark| mark.role == Role::Read)
    }

    pub fn is_unknown(&self) -> bool {
        self.ending.outcome == Outcome::Limit && !self.ending.infinite
    }

    /// The final value of each of the user's variables.
    pub fn variables(&self) -> Vec<Option<&str>> {
        let store: HashMap<_, _> = self.ending.store.iter().map(|(name, value)| (name, value.as_deref())).collect();
        self.version.written.names.iter().map(|name| store.get(name).copied().flatten()).collect()
    }

    /// Whether the two meanings differ, as far as both are known and each book keeps things in them.
    pub fn disagrees_with(&self, other: &Side) -> bool {
        let (a, b) = (&self.book().keeps, &other.book().keeps);
        match (self.ending.outcome, other.ending.outcome) {
            (Outcome::Finished, Outcome::Finished) => {
                self.record.values != other.record.values
                    || (a.variables && b.variables && !self.has_variables_of(other))
            }
            (mine, theirs) if mine != theirs => true,
            _ => a.output && b.output && self.kept_values() != other.kept_values(),
        }
    }

    fn has_variables_of(&self, other: &Side) -> bool {
        let as_number = |value| match value {
            Some("true") => Some("1"),
            Some("false") => Some("0"),
            number => number,
        };
        self.variables().into_iter().map(as_number).eq(other.variables().into_iter().map(as_number))
    }

    /// What a run that did not finish has in its meaning.
    fn kept_values(&self) -> &[String] {
        if self.book().keeps.output_of_any_run { &self.record.values } else { &[] }
    }
}
