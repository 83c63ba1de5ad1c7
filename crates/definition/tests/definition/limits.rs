//! No definition causes a panic, or a hang past the limits.

use std::process::Command;

use denote_kernel::Settings;

use crate::extending::load_among;
use crate::{calculator, check, extending, extension, load, means, run_with, steps, told, try_load};

/// Runs the calling test again in a process of its own, with 3 GB of address space and ten minutes of CPU.
fn capped(test: impl FnOnce()) {
    if !cfg!(target_os = "linux") || std::env::var_os("CAPPED").is_some() {
        return test();
    }
    let mut again = Command::new("sh");
    again.args(["-c", "ulimit -v 3000000; ulimit -t 600; exec \"$0\" \"$@\""]).arg(std::env::current_exe().unwrap());
    let ran = again.args(["--exact", std::thread::current().name().unwrap()]).env("CAPPED", "1").output().unwrap();
    let said = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
    assert!(ran.status.success() && said.contains("1 passed"), "{said}");
}

/// What `f start` comes to.
fn runaway(equation: &str, start: &str, settings: &Settings) -> String {
    told(&run_with(&load(&calculator(&format!("f({start})"), &format!("  f: {equation}"))), "y := 7", "", settings))
}

#[test]
fn the_step_limit_bounds_a_recursion_that_takes_no_step() {
    for equation in ["f k = f k", "f k = 1 + f k", "f k = (λg. g g)(λg. g g)"] {
        assert_eq!(runaway(equation, "0", &steps(0)), "limit: step-limit", "{equation}");
    }
    // Two million applications are allowed, and 2,000 + 3 × 200 for each step.
    let counting = |turns, most| runaway("f k = if k = 0 then 0 else f(k − 1)", turns, &steps(most));
    assert_eq!(
        [counting("2000000", 0), counting("2200000", 50), counting("2200000", 100)],
        ["0", "limit: step-limit", "0"]
    );
}

#[test]
fn the_step_limit_bounds_the_functions_of_the_run_section() {
    for item in ["show-value: f", "show-meaning: f", "refuse: f(S)", "lenient: f(S)"] {
        let book = extending("nielson", &format!("equations\n  f: f k = f k\nrun\n  {item}"));
        assert_eq!(told(&run_with(&book, "x := 1", "", &steps(1))), "limit: step-limit", "{item}");
    }
    let book = extending("nielson", "equations\n  f: f k = f k\n  assign: S⟦x := a⟧ s = f");
    assert_eq!(told(&run_with(&book, "x := 1", "", &steps(1))), "limit: step-limit");
}

#[test]
fn with_no_step_limit_pending_work_and_chains_of_values_are_bounded() {
    capped(|| {
        let mut settings = Settings::default();
        (settings.limits.calls, settings.limits.memory) = (100_000, 64 << 20);
        assert_eq!(runaway("f k = 1 + f k", "0", &settings), "limit: call-limit");
        for equation in
            ["f k = f((k, k))", "f k = f(λj. k j)", "f k = f(k ∘ k)", "f k = f({1 ↦ k})", "f k = f(list(k))"]
        {
            assert_eq!(runaway(equation, "id", &settings), "limit: memory-limit", "{equation}");
        }
    });
}

#[test]
fn the_usual_memory_limit_comes_before_the_systems() {
    capped(|| assert_eq!(runaway("f k = f({1 ↦ k})", "0", &Settings::default()), "limit: memory-limit"));
}

#[test]
fn a_value_that_doubles_reaches_a_limit() {
    capped(|| {
        let mut settings = Settings::default();
        (settings.limits.digits, settings.limits.output) = (100_000, 1 << 20);
        for (equation, start, kind) in [
            ("f k = f(k × k)", "2", "number-limit"),
            ("f k = f(k × k)", "0.5", "number-limit"),
            ("f k = f(k © k)", "⟨1⟩", "collection-limit"),
            ("f k = f(k © k)", "'a'", "collection-limit"),
            ("f k = f(join(k, ⟨k, k⟩))", "'a'", "collection-limit"),
            ("f k = f(text((k, k)))", "1", "output-limit"),
            ("f k = if k = 0 then 0 else (f(k − 1), f(k − 1))", "100", "output-limit"),
        ] {
            assert_eq!(runaway(equation, start, &settings), format!("limit: {kind}"), "{equation}");
        }
    });
}

