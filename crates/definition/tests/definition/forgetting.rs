//! A run that is only printed lets go of its input and output, but not of what an equation may yet ask for.

use denote_definition::Definition;
use denote_dialect::Dialect;
use denote_kernel::{Context, Ending, Input, Outcome, Settings, with_deep_stack};

use crate::textbooks::text;
use crate::{extending, extension, in_format_2, load};

/// As input they would take 1.6 MB, and as output 4 MB.
const ITEMS: usize = 100_000;
const LITTLE: usize = 1 << 20;
const PLENTY: usize = 1 << 30;

fn lines(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|n| format!("{n}\n")).collect()
}

/// What is printed for the input 1, 2, … with so much memory. `N` in the text is the number of items.
fn streamed(book: &Definition, text: &str, items: usize, memory: usize) -> (String, Ending) {
    let (text, input, mut settings) = (&text.replace('N', &items.to_string()), lines(1..=items), Settings::default());
    settings.limits.memory = memory;
    with_deep_stack(|| {
        let (program, mut printed) = (book.parse(text, &settings).ok().unwrap(), Vec::new());
        let ending = program.run(Context::new(text, &settings, Input::text(&input), Some(&mut printed))).unwrap();
        (String::from_utf8(printed).unwrap(), ending)
    })
    .unwrap()
}

const ECHO: &str = "i := 0; while i < N do read(x); write(x); i := i + 1 od";

