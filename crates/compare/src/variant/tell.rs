//! Puts into words what the experiments on a variant have confirmed, and no more.

use denote_definition::revert::Application;
use denote_dialect::Dialect;
use denote_kernel::{Halt, Rule, Span};
use denote_syntax::Lines;

use super::{EQUATION, Pairing};
use crate::listed;
use crate::report::{Camp, Difference, Told};

impl Pairing<'_> {
    /// One for each equation that is to blame, or else one that names none.
    pub(super) fn partings(&self, lines: &Lines) -> Result<Vec<Told>, Halt> {
        let (book, title, blamed) = (self.side.book(), self.title(), self.blame()?);
        let base = book.name;
        if blamed.is_empty() {
            let why = format!(
                "{title} differs from {base}, but no experiment traced that to its equations. \
                 Its grammar or its `run` section may be the cause."
            );
            let rules = [book.program_rule, self.variant.definition.book().program_rule];
            return Ok(vec![self.told(rules, Span::default(), why, Vec::new(), lines)]);
        }
        let partings = blamed.iter().map(|(change, application)| {
            let (did, undone) = match change.replaces {
                Some(_) => ("replaces", format!("With the equation of {base} put back")),
                None => ("adds", "Without it".to_owned()),
            };
            let others = blamed.iter().map(|(other, _)| other.label).filter(|label| *label != change.label);
            let others = listed(others.map(|label| format!("`{label}`")));
            let also = if others.is_empty() { others } else { format!(", and with {others} undone too") };
            let span = self.in_source(*application);
            let place = span.map(|span| format!(", which the run first applies on line {}", lines.line(span.start)));
            let (label, place) = (change.label, place.unwrap_or_default());
            let why = format!("{title} {did} `{label}`{place}. {undone}{also}, the run means what it does in {base}.");
            let equations = change.replaces.into_iter().chain([change.rule]).collect();
            let rules = [change.replaces.unwrap_or(book.program_rule), change.rule];
            self.told(rules, span.unwrap_or_default(), why, equations, lines)
        });
        Ok(partings.collect())
    }

    /// The user's phrase. One that we supplied in a translation is none.
    fn in_source(&self, Application { span, focus }: Application) -> Option<Span> {
        let marks = &self.side.version.written.marks;
        match self.side.version.is_source() {
            true => Some(span),
            false => marks.expressions.at(focus.start).or(marks.statements.at(focus.start)).map(|mark| mark.span),
        }
    }

    fn told(
        &self,
        rules: [&'static Rule; 2],
        span: Span,
        why: String,
        equations: Vec<&'static Rule>,
        lines: &Lines,
    ) -> Told {
        let (langs, (line, column)) = ([self.side.book().name, self.variant.name()], lines.position(span.start));
        Told {
            line,
            column,
            range: lines.character_range(span),
            cause: EQUATION,
            why,
            sides: [0, 1].map(|side| Camp { langs: vec![langs[side]], rules: vec![rules[side].id] }).into(),
            readings: Vec::new(),
            confirmed: !equations.is_empty(),
            ours: false,
            cut_short: false,
            equations: Some(equations),
        }
    }
}

pub(super) fn difference(told: &Told) -> Difference {
    let Told { line, column, range, cause, confirmed, ref sides, .. } = *told;
    Difference {
        line,
        column,
        range,
        langs: [0, 1].map(|side| sides[side].langs[0]),
        rules: [0, 1].map(|side| sides[side].rules[0]),
        ranges: [None; 2],
        visit: None,
        cause,
        why: told.why.clone(),
        same_as: None,
        readings: Vec::new(),
        confirmed,
    }
}
