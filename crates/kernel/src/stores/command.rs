//! Denotations of statements over integers: functions from a state to a state or an error.

use super::expr::Shape;
use super::int::ESCAPE;
use super::specialise::{self, Operand, User, holds};
use crate::{Expr, Halt, Machine, Place, Site, fix};

pub type Command = Box<dyn Fn(&mut Machine) -> Result<(), Halt>>;

pub fn command(function: impl Fn(&mut Machine) -> Result<(), Halt> + 'static) -> Command {
    Box::new(function)
}

/// A composition of commands, kept flat. The first error is the result.
pub struct Block(pub(crate) Box<[Command]>);

impl Block {
    pub fn identity() -> Block {
        Block(Box::new([]))
    }

    #[inline(always)]
    pub fn apply(&self, machine: &mut Machine) -> Result<(), Halt> {
        for command in &self.0 {
            command(machine)?;
        }
        Ok(())
    }
}

/// The store with `place` mapped to the expression's value.
pub fn update(place: Place, value: Expr) -> Command {
    match (place, value.0) {
        (Place::Global(location), Shape::Arithmetic(op, site, operands)) => {
            specialise::arithmetic(op, site, *operands, Update(move |_: &Machine| location as usize))
        }
        (Place::Global(location), shape) => {
            specialise::leaf(Expr(shape).leaf(), Update(move |_: &Machine| location as usize))
        }
        (_, shape) => {
            specialise::leaf(Expr(shape).leaf(), Update(move |machine: &Machine| machine.store.locate(place)))
        }
    }
}

struct Update<Locate>(Locate);

impl<Locate: Fn(&Machine) -> usize + 'static> User for Update<Locate> {
    type Built = Command;

    fn using<E: Operand>(self, value: E) -> Command {
        command(move |machine| {
            let word = value.word(machine);
            let location = (self.0)(machine);
            match machine.store.words.get_mut(location) {
                Some(held) if word != ESCAPE => *held = word,
                _ => return update_slowly(&value, location, machine),
            }
            Ok(())
        })
    }
}

#[cold]
#[inline(never)]
fn update_slowly(value: &dyn Operand, location: usize, machine: &mut Machine) -> Result<(), Halt> {
    let value = value.escaped(machine)?;
    machine.store.set(location, value);
    Ok(())
}

fn testing<U: User>(test: Expr, user: U) -> U::Built {
    match test.0 {
        Shape::Comparison(relation, operands) => specialise::comparison(relation, *operands, user),
        _ => user.using(test.code()),
    }
}

pub(crate) fn choose(test: Expr, yes: Block, no: Block) -> Command {
    struct Choose(Block, Block);

    impl User for Choose {
        type Built = Command;

        fn using<E: Operand>(self, test: E) -> Command {
            command(move |machine| if holds(&test, machine)? { self.0.apply(machine) } else { self.1.apply(machine) })
        }
    }

    testing(test, Choose(yes, no))
}

pub(crate) fn repeat(site: Site, test: Expr, body: Block) -> Command {
    struct Repeat(Site, Block);

    impl User for Repeat {
        type Built = Command;

        fn using<E: Operand>(self, test: E) -> Command {
            command(move |machine| {
                fix(machine, &self.0, |machine| holds(&test, machine), |machine| self.1.apply(machine))
            })
        }
    }

    testing(test, Repeat(site, body))
}
