//! The tree that every dialect translates to and from. It has no semantics: only books do.

use std::rc::Rc;

use denote_kernel::{Int, Name, Phrase, Span};

use crate::{Operator, Texts};

/// An index into [`Program::names`].
pub type Variable = u32;
/// Spans are in the user's source. A phrase that we supply has an empty one.
pub type Statement = Phrase<Action>;
pub type Expression = Phrase<Term>;

#[derive(Clone, Debug)]
pub struct Program {
    pub names: Vec<Rc<str>>,
    pub body: Vec<Statement>,
    /// The tree has only numbers to write, so the texts that the source prints stand beside it.
    pub texts: Texts,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assign(Variable, Expression),
    Read(Variable),
    Write(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    While(Expression, Vec<Statement>),
}

#[derive(Clone, Debug)]
pub enum Term {
    Integer(Int),
    Truth(bool),
    Variable(Variable),
    /// Parentheses that the user wrote.
    Parentheses(Box<Expression>),
    Prefix(Operator, Box<Expression>),
    Infix(Operator, Box<Expression>, Box<Expression>),
}

/// A construct that cannot be said, and where it stands in the user's source.
#[derive(Clone, Debug)]
pub struct Inexpressible {
    pub construct: String,
    pub span: Span,
}

impl Inexpressible {
    pub fn new<K>(construct: impl Into<String>, phrase: &Phrase<K>) -> Inexpressible {
        Inexpressible { construct: construct.into(), span: phrase.focus }
    }
}

/// `kind`, standing where `phrase` stands.
pub fn like<K, L>(phrase: &Phrase<K>, kind: L) -> Phrase<L> {
    Phrase { kind, span: phrase.span, focus: phrase.focus }
}

/// A phrase that is ours and not the user's.
pub fn supplied<K>(kind: K) -> Phrase<K> {
    Phrase { kind, span: Span::default(), focus: Span::default() }
}

pub fn variable(name: Name) -> Expression {
    Phrase { kind: Term::Variable(name.id), span: name.span, focus: name.span }
}

pub fn infix(operator: Operator, left: Expression, right: Expression) -> Term {
    Term::Infix(operator, Box::new(left), Box::new(right))
}

pub fn without_parentheses(mut expression: &Expression) -> &Expression {
    while let Term::Parentheses(inner) = &expression.kind {
        expression = inner;
    }
    expression
}

/// Visits every statement, outer ones first.
pub fn each_statement<'s>(statements: &'s [Statement], visit: &mut dyn FnMut(&'s Statement)) {
    for statement in statements {
        visit(statement);
        match &statement.kind {
            Action::If(_, yes, no) => {
                each_statement(yes, visit);
                each_statement(no, visit);
            }
            Action::While(_, body) => each_statement(body, visit),
            _ => {}
        }
    }
}

/// Visits an expression and its parts, from left to right.
pub fn each_part<'e>(expression: &'e Expression, visit: &mut dyn FnMut(&'e Expression)) {
    visit(expression);
    match &expression.kind {
        Term::Parentheses(operand) | Term::Prefix(_, operand) => each_part(operand, visit),
        Term::Infix(_, left, right) => {
            each_part(left, visit);
            each_part(right, visit);
        }
        _ => {}
    }
}

impl Action {
    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Action::Assign(_, e) | Action::Write(e) | Action::If(e, ..) | Action::While(e, _) => Some(e),
            Action::Read(_) => None,
        }
    }
}

impl Term {
    /// Whether it is a truth value, where `holds_truth` tells which variables hold one.
    pub fn is_truth(&self, holds_truth: &[bool]) -> bool {
        match self {
            Term::Integer(_) => false,
            Term::Truth(_) => true,
            Term::Variable(variable) => holds_truth.get(*variable as usize) == Some(&true),
            Term::Parentheses(inner) => inner.kind.is_truth(holds_truth),
            Term::Prefix(operator, _) | Term::Infix(operator, ..) => operator.gives_truth(),
        }
    }
}

impl Program {
    pub fn new(names: Vec<Rc<str>>, body: Vec<Statement>) -> Program {
        Program { names, body, texts: Texts::default() }
    }

    pub fn first(&self, is: impl Fn(&Action) -> bool) -> Option<&Statement> {
        let mut found = None;
        each_statement(&self.body, &mut |statement| found = found.or(is(&statement.kind).then_some(statement)));
        found
    }

    pub fn reads(&self) -> bool {
        self.first(|action| matches!(action, Action::Read(_))).is_some()
    }

    pub fn writes(&self) -> bool {
        self.first(|action| matches!(action, Action::Write(_))).is_some()
    }

    /// Which variables are given truth values, or the assignment that mixes the two sorts.
    pub fn truth_variables(&self) -> Result<Vec<bool>, Inexpressible> {
        let (mut holds_truth, mut known) = (vec![false; self.names.len()], vec![false; self.names.len()]);
        let mut mixed = None;
        each_statement(&self.body, &mut |statement| {
            let (variable, truth) = match &statement.kind {
                Action::Assign(variable, value) => (*variable as usize, value.kind.is_truth(&holds_truth)),
                Action::Read(variable) => (*variable as usize, false),
                _ => return,
            };
            if known[variable] && holds_truth[variable] != truth {
                mixed.get_or_insert_with(|| {
                    Inexpressible::new("a variable that holds both numbers and truth values", statement)
                });
            }
            (known[variable], holds_truth[variable]) = (true, truth);
        });
        mixed.map_or(Ok(holds_truth), Err)
    }
}
