//! How the kernel's driver tells that a loop has come back to an earlier state.

use denote_kernel::{Comparison, Inspect, LoopState};

use crate::data::Datum;
use crate::state::{State, Variable};

pub struct Snapshot {
    vat: Vec<Option<Variable>>,
    /// A variable that held a small number here, and another at the last comparison.
    witness: Option<(usize, i64)>,
}

fn small(variable: &Option<Variable>) -> Option<i64> {
    match variable {
        Some(Variable { datum: Some(Datum::Small(n)), .. }) => Some(*n),
        _ => None,
    }
}

/// A loop goes on only in a state with no error, and no instruction changes `tye`. That leaves `vat`.
impl LoopState for State<'_> {
    type Snapshot = Snapshot;

    fn size(&self) -> usize {
        4 * self.vat.len()
    }

    /// A snapshot shares its collections, but then each part that the loop changes has to be copied.
    fn weight(&self) -> usize {
        self.size()
            + self.vat.iter().flatten().filter_map(|variable| variable.datum.as_ref()).map(Datum::weight).sum::<usize>()
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { vat: self.vat.clone(), witness: None }
    }

    #[inline(always)]
    fn surely_differs(&self, earlier: &Snapshot) -> bool {
        earlier.witness.is_some_and(|(at, n)| small(&self.vat[at]) != Some(n))
    }

    fn compare(&self, earlier: &mut Snapshot) -> Comparison {
        // Small numbers first: one that differs spares a walk over every collection.
        let start = earlier.witness.map_or(0, |(at, _)| at + 1);
        let mut cost = 0;
        let differing = (start..self.vat.len())
            .chain(0..start)
            .inspect(|_| cost += 1)
            .find_map(|at| small(&earlier.vat[at]).filter(|&n| small(&self.vat[at]) != Some(n)).map(|n| (at, n)));
        if differing.is_some() {
            earlier.witness = differing;
            return Comparison { same: false, cost };
        }
        // With no witness, every step would come here, so this counts as dear.
        cost += 1024;
        let relevant = (0..self.vat.len()).filter(|&at| Some(at) != self.output_variable);
        let same = relevant.filter_map(|at| self.vat[at].as_ref().zip(earlier.vat[at].as_ref())).all(|(now, then)| {
            now.typ.yoke.is(&then.typ.yoke)
                && match (&now.datum, &then.datum) {
                    (Some(now), Some(then)) => now.equals(then, &mut cost),
                    (now, then) => now.is_none() && then.is_none(),
                }
        });
        Comparison { same, cost }
    }
}

impl Inspect for State<'_> {
    fn recurring(&self) -> String {
        self.brief_state()
    }
}
