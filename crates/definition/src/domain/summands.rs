//! Decides which summands carry their name at run time.
//!
//! Most need none, since their members have a form that no other summand has: a number, a pair, a function. A summand
//! is tagged if it shares a form with another in some sum, or if the book itself writes `inA`. It is then tagged in
//! every sum, so a value passes from one sum to another unchanged.

use std::collections::{HashMap, HashSet};

use super::{Dom, Domains, Node, Summand, Test};

/// How many of the sums that have a summand are looked through for others.
const MAX_SUMS: usize = 8;

impl Summand {
    /// What a book writes to inject into it. One with no name cannot be written.
    pub fn injection(&self) -> Option<String> {
        let is_name = self.name.chars().all(|character| denote_books::continues_name(character) || character == '-');
        is_name.then(|| format!("{}{}", if self.is_constructor { "" } else { "in" }, self.name))
    }
}

impl Domains {
    pub(super) fn add_summand(&mut self, name: String, domain: Dom, is_constructor: bool) -> u32 {
        // A constructor may share its name with a domain.
        let key = if is_constructor { format!("{name}()") } else { name.clone() };
        *self.summands_by_name.entry(key).or_insert_with(|| {
            self.summands.push(Summand {
                name,
                domain,
                is_constructor,
                is_tagged: is_constructor,
                tests: Vec::new(),
                sums: Vec::new(),
            });
            self.summands.len() as u32 - 1
        })
    }

    pub fn constructor(&self, name: &str) -> Option<u32> {
        self.summand(&format!("{name}()"))
    }

    /// The one sum that has this summand.
    pub fn only_sum_with(&self, summand: u32) -> Option<Dom> {
        let [only] = self.summands[summand as usize].sums[..] else { return None };
        let named = self.names.iter().find(|name| name.core == only);
        Some(named.map_or(only, |name| self.by_name[&name.text]))
    }

    /// What injecting into a summand gives.
    pub fn injected(&mut self, summand: u32) -> Dom {
        let Summand { domain, is_tagged, .. } = self.summands[summand as usize];
        if is_tagged { self.add(Node::Tagged(summand, domain)) } else { domain }
    }

    /// Its one sum. If it is in several, their tagged summands and constants, which are the same in each.
    pub fn with_siblings(&mut self, summand: u32) -> Dom {
        if let Some(only) = self.only_sum_with(summand) {
            return only;
        }
        let (own, mut seen) = (self.injected(summand), HashSet::from([Test::Tagged(summand)]));
        let leaves = self.summands[summand as usize].sums.iter().take(MAX_SUMS).flat_map(|&sum| self.leaves(sum));
        let others = leaves.filter(|&leaf| self.form_of(leaf).is_marked() && seen.insert(self.form_of(leaf)));
        let all = std::iter::once(own).chain(others).collect();
        self.union(all)
    }

    /// The leaves of a domain that are this summand, and another that a test for it would take too.
    pub fn members_of(&self, summand: u32, domain: Dom) -> (Vec<Dom>, Option<Dom>) {
        let (own, leaves) = (&self.summands[summand as usize], self.leaves(domain));
        let mut by_form: HashMap<Test, Vec<Dom>> = HashMap::new();
        for part in self.leaves(own.domain).into_iter().filter(|_| !own.is_tagged) {
            by_form.entry(self.form_of(part)).or_default().push(part);
        }
        let passes = |leaf: &Dom| {
            let form = self.form_of(*leaf);
            self.is_vague(*leaf) || form == Test::Tagged(summand) || by_form.contains_key(&form)
        };
        // A domain that is no sum is injected, whatever its name.
        let is_it = |leaf: &Dom| {
            let alike = by_form.get(&self.form_of(*leaf)).filter(|_| leaves.len() > 1 && !self.is_vague(*leaf));
            alike.is_none_or(|parts| parts.iter().any(|&part| self.may_be_one(part, *leaf)))
        };
        let (members, others): (Vec<Dom>, Vec<Dom>) = leaves.iter().copied().filter(passes).partition(is_it);
        (members, others.first().copied())
    }

