//! A constant function, and one that differs from another at one place, become tables.
//!
//! So a state that a book defines in that way does not grow with each assignment, and can be shown and compared.

use std::collections::HashSet;

use denote_books::Format;
use denote_kernel::Relation;

use super::code::{Code, Equation, Id, Literal, Op, Operator, Pattern, Slot, Slots};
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
        let (equation, key) = (&self.equations[self.term(key).equation as usize], &self.term(self.bare(key)).op);
        let is_named = matches!(key, Op::Lexeme(_)) || keys.is_some_and(|own| self.is_names(own));
        let is_key = is_named || matches!(key, Op::Slot(_)) || (keys.is_some() && matches!(key, Op::Literal(_)));
        // A local function or its variable could lead back to the very table that the entry is in.
        let is_given = |op: &Op| match op {
            Op::Slot(slot) => self.given_to(equation) >> slot & 1 == 1,
            other => !matches!(other, Op::Lambda(_) | Op::Bottom),
        };
        let is_assigned = is_named
            && self.functions[equation.function as usize].is_semantic
            && !matches!(key, Op::Literal(_))
            && self.is_made_of(value, is_given);
        let is_at_hand = matches!(self.term(self.bare(value)).op, Op::Lambda(_))
            || self.is_made_of(value, |op| {
                matches!(
                    op,
                    Op::Slot(_)
                        | Op::Literal(_)
                        | Op::Lexeme(_)
                        | Op::Make(Operator::Inject(_) | Operator::Tuple { .. }, _)
                )
            });
        keys.is_none_or(|own| self.domains.is_keys(own)) && ((is_key && is_at_hand) || is_assigned)
    }

    fn is_made_of(&self, id: Id, is_allowed: impl Fn(&Op) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = pending.pop().map(|id| self.bare(id)) {
            if !is_allowed(&self.term(id).op) {
                return false;
            }
            pending.extend(if seen.insert(id) { self.parts(id) } else { Vec::new() });
        }
        true
    }

    /// The variables of its left side, and of the λs with which its right side starts.
    pub(super) fn given_to(&self, equation: &Equation) -> Slots {
        let patterns = equation.parameters.iter().chain(self.parameters_ahead(equation.body));
        patterns.fold(1, |all, own| all | own.binds())
    }

    fn is_names(&self, domain: Dom) -> bool {
        matches!(self.domains.node(domain), Node::Basic(Basic::Identifier | Basic::Location))
    }

    /// `update s x v y = …` becomes `update s x v = s[x ↦ v]`, if its signature says that this is a state.
    pub fn make_tables_of_equations(&mut self) {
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
