//! cont = store → answer.
//!
//! A continuation is a name for an entry in the trampoline's table. The answer is the output stream,
//! so `(v, c(s))` writes `v` and then goes on with `c`: that is what makes it lazy.

use denote_kernel::Span;
use denote_syntax::one_line;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cont(pub usize);

impl Cont {
    /// λs. empty
    pub const FINISH: Cont = Cont(0);
    /// The `c` that the running procedure was called with.
    pub const RETURN: Cont = Cont(1);
}

/// How many phrases of a continuation are shown.
const SHOWN_PHRASES: usize = 2;

/// For each continuation, the phrase that it runs and the continuation after that.
pub struct Phrases(Vec<(Span, Cont)>);

impl Phrases {
    pub fn new() -> Phrases {
        Phrases(vec![(Span::default(), Cont::FINISH); Cont::RETURN.0 + 1])
    }

    pub fn add(&mut self, phrase: Span, then: Cont) -> Cont {
        self.0.push((phrase, then));
        Cont(self.0.len() - 1)
    }

    /// The first few phrases that `c` runs. `callers` are the continuations of the pending calls, the latest first.
    pub fn show(&self, mut c: Cont, mut callers: impl Iterator<Item = Cont>, text: &str) -> String {
        let mut parts = Vec::new();
        while c != Cont::FINISH && parts.len() < SHOWN_PHRASES {
            if c == Cont::RETURN {
                c = callers.next().unwrap_or(Cont::FINISH);
                continue;
            }
            let (phrase, then) = self.0[c.0];
            parts.push(format!("⟦{}⟧", one_line(phrase.of(text), 18)));
            c = then;
        }
        parts.push(if c == Cont::FINISH { "finish" } else { "…" }.to_owned());
        parts.join(" ▸ ")
    }
}
