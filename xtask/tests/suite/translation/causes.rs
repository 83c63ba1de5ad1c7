//! Known causes are planted among harmless partings, and `compare` has to name exactly those.

use std::collections::BTreeSet;

use denote::Lang;
use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::compared;

/// One line of ghezzi, with the input that it reads.
struct Line {
    text: String,
    input: String,
}

fn line(text: String, input: String) -> Line {
    Line { text, input }
}

/// Some book parts from ghezzi in it, and comes back to the same output and variables.
fn harmless(rng: &mut Rng) -> Line {
    let [a, b, c] = [(); 3].map(|()| rng.u32(1..50));
    let (text, input) = match rng.u32(0..9) {
        0 => (format!("h := {a} - {b} - {c}; h := {a}; write(h)"), String::new()),
        1 => ("read(h); h := h * h; write(h)".to_owned(), format!("-{a}")),
        2 => (format!("h := {a} - {b} - {c}; g := {b} - {a} - {c}; h := h - g; g := 0; write(h)"), String::new()),
        3 => (format!("h := {} / 2; h := 0 * h; write(h)", 2 * a + 1), String::new()),
        4 => (format!("if {a} + 1 < 0 then h := 1; g := 2 else g := 2; h := 1 fi; write(h)"), String::new()),
        5 => (format!("h := ({a} - {b} - {c}) * 0; write(h)"), String::new()),
        6 => ("read(h); read(g); h := h * g; g := 0; write(h)".to_owned(), format!("-{a} -{b}")),
        7 => (format!("i := 0; while i < {} do h := i - {b} - {c}; i := i + 1 od; h := 0", a * 4), String::new()),
        _ => ("read(h); if h < 0 then h := 0 - h else fi; write(h)".to_owned(), format!("-{a}")),
    };
    line(text, input)
}

/// A line that changes the output of one book, with the equation by which that book departs.
fn cause(rng: &mut Rng) -> (Line, &'static str) {
    let [a, b, c] = [(); 3].map(|()| rng.u32(1..50));
    let closed = |text| line(text, String::new());
    match rng.u32(0..6) {
        0 => (closed(format!("x := {a} - {b} - {c}; write(x)")), "getprint.grouping"),
        1 => (closed(format!("x := ({b} - {a} - {c}) * 0 + ({a} - {b} + {c}); write(x)")), "getprint.grouping"),
        2 => (closed(format!("x := {a}; if x + 1 < 0 then write(x) else fi")), "getprint.grouping"),
        3 => (line("read(x); write(x)".to_owned(), format!("-{a}")), "getprint.get"),
        4 => (closed(format!("x := ({a} / 3) * 0 + {} / 2; write(x)", 2 * b + 1)), "lingua1.divide"),
        _ => {
            (closed(format!("k := 0; while k < 3 do x := {a} - {b} - k; k := k + 1 od; write(x)")), "getprint.grouping")
        }
    }
}

/// Each difference as its line and the equation of the book that departs.
fn blamed(lines: &[Line]) -> (Vec<(usize, &'static str)>, String) {
    let program = lines.iter().map(|line| &*line.text).collect::<Vec<_>>().join(";\n");
    let input = lines.iter().map(|line| &*line.input).collect::<Vec<_>>().join(" ");
    let comparison = compared(Lang::Ghezzi, &program, &input);
    assert!(comparison.differences.iter().all(|difference| difference.confirmed), "{program}");
    let mut blamed: Vec<_> = comparison.differences.iter().map(|found| (found.line, found.rules[1])).collect();
    blamed.sort_unstable();
    (blamed, format!("{program}\non {input}"))
}

#[test]
fn exactly_the_planted_causes_are_blamed() {
    let mut rng = Rng::with_seed(12);
    let mut seen = BTreeSet::new();
    for count in [1, 1, 1, 0, 2, 3].repeat(20) {
        let mut lines: Vec<_> = (0..rng.usize(1..5)).map(|_| (harmless(&mut rng), None)).collect();
        lines.extend((0..count).map(|_| cause(&mut rng)).map(|(line, rule)| (line, Some(rule))));
        rng.shuffle(&mut lines);
        let planted: Vec<_> =
            lines.iter().zip(1..).filter_map(|((_, rule), number)| Some((number, (*rule)?))).collect();
        seen.extend(planted.iter().map(|(_, rule)| *rule));
        let (blamed, program) = blamed(&Vec::from_iter(lines.into_iter().map(|(line, _)| line)));
        assert_eq!(blamed, planted, "{program}");
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn an_error_in_the_source_alone_is_the_one_cause_whatever_parted_before() {
    let mut rng = Rng::with_seed(13);
    for round in 0..20 {
        let mut lines: Vec<_> = (0..3).flat_map(|_| [harmless(&mut rng), cause(&mut rng).0]).collect();
        let (text, rules) = match round % 2 {
            0 => ("read(last)", &["getprint.get"][..]),
            _ => ("if 1 = 0 and unset = 1 then else fi", &["getprint.and", "lingua1.and"][..]),
        };
        lines.push(line(text.to_owned(), String::new()));
        let (blamed, program) = blamed(&lines);
        assert_eq!(blamed, Vec::from_iter(rules.iter().map(|&rule| (7, rule))), "{program}");
    }
}
