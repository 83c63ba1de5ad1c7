//! The search for a program whose own book is a definition. It has no common tree, and may start from any state.

use std::collections::BTreeSet;

use denote_definition::Definition;
use denote_dialect::Source;
use denote_equiv::{Options, Refusal, Subject, Witness, equiv};
use denote_kernel::{Halt, Settings};

use crate::compare::{Books, compare_with};
use crate::report::{Cause, Comparison, Finding, Search};

fn compare_from(source: Source, books: &Books, witness: Option<&Witness>) -> Result<Comparison, Halt> {
    let Some(Witness { store, input, .. }) = witness else { return compare_with(source, books, "") };
    let settings = Settings { start: store.clone(), ..source.settings.clone() };
    // A variable of the start state is a name of the parsed program.
    let program = source.dialect.parse(source.text, &settings).ok();
    compare_with(
        Source { settings: &settings, program: program.as_deref().unwrap_or(source.program), ..source },
        books,
        input,
    )
}

fn causes_in(comparison: &Comparison, is_shown: bool) -> impl Iterator<Item = Cause> {
    comparison.differences.iter().map(move |difference| Cause { is_shown, ..Cause::of(difference, comparison) })
}

pub(crate) fn search_starts(source: Source, own: &Definition, books: &Books) -> Result<Comparison, Halt> {
    let mut options = Options::default();
    (options.max_steps, options.settings) = (source.settings.limits.steps, source.settings.clone());
    let (mut witnesses, mut inputs, mut trials) = (Vec::new(), BTreeSet::new(), 0);
    for variant in books.variants {
        let subjects =
            [own, variant.definition].map(|definition| Subject { dialect: definition, definition, text: source.text });
        match equiv(subjects, &options) {
            Ok(found) => {
                trials = trials.max(found.tried);
                inputs.extend(found.inputs);
                witnesses.extend(found.witness);
            }
            // The table tells of these.
            Err(Refusal::Fault(_, _, witness)) => witnesses.push(*witness),
            Err(Refusal::Rejected(..)) => {}
            Err(Refusal::Halted(halt)) => return Err(halt),
        }
    }
    // The book's own start comes first, and is shown if nothing else is.
    let mut shown = compare_from(source, books, None)?;
    let (mut causes, mut others) = (Vec::from_iter(causes_in(&shown, true)), Vec::new());
    inputs.insert(String::new());
    for witness in &witnesses {
        let (comparison, is_shown) = (compare_from(source, books, Some(witness))?, causes.is_empty());
        inputs.insert(witness.input.clone());
        for cause in causes_in(&comparison, is_shown) {
            if causes.iter().all(|known| known.rules != cause.rules) {
                let finding = || Finding { input: cause.input.clone(), line: cause.line, why: cause.why.clone() };
                others.extend((!is_shown).then(finding));
                causes.push(cause);
            }
        }
        if is_shown {
            shown = comparison;
        }
    }
    let (tried, found) = (inputs.into_iter().collect(), causes.first().map(|cause| cause.input.clone()));
    Ok(Comparison { search: Some(Search { tried, starts: Some(trials.max(1)), found, others, causes }), ..shown })
}
