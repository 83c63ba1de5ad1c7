//! Decides which summands carry their name at run time.
//!
//! Most need none, since their members have a form that no other summand has: a number, a pair, a function. A summand
//! is tagged if it shares a form with another in some sum, or if the book itself writes `inA`. It is then tagged in
//! every sum, so a value passes from one sum to another unchanged.

use std::collections::{HashMap, HashSet};

use super::{Dom, Domains, Node, Summand, Test};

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
        for &(sum, _) in sums {
            let tagged =
                |part: Dom| summand_of.get(&part).copied().filter(|&own| self.summands[own as usize].is_tagged);
            let parts: Vec<_> = self.parts(sum).into_iter().map(|part| (part, tagged(part))).collect();
            let parts = parts.into_iter().map(|(part, tag)| match tag {
                Some(tag) if !self.summands[tag as usize].is_constructor => self.add(Node::Tagged(tag, part)),
                _ => part,
            });
            self.nodes[sum as usize] = Node::Sum(parts.collect());
        }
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
            let mut seen = HashSet::new();
            let leaves_differ = rivals.iter().all(|(_, leaf)| summand_of.get(leaf).is_some_and(|own| seen.insert(own)));
            for (part, leaf) in rivals {
                // A constant is itself in every sum.
                let chosen = summand_of.get(&if leaves_differ { leaf } else { part });
                if let Some(&chosen) = chosen.filter(|_| {
                    !matches!(form, Test::Constant(_)) || matches!(self.nodes[part as usize], Node::Named(_))
                }) {
                    self.summands[chosen as usize].is_tagged |=
                        !matches!(form, Test::Constant(_)) || self.core(part) == self.core(leaf);
                }
            }
        }
    }
}
