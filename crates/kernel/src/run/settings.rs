//! How a program is to be read and run.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Int, Limit, Limits};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Refuse leniencies.
    pub strict: bool,
    /// The alternative readings that are selected.
    pub readings: Vec<String>,
    /// Variables with their values at the start, as digits that may follow a `-`.
    pub start: Vec<(String, String)>,
    pub limits: Limits,
    pub deadline: Option<Instant>,
    pub interrupt: Option<Arc<AtomicBool>>,
    /// End the run once its answer is proved infinite.
    pub stop_at_infinite_answer: bool,
    /// Give the meaning also in a form that can be compared.
    pub is_for_comparing: bool,
    /// A variable that only stands for the output, and so is no part of a state that repeats.
    pub output_variable: Option<String>,
}

impl Settings {
    /// Fails once the work has been interrupted, or its time is up.
    pub fn may_go_on(&self) -> Result<(), Limit> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) { Err(Limit::Time) } else { Ok(()) }
    }

    /// The variables that have a value at the start, by their place in `names`.
    pub fn start_values(&self, names: &[Rc<str>]) -> impl Iterator<Item = (usize, Int)> {
        self.start.iter().filter_map(|(name, value)| {
            let magnitude = Int::from_digits(value.trim_start_matches('-'), self.limits.digits)?;
            let index = names.iter().position(|known| **known == **name)?;
            Some((index, if value.starts_with('-') { magnitude.negated() } else { magnitude }))
        })
    }

    pub fn reads(&self, alternative: &str) -> bool {
        self.readings.iter().any(|reading| reading == alternative)
    }
}
