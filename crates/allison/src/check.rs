//! Likely mistakes: names that are unbound or of the wrong sort, variables that may be unset, and numbers as conditions.

use std::collections::HashMap;
use std::rc::Rc;

use denote_dialect::{Assigned, MAX_WARNINGS, unset_warning};
use denote_kernel::{Diagnostic, Severity, Site};
use denote_syntax::Parsed;

use crate::ast::{Dec, Exp, Expression, Statement, Stmt};
use crate::continuation::Cont;
use crate::environment::{Env, Environments, Misuse, Sort};
use crate::flags::Flags;
use crate::rules;

pub fn check(program: &Parsed<Statement>) -> Vec<Diagnostic> {
    let mut walk = Walk {
        names: &program.names,
        environments: Environments::new(program.names.len()),
        assigned: Assigned::default(),
        assigned_by: HashMap::new(),
        flags: Flags::default(),
        warnings: Vec::new(),
    };
    walk.statement(&program.tree, Env::default());
    walk.warnings.extend(walk.flags.warnings());
    walk.warnings
}

struct Walk<'p> {
    names: &'p [Rc<str>],
    environments: Environments,
    assigned: Assigned,
    /// What each procedure assigns on every path.
    assigned_by: HashMap<u32, Vec<u32>>,
    flags: Flags,
    warnings: Vec<Diagnostic>,
}

impl Walk<'_> {
    /// Gives the environment for what follows in the same sequence.
    fn statement(&mut self, phrase: &Statement, e: Env) -> Env {
        let mark = self.assigned.mark();
        match &phrase.kind {
            Stmt::Begin(statements) => {
                statements.iter().fold(e, |e, statement| self.statement(statement, e));
            }
            Stmt::If(exp, s1, s2) => {
                self.condition(exp, e);
                self.statement(s1, e);
                let first_branch = self.assigned.undo(mark);
                self.statement(s2, e);
                self.assigned.join(mark, first_branch);
            }
            Stmt::While(exp, body) => {
                self.condition(exp, e);
                self.statement(body, e);
                self.assigned.undo(mark);
            }
            Stmt::Assign(ident, exp) => {
                self.expression(exp, e);
                match self.environments.variable(e, *ident) {
                    Ok(variable) => {
                        self.assigned.insert(variable.id);
                        self.flags.assigned(variable.id, exp, |name| {
                            self.environments.variable(e, name).ok().map(|read| read.id)
                        });
                    }
                    Err(misuse) => self.misused(&misuse, rules::ASSIGN.at(phrase)),
                }
            }
            Stmt::Output(exp) => self.expression(exp, e),
            Stmt::Call(ident) => match self.environments.procedure(e, *ident) {
                Ok((_, prok)) => {
                    self.assigned_by.get(&prok.id).into_iter().flatten().for_each(|&id| self.assigned.insert(id))
                }
                Err(misuse) => self.misused(&misuse, rules::CALL.at(phrase)),
            },
            Stmt::Dec(Dec::Var(idents)) => {
                return idents.iter().fold(e, |e, &ident| self.environments.bind(e, ident, Sort::Location).0);
            }
            Stmt::Dec(Dec::Proc(ident, body)) => {
                let (newenv, prok) = self.environments.bind(e, *ident, Sort::Prok(Cont::RETURN));
                self.statement(body, newenv.in_procedure());
                let mut assigned = self.assigned.undo(mark);
                assigned.retain(|&id| id < prok.id);
                self.assigned_by.insert(prok.id, assigned);
                return newenv;
            }
        }
        e
    }

    fn condition(&mut self, phrase: &Expression, e: Env) {
        self.expression(phrase, e);
        self.flags.tested(phrase, |name| self.environments.variable(e, name).ok().map(|read| read.id));
    }

    fn expression(&mut self, phrase: &Expression, e: Env) {
        match &phrase.kind {
            Exp::Parentheses(exp) => self.expression(exp, e),
            Exp::Binary(_, exp1, exp2) => {
                self.expression(exp1, e);
                self.expression(exp2, e);
            }
            Exp::Integer(_) => {}
            Exp::Ident(ident) => match self.environments.variable(e, *ident) {
                // Whether an outer variable is set depends on the caller, so only a procedure's own are judged.
                Ok(variable) if variable.made_in.level == e.level && !self.assigned.contains(variable.id) => {
                    self.assigned.insert(variable.id);
                    if self.warnings.len() < MAX_WARNINGS {
                        self.warnings.push(unset_warning(&self.names[ident.index()], ident.span));
                    }
                }
                Ok(_) => {}
                Err(misuse) => self.misused(&misuse, rules::VARIABLE.at(phrase)),
            },
        }
    }

    fn misused(&mut self, misuse: &Misuse, site: Site) {
        if self.warnings.len() < MAX_WARNINGS {
            let error = self.environments.fault(misuse, site, self.names).diagnostic;
            self.warnings.push(Diagnostic { severity: Severity::Warning, rule: None, ..error });
        }
    }
}
