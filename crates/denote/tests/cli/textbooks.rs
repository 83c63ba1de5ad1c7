//! The tools on books that are unlike the bundled ones: each knows, or says what it cannot see.

use serde_json::{Value, json};

use crate::{ROOT, Ran, denote, on};

fn book(name: &str) -> String {
    format!("{ROOT}/crates/definition/tests/books/{name}.den")
}

/// Runs a command on a book of format 2 with these lines after its first.
fn on_own(verb: &str, text: &str, program: &str, more: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.den");
    std::fs::write(&path, format!("denote 2\n{text}")).unwrap();
    on(verb, path.to_str().unwrap(), program, more)
}

fn defined_at(table: &Ran) -> Value {
    table.json()["rows"].as_array().unwrap().iter().map(|row| row["defined_at"].clone()).collect()
}

fn equiv(name: &str, first: &str, second: &str) -> Value {
    denote(&["equiv", "--lang", &book(name), "-e", first, "-e", second, "--json"]).json()
}

fn changes(trace: &Ran) -> Vec<String> {
    let steps = trace.json()["trace"].as_array().unwrap().clone();
    let all = steps.iter().flat_map(|step| step["changes"].as_array().unwrap().clone());
    all.map(|change| change.as_str().unwrap().to_owned()).filter(|change| !change.starts_with("gives")).collect()
}

#[test]
fn a_store_behind_an_environment_is_varied_and_compared_by_its_variables() {
    let (blocks, program) = (book("schmidt-blocks"), "begin var Y; var X; X := 2; while X < 3 do X := X + 1 end.");
    assert_eq!(defined_at(&on("fixpoint", &blocks, program, &["--vary", "X=0..3", "--json"])), json!([4, 3, 2, 1]));
    assert_eq!(changes(&on("trace", &blocks, program, &["--json"])), ["X ↦ 2", "X ↦ 3"]);
    assert_eq!(equiv("schmidt-blocks", "begin var X; X := 1 end.", "begin var X; X := 2 end.")["verdict"], "differ");
    on("run", &blocks, program, &["--set", "X=1"]).says(2, "must declare a variable");
}

#[test]
fn a_book_with_no_state_prints_its_meaning_and_declines_the_rest() {
    let pcf = book("pcf");
    assert_eq!(on("run", &pcf, "succ(succ(0))", &[]).out, "2\n");
    on("run", &pcf, "0", &["--set", "x=1"]).says(2, "gives its phrases no state");
    on("fixpoint", &pcf, "fix(fn y. 0)", &[]).says(2, "gives its phrases no state");
    assert_eq!(equiv("pcf", "succ(0)", "0")["verdict"], "differ");
    let functions = equiv("pcf", "fn x. x", "fn x. 0");
    assert!(
        functions["verdict"] == "no-difference-found" && functions["notes"].to_string().contains("cannot be compared")
    );
}

#[test]
fn sets_of_states_are_compared_as_sets() {
    assert_eq!(
        equiv("choice", "either x := 1 or x := 2 end", "either x := 2 or x := 1 end")["verdict"],
        "no-difference-found"
    );
    assert_eq!(equiv("choice", "either x := 1 or x := 2 end", "x := 1")["verdict"], "differ");
    let program = "while 1 ≤ x do either x := x - 1 or x := x - 2 end";
    assert_eq!(
        defined_at(&on("fixpoint", &book("choice"), program, &["--vary", "x=0..2", "--json"])),
        json!([1, 2, 3])
    );
}

#[test]
fn equal_meanings_do_not_differ_by_the_states_behind_them() {
    assert_eq!(equiv("reynolds", "x := 1", "x := 2")["verdict"], "no-difference-found");
    assert_eq!(equiv("reynolds", "!1; !2", "!1; !3")["verdict"], "differ");
}

const PROCEDURES: &str = r#"book t extends nielson
syntax
  p : Pname ::= identifier
  S ::= "call" p | "proc" p "is" S "in" S "end"
domains
  Env = Pname → State → State
equations
  S : Stm → Env → State → State
  assign: S⟦x := a⟧ e s = s[x ↦ A⟦a⟧ s]
  skip: S⟦skip⟧ e = id
  sequence: S⟦S1; S2⟧ e = S⟦S2⟧ e ∘ S⟦S1⟧ e
  if: S⟦if b then S1 else S2⟧ e = cond(B⟦b⟧, S⟦S1⟧ e, S⟦S2⟧ e)
  while: S⟦while b do S⟧ e = FIX F where F g = cond(B⟦b⟧, g ∘ S⟦S⟧ e, id)
  S⟦call p⟧ e = e p
  S⟦proc p is S1 in S2 end⟧ e = S⟦S2⟧ e[p ↦ FIX (λg. S⟦S1⟧ e[p ↦ g])]
