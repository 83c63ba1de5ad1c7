//! Drops values that nest without bound, such as a chain of continuations, on a stack of bounded depth.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Value;

const MAX_DEPTH: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

#[inline]
fn is_last_owner(value: &Value) -> bool {
    match value {
        Value::Phrase(shared) | Value::Body(shared) => Rc::strong_count(shared) == 1,
        Value::Tuple(shared) => Rc::strong_count(shared) == 1,
        Value::Sequence(shared) => Rc::strong_count(shared) == 1,
        Value::Map(shared) => Rc::strong_count(shared) == 1,
        Value::Function(shared) => Rc::strong_count(shared) == 1,
        Value::Set(shared) => Rc::strong_count(shared) == 1,
        Value::Tagged(shared) => Rc::strong_count(shared) == 1,
        Value::Delayed(shared) => Rc::strong_count(shared) == 1,
        _ => false,
    }
}

/// For the parts of a value that is being dropped.
#[inline]
pub fn release(parts: &mut [Value]) {
    // One at a time, since two parts may be the last two owners of one value.
    for part in parts.iter_mut().filter(|part| part.address().is_some()) {
        let part = std::mem::take(part);
        if is_last_owner(&part) {
            free(part);
        }
    }
}

fn free(value: Value) {
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(value));
    }
    DEPTH.set(depth + 1);
    drop(value);
    while let Some(postponed) = (depth == 0).then(|| POSTPONED.with_borrow_mut(Vec::pop)).flatten() {
        drop(postponed);
    }
    DEPTH.set(depth);
}
