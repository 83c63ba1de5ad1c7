//! What the checker says of students' usual mistakes.

use crate::{calculator, extension, in_format_2, load, try_load};

fn nielson_with(equations: &str) -> String {
    in_format_2(&extension("nielson", &format!("equations\n  {equations}")))
}

/// Each is an equation, the start of its first message, and words of its help.
const MISTAKES: [(&str, &str, &str); 24] = [
    ("assign: S⟦x := a⟧ s = s[x ↦ A⟦a⟧]", "`A⟦a⟧` has the domain State → Z, but Z is due", "the state is missing"),
    ("assign: S⟦x := a⟧ s = A⟦a⟧ s", "`A⟦a⟧ s` has the domain Z, but State is due", "not the whole state"),
    ("assign: S⟦x := a⟧ s = s[x ↦ a]", "`a` has the domain Aexp, but Z is due", "`A⟦a⟧`"),
    ("assign: S⟦x := a⟧ s = s[A⟦a⟧ s ↦ x]", "`A⟦a⟧ s` has the domain Z, but Var is due", ""),
    ("assign: S⟦x := a⟧ s = s[x ↦ B⟦a⟧ s]", "`B` is for phrases of `b`, and this is one of `a`", ""),
    ("assign: S⟦x := a⟧ s = (x, A⟦a⟧ s)", "`(x, A⟦a⟧ s)` has the domain Identifier × Z, but State is due", ""),
    ("skip: S⟦skip⟧ s = id", "`id` has the domain", ""),
    ("skip: S⟦skip⟧ s = true", "`true` has the domain T, but State is due", ""),
    (
        "sequence: S⟦S1; S2⟧ s = S⟦S2⟧ (S⟦S1⟧)",
        "`(S⟦S1⟧)` has the domain State → State, but State",
        "the state is missing",
    ),
    ("sequence: S⟦S1; S2⟧ s = S⟦S2⟧ S⟦S1⟧ s", "`S⟦S1⟧` has the domain State → State, but State", ""),
    ("sequence: S⟦S1; S2⟧ s = S⟦S2⟧ ∘ S⟦S1⟧", "`S⟦S2⟧` has the domain State → State, but", ""),
    ("sequence: S⟦S1; S2⟧ = S2 ∘ S1", "`S2` has the domain Stm, but", ""),
    ("sequence: S⟦S1; S2⟧ s = S⟦S1⟧ s + S⟦S2⟧ s", "`S⟦S1⟧ s` has the domain State, but Z is due", ""),
    (
        "if: S⟦if b then S1 else S2⟧ s = B⟦b⟧ → S⟦S1⟧ s, S⟦S2⟧ s",
        "`B⟦b⟧` has the domain State → T",
        "the state is missing",
    ),
    ("if: S⟦if b then S1 else S2⟧ s = b → S⟦S1⟧ s, S⟦S2⟧ s", "`b` has the domain Bexp, but T is due", "`B⟦b⟧`"),
    (
        "if: S⟦if b then S1 else S2⟧ s = B⟦b⟧ s → S⟦S1⟧, S⟦S2⟧ s",
        "`S⟦S1⟧` has the domain State → State",
        "the state is missing",
    ),
    (
        "if: S⟦if b then S1 else S2⟧ = cond(S⟦S1⟧, B⟦b⟧, S⟦S2⟧)",
        "`S⟦S1⟧` has the domain State → State, but State → T",
        "",
    ),
    ("if: S⟦if b then S1 else S2⟧ s = B⟦b⟧ s = 1 → S⟦S1⟧ s, s", "`B⟦b⟧ s` has the domain T and `1` has Z", ""),
    ("while: S⟦while b do S⟧ = FIX F where F g = cond(B⟦b⟧ ∘ g, S, id)", "`S` has the domain Stm", ""),
    ("variable: A⟦x⟧ s = x", "`x` has the domain Identifier, but Z is due", "`s x`"),
    ("variable: A⟦x⟧ s = s", "`s` has the domain State, but Z is due", "is missing"),
    ("add: A⟦a1 + a2⟧ s = a1 + a2", "`a1` has the domain Aexp, but Z is due", "`A⟦a1⟧`"),
    ("add: A⟦a1 + a2⟧ s = A⟦a1⟧ + A⟦a2⟧ s", "`A⟦a1⟧` has the domain State → Z, but Z is due", "the state is missing"),
    ("not: B⟦¬b⟧ s = 1 − B⟦b⟧ s", "`B⟦b⟧ s` has the domain T, but Z is due", ""),
];

