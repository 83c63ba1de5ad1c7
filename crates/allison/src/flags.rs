//! Finds conditions that may be a number other than 0 or 1. In C such a number is true, and here it is false.

use std::collections::{HashMap, HashSet};

use denote_dialect::MAX_WARNINGS;
use denote_kernel::{Diagnostic, Int, Name, Span};

use crate::ast::{Exp, Expression, Op};

/// A variable, by the id of its binding.
type Variable = u32;

/// A flag is a variable that is only ever assigned 0 or 1.
#[derive(Default)]
pub struct Flags {
    /// Variables that are assigned something that may be another number.
    numbers: Vec<Variable>,
    /// The variables that are flags only if this one is.
    dependents: HashMap<Variable, Vec<Variable>>,
    /// Each condition, with the variables that must be flags for it to be 0 or 1, if that is enough.
    conditions: Vec<(Span, Option<Vec<Variable>>)>,
}

impl Flags {
    pub fn assigned(&mut self, target: Variable, exp: &Expression, variable: impl FnMut(Name) -> Option<Variable>) {
        match needed_flags(exp, variable) {
            Some(needed) => needed.into_iter().for_each(|flag| self.dependents.entry(flag).or_default().push(target)),
            None => self.numbers.push(target),
        }
    }

    pub fn tested(&mut self, exp: &Expression, variable: impl FnMut(Name) -> Option<Variable>) {
        self.conditions.push((exp.span, needed_flags(exp, variable)));
    }

    pub fn warnings(mut self) -> impl Iterator<Item = Diagnostic> {
        let mut numbers = HashSet::new();
        while let Some(number) = self.numbers.pop() {
            numbers.insert(number);
            self.numbers.extend(self.dependents.remove(&number).unwrap_or_default());
        }
        let is_number = move |(_, needed): &(Span, Option<Vec<Variable>>)| {
            needed.as_ref().is_none_or(|needed| needed.iter().any(|variable| numbers.contains(variable)))
        };
        self.conditions.into_iter().filter(is_number).take(MAX_WARNINGS).map(|(span, _)| {
            Diagnostic::warning("only-one-is-true", "this condition is a number, and only 1 is true in this book")
                .at(span)
                .label("false at 0, and also at 2, 3 or -1")
                .help("to ask whether it is not 0, add `<> 0`; to ask whether it is 1, add `= 1`")
        })
    }
}

fn needed_flags(exp: &Expression, mut variable: impl FnMut(Name) -> Option<Variable>) -> Option<Vec<Variable>> {
    let mut needed = Vec::new();
    // A name that is no variable has a warning of its own.
    is_zero_or_one(exp, &mut |name| needed.extend(variable(name))).then_some(needed)
}

/// Whether the value is 0 or 1, if that is so of each name that is passed to `assume`.
fn is_zero_or_one(exp: &Expression, assume: &mut dyn FnMut(Name)) -> bool {
    let is = |exp: &Expression, n: i64| matches!(&exp.kind, Exp::Integer(value) if *value == Int::from(n));
    match &exp.kind {
        Exp::Parentheses(inner) => is_zero_or_one(inner, assume),
        Exp::Ident(name) => {
            assume(*name);
            true
        }
        Exp::Integer(_) => is(exp, 0) || is(exp, 1),
        Exp::Binary(Op::Compare(_), ..) => true,
        Exp::Binary(Op::Times, a, b) => is_zero_or_one(a, assume) && is_zero_or_one(b, assume),
        Exp::Binary(Op::Minus, a, b) => is(a, 1) && is_zero_or_one(b, assume),
        Exp::Binary(Op::Plus, ..) => false,
    }
}
