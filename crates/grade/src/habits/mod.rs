//! An interpreter's habits: all that stands between us and its semantics.
//!
//! They are learnt from trivial programs, and each is reported once. Everything else is judged through them.

mod delivery;
mod frame;
mod learn;
mod matching;
mod noise;
mod places;

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::Result;
use denote_kernel::notation::clip;

use self::delivery::Delivery;
use self::frame::Frame;
pub use self::learn::{Learnt, Probing};
use crate::question::{Expected, Question};
use crate::running::{Ended, Response, Submission};

/// Words that an interpreter may print as a value, and so are no complaint.
const VALUES: [&str; 9] = ["true", "false", "none", "null", "nil", "nan", "inf", "infinity", "undefined"];
/// Among debugging lines, only a word with one of these in it is a complaint.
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

/// A submission whose habits are known.
pub struct Interpreter {
    submission: Submission,
    delivery: Delivery,
    frame: Frame,
    /// It takes its input only as one number on each line.
    line_by_line: bool,
    ignore_whitespace: bool,
    /// Its exit status when all is well.
    usual_status: i32,
    /// What it says when all is well.
    usual_words: BTreeSet<String>,
    /// What it says of nonsense, and not otherwise.
    error_words: BTreeSet<String>,
    /// Whether its standard output, and its standard error, carry lines that depend on the program.
    chatters: [bool; 2],
}

/// A response, seen through the habits.
pub struct Answer {
    pub ended: Ended,
    /// It told of an error, by its status or in words.
    pub refused: bool,
    /// It told of an error in words alone.
    pub only_in_words: bool,
    pub text: String,
    /// The last line of its message.
    pub complaint: String,
    pub time: Duration,
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3).map(str::to_lowercase)
}

fn is_complaint(word: &str) -> bool {
    COMPLAINTS.iter().any(|part| word.contains(part))
}

fn last_line(text: &str) -> Option<String> {
    // A stack trace's frames are indented, and say less than its message.
    let outer = || text.lines().rev().take(2000).filter(|line| line.starts_with(|c: char| !c.is_whitespace()));
    let line = outer().find(|line| words(line).any(|word| is_complaint(&word))).or(outer().next());
    line.or(text.lines().rfind(|line| !line.trim().is_empty())).map(|line| clip(line.trim(), 160))
}

impl Answer {
    /// A response as it stands.
    pub fn plain(response: &Response) -> Answer {
        Answer {
            ended: response.ended.clone(),
            refused: matches!(response.ended, Ended::Exited(status) if status != 0),
            only_in_words: false,
            text: clip(&response.output, 1000),
            complaint: last_line(&response.errors).unwrap_or_default(),
            time: response.time,
        }
    }

    pub fn finished(&self) -> bool {
        matches!(self.ended, Ended::Exited(_)) && !self.refused
    }
}

impl Interpreter {
    pub fn ask(&self, question: &Question) -> Result<Answer> {
        let input = &question.case.entry.input;
        let lines = || input.split_whitespace().flat_map(|number| [number, "\n"]).collect();
        let input: String = if self.line_by_line { lines() } else { input.clone() };
        let response = self.submission.run(&self.delivery.call(question.program(), &input))?;
        let mut answer = Answer::plain(&response);
        if !matches!(response.ended, Ended::Exited(status) if status == 0 || status == self.usual_status) {
            return Ok(answer);
        }
        // More than this is wrong in any case, and need not be held.
        let text =
            clip(&self.frame.answer_in(&response.output, question.output()), 4096 + 16 * question.output().len());
        let framed = Answer { refused: false, text, complaint: String::new(), ..Answer::plain(&response) };
        if question.finishes() && self.is_right(&framed, question) {
            return Ok(framed);
        }
        let Some(complaint) = self.complaint(&response, question) else { return Ok(framed) };
        (answer.refused, answer.only_in_words, answer.complaint) = (true, self.usual_status == 0, complaint);
        Ok(answer)
    }

    /// A line with words that are neither the program's nor the interpreter's usual ones.
    fn complaint(&self, response: &Response, question: &Question) -> Option<String> {
        let own = [question.program(), question.output()].concat().to_lowercase();
        let complains = |line: &str, chatters: bool| {
            words(line).filter(|word| !self.usual_words.contains(word) && !own.contains(word)).any(|word| {
                if chatters {
                    is_complaint(&word) || self.error_words.contains(&word)
                } else {
                    !VALUES.contains(&&*word)
                }
            })
        };
        let streams = [&response.output, &response.errors].into_iter().zip(self.chatters);
        let mut lines =
            streams.filter_map(|(text, chatters)| text.lines().rev().take(200).find(|line| complains(line, chatters)));
        lines.next_back().map(|line| clip(line.trim(), 160))
    }

    pub fn is_right(&self, answer: &Answer, question: &Question) -> bool {
        let endless = |expected: &Expected| *expected == Expected::NoEnd && answer.refused;
        question.acceptable.iter().any(|expected| endless(expected) || self.gives(answer, expected, question))
    }

    /// Whether the answer is what `expected` says, which need not be what the book says.
    pub fn gives(&self, answer: &Answer, expected: &Expected, question: &Question) -> bool {
        match expected {
            Expected::Output(output) => answer.finished() && self.difference(&answer.text, output, question).is_none(),
            Expected::Failure => answer.refused,
            Expected::NoEnd => matches!(answer.ended, Ended::TimedOut | Ended::Flooded),
        }
    }

    /// Where the two part, in `text` and in `output`.
    pub fn difference(&self, text: &str, output: &str, question: &Question) -> Option<(usize, usize)> {
        let numbers = if output == question.output() { &question.numbers[..] } else { &[] };
        let strictly = self.frame.difference(text, output, numbers)?;
        if self.ignore_whitespace && matching::alike_but_for_spaces(text, output, numbers) {
            None
        } else {
            Some(strictly)
        }
    }
}
