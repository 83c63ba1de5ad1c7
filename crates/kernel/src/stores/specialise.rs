//! The speed of integer expressions: one compiled copy of each operation for each operand shape.
//!
//! An operand gives a bare word. `ESCAPE` means "not a small integer", and only then is the operand
//! asked for the big number or the error behind it, on a path that all shapes share.

use std::marker::PhantomData;

use super::expr::{Code, Leaf};
use super::int::ESCAPE;
use crate::{Arithmetic, Halt, Int, Machine, Place, Relation, Site};

pub(crate) trait Operand: 'static {
    fn word(&self, machine: &mut Machine) -> i64;

    /// What the `ESCAPE` that `word` just gave stands for.
    fn escaped(&self, machine: &mut Machine) -> Result<Int, Halt> {
        std::mem::replace(&mut machine.spill, Ok(Int::ZERO))
    }
}

#[inline(always)]
pub(crate) fn value<E: Operand + ?Sized>(operand: &E, machine: &mut Machine) -> Result<Int, Halt> {
    match operand.word(machine) {
        ESCAPE => operand.escaped(machine),
        small => Ok(Int::from(small)),
    }
}

#[inline(always)]
pub(crate) fn holds<E: Operand>(operand: &E, machine: &mut Machine) -> Result<bool, Halt> {
    #[cold]
    #[inline(never)]
    fn is_a_number(operand: &dyn Operand, machine: &mut Machine) -> Result<(), Halt> {
        operand.escaped(machine).map(drop)
    }
    match operand.word(machine) {
        ESCAPE => is_a_number(operand, machine).map(|()| true),
        small => Ok(small != 0),
    }
}

#[inline]
pub(crate) fn spill(result: Result<Int, Halt>, machine: &mut Machine) -> i64 {
    if let Ok(n) = &result
        && let Some(small) = n.small()
    {
        return small;
    }
    machine.spill = result;
    ESCAPE
}

pub(crate) struct Function<F>(pub F);

impl<F: Fn(&mut Machine) -> i64 + 'static> Operand for Function<F> {
    fn word(&self, machine: &mut Machine) -> i64 {
        (self.0)(machine)
    }
}

impl Operand for Code {
    #[inline(always)]
    fn word(&self, machine: &mut Machine) -> i64 {
        self.0.word(machine)
    }

    fn escaped(&self, machine: &mut Machine) -> Result<Int, Halt> {
        self.0.escaped(machine)
    }
}

struct Constant(i64);

impl Operand for Constant {
    #[inline(always)]
    fn word(&self, _: &mut Machine) -> i64 {
        self.0
    }
}

pub(crate) struct Variable {
    pub place: Place,
    pub site: Site,
}

impl Operand for Variable {
    fn word(&self, machine: &mut Machine) -> i64 {
        machine.store.words[machine.store.locate(self.place)]
    }

    fn escaped(&self, machine: &mut Machine) -> Result<Int, Halt> {
        machine.store.get(machine.store.locate(self.place)).ok_or_else(|| machine.undefined(&self.site))
    }
}

/// A variable at a known offset: from the current frame if `LOCAL`, else from the store's start.
struct Near<const LOCAL: bool>(u32, Variable);

impl<const LOCAL: bool> Operand for Near<LOCAL> {
    #[inline(always)]
    fn word(&self, machine: &mut Machine) -> i64 {
        let base = if LOCAL { machine.store.base } else { 0 };
        machine.store.words.get(base + self.0 as usize).copied().unwrap_or(ESCAPE)
    }

    fn escaped(&self, machine: &mut Machine) -> Result<Int, Halt> {
        self.1.escaped(machine)
    }
}

trait Operation: 'static {
    fn on_small(&self, a: i64, b: i64) -> Option<i64>;
    fn on_any(&self, a: &Int, b: &Int, machine: &mut Machine) -> Result<Int, Halt>;
}

impl Operation for Relation {
    #[inline(always)]
    fn on_small(&self, a: i64, b: i64) -> Option<i64> {
        Some(i64::from(self.admits(a.cmp(&b))))
    }

    fn on_any(&self, a: &Int, b: &Int, _: &mut Machine) -> Result<Int, Halt> {
        Ok(Int::from(i64::from(self.admits(a.cmp(b)))))
    }
}

/// An arithmetic operator as a type, so that each gets its own code.
trait Operator: 'static {
    const OP: Arithmetic;
}

struct Calculation<O>(Site, PhantomData<O>);

