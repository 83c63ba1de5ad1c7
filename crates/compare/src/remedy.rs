//! Ways to take one parting away, so that an experiment can tell whether a difference depends on it.

use denote_dialect::common::{Action, Expression, Program, Statement, Term, Variable, each_part, like, supplied};
use denote_kernel::{Int, Span};

use crate::supply::{assign, choose, equals, integer, negated};

/// A place at which a translation is made to do what the source does. Spans are in the user's source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// The phrase is grouped as in the source.
    Grouping(Span),
    /// The operator with this focus rounds, or skips its right operand, as in the source.
    Operation(Span),
    /// The statement with this focus passes between numbers and truth values as in the source.
    Truth(Span),
    /// The read with this focus gives its number the sign that it has in the source.
    Sign(Span),
    /// Input that is used up reads as 0.
    EndOfInput,
    /// Where one book fails and cannot be kept from it, both do: at this focus, after so many visits.
    Failure(Span, u64),
}

#[derive(Clone, Default)]
pub struct Remedies(pub Vec<Remedy>);

/// In the input of an experiment, a flag stands before each number and after the last.
const NO_MORE: i64 = 0;
const SAME_SIGN: i64 = 1;
const OTHER_SIGN: i64 = 2;

impl Remedies {
    pub fn has(&self, remedy: Remedy) -> bool {
        self.0.contains(&remedy)
    }

    pub fn mends_operation(&self, operation: &Expression) -> bool {
        self.has(Remedy::Operation(operation.focus))
    }

    /// The source's grouping may make a number of a comparison, which then has to mean what it does there.
    pub fn mends_truth(&self, statement: &Statement) -> bool {
        let mut mends = self.has(Remedy::Truth(statement.focus));
        let Some(expression) = statement.kind.expression() else { return mends };
        each_part(expression, &mut |phrase| {
            if self.has(Remedy::Grouping(phrase.span)) {
                each_part(phrase, &mut |part| mends |= part.kind.is_truth(&[]) && !matches!(part.kind, Term::Truth(_)));
            }
        });
        mends
    }

    pub fn mends_input(&self) -> bool {
        self.0.iter().any(|remedy| matches!(remedy, Remedy::Sign(_) | Remedy::EndOfInput))
    }

    pub fn failure(&self) -> Option<(Span, u64)> {
        self.0.iter().find_map(|remedy| match *remedy {
            Remedy::Failure(focus, visit) => Some((focus, visit)),
            _ => None,
        })
    }

    /// Has `program` read the input that [`flagged_input`] gives, with the flag of the next number always at hand.
    pub fn mend_reads(&self, mut program: Program) -> Program {
        let flag = program.names.len() as Variable;
        program.names.extend(["flag".into(), "number".into()]);
        let body = self.reads(program.body, flag, flag + 1);
        program.body = std::iter::once(supplied(Action::Read(flag))).chain(body).collect();
        program
    }

    fn reads(&self, statements: Vec<Statement>, flag: Variable, number: Variable) -> Vec<Statement> {
        let inside = |statements| self.reads(statements, flag, number);
        let mend = |statement: Statement| match statement.kind {
            Action::If(test, yes, no) => Statement { kind: Action::If(test, inside(yes), inside(no)), ..statement },
            Action::While(test, body) => Statement { kind: Action::While(test, inside(body)), ..statement },
            Action::Read(variable) => {
                let as_if_read = |value| like(&statement, assign(variable, value).kind);
                let at_the_end = if self.has(Remedy::EndOfInput) { as_if_read(integer(0)) } else { statement.clone() };
                let mut read = statement.clone();
                if self.has(Remedy::Sign(statement.focus)) {
                    let turned = vec![supplied(Action::Read(number)), as_if_read(negated(number))];
                    read = choose(equals(flag, OTHER_SIGN), turned, vec![read]);
                }
                choose(equals(flag, NO_MORE), vec![at_the_end], vec![read, supplied(Action::Read(flag))])
            }
            _ => statement,
        };
        statements.into_iter().map(mend).collect()
    }
}

/// The numbers as the target reads them, each after a flag that compares it with what the source reads.
pub fn flagged_input(in_target: &[Int], in_source: &[Int]) -> String {
    let flagged = |(here, there)| format!("{} {here} ", if here == there { SAME_SIGN } else { OTHER_SIGN });
    in_target.iter().zip(in_source).map(flagged).chain([NO_MORE.to_string()]).collect()
}
