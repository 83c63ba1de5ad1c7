//! Finds that a state has come back, at a small cost for each step.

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
