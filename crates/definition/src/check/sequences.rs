//! The operators that join sequences, or take one or a tuple apart.

use super::Checker;
use crate::compile::code::{Id, Literal, Op};
use crate::domain::{Basic, Dom, Node, UNKNOWN};

pub(super) fn is_sequence(node: &Node) -> bool {
    matches!(node, Node::Sequence(_) | Node::Product(_))
}

impl Checker<'_> {
    /// The domain of the items of a term that has been found to be in `domain`, and must be a sequence.
    pub(super) fn items(&mut self, id: Id, domain: Dom) -> Dom {
        let domains = &mut self.code.domains;
        if domains.is_open(domain) {
            let item = domains.open();
            let sequence = domains.add(Node::Sequence(item));
            domains.settle(domain, sequence);
        }
        let leaves = self.leaves_with(domain, |node| is_sequence(node) || *node == Node::Unknown);
        self.narrow(id, domain, &leaves, "a sequence");
        let domains = &mut self.code.domains;
        let items = leaves.iter().flat_map(|&leaf| match domains.node(domains.payload(leaf)) {
            Node::Sequence(item) => vec![*item],
            Node::Product(parts) => parts.clone(),
            _ => vec![UNKNOWN],
        });
        let items = items.collect();
        domains.union(items)
    }

    /// The one domain of sequences among the leaves of what is due.
    pub(super) fn sequence_in(&self, due: Option<Dom>) -> Option<Dom> {
        let [only] = self
            .leaves_with(due?, |node| is_sequence(node) || matches!(node, Node::Basic(Basic::Word) | Node::Unknown))[..]
        else {
            return None;
        };
        Some(self.code.domains.payload(only)).filter(|&own| matches!(self.code.domains.node(own), Node::Sequence(_)))
    }

    pub(super) fn concatenation(&mut self, a: Id, b: Id, due: Option<Dom>) -> Dom {
        if let Some(sequence) = self.sequence_in(due) {
            return self.each(&[a, b], sequence, sequence);
        }
        let sides = [a, b].map(|side| (side, self.infer(side)));
        let can_be = |is_it: fn(&Node) -> bool| {
            sides.map(|(_, own)| self.code.domains.is_vague(own) || !self.leaves_with(own, is_it).is_empty())
        };
        let (words, sequences) =
            (can_be(|node| matches!(node, Node::Basic(Basic::Word | Basic::Error))), can_be(is_sequence));
        if words == [true; 2] && sequences == [true; 2] {
            self.report.is_safe = false;
            return UNKNOWN;
        }
        if words[0] && (words[1] || !sequences[0]) {
            let word = self.basic(Basic::Word);
            sides.into_iter().for_each(|(side, own)| self.coerce(side, own, word));
            let is_error = sides.iter().any(|&(_, own)| *self.code.domains.node(own) == Node::Basic(Basic::Error));
            return if is_error { self.basic(Basic::Error) } else { word };
        }
        let [first, second] = sides.map(|(side, own)| self.items(side, own));
        let domains = &mut self.code.domains;
        let is_within = domains
            .attempt(|domains| domains.fit(second, first, false), |fit| fit.is_some_and(|fit| fit.is_inclusion()));
        let item =
            if is_within.is_some_and(|fit| fit.is_inclusion()) { first } else { domains.union(vec![first, second]) };
        domains.add(Node::Sequence(item))
    }

    pub(super) fn selection(&mut self, items: Id, index: Id) -> Dom {
        let domain = self.infer(items);
        if self.code.domains.is_open(domain) {
            self.code.domains.settle(domain, UNKNOWN);
        }
        let written = match self.code.term(index).op {
            Op::Literal(own) => {
                if let Literal::Token(_, digits) = &self.code.literals[own as usize] {
                    digits.parse::<usize>().ok()
                } else {
                    None
                }
            }
            _ => None,
        };
        self.check(index, self.basic(Basic::Integer));
        let Some(at) = written else {
            self.report.is_safe = false;
            return self.items(items, domain);
        };
        let has_it = |node: &Node| {
            matches!(node, Node::Product(parts) if (1..=parts.len()).contains(&at))
                || (at > 0 && matches!(node, Node::Sequence(_) | Node::Unknown))
        };
        let leaves = self.leaves_with(domain, has_it);
        self.report.is_safe &= matches!(self.code.domains.node(domain), Node::Product(_));
        self.narrow(items, domain, &leaves, &format!("a tuple with a part {at}"));
        self.part_of(&leaves, at.saturating_sub(1))
    }

    pub(super) fn component(&mut self, tuple: Id, index: usize, length: usize) -> Dom {
        let domain = self.infer(tuple);
        self.open_tuple(domain, length);
        let leaves = self.tuples_in(domain, length);
        self.report.is_safe &= matches!(self.code.domains.node(domain), Node::Product(_));
        self.narrow(tuple, domain, &leaves, &format!("a tuple of {length}"));
        self.part_of(&leaves, index)
    }
}
