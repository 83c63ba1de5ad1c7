//! Productions, precedence and tokens.

use denote_definition::Definition;
use denote_definition::survey::Terminal;
use denote_dialect::Dialect;
use denote_kernel::{Settings, with_deep_stack};

use crate::{extending, extension, load, means, run, run_with, told, try_load};

/// How many leniencies the text has, and what it means with `--strict`.
fn strictly(book: &Definition, text: &str) -> (usize, String) {
    let count = with_deep_stack(|| book.parse(text, &Settings::default()).ok().unwrap().leniencies().len()).unwrap();
    (count, told(&run_with(book, text, "", &Settings { strict: true, ..Settings::default() })))
}

/// A book whose meaning shows how its text is grouped.
fn grouping(precedence: &str) -> Definition {
    load(&format!(
        r#"denote 1
book t
syntax
  n ::= numeral
  e, d ::= n | e "+" e | e "^" e | "-" e | "[" e "]"
precedence
{precedence}
equations
  tree:
    T⟦n⟧ = n
    T⟦e₁ + e2⟧ = (T⟦e1⟧, T⟦e₂⟧)
    T⟦e′ ^ d⟧ = ⟨T⟦e'⟧, T⟦d⟧⟩
    T⟦-e⟧ = ⟨T⟦e⟧⟩
run
  meaning: T⟦e⟧"#
    ))
}

#[test]
fn precedence_groups_operators() {
    let usual = grouping("  left \"+\"\n  prefix \"-\"\n  right \"^\"");
    assert_eq!(means(&usual, "1 + 2 + 3"), "((1, 2), 3)");
    assert_eq!(means(&usual, "1 ^ 2 ^ 3"), "⟨1, ⟨2, 3⟩⟩");
    assert_eq!(means(&usual, "1 + 2 ^ 3 + 4"), "((1, ⟨2, 3⟩), 4)");
    assert_eq!(means(&usual, "-1 ^ 2 + 3"), "(⟨⟨1, 2⟩⟩, 3)");
    assert_eq!(means(&usual, "[1 + 2] ^ [[3]]"), "⟨(1, 2), 3⟩");
    let odd = grouping("  loosest \"^\"\n  none \"+\"\n  prefix \"-\"");
    assert_eq!(means(&odd, "-1 + 2 ^ 3 ^ 4"), "⟨(⟨1⟩, 2), ⟨3, 4⟩⟩");
    assert_eq!(means(&odd, "1 + 2 + 3"), "rejected: syntax");
}

#[test]
fn a_dangling_else_goes_to_the_nearest_if() {
    let book = extending(
        "nielson",
        "syntax\n  S ::= \"if\" b \"then\" S\nprecedence\n  right \"then\" \"else\"\n\
         equations\n  when: S⟦if b then S⟧ = cond(B⟦b⟧, S⟦S⟧, id)",
    );
    assert_eq!(means(&book, "if true then if false then x := 1 else x := 2"), "{x ↦ 2}");
    assert_eq!(means(&book, "if false then if false then x := 1 else x := 2; y := 3"), "{x ↦ 0, y ↦ 3}");
}

#[test]
fn an_extensions_operator_joins_a_level_or_makes_one() {
    for (precedence, expected) in [
        ("  left \"*\" \"/\"", 2 + 3 * 8 / 4 * 2),
        ("  left \"+\"\n  left \"/\"", 2 + (3 * 8) / (4 * 2)),
        ("  left \"/\"\n  left \"+\"", (2 + 3 * 8) / (4 * 2)),
        ("  left \"/\"", 2 + 3 * (8 / 4) * 2),
    ] {
        let sections = "syntax\n  a ::= a \"/\" a\nequations\n  divide: A⟦a1 / a2⟧ s = A⟦a1⟧ s / A⟦a2⟧ s\nprecedence\n";
        let book = extending("nielson", &format!("{sections}{precedence}"));
        assert_eq!(means(&book, "x := 2 + 3 * 8 / 4 * 2"), format!("{{x ↦ {expected}}}"), "{precedence}");
        // Only this tells the tightest level from that of `*`.
        assert_eq!(means(&book, "x := 3 * 3 / 2") == "{x ↦ 3}", precedence == "  left \"/\"", "{precedence}");
    }
}

