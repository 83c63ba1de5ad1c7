//! A book with its conformance cases, which run on each engine that it has.

use std::path::Path;

use anyhow::{Context, Result};
use denote::internal::{Engine, book_names};
use denote_cases::Case;
use denote_definition::Definition;
use denote_kernel::with_deep_stack;

pub struct Suite {
    pub engine: Engine<'static>,
    /// Where its definition is, unless that is built in.
    pub file: Option<String>,
    pub cases: Vec<Case>,
}

fn read(path: &Path) -> Result<String> {
    let text = || -> Result<String> { Ok(denote::decode(&std::fs::read(path)?)?) };
    text().with_context(|| format!("cannot read {}", path.display()))
}

/// Loads `text` as the file called `name`, beside which is any that it extends.
pub fn load(name: &str, text: &str) -> Result<Definition> {
    Ok(with_deep_stack(|| Definition::load(name, text, &|base| read(base).map_err(|why| format!("{why:#}"))))??)
}

fn named(name: &str) -> Result<Engine<'static>> {
    Ok(with_deep_stack(|| Engine::named(name))??)
}

impl Suite {
    /// Every book, with the project's own cases.
    pub fn built_in() -> Result<Vec<Suite>> {
        book_names().map(|name| Suite::of(name, None)).collect()
    }

    /// `book` is a name or a `.den` file. The cases are the project's own, unless a folder or a file is given.
    pub fn of(book: &str, given: Option<&Path>) -> Result<Suite> {
        let file = book.to_lowercase().ends_with(".den").then(|| book.to_owned());
        let engine = match &file {
            Some(file) => Engine::Equations(Box::leak(Box::new(load(file, &read(Path::new(file))?)?))),
            None => named(book)?,
        };
        let own = engine.book();
        // A rule's id starts with the book whose file has it, which tells what this one extends.
        let is_base = |name: &str| own.rules.iter().any(|rule| rule.id.split('.').next() == Some(name));
        let mut cases = Vec::new();
        if let Some(path) = given {
            cases = denote_cases::load(path, &|name| Ok(if name == own.name { own } else { named(name)?.book() }))?;
            cases.retain(|case| case.lang == own.name || is_base(&case.lang));
        }
        for name in book_names().filter(|name| given.is_none() && is_base(name)) {
            cases.extend(denote_cases::built_in(name, named(name)?.book())?);
        }
        Ok(Suite { engine, file, cases })
    }

    pub fn name(&self) -> &'static str {
        self.engine.book().name
    }

    pub fn definition(&self) -> Result<&'static Definition> {
        Ok(with_deep_stack(|| self.engine.definition())??)
    }

    /// A readable account of how the runs differ from the case, if one does.
    pub fn failure(&self, case: &Case) -> Result<Option<String>> {
        let on_crate = if let Engine::Crate(_) = self.engine { case.failure(self.engine.dialect())? } else { None };
        Ok(match (on_crate, case.failure(self.definition()?)?) {
            (Some(first), Some(second)) if first == second => Some(format!("on both engines\n{first}")),
            (Some(first), Some(second)) => Some(format!("on the crate\n{first}on the definition\n{second}")),
            (Some(account), None) => Some(format!("on the crate\n{account}")),
            (None, account) => account.map(|account| format!("on the definition\n{account}")),
        })
    }
}
