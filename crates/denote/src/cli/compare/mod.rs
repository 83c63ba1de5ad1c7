//! `denote compare`.

mod html;
mod latex;
mod text;

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, ensure};
use denote::internal::{self, DIALECTS, Engine};
use denote_compare::{Books, Cause, Comparison, Search, Told, Variant, listed};
use denote_dialect::{Dialect, mapping};
use denote_kernel::notation::{clip, counted};
use denote_kernel::{Ending, InputForm, Outcome, Rule};

use crate::args::{CompareArgs, Format};
use crate::open::{Opened, Opening};
use crate::{book, console, files};

const MAX_STEPS: u64 = 100_000;
const MAX_STEPS_A_TRY: u64 = 5000;
const SHOWN_PARTINGS: usize = 10;

pub fn compare(args: &CompareArgs) -> Result<u8> {
    let format = args.format.get();
    let max_steps = args.max_steps.or(Some(if args.search { MAX_STEPS_A_TRY } else { MAX_STEPS }));
    let definitions = args.with.iter().map(|path| book::load(path)).collect::<Result<Vec<_>>>()?;
    let others: Vec<&dyn Dialect> = definitions.iter().map(|&definition| definition as _).collect();
    let variants: Vec<_> = definitions.iter().map(|definition| Variant::new(definition)).collect();
    let opening = Opening { max_steps, json: format == Format::Json, across_books: true, set: &args.set };
    args.program.open_beside(&others, opening, |opened| {
        let translates = matches!(opened.engine, Engine::Crate(_));
        let lang = opened.engine.book().name;
        ensure!(
            args.set.is_empty() || !translates,
            "some of the books that {lang} is compared with must declare their variables, so none can be set at the start; assign it in the program"
        );
        let own = (!variants.is_empty()).then(|| opened.engine.definition()).transpose()?;
        let books = Books { dialects: if translates { DIALECTS } else { &[] }, own, variants: &variants };
        let input = if args.search { String::new() } else { whole_input(&opened)? };
        if let Some(refusal) = denote_compare::past_size_limit(opened.source.text, &input) {
            return opened.stopped(Ending::before_the_run(Outcome::Limit, Some(refusal)));
        }
        let compared = match args.search {
            true => denote_compare::search_with(opened.source, &books),
            false => denote_compare::compare_with(opened.source, &books, &input),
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
            Format::Html => html::export(&comparison, &opened),
        }?;
        Ok(u8::from(args.exit_code && !comparison.agree))
    })
}

