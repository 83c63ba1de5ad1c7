//! Frees the locations that nothing can reach.
//!
//! Books allocate and never free. Where no equation can tell, as `States::may_free` says, a loop that declares a
//! variable then runs in constant memory, and can come back to an earlier state.

use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::Halt;

use super::Machine;
use crate::value::{Key, Map, Value};

/// A store is left alone until it has this many locations, so that short derivations never see this happen.
const PATIENCE: usize = 32;

impl Machine<'_> {
    #[inline]
    pub(super) fn is_crowded(&self, store: &Value) -> bool {
        matches!(store, Value::Map(store) if store.entries.len() >= self.states.collect_at.max(PATIENCE))
    }

    /// A statement begins, whose state is the last of the arguments that it `needs`.
    pub(super) fn collect(&mut self, needs: usize) -> Result<(), Halt> {
        let arguments = &self.call.arguments[..needs];
        let (state, others) = (&arguments[needs - 1], &self.call.arguments);
        let store =
            self.state_in(state).filter(|_| self.setup.states.may_free && matches!(arguments[1], Value::Body(_)));
        let store = match store.and_then(|state| self.store_of(state)) {
            Some(crowded @ Value::Map(store)) if self.is_crowded(crowded) => store,
            Some(Value::Unknown(store)) => {
                self.record_room(store.node);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let waiting = &self.values[..self.frames.last().map_or(0, |frame| frame.top as usize)];
        let (reached, work) =
            reachable(others.iter().chain(waiting).chain(&self.states.outermost).cloned().collect(), store);
        let mut kept = store.copy();
        store
            .entries
            .keys()
            .filter(|key| matches!(key, Key::Location(own) if !reached.contains(own)))
            .for_each(|key| kept.remove(key));
        self.states.collect_at = PATIENCE + 2 * kept.entries.len() + work / 4;
        self.states.collections += u64::from(kept.entries.len() < store.entries.len());
        self.call.arguments[needs - 1] = state.with_part(&self.setup.variables, Value::Map(Rc::new(kept)));
        self.spend(work)
    }
}

/// The locations that `pending` leads to, and how much work it was to find them.
fn reachable(mut pending: Vec<Value>, store: &Rc<Map>) -> (HashSet<u32>, usize) {
    let (mut reached, mut seen) = (HashSet::new(), HashSet::from([Rc::as_ptr(store).addr()]));
    for (key, item) in store.entries.iter().filter(|(key, _)| !matches!(key, Key::Location(_))) {
        pending.extend([key.value(), item.value.clone()]);
    }
    let mut work = 0;
    while let Some(value) = pending.pop() {
        work += 1;
        match value.known() {
            Value::Location(location) if reached.insert(*location) => {
                pending.extend(store.entries.get(&Key::Location(*location)).map(|item| item.value.clone()));
            }
            // A key is made anew each time that it is looked at, so only what has other owners has a lasting address.
            Value::Tagged(tagged) => pending.push(tagged.value.clone()),
            Value::Tuple(tuple) if Rc::strong_count(tuple) == 1 => pending.extend(tuple.items.iter().cloned()),
            known if known.address().is_none_or(|address| !seen.insert(address)) => {}
            Value::Function(function) => pending.extend(function.held.iter().cloned()),
            Value::Delayed(delayed) => pending.push(delayed.call()),
            Value::Map(table) => {
                // A term that is still delayed may yet ask an earlier store for its fresh location.
                pending.extend(table.is_store().then(|| Value::Location(table.fresh())));
                pending.extend(table.entries.keys().map(Key::value).chain(value.parts().into_iter().cloned()))
            }
            _ => pending.extend(value.parts().into_iter().cloned()),
        }
    }
    (reached, work)
}
