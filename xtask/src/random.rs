//! Random programs, as cases for the crates.

use std::ops::Deref;

use anyhow::Result;
use denote::Lang;
use denote_cases::Derivation;

use crate::cases::Case;

pub struct Grammar(Lang, denote_cases::Grammar);

impl Grammar {
    pub fn load(lang: Lang) -> Result<Grammar> {
        Ok(Grammar(lang, denote_cases::Grammar::load(lang.name())?))
    }

    /// A case with no expectation yet.
    pub fn case(&self, derivation: &Derivation, name: String) -> Case {
        let case = self.1.case(derivation, name);
        Case { lang: self.0, id: case.id, entry: case.entry }
    }
}

impl Deref for Grammar {
    type Target = denote_cases::Grammar;

    fn deref(&self) -> &denote_cases::Grammar {
        &self.1
    }
}
