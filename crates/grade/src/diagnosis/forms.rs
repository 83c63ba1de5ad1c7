//! Forms that a parser often cannot read.
//!
//! A failure is put down to one only if the same program, written without it, is then answered rightly.

use std::collections::{BTreeMap, HashSet};

use anyhow::Result;
use denote_dialect::Book;

use super::Inquiry;
use crate::finding::{Finding, Kind};
use crate::question::Question;
use crate::tokens::{is_word_character, tokens};

/// After so many programs that fail without the form too, and none that then passes, it is not the cause.
const MAX_MISSES: usize = 6;

struct Form {
    name: &'static str,
    what: &'static str,
    /// The program without it.
    avoid: fn(&str, &Book) -> String,
}

const FORMS: [Form; 5] = [
    Form {
        name: "digit-in-a-name",
        what: "a name with a digit in it",
        avoid: |program, book| {
            let letter = |c: char| c.to_digit(10).map_or(c, |digit| char::from(b'q' + digit as u8));
            renamed(program, book, |name| name.chars().map(letter).collect())
        },
    },
    Form {
        name: "underscore-in-a-name",
        what: "a name with `_` in it",
        avoid: |program, book| renamed(program, book, |name| name.replace('_', "q")),
    },
    Form {
        name: "capital-in-a-name",
        what: "a name with a capital in it",
        avoid: |program, book| {
            let small = |c: char| if c.is_uppercase() { format!("q{}", c.to_lowercase()) } else { c.to_string() };
            renamed(program, book, |name| name.chars().map(small).collect())
        },
    },
    Form {
        name: "keyword-in-a-name",
        what: "a name that begins like a keyword",
        avoid: |program, book| {
            let begins_so = |name: &str| book.vocabulary.keywords.iter().any(|keyword| name.starts_with(keyword));
            renamed(program, book, |name| {
                if begins_so(name) { format!("q{}", &name[name.len().min(1)..]) } else { name.to_owned() }
            })
        },
    },
    Form {
        name: "name-after-print",
        what: "an expression that begins with a name, where it is printed",
        avoid: |program, book| printed_in_parentheses(program, book),
    },
];

fn is_name(token: &str, book: &Book) -> bool {
    let is_keyword = |keyword: &&str| keyword.split('-').any(|part| part == token);
    token.starts_with(|c: char| is_word_character(c) && !c.is_numeric())
        && !book.vocabulary.keywords.iter().any(is_keyword)
}

/// It stays as it is if two names would become one.
fn renamed(program: &str, book: &Book, new: impl Fn(&str) -> String) -> String {
    let names: BTreeMap<_, _> =
        tokens(program).filter(|token| is_name(token, book)).map(|name| (name, new(name))).collect();
    let distinct = names.values().collect::<HashSet<_>>().len() == names.len();
    tokens(program).map(|token| names.get(token).filter(|_| distinct).map_or(token, String::as_str)).collect()
}

fn printed_in_parentheses(program: &str, book: &Book) -> String {
    let (mut text, mut rest) = (String::new(), tokens(program).peekable());
    while let Some(token) = rest.next() {
        text += token;
        if ["print", "output"].contains(&token) {
            let printed =
                String::from_iter(std::iter::from_fn(|| rest.next_if(|next| ![";", "end", "else"].contains(next))));
            let begins_so =
                tokens(printed.trim()).next().is_some_and(|first| first != printed.trim() && is_name(first, book));
            text += &if begins_so { format!(" ({}) ", printed.trim()) } else { printed };
        }
    }
    text
}

impl Inquiry<'_, '_> {
    pub(super) fn unreadable_forms(&mut self) -> Result<Vec<Finding>> {
        let (book, mut found, mut findings) = (self.exam.book(), Vec::<&Form>::new(), Vec::new());
        for form in &FORMS {
            let (mut cured, mut misses) = (Vec::new(), 0);
            for index in self.open.clone() {
                let question = self.question(index);
                let so_far =
                    found.iter().fold(question.program().to_owned(), |program, form| (form.avoid)(&program, book));
                let mut case = question.case.clone();
                case.entry.program = (form.avoid)(&so_far, book);
                if case.entry.program == so_far || !question.finishes() || (cured.is_empty() && misses == MAX_MISSES) {
                    continue;
                }
                let without = Question::new(case, self.exam.dialect)?;
                if without.finishes() && self.accounts_for(&without, &self.interpreter.ask(&without)?)? {
                    cured.push(index);
                } else {
                    misses += 1;
                }
            }
            if !cured.is_empty() {
                let says = format!("It goes wrong on {}. Written without that, the same program works.", form.what);
                findings.push(self.shown_by(Finding::new(Kind::Syntax, form.name, says), &cured));
                let cured = HashSet::<usize>::from_iter(cured);
                self.close(|index| cured.contains(&index));
                found.push(form);
            }
        }
        Ok(findings)
    }
}
