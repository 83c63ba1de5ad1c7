//! `not`, `and` and `or`, for a book that lacks them or evaluates other operands than the source.

use denote_dialect::Operator;
use denote_dialect::common::{Expression, Inexpressible, Statement, Term, each_part, infix, without_parentheses};
use denote_kernel::Relation;

use super::Lowering;
use crate::supply::{assign, choose, equals, integer, operation, relation, when};

impl Lowering<'_> {
    pub(super) fn negation(&mut self, test: Expression) -> Term {
        match test.kind {
            Term::Truth(truth) => Term::Truth(!truth),
            _ if self.target.has(Operator::Not) => Term::Prefix(Operator::Not, Box::new(test)),
            Term::Infix(Operator::Compare(relation), left, right) => {
                self.note("there is no `not`, so the comparison is reversed");
                Term::Infix(Operator::Compare(relation.opposite()), left, right)
            }
            _ => relation(test, Relation::Equal, integer(0)).kind,
        }
    }

    /// With `lazy`, the right operand is evaluated only if it decides the result.
    pub(super) fn connective(
        &mut self,
        operator: Operator,
        lazy: bool,
        [left, right]: [&Expression; 2],
        before: &mut Vec<Statement>,
    ) -> Result<Term, Inexpressible> {
        let (has_it, skips) = (self.target.has(operator), self.to.lazy_connectives);
        let adds_up = !has_it && self.to.truth.is_numeric();
        // Whether an operand is evaluated shows only if it fails.
        let shows = self.can_fail(right);
        let must_skip = lazy && shows;
        let (a, mut before_b) = (self.condition(left, before)?, Vec::new());
        let mut b = self.condition(right, if must_skip { &mut before_b } else { before })?;

        if !must_skip {
            if shows && if has_it { skips } else { !adds_up } {
                self.note("the source evaluates both operands of a connective, so the right one is tested first");
                b = equals(self.record(b, before), 1);
            }
            if has_it {
                return Ok(infix(operator, a, b));
            }
            if adds_up {
                self.note("there are no connectives, but a comparison is 1 or 0, so `and` is `*` and `or` is `+`");
                return Ok(match operator {
                    Operator::And => infix(Operator::Multiply, a, b),
                    _ => relation(operation(a, Operator::Add, b), Relation::Greater, integer(0)).kind,
                });
            }
        } else if has_it && skips && before_b.is_empty() {
            return Ok(infix(operator, a, b));
        }

        self.note("`and` and `or` become one `if` inside another");
        let variable = self.fresh("test");
        let holds = || vec![assign(variable, integer(1))];
        before_b.push(when(b, holds()));
        before.push(assign(variable, integer(0)));
        before.push(if operator == Operator::And { when(a, before_b) } else { choose(a, holds(), before_b) });
        Ok(equals(variable, 1).kind)
    }

    fn can_fail(&self, expression: &Expression) -> bool {
        let mut can = false;
        each_part(expression, &mut |part| match &part.kind {
            Term::Infix(Operator::Divide | Operator::Remainder, _, divisor) => {
                can |= !matches!(&without_parentheses(divisor).kind, Term::Integer(n) if !n.is_zero());
            }
            Term::Variable(_) => can |= !self.always_set,
            _ => {}
        });
        can
    }
}