run
  meaning: S⟦S⟧ (λp. ⊥) {}
"#;

#[test]
fn a_procedure_made_by_fix_has_steps_and_approximants() {
    let program = "proc f is if 1 ≤ x then (x := x - 1; call f) else skip in call f end";
    assert_eq!(changes(&on_own("trace", PROCEDURES, program, &["--set", "x=2", "--json"])), ["x ↦ 1", "x ↦ 0"]);
    assert_eq!(defined_at(&on_own("fixpoint", PROCEDURES, program, &["--vary", "x=0..2", "--json"])), json!([1, 2, 3]));
    let by_value = PROCEDURES.replace("e[p ↦ FIX (λg. S⟦S1⟧ e[p ↦ g])]", "e′ where e′ = e[p ↦ S⟦S1⟧ e′]");
    assert_eq!(on_own("run", &by_value, program, &["--set", "x=2", "--json"]).json()["store"]["x"], "0");
    on_own("fixpoint", &by_value, program, &[]).says(2, "write it with FIX");
}

#[test]
fn a_start_value_is_in_the_state_before_anything_reads_it() {
    let text = "book t extends nielson\nsyntax\n  P : Prog ::= \"when\" b \"run\" S\nequations\n  P : Prog → State → T\n  \
        P⟦when b run S⟧ s = B⟦b⟧ s and B⟦b⟧ (S⟦S⟧ s)\nrun\n  meaning: P⟦P⟧ {}";
    assert_eq!(on_own("run", text, "when x = 1 run skip", &["--set", "x=1"]).out, "true\n");
}

const OUTPUTS: &str = r#"book t
syntax
  n ::= numeral
  x : Ide ::= identifier
  C : Com ::= C ";" C | x ":=" n | "output" x
precedence
  loosest ";"
domains
  Store = Ide → Z
  Ans = {stop} + Z × Ans
equations
  empty : Store
  empty y = 0
  update : Store × Ide × Z → Store
  update(s, i, v) j = i = j → v, s j
  C : Com → (Store → Ans) → Store → Ans
  C⟦C1; C2⟧ c = C⟦C1⟧ (C⟦C2⟧ c)
  C⟦x := n⟧ c s = c (update(s, x, n))
  C⟦output x⟧ c s = (s x, c s)
run
  meaning: C⟦C⟧ (λs. stop) empty
"#;

#[test]
fn a_store_made_by_equations_shows_its_changes() {
    assert_eq!(changes(&on_own("trace", OUTPUTS, "x := 1; y := 2", &["--json"])), ["x ↦ 1", "y ↦ 2"]);
}

#[test]
fn no_line_of_a_chain_is_only_a_part_of_the_meaning() {
    let chain = on_own("trace", OUTPUTS, "output x; output y", &["--chain", "--json"]).json();
    let terms = Vec::from_iter(chain["chain"].as_array().unwrap().iter().map(|line| line["term"].as_str().unwrap()));
    let (last, others) = terms.split_last().unwrap();
    assert_eq!(*last, "(0, (0, stop))");
    assert!(others.iter().all(|term| term.contains("output x")), "{terms:?}");
}

#[test]
fn a_trace_shows_the_input_that_a_delayed_entry_holds() {
    let lazy = "book t\nsyntax\n  x ::= identifier\n  S ::= \"read\" x | S \";\" S\nprecedence\n  loosest \";\"
domains\n  State = (x → Z⊥) × Z*\nequations\n  S : S → State → State\n  S⟦read x⟧ (m, i) = (m[x ↦ hd i], tl i)
  S⟦S1; S2⟧ = S⟦S2⟧ ∘ S⟦S1⟧\nrun\n  meaning: S⟦S⟧ ({}, input)\n  input: integers";
    let trace = on_own("trace", lazy, "read x; read y", &["--input", "1 2"]);
    assert!(trace.out.contains("x ↦ hd(⟨1, 2⟩)") && trace.out.contains("y ↦ hd(⟨2⟩)"), "{}{}", trace.out, trace.err);
}
