//! The equations and our readings. This table is their only copy: all others are generated from it.

use denote_kernel::Kind::{Auxiliary, Choice, Expression, Loop, Program, Sequence, Statement};
use denote_kernel::{Reading, Rule, rules};

const BOTH: &[&str] = &["true", "false"];
const DIVIDING: &[&str] = &["ok", "division-by-zero"];

pub const FLOOR_DIVISION: &str = "floor-division";
pub const STRICT_CONNECTIVES: &str = "strict-connectives";

rules! {
    PROGRAM = Rule::new("getprint.program", Program, "the meaning on the input i is densem(stmt_list, ({}, i, ε))");
    EMPTY = Rule::new("getprint.empty", Sequence, "densem(ε, (θ, i, p)) = (θ, i, p)");
    SEQUENCE = Rule::new("getprint.sequence", Sequence,
        "densem(⟦stmt; stmt_list⟧, (θ, i, p)) = densem(stmt_list, densem(stmt, (θ, i, p)))");
    PRINT_STRING = Rule::new("getprint.print-string", Statement, "densem(⟦print STRING⟧, (θ, i, p)) = (θ, i, append(p, STRING))");
    PRINT = Rule::new("getprint.print", Statement,
        "densem(⟦print expr⟧, (θ, i, p)) = (θ, i, append(p, seq(out)))\n  \
           where out = exprsem(expr, θ)");
    GET = Rule::new("getprint.get", Statement,
        "densem(⟦get ID⟧, (θ, i, p)) = (θ′, i′, p)\n  \
           where (x, i′) = getInt(clean(i))\n  \
           θ′(n) = if n = ID then x else θ(n)").branches(&["ok", "end-of-input"]);
    ASSIGN = Rule::new("getprint.assign", Statement,
        "densem(⟦ID = expr⟧, (θ, i, p)) = (θ′, i, p)\n  \
           where θ′(n) = if n = ID then exprsem(expr, θ) else θ(n)");
    IF = Rule::new("getprint.if", Choice,
        "densem(⟦if expr then list₀ else list₁ end⟧, (θ, i, p)) = if exprsem(expr, θ) ≠ 0\n  \
           then densem(list₀, (θ, i, p)) else densem(list₁, (θ, i, p))").branches(BOTH);
    WHILE = Rule::new("getprint.while", Loop,
        "densem(⟦while expr do list end⟧, (θ, i, p)) = if exprsem(expr, θ) = 0 then (θ, i, p)\n  \
           else densem(⟦while expr do list end⟧, densem(list, (θ, i, p)))").branches(BOTH);
    GROUPING = Rule::new("getprint.grouping", Auxiliary,
        "expr ::= n_expr [ (\"and\" | \"or\") n_expr ]\n\
         n_expr ::= term [ (\"+\" | \"-\") n_expr ]\n\
         term ::= factor [ (\"*\" | \"/\" | \"%\") term ]\n\
         factor ::= value [ comparison value ]");
    TAILS = Rule::new("getprint.tails", Auxiliary,
        "exprsem(⟦n_expr b_expr⟧, θ) = bexprsem(b_expr, exprsem(n_expr, θ), θ)\n\
         exprsem(⟦term t_expr⟧, θ) = texprsem(t_expr, exprsem(term, θ), θ)\n\
         exprsem(⟦factor f_expr⟧, θ) = fexprsem(f_expr, exprsem(factor, θ), θ)\n\
         exprsem(⟦value v_expr⟧, θ) = vexprsem(v_expr, exprsem(value, θ), θ)\n  \
           where an empty tail leaves the left operand's value");
    PARENTHESES = Rule::new("getprint.parentheses", Expression, "exprsem(⟦(expr)⟧, θ) = exprsem(expr, θ)");
    NOT = Rule::new("getprint.not", Expression, "exprsem(⟦not value⟧, θ) = if exprsem(value, θ) = 0 then 1 else 0").branches(BOTH);
    NEGATE = Rule::new("getprint.negate", Expression, "exprsem(⟦- value⟧, θ) = −exprsem(value, θ)");
    VARIABLE = Rule::new("getprint.variable", Expression, "exprsem(ID, θ) = θ(ID)").branches(&["ok", "undefined-variable"]);
    INTEGER = Rule::new("getprint.integer", Expression, "exprsem(INT, θ) = INT");
    AND = Rule::new("getprint.and", Expression,
        "bexprsem(⟦and n_expr⟧, v, θ) = if v ≠ 0 and exprsem(n_expr, θ) ≠ 0 then 1 else 0").branches(BOTH);
    OR = Rule::new("getprint.or", Expression,
        "bexprsem(⟦or n_expr⟧, v, θ) = if v ≠ 0 or exprsem(n_expr, θ) ≠ 0 then 1 else 0").branches(BOTH);
    ADD = Rule::new("getprint.add", Expression, "texprsem(⟦+ n_expr⟧, v, θ) = v + exprsem(n_expr, θ)");
    SUBTRACT = Rule::new("getprint.subtract", Expression, "texprsem(⟦- n_expr⟧, v, θ) = v − exprsem(n_expr, θ)");
    MULTIPLY = Rule::new("getprint.multiply", Expression, "fexprsem(⟦* term⟧, v, θ) = v × exprsem(term, θ)");
    DIVIDE = Rule::new("getprint.divide", Expression, "fexprsem(⟦/ term⟧, v, θ) = v / exprsem(term, θ)").branches(DIVIDING);
    REMAINDER = Rule::new("getprint.remainder", Expression, "fexprsem(⟦% term⟧, v, θ) = v mod exprsem(term, θ)").branches(DIVIDING);
    GREATER = Rule::new("getprint.greater", Expression, "vexprsem(⟦> value⟧, v, θ) = if v > exprsem(value, θ) then 1 else 0").branches(BOTH);
    GREATER_OR_EQUAL = Rule::new("getprint.greater-or-equal", Expression, "vexprsem(⟦>= value⟧, v, θ) = if v ≥ exprsem(value, θ) then 1 else 0").branches(BOTH);
    LESS = Rule::new("getprint.less", Expression, "vexprsem(⟦< value⟧, v, θ) = if v < exprsem(value, θ) then 1 else 0").branches(BOTH);
    LESS_OR_EQUAL = Rule::new("getprint.less-or-equal", Expression, "vexprsem(⟦<= value⟧, v, θ) = if v ≤ exprsem(value, θ) then 1 else 0").branches(BOTH);
    EQUAL = Rule::new("getprint.equal", Expression, "vexprsem(⟦== value⟧, v, θ) = if v = exprsem(value, θ) then 1 else 0").branches(BOTH);
    NOT_EQUAL = Rule::new("getprint.not-equal", Expression, "vexprsem(⟦!= value⟧, v, θ) = if v ≠ exprsem(value, θ) then 1 else 0").branches(BOTH);
    GET_INT = Rule::new("getprint.get-int", Auxiliary,
        "getInt(i) = (int(x), i′) where (x, i′) = getIntSeq(ε, i), and int(ε) = 0\n\
         getIntSeq(i₁, i₂) = if digit(head(i₂))\n  \
           then getIntSeq(append(i₁, head(i₂)), tail(i₂)) else (i₁, i₂)\n\
         clean(i) = i without the non-digits at its front");
}

pub static READINGS: &[Reading] = &[
    Reading {
        id: "getprint.division",
        rules: &[&DIVIDE, &REMAINDER],
        says: "The quotient is truncated toward zero, and `%` has the dividend's sign.",
        because: "The handout writes a fraction and mod, but its values are integers.",
        alternative: Some((FLOOR_DIVISION, "The quotient is rounded down, and `%` has the divisor's sign.")),
    },
    Reading {
        id: "getprint.connectives",
        rules: &[&AND, &OR],
        says: "The right operand of `and` and `or` is evaluated only when it decides the result.",
        because: "The handout has no errors, so its equations cannot tell the two ways apart.",
        alternative: Some((STRICT_CONNECTIVES, "Both operands are always evaluated.")),
    },
    Reading {
        id: "getprint.signed-integers",
        rules: &[&SUBTRACT, &INTEGER],
        says: "`5-1` is a subtraction.",
        because: "An INT may carry a sign, but two integers side by side are no expression.",
        alternative: None,
    },
    Reading {
        id: "getprint.errors",
        rules: &[&VARIABLE, &DIVIDE, &REMAINDER],
        says: "An unset variable and a zero divisor are errors.",
        because: "The handout gives such a run no meaning.",
        alternative: None,
    },
];
