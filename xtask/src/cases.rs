//! Conformance cases: their format, and the check of one against Denote.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use denote::internal::dialect;
use denote::{Lang, Report};
use denote_dialect::Book;
use denote_syntax::did_you_mean;
use pretty_assertions::StrComparison;
use serde::{Deserialize, Serialize};

use crate::{read_toml, root, toml_files};

/// So that a mistaken case fails rather than hangs.
pub const DEFAULT_STEPS: u64 = 1_000_000;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct File {
    lang: String,
    case: Vec<Entry>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub name: String,
    /// The equations and readings that the case tests.
    pub rules: Vec<String>,
    pub program: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub input: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
    #[serde(default, skip_serializing)]
    pub strict: bool,
    pub max_steps: Option<u64>,
    /// It uses a form that is ours and not the book's.
    #[serde(default, skip_serializing)]
    pub ours: bool,
    pub expect: Expect,
}

/// Only the fields that are given are checked.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Expect {
    pub outcome: String,
    pub kind: Option<String>,
    pub output: Option<String>,
    pub steps: Option<u64>,
    pub meaning: Option<String>,
    /// The variables that have a value.
    pub store: Option<BTreeMap<String, Written>>,
}

/// A value as the book shows it. A small number or a Boolean needs no quotes.
#[derive(Clone, Deserialize, Serialize)]
#[serde(untagged, expecting = "a value in quotes, a whole number or a Boolean")]
pub enum Written {
    Text(String),
    Integer(i64),
    Truth(bool),
}

#[derive(Clone)]
pub struct Case {
    pub lang: Lang,
    /// `lang/file/name`.
    pub id: String,
    pub entry: Entry,
}

/// The project's own cases.
pub fn built_in() -> Result<Vec<Case>> {
    let each: Result<Vec<_>> =
        Lang::ALL.iter().map(|lang| load(&root().join("conformance").join(lang.name()))).collect();
    Ok(each?.concat())
}

pub fn load(path: &Path) -> Result<Vec<Case>> {
    let (mut cases, mut ids) = (Vec::new(), HashSet::new());
    for path in toml_files(path)? {
        let file: File = read_toml(&path)?;
        let lang: Lang = file.lang.parse().with_context(|| path.display().to_string())?;
        for entry in file.case {
            let id = format!("{lang}/{}/{}", path.file_stem().unwrap_or_default().display(), entry.name);
            let (place, unique) =
                (format!("{}, case `{}`", path.display(), entry.name), ids.insert((path.clone(), id.clone())));
            ensure!(unique, "{place}: another case has this name");
            let case = Case { lang, id, entry };
            case.validate().context(place)?;
            cases.push(case);
        }
    }
    Ok(cases)
}

impl Expect {
    /// Every field, as `report` has it.
    pub fn of(report: &Report) -> Expect {
        let store = report.store.iter().filter_map(|(name, value)| Some((name.clone(), Written::Text(value.clone()?))));
        Expect {
            outcome: report.outcome.name().to_owned(),
            kind: report.error.as_ref().map(|error| error.kind.clone()),
            output: Some(report.output.clone()),
            steps: Some(report.steps),
            meaning: report.meaning.clone(),
            store: Some(store.collect()),
        }
    }

    /// A line for each field that `wanted` has.
    fn lines(&self, wanted: &Expect) -> String {
        let value = |(name, value): (&String, &Written)| match value {
            Written::Text(text) => format!("{name} = {text}"),
            Written::Integer(n) => format!("{name} = {n}"),
            Written::Truth(truth) => format!("{name} = {truth}"),
        };
        let fields = |expect: &Expect| {
            [
                ("outcome", Some(expect.outcome.clone())),
                ("kind", expect.kind.clone()),
                ("output", expect.output.as_ref().map(|output| format!("{output:?}"))),
                ("steps", expect.steps.map(|steps| steps.to_string())),
                ("meaning", expect.meaning.clone()),
                ("store", expect.store.as_ref().map(|store| store.iter().map(value).collect::<Vec<_>>().join(", "))),
            ]
        };
        let given = fields(self).into_iter().zip(fields(wanted)).filter(|(_, (_, wanted))| wanted.is_some());
        given.map(|((name, value), _)| format!("{name}: {}\n", value.as_deref().unwrap_or("none"))).collect()
    }
}

impl Case {
    pub fn book(&self) -> &'static Book {
        dialect(self.lang).book()
    }

    fn validate(&self) -> Result<()> {
        const OUTCOMES: [&str; 5] = ["finished", "error", "rejected", "diverges", "limit"];
        let (book, entry) = (self.book(), &self.entry);
        ensure!(
            OUTCOMES.contains(&entry.expect.outcome.as_str()),
            "the outcome must be one of {}",
            OUTCOMES.join(", ")
        );
        ensure!(
            !entry.rules.is_empty(),
            "`rules` must name an equation; `denote rules --lang {}` lists them",
            book.name
        );
        let ids = || book.rules.iter().map(|rule| rule.id).chain(book.readings.iter().map(|reading| reading.id));
        if let Some(unknown) = entry.rules.iter().find(|named| ids().all(|id| id != *named)) {
            let hint = did_you_mean(unknown, ids())
                .unwrap_or_else(|| format!("`denote rules --lang {}` lists them", book.name));
            bail!("{} has no equation or reading `{unknown}`; {hint}", book.name);
        }
        denote::internal::validate_readings(&[dialect(self.lang)], &entry.readings)?;
        if !entry.input.is_empty() {
            denote::internal::validate_input(book, &entry.input)?;
        }
        Ok(())
    }

    pub fn options(&self) -> denote::Options {
        let entry = &self.entry;
        let options = denote::Options::new().strict(entry.strict).max_steps(entry.max_steps.unwrap_or(DEFAULT_STEPS));
        let options = entry.readings.iter().fold(options, denote::Options::reading);
        if entry.input.is_empty() { options } else { options.input(&entry.input) }
    }

    /// A readable account of how Denote's run differs from the case, if it does.
    pub fn failure(&self) -> Result<Option<String>> {
        let (entry, report) = (&self.entry, denote::run(self.lang, &self.entry.program, &self.options())?);
        let (expected, actual) = (entry.expect.lines(&entry.expect), Expect::of(&report).lines(&entry.expect));
        let message = report.error.map(|error| format!("message: {}\n", error.message)).unwrap_or_default();
        let diff = StrComparison::new(&expected, &actual).to_string();
        let diff = diff.split_once('\n').map_or("", |(_, lines)| lines);
        Ok((expected != actual).then(|| format!("{}{message}< expected, > actual\n{diff}", self.describe())))
    }

    pub fn describe(&self) -> String {
        let input =
            if self.entry.input.is_empty() { String::new() } else { format!("input: {:?}\n", self.entry.input) };
        format!(
            "rules: {}\nprogram:\n    {}\n{input}",
            self.entry.rules.join(", "),
            self.entry.program.trim_end().replace('\n', "\n    ")
        )
    }

    /// The case as a file of its own.
    pub fn to_toml(&self) -> Result<String> {
        Ok(toml::to_string(&File { lang: self.lang.name().to_owned(), case: vec![self.entry.clone()] })?)
    }
}
