//! Yokes: the conditions that a type puts on its data.

use std::rc::Rc;

use denote_kernel::{Builder, Halt, Span, Stop};

use super::datum::Datum;
use super::denotation::{Ded, Scope};
use super::expression::{Connectives, expression};
use super::operation::At;
use crate::ast::Expression;
use crate::rules;
use crate::state::State;

/// `true`, or yoke expressions joined by `and`.
#[derive(Clone, Default)]
pub struct Yoke(Option<Rc<Conjunct>>);

struct Conjunct {
    test: Rc<Ded>,
    span: Span,
    /// The yoke that `with` added this one to, if any.
    added_to: Option<Yoke>,
}

impl Drop for Conjunct {
    /// A chain of type constants can be as long as the program, so it is dropped in a loop.
    fn drop(&mut self) {
        let mut rest = self.added_to.take();
        while let Some(mut conjunct) = rest.and_then(|yoke| yoke.0).and_then(Rc::into_inner) {
            rest = conjunct.added_to.take();
        }
    }
}

pub fn yoke_expression(b: &Builder, phrase: &Expression) -> Yoke {
    let test = Rc::new(expression(b, phrase, Connectives::Kleene));
    Yoke(Some(Rc::new(Conjunct { test, span: phrase.span, added_to: None })))
}

impl Yoke {
    /// `self and added`, where `added` is one yoke expression.
    pub fn and(&self, added: &Yoke) -> Yoke {
        let Some(added) = &added.0 else { return self.clone() };
        Yoke(Some(Rc::new(Conjunct { test: added.test.clone(), span: added.span, added_to: Some(self.clone()) })))
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        self.0.is_none()
    }

    pub fn is(&self, other: &Yoke) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// The latest first.
    fn conjuncts(&self) -> impl Iterator<Item = &Conjunct> {
        std::iter::successors(self.0.as_deref(), |conjunct| conjunct.added_to.as_ref()?.0.as_deref())
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.conjuncts().map(|conjunct| conjunct.span)
    }

    /// yok.com. It also gives the place of the part that had the last word.
    pub fn apply(&self, sta: &State, value: Option<&Datum>) -> (Result<Datum, Halt>, Span) {
        let scope = Scope { sta, value };
        match self.0.as_deref() {
            None => (Ok(Datum::Truth(true)), Span::default()),
            Some(only @ Conjunct { added_to: None, .. }) => (only.test.evaluate(scope), only.span),
            Some(last) => {
                let mut deciding = last.span;
                let in_order = self.conjuncts().collect::<Vec<_>>().into_iter().rev();
                let results =
                    in_order.inspect(|conjunct| deciding = conjunct.span).map(|conjunct| conjunct.test.evaluate(scope));
                (kleene(At(sta, &rules::YOKE_AND.over(last.span)), false, results), deciding)
            }
        }
    }
}

/// Kleene's `or` (if `deciding` is true) or `and` of `operands`, grouped to the left.
pub fn kleene(at: At, deciding: bool, operands: impl Iterator<Item = Result<Datum, Halt>>) -> Result<Datum, Halt> {
    let mut so_far: Option<Result<Datum, Halt>> = None;
    for operand in operands {
        so_far = Some(match (so_far, operand) {
            (_, Ok(Datum::Truth(truth))) if truth == deciding => return Ok(Datum::Truth(deciding)),
            // A limit is no value of the language, so nothing can outvote it.
            (_, Err(halt)) if !matches!(*halt.0, Stop::Error(_)) => return Err(halt),
            (None, first) => first,
            (Some(Err(error)), _) | (_, Err(error)) => Err(error),
            (Some(Ok(a)), Ok(b)) => at.truth(&a).and_then(|_| at.truth(&b)).map(Datum::Truth),
        });
    }
    so_far.unwrap_or(Ok(Datum::Truth(!deciding))).and_then(|datum| at.truth(&datum)).map(Datum::Truth)
}
