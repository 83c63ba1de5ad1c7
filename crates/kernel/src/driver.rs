//! The fixed-point driver: every loop of every dialect takes its steps and its proofs from here.
//!
//! A loop means the least fixed point of Φ(f) = if test then f ∘ body else identity. Unfolding Φ
//! until the test fails computes it. If the state at the test comes back, no unfolding will ever
//! be defined there, and the meaning is ⊥.

use crate::notation::counted;
use crate::{Diagnostic, Halt, Host, Limit, Site, Stop};

pub struct Comparison {
    pub same: bool,
    /// Roughly how many words were read.
    pub cost: usize,
}

/// A state as the driver sees it: all that can affect the rest of the run, and so not the output.
pub trait LoopState {
    type Snapshot;

    /// Roughly how many words a snapshot copies.
    fn size(&self) -> usize;
    /// Roughly how many words a snapshot costs in the end. Unlike `size`, it may take time to tell.
    fn weight(&self) -> usize {
        self.size()
    }

    fn snapshot(&self) -> Self::Snapshot;
    /// A test in constant time, which may miss a difference but never invents one.
    fn surely_differs(&self, earlier: &Self::Snapshot) -> bool;
    fn compare(&self, earlier: &mut Self::Snapshot) -> Comparison;
}

pub trait Inspect {
    /// The parts of the state that a proof of divergence compares, in the book's notation.
    fn recurring(&self) -> String;
}

/// Looks for a repeated state by Brent's method: one snapshot, retaken at doubling intervals.
pub struct Watch<Snapshot> {
    started: u64,
    /// The step count at which to take the next snapshot.
    due: u64,
    seen: Option<Box<Seen<Snapshot>>>,
}

struct Seen<Snapshot> {
    snapshot: Snapshot,
    at_step: u64,
    interval: u64,
    /// Full comparisons happen only at multiples of this power of two, so a dear one is a rare one.
    stride: u64,
}

/// How long to wait before a first snapshot. Early in a run it is prompt. Later, short loops take none.
#[inline(always)]
fn patience(steps_so_far: u64, words: usize) -> u64 {
    steps_so_far.min(1024 + 64 * words as u64)
}

impl<Snapshot> Watch<Snapshot> {
    #[inline(always)]
    pub fn new(steps: u64, state_size: usize) -> Watch<Snapshot> {
        Watch { started: steps, due: steps + patience(steps, state_size), seen: None }
    }

    /// A watch that looks for nothing.
    pub fn off() -> Watch<Snapshot> {
        Watch { started: 0, due: u64::MAX, seen: None }
    }

    /// The number of steps since this very state was last seen, if it was. `steps` is their count so far.
    #[inline(always)]
    pub fn repeats(&mut self, state: &impl LoopState<Snapshot = Snapshot>, steps: u64) -> Option<u64> {
        if steps < self.due && self.seen.as_ref().is_none_or(|seen| state.surely_differs(&seen.snapshot)) {
            return None;
        }
        self.look_closely(state, steps)
    }

    #[cold]
    #[inline(never)]
    fn look_closely(&mut self, state: &impl LoopState<Snapshot = Snapshot>, steps: u64) -> Option<u64> {
        // A large state starts at a long interval, or it would be copied at each of the first doublings.
        let mut interval = (steps - self.started).max(state.size() as u64 / 16).max(1);
        if let Some(seen) = &mut self.seen {
            let elapsed = steps - seen.at_step;
            if elapsed & (seen.stride - 1) == 0 && !state.surely_differs(&seen.snapshot) {
                let comparison = state.compare(&mut seen.snapshot);
                if comparison.same {
                    return Some(elapsed);
                }
                seen.stride = seen.stride.max((comparison.cost as u64 / 16).next_power_of_two());
            }
            interval = 2 * seen.interval.max(elapsed);
        } else {
            self.due = self.started + patience(self.started, state.weight());
        }
        if steps >= self.due {
            self.due = steps.saturating_add(interval);
            self.seen = Some(Box::new(Seen { snapshot: state.snapshot(), at_step: steps, interval, stride: 1 }));
        }
        None
    }

    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.seen.as_ref().map(|seen| &seen.snapshot)
    }
}

/// Applies the loop's least fixed point to `state`, without recursion.
#[inline(always)]
pub fn fix<'a, S: LoopState + Inspect + Host<'a>>(
    state: &mut S,
    site: &Site,
    test: impl Fn(&mut S) -> Result<bool, Halt>,
    body: impl Fn(&mut S) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut watch = Watch::new(state.context().steps, state.size());
    while test(state)? {
        let steps = state.context().steps;
        if let Some(period) = watch.repeats(state, steps) {
            return Err(repeated_state(site, period, &state.recurring()));
        }
        state.context().step(site)?;
        body(state).map_err(|halt| name_the_loop(halt, site, state.context().text))?;
    }
    Ok(())
}

/// An interruption is reported at the innermost loop, wherever in its body it was noticed.
#[cold]
fn name_the_loop(mut halt: Halt, site: &Site, text: &str) -> Halt {
    if let Stop::Limit(Limit::Interrupted, Some(span)) = &mut *halt.0
        && !span.of(text).eq_ignore_ascii_case(site.focus.of(text))
    {
        *span = site.focus;
    }
    halt
}

/// The proof of divergence, for a loop or a call at `site`.
#[cold]
pub fn repeated_state(site: &Site, period: u64, recurring: &str) -> Halt {
    let what = if site.rule.kind == crate::Kind::Loop { "loop" } else { "call" };
    let proof = Diagnostic::error("repeated-state", format!("this {what} never ends, so its meaning is ⊥"))
        .at(site.focus)
        .by(site.rule)
        .label(format!("the run comes back here after {}", counted(period, "step")))
        .note(format!("what came back unchanged: {recurring}"));
    Halt::new(Stop::Diverges(proof))
}
