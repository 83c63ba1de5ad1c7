//! Mistakes in a definition, each with its file, line and column.

use denote_definition::Located;

use crate::extending::load_among;
use crate::{extending, extension, means, try_load};

/// Where a `‸` stands in the text, as `line:column`, and the text without it.
fn marked(text: &str) -> (String, String) {
    let (before, after) = text.split_once('‸').unwrap();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    (format!("{}:{column}", before.split('\n').count()), [before, after].concat())
}

fn in_full(mistake: &Located) -> String {
    format!("{mistake} {}", mistake.problem().notes.join(" "))
}

/// Each row is a text with a `‸` at its mistake, and words of the message.
#[track_caller]
fn refused(whole: impl Fn(&str) -> String, rows: &[(&str, &str)]) {
    let wrong = rows.iter().filter_map(|(text, words)| {
        let (place, text) = marked(&whole(text));
        let said = try_load(&text).map_or_else(|mistake| in_full(&mistake), |_| "it loads".to_owned());
        (!said.starts_with(&format!("t.den:{place}: ")) || !said.contains(words))
            .then(|| format!("{text}\n  expected {place} and {words}\n  got {said}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn on_nielson(sections: &str) -> String {
    extension("nielson", sections)
}

fn equation(text: &str) -> String {
    on_nielson(&format!("equations\n  {text}"))
}

#[test]
fn an_unbound_name() {
    refused(
        equation,
        &[
            ("skip: S⟦skip⟧ s = ‸t", "`t` is not bound"),
            ("if: S⟦if b then S1 else S2⟧ = ‸cnod(B⟦b⟧, S⟦S1⟧, S⟦S2⟧)", "did you mean `cond`"),
            ("assign: S⟦x := a⟧ s = s[x ↦ A⟦‸a1⟧ s]", "`a1` is not bound"),
            ("f: f k = ‸k-1", "write `k - 1`"),
            ("f: f k = ‸error", "strict: error"),
            ("f: f k = (λj. j) ‸j", "`j` is not bound"),
            ("f: f k ‸k = 1", "bound twice"),
            ("f: f k = j where ‸j = j + 1", "defined by itself"),
        ],
    );
}

#[test]
fn a_production_with_no_equation() {
    refused(
        on_nielson,
        &[
            ("syntax\n  S ::= ‸\"abort\"", "`S` has no equation for `abort`"),
            ("syntax\n  b ::= \"odd\" x ⇒ ⟦true⟧ | ‸\"even\" x", "`B` has no equation for `even x`"),
        ],
    );
}

#[test]
fn a_pattern_that_is_no_phrase() {
    refused(
        equation,
        &[
            ("add: A⟦a1 + ‸+ a2⟧ s = 0", "no phrase of the grammar"),
            ("add: A⟦a1 +‸⟧ s = 0", ""),
            ("skip: S⟦‸skpi⟧ = id", "skpi"),
            ("skip: S⟦‸a1 + a2⟧ = id", "not a phrase of the category that `S` is for"),
            ("skip: S‸⟦skip = id", "never closed"),
            ("assign: S⟦x := a⟧ s = s[x ↦ B‸⟦a⟧ s]", "`B` is for phrases of `b`"),
            ("again: ‸S⟦skip⟧ = id", "`skip` is already an equation"),
        ],
    );
}

#[test]
fn a_wrong_number_of_arguments() {
    refused(
        equation,
        &[
            ("numeral: ‸A⟦n⟧ s t = n", "has 3 arguments here, and its signature allows 2"),
            ("numeral: ‸A⟦n⟧ = n", "takes 2 arguments"),
            ("add: A⟦a1 + a2⟧ s = ‸A⟦a1⟧ + A⟦a2⟧ s", "takes 2 arguments and gets 1"),
            ("add: A⟦a1 + a2⟧ s = ‸A⟦a1⟧ s s", "gets 3 arguments here"),
            ("skip: S⟦skip⟧ = ‸cond(id, id)", "takes 3 arguments"),
            ("f : Z × Z → Z\n  f: ‸f(i, j, k) = i", "a tuple of 2"),
            ("‸f : Z → Z", "a signature and no equation"),
        ],
    );
}

#[test]
fn an_ambiguous_grammar_comes_with_a_phrase() {
    refused(
        on_nielson,
        &[
            ("syntax\n  S ::= ‸S \"or\" S", "`skip ; skip or skip` can be read in two ways"),
            (
                "syntax\n  S ::= ‸\"if\" b \"then\" S",
                "`if true then if true then skip else skip` can be read in two ways",
            ),
            (
                "syntax\n  S ::= p \"!\" \"a\" | q \"!\" \"b\"\n  p ::= ‸\"go\"\n  q ::= \"go\"",
                "one token is too little",
            ),
        ],
    );
}

#[test]
fn other_mistakes_in_the_syntax() {
    refused(
        on_nielson,
        &[
            ("syntax\n  S ::= \"do\" ‸T", "no category `T`"),
            ("syntax\n  S ::= ‸\"skip\"", "has this production already"),
            ("syntax\n  S ::= ‸\"end if\"", "one keyword or one sign"),
            ("syntax\n  S ::= ‸\"go-on\"", "hyphens: yes"),
            ("syntax\n  ‸T ::= \"t\" T", "no finite phrase"),
            ("syntax\n  S ::= \"loop\" ⇒ ⟦‸loop⟧", "leads back"),
            ("precedence\n  left ‸\"/\"", "no production has"),
            ("tokens\n  ‸closer: \")\"", "`tokens` has no `closer`"),
        ],
    );
}

#[test]
fn mistakes_of_layout() {
    refused(
        str::to_owned,
        &[
            ("denote ‸3\nbook t", "version 3"),
            ("‸book t", "starts with its version"),
            ("‸", "starts with its version"),
            ("denote 1\n‸syntax", "names the book"),
            ("denote 1\nbook t extends ‸neilson", "did you mean `nielson`"),
            ("denote 1\nbook ‸t", "does not say what a program means"),
        ],
    );
    refused(
        on_nielson,
        &[
            ("‸equation", "not the name of a section"),
            ("  ‸f: f = 1", "in no section"),
            ("equations\n  ‸S⟦skip⟧ = id", "no label"),
            ("equations\n  f: f = 1\n  ‸f: g = 1", "used twice"),
            ("equations\n  f: f = (1‸", "expected `)`"),
            ("equations\n  f: f = 1 ‸$ 2", "no sign of the notation"),
            ("equations\n  f [‸gap]: f = 1", "no reading is called `gap`"),
            ("equations\n  skip [with ‸other]: S⟦skip⟧ = id", "no reading has the alternative"),
            ("readings\n  ‸gap: We fill it.", "gives no reason"),
            ("run\n  ‸inptu: integers", "did you mean `input`"),
            ("run\n  output: ‸o", "no part of the state"),
            ("run\n  declared: ‸true", "`yes` or `no`"),
            ("run\n  show-value: ‸f", "no equation defines"),
        ],
    );
}

#[test]
fn a_cycle_of_extends() {
    let files = [("a.den", "denote 1\nbook a extends b"), ("b.den", "denote 1\n\nbook b extends \"./a.den\"")];
    let said = load_among(&files).err().unwrap().to_string();
    assert_eq!(said, "b.den:3:17: `extends` goes round in a cycle: a.den → b.den → a.den");
}

#[test]
fn a_mistake_in_a_base_is_shown_in_that_file() {
    let (place, base) = marked(&equation("skip: S⟦skip⟧ s = ‸t"));
    let said = load_among(&[("a.den", "denote 1\nbook a extends base"), ("base.den", &base)]).err().unwrap();
    assert_eq!(said.to_string(), format!("base.den:{place}: `t` is not bound"));
}

#[test]
fn an_equation_that_is_not_compositional_gets_a_note_and_runs() {
    let (place, sections) = marked(
        "\n\nsyntax\n  S ::= \"repeat\" S \"until\" b\nequations\n  repeat: S⟦repeat S until b⟧ = S⟦‸S; while ¬b do S⟧",
    );
    let book = extending("nielson", sections.trim_start());
    assert_eq!(
        Vec::from_iter(book.notes().iter().map(Located::to_string)),
        [format!("t.den:{place}: this equation is not compositional")]
    );
    assert_eq!(means(&book, "repeat x := x + 1 until 3 <= x"), "{x ↦ 3}");
}
