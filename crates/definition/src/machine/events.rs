//! What the machine tells a watcher: an equation begins, a loop unfolds, equations are over, a value is written.
//!
//! A tail call leaves no frame, so the frames do not show which equations are under way. Each application of an
//! equation gets a serial number instead. It is over when a value is returned past it, or when a continuation that it
//! was given is applied, and with it so are all that began after it. A continuation is marked with that number.

use std::rc::Rc;

use denote_kernel::Halt;

use super::{Machine, Next};
use crate::compile::code::{Callee, Function};
use crate::compile::roles::Place;
use crate::value::{Node, Value};

/// Is told what the machine does. Returning an error stops the run.
#[allow(unused_variables)]
pub trait Watcher {
    /// It ignores everything, so the machine may take short cuts.
    const IS_BLIND: bool = false;
    /// Each unfolding of any loop is to tell which turn it is. Otherwise only a loop that has been marked counts them.
    const COUNTS_TURNS: bool = false;

    /// An equation is about to be applied to the machine's arguments.
    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        Ok(())
    }

    /// The loop or the procedure at `phrase` unfolds once more, on the machine's arguments. If that is by an
    /// `equation`, it is entered next.
    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>, equation: Option<u32>) -> Result<(), Halt> {
        Ok(())
    }

    fn ended(&mut self, machine: &Machine, ended: &Ended) -> Result<(), Halt> {
        Ok(())
    }

    /// A function that is a value is about to be applied.
    fn applying(&mut self, machine: &Machine, function: &Value) {}

    fn tagged(&mut self, tag: &'static str) {}

    /// A lazy answer has one more value.
    fn answered(&mut self, value: &Value) {}
}

pub struct Unwatched;

impl Watcher for Unwatched {
    const IS_BLIND: bool = true;
}

/// The equations from a serial number on are over, and this is what they came to.
pub struct Ended<'v> {
    pub from: u64,
    /// They applied a continuation, and did not return.
    pub is_continued: bool,
    /// What was returned, or the value that the continuation got.
    pub value: Option<&'v Value>,
    pub state: Option<&'v Value>,
    pub environment: Option<&'v Value>,
}

/// A state, with the arguments that go with it.
#[derive(Clone, Default)]
pub struct Moment {
    pub state: Option<Value>,
    pub context: Vec<Argument>,
}

#[derive(Clone)]
pub struct Argument {
    /// `None` if a trace does not show it.
    pub name: Option<&'static str>,
    pub value: Value,
    pub is_environment: bool,
}

/// The equations that will all be over when a value comes to the frames below this height.
struct Open {
    first: u64,
    height: usize,
    has_statement: bool,
}

#[derive(Default)]
pub(super) struct Underway {
    pub serial: u64,
    open: Vec<Open>,
}

impl Underway {
    pub fn abandon(&mut self) {
        self.open.clear();
    }
}

impl Moment {
    pub fn environment(&self) -> Option<&Value> {
        self.context.iter().find(|argument| argument.is_environment).map(|argument| argument.value.known())
    }

    pub fn set_environment(&mut self, environment: &Value) {
        self.context
            .iter_mut()
            .filter(|argument| argument.is_environment)
            .for_each(|argument| argument.value = environment.clone());
    }
}

