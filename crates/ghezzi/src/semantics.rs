//! The notes' dsem functions, from the program down to its expressions, which is not the notes' order.
//!
//! Each equation is quoted from `books/ghezzi.den`, above its code. The notes define dsem_EX and dsem_BOOL
//! only in words, so their equations for each form are ours.
//!
//! A state ⟨mem, i, o⟩ is a `Machine`. `error`, and dsem_BOOL's `undef`, are a `Fault`, which `?` passes on.

use denote_kernel::{Arithmetic, Block, Builder, Command, Expr, Fault, Int, Phrase, Place, Span, command};

use crate::ast::{Bool, Condition, Ex, Expression, Op, Statement, Stmt};
use crate::rules;

// ghezzi.program
//   dsem_PROG(⟦L⟧, i) = out(dsem_SL(L, init(i)))
//   init(i) = ⟨mem₀, i, ε⟩ where mem₀(x) = undef
//   out(error) = error
//   out(⟨mem, i, o⟩) = o
pub fn program(b: &Builder, l: &[Statement]) -> Block {
    let whole = Phrase::extent(l).unwrap_or_default();
    let body = list(b, l, whole);
    b.announce(rules::PROGRAM.over(whole), body)
}

/// dsem_SL, for a list inside the phrase at `within`.
fn list(b: &Builder, l: &[Statement], within: Span) -> Block {
    match l {
        // ghezzi.empty
        //   dsem_SL(⟦ε⟧, s) = s
        [] => b.announce(rules::EMPTY.over(Span::new(within.end, within.end)), Block::identity()),

        // ghezzi.sequence
        //   dsem_SL(⟦H; T⟧, s) = error if dsem(H, s) = error;
        //     otherwise dsem_SL(T, dsem(H, s))
        _ => b.sequence(&rules::SEQUENCE, l, statement),
    }
}

fn statement(b: &Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        // ghezzi.assign
        //   dsem_AS(⟦x := E⟧, s) = error if dsem_EX(E, s) = error;
        //     otherwise ⟨mem′, i, o⟩
        //     where ⟨mem, i, o⟩ = s
        //           mem′(y) = if y = x then dsem_EX(E, s) else mem(y)
        Stmt::Assign(x, e) => b.assignment(rules::ASSIGN.at(phrase), *x, expression(b, e)),

        // ghezzi.read
        //   dsem_RD(⟦read(x)⟧, ⟨mem, i, o⟩) = error if i = ε;
        //     otherwise ⟨mem′, i′, o⟩
        //     where I = hd(i), i′ = tl(i)
        //           mem′(y) = if y = x then I else mem(y)
        &Stmt::Read(x) => {
            let site = rules::READ.at(phrase);
            let error = move || Fault::new("input-exhausted", site, "the input has no number left");
            b.statement(
                site,
                command(move |s| {
                    let first = s.read_integer()?.ok_or_else(error)?;
                    s.bind(x, first);
                    Ok(())
                }),
            )
        }

        // ghezzi.write
        //   dsem_WR(⟦write(x)⟧, ⟨mem, i, o⟩) = error if mem(x) = undef;
        //     otherwise ⟨mem, i, append(o, O)⟩
        //     where O = mem(x)
        &Stmt::Write(x) => {
            let site = rules::WRITE.at(phrase);
            b.statement(
                site,
                command(move |s| {
                    let value = s.value_of(x, &site)?;
                    s.context.write_integer(value, "\n", &site)
                }),
            )
        }

        // ghezzi.if
        //   dsem_IF(⟦if B then L1 else L2 fi⟧, s) = error if dsem_BOOL(B, s) = undef;
        //     otherwise U
        //     where U = if dsem_BOOL(B, s) = true then dsem_SL(L1, s) else dsem_SL(L2, s)
        Stmt::If(test, l1, l2) => {
            b.choice(rules::IF.at(phrase), boolean(b, test), list(b, l1, phrase.span), list(b, l2, phrase.span))
        }

        // ghezzi.while
        //   dsem_DO(⟦while B do L od⟧, s) = error if dsem_BOOL(B, s) = undef;
        //     otherwise s if dsem_BOOL(B, s) = false;
        //     otherwise error if dsem_SL(L, s) = error;
        //     otherwise dsem_DO(⟦while B do L od⟧, dsem_SL(L, s))
        Stmt::While(test, l) => b.least_fixed_point(rules::WHILE.at(phrase), boolean(b, test), list(b, l, phrase.span)),
    }
}

