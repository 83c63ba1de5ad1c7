//! The book's abstract syntax, under the names of its syntax domains.

use denote_kernel::{Int, Name, Phrase, Relation, Span};
use denote_syntax::{Built, Nests, Tree, did_you_mean};

pub type Program = Vec<Statement>;
pub type Statement = Phrase<Stmt>;
pub type Comparison = Phrase<Comp>;
pub type Expression = Phrase<Exp>;

pub enum Stmt {
    /// `V := E`
    Assign(Name, Box<Expression>),
    /// `while C loop S end loop`
    While(Box<Comparison>, Vec<Statement>),
    /// `if C then S end if`
    If(Box<Comparison>, Vec<Statement>),
    /// `if C then S₁ else S₂ end if`
    IfElse(Box<Comparison>, Vec<Statement>, Vec<Statement>),
    /// `input V`
    Input(Name),
    /// `output V`
    Output(Name),
    /// `input A, B`, which is `input A; input B`
    Sequence(Vec<Statement>),
}

/// `(E₁ R E₂)`
pub struct Comp(pub Relation, pub Expression, pub Expression);

pub enum Exp {
    /// `E₁ O E₂`
    Operation(Opr, Box<Expression>, Box<Expression>),
    Variable(Name),
    Integer(Int),
    Parentheses(Box<Expression>),
}

#[derive(Clone, Copy)]
pub enum Opr {
    Plus,
    Minus,
    Times,
}

/// `input` or `output`, at `keyword`, for each of `names`.
pub fn for_each_name(tree: &Tree, keyword: Span, names: &[Name], kind: fn(Name) -> Stmt) -> Built<Statement> {
    let whole = keyword.to(names.last().map_or(keyword, |name| name.span));
    if let [name] = names {
        return tree.phrase(Nests::Nothing, keyword, whole.end, kind(*name));
    }
    tree.lenient(whole, "a list of names belongs to the full Core; this subset takes one name");
    let each = names.iter().map(|&name| tree.leaf(name.span, kind(name)));
    tree.phrase(Nests::Nothing, keyword, whole.end, Stmt::Sequence(each.collect()))
}

/// The body of `program declare … begin … end`, which may use only the declared names.
pub fn framed(tree: &Tree, keyword: Span, declared: &[Name], body: Vec<Statement>) -> Built<Vec<Statement>> {
    tree.lenient(keyword, "the frame `program … end` belongs to the full Core, not to this subset");
    let Some(name) = tree.first_use(declared.iter().map(|name| name.id + 1).max().unwrap_or(0)) else {
        return Ok(body);
    };
    let (spelling, known) = (tree.spelling(name), declared.iter().map(|&name| tree.spelling(name)).collect::<Vec<_>>());
    let help = did_you_mean(&spelling, known.iter().map(|name| &**name));
    let help = help.unwrap_or_else(|| format!("add `declare {spelling};` before `begin`"));
    tree.refuse(name.span, format!("`{spelling}` is not declared"), help)
}
