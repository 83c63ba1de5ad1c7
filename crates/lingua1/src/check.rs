//! Likely mistakes: names that are undeclared or declared twice, and variables that may hold Ω.

use std::rc::Rc;

use denote_dialect::{Assigned, MAX_WARNINGS, unset_warning};
use denote_kernel::notation::clip;
use denote_kernel::{Diagnostic, Name};
use denote_syntax::{Parsed, did_you_mean};

use crate::ast::{Bod, BodyExp, Dec, Declaration, Exp, Expression, Ins, Instruction, Program, Typ, TypeExp};
use crate::explain::declaration_help;

pub fn check(program: &Parsed<Program>) -> Vec<Diagnostic> {
    let mut walk = Walk { names: &program.names, ..Walk::default() };
    walk.declarations(&program.tree.declarations);
    walk.instructions(&program.tree.instructions);
    walk.warnings
}

fn undeclared(name: &str) -> Diagnostic {
    Diagnostic::warning("undeclared-variable", format!("no variable `{name}` is declared"))
}

#[derive(Default)]
struct Walk<'p> {
    names: &'p [Rc<str>],
    variables: Assigned,
    constants: Assigned,
    assigned: Assigned,
    warned: Assigned,
    warnings: Vec<Diagnostic>,
}

impl Walk<'_> {
    /// Each name gets one warning at most.
    fn warn(&mut self, ide: Name, warning: impl FnOnce(&Self, &str) -> Diagnostic) {
        if !self.warned.contains(ide.id) && self.warnings.len() < MAX_WARNINGS {
            self.warned.insert(ide.id);
            self.warnings.push(warning(self, &clip(&self.names[ide.index()], 60)).at(ide.span));
        }
    }

    fn declarations(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match &declaration.kind {
                Dec::Variables(ides, typ) => {
                    self.typ(typ);
                    ides.iter().for_each(|&ide| self.declare(ide, true));
                }
                Dec::Body(ide, body) => {
                    self.body(body);
                    self.declare(*ide, false);
                }
                Dec::Type(ide, typ) => {
                    self.typ(typ);
                    self.declare(*ide, false);
                }
                Dec::Sequence(inner) => self.declarations(inner),
                Dec::Skip => {}
            }
        }
    }

    fn typ(&mut self, typ: &TypeExp) {
        match &typ.kind {
            Typ::With(body, _) => self.body(body),
            Typ::Replace(inner, _) => self.typ(inner),
        }
    }

    fn body(&mut self, body: &BodyExp) {
        match &body.kind {
            &Bod::Constant(ide) if !self.constants.contains(ide.id) => self.warn(ide, |walk, name| {
                let known = walk.constants.names(walk.names).chain(["boolean", "number", "word"]);
                Diagnostic::warning("type-constant-undefined", format!("no body or type is called `{name}`"))
                    .helps(did_you_mean(name, known))
            }),
            Bod::Of(_, element) => self.body(element),
            Bod::Record(attributes) => attributes.iter().for_each(|(_, attribute)| self.body(attribute)),
            Bod::Expand(record, _, attribute) => [record, attribute].into_iter().for_each(|part| self.body(part)),
            Bod::Boolean | Bod::Number | Bod::Word | Bod::Constant(_) => {}
        }
    }

    fn declare(&mut self, ide: Name, is_variable: bool) {
        if self.variables.contains(ide.id) || self.constants.contains(ide.id) {
            self.warn(ide, |_, name| Diagnostic::warning("declared-twice", format!("`{name}` is declared already")));
        }
        if is_variable { &mut self.variables } else { &mut self.constants }.insert(ide.id);
    }

    fn variable(&mut self, ide: Name) {
        if !self.variables.contains(ide.id) {
            self.warn(ide, |walk, name| {
                undeclared(name).help(declaration_help(name, walk.variables.names(walk.names)))
            });
        }
    }

    fn instructions(&mut self, instructions: &[Instruction]) {
        for instruction in instructions {
            let mark = self.assigned.mark();
            match &instruction.kind {
                Ins::Assign(ide, dae) => {
                    self.variable(*ide);
                    self.expression(dae);
                    self.assigned.insert(ide.id);
                }
                Ins::Yoke(ide, _) => self.variable(*ide),
                Ins::If(dae, ins1, ins2) => {
                    self.expression(dae);
                    self.instructions(ins1);
                    let first_branch = self.assigned.undo(mark);
                    self.instructions(ins2);
                    self.assigned.join(mark, first_branch);
                }
                Ins::IfError(dae, ins) | Ins::While(dae, ins) => {
                    if let (Ins::IfError(..), &Exp::Variable(ide)) = (&instruction.kind, &dae.kind)
                        && !self.variables.contains(ide.id)
                    {
                        self.warn(ide, |_, name| {
                            undeclared(name).help(format!("an error is a word in quotes: `'{name}'`"))
                        });
                    }
                    self.expression(dae);
                    self.instructions(ins);
                    self.assigned.undo(mark);
                }
                Ins::Sequence(inner) => self.instructions(inner),
                Ins::Skip => {}
            }
        }
    }

    fn expression(&mut self, phrase: &Expression) {
        match &phrase.kind {
            &Exp::Variable(ide) => {
                self.variable(ide);
                if !self.assigned.contains(ide.id) {
                    self.warn(ide, |_, name| unset_warning(name, ide.span));
                }
            }
            Exp::Parentheses(a) | Exp::Not(a) | Exp::Negate(a) => self.expression(a),
            Exp::Binary(_, a, b) => [a, b].into_iter().for_each(|operand| self.expression(operand)),
            Exp::Form(_, operands) => operands.iter().for_each(|operand| self.expression(operand)),
            Exp::Truth(_) | Exp::Number(..) | Exp::Word(_) | Exp::Value => {}
        }
    }
}
