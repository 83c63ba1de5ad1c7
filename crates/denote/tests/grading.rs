//! `denote grade` on folders. Each submission is a shell script around `denote run`, with a fault of its own.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

const DENOTE: &str = env!("CARGO_BIN_EXE_denote");
const RIGHT: &str = r#"exec "$DENOTE" run "$1""#;

struct Class(tempfile::TempDir);

impl Class {
    /// Each submission has its script in `main.sh`.
    fn of(scripts: &[(&str, &str)]) -> Class {
        let class = Class(tempfile::Builder::new().prefix("a class's ").tempdir().unwrap());
        fs::create_dir(class.path("tmp")).unwrap();
        scripts.iter().for_each(|(name, script)| class.write(&format!("{name}/main.sh"), script));
        class
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    fn command(&self, lang: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(DENOTE);
        command.args(["grade", "--lang", lang, "--run", "sh main.sh {}"]).args(arguments);
        command.current_dir(self.0.path()).env("DENOTE", DENOTE).env("TMPDIR", self.path("tmp"));
        command
    }

    fn grade(&self, lang: &str, arguments: &[&str]) -> (i32, String) {
        let output = self.command(lang, arguments).output().unwrap();
        assert_eq!(self.path("tmp").read_dir().unwrap().count(), 0, "a temporary folder is left");
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    fn submissions(&self, lang: &str, arguments: &[&str]) -> Vec<Value> {
        let (_, output) = self.grade(lang, &[arguments, &["--json"]].concat());
        serde_json::from_str::<Value>(&output).expect(&output)["submissions"].as_array().unwrap().clone()
    }
}

fn names(submission: &Value) -> String {
    let findings = submission["findings"].as_array().unwrap().iter();
    Vec::from_iter(findings.map(|finding| finding["name"].as_str().unwrap())).join(" ")
}

#[test]
fn in_every_book_the_book_itself_is_faultless_and_a_banner_is_one_habit() {
    let class = Class::of(&[("right", RIGHT), ("banner", &format!("echo Hello; {RIGHT}")), ("false", "exit 1")]);
    for lang in denote::Lang::ALL.iter().map(|lang| lang.name()).chain(["nielson"]) {
        let graded = class.submissions(lang, &["right", "banner", "false", "--only", "if"]);
        let brief: Vec<_> = graded.iter().map(|it| json!([it["ran"], it["score"], names(it)])).collect();
        assert_eq!(
            json!(brief),
            json!([[true, 1.0, ""], [true, 0.98, "banner"], [false, 0.0, "nothing-runs"]]),
            "{lang}"
        );
    }
}

#[test]
fn the_semantics_are_judged_through_other_habits() {
    let piped = |filter: &str| format!(r#""$DENOTE" run "$1" >out; status=$?; {filter} <out; exit $status"#);
    let class = Class::of(&[
        ("spaces", &piped(r"tr '\n' ' '")),
        ("labels", &piped("sed 's/^/Output: /'")),
        ("lines", r#"grep -v ' ' | "$DENOTE" run "$1""#),
        ("stdin", r#"cat >p; "$DENOTE" run --lang ghezzi p"#),
        ("reopens", r#""$DENOTE" run "$1" >out || exit 1; while read -r n; do echo "$n" >/dev/stdout; done <out"#),
        ("echo", r#"cat "$1""#),
    ]);
    let graded =
        class.submissions("ghezzi", &["spaces", "labels", "lines", "reopens", "echo", "--only", "statements/read"]);
    let brief: Vec<_> = graded.iter().map(|it| (names(it), it["score"].as_f64().unwrap())).collect();
    let expected = [("separator", 0.98), ("separator", 0.98), ("input-lines", 0.98), ("", 1.0), ("nothing-runs", 0.0)];
    assert_eq!(brief, expected.map(|(names, score)| (names.to_owned(), score)));
    assert_eq!(names(&class.submissions("ghezzi", &["stdin", "--only", "basics/while"])[0]), "file");
}

#[test]
fn an_error_earns_nothing_if_it_is_a_crash_or_if_the_correct_program_fails_too() {
    let class = Class::of(&[
        ("segfault", r#""$DENOTE" run "$1" || kill -SEGV $$"#),
        ("no-loops", &format!(r#"grep -q while "$1" && exit 1; {RIGHT}"#)),
    ]);
    let graded = class.submissions("ghezzi", &["segfault", "no-loops", "--only", "while-undef"]);
    assert_eq!(
        json!(Vec::from_iter(graded.iter().map(|it| [&it["ran"], &it["score"]]))),
        json!([[true, 0.0], [true, 0.0]])
    );
    assert_eq!((names(&graded[0]), names(&graded[1])), ("crash".to_owned(), "near-while".to_owned()));
}

#[test]
fn a_program_counts_once_and_a_case_with_a_start_state_not_at_all() {
    let class = Class::of(&[("right", RIGHT)]);
    let case = |name: &str, more: &str| {
        format!("[[case]]\nname = '{name}'\nrules = ['ghezzi.write']\nexpect.outcome = 'finished'\n{more}\n")
    };
    let plain = "program = 'x := 1; write(x)'";
    let cases = [case("a", plain), case("b", plain), case("c", "program = 'write(x)'\nstart = { x = 1 }")];
    fs::create_dir(class.path("own")).unwrap();
    class.write("own/own.toml", &format!("lang = 'ghezzi'\n{}", cases.concat()));
    let graded = &class.submissions("ghezzi", &["right", "--cases", "own"])[0];
    assert_eq!(
        json!([graded["passed"], graded["cases"][1]["reason"], graded["cases"][2]["reason"]]),
        json!([1, "repeated", "about --set"])
    );
}

#[test]
fn ignoring_white_space_lets_no_number_be_split() {
    let class = Class::of(&[
        ("split", r#""$DENOTE" run "$1" | sed 's/^120$/1\n20/'"#),
        ("spaced", r#""$DENOTE" run "$1"; echo"#),
    ]);
    let graded = class.submissions("getprint", &["split", "spaced", "--ignore-whitespace", "--only", "print-a-number"]);
    assert_eq!((&graded[0]["score"], &graded[1]["score"]), (&json!(0.0), &json!(1.0)));
}

#[test]
fn a_broken_submission_stops_no_other_and_no_submission_is_changed() {
    let vandal = format!("test -s data || exit 9; : >data; : >link; mkdir new; chmod 0 new; {RIGHT}");
    let class = Class::of(&[("vandal", &vandal), ("built", ""), ("unbuilt", ""), ("bad-file", ""), ("no-command", "")]);
    class.write("vandal/data", "kept");
    std::os::unix::fs::symlink(class.path("vandal/data"), class.path("vandal/link")).unwrap();
    class.write("built/source", &format!("#!/bin/sh\n{RIGHT}"));
    class.write("built/denote.toml", "build = 'cp sou* made && chmod +x made'\nrun = './made {}'");
    class.write("unbuilt/denote.toml", "build = 'echo main.c:3: no good >&2; exit 2'");
    class.write("bad-file/denote.toml", "rnu = 'x'");
    class.write("no-command/denote.toml", "run = './absent'");
    class.write("late.zip", "");
    let folders = ["vandal", "built", "unbuilt", "bad-file", "no-command", "late.zip"];
    let graded = class.submissions("ghezzi", &[&folders[..], &["--only", "basics/while"]].concat());
    assert_eq!(
        Vec::from_iter(graded.iter().map(names)),
        ["", "", "build-fails", "cannot-grade", "cannot-start", "cannot-grade"]
    );
    assert_eq!(graded[2]["findings"][0]["printed"], "main.c:3: no good\n");
    assert_eq!(fs::read_to_string(class.path("vandal/data")).unwrap(), "kept");
    assert!(!class.path("vandal/new").exists() && !class.path("built/made").exists());
}

#[test]
fn with_no_folder_relative_paths_work_and_the_current_folder_is_unchanged() {
    let class = Class::of(&[("lib", RIGHT)]);
    class.write("main.sh", r#"echo more >>log; test "$(cat log)" = more && . lib/main.sh"#);
    class.write("log", "");
    let (code, report) = class.grade("ghezzi", &["--only", "basics/while"]);
    assert_eq!((code, fs::read_to_string(class.path("log")).unwrap()), (0, String::new()), "{report}");
}

#[test]
fn names_stay_text_in_each_format() {
    let folders = ["=1+1", "007", "mar1", "Lee, \"Jo\" <&>", "Marta"];
    let class = Class::of(&folders.map(|name| (name, if name == "Marta" { RIGHT } else { "exit 1" })));
    let graded = |more: &[&str]| class.grade("ghezzi", &[&folders[..], &["--only", "basics/while"], more].concat());
    let failed = ",0,0,false,0,0,nothing-runs\r\n";
    let rows =
        format!("'=1+1{failed}'007{failed}'mar1{failed}\"Lee, \"\"Jo\"\" <&>\"{failed}Marta,1,20,true,20,0,\r\n");
    assert_eq!(
        graded(&["--format", "csv", "--points", "20"]),
        (1, format!("name,score,points,ran,while,habits,findings\r\n{rows}"))
    );

    let (_, xml) = graded(&["--format", "junit"]);
    let cases: Vec<_> = xml.lines().filter(|line| line.contains("<testcase ")).collect();
    assert!(
        !cases.is_empty() && cases.iter().all(|case| case.contains(" classname=\"") && case.contains(" time=\"")),
        "{xml}"
    );
    assert!(xml.contains("&lt;&amp;&gt;") && !xml.contains("<&>"), "{xml}");

    assert_eq!(graded(&["--format", "gradescope"]).0, 2);
    graded(&["--format", "gradescope", "--reports", "out"]);
    let results: Value = serde_json::from_slice(&fs::read(class.path("out/Marta.json")).unwrap()).unwrap();
    let test = &results["tests"][0];
    assert_eq!(
        json!([results["score"], test["score"], test["max_score"], results["output_format"]]),
        json!([100.0, 100.0, 100.0, "text"])
    );
    assert!(fs::read_to_string(class.path("out/007.txt")).unwrap().contains("No program could be made to run"));
}

#[test]
fn a_long_output_is_shown_around_its_first_difference() {
    let class = Class::of(&[("late", r#""$DENOTE" run "$1" | sed 's/^150$/7/'"#)]);
    let program = "x := 0; while x < 300 do x := x + 1; write(x) od";
    class.write("a.toml", &format!("lang = 'ghezzi'\n[[case]]\nname = 'a'\nrules = ['ghezzi.write']\nprogram = '{program}'\nexpect.outcome = 'finished'"));
    let finding = &class.submissions("ghezzi", &["late", "--cases", "a.toml"])[0]["findings"][0];
    let shows =
        |field: &str, text| finding[field].as_str().is_some_and(|shown| shown.contains(text) && shown.len() < 200);
    assert!(shows("expected", r"149\n150\n151") && shows("actual", r"149\n7\n151"), "{finding:#}");
}

#[test]
fn limits_and_wrong_usage_are_told_plainly() {
    let class = Class::of(&[("a", RIGHT), ("slow", &format!("sleep 0.05; {RIGHT}"))]);
    for (arguments, words) in [
        (&["absent"][..], "cannot read absent"),
        (&["a", "--weight", "whlie=3"], "did you mean `while`"),
        (&["a", "--weight", "while=-1"], "give a number from 0"),
        (&["a", "--only", "no-such-case"], "no case matches"),
        (&["a", "a", "--random", "600000"], "past the limit of 1,000,000"),
        (&["a"; 2001], "past the limit of 2,000 submissions"),
    ] {
        let (code, output) = class.grade("ghezzi", arguments);
        assert!(code == 2 && output.contains(words), "{code} {output}");
    }
    let graded = &class.submissions("ghezzi", &["slow", "--time-limit", "2.5"])[0];
    assert!(
        graded["score"].as_f64().unwrap() < 1.0 && ["out-of-time", "nothing-runs"].contains(&&*names(graded)),
        "{graded:#}"
    );
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        holds()
    })
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_no_child_and_no_folder() {
    for (signal, code) in [("-INT", 130), ("-TERM", 143), ("-HUP", 129)] {
        let class = Class::of(&[("a", r#"sleep 600 & echo $! >"$PID_FILE"; wait"#)]);
        let mut command = class.command("ghezzi", &["a", "--timeout", "600"]);
        let mut grader = command.env("PID_FILE", class.path("pid")).stderr(Stdio::null()).spawn().unwrap();
        let pid = || fs::read_to_string(class.path("pid")).unwrap_or_default();
        assert!(eventually(|| pid().ends_with('\n')));
        // If the tests run under `nohup`, the grader rightly ignores a hang-up.
        let kill =
            |signal| Command::new("sh").args(["-c", &format!("kill {signal} {}", grader.id())]).status().unwrap();
        let is_ignored =
            signal == "-HUP" && Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success();
        kill(if is_ignored { "-TERM" } else { signal });
        assert_eq!(grader.wait().unwrap().code(), Some(if is_ignored { 143 } else { code }));
        let command_line = Path::new("/proc").join(pid().trim()).join("cmdline");
        assert!(eventually(|| fs::read(&command_line).unwrap_or_default().is_empty()), "{signal}");
        assert_eq!(class.path("tmp").read_dir().unwrap().count(), 0, "{signal}");
    }
}

#[test]
fn a_teachers_own_book_is_graded_on_the_cases_of_the_book_that_it_extends() {
    let class = Class::of(&[
        ("book", r#"exec "$DENOTE" run --lang ghezzi "$1""#),
        ("own", r#"exec "$DENOTE" run --lang own.den "$1""#),
    ]);
    let own = "denote 1\nbook own extends ghezzi\n\nprecedence\n  right \"+\" \"-\"\n  right \"*\" \"/\"\n";
    class.write("own.den", own);
    class.write("own/own.den", own);
    let graded = class.submissions("own.den", &["book", "own", "--only", "grouping"]);
    assert_eq!((names(&graded[0]), names(&graded[1])), ("near-grouping".to_owned(), String::new()));
    assert_eq!(
        json!([graded[0]["findings"][0]["expected"], graded[0]["findings"][0]["actual"]]),
        json!([r#""9\n""#, r#""5\n""#])
    );
    let finding = &class.submissions("ghezzi", &["own", "--only", "grouping"])[0]["findings"][0];
    assert_eq!(
        json!([finding["kind"], finding["rules"], finding["confirmed"]]),
        json!(["equation", ["ghezzi.grouping"], true])
    );
}
