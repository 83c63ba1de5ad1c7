//! Denotations of integer expressions: functions from a state to a number or an error.
//!
//! An [`Expr`] remembers its shape until it is used, so that the user can take in a variable, a
//! constant or one operation without a call. Truth values are 1 and 0.

use std::cmp::Ordering;

use super::int::ESCAPE;
use super::specialise::{self, Boxed, Operand, Variable};
use crate::{Arithmetic, Halt, Int, Machine, Place, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    // One bit each for less, equal and greater.
    Less = 0b001,
    LessOrEqual = 0b011,
    Equal = 0b010,
    NotEqual = 0b101,
    Greater = 0b100,
    GreaterOrEqual = 0b110,
}

impl Relation {
    /// The relation that holds exactly where this one does not.
    pub fn opposite(self) -> Relation {
        match self {
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }

    #[inline(always)]
    pub fn admits(self, order: Ordering) -> bool {
        (self as u8 >> (order as i8 + 1)) & 1 == 1
    }
}

pub struct Expr(pub(crate) Shape);

pub(crate) enum Shape {
    Leaf(Leaf),
    Arithmetic(Arithmetic, Site, Box<(Leaf, Leaf)>),
    Comparison(Relation, Box<(Leaf, Leaf)>),
}

pub(crate) enum Leaf {
    Constant(i64),
    Variable(Variable),
    Code(Code),
}

/// A finished denotation.
pub struct Code(pub(crate) Box<dyn Operand>);

impl Code {
    #[inline(always)]
    pub fn value(&self, machine: &mut Machine) -> Result<Int, Halt> {
        specialise::value(self, machine)
    }

    /// Whether the value is other than 0.
    #[inline(always)]
    pub fn holds(&self, machine: &mut Machine) -> Result<bool, Halt> {
        specialise::holds(self, machine)
    }
}

impl Expr {
    pub fn constant(n: &Int) -> Expr {
        match n.small() {
            Some(small) => Expr(Shape::Leaf(Leaf::Constant(small))),
            None => {
                let n = n.clone();
                Expr::new(move |_| Ok(n.clone()))
            }
        }
    }

    /// The variable's value. If it has none, the equation at `site` gives `undefined-variable`.
    pub fn variable(place: Place, site: Site) -> Expr {
        Expr(Shape::Leaf(Leaf::Variable(Variable { place, site })))
    }

    /// `left op right`, evaluated from left to right.
    pub fn arithmetic(op: Arithmetic, left: Expr, right: Expr, site: Site) -> Expr {
        Expr(Shape::Arithmetic(op, site, Box::new((left.leaf(), right.leaf()))))
    }

    /// 1 if the relation holds and 0 if not, evaluated from left to right.
    pub fn comparison(relation: Relation, left: Expr, right: Expr) -> Expr {
        Expr(Shape::Comparison(relation, Box::new((left.leaf(), right.leaf()))))
    }

    pub fn negation(operand: Expr, site: Site) -> Expr {
        match operand.0 {
            Shape::Leaf(Leaf::Constant(n)) => Expr(Shape::Leaf(Leaf::Constant(-n))),
            _ => Expr::arithmetic(Arithmetic::Subtract, Expr::constant(&Int::ZERO), operand, site),
        }
    }

    /// Whether `self` is 1.
    pub fn is_one(self) -> Expr {
        match self.0 {
            Shape::Comparison(..) => self,
            _ => Expr::comparison(Relation::Equal, self, Expr::constant(&Int::from(1))),
        }
    }

    pub fn new(function: impl Fn(&mut Machine) -> Result<Int, Halt> + 'static) -> Expr {
        Expr::from_words(move |machine| {
            let result = function(machine);
            specialise::spill(result, machine)
        })
    }

    /// 1 or 0, as `function` decides.
    pub fn truth(function: impl Fn(&mut Machine) -> Result<bool, Halt> + 'static) -> Expr {
        Expr::from_words(move |machine| match function(machine) {
            Ok(truth) => i64::from(truth),
            Err(halt) => {
                machine.spill = Err(halt);
                ESCAPE
            }
        })
    }

    fn from_words(function: impl Fn(&mut Machine) -> i64 + 'static) -> Expr {
        Expr(Shape::Leaf(Leaf::Code(Code(Box::new(specialise::Function(function))))))
    }

    pub fn code(self) -> Code {
        match self.0 {
            Shape::Leaf(Leaf::Code(code)) => code,
            Shape::Leaf(leaf) => specialise::leaf(leaf, Boxed),
            Shape::Arithmetic(op, site, operands) => specialise::arithmetic(op, site, *operands, Boxed),
            Shape::Comparison(relation, operands) => specialise::comparison(relation, *operands, Boxed),
        }
    }

    pub(crate) fn leaf(self) -> Leaf {
        match self.0 {
            Shape::Leaf(leaf) => leaf,
            _ => Leaf::Code(self.code()),
        }
    }
}
