//! The syntax tree. The handout's tails (t_expr, f_expr, …) are joined to their left operands.

use denote_kernel::{Int, Name, Phrase, Relation};

pub type Program = Vec<Statement>;
pub type Statement = Phrase<Stmt>;
pub type Expression = Phrase<Exp>;

pub enum Stmt {
    /// `print STRING`
    PrintString(String),
    /// `print expr`
    Print(Box<Expression>),
    /// `get ID`
    Get(Name),
    /// `ID = expr`
    Assign(Name, Box<Expression>),
    /// `if expr then list else list end`
    If(Box<Expression>, Vec<Statement>, Vec<Statement>),
    /// `while expr do list end`
    While(Box<Expression>, Vec<Statement>),
}

pub enum Exp {
    Parentheses(Box<Expression>),
    /// `not value`
    Not(Box<Expression>),
    /// `- value`
    Negate(Box<Expression>),
    Id(Name),
    Int(Int),
    Binary(Op, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy)]
pub enum Op {
    And,
    Or,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Compare(Relation),
}
