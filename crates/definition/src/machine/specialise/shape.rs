//! What a probe pins of a value. In one place a value has one shape, so the paths that branch at a probe exclude each other.

use std::rc::Rc;

use crate::compile::code::Callee;
use crate::value::{Node, Value};

#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    /// The machine then has the value itself.
    Exactly(Constant),
    /// This phrase, at its first unfolding or at any later one.
    Counted(Constant),
    Tuple {
        length: u32,
        round: bool,
    },
    Tagged(u32),
    /// It is asked only of what is known to be a function.
    Closure {
        callee: Callee,
        held: u32,
    },
    Of(Sort),
}

/// The machine has an unknown for a value of one of these.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Large,
    Decimal,
    Character,
    Location,
    Word {
        is_error: bool,
    },
    Sequence {
        is_output: bool,
    },
    /// One that lies too deep to be taken apart.
    Tuple,
    Input,
    Table,
    Set,
    Function,
    Pending,
}

/// A value in a path. Two are equal if no run could tell them apart, as far as is quick to see.
#[derive(Clone)]
pub(super) struct Constant(pub Value);

impl PartialEq for Constant {
    fn eq(&self, other: &Constant) -> bool {
        is_twin(&self.0, &other.0)
    }
}

#[inline(always)]
fn is_twin(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Phrase(a), Value::Phrase(b)) | (Value::Body(a), Value::Body(b)) => {
            Rc::ptr_eq(a, b) || (a.unfolding == b.unfolding && is_copy(a, b))
        }
        (Value::Name(a), Value::Name(b)) | (Value::Constant(a), Value::Constant(b)) => a == b,
        (Value::Truth(a), Value::Truth(b)) => a == b,
        (Value::Unset, Value::Unset) => true,
        (Value::Word(a), Value::Word(b)) => {
            Rc::ptr_eq(a, b) || (a.is_literal, &a.text, &a.cause) == (b.is_literal, &b.text, &b.cause)
        }
        _ => is_rarer_twin(a, b),
    }
}

fn is_rarer_twin(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a == b,
        (Value::Location(a), Value::Location(b)) => a == b,
        (Value::Character(a), Value::Character(b)) => a == b,
        (Value::Decimal(a), Value::Decimal(b)) => a == b,
        (Value::Tuple(a), Value::Tuple(b)) => a.round == b.round && are_twins(&a.items, &b.items),
        (Value::Function(a), Value::Function(b)) => a.callee == b.callee && are_twins(&a.held, &b.held),
        (Value::Tagged(a), Value::Tagged(b)) => a.summand == b.summand && is_twin(&a.value, &b.value),
        (Value::Error(a), Value::Error(b)) => a == b,
        (Value::Sequence(a), Value::Sequence(b)) => Rc::ptr_eq(a, b),
        (Value::Set(a), Value::Set(b)) => Rc::ptr_eq(a, b),
        _ => false,
    }
}

fn are_twins(a: &[Value], b: &[Value]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_twin(a, b))
}

/// An equation may build the same phrase anew on each turn.
fn is_copy(a: &Node, b: &Node) -> bool {
    (a.kind, a.span, a.focus, a.built, a.outermost.get()) == (b.kind, b.span, b.focus, b.built, b.outermost.get())
        && a.parts.len() == b.parts.len()
        && a.parts.iter().zip(&b.parts).all(|pair| match pair {
            // Only one level is compared, since built phrases can nest without bound.
            (Value::Phrase(a), Value::Phrase(b)) | (Value::Body(a), Value::Body(b)) => Rc::ptr_eq(a, b),
            (a, b) => a.address().is_none() && is_twin(a, b),
        })
}

impl Sort {
    #[inline(always)]
    fn of(value: &Value) -> Option<Sort> {
        Some(match value {
            Value::Int(n) if n.small().is_none() => Sort::Large,
            Value::Decimal(_) => Sort::Decimal,
            Value::Character(_) => Sort::Character,
            Value::Location(_) => Sort::Location,
            Value::Word(word) if !word.is_literal => Sort::Word { is_error: word.cause.is_some() },
            Value::Sequence(sequence) => Sort::Sequence { is_output: sequence.is_output.get() },
            Value::Tuple(_) => Sort::Tuple,
            Value::Input(_) => Sort::Input,
            Value::Map(_) => Sort::Table,
            Value::Set(_) => Sort::Set,
            Value::Function(_) => Sort::Function,
            Value::Delayed(_) => Sort::Pending,
            _ => return None,
        })
    }
}

impl Shape {
    /// `None` for a small integer, which has a probe of its own, and for the strict error, which no path takes in.
    pub fn of(value: &Value, is_deep: bool) -> Option<Shape> {
        Some(match value {
            Value::Error(_) | Value::Unknown(_) => return None,
            Value::Int(n) if n.small().is_some() => return None,
            Value::Phrase(phrase) if phrase.unfolding > 0 => Shape::Counted(Constant(value.clone())),
            Value::Tuple(tuple) if !is_deep => Shape::Tuple { length: tuple.items.len() as u32, round: tuple.round },
            Value::Tagged(tagged) => Shape::Tagged(tagged.summand),
            _ => Sort::of(value).map_or_else(|| Shape::Exactly(Constant(value.clone())), Shape::Of),
        })
    }

    #[inline(always)]
    pub fn fits(&self, value: &Value) -> bool {
        match self {
            Shape::Exactly(Constant(own)) => is_twin(own, value),
            Shape::Counted(Constant(own)) => matches!((own, value), (Value::Phrase(own), Value::Phrase(phrase))
                if own.unfolding.min(2) == phrase.unfolding.min(2) && is_copy(own, phrase)),
            Shape::Tuple { length, round } => {
                matches!(value, Value::Tuple(tuple) if tuple.items.len() == *length as usize && tuple.round == *round)
            }
            Shape::Tagged(summand) => matches!(value, Value::Tagged(tagged) if tagged.summand == *summand),
            Shape::Closure { callee, held } => {
                matches!(value, Value::Function(own) if own.callee == *callee && own.held.len() == *held as usize)
            }
            Shape::Of(Sort::Function) => matches!(value, Value::Function(_)),
            Shape::Of(Sort::Table) => matches!(value, Value::Map(_)),
            Shape::Of(sort) => Sort::of(value) == Some(*sort),
        }
    }
}
