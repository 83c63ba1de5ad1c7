//! What the shared lexer and the error messages need to know about a dialect.

use crate::Stuck;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotes {
    None,
    /// `"text"`, with backslash escapes, over any number of lines.
    Strings,
    /// `'text'`, with `''` for a quote, on one line.
    Words,
}

pub struct Vocabulary {
    pub dialect: &'static str,
    pub keywords: &'static [&'static str],
    /// The keywords that can also be names.
    pub unreserved: &'static [&'static str],
    /// The keywords that begin a statement. The first can begin nothing else.
    pub statement_starts: &'static [&'static str],
    /// What the book calls a statement, with its article.
    pub a_statement: &'static str,
    pub quotes: Quotes,
    pub decimals: bool,
    pub hyphenated_names: bool,
    pub dash_comments: bool,
    /// Other books' words and signs, and how this book says the same.
    pub foreign: &'static [(&'static [&'static str], &'static str)],
    /// Advice that depends on more than one token.
    pub advise: fn(&Stuck) -> Option<String>,
}

impl Vocabulary {
    /// No strings, decimals or other special tokens. A dialect fills in the rest.
    pub const PLAIN: Vocabulary = Vocabulary {
        dialect: "",
        keywords: &[],
        unreserved: &[],
        statement_starts: &[],
        a_statement: "a statement",
        quotes: Quotes::None,
        decimals: false,
        hyphenated_names: false,
        dash_comments: false,
        foreign: &[],
        advise: |_| None,
    };
}
