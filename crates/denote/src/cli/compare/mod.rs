//! `denote compare`.

mod latex;
mod text;

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::Result;
use denote::internal::{self, DIALECTS};
use denote_compare::{BookResult, Comparison, Difference, Search};
use denote_kernel::Rule;
use denote_kernel::notation::{clip, counted};

use crate::args::{CompareArgs, Format};
use crate::open::{Opened, Opening};
use crate::{console, files, page};

const MAX_STEPS: u64 = 100_000;
const MAX_STEPS_A_TRY: u64 = 5000;
const SHOWN_VALUES: usize = 8;

pub fn compare(args: &CompareArgs) -> Result<u8> {
    let format = args.format.get();
    let max_steps = args.max_steps.or(Some(if args.search { MAX_STEPS_A_TRY } else { MAX_STEPS }));
    args.program.open(Opening { max_steps, json: format == Format::Json, across_books: true }, |opened| {
        let compared = match args.search {
            true => denote_compare::search(opened.source, DIALECTS),
            false => denote_compare::compare(opened.source, DIALECTS, &whole_input(&opened)?),
        };
        let comparison = match compared {
            Ok(comparison) => comparison,
            Err(halt) => return opened.halted(halt),
        };
        match format {
            Format::Text => {
                console::print(&text::to_text(&comparison, opened.source.text, args.programs, console::width()))
            }
            Format::Json => console::print_json(&comparison),
            Format::Latex => console::print_raw(latex::to_latex(&comparison, args.programs).as_bytes()),
            Format::Html => page::export("compare", &opened, serde_json::to_value(&comparison)?),
        }?;
        Ok(u8::from(args.exit_code && !comparison.agree))
    })
}

/// Five runs share the input, so it is read whole, but only if the program can ask for it.
fn whole_input(opened: &Opened) -> Result<String> {
    match opened.input {
        Some(input) => Ok(input.to_owned()),
        None if !opened.source.program.to_common().is_ok_and(|program| program.reads()) => Ok(String::new()),
        None => {
            if io::stdin().is_terminal() {
                console::note("type all of the input and end it with Ctrl-D (Ctrl-Z on Windows), or use --input");
            }
            let input = files::input(Path::new("-"))?;
            internal::validate_input(opened.source.dialect.book(), &input)?;
            Ok(input)
        }
    }
}

fn equations(difference: &Difference) -> impl Iterator<Item = &'static Rule> {
    difference.rules.into_iter().filter_map(|id| DIALECTS.iter().find_map(|dialect| dialect.book().rule(id)))
}

/// The book, the outcome, the output and the meaning.
fn cells(result: &BookResult) -> [String; 4] {
    let mut values: Vec<_> = result.values.iter().take(SHOWN_VALUES).map(|value| clip(value, 60)).collect();
    values.extend((result.values.len() > SHOWN_VALUES || result.infinite).then(|| "…".to_owned()));
    let meaning = result.reason.as_deref().or(result.meaning.as_deref()).unwrap_or("unknown");
    [result.lang.to_owned(), result.verdict(), values.join(" "), clip(meaning, 160)]
}

fn shown_input(input: &str) -> String {
    if input.is_empty() { "the empty input".to_owned() } else { format!("the input `{input}`") }
}

fn search_in_words(search: &Search) -> Vec<String> {
    let tried = format!(
        "Tried {}: none, and up to three small numbers, with zero and negative ones.",
        counted(search.tried.len() as u64, "input")
    );
    let first = match &search.found {
        _ if search.tried.len() == 1 => "The program reads nothing, so there is one input to try.".to_owned(),
        Some(found) => format!("{tried} The smallest on which the books disagree is {}.", shown_input(found)),
        None => format!("{tried} None shows a difference."),
    };
    let others = search
        .others
        .iter()
        .map(|other| format!("Also on {}, at line {}: {}", shown_input(&other.input), other.line, other.why));
    std::iter::once(first).chain(others).collect()
}

/// What was supplied or encoded, and other remarks.
fn notes(comparison: &Comparison) -> impl Iterator<Item = String> {
    let encodings = comparison.results.iter().filter(|result| !result.encoding.is_empty());
    comparison
        .notes
        .iter()
        .cloned()
        .chain(encodings.map(|result| format!("Our encoding for {}: {}.", result.lang, result.encoding.join("; "))))
}
