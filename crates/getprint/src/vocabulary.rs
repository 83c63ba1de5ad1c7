//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Quotes, Stuck, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "getprint",
    keywords: &["print", "get", "if", "then", "else", "end", "while", "do", "and", "or", "not"],
    statement_starts: &["while", "if", "print", "get"],
    quotes: Quotes::Strings,
    foreign: &[
        (&[":="], "this book assigns with `=`"),
        (&["fi", "od", "endif", "done", "begin", "{", "}"], "this book closes `if` and `while` with `end;`"),
        (&["loop", "for", "repeat"], "this book writes a loop as `while … do … end;`"),
        (&["read", "input"], "this book reads with `get x;`"),
        (&["write", "output", "println"], "this book writes with `print x;`"),
        (&["div", "mod"], "this book writes `/` and `%`"),
        (&["&&", "||", "!"], "this book writes `and`, `or` and `not`"),
        (&["var", "let", "declare"], "this book has no declarations; assign to a variable with `x = 0;`"),
    ],
    advise,
    ..Vocabulary::PLAIN
};

fn advise(stuck: &Stuck) -> Option<String> {
    let help = match (stuck.previous, stuck.found) {
        (_, "=") if stuck.expects("+") && !stuck.expects(";") => "this book tests equality with `==`",
        (_, "==") if stuck.expects("=") => "this book assigns with `=`",
        (_, "end") if stuck.expects("else") => "`else` is required, but may be empty: `if … then … else end;`",
        ("end", "if" | "while" | "loop") if stuck.rest.starts_with(';') => {
            "this book closes `if` and `while` with `end;` alone"
        }
        ("get", "(") => "this book reads with `get x;`",
        (_, "and" | "or") if !stuck.expects("NUMBER") => "`and` and `or` do not chain: write `(a and b) and c`",
        (_, _) if stuck.found_comparison() && stuck.expects("+") && !stuck.expects("NUMBER") && stuck.found != "=" => {
            "comparisons do not chain: write `(a < b) and (b < c)`"
        }
        (_, "," | "+") if stuck.before_previous == "print" => "`print` takes one string or one expression: use several",
        _ => return None,
    };
    Some(help.to_owned())
}
