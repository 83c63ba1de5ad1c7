//! From this book's tree to the common one, which has only whole numbers and truth values.

use denote_dialect::common::{self, Action, Inexpressible, Term, infix, like};
use denote_dialect::{Assigned, Operator};
use denote_syntax::Parsed;

use crate::ast::{Bod, Dec, Declaration, Exp, Expression, Form, Ins, Instruction, Op, Program, Sort, Typ};

pub fn lift(program: &Parsed<Program>) -> Result<common::Program, Inexpressible> {
    declarations(&program.tree.declarations, &mut Assigned::default())?;
    Ok(common::Program::new(program.names.clone(), instructions(&program.tree.instructions)?))
}

fn collection(sort: Sort) -> &'static str {
    if sort == Sort::List { "a list" } else { "an array" }
}

/// Other books need no declarations, so these are only checked.
fn declarations(all: &[Declaration], declared: &mut Assigned) -> Result<(), Inexpressible> {
    for phrase in all {
        let (ides, tex) = match &phrase.kind {
            Dec::Variables(ides, tex) => (ides, tex),
            Dec::Body(..) | Dec::Type(..) => return Err(Inexpressible::new("a body or type constant", phrase)),
            Dec::Sequence(inner) => {
                declarations(inner, declared)?;
                continue;
            }
            Dec::Skip => continue,
        };
        let construct = match &tex.kind {
            Typ::With(body, None) => match body.kind {
                Bod::Number | Bod::Boolean => None,
                Bod::Word => Some("a word"),
                Bod::Constant(_) => Some("a body or type constant"),
                Bod::Of(sort, _) => Some(collection(sort)),
                Bod::Record(_) | Bod::Expand(..) => Some("a record"),
            },
            _ => Some("a yoke"),
        };
        construct.map_or(Ok(()), |construct| Err(Inexpressible::new(construct, tex)))?;
        for ide in ides {
            if declared.contains(ide.id) {
                return Err(Inexpressible::new("a second declaration of a name", phrase));
            }
            declared.insert(ide.id);
        }
    }
    Ok(())
}

fn instructions(all: &[Instruction]) -> Result<Vec<common::Statement>, Inexpressible> {
    let mut lifted = Vec::new();
    for phrase in all {
        match &phrase.kind {
            Ins::Assign(ide, dae) => lifted.push(like(phrase, Action::Assign(ide.id, expression(dae)?))),
            Ins::If(dae, ins1, ins2) => {
                lifted.push(like(phrase, Action::If(expression(dae)?, instructions(ins1)?, instructions(ins2)?)))
            }
            Ins::While(dae, ins) => lifted.push(like(phrase, Action::While(expression(dae)?, instructions(ins)?))),
            Ins::Sequence(inner) => lifted.extend(instructions(inner)?),
            Ins::Skip => {}
            Ins::Yoke(..) => return Err(Inexpressible::new("a yoke", phrase)),
            Ins::IfError(..) => return Err(Inexpressible::new("error handling", phrase)),
        }
    }
    Ok(lifted)
}

fn expression(phrase: &Expression) -> Result<common::Expression, Inexpressible> {
    let lacking = |construct| Err(Inexpressible::new(construct, phrase));
    let term = match &phrase.kind {
        Exp::Truth(truth) => Term::Truth(*truth),
        Exp::Number(n, 0) => Term::Integer(n.clone()),
        Exp::Variable(ide) => Term::Variable(ide.id),
        Exp::Parentheses(inner) => Term::Parentheses(Box::new(expression(inner)?)),
        Exp::Not(a) => Term::Prefix(Operator::Not, Box::new(expression(a)?)),
        Exp::Negate(a) => Term::Prefix(Operator::Negate, Box::new(expression(a)?)),
        Exp::Binary(op, a, b) => {
            let operator = match *op {
                Op::Or => Operator::Or,
                Op::And => Operator::And,
                Op::Compare(relation) => Operator::Compare(relation),
                Op::Add => Operator::Add,
                Op::Subtract => Operator::Subtract,
                Op::Multiply => Operator::Multiply,
                Op::Divide => Operator::Divide,
                Op::Glue => return lacking("a word"),
            };
            infix(operator, expression(a)?, expression(b)?)
        }
        Exp::Number(..) => return lacking("a decimal fraction"),
        Exp::Word(_) => return lacking("a word"),
        Exp::Value => return lacking("a yoke"),
        Exp::Form(form, _) => {
            return lacking(match **form {
                Form::Conditional => "a conditional expression",
                Form::Make(sort) | Form::All(sort) => collection(sort),
                Form::AddToArray | Form::ChangeArray | Form::Element => "an array",
                Form::Push | Form::Top | Form::Pop | Form::Size | Form::Sum | Form::Max | Form::Increasing => "a list",
                Form::Record(_)
                | Form::AddAttribute(_)
                | Form::Attribute(_)
                | Form::RemoveAttribute(_)
                | Form::ChangeRecord(_) => "a record",
            });
        }
    };
    Ok(like(phrase, term))
}
