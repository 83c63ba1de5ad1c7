//! The facts about this book that the rest of Denote uses.

use denote_dialect::{ATOM, Book, Conventions, Keeps, Operator, Spelling, Truth};
use denote_kernel::{InputForm, Relation};

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "marcotty",
    aliases: &["core"],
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
    spelling,
    conventions: |_| Conventions { truth: Truth::ConditionsOnly, division: None, lazy_connectives: false },
};

fn spelling(operator: Operator) -> Option<Spelling> {
    let usual = operator.usual();
    let between_factors = |text| Some(Spelling { text, left: ATOM, right: ATOM, ..usual });
    match operator {
        Operator::Add | Operator::Subtract | Operator::Multiply => Some(usual),
        Operator::Compare(Relation::LessOrEqual) => between_factors("≤"),
        Operator::Compare(Relation::GreaterOrEqual) => between_factors("≥"),
        Operator::Compare(Relation::NotEqual) => between_factors("≠"),
        Operator::Compare(_) => between_factors(usual.text),
        _ => None,
    }
}
