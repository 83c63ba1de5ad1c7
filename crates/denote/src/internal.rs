//! What the library shares with the command line and the test tooling. None of it is stable.

use denote_dialect::{Book, Dialect, Source};
use denote_kernel::{Diagnostic, Input, InputForm, Stop};

pub use crate::lang::DIALECTS;
use crate::{Error, Lang};

pub fn dialect(lang: Lang) -> &'static dyn Dialect {
    DIALECTS[lang as usize]
}

pub fn validate_readings(dialects: &[&dyn Dialect], readings: &[String]) -> Result<(), Error> {
    let known: Vec<_> = dialects.iter().flat_map(|dialect| dialect.book().alternatives()).collect();
    match readings.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(Error::UnknownReading { name: name.clone(), known }),
        None => Ok(()),
    }
}

/// Refuses bad input before the run, even in a part that the program would not read.
pub fn validate_input(book: &Book, input: &str) -> Result<(), Error> {
    match book.input {
        InputForm::None => Err(Error::NoInput(book.name)),
        InputForm::Characters => Ok(()),
        InputForm::Integers => match Input::for_each_number(input, book.input, drop).map_err(|halt| *halt.0) {
            Err(Stop::Failure(failure)) => Err(failure.into()),
            // A number past the limit is a limit of the run that reads it.
            _ => Ok(()),
        },
    }
}

/// Leniencies and likely mistakes, in the order of the text.
pub fn warnings(source: Source) -> Vec<Diagnostic> {
    let mut warnings = source.program.check();
    warnings.extend_from_slice(source.program.leniencies());
    warnings.sort_by_key(|warning| warning.span.map(|span| span.start));
    warnings
}
