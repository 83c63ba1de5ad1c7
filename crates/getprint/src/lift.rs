//! From this book's tree to the common one.

use denote_dialect::common::{self, Action, Term, infix, like};
use denote_dialect::{Continuation, Operator, Texts};
use denote_syntax::Parsed;

use crate::ast::{Exp, Expression, Op, Statement, Stmt};

pub fn lift(program: &Parsed<Vec<Statement>>) -> common::Program {
    let mut texts = Texts::default();
    let (body, first) = list(&program.tree, Continuation::default(), &mut texts);
    texts.start_with(first);
    common::Program { names: program.names.clone(), body, texts }
}

/// Goes backwards, so that the texts which follow each statement are known. Also gives those that the list begins with.
fn list(statements: &[Statement], mut next: Continuation, texts: &mut Texts) -> (Vec<common::Statement>, Continuation) {
    let mut lifted = Vec::new();
    for phrase in statements.iter().rev() {
        let (action, if_false, if_true) = match &phrase.kind {
            Stmt::PrintString(string) => {
                next = texts.before(next, string, phrase.span);
                continue;
            }
            Stmt::Print(expr) => (Action::Write(expression(expr)), next, next),
            Stmt::Get(id) => (Action::Read(id.id), next, next),
            Stmt::Assign(id, expr) => (Action::Assign(id.id, expression(expr)), next, next),
            Stmt::If(expr, yes, no) => {
                let ((yes, if_true), (no, if_false)) = (list(yes, next, texts), list(no, next, texts));
                (Action::If(expression(expr), yes, no), if_false, if_true)
            }
            Stmt::While(expr, body) => {
                let (body, if_true) = list(body, Continuation::default(), texts);
                (Action::While(expression(expr), body), next, if_true)
            }
        };
        texts.follow(phrase.focus, [if_false, if_true]);
        lifted.push(like(phrase, action));
        next = Continuation::default();
    }
    lifted.reverse();
    (lifted, next)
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
