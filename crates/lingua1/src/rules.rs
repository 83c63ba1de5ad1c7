//! The constructors and our readings. This table is their only copy: all others are generated from it.
//!
//! The clauses `ded.sta = ?` are left out of the branches: no expression here runs for ever.

use denote_kernel::Kind::{Auxiliary, Choice, Expression, Loop, Program, Sequence, Statement, Truth};
use denote_kernel::{Reading, Rule, rules};

pub const LITERAL_IF_ERROR: &str = "literal-if-error";

const CONSTANT_DECLARED: &[&str] = &["is-error", "identifier-not-free", "expression-error", "ok"];
const TESTED: &[&str] = &["is-error", "expression-error", "Boolean-expected", "true", "false"];
const ON_NUMBERS: &[&str] = &["ok", "number-expected"];
const ON_BOOLEANS: &[&str] = &["true", "false", "Boolean-expected"];
const CONNECTIVE: &[&str] = &["true", "false", "error", "Boolean-expected"];
const ON_LIST: &[&str] = &["ok", "list-expected", "empty-list"];
const ON_ATTRIBUTE: &[&str] = &["ok", "record-expected", "unknown-attribute"];

/// A constructor of the applicative layer, which is our reconstruction.
const fn ours(id: &'static str, text: &'static str, branches: &'static [&'static str]) -> Rule {
    Rule::new(id, Expression, text).branches(branches).ours()
}

const fn test(id: &'static str, text: &'static str, branches: &'static [&'static str]) -> Rule {
    Rule { kind: Truth, ..ours(id, text, branches) }
}