#[test]
fn each_class_of_token_denotes_its_value() {
    for (class, text, expected) in [
        ("numeral", "012", "12"),
        ("numeral", "1.5", "rejected: syntax"),
        ("decimal", "1.50", "1.5"),
        ("string", "\"a b\"", "\"a b\""),
        ("word", "'a b'", "'a b'"),
        ("identifier", "abc", "⟦abc⟧"),
    ] {
        let book = load(&format!(
            "denote 1\nbook t\nsyntax\n  k ::= {class}\n  P ::= \"say\" k | ε\n\
             equations\n  say: M⟦say k⟧ = k\n  nothing: M⟦ε⟧ = 0\nrun\n  meaning: M⟦P⟧"
        ));
        assert_eq!((means(&book, &format!("say {text}")), means(&book, "")), (expected.to_owned(), "0".to_owned()));
    }
}

#[test]
fn a_concrete_grammar_serves_abstract_equations() {
    let book = load(
        r#"denote 1
book t
run
  meaning: V⟦P⟧
equations
  add: V⟦E1 + E2⟧ = V⟦E1⟧ + V⟦E2⟧
syntax
  P : E ::= E
  E ::= term | E "+" term
equations
  multiply: V⟦E1 * E2⟧ = V⟦E1⟧ × V⟦E2⟧
  numeral: V⟦n⟧ = n
syntax
  term : E ::= factor | term "*" factor
  factor : E ::= n | "(" E ")"
  n ::= numeral"#,
    );
    assert_eq!(means(&book, "2 * (3 + 4) + 5 * 6"), "44");
}

#[test]
fn brackets_that_an_equation_mentions_do_more_than_group() {
    let book = extending("nielson", "equations\n  doubled: A⟦(a)⟧ s = 2 × A⟦a⟧ s");
    assert_eq!(means(&book, "x := ((1 + 2))"), "{x ↦ 12}");
}

#[test]
fn sugar_needs_no_equation_and_may_be_a_leniency() {
    let book =
        extending("nielson", "syntax\n  S ::= x \"++\" ⇒ ⟦x := x + 1⟧ | \"twice\" S \"end\" => [[S; S]] #lenient");
    assert_eq!(strictly(&book, "x++; x++"), (0, "{x ↦ 2}".to_owned()));
    assert_eq!(means(&book, "twice twice x++ end end"), "{x ↦ 4}");
    assert_eq!(strictly(&book, "twice x++ end"), (1, "rejected: syntax".to_owned()));
}

#[test]
fn the_tokens_section() {
    let book = extending(
        "nielson",
        r#"syntax
  S ::= "count-up" x ⇒ ⟦x := x + 1⟧ | "begin" S "end" ⇒ ⟦S⟧
  a ::= "top" "(" a ")" ⇒ ⟦a * 100⟧
tokens
  spellings: "times" = "*", "<-" = ":="
  closers: "end"
  unreserved: "top"
  comments: "--"
  hyphens: yes"#,
    );
    assert_eq!(strictly(&book, "x <- 2 times 3"), (0, "{x ↦ 6}".to_owned()));
    assert_eq!(means(&book, "top := 2; x := top(top) + top"), "{top ↦ 2, x ↦ 202}");
    assert_eq!(means(&book, "count-up my-x -- skip\n; y := my-x-1"), "{my-x ↦ 1, y ↦ 0}");
    assert_eq!(strictly(&book, "begin x := 1; end;"), (2, "rejected: syntax".to_owned()));
    assert_eq!(means(&book, "begin x := 1;; end"), "rejected: syntax");
    assert_eq!(means(&book, "x := top(1;)"), "rejected: syntax");
    assert_eq!(means(&book, "x := 1 (* one *) + 2 // three"), "{x ↦ 3}");
    assert_eq!(strictly(&extending("getprint", ""), "if 1 then x = 1 else end").0, 2);
}

/// Binary numerals and their sums, and then `sections`.
fn binary(sections: &str) -> String {
    format!(
        r#"denote 1
book t
syntax
  B ::= B "0" | B "1" | "0" | "1"
  E ::= B | E "+" B
equations
  V : B → Z
  digits:
    V⟦0⟧ = 0
    V⟦1⟧ = 1
    V⟦B 0⟧ = 2 × V⟦B⟧
    V⟦B1 1⟧ = 2 × V⟦B1⟧ + 1
  M : E → Z
  sum:
    M⟦B⟧ = V⟦B⟧
    M⟦E + B⟧ = M⟦E⟧ + V⟦B⟧
run
  meaning: M⟦E⟧
{sections}"#
    )
}

