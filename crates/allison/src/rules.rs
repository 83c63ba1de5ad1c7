//! The equations and our readings. This table is their only copy: all others are generated from it.

use denote_kernel::Kind::{Auxiliary, Choice, Expression, Loop, Program, Sequence, Statement};
use denote_kernel::{Reading, Rule, rules};

const BOTH: &[&str] = &["true", "false"];

rules! {
    PROGRAM = Rule::new("allison.program", Program,
        "cc ⟦statement⟧ emptyenv finish emptystore\n  \
           where emptyenv = λi. undefined id, finish = λs. empty, emptystore = λl. unbound");
    BEGIN = Rule::new("allison.begin", Sequence, "cc ⟦begin statement end⟧ e c s = cc ⟦statement⟧ e c s");
    SEQUENCE = Rule::new("allison.sequence", Sequence,
        "cc ⟦s1; s2; …⟧ e c s = cc ⟦s1⟧ e s2c s\n  \
           where s2c = λs. cc ⟦s2; …⟧ e c s");
    DECLARATION = Rule::new("allison.declaration", Sequence,
        "cc ⟦dec; s2; …⟧ e c s = dd ⟦dec⟧ e statpart s\n  \
           where statpart = λ(e, s). cc ⟦s2; …⟧ e c s");
    IF = Rule::new("allison.if", Choice,
        "cc ⟦if exp then s1 else s2⟧ e c s = ee ⟦exp⟧ e cond s\n  \
           where cond = λ(v, s). if v = 1 then cc ⟦s1⟧ e c s else cc ⟦s2⟧ e c s").branches(BOTH);
    WHILE = Rule::new("allison.while", Loop,
        "cc ⟦while exp do statement⟧ e c s = ee ⟦exp⟧ e loop s\n  \
           where loop = λ(v, s). if v = 1 then cc ⟦statement⟧ e again s else c s\n  \
           and again = λs. cc ⟦while exp do statement⟧ e c s").branches(BOTH);
    ASSIGN = Rule::new("allison.assign", Statement,
        "cc ⟦ident := exp⟧ e c s = ee ⟦exp⟧ e update s\n  \
           where update = λ(v, s). c news\n  \
           and news = λl. if l = e(ident) then v else s(l)").branches(&["ok", "error", "undeclared-identifier", "not-a-variable"]);
    OUTPUT = Rule::new("allison.output", Statement,
        "cc ⟦output exp⟧ e c s = ee ⟦exp⟧ e doio s\n  \
           where doio = λ(v, s). (v, c(s))");
    CALL = Rule::new("allison.call", Statement, "cc ⟦ident⟧ e c s = e ⟦ident⟧ c s").branches(&["ok", "undeclared-identifier", "not-a-procedure"]);
    VARS = Rule::new("allison.var-list", Statement,
        "dd ⟦var ident1, ident2, …⟧ e dc s = dd ⟦var ident1⟧ e otherdecs s\n  \
           where otherdecs = λ(e, s). dd ⟦var ident2, …⟧ e dc s");
    VAR = Rule::new("allison.var", Statement,
        "dd ⟦var ident⟧ e dc s = dc newenv news\n  \
           where newenv = λi. if i = ⟦ident⟧ then new(s) else e(i)\n  \
           and news = λl. if l = new(s) then undefined value else s(l)");
    PROC = Rule::new("allison.proc", Statement,
        "dd ⟦proc ident = statement⟧ e dc s = dc newenv s\n  \
           where newenv = λi. λ(c, s).\n    \
             if i = ⟦ident⟧ then cc ⟦statement⟧ newenv c s else e i c s");
    PARENTHESES = Rule::new("allison.parentheses", Expression, "ee ⟦(exp)⟧ e k s = ee ⟦exp⟧ e k s");
    VARIABLE = Rule::new("allison.variable", Expression, "ee ⟦ident⟧ e k s = k(s(e(⟦ident⟧)), s)")
        .branches(&["ok", "undefined-variable", "undeclared-identifier", "not-a-variable"]);
    INTEGER = Rule::new("allison.integer", Expression, "ee ⟦integer⟧ e k s = k(value(⟦integer⟧), s)");
    ADD = Rule::new("allison.add", Expression,
        "ee ⟦exp1 + exp2⟧ e k s = ee ⟦exp1⟧ e rhs s\n  \
           where rhs = λ(v₁, s). ee ⟦exp2⟧ e op s\n  \
           and op = λ(v₂, s). k(v₁ + v₂, s)");
    SUBTRACT = Rule::new("allison.subtract", Expression, "ee ⟦exp1 - exp2⟧ e k s is as for +, with op = λ(v₂, s). k(v₁ − v₂, s)");
    MULTIPLY = Rule::new("allison.multiply", Expression, "ee ⟦exp1 * exp2⟧ e k s is as for +, with op = λ(v₂, s). k(v₁ × v₂, s)");
    RELATION = Rule::new("allison.relation", Expression,
        "ee ⟦exp1 R exp2⟧ e k s is as for +, with op = λ(v₂, s). k(if v₁ R v₂ then 1 else 0, s)").branches(BOTH).ours();
    NEW = Rule::new("allison.new", Auxiliary, "new = λs. the least l with s(l) = unbound");
    GROUPING = Rule::new("allison.grouping", Auxiliary,
        "exp ::= sexp [ relop sexp ]\n\
         sexp ::= term { (\"+\" | \"-\") term }\n\
         term ::= opd { \"*\" opd }");
}

pub static READINGS: &[Reading] = &[
    Reading {
        id: "allison.while-false",
        rules: &[&WHILE],
        says: "When the test is not 1, the answer is c s.",
        because: "The paper's equation for `while` has no false branch.",
        alternative: None,
    },
    Reading {
        id: "allison.first-location",
        rules: &[&NEW, &VAR],
        says: "Locations count from 1.",
        because: "The paper's new counts from 0, but its domain of locations starts at 1.",
        alternative: None,
    },
    Reading {
        id: "allison.reclaimed-locations",
        rules: &[&NEW, &VAR],
        says: "A location that nothing can reach is unbound again, so a trace may show its number twice.",
        because: "The paper never frees one. No answer can tell, and loops then run in constant memory.",
        alternative: None,
    },
    Reading {
        id: "allison.comparison-value",
        rules: &[&RELATION],
        says: "A comparison is 1 or 0.",
        because: "The paper says only that other operators are similar, and tests for v = 1.",
        alternative: None,
    },
    Reading {
        id: "allison.lone-declaration",
        rules: &[&DECLARATION],
        says: "A declaration with nothing after it, or as a branch or a body, has no effect.",
        because: "The grammar allows one there, but the equation needs a statement to follow.",
        alternative: None,
    },
    Reading {
        id: "allison.undefined-value",
        rules: &[&VARIABLE],
        says: "Reading the undefined value is an error at the read.",
        because: "It is not in the domain value, so k cannot take it.",
        alternative: None,
    },
    Reading {
        id: "allison.wrong-names",
        rules: &[&ASSIGN, &CALL, &VARIABLE],
        says: "A name that is unbound or of the wrong sort is an error when the run reaches it. In `x := e`, `e` comes first.",
        because: "The equations consult the environment only then, and update runs after ee.",
        alternative: None,
    },
];
