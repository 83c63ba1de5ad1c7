//! An interpreter's habits: all that stands between us and its semantics.
//!
//! They are learnt from trivial programs, and each is reported once. Everything else is judged through them.

mod complaints;
mod delivery;
mod frame;
mod learn;
mod matching;
mod noise;
mod places;

use std::time::Duration;

use anyhow::Result;
use denote_kernel::notation::clip;

use self::complaints::{Vocabulary, last_line};
use self::delivery::Delivery;
use self::frame::Frame;
pub use self::learn::{Learnt, Probing};
use crate::question::{Expected, Question};
use crate::running::{Call, Ended, Response, Submission};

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
    vocabulary: Vocabulary,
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
        let call = Call { answer_length: question.output().len(), ..self.delivery.call(question.program(), &input) };
        let response = self.submission.run(&call)?;
        // More than this is wrong in any case, and need not be held.
        let text = clip(&self.frame.answer_in(&response.output, question.output()), 4096 + 4 * question.output().len());
        let answer = Answer { text, ..Answer::plain(&response) };
        if !matches!(response.ended, Ended::Exited(status) if status == 0 || status == self.usual_status) {
            let complaint = last_line(&response.errors).or_else(|| self.vocabulary.complaint(&response, question));
            return Ok(Answer { complaint: complaint.unwrap_or_default(), ..answer });
        }
        let answer = Answer { refused: false, complaint: String::new(), ..answer };
        if question.finishes() && self.is_right(&answer, question) {
            self.vocabulary.hear(&response);
            return Ok(answer);
        }
        Ok(match self.vocabulary.complaint(&response, question) {
            Some(complaint) => Answer { refused: true, only_in_words: self.usual_status == 0, complaint, ..answer },
            None => answer,
        })
    }

    pub fn is_right(&self, answer: &Answer, question: &Question) -> bool {
        question.acceptable.iter().any(|expected| self.gives(answer, expected, question))
    }

    /// Whether the answer is what `expected` says, which need not be what the book says.
    pub fn gives(&self, answer: &Answer, expected: &Expected, question: &Question) -> bool {
        match expected {
            Expected::Output(output) => answer.finished() && self.difference(&answer.text, output, question).is_none(),
            Expected::Unknown => false,
            Expected::Failure => answer.refused,
            // It may give up, as on a stack that is full.
            Expected::NoEnd => answer.refused || matches!(answer.ended, Ended::TimedOut | Ended::Flooded),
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
