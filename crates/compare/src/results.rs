//! Each book's row of the table.

use std::collections::HashSet;

use denote_dialect::common::Inexpressible;
use denote_dialect::quoted;
use denote_kernel::notation::clip;
use denote_syntax::Lines;

use crate::report::{BookResult, Problem};
use crate::side::Side;

const SHOWN_ITEMS: usize = 8;
const SHOWN_CHARACTERS: usize = 60;

pub fn inexpressible(lang: &'static str, lacking: &Inexpressible, lines: &Lines) -> BookResult {
    let line = lines.line(lacking.span.start);
    let reason = Some(format!("cannot express {} (line {line})", lacking.construct));
    BookResult { lang, outcome: "inexpressible", reason, line: Some(line), ..BookResult::default() }
}

pub fn result(side: &Side) -> BookResult {
    let (ending, written) = (&side.ending, &side.version.written);
    let store = match side.version.tree.filter(|_| !side.version.is_source()) {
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
    let error = ending.problem.as_ref();
    let mut result = BookResult {
        lang: side.book().name,
        outcome: ending.outcome.name(),
        program: Some(written.text.clone()),
        values: side.record.values.clone(),
        texts: side.record.texts.clone(),
        meaning: ending.meaning.clone(),
        store,
        error: error.map(|problem| Problem { kind: problem.kind.clone(), message: problem.message.clone() }),
        infinite: ending.infinite,
        encoding: written.notes.clone(),
        ..BookResult::default()
    };
    result.printed = printed(&result, false);
    result
}

/// White space is left out of the table, unless it is all that tells two runs apart.
pub fn show_telling_white_space(results: &mut [BookResult]) {
    let finished = || results.iter().filter(|result| result.outcome == "finished");
    if finished().any(|a| finished().any(|b| a.values == b.values && a.printed == b.printed && a.texts != b.texts)) {
        for result in results {
            result.printed = printed(result, true);
        }
    }
}

pub fn printed(result: &BookResult, with_white_space: bool) -> String {
    let mut texts = result.texts.iter().filter(|text| with_white_space || !text.text.trim().is_empty()).peekable();
    let items = (0..=result.values.len()).flat_map(|index| {
        let text = texts.next_if(|text| text.after == index).map(|text| quoted(&clip(&text.text, SHOWN_CHARACTERS)));
        text.into_iter().chain(result.values.get(index).map(|value| clip(value, SHOWN_CHARACTERS)))
    });
    let mut items: Vec<_> = items.take(SHOWN_ITEMS + 1).collect();
    if items.len() > SHOWN_ITEMS || result.infinite {
        items.truncate(SHOWN_ITEMS);
        items.push("…".to_owned());
    } else if !items.is_empty() && ["diverges", "limit"].contains(&result.outcome) {
        // We stopped the run, which may or may not have written more.
        items.push("(so far)".to_owned());
    }
    items.join(" ")
}
