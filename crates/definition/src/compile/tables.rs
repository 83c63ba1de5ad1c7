//! A constant function, and one that differs from another at one place, become tables.
//!
//! So a state that a book defines in that way does not grow with each assignment, and can be shown and compared.

use std::collections::HashSet;

use denote_books::Format;
use denote_kernel::Relation;

use super::code::{Code, Id, Literal, Op, Operator, Pattern, Slot};
use crate::domain::{Basic, Dom, Node};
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
                // In format 2 the domains have a say.
                [Pattern::Bind(x)] if format == Format::One => {
                    self.by_cases(Some(id), x, body).map(|own| self.update(own))
                }
                _ => None,
            };
            if let Some(table) = table {
                self.terms[id as usize].op = table;
            }
        }
    }

    /// `λx. if x = key then value else f x` as an update, where that means the same. `keys` is the domain of `x`, if known.
    pub fn as_update(&mut self, id: Id, keys: Option<Dom>) -> Option<Op> {
        let Op::Lambda(lambda) = self.term(id).op else { return None };
        let lambda = &self.lambdas[lambda as usize];
        let [Pattern::Bind(x)] = lambda.parameters[..] else { return None };
        let parts = self.by_cases(Some(id), x, lambda.body)?;
        self.may_update(parts, keys.filter(|&own| !self.domains.is_vague(own))).then(|| self.update(parts))
    }

    /// An update evaluates its entry at once. So that must be at hand, or be what a phrase assigns to a variable.
    fn may_update(&self, [_, key, value]: [Id; 3], keys: Option<Dom>) -> bool {
        let (equation, op) =
            (&self.equations[self.term(key).equation as usize], |own: Id| &self.term(self.bare(own)).op);
        let is_named = matches!(op(key), Op::Lexeme(_)) || keys.is_some_and(|own| self.is_names(own));
        let is_key =
            is_named || matches!(op(key), Op::Slot(_)) || (keys.is_some() && matches!(op(key), Op::Literal(_)));
        let is_at_hand = matches!(op(value), Op::Slot(_) | Op::Literal(_) | Op::Lexeme(_) | Op::Lambda(_));
        // Inside a FIX, the entry may need the very table that it is in.
        let is_in_fix = |own: Id| {
            self.is_fix(own)
                && self.term(own).span.start <= self.term(key).span.start
                && self.term(key).span.end <= self.term(own).span.end
        };
        let is_assigned = is_named
            && self.functions[equation.function as usize].is_semantic
            && !matches!(op(key), Op::Literal(_))
            && *op(value) != Op::Bottom
            && !equation.terms.clone().any(is_in_fix);
        keys.is_none_or(|own| self.domains.is_keys(own)) && ((is_key && is_at_hand) || is_assigned)
    }

    fn is_names(&self, domain: Dom) -> bool {
        matches!(self.domains.node(domain), Node::Basic(Basic::Identifier | Basic::Location))
    }

    /// `update s x v y = …` becomes `update s x v = λy. …`, if its signature says that this is a state.
    pub fn give_tables_lambdas(&mut self) {
        for index in 0..self.functions.len() {
            let function = &self.functions[index];
            let [only] = function.equations[..] else { continue };
            let equation = &self.equations[only as usize];
            let (count, body) = (equation.parameters.len(), equation.body);
            let is_last_alone = count == function.needs && (count > function.width || function.width == 1);
            let keys = self.parameters(index as u32).and_then(|(all, _)| all.last().copied());
            if equation.format == Format::One || !is_last_alone || !keys.is_some_and(|own| self.is_names(own)) {
                continue;
            }
            let op = match equation.parameters.last() {
                _ if function.is_semantic => continue,
                Some(Pattern::Bind(_) | Pattern::Any) if self.is_constant(body, Format::Two) => {
                    Op::Make(Operator::Constantly, Box::new([body]))
                }
                Some(&Pattern::Bind(x)) => match self.by_cases(None, x, body) {
                    Some(parts)
                        if self.may_update(parts, keys) && !self.call_graph[index].contains(&(index as u32)) =>
                    {
                        self.update(parts)
                    }
                    _ => continue,
                },
                _ => continue,
            };
            self.equations[only as usize].body = self.add_term(op, self.term(body).span, only);
            self.equations[only as usize].parameters.pop();
            self.functions[index].needs -= 1;
        }
    }

    /// The update of what is applied in `elsewhere`.
    fn update(&mut self, [elsewhere, key, value]: [Id; 3]) -> Op {
        let function = match self.term(elsewhere).op.clone() {
            Op::Make(Operator::Apply, applied) if applied.len() == 2 => applied[0],
            Op::Make(operator, applied) => {
                self.terms[elsewhere as usize].op = Op::Make(operator, applied[..applied.len() - 1].into());
                elsewhere
            }
            _ => elsewhere,
        };
        Op::Make(Operator::Update { by_cases: true }, Box::new([function, key, value]))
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

    /// The `f x`, `key` and `value` of `λx. if x = key then value else f x`, if none of them needs `x` or the λ itself.
    fn by_cases(&self, lambda: Option<Id>, x: Slot, body: Id) -> Option<[Id; 3]> {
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
            if is_x(id) || (Some(id) == lambda && !is_in_lambda) {
                return None;
            }
            if Some(id) != lambda && seen.insert((id, is_in_lambda)) {
                let is_in_lambda = is_in_lambda || matches!(self.term(id).op, Op::Lambda(_));
                pending.extend(self.parts(id).into_iter().map(|part| (part, is_in_lambda)));
            }
        }
        (is_x(last) && is_application && !matches!(style, Choice::And | Choice::Or)).then_some([elsewhere, key, value])
    }
}
