//! The equations and our readings. This table is their only copy: all others are generated from it.

use denote_kernel::Kind::{Auxiliary, Choice, Expression, Loop, Program, Sequence, Statement, Truth};
use denote_kernel::{Reading, Rule, rules};

const BOTH: &[&str] = &["true", "false"];
const TESTED: &[&str] = &["true", "false", "error"];
const DIVIDING: &[&str] = &["ok", "division-by-zero"];

rules! {
    VARIABLE = Rule::new("ghezzi.variable", Expression,
        "dsem_EX(E, ⟨mem, i, o⟩) = error if mem(v) = undef for some v occurring in E;\n  \
           otherwise the value of E with each v replaced by mem(v)").branches(&["ok", "undefined-variable"]);
    ASSIGN = Rule::new("ghezzi.assign", Statement,
        "dsem_AS(⟦x := E⟧, s) = error if dsem_EX(E, s) = error;\n  \
           otherwise ⟨mem′, i, o⟩, where s = ⟨mem, i, o⟩,\n  \
           mem′(x) = dsem_EX(E, s), and mem′(y) = mem(y) for all y ≠ x").branches(&["ok", "error"]);
    READ = Rule::new("ghezzi.read", Statement,
        "dsem_RD(⟦read(x)⟧, ⟨mem, i, o⟩) = error if i is empty;\n  \
           otherwise ⟨mem′, i′, o⟩, where i = I i′,\n  \
           mem′(x) = I, and mem′(y) = mem(y) for all y ≠ x").branches(&["ok", "input-exhausted"]);
    WRITE = Rule::new("ghezzi.write", Statement,
        "dsem_WR(⟦write(x)⟧, ⟨mem, i, o⟩) = error if mem(x) = undef;\n  \
           otherwise ⟨mem, i, o O⟩, where O = mem(x)").branches(&["ok", "undefined-variable"]);
    SEQUENCE = Rule::new("ghezzi.sequence", Sequence,
        "dsem_SL(⟦H; T⟧, s) = error if dsem(H, s) = error;\n  \
           otherwise dsem_SL(T, dsem(H, s))");
    IF = Rule::new("ghezzi.if", Choice,
        "dsem_IF(⟦if B then L1 else L2 fi⟧, s) = error if dsem_BOOL(B, s) = undef;\n  \
           otherwise dsem_SL(L1, s) if dsem_BOOL(B, s) = true;\n  \
           otherwise dsem_SL(L2, s)").branches(TESTED);
    WHILE = Rule::new("ghezzi.while", Loop,
        "dsem_DO(⟦while B do L od⟧, s) = error if dsem_BOOL(B, s) = undef;\n  \
           otherwise s if dsem_BOOL(B, s) = false;\n  \
           otherwise error if dsem_SL(L, s) = error;\n  \
           otherwise dsem_DO(⟦while B do L od⟧, dsem_SL(L, s))").branches(TESTED);
    PROGRAM = Rule::new("ghezzi.program", Program,
        "dsem_PROG(L, i) = out(dsem_SL(L, init(i)))\n  \
           where init(i) = ⟨mem₀, i, ε⟩, mem₀(x) = undef for all x,\n  \
           out(error) = error, and out(⟨mem, i, o⟩) = o");
    EMPTY = Rule::new("ghezzi.empty", Sequence, "dsem_SL(ε, s) = s").ours();
    INTEGER = Rule::new("ghezzi.integer", Expression, "dsem_EX(⟦n⟧, s) = n").ours();
    NEGATE = Rule::new("ghezzi.negate", Expression, "dsem_EX(⟦-E⟧, s) = −dsem_EX(E, s)").ours();
    ADD = Rule::new("ghezzi.add", Expression, "dsem_EX(⟦E1 + E2⟧, s) = dsem_EX(E1, s) + dsem_EX(E2, s)").ours();
    SUBTRACT = Rule::new("ghezzi.subtract", Expression, "dsem_EX(⟦E1 - E2⟧, s) = dsem_EX(E1, s) − dsem_EX(E2, s)").ours();
    MULTIPLY = Rule::new("ghezzi.multiply", Expression, "dsem_EX(⟦E1 * E2⟧, s) = dsem_EX(E1, s) × dsem_EX(E2, s)").ours();
    DIVIDE = Rule::new("ghezzi.divide", Expression,
        "dsem_EX(⟦E1 / E2⟧, s) = error if dsem_EX(E2, s) = 0;\n  \
           otherwise dsem_EX(E1, s) / dsem_EX(E2, s), truncated toward 0").branches(DIVIDING).ours();
    MOD = Rule::new("ghezzi.mod", Expression, "dsem_EX(⟦E1 mod E2⟧, s) = dsem_EX(⟦E1 - E1 / E2 * E2⟧, s)").branches(DIVIDING).ours();
    CONSTANT = Rule::new("ghezzi.truth", Truth, "dsem_BOOL(⟦true⟧, s) = true, and dsem_BOOL(⟦false⟧, s) = false").branches(BOTH).ours();
    RELATION = Rule::new("ghezzi.relation", Truth,
        "dsem_BOOL(⟦E1 R E2⟧, s) = undef if dsem_EX(E1, s) or dsem_EX(E2, s) is error;\n  \
           otherwise dsem_EX(E1, s) R dsem_EX(E2, s)").branches(TESTED).ours();
    NOT = Rule::new("ghezzi.not", Truth, "dsem_BOOL(⟦not B⟧, s) = undef if dsem_BOOL(B, s) = undef; otherwise ¬dsem_BOOL(B, s)").branches(TESTED).ours();
    AND = Rule::new("ghezzi.and", Truth,
        "dsem_BOOL(⟦B1 and B2⟧, s) = undef if either operand is undef;\n  \
           otherwise dsem_BOOL(B1, s) ∧ dsem_BOOL(B2, s)").branches(TESTED).ours();
    OR = Rule::new("ghezzi.or", Truth,
        "dsem_BOOL(⟦B1 or B2⟧, s) = undef if either operand is undef;\n  \
           otherwise dsem_BOOL(B1, s) ∨ dsem_BOOL(B2, s)").branches(TESTED).ours();
    GROUPING = Rule::new("ghezzi.grouping", Auxiliary,
        "B ::= B \"or\" B | B \"and\" B | \"not\" B | E relation E\n\
         E ::= E (\"+\" | \"-\") E | E (\"*\" | \"/\" | \"div\" | \"mod\") E | \"-\" E\n  \
           where later forms bind tighter, and each groups to the left").ours();
}

