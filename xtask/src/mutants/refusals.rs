//! Counts the mutants that are refused before any run.

use std::fmt;

use anyhow::Result;
use denote_definition::{Definition, Located};

use super::slips::{KINDS, Slip};
use crate::suite;

#[derive(Clone, Copy, Default)]
pub struct Loads {
    loaded: usize,
    /// Every mistake is of the kind `domain`, so only the checker stands in the way.
    misfits: usize,
    /// These cannot be read, have an unbound name, or give a function a phrase that it has no equation for.
    malformed: usize,
}

impl Loads {
    pub fn load(&mut self, name: &str, text: &str) -> Result<Option<Definition>> {
        match suite::load(name, text) {
            Ok(mutant) => {
                self.loaded += 1;
                return Ok(Some(mutant));
            }
            Err(why) => match why.downcast::<Located>()?.all().all(|mistake| mistake.diagnostic.kind == "domain") {
                true => self.misfits += 1,
                false => self.malformed += 1,
            },
        }
        Ok(None)
    }

    fn plus(self, other: Loads) -> Loads {
        Loads {
            loaded: self.loaded + other.loaded,
            misfits: self.misfits + other.misfits,
            malformed: self.malformed + other.malformed,
        }
    }
}

impl fmt::Display for Loads {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Loads { loaded, misfits, malformed } = *self;
        let checked = loaded + misfits;
        let percent = 100.0 * misfits as f64 / checked.max(1) as f64;
        write!(f, "the checker refuses {misfits} of {checked} ({percent:.0}%), and {malformed} more are malformed")
    }
}

pub fn of_slips(name: &str, text: &str, slips: &[Slip]) -> Result<[Loads; KINDS.len()]> {
    let mut loads = [Loads::default(); KINDS.len()];
    for slip in slips {
        loads[slip.kind as usize].load(name, &slip.edit.apply(text))?;
    }
    Ok(loads)
}

#[derive(Default)]
pub struct Refusals {
    pub edits: Loads,
    /// In the order of `KINDS`.
    pub slips: [Loads; KINDS.len()],
}

impl Refusals {
    pub fn add(&mut self, other: &Refusals) {
        self.edits = self.edits.plus(other.edits);
        self.slips.iter_mut().zip(other.slips).for_each(|(own, other)| *own = own.plus(other));
    }

    pub fn by_family(&self) -> Vec<String> {
        let slips = self.slips.into_iter().fold(Loads::default(), Loads::plus);
        vec![format!("edits: {}", self.edits), format!("slips: {slips}")]
    }

    pub fn by_kind(&self) -> Vec<String> {
        let kinds = KINDS.iter().zip(&self.slips).map(|(kind, loads)| format!("  {kind}: {loads}"));
        self.by_family().into_iter().chain(kinds).collect()
    }
}
