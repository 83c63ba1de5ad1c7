//! `run`, `check` and `completions`: options, streams, JSON and exit codes.

use std::io::{Read, Write};

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{command, denote, feed, on, on_file};

#[test]
fn json_has_the_documented_fields() {
    let ran = on("run", "ghezzi", "x := 1; write(x); write(y)", &["--json"]);
    let report = ran.json();
    let fields = ["lang", "outcome", "output", "meaning", "steps", "store"].map(|field| report[field].clone());
    assert_eq!((ran.code, json!(fields)), (1, json!(["ghezzi", "error", "1\n", "error", 0, { "x": "1", "y": null }])));
    assert_eq!(
        json!(["kind", "line", "column"].map(|field| &report["error"][field])),
        json!(["undefined-variable", 1, 25])
    );
}

#[test]
fn each_outcome_has_its_exit_code_with_and_without_json() {
    let programs = ["x := 1", "write(x)", "x :=", "while true do od", "x := 0; while true do x := x + 1 od"];
    for (program, expected) in
        programs.into_iter().zip([(0, "finished"), (1, "error"), (3, "rejected"), (4, "diverges"), (5, "limit")])
    {
        let ran = on("run", "ghezzi", program, &["--max-steps", "50", "--json"]);
        assert_eq!((ran.code, ran.json()["outcome"].as_str().unwrap()), expected);
        assert_eq!(ran.json()["error"].is_null(), expected.0 == 0);
        for verb in ["run", "trace"] {
            assert_eq!(on(verb, "ghezzi", program, &["--max-steps", "50"]).code, expected.0);
        }
    }
}

#[test]
fn the_dialect_comes_from_the_flag_the_extension_or_the_one_grammar_that_accepts() {
    assert_eq!(on_file(&["run"], "a.CORE", b"x := 1; output x;").out, "1\n");
    assert_eq!(on_file(&["run", "--lang", "allison"], "a.ghezzi", b"output 2").out, "2\n");
    let course_file = on_file(&["run"], "a.txt", b"print 1;\nprint 2");
    course_file.says(0, "as getprint");
    assert_eq!(course_file.out, "12");
    on_file(&["run"], "a.txt", b"x := 1").says(2, "--lang");
    on_file(&["run"], "a.txt", b"read(x); x := x + 1; write(x").says(3, "ghezzi got furthest");
    assert_eq!(
        feed(command(&["run", "-", "--lang", "lingua"]), b"let x, y be number tel; y := 7 / 2").out,
        "x = Ω\ny = 3.5\n"
    );
}

#[test]
fn wrong_usage_exits_2() {
    on("run", "allison", "output 1", &["--input", "1"]).says(2, "allison has no input");
    on("run", "lingua1", "skip-i", &["--input", ""]).says(2, "lingua1 has no input");
    on("run", "getprint", "print 1;", &["--reading", "floor"]).says(2, "floor-division");
    on("run", "ghezzi", "", &["--reading", "floor-division"]).says(2, "no alternative");
    on("run", "pascal", "", &[]).says(2, "marcotty");
}

