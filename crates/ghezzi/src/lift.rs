//! From this book's tree to the common one.

use denote_dialect::Operator;
use denote_dialect::common::{self, Action, Term, infix, like, variable};
use denote_syntax::Parsed;

use crate::ast::{Bool, Condition, Ex, Expression, Op, Statement, Stmt};

pub fn lift(program: &Parsed<Vec<Statement>>) -> common::Program {
    common::Program::new(program.names.clone(), list(&program.tree))
}

fn list(statements: &[Statement]) -> Vec<common::Statement> {
    let action = |phrase: &Statement| match &phrase.kind {
        Stmt::Assign(x, e) => Action::Assign(x.id, expression(e)),
        Stmt::Read(x) => Action::Read(x.id),
        Stmt::Write(x) => Action::Write(variable(*x)),
        Stmt::If(b, l1, l2) => Action::If(boolean(b), list(l1), list(l2)),
        Stmt::While(b, l) => Action::While(boolean(b), list(l)),
    };
    statements.iter().map(|phrase| like(phrase, action(phrase))).collect()
}

fn boolean(phrase: &Condition) -> common::Expression {
    let term = match &phrase.kind {
        Bool::Constant(truth) => Term::Truth(*truth),
        Bool::Relation(r, e1, e2) => infix(Operator::Compare(*r), expression(e1), expression(e2)),
        Bool::Not(b) => Term::Prefix(Operator::Not, Box::new(boolean(b))),
        Bool::And(b1, b2) => infix(Operator::And, boolean(b1), boolean(b2)),
        Bool::Or(b1, b2) => infix(Operator::Or, boolean(b1), boolean(b2)),
        Bool::Parentheses(b) => Term::Parentheses(Box::new(boolean(b))),
    };
    like(phrase, term)
}

fn expression(phrase: &Expression) -> common::Expression {
    let term = match &phrase.kind {
        Ex::Variable(v) => Term::Variable(v.id),
        Ex::Integer(n) => Term::Integer(n.clone()),
        Ex::Negate(e) => Term::Prefix(Operator::Negate, Box::new(expression(e))),
        Ex::Binary(op, e1, e2) => {
            let operator = match op {
                Op::Add => Operator::Add,
                Op::Subtract => Operator::Subtract,
                Op::Multiply => Operator::Multiply,
                Op::Divide => Operator::Divide,
                Op::Mod => Operator::Remainder,
            };
            infix(operator, expression(e1), expression(e2))
        }
        Ex::Parentheses(e) => Term::Parentheses(Box::new(expression(e))),
    };
    like(phrase, term)
}
