//! Enforces the nesting limits while the parser runs, so that a tree past them is never built.
//!
//! It shadows the parser's stack: a token is an entry, and a phrase replaces the entries it covers.

use denote_kernel::{Limit, Room, Span};

/// What a phrase adds to the nesting of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nests {
    Nothing,
    Block,
    /// `begin … end` and the like, which as the body of a block is not a level of its own.
    Compound,
    /// Parentheses, and other forms that open and close. An operator chain starts afresh inside.
    Brackets,
    Operator,
}

/// No construct leaves more symbols waiting for each level that it opens.
const WAITING_A_LEVEL: usize = 10;

#[derive(Clone, Copy, Default)]
struct Heights {
    blocks: u16,
    compounds: u16,
    brackets: u16,
    chain: u16,
    total: u16,
}

#[derive(Clone, Copy)]
struct Entry {
    span: Span,
    /// `None` for a token.
    heights: Option<Heights>,
}

pub(crate) struct Nesting(Vec<Entry>, &'static Room);

impl Default for Nesting {
    fn default() -> Nesting {
        Nesting(Vec::new(), Room::of_process())
    }
}

impl Nesting {
    pub fn shift(&mut self, span: Span) -> Result<(), Limit> {
        self.0.push(Entry { span, heights: None });
        if self.0.len() > WAITING_A_LEVEL * self.1.total_nesting { Err(Limit::Nesting) } else { Ok(()) }
    }

    pub fn reduce(&mut self, span: Span, nests: Nests) -> Result<(), Limit> {
        let lookahead = self.0.pop_if(|entry| entry.span.start >= span.end);
        let mut all = Heights::default();
        while let Some(entry) = self.0.pop_if(|entry| entry.span.start >= span.start) {
            let part = entry.heights.unwrap_or_default();
            all = Heights {
                blocks: all.blocks.max(part.blocks),
                compounds: all.compounds.max(part.compounds),
                brackets: all.brackets.max(part.brackets),
                chain: all.chain.max(part.chain),
                total: all.total.max(part.total),
            };
        }
        all.total += u16::from(nests != Nests::Nothing);
        match nests {
            Nests::Nothing => {}
            Nests::Block => all.blocks += 1,
            Nests::Compound => all.compounds += 1,
            Nests::Brackets => (all.brackets, all.chain) = (all.brackets + 1, 0),
            Nests::Operator => all.chain += 1,
        }
        self.0.push(Entry { span, heights: Some(all) });
        self.0.extend(lookahead);
        if usize::from(all.blocks.max(all.compounds).max(all.brackets).max(all.chain)) > self.1.nesting {
            Err(Limit::Nesting)
        } else if usize::from(all.total) > self.1.total_nesting {
            Err(Limit::TotalNesting)
        } else {
            Ok(())
        }
    }
}
