//! From this book's tree to the common one, where each declaration becomes a variable of its own.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use denote_dialect::common::{self, Action, Inexpressible, Term, Variable, infix, like};
use denote_dialect::{Operator, possibly_unset};
use denote_kernel::{Name, Span};
use denote_syntax::Parsed;

use crate::ast::{Dec, Exp, Expression, Op, Statement, Stmt};
use crate::environment::{Env, Environments, Sort};

pub fn lift(program: &Parsed<Statement>) -> Result<common::Program, Inexpressible> {
    let mut lifting = Lifting {
        spellings: &program.names,
        environments: Environments::new(program.names.len()),
        variables: HashMap::new(),
        names: Vec::new(),
        loops: 0,
        declared_in_loop: HashSet::new(),
        uses_in_loop: HashSet::new(),
    };
    let body = lifting.block(&program.tree, Env::default())?;
    let lifted = common::Program::new(lifting.names, body);
    // Elsewhere such a variable would keep its value from the turn before.
    match possibly_unset(&lifted)
        .iter()
        .filter_map(|warning| warning.span)
        .find(|span| lifting.uses_in_loop.contains(span))
    {
        Some(span) => {
            Err(Inexpressible { construct: "a variable that is fresh on each turn of a loop".to_owned(), span })
        }
        None => Ok(lifted),
    }
}

struct Lifting<'p> {
    spellings: &'p [Rc<str>],
    environments: Environments,
    /// By name and binding. An undeclared name has no binding.
    variables: HashMap<(u32, Option<u32>), Variable>,
    names: Vec<Rc<str>>,
    loops: usize,
    declared_in_loop: HashSet<Variable>,
    uses_in_loop: HashSet<Span>,
}

impl Lifting<'_> {
    fn variable(&mut self, name: Name, e: Env) -> Variable {
        let binding = self.environments.look_up(e, name).map(|binding| binding.id);
        *self.variables.entry((name.id, binding)).or_insert_with(|| {
            self.names.push(self.spellings[name.index()].clone());
            self.names.len() as Variable - 1
        })
    }

    fn block(&mut self, phrase: &Statement, mut e: Env) -> Result<Vec<common::Statement>, Inexpressible> {
        let mut lifted = Vec::new();
        self.statement(phrase, &mut e, &mut lifted)?;
        Ok(lifted)
    }

    fn statement(
        &mut self,
        phrase: &Statement,
        e: &mut Env,
        lifted: &mut Vec<common::Statement>,
    ) -> Result<(), Inexpressible> {
        let action = match &phrase.kind {
            Stmt::Begin(statements) => {
                let mut inner = *e;
                return statements.iter().try_for_each(|statement| self.statement(statement, &mut inner, lifted));
            }
            Stmt::If(exp, s1, s2) => Action::If(self.expression(exp, *e), self.block(s1, *e)?, self.block(s2, *e)?),
            Stmt::While(exp, body) => {
                self.loops += 1;
                let action = Action::While(self.expression(exp, *e), self.block(body, *e)?);
                self.loops -= 1;
                action
            }
            Stmt::Assign(ident, exp) => Action::Assign(self.variable(*ident, *e), self.expression(exp, *e)),
            Stmt::Output(exp) => Action::Write(self.expression(exp, *e)),
            Stmt::Call(_) | Stmt::Dec(Dec::Proc(..)) => return Err(Inexpressible::new("a procedure", phrase)),
            Stmt::Dec(Dec::Var(idents)) => {
                for &ident in idents {
                    *e = self.environments.bind(*e, ident, Sort::Location).0;
                    let variable = self.variable(ident, *e);
                    self.declared_in_loop.extend((self.loops > 0).then_some(variable));
                }
                return Ok(());
            }
        };
        lifted.push(like(phrase, action));
        Ok(())
    }

    fn expression(&mut self, phrase: &Expression, e: Env) -> common::Expression {
        let term = match &phrase.kind {
            Exp::Parentheses(exp) => Term::Parentheses(Box::new(self.expression(exp, e))),
            Exp::Ident(ident) => {
                let variable = self.variable(*ident, e);
                self.uses_in_loop.extend(self.declared_in_loop.contains(&variable).then_some(ident.span));
                Term::Variable(variable)
            }
            Exp::Integer(integer) => Term::Integer(integer.clone()),
            Exp::Binary(op, exp1, exp2) => {
                let operator = match *op {
                    Op::Plus => Operator::Add,
                    Op::Minus => Operator::Subtract,
                    Op::Times => Operator::Multiply,
                    Op::Compare(relation) => Operator::Compare(relation),
                };
                infix(operator, self.expression(exp1, e), self.expression(exp2, e))
            }
        };
        like(phrase, term)
    }
}
