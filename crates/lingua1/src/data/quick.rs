//! The data that need no memory.

use super::datum::Datum;

/// A result as far as it fits in registers. For `Other`, `Ded::resolve` gives the rest.
#[derive(Clone, Copy)]
pub enum Quick {
    Small(i64),
    False,
    True,
    Other,
}

impl Quick {
    #[inline(always)]
    pub fn truth(truth: bool) -> Quick {
        if truth { Quick::True } else { Quick::False }
    }

    #[inline(always)]
    pub fn of(datum: &Datum) -> Quick {
        match *datum {
            Datum::Small(n) => Quick::Small(n),
            Datum::Truth(truth) => Quick::truth(truth),
            _ => Quick::Other,
        }
    }

    #[inline(always)]
    pub fn datum(self) -> Option<Datum> {
        match self {
            Quick::Small(n) => Some(Datum::Small(n)),
            Quick::False => Some(Datum::Truth(false)),
            Quick::True => Some(Datum::Truth(true)),
            Quick::Other => None,
        }
    }
}
