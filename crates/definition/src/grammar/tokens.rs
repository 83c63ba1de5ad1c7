//! The keywords, signs and digits of a definition's language, and what its `tokens` section says of them.

use std::collections::HashMap;

use denote_books::{Entry, continues_name};
use denote_kernel::Span;
use denote_syntax::{Quotes, Vocabulary, plain_sign};

use super::{IDENTIFIER, LEAF_KINDS, NUMERAL};
use crate::notation::ast::Named;
use crate::notation::lexer::Token;
use crate::{Checked, forever, mistake, notation};

const ITEMS: &str = "spellings, closers, unreserved, comments and hyphens";

pub struct Tokens {
    /// Each terminal's plain spelling, or its class as the shared messages name it.
    pub names: Vec<&'static str>,
    /// Other spellings too.
    pub by_spelling: HashMap<&'static str, usize>,
    /// Before these, and at the end, one `;` too many or too few is a leniency.
    pub closers: Vec<usize>,
    /// Where the grammar cannot go on with one of these, it is a name, or a numeral if it is digits.
    pub unreserved: Vec<usize>,
    has_numerals: bool,
    hyphens: bool,
    dash_comments: bool,
}

pub fn is_keyword(spelling: &str) -> bool {
    spelling.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn is_digits(spelling: &str) -> bool {
    spelling.starts_with(|first: char| first.is_ascii_digit())
}

/// The spelling that the shared lexer gives this terminal.
fn plain(written: &Named) -> Checked<&'static str> {
    let text = &*written.text;
    let fits = |character: char| match character {
        '"' | '\'' | '′' => false,
        _ if is_digits(text) => character.is_ascii_digit(),
        _ if is_keyword(text) => continues_name(character) || character == '-',
        _ => !character.is_alphanumeric() && !character.is_whitespace() && !character.is_control(),
    };
    if text.is_empty() || !text.chars().all(fits) {
        let help = "give each word and each sign its own quotes, as in \"end\" \"if\"";
        return Err(mistake(written.span, "a terminal is one keyword or one sign, or only digits").help(help).into());
    }
    Ok(plain_sign(text)
        .filter(|(_, length)| *length == text.len())
        .map_or_else(|| forever::text(text), |(sign, _)| sign))
}

impl Tokens {
    pub fn new(entries: &[&Entry]) -> Tokens {
        let says = |item: &str| entries.iter().any(|entry| entry.is_called(item));
        Tokens {
            names: vec!["", "NAME", "NUMBER", "QUOTATION"],
            by_spelling: HashMap::new(),
            closers: Vec::new(),
            unreserved: Vec::new(),
            has_numerals: false,
            hyphens: says("hyphens"),
            dash_comments: says("comments"),
        }
    }

    pub fn add(&mut self, written: &Named) -> Checked<usize> {
        let spelling = self.spelling(written)?;
        Ok(*self.by_spelling.entry(spelling).or_insert_with(|| {
            self.names.push(spelling);
            self.names.len() - 1
        }))
    }

