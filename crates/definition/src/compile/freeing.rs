//! Whether the locations that nothing reaches may be freed: only if no equation could tell.

use std::collections::HashSet;

use denote_kernel::Relation;

use super::builtin::Builtin;
use super::code::{Code, Id, Literal, Op, Operator, Pattern, Slot};

impl Code {
    /// Freeing changes what `fresh` gives. So each use must only allocate: a phrase's equation updates its own store there.
    pub(super) fn hides_freeing(&self, used: &[bool]) -> bool {
        let live = self.live_terms(used);
        let mut allocations = HashSet::new();
        for &id in &live {
            if let Op::Make(Operator::Update { .. }, parts) = &self.term(id).op
                && let Some(store) = self.fresh_in(parts[1])
                && self.term(self.bare(parts[0])).op == Op::Slot(store)
                && let equation = &self.equations[self.term(id).equation as usize]
                && self.functions[equation.function as usize].is_semantic
                && self.given_to(equation) >> store & 1 == 1
            {
                allocations.insert((self.term(id).equation, store));
            }
        }
        let allocates =
            |id: Id| self.fresh_in(id).is_some_and(|store| allocations.contains(&(self.term(id).equation, store)));
        // A function that only wraps `fresh` is judged where it is called.
        let asks_fresh = |id: Id| match self.term(id).op {
            Op::Make(Operator::Builtin(Builtin::Fresh), _) => {
                !self.is_fresh(self.equations[self.term(id).equation as usize].function)
            }
            Op::Make(Operator::Call(function), _) => self.is_fresh(function),
            _ => false,
        };
        !live.into_iter().any(|id| (asks_fresh(id) && !allocates(id)) || self.can_see_freeing(id))
    }

    /// The variable `s` of a term that is `fresh s`.
    pub fn fresh_in(&self, id: Id) -> Option<Slot> {
        let store = match &self.term(self.bare(id)).op {
            Op::Make(Operator::Builtin(Builtin::Fresh), given) => given,
            Op::Make(Operator::Call(function), given) if self.is_fresh(*function) => given,
            _ => return None,
        };
        if let [store] = store[..]
            && let Op::Slot(slot) = self.term(self.bare(store)).op
        {
            Some(slot)
        } else {
            None
        }
    }

    /// `new s = fresh s`
    fn is_fresh(&self, function: u32) -> bool {
        let [only] = self.functions[function as usize].equations[..] else { return false };
        let equation = &self.equations[only as usize];
        match (&equation.parameters[..], &self.term(self.bare(equation.body)).op) {
            ([Pattern::Bind(store)], Op::Make(Operator::Builtin(Builtin::Fresh), given)) => {
                self.term(self.bare(given[0])).op == Op::Slot(*store)
            }
            _ => false,
        }
    }

    /// Whether a term can tell two stores apart that differ only in locations that nothing reaches.
    fn can_see_freeing(&self, id: Id) -> bool {
        match &self.term(id).op {
            Op::Literal(literal) => matches!(
                self.literals[*literal as usize],
                Literal::Builtin(Builtin::Keys | Builtin::Text | Builtin::Sorted | Builtin::Fresh)
                    | Literal::Location(_)
            ),
            Op::Make(Operator::Builtin(Builtin::Keys | Builtin::Text | Builtin::Sorted), _) => true,
            Op::Make(
                Operator::Compare(Relation::Equal | Relation::NotEqual)
                | Operator::Set
                | Operator::Member
                | Operator::Image,
                parts,
            ) => !parts.iter().any(|&part| self.domains.is_comparable(self.term(part).domain)),
            _ => false,
        }
    }

    /// The terms that a run can come to.
    fn live_terms(&self, used: &[bool]) -> Vec<Id> {
        let mut pending =
            Vec::from_iter(self.equations.iter().filter(|own| used[own.function as usize]).map(|own| own.body));
        let mut seen = vec![false; self.terms.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id as usize], true) {
                pending.extend(self.parts(id));
            }
        }
        (0..self.terms.len() as Id).filter(|&id| seen[id as usize]).collect()
    }
}
