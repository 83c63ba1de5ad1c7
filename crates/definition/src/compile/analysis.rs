//! What can be told of each term alone: its free variables, and whether it needs a call.

use super::code::{Code, Id, Op, Operator, Slot, Slots};
use crate::{Checked, mistake};

impl Code {
    /// Finds each term's free variables, whether it is quick, and what each λ captures. `where` may make them circular.
    pub(super) fn analyse(&mut self, terms: std::ops::Range<Id>) -> Checked<()> {
        let cycles = self.cycles(terms.clone(), |id| !matches!(self.term(id).op, Op::Lambda(_)));
        let bindings =
            cycles.iter().flatten().map(|&id| self.term(id)).filter(|term| matches!(term.op, Op::Shared(..)));
        if let Some(circular) = bindings.min_by_key(|term| term.span.start) {
            let help = "a value can be recursive only through a function or a part that is delayed; for a new value, take a new name such as `s′`";
            return Err(mistake(circular.span, "this is defined by itself").help(help).into());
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
                let is_delay = self.lambdas[lambda as usize].parameters.is_empty();
                let held = self.term(id).free | if is_delay { self.shared_with(id) } else { 0 };
                self.lambdas[lambda as usize].captured =
                    (1..Slots::BITS as Slot).filter(|slot| held >> slot & 1 == 1).collect();
            }
        }
        Ok(())
    }

    /// A function that needs a parameter's value before all else may as well have it first. A loop then turns on states
    /// that can be shown and compared, and not on terms that are still delayed.
    pub(super) fn find_needs(&mut self, has_strict_error: bool) {
        let lambdas = self.lambdas.iter().map(|own| (own.equation as usize, &own.parameters, own.body));
        let functions = self.equations.iter().enumerate().map(|(index, own)| (index, &own.parameters, own.body));
        let needs = |(index, parameters, body): (usize, &Vec<super::code::Pattern>, Id)| {
            (index, self.first_needed(body, has_strict_error) & parameters.iter().fold(0, |all, own| all | own.binds()))
        };
        for (index, slots) in Vec::from_iter(lambdas.chain(functions).map(needs)) {
            self.equations[index].plain |= slots;
        }
    }

    fn first_needed(&self, mut id: Id, has_strict_error: bool) -> Slots {
        let mut slots = 0;
        loop {
            id = match &self.term(id).op {
                Op::Slot(slot) => return slots | 1 << slot,
                // These can catch the error, which as an argument that is needed would be the result.
                Op::Let(..) | Op::Match(..) | Op::Make(Operator::IsError, _) if has_strict_error => return slots,
                Op::Shared(_, first)
                | Op::Tag(_, first)
                | Op::If([first, ..], _)
                | Op::Let(_, first, _)
                | Op::Match(first, ..) => *first,
                Op::Make(_, operands) => {
                    let is_immediate = |own: &&Id| {
                        matches!(
                            self.term(**own).op,
                            Op::Slot(_) | Op::Held(_) | Op::Body(_) | Op::Lexeme(_) | Op::Literal(_)
                        )
                    };
                    let immediate = operands.iter().take_while(is_immediate);
                    slots |= immediate
                        .clone()
                        .filter(|&&own| matches!(self.term(own).op, Op::Slot(_)))
                        .fold(0, |all, &own| all | self.term(own).free);
                    let Some(&next) = operands.get(immediate.count()) else { return slots };
                    next
                }
                _ => return slots,
            };
        }
    }

    /// The shared terms in a delayed one whose values may be known already, so that it need not find them again.
    fn shared_with(&self, delayed: Id) -> Slots {
        let (mut slots, mut pending, mut seen) = (0, self.parts(delayed), std::collections::HashSet::new());
        while let Some(id) = pending.pop() {
            match self.term(id).op {
                _ if !seen.insert(id) => continue,
                Op::Shared(slot, _) if self.term(id).free & !self.term(delayed).free == 0 => slots |= 1 << slot,
                _ => {}
            }
            pending.extend(self.parts(id));
        }
        slots
    }

    fn free_in(&self, id: Id) -> Slots {
        let free = |id: Id| self.term(id).free;
        match &self.term(id).op {
            Op::Slot(slot) | Op::Held(slot) | Op::Lexeme(slot) | Op::Body(slot) => 1 << slot,
            Op::Let(pattern, value, body) => free(*value) | (free(*body) & !pattern.binds()),
            Op::Match(tested, arms, _) => {
                arms.iter().fold(free(*tested), |all, (pattern, arm)| all | (free(*arm) & !pattern.binds()))
            }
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
            Op::If(..) | Op::Let(..) | Op::Tag(..) | Op::Match(..) => false,
            _ => true,
        };
        itself && self.parts(id).into_iter().all(|part| self.term(part).quick)
    }
}
