//! Shows that the cases depend on the equations: a changed definition that still loads must fail one.

mod edits;

use std::collections::BTreeMap;

use anyhow::Result;
use denote_cases::Case;
use denote_definition::Definition;
use denote_kernel::with_deep_stack;

use crate::suite::{self, Suite};

/// For each built-in book, the mutants that no case can tell from it.
const EQUIVALENT: &str = include_str!("equivalent.toml");

#[derive(Default)]
pub struct Tally {
    pub equations: usize,
    pub caught: usize,
    pub equivalent: usize,
    pub gaps: Vec<String>,
}

impl Tally {
    pub fn summary(&self) -> String {
        let Tally { equations, caught, equivalent, .. } = self;
        format!("{caught} mutants of {equations} equations caught, and {equivalent} known to be equivalent")
    }
}

/// The cases, shortest run first. Each has few steps to spare, since many a mutant never ends.
fn hurried(suite: &Suite) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for mut case in suite.cases.iter().cloned() {
        let steps = case.run(suite.definition()?)?.steps;
        case.entry.max_steps.get_or_insert(2 * steps + 10);
        cases.push((steps, case));
    }
    cases.sort_by_key(|(steps, _)| *steps);
    Ok(cases.into_iter().map(|(_, case)| case).collect())
}

/// A case that notices comes first from then on, as the next mutant is a neighbour.
fn is_noticed(mutant: &Definition, cases: &mut [Case]) -> Result<bool> {
    for at in 0..cases.len() {
        if cases[at].failure(mutant)?.is_some() {
            cases[..=at].rotate_right(1);
            return Ok(true);
        }
    }
    Ok(false)
}

/// Every case must pass on the definition as it is.
pub fn hunt(suite: &Suite) -> Result<Tally> {
    let mut known: BTreeMap<String, Vec<String>> = toml::from_str(EQUIVALENT)?;
    let mut equivalent = known.remove(suite.name()).unwrap_or_default();
    let (text, mut cases, mut tally) = (suite.definition()?.source(), hurried(suite)?, Tally::default());
    let name = suite.file.clone().unwrap_or_else(|| format!("books/{}.den", suite.name()));
    with_deep_stack(|| -> Result<()> {
        for equation in edits::equations(text)? {
            cases.sort_by_key(|case| !case.entry.rules.contains(&equation.id));
            let (caught_before, gaps_before) = (tally.caught, tally.gaps.len());
            let place = |edit: &edits::Edit| format!("{name}:{}", text[..edit.range.start].split('\n').count());
            for edit in &equation.edits {
                let Ok(mutant) = suite::load(&name, &edit.apply(text)) else { continue };
                let shown = edit.show(text);
                if is_noticed(&mutant, &mut cases)? {
                    tally.caught += 1;
                } else if let Some(at) = equivalent.iter().position(|known| shown.contains(known)) {
                    equivalent.remove(at);
                    tally.equivalent += 1;
                } else {
                    tally.gaps.push(format!("{}: no case notices {shown}", place(edit)));
                }
            }
            tally.equations += 1;
            if (tally.caught, tally.gaps.len()) == (caught_before, gaps_before) {
                tally.gaps.push(format!("{}: no mutant of {} is caught", place(&equation.edits[0]), equation.id));
            }
        }
        Ok(())
    })??;
    let stale = equivalent.iter().filter(|_| suite.file.is_none());
    tally.gaps.extend(stale.map(|known| format!("equivalent.toml lists what is no surviving mutant: {known}")));
    Ok(tally)
}