#[test]
fn deep_and_shared_values_are_compared_and_dropped() {
    check(
        "  twin: twin k = if k = 0 then 0 else (twin(k − 1), twin(k − 1))\n  \
         chain: chain k = if k = 0 then 0 else (1, chain(k − 1))",
        &[("twin 100 = twin(99 + 1)", "true"), ("chain 200000 = chain(199999 + 1)", "true")],
    );
}

#[test]
fn nesting_has_no_limit_of_its_own() {
    capped(|| {
        let (book, levels) = (extending("nielson", ""), 60_000);
        for (text, x) in [
            (format!("x := {}1{}", "(1 + ".repeat(levels), ")".repeat(levels)), levels + 1),
            (format!("x := 1{}", " + 1".repeat(levels)), levels + 1),
            (format!("{}x := 1{}", "if true then ".repeat(levels), " else skip".repeat(levels)), 1),
            (format!("if {}true then x := 1 else skip", "¬".repeat(levels)), 1),
            (format!("{}x := 1", "while x = 0 do ".repeat(levels)), 1),
        ] {
            assert_eq!(told(&run_with(&book, &text, "", &Settings::default())), format!("{{x ↦ {x}}}"));
        }
        assert_eq!(means(&book, &"(".repeat(levels)), "rejected: syntax");
    });
}

#[test]
fn a_million_statements() {
    capped(|| {
        let text = "x := x + 1;\n".repeat(1_000_000) + "skip";
        assert_eq!(told(&run_with(&extending("nielson", ""), &text, "", &steps(0))), "{x ↦ 1000000}");
    });
}

#[test]
fn a_loop_needs_no_more_memory_as_it_turns() {
    let mut settings = Settings::default();
    settings.limits.memory = 100_000;
    for (book, text) in [
        ("nielson", "while x <= 9999 do x := x + 1"),
        ("marcotty", "x := 0; while (x < 10000) loop x := x + 1; end loop;"),
        ("getprint", "x = 0; while x < 10000 do x = x + 1; end;"),
        ("ghezzi", "x := 0; while x < 10000 do x := x + 1 od"),
        ("lingua1", "let x be number tel; x := 0; while x < 10000 do x := x + 1 od"),
        ("allison", "begin var x; x := 0; while x < 10000 do begin var y; x := x + 1 end end"),
    ] {
        let report = run_with(&extending(book, ""), text, "", &settings);
        assert_eq!((report.outcome.name(), report.value("x")), ("finished", Some("10000")), "{book}");
    }
}

#[test]
fn a_definition_past_a_limit_does_not_load() {
    let many = |count: usize, each: &dyn Fn(usize) -> String| (0..count).map(each).collect::<String>();
    for (sections, words) in [
        (format!("-- {}", "x".repeat(1 << 20)), "1 MiB"),
        (format!("syntax\n{}", many(1001, &|n| format!("  S ::= \"k{n}\"\n"))), "1000 productions"),
        (format!("equations\n{}", many(2001, &|n| format!("  f{n}: f{n} = 1\n"))), "2000 equations"),
        (format!("errors\n{}", many(5001, &|n| format!("  e{n}: It happens.\n"))), "5000 entries"),
        (format!("equations\n  f: f = ⟨1{}⟩", ", 1".repeat(2500)), "5000 symbols"),
        (format!("equations\n  f: f {}= 1", many(129, &|n| format!("v{n} "))), "128 variables"),
        (format!("equations\n  f: f = {}1{}", "⟨".repeat(2000), "⟩".repeat(2000)), "200 levels"),
        (format!("equations\n  f: f = 1{}", " + 1".repeat(2000)), "200 levels"),
    ] {
        let said = try_load(&extension("nielson", &sections)).err().expect(words).to_string();
        assert!(said.contains(words), "{said}");
    }
    for (count, loads) in [(31, true), (33, false)] {
        let base = |n: usize| if n == count { "nielson".to_owned() } else { format!("b{}", n + 1) };
        let files = Vec::from_iter((1..=count).map(|n| (format!("b{n}.den"), extension(&base(n), ""))));
        assert_eq!(load_among(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text)))).is_ok(), loads);
    }
}
