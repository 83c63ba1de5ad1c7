//! Terms that take another apart: applications, selections and projections.

use super::domains::Domain;
use super::terms::Place;
use super::{Generator, Known};

/// Whether applying and selecting can lead from the one domain to the other.
fn leads_to(from: &Domain, goal: &Domain) -> bool {
    from == goal
        || match from {
            Domain::Function(_, result) => leads_to(result, goal),
            Domain::Tuple(parts) => parts.iter().any(|part| leads_to(part, goal)),
            Domain::Lifted(inner) => leads_to(inner, goal),
            _ => false,
        }
}

impl Generator<'_> {
    pub(super) fn use_of_known(&mut self, goal: &Domain, place: Place) -> Option<String> {
        let useful = Vec::from_iter(self.scope.iter().filter(|known| leads_to(&known.domain, goal)).cloned());
        let Known { mut text, mut domain, is_declared } = self.pick_any(&useful)?;
        while domain != *goal {
            (text, domain) = match domain {
                Domain::Function(from, to) => {
                    let argument = self.argument(&from, Place { is_due: is_declared, ..place });
                    (format!("({text} {argument})"), *to)
                }
                Domain::Tuple(parts) => {
                    let at = self.pick(&Vec::from_iter((0..parts.len()).filter(|&at| leads_to(&parts[at], goal))));
                    (format!("({text}↓{})", at + 1), parts[at].clone())
                }
                Domain::Lifted(inner) => (text, *inner),
                _ => unreachable!("nothing else leads anywhere"),
            };
        }
        Some(text)
    }

    /// At the last level it applies nothing, or one application could ask for another without end.
    fn argument(&mut self, domain: &Domain, place: Place) -> String {
        if place.depth > 0 {
            return self.term(domain, place.inner());
        }
        let scope = self.scope.clone();
        self.scope.retain(|known| {
            known.domain == *domain
                || !matches!(known.domain, Domain::Function(..) | Domain::Tuple(_) | Domain::Lifted(_))
        });
        let argument = self.use_of_known(domain, place).unwrap_or_else(|| self.value(domain, place));
        self.scope = scope;
        argument
    }

    /// A term that is well formed, and yet may end in a mismatch.
    pub(super) fn partial(&mut self, domain: &Domain, place: Place) -> Option<String> {
        let sequence = Domain::Sequence(Box::new(domain.clone()));
        match self.below(5) {
            4 => {
                let whole = self.domain(1);
                (self.narrower(&whole) == *domain).then(|| {
                    let term = self.term(&whole, place.due());
                    let term = self.stated(&term, &whole);
                    self.stated(&term, domain)
                })
            }
            0 => Some(format!("(hd {})", self.term(&sequence, place.inferred()))),
            1 => {
                let items = self.term(&sequence, place.due());
                Some(format!("({}↓({} + 1))", self.stated(&items, &sequence), self.term(&Domain::Number, place.due())))
            }
            _ => {
                let has_it = |index: &usize| {
                    let sum = &self.sums[*index];
                    (0..sum.summands.len()).any(|at| sum.is_implicit(at) && sum.summands[at].inside() == Some(domain))
                };
                let sum = Domain::Sum(self.pick_any(&Vec::from_iter((0..self.sums.len()).filter(has_it)))?);
                let whole = self.term(&sum, place.due());
                let whole = self.stated(&whole, &sum);
                Some(self.stated(&whole, domain))
            }
        }
    }
}
