//! Takes a path on into the frames that were waiting when it began, as when an inner loop ends and the outer goes on.

use super::path::{Probe, Source};
use super::record::Floor;
use crate::compile::code::Id;
use crate::machine::{Frame, Machine, Waiting};
use crate::value::Value;

/// The most frames that one path takes in. A recursion may have any number waiting.
pub(super) const MAX_ADOPTED: usize = 16;

/// The frames of one application of an equation, as a probe pins them: each with its term and its number of values.
#[derive(Clone, PartialEq)]
pub(super) struct Callers {
    /// How many frames are above them.
    above: usize,
    frames: Box<[(Waiting, Id, u32)]>,
}

/// What the frames that a dry run has taken over really are.
#[derive(Default)]
pub(super) struct Adopted {
    pub most: usize,
    pub frames: Vec<Frame>,
    pub values: Vec<Value>,
}

fn outline(frame: &Frame) -> (Waiting, Id, u32) {
    (frame.waiting, frame.term, frame.top - frame.base)
}

/// The frames of the innermost application, unless a value that comes to them may end the outermost statement.
fn innermost(frames: &[Frame], whole_below: usize) -> Option<&[Frame]> {
    frames.chunk_by(|a, b| a.base == b.base).next_back().filter(|own| frames.len() - own.len() >= whole_below.max(1))
}

impl Callers {
    pub fn are_waiting(&self, machine: &Machine) -> bool {
        let below = &machine.frames[..machine.frames.len().saturating_sub(self.above)];
        let own = innermost(below, machine.states.whole_below).unwrap_or_default();
        own.iter().map(outline).eq(self.frames.iter().copied())
    }
}

impl Machine<'_> {
    /// A dry run has a value for frames that are not its own. This makes them its own, if a path can stand for them.
    pub(super) fn adopt_callers(&mut self, is_long: bool, adopted: &mut Adopted) -> bool {
        let Some(mut tape) = self.tape.as_ref().map(|tape| tape.borrow_mut()) else { return false };
        // The others have to do with a term that was delayed before the path began.
        let is_plain = |frame: &Frame| !matches!(frame.waiting, Waiting::Delayed | Waiting::Again | Waiting::Retry);
        let callers = innermost(&self.frames, self.states.whole_below)
            .filter(|own| !is_long && own.iter().all(is_plain) && adopted.frames.len() + own.len() <= adopted.most);
        let Some(callers) = callers else {
            tape.test(Probe::Otherwise);
            return false;
        };
        let frames = callers.iter().map(outline).collect();
        tape.test(Probe::Callers(Box::new(Callers { above: adopted.frames.len(), frames })));
        let (bottom, top) = (callers[0].base as usize, tape.told.floor.values);
        adopted.frames.splice(..0, callers.iter().copied());
        adopted.values.splice(..0, self.values[bottom..top].iter().cloned());
        for (index, value) in self.values[bottom..top].iter_mut().enumerate() {
            *value = tape.look(Source::Waiting((adopted.values.len() - index) as u16), &adopted.values);
        }
        tape.told.lower_to(Floor { frames: self.frames.len() - callers.len(), values: bottom });
        true
    }
}
