//! `denote equiv`. Each expected witness is the least one that the equations allow.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{Ran, denote, on};

const REPEAT: [&str; 2] = ["repeat S until b", "S; while ¬b do S"];

fn equiv(lang: &str, [first, second]: [&str; 2], more: &[&str]) -> Ran {
    denote(&[&["equiv", "--lang", lang, "-e", first, "-e", second, "--json"], more].concat())
}

#[track_caller]
fn witness(lang: &str, programs: [&str; 2], more: &[&str]) -> Value {
    let ran = equiv(lang, programs, more);
    assert_eq!((ran.code, &ran.json()["verdict"]), (1, &json!("differ")), "{ran:?}");
    ran.json()["witness"].take()
}

#[track_caller]
fn survives(lang: &str, programs: [&str; 2], more: &[&str]) -> Value {
    let ran = equiv(lang, programs, &[more, &["--trials", "200"]].concat());
    let found = ran.json();
    assert_eq!((ran.code, &found["verdict"], &found["witness"]), (0, &json!("no-difference-found"), &Value::Null));
    found
}

fn both(witness: &Value, field: &str) -> Value {
    json!([witness["results"][0][field], witness["results"][1][field]])
}

fn with_book(text: &str, check: impl FnOnce(&str)) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.den");
    std::fs::write(&path, text).unwrap();
    check(path.to_str().unwrap());
}

#[test]
fn an_input_is_found_and_shrunk() {
    // n × n and n + n agree on 0, and both fail on the empty input.
    let found = witness("ghezzi", ["read(n); m := n * n; write(m)", "read(n); m := n + n; write(m)"], &[]);
    assert_eq!((&found["input"], both(&found, "meaning")), (&json!("1"), json!(["⟨1⟩", "⟨2⟩"])));
    let found = witness("ghezzi", ["read(a); read(b); write(a)", "read(a); write(a)"], &[]);
    assert_eq!((&found["input"], both(&found, "outcome")), (&json!("0"), json!(["error", "finished"])));
}

#[test]
fn constants_neighbours_and_equal_values_are_tried() {
    let store =
        |test: &str| witness("nielson", [&format!("if {test} then r := r + 1 else skip"), "skip"], &[])["store"].take();
    assert_eq!(store("x = 123456789012345678901234567890"), json!({"x": "123456789012345678901234567890", "r": "0"}));
    assert_eq!(store("¬(x ≤ 5000)"), json!({"x": "5001", "r": "0"}));
    assert_eq!(store("x = y ∧ 40 ≤ x"), json!({"x": "40", "y": "40", "r": "0"}));
    assert_eq!(store("x = 17 ∧ y = 420"), json!({"x": "17", "y": "420", "r": "0"}));
    assert_eq!(store("x + 55 = 700"), json!({"x": "645", "r": "0"}));
}

#[test]
fn a_total_state_has_the_variables_that_a_program_does_not_mention() {
    survives("nielson", ["x := x", "y := y"], &[]);
    survives("nielson", ["x := 1; y := 2", "y := 2; x := 1"], &[]);
    assert_eq!(witness("nielson", ["x := 0", "skip"], &[])["store"], json!({"x": "1"}));
    survives("nielson", ["x := 0", "skip"], &["--set", "x=0"]);
}

#[test]
fn only_what_a_book_keeps_is_compared() {
    survives("ghezzi", ["x := 1; write(x)", "y := 1; z := 2; write(y)"], &[]);
    survives("ghezzi", ["x := 1; write(x); x := 1 / 0", "write(y)"], &[]);
    survives("getprint", ["x = 1; y = 2;", "y = 2; x = 1;"], &[]);
    witness("getprint", ["x = 1; print x;", "y = 1; print y;"], &[]);
    assert_eq!(witness("getprint", ["get x; x = 0;", "x = 0;"], &[])["input"], "0");
    let found = witness("allison", ["begin output 1; output x end", "output x"], &[]);
    assert_eq!(both(&found, "meaning"), json!(["(1, error)", "error"]));
    survives("lingua1", ["let x, y be number tel; x := 1", "let y, x be number tel; x := 1"], &[]);
    witness("lingua1", ["let x be number tel; x := 1; x := 1 / 0", "let x be number tel; x := 2; x := 1 / 0"], &[]);
}

#[test]
fn a_program_starts_from_its_books_own_state() {
    let notes = survives("ghezzi", ["write(x)", "write(y)"], &[])["notes"].to_string();
    assert!(notes.contains("From another state these two can differ"), "{notes}");
    witness("ghezzi", ["write(x)", "write(y)"], &["--set", "x=1"]);
}

