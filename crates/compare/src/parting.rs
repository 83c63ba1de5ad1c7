//! Finds where two runs part, and what each book does there, from the runs alone.

use std::collections::HashMap;

use denote_dialect::{Book, Mark, Role};
use denote_kernel::{Halt, InputForm, Outcome, Rule, Span, Value};
use denote_syntax::one_line;

use crate::grouping::{covers, grouped, operand_spans};
use crate::record::{CHUNK, Fact, Part, alike, nothing};
use crate::remedy::Remedy;
use crate::side::Side;

/// How many characters of a phrase are quoted.
pub const PHRASE: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Grouping,
    Operation,
    /// One value of a condition leads to two decisions.
    Truth,
    Input,
    EndOfInput,
    Statement,
    /// Only one book keeps the output of a run that fails or loops.
    Output,
    /// The meanings differ although no statement shows it.
    Meaning,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Grouping => "grouping",
            Kind::Operation => "operation",
            Kind::Truth => "truth",
            Kind::Input => "input",
            Kind::EndOfInput => "end-of-input",
            Kind::Statement => "statement",
            Kind::Output => "output",
            Kind::Meaning => "meaning",
        }
    }
}

/// What one book does at a parting.
#[derive(Clone)]
pub struct Deed {
    pub book: &'static Book,
    pub rule: &'static Rule,
    /// `None` is an error.
    pub value: Option<Value>,
    pub error: Option<String>,
    /// The grouping that it gives the phrase, or what else sets it apart.
    pub manner: String,
    /// Those operands of an operation that it evaluates.
    operands: [Option<(Span, Option<Value>)>; 2],
}

impl Deed {
    fn new(side: &Side, rule: &'static Rule, value: &Option<Value>, manner: &str) -> Deed {
        let error = side.ending.problem.as_ref().filter(|_| value.is_none()).map(|problem| problem.kind.clone());
        Deed { book: side.book(), rule, value: value.clone(), error, manner: manner.to_owned(), operands: [None, None] }
    }

    pub fn is_like(&self, other: &Deed) -> bool {
        alike(&self.value, &other.value) && self.manner == other.manner
    }

    /// It is alike, and not by the chance that other operands give the same value.
    pub fn is_same_as(&self, other: &Deed) -> bool {
        let differ = |pair: (&Option<(Span, _)>, &Option<(Span, _)>)| matches!(pair, (Some((here, a)), Some((there, b))) if here == there && !alike(a, b));
        self.is_like(other) && !self.operands.iter().zip(&other.operands).any(differ)
    }
}

/// One execution of one of the user's statements.
#[derive(Clone, Copy)]
pub struct Moment {
    pub statement: Mark,
    /// How often the statement had been executed before.
    pub visit: u64,
    /// How many of the user's statements had.
    pub index: usize,
}

#[derive(Clone)]
pub struct Place {
    pub kind: Kind,
    /// In the user's source.
    pub span: Span,
    pub focus: Span,
    pub moment: Option<Moment>,
    /// For [`Kind::Truth`], the value of the condition.
    pub condition: Option<Value>,
}

#[derive(Clone)]
pub struct Parting {
    pub place: Place,
    pub deeds: [Deed; 2],
}

/// The first of the user's statements that the two runs execute differently, if any.
pub fn first_parting(text: &str, sides: [&Side; 2]) -> Result<Option<Parting>, Halt> {
    let [a, b] = sides;
    let Some(chunk) = a.record.chunks.iter().zip(&b.record.chunks).position(|(a, b)| a != b) else { return Ok(None) };
    let (first, second) = (a.facts(chunk)?, b.facts(chunk)?);
    let Some(at) = first.iter().zip(second.iter()).position(|(a, b)| !alike(&a.value, &b.value)) else {
        return Ok(None);
    };
    let facts = [&first[at], &second[at]];
    let own = facts[usize::from(facts[0].mark.span == Span::default())];
    let moment = Moment { statement: own.mark, visit: own.visit, index: chunk * CHUNK + at };
    let place = in_expression(facts, moment).unwrap_or_else(|| in_statement(facts, moment));
    let deeds = place.deed_in(text, a, facts[0]).zip(place.deed_in(text, b, facts[1]));
    Ok(deeds.map(|deeds| Parting { place, deeds: deeds.into() }))
}

