//! The order of evaluation, errors, steps, proofs of divergence, and values that do not fit.

use denote_definition::Definition;

use crate::{calculator, check, extending, load, means, run, run_with, steps, told};

/// nielson, with a statement `do x` that means `right` on the state `s`.
fn doing(right: &str) -> Definition {
    extending("nielson", &format!("syntax\n  S ::= \"do\" x\nequations\n  do: S⟦do x⟧ s = {right}"))
}

#[test]
fn arguments_come_first_and_from_the_left() {
    check(
        "  first: first a b = a\n  late: late a b = 1 / 0\nrun\n  strict: error",
        &[
            ("first 1 (error #second)", "error: second"),
            ("first (error #one) (error #two)", "error: one"),
            ("(error #one) + ⊥", "error: one"),
            ("⊥ + (error #two)", "diverges: bottom"),
            ("let waiting = late 1 in 2", "2"),
        ],
    );
}

#[test]
fn equations_are_tried_in_order_but_a_special_case_first() {
    check(
        "  f:\n    f k = 'any'\n    f 0 = 'zero'\n    f undef = 'undef'\n  g:\n    g(1, _) = 'left'\n    g(_, 1) = 'right'",
        &[
            ("(f 0, f 1, f undef)", "('zero', 'any', 'undef')"),
            ("(g(1, 1), g(2, 1))", "('left', 'right')"),
            ("g(2, 2)", "error: mismatch"),
        ],
    );
}

#[test]
fn an_application_that_occurs_twice_is_evaluated_once() {
    // Otherwise this takes 2^70 applications.
    check(
        "  power: power k = if k = 0 then 1 else power(k − 1) + power(k − 1)",
        &[("power 70", "1180591620717411303424")],
    );
}

#[test]
fn a_function_by_cases_is_a_table_unless_it_uses_its_parameter() {
    check(
        "  zero: zero = λk. 0",
        &[
            ("(λk. if k = 1 then 5 else zero k) = zero[1 ↦ 5]", "true"),
            ("let f = λk. if k = 1 then 1 / 0 else zero k in 2", "error: division-by-zero"),
            ("(λk. if k = 1 then k + 1 else zero k) 1", "2"),
            ("let k = 50 in (λk. if k = 1 then -k else zero k) 1", "-1"),
            ("let k = 50 in (λk. if k = 1 then 3-k else zero k) 1", "2"),
            ("let k = 50 in (λk. if k = 1 then (k = 1->2; true->3) else zero k) 1", "2"),
            ("let k₁ = 50 in (λk1. if k1 = 1 then k₁ else zero k1) 1", "1"),
            ("let Ω1 = 50 in (λΩ1. if Ω1 = 1 then (Ω1) else zero Ω1) 1", "1"),
        ],
    );
}

#[test]
fn the_strict_error_passes_through_all_but_the_listed_exceptions() {
    check(
        "  one: one k = 1\n  catch:\n    catch error = 'caught'\n    catch k = k\nrun\n  strict: error",
        &[
            ("one error", "error: error"),
            ("(λk. n) error", "error: error"),
            ("1 + (error #mine)", "error: mine"),
            ("(1, error)↓1", "error: error"),
            ("if error then 1 else 2", "error: error"),
            ("1 / 0", "error: division-by-zero"),
            ("(1 / 0 = error, 1 = error, 1 ≠ error)", "(true, false, true)"),
            ("let k = error in 2", "2"),
            ("(catch(1 / 0), catch 3)", "('caught', 3)"),
            ("let f = {}[1 ↦ error] in (f 2, f 1 = error)", "(?, true)"),
        ],
    );
}

