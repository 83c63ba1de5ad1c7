//! Phrases that are ours and not the user's.

use denote_dialect::Operator;
use denote_dialect::common::{Action, Expression, Statement, Term, Variable, infix, supplied};
use denote_kernel::{Int, Relation};

pub fn integer(n: i64) -> Expression {
    supplied(Term::Integer(Int::from(n)))
}

pub fn value_of(variable: Variable) -> Expression {
    supplied(Term::Variable(variable))
}

pub fn operation(left: Expression, operator: Operator, right: Expression) -> Expression {
    supplied(infix(operator, left, right))
}

pub fn relation(left: Expression, relation: Relation, right: Expression) -> Expression {
    operation(left, Operator::Compare(relation), right)
}

pub fn equals(variable: Variable, n: i64) -> Expression {
    relation(value_of(variable), Relation::Equal, integer(n))
}

pub fn negated(variable: Variable) -> Expression {
    operation(integer(0), Operator::Subtract, value_of(variable))
}

pub fn assign(variable: Variable, value: Expression) -> Statement {
    supplied(Action::Assign(variable, value))
}

pub fn choose(test: Expression, yes: Vec<Statement>, no: Vec<Statement>) -> Statement {
    supplied(Action::If(test, yes, no))
}

pub fn when(test: Expression, yes: Vec<Statement>) -> Statement {
    choose(test, yes, Vec::new())
}
