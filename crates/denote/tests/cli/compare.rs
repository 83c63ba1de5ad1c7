//! `compare` and `translate`. The differences themselves are cases in `conformance/differences/`.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::on;

fn compared(lang: &str, program: &str, more: &[&str]) -> Value {
    on("compare", lang, program, &[&["--json"], more].concat()).json()
}

fn result<'c>(comparison: &'c Value, lang: &str) -> &'c Value {
    comparison["results"].as_array().unwrap().iter().find(|result| result["lang"] == lang).unwrap()
}

#[test]
fn a_difference_is_placed_at_the_first_parting_and_not_at_a_harmless_one() {
    let program = "a := 1 + 2 + 3;\ni := 0;\nwhile i < 600 do i := i + 1; k := i od;\nb := 9 - a - 1;\nwrite(b)";
    let comparison = compared("ghezzi", program, &[]);
    let difference = &comparison["differences"][0];
    assert_eq!(
        json!([difference["line"], difference["langs"], difference["rules"]]),
        json!([4, ["ghezzi", "getprint"], ["ghezzi.grouping", "getprint.grouping"]])
    );
    assert_eq!((&comparison["agree"], &result(&comparison, "getprint")["values"]), (&json!(false), &json!(["4"])));
    assert_eq!(
        compared("ghezzi", "x := 1 + 2 + 7 / 2; write(x)", &[])["differences"][0]["rules"],
        json!(["ghezzi.divide", "lingua1.divide"])
    );
}

#[test]
fn only_what_a_book_keeps_in_its_meaning_is_compared() {
    // ghezzi keeps no variables, so it is getprint and lingua1 that disagree.
    assert_eq!(compared("ghezzi", "x := 7 / 2", &[])["differences"][0]["langs"], json!(["getprint", "lingua1"]));
    assert_eq!(compared("ghezzi", "x := 9 - 3 - 2; x := 0; write(x)", &[])["agree"], true);
    assert_eq!(compared("ghezzi", "write(x)", &[])["agree"], true);
}

#[test]
fn encodings_are_marked_kept_out_of_the_store_and_never_blamed() {
    let comparison =
        compared("getprint", "print \"n? \"; get output; get od; print output + od;", &["--input", "about 4"]);
    for lang in ["lingua1", "allison"] {
        let result = result(&comparison, lang);
        assert_eq!((&result["values"], &result["store"]), (&json!(["4"]), &json!({ "output": "4", "od": "0" })));
        assert!(
            result["encoding"].to_string().contains("no input")
                && !comparison["differences"].to_string().contains(lang)
        );
    }
    assert!(comparison["notes"].to_string().contains("dropped"));
    let exhausted = compared("ghezzi", "x := 1; write(x); read(x)", &[]);
    assert_eq!(
        (&result(&exhausted, "allison")["compared"], exhausted["differences"].as_array().unwrap().len()),
        (&json!(false), 1)
    );
}

#[test]
fn a_missing_construct_is_named_with_its_line_and_the_others_still_run() {
    for (lang, program, lacking, reason) in [
        ("ghezzi", "x := 4;\nx := x / 2", "marcotty", "division (line 2)"),
        ("getprint", "x = 1;\n\nwhile x do x = 0; end;", "ghezzi", "a variable as a condition (line 3)"),
        ("allison", "begin\nproc p = output 1; p end", "getprint", "a procedure (line 2)"),
        ("allison", "while 1 do begin var t;\noutput t end", "ghezzi", "fresh on each turn of a loop (line 2)"),
        ("lingua1", "let r be record-type a as number ee tel", "allison", "a record (line 1)"),
    ] {
        let comparison = compared(lang, program, &[]);
        assert_eq!(result(&comparison, lacking)["outcome"], "inexpressible");
        assert!(result(&comparison, lacking)["reason"].as_str().unwrap().ends_with(reason), "{comparison}");
        assert!(result(&comparison, lang)["program"].is_string());
    }
}

#[test]
fn search_reports_the_smallest_input_or_what_it_tried() {
    let search = compared("ghezzi", "read(x); write(x)", &["--search"])["search"].clone();
    assert_eq!((&search["found"], &search["others"][0]["input"]), (&json!(""), &json!("-1")));
    let none = compared("ghezzi", "x := 1; if x = 0 then read(x) else fi", &["--search"])["search"].clone();
    assert!(none["found"].is_null() && none["tried"].as_array().unwrap().len() > 100);
}

#[test]
fn the_exit_code_tells_a_difference_only_when_asked_and_the_table_fits() {
    let program = format!("x := {} - 3 - 2; write(x); write(x)", "9".repeat(70));
    assert_eq!([&[][..], &["--exit-code"]].map(|more| on("compare", "ghezzi", &program, more).code), [0, 1]);
    assert_eq!(on("compare", "ghezzi", "x := 1", &["--exit-code"]).code, 0);
    assert!(on("compare", "ghezzi", &program, &[]).out.lines().all(|line| line.chars().count() <= 80));
}

#[test]
fn translate_keeps_the_meaning_unless_it_is_literal() {
    let program = "x := 10 - 3 - 2; write(x)";
    assert_eq!(
        on("translate", "ghezzi", program, &["--to", "getprint"]).out,
        "x = (10 - 3) - 2;\nprint x; print \"\\n\";\n"
    );
    let literal = on("translate", "ghezzi", program, &["--to", "getprint", "--literal"]).out;
    assert_eq!(result(&compared("ghezzi", program, &[]), "getprint")["program"], literal);
    assert!(
        on("translate", "allison", "if 2 then output 1 else output 0", &["--to", "getprint"])
            .out
            .starts_with("if 2 == 1 then")
    );
}

#[test]
fn a_translation_is_in_the_targets_own_grammar() {
    let program = "read(n); if n > 0 and not n = 5 then x := 1 else x := -2 fi; while false do od; write(x)";
    for lang in ["marcotty", "getprint", "ghezzi", "lingua1", "allison"] {
        let translation = on("translate", "ghezzi", program, &["--to", lang, "--input", "1"]).out;
        on("check", lang, &translation, &["--strict"]).says(0, "");
    }
}

#[test]
fn translate_warns_asks_for_input_and_refuses() {
    on("translate", "ghezzi", "read(x)", &["--to", "getprint"]).says(0, "negative input");
    on("translate", "ghezzi", "read(x)", &["--to", "allison"]).says(2, "--input");
    on("translate", "ghezzi", "x := 7 / 2", &["--to", "core"]).says(1, "cannot express division");
    on("translate", "ghezzi", "x := 7 / 2", &["--to", "lingua1"]).says(1, "whole-number division");
    let built_in = on("translate", "ghezzi", "read(x); write(x)", &["--to", "allison", "--input", "-5"]).out;
    assert_eq!(on("run", "allison", &built_in, &["--strict"]).out, "-5\n");
}
