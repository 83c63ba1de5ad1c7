//! What can be told of a domain's members: their outermost forms, and whether ⊥ is among them.

use std::collections::HashSet;

use super::{Basic, Dom, Domains, Node};
use crate::graph;

/// Inferred domains share their parts, so a walk over one is cut off at this depth.
const MAX_DEPTH: usize = 12;

/// A test of a value's outermost form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Any,
    Basic(Basic),
    Constant(u32),
    Phrase,
    Sequence,
    Tuple(usize),
    Set,
    Function,
    Tagged(u32),
}

impl Test {
    /// It names its one summand, which is then the same in every sum.
    pub(super) fn is_marked(self) -> bool {
        matches!(self, Test::Constant(_) | Test::Tagged(_))
    }
}

impl Domains {
    /// The summands of a sum and of the sums in it, each under its own name. Any other domain is its own one leaf.
    pub fn leaves(&self, domain: Dom) -> Vec<Dom> {
        if !matches!(self.node(domain), Node::Sum(_)) {
            return vec![domain];
        }
        let (mut leaves, mut pending, mut seen) = (Vec::new(), vec![domain], HashSet::new());
        while let Some(next) = pending.pop() {
            match self.node(next) {
                Node::Sum(parts) if seen.insert(self.core(next)) => pending.extend(parts.iter().rev()),
                Node::Sum(_) | Node::Everywhere => {}
                _ => leaves.extend(seen.insert(self.resolved(next)).then_some(next)),
            }
        }
        leaves
    }

    /// The form of a leaf. Integers and decimals are one.
    pub fn form_of(&self, leaf: Dom) -> Test {
        match self.node(leaf) {
            Node::Basic(Basic::Integer) => Test::Basic(Basic::Number),
            Node::Basic(basic) => Test::Basic(*basic),
            Node::Constant(constant) => Test::Constant(*constant),
            Node::Phrase(_) => Test::Phrase,
            Node::Product(parts) => Test::Tuple(parts.len()),
            Node::Sequence(_) => Test::Sequence,
            Node::Set(_) => Test::Set,
            Node::Function(..) => Test::Function,
            Node::Tagged(tag, _) => Test::Tagged(*tag),
            _ => Test::Any,
        }
    }

    /// The forms that its members can have.
    pub fn tests(&self, domain: Dom) -> Vec<Test> {
        let exact =
            |leaf: Dom| if let Node::Basic(basic) = self.node(leaf) { Test::Basic(*basic) } else { self.form_of(leaf) };
        self.leaves(domain).into_iter().map(exact).collect()
    }

    pub fn tag_of(&self, leaf: Dom) -> Option<u32> {
        if let Node::Tagged(tag, _) = *self.node(leaf) { Some(tag) } else { None }
    }

    /// What a leaf holds, without its tag.
    pub fn payload(&self, leaf: Dom) -> Dom {
        if let Node::Tagged(_, inner) = *self.node(leaf) { inner } else { leaf }
    }

    pub fn is_constants(&self, domain: Dom) -> bool {
        self.leaves(domain).into_iter().all(|leaf| matches!(self.node(leaf), Node::Constant(_)))
    }

    /// A function from identifiers, locations, numbers or the like, such as a state.
    pub fn is_table(&self, domain: Dom) -> bool {
        self.as_function(domain).is_some_and(|(from, _)| self.is_keys(from))
    }

    pub fn is_keys(&self, domain: Dom) -> bool {
        let is_key = |leaf: Dom| matches!(self.node(self.payload(leaf)), Node::Basic(_) | Node::Constant(_));
        self.leaves(domain).into_iter().all(|leaf| is_key(leaf) || self.always_keys.contains(&self.core(leaf)))
    }

    /// Whether it is a set with no ⊥, so that a term of it is evaluated first. So is one of `?`, and one of an
    /// open domain if that is plain wherever it is used.
    pub fn is_plain(&self, domain: Dom) -> bool {
        self.is_plain_within(domain, &mut HashSet::new())
    }

