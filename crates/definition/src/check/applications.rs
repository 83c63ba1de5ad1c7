//! Functions and their arguments.

use denote_books::Format;

use super::{Checker, Later};
use crate::compile::code::{Id, Op, Operator};
use crate::domain::{Dom, EVERYWHERE, Node, UNKNOWN};

impl Checker<'_> {
    pub(super) fn domain_of(&mut self, function: u32) -> Dom {
        let domain = self.code.functions[function as usize].domain;
        if self.is_general[function as usize] { self.code.domains.instance(domain) } else { domain }
    }

    /// What a function takes and gives. `None` if no member of the domain is a function, or only one with a tag.
    pub(super) fn taking(&mut self, function: Dom) -> Option<(Dom, Dom)> {
        let domains = &mut self.code.domains;
        if domains.is_open(function) {
            let (from, to) = (domains.open(), domains.open());
            let found = domains.function(from, to);
            domains.settle(function, found);
        }
        if let Some(known) = domains.as_function(function) {
            return Some(known);
        }
        if *domains.node(function) == Node::Everywhere {
            return Some((UNKNOWN, EVERYWHERE));
        }
        self.report.is_safe = false;
        match self.leaves_with(function, |node| matches!(node, Node::Function(..) | Node::Unknown | Node::Open { .. }))
            [..]
        {
            [only] if self.code.domains.tag_of(only).is_none() => {
                self.code.domains.as_function(only).or(Some((UNKNOWN, UNKNOWN)))
            }
            ref several => (!several.is_empty() && several.iter().all(|&own| self.code.domains.tag_of(own).is_none()))
                .then_some((UNKNOWN, UNKNOWN)),
        }
    }

    /// The domain of a function that takes the parts of its first tuple one by one.
    pub(super) fn one_by_one(&mut self, function: u32, domain: Dom) -> Option<Dom> {
        let width = self.code.functions[function as usize].width;
        if width == 1 {
            return Some(domain);
        }
        let (first, result) = self.taking(domain)?;
        self.open_tuple(first, width);
        let tuples = Some(self.tuples_in(first, width))
            .filter(|all| !all.is_empty() && all.iter().all(|&own| self.code.domains.tag_of(own).is_none()))?;
        self.report.is_safe &= matches!(self.code.domains.node(first), Node::Product(_));
        Some((0..width).rfold(result, |to, index| {
            let from = self.part_of(&tuples, index);
            self.code.domains.function(from, to)
        }))
    }

    pub(super) fn call(&mut self, id: Id, function: u32, is_bare: bool, due: Option<Dom>) -> Dom {
        let domain = self.domain_of(function);
        if is_bare {
            return domain;
        }
        let domain = self.one_by_one(function, domain).unwrap_or(UNKNOWN);
        // What has only been inferred of a parameter is no reason to stop a run.
        self.arguments(id, domain, 0, self.code.functions[function as usize].is_signed, due)
    }

    /// Checks the operands of an application from `first` on, and gives the domain of its result.
    pub(super) fn arguments(&mut self, id: Id, mut function: Dom, first: usize, tests: bool, due: Option<Dom>) -> Dom {
        let (operands, whole, complaints) = (self.code.parts(id), function, self.report.misfits.len());
        self.expect(function, operands.len() - first, due);
        for (at, &operand) in operands.iter().enumerate().skip(first) {
            let Some((from, to)) = self.taking(function) else {
                if let Some(inside) = self.function_in(Some(function)) {
                    self.project_function(id, at, function, inside);
                    return self.arguments(id, inside, 1, tests, due);
                }
                if self.report.misfits.len() == complaints {
                    self.refuse_argument(id, (whole, at - first), function, operand);
                }
                return self.each(&operands[at..], UNKNOWN, EVERYWHERE);
            };
            self.after_argument = Some((operand, to));
            let due = if tests { from } else { self.code.domains.inferred_as(from) };
            self.argument(operand, due);
            function = to;
        }
        // One mistake in an argument is not told again of the whole.
        if self.report.misfits.len() > complaints && self.code.domains.as_function(function).is_some() {
            EVERYWHERE
        } else {
            function
        }
    }

    /// What is due of a polymorphic function's result tells what is due of its arguments.
    fn expect(&mut self, function: Dom, count: usize, due: Option<Dom>) {
        let domains = &mut self.code.domains;
        let result = (0..count).try_fold(function, |function, _| Some(domains.as_function(function)?.1));
        if let Some((result, due)) = result
            .zip(due)
            .filter(|&(result, due)| !domains.is_vague(due) && !domains.grows(result) && domains.has_open_part(result))
            && !matches!(domains.node(result), Node::Sum(_))
        {
            domains.fit(result, due, false);
        }
    }

    /// Cuts an application in two before an operand, so that the function can be taken out of its sum.
    fn project_function(&mut self, id: Id, at: usize, sum: Dom, function: Dom) {
        let Op::Make(operator, operands) = self.code.term(id).op.clone() else { return };
        let head = match (operator, at) {
            (Operator::Apply, 1) => operands[0],
            (operator, _) => {
                self.code.add_term(Op::Make(operator, operands[..at].into()), self.code.term(id).span, self.equation)
            }
        };
        self.coerce(head, sum, function);
        self.code.terms[id as usize].op = Op::Make(Operator::Apply, [&[head], &operands[at..]].concat().into());
    }

    /// `g ∘ f`
    pub(super) fn composition(&mut self, id: Id, [g, f]: [Id; 2], due: Option<Dom>) -> Dom {
        let whole = self.function_in(due);
        let domains = &mut self.code.domains;
        let (from, to) =
            whole.and_then(|whole| domains.as_function(whole)).unwrap_or_else(|| (domains.open(), domains.open()));
        let between = domains.open();
        let (second, complaints) = (domains.function(between, to), self.report.misfits.len());
        self.check(g, second);
        let first = self.code.domains.function(from, self.code.domains.resolved(between));
        self.check(f, first);
        if self.report.misfits.len() > complaints {
            self.suggest_other_order([g, f], (from, to));
        }
        if self.format() == Format::Two {
            // Neither function is needed until the composition is applied.
            let lifted = self.code.domains.add(Node::Lifted(UNKNOWN));
            self.later.extend([
                Later::Argument(g, lifted),
                Later::Argument(f, lifted),
                Later::Composition(id, between),
            ]);
        }
        whole.unwrap_or_else(|| self.code.domains.function(from, to))
    }
}
