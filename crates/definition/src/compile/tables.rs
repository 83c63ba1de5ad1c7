//! A constant function, and one that differs from another at one place, become tables.
//!
//! So a state that a book defines in that way does not grow with each assignment, and can be shown and compared.

use std::collections::HashSet;

use denote_books::Format;
use denote_kernel::Relation;

use super::code::{Code, Id, Literal, Op, Operator, Pattern, Slot};
use crate::notation::ast::Choice;

impl Code {
    pub(super) fn make_tables(&mut self, lambdas: &[Id], format: Format) {
        for &id in lambdas {
            let Op::Lambda(lambda) = self.term(id).op else { continue };
            let (parameters, body) = (&self.lambdas[lambda as usize].parameters, self.lambdas[lambda as usize].body);
            let table = match parameters[..] {
                [Pattern::Bind(_) | Pattern::Any] if self.is_constant(body, format) => {
                    Some(Op::Make(Operator::Constantly, Box::new([body])))
                }
                [Pattern::Bind(x)] => {
                    self.by_cases(id, x, body).map(|own| Op::Make(Operator::Update { by_cases: true }, own.into()))
                }
                _ => None,
            };
            if let Some(table) = table {
                self.terms[id as usize].op = table;
            }
        }
    }

    fn is_constant(&self, id: Id, format: Format) -> bool {
        match &self.term(id).op {
            Op::Literal(literal) => match self.literals[*literal as usize] {
                Literal::Token(..) | Literal::Truth(_) | Literal::Constant(_) | Literal::Empty => true,
                Literal::Word(_) => format == Format::Two,
                _ => false,
            },
            Op::Bottom => format == Format::Two,
            Op::Make(Operator::Inject(_) | Operator::Tuple { .. } | Operator::Set, parts) => {
                format == Format::Two
                    && parts.iter().all(|&part| self.term(part).op != Op::Bottom && self.is_constant(part, format))
            }
            _ => false,
        }
    }

    /// The `f`, `key` and `value` of `λx. if x = key then value else f x`, if none of them needs `x` or the λ itself.
    fn by_cases(&mut self, lambda: Id, x: Slot, body: Id) -> Option<[Id; 3]> {
        let Op::If([test, value, elsewhere], style) = self.term(body).op else { return None };
        let (Op::Make(Operator::Compare(Relation::Equal), sides), Op::Make(operator, applied)) =
            (&self.term(test).op, &self.term(elsewhere).op)
        else {
            return None;
        };
        let is_x = |id: Id| self.term(id).op == Op::Slot(x);
        let key = [(sides[0], sides[1]), (sides[1], sides[0])].into_iter().find(|&(side, _)| is_x(side))?.1;
        let (&last, function) = applied.split_last()?;
        let is_application = match operator {
            Operator::Apply => true,
            Operator::Call(own) => {
                function.len() + 1 > self.functions[*own as usize].width || self.functions[*own as usize].width == 1
            }
            _ => false,
        };
        // Another λ may use this one, since to make it evaluates nothing.
        let mut pending = Vec::from_iter(function.iter().chain([&key, &value]).map(|&id| (id, false)));
        let mut seen = HashSet::new();
        while let Some((id, is_in_lambda)) = pending.pop() {
            if is_x(id) || (id == lambda && !is_in_lambda) {
                return None;
            }
            if id != lambda && seen.insert((id, is_in_lambda)) {
                let is_in_lambda = is_in_lambda || matches!(self.term(id).op, Op::Lambda(_));
                pending.extend(self.parts(id).into_iter().map(|part| (part, is_in_lambda)));
            }
        }
        if !is_x(last) || !is_application || matches!(style, Choice::And | Choice::Or) {
            return None;
        }
        self.terms[elsewhere as usize].op = match (operator, function) {
            (Operator::Apply, &[only]) => return Some([only, key, value]),
            _ => Op::Make(operator.clone(), function.into()),
        };
        Some([elsewhere, key, value])
    }
}
