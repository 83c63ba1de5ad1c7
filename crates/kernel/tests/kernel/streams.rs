//! The input and the output.

use std::cell::RefCell;
use std::io::{self, Write};

use denote_kernel::{Context, Failure, Halt, Input, InputForm, Int, Limit, Settings, Stop, TextSource};

use crate::{TEXT, big};

fn numbers(text: &str, form: InputForm) -> Result<String, String> {
    let mut all = Vec::new();
    Input::for_each_number(text, form, |n| all.push(n.to_string())).map(|()| all.join(" ")).map_err(describe)
}

fn describe(halt: Halt) -> String {
    match *halt.0 {
        Stop::Failure(Failure::BadInput { line, column, cause }) => format!("{line}:{column} {cause}"),
        other => format!("{other:?}"),
    }
}

/// Gives its text a character at a time, and logs each wait as `?`.
struct Typed<'t>(std::str::Chars<'t>, &'t RefCell<String>);

impl TextSource for Typed<'_> {
    fn read_more(&mut self, text: &mut String) -> io::Result<bool> {
        self.1.borrow_mut().push('?');
        Ok(self.0.next().map(|character| text.push(character)).is_some())
    }
}

struct Screen<'t>(&'t RefCell<String>);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str(str::from_utf8(bytes).unwrap());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs `work` on typed input and a screen, and gives the dialogue.
fn dialogue(settings: &Settings, typed: &str, work: impl FnOnce(&mut Context)) -> String {
    let log = RefCell::default();
    let (mut source, mut screen) = (Typed(typed.chars(), &log), Screen(&log));
    work(&mut Context::new(TEXT, settings, Input::lazy(&mut source), Some(&mut screen)));
    log.take()
}

#[test]
fn integers_are_read_or_refused_alike_whole_and_piece_by_piece() {
    for (text, expected) in [
        ("", Ok("")),
        ("⟨−1, +2;3⟩ ", Ok("-1 2 3")),
        ("[]", Ok("")),
        ("<1,0,10,1>", Ok("1 0 10 1")),
        ("1 05 1;05", Ok("1 5 1 5")),
        ("1\n\n é 2\n", Err("3:2 `é` is not")),
        ("1\n2 -3x", Err("2:3 `-3x` is not")),
        ("1,05", Err("1:1 `1,05` looks like one number")),
        ("1 - 2", Err("1:3 `-` is not")),
        ("1 [2]", Err("1:3 `[")),
        ("[1", Err("1:3 the closing `]`")),
        ("[1]]", Err("1:4 nothing may follow")),
        ("1\u{feff}", Err("1:1 an invisible character, U+FEFF (byte-order mark)")),
    ] {
        let whole = numbers(text, InputForm::Integers);
        assert!(
            whole.as_deref().ok() == expected.ok()
                && whole.as_ref().err().zip(expected.err()).is_none_or(|(a, b)| a.starts_with(b)),
            "{text}: {whole:?}"
        );
        dialogue(&Settings::default(), text, |context| {
            let each = std::iter::from_fn(|| context.input.next_integer(&mut context.output).transpose());
            let typed = each
                .map(|n| n.map(|n| n.to_string()))
                .collect::<Result<Vec<_>, _>>()
                .map(|all| all.join(" "))
                .map_err(describe);
            assert_eq!(typed.map_err(|error| error[..4].to_owned()), whole.map_err(|error| error[..4].to_owned()));
        });
    }
    assert_eq!(numbers("1 3.5x,2", InputForm::Integers), Err("1:3 `3.5x` is not an integer".to_owned()));
    assert_eq!(numbers("é-12 ab3.05", InputForm::Characters), Ok("12 3 5".to_owned()));
}

#[test]
fn the_output_is_flushed_before_each_wait_and_nothing_is_read_ahead() {
    let shown = dialogue(&Settings::default(), "a-4 5", |context| {
        context.output.write("n: ").unwrap();
        assert!(context.input.skip_to_digit(&mut context.output).unwrap());
        assert_eq!(context.input.take_digits(&mut context.output).unwrap(), Some(Int::from(4)));
        assert_eq!(
            (context.input.position(), context.input.unread(9), context.input.unread_integers()),
            (3, " …".to_owned(), vec!["…".to_owned()])
        );
        assert!(!context.input.skip_to_digit(&mut context.output).unwrap());
    });
    assert_eq!(shown, "n: ?????");
}

