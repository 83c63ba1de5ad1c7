//! `cargo xtask conformance`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use denote::Lang;
use denote::internal::{Engine, book_names};

use crate::cases::Case;
use crate::suite::Suite;
use crate::{against, coverage, differences, mutants, say};

#[derive(Args)]
pub struct Options {
    /// Run only the cases whose id or rules contain this
    pub filter: Option<String>,
    /// Run only this book's cases; a FILE.den gets those of the book that it is or extends
    #[arg(long = "lang", value_name = "L")]
    book: Option<String>,
    /// The dialect that `--lang` names, for `--against`.
    #[arg(skip)]
    pub lang: Option<Lang>,
    /// Take the cases from this folder or file, and not from conformance/
    #[arg(long, value_name = "DIR")]
    pub cases: Option<PathBuf>,
    /// Also report the equations and branches that the cases apply, and fail unless they are all
    #[arg(long, conflicts_with = "against")]
    pub coverage: bool,
    /// Also change each equation in small ways, and fail unless a case notices each change
    #[arg(long, conflicts_with = "against")]
    pub mutants: bool,
    #[command(flatten)]
    pub grading: against::Options,
}

impl Options {
    fn selects<'r>(&self, id: &str, mut rules: impl Iterator<Item = &'r String>) -> bool {
        self.filter.as_ref().is_none_or(|filter| id.contains(filter) || rules.any(|rule| rule.contains(filter)))
    }

    /// The books that have a selected case.
    fn suites(&self) -> Result<Vec<Suite>> {
        let (books, mut suites) =
            (self.book.as_deref().map_or_else(|| book_names().collect(), |book| vec![book]), vec![]);
        for book in books {
            let mut suite = Suite::of(book, self.cases.as_deref())?;
            ensure!(
                !suite.cases.is_empty() || suite.file.is_none() || self.cases.is_some(),
                "{book} extends no built-in book, so it has no cases; give it some with --cases"
            );
            suite.cases.retain(|case| self.selects(&case.id, case.entry.rules.iter()));
            suites.extend((!suite.cases.is_empty()).then_some(suite));
        }
        Ok(suites)
    }

    pub(crate) fn selected_cases(&self) -> Result<Vec<Case>> {
        let mut selected = Vec::new();
        for Suite { engine, cases, .. } in self.suites()? {
            let Engine::Crate(lang) = engine else { bail!("--against needs --lang with one of the five dialects") };
            selected.extend(cases.into_iter().map(|case| Case { lang, case }));
        }
        Ok(selected)
    }
}

/// Whether everything passed.
pub fn run(mut options: Options) -> Result<bool> {
    if options.grading.against.is_some() {
        let lang = options.book.as_deref().map(str::parse).transpose();
        options.lang = lang.context("--against is for the five dialects, and `denote grade` for any book")?;
        return against::grade(&options);
    }
    let suites = options.suites()?;
    let across_books = options.book.is_none() && options.cases.is_none();
    let mut differences = if across_books { differences::load()? } else { Vec::new() };
    differences.retain(|case| options.selects(&case.id(), case.rules.iter()));
    let count = suites.iter().map(|suite| suite.cases.len()).sum::<usize>() + differences.len();
    ensure!(count > 0, "no case matches the selection");

    let results = suites
        .iter()
        .flat_map(|suite| suite.cases.iter().map(|case| (case.id.clone(), suite.failure(case))))
        .chain(differences.iter().map(|case| (case.id(), case.failure())));
    let mut failed = 0;
    for (id, failure) in results {
        if let Some(account) = failure.context(id.clone())? {
            failed += 1;
            say(&format!("FAILED {id}\n{account}"))?;
        }
    }
    let mut is_thorough = true;
    let mut report = |suite: &Suite, summary: String, gaps: Vec<String>| {
        is_thorough &= gaps.is_empty();
        say(&format!("{:8}  {summary}", suite.name()))?;
        gaps.iter().try_for_each(|gap| say(&format!("  {gap}")))
    };
    for suite in suites.iter().filter(|_| options.coverage) {
        let coverage::Coverage { summary, missing } = coverage::coverage(suite)?;
        report(suite, summary, missing)?;
    }
    let mut refusals = mutants::Refusals::default();
    // A case that fails already would seem to notice every change.
    for suite in suites.iter().filter(|_| options.mutants && failed == 0) {
        let tally = mutants::hunt(suite)?;
        report(suite, tally.summary(), tally.gaps)?;
        tally.refusals.by_family().iter().try_for_each(|line| say(&format!("{:8}  {line}", "")))?;
        refusals.add(&tally.refusals);
    }
    if options.mutants && failed == 0 {
        refusals.by_kind().iter().try_for_each(|line| say(&format!("{:8}  {line}", "total")))?;
    }
    say(&format!("{} passed, {failed} failed", count - failed))?;
    Ok(failed == 0 && is_thorough)
}
