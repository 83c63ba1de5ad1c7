//! Output is printed as it grows, and input is read when an equation looks at it.

use std::cell::RefCell;
use std::io::{Read, Result, Write};

use denote_definition::Definition;
use denote_dialect::Report;
use denote_kernel::{Input, with_deep_stack};
use denote_syntax::Decoder;

use crate::{extending, run, run_on, steps, told};

/// What a terminal shows: the output, and in `[ ]` each line at the moment when it is asked for.
struct Terminal<'t> {
    screen: &'t RefCell<Vec<u8>>,
    lines: std::slice::Iter<'t, &'t str>,
}

impl Write for Terminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.screen.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

impl Read for Terminal<'_> {
    fn read(&mut self, mut room: &mut [u8]) -> Result<usize> {
        let Some(line) = self.lines.next() else { return Ok(0) };
        self.write_all(format!("[{line}]").as_bytes())?;
        room.write(format!("{line}\n").as_bytes())
    }
}

fn typing(book: &Definition, text: &str, lines: &[&str]) -> (String, Report) {
    with_deep_stack(|| {
        let screen = RefCell::default();
        let [keyboard, mut sink] = [(); 2].map(|()| Terminal { screen: &screen, lines: lines.iter() });
        let report = run_on(book, text, &steps(5000), Input::lazy(&mut Decoder::new(keyboard)), Some(&mut sink));
        (String::from_utf8(screen.take()).unwrap(), report)
    })
    .unwrap()
}

pub fn printed(book: &Definition, text: &str) -> (String, Report) {
    typing(book, text, &[])
}

#[test]
fn a_prompt_comes_before_its_read_and_no_more_is_read_than_is_needed() {
    for (book, text, screen) in [
        ("getprint", r#"print "a? "; get a; print "b? "; get b; print a + b;"#, "a? [1000]b? [2000]3000"),
        ("ghezzi", "x := 5; write(x); read(x); write(x); read(x); write(x)", "5\n[1000]1000\n[2000]2000\n"),
        ("marcotty", "x := 5; output x; input x; output x; input x; output x;", "5\n[1000]1000\n[2000]2000\n"),
    ] {
        assert_eq!(typing(&extending(book, ""), text, &["1000", "2000", "3000"]).0, screen);
    }
}

#[test]
fn output_before_an_error_or_a_limit_is_printed() {
    for (book, text, ending) in [
        ("getprint", r#"print "1\n"; print z;"#, "error: undefined-variable"),
        ("ghezzi", "x := 1; write(x); write(z)", "error: undefined-variable"),
        ("ghezzi", "x := 1; write(x); while 1 / 0 = 0 do od", "error: division-by-zero"),
        ("ghezzi", "x := 1; write(x); while true do od", "diverges: repeated-state"),
        ("ghezzi", "x := 1; write(x); while true do x := x + 1 od", "limit: step-limit"),
        ("marcotty", "x := 1; output x; input x;", "error: input-exhausted"),
        ("allison", "begin output 1; output z end", "error: undeclared-identifier"),
    ] {
        let book = extending(book, "");
        let (screen, report) = printed(&book, text);
        assert_eq!((&*screen, &*told(&report), &*run(&book, text).output), ("1\n", ending, "1\n"), "{text}");
    }
}

#[test]
fn a_long_output_is_printed_once_and_in_order() {
    let expected: String = (1..=3000).map(|n| format!("{n}\n")).collect();
    for (book, text) in [
        ("ghezzi", "x := 0; while x < 3000 do x := x + 1; write(x) od"),
        ("allison", "begin var x; x := 0; while x < 3000 do begin x := x + 1; output x end end"),
    ] {
        let (screen, report) = printed(&extending(book, ""), text);
        assert!(screen == expected && report.notes.is_empty(), "{book}");
    }
}

#[test]
fn an_infinite_answer_is_printed_as_it_comes() {
    let (screen, report) = printed(&extending("allison", ""), "while 1 do output 7");
    assert_eq!((screen, &*told(&report)), ("7\n".repeat(5000), "limit: step-limit"));
}

#[test]
fn output_that_is_taken_back_is_followed_by_the_final_output() {
    let book = extending(
        "ghezzi",
        "syntax\n  H ::= \"erase\"\nequations\n  erase: dsem(⟦erase⟧, ⟨mem, i, o⟩) = ⟨mem, i, nil⟩",
    );
    let text = "x := 1; write(x); read(x); erase; write(x)";
    let (screen, report) = typing(&book, text, &["2000"]);
    assert_eq!((&*screen, &*told(&report), &*report.notes[0].kind), ("1\n[2000]2000\n", "⟨2000⟩", "output-taken-back"));
    // Output that is held for a report was never shown.
    let held = run(&book, "x := 1; write(x); erase; x := 2; write(x)");
    assert_eq!((&*held.output, held.notes.len()), ("2\n", 0));
}
