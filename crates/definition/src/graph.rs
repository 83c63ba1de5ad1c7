//! The groups of a directed graph whose members all lead to each other.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

pub struct Group {
    /// In their own order.
    pub members: Vec<u32>,
    /// A member leads back to itself.
    pub is_cyclic: bool,
}

/// `edges` has the successors of each node. A group comes after all that it leads to.
pub fn groups(edges: &[Vec<u32>]) -> Vec<Group> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = edges.iter().map(|_| graph.add_node(())).collect();
    for (&from, successors) in nodes.iter().zip(edges) {
        graph.extend_with_edges(successors.iter().map(|&to| (from, nodes[to as usize])));
    }
    let group = |nodes: Vec<NodeIndex>| {
        let mut members: Vec<u32> = nodes.iter().map(|node| node.index() as u32).collect();
        members.sort_unstable();
        Group { is_cyclic: members.len() > 1 || edges[members[0] as usize].contains(&members[0]), members }
    };
    kosaraju_scc(&graph).into_iter().map(group).collect()
}

/// Whether each node is one of `start`, or can be reached from one.
pub fn reached(edges: &[Vec<u32>], start: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; edges.len()], Vec::from_iter(start));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node as usize], true) {
            pending.extend(&edges[node as usize]);
        }
    }
    reached
}
