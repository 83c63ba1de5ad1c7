//! Gives a pattern's variables their domains, and finds how much of a domain it covers.

use denote_kernel::Span;

use super::{Checker, Later};
use crate::compile::code::{Literal, Pattern};
use crate::domain::{Conversion, Dom, Node, UNKNOWN};

/// The leaves of a domain that a pattern is for.
pub struct Cover {
    pub domain: Dom,
    /// `None` is all of them.
    pub leaves: Option<Vec<Dom>>,
    /// It fits every member of those.
    pub is_whole: bool,
}

impl Checker<'_> {
    /// The leaves of a domain whose members are of the form that `is_it` asks for, perhaps inside a tag.
    pub(super) fn leaves_with(&self, domain: Dom, is_it: impl Fn(&Node) -> bool) -> Vec<Dom> {
        let domains = &self.code.domains;
        domains.leaves(domain).into_iter().filter(|&leaf| is_it(domains.node(domains.payload(leaf)))).collect()
    }

    /// The leaves that can be a tuple of this length: the products, or else the sequences, or else the unknown.
    pub(super) fn tuples_in(&self, domain: Dom, length: usize) -> Vec<Dom> {
        let products = self.leaves_with(domain, |node| matches!(node, Node::Product(parts) if parts.len() == length));
        let sequences = || self.leaves_with(domain, |node| matches!(node, Node::Sequence(_)));
        let vague =
            || self.leaves_with(domain, |node| matches!(node, Node::Unknown | Node::Everywhere | Node::Open { .. }));
        Some(products)
            .filter(|own| !own.is_empty())
            .or_else(|| Some(sequences()).filter(|own| !own.is_empty()))
            .unwrap_or_else(vague)
    }

    /// The domain of one part of the tuples that [`Self::tuples_in`] has found.
    pub(super) fn part_of(&mut self, tuples: &[Dom], index: usize) -> Dom {
        let domains = &mut self.code.domains;
        let part = |&leaf: &Dom| match domains.node(domains.payload(leaf)) {
            Node::Product(parts) => parts[index],
            Node::Sequence(item) => *item,
            _ => UNKNOWN,
        };
        let parts = tuples.iter().map(part).collect();
        domains.union(parts)
    }

    pub(super) fn open_tuple(&mut self, domain: Dom, length: usize) {
        let domains = &mut self.code.domains;
        if domains.is_open(domain) {
            let parts = (0..length).map(|_| domains.open()).collect();
            let product = domains.add(Node::Product(parts));
            domains.settle(domain, product);
        }
    }

    /// A test for a form shows that an inferred domain may have others, so it is then taken as unknown.
    pub(super) fn forget(&mut self, domain: Dom) -> bool {
        let is_inferred = self.code.domains.is_inferred(domain) && !self.code.domains.grows(domain);
        if is_inferred {
            self.code.domains.revise(domain, UNKNOWN);
            self.report.is_safe = false;
        }
        is_inferred
    }

    /// The leaves of a domain that are this summand. An open domain is taken for the one sum that has it.
    pub(super) fn summand_in(&mut self, summand: u32, domain: Dom, span: Span) -> Vec<Dom> {
        let domains = &mut self.code.domains;
        if domains.is_open(domain) {
            domains.settle(domain, domains.only_sum_with(summand).unwrap_or(UNKNOWN));
        }
        let (own, lookalike) = domains.members_of(summand, domain);
        let (name, sum) = (domains.summands[summand as usize].name.clone(), domains.show(domain));
        if own.is_empty() && !self.code.domains.is_built(domain) && !self.forget(domain) {
            self.complain(self.code.domains.misfit(span, format!("`{name}` is no summand of {sum}"), &[domain]));
        } else if let Some(other) = lookalike.filter(|_| !own.is_empty()) {
            let other = self.code.domains.show(other);
            let message = format!("in {sum}, a member of `{name}` cannot be told from one of `{other}`");
            let help = "give the sum a name in `domains`, and write it with `+`";
            self.complain(self.code.domains.misfit(span, message, &[domain]).help(help));
        }
        own
    }

    fn never_fits(&mut self, what: &str, domain: Dom, span: Span) {
        let message =
            format!("the pattern here has {what} where a member of {} is given", self.code.domains.show(domain));
        self.complain(self.code.domains.misfit(span, message, &[domain]));
    }

    /// It puts in the injections that the pattern leaves out.
    pub(super) fn pattern(&mut self, pattern: &mut Pattern, domain: Dom, span: Span) -> Cover {
        let all = |is_whole: bool| Cover { domain, leaves: None, is_whole };
        let (leaves, is_whole) = match pattern {
            Pattern::Any => return all(true),
            Pattern::Error => (Vec::new(), true),
            Pattern::Bind(slot) => {
                self.variables[usize::from(*slot)] = domain;
                self.later.push(Later::Variable(self.equation, *slot, domain));
                return all(true);
            }
            Pattern::Strict(inner) => return self.pattern(inner, domain, span),
            Pattern::Within(inner, _) => {
                *pattern = std::mem::replace(inner, Pattern::Any);
                return self.pattern(pattern, domain, span);
            }
            Pattern::Phrase(..) | Pattern::Metavariable(..) => {
                let mut metavariables = Vec::new();
                pattern.each(&mut |part| {
                    metavariables.extend(if let Pattern::Metavariable(slot, category) = *part {
                        Some((slot, category))
                    } else {
                        None
                    })
                });
                for (slot, category) in metavariables {
                    self.variables[usize::from(slot)] = self.code.domains.add(Node::Phrase(Some(category)));
                }
                let phrases = self.code.domains.add(Node::Phrase(None));
                if self.code.domains.fit(domain, phrases, false).is_none() {
                    self.never_fits("a phrase", domain, span);
                }
                return all(false);
            }
            Pattern::Summand(summand, inner) => {
                let leaves = self.summand_in(*summand, domain, span);
                let inside = match leaves[..] {
                    [leaf] if self.code.domains.tag_of(leaf) == Some(*summand) => self.code.domains.payload(leaf),
                    _ => self.code.domains.summands[*summand as usize].domain,
                };
                let cover = self.pattern(inner, inside, span);
                (leaves, self.covers_all(&[&cover]))
            }
            Pattern::Tuple(parts, _) => {
                self.open_tuple(domain, parts.len());
                let leaves = self.tuples_in(domain, parts.len());
                let is_ambiguous =
                    leaves.iter().any(|&leaf| self.code.domains.tag_of(leaf) != self.code.domains.tag_of(leaves[0]));
                if is_ambiguous || (leaves.is_empty() && !self.forget(domain)) {
                    let which = if is_ambiguous { " and no injection" } else { "" };
                    self.never_fits(&format!("a tuple of {}{which}", parts.len()), domain, span);
                }
                let mut is_whole = leaves
                    .iter()
                    .all(|&leaf| matches!(self.code.domains.node(self.code.domains.payload(leaf)), Node::Product(_)));
                for (index, part) in parts.iter_mut().enumerate() {
                    let own = if leaves.is_empty() { UNKNOWN } else { self.part_of(&leaves, index) };
                    let cover = self.pattern(part, own, span);
                    is_whole &= self.covers_all(&[&cover]);
                }
                if let Some(tag) = leaves.first().and_then(|&leaf| self.code.domains.tag_of(leaf)) {
                    *pattern = Pattern::Summand(tag, Box::new(pattern.clone()));
                }
                (leaves, is_whole)
            }
            Pattern::Literal(literal) => {
                let literal = *literal;
                return self.literal_pattern(pattern, literal, domain, span);
            }
        };
        Cover { domain, leaves: Some(leaves), is_whole }
    }

    fn literal_pattern(&mut self, pattern: &mut Pattern, literal: u32, domain: Dom, span: Span) -> Cover {
        let own = self.literal(literal);
        if self.code.literals[literal as usize] == Literal::Bottom {
            return Cover { domain, leaves: Some(Vec::new()), is_whole: true };
        }
        if self.code.domains.is_open(domain) {
            self.code.domains.settle(domain, UNKNOWN);
        }
        let domains = &mut self.code.domains;
        match domains.fit(own, domain, false).map(|fit| domains.conversions[fit.conversion as usize].clone()) {
            Some(Conversion::Wrap(tag, _)) => *pattern = Pattern::Summand(tag, Box::new(pattern.clone())),
            Some(_) => {}
            None if self.code.domains.is_built(domain) || self.forget(domain) => {}
            None => self.never_fits(&format!("a member of {}", self.code.domains.show(own)), domain, span),
        }
        let domains = &self.code.domains;
        let leaves = domains
            .leaves(domain)
            .into_iter()
            .filter(|&leaf| domains.form_of(domains.payload(leaf)) == domains.form_of(own));
        Cover { domain, leaves: Some(leaves.collect()), is_whole: domains.is_constants(own) }
    }

    /// The leaves that none of these patterns is for, or with `wholly` that none covers whole.
    pub(super) fn uncovered(&self, covers: &[&Cover], wholly: bool) -> Vec<Dom> {
        let has = |leaf: &Dom, cover: &Cover| {
            (cover.is_whole || !wholly) && cover.leaves.as_ref().is_none_or(|own| own.contains(leaf))
        };
        let leaves = covers.first().map(|first| self.code.domains.leaves(first.domain)).unwrap_or_default();
        leaves.into_iter().filter(|leaf| !covers.iter().any(|cover| has(leaf, cover))).collect()
    }

    pub(super) fn covers_all(&self, covers: &[&Cover]) -> bool {
        let is_any = |cover: &&Cover| cover.leaves.is_none() && cover.is_whole;
        covers.iter().any(is_any)
            || (covers.first().is_some_and(|first| !self.code.domains.is_vague(first.domain))
                && self.uncovered(covers, true).is_empty())
    }

    /// Whether some equation is sure to fit. It sees that only where one argument, or the phrase, tells them apart.
    pub(super) fn is_exhaustive(&self, function: u32, equations: &[(u32, Vec<Cover>)]) -> bool {
        let is_whole_but = |covers: &[Cover], except: usize| {
            covers.iter().enumerate().all(|(at, cover)| at == except || self.covers_all(&[cover]))
        };
        let (own, first) = (&self.code.functions[function as usize], |index: u32| {
            self.code.equations[index as usize].parameters.first()
        });
        if equations
            .iter()
            .all(|(index, _)| matches!(first(*index), Some(Pattern::Phrase(..) | Pattern::Metavariable(..))))
        {
            let is_general = |(index, covers): &(u32, Vec<Cover>)| {
                let is_flat = !matches!(first(*index), Some(Pattern::Phrase(_, parts)) if !parts.iter().all(|part| matches!(part, Pattern::Metavariable(..))));
                is_flat && is_whole_but(covers, 0)
            };
            let mut kinds = own.sorts.iter().flat_map(|&sort| self.grammar.categories[sort].kinds.ones());
            return equations.iter().all(is_general)
                && kinds.all(|kind| own.by_kind.get(kind).is_some_and(|all| !all.is_empty()));
        }
        (0..own.needs.max(1)).any(|at| {
            let whole_elsewhere =
                Vec::from_iter(equations.iter().map(|(_, covers)| covers).filter(|covers| is_whole_but(covers, at)));
            let column: Option<Vec<&Cover>> = whole_elsewhere.iter().map(|covers| covers.get(at)).collect();
            column.is_none_or(|column| self.covers_all(&column))
        })
    }
}
