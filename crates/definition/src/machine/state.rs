//! Knows a state when a statement is given one, and finds the variables in it.

use std::rc::Rc;

use denote_kernel::Halt;

use super::Machine;
use crate::compile::setup::Output;
use crate::value::{Key, Node, Value};

#[derive(Default)]
pub struct States {
    pub latest: Option<Value>,
    /// The first state has been seen, and given the values that the run is to start with.
    pub is_started: bool,
    /// One more than the number of frames that wait for the first statement, which is the whole program.
    pub whole_below: usize,
    /// The environment of the outermost sequence, in a book that has one.
    pub outermost: Option<Value>,
    /// The size of the store at which to look for locations that nothing can reach.
    pub collect_at: usize,
    /// How often that has been done.
    pub collections: u64,
    /// The kind of the latest statement, and of one after which the next was given something that is no state.
    pub statement: usize,
    pub spoiled_after: Option<usize>,
}

impl Value {
    pub fn part(&self, path: &[(usize, usize)]) -> Option<&Value> {
        path.iter()
            .try_fold(self, |tuple, &(index, length)| tuple.item(index).filter(|_| tuple.length() == Some(length)))
    }

    /// The path must lead to a part.
    pub fn with_part(&self, path: &[(usize, usize)], part: Value) -> Value {
        match path.split_first() {
            Some((&(index, _), rest)) => {
                self.with_item(index, self.item(index).map_or(Value::Unset, |item| item.with_part(rest, part)))
            }
            None => part,
        }
    }
}

impl Machine<'_> {
    /// The variables of `value`, if it has the shape of a state. In a language with no identifiers any datum has.
    pub fn store_of<'v>(&self, value: &'v Value) -> Option<&'v Value> {
        let whole = || Some(value).filter(|_| !self.has_identifiers && !value.is_error() && !value.is_function());
        value.part(&self.setup.variables).filter(|store| store.is_function()).or_else(whole)
    }

    #[inline]
    pub(super) fn note_state(&mut self, value: &Value) {
        if self.store_of(value).is_none() {
            return;
        }
        if let Output::At(path) = &self.setup.output
            && let Some(Value::Sequence(output)) = value.part(path)
        {
            output.is_output.set(true);
        }
        self.states.latest = Some(value.clone());
    }

    /// The last state of a run with continuations is only ever an argument, to the last of them.
    pub(super) fn note_last_argument(&mut self, function: &Value, from: usize) {
        let Some(last) = self.values[from..].last().cloned() else { return };
        let site = if let Value::Function(function) = function { function.held[0].phrase() } else { None };
        // No statement follows a declaration that ends the outermost sequence, so only its continuation sees it.
        if let (Some(2), Some(environment @ Value::Map(_)), Some(site)) = (last.length(), last.item(0), site)
            && self.setup.environment.is_some()
            && site.outermost.get()
            && !Rc::ptr_eq(site, self.program.root())
        {
            self.states.outermost = Some(environment.clone());
        }
        if let Value::Map(_) = last {
            self.note_state(&last);
        }
    }

    /// The call is of a statement's function, and its state is the last argument that it needs.
    #[inline(always)]
    pub(super) fn begin_statement(&mut self, needs: usize) -> Result<(), Halt> {
        self.tested = None;
        if !self.states.is_started && self.store_of(&self.call.arguments[needs - 1]).is_some() {
            self.call.arguments[needs - 1] = self.with_start_values(&self.call.arguments[needs - 1]);
            (self.states.is_started, self.states.whole_below) = (true, self.frames.len() + 1);
        }
        if self.setup.environment.is_some() {
            self.keep_locations_tidy(needs)?;
        }
        let state = std::mem::take(&mut self.call.arguments[needs - 1]);
        if self.states.latest.is_some() && self.store_of(&state).is_none() && !state.is_error() {
            self.states.spoiled_after.get_or_insert(self.states.statement);
        }
        self.note_state(&state);
        self.call.arguments[needs - 1] = state;
        self.states.statement = self.call.arguments[1].phrase().map_or(self.states.statement, |phrase| phrase.kind);
        if let Value::Body(body) = &self.call.arguments[1] {
            let body = Rc::clone(body);
            let site = self.watches.innermost().unwrap_or_else(|| self.site_of(self.at));
            self.call.arguments[1] = Value::Phrase(body);
            self.context.step(&site)?;
        }
        Ok(())
    }

    /// A total state shows each variable of the program, and not only those that have been changed.
    #[cold]
    fn with_start_values(&self, state: &Value) -> Value {
        let Some(mut store) = self.store_of(state).filter(|_| self.setup.environment.is_none()).cloned() else {
            return state.clone();
        };
        if let Value::Map(table) = &store.clone()
            && let Value::Int(_) = table.otherwise
        {
            let mut total = table.copy();
            let names = (0..self.program.parsed.names.len() as u32).map(Key::Name);
            names
                .filter(|name| !table.entries.contains_key(name))
                .for_each(|name| total.insert(name, table.otherwise.clone()));
            store = Value::Map(Rc::new(total));
        }
        for (name, value) in self.context.settings.start_values(&self.names) {
            store = store.updated(Key::Name(name as u32), Value::Int(value));
        }
        state.with_part(&self.setup.variables, store)
    }

    /// Among the arguments of a statement's function, the one that gives identifiers their locations.
    pub fn environment_in<'v>(&self, arguments: &'v [Value]) -> Option<&'v Value> {
        arguments.get((arguments.len() + self.setup.environment?).checked_sub(self.setup.context.len() + 1)?)
    }

    /// The key under which a variable's value is in the store.
    pub fn key_of(&self, name: u32, environment: Option<&Value>) -> Option<Key> {
        match environment {
            None => Some(Key::Name(name)),
            Some(Value::Map(environment)) => {
                environment.get(&Value::Name(name)).and_then(Key::of).filter(|key| matches!(key, Key::Location(_)))
            }
            Some(_) => None,
        }
    }

    /// The variables of a state that are tables' entries, in the order of the text or of their declarations.
    pub fn variables(&self, state: &Value, environment: Option<&Value>) -> Vec<(u32, Value)> {
        let Some(Value::Map(store)) = self.store_of(state) else { return Vec::new() };
        let name = |key: &Key| if let Key::Name(name) = key { Some(*name) } else { None };
        let names: Vec<u32> = match environment {
            Some(Value::Map(environment)) => {
                environment.in_order().into_iter().filter_map(|(key, _)| name(key)).collect()
            }
            _ if self.setup.declared || self.setup.environment.is_some() => {
                store.in_order().into_iter().filter_map(|(key, _)| name(key)).collect()
            }
            _ => (0..self.program.parsed.names.len() as u32).collect(),
        };
        let value = |name: u32| Some((name, store.get(&self.key_of(name, environment)?.value())?.clone()));
        names.into_iter().filter_map(value).collect()
    }
}

/// Marks the phrases of the outermost sequence: the program, and each rest of the one sequence in it.
pub(crate) fn mark_outermost(root: &Rc<Node>, is_sequence: impl Fn(&Node) -> bool) {
    root.outermost.set(true);
    let mut rest = if let ([only], false) = (&root.parts[..], is_sequence(root)) { only.phrase() } else { Some(root) };
    while let Some(node) = rest {
        node.outermost.set(true);
        rest = node.phrases().next_back().filter(|_| is_sequence(node));
    }
}