    fn is_plain_within(&self, domain: Dom, seen: &mut HashSet<Dom>) -> bool {
        match &self.nodes[domain as usize] {
            Node::Named(name) => self.names[*name as usize].is_plain,
            Node::Lifted(_) => false,
            Node::Open { found: None, .. } => self.always_plain.contains(&domain),
            Node::Function(..) => self.is_table(domain),
            Node::Set(_) => true,
            _ => !seen.insert(domain) || self.parts(domain).into_iter().all(|part| self.is_plain_within(part, seen)),
        }
    }

    /// The domains of all that a member can hold, and its own. It does not look into a function that is no table.
    pub fn held(&self, domain: Dom) -> Vec<Dom> {
        let (mut held, mut next, mut seen) = (vec![domain], 0, HashSet::new());
        while let Some(&own) = held.get(next) {
            let core = self.core(own);
            if seen.insert(core) && (self.as_function(core).is_none() || self.is_table(core)) {
                held.extend(self.parts(core));
            }
            next += 1;
        }
        held
    }

    pub fn may_hold(&self, domain: Dom, is_it: impl Fn(Dom) -> bool) -> bool {
        self.held(domain).into_iter().any(is_it)
    }

    /// Whether two members can surely be compared: none can hold a function.
    pub fn is_comparable(&self, domain: Dom) -> bool {
        !self.may_hold(domain, |own| matches!(self.node(own), Node::Unknown | Node::Open { .. } | Node::Function(..)))
    }

    /// Its members may go on for ever.
    pub fn is_recursive(&self, domain: Dom) -> bool {
        matches!(self.nodes[self.resolved(domain) as usize], Node::Named(name) if self.names[name as usize].is_recursive)
    }

    /// The way through tuples to each part of which `is_it` is true: each index, with the length of its tuple.
    pub fn paths_to(&self, domain: Dom, is_it: &impl Fn(Dom) -> bool) -> Vec<(Vec<(usize, usize)>, Dom)> {
        const MAX_PARTS: usize = 200;
        let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), domain)]);
        for _ in 0..MAX_PARTS {
            let Some((path, next)) = pending.pop() else { break };
            match self.node(next) {
                _ if is_it(next) => found.push((path, next)),
                Node::Product(parts) if path.len() < MAX_DEPTH => {
                    let inside = parts.iter().enumerate().rev();
                    pending.extend(inside.map(|(index, &part)| ([&path[..], &[(index, parts.len())]].concat(), part)));
                }
                _ => {}
            }
        }
        found
    }

    /// The names in a name's equation, outside functions and sets, and perhaps outside sequences.
    fn names_in(&self, body: Dom, in_sequences: bool) -> Vec<u32> {
        let (mut names, mut pending) = (Vec::new(), vec![body]);
        while let Some(next) = pending.pop() {
            match self.nodes[next as usize] {
                Node::Named(name) => names.push(name),
                Node::Function(..) | Node::Set(_) => {}
                Node::Sequence(_) if !in_sequences => {}
                _ => pending.extend(self.parts(next)),
            }
        }
        names
    }

    /// A sequence is finite, so a domain that contains itself only inside one is still a plain set.
    pub(super) fn find_plain_names(&mut self) {
        let [direct, all] = [false, true]
            .map(|in_sequences| Vec::from_iter(self.names.iter().map(|name| self.names_in(name.body, in_sequences))));
        for group in graph::groups(&direct).into_iter().filter(|group| group.is_cyclic) {
            group.members.into_iter().for_each(|name| self.names[name as usize].is_recursive = true);
        }
        for group in graph::groups(&all) {
            let is_plain =
                |&name: &u32| !self.names[name as usize].is_recursive && self.is_plain(self.names[name as usize].body);
            let is_plain = group.members.iter().all(is_plain);
            group.members.into_iter().for_each(|name| self.names[name as usize].is_plain = is_plain);
        }
    }
}
