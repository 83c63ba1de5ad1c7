//! Retypes an expression: the same operands and operators in the same order, grouped by another grammar.

use std::iter::Peekable;
use std::vec::IntoIter;

use denote_dialect::common::{Expression, Inexpressible, Term, infix, like};
use denote_dialect::{Book, Operator, Spelling};
use denote_kernel::{MAX_TOTAL_NESTING, Phrase, Span};

enum Piece {
    Operand(Tall),
    Prefix(Operator, Span),
    Infix(Operator, Span),
}

/// An expression with its height.
type Tall = (Expression, usize);

pub fn regroup(expression: &Expression, book: &Book) -> Result<Expression, Inexpressible> {
    Ok(regrouped(expression, book)?.0)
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
        if height > MAX_TOTAL_NESTING {
            return Err(Inexpressible::new("an expression that groups past the nesting limit", &left));
        }
    }
    Ok((left, height))
}
