//! `extends`, labels and readings.

use std::path::Path;

use denote_definition::{Definition, Located};
use denote_dialect::Dialect;
use denote_kernel::{Kind, Settings, with_deep_stack};

use crate::{extending, extension, load, means, run, run_with, told};

const REPEAT: &str = r#"denote 1
book while-repeat extends nielson

syntax
  S ::= "repeat" S "until" b

equations
  repeat: S⟦repeat S until b⟧ = FIX F where F g = cond(B⟦b⟧, id, g) ∘ S⟦S⟧
"#;

/// Loads the first of the files.
pub fn load_among(files: &[(&str, &str)]) -> Result<Definition, Located> {
    let read = |path: &Path| {
        let found = files.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| (*text).to_owned()).ok_or("there is no such file".to_owned())
    };
    with_deep_stack(|| Definition::load(files[0].0, files[0].1, &read)).unwrap()
}

#[test]
fn nielson_has_the_books_equations_word_for_word() {
    let book = extending("nielson", "").book();
    for (label, equation) in [
        ("variable", "A⟦x⟧ s = s x"),
        ("add", "A⟦a1 + a2⟧ s = A⟦a1⟧ s + A⟦a2⟧ s"),
        ("not", "B⟦¬b⟧ s = if B⟦b⟧ s then false else true"),
        ("assign", "S⟦x := a⟧ s = s[x ↦ A⟦a⟧ s]"),
        ("skip", "S⟦skip⟧ = id"),
        ("sequence", "S⟦S1; S2⟧ = S⟦S2⟧ ∘ S⟦S1⟧"),
        ("if", "S⟦if b then S1 else S2⟧ = cond(B⟦b⟧, S⟦S1⟧, S⟦S2⟧)"),
        ("while", "S⟦while b do S⟧ = FIX F where F g = cond(B⟦b⟧, g ∘ S⟦S⟧, id)"),
        ("cond", "cond(p, g1, g2) s = if p s then g1 s else g2 s"),
    ] {
        assert_eq!(book.rule(&format!("nielson.{label}")).unwrap().text, equation);
    }
}

#[test]
fn repeat_runs_its_body_before_its_test() {
    let book = load(REPEAT);
    assert_eq!(book.book().rule("while-repeat.repeat").unwrap().kind, Kind::Loop);
    assert_eq!(means(&book, "repeat x := x + 1 until true"), "{x ↦ 1}");
    let report = run(&book, "repeat x := x + 1; y := y + x until x = 4; y := y * 2");
    assert_eq!((&*told(&report), report.steps), ("{x ↦ 4, y ↦ 20}", 4));
    assert_eq!(means(&book, "repeat skip until false"), "diverges: repeated-state");
    assert!(book.notes().is_empty());
}

#[test]
fn every_built_in_book_can_be_extended_by_nothing() {
    for (name, _) in denote_books::BUNDLED {
        let ids = |book: &Definition| Vec::from_iter(book.book().rules.iter().map(|rule| rule.id));
        let own = with_deep_stack(|| Definition::bundled(name).unwrap().unwrap()).unwrap();
        assert_eq!(ids(&extending(name, "")), ids(own));
    }
}

#[test]
fn a_known_label_replaces_an_equation_or_productions() {
    let book = extending("nielson", "equations\n  multiply: A⟦a1 * a2⟧ s = A⟦a1⟧ s + A⟦a2⟧ s");
    assert_eq!(means(&book, "x := 3 * 5"), "{x ↦ 8}");
    assert!(book.book().rule("t.multiply").is_some() && book.book().rule("nielson.multiply").is_none());

    let base = extension("nielson", "syntax\n  step:\n    S ::= \"up\" x ⇒ ⟦x := x + 1⟧");
    let own = "denote 1\nbook own extends base\nsyntax\n  step:\n    S ::= \"down\" x ⇒ ⟦x := x - 1⟧";
    let book = load_among(&[("own.den", own), ("base.den", &base)]).unwrap();
    assert_eq!([means(&book, "down x"), means(&book, "up x")], ["{x ↦ -1}", "rejected: syntax"]);
}

#[test]
fn a_file_is_looked_for_beside_the_one_that_extends_it() {
    let top = "-- A comment may come first.\ndenote 1\nbook top \"A title\" extends \"../middle.den\"";
    let middle = "denote 1\nbook middle extends repeat\nrun\n  blank: 5";
    let book = load_among(&[("a/b/top.den", top), ("a/middle.den", middle), ("a/repeat.den", REPEAT)]).unwrap();
    assert_eq!((book.book().title, &*means(&book, "repeat x := x + 1 until true")), ("A title", "{x ↦ 6}"));
}

#[test]
fn a_reading_selects_the_equations_marked_with_it() {
    let book = extending(
        "nielson",
        "equations
  subtract [ours, minus]: A⟦a1 - a2⟧ s = A⟦a1⟧ s − A⟦a2⟧ s
  subtract [with monus]: A⟦a1 - a2⟧ s = if A⟦a1⟧ s < A⟦a2⟧ s then 0 else A⟦a1⟧ s − A⟦a2⟧ s
readings
  minus: A difference may be negative.
    because: Values are integers.
    monus: It stops at 0.
branches
  subtract: truth true false",
    );
    let monus = Settings { readings: vec!["monus".to_owned()], ..Settings::default() };
    assert_eq!([means(&book, "x := 1 - 3"), told(&run_with(&book, "x := 1 - 3", "", &monus))], ["{x ↦ -2}", "{x ↦ 0}"]);
    let reading = book.book().readings.iter().find(|reading| reading.id == "t.minus").unwrap();
    assert_eq!((reading.because, reading.alternative), ("Values are integers.", Some(("monus", "It stops at 0."))));
    let rule = reading.rules[0];
    assert_eq!(
        (rule.id, rule.ours, rule.kind, rule.branches),
        ("t.subtract", true, Kind::Truth, &["true", "false"][..])
    );
}

#[test]
fn an_editors_line_ends_and_marks_change_nothing() {
    for text in [REPEAT.replace('\n', "\r\n"), format!("\u{feff}{REPEAT}"), REPEAT.replace("\n  ", " \n\t")] {
        assert_eq!(means(&load(&text), "repeat x := x + 1 until x = 3"), "{x ↦ 3}");
    }
}
