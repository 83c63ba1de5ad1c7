//! Expressions whose datum is one of their operands, changed but of the same body.
//!
//! `a := change-arr a at i by v ee` does not need the old `a`, so it can change it in place.

use std::rc::Rc;

use denote_kernel::{Halt, Name, Site};

use super::denotation::{Ded, Edit};
use super::operation::At;
use crate::data::{Body, Collection, Datum, Items, Quick};
use crate::state::{Scope, State};

/// `change` gets the subject and the other operands. It makes all its checks before it changes anything.
pub struct Editing<F, Q, const N: usize> {
    pub site: Site,
    pub subject: Ded,
    pub others: [Ded; N],
    /// The subject stands before the others in the text, and so its error comes first.
    pub subject_first: bool,
    pub change: F,
    /// `change` for operands that fit in registers, given the size limit. It may decline with `None`.
    pub quickly: Q,
}

/// For an edit that has no quick way.
pub fn never<const N: usize>(_: &mut Datum, _: [Quick; N], _: usize) -> Option<()> {
    None
}

impl<F: Fn(At, &mut Datum, [Datum; N]) -> Result<(), Halt>, Q, const N: usize> Editing<F, Q, N> {
    /// The other operands, of which the first few have just given `known`.
    fn others(&self, known: &[Quick], scope: Scope) -> Result<[Datum; N], Halt> {
        let mut data = [const { Datum::Truth(false) }; N];
        for (index, operand) in self.others.iter().enumerate() {
            let quick = known.get(index).copied().unwrap_or_else(|| operand.quick(scope));
            data[index] = operand.resolve(quick, scope)?.into_owned();
        }
        Ok(data)
    }

    fn operands(&self, scope: Scope) -> Result<(Datum, [Datum; N]), Halt> {
        if self.subject_first {
            Ok((self.subject.evaluate(scope)?, self.others(&[], scope)?))
        } else {
            self.others(&[], scope).and_then(|others| Ok((self.subject.evaluate(scope)?, others)))
        }
    }

    #[inline(never)]
    fn in_place_slowly(&self, sta: &mut State, ide: Name, known: &[Quick]) -> Result<(), Halt> {
        let others = self.others(known, sta.scope())?;
        let Some(mut datum) = sta.replace_datum(ide, None) else { return Ok(()) };
        let changed = (self.change)(At(sta, &self.site), &mut datum, others);
        sta.replace_datum(ide, Some(datum));
        changed
    }
}

impl<F, Q, const N: usize> Edit for Editing<F, Q, N>
where
    F: Fn(At, &mut Datum, [Datum; N]) -> Result<(), Halt>,
    Q: Fn(&mut Datum, [Quick; N], usize) -> Option<()>,
{
    fn subject(&self) -> &Ded {
        &self.subject
    }

    fn on_a_copy(&self, scope: Scope) -> Quick {
        let changed = |(mut copy, others)| (self.change)(At(scope.sta, &self.site), &mut copy, others).map(|()| copy);
        scope.sta.spill(self.operands(scope).and_then(changed))
    }

    fn in_place(&self, sta: &mut State, ide: Name) -> Result<(), Halt> {
        if sta.datum(ide).is_none() {
            return self.operands(sta.scope()).map(drop);
        }
        let (mut known, max_weight) = ([Quick::Other; N], sta.max_weight);
        for index in 0..N {
            known[index] = self.others[index].quick(sta.scope());
            if let Quick::Other = known[index] {
                return self.in_place_slowly(sta, ide, &known[..=index]);
            }
        }
        match sta.datum_mut(ide).and_then(|datum| (self.quickly)(datum, known, max_weight)) {
            Some(()) => Ok(()),
            None => self.in_place_slowly(sta, ide, &known),
        }
    }
}

/// The collection in `subject`, if it is an array whose elements have the body of `item`.
#[inline(always)]
fn array_for(subject: &mut Datum, item: Quick) -> Option<&mut Collection> {
    let body = if let Quick::Small(_) = item { Body::NUMBER } else { Body::BOOLEAN };
    match subject {
        Datum::Array(array) if array.element == body => Rc::get_mut(array),
        _ => None,
    }
}

/// `change-arr`, with a small number or a Boolean.
#[inline(always)]
pub fn change_quickly(subject: &mut Datum, [index, item]: [Quick; 2], _: usize) -> Option<()> {
    let (array, Quick::Small(index)) = (array_for(subject, item)?, index) else { return None };
    match (array.position(index)?, &mut array.items, item) {
        (position, Items::Truths(items), _) => *items.get_mut(position) = matches!(item, Quick::True),
        (position, Items::Any(items), Quick::Small(n)) => match items.get_mut(position) {
            Datum::Small(held) => *held = n,
            other => *other = Datum::Small(n),
        },
        _ => return None,
    }
    Some(())
}

/// `add-to-arr`, with a small number or a Boolean.
#[inline(always)]
pub fn add_quickly(subject: &mut Datum, [item]: [Quick; 1], max_weight: usize) -> Option<()> {
    let array = array_for(subject, item).filter(|array| array.weight < max_weight)?;
    array.items.push(item.datum()?);
    array.weight += 1;
    Some(())
}
