//! Finite sets, kept in the order of their members' canonical forms.

use std::fmt;
use std::rc::Rc;

use denote_kernel::{Charge, Int};
use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use super::{Item, Value};

/// A value in the one form that it shares with all that are equal to it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Canonical {
    Number(Int),
    Atom(String),
    Parts(String, Vec<Canonical>),
}

#[derive(Clone, Default)]
pub struct Set(GenericOrdMap<Rc<Canonical>, (Item, Rc<Charge>), RcK>);

impl Set {
    /// `size` is the number of parts of the form.
    pub fn insert(&mut self, form: Canonical, size: usize, member: Value) {
        let charge = || Rc::new(Charge::new(size * (size_of::<Canonical>() + 16)));
        self.0.entry(Rc::new(form)).or_insert_with(|| (Item::new(member), charge()));
    }

    pub fn has(&self, form: &Canonical) -> bool {
        self.0.contains_key(form)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn union(&self, other: &Set) -> Set {
        Set(self.0.clone().union(other.0.clone()))
    }

    pub fn members(&self) -> impl Iterator<Item = &Value> {
        self.0.values().map(|(item, _)| &item.value)
    }

    pub fn has_same_members(&self, other: &Set) -> bool {
        self.0.keys().eq(other.0.keys())
    }
}

impl fmt::Display for Canonical {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Canonical::Number(n) => write!(f, "{n}"),
            Canonical::Atom(text) => write!(f, "{text:?}"),
            Canonical::Parts(kind, parts) => {
                write!(f, "({kind:?}")?;
                parts.iter().try_for_each(|part| write!(f, " {part}"))?;
                write!(f, ")")
            }
        }
    }
}
