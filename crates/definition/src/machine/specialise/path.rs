//! What a recording comes to: probes and steps, over numbered registers.

use std::rc::Rc;

use denote_kernel::{Arithmetic, Relation};

use super::Branch;
use super::shape::{Constant, Shape};
use super::unwind::Callers;
use crate::compile::code::{Callee, Id, Operator};
use crate::machine::Frame;
use crate::machine::events::Event;
use crate::value::{Cause, Key, Value};

/// Probes have two rows of registers, for values and for small integers, and steps have a third. Each instruction that
/// has a result puts it in the next register of its row.
pub(super) type Register = u16;
/// A number of frames, or of their values, less that at the start of the path.
pub(super) type Height = isize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Argument(u16),
    /// Among the values that the frames hold, counted from the last as 1.
    Waiting(u16),
    /// Of a tuple, of what a function holds, or inside a tag.
    Part(Register, u16),
    /// A table's entry for an identifier, or nothing if it has to ask its function.
    Variable(Register, u32),
    /// The same, for the key in the second register.
    Entry(Register, Register),
    /// The function that a table asks.
    Otherwise(Register),
    Itself(Register),
}

#[derive(Clone, PartialEq)]
pub(super) enum Probe {
    /// It fails unless the value has this shape.
    Look(Source, Shape),
    /// It fails unless the value is a small integer, which goes into both rows.
    LookAtNumber(Source),
    Constant(Constant),
    Number(i64),
    /// The serial number of the equation that begins after so many others.
    Serial(u32),
    /// It fails unless the result is small.
    Calculate(Arithmetic, Register, Register),
    /// It fails if the result is small.
    Overflows(Arithmetic, Register, Register),
    /// It fails unless the relation has this truth value.
    Compare(Relation, Register, Register, bool),
    /// The same for the equality of two values, of which one has no parts.
    Equal(Register, Register, bool),
    /// It fails if it is time to free the store's locations.
    HasRoom(Register),
    /// It fails unless these frames are the next that wait.
    Callers(Box<Callers>),
    /// It stands where a path could test for its callers. It always holds, so no other is ever added after it.
    Otherwise,
    /// A small integer as a value.
    Lift(Register),
    Make(Maker, Box<[Register]>),
    /// It fails if the machine would stop, or wait for a delayed term or for input.
    Operate(Box<Operation>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Operation {
    pub operator: Operator,
    pub at: Id,
    /// The current phrase, and then the operands.
    pub operands: Box<[Register]>,
}

/// A way to make a value that cannot fail.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Maker {
    Tuple {
        round: bool,
    },
    Tagged(u32),
    Function(Callee),
    Delayed(Callee),
    /// Of a table, a key and an entry.
    Update,
    /// A phrase, as its next unfolding knows it.
    Unfolded,
}

pub(super) enum Operand {
    Constant(Value),
    /// In the probes' row of integers.
    Number(Register),
    Copy(Register),
    /// Its last use. A table that nothing else holds is then updated in place.
    Take(Register),
}

pub(super) enum Action {
    Make(Maker),
    /// The first operand is a delayed term, and the second its value.
    Fulfil,
    SetLatest,
    SetOutermost,
    SetCall(Callee),
    /// Puts these in the place of all frames from a height on, whose values start at `bottom`. The operands are theirs.
    SetFrames {
        height: Height,
        bottom: Height,
        frames: Box<[Frame]>,
    },
    /// Drops the call's arguments, and perhaps the latest state, which are about to be replaced.
    LetGo {
        of_latest: bool,
    },
    /// With so many frames waiting.
    Tell {
        event: Event,
        height: Height,
        at: Id,
    },
    /// A value has been given to so few frames, so the loops above them are over.
    ReturnedTo(Height),
    /// The path ends with a value for the innermost frame, and not with a call.
    Give,
}

pub(super) struct Step {
    pub action: Action,
    pub operands: Box<[Operand]>,
}

/// What the transitions of a path do besides making values and telling events.
pub(super) struct Effects {
    pub at: Id,
    pub work: usize,
    pub steps: u64,
    pub ends_at_unfolding: bool,
    /// The kind of the last statement, if one begins.
    pub statement: Option<usize>,
    /// Where the outermost statement begins, if it does.
    pub whole_below: Option<Height>,
    pub tested: Option<Rc<Cause>>,
    pub reads_output: bool,
    pub delays: bool,
}

pub(super) struct Path {
    /// Each has the way on for when it fails. That path starts with another probe in this one's place.
    pub probes: Vec<(Probe, Branch)>,
    /// The probes' values that the steps start with.
    pub kept: Vec<Register>,
    pub steps: Vec<Step>,
    pub effects: Effects,
}

impl Maker {
    #[inline(always)]
    pub fn make(self, mut parts: impl Iterator<Item = Value>) -> Value {
        let mut next = || parts.next().unwrap_or_default();
        match self {
            Maker::Tuple { round } => Value::tuple(parts, round),
            Maker::Tagged(summand) => Value::tagged(summand, next()),
            Maker::Function(callee) => Value::function(callee, parts),
            Maker::Delayed(callee) => Value::delayed(callee, parts),
            Maker::Update => {
                let (table, key, entry) = (next(), next(), next());
                match Key::of(&key) {
                    Some(key) => table.updated(key, entry),
                    None => Value::Unset,
                }
            }
            Maker::Unfolded => next().phrase().map_or(Value::Unset, |phrase| Value::Phrase(phrase.unfolded())),
        }
    }
}

impl Branch {
    /// Adds a path where its probes first differ from those that are here, and gives the size of what it added.
    pub(super) fn graft(&self, mut path: Path) -> Option<usize> {
        let mut branch = self;
        while let Some(known) = branch.path.get() {
            let shared = known.probes.iter().zip(&path.probes).position(|((old, _), (new, _))| old != new)?;
            path.probes.drain(..shared);
            branch = &known.probes[shared].1;
        }
        let size = path.probes.len() + path.steps.iter().map(|step| 1 + step.operands.len() / 2).sum::<usize>();
        branch.path.set(Box::new(path)).ok().map(|()| size)
    }
}