pub static READINGS: &[Reading] = &[
    Reading {
        id: "ghezzi.expression-syntax",
        rules: &[&GROUPING],
        says: "Expressions have the usual precedence, and binary operators group to the left.",
        because: "The notes have no grammar. They speak only of legal arithmetic and Boolean expressions.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.division",
        rules: &[&DIVIDE, &MOD],
        says: "`/` and `div` truncate toward zero, `mod` has the dividend's sign, and a zero divisor is `error`.",
        because: "All values are integers, and the notes do not say how to divide them.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.no-short-circuit",
        rules: &[&AND, &OR],
        says: "`and` and `or` always evaluate both operands.",
        because: "An undefined variable that merely occurs in an expression makes it an error, and dsem_BOOL is defined as dsem_EX is.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.first-error",
        rules: &[&VARIABLE],
        says: "In `1 / 0 + y` with `y` unset, the diagnostic names the leftmost cause.",
        because: "The notes have one `error`, so the meaning is the same whichever cause is named.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.empty-list",
        rules: &[&EMPTY],
        says: "A statement list may be empty, and is then the identity.",
        because: "The recursion on H; T has no base case in the notes.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.read-misprint",
        rules: &[&READ],
        says: "The notes' mem(x) = I is a misprint for mem′(x) = I.",
        because: "As printed it constrains the old memory, and leaves the new value of x open.",
        alternative: None,
    },
    Reading {
        id: "ghezzi.output-before-error",
        rules: &[&PROGRAM],
        says: "Output before an error is no part of the meaning, although `run` has already printed it.",
        because: "out(error) = error.",
        alternative: None,
    },
];
