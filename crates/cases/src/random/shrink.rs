//! Makes a failing derivation smaller for as long as it still fails.

use std::collections::HashSet;

use anyhow::Result;

use super::{Derivation, Grammar};

impl Derivation {
    /// Itself and everything below it, outer parts first.
    fn all(&self) -> Vec<&Derivation> {
        std::iter::once(self).chain(self.parts.iter().flat_map(Derivation::all)).collect()
    }

    /// A copy with `new` in place of the part `old`.
    fn replacing(&self, old: &Derivation, new: &Derivation) -> Derivation {
        if std::ptr::eq(self, old) {
            return new.clone();
        }
        Derivation { parts: self.parts.iter().map(|part| part.replacing(old, new)).collect(), ..*self }
    }
}

impl Grammar {
    /// What could stand in place of `part`: one of its own parts, or another template filled with them.
    fn simpler(&self, part: &Derivation) -> Vec<Derivation> {
        let below = &part.all()[1..];
        let of_kind = |nonterminal: usize| below.iter().copied().filter(move |inner| inner.nonterminal == nonterminal);
        let simplest = |nonterminal: usize| self.derive(nonterminal, 0, &mut |_, _| 0);
        let mut candidates: Vec<Derivation> = of_kind(part.nonterminal).cloned().collect();
        for template in 0..self.templates[part.nonterminal].len() {
            // The first hole takes each fitting part in turn; the others take the first.
            let holes: Vec<_> = self.holes(part.nonterminal, template).collect();
            let rest =
                || holes.iter().skip(1).map(|&hole| of_kind(hole).next().map_or_else(|| simplest(hole), Clone::clone));
            let firsts: Vec<Option<Derivation>> = match holes.first() {
                None => vec![None],
                Some(&hole) => of_kind(hole).cloned().chain([simplest(hole)]).map(Some).collect(),
            };
            candidates.extend(firsts.into_iter().map(|first| Derivation {
                template,
                parts: first.into_iter().chain(rest()).collect(),
                ..*part
            }));
        }
        candidates.sort_by_cached_key(|candidate| self.text(candidate, 0).len());
        candidates
    }

    pub fn shrink(
        &self,
        mut smallest: Derivation,
        mut still_fails: impl FnMut(&Derivation) -> Result<bool>,
    ) -> Result<Derivation> {
        let mut tried = HashSet::new();
        'smaller: loop {
            let length = self.text(&smallest, 0).len();
            for part in smallest.all() {
                for candidate in self.simpler(part).iter().map(|new| smallest.replacing(part, new)) {
                    let text = self.text(&candidate, 0);
                    if text.len() < length && tried.insert(text) && still_fails(&candidate)? {
                        smallest = candidate;
                        continue 'smaller;
                    }
                }
            }
            return Ok(smallest);
        }
    }
}
