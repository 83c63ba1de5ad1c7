//! The part of a long program that advice is tried on, so that its cost does not grow with the program.
//!
//! A list that the parser has read leaves it in the same state without its middle items. So those are left out,
//! and so is the text far beyond the error.

use denote_kernel::Span;

/// A program up to this size is tried whole.
const SHORT: usize = 16 << 10;
const BEYOND: usize = 4 << 10;
/// An excerpt that is still longer, such as one huge expression, gets no advice.
const LONGEST: usize = 128 << 10;
const WORTH_CUTTING: u32 = 64;

#[derive(Clone, Copy)]
struct List {
    start: u32,
    /// From the end of its second item to the end of its last but one.
    middle: Span,
    end: u32,
}

/// The middles of the lists that the parser has read.
#[derive(Default)]
pub struct Middles {
    growing: Vec<List>,
    complete: Vec<Span>,
}

impl Middles {
    /// The list at `span` has grown by an item, to two or more.
    pub fn note(&mut self, span: Span) {
        while let Some(inner) = self.growing.pop_if(|list| list.start > span.start) {
            self.complete.extend(Some(inner.middle).filter(|middle| middle.end - middle.start >= WORTH_CUTTING));
        }
        match self.growing.last_mut().filter(|list| list.start == span.start) {
            Some(list) => (list.middle.end, list.end) = (list.end, span.end),
            None => self.growing.push(List { start: span.start, middle: Span::new(span.end, span.end), end: span.end }),
        }
    }
}

pub struct Excerpt {
    pub text: String,
    /// Nothing is left out after the error.
    pub is_whole: bool,
    /// The parts of the program that it is made of.
    kept: Vec<Span>,
}

impl Excerpt {
    pub fn around(program: &str, error: u32, middles: &Middles) -> Option<Excerpt> {
        let (mut kept, mut from, mut end) = (Vec::new(), 0, program.len());
        if program.len() > SHORT {
            let mut cuts: Vec<_> =
                middles.growing.iter().map(|list| list.middle).chain(middles.complete.iter().copied()).collect();
            cuts.sort_unstable_by_key(|cut| cut.start);
            for cut in cuts {
                if cut.start >= from && cut.end > cut.start {
                    kept.push(Span::new(from, cut.start));
                    from = cut.end;
                }
            }
            end = (error as usize + BEYOND..end).find(|&at| program.is_char_boundary(at)).unwrap_or(end);
        }
        kept.push(Span::new(from, end as u32));
        let length: usize = kept.iter().map(|span| span.range().len()).sum();
        let text = (length <= LONGEST).then(|| kept.iter().map(|span| span.of(program)).collect())?;
        Some(Excerpt { text, is_whole: end == program.len(), kept })
    }

    /// Where an offset in the program's last kept part, such as the error's, is in the excerpt.
    pub fn offset_of(&self, offset: u32) -> u32 {
        self.text.len() as u32 - self.kept.last().map_or(0, |last| last.end - offset)
    }

    /// The same text in the program, unless something was left out of its middle.
    pub fn in_program(&self, span: Span) -> Option<Span> {
        let mut start = 0;
        for part in &self.kept {
            let end = start + (part.end - part.start);
            // A place on a seam belongs to the later part, which is nearer to the error.
            if span.start < end || end == self.text.len() as u32 {
                return (span.end <= end)
                    .then(|| Span::new(span.start - start + part.start, span.end - start + part.start));
            }
            start = end;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use denote_kernel::Settings;
    use lalrpop_util::ParseError;

    use crate::{Built, Lexer, Token, Tree, Vocabulary, parse};

    /// list = NAME ":=" NUMBER { ";" NAME ":=" NUMBER }
    fn assignments<'t>(tree: &'t Tree<'t>, tokens: Lexer<'t>) -> Built<()> {
        for (count, token) in tokens.enumerate() {
            let token = token.map_err(|error| ParseError::User { error })?;
            match (count % 4, token.1) {
                (2, Token::Number) if count > 2 => drop(tree.append(0, Vec::new(), (), token.2)?),
                (0, Token::Name(_)) | (1, Token::Fixed(":=")) | (2, Token::Number) | (3, Token::Fixed(";")) => {}
                _ => return Err(ParseError::UnrecognizedToken { token, expected: Vec::new() }),
            }
        }
        Ok(())
    }

    #[test]
    fn trials_read_little_of_a_long_program() {
        let half = "x := 1;\n".repeat(50_000);
        let (text, read) = (format!("{half}y = 2;\n{half}"), Cell::new(0));
        let parsed = parse(&text, &Vocabulary::PLAIN, &Settings::default(), |tree, tokens| {
            read.set(read.get() + tree.text.len());
            assignments(tree, tokens)
        });
        assert_eq!(parsed.err().unwrap().diagnostic.helps[1], "try `y := 2;`");
        assert!(read.get() < text.len() + text.len() / 20, "{} bytes were parsed", read.get());
    }
}
