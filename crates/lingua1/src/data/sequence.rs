//! A persistent vector: a trie whose nodes are shared between copies and changed in place when not.
//!
//! It is ours, and not a library's, because every node must count against the memory limit.

use std::rc::Rc;

use denote_kernel::Charge;

const BITS: u32 = 7;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
pub struct Sequence<T> {
    root: Node<T>,
    len: usize,
    /// How far to shift an index to get its digit at the root.
    shift: u32,
}

/// A leaf has items, and any other node has children.
#[derive(Clone)]
struct Node<T> {
    items: Vec<T>,
    children: Vec<Rc<Node<T>>>,
    charge: Charge,
}

impl<T> Node<T> {
    fn new() -> Node<T> {
        Node { items: Vec::new(), children: Vec::new(), charge: Charge::new(2 * size_of::<Node<T>>()) }
    }

    #[cold]
    fn grow(&mut self) {
        self.children.push(Rc::new(Node::new()));
        self.recharge();
    }

    fn recharge(&mut self) {
        self.charge
            .set(2 * size_of::<Node<T>>() + self.items.capacity() * size_of::<T>() + self.children.capacity() * 8);
    }
}

fn digit(index: usize, shift: u32) -> usize {
    (index >> shift) % WIDTH
}

impl<T: Clone> Sequence<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The index must be less than the length.
    #[inline]
    pub fn get(&self, index: usize) -> &T {
        let (mut node, mut shift) = (&self.root, self.shift);
        while shift > 0 {
            node = &node.children[digit(index, shift)];
            shift -= BITS;
        }
        &node.items[index % WIDTH]
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        &mut self.leaf_mut(index).items[index % WIDTH]
    }

    /// The leaf for `index`, which is at most the length, copied or made as need be.
    #[inline(always)]
    fn leaf_mut(&mut self, index: usize) -> &mut Node<T> {
        let (mut node, mut shift) = (&mut self.root, self.shift);
        while shift > 0 {
            let child = digit(index, shift);
            if child == node.children.len() {
                node.grow();
            }
            node = Rc::make_mut(&mut node.children[child]);
            shift -= BITS;
        }
        node
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        if self.len == WIDTH << self.shift {
            let full = std::mem::replace(&mut self.root, Node::new());
            self.root.children.push(Rc::new(full));
            self.shift += BITS;
        }
        let leaf = self.leaf_mut(self.len);
        let room = leaf.items.capacity();
        leaf.items.push(item);
        if leaf.items.capacity() != room {
            leaf.recharge();
        }
        self.len += 1;
    }

    /// An emptied leaf stays, for the next push.
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.leaf_mut(self.len).items.pop()
    }
}

impl<T: Clone> FromIterator<T> for Sequence<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Sequence<T> {
        let mut sequence = Sequence { root: Node::new(), len: 0, shift: 0 };
        items.into_iter().for_each(|item| sequence.push(item));
        sequence
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_vector_and_leaves_copies_alone_across_three_levels() {
        let size = WIDTH * WIDTH + WIDTH + 1;
        let original: Sequence<usize> = (0..size).collect();
        let (mut copy, mut model) = (original.clone(), (0..size).collect::<Vec<_>>());
        for index in (0..size).step_by(61) {
            (*copy.get_mut(index), model[index]) = (0, 0);
        }
        for _ in 0..3 * WIDTH {
            assert_eq!(copy.pop(), model.pop());
        }
        for item in 0..5 * WIDTH {
            copy.push(item);
            model.push(item);
        }
        let items = |sequence: &Sequence<usize>| Vec::from_iter((0..sequence.len()).map(|index| *sequence.get(index)));
        assert_eq!(items(&copy), model);
        assert_eq!(items(&original), Vec::from_iter(0..size));
    }
}
