//! Retypes an expression: the same operands and operators in the same order, grouped by another grammar.

use std::collections::HashMap;
use std::iter::Peekable;
use std::vec::IntoIter;

use denote_dialect::common::{Action, Expression, Inexpressible, Program, Statement, Term, each_part, infix, like};
use denote_dialect::{Book, Operator, Spelling};
use denote_kernel::{Phrase, Room, Span};

use crate::remedy::{Remedies, Remedy};

enum Piece {
    Operand(Tall),
    Prefix(Operator, Span),
    Infix(Operator, Span),
}

/// An expression with its height.
type Tall = (Expression, usize);

/// The phrases that `remedies` names keep the source's grouping.
pub fn regroup(program: &Program, book: &Book, remedies: &Remedies) -> Result<Program, Inexpressible> {
    Ok(Program::new(program.names.clone(), statements(&program.body, book, remedies)?))
}

fn statements(all: &[Statement], book: &Book, remedies: &Remedies) -> Result<Vec<Statement>, Inexpressible> {
    let (inside, retyped) = (|all| statements(all, book, remedies), |own| whole(own, book, remedies));
    let mut done = Vec::with_capacity(all.len());
    for statement in all {
        let action = match &statement.kind {
            Action::Assign(variable, value) => Action::Assign(*variable, retyped(value)?),
            Action::Read(variable) => Action::Read(*variable),
            Action::Write(value) => Action::Write(retyped(value)?),
            Action::If(test, yes, no) => Action::If(retyped(test)?, inside(yes)?, inside(no)?),
            Action::While(test, body) => Action::While(retyped(test)?, inside(body)?),
        };
        done.push(like(statement, action));
    }
    Ok(done)
}

fn whole(own: &Expression, book: &Book, remedies: &Remedies) -> Result<Expression, Inexpressible> {
    let retyped = regrouped(own, book)?.0;
    let is_here =
        |remedy: &Remedy| matches!(remedy, Remedy::Grouping(span) if own.span.range().contains(&span.range().start));
    if !remedies.0.iter().any(is_here) {
        return Ok(retyped);
    }
    let [in_source, in_target] = [own, &retyped].map(|tree| {
        let mut phrases = HashMap::new();
        each_part(tree, &mut |part| phrases.extend([(part.span, part)]));
        phrases
    });
    let pick = |span| if remedies.has(Remedy::Grouping(span)) { &in_source } else { &in_target }.get(&span).copied();
    Ok(blend(&retyped, &pick))
}

/// Two groupings can be exchanged at each phrase that both have, and `pick` chooses there.
fn blend<'e>(phrase: &'e Expression, pick: &dyn Fn(Span) -> Option<&'e Expression>) -> Expression {
    let phrase = pick(phrase.span).unwrap_or(phrase);
    let term = match &phrase.kind {
        Term::Parentheses(inner) => Term::Parentheses(Box::new(blend(inner, pick))),
        Term::Prefix(operator, operand) => Term::Prefix(*operator, Box::new(blend(operand, pick))),
        Term::Infix(operator, left, right) => infix(*operator, blend(left, pick), blend(right, pick)),
        leaf => leaf.clone(),
    };
    like(phrase, term)
}

fn regrouped(expression: &Expression, book: &Book) -> Result<Tall, Inexpressible> {
    let mut pieces = Vec::new();
    flatten(expression, book, &mut pieces)?;
    group(&mut pieces.into_iter().peekable(), 0, book)
}

fn flatten(expression: &Expression, book: &Book, pieces: &mut Vec<Piece>) -> Result<(), Inexpressible> {
    match &expression.kind {
        Term::Prefix(operator, operand) => {
            pieces.push(Piece::Prefix(*operator, expression.focus));
            flatten(operand, book, pieces)?;
        }
        Term::Infix(operator, left, right) => {
            flatten(left, book, pieces)?;
            pieces.push(Piece::Infix(*operator, expression.focus));
            flatten(right, book, pieces)?;
        }
        Term::Parentheses(inner) => {
            let (inner, height) = regrouped(inner, book)?;
            pieces.push(Piece::Operand((like(expression, Term::Parentheses(Box::new(inner))), height + 1)));
        }
        _ => pieces.push(Piece::Operand((expression.clone(), 0))),
    }
    Ok(())
}

/// Precedence climbing. Operators that the book does not chain go to the left, and the printer then
/// adds the parentheses that its grammar demands.
fn group(pieces: &mut Peekable<IntoIter<Piece>>, loosest: u8, book: &Book) -> Result<Tall, Inexpressible> {
    let spelling = |operator: Operator| -> Spelling { (book.spelling)(operator).unwrap_or(operator.usual()) };
    let (mut left, mut height) = match pieces.next() {
        Some(Piece::Operand(operand)) => operand,
        Some(Piece::Prefix(operator, focus)) => {
            let (operand, height) = group(pieces, spelling(operator).level.max(loosest), book)?;
            (
                Phrase { span: focus.to(operand.span), focus, kind: Term::Prefix(operator, Box::new(operand)) },
                height + 1,
            )
        }
        _ => unreachable!("the pieces come from a tree, so every operator has its operands"),
    };
    while let Some(Piece::Infix(operator, focus)) =
        pieces.next_if(|piece| matches!(piece, Piece::Infix(operator, _) if spelling(*operator).level >= loosest))
    {
        let Spelling { level, right, .. } = spelling(operator);
        let (right, right_height) = group(pieces, right.min(level + 1), book)?;
        height = height.max(right_height) + 1;
        left = Phrase { span: left.span.to(right.span), focus, kind: infix(operator, left, right) };
        if height > Room::of_process().total_nesting {
            return Err(Inexpressible::new("an expression that groups past the nesting limit", &left));
        }
    }
    Ok((left, height))
}
