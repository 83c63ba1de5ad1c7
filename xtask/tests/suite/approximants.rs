//! The chain of approximants, against the loop unrolled by hand and against `run`.

use denote::{Lang, Outcome};
use denote_definition::Definition;
use denote_explain::fixpoint::{Options, Row, fixpoint};
use denote_explain::{Given, Subject};
use pretty_assertions::assert_eq;
use xtask::differences::with_source;

use crate::run;

/// Each book's program around `%` with the start value `N`, its loop and conditional, and a loop that is ⊥.
#[rustfmt::skip]
const BOOKS: [(Lang, [&str; 4]); 5] = [
    (Lang::Marcotty, ["n := N; t := 0; %;", "while (n ≠ 0) loop %; end loop", "if (n ≠ 0) then %; end if", "while (0 = 0) loop t := t; end loop"]),
    (Lang::GetPrint, ["n = N; t = 0; %;", "while n != 0 do %; end", "if n != 0 then %; else end", "while 1 do end"]),
    (Lang::Ghezzi, ["n := N; t := 0; %", "while n <> 0 do % od", "if n <> 0 then % else fi", "while true do od"]),
    (Lang::Lingua1, ["let n, t be number tel; n := N; t := 0; %", "while n <> 0 do % od", "if n <> 0 then % else skip-i fi", "while true do skip-i od"]),
    (Lang::Allison, ["begin var n, t; n := N; t := 0; % end", "while n <> 0 do begin % end", "if n <> 0 then begin % end else var z", "while 1 do var z"]),
];

fn rows(lang: Lang, program: &str, depth: Option<u64>) -> Vec<Row> {
    let options = Options { vary: vec!["n=-2..5".parse().unwrap()], depth, line: None };
    with_source(lang, program, |source| {
        let mut settings = source.settings.clone();
        settings.limits.steps = Some(40);
        let source = denote_dialect::Source { settings: &settings, ..source };
        let subject = Subject { source, definition: Definition::bundled(lang.name()).unwrap().unwrap() };
        Ok(fixpoint(subject, Given::text(""), &options).ok().expect("a table").rows)
    })
    .unwrap()
}

fn assigning(lang: Lang, text: &str) -> String {
    if lang == Lang::GetPrint { text.replace(":=", "=") } else { text.to_owned() }
}

#[test]
fn the_chain_is_monotone_is_the_unrolled_loop_and_has_the_run_as_its_limit() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (lang, [program, repeat, when, bottom]) in BOOKS.into_iter().cycle().take(60) {
        let body = assigning(
            lang,
            &format!(
                "t := t + {}; n := {}",
                rng.choice(["0", "n"]).unwrap(),
                rng.choice(["n - 1", "n - 2", "1 - n", "0 - n", "n + 1", "0"]).unwrap()
            ),
        );
        let with = |statement: &str, n: &str| program.replace('N', &n.replace('-', "0 - ")).replace('%', statement);
        let (repeated, mut unrolled) = (repeat.replace('%', &body), bottom.to_owned());
        let limit = rows(lang, &with(&repeated, "0"), None);
        for k in 0..7 {
            for (row, last) in rows(lang, &with(&repeated, "0"), Some(k)).iter().zip(&limit) {
                let by_hand = run(lang, &with(&unrolled, &row.start[0].1), "");
                assert_eq!(
                    row.defined_at.is_some(),
                    by_hand.outcome == Outcome::Finished,
                    "Φ^{k} of {repeated} at {:?}",
                    row.start
                );
                if row.defined_at.is_some() {
                    assert_eq!(
                        (&row.store, &row.store, row.defined_at),
                        (&by_hand.store, &last.store, last.defined_at)
                    );
                }
            }
            unrolled = when.replace('%', &format!("{body}; {unrolled}"));
        }
        for row in limit {
            let whole = run(lang, &with(&repeated, &row.start[0].1), "");
            assert_eq!(
                (row.outcome, row.defined_at),
                (whole.outcome.name(), (whole.outcome == Outcome::Finished).then_some(whole.steps + 1))
            );
        }
    }
}

#[test]
fn an_error_in_the_body_appears_where_each_books_equation_gives_it() {
    // The first turn fails. ghezzi and allison give the error at once; the others pass it to the next unfolding.
    for ((lang, [program, repeat, ..]), k) in BOOKS.into_iter().zip([2, 2, 1, 2, 1]) {
        let text = program.replace('N', "0").replace('%', &repeat.replace('%', &assigning(lang, "n := unset")));
        let row = rows(lang, &text, None).pop().unwrap();
        assert_eq!((row.outcome, row.defined_at), ("error", Some(k)), "{lang}");
    }
}

#[test]
fn allisons_answer_grows_by_one_value_an_approximant() {
    let program = "begin var n; n := 0; output 9; while n <> 0 do begin output n; n := n - 1 end end";
    let all = rows(Lang::Allison, program, Some(5));
    let (endless, three) = (all[0].answer.as_ref().unwrap(), all[5].answer.as_ref().unwrap());
    assert_eq!(
        (&endless.lengths[..], &endless.values[..2]),
        (&[0, 1, 2, 3, 4, 5][..], &["-2", "-3"].map(String::from)[..])
    );
    assert_eq!((&three.lengths[..], all[5].defined_at), (&[0, 1, 2, 3, 3][..], Some(4)));
}

#[test]
fn a_call_that_nests_j_deep_is_first_defined_at_j() {
    // From n, p calls itself on n − 1 down to 0, twice each time: n + 1 deep, in 2ⁿ⁺¹ − 1 calls.
    let program =
        "begin var n; proc p = if n = 0 then n := 0 else begin n := n - 1; p; p; n := n + 1 end; n := 0; p end";
    let defined_at = Vec::from_iter(rows(Lang::Allison, program, None).iter().map(|row| row.defined_at));
    // The 40 steps allow 31 calls and not 63.
    assert_eq!(defined_at, [None, None, Some(1), Some(2), Some(3), Some(4), Some(5), None]);
}
