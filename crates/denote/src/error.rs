//! Failures of the tool.

use std::{fmt, io};

use denote_kernel::Failure;

use crate::Lang;

/// Why there is no report. An error of the program itself is an [`Outcome`](crate::Outcome).
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// No dialect has this name.
    UnknownLang(String),
    /// The dialect has no such alternative reading.
    #[non_exhaustive]
    UnknownReading {
        /// The name that was asked for.
        name: String,
        /// The names that it has.
        known: Vec<&'static str>,
    },
    /// Input was given to the named dialect, which has none.
    NoInput(&'static str),
    /// The input is not a list of integers.
    #[non_exhaustive]
    BadInput {
        /// Counted from 1.
        line: usize,
        /// Counted in characters, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// Reading, decoding or writing failed.
    Io(io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::UnknownLang(name) => {
                let known: Vec<_> = Lang::ALL.iter().map(|lang| lang.name()).collect();
                write!(f, "no dialect is called `{name}`; they are {}", known.join(", "))
            }
            Error::UnknownReading { name, known } if known.is_empty() => {
                write!(f, "no reading `{name}`: this dialect has no alternative readings")
            }
            Error::UnknownReading { name, known } => {
                write!(f, "no reading `{name}`: the alternatives here are {}", known.join(", "))
            }
            Error::NoInput(lang) => write!(f, "{lang} has no input, so none can be given"),
            Error::BadInput { line, column, cause } => write!(f, "bad input at line {line}, column {column}: {cause}"),
            Error::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Io(error)
    }
}

#[doc(hidden)]
impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        let doing =
            |what: &str, error: io::Error| Error::Io(io::Error::new(error.kind(), format!("cannot {what}: {error}")));
        match failure {
            Failure::BadInput { line, column, cause } => Error::BadInput { line, column, cause },
            Failure::Read(error) => doing("read the input", error),
            Failure::Write(error) => doing("write the output", error),
        }
    }
}
