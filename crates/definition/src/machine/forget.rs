//! Lets go of the input that nothing can read again, so that a run that streams takes flat memory.
//!
//! A waiting frame has all the variables of its equation, such as the whole input of the program's own. So only those
//! count that the rest of the equation uses.

use std::collections::HashSet;

use super::{Frame, Machine, Waiting};
use crate::compile::code::{Id, Op, Slots};
use crate::value::Value;

/// How many items are read, or printed, between two attempts to forget some.
pub(super) const KEPT_ITEMS: usize = 4096;

impl Machine<'_> {
    /// The machine is at a landmark, so the call and the frames are all that is left of the run.
    #[cold]
    pub(super) fn forget_input(&mut self) {
        let mut pending = Vec::from_iter(self.call.arguments.iter().chain(&self.states.latest).cloned());
        pending.extend(self.states.outermost.clone());
        for frames in self.frames.chunk_by(|a, b| a.base == b.base) {
            pending.extend(self.used_by(frames).cloned());
        }
        let (mut first, mut seen, mut work) = (self.streams.items_read(), HashSet::new(), self.frames.len());
        while let Some(value) = pending.pop() {
            work += 1;
            match value.known() {
                Value::Input(at) => first = first.min(*at),
                known if known.address().is_none_or(|address| !seen.insert(address)) => {}
                Value::Function(function) => pending.extend(function.held.iter().cloned()),
                Value::Delayed(delayed) => pending.push(delayed.call()),
                _ => pending.extend(value.parts().into_iter().cloned()),
            }
        }
        self.streams.forget_input_before(first, work);
    }

    /// The values that the frames of one application of an equation will use.
    fn used_by(&self, frames: &[Frame]) -> impl Iterator<Item = &Value> {
        let last = frames[frames.len() - 1];
        let values = &self.values[last.base as usize..last.top as usize];
        let (variables, used) = match frames[0].waiting {
            // The term's own call is under way, and has let go of what it does not need.
            Waiting::Delayed if frames.len() == 1 => (values.len(), 0),
            Waiting::Operand(_) | Waiting::Part | Waiting::Retry => {
                let equation = &self.code.equations[self.code.term(last.term).equation as usize];
                (equation.slots.len(), self.variables_used(frames, values))
            }
            _ => (0, 0),
        };
        values.iter().enumerate().filter(move |(at, _)| *at >= variables || used >> at & 1 == 1).map(|(_, value)| value)
    }

    fn variables_used(&self, frames: &[Frame], values: &[Value]) -> Slots {
        let (code, mut pending, mut underway) = (self.code, Vec::<Id>::new(), 0 as Slots);
        for frame in frames {
            match (frame.waiting, &code.term(frame.term).op) {
                (Waiting::Part, Op::Shared(slot, _)) => underway |= 1 << slot,
                (Waiting::Operand(at), _) => pending.extend(&code.parts(frame.term)[at as usize + 1..]),
                (Waiting::Part, _) => pending.extend(&code.parts(frame.term)[1..]),
                _ => pending.push(frame.term),
            }
        }
        let (mut used, mut seen): (Slots, _) = (0, HashSet::new());
        while let Some(id) = pending.pop() {
            match code.term(id).op {
                _ if !seen.insert(id) => continue,
                Op::Slot(slot) | Op::Held(slot) => used |= 1 << slot,
                Op::Shared(slot, _) if underway >> slot & 1 == 1 => continue,
                Op::Shared(slot, _) if !matches!(values[usize::from(slot)], Value::Unset) => {
                    used |= 1 << slot;
                    continue;
                }
                Op::Lambda(own) => code.lambdas[own as usize].captured.iter().for_each(|slot| used |= 1 << slot),
                _ => {}
            }
            pending.extend(code.parts(id));
        }
        used
    }
}