impl Machine<'_> {
    /// That of the latest equation or unfolding.
    pub fn serial(&self) -> u64 {
        self.underway.serial
    }

    /// Whether only a part of the result is under way, so that the configuration is no term for the whole.
    pub fn is_within_result(&self) -> bool {
        self.is_within_result
    }

    /// The first of the equations whose value is that of the one which is being entered.
    pub fn stands_in_for(&self) -> u64 {
        let marks =
            self.call.arguments.iter().filter_map(|argument| match argument {
                Value::Function(own) if matches!(own.callee, Callee::Exit(_)) => {
                    if let Value::Int(serial) = &own.held[1] { serial.small() } else { None }
                }
                _ => None,
            });
        marks.map(|serial| serial as u64).chain(self.underway.open.last().map(|open| open.first)).max().unwrap_or(0)
    }

    /// The arguments of the current call between its phrase and its state, if it is of a semantic function.
    pub fn context_of_call(&self) -> Vec<Argument> {
        let Callee::Equations(function) = self.call.callee else { return Vec::new() };
        let function = &self.code.functions[function as usize];
        let roles = &function.roles;
        let before_state =
            self.call.arguments.iter().skip(1).enumerate().take(function.needs - usize::from(roles.has_state)).skip(1);
        let argument = |(at, value): (usize, &Value)| Argument {
            name: roles.shown.iter().find(|(own, _)| *own == at).map(|(_, name)| *name),
            value: value.clone(),
            is_environment: roles.environment == Some(at),
        };
        before_state.filter(|_| function.is_semantic).map(argument).collect()
    }

    pub(super) fn begin<W: Watcher>(&mut self, is_statement: bool) {
        if W::IS_BLIND {
            return;
        }
        let (underway, height) = (&mut self.underway, self.frames.len());
        underway.serial += 1;
        match underway.open.last_mut() {
            Some(last) if last.height == height => last.has_statement |= is_statement,
            _ => underway.open.push(Open { first: underway.serial, height, has_statement: is_statement }),
        }
    }

    /// `value` goes to the innermost frame, or is the result.
    #[inline(always)]
    pub(super) fn returning<W: Watcher>(&mut self, value: &Value, watcher: &mut W) -> Result<(), Halt> {
        let height = self.frames.len();
        if height < self.states.whole_below {
            self.states.whole_below = 0;
            self.note_state(value);
        }
        if W::IS_BLIND {
            return Ok(());
        }
        let (mut from, mut has_statement) = (None, false);
        while let Some(open) = self.underway.open.pop_if(|open| open.height >= height) {
            (from, has_statement) = (Some(open.first), has_statement || open.has_statement);
        }
        let Some(from) = from else { return Ok(()) };
        let state = self.state_in(value).filter(|_| has_statement);
        watcher.ended(self, &Ended { from, is_continued: false, value: Some(value), state, environment: None })
    }

    /// Marks the continuations of the current call, unless an equation that is still under way has handed them on.
    pub(super) fn mark_continuations(&mut self, function: &Function) {
        for &(at, exit) in &function.roles.continuations {
            let (given, is_declared) =
                (&self.call.arguments[1 + at], self.setup.states.exits[exit as usize].state.is_some());
            let is_marked = !std::ptr::eq(given.known(), given.unmarked());
            if !is_marked && (given.is_function() || (is_declared && given.is_pending())) {
                let held =
                    [self.call.arguments[1].clone(), Value::Int((self.underway.serial as i64).into()), given.clone()];
                self.call.arguments[1 + at] = Value::function(Callee::Exit(exit), held);
            }
        }
    }

    /// A marked continuation has all its arguments.
    pub(super) fn leave_by(&mut self, exit: u32, watcher: &mut impl Watcher) -> Result<Next, Halt> {
        let (exit, all) = (&self.setup.states.exits[exit as usize], std::mem::take(&mut self.call.arguments));
        let (site, continuation, arguments) = (&all[0], &all[2], &all[3..]);
        let at = |place: &Option<Place>| place.as_ref().and_then(|(at, path)| arguments.get(*at)?.known().part(path));
        let given = if exit.state.is_some() { at(&exit.state) } else { arguments.last() };
        let (state, environment) = (given.and_then(|given| self.state_in(given)), at(&exit.environment));
        if let Value::Int(from) = &all[1]
            && (state.is_some() || exit.state.is_some())
        {
            let from = from.small().unwrap_or_default() as u64;
            given.into_iter().for_each(|given| self.note_state(given));
            // No statement follows a declaration that ends the outermost sequence, so only its continuation sees it.
            if site.phrase().is_some_and(|site| site.outermost.get() && !Rc::ptr_eq(site, self.program.root())) {
                self.states.outermost = environment.cloned().or(self.states.outermost.take());
            }
            while self.underway.open.pop_if(|open| open.first >= from).is_some() {}
            watcher.ended(self, &Ended { from, is_continued: true, value: at(&exit.value), state, environment })?;
        }
        self.leave_caller();
        self.values.push(site.clone());
        self.values.extend_from_slice(arguments);
        Ok(Next::Apply(continuation.clone(), self.base as u32 + 1))
    }
}
