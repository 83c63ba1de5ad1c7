//! From byte offsets to lines and columns.

use std::ops::Range;

use denote_kernel::Span;

const BLOCK: usize = 256;

pub struct Lines<'t> {
    pub text: &'t str,
    starts: Vec<u32>,
    /// The characters before each block of bytes, so that a column on a huge line is still cheap.
    characters_before: Vec<u32>,
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str) -> Lines<'t> {
        let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        let mut characters_before = vec![0];
        let mut total = 0;
        for block in text.as_bytes().chunks(BLOCK) {
            total += count_characters(block) as u32;
            characters_before.push(total);
        }
        Lines { text, starts, characters_before }
    }

    /// Counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column, both from 1. Columns count characters.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.line(offset);
        (line, self.characters(offset) - self.characters(self.starts[line - 1]) + 1)
    }

    /// How many characters come before `offset`.
    pub fn characters(&self, offset: u32) -> usize {
        let offset = (offset as usize).min(self.text.len());
        let block = offset / BLOCK;
        self.characters_before[block] as usize + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }

    /// A span as offsets in characters, for readers that do not count bytes.
    pub fn character_range(&self, span: Span) -> [usize; 2] {
        [self.characters(span.start), self.characters(span.end)]
    }

    /// The bytes of a line, without its end.
    pub fn range(&self, line: usize) -> Range<usize> {
        self.starts[line - 1] as usize..self.starts.get(line).map_or(self.text.len(), |&next| next as usize - 1)
    }
}
