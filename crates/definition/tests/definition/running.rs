//! The `run` section.

use denote_dialect::Dialect;
use denote_kernel::Settings;

use crate::streams::printed;
use crate::{extending, load, means, run, run_with, told};

/// Each statement is `x := n`, `read x`, `write x` or `fail`. The state has its variables last.
const TRIPLE: &str = r#"denote 1
book t
syntax
  n ::= numeral
  x ::= identifier
  S ::= x ":=" n | "read" x | "write" x | "fail" | S ";" S
precedence
  loosest ";"
equations
  assign: S⟦x := n⟧ (e, (i, o), m) = (e, (i, o), m[x ↦ n])
  read: S⟦read x⟧ (e, (i, o), m) = (e, (tl(i), o), m[x ↦ hd(i)])
  write: S⟦write x⟧ (e, (i, o), m) = (e, (i, append(o, m x)), m)
  fail: S⟦fail⟧ (e, io, m) = ('failed', io, m)
  sequence: S⟦S1; S2⟧ = S⟦S2⟧ ∘ S⟦S1⟧
errors
  failed: It says so.
run
  meaning: S⟦S⟧ ('fine', (input, nil), {})
  state: (e, (i, o), m)
  variables: m
  output: o
  error: e ≠ 'fine'
"#;

#[test]
fn the_parts_of_a_state_are_where_the_book_says() {
    let book = load(&format!("{TRIPLE}  input: integers"));
    let report = run_with(&book, "read a; b := 2; write b; write a", "-5 6", &Settings::default());
    assert_eq!((&*report.output, report.value("a"), report.value("b")), ("2\n-5\n", Some("-5"), Some("2")));
    assert_eq!(told(&report), "('fine', (⟨6⟩, ⟨2, -5⟩), {a ↦ -5, b ↦ 2})");
    let problem = run(&book, "a := 1; fail; a := 2").error.unwrap();
    assert_eq!((&*problem.kind, &*problem.message, problem.column), ("failed", "It says so", 9));
}

#[test]
fn the_input_may_be_characters_and_is_otherwise_empty() {
    let book = load(&format!("{TRIPLE}  input: characters"));
    assert_eq!(run_with(&book, "read a; read b; write b; write a", "é1", &Settings::default()).output, "1é");
    assert_eq!(means(&load(TRIPLE), "read a"), "error: mismatch");
}

#[test]
fn only_declared_variables_are_listed() {
    let names = |more: &str| {
        let book = load(&format!("{TRIPLE}{more}"));
        let names = run(&book, "write a; c := 1; b := 2").store.into_iter().map(|(name, _)| name);
        (names.collect::<String>(), book.book().declares)
    };
    assert_eq!([names(""), names("  declared: yes")], [("acb".to_owned(), false), ("cb".to_owned(), true)]);
}

#[test]
fn a_book_with_no_output_prints_its_variables_as_it_shows_them() {
    assert_eq!(printed(&extending("nielson", ""), "y := 2; x := y + z").0, "y = 2\nx = 2\nz = 0\n");
    let book = extending(
        "nielson",
        "equations\n  coins: coins k = text(k) © ' p'\n  count: count s = text(length(keys(s))) © ' variables'\n\
         run\n  show-value: coins\n  show-meaning: count",
    );
    let (text, report) = printed(&book, "y := 2; x := 3");
    assert_eq!((&*text, &*told(&report)), ("y = 2 p\nx = 3 p\n", "2 variables"));
}

#[test]
fn a_state_that_is_no_table_is_asked_for_each_variable() {
    let book = extending("nielson", "equations\n  assign: S⟦x := a⟧ s = λy. if ¬(y = x) then s y else A⟦a⟧ s");
    let report = run(&book, "y := 2; x := y + 1");
    assert_eq!((report.value("y"), report.value("x")), (Some("2"), Some("3")));
}

#[test]
fn a_static_rule_refuses_a_program_or_warns_of_it() {
    let rule =
        "equations\n  few: few p = if length(identifiers(p)) > 1 then ⟨(identifiers(p)↓2, 'one is enough')⟩ else nil";
    let strict = Settings { strict: true, ..Settings::default() };
    for (item, plainly) in [("refuse", "rejected: syntax"), ("lenient", "{x ↦ 0, y ↦ 0}")] {
        let book = extending("nielson", &format!("{rule}\nrun\n  {item}: few(S)"));
        assert_eq!([means(&book, "x := 1"), means(&book, "x := y")], ["{x ↦ 1}", plainly]);
        let problem = run_with(&book, "x := y", "", &strict).error.unwrap();
        assert_eq!((&*problem.message, problem.column), ("one is enough", 6));
    }
    assert_eq!(means(&extending("nielson", "run\n  refuse: true"), "skip"), "error: mismatch");
}
