//! This book's words, and what to tell someone who writes another language's.

use denote_syntax::{Stuck, Vocabulary};

pub static VOCABULARY: Vocabulary = Vocabulary {
    dialect: "marcotty",
    keywords: &["if", "then", "else", "end", "while", "loop", "input", "output", "program", "declare", "begin"],
    unreserved: &["program", "declare", "begin"],
    statement_starts: &["while", "if", "input", "output"],
    dash_comments: true,
    foreign: &[
        (&["fi", "endif", "elsif", "elif"], "this book writes `if (…) then … else … end if;`"),
        (
            &["do", "od", "endloop", "endwhile", "done", "for", "repeat"],
            "this book writes a loop as `while (…) loop … end loop;`",
        ),
        (&["read", "get"], "this book reads with `input x;`"),
        (&["write", "print", "writeln"], "this book writes with `output x;`"),
        (&["/", "%", "div", "mod"], "this book has no division; subtract in a loop"),
        (&["and", "or", "not", "&&", "||", "!"], "this book has no connectives; nest one `if` in another"),
        (&["=="], "this book tests equality with `=`"),
        (&["var", "let"], "this book has no declarations; assign to a variable with `x := 0;`"),
        (&["{", "}"], "this book closes its blocks with `end if` and `end loop`"),
    ],
    advise,
    ..Vocabulary::PLAIN
};

fn advise(stuck: &Stuck) -> Option<String> {
    let in_comparison = stuck.expects_comparison() || (stuck.expects(")") && !stuck.expects("+"));
    let help = match (stuck.previous, stuck.found) {
        (_, "=") if stuck.expects(":=") => "this book assigns with `:=`",
        ("output", _) => "`output` takes a name: write `t := …; output t;`",
        ("input", "(") => "this book reads with `input x;`",
        (_, _) if stuck.before_previous == "output" && stuck.found_arithmetic() => {
            "`output` takes a name: write `t := …; output t;`"
        }
        ("if" | "while", _) if !stuck.expects(";") => "a condition is a comparison in parentheses, such as `(x < y)`",
        (_, "-") if stuck.expects("NUMBER") => "this book has no unary minus: write `(0 - 1)`",
        (_, "+" | "-" | "*") if in_comparison => {
            "the operands of a comparison are factors: write `((x + 1) < y)`, not `(x + 1 < y)`"
        }
        (_, ")") if stuck.expects_comparison() => "a number is not a condition here: compare it, as in `(x ≠ 0)`",
        ("end", _) => "this book closes its blocks with `end if` and `end loop`",
        ("then" | "loop" | "else", "end" | "else") => "a statement sequence cannot be empty in this book",
        _ => return None,
    };
    Some(help.to_owned())
}
