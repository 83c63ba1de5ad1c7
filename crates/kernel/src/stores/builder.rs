//! Names the equation behind each denotation.
//!
//! With no observer every method gives the denotation back as it is. With one, it wraps the
//! denotation in reports. So there is one semantics, and watching it is free when nobody does.

use super::command::{choose, repeat};
use crate::{
    Block, Command, Context, Effect, Expr, Halt, Int, Kind, Machine, Name, Observer, Phrase, Place, Rule, Settings,
    Site, Value, applying, command, fix, update,
};

pub struct Builder<'b> {
    pub settings: &'b Settings,
    observer: Option<&'b dyn Observer>,
}

impl<'b> Builder<'b> {
    pub fn new(context: &'b Context) -> Builder<'b> {
        let observer = context.observer.as_deref().map(|observer| observer as &dyn Observer);
        Builder { settings: context.settings, observer }
    }

    pub fn wants(&self, site: &Site) -> bool {
        self.observer.is_some_and(|observer| observer.wants(site))
    }

    /// The composition of `phrases`. With two or more, `rule` is the equation that composes them.
    pub fn sequence<K>(
        &self,
        rule: &'static Rule,
        phrases: &[Phrase<K>],
        denote: impl Fn(&Self, &Phrase<K>) -> Command,
    ) -> Block {
        let block = Block(phrases.iter().map(|phrase| denote(self, phrase)).collect());
        match Phrase::extent(phrases) {
            Some(span) if phrases.len() > 1 => self.announce(rule.over(span), block),
            _ => block,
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
        if !self.wants(&site) {
            return denotation;
        }
        command(move |machine| applying(machine, &site, |machine| denotation(machine)))
    }

    /// The store with `place` mapped to `value`.
    pub fn update(&self, site: &Site, place: Place, value: Expr) -> Command {
        let update = update(place, value);
        if !self.wants(site) {
            return update;
        }
        command(move |machine| {
            update(machine)?;
            if let Some(value) = machine.store.get(machine.store.locate(place)) {
                machine.context.note(|| Effect::Assigned(Value::Int(value)));
            }
            Ok(())
        })
    }

    pub fn assignment(&self, site: Site, name: Name, value: Expr) -> Command {
        self.statement(site, self.update(&site, Place::Global(name.id), value))
    }

    /// `yes` if the test is other than 0, else `no`.
    pub fn choice(&self, site: Site, test: Expr, yes: Block, no: Block) -> Command {
        if !self.wants(&site) {
            return choose(test, yes, no);
        }
        let test = reported_test(site, test);
        command(move |machine| if test(machine)? { yes.apply(machine) } else { no.apply(machine) })
    }

    /// The least fixed point of λf. if the test is other than 0 then f ∘ body else the identity.
    pub fn least_fixed_point(&self, site: Site, test: Expr, body: Block) -> Command {
        if !self.wants(&site) {
            return repeat(site, test, body);
        }
        let test = reported_test(site, test);
        command(move |machine| fix(machine, &site, |machine| test(machine), |machine| body.apply(machine)))
    }

    pub fn expression(&self, site: Site, denotation: Expr) -> Expr {
        if !self.wants(&site) {
            return denotation;
        }
        let code = denotation.code();
        Expr::new(move |machine| {
            let result = code.value(machine);
            let show = |n: &Int| {
                if site.rule.kind == Kind::Truth { Value::Truth(!n.is_zero()) } else { Value::Int(n.clone()) }
            };
            machine.context.evaluated(&site, result.as_ref().map(show));
            result
        })
    }
}

fn reported_test(site: Site, test: Expr) -> impl Fn(&mut Machine) -> Result<bool, Halt> {
    let test = test.code();
    move |machine| {
        applying(machine, &site, |machine| {
            let truth = test.holds(machine)?;
            Ok(machine.context.decide(truth))
        })
    }
}
