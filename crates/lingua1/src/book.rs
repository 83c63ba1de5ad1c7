//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, Keeps, Operator, Truth};
use denote_kernel::InputForm;

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "lingua1",
    aliases: &["lingua"],
    title: rules::TITLE,
    rules: rules::ALL_RULES,
    readings: rules::READINGS,
    errors: rules::ERRORS,
    program_rule: &rules::CREATE_PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::None,
    declares: true,
    keeps: Keeps { output: false, output_of_any_run: false, variables: true },
    spelling: |operator| (operator != Operator::Remainder).then(|| operator.usual()),
    conventions: |_| Conventions { truth: Truth::Boolean, division: Some(Division::Decimal), lazy_connectives: true },
};
