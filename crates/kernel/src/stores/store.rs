//! A store of integers. Its locations come in frames, for a dialect that has procedures.

use super::int::ESCAPE;
use crate::{Charge, Comparison, Int};

/// Where a variable's location is, as far as the program's text tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Global(u32),
    /// An offset in the frame that encloses the current one `hops` levels out.
    Framed {
        hops: u32,
        offset: u32,
    },
}

#[derive(Clone, Copy, PartialEq)]
struct Frame {
    base: u32,
    enclosing: u32,
}

pub struct Store {
    /// `ESCAPE` stands for "look in `big`", where `None` is "no value".
    pub(crate) words: Vec<i64>,
    big: Vec<Option<Int>>,
    /// The first location of the last frame.
    pub(crate) base: usize,
    frames: Vec<Frame>,
    charge: Charge,
}

impl Store {
    /// A store of `size` global locations, none with a value.
    pub fn new(size: usize) -> Store {
        let frames = vec![Frame { base: 0, enclosing: 0 }];
        Store { words: vec![ESCAPE; size], big: Vec::new(), base: 0, frames, charge: Charge::default() }
    }

    #[inline]
    pub fn locate(&self, place: Place) -> usize {
        match place {
            Place::Global(location) => location as usize,
            Place::Framed { hops: 0, offset } => self.base + offset as usize,
            Place::Framed { hops, offset } => self.base_of(self.enclosing(hops)) + offset as usize,
        }
    }

    #[inline]
    pub fn get(&self, location: usize) -> Option<Int> {
        match self.words[location] {
            ESCAPE => self.big.get(location).cloned().flatten(),
            small => Some(Int::from(small)),
        }
    }

    pub fn set(&mut self, location: usize, value: Int) {
        self.words[location] = value.small().unwrap_or(ESCAPE);
        if value.small().is_none() {
            if self.big.len() <= location {
                self.big.resize(location + 1, None);
                self.recharge();
            }
            self.big[location] = Some(value);
        }
    }

    /// Makes `location` exist, with no value.
    #[inline]
    pub fn allocate(&mut self, location: usize) {
        if self.words.len() <= location {
            self.words.resize(location + 1, ESCAPE);
            self.recharge();
        }
        self.words[location] = ESCAPE;
        if let Some(big) = self.big.get_mut(location) {
            *big = None;
        }
    }

    fn recharge(&mut self) {
        self.charge.set(size_of_val(&*self.words) + size_of_val(&*self.big));
    }

    #[inline]
    pub fn base(&self) -> usize {
        self.base
    }

    #[inline]
    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// The index of the frame `hops` levels out from the current one.
    #[inline]
    pub fn enclosing(&self, hops: u32) -> usize {
        (0..hops).fold(self.frames.len() - 1, |frame, _| self.frames[frame].enclosing as usize)
    }

    #[inline]
    pub fn base_of(&self, frame: usize) -> usize {
        self.frames[frame].base as usize
    }

    #[inline]
    pub fn push_frame(&mut self, base: usize, enclosing: usize) {
        self.frames.push(Frame { base: base as u32, enclosing: enclosing as u32 });
        self.base = base;
    }

    /// Keeps the first `count` frames. The locations of the others are free to be used again.
    #[inline]
    pub fn keep_frames(&mut self, count: usize) {
        self.frames.truncate(count);
        self.base = self.base_of(count - 1);
    }

    /// A copy of the first `live` locations, and of the frames.
    pub fn snapshot(&self, live: usize) -> StoreSnapshot {
        let words = self.words[..live].to_vec();
        let big = (0..live.min(self.big.len())).map(|at| self.get(at).filter(|_| words[at] == ESCAPE)).collect();
        let witness = (0, words.first().copied());
        StoreSnapshot { words, big, frames: self.frames.clone(), witness }
    }
}

pub struct StoreSnapshot {
    words: Vec<i64>,
    big: Vec<Option<Int>>,
    frames: Vec<Frame>,
    /// The location that differed last time, and its word here. It is usually a loop's counter.
    witness: (usize, Option<i64>),
}

impl StoreSnapshot {
    #[inline]
    pub fn surely_differs(&self, store: &Store) -> bool {
        self.witness.1.is_some_and(|word| store.words[self.witness.0] != word)
    }

    pub fn compare(&mut self, store: &Store) -> Comparison {
        let after_witness = (self.witness.0 + 1).min(self.words.len());
        let order = (after_witness..self.words.len()).chain(0..after_witness);
        for (cost, at) in order.enumerate() {
            let word = self.words[at];
            if word != store.words[at] {
                self.witness = (at, Some(word));
                return Comparison { same: false, cost };
            }
            if word == ESCAPE && self.big.get(at).cloned().flatten() != store.get(at) {
                return Comparison { same: false, cost };
            }
        }
        Comparison { same: self.frames == store.frames, cost: self.words.len() + self.frames.len() }
    }
}
