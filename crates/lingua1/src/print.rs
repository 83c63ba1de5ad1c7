//! From the common tree to this book's text. The streams become list variables.

use denote_dialect::common::{Action, Inexpressible, Program, Statement};
use denote_dialect::{BuiltIn, Writer, Written};

use crate::book::BOOK;

const EMPTY_LIST: &str = "pop(list 0 ee)";

struct Printer<'p> {
    holds_truth: Vec<bool>,
    input: &'p BuiltIn,
}

fn input_name(w: &mut Writer) -> String {
    w.helper("input", "this book has no input, so the list {} stands for it")
}

fn output_name(w: &mut Writer) -> String {
    w.helper("output", "this book has no output, so the list {} stands for it, with the last number on top")
}

pub fn print(program: &Program, input: &BuiltIn) -> Result<Written, Inexpressible> {
    let printer = Printer { holds_truth: program.truth_variables()?, input };
    let mut w = Writer::new(&BOOK, program);
    for (truth, body) in [(false, "number"), (true, "boolean")] {
        let mut variables = (0..program.names.len() as u32).filter(|&id| printer.holds_truth[id as usize] == truth);
        let Some(first) = variables.next() else { continue };
        variables.fold(w.line().put("let ").name(first), |w, id| w.put(", ").name(id)).put(&format!(" be {body} tel;"));
    }
    let mut streams = Vec::new();
    if program.reads() {
        let numbers: Vec<_> = input.numbers.iter().map(ToString::to_string).collect();
        streams.push((
            input_name(&mut w),
            if numbers.is_empty() { EMPTY_LIST.to_owned() } else { format!("list [{}]", numbers.join(", ")) },
        ));
    }
    if program.writes() {
        streams.push((output_name(&mut w), EMPTY_LIST.to_owned()));
    }
    for (name, _) in &streams {
        w.line().put(&format!("let {name} be list-type number ee tel;"));
    }
    if program.names.is_empty() && streams.is_empty() {
        w.line().put("skip-d;");
    }
    for (name, start) in &streams {
        w.line().put(&format!("{name} := {start};"));
    }
    printer.instructions(&mut w, &program.body);
    let output_variable = program.writes().then(|| output_name(&mut w));
    Ok(Written { output_variable, ..w.finish() })
}

impl Printer<'_> {
    fn instructions(&self, w: &mut Writer, statements: &[Statement]) {
        if statements.is_empty() {
            w.line().put("skip-i");
        }
        w.separated(statements, |w, statement| self.instruction(w, statement));
    }

    fn instruction(&self, w: &mut Writer, s: &Statement) {
        match &s.kind {
            Action::Assign(ide, dae) => w.statement(s).name(*ide).put(" := ").expression(dae),
            Action::Read(ide) => {
                let input = input_name(w);
                let read = format!(" := top({input}); {input} := pop({input})");
                if self.input.then_zeros {
                    w.put(&format!("if size({input}) = 0 then ")).statement(s).name(*ide).put(" := 0 else ");
                    w.statement(s).name(*ide).put(&read).put(" fi")
                } else {
                    w.statement(s).name(*ide).put(&read)
                }
            }
            Action::Write(dae) => {
                let output = output_name(w);
                let (before, after) =
                    if dae.kind.is_truth(&self.holds_truth) { ("if ", " then 1 else 0 fi") } else { ("", "") };
                w.statement(s)
                    .put(&format!("{output} := push {before}"))
                    .expression(dae)
                    .put(&format!("{after} on {output} ee"))
            }
            Action::If(dae, ins1, ins2) => {
                w.statement(s).put("if ").expression(dae).put(" then").indented(|w| self.instructions(w, ins1));
                w.line().put("else").indented(|w| self.instructions(w, ins2)).line().put("fi")
            }
            Action::While(dae, ins) => w
                .statement(s)
                .put("while ")
                .expression(dae)
                .put(" do")
                .indented(|w| self.instructions(w, ins))
                .line()
                .put("od"),
        };
    }
}
