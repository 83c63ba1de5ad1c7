//! The equations and our readings. This table is their only copy: all others are generated from it.

use denote_kernel::Kind::{Auxiliary, Choice, Expression, Loop, Program, Sequence, Statement, Truth};
use denote_kernel::{Reading, Rule, rules};

const BOTH: &[&str] = &["true", "false"];
const TESTED: &[&str] = &["true", "false", "error"];

rules! {
    PROGRAM = Rule::new("marcotty.program", Program, "M⟦P⟧file₁ = (S⟦P⟧⟨λV.⊥, file₁, nil⟩)↓3");
    SEQUENCE = Rule::new("marcotty.sequence", Sequence, "S⟦S₁; S₂⟧conf = S⟦S₂⟧(S⟦S₁⟧conf)");
    ASSIGN = Rule::new("marcotty.assign", Statement,
        "S⟦V := E⟧conf = ⟨store[E⟦E⟧store / V], file₁, file₂⟩\n  \
           where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3").branches(&["ok", "error"]);
    WHILE = Rule::new("marcotty.while", Loop,
        "S⟦while C loop S end loop⟧conf =\n  \
           if C⟦C⟧(conf↓1) then S⟦while C loop S end loop⟧(S⟦S⟧conf) else conf").branches(TESTED);
    IF = Rule::new("marcotty.if", Choice,
        "S⟦if C then S end if⟧conf = if C⟦C⟧(conf↓1) then S⟦S⟧conf else conf").branches(TESTED);
    IF_ELSE = Rule::new("marcotty.if-else", Choice,
        "S⟦if C then S₁ else S₂ end if⟧conf =\n  \
           if C⟦C⟧(conf↓1) then S⟦S₁⟧conf else S⟦S₂⟧conf").branches(TESTED);
    INPUT = Rule::new("marcotty.input", Statement,
        "S⟦input V⟧conf = if file₁ = nil then ⊤\n  \
           else ⟨store[hd(file₁) / V], tl(file₁), file₂⟩\n  \
           where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3").branches(&["ok", "input-exhausted"]);
    OUTPUT = Rule::new("marcotty.output", Statement,
        "S⟦output V⟧conf = if store⟦V⟧ = ⊥ then ⊤\n  \
           else ⟨store, file₁, append(file₂, list(store⟦V⟧))⟩\n  \
           where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3").branches(&["ok", "undefined-variable"]);
    LESS = Rule::new("marcotty.less", Truth, "C⟦E₁ < E₂⟧store = if E⟦E₁⟧store < E⟦E₂⟧store then true else false").branches(BOTH);
    LESS_OR_EQUAL = Rule::new("marcotty.less-or-equal", Truth, "C⟦E₁ ≤ E₂⟧store = if E⟦E₁⟧store ≤ E⟦E₂⟧store then true else false").branches(BOTH);
    EQUAL = Rule::new("marcotty.equal", Truth, "C⟦E₁ = E₂⟧store = if E⟦E₁⟧store = E⟦E₂⟧store then true else false").branches(BOTH);
    NOT_EQUAL = Rule::new("marcotty.not-equal", Truth, "C⟦E₁ ≠ E₂⟧store = if E⟦E₁⟧store ≠ E⟦E₂⟧store then true else false").branches(BOTH);
    GREATER = Rule::new("marcotty.greater", Truth, "C⟦E₁ > E₂⟧store = if E⟦E₁⟧store > E⟦E₂⟧store then true else false").branches(BOTH);
    GREATER_OR_EQUAL = Rule::new("marcotty.greater-or-equal", Truth, "C⟦E₁ ≥ E₂⟧store = if E⟦E₁⟧store ≥ E⟦E₂⟧store then true else false").branches(BOTH);
    ADD = Rule::new("marcotty.add", Expression, "E⟦E₁ + E₂⟧store = E⟦E₁⟧store + E⟦E₂⟧store");
    SUBTRACT = Rule::new("marcotty.subtract", Expression, "E⟦E₁ - E₂⟧store = E⟦E₁⟧store − E⟦E₂⟧store");
    MULTIPLY = Rule::new("marcotty.multiply", Expression, "E⟦E₁ * E₂⟧store = E⟦E₁⟧store × E⟦E₂⟧store");
    INTEGER = Rule::new("marcotty.integer", Expression, "E⟦I⟧store = N⟦I⟧");
    VARIABLE = Rule::new("marcotty.variable", Expression,
        "E⟦V⟧store = if store⟦V⟧ = ⊥ then ⊤ else store⟦V⟧").branches(&["ok", "undefined-variable"]);
    GROUPING = Rule::new("marcotty.grouping", Auxiliary,
        "comparison ::= \"(\" factor relation factor \")\"\n\
         expression ::= term { (\"+\" | \"-\") term }\n\
         term ::= factor { \"*\" factor }");
}

pub static READINGS: &[Reading] = &[
    Reading {
        id: "marcotty.else-part",
        rules: &[&IF_ELSE],
        says: "After `else` stands one statement with no `;`, or a statement sequence.",
        because: "The concrete syntax has one statement there, and the abstract syntax has any S.",
        alternative: None,
    },
    Reading {
        id: "marcotty.loop-statement",
        rules: &[&WHILE],
        says: "A loop statement is a while statement.",
        because: "The grammar uses the first name and defines only the second.",
        alternative: None,
    },
    Reading {
        id: "marcotty.comparison-operands",
        rules: &[&GROUPING],
        says: "The operands of a comparison are factors: write `((x + 1) < y)`, not `(x + 1 < y)`.",
        because: "The concrete syntax prints factors, although the abstract syntax allows any E.",
        alternative: None,
    },
    Reading {
        id: "marcotty.strict-in-top",
        rules: &[&SEQUENCE, &ASSIGN, &WHILE, &IF, &IF_ELSE],
        says: "Every equation is strict in ⊤: `x := y` with `y` unset is ⊤ at once.",
        because: "The book uses ⊤ for errors, but does not say what an equation does with one.",
        alternative: None,
    },
    Reading {
        id: "marcotty.output-before-top",
        rules: &[&PROGRAM],
        says: "Output before ⊤ is no part of the meaning.",
        because: "⊤ takes the place of the whole configuration, so no third component is left to select.",
        alternative: None,
    },
];
