//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Forms, Habit, Quotes, Vocabulary};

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
        (&["begin", "{"], "this book has no `begin` and no braces: `fi` closes an `if`, and `od` a `while`"),
        (&["read", "readln", "input", "get", "scanf"], NO_INPUT),
        (
            &["write", "writeln", "output", "print", "printf"],
            "this book has no output; `run` shows the final value of every variable",
        ),
        (&["%", "mod", "div"], "this book has no remainder, and only `/`, which gives a decimal"),
        (
            &["var", "declare", "int", "integer"],
            "this book declares with `let x be number tel`, before the first instruction",
        ),
        (&["def", "function", "procedure", "proc", "call", "return", "void"], "Lingua-1 has no procedures"),
        (
            &["try", "catch", "except"],
            "an error stays in the state, and a later `if-error 'its-word' then … fi` handles it",
        ),
    ],
    mistaken_names: &[
        (&["true", "false"], "this book writes `true` and `false` in lower case"),
        (
            &["integer", "int", "real", "float", "string", "str", "char", "bool"],
            "the simple bodies are `number`, `word` and `boolean`",
        ),
    ],
    habits: HABITS,
    pairs: &[
        ("if", "fi"),
        ("if-error", "fi"),
        ("while", "od"),
        ("let", "tel"),
        ("yoke", "ekoy"),
        ("set", "tes"),
        ("set-body", "tes"),
        ("set-type", "tes"),
    ],
    forms: Forms { nothing: Some("skip-i"), ..Forms::ALGOL_68 },
    ..Vocabulary::PLAIN
};

const DECLARES: &str = "this book declares with `let x be number tel`, and assigns afterwards";
const NO_INPUT: &str = "this book has no input; assign the value instead";
const RECORD: &str = "this book writes a record as `record a <= 1, b <= 2 ee`";
const WHOLE: &str = "only a whole variable is assigned";
const SELECTS: &str = "this book selects with `a.[i]` and `r.(name)`";

const HABITS: &[Habit] = &[
    Habit::lack("READ BRACKETS", "0", NO_INPUT),
    Habit::lack("if-error SUM then BRANCH else", "$1 $2 $3 $4;", "`if-error` has no `else`"),
    Habit::mend("^ SKIP $", "skip-i", "this book has `skip-i` among instructions, and `skip-d` among declarations"),
    Habit::mend("^ SKIP $", "skip-d", "this book has `skip-d` among declarations, and `skip-i` among instructions"),
    Habit::mend("then|else|do else|fi|od", "$1 skip-i $2", "an instruction cannot be empty"),
    Habit::mend("^ TYPE NAME :=|= TEXT", "let $2 be word tel; $2 := $4", DECLARES),
    Habit::mend("^ TYPE NAME :=|= TRUTH", "let $2 be boolean tel; $2 := $4", DECLARES),
    Habit::mend("^ TYPE NAME :=|= SUM", "let $2 be number tel; $2 := $4", DECLARES),
    Habit::mend("let NAME be number|word|boolean :=|= EXPRESSION tel", "$1 $2 be $4 tel; $2 := $6", DECLARES),
    Habit::mend("^ TYPE NAMES :|as number|word|boolean tel", "let $2 be $4 tel", DECLARES),
    Habit::mend("^ TYPE NAMES :|as number|word|boolean", "let $2 be $4 tel", DECLARES),
    Habit::mend("^ TYPE NAMES : integer|int|real", "let $2 be number tel", DECLARES),
    Habit::mend("^ TYPE NAMES $", "let $2 be number tel", DECLARES),
    Habit::mend("be|as list of NAME", "$1 list-type $4 ee", "the body of a list is written `list-type … ee`"),
    Habit::mend(
        "be|as list of number|word|boolean",
        "$1 list-type $4 ee",
        "the body of a list is written `list-type … ee`",
    ),
    Habit::mend(
        "be|as array of number|word|boolean",
        "$1 array-type $4 ee",
        "the body of an array is written `array-type … ee`",
    ),
    Habit::mend("TEXT", "'?1'", "a word stands in single quotes"),
    Habit::mend("^ NAME [ SUM ] :=|= EXPRESSION", "$1 := change-arr $1 at $3 by $6 ee", WHOLE),
    Habit::mend("^ NAME . [ SUM ] :=|= EXPRESSION", "$1 := change-arr $1 at $4 by $7 ee", WHOLE),
    Habit::mend("^ NAME . (NAME) :=|= EXPRESSION", "$1 := change-rec $1 at $3 by $5 ee", WHOLE),
    Habit::mend("^ NAMES : number|word|boolean $", "let $1 be $3 tel", DECLARES),
    Habit::mend("where", "with", "a yoke follows `with`"),
    Habit::mend(
        "set-type|set-body|set|record-type|, NAME =|:|:=|be",
        "$1 $2 as",
        "`as` stands between a name and its body or type",
    ),
    Habit::mend("record|, NAME =|:|:=", "$1 $2 <=", RECORD),
    Habit::lack(":= { BODY }", ":= 0", RECORD),
    Habit::mend("list|array ( ARGUMENTS )", "$1 [$3]", "several elements stand in square brackets"),
    Habit::mend("list|array ARGUMENTS ee", "$1 [$2]", "several elements stand in square brackets"),
    Habit::mend("push ( SUM , SUM )", "push $3 on $5 ee", "this book writes `push element on list ee`"),
    Habit::mend("NUMBER ~ , ~ THOUSANDS", "$1$3", "a number is written without commas, and its decimals follow a `.`"),
    Habit::mend("NUMBER ~ , ~ NUMBER", "$1.$3", "decimals follow a `.`"),
    Habit::mend("TEXT + ~ +", "$1 glue", "this book joins words with `glue`"),
    Habit::mend("TEXT ~ NAME", "$1'$2", "a quote inside a word is written twice"),
    Habit::lack("TEXT", "''", "a word stands in single quotes"),
    Habit::lack("if EXPRESSION then SUM fi", "$4", "a conditional value needs an `else` with another value"),
    Habit::mend("NAME [", "$1.[", SELECTS),
    Habit::mend(". ~ NAME", ".($2)", SELECTS),
    Habit::mend(". ~ NUMBER", "0.$2", "a number starts with a digit"),
    Habit::lack("list|array [ ]", "0", EMPTY),
    Habit::lack("[ ]", "0", EMPTY),
    Habit::mend(":= [", "$1 array [", "a collection says what it is: `array […]` or `list […]`"),
    Habit::chain("$1 $2 $3", "and"),
];
const EMPTY: &str = "a collection starts with an element, which gives it its body; `pop(list 0 ee)` is an empty list";
