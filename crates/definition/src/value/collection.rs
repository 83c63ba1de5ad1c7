//! Sequences, and functions that are tables: a store is changed at one place, and its old self stays.

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;
use std::hash::DefaultHasher;
use std::rc::Rc;

use denote_kernel::{Charge, Int};
use imbl::GenericVector;
use imbl::shared_ptr::RcK;

use super::Value;
use super::entries::Entries;
use super::release::release;

/// What the library's nodes cost besides their items, roughly.
const OVERHEAD: usize = 512;
/// How deep and how wide a tuple may be as a key.
const MAX_KEY_DEPTH: usize = 3;
const MAX_KEY_PARTS: usize = 8;

/// Each copy of an item is charged, so what versions share is counted once.
#[derive(Clone)]
pub struct Item {
    pub value: Value,
    /// In a map, how many keys came before its own.
    pub order: u32,
    _charge: Charge,
}

pub struct Sequence {
    pub items: GenericVector<Item, RcK>,
    /// It has been a state's output, or was made by appending to that.
    pub is_output: Cell<bool>,
    /// The items before `items`. No equation will look at them.
    pub(crate) forgotten: Option<Rc<Printed>>,
    /// Its first items, if it has been found that they may be forgotten.
    pub(crate) printed: OnceCell<Rc<Printed>>,
    _charge: Charge,
}

/// The start of a run's output: how many items it has, and a digest of their text.
#[derive(Clone, Default)]
pub struct Printed {
    pub count: usize,
    pub digest: DefaultHasher,
}

#[derive(Clone, Eq)]
pub enum Key {
    Name(u32),
    Int(Int),
    Truth(bool),
    Constant(u32),
    Character(char),
    Word(Rc<String>),
    /// A tuple of keys, or with a summand one key inside its tag.
    Compound(Rc<(Option<u32>, Vec<Key>)>),
    Location(u32),
}

pub struct Map {
    pub entries: Entries,
    /// What it gives elsewhere, or the function that it then asks.
    pub otherwise: Value,
    pub asks: bool,
    /// It has every location up to this one.
    dense: u32,
    added: u32,
    _charge: Charge,
}

impl Item {
    pub fn new(value: Value) -> Item {
        Item { value, order: 0, _charge: Charge::new(size_of::<Item>() + 8) }
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        release(std::slice::from_mut(&mut self.value));
    }
}

