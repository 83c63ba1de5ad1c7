//! What can be told from the compiled equations: free variables, which functions are for statements, and loops.

use fixedbitset::FixedBitSet;

use super::builtin::Builtin;
use super::code::{Code, Equation, Id, Literal, MAX_DIRECT_ARGUMENTS, Op, Operator, Pattern, Slot, Slots};
use crate::grammar::Grammar;
use crate::{Checked, mistake};

impl Code {
    /// Finds each term's free variables, and whether it needs a call. `where` may make these circular.
    pub(super) fn analyse(&mut self, terms: std::ops::Range<Id>) -> Checked<()> {
        if let Some(circular) =
            terms.clone().find(|&id| matches!(self.term(id).op, Op::Shared(..)) && self.reaches(id, id, false))
        {
            let help = "only a function may be recursive; for a new value, take a new name such as `s′`";
            return Err(mistake(self.term(circular).span, "this is defined by itself").help(help).into());
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in terms.clone() {
                let found = (self.free_in(id), self.is_quick(id));
                let term = &mut self.terms[id as usize];
                changed |= (term.free, term.quick) != found;
                (term.free, term.quick) = found;
            }
        }
        for id in terms {
            if let Op::Lambda(lambda) = self.term(id).op {
                let free = self.term(id).free;
                self.lambdas[lambda as usize].captured =
                    (1..Slots::BITS as Slot).filter(|slot| free >> slot & 1 == 1).collect();
            }
        }
        Ok(())
    }

    fn free_in(&self, id: Id) -> Slots {
        let free = |id: Id| self.term(id).free;
        match &self.term(id).op {
            Op::Slot(slot) | Op::Lexeme(slot) | Op::Body(slot) => 1 << slot,
            Op::Let(pattern, value, body) => free(*value) | (free(*body) & !pattern.binds()),
            Op::Lambda(lambda) => {
                let lambda = &self.lambdas[*lambda as usize];
                lambda.parameters.iter().fold(free(lambda.body), |free, parameter| free & !parameter.binds())
            }
            _ => self.parts(id).into_iter().fold(0, |all, part| all | free(part)),
        }
    }

    fn is_quick(&self, id: Id) -> bool {
        let itself = match &self.term(id).op {
            Op::Lambda(_) => return true,
            Op::Make(Operator::Call(function), given) => given.len() < self.functions[*function as usize].needs,
            // It is quick if the function turns out to be a table.
            Op::Make(Operator::Apply, operands) => operands.len() == 2,
            Op::If(..) | Op::Let(..) | Op::Tag(..) => false,
            _ => true,
        };
        itself && self.parts(id).into_iter().all(|part| self.term(part).quick)
    }

