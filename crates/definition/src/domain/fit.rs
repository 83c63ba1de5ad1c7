//! Whether a term of one domain can stand where another is due, and what is to be done with its value.
//!
//! Two sums are compared leaf by leaf. Each leaf that the term may have goes to the one leaf that is due and fits it,
//! and one that fits none is left to fail at run time. The term is refused only if no leaf fits.

use std::collections::HashMap;

use super::{Basic, Dom, Domains, Node, Test};

/// An index into [`Domains::conversions`].
pub type ConversionId = u32;
pub const SAME: ConversionId = 0;

/// The pairs of domains that one question may look at, and how deep. Past these it has no answer.
const MAX_WORK: usize = 20_000;
const MAX_DEPTH: usize = 100;
/// How many names of one domain are compared with another's.
const MAX_ALIASES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    Same,
    /// By the value's form. One that has none of these is no member of the domain.
    Cases(Vec<(Test, ConversionId)>, Dom),
    Wrap(u32, ConversionId),
    Unwrap(ConversionId),
    Parts(Vec<ConversionId>),
    Items(ConversionId),
    /// Of the argument and of the result.
    Function(ConversionId, ConversionId),
}

#[derive(Clone, Copy)]
pub struct Fit {
    pub conversion: ConversionId,
    /// Some members do not fit: it is a projection.
    pub is_partial: bool,
    /// An unknown domain hides whether all do.
    pub is_doubtful: bool,
}

/// Why a question had no answer, if it is not just that nothing fits.
#[derive(Clone, Default, PartialEq)]
pub enum Obstacle {
    #[default]
    None,
    /// These summands all fit.
    Rivals(Vec<Dom>),
    /// The conversion would contain itself.
    Recursive,
    TooLarge,
}

type Question = (Dom, Dom, bool);

#[derive(Default)]
pub struct Fitting {
    ids: HashMap<Conversion, ConversionId>,
    /// The answers that rest on nothing inferred or assumed.
    known: HashMap<Question, Fit>,
    /// A pair that is being compared is assumed to fit, as it may be recursive. The flag says that this was used.
    assumed: Vec<(Question, bool)>,
    /// How often an inferred domain has been met.
    inferences: usize,
    work: usize,
    obstacle: Obstacle,
}

const EXACT: Fit = Fit { conversion: SAME, is_partial: false, is_doubtful: false };
const DOUBTFUL: Fit = Fit { is_doubtful: true, ..EXACT };
const PARTIAL: Fit = Fit { is_partial: true, ..EXACT };

impl Fit {
    /// Every member fits as it is.
    pub fn is_inclusion(self) -> bool {
        self.conversion == SAME && !self.is_partial
    }

    fn and(self, other: Fit) -> Fit {
        Fit {
            is_partial: self.is_partial || other.is_partial,
            is_doubtful: self.is_doubtful || other.is_doubtful,
            ..self
        }
    }
}

impl Domains {
    /// With `tests`, a projection that changes no value is a conversion too, which only tests.
    pub fn fit(&mut self, actual: Dom, due: Dom, tests: bool) -> Option<Fit> {
        (self.fitting.work, self.fitting.obstacle) = (0, Obstacle::None);
        let compare = |domains: &mut Domains| domains.compare(actual, due, tests).filter(|_| !domains.has_given_up());
        self.attempt(compare, Option::is_some)
    }

    fn has_given_up(&self) -> bool {
        matches!(self.fitting.obstacle, Obstacle::Recursive | Obstacle::TooLarge)
    }

    fn give_up(&mut self, obstacle: Obstacle) -> Option<Fit> {
        self.fitting.obstacle = obstacle;
        None
    }

    /// The same, with nothing inferred.
    pub fn would_fit(&mut self, actual: Dom, due: Dom) -> Option<Fit> {
        self.attempt(|domains| domains.fit(actual, due, false), |_| false)
    }

    /// Whether both are known, and have the same members.
    pub fn are_same(&mut self, a: Dom, b: Dom) -> bool {
        let is_known = !self.is_vague(a) && !self.is_vague(b);
        is_known && [(a, b), (b, a)].into_iter().all(|(a, b)| self.would_fit(a, b).is_some_and(Fit::is_inclusion))
    }

