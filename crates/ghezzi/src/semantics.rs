//! The notes' dsem functions: one arm an equation.
//!
//! A state ⟨mem, i, o⟩ is a `Machine`. `error` and `undef` are a `Fault`, which `?` passes on.

use denote_kernel::{Arithmetic, Block, Builder, Command, Expr, Fault, Int, Phrase, Place, Span, command};

use crate::ast::{Bool, Condition, Ex, Expression, Op, Statement, Stmt};
use crate::rules;

// ghezzi.program
pub fn program(b: &mut Builder, l: &[Statement]) -> Block {
    let whole = Phrase::extent(l).unwrap_or_default();
    let body = b.nested(None, |b| list(b, l, whole));
    b.announce(rules::PROGRAM.over(whole), body)
}

/// dsem_SL, for a list inside the phrase at `within`.
fn list(b: &mut Builder, l: &[Statement], within: Span) -> Block {
    match l {
        // ghezzi.empty
        [] => b.announce(rules::EMPTY.over(Span::new(within.end, within.end)), Block::identity()),

        // ghezzi.sequence
        _ => b.sequence(&rules::SEQUENCE, l, statement),
    }
}

fn statement(b: &mut Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        // ghezzi.assign
        Stmt::Assign(x, e) => b.assignment(rules::ASSIGN.at(phrase), *x, expression(b, e)),

        // ghezzi.read
        &Stmt::Read(x) => {
            let site = rules::READ.at(phrase);
            let error = move || Fault::new("input-exhausted", site, "the input has no number left");
            b.statement(site, command(move |s| {
                let first = s.read_integer()?.ok_or_else(error)?;
                s.bind(x, first);
                Ok(())
            }))
        }

        // ghezzi.write
        &Stmt::Write(x) => {
            let site = rules::WRITE.at(phrase);
            b.statement(site, command(move |s| {
                let value = s.value_of(x, &site)?;
                s.context.write_integer(value, "\n", &site)
            }))
        }

        // ghezzi.if
        Stmt::If(test, l1, l2) => {
            b.choice(rules::IF.at(phrase), boolean(b, test), |b| (list(b, l1, phrase.span), list(b, l2, phrase.span)))
        }

        // ghezzi.while
        Stmt::While(test, l) => b.least_fixed_point(rules::WHILE.at(phrase), boolean(b, test), |b| list(b, l, phrase.span)),
    }
}

/// dsem_EX
fn expression(b: &Builder, phrase: &Expression) -> Expr {
    match &phrase.kind {
        // ghezzi.variable
        Ex::Variable(v) => {
            let site = rules::VARIABLE.at(phrase);
            b.expression(site, Expr::variable(Place::Global(v.id), site))
        }

        // ghezzi.integer
        Ex::Integer(n) => b.expression(rules::INTEGER.at(phrase), Expr::constant(n)),

        // ghezzi.negate
        Ex::Negate(e) => {
            let site = rules::NEGATE.at(phrase);
            b.expression(site, Expr::negation(expression(b, e), site))
        }

        Ex::Binary(op, e1, e2) => {
            let (site, operation) = match op {
                // ghezzi.add
                Op::Add => (rules::ADD.at(phrase), Arithmetic::Add),
                // ghezzi.subtract
                Op::Subtract => (rules::SUBTRACT.at(phrase), Arithmetic::Subtract),
                // ghezzi.multiply
                Op::Multiply => (rules::MULTIPLY.at(phrase), Arithmetic::Multiply),
                // ghezzi.divide
                Op::Divide => (rules::DIVIDE.at(phrase), Arithmetic::Divide),
                // ghezzi.mod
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
        &Bool::Constant(truth) => (&rules::CONSTANT, Expr::constant(&Int::from(i64::from(truth)))),

        // ghezzi.relation
        Bool::Relation(r, e1, e2) => (&rules::RELATION, Expr::comparison(*r, expression(b, e1), expression(b, e2))),

        // ghezzi.not
        Bool::Not(b1) => {
            let b1 = boolean(b, b1).code();
            (&rules::NOT, Expr::truth(move |s| Ok(!b1.holds(s)?)))
        }

        // ghezzi.and
        Bool::And(b1, b2) => {
            let (b1, b2) = (boolean(b, b1).code(), boolean(b, b2).code());
            (&rules::AND, Expr::truth(move |s| Ok(b1.holds(s)? & b2.holds(s)?)))
        }

        // ghezzi.or
        Bool::Or(b1, b2) => {
            let (b1, b2) = (boolean(b, b1).code(), boolean(b, b2).code());
            (&rules::OR, Expr::truth(move |s| Ok(b1.holds(s)? | b2.holds(s)?)))
        }

        Bool::Parentheses(inner) => return boolean(b, inner),
    };
    b.expression(rule.at(phrase), denotation)
}
