//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::habits::{NO_DECLARATIONS, ONLY_INTEGERS};
use denote_syntax::{Forms, Habit, Quotes, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "getprint",
    keywords: &["print", "get", "if", "then", "else", "end", "while", "do", "and", "or", "not"],
    statement_starts: &["while", "if", "print", "get"],
    quotes: Quotes::Strings,
    foreign: &[
        (&["read", "input", "scanf"], "this book reads with `get x;`"),
        (&["write", "output", "println", "printf"], "this book writes with `print x;`"),
        (
            &["def", "function", "procedure", "proc", "call", "return", "void"],
            "this book has no procedures or functions",
        ),
    ],
    mistaken_names: &[(&["true", "false"], "this book has no truth values: 0 is false, and any other number is true")],
    habits: HABITS,
    lacks: &[NO_DECLARATIONS, ONLY_INTEGERS],
    pairs: &[("if", "end"), ("while", "end")],
    forms: Forms {
        assign: "=",
        equal: "==",
        read: "get ",
        write: "print ",
        end_if: "end",
        end_loop: "end",
        nothing: Some(""),
        terminator: ";",
        ..Forms::ALGOL_68
    },
    ..Vocabulary::PLAIN
};

const NO_CHAIN: &str = "`and` and `or` do not chain, so parentheses must say which comes first";
const ONE_THING: &str = "`print` takes one string or one expression: use several";

const HABITS: &[Habit] = &[
    Habit::mend("print TEXT ,|+", "$1 $2; print", ONE_THING),
    Habit::mend("print EXPRESSION ,", "$1 $2; print", ONE_THING),
    Habit::mend("print OPERAND + TEXT", "$1 $2; print $4", ONE_THING),
    Habit::mend("print OPERAND _ TEXT", "$1 $2; print $3", ONE_THING),
    Habit::lack("TEXT ~ NAME ~ TEXT", "$1", "a quote inside a string is written `\\\"`"),
    Habit::mend("print TEXT _ NAME $", "$1 $2; print $3", ONE_THING),
    Habit::mend("print ( TEXT )", "$1 $3", "a string stands directly after `print`, with no parentheses"),
    Habit::mend("print TEXT", "$1 \"?2\"", "a string stands in double quotes"),
    Habit::mend("print ( TEXT )", "$1 \"?3\"", "a string stands in double quotes, with no parentheses"),
    Habit::lack("=|==|<> TEXT", "$1 0", "a string can only be printed: values are integers"),
    Habit::lack("print ( f ~ TEXT )", "$1 0", "a string has no holes for values: print its pieces one by one"),
    Habit::mend("CLOSER", "end", "this book closes both `if` and `while` with `end;` alone"),
    Habit::mend("get NAME ,", "$1 $2; get", "`get` takes one name"),
    Habit::mend("if|while|=|print|( CLAUSE or CLAUSE and CLAUSE", "$1 $2 $3 ($4 $5 $6)", NO_CHAIN),
    Habit::mend("div", "/", "this book divides with `/`"),
    Habit::chain("(@1 $2 @3)", "and"),
    Habit::mend("if|while|=|print|( CLAUSE and|or CLAUSE and|or", "$1 ($2 $3 $4) $5", NO_CHAIN),
];
