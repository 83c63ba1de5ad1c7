//! Places in a program's text.

use std::ops::Range;

/// A range of bytes in the decoded program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// From the start of `self` to the end of `last`.
    pub const fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// What it has before `part` starts.
    pub fn until(self, part: Span) -> Span {
        Span::new(self.start, part.start.clamp(self.start, self.end))
    }

    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.range()).unwrap_or_default()
    }
}

/// A node of a syntax tree.
#[derive(Clone, Debug)]
pub struct Phrase<K> {
    pub kind: K,
    pub span: Span,
    /// The token that stands for the phrase: its operator, or else its first token.
    pub focus: Span,
}

impl<K> Phrase<K> {
    /// From the first of `phrases` to the last.
    pub fn extent(phrases: &[Phrase<K>]) -> Option<Span> {
        Some(phrases.first()?.span.to(phrases.last()?.span))
    }
}

/// One occurrence of an identifier. Equal spellings have equal ids, counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub id: u32,
    pub span: Span,
}

impl Name {
    pub const fn index(self) -> usize {
        self.id as usize
    }
}
