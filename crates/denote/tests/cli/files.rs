//! Files as people really save them.

use std::io::Read;

use denote::{Lang, Options};
use pretty_assertions::assert_eq;

use crate::{ROOT, command, denote, feed, on, on_file};

/// The text, which is within Latin-1, in each encoding and with each kind of line end.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let line_ends = [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()];
    let encodings = |text: &String| {
        let marked = format!("\u{feff}{text}");
        let wide = [text, &marked].map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]).concat();
        [text.clone().into_bytes(), marked.into_bytes(), text.chars().map(|character| character as u8).collect()]
            .into_iter()
            .chain(wide)
    };
    line_ends.iter().flat_map(encodings).collect()
}

#[test]
fn every_saved_form_of_a_program_gives_the_clean_files_result() {
    for (name, program, output) in [
        ("a.marcotty", "-- größe\ngröße := 2\u{a0}× 3;\noutput größe;\n", "6\n"),
        ("a.getprint", "# é\nprint \"é\né\";\n", "é\né"),
        ("a.ghezzi", "é := 2; // é\nwrite(é)\n", "2\n"),
        ("a.lingua1", "let é be word tel;\né := 'é'\n", "é = 'é'\n"),
        ("a.allison", "begin var é;\né := 1; output é end\n", "1\n"),
    ] {
        for bytes in saved_forms(program) {
            assert_eq!(on_file(&["run"], name, &bytes).out, output, "{bytes:?}");
        }
    }
    assert_eq!(on_file(&["run"], "a.getprint", b"print \x93a\x94; print 5 \x96 1;").out, "a4");
    assert_eq!(on_file(&["run"], "a.getprint", b"print 2\xa0\xd7\xa03;").out, "6");
}

#[test]
fn comments_and_a_markdown_fence_are_leniencies() {
    for (lang, program, output) in [
        ("marcotty", "x := 2 HERE * 3; output x;", "6\n"),
        ("getprint", "print 2 HERE * 3;", "6"),
        ("ghezzi", "x := 2 HERE * 3; write(x)", "6\n"),
        ("lingua1", "let x be number tel; x := 2 HERE * 3", "x = 6\n"),
        ("allison", "output 2 HERE * 3", "6\n"),
    ] {
        let comments = ["/* it's 2\n + 1 */", "(* + 1; \" *)", "/**/(**)", "(* /* *)", "/*/ // */"];
        let fences = [("```\n", "\n```\n"), ("\n``` c++ \n", "\n```"), ("~~~~text\n", "\n~~~~"), ("```", "```")];
        let fenced = fences.map(|(open, close)| [open, &program.replace("HERE", ""), close].concat());
        for text in comments.iter().map(|comment| program.replace("HERE", comment)).chain(fenced) {
            assert_eq!(on("run", lang, &text, &[]).out, output, "{text}");
            on("check", lang, &text, &[]).says(0, "warning[leniency]");
            on("run", lang, &text, &["--strict"]).says(3, "this is a leniency");
        }
    }
}

#[test]
fn a_comment_or_a_fence_never_swallows_a_statement() {
    for (program, output) in [
        ("print \"/* a */ (* b *)\n```\n\";", "/* a */ (* b *)\n```\n"),
        ("print 1; // /*\nprint 2; # */ (*\nprint 3; // *)", "123"),
        ("print 8 //* a */ 2\n;", "8"),
    ] {
        assert_eq!(on("run", "getprint", program, &[]).out, output);
    }
    assert_eq!(on("run", "allison", "```begin\noutput 1 end\n```", &[]).out, "1\n");
    on("run", "getprint", "/* a\nprint 1; /* b */", &[]).says(3, "still open where the next one starts");
    on("run", "getprint", "print 1; (* a */", &[]).says(3, "never closed with `*)`");
    on("run", "getprint", "```\nprint 1;\n```\nprint 2;", &[]).says(3, "<program>:3:1");
}

#[test]
fn every_command_reads_through_the_same_path() {
    let program = std::fs::read_to_string(format!("{ROOT}/examples/factorial.ghezzi")).unwrap().replace('\r', "");
    for verb in [
        &["trace", "--input", "2"][..],
        &["fixpoint", "--input", "2"],
        &["compare", "--input", "2"],
        &["translate", "--to", "core"],
    ] {
        let results: Vec<_> =
            saved_forms(&program).iter().step_by(4).map(|bytes| on_file(verb, "a.ghezzi", bytes)).collect();
        assert!(results.iter().all(|ran| ran.code == 0 && ran.out == results[0].out), "{verb:?}");
    }
}

