//! What is evaluated first and what is delayed, and what may be said of a run that does not end.

use crate::{check_2, extension, in_format_2, load, means, run, told};

fn extending(base: &str, sections: &str) -> denote_definition::Definition {
    load(&in_format_2(&extension(base, sections)))
}

#[test]
fn only_what_is_plain_is_evaluated_first() {
    check_2(
        "  plain : Z → Z\n  plain k = 1\n  lifted : Z⊥ → Z\n  lifted k = 1\n  first : Z × Z⊥ → Z\n  first p = p↓1\n  \
         table : (Z → Z) → Z\n  table t = 1\n  function : ((Z → Z) → Z) → Z\n  function f = 1",
        &[
            ("plain ⊥", "diverges: bottom"),
            ("lifted ⊥", "1"),
            ("first (2, ⊥)", "2"),
            ("first (⊥, 2)", "diverges: bottom"),
            ("table ⊥", "diverges: bottom"),
            ("function ⊥", "1"),
            ("let k = ⊥ in 1", "diverges: bottom"),
        ],
    );
}

const STREAMS: &str = "  from : Z → L\n  from k = (k, from (k + 1))\n  upto : Z → L\n  \
    upto k = k = 0 → undef, (k, upto (k − 1))\n  third : L → Z\n  third (a, (b, (c, l))) = c\n\
    domains\n  L = {undef} + Z × L";

#[test]
fn a_member_of_a_recursive_domain_may_be_infinite() {
    check_2(
        STREAMS,
        &[
            ("third (from n)", "9"),
            ("third a where a = (1, b), b = (2, a)", "1"),
            ("upto 2", "(2, (1, undef))"),
            ("upto 3000 = upto (3000 + 0)", "true"),
        ],
    );
}

#[test]
fn a_book_may_define_fix_itself() {
    let equations = "equations\n  fix F = F (fix F)\n  while: S⟦while b do S⟧ = fix (λg. cond(B⟦b⟧, g ∘ S⟦S⟧, id))";
    let book = extending("nielson", equations);
    assert_eq!(means(&book, "x := 1; while false do skip"), "{x ↦ 1}");
    assert_eq!(means(&book, "while x ≤ 2 do x := x + 1"), "{x ↦ 3}");
    assert_eq!(means(&book, "(while true do skip); x := 1"), "diverges: repeated-state");
}

#[test]
fn a_loop_through_helpers_takes_steps_and_may_be_proved_endless() {
    for equations in [
        "while: S⟦while b do S⟧ = test (B⟦b⟧) (S⟦S⟧)\n  test p f s = p s → body p f s, s\n  body p f s = test p f (f s)",
        "while: S⟦while b do S⟧ = loop (B⟦b⟧) (S⟦S⟧)\n  loop p f = FIX (λg. cond(p, g ∘ f, id))",
    ] {
        let book = extending("nielson", &format!("equations\n  {equations}"));
        assert_eq!(run(&book, "while x ≤ 2 do x := x + 1").steps, 3);
        let endless = run(&book, "while true do x := x + 1");
        assert_eq!((told(&endless), endless.steps), ("limit: step-limit".to_owned(), 1000));
        assert_eq!(means(&book, "while true do skip"), "diverges: repeated-state");
    }
}

#[test]
fn a_part_that_repeats_a_finished_call_has_its_value() {
    let book = load(
        "denote 2\nbook t\nsyntax\n  n ::= numeral\n  S : Stm ::= \"count\" n\nequations\n  S : Stm → Z → Z × Z⊥\n  \
         S⟦count n⟧ i = i < n → S⟦count n⟧ (i + 1), (i, (S⟦count n⟧ i)↓1)\nrun\n  meaning: S⟦S⟧ 0",
    );
    (1..10).for_each(|n| assert_eq!(means(&book, &format!("count {n}")), format!("({n}, {n})")));
}

#[test]
fn a_lambda_that_looks_like_an_update_keeps_its_meaning() {
    check_2(
        "  inc k = k + 1\n  sets : (𝒫(Z) → Z) → 𝒫(Z) → Z\n  sets f = λk. if k = ∅ then 0 else f k\n  \
         lists : (Z* → Z) → Z* → Z\n  lists f = λk. if k = nil then 0 else f k",
        &[
            ("FIX (λg. λk. if k = 0 then g 1 else inc k) n", "8"),
            ("(λk. if k = 0 then ⊥ else inc k) n", "8"),
            ("sets (λk. 1) {n}", "1"),
            ("lists hd (tl ⟨n⟩)", "0"),
        ],
    );
}

#[test]
fn so_does_one_from_identifiers() {
    check_2(
        "  zero : x → Z\n  zero = λj. 0\n  kill, look : (x → Z) → x → Z\n  kill s j = j = ⟦a⟧ → ⊥, s j\n  \
         look s j = j = ⟦mean⟧ → s ⟦sum⟧ / s ⟦count⟧, s j",
        &[
            ("FIX F x where F g = λj. j = x → g ⟦b⟧ + 1, zero j", "1"),
            ("kill zero x", "0"),
            ("look zero x", "0"),
            ("FIX (λg. λj. j = x → g ⟦b⟧ + 1, zero j) x", "1"),
        ],
    );
}

#[test]
fn a_table_finds_a_key_however_it_was_made() {
    check_2(
        "  t : Z⊥ × Z → Z\n  t = (λp. 0)[(1, 2) ↦ 5]\n  later : Z → Z⊥\n  later k = k",
        &[("t (later 1, 2)", "5"), ("((λp. 0)[(1, 2) ↦ 5]) (⟨1⟩ © ⟨2⟩)", "5"), ("t[(later 3, 4) ↦ 6] (3, 4)", "6")],
    );
}

#[test]
fn the_strict_error_is_passed_on_only_where_it_is_needed() {
    check_2(
        "  k : Z → Z⊥ → Z\n  k a b = a\n  tested : Z⊥ → Z\n  tested d = (d = error) → k 1 d, 2\n  \
         h : Z → Z⊥ → Z\n  h error 1 = 10\n  h error b = 20\n  h a b = 30\nrun\n  strict: error",
        &[("k 1 (1 / 0)", "1"), ("tested (1 / 0)", "1"), ("h (1 / 0) (n − 6)", "10"), ("h (1 / 0) n", "20")],
    );
}

#[test]
fn no_location_is_freed_where_an_equation_could_tell() {
    let churn = "begin var i; i := 0; while i < 50 do begin var y; y := 99; i := i + 1 end; output seen end";
    let program = format!("begin begin var a; a := 7 end; {churn} end");
    // The store has a, i and fifty y.
    for (term, output) in [
        ("length(keys(s))", "52\n"),
        ("s ℓ1", "7\n"),
        ("s (fresh emptystore)", "7\n"),
        ("s (new emptystore)", "7\n"),
        ("at emptystore s", "7\n"),
    ] {
        let book = extending(
            "allison",
            &format!(
                "syntax\n  opd ::= \"seen\"\nequations\n  ee ⟦seen⟧ e k s = k({term}, s)\n  at z s = (s (fresh z), z[fresh z ↦ 0])↓1"
            ),
        );
        assert_eq!(run(&book, &program).output, output, "{term}");
    }
}