#[test]
fn a_usual_mistake_is_refused_with_its_term_and_both_domains() {
    let wrong = MISTAKES.iter().filter_map(|(equation, message, help)| {
        let Err(mistakes) = try_load(&nielson_with(equation)) else { return Some(format!("{equation} loads")) };
        let is_as_due = |own: &denote_definition::Located| {
            let own = &own.diagnostic;
            own.kind == "domain" && own.message.starts_with(message) && own.helps.concat().contains(help)
        };
        let said = Vec::from_iter(mistakes.all().map(|own| (&own.diagnostic.message, &own.diagnostic.helps)));
        (!mistakes.all().any(is_as_due)).then(|| format!("{equation}\n  {said:?}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn all_mistakes_are_found_in_one_pass() {
    let equations =
        "assign: S⟦x := a⟧ s = s[x ↦ A⟦a⟧]\n  skip: S⟦skip⟧ s = t\n  variable: A⟦x⟧ s = x\ndomains\n  D = Rubbish";
    let mistakes = try_load(&nielson_with(equations)).err().unwrap();
    let found = Vec::from_iter(mistakes.all().map(|own| (own.problem().line, own.diagnostic.kind.as_str())));
    assert_eq!(found, [(4, "domain"), (5, "definition"), (6, "domain"), (8, "domain")]);
}

#[test]
fn in_format_1_a_mistake_in_the_domains_is_a_warning() {
    let book = load(&extension("nielson", &format!("equations\n  {}", MISTAKES[0].0)));
    assert_eq!(Vec::from_iter(book.notes().iter().map(|note| note.diagnostic.kind.clone())), ["domain"]);
}

#[test]
fn in_format_1_a_name_like_an_injection_is_the_books_own() {
    let sections =
        "syntax\n  opd ::= \"four\"\nequations\n  four: ee ⟦four⟧ e k s = k(isvalue 3, s) where isvalue v = v + 1";
    assert_eq!(crate::run(&load(&extension("allison", sections)), "output four").output, "4\n");
}

#[test]
fn a_sequence_that_cannot_be_the_pair_is_refused() {
    crate::check_2(
        "  f : Z × Z → Z\n  f p = 1",
        &[("f nil", "`nil` has the domain Z*, but Z × Z is due here"), ("f (⟨1⟩ © ⟨2⟩)", "1")],
    );
}

#[test]
fn what_is_allowed_but_doubtful_is_warned_of() {
    let kinds = |text: &str| Vec::from_iter(load(text).notes().iter().map(|note| note.diagnostic.kind.clone()));
    let with = |equations: &str| kinds(&in_format_2(&calculator("1", equations)));
    assert_eq!(with("  f : Z⊥ → Z⊥\n  f k = k = ⊥ → 0, k"), ["not-monotone"]);
    assert!(with("  f : Z⊥ → Z⊥\n  f k = k = ⊥ → ⊥, k").is_empty());
    assert_eq!(with("  f : a(Z) + b(T) → Z\n  f v = cases v of a(k) → k end"), ["missing-case"]);
    assert_eq!(kinds(&nielson_with("equal: B⟦a1 = a2⟧ s = (a1 = a2)")), ["compares-phrases"]);
}

/// Each of these would take longer than any test may, if one pass walked a shared part once for each way to it.
#[test]
fn sharing_does_not_make_loading_exponential() {
    let doubled = Vec::from_iter((0..60).map(|at| format!("t{at} = (t{0}, t{0})", at + 1))).join(", ");
    load(&nielson_with(&format!(
        "k : ? → State → State\n  k p s = s\n  while: S⟦while b do S⟧ s = k t0 s where {doubled}, t60 = S⟦S⟧"
    )));
    let doubling = Vec::from_iter((0..60).map(|at| format!("f{} y = f{at} (f{at} y)", at + 1))).join("\n  ");
    load(&nielson_with(&format!("f0 y = (y, y)\n  {doubling}")));
}