#[test]
fn a_proved_bottom_differs_and_a_limit_decides_nothing() {
    let found = witness("nielson", ["while x = 3 do skip", "skip"], &[]);
    assert_eq!((&found["store"], both(&found, "outcome")), (&json!({"x": "3"}), json!(["diverges", "finished"])));
    let found = survives("nielson", ["while true do x := x + 1", "skip"], &["--max-steps", "5"]);
    assert!(found["tried"].as_u64() > Some(10) && found["tried"] == found["undecided"], "{found}");
    // It takes more steps than a first try allows.
    witness("ghezzi", ["i := 0; while i < 5000 do i := i + 1 od; write(i)", "i := 5001; write(i)"], &[]);
    witness("allison", ["while 1 do output 1", "while 1 do output 2"], &[]);
    witness("allison", ["while 1 do output 1", "output 1"], &[]);
}

#[test]
fn two_books_are_compared_by_what_both_keep() {
    let ran = denote(&["equiv", "examples/factorial.ghezzi", "examples/factorial.marcotty", "--trials", "100"]);
    assert!(ran.code == 0 && ran.out.contains("not a proof"), "{ran:?}");
    let programs = ["x := 10 - 3 - 2; write(x)", "print 10 - 3 - 2;"];
    assert_eq!(both(&witness("ghezzi", programs, &["--lang", "getprint"]), "output"), json!(["5\n", "9"]));
    survives("ghezzi", ["x := 1; write(x); write(x)", "print 1; print \", \"; print 1;"], &["--lang", "getprint"]);
    // The order of the command line pairs each program with its book.
    let ran = denote(&[
        "equiv",
        "--json",
        "--lang",
        "allison",
        "--lang",
        "ghezzi",
        "-e",
        "output 1",
        "examples/factorial.ghezzi",
    ]);
    assert_eq!(both(&ran.json()["witness"], "outcome"), json!(["finished", "error"]));
}

#[test]
fn a_law_survives_the_right_equation_and_refutes_a_wrong_one() {
    let found = survives("examples/books/while-repeat.den", REPEAT, &["--law"]);
    assert!(
        found["tried"] == 200 && found["undecided"].as_u64() < Some(20) && found["finished"].as_u64() > Some(100),
        "{found}"
    );
    for seed in ["0", "1", "2"] {
        let book = "examples/books/first-attempt.den";
        let found = witness(book, REPEAT, &["--law", "--seed", seed]);
        let tokens = |name: &str| found["phrases"][name].as_str().unwrap().split(' ').count();
        assert!(tokens("S") <= 3 && tokens("b") <= 3, "{found}");
        let set: Vec<_> = found["store"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(x, n)| format!("--set={x}={}", n.as_str().unwrap()))
            .collect();
        for result in found["results"].as_array().unwrap() {
            let more: Vec<_> = set.iter().map(String::as_str).chain(["--json"]).collect();
            assert_eq!(
                on("run", book, result["program"].as_str().unwrap(), &more).json()["meaning"],
                result["meaning"]
            );
        }
        assert_eq!(found, witness(book, REPEAT, &["--law", "--seed", seed]));
    }
}

#[test]
fn a_law_finds_a_mistake_that_needs_a_third_turn() {
    let book = "denote 1\nbook twice extends nielson\nsyntax\n  S ::= \"repeat\" S \"until\" b\n\
                equations\n  repeat: S⟦repeat S until b⟧ = cond(B⟦b⟧, id, cond(B⟦b⟧, id, FIX F) ∘ S⟦S⟧) ∘ S⟦S⟧\n    \
                where F g = cond(B⟦b⟧, S⟦S⟧, g ∘ S⟦S⟧)\n";
    with_book(book, |book| drop(witness(book, REPEAT, &["--law"])));
}

#[test]
fn a_filled_phrase_stays_whole() {
    for (lang, law) in [
        ("nielson", ["x := a1 * a₂", "x := a2 * a1"]),
        ("nielson", ["if ¬b then S else S'", "if b then S′ else S"]),
        ("nielson", ["while false do S", "skip"]),
        ("getprint", ["print expr1 * expr2;", "print expr2 * expr1;"]),
        ("getprint", ["if expr then stmt_list else stmt_list end;", "if expr then else end; stmt_list"]),
        ("marcotty", ["if C then S1; S; else S2; S; end if;", "if C then S1; else S2; end if; S;"]),
        ("ghezzi", ["x := E1 - E2", "x := -E2 + E1"]),
        ("examples/books/ghezzi-repeat.den", ["repeat L until B", "L; while not B do L od"]),
        ("examples/books/while-exceptions.den", ["begin raise e; S1 handle e: S2 end", "S2"]),
    ] {
        let found = survives(lang, law, &["--law"]);
        assert!(found["tried"] == 200 && found["finished"].as_u64() > Some(50), "{law:?}: {found}");
    }
}

