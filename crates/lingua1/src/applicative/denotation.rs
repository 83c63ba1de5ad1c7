//! Denotations of data expressions and yokes: functions from a state to a datum or an error.
//!
//! An abstract error such as 'empty-list' is a `Fault`. The instruction that gets it puts it into the state.

use std::borrow::Cow;

use denote_kernel::{Builder, Halt, Name, Site, Value};

use crate::data::{Datum, Quick};
use crate::explain;
use crate::state::{Scope, State};

/// It keeps its shape, so that its user can read a variable or a constant without a call or a copy.
#[repr(u8)]
pub enum Ded {
    Variable(Name, Box<Site>),
    Small(i64),
    Constant(Datum),
    Code(Box<dyn Fn(Scope) -> Quick>),
    Edit(Box<dyn Edit>),
}

/// An expression whose datum is one of its operands, changed but of the same body.
pub trait Edit {
    fn subject(&self) -> &Ded;
    fn on_a_copy(&self, scope: Scope) -> Quick;
    /// `ide := self`, where the subject is `ide` itself. After an error the variable is as it was.
    fn in_place(&self, sta: &mut State, ide: Name) -> Result<(), Halt>;
}

impl Ded {
    pub fn new(function: impl Fn(Scope) -> Result<Datum, Halt> + 'static) -> Ded {
        Ded::Code(Box::new(move |scope| scope.sta.spill(function(scope))))
    }

    #[inline(always)]
    pub fn quick(&self, scope: Scope) -> Quick {
        // With so few cases this compiles to tests, which predict better than a jump table.
        #[inline(never)]
        fn rarer(ded: &Ded, scope: Scope) -> Quick {
            match ded {
                Ded::Constant(datum) => Quick::of(datum),
                Ded::Edit(edit) => edit.on_a_copy(scope),
                _ => ded.quick(scope),
            }
        }
        match self {
            Ded::Variable(ide, _) => scope.sta.datum(*ide).map_or(Quick::Other, Quick::of),
            Ded::Small(n) => Quick::Small(*n),
            Ded::Code(function) => function(scope),
            _ => rarer(self, scope),
        }
    }

    /// The whole result, of which `quick` has just given the part that fits.
    #[inline(never)]
    pub fn resolve<'d>(&'d self, quick: Quick, scope: Scope<'d, '_>) -> Result<Cow<'d, Datum>, Halt> {
        match (quick.datum(), self) {
            (Some(datum), _) => Ok(Cow::Owned(datum)),
            (_, Ded::Variable(ide, site)) => {
                scope.sta.datum(*ide).map(Cow::Borrowed).ok_or_else(|| explain::no_datum(scope.sta, *ide, site))
            }
            (_, Ded::Constant(datum)) => Ok(Cow::Borrowed(datum)),
            _ => scope.sta.spilled.replace(Ok(Datum::Truth(false))).map(Cow::Owned),
        }
    }

    /// The datum, if this is a variable that has one.
    #[inline(always)]
    pub fn peek<'d>(&self, scope: Scope<'d, '_>) -> Option<&'d Datum> {
        if let Ded::Variable(ide, _) = self { scope.sta.datum(*ide) } else { None }
    }

    #[inline(always)]
    pub fn read<'d>(&'d self, scope: Scope<'d, '_>) -> Result<Cow<'d, Datum>, Halt> {
        self.peek(scope).map_or_else(|| self.resolve(self.quick(scope), scope), |datum| Ok(Cow::Borrowed(datum)))
    }

    pub fn evaluate(&self, scope: Scope) -> Result<Datum, Halt> {
        self.read(scope).map(Cow::into_owned)
    }

    /// Whether this is an edit of the variable `ide`.
    pub fn edits(&self, ide: Name) -> bool {
        let Ded::Edit(edit) = self else { return false };
        matches!(edit.subject(), Ded::Variable(subject, _) if subject.id == ide.id)
    }

    /// The denotation as the one that the constructor at `site` makes.
    pub fn by(self, b: &Builder, site: Site) -> Ded {
        if !b.wants(&site) {
            return self;
        }
        Ded::new(move |scope| scope.sta.evaluating(&site, || self.evaluate(scope), |datum| scope.sta.observed(datum)))
    }
}

impl State<'_> {
    /// Puts aside what does not fit in a [`Quick`].
    #[inline(always)]
    pub fn spill(&self, result: Result<Datum, Halt>) -> Quick {
        let quick = result.as_ref().map_or(Quick::Other, Quick::of);
        match quick {
            Quick::Other => self.spilled.set(result),
            // A small number or a Boolean owns nothing, so there is nothing to drop.
            _ => std::mem::forget(result),
        }
        quick
    }

    /// Runs `evaluate`, and tells the observer.
    pub fn evaluating<T>(
        &self,
        site: &Site,
        evaluate: impl FnOnce() -> Result<T, Halt>,
        show: impl FnOnce(&T) -> Value,
    ) -> Result<T, Halt> {
        let result = evaluate();
        let shown = result.as_ref().map(show);
        self.context.borrow_mut().evaluated(site, shown);
        result
    }
}
