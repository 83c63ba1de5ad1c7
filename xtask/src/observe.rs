//! Watched runs on the crates.

use anyhow::Result;
use denote::Outcome;
use denote::internal::dialect;
use denote_cases::Observation;

use crate::cases::Case;

/// The observation, and how the observed run ended.
pub fn observe(case: &Case) -> Result<(Observation, Outcome)> {
    denote_cases::observe(&case.untied(), dialect(case.lang))
}
