//! The options of the library's functions.

use denote_kernel::Settings;

use crate::{Error, Lang, internal};

/// How to read and run a program. The default is no input, no step limit, and our default readings.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) input: Option<String>,
    settings: Settings,
}

impl Options {
    /// The default options.
    pub fn new() -> Options {
        Options::default()
    }

    /// The input stream, as `--input` takes it.
    pub fn input(self, input: impl Into<String>) -> Options {
        Options { input: Some(input.into()), ..self }
    }

    /// Allows exactly this many steps: entries into a loop body, and procedure calls.
    pub fn max_steps(mut self, steps: u64) -> Options {
        self.settings.limits.steps = Some(steps);
        self
    }

    /// Whether to refuse forms that are outside the book's grammar.
    pub fn strict(mut self, strict: bool) -> Options {
        self.settings.strict = strict;
        self
    }

    /// Selects an alternative reading, such as `floor-division`.
    pub fn reading(mut self, name: impl Into<String>) -> Options {
        self.settings.readings.push(name.into());
        self
    }

    pub(crate) fn settings_for(&self, lang: Lang) -> Result<Settings, Error> {
        internal::validate_readings(&[internal::dialect(lang)], &self.settings.readings)?;
        Ok(self.settings.clone())
    }
}
