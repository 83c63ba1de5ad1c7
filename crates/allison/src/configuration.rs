//! Steps and calls, and the proof that they come back to the same state.
//!
//! Procedures are not values, so frames come and go last in, first out. That is all the reclaiming
//! of locations there is: a frame that is dropped, or a block that is left, is written over.

use denote_kernel::{Charge, Halt, Inspect, Limit, Site, Stop, Watch, repeated_state};

use crate::continuation::Cont;
use crate::environment::Env;
use crate::state::{Now, Pending, Snapshot};

/// A place where a step is taken: the head of a loop, or a call.
pub struct Spot {
    pub id: u32,
    pub site: Site,
    pub e: Env,
    pub c: Cont,
    pub depth: usize,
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
    pub fn new(now: Now<'a>) -> Configuration<'a> {
        Configuration {
            now,
            outermost: Env::default(),
            infinite: false,
            watch: Watch::new(0, 0),
            proof: None,
            calls: Charge::default(),
        }
    }

    /// The run's result, given that of its last continuation.
    pub fn conclude(&mut self, result: Result<(), Halt>) -> Result<(), Halt> {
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
