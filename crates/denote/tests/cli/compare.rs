//! `compare` and `translate`. The differences themselves are cases in `conformance/differences/`.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{ROOT, denote, on, on_file};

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

/// The words that a comparison prints, without its line breaks.
fn words(lang: &str, program: &str, more: &[&str]) -> String {
    on("compare", lang, program, more).out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One field of each item of a list.
fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[test]
fn the_texts_that_a_run_reaches_are_compared_in_order_and_shown() {
    let branching = |yes: &str, no: &str| format!("x = 1; if x + 1 > 5 then {yes} else {no} end;");
    let program = branching("print \"big\";", "print \"small\";");
    let comparison = compared("getprint", &program, &[]);
    assert_eq!(comparison["verdict"], "The books disagree.");
    assert_eq!(result(&comparison, "ghezzi")["texts"], json!([{ "after": 0, "text": "small" }]));
    let table = words("getprint", &program, &[]);
    assert!(table.contains("getprint finished \"big\"") && table.contains("allison finished \"small\""), "{table}");
    for (yes, no, agree) in [
        ("print \"a\"; print x;", "print x; print \"a\";", false),
        ("print \"a\"; print \"b\";", "print \"b\"; print \"a\";", false),
        ("print \" \";", "", false),
        ("print \"a\"; print \"b\";", "print \"ab\";", true),
    ] {
        assert_eq!(compared("getprint", &branching(yes, no), &[])["agree"], agree, "{yes} against {no}");
    }
    let looping = "print \"<\"; n = 2; while n > 0 do if n > 1 then print \"a\"; else end; print \"b\"; \
                   n = n - 1; print n; print \"c\"; end; print \">\";";
    assert_eq!(result(&compared("getprint", looping, &[]), "marcotty")["printed"], r#""<ab" 1 "cb" 0 "c>""#);
}

#[test]
fn a_parting_that_heals_is_not_blamed_and_each_independent_cause_is() {
    let causes = |lang, program, input| each(&compared(lang, program, &["--input", input])["partings"], "cause");
    assert_eq!(causes("ghezzi", "read(x); y := x * x - 3 - 2; write(y)", " -3"), json!(["grouping"]));
    assert_eq!(causes("ghezzi", "read(x); y := x - 3 - 2; write(y)", " -3"), json!(["input", "grouping"]));
    assert_eq!(causes("ghezzi", "read(x); y := x * x; write(y)", " -3"), json!([]));
    assert_eq!(
        causes("lingua1", "let x, y be number tel; x := 7 / 2; x := 0; y := 9 - 3 - 2", ""),
        json!(["grouping"])
    );
    assert_eq!(causes("getprint", "get a; get b; get c; print b * b + c;", " -2"), json!(["end-of-input"]));
    // allison keeps the 5 before the error, and would do so without the grouping.
    assert_eq!(
        causes("getprint", "print 10 - 3 - 2; x = 0; if x > 0 then y = 1; else end; print y;", ""),
        json!(["output"])
    );
}

#[test]
fn a_run_at_a_limit_differs_only_through_a_parting_that_put_it_there() {
    let counting = |start| format!("x := {start}; while x <> 5 do x := x + 1 od; write(x)");
    let comparison = compared("ghezzi", &counting("10 - 3 - 2"), &["--max-steps", "50"]);
    assert_eq!(json!([result(&comparison, "getprint")["outcome"], comparison["agree"]]), json!(["limit", false]));
    assert_eq!(comparison["verdict"], "The runs part, but a limit hides whether the books disagree.");
    let wrote_otherwise = format!("y := 10 - 3 - 2; write(y); {}", counting("y"));
    assert_eq!(compared("ghezzi", &wrote_otherwise, &["--max-steps", "50"])["verdict"], "The books disagree.");
    let comparison = compared("ghezzi", &counting("20 - 3 - 2"), &["--max-steps", "50"]);
    assert_eq!(comparison["verdict"], "No difference shows within the limits.");
}

#[test]
fn a_reading_that_decides_a_difference_is_named_with_its_alternative() {
    let program = "x := 0; if x = 1 and y = 1 then write(x) else write(x) fi";
    let comparison = compared("ghezzi", program, &[]);
    assert_eq!(each(&comparison["differences"], "readings"), json!([["getprint.connectives"], []]));
    assert_eq!(comparison["verdict"], "The books disagree as we read them.");
    let told = words("ghezzi", program, &[]);
    assert!(told.contains("`--reading strict-connectives`") && told.contains("`ghezzi.no-short-circuit`"), "{told}");
    let floor = compared("ghezzi", "x := -7 mod 2; write(x)", &["--reading", "floor-division"]);
    assert_eq!(each(&floor["differences"], "readings"), json!([["getprint.division"]]));
    // 3.5 is neither 3 nor rounded down.
    assert_eq!(each(&compared("getprint", "print 7 / 2;", &[])["differences"], "readings"), json!([[]]));
}

#[test]
fn an_assignment_that_stores_no_value_is_told_as_such() {
    let told = words("marcotty", "y := z; x := 1; output x;", &["--reading", "literal-assignment"]);
    assert!(told.contains("`y := z` stores ⊤ in marcotty, but gives an error in"), "{told}");
    // That 0 stands for false must not hide the parting.
    for value in [0, 1] {
        let told = words("allison", &format!("begin y := {value}; output 5 end"), &["--reading", "literal-names"]);
        assert!(told.contains(&format!("stores nothing in allison, but {value} in marcotty")), "{told}");
    }
}

#[test]
fn a_book_that_does_not_keep_what_differs_has_no_say_in_the_verdict() {
    for (program, verdict, only_variables) in [
        ("x := 10-3-2", "The books disagree as we read them.", true),
        ("x := 10-3-2; write(x)", "The books disagree.", false),
    ] {
        let comparison = compared("ghezzi", program, &[]);
        assert_eq!(comparison["verdict"], verdict);
        assert_eq!(comparison["partings"].to_string().contains("Only the final variables differ"), only_variables);
        assert!(!comparison["notes"].to_string().contains("ghezzi.grouping"), "{comparison}");
    }
}

#[test]
fn a_parting_that_only_an_experiment_shows_is_marked_for_just_those_books() {
    // getprint reads 1, and 1 mod 2 is by chance what -1 mod 2 is when rounding down.
    let remainder = "read(a); read(b); r := a mod b; write(r)";
    let told = words("ghezzi", remainder, &["--input=-1 2", "--reading", "floor-division"]);
    assert!(told.contains("but 1 in getprint. This shows once the earlier partings are taken away."), "{told}");
    // ghezzi fails before the subtraction, and lingua1 comes to it.
    let guarded = "x = 0; if (x != 0) and ((10 / x) > 1) then print 1; else print 2; end; print 9-3-2;";
    let told = words("getprint", guarded, &[]);
    assert!(told.contains("which is 4. In ghezzi this shows once the earlier partings"), "{told}");
    assert!(told.contains("in ghezzi, where both operands are evaluated"), "{told}");
    let squared = words("ghezzi", "read(x); y := x * x - 3 - 2; write(y)", &["--input=-3"]);
    assert!(!squared.contains("earlier partings"), "{squared}");
}

#[test]
fn a_grouping_is_shown_with_every_operation_in_parentheses() {
    for (program, shown) in [
        ("m = 3; a = 2; b = 4; print m * 2 == a + b;", "`(m * (2 == a)) + b`, which is 7"),
        ("print 9 - 4 - 2 - 1;", "`9 - (4 - (2 - 1))`, which is 6"),
        ("print 9 - 4 - 2 - 1;", "`((9 - 4) - 2) - 1`, which is 2"),
        ("print (9 - 3 - 2) - 1 - 1;", "`(9 - (3 - 2)) - (1 - 1)`, which is 8"),
    ] {
        let told = words("getprint", program, &[]);
        assert!(told.contains(shown), "{told}");
    }
    let long = words("getprint", &format!("print 1{};", " - 1".repeat(200)), &[]);
    assert!(long.contains("(…) - 1) - 1)"), "{long}");
}

#[test]
fn endless_output_is_one_cause_and_a_run_that_we_stopped_is_marked() {
    let comparison = compared("allison", "while 1=1 do output 2-1-1", &[]);
    assert_eq!(each(&comparison["partings"], "cause"), json!(["output"]));
    assert_eq!(each(&comparison["differences"], "confirmed"), json!([true, true, true, true]));
    assert!(!comparison["partings"].to_string().contains("earlier partings"));
    assert!(result(&comparison, "getprint")["printed"].as_str().unwrap().ends_with("2 (so far)"));
    assert!(comparison["notes"].to_string().contains("2 - (1-1)"));
}

#[test]
fn translate_warns_of_each_selected_reading_that_it_does_not_reproduce() {
    for (from, program, to, reading, warns) in [
        ("marcotty", "y := z; x := 1; output x;", "ghezzi", "literal-assignment", true),
        ("ghezzi", "y := 1 / 0", "marcotty", "literal-assignment", true),
        ("allison", "begin y := 1; output 5 end", "getprint", "literal-names", true),
        ("marcotty", "y := z;", "marcotty", "literal-assignment", false),
        ("ghezzi", "y := z", "getprint", "literal-assignment", false),
        ("getprint", "x = -7 / 2;", "ghezzi", "floor-division", false),
        ("getprint", "x = 0 and y;", "lingua1", "strict-connectives", false),
    ] {
        let ran = on("translate", from, program, &["--to", to, "--reading", reading]);
        let warned = ran.err.contains(&format!("does not reproduce `--reading {reading}`"));
        assert_eq!((ran.code, warned), (0, warns), "{program}\n{}", ran.err);
    }
}

#[test]
fn one_parting_is_told_once_with_the_books_on_each_side() {
    let told = words("getprint", "print 10 - 3 - 2;", &[]);
    assert!(
        told.contains("but marcotty, ghezzi, lingua1 and allison group it as `(10 - 3) - 2`, which is 5"),
        "{told}"
    );
    assert_eq!(told.matches("10 - (3 - 2)").count(), 1);
    assert_eq!(words("getprint", "x = 10 - 3 - 2; x = 0;", &[]).matches("The runs part").count(), 1);
    let three_ways = compared("getprint", "if 2 then print 1; else end;", &[])["partings"].clone();
    assert_eq!(each(&three_ways, "cause"), json!(["truth"]));
    assert_eq!(each(&three_ways[0]["sides"], "langs"), json!([["getprint"], ["lingua1"], ["allison"]]));
}

#[test]
fn a_book_that_lacks_a_construct_runs_our_encoding_beside_its_outcome() {
    let gcd = "read(a); read(b); while not (b = 0) do t := a mod b; a := b; b := t od; write(a)";
    let comparison = compared("ghezzi", gcd, &["--input", "48 18"]);
    for lang in ["marcotty", "lingua1", "allison"] {
        let (result, encoded) = (result(&comparison, lang), &result(&comparison, lang)["encoded"]);
        assert_eq!(
            json!([result["outcome"], encoded["outcome"], encoded["values"]]),
            json!(["inexpressible", "finished", ["6"]])
        );
        assert_eq!(encoded["program"], on("translate", "ghezzi", gcd, &["--to", lang, "--input", "48 18"]).out);
    }
    assert!(words("ghezzi", gcd, &["--input", "48 18"]).contains("encoded finished 6 ⟨6⟩"));
    assert!(result(&compared("allison", "begin proc p = output 1; p end", &[]), "ghezzi").get("encoded").is_none());

    // Our loops do not use up the steps of the user's.
    let thirds = "i := 0; while i < 50 do x := 1000 / 3; i := i + 1 od; write(x)";
    assert_eq!(
        result(&compared("ghezzi", thirds, &["--max-steps", "50"]), "marcotty")["encoded"]["values"],
        json!(["333"])
    );
    let signed = words("getprint", "get x; print x % 10;", &["--input=-17"]);
    assert!(signed.contains("Our encoding does not keep the meaning at line 1"), "{signed}");
}

#[test]
fn rounding_down_is_kept_in_every_book_and_truncation_in_one_that_rounds_down() {
    let through = |from, program: &str, to| {
        let text = on("translate", from, program, &["--to", to, "--reading", "floor-division"]).out;
        on("run", to, &text, if to == "getprint" { &["--reading", "floor-division"] } else { &[] }).out
    };
    let operands = ["(-7) OP 2", "7 OP (-2)", "(-7) OP (-2)", "(-8) OP 2"];
    let all = |statement: &str, signs: [&str; 2]| -> String {
        operands
            .iter()
            .flat_map(|phrase| signs.map(|sign| statement.replace('E', &phrase.replace("OP", sign))))
            .collect()
    };
    for to in ["marcotty", "ghezzi", "allison"] {
        assert_eq!(through("getprint", &all("print E;", ["/", "%"]), to), "-4\n1\n-4\n-1\n3\n-1\n-4\n0\n");
    }
    let truncating = all("x := E; write(x);", ["/", "mod"]) + "x := 0";
    assert_eq!(through("ghezzi", &truncating, "getprint"), "-3\n-1\n-3\n1\n3\n-1\n-4\n0\n");
}

#[test]
fn search_reports_the_smallest_input_or_what_it_tried() {
    let search = compared("ghezzi", "read(x); write(x)", &["--search"])["search"].clone();
    assert_eq!((&search["found"], &search["others"][0]["input"]), (&json!(""), &json!("-1")));
    assert_eq!(each(&search["causes"], "input"), json!(["-1", ""]));
    let none = compared("ghezzi", "x := 1; if x = 0 then read(x) else fi", &["--search"])["search"].clone();
    assert!(none["found"].is_null() && none["tried"].as_array().unwrap().len() > 100 && none["causes"] == json!([]));
}

#[test]
fn search_fits_its_inputs_to_the_program_and_lists_its_own_causes_first_and_once() {
    let searched = |program| compared("ghezzi", program, &["--search"]);
    let comparison = searched("read(a); read(b); read(c); read(d); x := a - b - c - d; write(x)");
    let causes = &comparison["search"]["causes"];
    assert_eq!(each(causes, "cause"), json!(["grouping", "input", "end-of-input"]));
    // (a - b - c) - d and a - (b - (c - d)) differ by 2c.
    assert_eq!(json!([causes[0]["input"], comparison["input"]]), json!(["0 0 1 0", "0 0 1 0"]));

    let guarded = "read(a); read(b); x := 0; if a = 1234 and b > 77 then x := b - 3 - 2 else fi; write(x)";
    assert_eq!(searched(guarded)["search"]["causes"][0]["input"], "1234 78");
    let mean = "s := 0; n := 0; read(x); while x <> -1 do s := s + x; n := n + 1; read(x) od; a := s / n; write(a)";
    assert_eq!(words("ghezzi", mean, &["--search", "--max-steps", "20"]).matches("a minus sign is skipped").count(), 1);
    let sixth = "i := 0; while i < 6 do read(x); i := i + 1 od; y := x / 2; write(y)";
    assert_eq!(searched(sixth)["search"]["causes"][0]["input"], "0 0 0 0 0 1");
}

#[test]
fn a_program_too_large_to_compare_is_refused_but_runs() {
    let program = format!("x := 1; write(x){}", " ".repeat(2 << 20));
    on_file(&["compare"], "a.ghezzi", program.as_bytes()).says(5, "2 MiB for a comparison");
    assert_eq!(on_file(&["run"], "a.ghezzi", program.as_bytes()).out, "1\n");
    let ones = "1,".repeat(200_001);
    on_file(&["compare", "--lang", "ghezzi", "-e", "read(x)", "--input-file"], "in", ones.as_bytes())
        .says(5, "200,000 numbers");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_fits_the_page() {
    let examples = std::fs::read_dir(format!("{ROOT}/examples")).unwrap().map(|entry| entry.unwrap().path());
    let examples = examples.filter(|path| path.extension().is_some_and(|extension| extension != "toml"));
    let latex = ["--format", "latex", "--programs", "--input", "25 35 0"];
    let mut documents: Vec<_> =
        examples.map(|path| denote(&[&["compare", path.to_str().unwrap()], &latex[..]].concat()).out).collect();
    let (long, wide) = ("9".repeat(200), "W".repeat(100));
    for (lang, program) in [
        ("ghezzi", format!("{wide} := {long} - 3 - 2; write({wide}); x := {long} / 7; write(x); write(y)")),
        ("getprint", format!("x = 1; if x + 1 > 5 then print \"{wide}\"; else print \"WWWWWWWWWWWWWW W\"; end;")),
        ("lingua1", "let x be number tel; if-error 'WWWWWWWWWWWWWWWWWWWWWWWW' then skip-i fi; x := y; if-error 'WWWWWWWWWWWWWWWWWWWWWWWW' then skip-i fi".to_owned()),
    ] {
        documents.push(on("compare", lang, &program, &latex).out);
    }
    documents.push(denote(&["compare", "examples/primes.ghezzi", "--search", "--format", "latex"]).out);
    for document in documents {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.tex"), &document).unwrap();
        let mut pdflatex = std::process::Command::new("pdflatex");
        let ran = pdflatex
            .args(["-halt-on-error", "-interaction=nonstopmode", "a.tex"])
            .current_dir(&folder)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&ran.stdout);
        assert!(ran.status.success() && !log.contains("Overfull"), "{log}\n{document}");
    }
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
    let program = "read(n); if n > 0 and not 9 mod n = 5 then x := n / 2 else x := -2 fi; while false do od; write(x)";
    for lang in ["marcotty", "getprint", "ghezzi", "lingua1", "allison"] {
        let translation = on("translate", "ghezzi", program, &["--to", lang, "--input", "1"]).out;
        on("check", lang, &translation, &["--strict"]).says(0, "");
    }
}

#[test]
fn translate_warns_asks_for_input_and_refuses() {
    on("translate", "ghezzi", "read(x)", &["--to", "getprint"]).says(0, "negative input");
    on("translate", "ghezzi", "read(x)", &["--to", "allison"]).says(2, "--input");
    on("translate", "lingua1", "let x be number tel; x := 7 / 2", &["--to", "core"]).says(1, "decimal result");
    let built_in = on("translate", "ghezzi", "read(x); write(x)", &["--to", "allison", "--input", "-5"]).out;
    assert_eq!(on("run", "allison", &built_in, &["--strict"]).out, "-5\n");
}
