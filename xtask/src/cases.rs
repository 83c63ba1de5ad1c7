//! Conformance cases, each tied to the crate of its book. [`denote_cases`] runs them on any dialect.

use std::path::Path;

use anyhow::Result;
use denote::Lang;
use denote::internal::dialect;
pub use denote_cases::DEFAULT_STEPS;
use denote_cases::Entry;
use denote_dialect::Book;

#[derive(Clone)]
pub struct Case {
    pub lang: Lang,
    pub id: String,
    pub entry: Entry,
}

/// The project's own cases.
pub fn built_in() -> Result<Vec<Case>> {
    let each = Lang::ALL.iter().map(|&lang| denote_cases::built_in(lang.name(), dialect(lang).book()));
    each.collect::<Result<Vec<_>>>()?.into_iter().flatten().map(Case::tied).collect()
}

pub fn load(path: &Path) -> Result<Vec<Case>> {
    denote_cases::load(path, &|name| Ok(dialect(name.parse()?).book()))?.into_iter().map(Case::tied).collect()
}

impl Case {
    fn tied(case: denote_cases::Case) -> Result<Case> {
        Ok(Case { lang: case.lang.parse()?, id: case.id, entry: case.entry })
    }

    /// The case, free to run on any dialect.
    pub fn untied(&self) -> denote_cases::Case {
        denote_cases::Case { lang: self.lang.name().to_owned(), id: self.id.clone(), entry: self.entry.clone() }
    }

    pub fn book(&self) -> &'static Book {
        dialect(self.lang).book()
    }

    /// A readable account of how the crate's run differs from the case, if it does.
    pub fn failure(&self) -> Result<Option<String>> {
        self.untied().failure(dialect(self.lang))
    }
}
