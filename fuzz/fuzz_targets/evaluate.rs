//! Equations that load, with terms of any form in any place. The bytes choose among the forms.

#![no_main]

mod bounded;

/// `_` is a term. `k` is always bound.
const FORMS: &str = "0|1|2|0.5|99999999999999999999|true|false|nil|?|undef|error|⊥|'w'|'bad'|\"12\"|{}|s|s|s|k|k|x|a|S|\
    id|FIX|hd|append|f|g|h|s↓1|s↓2|s↓3|A⟦a⟧|A⟦a⟧ s|S⟦S⟧|S⟦S⟧ _|S⟦S; S⟧|S⟦x := a⟧ _|S⟦do x a S od⟧ _|⟦k := a⟧|⟦S; k⟧|A _ _|\
    _ _|_ _ _|f _|g(_, _)|h _ _|(_, _)|⟨_⟩|⟨_, _, _⟩|⟨_, s↓2, s↓3⟩|⟨s↓1, _, s↓3⟩|⟨s↓1, s↓2, _⟩|_↓_|_ © _|_[_ ↦ _]|{_ ↦ _}|\
    λk. _|λs. _|λ(k, s). _|λk s. _|λj. if j = _ then _ else _ j|if _ then _ else _|_ → _|let k = _ in _|let (k, s) = _ in _|\
    _ where k = _|k where (k, j) = _|j _ where j k = j _|_ + _|_ − _|_ × _|_ / _|_ mod _|−_|_ = _|_ < _|_ = error|_ and _|¬_|\
    _ ∘ _|FIX _|_ : Z|_ : State|_ : Error|_ #tag|hd _|tl _|length _|append(_, _)|seq _|int _|digit _|quotient(_, _, _)|\
    floor-div(_, _)|fresh _|keys _|sorted _|text _|join(_, _)|identifiers _|lexeme _|phrases _";

const BOOK: &str = r#"denote 1
book fuzz
syntax
  n ::= numeral
  x ::= identifier
  a ::= n | x
  S ::= x ":=" a | S ";" S | "do" x a S "od"
precedence
  loosest ";"
domains
  State = Z × Z × Z + {undef}
errors
  bad: It is bad.
equations
  numeral: A⟦n⟧ s = n
  variable: A⟦x⟧ s = s↓1 x
  assign: S⟦x := a⟧ s = ⟨s↓1[x ↦ A⟦a⟧ s], s↓2, append(s↓3, A⟦a⟧ s)⟩
  sequence: S⟦S1; S2⟧ = S⟦S2⟧ ∘ S⟦S1⟧
  do: S⟦do x a S od⟧ s = let k = s in _
  f: f k = let s = k in _
  g: g(k, s) = _
  h: h k s = _
run
  meaning: S⟦S⟧ ⟨{}, input, nil⟩
  input: integers
  strict: error
"#;
const SETUPS: [&str; 6] = [
    "  state: ⟨m, i, o⟩\n  output: o",
    "  state: ⟨m, i, o⟩\n  show-value: f\n  blank: 0",
    "  state: ⟨m, i, o⟩\n  show-meaning: f\n  error: i ≠ 'w'\n  declared: yes",
    "  output: answer",
    "  state: e ⟨m, i, o⟩\n  variables: m ∘ e\n  output: answer",
    "  lenient: g(S, input)",
];

/// The helpers have no phrase, so `has_phrase` keeps its metavariables out of them.
fn fill(form: &str, bytes: &mut std::slice::Iter<u8>, depth: usize, has_phrase: bool) -> String {
    let forms = FORMS.split('|').filter(|form| has_phrase || !(form.contains('⟦') || ["x", "a", "S"].contains(form)));
    let forms: Vec<&str> = forms.collect();
    let mut text = String::new();
    for (index, part) in form.split('_').enumerate() {
        if index > 0 {
            let chosen =
                bytes.next().filter(|_| depth < 12).map_or("s", |&byte| forms[usize::from(byte) % forms.len()]);
            text += &format!("({})", fill(chosen, bytes, depth + 1, has_phrase));
        }
        text += part;
    }
    text
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.iter();
    let setup = SETUPS[usize::from(*bytes.next().unwrap_or(&0)) % SETUPS.len()];
    let lines = BOOK.lines().map(|line| fill(line, &mut bytes, 0, line.contains('⟦')) + "\n");
    bounded::load_and_run(&(lines.collect::<String>() + setup), "y := 2; do y 3 z := y od; z := 1");
});
