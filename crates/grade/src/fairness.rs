//! What it is fair to ask of someone who implemented the book, and which responses are right.

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;
use denote_cases::{Case, Observation, observe};
use denote_dialect::{Book, Dialect, Report};
use denote_kernel::{Outcome, with_deep_stack};

use super::Options;
use super::process::{Ended, Response};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Category {
    /// Forms outside the book's grammar that Denote accepts
    Leniencies,
    /// Runs that never end: the interpreter may hang or fail, but not succeed
    Divergence,
    /// Cases about the step limit, which are then run without it
    Limits,
    /// Runs to which the source gives no meaning
    NoMeaning,
    /// Forms that are ours and not the book's
    Ours,
    All,
}

#[derive(PartialEq, Eq)]
pub enum Expected {
    Output(String),
    Failure,
    NoEnd,
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expected::Output(output) => write!(f, "{output:?}"),
            Expected::Failure => f.write_str("a failing exit status"),
            Expected::NoEnd => f.write_str("no end, or a failing exit status"),
        }
    }
}

pub struct Question {
    pub case: Case,
    pub book: &'static Book,
    /// One for each different result that the readings allow, the default first.
    pub acceptable: Vec<Expected>,
    pub seen: Observation,
    /// The run finishes or gives an error.
    pub ends: bool,
}

/// What `denote run` reports, and what it prints.
fn printed(case: &Case, dialect: &dyn Dialect, readings: Vec<String>) -> Result<(Report, String)> {
    let (mut case, mut output) = (case.clone(), Vec::new());
    case.entry.readings = readings;
    let report = with_deep_stack(|| case.run_into(dialect, &case.entry.settings(), Some(&mut output)))??;
    Ok((report, String::from_utf8(output)?))
}

impl Question {
    /// The question, or why it is left out.
    pub fn new(mut case: Case, dialect: &dyn Dialect, options: &Options) -> Result<Result<Question, &'static str>> {
        let (book, (seen, outcome)) = (dialect.book(), observe(&case, dialect)?);
        let about_limits = !case.entry.expect.outcome.is_empty() && case.entry.max_steps.take().is_some();
        let (report, _) = printed(&case, dialect, case.entry.readings.clone())?;
        let kind = report.error.as_ref().map(|error| error.kind.as_str());
        let categories = [
            (Category::Leniencies, seen.lenient, "leniencies"),
            (Category::Divergence, outcome == Outcome::Diverges, "divergence"),
            (Category::Limits, about_limits || outcome == Outcome::Limit, "limits"),
            (Category::NoMeaning, book.errors.iter().any(|error| error.ours && Some(error.kind) == kind), "no-meaning"),
            (Category::Ours, case.entry.ours, "ours"),
        ];
        let included = |category| options.include.contains(&category) || options.include.contains(&Category::All);
        let too_wide =
            options.int_bits.as_ref().and_then(|bits| bits.parse().ok()).is_some_and(|bits: usize| seen.bits >= bits);
        let left_out = categories
            .into_iter()
            .find(|&(category, applies, _)| applies && !included(category))
            .map(|(.., name)| name);
        if let Some(reason) =
            case.entry.strict.then_some("about --strict").or(left_out).or(too_wide.then_some("wide integers"))
        {
            return Ok(Err(reason));
        }

        let (alternatives, mut acceptable): (Vec<_>, _) = (book.alternatives().collect(), Vec::new());
        for subset in 0..1_u32 << alternatives.len() {
            let chosen = alternatives
                .iter()
                .enumerate()
                .filter(|(bit, _)| subset >> bit & 1 == 1)
                .map(|(_, &name)| name.to_owned());
            let expected = match printed(&case, dialect, chosen.collect())? {
                (Report { outcome: Outcome::Finished, .. }, output) => Expected::Output(output),
                (Report { outcome: Outcome::Error | Outcome::Rejected, .. }, _) => Expected::Failure,
                _ => Expected::NoEnd,
            };
            if !acceptable.contains(&expected) {
                acceptable.push(expected);
            }
        }
        Ok(Ok(Question { case, book, acceptable, seen, ends: matches!(outcome, Outcome::Finished | Outcome::Error) }))
    }

    pub fn finishes(&self) -> bool {
        matches!(self.acceptable[0], Expected::Output(_))
    }

    pub fn involves(&self, rule: &str) -> bool {
        self.seen.applies(rule) || self.seen.warned.contains(rule)
    }

    pub fn accepts(&self, response: &Response, ignore_whitespace: bool) -> bool {
        let canonical =
            |text: &str| if ignore_whitespace { text.split_whitespace().collect() } else { text.replace("\r\n", "\n") };
        self.acceptable.iter().any(|expected| match expected {
            Expected::Output(output) => {
                response.ended == Ended::Succeeded && canonical(output) == canonical(&response.output)
            }
            Expected::Failure => matches!(response.ended, Ended::Failed(_)),
            Expected::NoEnd => matches!(response.ended, Ended::Failed(_) | Ended::TimedOut | Ended::Flooded),
        })
    }
}