impl<O: Operator> Operation for Calculation<O> {
    #[inline(always)]
    fn on_small(&self, a: i64, b: i64) -> Option<i64> {
        O::OP.on_small(a, b)
    }

    fn on_any(&self, a: &Int, b: &Int, machine: &mut Machine) -> Result<Int, Halt> {
        machine.context.calculate(O::OP, a, b, 0, &self.0)
    }
}

struct Binary<O, L, R> {
    operation: O,
    left: L,
    right: R,
}

impl<O: Operation, L: Operand, R: Operand> Operand for Binary<O, L, R> {
    #[inline(always)]
    fn word(&self, machine: &mut Machine) -> i64 {
        let a = self.left.word(machine);
        if a == ESCAPE {
            return self.slowly(machine, a, 0);
        }
        let b = self.right.word(machine);
        if b != ESCAPE
            && let Some(result) = self.operation.on_small(a, b)
        {
            return result;
        }
        self.slowly(machine, a, b)
    }
}

impl<O: Operation, L: Operand, R: Operand> Binary<O, L, R> {
    #[cold]
    #[inline(never)]
    fn slowly(&self, machine: &mut Machine, a: i64, b: i64) -> i64 {
        let result = operate(&self.operation, (&self.left, a), (&self.right, b), machine);
        spill(result, machine)
    }
}

/// If the left word is `ESCAPE`, the right operand has not been evaluated yet.
#[inline(never)]
fn operate(
    operation: &dyn Operation,
    (left, a): (&dyn Operand, i64),
    (right, b): (&dyn Operand, i64),
    machine: &mut Machine,
) -> Result<Int, Halt> {
    let (a, b) = match (a, b) {
        (ESCAPE, _) => (left.escaped(machine)?, value(right, machine)?),
        (_, ESCAPE) => (Int::from(a), right.escaped(machine)?),
        _ => (Int::from(a), Int::from(b)),
    };
    operation.on_any(&a, &b, machine)
}

/// Something that is built around an operand whose type it gets to know.
pub(crate) trait User {
    type Built;
    fn using<E: Operand>(self, operand: E) -> Self::Built;
}

pub(crate) struct Boxed;

impl User for Boxed {
    type Built = Code;

    fn using<E: Operand>(self, operand: E) -> Code {
        Code(Box::new(operand))
    }
}

pub(crate) fn leaf<U: User>(leaf: Leaf, user: U) -> U::Built {
    match leaf {
        Leaf::Constant(n) => user.using(Constant(n)),
        Leaf::Code(code) => user.using(code),
        Leaf::Variable(variable) => match variable.place {
            Place::Global(location) => user.using(Near::<false>(location, variable)),
            Place::Framed { hops: 0, offset } => user.using(Near::<true>(offset, variable)),
            Place::Framed { .. } => user.using(Boxed.using(variable)),
        },
    }
}

fn binary<O: Operation, U: User>(operation: O, (left, right): (Leaf, Leaf), user: U) -> U::Built {
    struct NeedsLeft<O, U>(O, Leaf, U);
    struct NeedsRight<O, L, U>(O, L, U);

    impl<O: Operation, U: User> User for NeedsLeft<O, U> {
        type Built = U::Built;

        fn using<L: Operand>(self, left: L) -> U::Built {
            leaf(self.1, NeedsRight(self.0, left, self.2))
        }
    }

    impl<O: Operation, L: Operand, U: User> User for NeedsRight<O, L, U> {
        type Built = U::Built;

        fn using<R: Operand>(self, right: R) -> U::Built {
            self.2.using(Binary { operation: self.0, left: self.1, right })
        }
    }

    leaf(left, NeedsLeft(operation, right, user))
}

pub(crate) fn comparison<U: User>(relation: Relation, operands: (Leaf, Leaf), user: U) -> U::Built {
    binary(relation, operands, user)
}

macro_rules! operators {
    ($($op:ident),*) => {
        $(
            struct $op;
            impl Operator for $op {
                const OP: Arithmetic = Arithmetic::$op;
            }
        )*

        pub(crate) fn arithmetic<U: User>(op: Arithmetic, site: Site, operands: (Leaf, Leaf), user: U) -> U::Built {
            match op {
                $(Arithmetic::$op => binary(Calculation(site, PhantomData::<$op>), operands, user),)*
            }
        }
    };
}

operators!(Add, Subtract, Multiply, Divide, Remainder, FloorDivide, FloorRemainder);
