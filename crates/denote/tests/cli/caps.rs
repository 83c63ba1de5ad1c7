//! Under the caps on memory that shared servers and autograders set.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Command;

use serde_json::json;

use crate::{DENOTE, Ran, feed, piped};

fn under(mib: usize, arguments: &[&str]) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -v {}; exec \"$0\" \"$@\"", mib << 10), DENOTE]).env_remove("MALLOC_ARENA_MAX");
    piped(shell, arguments)
}

fn on(mib: usize, verb: &str, lang: &str, program: &str) -> Ran {
    feed(under(mib, &[verb, "-", "--lang", lang]), program.as_bytes())
}

#[test]
fn every_command_works_in_128_mib() {
    let factorial = "examples/factorial.ghezzi";
    let student = format!("'{DENOTE}' run {{}} --lang ghezzi");
    let commands: [(&[&str], &str); 13] = [
        (&["run", factorial, "--input", "5"], "120"),
        (&["run", factorial, "--input", "5", "--lang", "books/ghezzi.den"], "120"),
        (&["run", "examples/sieve.lingua1", "--lang", "lingua1"], "primes = 168"),
        (&["check", factorial], ""),
        (&["trace", factorial, "--input", "5"], "120"),
        (&["fixpoint", factorial, "--input", "5"], "⊥"),
        (&["compare", factorial, "--input", "5"], "120"),
        (&["translate", factorial, "--to", "marcotty"], "end loop"),
        (&["rules", "--lang", "ghezzi"], "ghezzi.while"),
        (&["equiv", factorial, factorial], ""),
        (&["grade", "--lang", "ghezzi", "--only", "ghezzi.read", "--jobs", "4", "--run", &student, "examples"], ""),
        (&["completions", "bash"], "fixpoint"),
        (&["--help"], "fixpoint"),
    ];
    for (arguments, expected) in commands {
        let ran = feed(under(128, arguments), b"");
        assert!(ran.code == 0 && ran.out.contains(expected), "{arguments:?}: {ran:?}");
    }
}

#[test]
fn the_server_answers_a_class_in_128_mib() {
    let mut server = under(128, &["serve", "--port", "0"]).spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = line.split('/').nth(2).unwrap();
    let body = json!({ "lang": "ghezzi", "program": "x := 0; while x < 50000 do x := x + 1 od; x := x + 7; write(x)" })
        .to_string();
    let ask = |_| {
        let mut stream = TcpStream::connect(address)?;
        let headers = format!("Host: {address}\r\nConnection: close\r\nContent-Length: {}", body.len());
        write!(stream, "POST /api/run HTTP/1.1\r\n{headers}\r\n\r\n{body}").map(|()| stream)
    };
    let waiting: Vec<_> = (0..8).map(ask).collect();
    let read = |stream: std::io::Result<TcpStream>| {
        let mut answer = String::new();
        stream?.read_to_string(&mut answer).map(|_| answer)
    };
    let answers: Vec<_> = waiting.into_iter().map(read).collect();
    server.kill().and_then(|()| server.wait()).unwrap();
    assert!(answers.iter().all(|answer| answer.as_ref().is_ok_and(|answer| answer.contains("50007"))), "{answers:?}");
}

#[test]
fn nesting_works_up_to_the_lower_limit_that_is_reported() {
    let nested = |levels: usize| {
        let (open, close) = ("if true then ".repeat(levels), " else x := 0 fi".repeat(levels));
        format!("{open}x := {}7{}{close}; write(x)", "(".repeat(levels), ")".repeat(levels))
    };
    let refused = on(128, "run", "ghezzi", &nested(3000));
    refused.says(5, "`ulimit -v`");
    let reported = refused.err.split_once("nesting limit of ").unwrap().1.split(' ').next().unwrap();
    let limit: usize = reported.replace(',', "").parse().unwrap();
    assert_eq!(on(128, "run", "ghezzi", &nested(limit)).out, "7\n");
    for verb in ["check", "trace", "compare"] {
        on(128, verb, "ghezzi", &nested(limit)).says(0, "");
        on(128, verb, "ghezzi", &nested(limit + 1)).says(5, "nesting limit");
    }
}

#[test]
fn runaway_recursion_is_a_limit() {
    for locals in ["", "var x; "] {
        let program = format!("begin proc p = begin {locals}p; output 1 end; p end");
        on(512, "run", "allison", &program).says(5, "`ulimit -v`");
        on(512, "run", "books/allison.den", &program).says(5, "`ulimit -v`");
        // A trace has lines for every call, so a lower cap keeps it short.
        on(96, "trace", "allison", &program).says(5, "limit");
    }
}

#[test]
fn a_long_program_works_up_to_a_commands_lower_limit() {
    // Under 128 MiB a text may have 1 MiB.
    for (verb, lang, kib) in [("compare", "ghezzi", 128), ("run", "books/ghezzi.den", 256)] {
        let program = |bytes: usize| "x:=1;".repeat((bytes - 8) / 5) + "write(x)";
        on(128, verb, lang, &program(kib << 10)).says(0, "");
        on(128, verb, lang, &program((kib + 1) << 10)).says(5, &format!("{kib} KiB under this cap"));
    }
}
