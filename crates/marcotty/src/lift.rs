//! From this book's tree to the common one.

use denote_dialect::Operator;
use denote_dialect::common::{self, Action, Term, infix, like, variable};
use denote_syntax::Parsed;

use crate::ast::{Comp, Comparison, Exp, Expression, Opr, Statement, Stmt};

pub fn lift(program: &Parsed<Vec<Statement>>) -> common::Program {
    common::Program::new(program.names.clone(), sequence(&program.tree))
}

fn sequence(statements: &[Statement]) -> Vec<common::Statement> {
    let mut lifted = Vec::new();
    for phrase in statements {
        let action = match &phrase.kind {
            Stmt::Assign(v, e) => Action::Assign(v.id, expression(e)),
            Stmt::While(c, s) => Action::While(comparison(c), sequence(s)),
            Stmt::If(c, s) => Action::If(comparison(c), sequence(s), Vec::new()),
            Stmt::IfElse(c, s1, s2) => Action::If(comparison(c), sequence(s1), sequence(s2)),
            Stmt::Input(v) => Action::Read(v.id),
            Stmt::Output(v) => Action::Write(variable(*v)),
            Stmt::Sequence(statements) => {
                lifted.extend(sequence(statements));
                continue;
            }
        };
        lifted.push(like(phrase, action));
    }
    lifted
}

fn comparison(phrase: &Comparison) -> common::Expression {
    let Comp(relation, e1, e2) = &phrase.kind;
    like(phrase, infix(Operator::Compare(*relation), expression(e1), expression(e2)))
}

fn expression(phrase: &Expression) -> common::Expression {
    let term = match &phrase.kind {
        Exp::Operation(opr, e1, e2) => {
            let operator = match opr {
                Opr::Plus => Operator::Add,
                Opr::Minus => Operator::Subtract,
                Opr::Times => Operator::Multiply,
            };
            infix(operator, expression(e1), expression(e2))
        }
        Exp::Variable(v) => Term::Variable(v.id),
        Exp::Integer(i) => Term::Integer(i.clone()),
        Exp::Parentheses(e) => Term::Parentheses(Box::new(expression(e))),
    };
    like(phrase, term)
}
