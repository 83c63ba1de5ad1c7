//! Advice holds: an edit takes the parser further and keeps what was meant, and a dialect passes `check`.

use denote::{Lang, Options, Outcome, internal};
use denote_kernel::{Settings, with_deep_stack};
use denote_syntax::Rejection;
use pretty_assertions::assert_eq;

use crate::{ROOT, on};

fn rejection(lang: Lang, text: &str) -> Option<Rejection> {
    with_deep_stack(|| internal::parse(internal::dialect(lang), text, &Settings::default()).err()).unwrap()
}

fn with_edits(text: &str, rejection: &Rejection) -> String {
    let mut text = text.to_owned();
    rejection.diagnostic.edits.iter().rev().for_each(|(span, new)| text.replace_range(span.range(), new));
    text
}

/// Does as it is told until the program is accepted, and gives its output, or lingua1's `x`, on the input 3 4.
fn after_following_advice(lang: Lang, program: &str) -> Result<String, String> {
    let mut text = program.to_owned();
    for _ in 0..60 {
        let Some(rejection) = rejection(lang, &text) else {
            let has_input = !matches!(lang, Lang::Allison | Lang::Lingua1);
            let options = if has_input { Options::new().input("3 4") } else { Options::new() };
            let report = denote::run(lang, &text, &options.max_steps(1000)).unwrap();
            let shown = if lang == Lang::Lingua1 { report.value("x").unwrap_or_default() } else { &report.output };
            return (report.outcome == Outcome::Finished).then(|| shown.trim().replace('\n', " ")).ok_or(text);
        };
        if rejection.diagnostic.edits.is_empty() {
            return Err(format!("{text}\n{:?}", rejection.diagnostic));
        }
        text = with_edits(&text, &rejection);
    }
    Err(text)
}