/// Gives its bytes one at a time, as a slow pipe may.
struct Trickle<'b>(&'b [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn every_saved_form_of_an_input_reads_alike_from_a_file_or_a_pipe() {
    let program = "read(a); read(b); write(b); write(a)";
    for bytes in saved_forms("12\u{a0}\n-3\n") {
        let arguments = ["run", "--lang", "ghezzi", "-e", program];
        assert_eq!(on_file(&[&arguments[..], &["--input-file"]].concat(), "in.txt", &bytes).out, "-3\n12\n");
        assert_eq!(feed(command(&arguments), &bytes).out, "-3\n12\n");
        let mut output = Vec::new();
        denote::run_streaming(Lang::Ghezzi, program, &Options::new(), Trickle(&bytes), &mut output).unwrap();
        assert_eq!(output, b"-3\n12\n", "{bytes:?}");
    }
}

#[test]
fn integers_may_be_separated_and_bracketed_in_several_ways() {
    for input in ["-5 0 10", "-5,0,10", "−5; +0;10;", "⟨-5, 00, 10⟩", "<-5 0 10>", " [ -5\n0\t10 ] "] {
        assert_eq!(
            on("run", "core", "input a, b, c; output a, b, c;", &["--input", input]).out,
            "-5\n0\n10\n",
            "{input}"
        );
    }
}

#[test]
fn any_other_input_is_refused_with_its_position() {
    let program = "read(a); read(b); read(c); read(d)";
    for (input, words) in [
        ("1 3.5", "line 1, column 3: `3.5` is not an integer"),
        ("1\n  abc", "line 2, column 3: `abc` is not an integer"),
        ("7 -1,000", "line 1, column 3: `-1,000` looks like one number"),
        ("1 - 2", "line 1, column 3: `-` is not an integer"),
        ("1-2", "line 1, column 1: `1-2` is not an integer"),
        ("[1 2", "line 1, column 5: the closing `]` is missing"),
        ("[1] 2", "line 1, column 5: nothing may follow"),
        ("[1 2>", "line 1, column 4: `2>` is not an integer"),
        ("1\u{200b}2", "zero-width space"),
    ] {
        on("run", "ghezzi", "", &["--input", input]).says(2, words);
        feed(command(&["run", "--lang", "ghezzi", "-e", program]), input.as_bytes()).says(2, words);
        let error =
            denote::run_streaming(Lang::Ghezzi, program, &Options::new(), Trickle(input.as_bytes()), Vec::new())
                .unwrap_err();
        assert!(error.to_string().contains(words.split(':').next().unwrap()), "{error}");
    }
}

#[test]
fn what_is_not_a_text_file_gets_one_line_with_the_cause() {
    let mut all =
        vec![(denote(&["run", "examples"]), "a directory"), (denote(&["check", "nowhere.ghezzi"]), "no such file")];
    for (bytes, cause) in [
        (&b"%PDF-1.7\n"[..], "a PDF"),
        (b"PK\x03\x04\x14\0", "a Word document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "a Word document"),
        (b"{\\rtf1 x := 1}", "rich text"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "binary"),
        (b"\x89PNG\r\n\x1a\n\x03", "binary"),
        (b"\xff\xfex\0:", "damaged"),
        (b"\xc3\xa9 \xe9 ", "it is UTF-8, but for a byte"),
    ] {
        all.push((on_file(&["run"], "a.ghezzi", bytes), cause));
        all.push((on_file(&["run", "examples/average.getprint", "--input-file"], "in.txt", bytes), cause));
    }
    for (ran, cause) in all {
        ran.says(2, cause);
        assert_eq!(ran.err.lines().count(), 1);
    }
}

#[test]
fn a_sign_in_an_unknown_encoding_is_refused_with_that_cause() {
    // `≠` in GBK, and in EUC-KR.
    for sign in [b"\xa1\xd9", b"\xa1\xc1"] {
        on_file(&["run"], "a.ghezzi", &[b"while 1 ", &sign[..], b" 1 do od"].concat()).says(3, "save it as UTF-8");
    }
    on("run", "ghezzi", "while 1 â‰¤ 0 do od", &[]).says(3, "save it as UTF-8");
}

#[test]
fn an_invisible_character_is_named() {
    on("run", "ghezzi", "x\u{200b} := 1", &[]).says(3, "U+200B (zero-width space)");
    on("run", "allison", "out\u{ad}put 1", &[]).says(3, "soft hyphen");
    on("run", "lingua1", "let x\u{200d} be number tel", &[]).says(3, "zero-width joiner");
}
