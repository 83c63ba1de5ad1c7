//! A meter of the bytes that a run's values hold, so that a run ends with a limit and not a kill.
//!
//! Values never leave the thread of their run, so the meter is per thread.

use std::cell::Cell;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

pub(crate) fn held() -> usize {
    HELD.get()
}

/// Bytes that count against the memory limit for as long as this value lives.
#[derive(Debug, Default)]
pub struct Charge(usize);

impl Charge {
    #[inline]
    pub fn new(bytes: usize) -> Charge {
        HELD.set(HELD.get().saturating_add(bytes));
        Charge(bytes)
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        HELD.set(HELD.get().saturating_sub(self.0).saturating_add(bytes));
        self.0 = bytes;
    }
}

impl Clone for Charge {
    #[inline]
    fn clone(&self) -> Charge {
        Charge::new(self.0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        HELD.set(HELD.get().saturating_sub(self.0));
    }
}
