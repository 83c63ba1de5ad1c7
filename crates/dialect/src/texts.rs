//! The texts that a program prints, by the statement that they follow.
//!
//! Other books cannot print them. But the statements that a run executes tell which texts it reaches,
//! and so a translation needs no stand-in for them.

use std::collections::HashMap;
use std::rc::Rc;

use denote_kernel::Span;

/// The texts that are printed from some point on, until the next statement of the common tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Continuation(Option<usize>);

#[derive(Clone, Debug, Default)]
pub struct Texts {
    all: Vec<(Rc<str>, Span, Continuation)>,
    at_start: Continuation,
    /// By a statement's focus: what follows it if its test fails, and if it holds.
    after: HashMap<Span, [Continuation; 2]>,
}

impl Texts {
    /// `text`, and then `rest`.
    pub fn before(&mut self, rest: Continuation, text: &str, span: Span) -> Continuation {
        if text.is_empty() {
            return rest;
        }
        self.all.push((text.into(), span, rest));
        Continuation(Some(self.all.len() - 1))
    }

    pub fn start_with(&mut self, first: Continuation) {
        self.at_start = first;
    }

    /// A statement with no test has the same continuation twice.
    pub fn follow(&mut self, focus: Span, continuations: [Continuation; 2]) {
        if continuations != [Continuation::default(); 2] {
            self.after.insert(focus, continuations);
        }
    }

    pub fn at_start(&self) -> impl Iterator<Item = &str> {
        self.printed(self.at_start)
    }

    pub fn after(&self, focus: Span, test_held: bool) -> impl Iterator<Item = &str> {
        self.printed(self.after.get(&focus).map(|both| both[usize::from(test_held)]).unwrap_or_default())
    }

    fn printed(&self, from: Continuation) -> impl Iterator<Item = &str> {
        std::iter::successors(from.0, |&index| self.all[index].2.0).map(|index| &*self.all[index].0)
    }

    /// The first text that is more than white space, which only sets numbers apart.
    pub fn first_visible(&self) -> Option<Span> {
        let visible = self.all.iter().filter(|(text, ..)| !text.trim().is_empty());
        visible.map(|(_, span, _)| *span).min_by_key(|span| span.start)
    }
}
