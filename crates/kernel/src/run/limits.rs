//! What a run may use. Past a limit the meaning is unknown, which is not an error of the program.

use super::room::whole_mib;
use crate::notation::thousands;
use crate::{Diagnostic, Room};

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
        Limits::FULL.within(Room::of_process())
    }
}

impl Limits {
    const FULL: Limits = Limits {
        steps: None,
        digits: MAX_DIGITS,
        elements: 10_000_000,
        calls: 10_000_000,
        output: 64 << 20,
        memory: 1 << 30,
    };

    /// Lowers each limit to what `room` can hold.
    pub fn within(self, room: &Room) -> Limits {
        if !room.is_capped {
            return self;
        }
        // The meter counts what values hold. A vector may have room for as much again, and the driver may have two copies.
        let memory = whole_mib(room.heap / 5);
        Limits {
            steps: self.steps,
            digits: self.digits.min(memory / 4),
            elements: self.elements.min(memory / 4),
            // A pending call and its frame are 20 bytes, and have the same spare room and copies.
            calls: self.calls.min(room.heap / 200),
            output: self.output.min(whole_mib(memory / 2)),
            memory: self.memory.min(memory),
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
        let (count, room) = (|n: usize| thousands(n as u64), Room::of_process());
        let (kind, message) = match self {
            Limit::Text => ("size-limit", format!("the text is past the size limit of {} MiB", room.text >> 20)),
            Limit::Nesting => {
                ("nesting-limit", format!("this is past the nesting limit of {} levels", count(room.nesting)))
            }
            Limit::TotalNesting => (
                "nesting-limit",
                format!(
                    "blocks, parentheses and operators together are past the nesting limit of {} levels",
                    count(room.total_nesting)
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
        let diagnostic = Diagnostic::error(kind, message);
        if self.is_lowered_by(room) {
            diagnostic
                .note("this limit is lower than usual, since the memory of this process is capped, as by `ulimit -v`")
        } else {
            diagnostic
        }
    }

    fn is_lowered_by(self, room: &Room) -> bool {
        let (usual, full, capped) = (Room::under(None), Limits::FULL, Limits::FULL.within(room));
        match self {
            Limit::Text => room.text < usual.text,
            Limit::Nesting | Limit::TotalNesting => room.nesting < usual.nesting,
            Limit::Digits(n) => n == capped.digits && n < full.digits,
            Limit::Elements(n) => n == capped.elements && n < full.elements,
            Limit::Calls(n) => n == capped.calls && n < full.calls,
            Limit::Output(n) => n == capped.output && n < full.output,
            Limit::Memory(n) => n == capped.memory && n < full.memory,
            Limit::Steps(_) | Limit::Time | Limit::Interrupted | Limit::InfiniteAnswer => false,
        }
    }
}
