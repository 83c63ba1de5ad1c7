//! Denotations of data expressions and yokes: functions from a state to a datum or an error.
//!
//! An abstract error such as 'empty-list' is a `Fault`. The instruction that gets it puts it into the state.

use std::borrow::Cow;

use denote_kernel::{Builder, Halt, Name, Site, Value};

use super::datum::Datum;
use crate::explain;
use crate::state::State;

#[derive(Clone, Copy)]
pub struct Scope<'s, 'a> {
    pub sta: &'s State<'a>,
    /// In a yoke, the datum under test, unless it is Ω.
    pub value: Option<&'s Datum>,
}

type Function = dyn Fn(Scope) -> Result<Datum, Halt>;
type Change = dyn Fn(&mut Datum, [Datum; 2], &State) -> Result<(), Halt>;

/// It keeps its shape, so that its user can read a variable or a constant without a call or a copy.
pub enum Ded {
    Variable(Name, Site),
    Constant(Datum),
    Code(Box<Function>),
    Edit(Box<Edit>),
}

/// An expression whose datum is one of its operands, changed but of the same body.
pub struct Edit {
    operands: Box<[Ded]>,
    subject: usize,
    /// It makes all its checks before it changes anything.
    change: Box<Change>,
}

impl Ded {
    pub fn new(function: impl Fn(Scope) -> Result<Datum, Halt> + 'static) -> Ded {
        Ded::Code(Box::new(function))
    }

    /// `change` gets the subject, and the other one or two operands in order.
    pub fn edit(
        operands: Vec<Ded>,
        subject: usize,
        change: impl Fn(&mut Datum, [Datum; 2], &State) -> Result<(), Halt> + 'static,
    ) -> Ded {
        Ded::Edit(Box::new(Edit { operands: operands.into(), subject, change: Box::new(change) }))
    }

    #[inline(always)]
    pub fn read<'d>(&'d self, scope: Scope<'d, '_>) -> Result<Cow<'d, Datum>, Halt> {
        match self {
            Ded::Variable(ide, site) => match scope.sta.datum(*ide) {
                Some(datum) => Ok(Cow::Borrowed(datum)),
                None => Err(explain::no_datum(scope.sta, *ide, site)),
            },
            Ded::Constant(datum) => Ok(Cow::Borrowed(datum)),
            Ded::Code(function) => function(scope).map(Cow::Owned),
            Ded::Edit(edit) => edit.on_a_copy(scope).map(Cow::Owned),
        }
    }

    #[inline(always)]
    pub fn evaluate(&self, scope: Scope) -> Result<Datum, Halt> {
        match self {
            Ded::Code(function) => function(scope),
            _ => self.read(scope).map(Cow::into_owned),
        }
    }

    /// The edit, if this is one of the variable `ide`.
    pub fn edit_of(&self, ide: Name) -> Option<&Edit> {
        match self {
            Ded::Edit(edit) if matches!(edit.operands[edit.subject], Ded::Variable(subject, _) if subject.id == ide.id) => {
                Some(edit)
            }
            _ => None,
        }
    }

    /// The denotation as the one that the constructor at `site` makes.
    pub fn by(self, b: &Builder, site: Site) -> Ded {
        if !b.wants(&site) {
            return self;
        }
        Ded::new(move |scope| scope.sta.evaluating(&site, || self.evaluate(scope), |datum| scope.sta.observed(datum)))
    }
}

impl Edit {
    /// Evaluates the operands in order, and hands the subject's datum to `subject`.
    #[inline(always)]
    fn others(&self, scope: Scope, mut subject: impl FnMut(Cow<Datum>)) -> Result<[Datum; 2], Halt> {
        let mut others = [Datum::Truth(false), Datum::Truth(false)];
        for (index, operand) in self.operands.iter().enumerate() {
            if index == self.subject {
                subject(operand.read(scope)?);
            } else {
                others[index - usize::from(index > self.subject)] = operand.evaluate(scope)?;
            }
        }
        Ok(others)
    }

    #[inline(never)]
    fn on_a_copy(&self, scope: Scope) -> Result<Datum, Halt> {
        let mut copy = Datum::Truth(false);
        let others = self.others(scope, |subject| copy = subject.into_owned())?;
        (self.change)(&mut copy, others, scope.sta).map(|()| copy)
    }

    /// `ide := self`, for an edit of `ide` itself. The old datum is not kept, so nothing is copied.
    pub fn in_place(&self, sta: &mut State, ide: Name) -> Result<(), Halt> {
        let others = self.others(sta.scope(), |_| ())?;
        let Some(mut datum) = sta.replace_datum(ide, None) else { return Ok(()) };
        let changed = (self.change)(&mut datum, others, sta);
        sta.replace_datum(ide, Some(datum));
        changed
    }
}

impl State<'_> {
    /// Runs `evaluate`, and tells the observer.
    pub fn evaluating<T>(
        &self,
        site: &Site,
        evaluate: impl FnOnce() -> Result<T, Halt>,
        show: impl FnOnce(&T) -> Value,
    ) -> Result<T, Halt> {
        self.context.borrow_mut().evaluating(site);
        let result = evaluate();
        let shown = result.as_ref().map(show);
        self.context.borrow_mut().evaluated(site, shown);
        result
    }
}
