//! Makes one term of those that are the same, so that an application that occurs twice is evaluated once.
//!
//! Books repeat one freely, and each repeat could double a run. It copies each equation from its right side down, which
//! also leaves out what checking has replaced.

use std::collections::HashMap;

use super::code::{Code, Id, Lambda, Op, Operator, Slot, Slots, Term};
use crate::{Checked, all_of, mistake};

struct Copier<'c> {
    code: &'c mut Code,
    old: &'c [Term],
    equation: u32,
    /// The copies of the `where` bindings, which may be circular.
    bindings: HashMap<Id, Id>,
    known: HashMap<Op, Id>,
}

impl Code {
    pub(super) fn share(&mut self) -> Checked<()> {
        let (old, lambdas) = (std::mem::take(&mut self.terms), std::mem::take(&mut self.lambdas));
        let copies = (0..self.equations.len()).map(|index| {
            let (first, body) = (self.terms.len() as Id, self.equations[index].body);
            let mut copier = Copier {
                code: self,
                old: &old,
                equation: index as u32,
                bindings: HashMap::new(),
                known: HashMap::new(),
            };
            let body = copier.copy(body, &lambdas)?;
            let terms = first..self.terms.len() as Id;
            (self.equations[index].body, self.equations[index].terms) = (body, terms.clone());
            self.analyse(terms)
        });
        all_of(copies).map(drop)
    }
}

impl Copier<'_> {
    fn push(&mut self, op: Op, like: &Term) -> Id {
        let id = self.code.add_term(op, like.span, self.equation);
        self.code.terms[id as usize].domain = like.domain;
        id
    }

    fn lambda(&mut self, lambda: Lambda) -> Op {
        self.code.lambdas.push(lambda);
        Op::Lambda(self.code.lambdas.len() as u32 - 1)
    }

    fn copy(&mut self, id: Id, lambdas: &[Lambda]) -> Checked<Id> {
        let term = &self.old[id as usize];
        let mut op = term.op.clone();
        match &mut op {
            Op::Use(binding) => return self.copy(*binding, lambdas),
            Op::Shared(slot, inner) => {
                if let Some(&copy) = self.bindings.get(&id) {
                    return Ok(copy);
                }
                let copy = self.push(Op::NoClause, term);
                self.bindings.insert(id, copy);
                self.code.terms[copy as usize].op = Op::Shared(*slot, self.copy(*inner, lambdas)?);
                return Ok(copy);
            }
            Op::Lambda(own) => {
                let Lambda { parameters, body, name, .. } = &lambdas[*own as usize];
                let (parameters, body, name) = (parameters.clone(), self.copy(*body, lambdas)?, name.clone());
                op = self.lambda(Lambda {
                    equation: self.equation,
                    parameters,
                    body,
                    captured: Vec::new(),
                    name,
                    unfolds: false,
                });
            }
            Op::Delay(inner) | Op::Tag(_, inner) => *inner = self.copy(*inner, lambdas)?,
            Op::Make(_, parts) => self.copy_all(parts.iter_mut(), lambdas)?,
            Op::If(parts, _) => self.copy_all(parts.iter_mut(), lambdas)?,
            Op::Let(_, value, body) => self.copy_all([value, body].into_iter(), lambdas)?,
            Op::Match(tested, arms, _) => {
                self.copy_all(std::iter::once(tested).chain(arms.iter_mut().map(|(_, arm)| arm)), lambdas)?
            }
            Op::NoClause => return Ok(self.push(op, term)),
            _ => {}
        }
        self.once(op, term)
    }

    fn copy_all<'p>(&mut self, parts: impl Iterator<Item = &'p mut Id>, lambdas: &[Lambda]) -> Checked<()> {
        for part in parts {
            *part = self.copy(*part, lambdas)?;
        }
        Ok(())
    }

    fn once(&mut self, op: Op, like: &Term) -> Checked<Id> {
        let Some(&id) = self.known.get(&op) else {
            let own = match op {
                Op::Delay(body) => self.lambda(Lambda {
                    equation: self.equation,
                    parameters: Vec::new(),
                    body,
                    captured: Vec::new(),
                    name: None,
                    unfolds: false,
                }),
                _ => op.clone(),
            };
            let id = self.push(own, like);
            self.known.insert(op, id);
            return Ok(id);
        };
        if matches!(self.code.term(id).op, Op::Make(Operator::Call(_) | Operator::Apply, _)) {
            let slots = &mut self.code.equations[self.equation as usize].slots;
            if slots.len() == Slots::BITS as usize {
                return Err(mistake(
                    like.span,
                    format!("this equation is past the limit of {} variables", Slots::BITS),
                )
                .into());
            }
            slots.push(String::new());
            let (slot, inner) = (slots.len() as Slot - 1, self.push(op, like));
            self.code.terms[inner as usize].span = self.code.term(id).span;
            self.code.terms[id as usize].op = Op::Shared(slot, inner);
        }
        Ok(id)
    }
}
