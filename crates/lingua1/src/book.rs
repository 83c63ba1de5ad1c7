//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, ErrorKind, Keeps, Notation, Operator, Truth};
use denote_kernel::InputForm;

use crate::rules;
use crate::vocabulary::VOCABULARY;

pub static BOOK: Book = Book {
    name: "lingua1",
    aliases: &["lingua"],
    title: "Blikle's Lingua-1",
    rules: rules::ALL,
    readings: rules::READINGS,
    // All are errors of the language, although the second group's words are our reconstruction.
    errors: &[
        ErrorKind::book("variable-declared", "`let` meets a name that is declared already."),
        ErrorKind::book("identifier-not-free", "`set-body` or `set-type` meets a name that is declared already."),
        ErrorKind::book("identifier-not-declared", "The target of `:=` or `yoke` is not a declared variable."),
        ErrorKind::book(
            "inconsistent-bodies",
            "A datum has another body than its variable, its collection or the other operand of `=`.",
        ),
        ErrorKind::book("yoke-not-satisfied", "A yoke gives anything but true."),
        ErrorKind::book("Boolean-expected", "A condition, or an operand of a connective, is not a Boolean."),
        ErrorKind::book("word-expected", "An operand of `glue` is not a word."),
        ErrorKind::book("undeclared-variable", "An expression names a variable that is not declared."),
        ErrorKind::book("uninitialized-variable", "An expression reads a variable that holds Ω."),
        ErrorKind::book("type-constant-undefined", "A body or a type is named that is not declared."),
        ErrorKind::book("body-expected", "A type constant stands where a body is needed."),
        ErrorKind::book("division-by-zero", "The right operand of `/` is 0."),
        ErrorKind::book("number-expected", "An operand, an index or the elements are not numbers."),
        ErrorKind::book("list-expected", "An operand is not a list."),
        ErrorKind::book("array-expected", "An operand is not an array."),
        ErrorKind::book("record-expected", "An operand is not a record, or a body is not a record's."),
        ErrorKind::book("empty-list", "`top`, `pop` or `max` meets an empty list."),
        ErrorKind::book("index-out-of-range", "An index is not a whole number from 1 to the array's size."),
        ErrorKind::book("unknown-attribute", "A record lacks the attribute."),
        ErrorKind::book("attribute-not-free", "An attribute is given twice."),
    ],
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::None,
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
