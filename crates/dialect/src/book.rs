//! The facts about a book that code outside its crate may use.

use denote_kernel::{InputForm, Reading, Rule, Settings};
use denote_syntax::Vocabulary;

use crate::{Operator, Spelling};

pub struct Book {
    /// The name for `--lang`, and the extension of its files.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub title: &'static str,
    pub rules: &'static [&'static Rule],
    pub readings: &'static [Reading],
    pub errors: &'static [ErrorKind],
    /// The equation that gives a whole program its meaning.
    pub program_rule: &'static Rule,
    /// The productions that group operators.
    pub grouping_rule: &'static Rule,
    pub vocabulary: &'static Vocabulary,
    pub input: InputForm,
    /// A variable must be declared before it can have a value, so none can be given one at the start.
    pub declares: bool,
    pub keeps: Keeps,
    /// How the book writes an operator, if it has it.
    pub spelling: fn(Operator) -> Option<Spelling>,
    pub conventions: fn(&Settings) -> Conventions,
}

impl Book {
    pub fn rule(&self, id: &str) -> Option<&'static Rule> {
        self.rules.iter().copied().find(|rule| rule.id == id)
    }

    /// The names that `--reading` takes for this book.
    pub fn alternatives(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.readings.iter().filter_map(|reading| Some(reading.alternative?.0))
    }

    pub fn readings_of(&self, rule: &'static Rule) -> impl Iterator<Item = &'static Reading> + use<> {
        self.readings.iter().filter(|reading| reading.rules.iter().any(|touched| touched.id == rule.id))
    }

    pub fn has(&self, operator: Operator) -> bool {
        (self.spelling)(operator).is_some()
    }
}

pub struct ErrorKind {
    pub kind: &'static str,
    pub when: &'static str,
    /// The source does not have this error: it is our reading or our reconstruction.
    pub ours: bool,
}

/// What is part of a program's meaning.
pub struct Keeps {
    pub output: bool,
    /// Also before an error or a divergence.
    pub output_of_any_run: bool,
    pub variables: bool,
}

/// The choices on which the meaning of the same operators depends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conventions {
    pub truth: Truth,
    pub division: Option<Division>,
    /// `and` and `or` skip a right operand that cannot change the result.
    pub lazy_connectives: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// Truth values are numbers, and all but 0 are true.
    NonZero,
    /// Truth values are numbers, and only 1 is true.
    OnlyOne,
    /// Truth values are values of a sort of their own.
    Boolean,
    /// The grammar has conditions, but no variable can hold one.
    ConditionsOnly,
}

impl Truth {
    pub fn is_numeric(self) -> bool {
        matches!(self, Truth::NonZero | Truth::OnlyOne)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    Truncating,
    Floor,
    Decimal,
}
