//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, ErrorKind, Keeps, Notation, Operator, Truth};
use denote_kernel::InputForm;

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "allison",
    aliases: &[],
    title: "Allison's continuation language",
    rules: rules::ALL,
    readings: rules::READINGS,
    errors: &[
        ErrorKind::ours("undefined-variable", "A variable that holds the undefined value is read."),
        ErrorKind::book("undeclared-identifier", "The run reaches a name that is not in scope."),
        ErrorKind::ours("not-a-variable", "A procedure's name is read or assigned to."),
        ErrorKind::ours("not-a-procedure", "A variable's name is called."),
    ],
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::None,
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
