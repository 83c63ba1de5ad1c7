//! The fixed-point driver: every loop of every dialect takes its steps and its proofs from here.
//!
//! A loop means the least fixed point of Φ(f) = if test then f ∘ body else identity. Unfolding Φ
//! until the test fails computes it. If the state at the test comes back, no unfolding will ever
//! be defined there, and the meaning is ⊥.

pub mod watch;

use crate::notation::counted;
use crate::{Diagnostic, Halt, Host, Limit, LoopState, Site, Stop, Watch};

pub trait Inspect {
    /// The parts of the state that a proof of divergence compares, in the book's notation.
    fn recurring(&self) -> String;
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
