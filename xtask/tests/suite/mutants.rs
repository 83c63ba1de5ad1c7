//! `cargo xtask conformance --mutants`, on a book that is quick to load. `.ci/run` does it for all.

use crate::cases::conformance_among;

#[test]
fn the_cases_notice_every_mutant_of_nielson() {
    let (code, output) = conformance_among(&[], &["--lang", "nielson", "--mutants"]);
    assert!(code == 0 && output.contains("mutants of 17 equations caught"), "{output}");
}

#[test]
fn a_mutant_that_no_case_notices_is_shown_and_fails_the_check() {
    let book = "denote 1\nbook mine extends nielson\nsyntax\n  S ::= \"double\" x\n\
        equations\n  double: S[[double x]] s = s[x |-> 2 * s x]";
    // 2 × 2 = 2 + 2, so only the second case tells the two apart.
    for (x, doubled, code, words) in [(2, 4, 1, "mine.den:6: no case notices"), (3, 6, 0, "3 mutants of 1 equations")] {
        let cases = format!(
            "lang = 'mine'\n[[case]]\nname = 'a'\nrules = ['mine.double']\nprogram = 'x := {x}; double x'\n\
            expect = {{ outcome = 'finished', store = {{ x = {doubled} }} }}"
        );
        let arguments = ["--cases", "a.toml", "--lang", "mine.den", "--mutants"];
        let (actual, output) = conformance_among(&[("mine.den", book), ("a.toml", &cases)], &arguments);
        assert!(actual == code && output.contains(words), "{actual} {output}");
        assert_eq!(output.contains("2 «* ⇒ +» s x"), code == 1, "{output}");
    }
}

#[test]
fn refusals_by_the_checker_are_counted_apart_from_malformed_mutants() {
    let book = "denote 2\nbook mine extends nielson\nsyntax\n  S ::= \"copy\" x\n\
        equations\n  copy: S⟦copy x⟧ s = put(x, s x1) s where x1 = ⟦y⟧\n  put(k, v) s = s[k ↦ v]";
    let cases = "lang = 'mine'\n[[case]]\nname = 'a'\nrules = ['mine.copy']\nprogram = 'y := 3; copy x'\n\
        expect = { outcome = 'finished', store = { x = 3, y = 3 } }";
    let arguments = ["--cases", "a.toml", "--lang", "mine.den", "--mutants"];
    let (_, output) = conformance_among(&[("mine.den", book), ("a.toml", cases)], &arguments);
    // Of the six edits, `where x = …` and `where x1 ≠ …` are malformed. Both applications need their last argument.
    for line in ["edits: the checker refuses 0 of 4 (0%), and 2 more", "dropped: the checker refuses 2 of 2 (100%)"] {
        assert!(output.contains(line), "{output}");
    }
}
