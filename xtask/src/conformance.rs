//! `cargo xtask conformance`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use denote::Lang;

use crate::cases::{self, Case};
use crate::{against, coverage, differences, say};

#[derive(Args)]
pub struct Options {
    /// Run only the cases whose id or rules contain this
    pub filter: Option<String>,
    /// Run only this dialect's cases
    #[arg(long, value_name = "L")]
    pub lang: Option<Lang>,
    /// Take the cases from this folder or file, and not from conformance/
    #[arg(long, value_name = "DIR")]
    pub cases: Option<PathBuf>,
    /// Also report the equations and branches that the cases apply, and fail unless they are all
    #[arg(long, conflicts_with = "against")]
    pub coverage: bool,
    #[command(flatten)]
    pub grading: against::Options,
}

impl Options {
    fn selects<'r>(&self, id: &str, mut rules: impl Iterator<Item = &'r String>) -> bool {
        self.filter.as_ref().is_none_or(|filter| id.contains(filter) || rules.any(|rule| rule.contains(filter)))
    }

    pub(crate) fn selected_cases(&self) -> Result<Vec<Case>> {
        let mut cases = self.cases.as_deref().map_or_else(cases::built_in, cases::load)?;
        cases.retain(|case| {
            self.lang.is_none_or(|lang| lang == case.lang) && self.selects(&case.id, case.entry.rules.iter())
        });
        Ok(cases)
    }
}

/// Whether everything passed.
pub fn run(options: &Options) -> Result<bool> {
    if options.grading.against.is_some() {
        return against::grade(options);
    }
    let cases = options.selected_cases()?;
    let across_books = options.lang.is_none() && options.cases.is_none();
    let mut differences = if across_books { differences::load()? } else { Vec::new() };
    differences.retain(|case| options.selects(&case.id(), case.rules.iter()));
    ensure!(cases.len() + differences.len() > 0, "no case matches the selection");

    let results = cases
        .iter()
        .map(|case| (case.id.clone(), case.failure()))
        .chain(differences.iter().map(|case| (case.id(), case.failure())));
    let mut failed = 0;
    for (id, failure) in results {
        if let Some(account) = failure.context(id.clone())? {
            failed += 1;
            say(&format!("FAILED {id}\n{account}"))?;
        }
    }
    let mut covered = true;
    for &lang in Lang::ALL.iter().filter(|&&lang| options.coverage && cases.iter().any(|case| case.lang == lang)) {
        let coverage::Coverage { equations, branches, missing } = coverage::coverage(lang, &cases)?;
        say(&format!(
            "{lang:8}  {} of {} equations, {} of {} branches",
            equations.0, equations.1, branches.0, branches.1
        ))?;
        missing.iter().try_for_each(|gap| say(&format!("  {gap}")))?;
        covered &= missing.is_empty();
    }
    say(&format!("{} passed, {failed} failed", cases.len() + differences.len() - failed))?;
    Ok(failed == 0 && covered)
}
