//! What a run may use. Past a limit the meaning is unknown, which is not an error of the program.

use crate::Diagnostic;
use crate::notation::thousands;

pub const MAX_TEXT: usize = 64 << 20;
/// Of blocks, of parentheses, of one operator chain, and of bodies: each on its own.
pub const MAX_NESTING: usize = 10_000;
/// Of all kinds together. It bounds the stack that a walk over a tree needs.
pub const MAX_TOTAL_NESTING: usize = 50_000;
pub const MAX_DIGITS: usize = 10_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: Option<u64>,
    pub digits: usize,
    pub elements: usize,
    pub calls: usize,
    /// Bytes of output that are held rather than streamed.
    pub output: usize,
    /// Bytes in big numbers, collections and locations together.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            steps: None,
            digits: MAX_DIGITS,
            elements: 10_000_000,
            calls: 10_000_000,
            output: 64 << 20,
            memory: 1 << 30,
        }
    }
}

/// A limit that was reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Text,
    Nesting,
    TotalNesting,
    Steps(u64),
    Digits(usize),
    Elements(usize),
    Calls(usize),
    Output(usize),
    Memory(usize),
    Time,
    Interrupted,
    /// The answer is proved infinite, and the caller asked to stop there.
    InfiniteAnswer,
}

impl Limit {
    pub fn diagnostic(self) -> Diagnostic {
        let count = |n: usize| thousands(n as u64);
        let (kind, message) = match self {
            Limit::Text => ("size-limit", format!("the text is past the size limit of {} MiB", MAX_TEXT >> 20)),
            Limit::Nesting => {
                ("nesting-limit", format!("this is past the nesting limit of {} levels", count(MAX_NESTING)))
            }
            Limit::TotalNesting => (
                "nesting-limit",
                format!(
                    "blocks, parentheses and operators together are past the nesting limit of {} levels",
                    count(MAX_TOTAL_NESTING)
                ),
            ),
            Limit::Steps(n) => ("step-limit", format!("the run reached the step limit of {}", thousands(n))),
            Limit::Digits(n) => ("number-limit", format!("a number is past the limit of {} digits", count(n))),
            Limit::Elements(n) => {
                ("collection-limit", format!("a value is past the size limit of {} characters or elements", count(n)))
            }
            Limit::Calls(n) => {
                ("call-limit", format!("the run is past the limit of {} pending procedure calls", count(n)))
            }
            Limit::Output(n) => ("output-limit", format!("the output to be held is past the limit of {} MiB", n >> 20)),
            Limit::Memory(n) => {
                ("memory-limit", format!("the values together are past the memory limit of {} MiB", n >> 20))
            }
            Limit::Time => ("time-limit", "the run reached its time limit".to_owned()),
            Limit::Interrupted => ("interrupted", "the run was interrupted".to_owned()),
            Limit::InfiniteAnswer => ("infinite-answer", "the answer is infinite: it repeats for ever".to_owned()),
        };
        Diagnostic::error(kind, message)
    }
}
