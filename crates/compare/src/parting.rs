//! Finds the first place where two runs part, and says why, from the runs alone.

use std::collections::HashMap;

use denote_dialect::{Mark, Role};
use denote_kernel::notation::one_line;
use denote_kernel::{Failure, InputForm, Outcome, Rule, Span, Value};

use crate::record::{Fact, Part, alike};
use crate::side::Side;

const PHRASE: usize = 60;

pub struct Parting {
    /// In the user's source.
    pub span: Span,
    /// The statement's focus, and how often it had been executed before.
    pub visit: Option<(Span, u64)>,
    /// A word for the kind of cause.
    pub cause: &'static str,
    pub rules: [&'static Rule; 2],
    pub why: String,
    /// What the second book did, to tell whether a third does the same.
    pub second_did: String,
}

/// The first of the user's statements that the two runs execute differently, if any.
pub fn first_parting(text: &str, sides: [&Side; 2]) -> Result<Option<Parting>, Failure> {
    let [a, b] = sides;
    let Some(chunk) = a.record.chunks.iter().zip(&b.record.chunks).position(|(a, b)| a != b) else { return Ok(None) };
    let (first, second) = (a.version.record(Some(chunk))?.1.facts, b.version.record(Some(chunk))?.1.facts);
    let parted = first.iter().zip(&second).find(|(a, b)| !alike(&a.value, &b.value));
    Ok(parted.map(|(x, y)| {
        let parting = in_expression(text, sides, [x, y]).unwrap_or_else(|| in_statement(text, sides, [x, y]));
        Parting { visit: Some((x.mark.focus, x.visit)), ..parting }
    }))
}

/// The smallest phrase that both books evaluate, with different results.
fn in_expression(text: &str, sides: [&Side; 2], facts: [&Fact; 2]) -> Option<Parting> {
    let theirs: HashMap<Span, &Part> = facts[1].parts.iter().map(|part| (part.mark.span, part)).collect();
    let parts = facts[0]
        .parts
        .iter()
        .find_map(|x| theirs.get(&x.mark.span).filter(|y| !alike(&x.value, &y.value)).map(|y| [x, *y]))?;
    let (span, [a, b]) = (parts[0].mark.span, sides.map(|side| side.book().name));
    let phrase = one_line(span.of(text), PHRASE);
    let [x, y] = [0, 1].map(|i| result(&parts[i].value, sides[i]));

    if parts[0].mark.focus != parts[1].mark.focus {
        let [left, right] = [0, 1].map(|i| grouped(text, parts[i].mark, sides[i]));
        return Some(Parting {
            span,
            visit: None,
            cause: "grouping",
            rules: sides.map(|side| side.book().grouping_rule),
            why: format!(
                "{a} groups `{phrase}` as `{left}`, which is {x}, but {b} groups it as `{right}`, which is {y}."
            ),
            second_did: format!("{right} {y}"),
        });
    }
    let evaluates_right =
        |fact: &Fact| fact.parts.iter().any(|part| (parts[0].mark.focus.end..span.end).contains(&part.mark.span.start));
    let skipping =
        |i: usize| match parts[i].value.is_some() && !evaluates_right(facts[i]) && evaluates_right(facts[1 - i]) {
            true => ", which skips the right operand",
            false => "",
        };
    Some(Parting {
        span,
        visit: None,
        cause: "operation",
        rules: parts.map(|part| part.rule),
        why: format!("`{phrase}` is {x} in {a}{}, but {y} in {b}{}.", skipping(0), skipping(1)),
        second_did: parts[1].value.as_ref().map_or(y, |value| value.as_number().to_string()),
    })
}

fn result(value: &Option<Value>, side: &Side) -> String {
    match (value, &side.ending.problem) {
        (Some(value), _) => value.to_string(),
        (None, Some(problem)) => format!("the error '{}'", problem.kind),
        (None, None) => "an error".to_owned(),
    }
}

/// The phrase with parentheses around each operand that is an operation itself.
fn grouped(text: &str, Mark { span, focus, .. }: Mark, side: &Side) -> String {
    let operand = |within: Span| {
        let is_operation = |mark: &Mark| mark.focus != mark.span && mark.focus.of(text) != "(";
        let inside = |mark: &Mark| within.start <= mark.span.start && mark.span.end <= within.end;
        let whole = side
            .version
            .written
            .marks
            .expressions
            .iter()
            .map(|(_, mark)| mark)
            .filter(inside)
            .max_by_key(|mark| mark.span.range().len());
        let phrase = one_line(within.of(text), PHRASE / 2);
        if whole.filter(is_operation).is_some() { format!("({phrase})") } else { phrase }
    };
    let (left, right) = (operand(Span::new(span.start, focus.start)), operand(Span::new(focus.end, span.end)));
    format!("{left} {} {right}", focus.of(text)).trim_start().to_owned()
}

fn in_statement(text: &str, sides: [&Side; 2], facts: [&Fact; 2]) -> Parting {
    let (mark, [a, b]) = (facts[0].mark, sides.map(|side| side.book().name));
    let [x, y] = [0, 1].map(|i| deed(facts[i], sides[i]));
    let condition = facts[0].parts.last().or(facts[1].parts.last()).filter(|_| mark.role == Role::Decide);
    let (span, cause, subject) = match condition {
        Some(Part { mark, value, .. }) => {
            let (phrase, value) = (one_line(mark.span.of(text), PHRASE), result(value, sides[0]));
            let valued = if phrase == value { String::new() } else { format!(", whose value is {value},") };
            (mark.span, "truth", format!("The condition `{phrase}`{valued}"))
        }
        None => {
            let cause = match mark.role {
                Role::Read if facts.iter().any(|fact| fact.value.is_none()) => "end-of-input",
                Role::Read => "input",
                _ => "statement",
            };
            (mark.span, cause, format!("`{}`", one_line(mark.span.of(text), PHRASE)))
        }
    };
    let [because_x, because_y] =
        [0, 1].map(|i| match (mark.role, sides[i].book().input, facts[i].clause, &facts[i].value) {
            (Role::Read, InputForm::Characters, Some("end-of-input"), _) => ", where input that is used up reads as 0",
            (Role::Read, InputForm::Characters, ..) if facts[1 - i].value.is_some() => ", which skips all but digits",
            _ => "",
        });
    let why = format!("{subject} {x} in {a}{because_x}, but {y} in {b}{because_y}.");
    Parting { span, visit: None, cause, rules: facts.map(|fact| fact.rule), why, second_did: y }
}

fn deed(fact: &Fact, side: &Side) -> String {
    let verb = match fact.mark.role {
        _ if fact.value.is_none() => "gives",
        Role::Read => "reads",
        Role::Write => "writes",
        Role::Decide => "is",
        _ => "stores",
    };
    format!("{verb} {}", result(&fact.value, side))
}

/// The meanings differ although no statement shows it, so the programs' own equations are responsible.
pub fn over_all(sides: [&Side; 2]) -> Parting {
    let [x, y] = sides.map(|side| {
        format!("`{}` in {}", one_line(side.ending.meaning.as_deref().unwrap_or("…"), PHRASE), side.book().name)
    });
    let why = format!("The program's meaning is {x}, but {y}.");
    Parting {
        span: Span::default(),
        visit: None,
        cause: "meaning",
        rules: sides.map(|side| side.book().program_rule),
        why,
        second_did: y,
    }
}

/// The two runs fail or loop alike, but only one book has the output so far in the meaning.
pub fn over_output(sides: [&Side; 2]) -> Option<Parting> {
    let keeper = sides.iter().position(|side| side.book().keeps.output_of_any_run)?;
    let (keeps, drops) = (sides[keeper], sides[1 - keeper]);
    let (kept, dropped, meaning) = (keeps.book().name, drops.book().name, drops.ending.meaning.as_deref()?);
    let agreed = keeps.record.values.iter().zip(&drops.record.values).all(|(a, b)| a == b);
    let problem = drops.ending.problem.as_ref().filter(|_| agreed)?;
    let (event, rule) = match (keeps.ending.outcome, drops.ending.outcome) {
        (Outcome::Error, Outcome::Error) => ("the error", drops.book().program_rule),
        (Outcome::Diverges | Outcome::Limit, Outcome::Diverges) => ("the endless loop", problem.rule?),
        _ => return None,
    };
    let why = if keeps.ending.infinite {
        format!(
            "The loop writes for ever, which is an infinite answer in {kept}, but ⊥ in {dropped}, where only a run that ends has a result."
        )
    } else {
        format!(
            "The output before {event} is part of the answer in {kept}, but {dropped} discards it and gives `{meaning}`."
        )
    };
    let marks = &drops.version.written.marks;
    let in_source = drops.record.failed_at.or_else(|| marks.statements.at(problem.span?.start))?;
    let mut rules = [rule; 2];
    rules[keeper] = keeps.record.write_rule?;
    Some(Parting { span: in_source.span, visit: None, cause: "output", rules, why, second_did: String::new() })
}
