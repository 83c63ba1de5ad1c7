//! Applying a yoke to a datum, with Kleene's connectives.

use denote_kernel::{Halt, Span, Stop};

use super::operation::At;
use crate::data::Datum;
use crate::rules;
use crate::state::{Conjunct, Scope, State, Yoke};

impl Yoke {
    /// yok.com. It also gives the place of the part that had the last word.
    pub fn apply(&self, sta: &State, value: Option<&Datum>) -> (Result<Datum, Halt>, Span) {
        let scope = Scope { sta, value };
        match self.latest() {
            None => (Ok(Datum::Truth(true)), Span::default()),
            Some(only @ Conjunct { added_to: None, .. }) => ((only.test)(scope), only.span),
            Some(last) => {
                let mut deciding = last.span;
                let in_order = self.conjuncts().collect::<Vec<_>>().into_iter().rev();
                let results =
                    in_order.inspect(|conjunct| deciding = conjunct.span).map(|conjunct| (conjunct.test)(scope));
                (kleene(At(sta, &rules::YOKE_AND.over(last.span)), false, results), deciding)
            }
        }
    }
}

/// Kleene's `or` (if `deciding` is true) or `and` of `operands`, grouped to the left.
pub fn kleene(at: At, deciding: bool, operands: impl Iterator<Item = Result<Datum, Halt>>) -> Result<Datum, Halt> {
    let mut so_far: Option<Result<Datum, Halt>> = None;
    for operand in operands {
        so_far = Some(match (so_far, operand) {
            (_, Ok(Datum::Truth(truth))) if truth == deciding => return Ok(Datum::Truth(deciding)),
            // A limit is no value of the language, so nothing can outvote it.
            (_, Err(halt)) if !matches!(*halt.0, Stop::Error(_)) => return Err(halt),
            (None, first) => first,
            (Some(Err(error)), _) | (_, Err(error)) => Err(error),
            (Some(Ok(a)), Ok(b)) => at.truth(&a).and_then(|_| at.truth(&b)).map(Datum::Truth),
        });
    }
    so_far.unwrap_or(Ok(Datum::Truth(!deciding))).and_then(|datum| at.truth(&datum)).map(Datum::Truth)
}
