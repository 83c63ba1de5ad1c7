//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, ErrorKind, Keeps, Notation, Operator, Truth};
use denote_kernel::InputForm;
use denote_syntax::{Stuck, Vocabulary};

use crate::rules;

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

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "allison",
    keywords: &["begin", "end", "if", "then", "else", "while", "do", "output", "var", "proc"],
    statement_starts: &["while", "if", "begin", "output", "var", "proc"],
    foreign: &[
        (
            &["fi", "od", "endif", "done", "{", "}"],
            "this book has no closing word: a branch or a body is one statement, such as `begin … end`",
        ),
        (&["loop", "for", "repeat"], "this book writes a loop as `while … do begin … end`"),
        (&["read", "input", "get"], "this book has no input; assign the value instead"),
        (&["write", "print", "writeln"], "this book writes with `output x`"),
        (&["/", "%", "div", "mod"], "this book has no division; subtract in a loop"),
        (
            &["and", "or", "not", "&&", "||", "!"],
            "this book has no connectives; a comparison is 1 or 0, so `(a < b) * (b < c)` is an `and`",
        ),
        (&["=="], "this book tests equality with `=`"),
        (&["let", "declare"], "this book declares with `var x, y`"),
        (&["procedure", "function", "def"], "this book declares a procedure with `proc p = …`"),
    ],
    advise,
    ..Vocabulary::PLAIN
};

fn advise(stuck: &Stuck) -> Option<String> {
    let help = match (stuck.previous, stuck.found) {
        (_, "=") if stuck.expects(":=") => "this book assigns with `:=`",
        (_, "-") if stuck.expects("NUMBER") => "this book has no unary minus: write `(0 - 1)`",
        (_, "(") if stuck.expects(":=") || stuck.before_previous == "proc" => {
            "a procedure has no parameters: declare `proc p = …`, and call it as `p`"
        }
        (_, ";") if stuck.expects("else") && stuck.rest.starts_with("else") => "no `;` stands before `else`",
        (_, ";" | "end" | "") if stuck.expects("else") => {
            "`else` is required; a declaration such as `var unused` does nothing"
        }
        ("begin", "end") => "a block cannot be empty; a declaration such as `var unused` does nothing",
        (_, _) if stuck.found_comparison() && stuck.expects("+") => {
            "comparisons do not chain: write `(a < b) * (b < c)`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}
