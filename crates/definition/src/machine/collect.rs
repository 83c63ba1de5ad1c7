//! Frees the locations that nothing can reach.
//!
//! Books allocate and never free. A location can only be stored and compared, so no meaning can tell, and a loop that
//! declares a variable then runs in constant memory, and can come back to an earlier state.

use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::Halt;

use super::Machine;
use crate::value::{Key, Map, Value};

/// A store is left alone until it has this many locations, so that short derivations never see this happen.
const PATIENCE: usize = 32;

impl Machine<'_> {
    pub(super) fn keep_locations_tidy(&mut self, needs: usize) -> Result<(), Halt> {
        let arguments = &self.call.arguments[..needs];
        if arguments[1].phrase().is_some_and(|phrase| phrase.outermost.get()) {
            self.states.outermost = self.environment_in(arguments).cloned();
        }
        let (state, others) = (&arguments[needs - 1], &self.call.arguments);
        let Some(Value::Map(store)) = self.store_of(state).filter(|_| matches!(arguments[1], Value::Body(_))) else {
            return Ok(());
        };
        if store.entries.len() < self.states.collect_at.max(PATIENCE) {
            return Ok(());
        }
        let waiting = &self.values[..self.frames.last().map_or(0, |frame| frame.top as usize)];
        let (reached, work) = reachable(others.iter().chain(waiting).chain(&self.states.outermost).collect(), store);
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
fn reachable<'v>(mut pending: Vec<&'v Value>, store: &'v Rc<Map>) -> (HashSet<u32>, usize) {
    let (mut reached, mut seen) = (HashSet::new(), HashSet::from([Rc::as_ptr(store).addr()]));
    pending
        .extend(store.entries.iter().filter(|(key, _)| !matches!(key, Key::Location(_))).map(|(_, item)| &item.value));
    let mut work = 0;
    while let Some(value) = pending.pop() {
        work += 1;
        let mut locations = Vec::new();
        match value {
            Value::Location(location) => locations.push(*location),
            _ if value.address().is_none_or(|address| !seen.insert(address)) => {}
            Value::Function(function) => pending.extend(&function.held),
            Value::Map(table) => {
                pending.extend(table.entries.values().map(|item| &item.value).chain([&table.otherwise]));
                locations.extend(
                    table.entries.keys().filter_map(|key| if let Key::Location(own) = key { Some(*own) } else { None }),
                );
            }
            _ => pending.extend(value.items()),
        }
        let fresh = locations.into_iter().filter(|&location| reached.insert(location));
        pending
            .extend(fresh.filter_map(|location| store.entries.get(&Key::Location(location))).map(|item| &item.value));
    }
    (reached, work)
}
