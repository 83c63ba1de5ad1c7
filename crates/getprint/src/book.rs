//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, Keeps, Operator, Spelling, Truth};
use denote_kernel::{InputForm, Relation};

use crate::rules::{self, FLOOR_DIVISION, STRICT_CONNECTIVES};
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "getprint",
    aliases: &[],
    title: rules::TITLE,
    rules: rules::ALL_RULES,
    readings: rules::READINGS,
    errors: rules::ERRORS,
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::Characters,
    declares: false,
    keeps: Keeps { output: true, output_of_any_run: false, variables: true },
    spelling,
    conventions: |settings| Conventions {
        truth: Truth::NonZero,
        division: Some(if settings.reads(FLOOR_DIVISION) { Division::Floor } else { Division::Truncating }),
        lazy_connectives: !settings.reads(STRICT_CONNECTIVES),
    },
};

fn spelling(operator: Operator) -> Option<Spelling> {
    let usual = operator.usual();
    let text = match operator {
        Operator::Compare(Relation::Equal) => "==",
        Operator::Compare(Relation::NotEqual) => "!=",
        Operator::Remainder => "%",
        _ => usual.text,
    };
    let (level, left, right) = match operator {
        Operator::Or | Operator::And => (usual.level, 5, 5),
        Operator::Add | Operator::Subtract => (5, 6, 5),
        Operator::Multiply | Operator::Divide | Operator::Remainder => (6, 7, 6),
        Operator::Compare(_) => (7, 8, 8),
        Operator::Not | Operator::Negate => (8, 8, 8),
    };
    Some(Spelling { text, level, left, right })
}