impl PartialEq for Key {
    #[inline(always)]
    fn eq(&self, other: &Key) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Ord for Key {
    #[inline(always)]
    fn cmp(&self, other: &Key) -> Ordering {
        match (self, other) {
            (Key::Name(a), Key::Name(b)) | (Key::Location(a), Key::Location(b)) => a.cmp(b),
            _ => self.cmp_rarer(other),
        }
    }
}

impl PartialOrd for Key {
    #[inline(always)]
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Key {
    fn cmp_rarer(&self, other: &Key) -> Ordering {
        // Locations are last, so that the greatest key of a store is its greatest location.
        let rank = |key: &Key| match *key {
            Key::Name(name) => (0, name),
            Key::Int(_) => (1, 0),
            Key::Truth(truth) => (2, u32::from(truth)),
            Key::Constant(constant) => (3, constant),
            Key::Character(character) => (4, u32::from(character)),
            Key::Word(_) => (5, 0),
            Key::Compound(_) => (6, 0),
            Key::Location(location) => (7, location),
        };
        match (self, other) {
            (Key::Int(a), Key::Int(b)) => a.cmp(b),
            (Key::Word(a), Key::Word(b)) => a.cmp(b),
            (Key::Compound(a), Key::Compound(b)) => a.cmp(b),
            _ => rank(self).cmp(&rank(other)),
        }
    }

    #[inline(always)]
    pub fn of(value: &Value) -> Option<Key> {
        match *value {
            Value::Name(name) => Some(Key::Name(name)),
            Value::Location(location) => Some(Key::Location(location)),
            _ => Key::within(value, MAX_KEY_DEPTH),
        }
    }

    fn within(value: &Value, depth: usize) -> Option<Key> {
        let compound = |summand: Option<u32>| {
            let parts = value.parts().into_iter().map(|part| Key::within(part, depth.checked_sub(1)?));
            Some(Key::Compound(Rc::new((summand, parts.collect::<Option<_>>()?))))
        };
        Some(match value.known() {
            Value::Tagged(tagged) => compound(Some(tagged.summand))?,
            items @ (Value::Tuple(_) | Value::Sequence(_)) if items.length()? <= MAX_KEY_PARTS => compound(None)?,
            Value::Name(name) => Key::Name(*name),
            Value::Location(location) => Key::Location(*location),
            Value::Int(n) => Key::Int(n.clone()),
            Value::Truth(truth) => Key::Truth(*truth),
            Value::Constant(constant) => Key::Constant(*constant),
            Value::Character(character) => Key::Character(*character),
            Value::Word(word) => Key::Word(Rc::new(word.text.clone())),
            Value::Unknown(unknown) => {
                unknown.spoil();
                return None;
            }
            _ => return None,
        })
    }

    pub fn value(&self) -> Value {
        match self {
            Key::Name(name) => Value::Name(*name),
            Key::Location(location) => Value::Location(*location),
            Key::Int(n) => Value::Int(n.clone()),
            Key::Truth(truth) => Value::Truth(*truth),
            Key::Constant(constant) => Value::Constant(*constant),
            Key::Character(character) => Value::Character(*character),
            Key::Word(word) => Value::word(word),
            Key::Compound(parts) => match &**parts {
                (Some(summand), inside) => Value::tagged(*summand, inside[0].value()),
                (None, parts) => Value::tuple(parts.iter().map(Key::value), true),
            },
        }
    }
}

impl Map {
    pub fn new(otherwise: Value, asks: bool) -> Map {
        Map { entries: Entries::Few(Vec::new()), otherwise, asks, dense: 0, added: 0, _charge: Charge::new(OVERHEAD) }
    }

    pub fn copy(&self) -> Map {
        let mut copy = Map::new(self.otherwise.clone(), self.asks);
        (copy.entries, copy.dense, copy.added) = (self.entries.clone(), self.dense, self.added);
        copy
    }

    /// `None` if it has to ask its function.
    #[inline]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        Key::of(key).map_or(self.elsewhere(), |key| self.at(&key))
    }

    #[inline(always)]
    pub(crate) fn at(&self, key: &Key) -> Option<&Value> {
        self.entries.get(key).map(|item| item.value.known()).or_else(|| self.elsewhere())
    }

    #[inline]
    fn elsewhere(&self) -> Option<&Value> {
        (!self.asks).then(|| self.otherwise.known())
    }

    #[inline]
    pub fn insert(&mut self, key: Key, value: Value) {
        if matches!((&value, &self.otherwise), (Value::Constant(0), Value::Constant(0))) {
            return self.remove(&key);
        }
        if let Some(item) = self.entries.get_mut(&key) {
            // A name that is given a new location has been declared anew.
            if let Value::Location(_) = value {
                (item.order, self.added) = (self.added, self.added.wrapping_add(1));
            }
            std::mem::replace(&mut item.value, value).discard();
            return;
        }
        self.add(key, value);
    }

    fn add(&mut self, key: Key, value: Value) {
        let mut item = Item::new(value);
        (item.order, self.added) = (self.added, self.added.wrapping_add(1));
        self.entries.add(key, item);
        while self.entries.contains_key(&Key::Location(self.dense + 1)) {
            self.dense += 1;
        }
    }

    pub fn remove(&mut self, key: &Key) {
        self.entries.remove(key);
        if let Key::Location(location) = key {
            self.dense = self.dense.min(location.saturating_sub(1));
        }
    }

