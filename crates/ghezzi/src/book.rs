//! The facts about this book that the rest of Denote uses.

use denote_dialect::{Book, Conventions, Division, ErrorKind, Keeps, Meanings, Notation, Truth};
use denote_kernel::{InputForm, StateForm};
use denote_syntax::{Stuck, Vocabulary};

use crate::rules;

pub static BOOK: Book = Book {
    name: "ghezzi",
    aliases: &[],
    title: "Ghezzi and Jazayeri's read/write language",
    rules: rules::ALL,
    readings: rules::READINGS,
    errors: &[
        ErrorKind::book("undefined-variable", "A variable with no value occurs in an expression, or is written."),
        ErrorKind::book("input-exhausted", "`read` finds the input empty."),
        ErrorKind::ours("division-by-zero", "The right operand of `/`, `div` or `mod` is 0."),
    ],
    program_rule: &rules::PROGRAM,
    grouping_rule: &rules::GROUPING,
    vocabulary: &VOCABULARY,
    input: InputForm::Integers,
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

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "ghezzi",
    keywords: &[
        "read", "write", "if", "then", "else", "fi", "while", "do", "od", "and", "or", "not", "true", "false", "div",
        "mod",
    ],
    statement_starts: &["while", "if", "read", "write"],
    foreign: &[
        (&["end", "endif", "done", "begin", "{", "}"], "this book closes `if` with `fi`, and `while` with `od`"),
        (&["loop", "for", "repeat"], "this book writes a loop as `while … do … od`"),
        (&["input", "get"], "this book reads with `read(x)`"),
        (&["output", "print", "writeln"], "this book writes with `write(x)`"),
        (&["%"], "this book writes the remainder as `mod`"),
        (&["&&", "||", "!"], "this book writes `and`, `or` and `not`"),
        (&["=="], "this book tests equality with `=`"),
        (&["var", "let", "declare"], "this book has no declarations; assign to a variable with `x := 0`"),
    ],
    advise,
    ..Vocabulary::PLAIN
};

fn advise(stuck: &Stuck) -> Option<String> {
    let lacks_only_parenthesis = stuck.expects(")") && !stuck.expects("+") && !stuck.expects("and");
    let help = match (stuck.previous, stuck.found) {
        (_, "=") if stuck.expects(":=") => "this book assigns with `:=`",
        ("read" | "write", _) if stuck.found != ":=" => "this book writes `read(x)` and `write(x)`, with parentheses",
        ("(", _) if stuck.before_previous == "write" => "`write` takes a name: write `t := …; write(t)`",
        (_, _) if lacks_only_parenthesis && stuck.found_arithmetic() => {
            "`write` takes a name: write `t := …; write(t)`"
        }
        (_, ",") if lacks_only_parenthesis => "`read` and `write` take one name each",
        (_, "fi") if stuck.expects("else") => "`else` is required, but may be empty: `if … then … else fi`",
        (_, "then" | "do" | "and" | "or") if stuck.expects_comparison() => {
            "a number is not a condition here: compare it, as in `x <> 0`"
        }
        (_, _) if stuck.found_comparison() => {
            "a comparison is a condition and not a number, so it cannot be stored or chained"
        }
        _ => return None,
    };
    Some(help.to_owned())
}