#[test]
fn a_law_compares_variables_and_declares_them_where_it_must() {
    for (lang, law) in [
        ("ghezzi", ["x := n1; x := n2", "x := n2; x := n1"]),
        ("allison", ["ident := ident + 1", "ident := ident * 1"]),
        ("lingua1", ["ide := ide + 1", "ide := ide * 1"]),
    ] {
        assert_eq!(both(&witness(lang, law, &["--law"]), "outcome"), json!(["finished", "finished"]));
    }
    let found = survives("allison", ["output exp1 + exp2", "output exp2 + exp1"], &["--law"]);
    assert!(found["finished"].as_u64() > Some(100), "{found}");
    // Two metavariables may be one variable.
    let found = witness("nielson", ["x1 := 1; x2 := 2", "x2 := 2; x1 := 1"], &["--law"]);
    assert_eq!(found["phrases"]["x1"], found["phrases"]["x2"]);
}

#[test]
fn a_mismatch_is_a_fault_of_the_definition() {
    with_book("denote 1\nbook broken extends nielson\nequations\n  add: A⟦a1 + a2⟧ s = A⟦a1⟧ s + s\n", |book| {
        equiv(book, ["x := x + 1", "x := 1"], &[]).says(2, "a fault in the definition of broken");
    });
}

#[test]
fn wrong_usage_is_named() {
    denote(&["equiv", "--lang", "nielson", "-e", "skip"]).says(2, "takes two programs");
    denote(&["equiv", "--law", "-e", "S", "-e", "S"]).says(2, "a law needs its book");
    denote(&["equiv", "--lang", "nielson", "-e", "skip", "-e", "x :="]).says(3, "<second>:1:");
    denote(&["equiv", "--lang", "nielson", "--law", "-e", "S", "-e", "while b S"]).says(3, "<second>:1:9");
    equiv("allison", ["output 1", "output 1"], &["--set", "x=1"]).says(2, "must declare");
    equiv("nielson", ["skip", "skip"], &["--input", "1"]).says(2, "input");
}

#[test]
fn a_definitions_variables_count_exactly_if_its_meaning_has_them() {
    witness("books/getprint.den", ["x = 1;", "x = 2;"], &[]);
    survives("books/ghezzi.den", ["x := 1", "x := 2"], &[]);
    survives("books/marcotty.den", ["x := 1;", "x := 2;"], &[]);
}

#[test]
fn digits_may_be_terminals_in_programs_and_in_laws() {
    let binary = r#"denote 1
book binary
syntax
  x ::= identifier
  B ::= B "0" | B "1" | "0" | "1"
  E ::= B | x | E "+" E | "(" E ")"
  S ::= x ":=" E
precedence
  left "+"
equations
  V : B → Z
  digits:
    V⟦0⟧ = 0
    V⟦1⟧ = 1
    V⟦B 0⟧ = 2 × V⟦B⟧
    V⟦B 1⟧ = 2 × V⟦B⟧ + 1
  E : E → State → Z
  value:
    E⟦B⟧ s = V⟦B⟧
    E⟦x⟧ s = s x
    E⟦E1 + E2⟧ s = E⟦E1⟧ s + E⟦E2⟧ s
  assign: S⟦x := E⟧ s = s[x ↦ E⟦E⟧ s]
domains
  State = Var → Z
run
  meaning: S⟦S⟧ {}
  blank: 0"#;
    with_book(binary, |book| {
        survives(book, ["y := y + 110", "y := 11 + y + 11"], &[]);
        let found = witness(book, ["y := 110", "y := 11"], &[]);
        assert_eq!(both(&found, "meaning"), json!(["{y ↦ 6}", "{y ↦ 3}"]));
        survives(book, ["y := B 0", "y := B + B"], &["--law"]);
        survives(book, ["y := E + 10", "y := 1 + E + 1"], &["--law"]);
        // 2b + 1 and b + 1 agree only on 0.
        let found = witness(book, ["y := B 1", "y := B + 1"], &["--law"]);
        assert_eq!(both(&found, "meaning"), json!(["{y ↦ 3}", "{y ↦ 2}"]));
    });
}

#[test]
fn a_law_may_have_numerals_that_are_also_terminals() {
    let book = "denote 1\nbook mine extends nielson\nsyntax\n  b ::= \"0\" \"?\" a\n\
        equations\n  is-zero: B⟦0 ? a⟧ s = (A⟦a⟧ s = 0)";
    with_book(book, |book| {
        survives(book, ["if 0 ? a then S else skip", "if 0 = a then S else skip"], &["--law"]);
        witness(book, ["if 0 ? a then S else skip", "if 0 ≤ a then S else skip"], &["--law"]);
    });
}