    /// It is only what some injections and constants have built, so the sum that was meant may have more.
    pub fn is_built(&self, domain: Dom) -> bool {
        let is_own = |leaf: Dom| matches!(self.node(leaf), Node::Tagged(..) | Node::Constant(_));
        self.core(domain) >= self.declared && self.leaves(domain).into_iter().all(is_own)
    }

    /// Puts each summand of a sum under its tag, if it has one.
    pub(super) fn tag_parts(&mut self, sum: Dom) {
        let parts = self.parts(sum).into_iter().map(|part| {
            let can_be = !matches!(self.nodes[part as usize], Node::Tagged(..) | Node::Constant(_) | Node::Sum(_));
            let summand = can_be.then(|| self.summand(&self.show_whole(part))).flatten();
            match summand.filter(|&own| self.summands[own as usize].is_tagged) {
                Some(tag) => self.add(Node::Tagged(tag, part)),
                None => part,
            }
        });
        self.nodes[sum as usize] = Node::Sum(parts.collect());
    }

    pub(super) fn settle_summands(&mut self, sums: &[(Dom, bool)], injected: &HashSet<String>) {
        let mut summand_of = HashMap::new();
        for &(sum, _) in sums {
            for part in self.parts(sum) {
                let summand = match self.nodes[part as usize] {
                    Node::Tagged(constructor, _) => constructor,
                    Node::Constant(_) | Node::Everywhere | Node::Sum(_) => continue,
                    _ => self.add_summand(self.show_whole(part), part, false),
                };
                self.summands[summand as usize].sums.push(sum);
                summand_of.insert(part, summand);
            }
        }
        for &(sum, _) in sums.iter().filter(|(_, is_disjoint)| *is_disjoint) {
            self.tag_overlaps(sum, &summand_of);
        }
        for index in 0..self.summands.len() {
            let own = &self.summands[index];
            let is_written =
                injected.contains(&format!("in{}", own.name)) && !matches!(self.node(own.domain), Node::Sum(_));
            self.summands[index].is_tagged |= is_written;
        }
        // A summand is known by how it is written, so the outer sums come first.
        sums.iter().rev().for_each(|&(sum, _)| self.tag_parts(sum));
        for index in 0..self.summands.len() {
            let own = &self.summands[index];
            let tests = if own.is_tagged { vec![Test::Tagged(index as u32)] } else { self.tests(own.domain) };
            self.summands[index].tests = tests;
        }
    }

    /// Tags the innermost summands that tell two leaves of one form apart.
    fn tag_overlaps(&mut self, sum: Dom, summand_of: &HashMap<Dom, u32>) {
        let mut by_form: HashMap<Test, Vec<(Dom, Dom)>> = HashMap::new();
        for part in self.parts(sum) {
            for leaf in self.leaves(part).into_iter().filter(|&leaf| !self.is_vague(leaf)) {
                by_form.entry(self.form_of(leaf)).or_default().push((part, leaf));
            }
        }
        // Tuples and sequences are one thing.
        let sequences = by_form.get(&Test::Sequence).cloned().unwrap_or_default();
        for (form, mut rivals) in by_form {
            rivals.extend(sequences.iter().filter(|_| matches!(form, Test::Tuple(_))));
            if rivals.iter().all(|(part, _)| *part == rivals[0].0) {
                continue;
            }
            let to_tag = if let Test::Constant(_) = form {
                // A constant is itself in every sum, unless two named sets of constants share it.
                let sets =
                    Vec::from_iter(rivals.iter().map(|(part, _)| *part).filter(|&part| {
                        matches!(self.nodes[part as usize], Node::Named(_)) && self.is_constants(part)
                    }));
                if sets.len() > 1 { sets } else { Vec::new() }
            } else {
                let mut seen = HashSet::new();
                let leaves_differ =
                    rivals.iter().all(|(_, leaf)| summand_of.get(leaf).is_some_and(|own| seen.insert(own)));
                rivals.iter().map(|&(part, leaf)| if leaves_differ { leaf } else { part }).collect()
            };
            for summand in to_tag.iter().filter_map(|own| summand_of.get(own)) {
                self.summands[*summand as usize].is_tagged = true;
            }
        }
    }
}
