//! Productions, precedence and tokens.

use denote_definition::Definition;
use denote_dialect::Dialect;
use denote_kernel::{Settings, with_deep_stack};

use crate::{extending, load, means, run_with, told};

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
