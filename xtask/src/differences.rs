//! Cross-book cases: one for each point on which the books differ.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, anyhow};
use denote::Lang;
use denote::internal::{DIALECTS, dialect};
use denote_cases::DEFAULT_STEPS;
use denote_compare::Comparison;
use denote_dialect::Source;
use denote_kernel::{Settings, with_deep_stack};
use pretty_assertions::Comparison as Diff;
use serde::Deserialize;

use crate::{read_toml, root, toml_files};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    case: Vec<Difference>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Difference {
    pub name: String,
    pub question: String,
    pub lang: String,
    pub program: String,
    #[serde(default)]
    pub input: String,
    /// Exactly the equations that `compare` holds responsible. With none, the books agree.
    pub rules: BTreeSet<String>,
    expect: BTreeMap<String, Expect>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Expect {
    outcome: String,
    values: Option<Vec<String>>,
}

pub fn load() -> Result<Vec<Difference>> {
    let files: Result<Vec<File>> =
        toml_files(&root().join("conformance/differences"))?.iter().map(|path| read_toml(path)).collect();
    Ok(files?.into_iter().flat_map(|file| file.case).collect())
}

/// Parses `text` and hands it to `work`, on a stack that is deep enough.
pub fn with_source<T: Send>(lang: Lang, text: &str, work: impl FnOnce(Source) -> Result<T> + Send) -> Result<T> {
    with_deep_stack(|| {
        let (dialect, mut settings) = (dialect(lang), Settings::default());
        settings.limits.steps = Some(DEFAULT_STEPS);
        let program = dialect
            .parse(text, &settings)
            .map_err(|rejection| anyhow!("{lang} rejects it: {}\n{text}", rejection.diagnostic.message))?;
        work(Source { dialect, text, program: &*program, settings: &settings })
    })?
}

impl Difference {
    pub fn id(&self) -> String {
        format!("differences/{}", self.name)
    }

    pub fn compare(&self) -> Result<Comparison> {
        with_source(self.lang.parse()?, &self.program, |source| {
            denote_compare::compare(source, DIALECTS, &self.input).map_err(|halt| anyhow!("{}: {halt:?}", self.id()))
        })
    }

    pub fn failure(&self) -> Result<Option<String>> {
        let comparison = self.compare()?;
        let rules: BTreeSet<String> =
            comparison.differences.iter().flat_map(|difference| difference.rules).map(str::to_owned).collect();
        let results = comparison.results.into_iter().map(|result| {
            let values =
                self.expect.get(result.lang).is_some_and(|expect| expect.values.is_some()).then_some(result.values);
            (
                result.lang.to_owned(),
                Expect { outcome: if result.infinite { "infinite" } else { result.outcome }.to_owned(), values },
            )
        });
        let (expected, actual) = ((&self.expect, &self.rules), (&results.collect(), &rules));
        Ok((expected != actual)
            .then(|| format!("{}\nleft is expected, right is actual\n{}", self.program, Diff::new(&expected, &actual))))
    }
}
