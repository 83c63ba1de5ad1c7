//! Names the equation behind each denotation.
//!
//! With no observer every method gives the denotation back as it is. With one, it wraps the
//! denotation in reports. So there is one semantics, and watching it is free when nobody does.

use std::rc::Rc;

use crate::command::{choose, repeat};
use crate::{
    Block, Command, Context, Effect, Expr, Halt, Int, Kind, Machine, Name, Observer, Phrase, Place, Point, Rule,
    Settings, Site, Span, Value, applying, command, fix, update,
};

/// How many pending phrases a point remembers.
const REMEMBERED: usize = 4;

pub struct Builder<'b> {
    pub settings: &'b Settings,
    pub names: &'b [Rc<str>],
    observer: Option<&'b dyn Observer>,
    depth: usize,
    pending: Vec<Span>,
}

impl<'b> Builder<'b> {
    pub fn new(context: &'b Context, names: &'b [Rc<str>]) -> Builder<'b> {
        let observer = context.observer.as_deref().map(|observer| observer as &dyn Observer);
        Builder { settings: context.settings, names, observer, depth: 0, pending: Vec::new() }
    }

    pub fn wants(&self, site: &Site) -> bool {
        self.observer.is_some_and(|observer| observer.wants(site))
    }

    /// The point to report for a statement, if the observer wants it.
    pub fn point(&self, site: Site) -> Option<Point> {
        let then = self.pending.iter().rev().take(REMEMBERED).copied();
        self.wants(&site).then(|| Point { site, depth: self.depth, then: then.collect() })
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Goes one level down the derivation, to where `then` remains to be done afterwards.
    pub fn descend(&mut self, then: Option<Span>) {
        self.depth += 1;
        self.pending.extend(then);
    }

    pub fn ascend(&mut self, then: Option<Span>) {
        self.depth -= 1;
        self.pending.truncate(self.pending.len() - usize::from(then.is_some()));
    }

    pub fn nested<T>(&mut self, then: Option<Span>, build: impl FnOnce(&mut Self) -> T) -> T {
        self.descend(then);
        let built = build(self);
        self.ascend(then);
        built
    }

    /// Starts again at the top, for a procedure's body, whose place in a derivation depends on its caller.
    pub fn take_position(&mut self) -> (usize, Vec<Span>) {
        (std::mem::take(&mut self.depth), std::mem::take(&mut self.pending))
    }

    pub fn restore_position(&mut self, position: (usize, Vec<Span>)) {
        (self.depth, self.pending) = position;
    }

    /// Denotes each of `phrases` inside their sequence.
    pub fn each<K, T>(&mut self, phrases: &[Phrase<K>], mut denote: impl FnMut(&mut Self, &Phrase<K>) -> T) -> Vec<T> {
        if let [only] = phrases {
            return vec![denote(self, only)];
        }
        let denote = |(index, phrase)| self.nested(Phrase::extent(&phrases[index + 1..]), |b| denote(b, phrase));
        phrases.iter().enumerate().map(denote).collect()
    }

    /// The composition of `phrases`. With two or more, `rule` is the equation that composes them.
    pub fn sequence<K>(
        &mut self,
        rule: &'static Rule,
        phrases: &[Phrase<K>],
        denote: impl FnMut(&mut Self, &Phrase<K>) -> Command,
    ) -> Block {
        let commands = self.each(phrases, denote);
        match Phrase::extent(phrases) {
            Some(span) if phrases.len() > 1 => self.announce(rule.over(span), Block(commands.into())),
            _ => Block(commands.into()),
        }
    }

    /// `block`, as the right-hand side of the equation at `site`.
    pub fn announce(&self, site: Site, block: Block) -> Block {
        if !self.wants(&site) {
            return block;
        }
        Block(std::iter::once(self.statement(site, command(|_| Ok(())))).chain(block.0).collect())
    }

    pub fn statement(&self, site: Site, denotation: Command) -> Command {
        match self.point(site) {
            Some(point) => command(move |machine| applying(machine, &point, |machine| denotation(machine))),
            None => denotation,
        }
    }

    /// The store with `name`, which lives at `place`, mapped to `value`.
    pub fn update(&self, site: &Site, name: Name, place: Place, value: Expr) -> Command {
        let update = update(place, value);
        if !self.wants(site) {
            return update;
        }
        let name = self.names[name.index()].clone();
        command(move |machine| {
            update(machine)?;
            if let Some(value) = machine.store.get(machine.store.locate(place)) {
                machine.context.note(|| Effect::Assigned(name.clone(), Value::Int(value)));
            }
            Ok(())
        })
    }

    pub fn assignment(&self, site: Site, name: Name, value: Expr) -> Command {
        self.statement(site, self.update(&site, name, Place::Global(name.id), value))
    }

    /// `yes` if the test is other than 0, else `no`.
    pub fn choice(&mut self, site: Site, test: Expr, branches: impl FnOnce(&mut Self) -> (Block, Block)) -> Command {
        let (yes, no) = self.nested(None, branches);
        let Some(point) = self.point(site) else { return choose(test, yes, no) };
        let test = reported_test(point, test);
        command(move |machine| if test(machine)? { yes.apply(machine) } else { no.apply(machine) })
    }

    /// The least fixed point of λf. if the test is other than 0 then f ∘ body else the identity.
    pub fn least_fixed_point(&mut self, site: Site, test: Expr, body: impl FnOnce(&mut Self) -> Block) -> Command {
        let body = self.nested(Some(site.span), body);
        let Some(point) = self.point(site) else { return repeat(site, test, body) };
        let test = reported_test(point, test);
        command(move |machine| fix(machine, &site, |machine| test(machine), |machine| body.apply(machine)))
    }

    pub fn expression(&self, site: Site, denotation: Expr) -> Expr {
        if !self.wants(&site) {
            return denotation;
        }
        let code = denotation.code();
        Expr::new(move |machine| {
            machine.context.evaluating(&site);
            let result = code.value(machine);
            let show = |n: &Int| {
                if site.rule.kind == Kind::Truth { Value::Truth(!n.is_zero()) } else { Value::Int(n.clone()) }
            };
            machine.context.evaluated(&site, result.as_ref().map(show));
            result
        })
    }
}

fn reported_test(point: Point, test: Expr) -> impl Fn(&mut Machine) -> Result<bool, Halt> {
    let test = test.code();
    move |machine| {
        applying(machine, &point, |machine| {
            let truth = test.holds(machine)?;
            Ok(machine.context.decide(truth))
        })
    }
}
