//! Fits a common tree to what a book has, construct for construct, or finds the construct it lacks.

use denote_dialect::common::{Action, Expression, Inexpressible, Program, Statement, Term, infix, like};
use denote_dialect::{Book, Operator, Truth};
use denote_kernel::Relation;

use crate::supply::integer;

pub struct Fitting {
    pub book: &'static Book,
    pub truth: Truth,
    pub notes: Vec<String>,
}

impl Fitting {
    pub fn program(&mut self, program: &Program) -> Result<Program, Inexpressible> {
        Ok(Program::new(program.names.clone(), self.statements(&program.body)?))
    }

    fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<Vec<Statement>, Inexpressible> {
        let mut fitted = Vec::new();
        for statement in statements {
            let action = match &statement.kind {
                Action::Assign(variable, value) => Action::Assign(*variable, self.part(value, false)?),
                Action::Read(variable) => Action::Read(*variable),
                Action::Write(value) => Action::Write(self.part(value, false)?),
                Action::If(test, yes, no) => {
                    Action::If(self.part(test, true)?, self.statements(yes)?, self.statements(no)?)
                }
                Action::While(test, body) => Action::While(self.part(test, true)?, self.statements(body)?),
            };
            fitted.push(like(statement, action));
        }
        Ok(fitted)
    }

    fn part(&mut self, expression: &Expression, as_condition: bool) -> Result<Expression, Inexpressible> {
        if let Some(construct) = self.lacking(&expression.kind, as_condition) {
            return Err(Inexpressible::new(construct, expression));
        }
        let term = match &expression.kind {
            &Term::Truth(truth) if self.truth.is_numeric() => {
                self.note("`true` and `false` are written 1 and 0");
                integer(truth.into()).kind
            }
            &Term::Truth(truth) if !self.book.vocabulary.keywords.contains(&"true") => {
                self.note("`true` and `false` are written as comparisons");
                infix(Operator::Compare(Relation::Equal), integer(truth.into()), integer(1))
            }
            Term::Prefix(Operator::Negate, operand) if !self.book.has(Operator::Negate) => {
                self.note("there is no unary minus, so `-x` is written `0 - x`");
                infix(Operator::Subtract, integer(0), self.part(operand, false)?)
            }
            Term::Parentheses(inner) => Term::Parentheses(Box::new(self.part(inner, as_condition)?)),
            Term::Prefix(operator, operand) => {
                Term::Prefix(*operator, Box::new(self.part(operand, operator.takes_truth())?))
            }
            Term::Infix(operator, left, right) => {
                infix(*operator, self.part(left, operator.takes_truth())?, self.part(right, operator.takes_truth())?)
            }
            leaf => leaf.clone(),
        };
        Ok(like(expression, term))
    }

    fn lacking(&self, term: &Term, as_condition: bool) -> Option<&'static str> {
        match term {
            Term::Parentheses(_) => None,
            Term::Prefix(operator, _) | Term::Infix(operator, ..)
                if *operator != Operator::Negate && !self.book.has(*operator) =>
            {
                Some(match operator {
                    Operator::Divide => "division",
                    Operator::Remainder => "the remainder of a division",
                    Operator::And => "the connective `and`",
                    Operator::Or => "the connective `or`",
                    Operator::Not => "the connective `not`",
                    _ => "this operator",
                })
            }
            _ if self.truth != Truth::ConditionsOnly || term.is_truth(&[]) == as_condition => None,
            Term::Variable(_) => Some("a variable as a condition"),
            _ if as_condition => Some("a number as a condition"),
            _ => Some("a truth value as a number"),
        }
    }
}
