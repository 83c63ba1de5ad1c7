//! Makes a program's meaning explicit, so that a book with other conventions gives it the same one.
//!
//! Numbers as conditions get explicit tests. Truth values that the target cannot hold, and
//! connectives that it lacks or evaluates otherwise, become `if` statements over variables of ours.

use denote_dialect::common::{
    Action, Expression, Inexpressible, Program, Statement, Term, Variable, each_part, infix, like, supplied,
};
use denote_dialect::{Book, Conventions, Division, Operator, Truth, possibly_unset};
use denote_kernel::Relation;

use crate::fit::integer;

pub fn lower(
    program: &Program,
    from: Conventions,
    to: Conventions,
    target: &'static Book,
) -> Result<Program, Inexpressible> {
    let always_set = possibly_unset(program).is_empty();
    let mut lowering = Lowering {
        from,
        to,
        target,
        always_set,
        lowered: Program::new(program.names.clone(), Vec::new()),
        next: 0,
        first: program.names.len() as Variable,
    };
    lowering.lowered.body = lowering.statements(&program.body)?;
    Ok(lowering.lowered)
}

struct Lowering {
    from: Conventions,
    to: Conventions,
    target: &'static Book,
    /// No variable is ever read before it has a value.
    always_set: bool,
    lowered: Program,
    /// Our variables start at `first`, and each statement uses them afresh.
    first: Variable,
    next: Variable,
}

type Lowered = Result<Expression, Inexpressible>;

fn set(variable: Variable, n: i64) -> Statement {
    supplied(Action::Assign(variable, integer(n)))
}

fn compare(relation: Relation, value: Expression, n: i64) -> Expression {
    supplied(infix(Operator::Compare(relation), value, integer(n)))
}

/// `variable := 1` if `test` holds, and 0 if not.
fn record(variable: Variable, test: Expression) -> Statement {
    supplied(Action::If(test, vec![set(variable, 1)], vec![set(variable, 0)]))
}

impl Lowering {
    fn fresh(&mut self) -> Variable {
        self.next += 1;
        if (self.first + self.next) as usize > self.lowered.names.len() {
            self.lowered.names.push("test".into());
        }
        self.first + self.next - 1
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<Vec<Statement>, Inexpressible> {
        let mut all = Vec::new();
        for statement in statements {
            self.next = 0;
            let mut before = Vec::new();
            let action = match &statement.kind {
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

    /// `expression` as a number, which is right after the statements added to `before`.
    fn number(&mut self, expression: &Expression, before: &mut Vec<Statement>) -> Lowered {
        if expression.kind.is_truth(&[]) {
            let test = self.condition(expression, before)?;
            if self.to.truth.is_numeric() {
                return Ok(test);
            }
            let variable = self.fresh();
            before.push(record(variable, test));
            return Ok(supplied(Term::Variable(variable)));
        }
        let term = match &expression.kind {
            Term::Infix(Operator::Divide | Operator::Remainder, ..)
                if self.to.division.is_some_and(|to| Some(to) != self.from.division) =>
            {
                let construct = match self.from.division {
                    Some(Division::Decimal) => "division with a decimal result",
                    Some(Division::Floor) => "division that rounds down",
                    _ => "whole-number division",
                };
                return Err(Inexpressible::new(construct, expression));
            }
            Term::Parentheses(inner) => Term::Parentheses(Box::new(self.number(inner, before)?)),
            Term::Prefix(operator, operand) => Term::Prefix(*operator, Box::new(self.number(operand, before)?)),
            Term::Infix(operator, left, right) => {
                infix(*operator, self.number(left, before)?, self.number(right, before)?)
            }
            leaf => leaf.clone(),
        };
        Ok(like(expression, term))
    }

    /// `expression` as a condition. Where truth values are numbers, it is 1 or 0.
    fn condition(&mut self, expression: &Expression, before: &mut Vec<Statement>) -> Lowered {
        let term = match &expression.kind {
            Term::Parentheses(inner) => return self.condition(inner, before),
            Term::Truth(truth) => Term::Truth(*truth),
            Term::Infix(relation @ Operator::Compare(_), left, right) => {
                infix(*relation, self.number(left, before)?, self.number(right, before)?)
            }
            Term::Prefix(Operator::Not, operand) => self.condition(operand, before).map(|test| self.negation(test))?,
            Term::Infix(connective @ (Operator::And | Operator::Or), left, right) => {
                self.connective(*connective, left, right, before)?
            }
            _ if self.from.truth == Truth::OnlyOne => {
                compare(Relation::Equal, self.number(expression, before)?, 1).kind
            }
            _ => compare(Relation::NotEqual, self.number(expression, before)?, 0).kind,
        };
        Ok(like(expression, term))
    }

    fn negation(&self, test: Expression) -> Term {
        match test.kind {
            Term::Truth(truth) => Term::Truth(!truth),
            Term::Infix(Operator::Compare(relation), left, right) if !self.target.has(Operator::Not) => {
                Term::Infix(Operator::Compare(relation.opposite()), left, right)
            }
            _ => Term::Prefix(Operator::Not, Box::new(test)),
        }
    }

    fn connective(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        before: &mut Vec<Statement>,
    ) -> Result<Term, Inexpressible> {
        let (a, mut before_b) = (self.condition(left, before)?, Vec::new());
        let b = self.condition(right, &mut before_b)?;
        let skipped_alike = self.to.lazy_connectives && before_b.is_empty();
        if self.target.has(operator) && (skipped_alike || !self.from.lazy_connectives || self.cannot_fail(right)) {
            before.append(&mut before_b);
            return Ok(infix(operator, a, b));
        }
        let variable = self.fresh();
        before_b.push(record(variable, b));
        let (yes, no) = if operator == Operator::And {
            (before_b, vec![set(variable, 0)])
        } else {
            (vec![set(variable, 1)], before_b)
        };
        before.push(supplied(Action::If(a, yes, no)));
        Ok(compare(Relation::Equal, supplied(Term::Variable(variable)), 1).kind)
    }

    fn cannot_fail(&self, expression: &Expression) -> bool {
        let mut safe = true;
        each_part(expression, &mut |part| match part.kind {
            Term::Infix(Operator::Divide | Operator::Remainder, ..) => safe = false,
            Term::Variable(_) => safe &= self.always_set,
            _ => {}
        });
        safe
    }
}