/// The smallest phrase that both books evaluate, with different results.
fn in_expression(facts: [&Fact; 2], moment: Moment) -> Option<Place> {
    let theirs: HashMap<Span, &Part> = facts[1].parts.iter().map(|part| (part.mark.span, part)).collect();
    let differs = |x: &Part| theirs.get(&x.mark.span).filter(|y| !alike(&x.value, &y.value)).map(|y| (x.mark, y.mark));
    let (x, y) = facts[0].parts.iter().find_map(differs)?;
    let kind = if x.focus == y.focus { Kind::Operation } else { Kind::Grouping };
    Some(Place { kind, span: x.span, focus: x.focus, moment: Some(moment), condition: None })
}

fn in_statement(facts: [&Fact; 2], moment: Moment) -> Place {
    let Mark { role, span, focus } = moment.statement;
    let place = |kind| Place { kind, span, focus, moment: Some(moment), condition: None };
    match (role, facts[0].parts.last().or(facts[1].parts.last())) {
        (Role::Decide, Some(test)) => {
            Place { span: test.mark.span, condition: test.value.clone(), ..place(Kind::Truth) }
        }
        (Role::Read, _) if facts.iter().any(|fact| fact.value.is_none()) => place(Kind::EndOfInput),
        (Role::Read, _) => place(Kind::Input),
        _ => place(Kind::Statement),
    }
}

impl Place {
    /// The same phrase parts in the same way, perhaps at another time.
    pub fn is_like(&self, other: &Place) -> bool {
        (self.kind, self.span) == (other.kind, other.span)
    }

    /// The book has no input, so what it reads here is our doing.
    pub fn is_our_input(&self, deed: &Deed) -> bool {
        matches!(self.kind, Kind::Input | Kind::EndOfInput) && deed.book.input == InputForm::None
    }

    /// What a run does here, on the same visit to the statement.
    pub fn deed_of(&self, text: &str, side: &Side) -> Result<Option<Deed>, Halt> {
        let Some(moment) = self.moment else {
            return Ok((self.kind == Kind::Output).then(|| with_output(side)).flatten());
        };
        let facts = side.facts(moment.index / CHUNK)?;
        let is_here = |fact: &&Fact| (fact.mark.focus, fact.visit) == (moment.statement.focus, moment.visit);
        Ok(facts.iter().find(is_here).and_then(|fact| self.deed_in(text, side, fact)))
    }

    fn deed_in(&self, text: &str, side: &Side, fact: &Fact) -> Option<Deed> {
        let part = fact.parts.iter().rfind(|part| part.mark.span == self.span);
        let reads_characters = side.book().input == InputForm::Characters;
        let manner = match self.kind {
            Kind::Grouping => {
                return part.map(|part| {
                    Deed::new(
                        side,
                        side.book().grouping_rule,
                        &part.value,
                        &grouped(text, part.mark, &side.version.written),
                    )
                });
            }
            Kind::Operation => {
                let part = part.filter(|part| part.mark.focus == self.focus)?;
                let spans = operand_spans(self.span, self.focus);
                let [left, right] = spans.map(|span| fact.parts.iter().rfind(|part| covers(span, part.mark.span)));
                let has_value = |part: &Part| part.value.is_some();
                // Only a connective can part from another book's by the error of its right operand.
                let manner = match right {
                    None if has_value(part) && !spans[1].range().is_empty() => "the right operand is skipped",
                    Some(right) if left.is_some_and(has_value) && !has_value(right) => "both operands are evaluated",
                    _ => "",
                };
                let operands = [left, right].map(|part| part.map(|part| (part.mark.span, part.value.clone())));
                return Some(Deed { operands, ..Deed::new(side, part.rule, &part.value, manner) });
            }
            // The expression failed and the assignment did not, so the error is what it stores.
            Kind::Statement if fact.value == Some(nothing()) && fact.parts.iter().any(|part| part.value.is_none()) => {
                return Some(Deed::new(side, fact.rule, &Some(Value::Other("⊤".to_owned())), ""));
            }
            Kind::Truth if part.is_some_and(|part| !alike(&part.value, &self.condition)) => return None,
            Kind::EndOfInput if reads_characters => "input that is used up reads as 0",
            Kind::Input if reads_characters => "a minus sign is skipped",
            _ => "",
        };
        Some(Deed::new(side, fact.rule, &fact.value, manner))
    }
}

