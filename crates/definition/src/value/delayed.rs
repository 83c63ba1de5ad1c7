//! A term that is evaluated when its value is first needed, and a value that carries the name of its summand.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use denote_kernel::Charge;

use super::release::release;
use super::{Value, charge};
use crate::compile::code::Callee;

pub struct Delayed {
    /// The call that gives the value, as a function that has all its arguments. It is let go of once it has.
    /// In a dry run, a term that was delayed before has an unknown here.
    call: RefCell<Value>,
    value: OnceCell<Value>,
    /// It has been proved to have no value.
    pub is_bottom: Cell<bool>,
    _charge: Charge,
}

pub struct Tagged {
    pub summand: u32,
    pub value: Value,
    _charge: Charge,
}

impl Delayed {
    pub fn call(&self) -> Value {
        self.call.borrow().clone()
    }

    pub fn fulfil(&self, value: Value) {
        if self.value.set(value).is_ok() {
            release(&mut [self.call.take()]);
        }
    }
}

impl Value {
    pub(crate) fn delayed(callee: Callee, arguments: impl IntoIterator<Item = Value>) -> Value {
        Value::pending_as(Value::function(callee, arguments))
    }

    pub(crate) fn pending_as(call: Value) -> Value {
        Value::Delayed(Rc::new(Delayed {
            call: RefCell::new(call),
            value: OnceCell::new(),
            is_bottom: Cell::new(false),
            _charge: charge::<Delayed>(0),
        }))
    }

    pub(crate) fn tagged(summand: u32, value: Value) -> Value {
        Value::Tagged(Rc::new(Tagged { summand, value, _charge: charge::<Tagged>(0) }))
    }

    /// Itself, or the value that it has been found to have.
    #[inline(always)]
    pub fn known(&self) -> &Value {
        if let Value::Delayed(delayed) = self { delayed.value.get().unwrap_or(self) } else { self }
    }

    #[inline(always)]
    pub(crate) fn into_known(self) -> Value {
        if let Value::Delayed(_) = self { self.known().clone() } else { self }
    }

    /// Its value has not been needed yet.
    #[inline(always)]
    pub fn is_pending(&self) -> bool {
        matches!(self.known(), Value::Delayed(_))
    }

    /// A continuation as the equations gave it, without the mark that tells whose it is.
    pub fn unmarked(&self) -> &Value {
        match self.known() {
            Value::Function(function) if matches!(function.callee, Callee::Exit(_)) && function.held.len() == 3 => {
                function.held[2].known()
            }
            other @ Value::Unknown(unknown) if matches!(unknown.actual, Value::Function(_)) => {
                unknown.spoil();
                other
            }
            other => other,
        }
    }

    /// The values directly inside it. Those that a function holds are not.
    pub(crate) fn parts(&self) -> Vec<&Value> {
        match self.known() {
            Value::Tagged(tagged) => vec![tagged.value.known()],
            Value::Map(table) => {
                table.entries.iter().map(|(_, item)| &item.value).chain([&table.otherwise]).map(Value::known).collect()
            }
            Value::Set(set) => set.members().collect(),
            other => other.items().collect(),
        }
    }
}

impl Drop for Delayed {
    fn drop(&mut self) {
        release(&mut [self.call.take(), self.value.take().unwrap_or_default()]);
    }
}

impl Drop for Tagged {
    fn drop(&mut self) {
        release(std::slice::from_mut(&mut self.value));
    }
}