#[test]
fn a_prompt_shows_before_get_waits() {
    let mut child = command(&["run", "examples/average.getprint"]).spawn().unwrap();
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    for (prompt, answer) in [("How many numbers? ", "1\n"), ("Number 1: ", "8\n"), ("The average is 8\n", "")] {
        let mut shown = vec![0; prompt.len()];
        stdout.read_exact(&mut shown).unwrap();
        assert_eq!(String::from_utf8(shown).unwrap(), prompt);
        stdin.write_all(answer.as_bytes()).unwrap();
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn no_command_waits_for_input_that_the_program_does_not_ask_for() {
    for verb in ["run", "trace", "fixpoint", "compare"] {
        let mut child = command(&[verb, "--lang", "ghezzi", "-e", "x := 1; while x > 0 do x := 0 od"]).spawn().unwrap();
        let _still_open = child.stdin.take();
        assert!(child.wait_with_output().unwrap().status.success());
    }
}

#[test]
fn a_closed_pipe_ends_an_infinite_answer_quietly() {
    for arguments in [&["run"][..], &["trace", "--no-fold"]] {
        let mut child =
            command(&[arguments, &["--lang", "allison", "-e", "while 1 do output 1"]].concat()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100_000]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for verb in
        [&["run"][..], &["run", "--json"], &["trace"], &["fixpoint"], &["compare"], &["translate", "--to", "core"]]
    {
        let mut full = command(&[verb, &["examples/factorial.ghezzi", "--input", "3"]].concat());
        full.stdout(std::fs::File::create("/dev/full").unwrap());
        feed(full, b"").says(2, "cannot write the output");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_output_and_names_the_loop() {
    let mut child =
        command(&["run", "--lang", "ghezzi", "-e", "x := 7; write(x);\nwhile true do x := x + 1 od"]).spawn().unwrap();
    let mut first_line = [0; 2];
    child.stdout.as_mut().unwrap().read_exact(&mut first_line).unwrap();
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!((&first_line, output.status.code()), (b"7\n", Some(130)));
    assert!(String::from_utf8(output.stderr).unwrap().contains("<program>:2:1"));
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    assert!(!on("run", "ghezzi", "write(x)", &[]).err.contains('\x1b'));
    assert!(on("run", "ghezzi", "write(x)", &["--color", "always"]).err.contains('\x1b'));
}

fn warnings(lang: &str, program: &str) -> Vec<String> {
    let report = on("check", lang, program, &["--json"]).json();
    let warnings = report["files"][0]["warnings"].as_array().unwrap().iter();
    warnings.map(|warning| format!("{} {}", warning["kind"].as_str().unwrap(), warning["column"])).collect()
}

#[test]
fn check_finds_leniencies_unset_variables_and_surprising_groupings() {
    for (lang, program, expected) in [
        ("getprint", "print 9 - 3 - 2;", &["grouping 11"][..]),
        (
            "getprint",
            "get n; print n % 2 == 0; print 2 * n / 3; print not n < 1;",
            &["grouping 18", "grouping 36", "grouping 49"],
        ),
        ("getprint", "print 1 + 2 - 3 + (4); print 2 * 3 * 4;", &["grouping 15"]),
        ("getprint", "print (9 - 3) - 2; print 1 + 2 + 3; print 1 < 2 and 2 < 3;", &[]),
        ("getprint", "if 1 then x = 1; else x = 2; end; print x", &["leniency 41", "leniency 42"]),
        ("ghezzi", "read(a); if a > 0 then b := 1; c := 1 else c := 2 fi; write(c); write(b)", &["possibly-unset 71"]),
        ("marcotty", "input a; while (a > 0) loop b := a; a := 0; end loop; output b;", &["possibly-unset 62"]),
        (
            "allison",
            "begin var x, y; proc p = x := 1; p; output x + y; q end",
            &["possibly-unset 48", "undeclared-identifier 51"],
        ),
        (
            "lingua1",
            "let x, x, y be number tel; z := y",
            &["declared-twice 8", "undeclared-variable 28", "possibly-unset 33"],
        ),
    ] {
        assert_eq!(warnings(lang, program), expected, "{program}");
    }
}

#[test]
fn check_goes_through_every_file() {
    let ran = denote(&["check", "missing.ghezzi", "examples/factorial.ghezzi"]);
    assert_eq!((ran.code, ran.out.as_str()), (2, "examples/factorial.ghezzi: ok\n"));
    assert_eq!([&[][..], &["--strict"]].map(|more| on("check", "getprint", "print 1", more).code), [0, 3]);
}

#[test]
fn completions_know_the_commands_and_the_dialects() {
    for shell in ["bash", "zsh", "fish"] {
        let script = denote(&["completions", shell]).out;
        assert!(script.contains("fixpoint") && script.contains("lingua1"), "{shell}");
    }
}

#[test]
fn help_and_usage_errors_obey_color() {
    for words in ["--color never --help", "run --help --color=never", "run --color never --nonsense"] {
        let coloured = |words: &str| {
            let mut command = std::process::Command::new(crate::DENOTE);
            let output =
                command.args(words.split(' ')).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap();
            [output.stdout, output.stderr].concat().contains(&0x1b)
        };
        assert!(!coloured(words) && coloured(&words.replace("never", "auto")), "{words}");
    }
}