    /// The least location that it has no entry for.
    pub fn fresh(&self) -> u32 {
        self.dense + 1
    }

    /// The entries, oldest first.
    pub fn in_order(&self) -> Vec<(&Key, &Value)> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|(_, item)| item.order);
        entries.into_iter().map(|(key, item)| (key, item.value.known())).collect()
    }

    pub fn is_store(&self) -> bool {
        matches!(self.entries.keys().next_back(), Some(Key::Location(_)))
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        release(std::slice::from_mut(&mut self.otherwise));
    }
}

impl Value {
    pub fn sequence(items: impl IntoIterator<Item = Value>) -> Value {
        Value::vector(items.into_iter().map(Item::new).collect(), false)
    }

    pub fn vector(items: GenericVector<Item, RcK>, is_output: bool) -> Value {
        Value::vector_after(None, items, is_output)
    }

    pub(crate) fn vector_after(
        forgotten: Option<Rc<Printed>>,
        items: GenericVector<Item, RcK>,
        is_output: bool,
    ) -> Value {
        let (is_output, printed, _charge) = (Cell::new(is_output), OnceCell::new(), Charge::new(OVERHEAD));
        Value::Sequence(Rc::new(Sequence { items, is_output, forgotten, printed, _charge }))
    }

    /// The start of an output that it no longer has.
    pub(crate) fn forgotten(&self) -> Option<&Rc<Printed>> {
        if let Value::Sequence(sequence) = self { sequence.forgotten.as_ref() } else { None }
    }

    /// The length of a tuple or a sequence.
    #[inline]
    pub fn length(&self) -> Option<usize> {
        match self {
            Value::Tuple(tuple) => Some(tuple.items.len()),
            Value::Sequence(sequence) => Some(sequence.items.len()),
            Value::Unknown(unknown) if matches!(unknown.actual, Value::Tuple(_) | Value::Sequence(_)) => {
                unknown.spoil();
                None
            }
            _ => None,
        }
    }

    #[inline]
    pub fn item(&self, index: usize) -> Option<&Value> {
        match self {
            Value::Tuple(tuple) => tuple.items.get(index).map(Value::known),
            Value::Sequence(sequence) => sequence.items.get(index).map(|item| item.value.known()),
            _ => None,
        }
    }

    /// The items of a tuple or a sequence. Any other value has none.
    pub fn items(&self) -> impl Iterator<Item = &Value> {
        let (short, long) = match self {
            Value::Tuple(tuple) => (&tuple.items[..], None),
            Value::Sequence(sequence) => (&[][..], Some(sequence.items.iter())),
            _ => (&[][..], None),
        };
        short.iter().chain(long.into_iter().flatten().map(|item| &item.value)).map(Value::known)
    }

    pub fn to_vector(&self) -> GenericVector<Item, RcK> {
        match self {
            Value::Sequence(sequence) => sequence.items.clone(),
            _ => self.items().cloned().map(Item::new).collect(),
        }
    }

    /// The same tuple or sequence with another item at `index`.
    pub fn with_item(&self, index: usize, item: Value) -> Value {
        if let Value::Tuple(tuple) = self {
            let mut items = tuple.items.clone();
            items[index] = item;
            return Value::tuple(items, tuple.round);
        }
        Value::vector(self.to_vector().update(index, Item::new(item)), false)
    }

    pub fn is_output(&self) -> bool {
        matches!(self.of_its_sort(), Value::Sequence(sequence) if sequence.is_output.get())
    }

    /// A function with another value at one key. A table that nothing else holds is changed in place.
    #[inline]
    pub(crate) fn updated(mut self, key: Key, value: Value) -> Value {
        let mut table = match &mut self {
            Value::Map(shared) => match Rc::get_mut(shared) {
                Some(own) => {
                    own.insert(key, value);
                    return self;
                }
                None => shared.copy(),
            },
            _ => Map::new(self, true),
        };
        table.insert(key, value);
        Value::Map(Rc::new(table))
    }
}
