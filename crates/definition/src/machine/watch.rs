//! Proves divergence with the kernel's search for a repeated state.
//!
//! Equations are pure. So if a call leads to the very same call before it has given a result, it never gives one.

use denote_kernel::{Comparison, Halt, Limit, LoopState, Site, Watch, repeated_state};

use super::{Call, Machine};
use crate::value::{Comparing, Node};

pub struct Snapshot {
    call: Call,
    steps: u64,
    written: usize,
    height: usize,
}

/// A loop that is running, whose calls are made with this many frames waiting.
struct Running {
    height: usize,
    site: Site,
    watch: Watch<Snapshot>,
}

#[derive(Default)]
pub struct Watches {
    running: Vec<Running>,
    /// The fewest frames that have waited since the last unfolding.
    lowest: usize,
    unfoldings: u64,
    /// The answer is proved infinite.
    pub infinite: bool,
}

impl Watches {
    /// For a dry run, which watches nothing and only finds how far it returns.
    pub fn above_all() -> Watches {
        Watches { lowest: usize::MAX, ..Watches::default() }
    }

    pub fn lowest(&self) -> Option<usize> {
        Some(self.lowest).filter(|&height| height < usize::MAX)
    }

    #[inline(always)]
    pub fn returned_to(&mut self, height: usize) {
        self.lowest = self.lowest.min(height);
    }

    pub fn innermost(&self) -> Option<Site> {
        self.running.last().map(|running| running.site)
    }
}

impl LoopState for Machine<'_> {
    type Snapshot = Snapshot;

    fn size(&self) -> usize {
        self.names.len()
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot {
            call: self.call.clone(),
            steps: self.context.steps(),
            written: self.streams.answered(),
            height: self.frames.len(),
        }
    }

    fn surely_differs(&self, earlier: &Snapshot) -> bool {
        earlier.call.callee != self.call.callee || earlier.call.arguments.len() != self.call.arguments.len()
    }

    fn compare(&self, earlier: &mut Snapshot) -> Comparison {
        let mut comparing = Comparing::skipping_output(!self.streams.output_was_read);
        // The state comes last and is the likeliest to differ.
        let pairs = earlier.call.arguments.iter().zip(&self.call.arguments).skip(self.call.callee.bookkeeping());
        Comparison { same: pairs.rev().all(|(then, now)| comparing.same(then, now)), cost: comparing.cost }
    }
}

impl Machine<'_> {
    /// The current call unfolds the loop at `phrase`. FIX has no `equation` of its own.
    pub(super) fn watch(&mut self, phrase: &Node, equation: Option<u32>) -> Result<(), Halt> {
        let definition = &self.program.definition;
        let rule = definition
            .rule_for(phrase.kind)
            .unwrap_or_else(|| definition.rule_of(equation.unwrap_or(self.code.term(self.at).equation)));
        let (site, height, watches) =
            (Site { rule, span: phrase.span, focus: phrase.focus }, self.frames.len(), &mut self.watches);
        while watches.running.pop_if(|running| running.height > watches.lowest).is_some() {}
        (watches.lowest, watches.unfoldings) = (height, watches.unfoldings + 1);
        let (now, infinite) = (watches.unfoldings, watches.infinite);
        // A recursion that is no tail call keeps one watch too.
        let outer = watches.running.pop_if(|running| running.height == height || running.site.span == site.span);
        let mut watch = outer.map_or_else(|| Watch::new(now, self.names.len()), |running| running.watch);
        let earlier = (!infinite && watch.repeats(self, now).is_some()).then(|| watch.snapshot()).flatten();
        if let Some(earlier) = earlier {
            if earlier.written == self.streams.answered() {
                let state = self.states.latest.as_ref().filter(|_| !self.setup.states.has_no_last);
                let recurring =
                    state.map_or("the call".to_owned(), |state| self.briefly(self.store_of(state).unwrap_or(state)));
                return Err(repeated_state(&site, self.context.steps() - earlier.steps, &recurring));
            }
            // With frames waiting, it is not the whole rest of the answer that has come back.
            self.watches.infinite = earlier.height == height;
            if self.watches.infinite && self.context.settings.stop_at_infinite_answer {
                return Err(Halt::limit(Limit::InfiniteAnswer, site.focus));
            }
        }
        self.watches.running.push(Running { height, site, watch });
        Ok(())
    }

    /// Whether the answer has been proved infinite.
    pub fn is_infinite(&self) -> bool {
        self.watches.infinite
    }
}
