//! Telling an error message from the rest of what an interpreter prints, where its exit status does not.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use denote_kernel::notation::clip;

use crate::question::Question;
use crate::running::Response;

/// Words that an interpreter may print as a value, and so are no complaint.
const VALUES: [&str; 9] = ["true", "false", "none", "null", "nil", "nan", "infinity", "inf", "undefined"];
/// A word with one of these in it is a complaint, even among debugging lines.
const COMPLAINTS: [&str; 13] = [
    "err",
    "exception",
    "expected",
    "invalid",
    "illegal",
    "undefined",
    "unknown",
    "cannot",
    "fail",
    "fatal",
    "missing",
    "zero",
    "syntax",
];
/// After so many right answers, its debugging lines have few new words left.
const WELL_KNOWN: usize = 30;
/// Only the end of an output is looked at.
const MAX_LINES: usize = 2000;
const MAX_WORDS: usize = 10_000;

#[derive(Default)]
pub struct Vocabulary {
    /// What it says when all is well.
    usual: BTreeSet<String>,
    /// Whether its standard output, and its standard error, carry lines that depend on the program.
    chatters: [bool; 2],
    /// What it says of nonsense, and not otherwise.
    of_nonsense: BTreeSet<String>,
    /// How many right answers came with such lines, and their words.
    heard: Mutex<(usize, BTreeSet<String>)>,
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| (3..100).contains(&word.len())).map(str::to_lowercase)
}

fn last_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().rev().take(MAX_LINES)
}

fn is_complaint(word: &str) -> bool {
    COMPLAINTS.iter().any(|part| word.contains(part))
}

/// Such as `TrueFalse`, where nothing stands between two values.
fn is_values(word: &str) -> bool {
    VALUES.iter().fold(word.to_owned(), |rest, value| rest.replace(value, "")).is_empty()
}

/// The line of a message that says most.
pub fn last_line(text: &str) -> Option<String> {
    // A stack trace's frames are indented.
    let outer = || last_lines(text).filter(|line| line.starts_with(|c: char| !c.is_whitespace()));
    let line = outer().find(|line| words(line).any(|word| is_complaint(&word))).or(outer().next());
    line.or(last_lines(text).find(|line| !line.trim().is_empty())).map(|line| clip(line.trim(), 160))
}

impl Vocabulary {
    /// From responses in which all was well. The first three are to programs that do not read.
    pub fn new(well: &[&Response], has_debugging_lines: bool) -> Vocabulary {
        Vocabulary {
            usual: well.iter().flat_map(|it| words(&it.output).chain(words(&it.errors))).collect(),
            chatters: [has_debugging_lines, well.iter().take(3).any(|it| it.errors != well[0].errors)],
            ..Vocabulary::default()
        }
    }

    pub fn chatters(&self) -> bool {
        self.chatters.contains(&true)
    }

    pub fn learn_from_nonsense(&mut self, response: &Response) {
        let new_in = |line| {
            Some(Vec::from_iter(words(line).filter(|word| !self.usual.contains(word)))).filter(|new| !new.is_empty())
        };
        let lines =
            [&response.output, &response.errors].into_iter().filter_map(|text| last_lines(text).find_map(new_in));
        self.of_nonsense = lines.flatten().take(20).collect();
    }

    /// Takes note of a right answer.
    pub fn hear(&self, response: &Response) {
        if self.chatters() {
            let (count, heard) = &mut *self.heard.lock().unwrap_or_else(PoisonError::into_inner);
            *count += 1;
            let all =
                [&response.output, &response.errors].into_iter().flat_map(|text| last_lines(text).flat_map(words));
            heard.extend(all.take(MAX_WORDS.saturating_sub(heard.len())));
        }
    }

    /// A line with words that are neither the program's nor the interpreter's usual ones.
    pub fn complaint(&self, response: &Response, question: &Question) -> Option<String> {
        let own = [question.program(), question.output()].concat().to_lowercase();
        let (count, heard) = &*self.heard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = |word: &String| *count >= WELL_KNOWN && !question.always_finishes() && !heard.contains(word);
        let complains = |line: &str, chatters: bool| {
            let mut unusual =
                words(line).filter(|word| !self.usual.contains(word) && !own.contains(word) && !is_values(word));
            unusual.any(|word| !chatters || is_complaint(&word) || self.of_nonsense.contains(&word) || is_new(&word))
        };
        let streams = [&response.output, &response.errors].into_iter().zip(self.chatters);
        let mut lines = streams.filter_map(|(text, chatters)| last_lines(text).find(|line| complains(line, chatters)));
        lines.next_back().map(|line| clip(line.trim(), 160))
    }
}
