//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Keeps, Operator, Truth};
use denote_kernel::InputForm;

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "allison",
    aliases: &[],
    title: rules::TITLE,
    rules: rules::ALL_RULES,
    readings: rules::READINGS,
    errors: rules::ERRORS,
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::None,
    declares: true,
    keeps: Keeps { output: true, output_of_any_run: true, variables: false },
    spelling: |operator| {
        matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Compare(_))
            .then(|| operator.usual())
    },
    conventions: |_| Conventions { truth: Truth::OnlyOne, division: None, lazy_connectives: false },
};
