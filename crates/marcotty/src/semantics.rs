//! The book's semantic functions M, S, C and E: one arm an equation, in the book's order.
//!
//! A configuration ⟨store, file₁, file₂⟩ is a `Machine`. ⊤ is a `Fault`, which `?` passes on.

use denote_kernel::{Arithmetic, Block, Builder, Command, Expr, Fault, Phrase, Place, Relation, command};

use crate::ast::{Comp, Comparison, Exp, Expression, Opr, Statement, Stmt};
use crate::rules;

// marcotty.program
pub fn program(b: &mut Builder, p: &[Statement]) -> Block {
    let body = b.nested(None, |b| sequence(b, p));
    b.announce(rules::PROGRAM.over(Phrase::extent(p).unwrap_or_default()), body)
}

// marcotty.sequence
fn sequence(b: &mut Builder, statements: &[Statement]) -> Block {
    b.sequence(&rules::SEQUENCE, statements, statement)
}

/// S : Stmt → Cf → Cf
fn statement(b: &mut Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        Stmt::Sequence(statements) => {
            let all = sequence(b, statements);
            command(move |conf| all.apply(conf))
        }

        // marcotty.assign
        Stmt::Assign(v, e) => b.assignment(rules::ASSIGN.at(phrase), *v, expression(b, e)),

        // marcotty.while
        Stmt::While(c, s) => b.least_fixed_point(rules::WHILE.at(phrase), comparison(b, c), |b| sequence(b, s)),

        // marcotty.if
        Stmt::If(c, s) => b.choice(rules::IF.at(phrase), comparison(b, c), |b| (sequence(b, s), Block::identity())),

        // marcotty.if-else
        Stmt::IfElse(c, s1, s2) => {
            b.choice(rules::IF_ELSE.at(phrase), comparison(b, c), |b| (sequence(b, s1), sequence(b, s2)))
        }

        // marcotty.input
        &Stmt::Input(v) => {
            let site = rules::INPUT.at(phrase);
            let top = move || Fault::new("input-exhausted", site, "the input has no number left");
            b.statement(site, command(move |conf| {
                let head = conf.read_integer()?.ok_or_else(top)?;
                conf.bind(v, head);
                Ok(())
            }))
        }

        // marcotty.output
        &Stmt::Output(v) => {
            let site = rules::OUTPUT.at(phrase);
            b.statement(site, command(move |conf| {
                let value = conf.value_of(v, &site)?;
                conf.context.write_integer(value, "\n", &site)
            }))
        }
    }
}

/// C : Comp → S → T
fn comparison(b: &Builder, phrase: &Comparison) -> Expr {
    let Comp(relation, e1, e2) = &phrase.kind;
    let rule = match relation {
        // marcotty.less
        Relation::Less => &rules::LESS,
        // marcotty.less-or-equal
        Relation::LessOrEqual => &rules::LESS_OR_EQUAL,
        // marcotty.equal
        Relation::Equal => &rules::EQUAL,
        // marcotty.not-equal
        Relation::NotEqual => &rules::NOT_EQUAL,
        // marcotty.greater
        Relation::Greater => &rules::GREATER,
        // marcotty.greater-or-equal
        Relation::GreaterOrEqual => &rules::GREATER_OR_EQUAL,
    };
    b.expression(rule.at(phrase), Expr::comparison(*relation, expression(b, e1), expression(b, e2)))
}

/// E : Exp → S → N
fn expression(b: &Builder, phrase: &Expression) -> Expr {
    match &phrase.kind {
        Exp::Operation(opr, e1, e2) => {
            let (site, operation) = match opr {
                // marcotty.add
                Opr::Plus => (rules::ADD.at(phrase), Arithmetic::Add),
                // marcotty.subtract
                Opr::Minus => (rules::SUBTRACT.at(phrase), Arithmetic::Subtract),
                // marcotty.multiply
                Opr::Times => (rules::MULTIPLY.at(phrase), Arithmetic::Multiply),
            };
            b.expression(site, Expr::arithmetic(operation, expression(b, e1), expression(b, e2), site))
        }

        // marcotty.integer
        Exp::Integer(i) => b.expression(rules::INTEGER.at(phrase), Expr::constant(i)),

        // marcotty.variable
        Exp::Variable(v) => {
            let site = rules::VARIABLE.at(phrase);
            b.expression(site, Expr::variable(Place::Global(v.id), site))
        }

        // Parentheses are concrete syntax only.
        Exp::Parentheses(e) => expression(b, e),
    }
}