/// Five runs share the input, so it is read whole, but only if the program can ask for it.
fn whole_input(opened: &Opened) -> Result<String> {
    let may_read = || match opened.engine {
        Engine::Crate(_) => opened.source.program.to_common().is_ok_and(|program| program.reads()),
        Engine::Equations(definition) => definition.book().input != InputForm::None,
    };
    match opened.input {
        Some(input) => Ok(input.to_owned()),
        None if !may_read() => Ok(String::new()),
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

/// The partings to lay out, each with those of its equations that no earlier one has shown.
fn partings(comparison: &Comparison) -> impl Iterator<Item = (&Told, Vec<&'static Rule>)> {
    let mut shown = HashSet::new();
    comparison.partings.iter().take(SHOWN_PARTINGS).map(move |parting| {
        let of_a_dialect = |id| DIALECTS.iter().find_map(|dialect| dialect.book().rule(id));
        let mut equations =
            parting.equations.clone().unwrap_or_else(|| parting.leading_rules().filter_map(of_a_dialect).collect());
        equations.retain(|rule| shown.insert((rule.id, rule.text)));
        (parting, equations)
    })
}

/// The book, the outcome, the output and the meaning.
struct Row {
    cells: [String; 4],
    /// In place of a meaning it has the reason why there is none.
    is_refusal: bool,
}

fn rows(comparison: &Comparison) -> impl Iterator<Item = Row> {
    let named = comparison.results.iter().flat_map(|result| {
        std::iter::once((result.lang, result)).chain(result.encoded.as_deref().map(|encoded| ("  encoded", encoded)))
    });
    named.map(|(name, result)| {
        let meaning = result.reason.as_deref().or(result.meaning.as_deref()).unwrap_or("unknown");
        // The meaning of an encoding ends in variables of ours.
        let shown = if name == result.lang { 160 } else { 48 };
        let cells = [name.to_owned(), result.verdict(), result.printed.clone(), clip(meaning, shown)];
        Row { cells, is_refusal: result.reason.is_some() }
    })
}

/// Each version that `--programs` prints: its title, its text, and what we supplied in it.
fn programs(comparison: &Comparison) -> impl Iterator<Item = (String, &str, Option<String>)> {
    comparison.results.iter().filter_map(|result| {
        let title = format!("{}{}", result.lang, if result.encoded.is_some() { ", encoded by us" } else { "" });
        let version = result.encoded.as_deref().unwrap_or(result);
        let supplied =
            (!version.encoding.is_empty()).then(|| format!("Our encoding: {}.", version.encoding.join("; ")));
        Some((title, version.program.as_deref()?, supplied))
    })
}

fn shown_start(input: &str, start: &[(String, String)]) -> String {
    let state = (!start.is_empty()).then(|| format!("the state {}", clip(&mapping(start, false), 200)));
    let input = (!input.is_empty()).then(|| format!("the input `{}`", clip(input, 200)));
    let parts: Vec<_> = input.into_iter().chain(state).collect();
    if parts.is_empty() { "the empty input".to_owned() } else { parts.join(" and ") }
}

/// What a search found, in a paragraph for the top.
fn search_summary(search: &Search, shown: &Comparison) -> String {
    let (count, noun) = search.starts.map_or((search.tried.len() as u64, "input"), |starts| (starts.into(), "start"));
    let tried = format!("Tried {}", counted(count, noun));
    let (causes, shown) = (counted(search.causes.len() as u64, "cause"), shown_start(&shown.input, &shown.start));
    match search.causes.iter().filter(|cause| cause.particular).count() {
        _ if count == 1 && search.starts.is_none() => "There is only the empty input to try.".to_owned(),
        _ if search.causes.is_empty() => format!("{tried}. None shows a difference. The table is for {shown}."),
        0 => format!("{tried}. The only differences found come from how the books read, as on {shown}."),
        _ if search.causes.len() == 1 => format!("{tried} and found {causes} of difference. It shows on {shown}."),
        _ => format!("{tried} and found {causes} of difference. The first shows on {shown}."),
    }
}

/// The causes that a search found on other inputs than the one shown.
fn further_causes(comparison: &Comparison) -> impl Iterator<Item = String> {
    let causes = comparison.search.iter().flat_map(|search| &search.causes);
    causes.filter_map(|Cause { input, start, line, why, other_lines, particular, is_shown, .. }| {
        let is_told = |line: &usize| *is_shown && comparison.partings.iter().any(|parting| parting.line == *line);
        let other_lines: Vec<_> = other_lines.iter().copied().filter(|line| !is_told(line)).collect();
        let likewise = match &other_lines[..] {
            [] => None,
            [other] => Some(format!("line {other}")),
            others => Some(format!("lines {}", listed(others.iter().take(SHOWN_PARTINGS).map(usize::to_string)))),
        };
        let likewise = likewise
            .filter(|_| *particular)
            .map(|lines| format!("What happens at line {line} can also happen at {lines}."));
        if *is_shown {
            return likewise;
        }
        let told = format!("On {}, at line {line}: {why}", shown_start(input, start));
        Some(likewise.iter().fold(told, |told, likewise| format!("{told} {likewise}")))
    })
}

fn notes(comparison: &Comparison, with_programs: bool) -> impl Iterator<Item = String> {
    let more = comparison.partings.len().checked_sub(SHOWN_PARTINGS).filter(|&more| more > 0);
    let more = more.map(|more| format!("`--json` lists {}.", counted(more as u64, "more parting")));
    let supplied: Vec<_> = comparison.results.iter().filter(|result| !result.encoding.is_empty()).collect();
    let mut ours = Vec::new();
    if comparison.results.iter().any(|result| result.encoded.is_some()) {
        ours.push(format!("An `encoded` row is our rewriting, made to keep the meaning in {}.", comparison.lang));
    }
    if !with_programs && !supplied.is_empty() {
        ours.push(format!(
            "`--programs` shows what we supplied for {}.",
            listed(supplied.iter().map(|result| result.lang))
        ));
    }
    more.into_iter().chain(comparison.notes.iter().cloned()).chain((!ours.is_empty()).then(|| ours.join(" ")))
}
