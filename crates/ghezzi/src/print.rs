//! From the common tree to this book's text.

use denote_dialect::common::{Action, Program, Statement};
use denote_dialect::{BuiltIn, Writer, Written};

use crate::book::BOOK;

pub fn print(program: &Program, _: &BuiltIn) -> Written {
    let mut w = Writer::new(&BOOK, program);
    w.separated(&program.body, statement);
    w.finish()
}

fn statement(w: &mut Writer, s: &Statement) {
    match &s.kind {
        Action::Assign(x, e) => {
            w.statement(s).name(*x).put(" := ").expression(e);
        }
        Action::Read(x) => {
            w.statement(s).put("read(").name(*x).put(")");
        }
        Action::Write(e) => w.write_through_variable(s, e, "write(", ")"),
        Action::If(b, l1, l2) => {
            w.statement(s).put("if ").expression(b).put(" then").indented(|w| w.separated(l1, statement));
            w.line().put("else").indented(|w| w.separated(l2, statement)).line().put("fi");
        }
        Action::While(b, l) => {
            w.statement(s)
                .put("while ")
                .expression(b)
                .put(" do")
                .indented(|w| w.separated(l, statement))
                .line()
                .put("od");
        }
    }
}
