//! The entries of a table, in the order of their keys.
//!
//! Most tables are states with a few variables, which a sorted list searches and copies fastest. A large one is a
//! persistent tree, so that its versions share their parts.

use either::Either;
use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use super::{Item, Key};

const FEW: usize = 16;

#[derive(Clone)]
pub enum Entries {
    Few(Vec<(Key, Item)>),
    Many(GenericOrdMap<Key, Item, RcK>),
}

impl Entries {
    pub fn len(&self) -> usize {
        match self {
            Entries::Few(list) => list.len(),
            Entries::Many(tree) => tree.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(&self, key: &Key) -> Option<&Item> {
        match self {
            Entries::Few(list) => list.iter().find(|(own, _)| own == key).map(|(_, item)| item),
            Entries::Many(tree) => tree.get(key),
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, key: &Key) -> Option<&mut Item> {
        match self {
            Entries::Few(list) => list.iter_mut().find(|(own, _)| own == key).map(|(_, item)| item),
            Entries::Many(tree) => tree.get_mut(key),
        }
    }

    pub fn contains_key(&self, key: &Key) -> bool {
        self.get(key).is_some()
    }

    /// It must have no entry for the key.
    pub fn add(&mut self, key: Key, item: Item) {
        match self {
            Entries::Few(list) if list.len() < FEW => {
                list.insert(list.partition_point(|(own, _)| *own < key), (key, item))
            }
            Entries::Few(list) => *self = Entries::Many(list.drain(..).chain([(key, item)]).collect()),
            Entries::Many(tree) => drop(tree.insert(key, item)),
        }
    }

    pub fn remove(&mut self, key: &Key) {
        match self {
            Entries::Few(list) => list.retain(|(own, _)| own != key),
            Entries::Many(tree) => drop(tree.remove(key)),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Key, &Item)> {
        match self {
            Entries::Few(list) => Either::Left(list.iter().map(|(key, item)| (key, item))),
            Entries::Many(tree) => Either::Right(tree.iter()),
        }
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Key> {
        self.iter().map(|(key, _)| key)
    }
}
