//! From the common tree to this book's text. The input becomes a procedure.

use denote_dialect::common::{Action, Program, Statement};
use denote_dialect::{BuiltIn, Writer, Written};
use denote_kernel::Int;

use crate::book::BOOK;

pub fn print(program: &Program, input: &BuiltIn) -> Written {
    let mut w = Writer::new(&BOOK, program);
    w.put("begin").indented(|w| {
        for variable in 0..program.names.len() as u32 {
            if variable == 0 { w.line().put("var ") } else { w.put(", ") }.name(variable);
        }
        if program.body.is_empty() {
            return if program.names.is_empty() {
                nothing(w.line())
            };
        }
        w.put(if program.names.is_empty() { "" } else { ";" });
        if program.reads() {
            input_procedure(w, input);
        }
        w.separated(&program.body, statement);
    });
    w.line().put("end");
    w.finish()
}

/// The names of the input procedure, and of the variable in which it leaves a number.
fn input_names(w: &mut Writer) -> (String, String) {
    (w.helper("next_input", "this book has no input, so the procedure {} stands for it"), w.helper("input_item", ""))
}

fn input_procedure(w: &mut Writer, input: &BuiltIn) {
    let (next, item) = input_names(w);
    let (count, unset) = (w.helper("input_count", ""), w.helper("input_exhausted", ""));
    w.line().put(&format!("var {count}, {item}, {unset};"));
    w.line().put(&format!("proc {next} = begin")).indented(|w| {
        w.line().put(&format!("if {count} < {} then begin", input.numbers.len())).indented(|w| {
            select(w, &count, &item, 0, &input.numbers);
            w.put(";").line().put(&format!("{count} := {count} + 1"));
        });
        w.line().put(&format!("end else {item} := {}", if input.then_zeros { "0" } else { &unset }));
    });
    w.line().put("end;").line().put(&format!("{count} := 0;"));
}

/// A binary search on the count, so that a long input nests only a little.
fn select(w: &mut Writer, count: &str, item: &str, first: usize, numbers: &[Int]) {
    match numbers {
        [] => w.line().put(&format!("{item} := 0")),
        [n] if n.is_negative() => w.line().put(&format!("{item} := 0 - {}", n.negated())),
        [n] => w.line().put(&format!("{item} := {n}")),
        _ => {
            let (low, high) = numbers.split_at(numbers.len() / 2);
            w.line()
                .put(&format!("if {count} < {} then", first + low.len()))
                .indented(|w| select(w, count, item, first, low));
            w.line().put("else").indented(|w| select(w, count, item, first + low.len(), high))
        }
    };
}

fn nothing(w: &mut Writer) {
    let idle = w.helper("idle", "there is no empty statement, so a declaration of {} stands for none");
    w.put("var ").put(&idle);
}

fn block(w: &mut Writer, statements: &[Statement]) {
    if statements.is_empty() {
        return nothing(w);
    }
    w.put("begin").indented(|w| w.separated(statements, statement)).line().put("end");
}

fn statement(w: &mut Writer, s: &Statement) {
    match &s.kind {
        Action::Assign(ident, exp) => {
            w.statement(s).name(*ident).put(" := ").expression(exp);
        }
        Action::Read(ident) => {
            let (next, item) = input_names(w);
            w.put(&next).put("; ").statement(s).name(*ident).put(" := ").put(&item);
        }
        Action::Write(exp) => {
            w.statement(s).put("output ").expression(exp);
        }
        Action::If(exp, s1, s2) => {
            block(w.statement(s).put("if ").expression(exp).put(" then "), s1);
            block(w.put(" else "), s2);
        }
        Action::While(exp, body) => block(w.statement(s).put("while ").expression(exp).put(" do "), body),
    }
}