#[test]
fn with_no_numerals_a_number_is_a_row_of_digits() {
    let book = load(&binary(""));
    for (text, expected) in
        [("0", 0), ("110", 6), ("1 1 0", 6), ("0101+11", 5 + 3), (&"1".repeat(40), (1_u64 << 40) - 1)]
    {
        assert_eq!(means(&book, text), expected.to_string(), "{text}");
    }
    let terminals = with_deep_stack(|| book.terminals("110").ok().unwrap()).unwrap();
    let terminals: Vec<_> = terminals.into_iter().map(|(terminal, _)| terminal).collect();
    assert_eq!(terminals, ["1", "1", "0"].map(Terminal::Fixed));
    assert!(book.extents(book.syntax().program, &terminals).is_ok());
}

#[test]
fn the_longest_digits_are_taken_each_time() {
    let book = load(&binary(
        "syntax\n  B ::= B \"12\" | B \"10\"\nequations\n  dozen: V⟦B 12⟧ = 12 × V⟦B⟧\n  ten: V⟦B 10⟧ = 10 × V⟦B⟧",
    ));
    // 1, 12 and 10; then 1, 1 and 0.
    assert_eq!((means(&book, "11210"), means(&book, "1 1 0")), ("120".to_owned(), "6".to_owned()));
}

#[test]
fn a_digit_that_the_grammar_lacks_is_refused_at_its_place() {
    let problem = run(&load(&binary("")), "1 + 1021").error.unwrap();
    assert_eq!(
        (&*problem.kind, problem.range, &*problem.message),
        ("syntax", [6, 7], "`2` is no digit of the grammar")
    );
    assert!(problem.notes.concat().contains("only `0`, `1`"), "{problem:?}");
}

#[test]
fn a_row_of_digits_may_stand_in_an_equation_and_in_sugar() {
    let book = load(&binary(
        "syntax\n  E ::= \"five\" ⇒ ⟦101⟧ | \"quadruple\" B\nequations\n  quadruple: M⟦quadruple B⟧ = V⟦B 00⟧",
    ));
    assert_eq!((means(&book, "five + 1"), means(&book, "quadruple 11")), ("6".to_owned(), "12".to_owned()));
}

#[test]
fn beside_numerals_digits_are_a_terminal_only_where_the_grammar_goes_on_with_them() {
    let book = extending(
        "nielson",
        r#"syntax
  b ::= "0" "?" a
  S ::= "reset" x "to" "0" | "bump" x ⇒ ⟦x := x + 10 + 0⟧
  a ::= "10" "^" "0"
equations
  is-zero: B⟦0 ? a⟧ s = (A⟦a⟧ s = 0)
  reset: S⟦reset x to 0⟧ = S⟦x := 0⟧
  one: A⟦10 ^ 0⟧ s = 1"#,
    );
    for (text, expected) in [
        ("x := 0 + 10 + 100 + 010", "{x ↦ 120}"),
        ("x := 10 ^ 0 + 10", "{x ↦ 11}"),
        ("if 0 ? 0 then x := 1 else x := 2", "{x ↦ 1}"),
        ("if 0 = 10 then x := 1 else x := 2", "{x ↦ 2}"),
        ("x := 5; reset x to 0; bump x", "{x ↦ 10}"),
        ("reset x to 00", "rejected: syntax"),
        ("reset x to 1", "rejected: syntax"),
    ] {
        assert_eq!(means(&book, text), expected, "{text}");
    }
}

#[test]
fn a_digit_that_is_a_whole_phrase_comes_before_a_numeral() {
    let book = extending("nielson", "syntax\n  a ::= \"7\"\nequations\n  lucky: A⟦7⟧ s = 1000");
    assert_eq!(means(&book, "x := 7 + 77 + 07"), "{x ↦ 1084}");
}

#[test]
fn mistakes_with_digits_in_a_definition() {
    for (text, words) in [
        (binary("syntax\n  B ::= \"0x\""), "one keyword or one sign, or only digits"),
        (binary("syntax\n  E ::= \"two\" ⇒ ⟦12⟧"), "`2` is no digit of the grammar"),
        (binary("tokens\n  spellings: \"zero\" = \"0\""), "digits cannot stand in `spellings`"),
        (binary("tokens\n  spellings: \"2\" = \"+\""), "digits cannot stand in `spellings`"),
        // A `1` in the example would be the terminal.
        (
            extension("nielson", "syntax\n  S ::= \"say\" \"1\" | \"say\" n \"!\" | \"say\" n \"!\" E\n  E ::= ε"),
            "`say 2 !`",
        ),
    ] {
        let said = try_load(&text).err().unwrap().to_string();
        assert!(said.contains(words), "{said}");
    }
}
