//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::habits::{NO_DECLARATIONS, NO_DIVISION, NO_TEXT, ONLY_INTEGERS};
use denote_syntax::{Forms, Habit, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "marcotty",
    keywords: &["if", "then", "else", "end", "while", "loop", "input", "output", "program", "declare", "begin"],
    unreserved: &["program", "declare", "begin"],
    statement_starts: &["while", "if", "input", "output"],
    dash_comments: true,
    foreign: &[
        (&["do"], "this book writes a loop as `while (…) loop … end loop;`"),
        (&["read", "get", "scanf"], "this book reads with `input x;`"),
        (&["write", "print", "writeln", "printf"], "this book writes with `output x;`"),
        (&["and", "or", "not", "&&", "||", "!", "∧", "∨", "¬"], NO_CONNECTIVES),
        (
            &["def", "function", "procedure", "proc", "call", "return", "void"],
            "this book has no procedures or functions",
        ),
    ],
    mistaken_names: &[(&["true", "false"], "this book has no truth values; `(0 = 0)` always holds")],
    habits: HABITS,
    lacks: &[NO_DECLARATIONS, NO_DIVISION, ONLY_INTEGERS, NO_TEXT],
    pairs: &[("if", "end if"), ("while", "end loop")],
    forms: Forms {
        read: "input ",
        write: "output ",
        end_if: "end if",
        start_loop: "loop",
        end_loop: "end loop",
        terminator: ";",
        ..Forms::ALGOL_68
    },
    ..Vocabulary::PLAIN
};

const NO_CONNECTIVES: &str = "this book has no connectives; nest one `if` in another, or turn the comparison round";
const NOT_EMPTY: &str = "a sequence cannot be empty in this book, and there is no `skip`";
const NEEDS_COMPARISON: &str = "a condition is a comparison in parentheses";

const HABITS: &[Habit] = &[
    Habit::mend("program NAME ; declare", "$1 $4", "the frame is `program declare x; begin … end;`, with no name"),
    Habit::mend("declare NAMES : NAME", "$1 $2", "every variable is an integer, so a declaration names no type"),
    Habit::mend("if|while ( ( TRUTH ) )", "$1 ($4)", "a condition has just one pair of parentheses"),
    Habit::mend("^ WRITE (NAMES) $", "output $2", "this book writes with `output x;`"),
    Habit::mend("^ WRITE (SUM) $", "{t} := $2; output {t}", "`output` takes a name"),
    Habit::lack("if|while NOT SUM", "$1 (0 = 0)", NO_CONNECTIVES),
    Habit::mend("if|while (true)", "$1 (0 = 0)", NEEDS_COMPARISON),
    Habit::mend("if|while (false)", "$1 (0 = 1)", NEEDS_COMPARISON),
    Habit::lack(
        "RELATION OPERAND <|<=|>|>=|=|<> OPERAND",
        "$1 $2",
        "comparisons do not chain; nest one `if` in another",
    ),
    Habit::mend("if|while SUM RELATION SUM", "$1 (@2 $3 @4)", NEEDS_COMPARISON),
    Habit::mend(
        "if|while ( SUM RELATION SUM",
        "$1 (@3 $4 @5",
        "the operands of a comparison are factors, so a sum or a product needs parentheses of its own",
    ),
    Habit::mend("if|while (SUM) then|loop|do|{|:", "$1 (@2 ≠ 0) $3", "a number is not a condition here: compare it"),
    Habit::mend("if|while HEAD", "$1 ($2)", NEEDS_COMPARISON),
    Habit::mend("^ NAME - ~ - ; LINE", "$1 := $1 - 1; $5", "`--` starts a comment in this book, and does not subtract"),
    Habit::lack("^ NAME := TRUTH", "$1 := 0", "a comparison is a condition and not a number, so it cannot be stored"),
    Habit::mend("else SKIP ; end", "end", "this book has no `$2`: leave the `else` out"),
    Habit::mend("else SKIP end", "end", "this book has no `$2`: leave the `else` out"),
    Habit::mend("else end", "end", "a sequence cannot be empty in this book: leave the `else` out"),
    Habit::mend("then|loop SKIP ; end|else", "$1 {t} := 0; $4", NOT_EMPTY),
    Habit::mend("then|loop SKIP end|else", "$1 {t} := 0; $3", NOT_EMPTY),
    Habit::mend("then|loop end|else", "$1 {t} := 0; $2", NOT_EMPTY),
];
