//! Programs that run, but likely not as they were meant.

use denote::{Lang, Options};
use pretty_assertions::assert_eq;

use crate::on;

fn count(kind: &str, lang: Lang, program: &str) -> usize {
    let problems = denote::check(lang, program, &Options::new()).unwrap();
    assert!(problems.iter().all(|problem| problem.severity == "warning"), "{program}: {problems:?}");
    problems.iter().filter(|problem| problem.kind == kind).count()
}

#[test]
fn a_comment_that_was_meant_to_divide_still_runs_and_warns() {
    let program = "x = 7; print x // 2;";
    let ran = on("run", "getprint", program, &[]);
    assert_eq!(ran.out, "7");
    ran.says(0, "warning[not-a-division]");
    on("check", "getprint", program, &[]).says(0, "divides with `/`");
    assert_eq!(on("run", "getprint", program, &["--json"]).json()["notes"][0]["kind"], "not-a-division");
    assert_eq!(denote::run(Lang::GetPrint, program, &Options::new()).unwrap().notes[0].column, 16);
    on("run", "allison", "output 7 // 2", &[]).says(0, "no division");
}

#[test]
fn only_a_comment_that_reads_as_a_divisor_warns() {
    for (lang, program, warnings) in [
        (Lang::GetPrint, "x = 7; n = 2; print (x + 1) // (n - 1);", 1),
        (Lang::GetPrint, "x = 7; if x // 2 == 3\nthen else end;", 1),
        (Lang::GetPrint, "x = 7; print x; // 2", 0),
        (Lang::GetPrint, "x = 7; print x\n// 2\n;", 0),
        (Lang::GetPrint, "x = 7; print x // seven\n;", 0),
        (Lang::GetPrint, "x = 7; print x // 2 apples\n;", 0),
        (Lang::GetPrint, "x = 7; print x # 2;", 0),
        (Lang::GetPrint, "get x // 2\n;", 0),
        (Lang::Ghezzi, "x := 7 // 2; write(x)", 1),
        (Lang::Ghezzi, "x := 7; write(x) // 7", 0),
        (Lang::Ghezzi, "x := 7 // x = 7", 0),
        (Lang::Marcotty, "x := 7 // 2;", 1),
        (Lang::Lingua1, "let x be number tel; x := 7 // x", 1),
    ] {
        assert_eq!(count("not-a-division", lang, program), warnings, "{program}");
    }
}

#[test]
fn allison_warns_of_a_condition_that_may_be_another_number_than_0_or_1() {
    for (statements, warnings) in [
        ("x := 3; while x do x := x - 1", 1),
        ("x := 1; while x do x := x - 1", 1),
        ("x := 1; y := 1; while y do begin y := x; x := 2 end", 1),
        ("if (1 < 2) + (2 < 3) then x := 1 else x := 0", 1),
        ("while 2 do x := 0", 1),
        ("x := 1; while x do x := 0", 0),
        ("x := 5; y := x > 2; while y * (1 - (x = 0)) do y := 1 - y", 0),
        ("x := 5; begin var x; x := 1; if x then y := 2 else y := 3 end", 0),
        ("x := 3; while x <> 0 do x := x - 1; while 1 do output x", 0),
    ] {
        let program = format!("begin var x, y; {statements} end");
        assert_eq!(count("only-one-is-true", Lang::Allison, &program), warnings, "{statements}");
    }
}

#[test]
fn another_languages_keyword_that_parses_as_a_name_is_explained() {
    for (lang, program, words) in [
        ("allison", "begin skip end", "no empty statement"),
        ("allison", "while true do output 1", "1 is true"),
        ("getprint", "while True do end;", "no truth values"),
        ("lingua1", "let x be integer tel; x := 1", "the simple bodies are `number`"),
    ] {
        on("run", lang, program, &[]).says(1, words);
        on("check", lang, program, &[]).says(0, words);
    }
    let declared = "set-body b as number tes; let x be list-type b ee tel; let y be list-type c ee tel; skip-i";
    assert_eq!(count("type-constant-undefined", Lang::Lingua1, declared), 1);
}
