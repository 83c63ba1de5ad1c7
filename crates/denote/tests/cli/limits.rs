//! Each limit, from just below and from past it. These run in the debug build, with its larger frames.

use std::process::Command;

use denote::{Lang, Options, Outcome};
use pretty_assertions::assert_eq;

use crate::{DENOTE, Ran, feed, on, piped};

/// Runs on a program from standard input. Where it can, it caps the memory at 3 GB and the CPU at ten minutes.
fn capped(arguments: &[&str], lang: &str, program: &str) -> Ran {
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { DENOTE });
    if cfg!(target_os = "linux") {
        command.args(["-c", "ulimit -v 3000000; ulimit -t 600; exec \"$0\" \"$@\"", DENOTE]);
    }
    feed(piped(command, &[arguments, &["-", "--lang", lang]].concat()), program.as_bytes())
}

/// Each book's program that shows `x`, with `%` for its statements, then its assignment and its conditional.
const BOOKS: [(&str, &str, &str, (&str, &str)); 5] = [
    ("marcotty", "x := 0; %; output x;", "x := ", ("if (0 < 1) then ", "; end if")),
    ("getprint", "x = 0; %; print x;", "x = ", ("if 1 then ", "; else end")),
    ("ghezzi", "x := 0; %; write(x)", "x := ", ("if true then ", " else fi")),
    ("lingua1", "let x be number tel; x := 0; %", "x := ", ("if true then ", " else skip-i fi")),
    ("allison", "begin var x; x := 0; %; output x end", "x := ", ("if 1 then ", " else x := 0")),
];

fn shown(ran: &Ran) -> &str {
    ran.says(0, "");
    ran.out.trim_start_matches("x = ").trim_end()
}

/// Blocks, parentheses and a chain of operators, each `levels` deep, with the value that they give `x`.
fn nested(assign: &str, (open, close): (&str, &str), levels: usize) -> [(String, usize); 3] {
    [
        (format!("{}{assign}1{}", open.repeat(levels), close.repeat(levels)), 1),
        (format!("{assign}{}1{}", "(1 + ".repeat(levels), ")".repeat(levels)), levels + 1),
        (format!("{assign}1{}", " + 1".repeat(levels)), levels + 1),
    ]
}

#[test]
fn nesting_works_up_to_the_limit_and_is_a_limit_past_it() {
    for (lang, program, assign, conditional) in BOOKS {
        for (statement, value) in nested(assign, conditional, 10_000) {
            assert_eq!(shown(&capped(&["run"], lang, &program.replace('%', &statement))), value.to_string());
        }
        for (statement, _) in [10_001, 1_000_000].into_iter().flat_map(|levels| nested(assign, conditional, levels)) {
            capped(&["run"], lang, &program.replace('%', &statement)).says(5, "nesting limit");
        }
    }
}

#[test]
fn every_command_takes_all_kinds_of_nesting_at_once() {
    for (lang, program, assign, (open, close)) in BOOKS {
        let value = format!("{}1{}{}", "(1 + 1 * ".repeat(9000), " - 0".repeat(9000), ")".repeat(9000));
        let looping = match lang {
            "marcotty" => "while (x < 0) loop x := 0; end loop",
            "getprint" => "while x < 0 do end",
            "allison" => "while x < 0 do x := 0",
            _ => "while x < 0 do x := 0 od",
        };
        let deep =
            program.replace('%', &format!("{}{assign}{value}{}; {looping}", open.repeat(9000), close.repeat(9000)));
        for verb in [
            &["check"][..],
            &["trace", "--expressions"],
            &["fixpoint", "--vary", "x=0..0"],
            &["compare"],
            &["translate", "--to", "getprint", "--literal"],
        ] {
            capped(verb, lang, &deep).says(0, "");
            capped(verb, lang, &program.replace('%', &format!("{assign}{}1", "(".repeat(1_000_000))))
                .says(5, "nesting limit");
        }
    }
}

