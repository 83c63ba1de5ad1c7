//! Open domains: how one is found, how a trial is taken back, and how a polymorphic function gets fresh ones.

use std::collections::{HashMap, HashSet};

use super::{Dom, Domains, Node, UNKNOWN};

/// An inferred domain can double with each equation. Past so many parts, the rest of one is unknown.
const MAX_PARTS: usize = 300;

impl Domains {
    pub fn open(&mut self) -> Dom {
        self.add(Node::Open { found: None, grows: false })
    }

    pub fn growing(&mut self) -> Dom {
        self.add(Node::Open { found: None, grows: true })
    }

    /// The same domain, as one that the book has not said.
    pub fn inferred_as(&mut self, domain: Dom) -> Dom {
        if self.is_inferred(domain) { domain } else { self.add(Node::Open { found: Some(domain), grows: false }) }
    }

    /// What has been found so far of an inferred domain.
    pub fn found(&self, domain: Dom) -> Option<Dom> {
        if let Node::Open { found, .. } = self.nodes[domain as usize] { found } else { None }
    }

    pub fn is_open(&self, domain: Dom) -> bool {
        matches!(self.node(domain), Node::Open { .. })
    }

    /// The book has not said it.
    pub fn is_inferred(&self, domain: Dom) -> bool {
        matches!(self.nodes[domain as usize], Node::Open { .. })
    }

    pub fn grows(&self, domain: Dom) -> bool {
        matches!(self.nodes[domain as usize], Node::Open { grows: true, .. })
    }

    /// Whether one of its parts is a domain of which `is_it` is true. One that is too large is taken to have one.
    fn has_part(&self, domain: Dom, is_it: impl Fn(Dom) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![domain], HashSet::new());
        while let Some(next) = pending.pop() {
            if is_it(next) || seen.len() > MAX_PARTS {
                return true;
            }
            if seen.insert(next) {
                pending.extend(self.parts(next));
            }
        }
        false
    }

    pub fn has_open_part(&self, domain: Dom) -> bool {
        self.has_part(domain, |part| matches!(self.nodes[part as usize], Node::Open { found: None, .. }))
    }

    /// Makes the inferred domain `open` another. One that would contain itself is recursive, and no more is known of it.
    pub fn revise(&mut self, open: Dom, found: Dom) {
        if let Node::Open { grows, .. } = self.nodes[open as usize] {
            let found = if self.has_part(found, |part| part == open) { self.add(Node::Lifted(UNKNOWN)) } else { found };
            let was = std::mem::replace(&mut self.nodes[open as usize], Node::Open { found: Some(found), grows });
            self.trail.push((open, was));
        }
    }

    /// The same for a domain that is still open, wherever it leads.
    pub fn settle(&mut self, domain: Dom, found: Dom) {
        self.revise(self.core(domain), found);
    }

    /// What `trial` gives, with all that it has inferred taken back unless `keeps` says otherwise.
    pub fn attempt<T>(&mut self, trial: impl FnOnce(&mut Domains) -> T, keeps: impl FnOnce(&T) -> bool) -> T {
        let before = self.trail.len();
        let result = trial(self);
        if !keeps(&result) {
            for (open, was) in self.trail.split_off(before).into_iter().rev() {
                self.nodes[open as usize] = was;
            }
        }
        result
    }

    /// A copy with fresh open domains, for one use of a function that has no signature.
    pub fn instance(&mut self, domain: Dom) -> Dom {
        self.copy(domain, &mut HashMap::new())
    }

    /// An open domain that every use takes to be plain, or a table's keys, is so. Users come after what they use.
    pub fn learn_from_instances(&mut self) {
        for (open, instances) in std::mem::take(&mut self.instances).into_iter().rev() {
            let is_plain = instances.iter().all(|&own| self.is_plain(own));
            let is_keys = instances.iter().all(|&own| self.is_keys(own));
            self.always_plain.extend(is_plain.then_some(open));
            self.always_keys.extend(is_keys.then_some(open));
        }
    }

    fn copy(&mut self, domain: Dom, copies: &mut HashMap<Dom, Dom>) -> Dom {
        let domain = self.resolved(domain);
        if let Some(&copy) = copies.get(&domain) {
            return copy;
        }
        if copies.len() > MAX_PARTS {
            return UNKNOWN;
        }
        copies.insert(domain, UNKNOWN);
        let mut node = self.nodes[domain as usize].clone();
        match &mut node {
            Node::Lifted(inner) | Node::Sequence(inner) | Node::Set(inner) => *inner = self.copy(*inner, copies),
            Node::Product(parts) | Node::Sum(parts) => {
                parts.iter_mut().for_each(|part| *part = self.copy(*part, copies))
            }
            Node::Function(from, to) => (*from, *to) = (self.copy(*from, copies), self.copy(*to, copies)),
            _ => {}
        }
        let copy = match node {
            Node::Open { .. } => {
                let instance = self.open();
                self.instances.entry(domain).or_default().push(instance);
                instance
            }
            _ if node == self.nodes[domain as usize] => domain,
            _ => self.add(node),
        };
        copies.insert(domain, copy);
        copy
    }
}