    /// That of the last question.
    pub fn obstacle(&self) -> &Obstacle {
        &self.fitting.obstacle
    }

    fn converting(&mut self, fit: Fit, conversion: Conversion) -> Fit {
        let is_same = match &conversion {
            Conversion::Parts(parts) => parts.iter().all(|&part| part == SAME),
            other => matches!(other, Conversion::Items(SAME) | Conversion::Function(SAME, SAME)),
        };
        let id = (!is_same).then(|| {
            *self.fitting.ids.entry(conversion.clone()).or_insert_with(|| {
                self.conversions.push(conversion);
                self.conversions.len() as ConversionId - 1
            })
        });
        Fit { conversion: id.unwrap_or(SAME), ..fit }
    }

    fn compare(&mut self, actual: Dom, due: Dom, tests: bool) -> Option<Fit> {
        // What has only been inferred is no reason to stop a run.
        let tests = tests && !self.is_inferred(due);
        let (a, d) = (self.core(actual), self.core(due));
        self.fitting.work += 1;
        self.fitting.inferences += usize::from(self.is_inferred(actual) || self.is_inferred(due));
        match (&self.nodes[a as usize], &self.nodes[d as usize]) {
            _ if a == d => return Some(EXACT),
            (Node::Everywhere, _) => return Some(EXACT),
            (_, Node::Open { .. }) => self.revise(d, self.resolved(actual)),
            (Node::Open { .. }, _) => self.revise(a, self.resolved(due)),
            (_, Node::Unknown) => {}
            (Node::Unknown, _) | (_, Node::Everywhere) => return Some(DOUBTFUL),
            _ if self.has_given_up() => return None,
            _ if self.fitting.work > MAX_WORK || self.fitting.assumed.len() > MAX_DEPTH => {
                return self.give_up(Obstacle::TooLarge);
            }
            _ => return self.compare_known(self.resolved(actual), self.resolved(due), tests),
        }
        Some(EXACT)
    }

    fn compare_known(&mut self, actual: Dom, due: Dom, tests: bool) -> Option<Fit> {
        let (key, inferences) = ((actual, due, tests), self.fitting.inferences);
        if let Some(&known) = self.fitting.known.get(&key) {
            return Some(known);
        }
        if let Some((_, is_used)) = self.fitting.assumed.iter_mut().find(|(own, _)| *own == key) {
            *is_used = true;
            return Some(EXACT);
        }
        self.fitting.assumed.push((key, false));
        let is_sum = |own: Dom| matches!(self.node(own), Node::Sum(_) | Node::Tagged(..));
        let fit = if is_sum(actual) || is_sum(due) {
            self.compare_sums(actual, due, tests)
        } else {
            self.compare_forms(actual, due, tests)
        };
        let was_assumed = self.fitting.assumed.pop().is_some_and(|(_, is_used)| is_used);
        if was_assumed && fit?.conversion != SAME {
            return if tests { self.compare_known(actual, due, false) } else { self.give_up(Obstacle::Recursive) };
        }
        let is_sure = self.fitting.inferences == inferences && self.fitting.assumed.iter().all(|(_, is_used)| !is_used);
        if is_sure && !self.has_given_up() {
            self.fitting.known.insert(key, fit?);
        }
        fit
    }

    fn compare_all(&mut self, pairs: Vec<(Dom, Dom)>, tests: bool) -> Option<Fit> {
        let fits: Vec<Fit> =
            pairs.into_iter().map(|(actual, due)| self.compare(actual, due, tests)).collect::<Option<_>>()?;
        let parts = Conversion::Parts(fits.iter().map(|fit| fit.conversion).collect());
        Some(self.converting(fits.into_iter().fold(EXACT, Fit::and), parts))
    }