rules! {
    PROGRAM = Rule::new("lingua1.create-program", Program, "create-program.(dde, ind) = dde • ind");
    DECLARED = Rule::new("lingua1.declared", Auxiliary,
        "declared.ide.((tye, pre), (vat, err)) =\n  \
           tye.ide = ! or pre.ide = ! or vat.ide = ! → tt\n  \
           true → ff");
    DECLARE_VARIABLE = Rule::new("lingua1.declare-dat-var", Statement,
        "declare-dat-var.(ide, ted).sta =\n  \
           is-error.sta → sta\n  \
           declared.ide.sta → sta ◀ 'variable-declared'\n  \
           let (env, (vat, 'OK')) = sta, typ = ted.sta\n  \
           typ : Error → sta ◀ typ\n  \
           true → (env, (vat[ide/(Ω, typ)], 'OK'))").branches(&["is-error", "variable-declared", "expression-error", "ok"]);
    DECLARE_BODY = Rule::new("lingua1.declare-bod-con", Statement,
        "declare-bod-con.(ide, bed).sta =\n  \
           is-error.sta → sta\n  \
           declared.ide.sta → sta ◀ 'identifier-not-free'\n  \
           let bod = bed.sta, ((tye, pre), sto) = sta\n  \
           bod : Error → sta ◀ bod\n  \
           true → ((tye[ide/bod], pre), sto)").branches(CONSTANT_DECLARED);
    DECLARE_TYPE = Rule::new("lingua1.declare-typ-con", Statement,
        "declare-typ-con.(ide, ted).sta =\n  \
           is-error.sta → sta\n  \
           declared.ide.sta → sta ◀ 'identifier-not-free'\n  \
           let typ = ted.sta, ((tye, pre), sto) = sta\n  \
           typ : Error → sta ◀ typ\n  \
           true → ((tye[ide/typ], pre), sto)").branches(CONSTANT_DECLARED);
    TRIVIAL_DEC = Rule::new("lingua1.create-trivial-dec", Statement, "create-trivial-dec.().sta = sta");
    SEQUENCE_DEC = Rule::new("lingua1.sequence-dec", Sequence, "sequence-dec.(dde-1, dde-2) = dde-1 • dde-2");
    ASSIGN = Rule::new("lingua1.assign", Statement,
        "assign.(ide, ded).sta =\n  \
           is-error.sta → sta\n  \
           let ((tye, pre), (vat, 'OK')) = sta\n  \
           vat.ide = ? → sta ◀ 'identifier-not-declared'\n  \
           ded.sta = ? → ?\n  \
           ded.sta : Error → sta ◀ ded.sta\n  \
           let (dat-f, (bod-f, yok-f)) = vat.ide, (dat-n, (bod-n, yok-n)) = ded.sta\n  \
           let com = yok-f.(dat-n, bod-n)\n  \
           com : Error → sta ◀ com\n  \
           bod-n ≠ bod-f → sta ◀ 'inconsistent-bodies'\n  \
           com ≠ (tt, ('Boolean')) → sta ◀ 'yoke-not-satisfied'\n  \
           true → ((tye, pre), (vat[ide/(dat-n, (bod-f, yok-f))], 'OK'))")
        .branches(&["is-error", "identifier-not-declared", "expression-error", "yoke-error", "inconsistent-bodies", "yoke-not-satisfied", "ok"]);
    REPLACE_YOKE = Rule::new("lingua1.replace-yo", Statement,
        "replace-yo.(ide, yok-n).sta =\n  \
           is-error.sta → sta\n  \
           let ((tye, pre), (vat, 'OK')) = sta\n  \
           vat.ide = ? → sta ◀ 'identifier-not-declared'\n  \
           let (com, yok-f) = vat.ide\n  \
           yok-n.com ≠ (tt, ('Boolean')) → sta ◀ 'yoke-not-satisfied'\n  \
           true → ((tye, pre), (vat[ide/(com, yok-n)], 'OK'))").branches(&["is-error", "identifier-not-declared", "yoke-not-satisfied", "ok"]);
    TRIVIAL_INS = Rule::new("lingua1.create-trivial-ins", Statement, "create-trivial-ins.().sta = sta");
    SEQUENCE_INS = Rule::new("lingua1.sequence-ins", Sequence, "sequence-ins.(ind-1, ind-2) = ind-1 • ind-2");
    IF = Rule::new("lingua1.if", Choice,
        "if.(ded, ind-1, ind-2).sta =\n  \
           is-error.sta → sta\n  \
           ded.sta = ? → ?\n  \
           ded.sta : Error → sta ◀ ded.sta\n  \
           let (dat, (bod, yok)) = ded.sta\n  \
           bod ≠ ('Boolean') → sta ◀ 'Boolean-expected'\n  \
           dat = tt → ind-1.sta\n  \
           true → ind-2.sta").branches(TESTED);
    WHILE = Rule::new("lingua1.while", Loop,
        "while.(ded, ind).sta =\n  \
           is-error.sta → sta\n  \
           ded.sta = ? → ?\n  \
           ded.sta : Error → sta ◀ ded.sta\n  \
           let (dat, (bod, yok)) = ded.sta\n  \
           bod ≠ ('Boolean') → sta ◀ 'Boolean-expected'\n  \
           dat = ff → sta\n  \
           true → (ind • [while.(ded, ind)]).sta").branches(TESTED);
    IF_ERROR = Rule::new("lingua1.if-error", Statement,
        "if-error.(ded, ind).sta =\n  \
           let (env, (vat, err)) = sta\n  \
           err = 'OK' → sta\n  \
           let sta-1 = (env, (vat, 'OK'))\n  \
           ded.sta-1 = ? → ?\n  \
           let val = ded.sta-1\n  \
           val : Error → sta ◀ val © 'error-handling-not-executed'\n  \
           let (dat, (bod, yok)) = val\n  \
           bod ≠ ('word') → sta ◀ 'word-expected' © 'error-handling-not-executed'\n  \
           dat ≠ err → sta ◀ dat © 'error-handling-not-executed'\n  \
           ind.sta-1 = ? → ?\n  \
           let sta-2 = ind.sta-1\n  \
           is-error.sta-2 → sta ◀ error.sta-2 © 'error-handling-not-executed'\n  \
           true → sta-2")
        .branches(&["is-error", "no-error", "expression-error", "word-expected", "other-error", "handler-runs", "handler-failed", "handled"]);

    CONSTANT = ours("lingua1.constant", "⟦true⟧, ⟦false⟧, a number and a word denote themselves", &[]);
    VARIABLE = ours("lingua1.variable",
        "⟦ide⟧.sta =\n  vat.ide = ? → 'undeclared-variable'\n  its datum is Ω → 'uninitialized-variable'\n  true → vat.ide",
        &["ok", "undeclared-variable", "uninitialized-variable"]);
    NEGATE = ours("lingua1.negate", "⟦-a⟧ = −a, for a number", ON_NUMBERS);
    ADD = ours("lingua1.add", "⟦a + b⟧ = a + b, for numbers", ON_NUMBERS);
    SUBTRACT = ours("lingua1.subtract", "⟦a - b⟧ = a − b, for numbers", ON_NUMBERS);
    MULTIPLY = ours("lingua1.multiply", "⟦a * b⟧ = a × b for numbers, rounded half to even at 30 places", ON_NUMBERS);
    DIVIDE = ours("lingua1.divide", "⟦a / b⟧ = a / b for numbers, rounded half to even at 30 places\n  b = 0 → 'division-by-zero'",
        &["ok", "number-expected", "division-by-zero"]);
    GLUE = ours("lingua1.glue", "⟦a glue b⟧ = a © b, for words", &["ok", "word-expected"]);
    EQUALITY = test("lingua1.equality", "⟦a = b⟧ and ⟦a <> b⟧ compare two data of one body\n  the bodies differ → 'inconsistent-bodies'",
        &["true", "false", "inconsistent-bodies"]);
    ORDER = test("lingua1.order", "⟦a < b⟧, ⟦a <= b⟧, ⟦a > b⟧ and ⟦a >= b⟧ compare numbers", &["true", "false", "number-expected"]);
    NOT = test("lingua1.not", "⟦not a⟧ = ¬a, for a Boolean", ON_BOOLEANS);
    AND = test("lingua1.and", "⟦a and b⟧ = (a : Error → a; a = ff → ff; true → b), for Booleans: McCarthy's and", CONNECTIVE);
    OR = test("lingua1.or", "⟦a or b⟧ = (a : Error → a; a = tt → tt; true → b), for Booleans: McCarthy's or", CONNECTIVE);
    CONDITIONAL = ours("lingua1.conditional", "⟦if c then a else b fi⟧ = (c = tt → a; c = ff → b), and the other branch is not evaluated",
        &["ok", "Boolean-expected"]);
    LIST = ours("lingua1.list", "⟦list [a, b, …]⟧ is the list with a on top, of elements of one body", &["ok", "inconsistent-bodies"]);
    PUSH = ours("lingua1.push", "⟦push a on l ee⟧ is l with a on top, if a has the body of its elements", &["ok", "list-expected", "inconsistent-bodies"]);
    TOP = ours("lingua1.top", "⟦top(l)⟧ is the first element of l\n  l is empty → 'empty-list'", ON_LIST);
    POP = ours("lingua1.pop", "⟦pop(l)⟧ is l without its first element, and has the body of l\n  l is empty → 'empty-list'", ON_LIST);
    ARRAY = ours("lingua1.array", "⟦array [a, b, …]⟧ is the array with a at 1, of elements of one body", &["ok", "inconsistent-bodies"]);
    ADD_TO_ARRAY = ours("lingua1.add-to-arr", "⟦add-to-arr r new a ee⟧ is r with a at its end, if a has the body of its elements",
        &["ok", "array-expected", "inconsistent-bodies"]);
    CHANGE_ARRAY = ours("lingua1.change-arr", "⟦change-arr r at i by a ee⟧ = r[i/a], if 1 ≤ i ≤ size(r) and a has the body of its elements",
        &["ok", "array-expected", "number-expected", "index-out-of-range", "inconsistent-bodies"]);
    ELEMENT = ours("lingua1.arr", "⟦arr r at i ee⟧ = ⟦r.[i]⟧ = r.i, for a whole i with 1 ≤ i ≤ size(r)",
        &["ok", "array-expected", "number-expected", "index-out-of-range"]);
    RECORD = ours("lingua1.record", "⟦record x <= a, y <= b, … ee⟧ = [x/a, y/b, …], if no attribute is given twice", &["ok", "attribute-not-free"]);
    ADD_ATTRIBUTE = ours("lingua1.add-attr", "⟦add-attr x of-value a to r ee⟧ = r[x/a], if r has no attribute x",
        &["ok", "record-expected", "attribute-not-free"]);
    ATTRIBUTE = ours("lingua1.rec", "⟦rec r at x ee⟧ = ⟦r.(x)⟧ = r.x, if r has the attribute x", ON_ATTRIBUTE);
    REMOVE_ATTRIBUTE = ours("lingua1.remove-attr", "⟦remove-attr x from r ee⟧ = r[x/?], if r has the attribute x", ON_ATTRIBUTE);
    CHANGE_RECORD = ours("lingua1.change-rec", "⟦change-rec r at x by a ee⟧ = r[x/a], if a has the body of r.x",
        &["ok", "record-expected", "unknown-attribute", "inconsistent-bodies"]);
    SIZE = ours("lingua1.size", "⟦size(a)⟧ counts the elements of a list or an array, or the characters of a word", &["ok", "list-expected"]);
    SUM = ours("lingua1.sum", "⟦sum(a)⟧ adds up a list or an array of numbers", &["ok", "list-expected", "number-expected"]);
    MAX = ours("lingua1.max", "⟦max(a)⟧ is the greatest in a list or an array of numbers\n  a is empty → 'empty-list'",
        &["ok", "list-expected", "number-expected", "empty-list"]);
    INCREASING = test("lingua1.increasing", "⟦increasing(a)⟧ = tt if each number in a list or an array is less than the next",
        &["true", "false", "list-expected", "number-expected"]);
    VALUE = ours("lingua1.value", "in a yoke, ⟦value⟧ is the datum under test, and ⟦top⟧, ⟦array[i]⟧ and ⟦record.x⟧ select from it\n  \
        the datum is Ω → 'uninitialized-variable'", &["ok", "uninitialized-variable"]);
    YOKE_AND = test("lingua1.yoke-and", "in a yoke, ⟦a and b⟧ = ff if either is ff, even beside an error: Kleene's and", CONNECTIVE);
    YOKE_OR = test("lingua1.yoke-or", "in a yoke, ⟦a or b⟧ = tt if either is tt, even beside an error: Kleene's or", CONNECTIVE);
    EVERY = test("lingua1.all", "⟦all-list y ee⟧ and ⟦all-array y ee⟧ are Kleene's and of y, with each element as ⟦value⟧",
        &["true", "false", "error", "Boolean-expected", "list-expected", "array-expected"]);
    BODY = ours("lingua1.body", "⟦boolean⟧, ⟦number⟧, ⟦word⟧, ⟦list-type b ee⟧ and ⟦array-type b ee⟧ denote those bodies", &[]);
    BODY_CONSTANT = ours("lingua1.body-constant",
        "⟦ide⟧.sta, as a body =\n  tye.ide = ? → 'type-constant-undefined'\n  tye.ide is a type → 'body-expected'\n  true → tye.ide",
        &["ok", "type-constant-undefined", "body-expected"]);
    RECORD_TYPE = ours("lingua1.record-type", "⟦record-type x as a, y as b, … ee⟧ is the body [x/a, y/b, …], if no attribute is given twice",
        &["ok", "attribute-not-free"]);
    EXPAND_RECORD_TYPE = ours("lingua1.expand-record-type", "⟦expand-record-type r at x by b ee⟧ = r[x/b], if the record body r has no attribute x",
        &["ok", "record-expected", "attribute-not-free"]);
    TYPE = ours("lingua1.type", "⟦b⟧ = (b, ⟦true⟧), and ⟦b with y⟧ = (b, y), for a body b\n\
        ⟦t⟧ = (bod, yok), and ⟦t with y⟧ = (bod, yok and y), for a type constant t = (bod, yok)", &[]);
    REPLACE_TRANSFER = ours("lingua1.replace-transfer-in", "⟦replace-transfer-in t by y ee⟧ = (bod, y), for t = (bod, yok)", &[]);
    GROUPING = Rule::new("lingua1.grouping", Auxiliary,
        "D ::= D \"or\" D | D \"and\" D | \"not\" D | D comparison D\n  \
           | D (\"+\" | \"-\" | \"glue\") D | D (\"*\" | \"/\") D | \"-\" D | D selector\n  \
           where later forms bind tighter, and each groups to the left").ours();
}