    fn spelling(&self, written: &Named) -> Checked<&'static str> {
        if is_keyword(&written.text) && written.text.contains('-') && !self.hyphens {
            let help = "add `hyphens: yes` to a `tokens` section; `x-y` is then one name in programs too";
            return Err(mistake(written.span, "a keyword cannot have a `-` here").help(help).into());
        }
        plain(written)
    }

    pub fn known(&self, written: &Named) -> Checked<usize> {
        let unknown = || mistake(written.span, format!("no production has \"{}\"", written.text)).into();
        self.by_spelling.get(plain(written)?).copied().ok_or_else(unknown)
    }

    /// Once the productions have given their terminals: a number stays whole, and may be a numeral however it is spelled.
    pub fn admit_numerals(&mut self) {
        self.has_numerals = true;
        self.unreserved.extend((LEAF_KINDS..self.names.len()).filter(|&terminal| is_digits(self.names[terminal])));
    }

    /// The terminal to try first for a whole number.
    pub fn of_number(&self, number: &str) -> usize {
        self.by_spelling.get(number).copied().unwrap_or(NUMERAL)
    }

    /// The class of tokens that an unreserved terminal also belongs to.
    pub fn class_of(&self, terminal: usize) -> Option<usize> {
        self.unreserved.contains(&terminal).then(|| if is_digits(self.names[terminal]) { NUMERAL } else { IDENTIFIER })
    }

    /// Takes in an entry of the `tokens` section, once the productions have given their terminals.
    pub fn describe(&mut self, entry: &Entry) -> Checked<()> {
        let Some(label) = entry.label else { return Ok(()) };
        let items = notation::items(entry)?;
        let wrong = |form: &str| mistake(crate::span(entry.body), format!("write this as `{}: {form}`", label.text));
        let quoted = |token: &Token, span: Span| match token {
            Token::Characters(text) => Some(Named { text: text.clone(), span }),
            _ => None,
        };
        let all_quoted = || items.iter().map(|item| quoted(&item.token, item.span)).collect::<Option<Vec<_>>>();
        match label.text {
            "closers" | "unreserved" => {
                for item in all_quoted().ok_or_else(|| wrong("\"end\" \"else\""))? {
                    let terminal = self.known(&item)?;
                    if label.text == "closers" { &mut self.closers } else { &mut self.unreserved }.push(terminal);
                }
            }
            "spellings" => {
                for item in items.chunks(3) {
                    let side = |at: usize| item.get(at).and_then(|side| quoted(&side.token, side.span));
                    let (other, usual) = side(0).zip(side(2)).ok_or_else(|| wrong("\"div\" = \"/\", …"))?;
                    if let Some(digits) = [&other, &usual].into_iter().find(|side| is_digits(&side.text)) {
                        let help = "let a production stand for the phrase, as in `E ::= \"zero\" ⇒ ⟦0⟧`";
                        return Err(mistake(digits.span, "digits cannot stand in `spellings`").help(help).into());
                    }
                    // A production of an extension may have taken the spelling for itself.
                    let (spelling, terminal) = (self.spelling(&other)?, self.known(&usual)?);
                    self.by_spelling.entry(spelling).or_insert(terminal);
                }
            }
            "comments" if all_quoted().is_some_and(|all| all.iter().all(|item| item.text == "--")) => {}
            "comments" => {
                return Err(wrong("\"--\"").note("`#`, `//`, `/* */` and `(* *)` always are comments").into());
            }
            "hyphens" if entry.body.words().map(|word| word.text).eq(["yes"]) => {}
            "hyphens" => return Err(wrong("yes").into()),
            other => return Err(mistake(crate::span(label), format!("`tokens` has no `{other}`, but {ITEMS}")).into()),
        }
        Ok(())
    }

    pub fn vocabulary(&self, book: &str, quotes: Quotes, decimals: bool) -> &'static Vocabulary {
        let mut spellings: Vec<&'static str> = self.by_spelling.keys().copied().collect();
        spellings.sort_by_key(|spelling| (std::cmp::Reverse(spelling.len()), *spelling));
        let (digits, spellings): (Vec<_>, Vec<_>) = spellings.into_iter().partition(|spelling| is_digits(spelling));
        let unreserved = self.unreserved.iter().map(|&terminal| self.names[terminal]);
        let is_own = |sign: &&str| !is_keyword(sign) && plain_sign(sign).is_none_or(|(_, length)| length < sign.len());
        forever::value(Vocabulary {
            dialect: forever::text(book),
            keywords: forever::list(spellings.iter().copied().filter(|spelling| is_keyword(spelling))),
            signs: forever::list(spellings.iter().copied().filter(is_own)),
            digits: forever::list(digits.into_iter().filter(|_| !self.has_numerals)),
            unreserved: forever::list(unreserved.filter(|spelling| !is_digits(spelling))),
            quotes,
            decimals,
            hyphenated_names: self.hyphens,
            dash_comments: self.dash_comments,
            ..Vocabulary::PLAIN
        })
    }

    /// The terminals that a program can have.
    pub fn of_programs(&self) -> std::ops::Range<usize> {
        1..self.names.len().max(LEAF_KINDS)
    }
}
