//! The items of a collection. Booleans are packed, since a sieve's time goes into fetching them.

use super::datum::Datum;
use super::sequence::Sequence;

#[derive(Clone)]
pub enum Items {
    Truths(Sequence<bool>),
    Any(Sequence<Datum>),
}

fn is_true(datum: &Datum) -> bool {
    matches!(datum, Datum::Truth(true))
}

impl Items {
    /// Packs them if they are and will stay `all_boolean`.
    pub fn new(items: Vec<Datum>, all_boolean: bool) -> Items {
        if all_boolean {
            Items::Truths(items.iter().map(is_true).collect())
        } else {
            Items::Any(items.into_iter().collect())
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Items::Truths(items) => items.len(),
            Items::Any(items) => items.len(),
        }
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> &Datum {
        match self {
            Items::Truths(items) if *items.get(position) => &Datum::Truth(true),
            Items::Truths(_) => &Datum::Truth(false),
            Items::Any(items) => items.get(position),
        }
    }

    pub fn set(&mut self, position: usize, item: Datum) {
        match self {
            Items::Truths(items) => *items.get_mut(position) = is_true(&item),
            Items::Any(items) => *items.get_mut(position) = item,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, item: Datum) {
        match self {
            Items::Truths(items) => items.push(is_true(&item)),
            Items::Any(items) => items.push(item),
        }
    }

    pub fn pop(&mut self) {
        match self {
            Items::Truths(items) => drop(items.pop()),
            Items::Any(items) => drop(items.pop()),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Datum> + Clone {
        (0..self.len()).map(|position| self.get(position))
    }
}