pub static READINGS: &[Reading] = &[
    Reading {
        id: "lingua1.if-error-misprint",
        rules: &[&IF_ERROR],
        says: "The slide's first clause, is-error.sta → sta, is dropped.",
        because: "With it `if-error` is the identity, while the slide's own notes describe the handling of an error.",
        alternative: Some((LITERAL_IF_ERROR, "The clause stays, and `if-error` never does anything.")),
    },
    Reading {
        id: "lingua1.concatenation",
        rules: &[&IF_ERROR],
        says: "© is plain concatenation, with nothing between the two words.",
        because: "The slides use the sign without defining it.",
        alternative: None,
    },
    Reading {
        id: "lingua1.failing-handler",
        rules: &[&IF_ERROR],
        says: "A handler that fails is undone.",
        because: "The clause puts the error into sta, the state before the handler, and not into sta-2.",
        alternative: None,
    },
    Reading {
        id: "lingua1.set",
        rules: &[&DECLARE_TYPE],
        says: "`set … as` and `set-type … as` are the same declaration.",
        because: "The syntax slide has one spelling, and the semantics slide the other.",
        alternative: None,
    },
    Reading {
        id: "lingua1.yoke-on-omega",
        rules: &[&REPLACE_YOKE, &VALUE],
        says: "In a new yoke for a variable that holds Ω, `value` is an error.",
        because: "The slides apply the yoke to the variable's datum, and Ω is none.",
        alternative: None,
    },
    Reading {
        id: "lingua1.hyphenated-names",
        rules: &[&VARIABLE, &SUBTRACT],
        says: "A `-` directly followed by a letter continues a name: `x-y` is one name, and `x-1` a subtraction.",
        because: "The slides' own keywords and names have hyphens in them.",
        alternative: None,
    },
];
