//! From the common tree to this book's text.

use denote_dialect::common::{Action, Program, Statement, without_parentheses};
use denote_dialect::{BuiltIn, Writer, Written};

use crate::book::BOOK;

pub fn print(program: &Program, _: &BuiltIn) -> Written {
    let mut w = Writer::new(&BOOK, program);
    sequence(&mut w, &program.body);
    w.finish()
}

fn sequence(w: &mut Writer, statements: &[Statement]) {
    if statements.is_empty() {
        let idle = w.helper("idle", "a sequence cannot be empty, so an assignment to {} stands for none");
        w.line().put(&idle).put(" := 0");
    }
    w.separated(statements, statement);
    w.put(";");
}

fn statement(w: &mut Writer, s: &Statement) {
    match &s.kind {
        Action::Assign(v, e) => {
            w.statement(s).name(*v).put(" := ").expression(e);
        }
        Action::Read(v) => {
            w.statement(s).put("input ").name(*v);
        }
        Action::Write(e) => w.write_through_variable(s, e, "output ", ""),
        Action::If(c, yes, no) => {
            w.statement(s).put("if (").expression(without_parentheses(c)).put(") then").indented(|w| sequence(w, yes));
            if !no.is_empty() {
                w.line().put("else").indented(|w| sequence(w, no));
            }
            w.line().put("end if");
        }
        Action::While(c, body) => {
            w.statement(s).put("while (").expression(without_parentheses(c)).put(") loop");
            w.indented(|w| sequence(w, body)).line().put("end loop");
        }
    }
}
