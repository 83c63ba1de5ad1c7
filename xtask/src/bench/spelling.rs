//! Writes a loop for those that `translate` does not know. It has `+`, `-`, `*` and `<`, as `imp.maude` does.

use anyhow::{Result, bail};
use denote::Lang;
use denote_dialect::Operator;
use denote_dialect::common::{Action, Expression, Program, Statement, Term};
use denote_kernel::Relation;

use crate::differences::with_source;

/// A template for each construct, with `$1`, `$2` and `$3` for its parts.
pub struct Spelling {
    number: &'static str,
    variable: &'static str,
    add: &'static str,
    subtract: &'static str,
    multiply: &'static str,
    less: &'static str,
    assign: &'static str,
    /// What stands before two statements, between them and after them.
    sequence: [&'static str; 3],
    choice: &'static str,
    repetition: &'static str,
    /// It gives `total`.
    program: &'static str,
}

pub const WHILE: Spelling = Spelling {
    number: "$1",
    variable: "$1",
    add: "($1 + $2)",
    subtract: "($1 - $2)",
    multiply: "($1 * $2)",
    less: "not ($2 <= $1)",
    assign: "$1 := $2",
    sequence: ["", "; ", ""],
    choice: "if $1 then ($2) else ($3)",
    repetition: "while $1 do ($2)",
    program: "$1\n",
};

pub const MAUDE: Spelling = Spelling {
    number: "n($1)",
    variable: "v('$1)",
    add: "add($1, $2)",
    subtract: "sub($1, $2)",
    multiply: "mul($1, $2)",
    less: "lt($1, $2)",
    assign: "set('$1, $2)",
    sequence: ["seq(", ", ", ")"],
    choice: "if($1, $2, $3)",
    repetition: "while($1, $2)",
    program: concat!(include_str!("../../bench/imp.maude"), "reduce S($1, empty)['total] .\nquit\n"),
};

pub const PYTHON: Spelling = Spelling {
    less: "$1 < $2",
    assign: "$1 = $2",
    sequence: ["", "\n", ""],
    choice: "if $1:\n $2\nelse:\n $3",
    repetition: "while $1:\n $2",
    program: "def main():\n $1\n print(total)\nmain()\n",
    ..WHILE
};

/// A part that stands indented on its own line has all its lines indented.
fn filled(template: &str, parts: &[String]) -> String {
    parts.iter().zip(1..).fold(template.to_owned(), |text, (part, number)| {
        let indented = format!("\n {}", part.replace('\n', "\n "));
        text.replace(&format!("\n ${number}"), &indented).replace(&format!("${number}"), part)
    })
}

impl Spelling {
    /// `text` is a ghezzi program that ends by writing `total`.
    pub fn write(&self, text: &str) -> Result<String> {
        with_source(Lang::Ghezzi, text, |source| {
            let Ok(program) = source.program.to_common() else { bail!("the loop has no common tree") };
            let body = program.body.split_last().map_or(&[][..], |(_, body)| body);
            Ok(filled(self.program, &[self.statements(body, &program)?]))
        })
    }

    fn statements<'s>(&self, statements: &'s [Statement], program: &Program) -> Result<String> {
        let (value, list) = (|own| self.expression(own, program), |own| self.statements(own, program));
        let statement = |statement: &'s Statement| -> Result<String> {
            Ok(match &statement.kind {
                Action::Assign(name, own) => {
                    filled(self.assign, &[program.names[*name as usize].to_string(), value(own)?])
                }
                Action::If(test, yes, no) => filled(self.choice, &[value(test)?, list(yes)?, list(no)?]),
                Action::While(test, body) => filled(self.repetition, &[value(test)?, list(body)?]),
                Action::Read(_) | Action::Write(_) => bail!("the loop reads or writes"),
            })
        };
        let all = statements.iter().map(statement).collect::<Result<Vec<_>>>()?;
        let Some((last, others)) = all.split_last() else { bail!("a list of statements is empty") };
        // Sequences group to the right.
        let [open, between, close] = self.sequence;
        let opened: String = others.iter().map(|own| format!("{open}{own}{between}")).collect();
        Ok(opened + last + &close.repeat(others.len()))
    }

    fn expression(&self, expression: &Expression, program: &Program) -> Result<String> {
        let (template, left, right) = match &expression.kind {
            Term::Integer(n) => return Ok(filled(self.number, &[n.to_string()])),
            Term::Variable(name) => return Ok(filled(self.variable, &[program.names[*name as usize].to_string()])),
            Term::Parentheses(inner) => return self.expression(inner, program),
            Term::Infix(Operator::Add, left, right) => (self.add, left, right),
            Term::Infix(Operator::Subtract, left, right) => (self.subtract, left, right),
            Term::Infix(Operator::Multiply, left, right) => (self.multiply, left, right),
            Term::Infix(Operator::Compare(Relation::Less), left, right) => (self.less, left, right),
            other => bail!("the peers have no {other:?}"),
        };
        Ok(filled(template, &[self.expression(left, program)?, self.expression(right, program)?]))
    }
}
