//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, Keeps, Truth};
use denote_kernel::InputForm;

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "ghezzi",
    aliases: &[],
    title: rules::TITLE,
    rules: rules::ALL_RULES,
    readings: rules::READINGS,
    errors: rules::ERRORS,
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::Integers,
    declares: false,
    keeps: Keeps { output: true, output_of_any_run: false, variables: false },
    spelling: |operator| Some(operator.usual()),
    conventions: |_| Conventions {
        truth: Truth::ConditionsOnly,
        division: Some(Division::Truncating),
        lazy_connectives: false,
    },
};
