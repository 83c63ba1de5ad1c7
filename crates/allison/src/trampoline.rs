//! Applies continuations one after another, so that no call of the program uses Rust's stack.
//!
//! Procedures are not values, so frames come and go last in, first out. That is all the reclaiming
//! of locations there is: a frame that is dropped, or a block that is left, is written over.

use std::rc::Rc;

use denote_kernel::{
    Charge, Comparison, Halt, Inspect, Limit, LoopState, Machine, Site, Stop, StoreSnapshot, Watch, repeated_state,
};

use crate::continuation::Cont;
use crate::environment::Env;
use crate::valuation::Denotation;

/// A place where a step is taken: the head of a loop, or a call.
pub struct Spot {
    pub id: u32,
    pub site: Site,
    pub e: Env,
    pub c: Cont,
    pub depth: usize,
}

/// The continuation of a call that has not returned, with the part of the store that it needs.
#[derive(Clone, Copy, PartialEq)]
pub struct Pending {
    pub c: u32,
    frames: u32,
    locations: u32,
}

/// All that the rest of the answer depends on.
pub struct Now<'a> {
    pub machine: Machine<'a>,
    pub pending: Vec<Pending>,
    /// The environment and the continuation at the last spot.
    pub e: Env,
    pub c: Cont,
    spot: u32,
    pub denotation: Rc<Denotation>,
    pub names: &'a [Rc<str>],
}

pub struct Snapshot {
    spot: u32,
    store: StoreSnapshot,
    pending: Vec<Pending>,
    written: u64,
}

/// A silent cycle has been found. One more turn of it shows which loop or call is outermost.
struct Proof {
    period: u64,
    complete_at: u64,
    outermost: (usize, usize),
    halt: Halt,
}

pub struct Configuration<'a> {
    pub now: Now<'a>,
    pub outermost: Env,
    /// The answer is proved infinite.
    pub infinite: bool,
    watch: Watch<Snapshot>,
    proof: Option<Proof>,
    calls: Charge,
}

impl<'a> Configuration<'a> {
    pub fn new(machine: Machine<'a>, denotation: Rc<Denotation>, names: &'a [Rc<str>]) -> Configuration<'a> {
        let now = Now { machine, pending: Vec::new(), e: Env::default(), c: Cont::FINISH, spot: 0, denotation, names };
        Configuration {
            now,
            outermost: Env::default(),
            infinite: false,
            watch: Watch::new(0, 0),
            proof: None,
            calls: Charge::default(),
        }
    }

    pub fn run(&mut self) -> Result<(), Halt> {
        let denotation = self.now.denotation.clone();
        let mut bounce = || {
            let mut c = denotation.start.answer(self)?;
            while c != Cont::FINISH {
                c = denotation.continuations.table[c.0].answer(self)?;
            }
            Ok(())
        };
        let result: Result<(), Halt> = bounce();
        // A limit that falls in the last turn of a proved cycle does not undo the proof.
        match (result, self.proof.take()) {
            (Err(halt), Some(proof)) if matches!(*halt.0, Stop::Limit(..)) => Err(proof.halt),
            (result, _) => result,
        }
    }

    /// Takes a step by the kernel's driver, which also looks for a repeated state.
    #[inline(always)]
    pub fn step(&mut self, spot: &Spot) -> Result<(), Halt> {
        (self.now.spot, self.now.e) = (spot.id, spot.e);
        let period = self.watch.repeats(&self.now, self.now.machine.context.steps());
        if period.is_some() || self.proof.is_some() {
            self.in_a_cycle(spot, period)?;
        }
        self.now.machine.context.step(&spot.site)
    }

    #[cold]
    fn in_a_cycle(&mut self, spot: &Spot, found: Option<u64>) -> Result<(), Halt> {
        self.now.c = spot.c;
        let context = &self.now.machine.context;
        let (steps, rank) = (context.steps(), (self.now.pending.len(), spot.depth));
        let here = |period: u64| repeated_state(&spot.site, period, &self.now.recurring());
        if let Some(period) = found {
            self.infinite = self.watch.snapshot().is_some_and(|earlier| earlier.written != context.output.position());
            self.watch = Watch::off();
            if self.infinite && context.settings.stop_at_infinite_answer {
                return Err(Halt::limit(Limit::InfiniteAnswer, spot.site.focus));
            }
            self.proof = (!self.infinite).then(|| Proof {
                period,
                complete_at: steps + period - 1,
                outermost: rank,
                halt: here(period),
            });
        } else if let Some(proof) = self.proof.as_mut().filter(|proof| rank < proof.outermost) {
            (proof.outermost, proof.halt) = (rank, here(proof.period));
        }
        self.proof.take_if(|proof| steps >= proof.complete_at).map_or(Ok(()), |proof| Err(proof.halt))
    }

    /// `prok c s`, for a procedure whose body is `prok` and whose declaration extended `declared_in`.
    #[inline(always)]
    pub fn call(&mut self, spot: &Spot, prok: Cont, declared_in: Env) -> Result<Cont, Halt> {
        self.step(spot)?;
        let store = &self.now.machine.store;
        let enclosing = if declared_in.level == 0 { 0 } else { store.enclosing(spot.e.level - declared_in.level) };
        let base = match self.now.pending.last() {
            // A tail call passes on the caller's own c. Of the caller it keeps only what the callee can see.
            Some(&Pending { frames, locations, .. }) if spot.c == Cont::RETURN => {
                let visible = store.base_of(enclosing) + declared_in.size as usize;
                self.now.machine.store.keep_frames((frames as usize).max(enclosing + 1));
                visible.max(locations as usize)
            }
            _ => {
                let pending = Pending {
                    c: spot.c.0 as u32,
                    frames: store.frame_count() as u32,
                    locations: self.now.live() as u32,
                };
                if self.now.pending.len()
                    >= self.now.pending.capacity().min(self.now.machine.context.settings.limits.calls)
                {
                    self.make_room(spot)?;
                }
                self.now.pending.push(pending);
                pending.locations as usize
            }
        };
        self.now.machine.store.push_frame(base, enclosing);
        Ok(prok)
    }

    #[cold]
    fn make_room(&mut self, spot: &Spot) -> Result<(), Halt> {
        let pending = &mut self.now.pending;
        // The program's last statement is a tail call too, although its frame is kept for the report.
        let last_statement = pending.first().map_or(spot.c.0, |first| first.c as usize) == Cont::FINISH.0;
        let allowed = self.now.machine.context.settings.limits.calls;
        if pending.len() >= allowed + usize::from(last_statement) {
            return Err(Halt::limit(Limit::Calls(allowed), spot.site.focus));
        }
        pending.reserve(1);
        self.calls.set(pending.len() * size_of::<Pending>());
        Ok(())
    }
}

impl Now<'_> {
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
        self.notation()
    }
}
