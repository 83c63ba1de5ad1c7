//! cont = store → answer.
//!
//! Continuations live in a table on the heap. The answer is the output stream, so `(v, c(s))` writes
//! `v` and then goes on with `c`: that is what makes it lazy.

use denote_kernel::{Command, Halt, Span};

use crate::environment::Env;
use crate::trampoline::Configuration;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cont(pub usize);

impl Cont {
    /// λs. empty
    pub const FINISH: Cont = Cont(0);
    /// The `c` that the running procedure was called with.
    pub const RETURN: Cont = Cont(1);
}

type Bounce = dyn Fn(&mut Configuration) -> Result<Cont, Halt>;

/// A function from the store to an answer, as far as the next continuation to apply.
pub enum Answering {
    /// λs. c (command s)
    Then(Command, Cont),
    Other(Box<Bounce>),
}

pub fn answering(function: impl Fn(&mut Configuration) -> Result<Cont, Halt> + 'static) -> Answering {
    Answering::Other(Box::new(function))
}

impl Answering {
    #[inline(always)]
    pub fn answer(&self, s: &mut Configuration) -> Result<Cont, Halt> {
        match self {
            Answering::Then(command, c) => command(&mut s.now.machine).map(|()| *c),
            Answering::Other(function) => function(s),
        }
    }

    /// Also records `e` as the outermost block's environment, whose variables a run reports.
    pub fn remembering(self, e: Env) -> Answering {
        answering(move |s| self.answer(s).inspect(|_| s.outermost = e))
    }
}

pub struct Continuations {
    pub table: Vec<Answering>,
    /// For showing a continuation: the phrase that it runs, and the continuation after that.
    pub phrases: Vec<(Span, Cont)>,
}

impl Continuations {
    pub fn new() -> Continuations {
        let table = vec![answering(|_| Ok(Cont::FINISH)), answering(|s| Ok(s.now.resume()))];
        Continuations { phrases: vec![(Span::default(), Cont::FINISH); table.len()], table }
    }

    /// Names a continuation before it is defined, as the paper's `where` clauses do.
    pub fn reserve(&mut self, phrase: Span, then: Cont) -> Cont {
        self.table.push(answering(|_| unreachable!("every reserved continuation gets defined")));
        self.phrases.push((phrase, then));
        Cont(self.table.len() - 1)
    }

    pub fn define(&mut self, name: Cont, code: Answering) {
        self.table[name.0] = code;
    }
}
