//! A whole definition: one language, with random domains, helpers and meanings.

use super::Generator;
use super::domains::Domain;
use super::terms::Place;

const HEAD: &str = r#"denote 2
book generated
syntax
  n : Num ::= numeral
  x : Var ::= identifier
  e : Exp ::= n | x | "(" e "+" e ")"
  S : Stm ::= x ":=" e | "do" e | "(" S ";" S ")" | "if" e "then" S "else" S | "while" e "do" S
operators
  plus like +
equations
  v1 plus v2 = v1 + v2
  first(v1, v2) = v1
  constantly v1 v2 = v1
  twice v1 = v1 ∘ v1
"#;

/// How a statement hands on its state.
struct Style {
    result: &'static str,
    /// What it gives for the state `@`.
    unit: &'static str,
    /// The body of `andthen g r`, which goes on with `g` from the result `r`.
    bind: &'static str,
    /// What the program's meaning is applied to, after the first state.
    end: &'static str,
}

const STYLES: [Style; 5] = [
    Style { result: "State", unit: "@", bind: "g r", end: "" },
    Style { result: "State⊥", unit: "@", bind: "(λ̲s. g s) r", end: "" },
    Style {
        result: "ok(State) + {halt}", unit: "ok(@)", bind: "cases r of ok(s) → g s [] halt → halt end", end: ""
    },
    Style { result: "State + {halt}", unit: "@", bind: "cases r of isState(s) → g s [] halt → halt end", end: "" },
    Style { result: "(State → State) → State", unit: "(λk. k @)", bind: "λk. r (λs. g s k)", end: " id" },
];
const LOOPS: [&str; 4] = [
    "C⟦while e do S⟧ = FIX F where F g s = # g #",
    "C⟦while e do S⟧ = fix(λg. λs. # g #)",
    "C⟦while e do S⟧ = g where g s = # g #",
    "C⟦while e do S⟧ s = # C⟦while e do S⟧ #",
];

impl Generator<'_> {
    pub(super) fn book(&mut self) -> String {
        (0..1 + self.below(3)).for_each(|_| self.declare_sum());
        let mut equations = Vec::from_iter((0..self.below(4)).flat_map(|index| self.helper(&format!("h{index}"))));
        let (value, extra, style) = (self.domain(1), self.domain(2), &STYLES[self.below(STYLES.len())]);
        // The number counts the rounds of all loops, so that they end.
        let state = Domain::Tuple(vec![Domain::Identifier.to(&value), extra.clone(), Domain::Number]);
        equations.extend(self.expressions(&state, &value));
        equations.extend(self.statements(&state, [&value, &extra], style));
        let [blank, first] = [&value, &extra].map(|domain| self.right_side(domain, &[]));
        equations.push(format!("start : State\n  start = (λ_. {blank}, {first}, 0)"));
        for (index, domain) in self.identities.iter().enumerate() {
            equations.push(format!("as{index} : {domain} → {domain}\n  as{index} v1 = v1"));
        }
        let sums = String::from_iter(self.sums.iter().enumerate().map(|(index, sum)| sum.equations(index)));
        let (equations, Style { result, end, .. }) = (equations.join("\n  "), style);
        format!(
            "{HEAD}  {equations}\ndomains\n{sums}  State = {state}\n  Result = {result}\nrun\n  meaning: C⟦S⟧ start{end}\n"
        )
    }

    fn body(&mut self, domain: &Domain, is_due: bool) -> String {
        let depth = 1 + self.below(3);
        self.term(domain, Place { depth, is_due })
    }

    fn right_side(&mut self, domain: &Domain, known: &[(&str, &Domain)]) -> String {
        self.names = 0;
        self.scoped(|this| {
            known.iter().for_each(|(text, domain)| this.know(text, domain, true));
            this.body(domain, true)
        })
    }

    /// Its signature, if it has one, and its equations. It is in scope from then on.
    fn helper(&mut self, name: &str) -> Vec<String> {
        let ([first, second, result], is_declared) = ([(); 3].map(|()| self.domain(1)), !self.one_in(3));
        let is_curried = self.one_in(2);
        let domain = match is_curried {
            true => first.to(&second.to(&result)),
            false => Domain::Tuple(vec![first.clone(), second.clone()]).to(&result),
        };
        let cases = match first {
            Domain::Sum(index) if self.one_in(2) => self.sums[index].summands.iter().cloned().map(Some).collect(),
            _ => vec![None],
        };
        let mut lines = Vec::from_iter(is_declared.then(|| format!("{name} : {domain}")));
        for summand in cases {
            self.names = 0;
            lines.push(self.scoped(|this| {
                let a = match &summand {
                    Some(summand) => this.summand_pattern(summand, "in"),
                    None => this.pattern(&first),
                };
                let (b, body) = (this.pattern(&second), this.body(&result, is_declared));
                if is_curried { format!("{name} ({a}) {b} = {body}") } else { format!("{name}({a}, {b}) = {body}") }
            }));
        }
        self.know(name, &domain, is_declared);
        lines
    }

    fn expressions(&mut self, state: &Domain, value: &Domain) -> Vec<String> {
        let parts = [("(E⟦e1⟧ s)", value), ("(E⟦e2⟧ s)", value), ("s", state)];
        vec![
            format!("E : Exp → State → {value}"),
            format!("E⟦n⟧ s = {}", self.right_side(value, &[("n", &Domain::Number)])),
            "E⟦x⟧ s = s↓1 x".to_owned(),
            format!("E⟦(e1 + e2)⟧ s = {}", self.right_side(value, &parts)),
        ]
    }

    fn statements(&mut self, state: &Domain, [value, extra]: [&Domain; 2], style: &Style) -> Vec<String> {
        let known = [("(E⟦e⟧ s)", value), ("(E⟦e⟧)", &state.to(value)), ("s", state)];
        let [stored, changed, choice, test] =
            [value, extra, &Domain::Truth, &Domain::Truth].map(|domain| self.right_side(domain, &known));
        let unit = |state: &str| style.unit.replace('@', state);
        let round = self.pick(&LOOPS).replacen('#', &format!("if s↓3 < 3 and {test} then andthen"), 1).replacen(
            '#',
            &format!("(C⟦S⟧ (s↓1, s↓2, s↓3 + 1)) else {}", unit("s")),
            1,
        );
        vec![
            format!("andthen : (State → Result) → Result → Result\n  andthen g r = {}", style.bind),
            "C : Stm → State → Result".to_owned(),
            format!("C⟦x := e⟧ s = {}", unit(&format!("(s↓1[x ↦ {stored}], s↓2, s↓3)"))),
            format!("C⟦do e⟧ s = {}", unit(&format!("(s↓1, {changed}, s↓3)"))),
            "C⟦(S1; S2)⟧ = andthen C⟦S2⟧ ∘ C⟦S1⟧".to_owned(),
            format!("C⟦if e then S1 else S2⟧ s = {choice} → C⟦S1⟧ s, C⟦S2⟧ s"),
            round,
        ]
    }
}
