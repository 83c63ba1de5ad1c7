//! Applies continuations one after another, so that no call of the program uses Rust's stack.

use denote_kernel::{Command, Halt, Span};

use crate::configuration::Configuration;
use crate::continuation::{Cont, Phrases};
use crate::environment::Env;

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
    pub phrases: Phrases,
}

impl Continuations {
    pub fn new() -> Continuations {
        let table = vec![answering(|_| Ok(Cont::FINISH)), answering(|s| Ok(s.now.resume()))];
        Continuations { table, phrases: Phrases::new() }
    }

    /// Names a continuation before it is defined, as the paper's `where` clauses do.
    pub fn reserve(&mut self, phrase: Span, then: Cont) -> Cont {
        self.table.push(answering(|_| unreachable!("every reserved continuation gets defined")));
        self.phrases.add(phrase, then)
    }

    pub fn define(&mut self, name: Cont, code: Answering) {
        self.table[name.0] = code;
    }
}

/// Applies `start`, and then each continuation that is named, until `finish`.
pub fn bounce(start: &Answering, table: &[Answering], s: &mut Configuration) -> Result<(), Halt> {
    let mut c = start.answer(s)?;
    while c != Cont::FINISH {
        c = table[c.0].answer(s)?;
    }
    Ok(())
}