impl Parting {
    /// What may take it away, the narrowest first.
    pub fn remedies(&self) -> Vec<Remedy> {
        let Place { kind, span, focus, moment, .. } = self.place;
        let Some(Moment { statement, visit, .. }) = moment else { return Vec::new() };
        let fails = self.deeds.each_ref().map(|deed| deed.value.is_none());
        let mut remedies = match kind {
            Kind::Grouping => vec![Remedy::Grouping(span), Remedy::Truth(statement.focus)],
            Kind::Operation => vec![Remedy::Operation(focus), Remedy::Truth(statement.focus)],
            Kind::Input => vec![Remedy::Sign(focus)],
            Kind::EndOfInput if fails[0] => Vec::new(),
            Kind::EndOfInput => vec![Remedy::EndOfInput],
            _ => vec![Remedy::Truth(statement.focus)],
        };
        remedies.extend(fails.contains(&true).then_some(Remedy::Failure(statement.focus, visit)));
        remedies
    }
}

/// The programs' own equations are held responsible.
pub fn over_all(sides: [&Side; 2]) -> Parting {
    let deed = |side: &Side| {
        let meaning = one_line(side.ending.meaning.as_deref().unwrap_or("…"), PHRASE);
        Deed::new(side, side.book().program_rule, &Some(Value::Other(format!("`{meaning}`"))), "")
    };
    let nowhere = Span::default();
    let place = Place { kind: Kind::Meaning, span: nowhere, focus: nowhere, moment: None, condition: None };
    Parting { place, deeds: sides.map(deed) }
}

/// The two runs fail or loop alike, but only one book has the output so far in the meaning.
pub fn over_output(sides: [&Side; 2]) -> Option<Parting> {
    let drops = sides.into_iter().find(|side| side.keeps_no_output())?;
    let statement = || drops.version.written.marks.statements.at(drops.ending.problem.as_ref()?.span?.start);
    let Mark { span, focus, .. } = sides.iter().find_map(|side| side.record.failed_at).or_else(statement)?;
    let place = Place { kind: Kind::Output, span, focus, moment: None, condition: None };
    Some(Parting { place, deeds: [with_output(sides[0])?, with_output(sides[1])?] })
}

/// The value is whether the book keeps the output, and the manner is how the run goes on after it.
fn with_output(side: &Side) -> Option<Deed> {
    let keeps = side.book().keeps.output_of_any_run;
    let (manner, rule) = match side.ending.outcome {
        _ if !keeps && !side.keeps_no_output() => return None,
        _ if side.ending.infinite => (FOR_EVER, None),
        Outcome::Error => ("the error", Some(side.book().program_rule)),
        Outcome::Diverges => ("the endless loop", side.ending.problem.as_ref()?.rule),
        _ => return None,
    };
    Some(Deed::new(side, if keeps { side.record.write_rule } else { rule }?, &Some(Value::Truth(keeps)), manner))
}

/// The manner of a run whose answer is infinite.
pub const FOR_EVER: &str = "for ever";
