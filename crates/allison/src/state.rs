//! The environment, the continuation and the store of a run, as a proof of divergence compares and shows them.

use std::rc::Rc;

use denote_dialect::{SHOWN_ENTRIES, mapping};
use denote_kernel::{Comparison, Inspect, LoopState, Machine, StoreSnapshot};

use crate::continuation::{Cont, Phrases};
use crate::environment::{Binding, Complete, Env, Sort};

/// The continuation of a call that has not returned, with the part of the store that it needs.
#[derive(Clone, Copy, PartialEq)]
pub struct Pending {
    pub c: u32,
    pub frames: u32,
    pub locations: u32,
}

/// All that the rest of the answer depends on.
pub struct Now<'a> {
    pub machine: Machine<'a>,
    pub pending: Vec<Pending>,
    /// The environment and the continuation at the last spot.
    pub e: Env,
    pub c: Cont,
    pub spot: u32,
    environments: Rc<Complete>,
    phrases: Phrases,
    names: &'a [Rc<str>],
}

pub struct Snapshot {
    spot: u32,
    store: StoreSnapshot,
    pending: Vec<Pending>,
    pub written: u64,
}

impl<'a> Now<'a> {
    pub fn new(machine: Machine<'a>, environments: Rc<Complete>, phrases: Phrases, names: &'a [Rc<str>]) -> Now<'a> {
        Now { machine, pending: Vec::new(), e: Env::default(), c: Cont::FINISH, spot: 0, environments, phrases, names }
    }

    fn location(&self, binding: &Binding, e: Env) -> usize {
        self.machine.store.locate(binding.place(e))
    }

    /// The variables that `e` can see, in the order of their declaration.
    pub fn locations(&self, e: Env) -> impl Iterator<Item = (&'a str, usize)> + use<'a> {
        let variables = self.environments.get().visible_in(e).filter(|binding| binding.sort == Sort::Location);
        let found: Vec<_> =
            variables.map(|binding| (&*self.names[binding.name.index()], self.location(binding, e))).collect();
        found.into_iter().rev()
    }

    /// The continuation of the call that now returns.
    #[inline]
    pub fn resume(&mut self) -> Cont {
        let Some(pending) = self.pending.pop() else { return Cont::FINISH };
        self.machine.store.keep_frames(pending.frames as usize);
        Cont(pending.c as usize)
    }

    /// How many locations are in use.
    #[inline]
    pub fn live(&self) -> usize {
        self.machine.store.base() + self.e.size as usize
    }
}

impl LoopState for Now<'_> {
    type Snapshot = Snapshot;

    fn size(&self) -> usize {
        self.live() + self.pending.len()
    }

    fn snapshot(&self) -> Snapshot {
        let (store, written) = (self.machine.store.snapshot(self.live()), self.machine.context.output.position());
        Snapshot { spot: self.spot, store, pending: self.pending.clone(), written }
    }

    #[inline(always)]
    fn surely_differs(&self, earlier: &Snapshot) -> bool {
        earlier.store.surely_differs(&self.machine.store)
            || self.spot != earlier.spot
            || self.pending.len() != earlier.pending.len()
    }

    fn compare(&self, earlier: &mut Snapshot) -> Comparison {
        let comparison = earlier.store.compare(&self.machine.store);
        Comparison {
            same: comparison.same && self.spot == earlier.spot && self.pending == earlier.pending,
            ..comparison
        }
    }
}

impl Inspect for Now<'_> {
    fn recurring(&self) -> String {
        let denoted = |binding: &Binding| match binding.sort {
            Sort::Location => format!("ℓ{}", self.location(binding, self.e) + 1),
            Sort::Prok(_) => "prok".to_owned(),
        };
        let visible = self.environments.get().visible_in(self.e).take(SHOWN_ENTRIES + 1);
        let mut e: Vec<_> =
            visible.map(|binding| (self.names[binding.name.index()].to_string(), denoted(binding))).collect();
        let more = e.len() > SHOWN_ENTRIES;
        e.truncate(SHOWN_ENTRIES);
        let e = mapping(e.iter().rev(), more);

        let held =
            |l: usize| (format!("ℓ{}", l + 1), self.machine.store.get(l).map_or("undefined".to_owned(), |n| n.brief()));
        let store: Vec<_> = (self.live().saturating_sub(SHOWN_ENTRIES)..self.live()).map(held).collect();
        let callers = self.pending.iter().rev().map(|pending| Cont(pending.c as usize));
        let c = self.phrases.show(self.c, callers, self.machine.context.text);
        format!("{e} ({c}) {}", mapping(&store, self.live() > SHOWN_ENTRIES))
    }
}
