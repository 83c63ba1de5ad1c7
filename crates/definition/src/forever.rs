//! Reports name rules by `&'static str`, so the words of a loaded book must outlive it.
//!
//! Equal texts are kept once. Loading a book again and again, as the page does, then keeps only its small tables.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

pub fn text(text: &str) -> &'static str {
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(text).copied().unwrap_or_else(|| {
        let fresh = &*text.to_owned().leak();
        kept.insert(fresh);
        fresh
    })
}

pub fn list<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

pub fn value<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