#[test]
fn the_library_needs_no_deep_stack_from_its_caller() {
    let deepest =
        format!("let x be boolean tel; x := {}true{}", "not (true and true = (".repeat(5000), "))".repeat(5000));
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    let report = small_stack
        .spawn(move || denote::run(Lang::Lingua1, &deepest, &Options::new()))
        .unwrap()
        .join()
        .unwrap()
        .unwrap();
    assert_eq!(report.value("x"), Some("true"));
    let together = format!("x := {}1{}", "(1 + 1 * -".repeat(10_000), " * 1 + 1)".repeat(10_000));
    assert_eq!(denote::run(Lang::Ghezzi, &together, &Options::new()).unwrap().outcome, Outcome::Limit);
    let just_within = format!("let x be number tel; x := {}1{}", "(0 + 1 * -".repeat(10_000), " + 0)".repeat(10_000));
    assert_eq!(denote::run(Lang::Lingua1, &just_within, &Options::new()).unwrap().value("x"), Some("1"));
}

#[test]
fn bodies_nest_up_to_the_limit_even_through_constants() {
    let chain = |levels: usize| {
        (0..levels).fold("set-body b0 as number tes".to_owned(), |all, n| {
            all + &format!("; set-body b{} as list-type b{n} ee tes", n + 1)
        })
    };
    let value = format!("{}1{}", "list [".repeat(10_000), "]".repeat(10_000));
    assert_eq!(
        shown(&capped(&["run"], "lingua1", &format!("{}; let x be b10000 tel; x := {value}; x := x", chain(10_000)))),
        value
    );
    capped(&["run"], "lingua1", &chain(10_001)).says(5, "nesting limit");
}

#[test]
fn a_million_statements_run() {
    for (lang, program, assign, _) in BOOKS {
        let statements = format!("{assign}x + 1{}", format!(";\n{assign}x + 1").repeat(999_999));
        assert_eq!(shown(&capped(&["run"], lang, &program.replace('%', &statements))), "1000000");
    }
}

#[test]
fn a_long_list_is_no_nesting() {
    let listed = |item: fn(usize) -> String, between: &str| (0..200_000).map(item).collect::<Vec<_>>().join(between);
    let frame = format!("program {}; begin v7 := 1; output v7; end;", listed(|n| format!("declare v{n}"), "; "));
    assert_eq!(shown(&capped(&["run"], "marcotty", &frame)), "1");
    let record = format!("let x be number tel; x := record {} ee.(a7)", listed(|n| format!("a{n} <= {n}"), ", "));
    assert_eq!(shown(&capped(&["run"], "lingua1", &record)), "7");
}

#[test]
fn the_text_may_be_64_mib() {
    let padded = |length: usize| format!("output 1{}", " ".repeat(length - 8));
    assert_eq!(shown(&capped(&["run"], "allison", &padded(64 << 20))), "1");
    capped(&["run"], "allison", &padded((64 << 20) + 1)).says(5, "size limit of 64 MiB");
}

#[test]
fn a_million_digit_literal_works_and_endless_squaring_is_a_limit() {
    for (lang, program, assign, _) in BOOKS {
        let nines = "9".repeat(1_000_000);
        assert!(
            shown(&capped(&["run"], lang, &program.replace('%', &format!("{assign}{nines} + 1"))))
                == format!("1{}", "0".repeat(1_000_000))
        );
        capped(&["run"], lang, &program.replace('%', &format!("{assign}1{}", nines.repeat(10))))
            .says(5, "10,000,000 digits");
    }
    capped(&["run", "--json"], "ghezzi", "x := 2; while true do x := x * x od").says(5, "");
    capped(&["run"], "lingua1", "let x be number tel; x := 1.5; while true do x := x * x od")
        .says(5, "10,000,000 digits");
    let (long_input, reads) = ("7".repeat(10_000_001), ["run", "--lang", "getprint", "-e", "get x;"]);
    feed(crate::command(&reads), long_input.as_bytes()).says(5, "10,000,000 digits");
    feed(crate::command(&reads), long_input.replace('7', "0").as_bytes()).says(0, "");
}

#[test]
fn a_word_or_a_collection_may_hold_ten_million() {
    let ten_million = "let w be word tel; let l be list-type word ee tel; let n be number tel; w := 'aaaaaaaaaé'; n := 0; \
        while n < 6 do w := w glue w glue w glue w glue w glue w glue w glue w glue w glue w; n := n + 1 od";
    assert_eq!(
        shown(&capped(&["run"], "lingua1", &format!("{ten_million}; n := size(w); w := ''"))),
        "w = ''\nl = Ω\nn = 10000000"
    );
    for more in ["w := w glue 'a'", "l := list w ee", "w := 'a'; while true do w := w glue w od"] {
        capped(&["run"], "lingua1", &format!("{ten_million}; {more}")).says(5, "10,000,000 characters or elements");
    }
}

