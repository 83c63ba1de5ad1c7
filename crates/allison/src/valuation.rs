//! What cc, dd and ee work with, and how they tell an observer which equation applies.

use std::rc::Rc;

use denote_kernel::{Builder, Code, Command, Expr, Halt, Site, applying};

use crate::configuration::{Configuration, Spot};
use crate::continuation::Cont;
use crate::environment::{Complete, Env, Environments, Misuse};
use crate::trampoline::{Answering, Continuations, answering};

pub struct Valuation<'b> {
    pub b: Builder<'b>,
    pub environments: Environments,
    pub continuations: Continuations,
    /// `environments` once it is complete, for the message of an error that the run reaches.
    complete: Rc<Complete>,
    names: Rc<[Rc<str>]>,
    /// How many equations enclose this place, within its procedure or the program.
    pub depth: usize,
    spots: u32,
}

pub struct Denotation {
    pub start: Answering,
    pub continuations: Continuations,
    pub environments: Rc<Complete>,
}

/// The paper's test `v = 1`.
pub struct Test {
    is_one: Code,
    reported: Option<Box<Site>>,
}

impl Test {
    #[inline(always)]
    pub fn holds(&self, s: &mut Configuration) -> Result<bool, Halt> {
        match &self.reported {
            None => self.is_one.holds(&mut s.now.machine),
            Some(reported) => self.holds_reported(reported, s),
        }
    }

    #[inline(never)]
    fn holds_reported(&self, site: &Site, s: &mut Configuration) -> Result<bool, Halt> {
        applying(&mut s.now.machine, site, |machine| {
            self.is_one.holds(machine).map(|truth| machine.context.decide(truth))
        })
    }
}

impl<'b> Valuation<'b> {
    pub fn new(b: Builder<'b>, names: &[Rc<str>]) -> Valuation<'b> {
        Valuation {
            environments: Environments::new(names.len()),
            continuations: Continuations::new(),
            complete: Rc::default(),
            names: names.into(),
            depth: 0,
            spots: 0,
            b,
        }
    }

    pub fn finish(self, start: Answering) -> Denotation {
        self.complete.set(self.environments);
        Denotation { start, continuations: self.continuations, environments: self.complete }
    }

    pub fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    /// An equation that only rewrites its phrase to what `right_side` builds.
    pub fn announced(&mut self, site: Site, right_side: impl FnOnce(&mut Self) -> Answering) -> Answering {
        let code = self.nested(right_side);
        if !self.b.wants(&site) {
            return code;
        }
        answering(move |s| {
            applying(&mut s.now.machine, &site, |_| Ok(()))?;
            code.answer(s)
        })
    }

    /// λs. c (command s)
    pub fn then(&self, site: Site, command: Command, c: Cont) -> Answering {
        Answering::Then(self.b.statement(site, command), c)
    }

    pub fn test(&self, site: Site, value: Expr) -> Test {
        Test { is_one: value.is_one().code(), reported: self.b.wants(&site).then(|| Box::new(site)) }
    }

    pub fn spot(&mut self, site: Site, e: Env, c: Cont) -> Spot {
        self.spots += 1;
        Spot { id: self.spots, site, e, c, depth: self.depth }
    }

    pub fn error(&self, misuse: Misuse, site: Site) -> impl Fn() -> Halt + use<> {
        let (complete, names) = (self.complete.clone(), self.names.clone());
        move || complete.get().fault(&misuse, site, &names).into()
    }
}
