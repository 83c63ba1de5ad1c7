//! Lets go of what a run that streams is done with, so that it takes flat memory.
//!
//! Input goes once no live value leads to it. A waiting frame has all the variables of its equation, such as the whole
//! input of the program's own, so only those count that the rest of the equation uses.
//!
//! Output is a value in the state. An append to one that begins with what has been printed leaves that start out, if no
//! equation can look into its result.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::Halt;

use super::{Frame, Machine, Waiting};
use crate::compile::code::{Id, Op, Slots};
use crate::value::{Printed, Value};

/// How many items are read, or printed, between two attempts to forget some.
const KEPT_ITEMS: usize = 4096;

#[derive(Default)]
pub(super) struct Forgetting {
    /// Nothing but the equations will ask for what has been read or printed.
    pub is_on: bool,
    /// How many items have been let go of.
    pub items_of_input: usize,
    /// How many items of the input to hold, besides the usual number, before the next attempt.
    also_kept: usize,
    /// An output has been found not to begin with what was printed. That takes long to find, so it is not asked again.
    is_taken_back: bool,
    /// For each term, whether it is an append whose result no equation looks into.
    blind_appends: OnceCell<Vec<bool>>,
}

impl Machine<'_> {
    fn blind_appends(&self) -> &[bool] {
        let states = &self.setup.states;
        let printed = Some(self.setup.meaning).filter(|_| states.meaning_is_output || states.is_described);
        self.streams.forgetting.blind_appends.get_or_init(|| self.code.blind_appends(printed))
    }

    /// What the current term may leave out of a sequence that it appends to.
    pub(super) fn forgettable(&mut self, output: &Value) -> Result<Option<Rc<Printed>>, Halt> {
        let (Value::Sequence(sequence), forgetting) = (output, &self.streams.forgetting) else { return Ok(None) };
        let printed = self.streams.written.count - output.forgotten().map_or(0, |start| start.count);
        let is_due = forgetting.is_on && output.is_output() && (KEPT_ITEMS..=sequence.items.len()).contains(&printed);
        if !is_due || forgetting.is_taken_back || !self.blind_appends()[self.at as usize] {
            return Ok(None);
        }
        if sequence.printed.get().is_none() && !self.begins_with_written(output)? {
            self.streams.forgetting.is_taken_back = true;
            return Ok(None);
        }
        Ok(Some(sequence.printed.get_or_init(|| Rc::new(self.streams.written.clone())).clone()))
    }

    #[inline(always)]
    pub(super) fn is_time_to_forget_input(&self) -> bool {
        let forgetting = &self.streams.forgetting;
        self.streams.input.len() > KEPT_ITEMS + forgetting.also_kept && forgetting.is_on && !self.is_within_result
    }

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
                // A token that an equation builds may hold any value.
                Value::Phrase(phrase) | Value::Body(phrase) if phrase.built => pending.extend(phrase.parts.to_vec()),
                _ => pending.extend(value.parts().into_iter().cloned()),
            }
        }
        let (input, forgetting) = (&mut self.streams.input, &mut self.streams.forgetting);
        // An earlier place is held only by what an earlier search has found will not be used.
        let first = first.max(forgetting.items_of_input);
        input.drain(..first - forgetting.items_of_input);
        (forgetting.items_of_input, forgetting.also_kept) = (first, 2 * input.len() + work);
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
                (Waiting::Retry, Op::Make(..)) => {}
                _ => pending.extend(code.parts(frame.term).into_iter().skip(1)),
            }
        }
        // Every closure holds the current phrase.
        let (mut used, mut seen): (Slots, _) = (1, HashSet::new());
        while let Some(id) = pending.pop() {
            match code.term(id).op {
                _ if !seen.insert(id) => continue,
                Op::Slot(slot) | Op::Held(slot) | Op::Lexeme(slot) | Op::Body(slot) => used |= 1 << slot,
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
