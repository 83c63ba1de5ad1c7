//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Keeps, Notation, Operator, Truth};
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
    notation: Notation {
        apply: "cc ⟦PHRASE⟧ STATE",
        functional: "Φ(again) = λs. ee ⟦TEST⟧ e loop s\n  where loop = λ(v, s). if v = 1 then cc ⟦BODY⟧ e again s else c s",
        error_unfolds_again: false,
        continuations: true,
    },
    spelling: |operator| {
        matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Compare(_))
            .then(|| operator.usual())
    },
    conventions: |_| Conventions { truth: Truth::OnlyOne, division: None, lazy_connectives: false },
};
