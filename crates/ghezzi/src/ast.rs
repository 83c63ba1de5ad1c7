//! The syntax tree, under the notes' names for its sets.

use denote_kernel::{Int, Name, Phrase, Relation};

pub type Program = Vec<Statement>;
pub type Statement = Phrase<Stmt>;
pub type Condition = Phrase<Bool>;
pub type Expression = Phrase<Ex>;

pub enum Stmt {
    /// `x := E`
    Assign(Name, Box<Expression>),
    /// `read(x)`
    Read(Name),
    /// `write(x)`
    Write(Name),
    /// `if B then L1 else L2 fi`
    If(Box<Condition>, Vec<Statement>, Vec<Statement>),
    /// `while B do L od`
    While(Box<Condition>, Vec<Statement>),
}

pub enum Bool {
    /// `true`, `false`
    Constant(bool),
    /// `E1 < E2` and the like
    Relation(Relation, Box<Expression>, Box<Expression>),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
    Parentheses(Box<Condition>),
}

pub enum Ex {
    Variable(Name),
    Integer(Int),
    /// `-E`
    Negate(Box<Expression>),
    Binary(Op, Box<Expression>, Box<Expression>),
    Parentheses(Box<Expression>),
}

#[derive(Clone, Copy)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    /// `/` and `div`
    Divide,
    Mod,
}
