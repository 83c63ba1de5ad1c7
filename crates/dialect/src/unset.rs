//! Finds uses of a variable that may have no value yet.

use std::rc::Rc;

use denote_kernel::notation::clip;
use denote_kernel::{Diagnostic, Span};
use denote_syntax::did_you_mean;

use crate::MAX_WARNINGS;
use crate::common::{Action, Program, Statement, Term, Variable, each_part};

/// The variables that have a value on every path to the current point of a walk.
#[derive(Default)]
pub struct Assigned {
    is_set: Vec<bool>,
    order: Vec<Variable>,
}

impl Assigned {
    pub fn contains(&self, variable: Variable) -> bool {
        self.is_set.get(variable as usize) == Some(&true)
    }

    pub fn insert(&mut self, variable: Variable) {
        if !self.contains(variable) {
            self.is_set.resize(self.is_set.len().max(variable as usize + 1), false);
            self.is_set[variable as usize] = true;
            self.order.push(variable);
        }
    }

    /// The start of a part that may not run.
    pub fn mark(&self) -> usize {
        self.order.len()
    }

    /// Forgets what was assigned since `mark`, and gives it.
    pub fn undo(&mut self, mark: usize) -> Vec<Variable> {
        let undone = self.order.split_off(mark);
        undone.iter().for_each(|&variable| self.is_set[variable as usize] = false);
        undone
    }

    /// After the second of two branches: keeps what `first_branch` assigned too.
    pub fn join(&mut self, mark: usize, mut first_branch: Vec<Variable>) {
        first_branch.retain(|&variable| self.contains(variable));
        self.undo(mark);
        first_branch.into_iter().for_each(|variable| self.insert(variable));
    }

    pub fn names<'n>(&self, names: &'n [Rc<str>]) -> impl Iterator<Item = &'n str> {
        self.order.iter().map(|&variable| &*names[variable as usize])
    }
}

pub fn unset_warning(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("possibly-unset", format!("`{}` may have no value here", clip(name, 60)))
        .at(span)
        .label("some path reaches this before it is given one")
}

/// One warning for each variable that may be used before it has a value.
pub fn possibly_unset(program: &Program) -> Vec<Diagnostic> {
    walk(program).warnings
}

/// The variables that have a value at every use and at the end, so that no first value of theirs could show.
pub fn always_set(program: &Program) -> impl Fn(Variable) -> bool + use<> {
    let Walk { assigned, warned, .. } = walk(program);
    move |variable| assigned.contains(variable) && !warned.contains(variable)
}

fn walk(program: &Program) -> Walk<'_> {
    let mut walk = Walk { program, assigned: Assigned::default(), warned: Assigned::default(), warnings: Vec::new() };
    walk.statements(&program.body);
    walk
}

struct Walk<'p> {
    program: &'p Program,
    assigned: Assigned,
    warned: Assigned,
    warnings: Vec<Diagnostic>,
}

impl Walk<'_> {
    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Some(expression) = statement.kind.expression() {
                each_part(expression, &mut |part| {
                    if let Term::Variable(variable) = part.kind {
                        self.used(variable, part.span);
                    }
                });
            }
            let mark = self.assigned.mark();
            match &statement.kind {
                Action::Assign(variable, _) | Action::Read(variable) => self.assigned.insert(*variable),
                Action::If(_, yes, no) => {
                    self.statements(yes);
                    let first_branch = self.assigned.undo(mark);
                    self.statements(no);
                    self.assigned.join(mark, first_branch);
                }
                Action::While(_, body) => {
                    self.statements(body);
                    self.assigned.undo(mark);
                }
                Action::Write(_) => {}
            }
        }
    }

    fn used(&mut self, variable: Variable, span: Span) {
        if self.assigned.contains(variable) || self.warned.contains(variable) {
            return;
        }
        self.warned.insert(variable);
        if self.warnings.len() < MAX_WARNINGS {
            let names = &self.program.names;
            let name = &names[variable as usize];
            self.warnings.push(unset_warning(name, span).helps(did_you_mean(name, self.assigned.names(names))));
        }
    }
}