#[test]
fn leading_zeros_do_not_count_against_the_digit_limit() {
    let mut settings = Settings::default();
    settings.limits.digits = 3;
    let mut whole = Context::new(TEXT, &settings, Input::text("0000999"), None);
    assert_eq!(whole.input.take_digits(&mut whole.output).ok(), Some(Some(Int::from(999))));
    for (typed, expected) in [("999", Some(999)), ("0000999", Some(999)), ("0000", Some(0)), ("01000", None)] {
        dialogue(&settings, typed, |context| {
            assert_eq!(context.input.take_digits(&mut context.output).ok(), expected.map(|n| Some(Int::from(n))))
        });
    }
}

#[test]
fn a_state_shows_the_start_of_the_input_and_the_end_of_the_output() {
    assert_eq!(Input::text("[1,−2 3 4 5 6]").unread_integers().join(" "), "1 -2 3 4 5 6");
    assert_eq!(Input::text("1 2 3 4 5 6 7").unread_integers().join(" "), "1 2 3 4 5 6 …");
    assert_eq!([3, 4].map(|width| Input::text("abcd").unread(width)), ["ab…", "abcd"]);
    dialogue(&Settings::default(), "", |context| {
        context.output.write_integer(&big(600), "\n").unwrap();
        assert_eq!(context.output.last_lines(), ["…"]);
    });
    let all = dialogue(&Settings::default(), "", |context| {
        for n in 1..=20_000 {
            context.output.write_integer(&Int::from(n), "\n").unwrap();
            let expected = match n {
                6 => ("1 2 3 4 5 6", "1\n2\n3\n4\n5\n6\n"),
                7 => ("… 2 3 4 5 6 7", "1\n2\n3\n4\n5\n6\n7\n"),
                20_000 => ("… 19995 19996 19997 19998 19999 20000", "…994\n19995\n19996\n19997\n19998\n19999\n20000\n"),
                _ => continue,
            };
            assert_eq!((&*context.output.last_lines().join(" "), &*context.output.last_characters()), expected);
        }
        context.output.write_integer(&big(600), "\n").unwrap();
        context.output.flush().unwrap();
        assert_eq!(
            (context.output.position(), context.output.held(), context.output.last_lines()),
            (108_894 + 601, None, vec!["…".to_owned()])
        );
    });
    assert!(all == (1..=20_000).map(|n| format!("{n}\n")).collect::<String>() + &"9".repeat(600) + "\n");
}

#[test]
fn a_long_output_is_passed_on_unasked_and_a_held_one_has_a_limit() {
    let mut settings = Settings::default();
    settings.limits.output = 6;
    assert_eq!(
        [10, 40_000].map(|length| dialogue(&settings, "", |context| context
            .output
            .write(&"x".repeat(length))
            .unwrap())
        .len()),
        [0, 40_000]
    );
    let fits = |text: &str| Context::new(TEXT, &settings, Input::text(""), None).output.write(text).is_ok();
    assert_eq!([fits("123456"), fits("1234567")], [true, false]);
    let mut context = Context::new(TEXT, &settings, Input::text(""), None);
    let mut write = |n: i64| context.output.write_integer(&Int::from(n), ", ").map_err(describe);
    assert_eq!([write(1), write(23), write(4)], [Ok(()), Err(describe(Limit::Output(6).into())), Ok(())]);
    let listed = |value: &'static str| {
        context.listing([("a", Some(value)), ("b", None), ("c", Some("123"))].into_iter(), |value, _| {
            Some(value.to_owned())
        })
    };
    assert_eq!(
        (listed("123").unwrap().len(), listed("1234").is_err(), context.output.held()),
        (3, true, Some("1, 4, "))
    );
    let ending = context.end(Ok(()), Ok(Vec::new())).unwrap();
    assert_eq!((ending.output.as_str(), ending.wrote), ("1, 4, ", true));
}
