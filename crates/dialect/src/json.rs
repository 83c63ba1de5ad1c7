//! The pieces of JSON that several commands share.

use std::cell::LazyCell;

use denote_kernel::{Diagnostic, Ending, Outcome, Severity};
use denote_syntax::Lines;
use serde::{Serialize, Serializer};

/// An error or a warning about a program, with its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// A stable word, such as `syntax`, `undefined-variable` or `step-limit`.
    pub kind: String,
    /// What is wrong, in one sentence.
    pub message: String,
    /// Counted from 1. A problem with the whole program stands at its start.
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
    /// `error`, `warning` or `note`.
    pub severity: &'static str,
    /// Where the place starts and ends, in characters from the start of the program.
    pub range: [usize; 2],
    /// The id of the equation that applied, if one did.
    pub rule: Option<&'static str>,
    /// Further explanations and hints.
    pub notes: Vec<String>,
}

impl Problem {
    #[doc(hidden)]
    pub fn new(diagnostic: &Diagnostic, lines: &Lines) -> Problem {
        let span = diagnostic.span.unwrap_or_default();
        let (line, column) = lines.position(span.start);
        Problem {
            kind: diagnostic.kind.clone(),
            message: diagnostic.message.clone(),
            line,
            column,
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "note",
            },
            range: lines.character_range(span),
            rule: diagnostic.rule.map(|rule| rule.id),
            notes: [&diagnostic.notes[..], &diagnostic.helps].concat(),
        }
    }
}

/// What a run came to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The name of the dialect.
    pub lang: &'static str,
    /// How the run ended.
    #[serde(serialize_with = "by_name")]
    pub outcome: Outcome,
    /// What the program wrote, unless it was streamed. It is empty for `lingua1`.
    pub output: String,
    /// The denotation in the book's notation. A rejected or limited run has none.
    pub meaning: Option<String>,
    /// Entries into loop bodies, and procedure calls.
    pub steps: u64,
    /// The final variables, in the order of the text. `None` is no value.
    #[serde(serialize_with = "as_object")]
    pub store: Vec<(String, Option<String>)>,
    /// Why the run did not finish.
    pub error: Option<Problem>,
    /// Remarks that are no part of the meaning.
    pub notes: Vec<Problem>,
}

impl Report {
    #[doc(hidden)]
    pub fn new(lang: &'static str, ending: Ending, text: &str) -> Report {
        let lines = LazyCell::new(|| Lines::new(text));
        Report {
            lang,
            outcome: ending.outcome,
            output: ending.output,
            meaning: ending.meaning,
            steps: ending.steps,
            store: ending.store,
            error: ending.problem.map(|problem| Problem::new(&problem, &lines)),
            notes: ending.remarks.iter().map(|remark| Problem::new(remark, &lines)).collect(),
        }
    }

    /// The final value of a variable, if it has one.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.store.iter().find(|(known, _)| known == name)?.1.as_deref()
    }
}

fn by_name<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(outcome.name())
}

/// Serializes pairs as an object, in their order.
pub fn as_object<K: Serialize, V: Serialize, S: Serializer>(
    pairs: &[(K, V)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
