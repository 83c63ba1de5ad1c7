//! Sums, and the injections and projections between them and their summands.

use crate::check_2;

const SUMS: &str = "  number : V → Z\n  number v = v\n  value : V → V\n  value v = v\n\
    domains\n  V = int(Z) + bool(T) + {none}\n  Loc = Z\n  Nat = Z\n  D = Loc + Nat";

#[test]
fn a_summand_is_injected_and_projected_where_that_is_due() {
    check_2(
        SUMS,
        &[
            ("value n", "int(7)"),
            ("value (int n) = value 7", "true"),
            ("number (int 2) + 1", "3"),
            ("number true", "error: mismatch"),
            ("int(n) = bool(true)", "false"),
            ("(int(n), 1) = (none, 1)", "false"),
            ("FIX (λk. 3) = value 3", "true"),
        ],
    );
}

#[test]
fn a_member_of_a_sum_is_appended_whole() {
    let partial = "  k : Z* → Z* + {e}\n  k r = r";
    check_2(partial, &[("append(nil, k ⟨1, 2⟩)", "⟨1, 2⟩")]);
    let sum = "  k : R → R\n  k r = r\ndomains\n  R = q(Z*) + {e}";
    check_2(sum, &[("append(nil, k e)", "⟨e⟩"), ("append(nil, k (q(⟨1⟩)))", "⟨q(⟨1⟩)⟩")]);
}

#[test]
fn a_summand_is_a_pattern() {
    check_2(
        SUMS,
        &[
            ("cases value true of int(k) → k [] bool(t) → 1 [] none → 2 end", "1"),
            ("let v = int n in cases v of int k → k [] bool t → 1 [] none → 2 end", "7"),
            ("k + 1 where int(k) = value n", "8"),
            ("k + 1 where int(k) = value true", "error: mismatch"),
            ("(λint(k). k + 1) (value n)", "8"),
        ],
    );
}

#[test]
fn summands_of_one_set_are_told_apart_by_name() {
    check_2(
        SUMS,
        &[
            ("(isLoc (inLoc 1), isLoc (inNat 1))", "(true, false)"),
            ("inLoc(1) = inNat(1)", "false"),
            ("cases inNat(n) of isLoc(l) → 0 [] isNat(k) → k end", "7"),
            ("(λv ∈ Loc + Nat. isNat v) (inNat 1)", "true"),
            ("(λv ∈ D. v) 1", "`1` has the domain Z, and D is due here"),
        ],
    );
    let constants = "  ofB : B → V\n  ofB k = k\ndomains\n  A = {a, b}\n  B = {a, c}\n  V = A + B";
    check_2(constants, &[("(isA (ofB a), isB (ofB a))", "(false, true)")]);
}

#[test]
fn a_test_that_could_not_tell_is_refused() {
    let sums = "  v : V\n  v = 1\n  u : U\n  u = (true, true)\n\
        domains\n  Loc = Z\n  V = Z + T\n  W = Loc + T\n  A = Z × Z\n  B = T × T\n  U = A ∪ B";
    check_2(
        sums,
        &[("isLoc v", "`Loc` is no summand of V"), ("isA u", "in U, a member of `A` cannot be told from one of `B`")],
    );
}

#[test]
fn an_injection_is_made_at_any_depth_or_refused() {
    let nested = |inside: &str| (0..20).fold(inside.to_owned(), |inner, _| format!("({{undef}} + {inner} × T)"));
    let sections = format!("  f : {} → {}\n  f y = y\ndomains\n  V = int(Z) + bool(T)", nested("Z"), nested("V"));
    let pairs = |inside: &str| (0..20).fold(inside.to_owned(), |inner, _| format!("({inner}, true)"));
    check_2(&sections, &[(&format!("f {}", pairs("1")), &pairs("int(1)"))]);
    let lists = "  f : L → K\n  f l = l\ndomains\n  V = int(Z) + bool(T)\n  L = {undef} + Z × L\n  K = {undef} + V × K";
    check_2(lists, &[("1", "`l` has the domain L, but K is due here")]);
}

#[test]
fn a_wrong_declaration_is_refused() {
    let many = (0..501).map(|index| format!("c{index}")).collect::<Vec<_>>().join(", ");
    for (domains, message) in [
        ("D = Nonsense → Rubbish", "there is no domain `Nonsense`"),
        ("A = B\n  B = A", "`A` is only another name for itself"),
        ("A = some(Z) + {no}\n  B = some(T) + {no}", "`some` is a constructor of Z already"),
        ("A = Z\n  A = T", "`A` has an equation already"),
        (&format!("A = Z + {{{many}}}"), "this sum is past the limit of 500 summands"),
    ] {
        check_2(&format!("domains\n  {domains}"), &[("1", message)]);
    }
    let never = "the pattern here has a member of Z where a member of {no} + {yes} is given";
    check_2("  f : {no, yes} → Z\n  f 1 = 2", &[("1", never)]);
    check_2("  f : Z → Z\n  f : T → T\n  f k = k", &[("1", "`f` has a signature already")]);
    check_2("  f : Z*⊥ × Z⊥* × Z** → Z\n  f p = 1", &[("f (nil, nil, nil)", "1")]);
}
