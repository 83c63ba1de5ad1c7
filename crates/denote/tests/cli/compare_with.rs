//! `denote compare --with`.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{Ran, on};

const FLOOR: &str = "examples/books/floor-division.den";

/// Compares a program of nielson with the book that has this text.
fn beside(book: &str, program: &str, more: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.den");
    std::fs::write(&path, book).unwrap();
    on("compare", "nielson", program, &[&["--with", path.to_str().unwrap()], more].concat())
}

fn extension(equations: &str) -> String {
    format!("denote 1\nbook mine extends nielson\nequations\n{equations}")
}

/// The variant's rule in each difference that an equation causes.
fn blamed(comparison: &Value) -> Vec<&str> {
    let all = comparison["differences"].as_array().unwrap().iter();
    let confirmed = all.filter(|difference| difference["cause"] == "equation" && difference["confirmed"] == true);
    confirmed.map(|difference| difference["rules"][1].as_str().unwrap()).collect()
}

#[test]
fn a_changed_book_is_one_more_result() {
    let program = "read(x);\ny := x / 2; z := x mod 2; write(y)";
    let compared = on("compare", "ghezzi", program, &["--with", FLOOR, "--input", "-7", "--json"]).json();
    let last = &compared["results"][5];
    assert_eq!(
        (&last["lang"], &last["values"], &last["meaning"]),
        (&json!("floor-division"), &json!(["-4"]), &json!("⟨-4⟩"))
    );
    // `mod` is replaced and applied too, but nothing that is kept depends on it.
    assert_eq!(blamed(&compared), ["floor-division.divide"]);
    assert_eq!((&compared["partings"][0]["line"], &compared["partings"][0]["column"]), (&json!(2), &json!(6)));
    let compared = on("compare", "ghezzi", program, &["--with", FLOOR, "--input", "7", "--json"]).json();
    assert!(blamed(&compared).is_empty() && compared["results"][5]["values"] == json!(["3"]));
}

#[test]
fn a_variant_of_another_dialect_runs_that_dialects_version() {
    let compared =
        on("compare", "getprint", "x = 0 - 7; print x % 2; print x / 2;", &["--with", FLOOR, "--json"]).json();
    assert_eq!(compared["results"][5]["values"], json!(["1", "-4"]));
    assert_eq!(blamed(&compared), ["floor-division.mod", "floor-division.divide"]);
}

#[test]
fn a_search_finds_an_input_or_a_state() {
    let compared =
        on("compare", "ghezzi", "read(x); x := x / 2; write(x)", &["--with", FLOOR, "--search", "--json"]).json();
    let cause = &compared["search"]["causes"][0];
    assert_eq!((&cause["input"], &cause["rules"]), (&json!("-1"), &json!(["ghezzi.divide", "floor-division.divide"])));
    let book = extension("  subtract: A⟦a1 - a2⟧ s = if A⟦a1⟧ s < A⟦a2⟧ s then 0 else A⟦a1⟧ s − A⟦a2⟧ s\n");
    let compared = beside(&book, "x := 5 - x", &["--search", "--json"]).json();
    assert_eq!((&compared["start"], blamed(&compared)), (&json!({"x": "6"}), vec!["mine.subtract"]));
    assert_eq!(beside(&book, "x := 5 - x", &["--set", "x=5", "--exit-code"]).code, 0);
    assert_eq!(beside(&book, "x := 5 - x", &["--set", "x=6", "--exit-code"]).code, 1);
}

#[test]
fn an_equation_is_named_only_if_an_experiment_confirms_it() {
    let compared = |book: &str, program| beside(book, program, &["--json"]).json();
    let book = extension("  add: A⟦a1 + a2⟧ s = A⟦a2⟧ s + A⟦a1⟧ s\n  zero: A⟦a * 0⟧ s = one s\n  one: one s = 1\n");
    assert_eq!(blamed(&compared(&book, "x := (1 + 2) * 0")), ["mine.zero"]);
    let source = crate::denote(&["rules", "--lang", "nielson", "--source"]).out;
    assert_eq!(blamed(&compared(&source.replace("s × A", "s + A"), "x := 2 * 3")), ["nielson.multiply"]);
    let other_start =
        compared(&(extension("  add: A⟦a1 + a2⟧ s = A⟦a2⟧ s + A⟦a1⟧ s\n") + "run\n  blank: 1\n"), "y := x + 1");
    assert!(other_start["agree"] == false && blamed(&other_start).is_empty(), "{other_start}");
}

#[test]
fn a_fault_or_a_limit_is_no_difference() {
    let compared = beside(&extension("  add: A⟦a1 + a2⟧ s = A⟦a1⟧ s + s\n"), "x := 1 + 1", &["--json"]).json();
    assert_eq!((&compared["differences"], &compared["results"][1]["compared"]), (&json!([]), &json!(false)));
    let book = extension("  subtract: A⟦a1 - a2⟧ s = A⟦a1⟧ s + A⟦a2⟧ s\n");
    let compared = beside(&book, "x := 1; while 1 ≤ x do x := x - 1", &["--json", "--max-steps", "20"]).json();
    assert_eq!((&compared["differences"], &compared["conclusive"]), (&json!([]), &json!(false)));
}

#[test]
fn every_format_shows_the_changed_equation() {
    let book = extension("  numeral: A⟦n⟧ s = n + 4711 − 4710\n");
    for format in ["text", "latex", "html"] {
        let ran = beside(&book, "x := 1", &["--format", format]);
        assert!(ran.code == 0 && ran.out.contains("4711") && ran.out.contains("mine.numeral"), "{format}: {}", ran.err);
    }
    on("compare", "nielson", "skip", &[]).says(2, "--with");
}
