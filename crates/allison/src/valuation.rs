//! What cc, dd and ee work with, and how they tell an observer which equation applies.

use std::cell::OnceCell;
use std::rc::Rc;

use denote_kernel::{Builder, Code, Command, Expr, Halt, Point, Site, applying};

use crate::continuation::{Answering, Cont, Continuations, answering};
use crate::environment::{Env, Environments, Misuse};
use crate::trampoline::{Configuration, Spot};

pub struct Valuation<'b> {
    pub b: Builder<'b>,
    pub environments: Environments,
    pub continuations: Continuations,
    /// `environments` once it is complete, for the message of an error that the run reaches.
    complete: Rc<OnceCell<Environments>>,
    names: Rc<[Rc<str>]>,
    spots: u32,
}

pub struct Denotation {
    pub start: Answering,
    pub continuations: Continuations,
    environments: Rc<OnceCell<Environments>>,
}

impl Denotation {
    pub fn environments(&self) -> &Environments {
        self.environments.get_or_init(|| Environments::new(0))
    }
}

/// The paper's test `v = 1`.
pub struct Test {
    is_one: Code,
    reported: Option<Box<(Point, Env, Cont)>>,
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
    fn holds_reported(&self, (point, e, c): &(Point, Env, Cont), s: &mut Configuration) -> Result<bool, Halt> {
        (s.now.e, s.now.c) = (*e, *c);
        applying(&mut s.now, point, |now| {
            self.is_one.holds(&mut now.machine).map(|truth| now.machine.context.decide(truth))
        })
    }
}

impl<'b> Valuation<'b> {
    pub fn new(b: Builder<'b>) -> Valuation<'b> {
        Valuation {
            environments: Environments::new(b.names.len()),
            continuations: Continuations::new(),
            complete: Rc::default(),
            names: b.names.into(),
            spots: 0,
            b,
        }
    }

    pub fn finish(self, start: Answering) -> Denotation {
        self.complete.get_or_init(|| self.environments);
        Denotation { start, continuations: self.continuations, environments: self.complete }
    }

    pub fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.b.descend(None);
        let built = build(self);
        self.b.ascend(None);
        built
    }

    /// An equation that only rewrites its phrase to what `right_side` builds.
    pub fn announced(
        &mut self,
        site: Site,
        e: Env,
        c: Cont,
        right_side: impl FnOnce(&mut Self) -> Answering,
    ) -> Answering {
        let point = self.b.point(site);
        let code = self.nested(right_side);
        let Some(point) = point else { return code };
        answering(move |s| {
            (s.now.e, s.now.c) = (e, c);
            applying(&mut s.now, &point, |_| Ok(()))?;
            code.answer(s)
        })
    }

    /// λs. c (command s), which takes the environment from `before` to `after`.
    pub fn then(&self, site: Site, (before, after): (Env, Env), command: Command, c: Cont) -> Answering {
        let Some(point) = self.b.point(site) else { return Answering::Then(command, c) };
        answering(move |s| {
            (s.now.e, s.now.c) = (before, c);
            applying(&mut s.now, &point, |now| command(&mut now.machine).inspect(|()| now.e = after))?;
            Ok(c)
        })
    }

    pub fn test(&self, site: Site, e: Env, c: Cont, value: Expr) -> Test {
        Test { is_one: value.is_one().code(), reported: self.b.point(site).map(|point| Box::new((point, e, c))) }
    }

    pub fn spot(&mut self, site: Site, e: Env, c: Cont) -> Spot {
        self.spots += 1;
        Spot { id: self.spots, site, e, c, depth: self.b.depth() }
    }

    pub fn error(&self, misuse: Misuse, site: Site) -> impl Fn() -> Halt + use<> {
        let (complete, names) = (self.complete.clone(), self.names.clone());
        move || complete.get_or_init(|| Environments::new(0)).fault(&misuse, site, &names).into()
    }
}
