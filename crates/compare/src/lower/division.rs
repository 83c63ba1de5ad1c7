//! Whole-number division and its remainder, for a book that has none or rounds otherwise.

use denote_dialect::Operator::{Add, Divide, Multiply, Subtract};
use denote_dialect::common::{Action, Expression, Inexpressible, Statement, Term, Variable, supplied};
use denote_dialect::{Division, Operator};
use denote_kernel::Relation::{Equal, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use denote_kernel::notation::thousands;

use super::Lowering;
use crate::supply::{assign, integer, negated, operation, relation, value_of, when};

/// Each long division is twenty lines.
const MAX_LONG_DIVISIONS: usize = 10_000;

fn doubled(variable: Variable) -> Statement {
    assign(variable, operation(integer(2), Multiply, value_of(variable)))
}

fn change(variable: Variable, operator: Operator, by: Expression) -> Statement {
    assign(variable, operation(value_of(variable), operator, by))
}

fn without_sign(variable: Variable) -> Statement {
    when(relation(value_of(variable), Less, integer(0)), vec![assign(variable, negated(variable))])
}

impl Lowering<'_> {
    /// Divides the magnitudes, and then gives the quotient the source's sign and rounding.
    pub(super) fn division(
        &mut self,
        phrase: &Expression,
        operator: Operator,
        [left, right]: [&Expression; 2],
        before: &mut Vec<Statement>,
    ) -> Result<Term, Inexpressible> {
        if self.from.division == Some(Division::Decimal) {
            return Err(Inexpressible::new("division with a decimal result", phrase));
        }
        let (a, b) = (self.number(left, before)?, self.number(right, before)?);
        let (a, b) = (self.repeatable(a, "dividend", before), self.repeatable(b, "divisor", before));
        let is_positive = matches!(&b.kind, Term::Integer(n) if !n.is_zero() && !n.is_negative());
        let (rest, unit, quotient) =
            (self.our_variable("rest", 0), self.our_variable("unit", 0), self.fresh("quotient"));

        before.extend([assign(rest, a.clone()), without_sign(rest), assign(unit, b.clone())]);
        before.extend((!is_positive).then(|| without_sign(unit)));
        if matches!(self.to.division, Some(Division::Truncating | Division::Floor)) {
            self.note("division rounds otherwise here, so the magnitudes are divided and the sign is put back");
            before.push(assign(quotient, operation(value_of(rest), Divide, value_of(unit))));
        } else {
            self.long_divisions += 1;
            if self.long_divisions > MAX_LONG_DIVISIONS {
                let construct = format!("more than {} divisions", thousands(MAX_LONG_DIVISIONS as u64));
                return Err(Inexpressible::new(construct, phrase));
            }
            if !is_positive {
                let failure = assign(quotient, self.failure());
                before.push(when(relation(value_of(unit), Equal, integer(0)), vec![failure]));
            }
            before.extend(self.long_division(rest, unit, quotient));
        }

        let product = || operation(value_of(quotient), Multiply, b.clone());
        let mut if_negative = vec![assign(quotient, negated(quotient))];
        if self.from.division == Some(Division::Floor) {
            if_negative
                .push(when(relation(product(), NotEqual, a.clone()), vec![change(quotient, Subtract, integer(1))]));
        }
        let sign = if is_positive { a.clone() } else { operation(a.clone(), Multiply, b.clone()) };
        before.push(when(relation(sign, Less, integer(0)), if_negative));
        if operator == Divide {
            return Ok(Term::Variable(quotient));
        }
        let remainder = self.fresh("remainder");
        before.push(assign(remainder, operation(a, Subtract, product())));
        Ok(Term::Variable(remainder))
    }

    /// `quotient := rest / unit`, for `rest ≥ 0` and `unit > 0`, in two steps for each binary digit of the quotient.
    ///
    /// School division halves the multiple of the divisor on its way down. These books cannot halve, so
    /// the rest is doubled instead.
    fn long_division(&mut self, rest: Variable, unit: Variable, quotient: Variable) -> [Statement; 4] {
        self.note("there is no whole-number division, so two loops do long division in binary");
        let bound = self.our_variable("bound", 0);
        let repeat = |a, holds, b, body| supplied(Action::While(relation(value_of(a), holds, value_of(b)), body));
        let digit = when(
            relation(value_of(rest), GreaterOrEqual, value_of(bound)),
            vec![change(rest, Subtract, value_of(bound)), change(quotient, Add, integer(1))],
        );
        [
            assign(bound, value_of(unit)),
            repeat(bound, LessOrEqual, rest, vec![doubled(bound)]),
            assign(quotient, integer(0)),
            repeat(unit, Less, bound, vec![doubled(unit), doubled(rest), doubled(quotient), digit]),
        ]
    }

    /// `value` in a form that is short enough to be written several times.
    fn repeatable(&mut self, value: Expression, name: &'static str, before: &mut Vec<Statement>) -> Expression {
        match &value.kind {
            Term::Variable(_) => supplied(value.kind),
            Term::Integer(n) if n.small().is_some() => supplied(value.kind),
            _ => {
                let variable = self.our_variable(name, 0);
                before.push(assign(variable, value));
                value_of(variable)
            }
        }
    }

    /// An expression that is an error in the target.
    fn failure(&mut self) -> Expression {
        if self.target.has(Divide) {
            return operation(integer(1), Divide, integer(0));
        }
        self.note("a zero divisor is an error, which is raised by reading a variable that has no value");
        value_of(self.our_variable("division_by_zero", 0))
    }
}
