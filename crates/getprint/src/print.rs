//! From the common tree to this book's text.

use denote_dialect::common::{Action, Program, Statement};
use denote_dialect::{Writer, Written};

use crate::book::BOOK;

pub fn print(program: &Program) -> Written {
    let mut w = Writer::new(&BOOK, program);
    list(&mut w, &program.body);
    w.finish()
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