#[test]
fn a_sieve_over_a_million_elements_is_an_ordinary_program() {
    let sieve = std::fs::read_to_string(format!("{}/examples/sieve.lingua1", crate::ROOT)).unwrap();
    assert!(capped(&["run"], "lingua1", &sieve.replace("1000", "1000000")).out.contains("primes = 78498\n"));
}

#[test]
fn updates_and_handlers_copy_no_whole_collection() {
    // At 200,000 elements, a copy for each would be 10^11 moves, and would pass the cap on the CPU.
    let program = "let a, b be array-type number ee with size(value) > 0 tel; let l be list-type number ee tel; let x be number tel;
        a := array 0 ee; l := list 0 ee; x := 0;
        while x < 200000 do
          a := add-to-arr a new x ee; b := a; l := push x on push x on l ee ee; l := pop(l); x := x / 0;
          if-error 'division-by-zero' then a := change-arr a at 1 by x ee; x := x + 1 fi
        od;
        x := a.[1] - b.[1] + size(l); a := array 0 ee; b := a; l := list 0 ee";
    assert!(capped(&["run"], "lingua1", program).out.ends_with("x = 200002\n"));
}

#[test]
fn ten_million_calls_may_be_pending_and_tail_calls_leave_none() {
    let depth = |calls: u32| {
        format!(
            "begin var n; proc p = if n = 1 then n := 0 else begin n := n - 1; p; n := n + 1 end; n := {calls}; p; output n end"
        )
    };
    assert_eq!(shown(&capped(&["run"], "allison", &depth(10_000_000))), "9999999");
    capped(&["run"], "allison", &depth(10_000_001)).says(5, "10,000,000 pending procedure calls");
    // 200 locations for each of 700,000 turns would be past the memory limit, if they were kept.
    let locals: String = (0..200).map(|n| format!(", v{n}")).collect();
    let tail = format!(
        "begin var n; proc p = if n = 0 then output 7 else begin var v{locals}; proc q = p; n := n - 1; q end; n := 700000; p end"
    );
    assert_eq!(shown(&capped(&["run"], "allison", &tail)), "7");
}

#[test]
fn many_large_values_together_are_a_limit_and_not_a_kill() {
    let program = "begin var x, n; x := 2; n := 0; while n < 22 do begin x := x * x; n := n + 1 end;
        proc p = begin var mine; x := x + 1; mine := x; p; output 1 end; p end";
    capped(&["run"], "allison", program).says(5, "memory limit");
}

#[test]
fn held_output_may_be_64_mib() {
    let printing =
        |turns: u32| format!("n = 0; while n < {turns} do print \"{}\"; n = n + 1; end;", "x".repeat(1 << 16));
    let held = |turns| denote::run(Lang::GetPrint, &printing(turns), &Options::new()).unwrap();
    assert_eq!((held(1024).outcome, held(1025).error.unwrap().kind.as_str()), (Outcome::Finished, "output-limit"));
}

#[test]
fn every_command_but_run_has_a_step_limit() {
    let endless = "x := 0; while true do x := x + 1 od";
    on("trace", "ghezzi", endless, &[]).says(5, "step limit");
    assert_eq!(on("fixpoint", "ghezzi", endless, &["--json"]).json()["rows"][0]["outcome"], "limit");
    assert_eq!(on("compare", "ghezzi", endless, &["--json", "--search"]).json()["conclusive"], false);
}

#[test]
fn a_dialects_program_is_explained_up_to_1_mib_and_a_definitions_past_it() {
    let padded = |bytes: usize| {
        let program = "x := 1; while x = 0 do x := 2 od; write(x)";
        format!("{program}{}", " ".repeat(bytes - program.len()))
    };
    for verb in [&["trace"][..], &["trace", "--chain"], &["fixpoint"]] {
        capped(verb, "ghezzi", &padded(1 << 20)).says(0, "");
        let refused = capped(verb, "ghezzi", &padded((1 << 20) + 1));
        refused.says(5, "size limit of 1 MiB");
        assert!(!refused.err.contains("never reaches"), "{}", refused.err);
        capped(verb, "books/ghezzi.den", &padded((1 << 20) + 1)).says(0, "");
    }
}
