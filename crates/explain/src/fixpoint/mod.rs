//! A loop's Kleene approximants Φ⁰(⊥) ⊑ Φ¹(⊥) ⊑ …, over a range of start states.
//!
//! Φᵏ(⊥) is defined on a state exactly if the loop's equation is unfolded at most k times from it.
//! So one run from each state gives its whole row.

mod layout;
mod locate;
mod row;

use denote_dialect::{Source, as_object};
use denote_kernel::notation::one_line;
use denote_kernel::{Context, Ending, Failure, Input, Limit, Observer, Settings, TextSource, Variables};
use denote_syntax::Lines;
use serde::Serialize;

use self::locate::Loop;

pub const MAX_ROWS: u128 = 10_000;
/// The steps allowed for reaching the loop, and from each start state, unless a limit is given.
const STEPS_TO_REACH: u64 = 1_000_000;
const STEPS_A_ROW: u64 = 10_000;

#[derive(Clone, Debug)]
pub struct Vary {
    pub name: String,
    pub low: i64,
    pub high: i64,
}

#[derive(Clone, Default)]
pub struct Options {
    pub line: Option<usize>,
    pub vary: Vec<Vary>,
    pub depth: Option<u64>,
}

#[derive(Serialize)]
pub struct Table {
    pub lang: &'static str,
    pub line: usize,
    /// The loop, in characters.
    pub range: [usize; 2],
    pub phrase: String,
    pub functional: String,
    /// The state in which the run first reaches the loop.
    pub reached: String,
    pub varied: Vec<String>,
    /// The last approximant that is shown.
    pub depth: u64,
    /// Where the program's other loops are.
    pub loop_lines: Vec<usize>,
    pub rows: Vec<Row>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(serialize_with = "as_object")]
    pub start: Vec<(String, String)>,
    /// The least k for which Φᵏ(⊥) is defined here.
    pub defined_at: Option<u64>,
    /// `finished`, `error`, `diverges` (proved outside the domain) or `limit` (undefined so far).
    pub outcome: &'static str,
    #[serde(serialize_with = "as_object")]
    pub store: Variables,
    /// The error's kind.
    pub error: Option<String>,
    /// For a lazy answer: the first values, and how many of them each approximant has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
}

#[derive(Default, Serialize)]
pub struct Answer {
    pub values: Vec<String>,
    pub lengths: Vec<usize>,
    pub infinite: bool,
}

pub enum Refusal {
    /// The request does not fit the program.
    Usage(String),
    /// The run ended like this before it reached the loop on this line.
    NotReached(usize, Box<Ending>),
    Limit(Limit),
    Failure(Failure),
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Refusal {
        Refusal::Failure(failure)
    }
}

/// Runs the program again and again on one input, which is still read only as far as it is needed.
struct Runner<'r> {
    source: Source<'r>,
    input: &'r mut dyn TextSource,
    read: String,
    ended: bool,
    replayed: usize,
}

impl TextSource for Runner<'_> {
    fn read_more(&mut self, text: &mut String) -> std::io::Result<bool> {
        if self.replayed == self.read.len() && !self.ended {
            self.ended = !self.input.read_more(&mut self.read)?;
        }
        text.push_str(&self.read[self.replayed..]);
        self.replayed = self.read.len();
        Ok(!self.ended)
    }
}

impl Runner<'_> {
    fn run(&mut self, observer: &mut dyn Observer, steps: u64) -> Result<Ending, Refusal> {
        let (source, mut discarded) = (self.source, std::io::sink());
        source.settings.may_go_on().map_err(Refusal::Limit)?;
        let mut settings: Settings = source.settings.clone();
        settings.limits.steps = Some(steps);
        self.replayed = 0;
        let mut context =
            Context::new(source.text, &settings, Input::lazy(self), Some(&mut discarded)).observed_by(observer);
        context.summarise = true;
        let ending = source.program.run(context)?;
        match ending.limit {
            Some(limit @ (Limit::Interrupted | Limit::Time)) => Err(Refusal::Limit(limit)),
            _ => Ok(ending),
        }
    }
}

pub fn fixpoint(source: Source, input: &mut dyn TextSource, options: &Options) -> Result<Table, Refusal> {
    let (book, lines, allowed) = (source.dialect.book(), Lines::new(source.text), source.settings.limits.steps);
    let mut runner = Runner { source, input, read: String::new(), ended: false, replayed: 0 };
    let found = Loop::find(&mut runner, &lines, options.line, allowed.unwrap_or(0).max(STEPS_TO_REACH))?;
    let vary = if options.vary.is_empty() { found.useful_ranges() } else { options.vary.clone() };
    let steps = found.steps_before.saturating_add(allowed.unwrap_or(STEPS_A_ROW.max(options.depth.unwrap_or(0))));

    let (mut rows, mut room) = (Vec::new(), source.settings.limits.output);
    for start in starts(&vary)? {
        let row = row::row(&mut runner, found.site, start, options.depth, steps)?;
        let size = row.store.iter().map(|(name, value)| name.len() + value.as_ref().map_or(0, String::len)).sum();
        room = room.checked_sub(size).ok_or(Refusal::Limit(Limit::Output(source.settings.limits.output)))?;
        rows.push(row);
    }
    let deepest = rows.iter().filter_map(|row| row.defined_at).max().unwrap_or(0);
    let phrase = |span: denote_kernel::Span| one_line(span.of(source.text), 50);
    let (before, rest) = book.notation.functional.split_once("TEST").unwrap_or_default();
    Ok(Table {
        lang: book.name,
        line: lines.line(found.site.span.start),
        range: lines.character_range(found.site.span),
        phrase: phrase(found.site.span),
        functional: format!("{before}{}{}", phrase(found.test), rest.replacen("BODY", &phrase(found.body), 1)),
        reached: found.state,
        varied: vary.into_iter().map(|vary| vary.name).collect(),
        depth: options.depth.unwrap_or(deepest.max(4)),
        loop_lines: found.lines,
        rows,
    })
}

/// Every combination of the varied values, with the last variable changing fastest.
fn starts(vary: &[Vary]) -> Result<Vec<Vec<(&str, i64)>>, Refusal> {
    let mut starts = vec![Vec::new()];
    for (index, Vary { name, low, high }) in vary.iter().enumerate() {
        if vary[..index].iter().any(|earlier| earlier.name == *name) {
            return Err(Refusal::Usage(format!("`{name}` is varied twice")));
        }
        if starts.len() as u128 * (u128::from(high.abs_diff(*low)) + 1) > MAX_ROWS {
            return Err(Refusal::Usage(format!("the ranges give more than the limit of {MAX_ROWS} start states")));
        }
        starts = starts
            .iter()
            .flat_map(|start| (*low..=*high).map(move |n| [&start[..], &[(name.as_str(), n)]].concat()))
            .collect();
    }
    Ok(starts)
}

impl std::str::FromStr for Vary {
    type Err = String;

    fn from_str(text: &str) -> Result<Vary, String> {
        let usage = || "write it as x=LO..HI with whole numbers, such as n=0..5".to_owned();
        let (name, range) = text.split_once('=').ok_or_else(usage)?;
        let (low, high) = range.split_once("..").unwrap_or((range, range));
        let number = |text: &str| text.trim().replace('−', "-").parse::<i64>().map_err(|_| usage());
        match (number(low)?, number(high)?) {
            (low, high) if low > high => Err(format!("the range is empty, since {low} is greater than {high}")),
            (low, high) => Ok(Vary { name: name.trim().to_owned(), low, high }),
        }
    }
}