    fn compare_forms(&mut self, actual: Dom, due: Dom, tests: bool) -> Option<Fit> {
        use Basic::{Error, Integer, Number, Word};
        match (self.node(actual).clone(), self.node(due).clone()) {
            (Node::Basic(Integer | Number), Node::Basic(Integer | Number))
            | (Node::Basic(Error), Node::Basic(Word)) => Some(EXACT),
            (Node::Basic(Word), Node::Basic(Error)) => Some(PARTIAL),
            // Only a category that the book has named is all that can be due.
            (Node::Phrase(Some(a)), Node::Phrase(Some(d)))
                if self.aliases(due).next().is_some() && self.kinds[a].is_disjoint(&self.kinds[d]) && a != d =>
            {
                None
            }
            (Node::Phrase(a), Node::Phrase(d)) => Some(if a == d || d.is_none() { EXACT } else { DOUBTFUL }),
            (Node::Product(a), Node::Product(d)) if a.len() == d.len() => {
                self.compare_all(a.into_iter().zip(d).collect(), tests)
            }
            (Node::Product(a), Node::Sequence(d)) => {
                self.compare_all(a.into_iter().map(|part| (part, d)).collect(), tests)
            }
            (Node::Sequence(a), Node::Product(d)) => {
                // Only `nil` leaves the domain of its items open.
                let is_empty = d.is_empty() && self.is_open(a);
                let fit = self.compare_all(d.into_iter().map(|part| (a, part)).collect(), false)?;
                Some(if is_empty { fit } else { fit.and(PARTIAL) })
            }
            (Node::Sequence(a), Node::Sequence(d)) | (Node::Set(a), Node::Set(d)) => {
                let fit = self.compare(a, d, false)?;
                Some(self.converting(fit, Conversion::Items(fit.conversion)))
            }
            (Node::Function(takes, gives), Node::Function(given, wanted)) => {
                let argument = self.compare(given, takes, false)?;
                let result = self.compare(gives, wanted, tests && !self.is_table(due))?;
                Some(
                    self.converting(argument.and(result), Conversion::Function(argument.conversion, result.conversion)),
                )
            }
            (a, d) => (a == d).then_some(EXACT),
        }
    }

    /// `Loc`, then `Nat`, then `Z`, where each is defined as the next.
    fn aliases(&self, domain: Dom) -> impl Iterator<Item = u32> {
        let name = |mut domain: Dom| loop {
            domain = match self.nodes[domain as usize] {
                Node::Named(name) => return Some(name),
                Node::Lifted(inner) | Node::Open { found: Some(inner), .. } => inner,
                _ => return None,
            };
        };
        std::iter::successors(name(domain), move |&own| name(self.names[own as usize].body)).take(MAX_ALIASES)
    }

    /// It is the book's name for a domain that has another, as with `Loc = Z`.
    pub fn is_alias(&self, domain: Dom) -> bool {
        self.aliases(domain).nth(1).is_some()
    }

    /// How far apart their names are: 0 if they have the same, and `None` if neither is defined by the other.
    pub fn distance(&self, a: Dom, b: Dom) -> Option<usize> {
        let one_way = |a: Dom, b: Dom| self.aliases(a).position(|name| self.aliases(b).next() == Some(name));
        let is_anonymous = self.aliases(a).next().is_none() || self.aliases(b).next().is_none();
        one_way(a, b).or(one_way(b, a)).or(is_anonymous.then_some(MAX_ALIASES))
    }

    /// Neither has a name of its own that the other lacks.
    pub(super) fn may_be_one(&self, a: Dom, b: Dom) -> bool {
        matches!(self.distance(a, b), Some(0 | MAX_ALIASES)) || matches!(self.node(a), Node::Constant(_))
    }