    /// Every term starts as direct, and those that depend on one that is not are struck out.
    pub(super) fn find_direct(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let functions = Vec::from_iter((0..self.functions.len() as u32).map(|function| self.is_direct(function)));
            for id in 0..self.terms.len() as Id {
                let itself = match &self.term(id).op {
                    _ if !self.term(id).direct || self.term(id).quick => continue,
                    Op::Make(Operator::Call(function), given) => {
                        functions[*function as usize] && given.len() == self.functions[*function as usize].needs
                    }
                    Op::Make(Operator::Apply, _) => false,
                    _ => true,
                };
                if !itself || !self.parts(id).into_iter().all(|part| self.term(part).direct) {
                    (self.terms[id as usize].direct, changed) = (false, true);
                }
            }
        }
    }

    fn is_direct(&self, function: u32) -> bool {
        let own = &self.functions[function as usize];
        let is_plain = |equation: &Equation| {
            !equation.unfolds
                && !equation.takes_error
                && equation.parameters.len() == own.needs
                && self.term(equation.body).direct
        };
        !own.is_statement
            && (1..=MAX_DIRECT_ARGUMENTS).contains(&own.needs)
            && self.equations_of(function).all(is_plain)
    }

    /// The functions that `start` can lead to, through those that `passes` allows.
    fn reachable(&self, start: impl Iterator<Item = u32>, passes: impl Fn(u32) -> bool) -> FixedBitSet {
        let (mut pending, mut seen) = (Vec::from_iter(start), FixedBitSet::with_capacity(self.functions.len()));
        while let Some(function) = pending.pop() {
            if passes(function) && !seen.put(function as usize) {
                pending.extend(self.equations_of(function).flat_map(|equation| self.calls(equation)));
            }
        }
        seen
    }

    pub fn equations_of(&self, function: u32) -> impl Iterator<Item = &Equation> {
        self.functions[function as usize].equations.iter().map(|&index| &self.equations[index as usize])
    }

    fn uses_fix(&self, equation: &Equation) -> bool {
        equation.terms.clone().any(|id| match self.term(id).op {
            Op::Literal(literal) => self.literals[literal as usize] == Literal::Builtin(Builtin::Fix),
            Op::Make(Operator::Builtin(Builtin::Fix), _) => true,
            _ => false,
        })
    }

    /// Whether `function` only hands on, in at most so many calls, to one that has the statements' equations.
    pub(crate) fn gives_state(&self, function: u32, calls: usize) -> bool {
        let own = &self.functions[function as usize];
        let hands_on = |equation: &Equation| matches!(self.term(equation.body).op, Op::Make(Operator::Call(next), _) if self.gives_state(next, calls - 1));
        // A program's function is for statements too, but has no more equations than a program has forms.
        (own.is_statement && own.equations.len() > 2) || (calls > 0 && self.equations_of(function).all(hands_on))
    }

    /// Marks the functions for statements, each place at which a loop unfolds, and the bodies that count as steps.
    pub(super) fn find_loops(&mut self, meaning: u32, statements: &[usize], grammar: &Grammar) {
        let used = self.reachable(std::iter::once(meaning), |_| true);
        for (index, function) in self.functions.iter_mut().enumerate() {
            function.is_statement = used[index] && function.sorts.iter().any(|sort| statements.contains(sort));
        }
        self.loops = FixedBitSet::with_capacity(grammar.kind_count());
        for index in 0..self.equations.len() {
            let equation = &self.equations[index];
            let Some(Pattern::Phrase(kind, parts)) = equation.parameters.first().cloned() else { continue };
            let body = |part: &Pattern| match *part {
                Pattern::Metavariable(slot, category) if statements.contains(&grammar.sort(category)) => Some(slot),
                _ => None,
            };
            let bodies: Vec<Slot> = parts.iter().filter_map(body).collect();
            if !self.functions[equation.function as usize].is_statement {
                continue;
            }
            let terms = equation.terms.clone();
            let is_general = !bodies.is_empty() && parts.iter().all(|part| matches!(part, Pattern::Metavariable(..)));
            // The first and the last part of a sequence are both statements, and regrouping it is no loop.
            let is_general = is_general && grammar.production(kind).is_some_and(|own| own.written[0].1.is_none());
            let recurs = terms.clone().any(|id| match self.term(id).op {
                Op::Slot(0) => true,
                Op::Make(Operator::Phrase(made), _) => made == kind && is_general,
                _ => false,
            });
            let is_helper = |function: u32| !self.functions[function as usize].is_semantic && !bodies.is_empty();
            let helpers = self.reachable(self.calls(equation), is_helper);
            let calls_itself = |&helper: &u32| {
                is_helper(helper) && self.equations_of(helper).any(|own| self.calls(own).any(|called| called == helper))
            };
            let recursive: Vec<u32> = self.calls(equation).filter(calls_itself).collect();
            let knots: Vec<u32> = terms
                .clone()
                .filter_map(|id| match self.term(id).op {
                    Op::Lambda(lambda)
                        if !bodies.is_empty()
                            && self.reaches(id, id, true)
                            && self.is_outermost_on_cycle(id, terms.clone()) =>
                    {
                        Some(lambda)
                    }
                    _ => None,
                })
                .collect();
            let fixes = self.uses_fix(equation)
                || helpers.ones().any(|helper| self.equations_of(helper as u32).any(|own| self.uses_fix(own)));
            if !recurs && !fixes && recursive.is_empty() && knots.is_empty() {
                continue;
            }
            self.loops.insert(kind);
            self.equations[index].unfolds = recurs;
            if !recurs && !fixes {
                knots.into_iter().for_each(|lambda| self.lambdas[lambda as usize].unfolds = true);
                for own in recursive.into_iter().flat_map(|helper| self.functions[helper as usize].equations.clone()) {
                    self.equations[own as usize].unfolds = true;
                }
            }
            for id in terms {
                if let Op::Slot(slot) = self.term(id).op
                    && bodies.contains(&slot)
                {
                    self.terms[id as usize].op = Op::Body(slot);
                }
            }
        }
    }

    /// Of the λs that lead to each other, one counts the unfoldings: the first in the text.
    fn is_outermost_on_cycle(&self, id: Id, mut terms: std::ops::Range<Id>) -> bool {
        !terms.any(|other| {
            matches!(self.term(other).op, Op::Lambda(_))
                && self.term(other).span.start < self.term(id).span.start
                && self.reaches(other, id, true)
                && self.reaches(id, other, true)
        })
    }
}
