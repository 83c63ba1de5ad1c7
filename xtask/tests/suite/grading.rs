//! `cargo xtask conformance` as a command, and on interpreters that are wrong on purpose.

use std::process::Command;

use pretty_assertions::assert_eq;
use serde_json::Value;

fn conformance(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_xtask")).arg("conformance").args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn student(mistake: &str) -> String {
    shell_words::join([env!("CARGO_BIN_EXE_student"), mistake, "{}"])
}

fn grade(mistake: &str, more: &[&str]) -> (i32, Value) {
    let (code, output) =
        conformance(&[&["--lang", "getprint", "--against", &student(mistake), "--format", "json"], more].concat());
    (code, serde_json::from_str(&output).expect(&output))
}

fn blamed(report: &Value) -> Vec<&str> {
    let rules = report["wrong"].as_array().unwrap().iter().flat_map(|finding| finding["rules"].as_array().unwrap());
    rules.map(|rule| rule.as_str().unwrap().trim_start_matches("getprint.")).collect()
}

const RANDOM: [&str; 4] = ["--random", "300", "--seed", "1"];

#[test]
fn an_independent_interpreter_agrees_with_ours() {
    for more in [&[][..], &["--random", "1000", "--seed", "2"]] {
        let (code, report) = grade("none", more);
        assert_eq!((code, &report["wrong"]), (0, &serde_json::json!([])));
        assert!(report["passed"].as_u64().unwrap() > 50);
    }
}

#[test]
fn each_mistake_is_caught_with_the_right_equation() {
    let arithmetic = ["add", "subtract", "multiply", "divide", "remainder"];
    for (mistake, right, related) in [
        ("left-grouping", &["grouping"][..], &arithmetic[..]),
        ("wrapping", &arithmetic[..3], &["divide", "negate"][..]),
        ("sign-keeping", &["get"], &["get-int"]),
    ] {
        for more in [&[][..], &RANDOM] {
            let (code, report) = grade(mistake, more);
            let blamed = blamed(&report);
            assert!(code == 1 && right.iter().any(|rule| blamed.contains(rule)), "{mistake}: {report:#}");
            assert!(
                blamed.iter().all(|rule| right.contains(rule) || related.contains(rule)),
                "{mistake}: {:#}",
                report["wrong"]
            );
            assert!(
                report["wrong"][0]["program"].as_str().unwrap().lines().count() <= 3,
                "{mistake}: {:#}",
                report["wrong"]
            );
        }
    }
}

#[test]
fn a_shrunk_disagreement_can_be_saved_and_run_again() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("found.toml"),
        grade("left-grouping", &RANDOM).1["wrong"][0]["saved"].as_str().unwrap(),
    )
    .unwrap();
    let cases = ["--cases", folder.path().to_str().unwrap()];
    assert_eq!(conformance(&cases), (0, "1 passed, 0 failed\n".to_owned()));
    assert_eq!((grade("left-grouping", &cases).0, grade("none", &cases).0), (1, 0));
}

#[test]
fn flags_forgive_white_space_and_narrow_integers() {
    assert_eq!((grade("extra-newlines", &[]).0, grade("extra-newlines", &["--ignore-whitespace"]).0), (1, 0));
    assert_eq!(grade("wrapping", &["--int-bits", "64"]).0, 0);
    assert_eq!((grade("none", &["--include", "no-meaning"]).0, grade("none", &["--include", "leniencies"]).0), (0, 1));
}

#[test]
fn a_command_that_misbehaves_is_bounded() {
    let actual = |mistake, more: &[&str]| {
        let (code, report) = grade(mistake, more);
        assert_eq!((code, report["passed"].as_u64()), (1, Some(0)));
        report["wrong"][0]["actual"].as_str().unwrap().to_owned()
    };
    assert!(actual("hanging", &["--timeout", "0.2"]).contains("timed out"));
    assert!(actual("hanging", &[&["--timeout", "0.1"][..], &RANDOM].concat()).contains("timed out"));
    assert!(actual("flooding", &["print-string"]).contains("MiB of output"));
    let (code, xml) =
        conformance(&["--lang", "getprint", "--against", &student("not-utf8"), "--format", "junit", "print-string"]);
    assert!(code == 1 && xml.contains("&lt;&amp;") && !xml.contains('\0') && !xml.contains("]]>"), "{xml}");
}

#[cfg(target_os = "linux")]
#[test]
fn children_are_ended_and_a_path_with_spaces_stays_one_argument() {
    let folder = tempfile::Builder::new().prefix("it's a \"folder\" ").tempdir().unwrap();
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    xtask
        .args(["conformance", "--lang", "getprint", "--against", &student("leaving-a-child"), "statements"])
        .env("TMPDIR", folder.path());
    assert!(xtask.output().unwrap().status.success());
    let is_left = |process: std::fs::DirEntry| {
        String::from_utf8_lossy(&std::fs::read(process.path().join("cmdline")).unwrap_or_default())
            .contains(folder.path().to_str().unwrap())
    };
    // A killed process takes a moment to go.
    let gone = (0..100).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(50));
        !std::fs::read_dir("/proc").unwrap().flatten().any(is_left)
    });
    assert!(gone);
}

#[test]
fn wrong_usage_and_bad_cases_exit_2_and_a_failing_case_exits_1() {
    let folder = tempfile::tempdir().unwrap();
    let with_case = |fields: &str| {
        std::fs::write(
            folder.path().join("a.toml"),
            format!("lang = 'ghezzi'\n[[case]]\nname = 'a'\nprogram = 'x := 1; write(x)'\n{fields}"),
        )
        .unwrap();
        conformance(&["--cases", folder.path().to_str().unwrap()])
    };
    for ((code, output), (expected, words)) in [
        (conformance(&["no-such-case"]), (2, "no case matches")),
        (conformance(&["--lang", "getprint", "--against", "no-such-interpreter {}"]), (2, "cannot start")),
        (conformance(&["--against", "x"]), (2, "needs --lang")),
        (with_case("rules = ['ghezzi.wrte']\nexpect.outcome = 'finished'"), (2, "did you mean `ghezzi.write`")),
        (with_case("rules = ['ghezzi.write']\nexpect.outcome = 'finished'\nexpect.ouput = ''"), (2, "line 7")),
        (
            with_case("rules = ['ghezzi.write']\nexpect = { outcome = 'finished', output = \"2\\n\" }"),
            (1, "<output: \"2\\n\"\n>output: \"1\\n\""),
        ),
        (with_case("rules = ['ghezzi.write']\nexpect = { outcome = 'finished', store = { x = 1 } }"), (0, "1 passed")),
    ] {
        assert!(code == expected && output.contains(words), "{code} {output}");
    }
}
