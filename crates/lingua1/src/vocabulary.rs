//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Quotes, Stuck, Vocabulary};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "let", "be", "tel", "set-body", "set-type", "set", "as", "tes", "skip-d", "yoke", "ekoy", "if", "then", "else",
    "fi", "if-error", "while", "do", "od", "skip-i", "or", "and", "not", "glue", "true", "false", "list", "push",
    "on", "ee", "array", "add-to-arr", "new", "change-arr", "at", "by", "arr", "record", "of-value", "add-attr",
    "to", "rec", "remove-attr", "from", "change-rec", "all-list", "all-array", "boolean", "number", "word",
    "list-type", "array-type", "record-type", "expand-record-type", "with", "replace-transfer-in",
];

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "lingua1",
    keywords: KEYWORDS,
    statement_starts: &["while", "if", "if-error", "yoke", "skip-i", "let", "set", "set-body", "set-type", "skip-d"],
    a_statement: "a declaration, an instruction",
    quotes: Quotes::Words,
    decimals: true,
    hyphenated_names: true,
    foreign: &[
        (&["end", "endif", "done", "begin", "{", "}"], "this book closes `if` with `fi`, and `while` with `od`"),
        (&["loop", "for", "repeat"], "this book writes a loop as `while … do … od`"),
        (&["read", "input", "get"], "this book has no input; assign the value instead"),
        (&["write", "output", "print"], "this book has no output; `run` shows the final value of every variable"),
        (&["%", "mod", "div"], "this book has only `/`, which gives a decimal"),
        (&["&&", "||", "!"], "this book writes `and`, `or` and `not`"),
        (&["=="], "this book tests equality with `=`"),
        (&["var", "declare"], "this book declares with `let x be number tel`"),
        (&["skip"], "this book has `skip-d` among declarations and `skip-i` among instructions"),
    ],
    advise,
    ..Vocabulary::PLAIN
};

fn advise(stuck: &Stuck) -> Option<String> {
    let help = match (stuck.previous, stuck.found) {
        (_, "=") if stuck.expects(":=") => "this book assigns with `:=`",
        (_, "=" | ":=") if stuck.expects("be") => "declare with `let x be number tel`, and assign afterwards",
        (_, "fi") if stuck.expects("else") => "`else` is required: write `else skip-i fi`",
        ("then" | "else" | "do", "else" | "fi" | "od") if stuck.expects("while") => {
            "an instruction cannot be empty: write `skip-i`"
        }
        ("[", "]") => "a collection starts with an element, which gives it its body; `pop(list 0 ee)` is an empty list",
        (_, "[") if stuck.expects(".") => "this book selects an element with `a.[i]`",
        (_, "[" | ".") if stuck.expects(":=") => {
            "only a whole variable is assigned: write `a := change-arr a at i by v ee`"
        }
        (".", _) if stuck.expects("[") => "this book selects with `a.[i]` and `r.(name)`",
        (_, _) if stuck.found_comparison() && stuck.expects("and") => {
            "comparisons do not chain: write `a < b and b < c`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}
