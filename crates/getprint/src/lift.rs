//! From this book's tree to the common one.

use denote_dialect::Operator;
use denote_dialect::common::{self, Action, Term, infix, like};
use denote_syntax::Parsed;

use crate::ast::{Exp, Expression, Op, Statement, Stmt};

pub fn lift(program: &Parsed<Vec<Statement>>) -> common::Program {
    let mut dropped_text = None;
    let body = list(&program.tree, &mut dropped_text);
    common::Program { names: program.names.clone(), body, dropped_text }
}

fn list(statements: &[Statement], text: &mut Option<denote_kernel::Span>) -> Vec<common::Statement> {
    let mut lift = |phrase: &Statement| {
        let action = match &phrase.kind {
            Stmt::PrintString(string) => {
                // White space only sets numbers apart, which every other book does anyway.
                *text = text.or((!string.trim().is_empty()).then_some(phrase.span));
                return None;
            }
            Stmt::Print(expr) => Action::Write(expression(expr)),
            Stmt::Get(id) => Action::Read(id.id),
            Stmt::Assign(id, expr) => Action::Assign(id.id, expression(expr)),
            Stmt::If(expr, yes, no) => Action::If(expression(expr), list(yes, text), list(no, text)),
            Stmt::While(expr, body) => Action::While(expression(expr), list(body, text)),
        };
        Some(like(phrase, action))
    };
    statements.iter().filter_map(&mut lift).collect()
}

fn expression(phrase: &Expression) -> common::Expression {
    let term = match &phrase.kind {
        Exp::Parentheses(expr) => Term::Parentheses(Box::new(expression(expr))),
        Exp::Not(value) => Term::Prefix(Operator::Not, Box::new(expression(value))),
        Exp::Negate(value) => Term::Prefix(Operator::Negate, Box::new(expression(value))),
        Exp::Id(id) => Term::Variable(id.id),
        Exp::Int(int) => Term::Integer(int.clone()),
        Exp::Binary(op, left, right) => {
            let operator = match *op {
                Op::And => Operator::And,
                Op::Or => Operator::Or,
                Op::Add => Operator::Add,
                Op::Subtract => Operator::Subtract,
                Op::Multiply => Operator::Multiply,
                Op::Divide => Operator::Divide,
                Op::Remainder => Operator::Remainder,
                Op::Compare(relation) => Operator::Compare(relation),
            };
            infix(operator, expression(left), expression(right))
        }
    };
    like(phrase, term)
}
