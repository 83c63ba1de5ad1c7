//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Stuck, Vocabulary};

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
