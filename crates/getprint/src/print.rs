//! From the common tree to this book's text.

use denote_dialect::common::{Action, Program, Statement, Term, each_part};
use denote_dialect::{Assigned, BuiltIn, Writer, Written, always_set};

use crate::book::BOOK;

pub fn print(program: &Program, _: &BuiltIn) -> Written {
    let mut w = Writer::new(&BOOK, program);
    let (mut out_of_scope, is_always_set) = (Assigned::default(), always_set(program));
    find_out_of_scope(&program.body, &mut Assigned::default(), &mut out_of_scope);
    for id in out_of_scope.undo(0).into_iter().filter(|&id| is_always_set(id)) {
        w.line().name(id).put(" = 0;");
        w.note(format!("the handout's rule of scope needs a first assignment to `{}`", program.names[id as usize]));
    }
    list(&mut w, &program.body);
    w.finish()
}

fn find_out_of_scope(statements: &[Statement], visible: &mut Assigned, found: &mut Assigned) {
    let mark = visible.mark();
    for statement in statements {
        if let Some(expression) = statement.kind.expression() {
            each_part(expression, &mut |part| match part.kind {
                Term::Variable(id) if !visible.contains(id) => found.insert(id),
                _ => {}
            });
        }
        match &statement.kind {
            Action::Assign(id, _) | Action::Read(id) => visible.insert(*id),
            Action::If(_, yes, no) => [yes, no].into_iter().for_each(|list| find_out_of_scope(list, visible, found)),
            Action::While(_, body) => find_out_of_scope(body, visible, found),
            Action::Write(_) => {}
        }
    }
    visible.undo(mark);
}

fn list(w: &mut Writer, statements: &[Statement]) {
    for s in statements {
        w.line().statement(s);
        match &s.kind {
            Action::Assign(id, expr) => w.name(*id).put(" = ").expression(expr),
            Action::Read(id) => w.put("get ").name(*id),
            Action::Write(expr) => w.put("print ").expression(expr).put("; print \"\\n\""),
            Action::If(expr, yes, no) => {
                w.put("if ").expression(expr).put(" then").indented(|w| list(w, yes));
                w.line().put("else").indented(|w| list(w, no)).line().put("end")
            }
            Action::While(expr, body) => {
                w.put("while ").expression(expr).put(" do").indented(|w| list(w, body)).line().put("end")
            }
        }
        .put(";");
    }
}
