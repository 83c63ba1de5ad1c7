//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Stuck, Vocabulary};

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