fn assert_all_mended(cases: impl IntoIterator<Item = (Lang, String, &'static str)>) {
    let wrong = |(lang, program, meant): (Lang, String, &str)| {
        let result = after_following_advice(lang, &program);
        let (Ok(got) | Err(got)) = &result;
        (result.as_deref() != Ok(meant)).then(|| format!("{lang}: {program}\nmeant {meant}, but got: {got}\n\n"))
    };
    let failures: String = cases.into_iter().filter_map(wrong).collect();
    assert!(failures.is_empty(), "{failures}");
}

/// Each sets `x`, in another language's way. The value is worked out in that language.
const FOREIGN: &[(&str, &str)] = &[
    ("x = 1; x++; ++x; x += 5; x--;\nx *= 1 + 1; x -= 3 - 1;", "12"),
    ("x <- 2; x ← x · 3; inc(x); dec(x); dec(x)", "5"),
    ("x = 0; y = 4;\nwhile (y != 0) {\n  if (y == 2) { x += 10; } else { x += y; }\n  y--;\n}", "18"),
    ("y = 2;\nif (y == 1) {\n  x = 1;\n} else if (y == 2) {\n  x = 2;\n} else {\n  x = 3;\n}", "2"),
    ("x = 5;\nif (x > 9) {\n  x = 0;\n}\nx++;", "6"),
    ("x = 0\ny = 3\nwhile y > 0:\n    if y == 2:\n        x += 10\n    y -= 1\nx = x * 2", "20"),
    ("y = 7\nif y < 3:\n    x = 1\nelif y < 6:\n    x = 2\nelif y < 9:\n    x = 3\nelse:\n    x = 4", "3"),
    ("x = 1\nif x > 0:\n    if x > 5:\n        x = 2\nelse:\n    x = 3", "1"),
    ("x := 1; y := 3;\nwhile y > 0 do\nbegin\n  x := x * y;\n  y := y - 1\nend;\nx := x + 1", "7"),
    ("y := 1; if y = 1 then begin x := 1; x := x + 1 end else begin x := 5 end", "2"),
    ("x := 1; y := 3; while y >= 1 do (x := x * y; y := y - 1)", "6"),
    ("x := 0; y := 3; while y > 0 do x := x + 2; y := y - 1 od; x := x + 1", "7"),
    ("x := 0; y := 3; while (y > 0) loop x := x + 2; y := y - 1; end loop; x := x + 1", "7"),
    ("y := 2; if y = 1 then x := 1 elif y = 2 then x := 2 else x := 3 fi", "2"),
    ("y := 2; if y == 2 then x := 1 else x := 3 endif", "1"),
    ("x := 1; if x =< 1 then x := 2 else x := 3 end if", "2"),
    ("x := -2; x := x * -3", "6"),
    ("x := 1,000; x := 2(x + 1)", "2002"),
    ("x := (1 + 2; x := x * 2);", "6"),
    ("x := 1 { set it }; -- now add one\nx := x + 1", "2"),
    ("x := 1; whlie (x < 5) do x := x * 2 od", "8"),
];

#[test]
fn following_the_advice_turns_other_languages_into_each_dialect() {
    let framed = |lang: Lang, body: &str| match lang {
        Lang::Marcotty => format!("{body}\noutput x;"),
        Lang::GetPrint => format!("{body}\nprint x;"),
        Lang::Ghezzi => format!("{body}\nwrite(x)"),
        Lang::Lingua1 => format!("let x, y be number tel;\n{body}"),
        _ => format!("var x, y;\n{body}\noutput x"),
    };
    let cases = |&lang: &Lang| FOREIGN.iter().map(move |&(body, meant)| (lang, framed(lang, body), meant));
    assert_all_mended(Lang::ALL.iter().flat_map(cases));
}

#[test]
fn following_the_advice_keeps_what_was_meant() {
    use Lang::{Allison, GetPrint, Ghezzi, Lingua1, Marcotty};
    let c = "#include <stdio.h>\nint main() {\n  int a, b;\n  scanf(\"%d\", &a);\n  int s = a * a;\n  printf(\"%d\\n\", s);\n}";
    let pascal = "program p;\nvar a, b: integer;\nbegin\n  readln(a, b);\n  writeln(a * b)\nend.";
    let python = "a = int(input())\nb = input(\"b? \")\nprint(a - b)";
    let numbered = "1. read(a);\n2. read(b);\n3. write(b)";
    let whole = [(c, "9"), (pascal, "12"), (python, "-1"), (numbered, "4")];
    let whole =
        [Marcotty, GetPrint, Ghezzi].into_iter().flat_map(|lang| whole.map(|(text, meant)| (lang, text, meant)));
    let particular = [
        (Ghezzi, "if 1 == 1 then x := 1 else x := 2 fi; write(x)", "1"),
        (Ghezzi, "x := 1; if ¬(x = 2) ∧ (x > 5 ∨ x < 2) then write(x) else skip fi.", "1"),
        (Ghezzi, "x := 7; if 0 < x < 5 || !(x % 2 = 1) then write(x) fi; skip; write(x + 1)", "8"),
        (Ghezzi, "t := 5; write(t + 1); write(t)", "6 5"),
        (Ghezzi, "x := 2; while x do x := x - 1; write(x) od", "1 0"),
        (Ghezzi, "x := 3; if x = 1 or 2 then y := true else y := x > 5 fi; write(y)", "0"),
        (Ghezzi, "x := 9 // 2\nwrite(x)", "4"),
        (Ghezzi, "x := 1;\nif x = 1 then\n  x := 2\nelse\n  x := 3;\nwrite(x)", "2"),
        (
            Ghezzi,
            "x := 1;\nif x = 2 then x := 5 else\n  if x = 1 then\n    x := 2\n  else\n    x := 3;\n  write(x)\nfi",
            "2",
        ),
        (Marcotty, "x := 2; x--; output x;", "1"),
        (Marcotty, "x := 1; if x + 1 < 3 then output x * 5; else skip; end if;", "5"),
        (Marcotty, "x := 2;\nwhile (x) loop\n  if (x = 1) then\n    output x;\n  x--;\nend loop;", "1"),
        (GetPrint, "x = 2; print(\"x is \", x); print ' ok';", "x is 2 ok"),
        (GetPrint, "print 1 and 1 and 0; print 3 > 2 > 1; print 7 mod 4;", "013"),
        (
            GetPrint,
            "x = 2;\nwhile x > 0 do\n  if x == 1 then\n    print x;\n  else\n    print 0;\n  x = x - 1;\nend;",
            "01",
        ),
        (Ghezzi, "Here it is:\n```\nx ：= 5 — 3； if x is not 0 then write(x) fi\n```\nIt prints 2.", "2"),
        (GetPrint, "print 1 or 1 and 0;", "1"),
        (Lingua1, "let x be number tel; x := 1,5 + 1,000", "1001.5"),
        (Lingua1, "x : word; x := 'it's'", "'it''s'"),
        (Allison, "var x y; y := 2; output y", "2"),
        (Allison, "output 1 == 1", "1"),
        (Allison, "begin procedure p; output 1; call p; p() end.", "1 1"),
        (Allison, "begin int x = 3; if 1 < x and x < 3 then output 1; else output 2 end", "2"),
        (Allison, "begin if 1 < 2 or 2 < 3 then output 1; if not (1 < 2) then output 2 end", "1"),
        (Allison, "if 1 = 0 then output 1; output 2 else output 3; output 4 fi", "3 4"),
        (Lingua1, "let x be boolean tel; x := 1 == 1", "true"),
        (Lingua1, "let x = \"a\"; if x = 'b' then skip fi", "'a'"),
        (Lingua1, "let x : number; let a be array of number tel; a := [1, 2]; a[2] := 5; x := a[2] + .5", "5.5"),
    ];
    assert_all_mended(whole.chain(particular).map(|(lang, text, meant)| (lang, text.to_owned(), meant)));
}

#[test]
fn a_mended_condition_holds_just_where_the_one_that_was_meant_does() {
    use Lang::{Allison, GetPrint, Ghezzi, Lingua1};
    let program = |lang, test: &str, y: usize| match lang {
        Ghezzi => format!("y := {y}; if {test} then x := 1 else x := 0 fi; write(x)"),
        GetPrint => format!("y = {y}; if {test} then print 1; else print 0; end;"),
        Lingua1 => format!("let x, y be number tel; y := {y}; if {test} then x := 1 else x := 0 fi"),
        _ => format!("begin var y; y := {y}; if {test} then output 1 else output 0 end"),
    };
    let (all, with_connectives) = (&[Ghezzi, GetPrint, Lingua1, Allison][..], &[Ghezzi, GetPrint, Lingua1][..]);
    // Whether each holds for y = 0, 1, 2, 3 and 4.
    let tests = [
        (all, "not 0 < y < 3", "10011"),
        (all, "0 < y < 3 < y + 2", "00100"),
        (with_connectives, "not 0 < y < 3 < y + 2", "11011"),
        (with_connectives, "(y > 3) or 0 < y < 3", "01101"),
        (with_connectives, "0 < y < 3 or (y > 3)", "01101"),
        (&[Ghezzi], "y <> 1 or 2", "10011"),
        (&[Ghezzi], "(y <> 1 and 2 and 4)", "10010"),
        (&[Ghezzi], "y = 1 or 2 or -1", "01100"),
    ];
    assert_all_mended(tests.into_iter().flat_map(|(langs, test, holds)| {
        langs.iter().flat_map(move |&lang| (0..5).map(move |y| (lang, program(lang, test, y), &holds[y..=y])))
    }));
    on("check", "getprint", "x = 1 < 2 < 3;", &[]).says(3, "try `x = (1 < 2) and (2 < 3);`");
}

#[test]
fn no_edit_is_shown_for_a_condition_whose_meaning_is_in_doubt() {
    for test in ["x < 1 or 2", "x = 1 and 2", "not x = 1 or 2", "y = 0 and x = 1 or 2", "x = 1 or y", "1 or 2 = x"] {
        let error = rejection(Lang::Ghezzi, &format!("if {test} then else fi")).unwrap().diagnostic;
        assert_eq!(error.helps, ["each side of `and` and `or` is a whole comparison"], "{test}");
    }
}

#[test]
fn what_a_book_lacks_is_said_only_where_it_is_the_cause() {
    for (lang, program, words, not) in [
        ("ghezzi", "if 1 == 1 then else fi", "tests equality with `=`", "chain"),
        ("allison", "output 1 == 1", "tests equality with `=`", "chain"),
        ("lingua1", "x := 1 == 1", "tests equality with `=`", "chain"),
        ("ghezzi", "if 1 < 2 < 3 then else fi", "do not chain", "equality"),
        ("ghezzi", "if true then x := 1 elif false then x := 2 else fi", "has no `elif`", "add `;`"),
        ("ghezzi", "if true then\n  x := 1\nelif (false) then\n  x := 2", "nests another `if`", "add `;`"),
        ("allison", "begin proc p = output 1; call p end", "by its name alone", "add `;`"),
        ("allison", "begin var x;\nrepeat\nx := 1 until x = 1 end", "only loop", "add `;`"),
        ("marcotty", "x := 4 / 2;", "no division", "try `x"),
        ("marcotty", "x := 4; / output x;", "expected a statement", "division"),
        ("marcotty", "output x + 1", "`output` takes a name", "allison"),
        ("marcotty", "output 1 + 1", "a program of allison", "getprint"),
        ("ghezzi", "skip", "has no `skip`", "allison"),
        ("ghezzi", "print(\"hello\")", "has no text", "takes a name"),
        ("ghezzi", "if 1 == * 2 then else fi", "found `==`", "try"),
        ("marcotty", "input ;\nx := 1;", "expected a name", "too many"),
        ("ghezzi", "wirte(1 + 1)", "did you mean `write`?", "no functions"),
        ("ghezzi", "x := 1,5", "whole numbers only", "15"),
        ("marcotty", "x := 4; if (x mod 2 = 0) then output x; end if;", "no remainder", "try"),
        ("allison", "output 1 < 2 or 2 < 3 and 4 < 3", "has no `or`", "try"),
        ("lingua1", "x := {a: 1}", "writes a record", "`fi`"),
        ("ghezzi", "x := 2 ** 3", "no powers", "try"),
        ("ghezzi", "while true do x := 1 + od; x := 2", "expected an expression", "keyword"),
        ("getprint", "x = y = 1;", "do not chain", "=="),
        ("getprint", "for i = 1 to 3 do end;", "only loop is `while … do … end`", "try"),
        ("lingua1", "let list be number tel; skip-i", "`list` is a keyword", "try"),
        ("lingua1", "x := 1; int y = 2", "before the first instruction", "try"),
    ] {
        let ran = on("run", lang, program, &[]);
        ran.says(3, words);
        assert!(!ran.err.contains(not), "{}", ran.err);
    }
}

#[test]
fn a_missing_fi_points_to_the_if_that_is_open() {
    for (program, line) in [
        ("x := 1;\nif x = 1 then x := 2 else x := 3", 2),
        ("while true do\n  if true then\n  else\nod", 2),
        ("if true then\n  if true then else fi\nelse\n  if true then else fi", 1),
        // The parser gives the one `fi` to the inner `if`, but the layout gives it to the outer.
        ("if true then x := 1 else\n  if true then\n    x := 2\n  else\n    x := 3\nfi", 2),
    ] {
        let error = rejection(Lang::Ghezzi, program).unwrap().diagnostic;
        assert_eq!(error.helps[0], format!("the `if` on line {line} has no `fi`"), "{program}");
        assert_eq!(program[..error.related[0].0.end as usize].lines().count(), line);
    }
}

#[test]
fn a_long_program_gets_the_advice_of_a_short_one() {
    let filler = "if x = 0 then x := 1; x := 2; x := 3; x := 4 else fi;\n".repeat(1000);
    let around =
        |mistake: &str| format!("x := 1;\n{filler}while x < 3 do\n{filler}{mistake}\n{filler}od;\n{filler}write(x)");
    let mistakes = ["x++;", "x = x + 1;", "x := x + 1", "while x < 3 { x := x + 1 }"];
    assert_all_mended(mistakes.map(|mistake| (Lang::Ghezzi, around(mistake), "3")));
    let unclosed = format!("{filler}if true then x := 1 else\n{}", filler.replace("if x", "  if x"));
    assert_eq!(rejection(Lang::Ghezzi, &unclosed).unwrap().diagnostic.helps[0], "the `if` on line 1001 has no `fi`");
}

const PIECES: &str = "; ; , . : ( ) [ ] { } = == := < + - * / // % ! && ¬ ++ -- ' \" \n 1 x if then else elif fi while do od \
                      loop end begin skip not and print write output read var int call proc let tel ee true é";

/// The examples with a word or two deleted, added or replaced. Some are read as another dialect.
fn mutants(count: usize) -> Vec<(Lang, String)> {
    let mut paths: Vec<_> =
        std::fs::read_dir(format!("{ROOT}/examples")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let with_lang = |path: &std::path::PathBuf| {
        Some((path.extension()?.to_str()?.parse().ok()?, std::fs::read_to_string(path).ok()?))
    };
    let mut programs: Vec<(Lang, String)> = paths.iter().filter_map(with_lang).collect();
    programs.extend(Lang::ALL.iter().map(|&lang| (lang, "x := 1; output x + 1; y := x".to_owned())));
    let (pieces, mut rng): (Vec<_>, _) = (PIECES.split(' ').collect(), fastrand::Rng::with_seed(12));
    let mutant = |_| {
        let (lang, text) = rng.choice(&programs).unwrap();
        let mut words: Vec<_> = text.split_inclusive([' ', '\n', '(', ';']).map(str::to_owned).collect();
        for _ in 0..rng.usize(1..3) {
            let at = rng.usize(..words.len());
            let (removed, added) = rng.choice([(1, 0), (0, 1), (1, 1)]).unwrap();
            words.splice(at..at + removed, vec![format!("{} ", rng.choice(&pieces).unwrap()); added]);
        }
        (if rng.u8(..8) == 0 { *rng.choice(Lang::ALL).unwrap() } else { *lang }, words.concat())
    };
    (0..count).map(mutant).collect()
}

#[test]
fn every_piece_of_advice_on_a_mutated_program_holds() {
    let (mut edits, mut dialects) = (0, 0);
    for (lang, text) in mutants(1500) {
        let Some(first) = rejection(lang, &text) else { continue };
        let error = &first.diagnostic;
        let proposes = error.label.starts_with("add")
            || error.helps.iter().any(|help| {
                ["try\n", "try `", "delete `"].iter().any(|verb| help.contains(verb)) && !help.contains("--lang")
            });
        assert_eq!(proposes, !error.edits.is_empty(), "{text}\n{error:?}");
        if proposes {
            edits += 1;
            // Where the place of the first error is now, or the start of the edit that replaced it.
            let moved = error.edits.iter().filter(|(span, _)| span.start <= first.reached).fold(
                first.reached as usize,
                |at, (span, new)| {
                    let gone = (span.end.min(first.reached) - span.start) as usize;
                    at - gone + if span.end <= first.reached { new.len() } else { 0 }
                },
            );
            let next = rejection(lang, &with_edits(&text, &first));
            assert!(next.is_none_or(|next| next.reached as usize > moved), "{lang}: {text}\n{error:?}");
        }
        for names in error.helps.iter().filter_map(|help| help.strip_prefix("this is a program of ")?.split(':').next())
        {
            for name in names.split(" and of ") {
                dialects += 1;
                let problems = denote::check(name.parse().unwrap(), &text, &Options::new()).unwrap();
                assert!(problems.iter().all(|problem| problem.kind == "leniency"), "{name}: {text}\n{problems:?}");
            }
        }
    }
    assert!(edits > 250 && dialects > 5, "only {edits} edits and {dialects} dialects were proposed");
}
