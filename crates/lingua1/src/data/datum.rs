//! Data. They are values: a copy shares its parts with the original until one of them changes.

use std::rc::Rc;

use denote_kernel::{Charge, Int};

use super::body::Body;
use super::number::Number;
use super::sequence::Sequence;

#[derive(Clone)]
pub enum Datum {
    Truth(bool),
    /// A whole number that fits a word. No `Number` is one.
    Small(i64),
    Number(Rc<Number>),
    Word(Rc<Word>),
    /// Its top is its last item.
    List(Rc<Collection>),
    Array(Rc<Collection>),
    /// Its items are in the order of its body's attributes.
    Record(Rc<Collection>),
}

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub characters: usize,
    charge: Charge,
}

#[derive(Clone)]
pub struct Collection {
    pub body: Body,
    /// The body of a list's or an array's elements, which an empty list keeps.
    pub element: Body,
    pub items: Items,
    /// Its elements and characters, nested ones included.
    pub weight: usize,
}

impl Collection {
    /// Where an array's element `index` is, counting from 1.
    #[inline(always)]
    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index).ok()?.checked_sub(1).filter(|&position| position < self.items.len())
    }
}

impl Word {
    pub fn append(&mut self, other: &Word) {
        self.text.push_str(&other.text);
        self.characters += other.characters;
        self.charge.set(self.text.len());
    }
}

impl From<Number> for Datum {
    fn from(number: Number) -> Datum {
        match &number {
            Number::Whole(n) => n.small().map_or_else(|| Datum::Number(Rc::new(number)), Datum::Small),
            Number::Scaled(_) => Datum::Number(Rc::new(number)),
        }
    }
}

impl From<Int> for Datum {
    fn from(n: Int) -> Datum {
        Number::Whole(n).into()
    }
}

impl Datum {
    pub fn word(text: &str) -> Datum {
        Datum::Word(Rc::new(Word {
            text: text.to_owned(),
            characters: text.chars().count(),
            charge: Charge::new(text.len()),
        }))
    }

    pub fn number(&self) -> Option<Number> {
        match self {
            Datum::Small(n) => Some(Number::Whole(Int::from(*n))),
            Datum::Number(number) => Some(Number::clone(number)),
            _ => None,
        }
    }

    #[inline]
    pub fn body(&self) -> Body {
        match self {
            Datum::Truth(_) => Body::BOOLEAN,
            Datum::Small(_) | Datum::Number(_) => Body::NUMBER,
            Datum::Word(_) => Body::WORD,
            Datum::List(collection) | Datum::Array(collection) | Datum::Record(collection) => collection.body,
        }
    }

    #[inline]
    pub fn weight(&self) -> usize {
        match self {
            Datum::Truth(_) | Datum::Small(_) | Datum::Number(_) => 0,
            Datum::Word(word) => word.characters,
            Datum::List(collection) | Datum::Array(collection) | Datum::Record(collection) => collection.weight,
        }
    }

    /// Equality of two data of one body. It adds the number of items that it read to `cost`.
    pub fn equals(&self, other: &Datum, cost: &mut usize) -> bool {
        *cost += 1;
        match (self, other) {
            (Datum::Truth(a), Datum::Truth(b)) => a == b,
            (Datum::Small(a), Datum::Small(b)) => a == b,
            (Datum::Number(a), Datum::Number(b)) => a == b,
            (Datum::Word(a), Datum::Word(b)) => {
                *cost += if Rc::ptr_eq(a, b) || a.characters != b.characters { 0 } else { a.characters / 8 };
                Rc::ptr_eq(a, b) || a.text == b.text
            }
            (Datum::List(a), Datum::List(b))
            | (Datum::Array(a), Datum::Array(b))
            | (Datum::Record(a), Datum::Record(b)) => {
                let mut pairs = a.items.iter().zip(b.items.iter());
                Rc::ptr_eq(a, b) || (a.items.len() == b.items.len() && pairs.all(|(a, b)| a.equals(b, cost)))
            }
            _ => false,
        }
    }
}

/// The items of a collection. Booleans are packed, since a sieve's time goes into fetching them.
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
