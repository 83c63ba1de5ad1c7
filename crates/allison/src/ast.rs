//! The syntax tree.

use denote_kernel::{Int, Name, Phrase, Relation};
use denote_syntax::Tree;

pub type Program = Statement;
pub type Statement = Phrase<Stmt>;
pub type Expression = Phrase<Exp>;

pub enum Stmt {
    /// `begin s1; s2; … end`
    Begin(Vec<Statement>),
    /// `if exp then s1 else s2`
    If(Box<Expression>, Box<Statement>, Box<Statement>),
    /// `while exp do statement`
    While(Box<Expression>, Box<Statement>),
    /// `ident := exp`
    Assign(Name, Box<Expression>),
    /// `output exp`
    Output(Box<Expression>),
    /// `ident`
    Call(Name),
    Dec(Dec),
}

pub enum Dec {
    /// `var ident1, ident2, …`
    Var(Vec<Name>),
    /// `proc ident = statement`
    Proc(Name, Box<Statement>),
}

pub enum Exp {
    Parentheses(Box<Expression>),
    Ident(Name),
    Integer(Int),
    Binary(Op, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy)]
pub enum Op {
    Plus,
    Minus,
    Times,
    Compare(Relation),
}

/// A program is one statement. As a leniency, a sequence gets its `begin … end` from us.
pub fn program(tree: &Tree, statements: Vec<Statement>) -> Statement {
    let span = Phrase::extent(&statements).unwrap_or_default();
    match <[Statement; 1]>::try_from(statements) {
        Ok([only]) => only,
        Err(several) => {
            tree.lenient(span, "a program is one statement: put `begin … end` around the sequence");
            tree.leaf(span, Stmt::Begin(several))
        }
    }
}
