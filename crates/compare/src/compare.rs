//! Runs one program under every book, and sets the meanings side by side.

use std::collections::HashSet;

use denote_dialect::common::{self, Inexpressible};
use denote_dialect::{Dialect, Marks, Source, Written};
use denote_kernel::{Halt, InputForm, Limit, Settings, Span};
use denote_syntax::Lines;

use crate::input::SharedInput;
use crate::parting::{Parting, first_parting, over_all, over_output};
use crate::report::{BookResult, Cause, Comparison, Difference};
use crate::side::{Side, Version};
use crate::translate::rewrite;

pub fn compare(source: Source, dialects: &[&'static dyn Dialect], input_text: &str) -> Result<Comparison, Halt> {
    let (home, lines) = (source.dialect.book(), Lines::new(source.text));
    source.settings.may_go_on()?;
    let input = SharedInput::new(input_text, home.input)?;
    let common = source.program.to_common();

    let (mut results, mut sides) = (Vec::new(), Vec::new());
    for &dialect in dialects {
        let (book, own) = (dialect.book(), (dialect.book().name == home.name).then_some(source.program));
        let written = match (&common, own) {
            (_, Some(_)) => Ok(as_written(source.text, common.as_ref().ok())),
            (Ok(program), None) => rewrite(program, dialect, source.settings, true, &input.built_in),
            (Err(lacking), None) => Err(lacking.clone()),
        };
        let written = match written {
            Ok(written) => written,
            Err(lacking) => {
                results.push(inexpressible(book.name, &lacking, &lines));
                continue;
            }
        };
        let output_variable = written.output_variable.clone();
        let settings =
            Settings { strict: false, stop_at_infinite_answer: true, output_variable, ..source.settings.clone() };
        let side = Version { dialect, written, own, settings, input: input.for_form(book.input) }.run()?;
        if side.ending.limit == Some(Limit::Interrupted) {
            return Err(Limit::Interrupted.into());
        }
        results.push(result(&side, common.as_ref().ok()));
        sides.push(side);
    }

    let mut notes = general_notes(common.as_ref().ok(), &input, &sides, &lines);
    sides.retain(|side| !side.failed_in_encoding());
    sides.sort_by_key(|side| !side.version.is_source());
    let differences = differences(source.text, &sides, &lines, &mut notes)?;
    let conclusive = results.iter().all(|result| result.outcome != "limit" || result.infinite);
    Ok(Comparison {
        verdict: verdict(differences.is_empty(), conclusive, &results),
        lang: home.name,
        input: input_text.to_owned(),
        agree: differences.is_empty(),
        conclusive,
        results,
        differences,
        notes,
        search: None,
    })
}

fn verdict(agree: bool, conclusive: bool, results: &[BookResult]) -> String {
    match results.iter().filter(|result| result.compared).count() {
        _ if !agree => "The books disagree.".to_owned(),
        ..2 => "There is nothing to compare.".to_owned(),
        _ if !conclusive => "No difference shows within the limits.".to_owned(),
        count if count == results.len() => "All the books agree.".to_owned(),
        count => format!("The {count} books that can be compared agree."),
    }
}

/// The user's own text, as the version for its own book.
fn as_written(text: &str, common: Option<&common::Program>) -> Written {
    let names = common.iter().flat_map(|program| &program.names).map(ToString::to_string).collect();
    Written {
        text: text.to_owned(),
        marks: common.map(Marks::identity).unwrap_or_default(),
        names,
        ..Written::default()
    }
}

fn inexpressible(lang: &'static str, lacking: &Inexpressible, lines: &Lines) -> BookResult {
    let line = lines.line(lacking.span.start);
    let reason = Some(format!("cannot express {} (line {line})", lacking.construct));
    BookResult { lang, outcome: "inexpressible", reason, line: Some(line), ..BookResult::default() }
}

fn result(side: &Side, common: Option<&common::Program>) -> BookResult {
    let (ending, written) = (&side.ending, &side.version.written);
    let store = match common.filter(|_| !side.version.is_source()) {
        None => ending.store.clone(),
        Some(program) => {
            // The user's own spelling, unless two declarations share it.
            let mut seen = HashSet::new();
            let names = program
                .names
                .iter()
                .zip(&written.names)
                .map(|(own, here)| if seen.insert(own) { own.to_string() } else { here.clone() });
            names.zip(side.variables()).map(|(name, value)| (name, value.map(str::to_owned))).collect()
        }
    };
    BookResult {
        lang: side.book().name,
        outcome: ending.outcome.name(),
        program: Some(written.text.clone()),
        values: side.record.values.clone(),
        meaning: ending.meaning.clone(),
        store,
        error: ending
            .problem
            .as_ref()
            .map(|problem| Cause { kind: problem.kind.clone(), message: problem.message.clone() }),
        infinite: ending.infinite,
        compared: !side.failed_in_encoding(),
        encoding: written.notes.clone(),
        ..BookResult::default()
    }
}

fn general_notes(common: Option<&common::Program>, input: &SharedInput, sides: &[Side], lines: &Lines) -> Vec<String> {
    let named = |is: fn(&Side) -> bool| {
        let names: Vec<_> = sides.iter().filter(|side| is(side)).map(|side| side.book().name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    let dropped = common.and_then(|program| program.dropped_text);
    let reads =
        common.is_some_and(common::Program::reads) && sides.iter().any(|side| side.book().input == InputForm::Integers);
    let notes = [
        dropped.map(|span| {
            format!(
                "Printed text (line {}) is dropped in the other books; only numbers are compared.",
                lines.line(span.start)
            )
        }),
        input
            .extracted
            .as_ref()
            .filter(|_| reads)
            .map(|_| "The input is not a list of integers, so the other books get the numbers in it.".to_owned()),
        named(|side| side.failed_in_encoding()).map(|names| {
            format!("Not compared, since the error comes from our encoding of the input, which ran out: {names}.")
        }),
        named(|side| side.is_unknown())
            .map(|names| format!("A limit was reached, so the meaning is unknown: {names}.")),
        (sides.len() < 2).then(|| "No other book can express this program, so there is nothing to compare.".to_owned()),
    ];
    notes.into_iter().flatten().collect()
}

/// `sides` has the source first. Two other books are set against each other only if neither differs from it.
fn differences(text: &str, sides: &[Side], lines: &Lines, notes: &mut Vec<String>) -> Result<Vec<Difference>, Halt> {
    let mut found: Vec<Difference> = Vec::new();
    let mut explained = vec![false; sides.len()];
    for (i, j) in (0..sides.len()).flat_map(|i| (i + 1..sides.len()).map(move |j| (i, j))) {
        let pair = [&sides[i], &sides[j]];
        let unknown = pair.iter().filter(|side| side.is_unknown()).count();
        let disagree = unknown < 2 && pair[0].disagrees_with(pair[1]);
        if explained[i] || explained[j] || (i > 0 && !disagree) {
            continue;
        }
        // A run that was cut short differs from another only if the two part before the cut.
        let certain = disagree && unknown == 0;
        let parting = match over_output(pair).filter(|_| certain) {
            None => first_parting(text, pair)?,
            found => found,
        };
        let Some(parting) = parting.or_else(|| certain.then(|| over_all(pair))) else { continue };
        if disagree {
            explained[j] = true;
            found.push(difference(parting, pair, lines, &found));
        } else {
            let effect = if unknown == 0 { ", with no effect on the meanings" } else { "" };
            notes.push(format!("The runs part at line {}{effect}: {}", lines.line(parting.span.start), parting.why));
        }
    }
    Ok(found)
}

fn difference(parting: Parting, sides: [&Side; 2], lines: &Lines, earlier: &[Difference]) -> Difference {
    let ((line, column), range) = (lines.position(parting.span.start), lines.character_range(parting.span));
    let langs = sides.map(|side| side.book().name);
    let same = |other: &Difference| {
        (other.langs[0], other.range, other.cause, &other.second_did)
            == (langs[0], range, parting.cause, &parting.second_did)
    };
    Difference {
        line,
        column,
        range,
        langs,
        rules: parting.rules.map(|rule| rule.id),
        ranges: sides.map(|side| {
            if side.version.is_source() { Some(range) } else { lines_with(parting.span, &side.version.written) }
        }),
        visit: parting
            .visit
            .filter(|_| sides[0].version.is_source())
            .map(|(focus, visit)| (lines.characters(focus.start), visit)),
        cause: parting.cause,
        why: parting.why,
        same_as: earlier.iter().position(same),
        second_did: parting.second_did,
    }
}

/// The line of a translation that has the user's phrase at `span`, without its indentation.
fn lines_with(span: Span, written: &Written) -> Option<[usize; 2]> {
    let marks = written.marks.statements.iter().chain(written.marks.expressions.iter());
    let offset = marks.filter(|(_, mark)| mark.span == span).map(|(offset, _)| offset).min()?;
    let lines = Lines::new(&written.text);
    let line = lines.range(lines.line(offset));
    let start = line.end - written.text[line.clone()].trim_start().len();
    Some(lines.character_range(Span::new(start as u32, line.end as u32)))
}
