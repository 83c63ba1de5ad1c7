//! One thing that is wrong with a submission, and a program that shows it.

use denote_kernel::notation::clip;
use serde::Serialize;

use crate::habits::{Answer, Interpreter};
use crate::question::{Expected, Question};
use crate::running::{Ended, MAX_OUTPUT, Response};

/// How many characters of an output are shown, and how many of them before its first difference.
const WIDTH: usize = 200;
const LEAD: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Protocol,
    Syntax,
    Equation,
    Crash,
}

#[derive(Serialize)]
pub struct Finding {
    pub kind: Kind,
    /// A word for tables, such as `banner` or `left-grouping`.
    pub name: String,
    pub rules: Vec<&'static str>,
    /// The book with this mistake gives the submission's output.
    pub confirmed: bool,
    pub says: String,
    /// How many programs are put down to it.
    pub failures: usize,
    pub case: String,
    pub program: String,
    pub input: String,
    pub expected: String,
    pub actual: String,
    /// Where nothing ran: the end of what it printed, on both streams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub printed: Option<String>,
    /// For a generated program: a case file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved: Option<String>,
    /// It costs a fixed amount, and no case fails for it.
    #[serde(skip)]
    pub is_habit: bool,
}

impl Finding {
    pub fn new(kind: Kind, name: &str, says: String) -> Finding {
        let (rules, confirmed, failures, case, program, input, expected, actual, printed, saved, is_habit) =
            Default::default();
        let name = name.to_owned();
        Finding {
            kind,
            name,
            rules,
            confirmed,
            says,
            failures,
            case,
            program,
            input,
            expected,
            actual,
            printed,
            saved,
            is_habit,
        }
    }

    pub fn habit(name: &str, says: String, question: &Question, answer: &Answer) -> Finding {
        Finding { is_habit: true, ..Finding::new(Kind::Protocol, name, says).showing(question, answer, None) }
    }

    pub fn showing(self, question: &Question, answer: &Answer, through: Option<&Interpreter>) -> Finding {
        let ((expected, actual), entry) = (contrast(question, answer, through), &question.case.entry);
        Finding {
            case: question.case.id.clone(),
            program: entry.program.clone(),
            input: entry.input.clone(),
            expected,
            actual,
            ..self
        }
    }

    pub fn with_printed(self, response: &Response) -> Finding {
        let end = |text: &str| {
            let lines: Vec<_> = text.lines().rev().take(12).map(|line| clip(line, WIDTH) + "\n").collect();
            lines.into_iter().rev().collect::<String>()
        };
        Finding {
            printed: Some(end(&response.output) + &end(&response.errors)).filter(|text| !text.is_empty()),
            ..self
        }
    }
}

/// `text` in quotes. A long one is shown from a little before `at`.
fn around(text: &str, at: usize) -> String {
    let start =
        text[..at].char_indices().rev().nth(LEAD).filter(|_| text.len() > WIDTH / 2).map_or(0, |(start, _)| start);
    format!("{}{:?}", if start > 0 { "…" } else { "" }, clip(&text[start..], WIDTH / 2))
}

/// What was expected and what came, each around their first difference.
pub fn contrast(question: &Question, answer: &Answer, through: Option<&Interpreter>) -> (String, String) {
    let difference = through.and_then(|interpreter| interpreter.difference(&answer.text, question.output(), question));
    let (in_answer, in_output) = difference.unwrap_or_default();
    let expected = question.acceptable.iter().enumerate().map(|(index, expected)| match expected {
        Expected::Output(output) => around(output, if index == 0 { in_output } else { 0 }),
        Expected::Unknown => "nothing that is known".to_owned(),
        Expected::Failure => "a failing exit status".to_owned(),
        Expected::NoEnd => "no end, or a failing exit status".to_owned(),
    });
    (expected.collect::<Vec<_>>().join(" or "), in_words(answer, in_answer))
}

fn in_words(answer: &Answer, at: usize) -> String {
    let text = around(&answer.text, at);
    let saying = if answer.complaint.is_empty() { String::new() } else { format!(", saying {:?}", answer.complaint) };
    match &answer.ended {
        Ended::Exited(_) if !answer.refused => text,
        Ended::Exited(status) if answer.text.contains(&answer.complaint) => {
            format!("{text}, then exit status: {status}")
        }
        Ended::Exited(status) => format!("{text}, then exit status: {status}{saying}"),
        Ended::Crashed(signal) => format!("{text}, then {signal}{saying}"),
        Ended::TimedOut => format!("{text}, then it timed out"),
        Ended::Flooded => {
            format!("more than {} MiB of output, starting {:?}", MAX_OUTPUT >> 20, clip(&answer.text, LEAD))
        }
        Ended::NotRun(why) => format!("not run, since {why}"),
    }
}
