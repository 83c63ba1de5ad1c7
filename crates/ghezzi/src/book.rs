//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, Keeps, Meanings, Notation, Truth};
use denote_kernel::{InputForm, StateForm};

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
    notation: Notation {
        apply: "dsem(⟦PHRASE⟧, STATE)",
        functional: "Φ(f) = λs. error if dsem_BOOL(⟦TEST⟧, s) = undef; otherwise s if it is false;\n  \
                       otherwise error if s′ = error; otherwise f(s′)\n  \
                       where s′ = dsem_SL(⟦BODY⟧, s)",
        error_unfolds_again: false,
        continuations: false,
    },
    spelling: |operator| Some(operator.usual()),
    conventions: |_| Conventions {
        truth: Truth::ConditionsOnly,
        division: Some(Division::Truncating),
        lazy_connectives: false,
    },
};

pub static MEANINGS: Meanings = Meanings {
    state: StateForm {
        brackets: ("⟨", "⟩"),
        names: ["mem", "i", "o"],
        streams: InputForm::Integers,
        empty: "ε",
        unset: "undef",
    },
    finished: |s, _| s.written(),
    error: "error",
    error_discards_output: "out(error) = error",
};