#[test]
fn a_step_is_an_entry_into_a_statement_inside_a_loop() {
    for equation in [
        "S⟦while b do S⟧ = FIX F where F g = cond(B⟦b⟧, g ∘ S⟦S⟧, id)",
        "S⟦while b do S⟧ s = if B⟦b⟧ s then S⟦while b do S⟧(S⟦S⟧ s) else s",
        "S⟦while b do S⟧ = S⟦if b then (S; while b do S) else skip⟧",
        "S⟦while b do S⟧ = w where w s = if B⟦b⟧ s then w(S⟦S⟧ s) else s",
        "S⟦while b do S⟧ = w(B⟦b⟧, S⟦S⟧)\n  w: w(p, g) s = if p s then w(p, g)(g s) else s",
    ] {
        let book = extending("nielson", &format!("equations\n  while: {equation}"));
        let counting = |most| run_with(&book, "while x <= 2 do (x := x + 1; skip)", "", &steps(most));
        assert_eq!((told(&counting(3)), counting(3).steps), ("{x ↦ 3}".to_owned(), 3), "{equation}");
        assert_eq!(told(&counting(2)), "limit: step-limit", "{equation}");
        assert_eq!(means(&book, "while true do x := 1 - x"), "diverges: repeated-state", "{equation}");
        assert_eq!(means(&book, "while true do x := x + 1"), "limit: step-limit", "{equation}");
        // The inner loop starts from the same state each time, but it has given its result in between.
        let again = "while i <= 19 do (i := i + 1; x := 0; while x <= 2 do x := x + 1)";
        assert_eq!(means(&book, again), "{i ↦ 20, x ↦ 3}", "{equation}");
    }
}

#[test]
fn the_output_counts_in_a_proof_once_an_equation_reads_it() {
    let ghezzi = extending("ghezzi", "");
    assert_eq!(means(&ghezzi, "x := 1; while true do write(x) od"), "diverges: repeated-state");
    let many = format!("Many = {}", ["Z"; 40].join(" × "));
    for test in ["length(o) < 40", "¬(o : Many)", "length(text(o)) < 120", "length(nil © o) < 40"] {
        let sections = format!(
            "syntax\n  B ::= \"room\"\ndomains\n  {many}\nequations\n  room: dsem_BOOL(⟦room⟧, ⟨mem, i, o⟩) = {test}"
        );
        let report = run(&extending("ghezzi", &sections), "x := 1; while room do write(x) od");
        assert_eq!((report.outcome.name(), report.steps), ("finished", 40), "{test}");
    }
}

#[test]
fn only_locations_that_nothing_reaches_are_freed() {
    let allison = extending("allison", "");
    assert_eq!(means(&allison, "while 1 do begin var x; x := 1 end"), "diverges: repeated-state");
    let nested = "begin var n, t; n := 100; t := 0; \
        proc p = if n = 0 then t := 0 else begin var k; k := n; n := n - 1; begin var junk; junk := 0 end; p; t := t + k end; \
        p; output t end";
    assert_eq!(means(&allison, nested), "(5050, empty)");
}

#[test]
fn a_mismatch_names_the_equation_and_the_phrase() {
    let report = run(&doing("(s x) s"), "y := 1;\n  do y");
    let problem = report.error.unwrap();
    assert_eq!((report.outcome.name(), &*problem.kind, report.meaning), ("error", "mismatch", None));
    assert_eq!((problem.rule, problem.line, problem.column, problem.range), (Some("t.do"), 2, 3, [10, 14]));
    assert!(problem.message.contains("a number (`1`) is applied to a state"), "{}", problem.message);
    assert!(problem.notes[0].contains("t.den:6:"), "{:?}", problem.notes);
}

#[test]
fn each_kind_of_mismatch_says_what_does_not_fit() {
    for (term, words) in [
        ("n + true", "needs numbers, and gets a truth value"),
        ("'a' < 'b'", "needs numbers, and gets a word"),
        ("¬n", "needs a truth value"),
        ("if n then 1 else 2", "not a truth value"),
        ("(1, 2)↓3", "an index from 1 to 2"),
        ("n↓1", "a tuple or a sequence"),
        ("hd(nil)", "an empty sequence"),
        ("n[1 ↦ 2]", "needs a function"),
        ("'a' © ⟨1⟩", "gets a word"),
        ("(λk. k) = id", "cannot be compared"),
        ("let (a, b) = n in a", "does not fit"),
        ("a where (a, b) = (1, 2, 3)", "a tuple of 2"),
        ("(λ(a, b). a) n", "does not fit"),
        ("int(\"x\")", "needs digits"),
        ("quotient(1, 2, −1)", "a number of places"),
        ("fresh(n)", "cannot be applied to a number"),
        ("(n ∘ id) 1", "no function"),
        ("FIX n 1", "no function"),
    ] {
        let problem = run(&load(&calculator(term, "")), "y := 7").error.expect(term);
        assert_eq!((&*problem.kind, problem.rule), ("mismatch", Some("t.term")), "{term}");
        assert!(problem.message.contains(words), "{term}: {}", problem.message);
    }
}