#[test]
fn a_long_stream_passes_through_little_memory() {
    let tiny = "x := read; while not (x = 0) do (output x; x := read)";
    for (book, text, items) in [
        (extending("ghezzi", ""), ECHO, ITEMS),
        (extending("ghezzi", ""), &format!("y := 1; if true then {ECHO}; y := 2 else fi; y := 3"), ITEMS),
        (extending("marcotty", ""), "i := 0; while (i < N) loop input x; output x; i := i + 1; end loop;", ITEMS),
        (extending("getprint", ""), r#"i = 0; while i < N do get x; print x; print "\n"; i = i + 1; end;"#, ITEMS / 5),
        (load(&text("reynolds")), "while i < N do (?x; !x; i := i + 1)", ITEMS),
        (load(&text("tiny")), tiny, ITEMS),
    ] {
        let (printed, ending) = streamed(&book, text, items, LITTLE);
        // TINY's loop goes on until the input has run out.
        let outcome = if text == tiny { Outcome::Error } else { Outcome::Finished };
        assert_eq!((ending.outcome, ending.remarks.len()), (outcome, 0), "{text}: {:?}", ending.problem);
        assert!(printed == lines(1..=items), "{text}");
    }
}

#[test]
fn output_is_forgotten_whichever_statement_of_the_loop_is_running_when_it_is_passed_on() {
    for padding in 0..4 {
        let (idle, items) = ("y = i; ".repeat(padding), ITEMS / 10);
        let text =
            format!(r#"t = 0; i = 0; while i < N do get x; t = t + x; print t; print "\n"; {idle}i = i + 1; end;"#);
        let (printed, ending) = streamed(&extending("getprint", ""), &text, items, LITTLE);
        assert_eq!(ending.outcome, Outcome::Finished, "{text}");
        assert!(printed == lines((1..=items).map(|n| n * (n + 1) / 2)), "{text}");
    }
}

#[test]
fn an_output_that_some_equation_looks_at_is_kept() {
    let counts = |term: &str| format!("dsem(⟦tell⟧, ⟨mem, i, o⟩) = ⟨mem, i, append(o, {term})⟩");
    for (equations, last) in [
        (counts("length(o)"), 10_000),
        (counts("hd(o)"), 1),
        (counts("o↓2"), 2),
        (counts("(λf. f o)(length)"), 10_000),
        (counts("(length ∘ id)(o)"), 10_000),
        (counts("length({1 ↦ o}(1))"), 10_000),
        (counts("length(hd(list(o)))"), 10_000),
        (counts("length(⟨0, 0⟩[1 ↦ o]↓1)"), 10_000),
        (counts("length(⟨⟩ © o)"), 10_000),
        (counts("if o = tl(⟨0⟩ © o) then 7 else 8"), 7),
        (counts("un(⟦n⟧)(o)") + " where n = length\n  un: un(⟦n⟧) = n", 10_000),
        ("dsem(⟦tell⟧, s) = ⟨s↓1, s↓2, append(s↓3, length(hd(tl(tl(s)))))⟩".to_owned(), 10_000),
    ] {
        let book = extending("ghezzi", &format!("syntax\n  H ::= \"tell\"\nequations\n  tell: {equations}"));
        let (printed, ending) = streamed(&book, &format!("{ECHO}; tell"), 10_000, PLENTY);
        assert_eq!(ending.outcome, Outcome::Finished, "{equations}: {:?}", ending.problem);
        assert!(printed == lines((1..=10_000).chain([last])), "{equations}: {:?}", printed.lines().last());
    }
}

#[test]
fn an_append_that_is_a_value_is_not_taken_for_another() {
    let equations = "syntax\n  H ::= \"tell\"\nequations
  write: dsem_WR(⟦write(x)⟧, ⟨mem, i, o⟩) = ⟨mem, i, (g ∘ append)(o, ⟨mem(x)⟩)⟩
  tell: dsem(⟦tell⟧, ⟨mem, i, o⟩) = ⟨mem, i, append(o, length(o))⟩
  g : ?⊥ → Z*
  g d = let z = append(⟨⟩, 2) in d";
    let book = load(&in_format_2(&extension("ghezzi", equations)));
    assert_eq!(streamed(&book, &format!("{ECHO}; tell"), 10_000, PLENTY).0.lines().last(), Some("10000"));
}

#[test]
fn an_output_inside_the_meaning_is_kept() {
    let text = denote_books::bundled("ghezzi").unwrap().replace("denote 2", "denote 1");
    let (printed, _) =
        streamed(&load(&text.replace("out(⟨mem, i, o⟩) = o", "out(⟨mem, i, o⟩) = ⟨o, 0⟩")), ECHO, 10_000, PLENTY);
    let all = Vec::from_iter((1..=10_000).map(|n| n.to_string())).join(", ");
    assert!(printed.ends_with(&format!("\n⟨{all}⟩\n0\n")));
}

#[test]
fn an_input_that_an_equation_comes_back_to_is_kept() {
    for equation in [
        "dsem(⟦peek L od⟧, ⟨mem, i, o⟩) = ⟨dsem_SL(L, ⟨mem, i, o⟩)↓1, i, o⟩",
        "dsem(⟦peek L od⟧, s) = let after = dsem_SL(L, s) in ⟨after↓1, before, after↓3⟩ where before = s↓2",
        "dsem(⟦peek L od⟧, ⟨mem, i, o⟩) = back(⟦n⟧, dsem_SL(L, ⟨mem, i, o⟩)) where n = i
  back: back(⟦n⟧, ⟨mem, i, o⟩) = ⟨mem, n, o⟩",
        "dsem(⟦peek L od⟧, s) = back(⟦n⟧, L, s) where n = s↓2
  back: back(⟦n⟧, L, s) = let t = dsem_SL(L, s) in ⟨t↓1, n, t↓3⟩",
        "dsem(⟦peek L od⟧, s) = (λt. ⟨t↓1, s↓2, t↓3⟩)(dsem_SL(L, s))",
        "dsem(⟦peek L od⟧, s) = ((λt. ⟨t↓1, s↓2, t↓3⟩) ∘ (λt. dsem_SL(L, t)))(s)",
    ] {
        let book = extending("ghezzi", &format!("syntax\n  H ::= \"peek\" L \"od\"\nequations\n  peek: {equation}"));
        let text = "read(x); peek while x < N do read(x) od od; write(x); read(x); write(x)";
        assert_eq!(streamed(&book, text, 20_000, PLENTY).0, "20000\n2\n", "{equation}");
    }
}

#[test]
fn output_that_is_taken_back_late_is_followed_by_what_differs() {
    let undo = "dsem(⟦undo L od⟧, ⟨mem, i, o⟩) = ⟨dsem_SL(L, ⟨mem, i, o⟩)↓1, i, o⟩";
    let book = extending("ghezzi", &format!("syntax\n  H ::= \"undo\" L \"od\"\nequations\n  undo: {undo}"));
    // The meaning is 1 to 10,000 and then 7. The zeros are printed on the way.
    let text = format!("{ECHO}; x := 0; undo while 0 < i do write(x); i := i - 1 od od; x := 7; write(x)");
    let (printed, ending) = streamed(&book, &text, 10_000, PLENTY);
    let standing = ending.remarks[0].message.split_once("its first ").unwrap().1.split(' ').next().unwrap();
    let standing: usize = standing.replace(',', "").parse().unwrap();
    assert!(printed.starts_with(&lines(1..=10_000)));
    assert!(printed.ends_with(&format!("\n0\n{}", lines((standing + 1..=10_000).chain([7])))), "after {standing}");
}

#[test]
fn a_pattern_that_waits_for_a_delayed_part_has_no_use_for_the_input_before_it() {
    let book = load(
        "denote 2\nbook t\nsyntax\n  S ::= \"go\"\ndomains\n  Pair = Z × Z\nequations
  S : S → Z* → Z
  S⟦go⟧ i = let (a, (b, c)) = two i in a + b + c
  drop : Z → Z* → Z*
  drop k i = k = 0 → i, drop (k - 1) (tl i)
  two : Z* → Z × Pair⊥
  two i = let j = drop 10000 i in (hd j, rest j)
  rest : Z* → Pair
  rest j = let k = drop 20000 j in (hd k, 1)\nrun\n  meaning: S⟦S⟧ input\n  input: integers",
    );
    assert_eq!(streamed(&book, "go", 40_000, PLENTY).0, format!("{}\n", 10_001 + 30_001 + 1));
}
