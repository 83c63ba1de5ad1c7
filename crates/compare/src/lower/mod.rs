//! Makes a program's meaning explicit, so that a book with other conventions gives it the same one.
//!
//! Numbers as conditions get explicit tests. What the target lacks or evaluates otherwise is worked out
//! by statements of ours, which stand before the user's statement and leave the value in a variable.

mod connective;
mod division;

use std::collections::HashMap;
use std::rc::Rc;

use denote_dialect::common::{
    Action, Expression, Inexpressible, Program, Statement, Term, Variable, infix, like, without_parentheses,
};
use denote_dialect::{Book, Conventions, Operator, Truth, possibly_unset};
use denote_kernel::{Relation, Settings};

use crate::remedy::Remedies;
use crate::supply::{assign, integer, relation, value_of, when};

/// A change of conventions.
#[derive(Clone, Copy)]
pub struct Passage {
    pub from: Conventions,
    pub to: Conventions,
    pub target: &'static Book,
}

impl Passage {
    pub fn new(source: &Book, target: &'static Book, settings: &Settings) -> Passage {
        Passage { from: (source.conventions)(settings), to: (target.conventions)(settings), target }
    }
}

pub struct Lowered {
    pub program: Program,
    pub notes: Vec<String>,
    /// It has loops of ours, and so takes more steps than the source.
    pub adds_loops: bool,
}

/// With `only`, the phrases that it does not name keep the meaning that the target gives them.
pub fn lower(program: &Program, passage: Passage, only: Option<&Remedies>) -> Result<Lowered, Inexpressible> {
    let Passage { from, to, target } = passage;
    let typed = only.is_some() && to.truth == Truth::Boolean;
    let mut lowering = Lowering {
        from,
        to,
        target,
        only,
        converts: true,
        holds_truth: if typed { program.truth_variables()? } else { Vec::new() },
        always_set: possibly_unset(program).is_empty(),
        names: program.names.clone(),
        ours: HashMap::new(),
        in_use: HashMap::new(),
        notes: Vec::new(),
        long_divisions: 0,
    };
    let body = lowering.statements(&program.body)?;
    let Lowering { names, notes, long_divisions, .. } = lowering;
    Ok(Lowered {
        program: Program::new(names, body),
        notes: notes.into_iter().map(str::to_owned).collect(),
        adds_loops: long_divisions > 0,
    })
}

struct Lowering<'l> {
    from: Conventions,
    to: Conventions,
    target: &'static Book,
    only: Option<&'l Remedies>,
    /// The current statement passes between numbers and truth values as the source does.
    converts: bool,
    /// The variables that stay Boolean. Where all is lowered, there are none.
    holds_truth: Vec<bool>,
    /// No variable is ever read before it has a value.
    always_set: bool,
    names: Vec<Rc<str>>,
    ours: HashMap<(&'static str, usize), Variable>,
    /// How many variables of each name the current statement uses. The next one uses them afresh.
    in_use: HashMap<&'static str, usize>,
    notes: Vec<&'static str>,
    long_divisions: usize,
}

/// An expression that has its value right after the statements that were added to `before`.
type Value = Result<Expression, Inexpressible>;

impl Lowering<'_> {
    fn our_variable(&mut self, name: &'static str, number: usize) -> Variable {
        *self.ours.entry((name, number)).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() as Variable - 1
        })
    }

    /// A variable that keeps its value until the user's statement has used it.
    fn fresh(&mut self, name: &'static str) -> Variable {
        let number = *self.in_use.entry(name).and_modify(|count| *count += 1).or_default();
        self.our_variable(name, number)
    }

    fn note(&mut self, note: &'static str) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn follows_source(&self, operation: &Expression) -> bool {
        self.only.is_none_or(|remedies| remedies.mends_operation(operation))
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<Vec<Statement>, Inexpressible> {
        let mut all = Vec::new();
        for statement in statements {
            self.in_use.clear();
            self.converts = self.only.is_none_or(|remedies| remedies.mends_truth(statement));
            let mut before = Vec::new();
            let action = match &statement.kind {
                Action::Assign(variable, value) if Term::Variable(*variable).is_truth(&self.holds_truth) => {
                    Action::Assign(*variable, self.condition(value, &mut before)?)
                }
                Action::Assign(variable, value) => Action::Assign(*variable, self.number(value, &mut before)?),
                Action::Read(variable) => Action::Read(*variable),
                Action::Write(value) => Action::Write(self.number(value, &mut before)?),
                Action::If(test, yes, no) => {
                    Action::If(self.condition(test, &mut before)?, self.statements(yes)?, self.statements(no)?)
                }
                Action::While(test, body) => {
                    let (test, mut body) = (self.condition(test, &mut before)?, self.statements(body)?);
                    body.extend_from_slice(&before);
                    Action::While(test, body)
                }
            };
            all.append(&mut before);
            all.push(like(statement, action));
        }
        Ok(all)
    }

    fn number(&mut self, expression: &Expression, before: &mut Vec<Statement>) -> Value {
        let value = self.value(expression, before)?;
        if !self.converts || self.to.truth.is_numeric() || !expression.kind.is_truth(&self.holds_truth) {
            return Ok(value);
        }
        Ok(like(without_parentheses(expression), value_of(self.record(value, before)).kind))
    }

    /// Where truth values are numbers, it is 1 or 0.
    fn condition(&mut self, expression: &Expression, before: &mut Vec<Statement>) -> Value {
        if !self.converts {
            return self.value(expression, before);
        }
        let value = self.value(without_parentheses(expression), before)?;
        Ok(match self.from.truth {
            _ if expression.kind.is_truth(&self.holds_truth) => value,
            Truth::OnlyOne => relation(value, Relation::Equal, integer(1)),
            _ => relation(value, Relation::NotEqual, integer(0)),
        })
    }

    /// A number or a truth value, whichever `expression` is.
    fn value(&mut self, expression: &Expression, before: &mut Vec<Statement>) -> Value {
        let term = match &expression.kind {
            Term::Parentheses(inner) => Term::Parentheses(Box::new(self.value(inner, before)?)),
            Term::Prefix(Operator::Not, operand) => self.condition(operand, before).map(|test| self.negation(test))?,
            Term::Prefix(operator, operand) => Term::Prefix(*operator, Box::new(self.number(operand, before)?)),
            Term::Infix(connective @ (Operator::And | Operator::Or), left, right) => {
                let lazy = if self.follows_source(expression) { self.from } else { self.to }.lazy_connectives;
                self.connective(*connective, lazy, [left, right], before)?
            }
            Term::Infix(operator @ (Operator::Divide | Operator::Remainder), left, right)
                if self.to.division != self.from.division && self.follows_source(expression) =>
            {
                self.division(expression, *operator, [left, right], before)?
            }
            Term::Infix(operator, left, right) => {
                infix(*operator, self.number(left, before)?, self.number(right, before)?)
            }
            leaf => leaf.clone(),
        };
        Ok(like(expression, term))
    }

    /// A variable that is 1 if `test` holds, and 0 if not.
    fn record(&mut self, test: Expression, before: &mut Vec<Statement>) -> Variable {
        let variable = self.fresh("test");
        before.extend([assign(variable, integer(0)), when(test, vec![assign(variable, integer(1))])]);
        variable
    }
}
