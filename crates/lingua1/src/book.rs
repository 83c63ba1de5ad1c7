//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, Keeps, Notation, Operator, Truth};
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
    notation: Notation {
        apply: "⟦PHRASE⟧.STATE",
        functional: "Φ(f).sta =\n  is-error.sta → sta\n  let val = Sw.⟦TEST⟧.sta\n  val : Error → sta ◀ val\n  \
                       val is no Boolean → sta ◀ 'Boolean-expected'\n  val = ff → sta\n  true → (Sin.⟦BODY⟧ • f).sta",
        error_unfolds_again: false,
        continuations: false,
    },
    spelling: |operator| (operator != Operator::Remainder).then(|| operator.usual()),
    conventions: |_| Conventions { truth: Truth::Boolean, division: Some(Division::Decimal), lazy_connectives: true },
};
