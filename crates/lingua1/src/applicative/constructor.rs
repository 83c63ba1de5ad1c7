//! Makes the denotation of one phrase from an operation. Operands are evaluated first, from left to right.

use denote_kernel::{Arithmetic, Builder, Halt, Rule, Site};

use super::denotation::Ded;
use super::edit::Editing;
use super::operation::At;
use crate::ast::Expression;
use crate::data::{Datum, Quick, on_small};
use crate::rules;
use crate::state::Scope;

#[derive(Clone, Copy)]
pub struct Constructor<'c, 'b> {
    pub b: &'c Builder<'b>,
    pub phrase: &'c Expression,
}

type Operation = dyn Fn(At, &Datum, &Datum) -> Result<Datum, Halt>;

/// Finishes `operation`, where the left operand has given `x`, and the right one `y` if it has been asked.
#[cold]
#[inline(never)]
fn slowly(
    site: &Site,
    operation: &Operation,
    (a, x): (&Ded, Quick),
    (b, y): (&Ded, Option<Quick>),
    scope: Scope,
) -> Quick {
    let result = a.resolve(x, scope).and_then(|a| {
        let b = b.resolve(y.unwrap_or_else(|| b.quick(scope)), scope)?;
        operation(At(scope.sta, site), &a, &b)
    });
    scope.sta.spill(result)
}

impl At<'_, '_> {
    /// The operand's value, which must be a Boolean.
    #[inline(always)]
    pub fn test(self, operand: &Ded, scope: Scope) -> Result<bool, Halt> {
        match operand.quick(scope) {
            Quick::True => Ok(true),
            Quick::False => Ok(false),
            other => self.truth(&*operand.resolve(other, scope)?),
        }
    }
}

impl Constructor<'_, '_> {
    pub fn rule(self, rule: &'static Rule, denotation: impl FnOnce(Site) -> Ded) -> Ded {
        denotation(rule.at(self.phrase)).by(self.b, rule.at(self.phrase))
    }

    pub fn constant(self, datum: Datum) -> Ded {
        if datum.weight() > self.b.settings.limits.elements {
            return self.function(&rules::CONSTANT, move |at, _| at.allow(datum.weight()).map(|_| datum.clone()));
        }
        self.rule(&rules::CONSTANT, |_| if let Datum::Small(n) = datum { Ded::Small(n) } else { Ded::Constant(datum) })
    }

    pub fn function(self, rule: &'static Rule, function: impl Fn(At, Scope) -> Result<Datum, Halt> + 'static) -> Ded {
        self.rule(rule, |site| Ded::new(move |scope| function(At(scope.sta, &site), scope)))
    }

    /// A function whose result is a Boolean.
    pub fn test(self, rule: &'static Rule, test: impl Fn(At, Scope) -> Result<bool, Halt> + 'static) -> Ded {
        self.rule(rule, |site| {
            Ded::Code(Box::new(move |scope| match test(At(scope.sta, &site), scope) {
                Ok(truth) => Quick::truth(truth),
                Err(halt) => scope.sta.spill(Err(halt)),
            }))
        })
    }

    pub fn unary(
        self,
        rule: &'static Rule,
        a: Ded,
        operation: impl Fn(At, &Datum) -> Result<Datum, Halt> + 'static,
    ) -> Ded {
        self.function(rule, move |at, scope| match a.peek(scope) {
            Some(datum) => operation(at, datum),
            None => operation(at, &a.evaluate(scope)?),
        })
    }

    pub fn binary(
        self,
        rule: &'static Rule,
        a: Ded,
        b: Ded,
        operation: impl Fn(At, &Datum, &Datum) -> Result<Datum, Halt> + 'static,
    ) -> Ded {
        self.function(rule, move |at, scope| operation(at, &*a.read(scope)?, &*b.read(scope)?))
    }

    /// `operation`, which on two small numbers is `small` wherever that gives a result.
    pub fn numeric(
        self,
        rule: &'static Rule,
        (a, b): (Ded, Ded),
        small: impl Fn(i64, i64) -> Option<Quick> + 'static,
        operation: impl Fn(At, &Datum, &Datum) -> Result<Datum, Halt> + 'static,
    ) -> Ded {
        self.rule(rule, |site| {
            Ded::Code(Box::new(move |scope| {
                let left = a.quick(scope);
                let Quick::Small(x) = left else { return slowly(&site, &operation, (&a, left), (&b, None), scope) };
                let right = b.quick(scope);
                if let Quick::Small(y) = right
                    && let Some(result) = small(x, y)
                {
                    return result;
                }
                slowly(&site, &operation, (&a, left), (&b, Some(right)), scope)
            }))
        })
    }

    /// `op` is a function, so that each operator gets code of its own.
    pub fn arithmetic(
        self,
        rule: &'static Rule,
        operands: (Ded, Ded),
        op: impl Fn() -> Arithmetic + Copy + 'static,
    ) -> Ded {
        self.numeric(
            rule,
            operands,
            move |x, y| on_small(op(), x, y).map(Quick::Small),
            move |at, a, b| at.arithmetic(op(), a, b),
        )
    }

    /// The element of an array, which is not copied on the way if it is a variable's.
    pub fn element(self, rule: &'static Rule, array: Ded, index: Ded) -> Ded {
        let operation = |at: At, array: &Datum, index: &Datum| at.element(array, index);
        self.rule(rule, |site| {
            Ded::Code(Box::new(move |scope| {
                let Some(Datum::Array(all)) = array.peek(scope) else {
                    return slowly(&site, &operation, (&array, array.quick(scope)), (&index, None), scope);
                };
                let at = index.quick(scope);
                if let Quick::Small(n) = at
                    && let Some(position) = all.position(n)
                    && let found @ (Quick::Small(_) | Quick::True | Quick::False) = Quick::of(all.items.get(position))
                {
                    return found;
                }
                slowly(&site, &operation, (&array, Quick::Other), (&index, Some(at)), scope)
            }))
        })
    }

    pub fn edit<const N: usize>(
        self,
        rule: &'static Rule,
        subject: Ded,
        others: [Ded; N],
        quickly: impl Fn(&mut Datum, [Quick; N], usize) -> Option<()> + 'static,
        change: impl Fn(At, &mut Datum, [Datum; N]) -> Result<(), Halt> + 'static,
    ) -> Ded {
        // Only `push` names its subject last.
        let subject_first = rule.id != rules::PUSH.id;
        self.rule(rule, |site| Ded::Edit(Box::new(Editing { site, subject, others, subject_first, change, quickly })))
    }
}