    fn compare_sums(&mut self, actual: Dom, due: Dom, tests: bool) -> Option<Fit> {
        let (mut leaves, wanted) = (self.leaves(actual), self.leaves(due));
        // A constant or a tag that is wanted has no rival, so large sums of them take no search.
        let marked: HashMap<Test, Dom> =
            wanted.iter().map(|&own| (self.form_of(own), own)).filter(|(form, _)| form.is_marked()).collect();
        // A sum that is itself a summand is injected whole. A constructor of it is used only if its own are not all wanted.
        let is_included = leaves.iter().all(|&leaf| marked.contains_key(&self.form_of(leaf)));
        let is_whole_summand = |&own: &Dom| match *self.node(own) {
            Node::Tagged(tag, inside) => {
                self.distance(actual, inside) == Some(0) && !(is_included && self.summands[tag as usize].is_constructor)
            }
            _ => false,
        };
        if leaves.len() > 1 && self.core(due) < self.declared && wanted.iter().any(is_whole_summand) {
            leaves = vec![actual];
        }
        // A leaf of which nothing is known has no test, so it comes last.
        leaves.sort_by_key(|&leaf| self.is_vague(leaf));
        let count = leaves.len();
        // Where a summand is due, it is the one of that name, if there is one.
        if let [only] = wanted[..] {
            let is_namesake = |leaf: &Dom| self.distance(self.payload(*leaf), only) == Some(0);
            if leaves.iter().any(is_namesake) {
                leaves = leaves.iter().copied().filter(is_namesake).collect();
            }
        }
        let (mut whole, mut cases) = (EXACT, Vec::new());
        for leaf in leaves {
            let same = marked.get(&self.form_of(leaf)).map(std::slice::from_ref);
            let fit = match self.is_vague(leaf) {
                true => self.compare(leaf, due, false),
                false => self.compare_leaf(leaf, same.unwrap_or(&wanted), count > 1, tests),
            };
            if let Some(fit) = fit {
                whole = whole.and(fit);
                cases.push((self.form_of(leaf), fit.conversion));
            } else if self.fitting.obstacle != Obstacle::None {
                return None;
            }
        }
        let lacks_some = cases.len() < count;
        whole.is_partial |= lacks_some;
        match cases[..] {
            [] if count > 0 => None,
            [(_, conversion)] if count == 1 => Some(Fit { conversion, ..whole }),
            _ if cases.iter().all(|(_, conversion)| *conversion == SAME) && !(tests && lacks_some) => Some(whole),
            _ => Some(self.converting(whole, Conversion::Cases(cases, due))),
        }
    }

    /// Puts one leaf into the best of `wanted`: one of its own name, or else the only one that fits.
    fn compare_leaf(&mut self, leaf: Dom, wanted: &[Dom], is_summand: bool, tests: bool) -> Option<Fit> {
        let (tag, inside) = (self.tag_of(leaf), self.payload(leaf));
        let mut ranked = Vec::new();
        for &other in wanted {
            // Two constants that differ are not worth a trial.
            if matches!((self.node(inside), self.node(other)), (Node::Constant(a), Node::Constant(b)) if a != b) {
                continue;
            }
            let distance = self.distance(inside, self.payload(other));
            let are_told_apart = match (tag, self.tag_of(other)) {
                (Some(own), Some(others)) => own != others,
                (Some(_), None) => wanted.len() > 1 && !self.is_vague(other),
                (None, _) => is_summand && wanted.len() > 1 && distance.is_none(),
            };
            let trial = |domains: &mut Domains| domains.compare(inside, domains.payload(other), false);
            if let Some(fit) = (!are_told_apart).then(|| self.attempt(trial, |_| false)).flatten() {
                let is_other_form = self.form_of(inside) != self.form_of(self.payload(other));
                ranked.push(((distance != Some(0), fit.is_partial, is_other_form), other));
            }
        }
        let best = ranked.iter().map(|(rank, _)| *rank).min().filter(|_| !self.has_given_up())?;
        let chosen: Vec<Dom> = ranked.into_iter().filter(|(rank, _)| *rank == best).map(|(_, other)| other).collect();
        if chosen.iter().any(|&other| self.tag_of(other) != self.tag_of(chosen[0])) {
            return self.give_up(Obstacle::Rivals(chosen));
        }
        self.fitting.obstacle = Obstacle::None;
        if self.is_vague(chosen[0]) {
            return self.compare(leaf, chosen[0], false);
        }
        let mut fit = self.compare(inside, self.payload(chosen[0]), tests && chosen.len() == 1)?;
        let new_tag = self.tag_of(chosen[0]);
        if tag == new_tag && fit.conversion == SAME {
            return Some(fit);
        }
        if let Some(new_tag) = new_tag {
            fit = self.converting(fit, Conversion::Wrap(new_tag, fit.conversion));
        }
        Some(if tag.is_some() { self.converting(fit, Conversion::Unwrap(fit.conversion)) } else { fit })
    }
}
