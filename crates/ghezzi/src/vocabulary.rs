//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::habits::{NO_DECLARATIONS, NO_TEXT, ONLY_INTEGERS};
use denote_syntax::{Forms, Habit, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "ghezzi",
    keywords: &[
        "read", "write", "if", "then", "else", "fi", "while", "do", "od", "and", "or", "not", "true", "false", "div",
        "mod",
    ],
    statement_starts: &["while", "if", "read", "write"],
    foreign: &[
        (&["begin", "{"], "this book has no `begin` and no braces: `fi` closes an `if`, and `od` a `while`"),
        (&["input", "get", "scanf"], "this book reads with `read(x)`"),
        (&["output", "print", "writeln", "printf"], "this book writes with `write(x)`"),
        (
            &["def", "function", "procedure", "proc", "call", "return", "void"],
            "this book has no procedures or functions",
        ),
    ],
    mistaken_names: &[(&["true", "false"], NO_TRUTH_VALUES)],
    habits: HABITS,
    lacks: &[NO_DECLARATIONS, ONLY_INTEGERS, NO_TEXT],
    pairs: &[("if", "fi"), ("while", "od")],
    forms: Forms { read: "read(", write: "write(", nothing: Some(""), ..Forms::ALGOL_68 },
    ..Vocabulary::PLAIN
};

const NO_TRUTH_VALUES: &str = "a variable holds only integers, so let 1 and 0 stand for the truth values";
const NOT_STORED: &str = "a condition is not a number, so it cannot be stored or written";
const WHOLE_COMPARISON: &str = "each side of `and` and `or` is a whole comparison";
const NEITHER: &str = "each value needs a comparison of its own, and for \"neither\" they are joined by `and`";

const HABITS: &[Habit] = &[
    Habit::mend("^ WRITE (NAME) $", "write($2)", "this book writes with `write(x)`"),
    Habit::mend("^ WRITE (SUM) $", "{t} := $2; write({t})", "`write` takes a name"),
    Habit::mend("read|write ( NAME , NAME", "$1($3); $1($5", "`read` and `write` take one name each"),
    Habit::mend("^ NAME := true $", "$1 := 1", NO_TRUTH_VALUES),
    Habit::mend("^ NAME := false $", "$1 := 0", NO_TRUTH_VALUES),
    Habit::mend("^ NAME := TRUTH $", "if $3 then $1 := 1 else $1 := 0 fi", NOT_STORED),
    Habit::lack("^ NAME := TRUTH $", "$1 := 0", NOT_STORED),
    Habit::lack("write ( TRUTH )", "write({t})", NOT_STORED),
    // Of proposals that do equally well the first is given, so those that are not sure of the meaning lead.
    Habit::lack("not SUM RELATION SUM and|or CONSTANT", "$1 $2 $3 $4 $5 true", WHOLE_COMPARISON),
    Habit::lack("and SUM = SUM or CONSTANT", "$1 $2 $3 $4 $5 true", WHOLE_COMPARISON),
    Habit::mend("SUM = SUM or CONSTANT then|do|or|)", "$1 $2 $3 $4 $1 = $5 $6", WHOLE_COMPARISON),
    Habit::mend("SUM <> SUM and|or CONSTANT then|do|and|or|)", "$1 $2 $3 and $1 $2 $5 $6", NEITHER),
    Habit::lack("=|<> SUM or SUM then|do|and|or|)", "$1 $2 $3 true $5", WHOLE_COMPARISON),
    Habit::lack("and|or CONSTANT then|do|and|or|)|{|:", "$1 true $3", WHOLE_COMPARISON),
    Habit::lack("if|while|not|( CONSTANT and|or", "$1 true $3", WHOLE_COMPARISON),
    Habit::mend("while (1) do|{|:", "$1 true $3", "a number is not a condition here"),
    Habit::chain("$1 $2 $3", "and"),
    Habit::mend(
        "if|while|and|or|not SUM then|do|and|or|{|:",
        "$1 $2 <> 0 $3",
        "a number is not a condition here: compare it",
    ),
];