/// dsem_EX
fn expression(b: &Builder, phrase: &Expression) -> Expr {
    match &phrase.kind {
        // ghezzi.variable
        //   dsem_EX(⟦v⟧, ⟨mem, i, o⟩) = error if mem(v) = undef; otherwise mem(v)
        Ex::Variable(v) => {
            let site = rules::VARIABLE.at(phrase);
            b.expression(site, Expr::variable(Place::Global(v.id), site))
        }

        // ghezzi.integer
        //   dsem_EX(⟦n⟧, s) = n
        Ex::Integer(n) => b.expression(rules::INTEGER.at(phrase), Expr::constant(n)),

        // ghezzi.negate
        //   dsem_EX(⟦-E⟧, s) = −dsem_EX(E, s)
        Ex::Negate(e) => {
            let site = rules::NEGATE.at(phrase);
            b.expression(site, Expr::negation(expression(b, e), site))
        }

        Ex::Binary(op, e1, e2) => {
            let (site, operation) = match op {
                // ghezzi.add
                //   dsem_EX(⟦E1 + E2⟧, s) = dsem_EX(E1, s) + dsem_EX(E2, s)
                Op::Add => (rules::ADD.at(phrase), Arithmetic::Add),
                // ghezzi.subtract
                //   dsem_EX(⟦E1 - E2⟧, s) = dsem_EX(E1, s) − dsem_EX(E2, s)
                Op::Subtract => (rules::SUBTRACT.at(phrase), Arithmetic::Subtract),
                // ghezzi.multiply
                //   dsem_EX(⟦E1 * E2⟧, s) = dsem_EX(E1, s) × dsem_EX(E2, s)
                Op::Multiply => (rules::MULTIPLY.at(phrase), Arithmetic::Multiply),
                // ghezzi.divide
                //   dsem_EX(⟦E1 / E2⟧, s) = dsem_EX(E1, s) / dsem_EX(E2, s)
                Op::Divide => (rules::DIVIDE.at(phrase), Arithmetic::Divide),
                // ghezzi.mod
                //   dsem_EX(⟦E1 mod E2⟧, s) = dsem_EX(E1, s) mod dsem_EX(E2, s)
                Op::Mod => (rules::MOD.at(phrase), Arithmetic::Remainder),
            };
            b.expression(site, Expr::arithmetic(operation, expression(b, e1), expression(b, e2), site))
        }

        Ex::Parentheses(e) => expression(b, e),
    }
}

/// dsem_BOOL. `&` and `|` evaluate both operands.
fn boolean(b: &Builder, phrase: &Condition) -> Expr {
    let (rule, denotation) = match &phrase.kind {
        // ghezzi.truth
        //   dsem_BOOL(⟦true⟧, s) = true
        //   dsem_BOOL(⟦false⟧, s) = false
        &Bool::Constant(truth) => (&rules::TRUTH, Expr::constant(&Int::from(i64::from(truth)))),

        // ghezzi.relation
        //   dsem_BOOL(⟦E1 R E2⟧, s) = undef if dsem_EX(E1, s) = error or dsem_EX(E2, s) = error;
        //     otherwise holds(R, dsem_EX(E1, s), dsem_EX(E2, s))
        Bool::Relation(r, e1, e2) => (&rules::RELATION, Expr::comparison(*r, expression(b, e1), expression(b, e2))),

        // ghezzi.not
        //   dsem_BOOL(⟦not B⟧, s) = undef if dsem_BOOL(B, s) = undef; otherwise ¬dsem_BOOL(B, s)
        Bool::Not(b1) => {
            let b1 = boolean(b, b1).code();
            (&rules::NOT, Expr::truth(move |s| Ok(!b1.holds(s)?)))
        }

        // ghezzi.and
        //   dsem_BOOL(⟦B1 and B2⟧, s) = undef if dsem_BOOL(B1, s) = undef or dsem_BOOL(B2, s) = undef;
        //     otherwise dsem_BOOL(B1, s) and dsem_BOOL(B2, s)
        Bool::And(b1, b2) => {
            let (b1, b2) = (boolean(b, b1).code(), boolean(b, b2).code());
            (&rules::AND, Expr::truth(move |s| Ok(b1.holds(s)? & b2.holds(s)?)))
        }

        // ghezzi.or
        //   dsem_BOOL(⟦B1 or B2⟧, s) = undef if dsem_BOOL(B1, s) = undef or dsem_BOOL(B2, s) = undef;
        //     otherwise dsem_BOOL(B1, s) or dsem_BOOL(B2, s)
        Bool::Or(b1, b2) => {
            let (b1, b2) = (boolean(b, b1).code(), boolean(b, b2).code());
            (&rules::OR, Expr::truth(move |s| Ok(b1.holds(s)? | b2.holds(s)?)))
        }

        Bool::Parentheses(inner) => return boolean(b, inner),
    };
    b.expression(rule.at(phrase), denotation)
}
